"""Wording and drawing that the statistical sections share."""

from collections.abc import Sequence

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS
from pipeline.reporting.render.chart import Chart, Pen
from pipeline.reporting.render.document import Paragraph
from pipeline.reporting.render.svg import LIGHT, MEASURED
from pipeline.reporting.words import say, written


def draw_band(chart: Chart, x: Sequence[float], results: Sequence[Estimate], label: str) -> None:
    """A line through the values, in a band of their 95% intervals."""
    chart.line(x, [each.value for each in results], Pen(MEASURED), label)
    outline = [each.lower for each in results] + [each.upper for each in reversed(results)]
    chart.area([*x, *reversed(x)], outline, LIGHT, say("study.interval"), opacity=0.3)
    chart.send_back()


def with_interval(result: Estimate, style: str = ".1f") -> str:
    """For values that may be negative, where a dash between the limits would mislead."""
    return say("study.with-interval", **{n: number(v, style) for n, v in vars(result).items()})


def number(value: float | None, style: str) -> str:
    """With a true minus sign, and no sign on a zero."""
    if value is None:
        return "–"
    text = written(value, style)
    return text.lstrip("+-") if float(format(value, style)) == 0 else text.replace("-", "−")


def p_value(value: float) -> str:
    """To two decimals, and never as zero."""
    return "< " * (value < 0.01) + written(max(value, 0.01), ".2f")


def not_shown(key: str, skipped: Skipped) -> Paragraph:
    """`key` is that of a sentence with a place for the `reason`."""
    return Paragraph(say(key, reason=skipped.reason, period_years=PERIOD_YEARS))
