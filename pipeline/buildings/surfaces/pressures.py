"""Eurocode pressures on the walls, the roof and single panels of the finished building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from pipeline.buildings.shape import DIRECTIONS, Direction, Shape
from pipeline.buildings.site_file.surfaces import Openings, Panel, Surfaces
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode import internal, roofs, walls
from pipeline.codes.eurocode.zones import Zone, scale_length_m
from pipeline.core.errors import InputError

LARGE_AREA_M2, SMALL_AREA_M2 = 10.0, 1.0

# EN 1991-1-4, 7.2.9 (2); unverified.
_MOST_OPEN_SHARE = 0.3


@dataclass(frozen=True)
class Inside:
    """The values of c_pi to check, where they come from, and q_p(z_i) with z_i = h."""

    coefficients: tuple[float, ...]
    origin: str
    peak_kn_m2: float


@dataclass(frozen=True)
class ZonePressure:
    zone: Zone
    reference_height_m: float
    peak_kn_m2: float
    inside: Inside

    def net_kn_m2(self, area_m2: float) -> tuple[float, float]:
        """The lowest and highest net pressure on a loaded area; suction is negative."""
        pressures = [
            internal.net_pressure_kn_m2(
                self.peak_kn_m2, external.at(area_m2), self.inside.peak_kn_m2, inside
            )
            for external in self.zone.coefficients
            for inside in self.inside.coefficients
        ]
        return min(pressures), max(pressures)


@dataclass(frozen=True)
class WindCase:
    """`roof_wind_deg` is the Eurocode's angle of the wind on a pitched roof."""

    direction: Direction
    roof_wind_deg: int | None
    breadth_m: float
    depth_m: float
    scale_m: float
    inside: Inside
    walls: tuple[ZonePressure, ...]
    roof: tuple[ZonePressure, ...]


@dataclass(frozen=True)
class PanelPressure:
    """The wind cases that give the panel its lowest and its highest net pressure."""

    panel: Panel
    lowest: ZonePressure
    highest: ZonePressure

    @property
    def net_kn_m2(self) -> tuple[float, float]:
        area_m2 = self.panel.area_m2
        return self.lowest.net_kn_m2(area_m2)[0], self.highest.net_kn_m2(area_m2)[1]


@dataclass(frozen=True)
class SurfacePressures:
    """`notes` qualify these pressures alone; `warnings` belong on the first page."""

    inputs: Surfaces
    height_m: float
    dutch: bool
    cases: tuple[WindCase, ...]
    panels: tuple[PanelPressure, ...]
    notes: tuple[str, ...]
    notices: tuple[str, ...]


def surface_pressures(inputs: Surfaces, shape: Shape, climate: WindClimate) -> SurfacePressures:
    """Characteristic values. The shape's height is that of the roof's highest point."""
    _check_roof_fits(inputs, shape)
    notices = list(_opening_warnings(inputs.openings_m2, shape))
    cases = tuple(
        _wind_case(inputs, shape.facing(direction), climate, direction, roof_wind_deg)
        for direction in DIRECTIONS
        for roof_wind_deg in _roof_winds_deg(inputs, direction)
    )
    panels = tuple(
        _panel_pressure(f"surfaces.panels[{index}]", panel, cases, shape.height_m, climate)
        for index, panel in enumerate(inputs.panels, start=1)
    )
    if unverified := ", ".join(_unverified(inputs, climate.dutch)):
        notices.append(f"The surface pressures rest in part on what is unverified: {unverified}.")
    return SurfacePressures(
        inputs,
        shape.height_m,
        climate.dutch,
        cases,
        panels,
        tuple(_notes(inputs, shape)),
        tuple(notices),
    )


def _check_roof_fits(inputs: Surfaces, shape: Shape) -> None:
    if inputs.roof == "flat" or inputs.pitch_deg is None:
        return
    span_m = shape.facing(inputs.ridge_along).depth_m
    run_m = span_m / 2 if inputs.roof == "duopitch" else span_m
    rise_m = run_m * math.tan(math.radians(abs(inputs.pitch_deg)))
    if rise_m > shape.height_m * 1.001:
        raise InputError(
            f"surfaces.pitch_deg: over a span of {span_m:g} m this roof rises {rise_m:.1f} m, but "
            f"the building is {shape.height_m:g} m high. Count the storeys up to the ridge, and "
            "check ridge_along."
        )


