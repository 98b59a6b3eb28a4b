"""Page one: the verdict, what was and was not checked, what it rests on, and the warnings."""

from collections.abc import Sequence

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
    Table,
    Warnings,
)
from pipeline.reporting.site.capacity.alternatives import guesses_table, variants_answer
from pipeline.reporting.site.capacity.decision import (
    checks_table,
    decision_answer,
    decision_key_figures,
)
from pipeline.reporting.site.capacity.foundation import walls_answer
from pipeline.reporting.site.capacity.supports import unity_figure
from pipeline.reporting.site.dynamics.summary import comfort_sentence, dynamics_key_figure
from pipeline.reporting.site.verdict import (
    archive_answer,
    verdict_answer,
    verdict_figure,
    verdict_key_figures,
)
from pipeline.reporting.site.wind import BASIC_SPEED, pressure_figure, terrain_of
from pipeline.reporting.wind import speed_sentence
from pipeline.reporting.words import say, written

_TOPICS = {"comfort": "motion", "vortex-shedding": "stability", "galloping": "stability"}
_BACKGROUND = ("original", "wind")
# The table of guesses says what these say, and with the effect.
_TOLD_BY_GUESS = {
    "site-terrain-assumed": "site.terrain",
    "taken-as-inland": "site.tgb1955_area",
    "coast-distance-from-map": "site.distance_to_coast_m",
}


def answer_blocks(assessment: Assessment, *, figures: bool = True) -> list[Block]:
    """All that stands before the first section. Without `figures` nothing is drawn."""
    (first, lead), *others = _findings(assessment).items()
    checks, guesses = answer_tables(assessment)
    blocks: list[Block] = [Answer(lead), KeyFigures(_key_figures(assessment))]
    paragraphs = {
        topic: Paragraph((Strong(f"{say(f'site.topic.{topic}')}. "), text))
        for topic, text in others
    }
    grounds = [each for each in (checks, paragraphs.pop("unchecked", None), guesses) if each]
    # The grounds follow the verdict, and precede all that is only background.
    ahead = 0 if first == "verdict" else sum(topic not in _BACKGROUND for topic in paragraphs)
    rest = list(paragraphs.values())
    blocks += [*rest[:ahead], *grounds, *rest[ahead:]]
    blocks.append(Warnings(_cautions(assessment)))
    # Last, so that it is the figure that spills over from a full page.
    return [*blocks, _figure(assessment)] if figures else blocks


def answer_tables(assessment: Assessment) -> tuple[Table | None, Table | None]:
    """What was checked, and the guesses that move the answer; each None where it has no rows."""
    checks, outcome, guesses = assessment.checks, assessment.outcome, assessment.guesses
    return (
        checks_table(checks) if checks else None,
        guesses_table(outcome, guesses) if outcome and guesses else None,
    )


def findings(assessment: Assessment) -> list[tuple[str, str]]:
    """The answer by topic: the same words in every output.

    Checks that fail come first, by unity. Then come the verdict on the structure, any moment that
    exceeds the storey loads, and the loads.
    """
    return [(say(f"site.topic.{topic}"), text) for topic, text in _findings(assessment).items()]


def _findings(assessment: Assessment) -> dict[str, str]:
    verdict, dynamics = assessment.verdict, assessment.dynamics
    first = [_TOPICS.get(each.check, "verdict") for each in assessment.checks if not each.holds]
    first += ["verdict"] * bool(assessment.planned.checks)
    slender = ""
    if dynamics and assessment.tower_moments:
        worst = max(assessment.tower_moments, key=lambda each: each.ratio)
        slender = _slender(worst, len(dynamics.design) == 1)
        first += ["slenderness"] * (worst.ratio > 1)
    found = {
        "loads": verdict_answer(verdict) if verdict else "",
        "verdict": decision_answer(assessment),
        "archive": archive_answer(verdict) if verdict else "",
        "slenderness": slender,
        # A check on the piles gives their load already.
        "walls": walls_answer(assessment.walls) if _without_pile_checks(assessment) else "",
        "motion": comfort_sentence(dynamics) if dynamics else "",
        "stability": " ".join(map(str, _instabilities(assessment))),
        "variants": variants_answer(assessment.variants),
        "unchecked": " ".join(map(str, assessment.unchecked)),
        "original": "" if assessment.planned.supports else _original_wind(assessment),
        "wind": _wind_sentences(assessment.wind),
    }
    return {topic: found[topic] for topic in (*first, *found) if found[topic]}


def _without_pile_checks(assessment: Assessment) -> bool:
    return not (assessment.planned.supports or all(w.governing.check for w in assessment.walls))


def _cautions(assessment: Assessment) -> list[Notice]:
    """The warnings for page one, less those that its sentences and tables give."""
    guessed = {guess.key for guess in assessment.guesses}
    told = (assessment.dynamics.verdict,) if assessment.dynamics else ()
    return [
        each
        for each in ranked(assessment.notices, Severity.CAUTION)
        if each.severity < Severity.GOVERNS
        and each not in told
        and _TOLD_BY_GUESS.get(each.code) not in guessed
    ]


def _figure(assessment: Assessment) -> Block:
    decision, verdict = assessment.decision, assessment.verdict
    if decision and decision.count:
        return unity_figure(decision)
    return verdict_figure(verdict) if verdict and verdict.compares else pressure_figure(assessment)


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
    # On the most exposed side, as in the key figure and the table of pressures.
    then, today = (
        max(
            np.max(step.value)
            for case in loads.cases
            for step in case.steps
            if (case.code, case.state, step.key) == (code, "existing", "pressure_kn_m2")
        )
        for code in (original, "eurocode")
    )
    height_m = loads.of(original, "existing", "width").shape.height_m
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
    measured = speed_sentence(wind.measured, climate.code_speed_m_s)
    if wind.measured.atlas.made:
        measured += " " + say("atlas.from-shipped", made=wind.measured.atlas.made)
    return f"{code} {measured} {say('common.code-value-governs')}"


def _tower_key_figures(moments: Sequence[TowerMoments]) -> list[KeyFigure]:
    """The highest moment of a slender building, where it exceeds that of the storey loads."""
    higher = [
        (moment_knm, case)
        for each in moments
        for case, moment_knm in each.by_case.items()
        if moment_knm > max(other.storey_loads_knm for other in moments)
    ]
    return [
        KeyFigure(
            say("site.key.governing"),
            f"{written(moment_knm, 'rounded')} kNm",
            say(f"site.key.{case}"),
        )
        for moment_knm, case in sorted(higher)[-1:]
    ]


def _key_figures(assessment: Assessment) -> list[KeyFigure]:
    wind, profile = assessment.wind, assessment.profile
    code_m_s = wind.climate.code_speed_m_s
    figures = decision_key_figures(assessment.decision) if assessment.decision else []
    figures += _tower_key_figures(assessment.tower_moments)
    figures += verdict_key_figures(assessment.verdict) if assessment.verdict else []
    figures[4:] = []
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
