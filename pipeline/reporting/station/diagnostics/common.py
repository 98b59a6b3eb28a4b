"""Wording and drawing that the statistical sections share."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.fitting.fit import ReturnLevel
from pipeline.reporting.render.document import Paragraph
from pipeline.reporting.render.figures import HALF_WIDTH_IN, LIGHT, MEASURED, new_axes

Interval = Estimate | ReturnLevel


def half_axes(x_label: str, y_label: str, legend_rows: int = 1) -> Axes:
    axes = new_axes(
        x_label, y_label, width_in=HALF_WIDTH_IN, height_in=2.6, legend_rows=legend_rows
    )
    # Ticks are most of what a small figure costs.
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    return axes


def draw_band(axes: Axes, x: Sequence[float], results: Sequence[Interval], label: str) -> None:
    axes.plot(x, [each.value for each in results], color=MEASURED, label=label)
    limits = [(each.lower, each.upper) for each in results if each.lower is not None]
    if limits:
        lower, upper = zip(*limits, strict=True)
        axes.fill_between(x, lower, upper, color=LIGHT, alpha=0.3, lw=0, label="95% interval")


def with_interval(result: Interval, style: str = ".1f") -> str:
    value, lower, upper = (
        number(each, style) for each in (result.value, result.lower, result.upper)
    )
    return f"{value} ({lower} to {upper})"


def number(value: float | None, style: str) -> str:
    """With a true minus sign, and no sign on a zero."""
    if value is None:
        return "–"
    text = format(value, style)
    return text.lstrip("+-") if float(text) == 0 else text.replace("-", "−")


def p_value(value: float) -> str:
    return "< 0.01" if value < 0.01 else f"{value:.2f}"


def not_shown(subject: str, skipped: Skipped) -> Paragraph:
    return Paragraph(f"{subject}: not shown. {skipped.reason}")
