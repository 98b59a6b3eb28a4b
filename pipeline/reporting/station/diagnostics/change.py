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
from pipeline.reporting.render.chart import DASHED, Chart, Pen
from pipeline.reporting.render.document import Block, Figure, Panels, Paragraph, Section, Table
from pipeline.reporting.render.svg import INK, MEASURED, MUTED
from pipeline.reporting.station.diagnostics.common import (
    draw_band,
    not_shown,
    p_value,
    with_interval,
)
from pipeline.reporting.words import say


def trend_section(study: Study, speed_words: str) -> Section:
    """Trends, a break and the moving level, always with the doubt about homogeneity."""
    trend, title = study.trend, say("trend.title")
    if isinstance(trend, Skipped):
        return Section(title, [not_shown("trend.skipped", trend)], folded=True)
    figures = [_trend_figure(trend, speed_words)]
    missing: list[Block] = []
    if isinstance(trend.windows, Skipped):
        missing.append(not_shown("trend.no-windows", trend.windows))
    else:
        figures.append(_window_figure(trend.windows))
    slopes = {say("trend.line"): trend.least_squares, say("trend.sen"): trend.mann_kendall}
    if isinstance(trend.moving_location, Skipped):
        missing.append(not_shown("trend.no-location", trend.moving_location))
    else:
        slopes[say("trend.location")] = trend.moving_location.slope
    rows = [(n, with_interval(s.per_decade, "+.2f"), p_value(s.p_value)) for n, s in slopes.items()]
    rows.insert(1, (say("trend.curvature"), "–", p_value(trend.curvature_p_value)))
    header = say("trend.measure"), say("trend.per-decade"), "p"
    table = Table(header, rows, "<>>", say("trend.caption", significance=SIGNIFICANCE))
    finding = Paragraph(_finding(trend, list(slopes.values())))
    return Section(title, [finding, Panels(figures), table, *missing], folded=True)


def _finding(trend: Trend, slopes: list[Slope]) -> str:
    slope, step = with_interval(trend.least_squares.per_decade, "+.2f"), trend.likeliest_break
    change = say("trend.change", first=trend.years[0], last=trend.years[-1], slope=slope)
    clear = sum(each.p_value <= SIGNIFICANCE for each in slopes)
    tests = {0: "none", len(slopes): "all"}.get(clear, "some")
    p = f"p = {p_value(step.p_value)}".replace("= <", "<")
    pettitt = say(
        "trend.no-break" if step.p_value > SIGNIFICANCE else "trend.break", p=p, **vars(step)
    )
    return " ".join((change, say(f"trend.found.{tests}"), pettitt, str(NOT_HOMOGENEOUS)))


def _trend_figure(trend: Trend, speed_words: str) -> Figure:
    chart = Chart(say("study.year"), say("trend.maximum"))
    chart.dots(trend.years, trend.values, MUTED, 4)
    chart.line(trend.years, trend.line, Pen(MEASURED), say("trend.first"))
    chart.line(trend.years, trend.parabola, Pen(INK, 1.2, DASHED), say("trend.second"))
    chart.x.whole = True
    return chart.finish(say("trend.figure", speed=speed_words))


def _window_figure(windows: tuple[Window, ...]) -> Figure:
    chart = Chart(say("trend.window-end"), say("study.axis.level", period_years=PERIOD_YEARS))
    years, levels = [each.last_year for each in windows], [each.level for each in windows]
    draw_band(chart, years, levels, say("distribution.gumbel"))
    chart.x.whole = True
    return chart.finish(say("trend.windows", years=WINDOW_YEARS))