def _opening_warnings(openings: Openings | None, shape: Shape) -> Iterator[str]:
    wide_open = []
    for wall, open_m2 in (openings.model_dump() if openings else {}).items():
        wall_m2 = shape.facing("width" if wall in ("front", "back") else "depth").front_area_m2
        if open_m2 > wall_m2:
            raise InputError(
                f"surfaces.openings_m2.{wall}: {open_m2:g} m² is more than that wall's "
                f"{wall_m2:.0f} m². Give the open area in m²."
            )
        if open_m2 > _MOST_OPEN_SHARE * wall_m2:
            wide_open.append(wall)
    if len(wide_open) > 1:
        yield (
            f"The {' and '.join(wide_open)} walls are each over {_MOST_OPEN_SHARE:.0%} open. The "
            "Eurocode then asks for its rules for canopies and free-standing walls, which "
            "windmark lacks: these surface pressures are outside their range."
        )


def _roof_winds_deg(inputs: Surfaces, direction: Direction) -> Sequence[Literal[0, 90, 180] | None]:
    if inputs.roof == "flat":
        return (None,)
    if direction != inputs.ridge_along:
        return (90,)
    return (0, 180) if inputs.roof == "monopitch" else (0,)


def _wind_case(
    inputs: Surfaces,
    shape: Shape,
    climate: WindClimate,
    direction: Direction,
    roof_wind_deg: Literal[0, 90, 180] | None,
) -> WindCase:
    size = breadth_m, depth_m, height_m = shape.width_m, shape.depth_m, shape.height_m
    inside = Inside(
        *_internal_coefficients(inputs, direction, height_m / depth_m, climate.dutch),
        _peak_kn_m2(climate, height_m),
    )
    if inputs.roof == "flat":
        edge = _flat_edge(inputs, height_m)
        roof = roofs.flat_roof_zones(*size, *edge, dutch=climate.dutch)
    else:
        assert inputs.pitch_deg is not None and roof_wind_deg is not None
        roof = roofs.pitched_roof_zones(
            *size, inputs.roof, inputs.pitch_deg, roof_wind_deg, dutch=climate.dutch
        )

    def loaded(zone: Zone, reference_m: float) -> ZonePressure:
        return ZonePressure(zone, reference_m, _peak_kn_m2(climate, reference_m), inside)

    bands_m = sorted({height_m, min(breadth_m, height_m)}, reverse=True)
    return WindCase(
        direction,
        roof_wind_deg,
        breadth_m,
        depth_m,
        scale_length_m(breadth_m, height_m),
        inside,
        tuple(
            loaded(zone, reference_m)
            for zone in walls.wall_zones(*size, dutch=climate.dutch)
            for reference_m in (bands_m if zone.name == "D" else [height_m])
        ),
        tuple(loaded(zone, height_m + (inputs.parapet_m or 0)) for zone in roof),
    )


def _peak_kn_m2(climate: WindClimate, height_m: float) -> float:
    return float(climate.pressure("eurocode", height_m).pressure_kn_m2[0])


def _flat_edge(
    inputs: Surfaces, height_m: float
) -> tuple[Literal["parapet", "rounded", "mansard"], float]:
    if inputs.eave_radius_m:
        return "rounded", inputs.eave_radius_m / height_m
    if inputs.mansard_deg:
        return "mansard", inputs.mansard_deg
    return "parapet", (inputs.parapet_m or 0) / height_m


