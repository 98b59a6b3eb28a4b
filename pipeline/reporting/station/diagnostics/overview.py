"""The two figures that a station page leads with: the record, and the return levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.curves import ReturnCurve
from pipeline.extremes.sampling.blocks import month_numbers
from pipeline.extremes.sampling.samples import Sample, Series
from pipeline.reporting.render.chart import DASHED, Chart, Pen
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import (
    CODE_COLOURS,
    FAINT,
    FULL_WIDTH_IN,
    INK,
    LIGHT,
    MEASURED,
    MUTED,
)
from pipeline.reporting.station.diagnostics.common import draw_band
from pipeline.reporting.words import say, written

_PERIOD_TICKS = (1.1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000, 1_000_000)


@dataclass(frozen=True)
class CodeMark:
    """A code's speed at the code's own return period; `key` picks its colour."""

    key: str
    label: str
    speed_m_s: float
    period_years: float


def record_figure(series: Series, maxima: Sample, peaks: Sample | None, speed_words: str) -> Figure:
    """`speed_words` names the speed, such as "hourly mean as measured at the sensor"."""
    chart = Chart(say("study.year"), say("study.speed"), FULL_WIDTH_IN, 2.8)
    present = ~np.isnan(series.values)
    months = month_numbers(series.times[present])
    # A month is about a pixel wide, so its highest value is all that could be seen of it.
    highest = np.zeros(np.ptp(months) + 1)
    np.maximum.at(highest, months - months.min(), series.values[present])
    edges = 1970 + (months.min() + np.arange(len(highest) + 1)) / 12
    chart.stairs(edges, highest, FAINT, say("study.monthly"))
    counts = {"speed": speed_words, "maxima": len(maxima.values)}
    caption = say("study.record", **counts)
    if peaks is not None and peaks.threshold is not None:
        chart.dots(_as_years(peaks.times), peaks.values, LIGHT, 2.6, say("study.peak"))
        label = say("study.threshold-at", threshold_m_s=peaks.threshold)
        chart.horizontal(peaks.threshold, Pen(INK, 0.7, DASHED), label)
        caption = say("study.record-with-peaks", peaks=len(peaks.values), **counts)
    chart.dots(_as_years(maxima.times), maxima.values, MEASURED, 5, say("study.maximum"))
    chart.x.margin, chart.x.whole = 0.01, True
    return chart.finish(caption)


def return_level_figure(
    curve: ReturnCurve,
    speed_words: str,
    codes: Sequence[CodeMark] = (),
    pooled_m_s: Estimate | None = None,
) -> Figure:
    """On Gumbel paper, where a Gumbel fit is a straight line. `pooled_m_s` is a 50-year speed."""
    fit, chart = curve.fit, Chart(say("study.period"), say("study.speed"), FULL_WIDTH_IN, 3.4)
    x = _on_paper([each.period_years for each in curve.levels])
    levels = [each.estimate for each in curve.levels]
    draw_band(chart, x.tolist(), levels, say(f"distribution.{fit.distribution}"))
    x, label = _on_paper(curve.observed_periods_years), say(f"study.sample.{fit.sample.kind}")
    chart.dots(x, curve.observed_values, INK, 4, label)
    if pooled_m_s:
        x, limits_m_s = _on_paper([50, 50]), [pooled_m_s.lower, pooled_m_s.upper]
        chart.line(x, limits_m_s, Pen(INK, 1))
        chart.dots(x, limits_m_s, INK, 6, shape="dash")
        chart.dots(x[:1], [pooled_m_s.value], INK, 5, say("study.pooled"), "square")
    for code in codes:
        colour = CODE_COLOURS.get(code.key, MUTED)
        chart.horizontal(code.speed_m_s, Pen(colour, 1.2, DASHED), code.label)
        chart.dots(_on_paper([code.period_years]), [code.speed_m_s], colour, 7, shape="diamond")
    chart.x.ticks = {float(_on_paper(tick)): written(tick, ",.10g") for tick in _PERIOD_TICKS}
    chart.x.margin = 0.015
    caption = say("study.levels", speed=speed_words, fit=fit.title, n=fit.n, sample=fit.sample.kind)
    if pooled_m_s:
        caption = f"{caption} {say('study.pooled-caption')}"
    return chart.finish(f"{caption} {say('study.diamond')}" if codes else caption)


def _as_years(times: TimeArray) -> FloatArray:
    return 1970 + times.astype("datetime64[D]").astype(np.float64) / 365.2425


def _on_paper(periods_years: ArrayLike) -> FloatArray:
    return -np.log(-np.log1p(-1 / np.asarray(periods_years, dtype=np.float64)))
