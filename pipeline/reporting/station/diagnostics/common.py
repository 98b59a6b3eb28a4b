"""Wording and drawing that the statistical sections share."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS
from pipeline.reporting.render.document import Paragraph
from pipeline.reporting.render.figures import HALF_WIDTH_IN, LIGHT, MEASURED, new_axes
from pipeline.reporting.words import say, written


def half_axes(x_label: str, y_label: str, legend_rows: int = 1) -> Axes:
    """Axes for a figure of half the page's width."""
    axes = new_axes(
        x_label, y_label, width_in=HALF_WIDTH_IN, height_in=2.6, legend_rows=legend_rows
    )
    # Ticks are most of what a small figure costs.
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    return axes


def draw_band(axes: Axes, x: Sequence[float], results: Sequence[Estimate], label: str) -> None:
    """A line through the values, in a band of their 95% intervals."""
    axes.plot(x, [each.value for each in results], color=MEASURED, label=label)
    lower, upper = [each.lower for each in results], [each.upper for each in results]
    axes.fill_between(x, lower, upper, color=LIGHT, alpha=0.3, lw=0, label=say("study.interval"))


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
