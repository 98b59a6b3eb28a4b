"""The moment that each stability wall takes, in each load case."""

from collections.abc import Sequence
from typing import NamedTuple

from pipeline.buildings.loads.series import LoadSeries
from pipeline.buildings.loads.storeys import Loads
from pipeline.buildings.loads.torsion import torsion_cases
from pipeline.buildings.loads.tower_moments import TowerMoments
from pipeline.buildings.model import Building, Wall
from pipeline.codes.partial_factors import ALTERATION, NEW_BUILD

STOREY_LOADS, ACROSS_WIND = "storey-loads", "across-wind"
TORSION, TOWER_TORSION = "torsion", "tower-torsion"
# Shares such as three times 0.33 still describe all the walls.
WHOLE_SHARE = 0.98


class WallMoment(NamedTuple):
    """One wall's own moment about the foundation level: characteristic, and for design.

    `existing_knm` is the part that takes the existing building's factor.
    """

    case: str
    moment_knm: float
    design_knm: float
    existing_knm: float | None = None


class Twist(NamedTuple):
    """`centre_m` is that of the walls' stiffness, from the middle of the face that the wind meets.

    A torque about it gives the wall `per_m` times as much force.
    """

    centre_m: float
    per_m: float


def twist(wall: Wall, building: Building) -> Twist | None:
    """A torque shared over parallel walls under a rigid floor: k e / Σ k e².

    A wall's stiffness k goes by its share, and e is its distance from their centre. Walls at right
    angles are given no part, which is the safe side. None unless the walls of this direction all
    have a position, stand apart, and take the whole load between them.

    >>> from pipeline.buildings.shape import Shape
    >>> ends = tuple(Wall("End", "width", 0.5, 10, 4, position_m=x_m) for x_m in (0, 40))
    >>> twist(ends[1], Building(Shape.block((9,), width_m=40, depth_m=10), walls=ends))
    Twist(centre_m=0.0, per_m=0.025)
    """
    walls = [each for each in building.walls if each.direction == wall.direction]
    placed = [(each.share, each.position_m) for each in walls if each.position_m is not None]
    total = sum(share for share, _ in placed)
    if wall.position_m is None or total < WHOLE_SHARE or len({x_m for _, x_m in placed}) < 2:
        return None
    centre_m = sum(share * x_m for share, x_m in placed) / total
    polar_m2 = sum(share * (x_m - centre_m) ** 2 for share, x_m in placed)
    start_m = min(each.x_m for each in building.shape.facing(wall.direction).blocks)
    return Twist(start_m + centre_m, wall.share * (wall.position_m - centre_m) / polar_m2)


def wind_factors(building: Building) -> tuple[float, float]:
    """The partial factor on the existing building's wind, and that on what storeys add to it."""
    if building.capacity:
        _, existing, added = building.capacity.factors_in(building.consequence_class)
        return existing.wind, added.wind
    new_build = NEW_BUILD[building.consequence_class]
    return ALTERATION[building.consequence_class] if building.extension else new_build, new_build


def wall_moments(
    wall: Wall, series: LoadSeries, added: int, towers: Sequence[TowerMoments]
) -> list[WallMoment]:
    """Under the storey loads, and in each case that gives this wall more.

    `towers` belong to the building as planned. For another number of storeys they are scaled as
    the storey loads are.
    """
    on_existing, on_added = wind_factors(series.building)
    turning = twist(wall, series.building)
    loads = series.today(added, wall.direction)
    existing, now = (_by_case(wall, x, turning) for x in (series.today(0, wall.direction), loads))
    moments = [
        WallMoment(case, m, on_existing * before + on_added * (m - before), before)
        for (case, m), before in zip(now.items(), existing.values(), strict=True)
    ]
    for tower in (each for each in towers if each.direction == wall.direction):
        scale = loads.base_moment_knm / tower.storey_loads_knm
        by_case = {case: wall.share * m for case, m in tower.by_case.items()}
        if turning and tower.with_torque:
            # The torque of a tower swings both ways.
            turned = ((m, sign * torque) for m, torque in tower.with_torque for sign in (1, -1))
            by_case[TOWER_TORSION] = max(_twisted_knm(wall, turning, *each) for each in turned)
        moments += [WallMoment(c, scale * m, on_added * scale * m) for c, m in by_case.items()]
    first, *others = moments
    return [first, *(each for each in others if each.moment_knm > first.moment_knm * (1 + 1e-9))]


def _by_case(wall: Wall, loads: Loads, turning: Twist | None) -> dict[str, float]:
    moments = {STOREY_LOADS: wall.share * loads.base_moment_knm}
    if turning:
        moments[TORSION] = max(
            _twisted_knm(wall, turning, case.moment_knm, case.torque_moment_knm2)
            for case in torsion_cases(loads)
        )
    return moments


def _twisted_knm(wall: Wall, turning: Twist, moment_knm: float, torque_knm2: float) -> float:
    about_walls_knm2 = torque_knm2 - turning.centre_m * moment_knm
    return abs(wall.share * moment_knm + turning.per_m * about_walls_knm2)
