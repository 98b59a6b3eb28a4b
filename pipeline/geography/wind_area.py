"""The wind area of a site or a station, by position or name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import Point

from pipeline.core.arrays import FloatArray
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Notice, Phrase
from pipeline.geography import places
from pipeline.geography.country import (
    DIKE_WIDTH_M,
    SHORE_TOLERANCE_M,
    AreaShape,
    Geography,
    nearest_zone,
)
from pipeline.geography.outline import to_rd
from pipeline.records.stations import Station

NEAR_BORDER_M = 5_000
# A mast further out says nothing about any wind area.
FURTHEST_OFFSHORE_M = 25_000


@dataclass(frozen=True)
class AreaFinding:
    """`how` completes "Area II, ...". `offshore`: in the North Sea or an estuary, off the map."""

    area: str
    municipality: str | None
    how: Phrase
    notices: tuple[Notice, ...] = ()
    offshore: bool = False


def site_area(
    geography: Geography,
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    municipality: str | None = None,
    province: str | None = None,
) -> AreaFinding:
    """The area of a building site. Whatever is given must agree."""
    if (latitude is None) != (longitude is None):
        raise FaultyInputError.at("latitude", Phrase("place.half-a-position"))
    municipality, province = _checked_names(municipality, province)
    if latitude is not None and longitude is not None:
        point = _site(geography, latitude, longitude)
        return _by_position(geography, point, municipality, province)
    if municipality:
        return _by_municipality(geography, municipality)
    if province:
        return _by_province(province)
    raise FaultyInputError.at("", Phrase("place.missing"))


def station_position_m(station: Station) -> FloatArray | None:
    """A station's RD x and y, if its position is known."""
    if station.latitude is None or station.longitude is None:
        return None
    return to_rd(station.latitude, station.longitude)


def station_area(geography: Geography, station: Station) -> AreaFinding | None:
    """None for a station without a position, abroad or far out at sea."""
    if (position_m := station_position_m(station)) is None:
        return None
    point = Point(position_m)
    if _is_on_the_map(geography, point):
        return _by_position(geography, point, None, None)
    distance_m = geography.land.distance(point)
    if distance_m > FURTHEST_OFFSHORE_M or not geography.open_water.contains(point):
        return None
    how = Phrase("place.nearest-land", distance_km=distance_m / 1000)
    return AreaFinding(nearest_zone(geography.zones, point).area, None, how, offshore=True)


def _is_on_the_map(geography: Geography, point: Point) -> bool:
    shapely.prepare(geography.land)
    if geography.land.contains(point):
        return True
    near_land = nearest_zone(geography.zones, point).shape.distance(point) <= geography.tolerance_m
    return near_land or geography.area_i_waters.contains(point)


def _site(geography: Geography, latitude: float, longitude: float) -> Point:
    def plausible(north: float, east: float) -> bool:
        return 50 < north < 55 and 2 < east < 8

    if plausible(latitude, longitude):
        point = Point(to_rd(latitude, longitude))
        if _is_on_the_map(geography, point):
            return point
        remedy = Phrase("place.far-from-land", distance_km=geography.land.distance(point) / 1000)
    else:
        remedy = Phrase("place.swap" if plausible(longitude, latitude) else "place.give-degrees")
    cause = Phrase("place.outside", latitude=latitude, longitude=longitude, remedy=remedy)
    raise FaultyInputError.at("latitude", cause)


def _by_position(
    geography: Geography, point: Point, municipality: str | None, province: str | None
) -> AreaFinding:
    zones = _zones_named(geography, point, municipality, province)
    if geography.is_in_area_i_waters(point):
        return AreaFinding("I", municipality, Phrase("place.by-position-in-waters"))
    zone = nearest_zone(zones, point)
    finding = AreaFinding(zone.area, None, Phrase("place.by-position", region=zone.region))
    if geography.has_municipalities:
        finding = replace(finding, municipality=zone.region)
    elif municipality in places.PARTLY_IN_AREA_I:
        finding = replace(finding, municipality=municipality)
    elif municipality:
        finding = _by_municipality(geography, municipality)
    elif geography.schematic:
        finding = replace(finding, how=Phrase("place.by-position-schematic", region=zone.region))
    notices = (*_doubts(geography, point, finding), *_near_border(geography, point, finding.area))
    return replace(finding, notices=notices)


