"""Change over time in the yearly maxima."""

from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Study
from pipeline.extremes.diagnostics.trend import (
    NOT_HOMOGENEOUS,
    SIGNIFICANCE,
    WINDOW_YEARS,
    Slope,
    Trend,
    Window,
)
from pipeline.reporting.render.document import Block, Figure, Panels, Paragraph, Section, Table
from pipeline.reporting.render.figures import INK, MEASURED, MUTED, finish, legend_above
from pipeline.reporting.station.diagnostics.common import (
    draw_band,
    half_axes,
    not_shown,
    p_value,
    with_interval,
)

_TITLE = "Change over time"


def trend_section(study: Study, speed_words: str) -> Section:
    trend = study.trend
    if isinstance(trend, Skipped):
        return Section(_TITLE, [not_shown("The trend", trend)], folded=True)
    figures = [_trend_figure(trend, speed_words)]
    missing: list[Block] = []
    if isinstance(trend.windows, Skipped):
        missing.append(not_shown(f"The moving {PERIOD_YEARS}-year level", trend.windows))
    else:
        figures.append(_window_figure(trend.windows))
    rows = [
        _row("Straight line, by least squares", trend.least_squares),
        ("Curvature of the parabola", "–", p_value(trend.curvature_p_value)),
        _row("Sen's slope, with Mann-Kendall", trend.mann_kendall),
    ]
    if isinstance(trend.moving_location, Skipped):
        missing.append(not_shown("The moving location", trend.moving_location))
    else:
        rows.append(_row("Gumbel's location, by likelihood ratio", trend.moving_location.slope))
    table = Table(
        ("Measure", "m/s per decade (95% interval)", "p"),
        rows,
        "<>>",
        f"A p under {SIGNIFICANCE} is unlikely in a steady series. No test tells a "
        "change of climate from a change at the mast.",
    )
    blocks = [Paragraph(f"{_finding(trend)} {NOT_HOMOGENEOUS}"), Panels(figures), table, *missing]
    return Section(_TITLE, blocks, folded=True)


def _finding(trend: Trend) -> str:
    line, step = trend.least_squares, trend.likeliest_break
    slopes = [line, trend.mann_kendall]
    if not isinstance(trend.moving_location, Skipped):
        slopes.append(trend.moving_location.slope)
    clear = sum(each.p_value <= SIGNIFICANCE for each in slopes)
    verdict = {0: "No test finds", len(slopes): "Every test finds"}.get(clear, "Some tests find")
    finding = (
        f"The yearly maxima of {trend.years[0]}–{trend.years[-1]} change by "
        f"{with_interval(line.per_decade, '+.2f')} m/s per decade. "
        f"{verdict} a significant linear trend."
    )
    if step.p_value > SIGNIFICANCE:
        return f"{finding} Pettitt's test finds no break ({_p_is(step.p_value)})."
    return (
        f"{finding} Pettitt's test finds a break in {step.year}, from a mean of "
        f"{step.mean_before:.1f} to {step.mean_after:.1f} m/s ({_p_is(step.p_value)}); "
        "it cannot tell a step from a steady trend."
    )


def _p_is(value: float) -> str:
    return f"p = {p_value(value)}".replace("= <", "<")


def _row(title: str, slope: Slope) -> tuple[str, str, str]:
    return title, with_interval(slope.per_decade, "+.2f"), p_value(slope.p_value)


def _trend_figure(trend: Trend, speed_words: str) -> Figure:
    axes = half_axes("Year", "Yearly maximum (m/s)")
    axes.plot(trend.years, trend.values, "o", color=MUTED, ms=3)
    axes.plot(trend.years, trend.line, color=MEASURED, label="First order")
    axes.plot(trend.years, trend.parabola, color=INK, lw=1.2, ls="--", label="Second order")
    axes.locator_params(axis="x", integer=True)
    legend_above(axes)
    return finish(
        axes, f"Yearly maxima and their trend: {speed_words}. The series is not homogeneous."
    )


def _window_figure(windows: tuple[Window, ...]) -> Figure:
    axes = half_axes("Last year of the window", f"{PERIOD_YEARS}-year level (m/s)")
    draw_band(
        axes, [each.last_year for each in windows], [each.level for each in windows], "Gumbel"
    )
    axes.locator_params(axis="x", integer=True)
    legend_above(axes)
    return finish(
        axes,
        f"The level from each run of {WINDOW_YEARS} maxima. Windows overlap, and the series is not "
        "homogeneous.",
    )
