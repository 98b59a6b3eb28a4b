"""Page one: the answer in a few sentences, the key figures, one figure and the warnings."""

import numpy as np

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.loads.tower_moments import TowerMoments
from pipeline.buildings.site_wind import SiteWind
from pipeline.buildings.wind_climate import TITLES
from pipeline.core.estimates import AgainstCode
from pipeline.core.notices import Severity
from pipeline.reporting.render.amounts import rounded
from pipeline.reporting.render.document import (
    CODE_VALUE_GOVERNS,
    Answer,
    Block,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Strong,
    Warnings,
)
from pipeline.reporting.site.dynamics_summary import comfort_sentence, dynamics_key_figure
from pipeline.reporting.site.foundation import walls_answer
from pipeline.reporting.site.verdict import verdict_answer, verdict_figure, verdict_key_figures
from pipeline.reporting.site.wind import BASIC_SPEED, interval, pressure_figure, terrain_in_words

_WARNINGS_UNDER_A_FIGURE = 7
_AGAINST_CODE = {
    AgainstCode.ABOVE: "which is clearly more",
    AgainstCode.BELOW: "which is clearly less",
    AgainstCode.UNDECIDED: "so they cannot show the code's speed to be too high or too low",
}


def answer_blocks(assessment: Assessment) -> list[Block]:
    (_, lead), *others = findings(assessment)
    verdict = assessment.verdict
    figure = (
        verdict_figure(verdict) if verdict and verdict.compares else pressure_figure(assessment)
    )
    dynamics = assessment.dynamics
    aside = (
        *assessment.side_notices,
        *(
            str(each)
            for each in (dynamics.notices if dynamics else ())
            if each.severity < Severity.CAUTION
        ),
    )
    notices = Warnings([text for text in assessment.notices if text not in aside])
    # If anything must spill over from page one, it is the figure.
    crowded = len(notices.items) > _WARNINGS_UNDER_A_FIGURE
    return [
        Answer(lead),
        KeyFigures(_key_figures(assessment)),
        *(Paragraph((Strong(f"{topic}. "), sentence)) for topic, sentence in others),
        *((notices, figure) if crowded else (figure, notices)),
    ]


def findings(assessment: Assessment) -> list[tuple[str, str]]:
    """The answer by topic, the main one first: the same words in every output."""
    found = [("Loads", verdict_answer(assessment.verdict))] if assessment.verdict else []
    if assessment.dynamics and assessment.tower_moments:
        worst = max(assessment.tower_moments, key=lambda each: each.ratio)
        found.append(("Slenderness", _slender(worst, len(assessment.dynamics.design) == 1)))
    if assessment.walls:
        found.append(("Walls", walls_answer(assessment.walls)))
    if original := _original_wind(assessment):
        found.append(("Original design", original))
    found.append(("Wind", _wind_sentences(assessment.wind)))
    if assessment.dynamics:
        found.append(("Motion", comfort_sentence(assessment.dynamics)))
    return found


def _slender(moments: TowerMoments, either_way: bool) -> str:
    def against(moment_knm: float) -> str:
        return f"{rounded(moment_knm)} kNm ({moment_knm / moments.storey_loads_knm:.1f} times)"

    others = []
    if moments.along_knm:
        others.append(f"the Eurocode's force coefficient gives {against(moments.along_knm)}")
    if moments.across_knm:
        others.append(
            "the across-wind load of wind onto the other face, which the Dutch codes leave out, "
            f"gives {against(moments.across_knm)} by CNR-DT 207"
        )
    face = "either face" if either_way else f"the {moments.direction}"
    return (
        f"{'The storey loads do not govern. ' * (moments.ratio > 1)}The walls that resist wind "
        f"onto {face} get a base moment of {rounded(moments.storey_loads_knm)} kNm from the "
        f"storey loads. On the same walls, {', and '.join(others)}."
    )


def _original_wind(assessment: Assessment) -> str | None:
    loads, verdict = assessment.loads, assessment.verdict
    if loads is None or verdict is None or verdict.original_code in (None, "eurocode"):
        return None
    then, today = (
        loads.of(str(code), "existing", "width") for code in (verdict.original_code, "eurocode")
    )
    then_kn_m2, today_kn_m2 = (
        np.max(next(step.value for step in case.steps if step.key == "pressure_kn_m2"))
        for case in (then, today)
    )
    return (
        f"At the existing roof, {then.shape.height_m:g} m high, {TITLES[then.code]} set a velocity "
        f"pressure of {then_kn_m2:.2f} kN/m². The Eurocode sets {today_kn_m2:.2f} kN/m² there."
    )


def _wind_sentences(wind: SiteWind) -> str:
    climate = wind.climate
    speed = f"{climate.code_speed_m_s:.1f} m/s ({BASIC_SPEED})"
    if climate.basic_speed_m_s:
        code = f"The given basic speed is {speed}, and the site has {terrain_in_words(wind)}."
    else:
        code = (
            f"The site lies in wind area {climate.wind_area}, in {terrain_in_words(wind)}. "
            f"The Eurocode's basic speed there is {speed}."
        )
    if wind.measured is None or wind.against_code is None:
        return code
    used = wind.measured.used
    records = "Simulated records" if wind.measured.simulated else "The measurements"
    return (
        f"{code} {records} give {used.value:.1f} m/s (95% interval {interval(used)}), "
        f"{_AGAINST_CODE[wind.against_code]}. {CODE_VALUE_GOVERNS}"
    )


def _key_figures(assessment: Assessment) -> list[KeyFigure]:
    wind, profile = assessment.wind, assessment.profile
    climate = wind.climate
    figures = verdict_key_figures(assessment.verdict) if assessment.verdict else []
    if assessment.dynamics:
        figures.append(dynamics_key_figure(assessment.dynamics))
    if len(figures) < 3:
        height_m = profile.tabled_heights_m[-1] if assessment.loads else 10
        peak = profile.tabled["eurocode"].pressure_kn_m2[profile.tabled_heights_m.index(height_m)]
        where = f"at {height_m:g} m, {terrain_in_words(wind)}"
        figures.append(KeyFigure("Eurocode peak pressure", f"{peak:.2f} kN/m²", where))
    if len(figures) < 3:
        speed_m_s = climate.code_speed_m_s
        figures.append(KeyFigure("Eurocode basic speed", f"{speed_m_s:.1f} m/s", BASIC_SPEED))
    if len(figures) < 4 and (speed := climate.measured):
        label = f"{'Simulated' if assessment.simulated else 'Measured'} basic speed"
        detail = f"95% interval {interval(speed)}; Eurocode {climate.code_speed_m_s:.1f}"
        figures.append(KeyFigure(label, f"{speed.value:.1f} m/s", detail))
    return figures
