"""Page one: the answer in a few sentences, the key figures, one figure and the warnings."""

import numpy as np

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.loads.tower_moments import TowerMoments
from pipeline.buildings.site_wind import SiteWind
from pipeline.core.notices import Notice, Phrase, Severity, ranked
from pipeline.reporting.render.document import (
    Answer,
    Block,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Strong,
    Warnings,
)
from pipeline.reporting.site.dynamics_summary import comfort_sentence, dynamics_key_figure
from pipeline.reporting.site.foundation import pile_key_figures, walls_answer
from pipeline.reporting.site.verdict import verdict_answer, verdict_figure, verdict_key_figures
from pipeline.reporting.site.wind import BASIC_SPEED, pressure_figure, terrain_of
from pipeline.reporting.words import say, written

_WARNINGS_UNDER_A_FIGURE = 7
_TOPICS = {
    "pile-load": "walls",
    "deflection": "walls",
    "comfort": "motion",
    "vortex-shedding": "stability",
    "galloping": "stability",
}


def answer_blocks(assessment: Assessment) -> list[Block]:
    """All that stands before the first section."""
    (_, lead), *others = findings(assessment)
    verdict = assessment.verdict
    figure = (
        verdict_figure(verdict) if verdict and verdict.compares else pressure_figure(assessment)
    )
    told = (assessment.dynamics.verdict, *_instabilities(assessment)) if assessment.dynamics else ()
    notices = Warnings([n for n in ranked(assessment.notices, Severity.CAUTION) if n not in told])
    # If anything must spill over from page one, it is the figure.
    crowded = len(notices.items) > _WARNINGS_UNDER_A_FIGURE
    return [
        Answer(lead),
        KeyFigures(_key_figures(assessment)),
        *(Paragraph((Strong(f"{topic}. "), sentence)) for topic, sentence in others),
        *((notices, figure) if crowded else (figure, notices)),
    ]


def findings(assessment: Assessment) -> list[tuple[str, str]]:
    """The answer by topic: the same words in every output.

    Checks that fail come first, by unity, and then any moment that exceeds the storey loads.
    """
    found = {"loads": verdict_answer(assessment.verdict)} if assessment.verdict else {}
    first = [_TOPICS[check.check] for check in assessment.checks if not check.holds]
    if assessment.dynamics and assessment.tower_moments:
        worst = max(assessment.tower_moments, key=lambda each: each.ratio)
        found["slenderness"] = _slender(worst, len(assessment.dynamics.design) == 1)
        first += ["slenderness"] * (worst.ratio > 1)
    found |= {
        "walls": walls_answer(assessment.walls) if assessment.walls else "",
        "original": _original_wind(assessment),
        "wind": _wind_sentences(assessment.wind),
        "motion": comfort_sentence(assessment.dynamics) if assessment.dynamics else "",
        "stability": " ".join(map(str, _instabilities(assessment))),
    }
    topics = dict.fromkeys([*first, *found])
    return [(say(f"site.topic.{topic}"), found[topic]) for topic in topics if found[topic]]


def _instabilities(assessment: Assessment) -> tuple[Notice, ...]:
    return ranked(assessment.dynamics.notices, Severity.GOVERNS) if assessment.dynamics else ()


def _slender(moments: TowerMoments, either_way: bool) -> str:
    storeys_knm = moments.storey_loads_knm
    others = [
        Phrase(f"site.slender.{case}", moment_knm=moment_knm, ratio=moment_knm / storeys_knm)
        for case, moment_knm in moments.by_case.items()
    ]
    face = "either" if either_way else moments.direction
    text = say("site.slender", face=face, moment_knm=storeys_knm, others=others)
    return f"{say('site.slender-governs')} {text}" if moments.ratio > 1 else text


def _original_wind(assessment: Assessment) -> str:
    loads, verdict = assessment.loads, assessment.verdict
    original = verdict.original_code if verdict else None
    if loads is None or original is None or original == "eurocode":
        return ""
    cases = [loads.of(code, "existing", "width") for code in (original, "eurocode")]
    then, today = (
        np.max(next(step.value for step in case.steps if step.key == "pressure_kn_m2"))
        for case in cases
    )
    height_m = cases[0].shape.height_m
    return say("site.original", height_m=height_m, code=original, then=then, today=today)


def _wind_sentences(wind: SiteWind) -> str:
    climate = wind.climate
    code = say(
        "site.given-speed" if climate.basic_speed_m_s else "site.code-speed",
        area=climate.wind_area,
        terrain=terrain_of(wind),
        speed_m_s=climate.code_speed_m_s,
        definition=BASIC_SPEED,
    )
    if wind.measured is None or wind.against_code is None:
        return code
    key = "site.simulated-speed" if wind.measured.simulated else "site.measured-speed"
    measured = say(key, against=wind.against_code.name.lower(), **vars(wind.measured.used))
    return f"{code} {measured} {say('common.code-value-governs')}"


def _key_figures(assessment: Assessment) -> list[KeyFigure]:
    wind, profile = assessment.wind, assessment.profile
    code_m_s = wind.climate.code_speed_m_s
    figures = pile_key_figures(assessment.walls)
    figures += verdict_key_figures(assessment.verdict) if assessment.verdict else []
    if assessment.dynamics:
        figures[3:] = [dynamics_key_figure(assessment.dynamics)]
    if len(figures) < 3:
        height_m = profile.tabled_heights_m[-1] if assessment.loads else 10
        peak = profile.tabled["eurocode"].pressure_kn_m2[profile.tabled_heights_m.index(height_m)]
        where = say("site.key.where", height_m=height_m, terrain=terrain_of(wind))
        figures.append(KeyFigure(say("site.key.pressure"), f"{written(peak, '.2f')} kN/m²", where))
    if len(figures) < 3:
        figures.append(
            KeyFigure(say("site.key.speed"), f"{written(code_m_s, '.1f')} m/s", BASIC_SPEED)
        )
    if len(figures) < 4 and (speed := wind.climate.measured):
        label = say("site.key.simulated" if assessment.simulated else "site.key.measured")
        detail = say("site.key.interval", lower=speed.lower, upper=speed.upper, code_m_s=code_m_s)
        figures.append(KeyFigure(label, f"{written(speed.value, '.1f')} m/s", detail))
    return figures
