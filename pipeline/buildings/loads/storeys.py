"""Characteristic wind loads per storey, under each code and the measured wind."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, starmap

import numpy as np

from pipeline.buildings.loads.exposure import exposed
from pipeline.buildings.model import Building, WindStudy
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape, State, Storey
from pipeline.buildings.wind_climate import MEASURED, TODAYS, WindClimate
from pipeline.codes.eurocode.load_rule import LAST_HEIGHT_OVER_DEPTH
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS
from pipeline.codes.interface import Step
from pipeline.codes.load_rule import LoadRule
from pipeline.codes.registry import CODES
from pipeline.core.notices import Notice, Phrase, ranked

# A taller storey is cut up, so that a hall follows the profile as a block of flats does.
_TALLEST_BAND_M = 5.0


@dataclass(frozen=True)
class LoadBand:
    """A strip of a storey with one pressure. The line load includes friction on the sides."""

    bottom_m: float
    top_m: float
    reference_height_m: float
    pressure_kn_m2: float
    line_load_kn_m: float

    @property
    def force_kn(self) -> float:
        """The line load over the height of the band."""
        return self.line_load_kn_m * (self.top_m - self.bottom_m)

    @property
    def middle_m(self) -> float:
        """The level at which that force acts."""
        return (self.bottom_m + self.top_m) / 2


@dataclass(frozen=True)
class StoreyLoad:
    """Pressure and line load are means over the storey; shear and moment are at its bottom.

    The force is the line load over the storey's height plus the friction on its roof, and
    `friction_kn` is the part of that force that is friction.
    """

    storey: Storey
    bands: tuple[LoadBand, ...]
    pressure_kn_m2: float
    coefficient: float
    factor: float
    line_load_kn_m: float
    roof_friction_kn: float
    friction_kn: float
    force_kn: float
    shear_kn: float
    moment_knm: float
    study: WindStudy | None


@dataclass(frozen=True)
class Loads:
    """`shape` is turned to the wind, and `storeys` run from the ground up."""

    code: str
    state: State
    direction: Direction
    shape: Shape
    storeys: tuple[StoreyLoad, ...]
    method: tuple[Phrase, ...]
    steps: tuple[Step, ...]
    notices: tuple[Notice, ...]

    @property
    def base_shear_kn(self) -> float:
        """The sum of all forces."""
        return self.storeys[0].shear_kn

    @property
    def base_moment_knm(self) -> float:
        """About the foundation level."""
        return self.storeys[0].moment_knm + self.base_shear_kn * self.shape.foundation_depth_m

    @property
    def floor_forces(self) -> tuple[tuple[float, float], ...]:
        """(level in m, force in kN) from the ground to the roof, with the same moments."""
        forces_kn = [0.0]
        for load in self.storeys:
            storey = load.storey
            moment_knm = sum(b.force_kn * (b.middle_m - storey.bottom_m) for b in load.bands)
            upper_kn = moment_knm / storey.height_m + load.roof_friction_kn
            forces_kn[-1] += load.force_kn - upper_kn
            forces_kn.append(upper_kn)
        levels_m = (0.0, *(load.storey.top_m for load in self.storeys))
        return tuple(zip(levels_m, forces_kn, strict=True))


@dataclass(frozen=True)
class SiteLoads:
    """The loads under each code, in each state and direction, with the notices of them all."""

    cases: tuple[Loads, ...]
    notices: tuple[Notice, ...]

    def of(self, code: str, state: State, direction: Direction) -> Loads:
        """One of the cases."""
        cases = {(case.code, case.state, case.direction): case for case in self.cases}
        return cases[code, state, direction]


def site_loads(building: Building, climate: WindClimate) -> SiteLoads:
    """Every code that applies, for the existing and the extended building, in both directions.

    TGB 1955 puts 0.85 (0.9 + 0.4) 0.70 kN/m² on an inland front of 20 m by 10 m:

    >>> hall = Building(Shape.block((10,), width_m=20, depth_m=15))
    >>> loads = site_loads(hall, WindClimate("III"))
    >>> round(loads.of("tgb1955", "existing", "width").base_shear_kn, 1)
    154.7
    """
    cases = tuple(
        building_loads(building, climate, code, shape, direction)
        for code in climate.codes
        for shape in building.shapes.values()
        for direction in DIRECTIONS
    )
    notices = (*climate.notices, *(notice for case in cases for notice in case.notices))
    return SiteLoads(cases, ranked((*notices, *_differences_from_a_block(building))))


def _differences_from_a_block(building: Building) -> Iterator[Notice]:
    dynamics, surfaces, shape = building.dynamics, building.surfaces, building.final_shape
    slenderness = shape.height_m / math.sqrt(shape.width_m * shape.depth_m)
    if dynamics is None and slenderness >= NEEDED_FROM_SLENDERNESS:
        yield Notice("slender-without-dynamics", slenderness=slenderness)
    if dynamics and dynamics.plan != "rectangular":
        yield Notice("loads-of-a-rectangle", plan=dynamics.plan)
    if surfaces.roof != "flat":
        yield Notice("loads-of-a-block")
    if surfaces.parapet_m:
        yield Notice("loads-without-parapet", parapet_m=surfaces.parapet_m)


def building_loads(
    building: Building, climate: WindClimate, code: str, shape: Shape, direction: Direction
) -> Loads:
    """One case. Wind studies bear on today's loads, never on what an older code asked."""
    shape = shape.facing(direction)
    at_top = climate.pressure(code, shape.height_m)
    current = code in TODAYS
    load_rule = CODES["eurocode" if current else code].load_rule
    assert load_rule is not None
    rule = load_rule(exposed(building, shape, direction, climate, at_top.speed_m_s))
    studies = building.studies if current else ()

    # One call for all heights, since TGB 1972 takes the greatest as the building's.
    edges_m = [(storey.top_m, storey.top_m) for storey in shape.storeys]
    edges_m += [band for storey in shape.storeys for band in _bands(storey, rule.cuts_m)]
    heights_m = [*starmap(rule.reference_height_m, edges_m), shape.height_m]
    profile = climate.pressure(code, heights_m)
    pressures_kn_m2 = dict(zip(heights_m, profile.pressure_kn_m2.tolist(), strict=True))
    # A study's pressure belongs to the code's speed.
    study_scale = (profile.speed_m_s / climate.code_speed_m_s) ** 2 if code == MEASURED else 1.0

    loads: list[StoreyLoad] = []
    for storey in reversed(shape.storeys):
        study = next((each for each in studies if each.covers(storey.number, direction)), None)
        above = loads[-1] if loads else None
        loads.append(_storey_load(storey, above, rule, pressures_kn_m2, study, study_scale))

    notices = [*profile.notices, *rule.notices]
    if current and shape.height_m / shape.depth_m > LAST_HEIGHT_OVER_DEPTH:
        notices.append(Notice("past-wall-table" if building.dynamics else "past-wall-table-alone"))
    if any(load.study for load in loads):
        notices.append(Notice("wind-study-used"))
    state: State = "extended" if shape.storeys[-1].added else "existing"
    storeys, steps = tuple(reversed(loads)), (*_size_steps(shape), *at_top.steps, *rule.steps)
    return Loads(code, state, direction, shape, storeys, rule.method, steps, tuple(notices))


