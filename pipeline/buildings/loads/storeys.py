"""Characteristic wind loads per storey, under each code and the measured wind."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise

from pipeline.buildings.loads.exposure import exposed, with_force_coefficient
from pipeline.buildings.loads.limits import building_notices
from pipeline.buildings.model import Building, WindStudy
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape, State, Storey
from pipeline.buildings.wind_climate import MEASURED, TODAYS, WindClimate
from pipeline.codes.eurocode.load_rule import LAST_HEIGHT_OVER_DEPTH, UNIT_FACTOR_UNDER_M
from pipeline.codes.interface import HIGHEST_M, Step
from pipeline.codes.load_rule import LoadRule
from pipeline.codes.registry import CODES
from pipeline.core.notices import Notice, Phrase, Severity, ranked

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

    The force is the line load over the storey's height plus the friction on its roof and the
    load on its `parapet`. `friction_kn` is the part of that force that is friction.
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
    parapet: LoadBand | None = None
    parapet_coefficient: float = 0.0

    @property
    def parapet_kn(self) -> float:
        """The force on the parapet of its roof."""
        return self.parapet.force_kn if self.parapet else 0.0


@dataclass(frozen=True)
class Loads:
    """`shape` is turned to the wind, and `storeys` run from the ground up.

    `terrain` is the one that this wind crosses.
    """

    code: str
    state: State
    direction: Direction
    shape: Shape
    storeys: tuple[StoreyLoad, ...]
    method: tuple[Phrase, ...]
    notices: tuple[Notice, ...]
    terrain: str
    is_rectangular: bool
    write_out: Callable[[], tuple[Step, ...]] = field(compare=False, repr=False)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The calculation for the top of the building. Only a report needs it."""
        return self.write_out()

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
            bands = (*load.bands, load.parapet) if load.parapet else load.bands
            moment_knm = sum(b.force_kn * (b.middle_m - storey.bottom_m) for b in bands)
            upper_kn = moment_knm / storey.height_m + load.roof_friction_kn
            forces_kn[-1] += load.force_kn - upper_kn
            forces_kn.append(upper_kn)
        levels_m = (0.0, *(load.storey.top_m for load in self.storeys))
        return tuple(zip(levels_m, forces_kn, strict=True))


@dataclass(frozen=True)
class SiteLoads:
    """The loads under each code, in each state and direction, with the notices of them all.

    `usual` repeats the Eurocode's cases with c_s c_d = 1, where the building is low enough for it.
    `doubts` are those among the notices that concern the shape, and stay beside the loads.
    """

    cases: tuple[Loads, ...]
    notices: tuple[Notice, ...]
    usual: tuple[Loads, ...] = ()
    doubts: tuple[Notice, ...] = ()

    def of(self, code: str, state: State, direction: Direction) -> Loads:
        """One of the cases."""
        cases = {(case.code, case.state, case.direction): case for case in self.cases}
        return cases[code, state, direction]


def site_loads(building: Building, climate: WindClimate, only: str | None = None) -> SiteLoads:
    """Every code that applies, for the existing and the extended building, in both directions.

    With `only`, there are just the Eurocode's cases and that code's for the existing building.

    TGB 1955 puts 0.85 (0.9 + 0.4) 0.70 kN/m² on an inland front of 20 m by 10 m:

    >>> hall = Building(Shape.block((10,), width_m=20, depth_m=15))
    >>> loads = site_loads(hall, WindClimate("III"))
    >>> round(loads.of("tgb1955", "existing", "width").base_shear_kn, 1)
    154.7
    """
    cases = tuple(
        building_loads(building, climate, code, shape, direction)
        for code in climate.codes
        for state, shape in building.shapes.items()
        if only is None or code == "eurocode" or (code, state) == (only, "existing")
        for direction in DIRECTIONS
    )
    shapes = [building.final_shape] if only else list(building.shapes.values())
    by_case, usual = SiteLoads(cases, ()), _with_usual_factor(building, climate, shapes)
    of_building = tuple(building_notices(building, climate))
    notices = (
        *climate.notices,
        *(notice for case in cases for notice in case.notices),
        *of_building,
        *_usual_notices(by_case, usual, building.final_state),
        *_friction_notices(by_case, building.final_state),
    )
    doubts = tuple(each for each in of_building if each.severity is Severity.DOUBT)
    return SiteLoads(cases, ranked(notices), usual, doubts)


def _with_usual_factor(
    building: Building, climate: WindClimate, shapes: Sequence[Shape]
) -> tuple[Loads, ...]:
    if building.structural_factor:
        return ()
    usual = replace(building, structural_factor=1.0)
    return tuple(
        building_loads(usual, climate, "eurocode", shape, direction)
        for shape in shapes
        for direction in DIRECTIONS
        if shape.height_m < UNIT_FACTOR_UNDER_M
    )


