"""What the checks leave out, so that no verdict promises more than it rests on."""

from collections.abc import Iterator

from pipeline.buildings.capacity.decision import Trial
from pipeline.buildings.capacity.sharing import WHOLE_SHARE, twist
from pipeline.buildings.capacity.structure import Capacity
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS
from pipeline.codes.partial_factors import SafetyLevel, factors_at
from pipeline.core.notices import Notice, Phrase, Severity


def unchecked(building: Building, trial: Trial) -> tuple[Notice, ...]:
    """A note for each thing that a value in the site file would bring under a check."""
    if not (building.walls or building.capacity or building.timber_walls):
        return (Notice("unchecked-structure", Severity.NOTE),)
    notes = [] if building.capacity else [Notice("unchecked-weight", Severity.NOTE)]
    notes += _directions(building)
    lacking = {
        "wall-weight": _walls_without_support(building),
        "tension": [each.wall.name for each in trial.walls if not each.governing.check],
        "deflection": [each.wall.name for each in trial.walls if not each.deflection],
        "torsion": [each.name for each in building.walls if not twist(each, building)],
        "pile-capacity": [
            each.support.name for each in trial.supports if not each.support.pile_capacity_kn
        ],
        "concrete": [each.support.name for each in trial.supports if not each.concrete],
        "connections": [
            each.name
            for each in building.timber_walls
            if not (each.hold_down_capacity_kn and each.bracket_capacity_kn)
        ],
    }
    notes += [
        Notice(f"unchecked-{what}", Severity.NOTE, names=names, count=len(names))
        for what, names in lacking.items()
        if names
    ]
    return (*notes, Notice("unchecked-members", Severity.NOTE))


def doubts(building: Building) -> Iterator[Notice]:
    """Rules of these checks that are in doubt, or that are used beyond their purpose."""
    if capacity := building.capacity:
        if capacity.safety_level == "rejection" and not capacity.factors.existing:
            yield Notice("rejection-level")
        yield from _low_factors(capacity, building.consequence_class)
        old, existing, _ = capacity.factors_in(building.consequence_class)
        by_increase = not all(each.pile_capacity_kn for each in capacity.supports)
        if by_increase and old.permanent > existing.permanent:
            yield Notice("old-factors-as-capacity", old=old.permanent, new=existing.permanent)
    if any(each.opening_width_m for each in building.timber_walls):
        yield Notice("timber-opening-unverified")


def _low_factors(capacity: Capacity, consequence_class: str) -> Iterator[Notice]:
    """Given factors of which any lies below the code's for an alteration or for new work."""
    levels: dict[str, SafetyLevel] = {"existing": "alteration", "added": "new"}
    for part, level in levels.items():
        if factors := getattr(capacity.factors, part):
            asked = vars(factors_at(level, consequence_class))
            lower = [
                Phrase(f"low-factor.{load}", given=given, asked=asked[load])
                for load, given in vars(factors).items()
                if given < asked[load]
            ]
            if lower:
                yield Notice(f"low-{part}-factors", lower=lower, of_class=consequence_class)


def _directions(building: Building) -> Iterator[Notice]:
    for direction in DIRECTIONS:
        share = sum(each.share for each in building.walls if each.direction == direction)
        if not share:
            yield Notice("unchecked-direction", Severity.NOTE, direction=direction)
        elif share < WHOLE_SHARE:
            yield Notice("unchecked-share", Severity.NOTE, direction=direction, rest=1 - share)


def _walls_without_support(building: Building) -> list[str]:
    if building.capacity is None:
        return []
    carried = {each.wall for each in building.capacity.supports}
    return [each.name for each in building.walls if each.name not in carried]
