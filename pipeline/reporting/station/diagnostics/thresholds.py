"""The level from storm peaks against the two choices behind it."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.stability import Choice
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Study
from pipeline.reporting.render.document import Figure, Panels, Paragraph, Section
from pipeline.reporting.render.figures import INK, finish, legend_above
from pipeline.reporting.station.diagnostics.common import Interval, draw_band, half_axes, not_shown

_TITLE = "Choice of threshold"
_LEVEL = f"{PERIOD_YEARS}-year level (m/s)"


def threshold_section(study: Study) -> Section:
    found = study.stability
    if isinstance(found, Skipped):
        return Section(_TITLE, [not_shown("The effect of the threshold", found)], folded=True)
    chosen, by_threshold, by_separation = found.chosen, found.by_threshold, found.by_separation
    thresholds = [each.threshold for each in by_threshold]
    separations = [each.separation_hours for each in by_separation]
    figures = [
        _figure(
            half_axes("Threshold (m/s)", _LEVEL),
            (thresholds, [each.level for each in by_threshold], chosen.threshold),
            "GPD",
            "The level against the threshold. It should be steady from the chosen one up.",
        ),
        _figure(
            half_axes("Threshold (m/s)", "Mean excess (m/s)"),
            (thresholds, [each.mean_excess for each in by_threshold], chosen.threshold),
            "Peaks",
            "Mean residual life. It is a straight line where the GPD holds, and falls for a "
            "bounded tail.",
        ),
        _figure(
            half_axes("Separation (hours)", _LEVEL),
            (separations, [each.level for each in by_separation], chosen.separation_hours),
            "GPD",
            "The level against the time that must part two storms.",
        ),
    ]
    summary = (
        f"The GPD's {PERIOD_YEARS}-year level is {_span(by_threshold)} for thresholds of "
        f"{thresholds[0]:.1f} to {thresholds[-1]:.1f} m/s, and {_span(by_separation)} for "
        f"separations of {separations[0]:g} to {separations[-1]:g} hours."
    )
    return Section(_TITLE, [Paragraph(summary), Panels(figures)], folded=True)


def _span(choices: Sequence[Choice]) -> str:
    levels = [each.level.value for each in choices]
    return " to ".join(dict.fromkeys((f"{min(levels):.1f}", f"{max(levels):.1f}"))) + " m/s"


def _figure(
    axes: Axes,
    curve: tuple[Sequence[float], Sequence[Interval], float],
    label: str,
    caption: str,
) -> Figure:
    settings, results, chosen = curve
    draw_band(axes, settings, results, label)
    axes.axvline(chosen, color=INK, lw=0.8, ls="--", label="Chosen")
    legend_above(axes)
    return finish(axes, caption)
