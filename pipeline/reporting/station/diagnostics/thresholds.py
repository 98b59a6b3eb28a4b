"""The level from storm peaks against the two choices behind it."""

from collections.abc import Sequence

from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.stability import Choice
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Study
from pipeline.reporting.render.chart import DASHED, Chart, Pen
from pipeline.reporting.render.document import Panels, Paragraph, Section
from pipeline.reporting.render.svg import INK
from pipeline.reporting.station.diagnostics.common import draw_band, not_shown
from pipeline.reporting.words import say, written


def threshold_section(study: Study) -> Section:
    """The level against the threshold and the separation, and the mean residual life."""
    found, title = study.stability, say("study.threshold")
    if isinstance(found, Skipped):
        return Section(title, [not_shown("study.no-threshold", found)], folded=True)
    figures = []
    for choices, setting, result, caption in (
        (found.by_threshold, "threshold", "level", say("study.by-threshold")),
        (found.by_threshold, "threshold", "mean_excess", say("study.residual-life")),
        (found.by_separation, "separation_hours", "level", say("study.by-separation")),
    ):
        x, y = ([getattr(each, name) for each in choices] for name in (setting, result))
        y_label = say(f"study.axis.{result}", period_years=PERIOD_YEARS)
        chart = Chart(say(f"study.axis.{setting}"), y_label)
        draw_band(chart, x, y, say("distribution.gpd" if result == "level" else "study.peaks"))
        chart.vertical(getattr(found.chosen, setting), Pen(INK, 0.8, DASHED), say("study.chosen"))
        figures.append(chart.finish(caption))
    summary = say(
        "study.stability",
        period_years=PERIOD_YEARS,
        by_threshold=_span(found.by_threshold),
        by_separation=_span(found.by_separation),
        lowest_m_s=found.by_threshold[0].threshold,
        highest_m_s=found.by_threshold[-1].threshold,
        shortest_hours=found.by_separation[0].separation_hours,
        longest_hours=found.by_separation[-1].separation_hours,
    )
    return Section(title, [Paragraph(summary), Panels(figures)], folded=True)


def _span(choices: Sequence[Choice]) -> str:
    lower, upper = (written(end(each.level.value for each in choices), ".1f") for end in (min, max))
    return lower if lower == upper else say("study.between", lower=lower, upper=upper)
