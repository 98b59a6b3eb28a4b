"""The answer beside the form: page one of the report, with drawings that need no matplotlib."""

from typing import Any

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.capacity.decision import Decision
from pipeline.geography.outline import to_rd
from pipeline.reporting.render.document import Answer, KeyFigures
from pipeline.reporting.render.html import html_fragment
from pipeline.reporting.site.answer import answer_blocks
from pipeline.reporting.site.capacity.decision import check_in_words, written_count, written_unity
from pipeline.reporting.words import say, written
from windmark.app.drawings import load_diagrams, site_plan
from windmark.app.pages import render

# Where the bars of the unity checks end, so that the limit always stands in one place.
_LONGEST_UNITY = 1.6


def shown_answer(assessment: Assessment) -> dict[str, Any]:
    """`glance` is the one line that a phone shows and a screen reader speaks."""
    blocks, wind = answer_blocks(assessment, figures=False), assessment.wind
    leading = [block for block in blocks if isinstance(block, Answer | KeyFigures)]
    tone, status = _status(assessment)
    decision, area, at = assessment.decision, wind.climate.wind_area, wind.position
    counts = decision is not None and decision.count is not None
    html = render(
        "answer.html",
        tone=tone,
        status=status,
        simulated=assessment.simulated,
        leading=html_fragment(leading),
        rest=html_fragment([block for block in blocks if block not in leading]),
        has_building=assessment.building is not None,
        plan=site_plan(assessment),
        diagrams=load_diagrams(assessment),
        count=written_count(decision.count) if decision and counts else None,
        trials=_trials(decision) if decision and counts else [],
        facts=_facts(assessment),
        limit=100 / _LONGEST_UNITY,
    )
    places = (wind.municipality, area and say("app.page.map.area", area=area))
    return {
        "title": assessment.site.name,
        "subtitle": " · ".join(filter(None, places)),
        "html": html,
        "tone": tone,
        "glance": " · ".join(filter(None, (status, _main_figure(assessment)))),
        "position": to_rd(at.latitude, at.longitude).tolist() if at else None,
    }


def _status(assessment: Assessment) -> tuple[str, str]:
    """Green only where the weights were checked too, since wind alone cannot clear a plan."""
    kinds = {check.check for check in assessment.checks}
    if failing := {check.check for check in assessment.checks if not check.holds}:
        return "fails", say("app.status.fails", count=len(failing), total=len(kinds))
    if kinds:
        tone = "holds" if assessment.planned.supports else "partial"
        return tone, say("app.status.holds", count=len(kinds))
    return "partial", say("app.status.unchecked") if assessment.building else ""


def _main_figure(assessment: Assessment) -> str:
    if (outcome := assessment.outcome) is None:
        return say("app.glance.speed", speed_m_s=assessment.wind.climate.code_speed_m_s)
    if outcome.count:
        return say("app.glance.count", storeys=written_count(outcome.count))
    return say("app.glance.moment", moment_knm=outcome.moment_knm)


def _facts(assessment: Assessment) -> dict[str, str]:
    """The code's wind, which every load on the page rests on."""
    climate, profile = assessment.wind.climate, assessment.profile
    height_m = profile.tabled_heights_m[-1] if assessment.loads else 10
    peak = profile.tabled["eurocode"].pressure_kn_m2[profile.tabled_heights_m.index(height_m)]
    return {
        say("app.fact.speed"): f"{written(climate.code_speed_m_s, '.1f')} m/s",
        say("app.fact.pressure", height_m=round(height_m, 1)): f"{written(peak, '.2f')} kN/m²",
    }


def _trials(decision: Decision) -> list[dict[str, Any]]:
    return [
        {
            "added": trial.added,
            "planned": trial.added == decision.planned.added,
            "holds": check.holds,
            "unity": written_unity(check),
            "check": check_in_words(check),
            "length": round(100 * min(max(check.unity, 0) / _LONGEST_UNITY, 1), 1),
        }
        for trial in decision.shown
        for check in trial.checks[:1]
    ]