def _internal_coefficients(
    inputs: Surfaces, direction: Direction, height_over_depth: float, dutch: bool
) -> tuple[tuple[float, ...], str]:
    if inputs.internal_coefficients:
        return tuple(sorted(set(inputs.internal_coefficients))), "given"
    if inputs.openings_m2 is None:
        return internal.UNKNOWN_OPENINGS, "openings not given, 7.2.9 (6)"
    areas_m2 = inputs.openings_m2.model_dump()
    ends = ("front", "back") if direction == "width" else ("left", "right")
    total_m2 = sum(areas_m2.values())
    if (dominant := _dominant_wall(inputs.openings_m2)) is None:
        shares = [1 - areas_m2[windward] / total_m2 for windward in ends]
        found = [internal.distributed_openings_coefficient(mu, height_over_depth) for mu in shares]
        origin = f"figure 7.13 with μ = {shares[0]:.2f} and, from the other side, {shares[1]:.2f}"
    else:
        wall, ratio = dominant
        external = walls.wall_coefficients(height_over_depth, dutch=dutch)
        # Where in a side wall the openings lie is not known, so the worst zone is taken.
        zones = "DE" if wall in ends else "A"
        found = [internal.dominant_face_coefficient(external[zone].large, ratio) for zone in zones]
        found += internal.UNKNOWN_OPENINGS
        origin = (
            f"dominant openings in the {wall} wall, in zone {' or '.join(zones)}, open and shut, "
            "7.2.9 (5)"
        )
    return tuple(sorted({min(found), max(found)})), origin


def _dominant_wall(openings: Openings) -> tuple[str, float] | None:
    """The wall, and its open area over that of all others."""
    *others, (wall, area_m2) = sorted(openings.model_dump().items(), key=lambda item: item[1])
    rest_m2 = sum(area for _, area in others)
    ratio = area_m2 / rest_m2 if rest_m2 else math.inf
    return (wall, ratio) if ratio >= internal.DOMINANT_RATIO else None


def _panel_pressure(
    key: str, panel: Panel, cases: Sequence[WindCase], height_m: float, climate: WindClimate
) -> PanelPressure:
    level_m = panel.height_m or height_m
    if level_m > height_m + 0.005:
        raise InputError(
            f"{key}.height_m: {level_m:g} m is above the building's {height_m:g} m. "
            "Give the level of the panel's top edge in metres."
        )
    candidates = []
    for case in cases:
        for found in (*case.walls, *case.roof):
            if found.zone.name == panel.zone == "D":
                reference_m = walls.reference_height_m(level_m, case.breadth_m, height_m)
                peak_kn_m2 = _peak_kn_m2(climate, reference_m)
                candidates.append(ZonePressure(found.zone, reference_m, peak_kn_m2, case.inside))
            elif found.zone.name[0] == panel.zone:
                candidates.append(found)
    if not candidates:
        names = sorted({each.zone.name[0] for case in cases for each in (*case.walls, *case.roof)})
        raise InputError(
            f"{key}.zone: this building has no zone {panel.zone}. Choose from {', '.join(names)}."
        )
    return PanelPressure(
        panel,
        min(candidates, key=lambda each: each.net_kn_m2(panel.area_m2)[0]),
        max(candidates, key=lambda each: each.net_kn_m2(panel.area_m2)[1]),
    )


def _notes(inputs: Surfaces, shape: Shape) -> Iterator[str]:
    if "roof" not in inputs.model_fields_set:
        yield "The site file names no roof, so a flat one is assumed."
    if len({(storey.width_m, storey.depth_m) for storey in shape.storeys}) > 1:
        yield (
            "The Eurocode has no zones for a set-back. The building is taken as one block of its "
            "full plan and height; apply the edge zones to the edges of every roof level."
        )


def _unverified(inputs: Surfaces, dutch: bool) -> Iterator[str]:
    pitch_deg = inputs.pitch_deg or 0
    if inputs.roof == "monopitch":
        yield "the layout of a monopitch roof's zones"
    if inputs.roof == "duopitch" and pitch_deg < 0:
        yield "the small-area coefficients of a troughed roof"
    elif not dutch and (inputs.roof == "monopitch" or pitch_deg > 45):
        yield "some of this roof's small-area coefficients"
    if inputs.openings_m2 and not _dominant_wall(inputs.openings_m2):
        yield "the definition of the opening ratio μ"
