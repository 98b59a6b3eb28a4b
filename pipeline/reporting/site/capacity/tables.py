"""The checks on the structure as flat tables, for the JSON, the workbook and the API."""

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.capacity.alternatives import Outcome
from pipeline.core.checks import Check

CHECK = ("check", "subject", "case", "demand", "limit", "unit", "unity", "holds")
_WALL = (
    *("name", "case", "pile_reaction_kn", "design_pile_reaction_kn", "tension_kn"),
    *("deflection_mm", "deflection_limit_mm"),
)
_SUPPORT = (
    *("name", "before_kn_per_pile", "after_kn_per_pile", "limit_kn_per_pile", "stress_n_mm2"),
    *("old_permanent_kn", "old_variable_kn", "new_permanent_kn", "new_variable_kn"),
)
_TIMBER = ("name", "sway_mm", "hold_down_kn", "bracket_kn")
_OUTCOME = ("moment_knm", "moment_change", "unity", "storeys_that_fit")


def check_row(check: Check) -> list[Any]:
    """The values under `CHECK`."""
    return [_finite(value) for value in attrgetter(*CHECK)(check)]


def capacity_tables(assessment: Assessment) -> dict[str, tuple[Sequence[str], Sequence[Any], int]]:
    """By name: the columns, the rows and the decimals to show."""
    decision, planned = assessment.decision, assessment.planned
    of_piles = attrgetter("case", "reaction_kn", "design_reaction_kn", "tension_kn")
    of_sway = attrgetter("check.demand", "check.limit")
    walls = [
        (
            each.wall.name,
            *of_piles(each.governing),
            *(of_sway(each.deflection) if each.deflection else (None, None)),
        )
        for each in planned.walls
    ]
    supports = [
        (
            *(each.support.name, each.before_kn_per_pile, each.after_kn_per_pile),
            *(each.piles.limit, each.concrete.demand if each.concrete else None),
            *each.weights.old,
            *each.weights.new,
        )
        for each in planned.supports
    ]
    trials = decision.shown if decision and decision.count else []
    by_storeys = [(trial.added, *check_row(trial.checks[0])) for trial in trials]
    timber = [
        (each.wall.name, sum(each.sway), each.hold_down_kn, each.bracket_kn)
        for each in planned.timber_walls
    ]
    guesses = [(x.key, x.taken, x.instead, *_figures(x.outcome)) for x in assessment.guesses]
    variants = [(name, *_figures(each)) for name, each in assessment.variants.items()]
    return {
        "checks": (CHECK, list(map(check_row, assessment.checks)), 3),
        "by_storeys": (("added_storeys", *CHECK), by_storeys, 3),
        "supports": (_SUPPORT, supports, 1),
        "walls": (_WALL, walls, 1),
        "timber_walls": (_TIMBER, timber, 1),
        "guesses": (("key", "taken", "instead", *_OUTCOME), guesses, 2),
        "variants": (("name", *_OUTCOME), variants, 2),
    }


def _figures(outcome: Outcome) -> tuple[float | None, ...]:
    unity = _finite(outcome.governing.unity) if outcome.governing else None
    fit = outcome.count.storeys_that_fit if outcome.count else None
    return outcome.moment_knm, outcome.rise, unity, fit


def _finite(value: Any) -> Any:
    # A pile without weight has no finite unity, which JSON and Excel cannot hold.
    return None if value == math.inf else value
