"""Pile reactions and top deflection of stability walls, after Kloet (2024), appendix H."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pipeline.buildings.capacity.sharing import ACROSS_WIND, STOREY_LOADS, TOWER_TORSION, WallMoment
from pipeline.buildings.loads.series import LoadSeries
from pipeline.buildings.loads.storeys import Loads
from pipeline.buildings.model import Wall
from pipeline.codes.partial_factors import FAVOURABLE_PERMANENT
from pipeline.core.checks import Check, by_unity
from pipeline.core.notices import Notice, Severity

HEIGHT_OVER_DEFLECTION = 500


@dataclass(frozen=True)
class Deflection:
    """First order, under the governing characteristic moment, of a wall as high as the building."""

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
    `least_kn` is what the design pull leaves of the permanent load, and `check` sets the two
    against each other. Both are None where that load is not given.
    """

    case: str
    moment_knm: float
    design_moment_knm: float
    reaction_kn: float
    design_reaction_kn: float
    least_kn: float | None
    check: Check | None
    existing_moment_knm: float | None

    @property
    def tension_kn(self) -> float | None:
        """The pull that the permanent load leaves; None where that load is not given."""
        return None if self.least_kn is None else max(-self.least_kn, 0.0)


@dataclass(frozen=True)
class WallCheck:
    """`cases` holds the storey loads and each moment above theirs, the governing one first.

    `before_kn` is the characteristic reaction in the old situation. `is_original` says that it
    comes from the archive or the original code, and not from the Eurocode for want of those.
    `weight_kn` is the characteristic permanent load on one pile.
    """

    wall: Wall
    cases: tuple[PileLoad, ...]
    before_kn: float
    is_original: bool
    deflection: Deflection | None
    weight_kn: float | None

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
        if piles.case != STOREY_LOADS and (piles.check is None or piles.check.holds):
            yield Notice("pile-case", **load)


def check_wall(
    wall: Wall,
    moments: Sequence[WallMoment],
    series: LoadSeries,
    added: int,
    weight_kn: float | None,
) -> WallCheck:
    """A wall under its moments, with `added` storeys. `weight_kn` holds one of its piles down."""
    cases = sorted(
        (_pile_load(wall, each, weight_kn) for each in moments),
        key=lambda each: -each.design_reaction_kn,
    )
    loads, direction = series.today(added, wall.direction), wall.direction
    sway = None
    if wall.inertia_m4:
        highest = max(moments, key=lambda each: each.moment_knm)
        limit_mm = 1000 * loads.shape.height_m / HEIGHT_OVER_DEFLECTION
        sway = deflection(wall, _forces(loads, highest), limit_mm, highest.case)
    archived = any(each.direction == direction for each in series.building.archive)
    before_kn = pile_reaction_kn(wall, series.designed_for_knm(direction))
    is_original = archived or bool(series.original_code)
    return WallCheck(wall, tuple(cases), before_kn, is_original, sway, weight_kn)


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
    wall: Wall, forces: Sequence[tuple[float, float]], limit_mm: float, case: str = STOREY_LOADS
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
    check = Check("deflection", wall.name, case, bending_mm + rotation_mm, limit_mm, "mm")
    return Deflection(bending_knm2, spring_knm_rad, length_m, bending_mm, rotation_mm, check)


def _forces(loads: Loads, moment: WallMoment) -> list[tuple[float, float]]:
    """The floor forces, scaled to the wall's moment. Across the wind they grow as the mode does."""
    below_m, sways = loads.shape.foundation_depth_m, moment.case in (ACROSS_WIND, TOWER_TORSION)
    forces = [
        (level_m + below_m, force_kn * (level_m if sways else 1))
        for level_m, force_kn in loads.floor_forces
    ]
    scale = moment.moment_knm / sum(height_m * force_kn for height_m, force_kn in forces)
    return [(height_m, scale * force_kn) for height_m, force_kn in forces]


def _pile_load(wall: Wall, moment: WallMoment, weight_kn: float | None) -> PileLoad:
    case, moment_knm, design_knm, existing_knm = moment
    reaction_kn, design_kn = (
        pile_reaction_kn(wall, each / wall.share) for each in (moment_knm, design_knm)
    )
    check = least_kn = None
    if weight_kn is not None:
        holding_kn, anchored_kn = FAVOURABLE_PERMANENT * weight_kn, wall.pile_tension_capacity_kn
        kind = "pile-pull-out" if anchored_kn else "pile-tension"
        check = Check(kind, wall.name, case, design_kn, holding_kn + (anchored_kn or 0), "kN")
        least_kn = holding_kn - design_kn
    loads = (moment_knm, design_knm, reaction_kn, design_kn, least_kn)
    return PileLoad(case, *loads, check, existing_knm)
