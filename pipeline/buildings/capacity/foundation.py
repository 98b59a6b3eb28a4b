"""Pile reactions and top deflection of stability walls, after Kloet (2024), appendix H."""

from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.buildings.loads.storeys import Loads, SiteLoads
from pipeline.buildings.loads.tower_moments import TowerMoments
from pipeline.buildings.loads.verdict import LoadVerdict
from pipeline.buildings.shape import DIRECTIONS
from pipeline.buildings.site_file.tables import SiteFile, Wall
from pipeline.codes.partial_factors import FAVOURABLE_PERMANENT, NEW_BUILD

HEIGHT_OVER_DEFLECTION = 500


@dataclass(frozen=True)
class Deflection:
    """First order, under the characteristic load, of a wall as high as the building."""

    bending_stiffness_knm2: float
    rotational_stiffness_knm_rad: float
    length_m: float
    bending_mm: float
    rotation_mm: float
    limit_mm: float

    @property
    def total_mm(self) -> float:
        return self.bending_mm + self.rotation_mm

    @property
    def unity(self) -> float:
        return self.total_mm / self.limit_mm


@dataclass(frozen=True)
class WallCheck:
    """Reactions are per pile, from wind alone: pressure on one group, as much pull on the other.

    `least_pile_load_kn` sets the design pull against the permanent load; negative is tension.
    """

    wall: Wall
    moment_knm: float
    design_moment_knm: float
    original_reaction_kn: float | None
    reaction_kn: float
    design_reaction_kn: float
    least_pile_load_kn: float | None
    deflection: Deflection | None
    notices: tuple[str, ...]


def check_walls(
    site_file: SiteFile, verdict: LoadVerdict, loads: SiteLoads, towers: Sequence[TowerMoments] = ()
) -> tuple[WallCheck, ...]:
    """Each wall of the site file under its share of the Eurocode's load on the final building."""
    higher = {each.direction: each for each in towers if each.ratio > 1}
    return tuple(
        _check(
            wall,
            verdict,
            loads.of("eurocode", site_file.final_state, wall.direction),
            higher.get(wall.direction),
        )
        for wall in site_file.walls
    )


def pile_reaction_kn(wall: Wall, building_moment_knm: float) -> float:
    return wall.share * building_moment_knm / (wall.lever_arm_m * wall.piles_per_group)


def deflection(
    wall: Wall, forces: Sequence[tuple[float, float]], limit_mm: float
) -> Deflection | None:
    """Of the wall's top, under its own (height above the piles in m, force in kN)."""
    if wall.modulus_n_mm2 is None or wall.inertia_m4 is None:
        return None
    bending_knm2 = 1000 * wall.modulus_n_mm2 * wall.inertia_m4
    group_kn_m = wall.piles_per_group * (wall.pile_stiffness_kn_m or 0)
    spring_knm_rad = wall.rotational_stiffness_knm_rad or group_kn_m * wall.lever_arm_m**2 / 2
    length_m = max(height_m for height_m, _ in forces)
    moment_knm = sum(height_m * force_kn for height_m, force_kn in forces)
    bending_m = sum(
        force_kn * height_m**2 * (3 * length_m - height_m) / (6 * bending_knm2)
        for height_m, force_kn in forces
    )
    rotation_m = length_m * moment_knm / spring_knm_rad
    return Deflection(
        bending_knm2, spring_knm_rad, length_m, 1000 * bending_m, 1000 * rotation_m, limit_mm
    )


def _check(
    wall: Wall, verdict: LoadVerdict, loads: Loads, higher: TowerMoments | None
) -> WallCheck:
    comparison = verdict.comparisons[DIRECTIONS.index(wall.direction)]
    design_knm = verdict.design_load(comparison).moment_knm
    design_kn = pile_reaction_kn(wall, design_knm)
    permanent_kn = wall.permanent_load_per_pile_kn
    least_kn = None if permanent_kn is None else FAVOURABLE_PERMANENT * permanent_kn - design_kn

    shape = loads.shape
    forces = [
        (level_m + shape.foundation_depth_m, wall.share * force_kn)
        for level_m, force_kn in loads.floor_forces
    ]
    sway = deflection(wall, forces, 1000 * shape.height_m / HEIGHT_OVER_DEFLECTION)

    notices = []
    if least_kn is not None and least_kn < 0:
        notices.append(f"The piles of {wall.name} come into tension: {-least_kn:.0f} kN each.")
    if sway and sway.unity > 1:
        notices.append(
            f"The top of {wall.name} moves {sway.total_mm:.1f} mm, more than "
            f"h/{HEIGHT_OVER_DEFLECTION} = {sway.limit_mm:.1f} mm."
        )
    if higher:
        notices.append(_under_higher_moment(wall, higher, verdict.consequence_class))
    original_kn = pile_reaction_kn(wall, comparison.baseline.moment_knm)
    return WallCheck(
        wall,
        wall.share * loads.base_moment_knm,
        wall.share * design_knm,
        original_kn if verdict.original_code else None,
        pile_reaction_kn(wall, loads.base_moment_knm),
        design_kn,
        least_kn,
        sway,
        tuple(notices),
    )


def _under_higher_moment(wall: Wall, moments: TowerMoments, consequence_class: str) -> str:
    design_kn = pile_reaction_kn(wall, NEW_BUILD[consequence_class] * moments.highest_knm)
    permanent_kn = wall.permanent_load_per_pile_kn
    pull_kn = design_kn - FAVOURABLE_PERMANENT * permanent_kn if permanent_kn is not None else 0
    return (
        f"The check of {wall.name} uses the storey loads. Under {moments.cause}, its design "
        f"reaction is {design_kn:.0f} kN per pile"
        + (f", with a tension of {pull_kn:.0f} kN." if pull_kn > 0 else ".")
    )