def _zones_named(
    geography: Geography, point: Point, municipality: str | None, province: str | None
) -> Sequence[AreaShape]:
    """The zones that the names allow, once the position is seen to agree with them."""
    if not province:
        return geography.zones
    zones = [zone for zone in geography.zones if zone.region == municipality]
    name = municipality if zones else province
    zones = zones or [zone for zone in geography.zones if zone.province == province]
    distance_m = nearest_zone(zones, point).shape.distance(point)
    actual = nearest_zone(geography.zones, point)
    # Municipalities reach far into the lakes, but their boundaries show only the land.
    allowed_m = (
        FURTHEST_OFFSHORE_M if geography.is_in_area_i_waters(point) else geography.tolerance_m
    )
    if distance_m - actual.shape.distance(point) > allowed_m:
        far = Phrase("place.far", region=actual.region, distance_km=distance_m / 1000, name=name)
        raise FaultyInputError.at("municipality" if municipality else "province", far)
    return zones


def _doubts(geography: Geography, point: Point, finding: AreaFinding) -> Iterator[Notice]:
    if former := places.MERGED_ACROSS_THE_LINE.get(finding.municipality or ""):
        yield Notice("merged-area-drawn", municipality=finding.municipality, former=former)
    if geography.schematic and not finding.municipality:
        yield Notice("schematic-wind-area")
    elif not (
        geography.schematic
        or geography.land.contains(point)
        or geography.open_water.dwithin(point, SHORE_TOLERANCE_M)
    ):
        distance_m = nearest_zone(geography.zones, point).shape.distance(point)
        if distance_m > DIKE_WIDTH_M / 2:
            yield Notice("off-the-land", distance_m=distance_m)


def _near_border(geography: Geography, point: Point, area: str) -> Iterator[Notice]:
    """Of the windiest other area within 5 km."""
    others = list(geography.area_shapes.items())
    others.insert(1, ("I", geography.area_i_waters))
    for other, shape in others:
        shapely.prepare(shape)
        if other != area and shape.dwithin(point, NEAR_BORDER_M):
            distance_m = shape.distance(point)
            named = Phrase("place.area-i-waters") if shape is geography.area_i_waters else other
            code = "near-area-border-schematic" if geography.schematic else "near-area-border"
            yield Notice(code, area=area, other=named, distance_km=max(distance_m / 1000, 0.1))
            return


def _by_municipality(geography: Geography, name: str) -> AreaFinding:
    area = places.municipality_area(name)
    own = [zone.shape for zone in geography.zones if (zone.region, zone.area) == (name, area)]
    notices = [
        Notice("municipality-near-area-border", municipality=name, other=other)
        for other, shape in (geography.area_shapes.items() if own else ())
        if other != area and shape.dwithin(own[0], NEAR_BORDER_M)
    ]
    if former := places.MERGED_ACROSS_THE_LINE.get(name):
        notices = [Notice("merged-area-by-name", municipality=name, former=former)]
    return AreaFinding(area, name, Phrase("place.by-municipality", name=name), tuple(notices[:1]))


def _checked_names(municipality: str | None, province: str | None) -> tuple[str | None, str | None]:
    """CBS's spellings, with the province filled in from the municipality."""
    province = places.find_province(province, key="province") if province else None
    if not municipality:
        return None, province
    municipality = places.find_municipality(municipality, province, key="municipality")
    actual = places.municipality_provinces()[municipality]
    if province not in (None, actual):
        cause = Phrase("place.other-province", name=municipality, actual=actual, given=province)
        raise FaultyInputError.at("province", cause)
    return municipality, actual


def _by_province(name: str) -> AreaFinding:
    if name == "Noord-Holland":
        raise FaultyInputError.at("province", Phrase("place.two-areas"))
    how = Phrase("place.by-province", name=name)
    notices = (Notice("wadden-islands"),) if name == "Fryslân" else ()
    return AreaFinding(places.PROVINCE_AREAS[name], None, how, notices)
