"""The comfort chart: peak acceleration against frequency, with the limits."""

from typing import Any

import numpy as np
from matplotlib.ticker import NullLocator

from pipeline.buildings.dynamics.accelerations import ANNEX_B, ANNEX_C, CNR, METHODS, NEN_6702
from pipeline.buildings.dynamics.assessment import DynamicResponse
from pipeline.codes.comfort import LIMIT_FREQUENCIES_HZ, LIMITS_M_S2
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    INK,
    MUTED,
    finish,
    legend_above,
    new_axes,
)
from pipeline.reporting.words import say, written

# Colour, mark and size. Later marks are smaller, so that equal values stay visible.
_STYLES = {
    ANNEX_C: (CODE_COLOURS["eurocode"], "o", 9),
    CNR: (INK, "D", 5),
    ANNEX_B: (CODE_COLOURS["eurocode"], "v", 6),
    NEN_6702: (CODE_COLOURS["tgb1990"], "s", 4.5),
}
# Measured points stand this far to the right, since at one frequency they would hide the code's.
_BESIDE = 1.06


def comfort_chart(response: DynamicResponse) -> Figure:
    """Each method's governing acceleration at its frequency, under the limits for both uses."""
    axes = new_axes(say("comfort.chart-x"), say("comfort.chart-y"), height_in=3.9, legend_rows=2)
    measured = response.measured_comfort
    frequencies_hz, peaks_m_s2 = [*LIMIT_FREQUENCIES_HZ], [0.05, 0.45]
    for result in map(response.comfort.worst, METHODS):
        peak, (colour, marker, size) = result.governing, _STYLES[result.method]
        label = say("comfort.chart-point", method=result.method, **vars(peak))
        mark: dict[str, Any] = {"marker": marker, "ms": size, "color": colour, "linestyle": ""}
        axes.plot(peak.frequency_hz, peak.peak_m_s2, label=label, **mark)
        frequencies_hz.append(peak.frequency_hz)
        peaks_m_s2.append(peak.peak_m_s2)
        if measured:
            lower, best, upper = (
                wind.like(result).motions[peak.motion].peak_m_s2
                for wind in (measured.lower, measured.best, measured.upper)
            )
            at_hz = _BESIDE * peak.frequency_hz
            axes.plot([at_hz, at_hz], [lower, upper], color=colour, linewidth=0.8)
            axes.plot(at_hz, best, markerfacecolor="white", zorder=3, **mark)
            peaks_m_s2 += [lower, upper]
    if measured:
        axes.plot(
            [], [], "o", color=MUTED, markerfacecolor="white", label=say("comfort.chart-measured")
        )

    left_hz, right_hz = min(frequencies_hz) / 1.15, max(frequencies_hz) * 2
    for use, (at_low, at_high) in LIMITS_M_S2.items():
        applies = use == response.towers[0].inputs.use
        colour = INK if applies else MUTED
        axes.plot(
            (left_hz, *LIMIT_FREQUENCIES_HZ, right_hz),
            (at_low, at_low, at_high, at_high),
            "-" if applies else "--",
            color=colour,
            linewidth=1.6 if applies else 1.0,
            zorder=1.5,
        )
        words = say("comfort.chart-limit", use=use)
        axes.annotate(words, (right_hz, at_high), (-2, 3), textcoords="offset points", ha="right")

    axes.set(xscale="log", yscale="log")
    across, up = (left_hz, right_hz), (min(peaks_m_s2) / 1.3, max(peaks_m_s2) * 1.2)
    for axis, span in ((axes.xaxis, across), (axes.yaxis, up)):
        ticks = _ticks(*span)
        axis.set_ticks(ticks, [written(tick, "g") for tick in ticks])
        axis.set_minor_locator(NullLocator())
    axes.set(xlim=across, ylim=up)
    legend_above(axes, columns=2)
    return finish(axes, say("comfort.chart-both" if measured else "comfort.chart-code"))


def _ticks(low: float, high: float) -> list[float]:
    multiples = (1, 2, 5) if high > 30 * low else (1, 2, 3, 5)
    steps = np.outer(10.0 ** np.arange(-7, 4), multiples).ravel()
    return [float(tick) for tick in steps if low <= tick <= high]
