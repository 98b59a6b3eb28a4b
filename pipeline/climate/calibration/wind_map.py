"""A map of wind areas with their speeds: the current one, or the one a proposal makes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.climate.calibration.proposal import Proposal
from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.notices import Notice, Phrase
from pipeline.geography.country import AreaShape, Geography, dissolve
from pipeline.geography.places import AREAS
from pipeline.records.boundaries import polygons_of


@dataclass(frozen=True)
class WindMap:
    """`areas_today` holds, for each zone, the area that the national annex gives it."""

    name: str | Phrase
    zones: tuple[AreaShape, ...]
    areas_today: tuple[str, ...]
    speeds_m_s: dict[str, float]
    proposal: Proposal | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def areas(self) -> tuple[str, ...]:
        """The area of each zone on this map."""
        return tuple(zone.area for zone in self.zones)

    @cached_property
    def area_shapes(self) -> dict[str, BaseGeometry]:
        """The land of each area, the windiest first."""
        return dissolve(self.zones)

    def zone_numbers(self, positions_m: FloatArray) -> IntArray:
        """The zone that holds each position, or else the nearest."""
        shapes = [zone.shape for zone in self.zones]
        points = np.asarray(shapely.points(positions_m))
        numbers = np.full(len(points), -1)
        zones, inside = shapely.STRtree(points).query(shapes, predicate="contains")
        numbers[inside] = zones
        outside = points[numbers < 0]
        numbers[numbers < 0] = shapely.STRtree(shapes).query_nearest(outside, all_matches=False)[1]
        return numbers

    def speeds_of(self, areas: np.ndarray) -> FloatArray:
        """This map's speed in m/s for each of the areas."""
        return np.select([areas == area for area in AREAS], [self.speeds_m_s[a] for a in AREAS])

    def pressure_change(self, area_today: str, area: str) -> float:
        """The relative change for land that is in `area_today` now and in `area` on this map.

        Pressure goes with the square of v_b at every height and in every terrain:
        EN 1991-1-4:2005, 4.5, (4.8) and (4.10). From 27.0 to 29.5 m/s:

        >>> round(WindMap("", (), (), dict(BASIC_SPEEDS_M_S)).pressure_change("II", "I"), 3)
        0.194
        """
        return (self.speeds_m_s[area] / BASIC_SPEEDS_M_S[area_today]) ** 2 - 1


def current_map(geography: Geography) -> WindMap:
    """The areas and speeds of NEN-EN 1991-1-4/NB."""
    areas = tuple(zone.area for zone in geography.zones)
    return WindMap(Phrase("map.current"), geography.zones, areas, dict(BASIC_SPEEDS_M_S))


def proposed_map(geography: Geography, proposal: Proposal) -> WindMap:
    """The current map with the proposal's rules applied."""
    areas_today, zones = zip(*_redrawn(geography, proposal), strict=True)
    speeds_m_s = BASIC_SPEEDS_M_S | proposal.speeds_m_s
    regions = {zone.region for zone in zones} if geography.has_municipalities else set()
    notices = []
    if undrawn := [name for name in proposal.areas_of("municipalities") if name not in regions]:
        notices.append(Notice("reassignment-not-drawn", proposal=proposal.name, names=undrawn))
    elif areas_today == tuple(zone.area for zone in zones) and speeds_m_s == BASIC_SPEEDS_M_S:
        notices.append(Notice("proposal-changes-nothing", proposal=proposal.name))
    return WindMap(proposal.name, zones, areas_today, speeds_m_s, proposal, tuple(notices))


def _redrawn(geography: Geography, proposal: Proposal) -> Iterator[tuple[str, AreaShape]]:
    provinces = proposal.areas_of("provinces")
    # Groningen and Utrecht name a province as well, which is all a zone is without boundaries.
    municipalities = proposal.areas_of("municipalities") if geography.has_municipalities else {}
    strip = proposal.coastal_strip
    band = None
    if strip:
        water = geography.north_sea if strip.along == "north-sea" else geography.open_water
        band = water.buffer(1000 * strip.width_km)
    for zone in geography.zones:
        area = municipalities.get(zone.region) or provinces.get(zone.province) or zone.area
        parts = {area: zone.shape}
        if strip and band and AREAS.index(strip.area) < AREAS.index(area):
            parts = {strip.area: zone.shape & band, area: zone.shape - band}
        for new_area, part in parts.items():
            if part.area > 0:
                yield zone.area, replace(zone, area=new_area, shape=polygons_of(part))
