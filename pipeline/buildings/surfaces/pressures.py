"""Eurocode pressures on the walls, the roof and single panels of the finished building."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Literal

from pipeline.buildings.model import Openings, Panel, Surfaces
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.annexes import NationalAnnex
from pipeline.codes.eurocode.surfaces import internal, parapets, roofs, walls
from pipeline.codes.eurocode.surfaces.zones import Zone, scale_length_m
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Notice, Phrase, Severity, ranked

LARGE_AREA_M2, SMALL_AREA_M2 = 10.0, 1.0

# EN 1991-1-4, 7.2.9 (2).
_MOST_OPEN_SHARE = 0.3


@dataclass(frozen=True)
class Inside:
    """The values of c_pi to check, where they come from, and q_p(z_i) with z_i = h."""

    coefficients: tuple[float, ...]
    origin: Phrase
    peak_kn_m2: float


@dataclass(frozen=True)
class ZonePressure:
    """A zone with q_p at its reference height z_e, and the pressure behind it."""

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
class ParapetPressure:
    """A zone of the windward parapet, measured from a corner. Its coefficient is c_p,net."""

    name: str
    start_m: float
    end_m: float
    coefficient: float
    reference_height_m: float
    peak_kn_m2: float

    @property
    def net_kn_m2(self) -> float:
        """On front and back together."""
        return self.coefficient * self.peak_kn_m2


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
    parapet: tuple[ParapetPressure, ...]


@dataclass(frozen=True)
class PanelPressure:
    """The wind cases that give the panel its lowest and its highest net pressure."""

    panel: Panel
    lowest: ZonePressure
    highest: ZonePressure

    @property
    def net_kn_m2(self) -> tuple[float, float]:
        """The lowest and highest net pressure on the panel; suction is negative."""
        area_m2 = self.panel.area_m2
        return self.lowest.net_kn_m2(area_m2)[0], self.highest.net_kn_m2(area_m2)[1]


@dataclass(frozen=True)
class SurfacePressures:
    """The pressures for each wind. A notice of severity NOTE says what was assumed."""

    inputs: Surfaces
    height_m: float
    annex: NationalAnnex
    cases: tuple[WindCase, ...]
    panels: tuple[PanelPressure, ...]
    notices: tuple[Notice, ...]


def surface_pressures(
    inputs: Surfaces, shape: Shape, climate: WindClimate, bearing_deg: float | None = None
) -> SurfacePressures:
    """Characteristic values by EN 1991-1-4:2005, 7.2. The shape reaches to the top of the roof.

    A flat roof's corner has c_pe,10 = −1.8, with c_pi = 0.2 under it and q_p = 0.85 kN/m²:

    >>> hall = Shape.block((10,), width_m=20, depth_m=15)
    >>> corner = surface_pressures(Surfaces(), hall, WindClimate("II")).cases[0].roof[0]
    >>> round(corner.net_kn_m2(area_m2=10)[0], 1)
    -1.7
    """
    _check_roof_fits(inputs, shape)
    notices = [*_opening_notices(inputs.openings_m2, shape), *_notes(inputs, shape)]
    winds = {each: climate.meeting(shape.height_m, bearing_deg, each) for each in DIRECTIONS}
    cases = tuple(
        _wind_case(inputs, shape.facing(direction), winds[direction], direction, roof_wind_deg)
        for direction in DIRECTIONS
        for roof_wind_deg in _roof_winds_deg(inputs, direction)
    )
    panels = tuple(
        _panel_pressure(f"surfaces.panels[{index}]", panel, cases, shape.height_m, winds)
        for index, panel in enumerate(inputs.panels, start=1)
    )
    if unverified := tuple(_unverified(inputs, climate.annex)):
        notices.append(Notice("surfaces-unverified", Severity.DOUBT, parts=unverified))
    return SurfacePressures(inputs, shape.height_m, climate.annex, cases, panels, ranked(notices))


def _check_roof_fits(inputs: Surfaces, shape: Shape) -> None:
    if inputs.roof == "flat" or inputs.pitch_deg is None:
        return
    span_m = shape.facing(inputs.ridge_along).depth_m
    run_m = span_m / 2 if inputs.roof == "duopitch" else span_m
    rise_m = run_m * math.tan(math.radians(abs(inputs.pitch_deg)))
    if rise_m > shape.height_m * 1.001:
        sizes = {"span_m": span_m, "rise_m": rise_m, "height_m": shape.height_m}
        raise FaultyInputError.at("surfaces.pitch_deg", Phrase("surfaces.roof-too-high", **sizes))


def _opening_notices(openings: Openings | None, shape: Shape) -> Iterator[Notice]:
    wide_open = []
    for wall, open_m2 in (asdict(openings) if openings else {}).items():
        wall_m2 = shape.facing("width" if wall in ("front", "back") else "depth").front_area_m2
        if open_m2 > wall_m2:
            cause = Phrase("surfaces.opening-too-large", open_m2=open_m2, wall_m2=wall_m2)
            raise FaultyInputError.at(f"surfaces.openings_m2.{wall}", cause)
        if open_m2 > _MOST_OPEN_SHARE * wall_m2:
            wide_open.append(wall)
    if len(wide_open) > 1:
        yield Notice("walls-wide-open", walls=wide_open, share=_MOST_OPEN_SHARE)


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
    coefficients = _internal_coefficients(inputs, direction, height_m / depth_m, climate.annex)
    inside = Inside(*coefficients, _peak(climate, height_m)[1])
    if inputs.roof == "flat":
        roof = roofs.flat_roof_zones(*size, *_flat_edge(inputs, height_m), climate.annex)
    else:
        assert inputs.pitch_deg is not None and roof_wind_deg is not None
        roof = roofs.pitched_roof_zones(
            *size, inputs.roof, inputs.pitch_deg, roof_wind_deg, climate.annex
        )

    def loaded(zone: Zone, reference_m: float) -> ZonePressure:
        return ZonePressure(zone, *_peak(climate, reference_m), inside)

    bands_m = sorted({max(m, climate.raised_to_m) for m in (height_m, min(breadth_m, height_m))})[
        ::-1
    ]
    on_walls = tuple(
        loaded(zone, reference_m)
        for zone in walls.wall_zones(*size, climate.annex)
        for reference_m in (bands_m if zone.name == "D" else [height_m])
    )
    parapet_m = inputs.parapet_m or 0
    crest = _peak(climate, min(height_m + parapet_m, HIGHEST_M))
    on_roof = tuple(ZonePressure(zone, *crest, inside) for zone in roof)
    on_parapet = tuple(
        ParapetPressure(*zone, *crest) for zone in parapets.parapet_zones(breadth_m, parapet_m)
    )
    plan_m = (breadth_m, depth_m, scale_length_m(breadth_m, height_m))
    return WindCase(direction, roof_wind_deg, *plan_m, inside, on_walls, on_roof, on_parapet)


def _peak(climate: WindClimate, height_m: float) -> tuple[float, float]:
    """z_e, which a tall neighbour may raise, and q_p there."""
    peak_kn_m2 = float(climate.pressure("eurocode", height_m).pressure_kn_m2[0])
    return max(height_m, climate.raised_to_m), peak_kn_m2


def _flat_edge(
    inputs: Surfaces, height_m: float
) -> tuple[Literal["parapet", "rounded", "mansard"], float]:
    if inputs.eave_radius_m:
        return "rounded", inputs.eave_radius_m / height_m
    if inputs.mansard_deg:
        return "mansard", inputs.mansard_deg
    return "parapet", (inputs.parapet_m or 0) / height_m


def _internal_coefficients(
    inputs: Surfaces, direction: Direction, height_over_depth: float, annex: NationalAnnex
) -> tuple[tuple[float, ...], Phrase]:
    if inputs.internal_coefficients:
        return tuple(sorted(set(inputs.internal_coefficients))), Phrase("step.given")
    if inputs.openings_m2 is None:
        return internal.UNKNOWN_OPENINGS, Phrase("surfaces.openings-unknown")
    areas_m2 = asdict(inputs.openings_m2)
    ends = ("front", "back") if direction == "width" else ("left", "right")
    total_m2 = sum(areas_m2.values())
    if (dominant := _dominant_wall(inputs.openings_m2)) is None:
        shares = [1 - areas_m2[windward] / total_m2 for windward in ends]
        found = [internal.distributed_openings_coefficient(mu, height_over_depth) for mu in shares]
        origin = Phrase("surfaces.openings-spread", first=shares[0], second=shares[1])
    else:
        wall, ratio = dominant
        external = walls.wall_coefficients(height_over_depth, annex)
        # Where in a side wall the openings lie is not known, so the worst zone is taken.
        zones = "DE" if wall in ends else "A"
        found = [internal.dominant_face_coefficient(external[zone].large, ratio) for zone in zones]
        found += internal.UNKNOWN_OPENINGS
        origin = Phrase("surfaces.openings-dominant", wall=wall, zones=tuple(zones))
    return tuple(sorted({min(found), max(found)})), origin


def _dominant_wall(openings: Openings) -> tuple[str, float] | None:
    """The wall, and its open area over that of all others."""
    *others, (wall, area_m2) = sorted(asdict(openings).items(), key=lambda item: item[1])
    rest_m2 = sum(area for _, area in others)
    ratio = area_m2 / rest_m2 if rest_m2 else math.inf
    return (wall, ratio) if ratio >= internal.DOMINANT_RATIO else None


def _panel_pressure(
    key: str,
    panel: Panel,
    cases: Sequence[WindCase],
    height_m: float,
    winds: Mapping[Direction, WindClimate],
) -> PanelPressure:
    level_m = panel.height_m or height_m
    if level_m > height_m + 0.005:
        cause = Phrase("surfaces.panel-too-high", level_m=level_m, height_m=height_m)
        raise FaultyInputError.at(f"{key}.height_m", cause)
    candidates = []
    for case in cases:
        for found in (*case.walls, *case.roof):
            if found.zone.name == panel.zone == "D":
                reference_m = walls.reference_height_m(level_m, case.breadth_m, height_m)
                peak = _peak(winds[case.direction], reference_m)
                candidates.append(ZonePressure(found.zone, *peak, case.inside))
            elif found.zone.name[0] == panel.zone:
                candidates.append(found)
    if not candidates:
        names = sorted({each.zone.name[0] for case in cases for each in (*case.walls, *case.roof)})
        raise FaultyInputError.at(
            f"{key}.zone", Phrase("surfaces.no-zone", zone=panel.zone, zones=names)
        )
    lowest = min(candidates, key=lambda each: each.net_kn_m2(panel.area_m2)[0])
    highest = max(candidates, key=lambda each: each.net_kn_m2(panel.area_m2)[1])
    return PanelPressure(panel, lowest, highest)


def _notes(inputs: Surfaces, shape: Shape) -> Iterator[Notice]:
    if "roof" in inputs.assumed and not inputs.parapet_m:
        yield Notice("flat-roof-assumed", Severity.NOTE)
    if any(storey.fill < 1 for storey in shape.storeys):
        yield Notice("wings-as-block", Severity.NOTE)
    elif not shape.is_prism:
        yield Notice("set-back-as-block", Severity.NOTE)


def _unverified(inputs: Surfaces, annex: NationalAnnex) -> Iterator[str]:
    if annex.raises_local_suction and inputs.roof == "duopitch" and (inputs.pitch_deg or 0) < 0:
        yield "trough"
    if inputs.openings_m2 and not _dominant_wall(inputs.openings_m2):
        yield "opening-ratio"