def _usual_notices(loads: SiteLoads, usual: Sequence[Loads], state: State) -> Iterator[Notice]:
    if not (final := [case for case in usual if case.state == state]):
        return
    highest = max(final, key=lambda case: case.base_shear_kn)
    computed = loads.of("eurocode", state, highest.direction)
    if (factor := computed.storeys[0].factor) < 1:
        shears_kn = {"shear_kn": computed.base_shear_kn, "usual_kn": highest.base_shear_kn}
        yield Notice("usual-structural-factor", factor=factor, side=highest.direction, **shears_kn)


def _friction_notices(loads: SiteLoads, state: State) -> Iterator[Notice]:
    for direction in DIRECTIONS:
        before = loads.of("eurocode", "existing", direction)
        after = loads.of("eurocode", state, direction)
        friction_kn = sum(each.friction_kn for each in before.storeys)
        if friction_kn and not any(each.friction_kn for each in after.storeys):
            yield Notice("friction-dropped", side=direction, friction_kn=friction_kn)


def building_loads(
    building: Building, climate: WindClimate, code: str, shape: Shape, direction: Direction
) -> Loads:
    """One case. Studies, neighbours and the design life bear on today's loads only."""
    shape = shape.facing(direction)
    climate = climate.meeting(shape.height_m, building.bearing_deg, direction)
    current = code in TODAYS
    speed_m_s = _basic_speed_m_s(climate, code)
    load_rule = CODES["eurocode" if current else code].load_rule
    assert load_rule is not None
    rule = load_rule(exposed(building, shape, direction, climate, speed_m_s))
    if not building.is_rectangular:
        rule = with_force_coefficient(rule, building, shape, climate)

    parapet_m, least_m = building.surfaces.parapet_m or 0.0, climate.raised_to_m * current
    strips = [_strips(storey, rule, least_m, parapet_m) for storey in shape.storeys]
    # One call for all heights, since TGB 1972 takes the greatest as the building's.
    top_m = max(shape.height_m, least_m)
    heights_m = list({top_m, *(height_m for each in strips for height_m in each.references_m)})
    profile = climate.pressure(code, heights_m)
    pressures_kn_m2 = dict(zip(heights_m, profile.pressure_kn_m2.tolist(), strict=True))
    # A study's pressure belongs to the code's 50-year speed.
    study_scale = (speed_m_s / climate.code_speed_m_s) ** 2 if current else 1.0
    wind = _Wind(rule, pressures_kn_m2, pressures_kn_m2[top_m], study_scale, parapet_m)

    loads: list[StoreyLoad] = []
    studies = building.studies if current else ()
    for each in reversed(strips):
        study = next((one for one in studies if one.covers(each.storey.number, direction)), None)
        loads.append(_storey_load(each, loads[-1] if loads else None, wind, study))

    notices = [*profile.notices, *rule.notices]
    slenderness = shape.height_m / shape.shaft.depth_m
    if current and building.is_rectangular and slenderness > LAST_HEIGHT_OVER_DEPTH:
        notices.append(Notice("past-wall-table" if building.dynamics else "past-wall-table-alone"))
    if any(load.study for load in loads):
        notices.append(Notice("wind-study-used"))
    method = rule.method
    if parapet_m:
        method += (Phrase("loads.parapet-net" if current else "loads.parapet-as-wall"),)
    return Loads(
        code,
        "extended" if shape.storeys[-1].added else "existing",
        direction,
        shape,
        tuple(reversed(loads)),
        method,
        tuple(notices),
        climate.terrain,
        building.is_rectangular,
        partial(_steps, shape, climate, code, rule.steps),
    )


def _basic_speed_m_s(climate: WindClimate, code: str) -> float:
    """v_b of today's loads, and 0 under an older code, whose rule needs none."""
    if code not in TODAYS:
        return 0.0
    measured = climate.measured if code == MEASURED else None
    return climate.life_factor * (measured.value if measured else climate.code_speed_m_s)


@dataclass(frozen=True)
class _Strips:
    """The bottom, top and z_e of a storey's bands, and z_e of its roof and of a parapet on it."""

    storey: Storey
    bands_m: list[tuple[float, float, float]]
    roof_m: float
    parapet_m: float

    @property
    def references_m(self) -> list[float]:
        return [self.roof_m, self.parapet_m, *(band[2] for band in self.bands_m)]


@dataclass(frozen=True)
class _Wind:
    """What all storeys of one case share. The pressures are by reference height."""

    rule: LoadRule
    pressures_kn_m2: dict[float, float]
    top_kn_m2: float
    study_scale: float
    parapet_m: float

    def drag_kn_m2(self, reference_m: float) -> float:
        friction = self.rule.friction
        pressure_kn_m2 = self.top_kn_m2 if friction.at_top else self.pressures_kn_m2[reference_m]
        return friction.coefficient * pressure_kn_m2

    def rubbed_m2(self, storey: Storey) -> float:
        return storey.fill * storey.width_m * self.rule.friction.length_m(storey.depth_m)


