"""The comfort chart: peak acceleration against frequency, with the limits."""

import numpy as np

from pipeline.buildings.dynamics.accelerations import ANNEX_B, ANNEX_C, CNR, METHODS, NEN_6702
from pipeline.buildings.dynamics.assessment import DynamicResponse
from pipeline.codes.comfort import LIMIT_FREQUENCIES_HZ, LIMITS_M_S2
from pipeline.reporting.render.chart import DASHED, Axis, Chart, Pen
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import CODE_COLOURS, FULL_WIDTH_IN, INK, MUTED
from pipeline.reporting.words import say, written

# Colour, mark and size. Later marks are smaller, so that equal values stay visible.
_STYLES = {
    ANNEX_C: (CODE_COLOURS["eurocode"], "round", 10),
    CNR: (INK, "diamond", 7),
    ANNEX_B: (CODE_COLOURS["eurocode"], "down", 6),
    NEN_6702: (CODE_COLOURS["tgb1990"], "square", 4.5),
}
# Measured points stand this far to the right, since at one frequency they would hide the code's.
_BESIDE = 1.06


def comfort_chart(response: DynamicResponse) -> Figure:
    """Each method's governing acceleration at its frequency, under the limits for both uses."""
    chart = Chart(say("comfort.chart-x"), say("comfort.chart-y"), FULL_WIDTH_IN, 3.9)
    measured = response.measured_comfort
    frequencies_hz, peaks_m_s2 = [*LIMIT_FREQUENCIES_HZ], [0.05, 0.45]
    # Both axes are logarithmic.
    for result in map(response.comfort.worst, METHODS):
        peak, (colour, shape, size_pt) = result.governing, _STYLES[result.method]
        label = say("comfort.chart-point", method=result.method, **vars(peak))
        point = np.log([peak.frequency_hz]), np.log([peak.peak_m_s2])
        chart.dots(*point, colour, size_pt, label, shape, fill=colour)
        frequencies_hz.append(peak.frequency_hz)
        peaks_m_s2.append(peak.peak_m_s2)
        if measured:
            lower, best, upper = (
                wind.like(result).motions[peak.motion].peak_m_s2
                for wind in (measured.lower, measured.best, measured.upper)
            )
            at = np.log(_BESIDE * peak.frequency_hz)
            chart.line([at, at], np.log([lower, upper]), Pen(colour, 0.8))
            chart.dots([at], np.log([best]), colour, size_pt, shape=shape, fill="#fff")
            peaks_m_s2 += [lower, upper]
    if measured:
        chart.dots([], [], MUTED, 6, say("comfort.chart-measured"), fill="#fff")

    left_hz, right_hz = min(frequencies_hz) / 1.15, max(frequencies_hz) * 2
    for use, (at_low, at_high) in LIMITS_M_S2.items():
        across = np.log([left_hz, *LIMIT_FREQUENCIES_HZ, right_hz])
        up = np.log([at_low, at_low, at_high, at_high])
        applies = use == response.towers[0].inputs.use
        chart.line(across, up, Pen(INK, 1.6) if applies else Pen(MUTED, 1, DASHED))
        chart.send_back()
        chart.label(across[-1], up[-1], say("comfort.chart-limit", use=use), (-2, 4), "end")
    _span(chart.x, left_hz, right_hz)
    _span(chart.y, min(peaks_m_s2) / 1.3, max(peaks_m_s2) * 1.2)
    return chart.finish(say("comfort.chart-both" if measured else "comfort.chart-code"))


def _span(axis: Axis, low: float, high: float) -> None:
    multiples = (1, 2, 5) if high > 30 * low else (1, 2, 3, 5)
    steps = np.outer(10.0 ** np.arange(-7, 4), multiples).ravel()
    axis.lowest, axis.highest = np.log([low, high])
    axis.ticks = {np.log(tick): written(tick, "g") for tick in steps}