def _bands(storey: Storey, cuts_m: Sequence[float]) -> list[tuple[float, float]]:
    inner_m = (cut_m for cut_m in cuts_m if storey.bottom_m < cut_m < storey.top_m)
    bands: list[tuple[float, float]] = []
    for bottom_m, top_m in pairwise(sorted((storey.bottom_m, *inner_m, storey.top_m))):
        count = max(math.ceil((top_m - bottom_m) / _TALLEST_BAND_M - 1e-9), 1)
        bands += pairwise(np.linspace(bottom_m, top_m, count + 1).tolist())
    return bands


def _storey_load(
    storey: Storey,
    above: StoreyLoad | None,
    rule: LoadRule,
    pressures_kn_m2: dict[float, float],
    study: WindStudy | None,
    study_scale: float,
) -> StoreyLoad:
    friction = rule.friction
    coefficient = (study and study.coefficient) or rule.coefficient(storey.depth_m)
    studied_kn_m2 = study and study.pressure_kn_m2 and study.pressure_kn_m2 * study_scale
    top_kn_m2 = pressures_kn_m2[max(pressures_kn_m2)]
    share_at_top = rule.share_at_top(storey.depth_m)
    friction_m = friction.length_m(storey.depth_m)

    def drag_kn_m2(reference_m: float) -> float:
        pressure_kn_m2 = top_kn_m2 if friction.at_top else pressures_kn_m2[reference_m]
        return friction.coefficient * pressure_kn_m2

    bands, side_friction_kn = [], 0.0
    for bottom_m, top_m in _bands(storey, rule.cuts_m):
        reference_m = rule.reference_height_m(bottom_m, top_m)
        own_kn_m2 = pressures_kn_m2[reference_m]
        pressure_kn_m2 = studied_kn_m2 or own_kn_m2 + share_at_top * (top_kn_m2 - own_kn_m2)
        sides_kn_m = drag_kn_m2(reference_m) * 2 * friction_m * friction.on_sides
        faces_kn_m = rule.factor * coefficient * pressure_kn_m2 * storey.width_m
        bands.append(
            LoadBand(bottom_m, top_m, reference_m, pressure_kn_m2, faces_kn_m + sides_kn_m)
        )
        side_friction_kn += sides_kn_m * (top_m - bottom_m)

    covered_m2 = above.storey.width_m * friction.length_m(above.storey.depth_m) if above else 0.0
    roof_m2 = max(storey.width_m * friction_m - covered_m2, 0.0)
    roof_kn = roof_m2 * drag_kn_m2(rule.reference_height_m(storey.top_m, storey.top_m))

    walls_kn = sum(band.force_kn for band in bands)
    at_top_kn = roof_kn + (above.shear_kn if above else 0.0)
    moment_knm = at_top_kn * storey.height_m + (above.moment_knm if above else 0.0)
    moment_knm += sum(band.force_kn * (band.middle_m - storey.bottom_m) for band in bands)
    return StoreyLoad(
        storey=storey,
        bands=tuple(bands),
        pressure_kn_m2=sum(b.pressure_kn_m2 * (b.top_m - b.bottom_m) for b in bands)
        / storey.height_m,
        coefficient=coefficient,
        factor=rule.factor,
        line_load_kn_m=walls_kn / storey.height_m,
        roof_friction_kn=roof_kn,
        friction_kn=side_friction_kn + roof_kn,
        force_kn=walls_kn + roof_kn,
        shear_kn=walls_kn + at_top_kn,
        moment_knm=moment_knm,
        study=study,
    )


def _size_steps(shape: Shape) -> tuple[Step, ...]:
    return (
        Step("height_m", "h", shape.height_m, "m", Phrase("loads.height")),
        Step("width_m", "b", shape.width_m, "m", Phrase("loads.width")),
        Step("mean_width_m", "b_m", shape.mean_width_m, "m", Phrase("loads.mean-width")),
        Step("depth_m", "d", shape.depth_m, "m", Phrase("loads.depth")),
    )