def _strips(storey: Storey, rule: LoadRule, least_m: float, parapet_m: float) -> _Strips:
    inner_m = (cut_m for cut_m in rule.cuts_m if storey.bottom_m < cut_m < storey.top_m)
    edges_m = [storey.bottom_m]
    for bottom_m, top_m in pairwise(sorted((storey.bottom_m, *inner_m, storey.top_m))):
        count = max(math.ceil((top_m - bottom_m) / _TALLEST_BAND_M - 1e-9), 1)
        edges_m += (bottom_m + n * (top_m - bottom_m) / count for n in range(1, count))
        edges_m.append(top_m)
    bands_m = [(*ends, max(rule.reference_height_m(*ends), least_m)) for ends in pairwise(edges_m)]
    roof_m = max(rule.reference_height_m(storey.top_m, storey.top_m), least_m)
    crest_m = min(storey.top_m + parapet_m, HIGHEST_M) if rule.parapet_coefficient else 0.0
    return _Strips(storey, bands_m, roof_m, max(roof_m, crest_m))


def _storey_load(
    strips: _Strips, above: StoreyLoad | None, wind: _Wind, study: WindStudy | None
) -> StoreyLoad:
    storey, rule = strips.storey, wind.rule
    coefficient = (study and study.coefficient) or rule.coefficient(storey.mean_depth_m)
    studied_kn_m2 = (study.pressure_kn_m2 or 0.0) * wind.study_scale if study else 0.0
    share_at_top = rule.share_at_top(storey.mean_depth_m)
    sides_m = 2 * rule.friction.length_m(storey.depth_m) * rule.friction.on_sides

    bands = []
    walls_kn = side_friction_kn = moment_knm = pressure_kn_m = 0.0
    for bottom_m, top_m, reference_m in strips.bands_m:
        own_kn_m2, rise_m = wind.pressures_kn_m2[reference_m], top_m - bottom_m
        pressure_kn_m2 = studied_kn_m2 or own_kn_m2 + share_at_top * (wind.top_kn_m2 - own_kn_m2)
        sides_kn_m = wind.drag_kn_m2(reference_m) * sides_m
        line_kn_m = rule.factor * coefficient * pressure_kn_m2 * storey.width_m + sides_kn_m
        bands.append(LoadBand(bottom_m, top_m, reference_m, pressure_kn_m2, line_kn_m))
        walls_kn += line_kn_m * rise_m
        side_friction_kn += sides_kn_m * rise_m
        pressure_kn_m += pressure_kn_m2 * rise_m
        moment_knm += line_kn_m * rise_m * (bottom_m + rise_m / 2 - storey.bottom_m)

    covered_m2 = wind.rubbed_m2(above.storey) if above else 0.0
    roof_kn = max(wind.rubbed_m2(storey) - covered_m2, 0.0) * wind.drag_kn_m2(strips.roof_m)
    parapet, parapet_coefficient = _parapet(strips, above, wind, studied_kn_m2)
    parapet_kn = parapet.force_kn if parapet else 0.0
    at_top_kn = roof_kn + parapet_kn + (above.shear_kn if above else 0.0)
    moment_knm += at_top_kn * storey.height_m + parapet_kn * wind.parapet_m / 2
    return StoreyLoad(
        storey=storey,
        bands=tuple(bands),
        pressure_kn_m2=pressure_kn_m / storey.height_m,
        coefficient=coefficient,
        factor=rule.factor,
        line_load_kn_m=walls_kn / storey.height_m,
        roof_friction_kn=roof_kn,
        friction_kn=side_friction_kn + roof_kn,
        force_kn=walls_kn + roof_kn + parapet_kn,
        shear_kn=walls_kn + at_top_kn,
        moment_knm=moment_knm + (above.moment_knm if above else 0.0),
        study=study,
        parapet=parapet,
        parapet_coefficient=parapet_coefficient,
    )


def _parapet(
    strips: _Strips, above: StoreyLoad | None, wind: _Wind, studied_kn_m2: float
) -> tuple[LoadBand | None, float]:
    """The windward parapet as far as it stands against the sky, and its coefficient."""
    storey, rule = strips.storey, wind.rule
    length_m = storey.width_m - (above.storey.width_m if above else 0.0)
    if not wind.parapet_m or length_m <= 0:
        return None, 0.0
    if rule.parapet_coefficient:
        coefficient = rule.parapet_coefficient(storey.width_m, wind.parapet_m)
    else:
        coefficient = rule.coefficient(storey.mean_depth_m)
    pressure_kn_m2 = studied_kn_m2 or wind.pressures_kn_m2[strips.parapet_m]
    line_kn_m = rule.factor * coefficient * pressure_kn_m2 * length_m
    levels_m = (storey.top_m, storey.top_m + wind.parapet_m, strips.parapet_m)
    return LoadBand(*levels_m, pressure_kn_m2, line_kn_m), coefficient


def _steps(
    shape: Shape, climate: WindClimate, code: str, of_rule: tuple[Step, ...]
) -> tuple[Step, ...]:
    return (
        Step("height_m", "h", shape.height_m, "m", Phrase("loads.height")),
        Step("width_m", "b", shape.width_m, "m", Phrase("loads.width")),
        Step("mean_width_m", "b_m", shape.mean_width_m, "m", Phrase("loads.mean-width")),
        Step("depth_m", "d", shape.depth_m, "m", Phrase("loads.depth")),
        *climate.pressure(code, shape.height_m).steps,
        *of_rule,
    )
