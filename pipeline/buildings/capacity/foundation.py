"""Pile reactions and top deflection of stability walls, after Kloet (2024), appendix H."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pipeline.buildings.loads.storeys import Loads, SiteLoads
from pipeline.buildings.loads.tower_moments import TowerMoments
from pipeline.buildings.loads.verdict import LoadVerdict
from pipeline.buildings.model import Building, Wall
from pipeline.buildings.shape import DIRECTIONS
from pipeline.codes.partial_factors import FAVOURABLE_PERMANENT, NEW_BUILD
from pipeline.core.checks import Check, by_unity
from pipeline.core.notices import Notice, Severity

HEIGHT_OVER_DEFLECTION = 500
STOREY_LOADS = "storey-loads"


@dataclass(frozen=True)
class Deflection:
    """First order, under the characteristic load, of a wall as high as the building."""

    bending_stiffness_knm2: float
    rotational_stiffness_knm_rad: float
    length_m: float
    bending_mm: float
    rotation_mm: float
    check: Check


@dataclass(frozen=True)
class PileLoad:
    """One load case on one wall.

    Reactions are per pile, from wind alone: pressure on one group, as much pull on the other.
    `check` sets the design pull against the permanent load, where that is given.
    """

    case: str
    moment_knm: float
    design_moment_knm: float
    reaction_kn: float
    design_reaction_kn: float
    check: Check | None

    @property
    def tension_kn(self) -> float | None:
        """The pull that the permanent load leaves; None where that load is not given."""
        return max(self.check.demand - self.check.limit, 0.0) if self.check else None


@dataclass(frozen=True)
class WallCheck:
    """`cases` holds the storey loads and each moment above theirs, the governing one first."""

    wall: Wall
    cases: tuple[PileLoad, ...]
    original_reaction_kn: float | None
    deflection: Deflection | None

    @property
    def governing(self) -> PileLoad:
        """The case with the highest design reaction."""
        return self.cases[0]

    @property
    def checks(self) -> tuple[Check, ...]:
        """Of the piles in each case and of the deflection, the highest unity first."""
        parts = (*self.cases, self.deflection)
        return by_unity(part.check for part in parts if part and part.check)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """One for each kind of check that fails, the highest unity first."""
        return tuple(self._notices())

    def _notices(self) -> Iterator[Notice]:
        piles, name = self.governing, self.wall.name
        load = {"wall": name, "case": piles.case, "reaction_kn": piles.design_reaction_kn}
        for check in (each for each in self.checks if not each.holds):
            if check is piles.check:
                yield Notice("pile-tension", Severity.GOVERNS, tension_kn=piles.tension_kn, **load)
            elif check.check == "deflection":
                sway = {"deflection_mm": check.demand, "limit_mm": check.limit}
                yield Notice("wall-deflection", Severity.GOVERNS, wall=name, **sway)
        if piles.case != STOREY_LOADS and not piles.tension_kn:
            yield Notice("pile-case", **load)


def check_walls(
    building: Building, verdict: LoadVerdict, loads: SiteLoads, towers: Sequence[TowerMoments] = ()
) -> tuple[WallCheck, ...]:
    """Each wall under its share of the Eurocode's load on the final building."""
    others = {each.direction: each.by_case for each in towers}
    return tuple(
        _check(
            wall,
            verdict,
            loads.of("eurocode", building.final_state, wall.direction),
            others.get(wall.direction, {}),
        )
        for wall in building.walls
    )


def pile_reaction_kn(wall: Wall, building_moment_knm: float) -> float:
    """The force on each pile of the two groups that form the wall's couple.

    Kloet (2024), appendix H. `building_moment_knm` is that of the whole building, about the
    foundation level; the wall takes its share.

    >>> axis_10 = Wall("Axis 10", "width", share=0.5, lever_arm_m=14.4, piles_per_group=4)
    >>> round(pile_reaction_kn(axis_10, 33163))
    288
    """
    return wall.share * building_moment_knm / (wall.lever_arm_m * wall.piles_per_group)


def deflection(
    wall: Wall, forces: Sequence[tuple[float, float]], limit_mm: float
) -> Deflection | None:
    """The sway of a cantilever on a rotational spring; None for a wall without stiffnesses.

    Kloet (2024), appendix H. `forces` are the wall's own: (height above the piles in m, force in
    kN). The highest stands at its top.

    >>> stiffness = {"modulus_n_mm2": 1e4, "inertia_m4": 1, "pile_stiffness_kn_m": 500}
    >>> wall = Wall("Core", "width", share=1, lever_arm_m=10, piles_per_group=40, **stiffness)
    >>> sway = deflection(wall, [(10, 300)], limit_mm=20)
    >>> sway.bending_mm, sway.rotation_mm, sway.check.unity
    (10.0, 30.0, 2.0)
    """
    if wall.modulus_n_mm2 is None or wall.inertia_m4 is None:
        return None
    bending_knm2 = 1000 * wall.modulus_n_mm2 * wall.inertia_m4
    group_kn_m = wall.piles_per_group * (wall.pile_stiffness_kn_m or 0)
    spring_knm_rad = wall.rotational_stiffness_knm_rad or group_kn_m * wall.lever_arm_m**2 / 2
    length_m = max(height_m for height_m, _ in forces)
    moment_knm = sum(height_m * force_kn for height_m, force_kn in forces)
    bending_mm = 1000 * sum(
        force_kn * height_m**2 * (3 * length_m - height_m) / (6 * bending_knm2)
        for height_m, force_kn in forces
    )
    rotation_mm = 1000 * length_m * moment_knm / spring_knm_rad
    check = Check("deflection", wall.name, STOREY_LOADS, bending_mm + rotation_mm, limit_mm, "mm")
    return Deflection(bending_knm2, spring_knm_rad, length_m, bending_mm, rotation_mm, check)


def _check(wall: Wall, verdict: LoadVerdict, loads: Loads, others: dict[str, float]) -> WallCheck:
    comparison = verdict.comparisons[DIRECTIONS.index(wall.direction)]
    storeys_knm, factor = loads.base_moment_knm, NEW_BUILD[verdict.consequence_class]
    cases = [
        _pile_load(wall, STOREY_LOADS, storeys_knm, verdict.design_load(comparison).moment_knm),
        *(_pile_load(wall, case, m, factor * m) for case, m in others.items() if m > storeys_knm),
    ]
    forces = [
        (level_m + loads.shape.foundation_depth_m, wall.share * force_kn)
        for level_m, force_kn in loads.floor_forces
    ]
    return WallCheck(
        wall,
        tuple(sorted(cases, key=lambda each: -each.design_reaction_kn)),
        pile_reaction_kn(wall, comparison.baseline.moment_knm) if verdict.original_code else None,
        deflection(wall, forces, 1000 * loads.shape.height_m / HEIGHT_OVER_DEFLECTION),
    )


def _pile_load(wall: Wall, case: str, moment_knm: float, design_knm: float) -> PileLoad:
    reaction_kn, design_kn = (pile_reaction_kn(wall, each) for each in (moment_knm, design_knm))
    check = None
    if (weight_kn := wall.permanent_load_per_pile_kn) is not None:
        check = Check(
            "pile-load", wall.name, case, design_kn, FAVOURABLE_PERMANENT * weight_kn, "kN"
        )
    share = wall.share
    return PileLoad(case, share * moment_knm, share * design_knm, reaction_kn, design_kn, check)
