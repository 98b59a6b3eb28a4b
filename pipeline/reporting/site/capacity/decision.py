"""For page one: whether the plan fits, by which checks, and what they leave out."""

import math
from collections.abc import Sequence

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.capacity.decision import SWAY_CHECKS, Decision, StoreyCount
from pipeline.core.checks import Check
from pipeline.reporting.render.document import KeyFigure, Strong, Table, Text
from pipeline.reporting.words import say, written

_OF_THE_BUILDING = ("comfort", "vortex-shedding", "galloping")
_WIND_LEFT_OVER = ("unchecked-direction", "unchecked-share", "unchecked-wall-weight")
_FORMS = {"kN": "grouped", "m/s²": ".3f"}


def decision_answer(assessment: Assessment) -> str:
    """The verdict on walls and supports, its governing check, and the count; or else nothing."""
    decision = assessment.decision
    if decision is None or not (checks := decision.planned.checks):
        return ""
    governing, added = checks[0], decision.planned.added
    if not governing.holds:
        key = "decision.do-not-fit" if added else "decision.fails"
    elif added and decision.count and all(check.holds for check in assessment.checks):
        key = "decision.fit"
    else:
        key = "decision.holds-in-part" if added else "decision.holds"
    kinds = list(dict.fromkeys(check.check for check in checks))
    said = [say(key, count=added, kinds=kinds), _governs(governing)]
    if decision.count:
        said.append(_count_sentence(decision, decision.count))
    if governing.holds and any(each.code in _WIND_LEFT_OVER for each in assessment.unchecked):
        said.append(say("decision.stability-open"))
    return " ".join(said)


def decision_key_figures(decision: Decision) -> list[KeyFigure]:
    """The count and the highest unity."""
    figures = []
    if count := decision.count:
        detail = say("decision.key.planned", planned=decision.planned.added)
        figures.append(KeyFigure(say("decision.key.fit"), written_count(count), detail))
    for check in decision.planned.checks[:1]:
        label, detail = say("decision.key.unity"), check_in_words(check)
        figures.append(KeyFigure(label, written_unity(check), detail))
    return figures


def checks_table(checks: Sequence[Check]) -> Table:
    """The worst of each kind of check. `checks` have the highest unity first."""
    rows: list[list[Text]] = []
    for kind in dict.fromkeys(check.check for check in checks):
        alike = [check for check in checks if check.check == kind]
        worst, places = alike[0], {check.subject for check in alike}
        failing = {check.subject for check in alike if not check.holds}
        result = say("decision.result.holds" if worst.holds else "decision.result.fails")
        where = say("decision.whole-building")
        if kind not in _OF_THE_BUILDING:
            where = worst.subject
            if len(places) > 1:
                key = "decision.result.fails-at" if failing else "decision.result.holds-at"
                result = say(key, failing=len(failing), checked=len(places))
        amounts = written_amounts(worst)
        cells = [say(f"check-title.{kind}"), where, *amounts, written_unity(worst), result]
        rows.append([cell if worst.holds else Strong(cell) for cell in cells])
    columns = ("checked", "where", "demand", "limit", "unity", "result")
    return Table([say(f"decision.column.{key}") for key in columns], rows, "<<>>>>")


def written_amounts(check: Check) -> list[str]:
    """The demand and the limit, each with its unit."""
    form = _FORMS.get(check.unit, ".1f")
    return [f"{written(each, form)} {check.unit}" for each in (check.demand, check.limit)]


def written_unity(check: Check | None) -> str:
    """To two decimals, and never 1.00 for a check that fails."""
    if check is None:
        return "–"
    if check.unity == math.inf:
        return "∞"
    return written(check.unity if check.holds else max(check.unity, 1.01), ".2f")


def unity_cell(check: Check | None) -> Text:
    """The unity, in bold where the check fails."""
    return Strong(written_unity(check)) if check and not check.holds else written_unity(check)


def written_change(part: float) -> str:
    """A relative change, to a tenth of a percent."""
    return written(part, "+z.1%").replace("-", "−")


def written_count(count: StoreyCount | None) -> str:
    """The number of storeys that fit, as a lower bound where none that was tried fails."""
    if count is None:
        return "–"
    return str(count.storeys_that_fit) if count.stopped_by else f"≥ {count.storeys_that_fit}"


def check_in_words(check: Check | None) -> str:
    """Its kind and its place, for a cell."""
    if check is None:
        return "–"
    if check.check in _OF_THE_BUILDING:
        return say(f"check-name.{check.check}")
    return say("decision.check-at", kind=check.check, subject=check.subject)


def _governs(check: Check) -> str:
    kind = "pile-lifts" if check.check == "pile-tension" and not check.holds else check.check
    values = vars(check) | {"excess": check.demand - check.limit}
    return say(f"decision.governs.{kind}", unity=written_unity(check), **values)


def _count_sentence(decision: Decision, count: StoreyCount) -> str:
    fit, stop = count.storeys_that_fit, count.stopped_by
    if stop is None:
        return say("decision.count.all", count=fit)
    said = [say("decision.count.some" if fit else "decision.count.none", count=fit)]
    # Where the plan is the first number to fail, its check has just been given.
    if fit + 1 != decision.planned.added:
        values = {"kind": stop.check, "subject": stop.subject, "unity": written_unity(stop)}
        said.append(say("decision.count.stopped", count=fit + 1, **values))
    if stop.check in SWAY_CHECKS and (strong := decision.count_by_strength.storeys_that_fit) > fit:
        said.append(say("decision.count.strength", count=strong))
    return " ".join(said)
