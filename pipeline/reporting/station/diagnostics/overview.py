"""The two figures that a station page leads with: the record, and the return levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.extremes.diagnostics.curves import ReturnCurve
from pipeline.extremes.sampling.blocks import month_numbers
from pipeline.extremes.sampling.samples import SAMPLE_WORDS, Sample, Series
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    INK,
    LIGHT,
    MEASURED,
    MUTED,
    finish,
    legend_above,
    new_axes,
)
from pipeline.reporting.station.diagnostics.common import draw_band

_PERIOD_TICKS = (1.1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000, 1_000_000)
_RECORD_GREY = "#CBD2D9"


@dataclass(frozen=True)
class CodeMark:
    """A code's speed at the code's own return period; `key` picks its colour."""

    key: str
    label: str
    speed_m_s: float
    period_years: float


def record_figure(series: Series, maxima: Sample, peaks: Sample | None, speed_words: str) -> Figure:
    """`speed_words` names the speed, such as "hourly mean as measured at the sensor"."""
    axes = new_axes("Year", "Speed (m/s)", height_in=2.8)
    present = ~np.isnan(series.values)
    months = month_numbers(series.times[present])
    # A month is about a pixel wide, so its highest value is all that could be seen of it.
    highest = np.zeros(np.ptp(months) + 1)
    np.maximum.at(highest, months - months.min(), series.values[present])
    edges = 1970 + (months.min() + np.arange(len(highest) + 1)) / 12
    outline = np.concatenate([[0], highest.repeat(2), [0]])
    axes.fill(edges.repeat(2), outline, color=_RECORD_GREY, lw=0, label="Highest of the month")
    caption = f"The record: {speed_words}. Dots mark the {len(maxima.values)} yearly maxima"
    if peaks is not None and peaks.threshold is not None:
        # One path of round-ended stubs is a third of the size of as many markers.
        x = (_as_years(peaks.times)[:, None] + [0, 1e-3, np.nan]).ravel()
        axes.plot(
            x, peaks.values.repeat(3), color=LIGHT, lw=2.6, solid_capstyle="round", snap=False
        )
        axes.plot([], [], "o", color=LIGHT, markersize=2.6, label="Storm peak")
        axes.axhline(
            peaks.threshold,
            color=INK,
            lw=0.7,
            ls="--",
            label=f"Threshold {peaks.threshold:.1f} m/s",
        )
        caption += f" and {len(peaks.values)} storm peaks"
    axes.plot(
        _as_years(maxima.times), maxima.values, "o", color=MEASURED, ms=4, label="Yearly maximum"
    )
    axes.set_ylim(bottom=0)
    axes.margins(x=0.01)
    axes.locator_params(integer=True, steps=[1, 2, 5, 10])
    legend_above(axes)
    return finish(axes, f"{caption} that the fits use.")


def return_level_figure(
    curve: ReturnCurve, speed_words: str, codes: Sequence[CodeMark] = ()
) -> Figure:
    """On Gumbel paper, where a Gumbel fit is a straight line."""
    axes = new_axes(
        "Return period (years)", "Speed (m/s)", height_in=3.4, legend_rows=1 + (len(codes) > 1)
    )
    periods = [level.period_years for level in curve.levels]
    draw_band(axes, _on_paper(periods).tolist(), curve.levels, curve.fit.model.distribution.title)
    observed = SAMPLE_WORDS[curve.fit.sample.kind]
    x = _on_paper(curve.observed_periods_years)
    axes.plot(x, curve.observed_values, "o", color=INK, ms=3, label=observed.capitalize())
    for code in codes:
        colour = CODE_COLOURS.get(code.key, MUTED)
        axes.axhline(code.speed_m_s, color=colour, ls="--", lw=1.2, label=code.label)
        axes.plot(_on_paper([code.period_years]), [code.speed_m_s], "D", color=colour, ms=5)
    ticks = [tick for tick in _PERIOD_TICKS if periods[0] <= tick <= periods[-1]]
    axes.set_xticks(_on_paper(ticks), [f"{tick:,.10g}" for tick in ticks])
    axes.margins(x=0.015)
    axes.locator_params(axis="y", steps=[1, 2, 5, 10])
    legend_above(axes)
    marked = " A diamond marks a code's speed at its own return period." if codes else ""
    return finish(
        axes,
        f"Return levels: {speed_words}. {curve.fit.title}, on {curve.fit.n} {observed}.{marked}",
    )


def _as_years(times: TimeArray) -> FloatArray:
    return 1970 + times.astype("datetime64[D]").astype(np.float64) / 365.2425


def _on_paper(periods_years: ArrayLike) -> FloatArray:
    return -np.log(-np.log1p(-1 / np.asarray(periods_years, dtype=np.float64)))
