"""A study as the lower part of a station page: the fits in view, the diagnostics folded."""

from pipeline.extremes.diagnostics.study import Study
from pipeline.reporting.render.document import Section
from pipeline.reporting.station.diagnostics.change import trend_section
from pipeline.reporting.station.diagnostics.factors import direction_and_season_section
from pipeline.reporting.station.diagnostics.fits import fits_section, likeness_section
from pipeline.reporting.station.diagnostics.thresholds import threshold_section


def study_sections(study: Study, speed_words: str) -> list[Section]:
    """`speed_words` names the speed, such as "hourly mean as measured at the sensor"."""
    return [
        fits_section(study, speed_words),
        likeness_section(study),
        threshold_section(study),
        trend_section(study, speed_words),
        direction_and_season_section(study, speed_words),
    ]
