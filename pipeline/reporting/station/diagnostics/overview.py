"""The two figures that a station page leads with: the record, and the return levels."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.curves import ReturnCurve
from pipeline.extremes.sampling.blocks import month_numbers
from pipeline.extremes.sampling.samples import Sample, Series
from pipeline.reporting.render import figures
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.figures import INK, LIGHT, MEASURED, finish, legend_above, new_axes
from pipeline.reporting.station.diagnostics.common import draw_band
from pipeline.reporting.words import say, written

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
    axes = new_axes(say("study.year"), say("study.speed"), height_in=2.8)
    present = ~np.isnan(series.values)
    months = month_numbers(series.times[present])
    # A month is about a pixel wide, so its highest value is all that could be seen of it.
    highest = np.zeros(np.ptp(months) + 1)
    np.maximum.at(highest, months - months.min(), series.values[present])
    edges = 1970 + (months.min() + np.arange(len(highest) + 1)) / 12
    outline = np.concatenate([[0], highest.repeat(2), [0]])
    axes.fill(edges.repeat(2), outline, color=_RECORD_GREY, lw=0, label=say("study.monthly"))
    counts = {"speed": speed_words, "maxima": len(maxima.values)}
    caption = say("study.record", **counts)
    if peaks is not None and peaks.threshold is not None:
        # One path of round-ended stubs is a third of the size of as many markers.
        x = (_as_years(peaks.times)[:, None] + [0, 1e-3, np.nan]).ravel()
        y = peaks.values.repeat(3)
        axes.plot(x, y, color=LIGHT, lw=2.6, solid_capstyle="round", snap=False)
        axes.plot([], [], "o", color=LIGHT, markersize=2.6, label=say("study.peak"))
        label = say("study.threshold-at", threshold_m_s=peaks.threshold)
        axes.axhline(peaks.threshold, color=INK, lw=0.7, ls="--", label=label)
        caption = say("study.record-with-peaks", peaks=len(peaks.values), **counts)
    label = say("study.maximum")
    axes.plot(_as_years(maxima.times), maxima.values, "o", color=MEASURED, ms=4, label=label)
    axes.set_ylim(bottom=0)
    axes.margins(x=0.01)
    axes.locator_params(integer=True, steps=[1, 2, 5, 10])
    legend_above(axes)
    return finish(axes, caption)


def return_level_figure(
    curve: ReturnCurve,
    speed_words: str,
    codes: Sequence[CodeMark] = (),
    pooled_m_s: Estimate | None = None,
) -> Figure:
    """On Gumbel paper, where a Gumbel fit is a straight line. `pooled_m_s` is a 50-year speed."""
    fit, rows = curve.fit, 1 + (len(codes) > 1)
    axes = new_axes(say("study.period"), say("study.speed"), height_in=3.4, legend_rows=rows)
    periods, label = (
        [each.period_years for each in curve.levels],
        f"distribution.{fit.distribution}",
    )
    draw_band(
        axes, _on_paper(periods).tolist(), [each.estimate for each in curve.levels], say(label)
    )
    x, label = _on_paper(curve.observed_periods_years), say(f"study.sample.{fit.sample.kind}")
    axes.plot(x, curve.observed_values, "o", color=INK, ms=3, label=label)
    if pooled_m_s:
        value, lower, upper = astuple(pooled_m_s)
        axes.plot(_on_paper([50, 50]), [lower, upper], "_-", color=INK, lw=1)
        axes.plot(
            _on_paper([50]), [value], "s", color=INK, mfc="w", ms=5, label=say("study.pooled")
        )
    for code in codes:
        colour = figures.CODE_COLOURS.get(code.key, figures.MUTED)
        axes.axhline(code.speed_m_s, color=colour, ls="--", lw=1.2, label=code.label)
        axes.plot(_on_paper([code.period_years]), [code.speed_m_s], "D", color=colour, ms=5)
    ticks = [tick for tick in _PERIOD_TICKS if periods[0] <= tick <= periods[-1]]
    axes.set_xticks(_on_paper(ticks), [written(tick, ",.10g") for tick in ticks])
    axes.margins(x=0.015)
    axes.locator_params(axis="y", steps=[1, 2, 5, 10])
    legend_above(axes, columns=5)
    caption = say("study.levels", speed=speed_words, fit=fit.title, n=fit.n, sample=fit.sample.kind)
    if pooled_m_s:
        caption = f"{caption} {say('study.pooled-caption')}"
    return finish(axes, f"{caption} {say('study.diamond')}" if codes else caption)


def _as_years(times: TimeArray) -> FloatArray:
    return 1970 + times.astype("datetime64[D]").astype(np.float64) / 365.2425


def _on_paper(periods_years: ArrayLike) -> FloatArray:
    return -np.log(-np.log1p(-1 / np.asarray(periods_years, dtype=np.float64)))
