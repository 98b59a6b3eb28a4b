"""The wind area of a site or a station, by position or name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from shapely import Point

from pipeline.core.errors import InputError
from pipeline.geography import places
from pipeline.geography.country import (
    DIKE_WIDTH_M,
    SHORE_TOLERANCE_M,
    AreaShape,
    Geography,
    nearest_zone,
)
from pipeline.geography.outline import to_rd

if TYPE_CHECKING:
    from pipeline.records.stations import Station

NEAR_BORDER_M = 5_000
# A mast further out says nothing about any wind area.
FURTHEST_OFFSHORE_M = 25_000
_AREA_I_WATERS = "the Waddenzee, IJsselmeer or Markermeer"


@dataclass(frozen=True)
class AreaFinding:
    """`how` completes "Area II, ...". `offshore`: in the North Sea or an estuary, off the map."""

    area: str
    municipality: str | None
    how: str
    notices: tuple[str, ...] = ()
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
        raise InputError("latitude and longitude go together. Give both or neither.")
    municipality, province = _checked_names(municipality, province)
    if latitude is not None and longitude is not None:
        return _by_position(
            geography, _site(geography, latitude, longitude), municipality, province
        )
    if municipality:
        return _by_municipality(geography, municipality)
    if province:
        return _by_province(province)
    raise InputError("Give latitude and longitude, a municipality or a province.")


def station_area(geography: Geography, station: "Station") -> AreaFinding | None:
    """None for a station without a position, abroad or far out at sea."""
    if station.latitude is None or station.longitude is None:
        return None
    point = Point(to_rd(station.latitude, station.longitude))
    if _is_on_the_map(geography, point):
        return _by_position(geography, point, None, None)
    distance_m = geography.land.distance(point)
    if distance_m > FURTHEST_OFFSHORE_M or not geography.open_water.contains(point):
        return None
    how = f"that of the nearest land, as the mast stands {distance_m / 1000:.0f} km offshore"
    return AreaFinding(nearest_zone(geography.zones, point).area, None, how, offshore=True)


def _is_on_the_map(geography: Geography, point: Point) -> bool:
    near_land = nearest_zone(geography.zones, point).shape.distance(point) <= geography.tolerance_m
    return near_land or geography.area_i_waters.contains(point)


def _site(geography: Geography, latitude: float, longitude: float) -> Point:
    def plausible(north: float, east: float) -> bool:
        return 50 < north < 55 and 2 < east < 8

    if plausible(latitude, longitude):
        point = Point(to_rd(latitude, longitude))
        if _is_on_the_map(geography, point):
            return point
        distance_km = geography.land.distance(point) / 1000
        remedy = f"It is {distance_km:.0f} km from Dutch land; check both."
    elif plausible(longitude, latitude):
        remedy = "Swap them."
    else:
        remedy = "Give decimal degrees, such as latitude = 51.92, longitude = 4.40."
    raise InputError(
        f"latitude = {latitude:g}, longitude = {longitude:g} is outside the Dutch wind "
        f"areas. {remedy}"
    )


def _by_position(
    geography: Geography, point: Point, municipality: str | None, province: str | None
) -> AreaFinding:
    zones = _zones_named(geography, point, municipality, province)
    if geography.is_in_area_i_waters(point):
        return AreaFinding("I", municipality, f"from the position, in {_AREA_I_WATERS}")
    zone = nearest_zone(zones, point)
    finding = AreaFinding(zone.area, None, f"from the position, in {zone.region}")
    if geography.has_municipalities:
        finding = replace(finding, municipality=zone.region)
    elif municipality in places.PARTLY_IN_AREA_I:
        finding = replace(finding, municipality=municipality)
    elif municipality:
        finding = _by_municipality(geography, municipality)
    elif geography.schematic:
        finding = replace(finding, how=f"{finding.how} on a schematic outline")
    notices = [
        *_doubts(geography, point, finding),
        *_border_warning(geography, point, finding.area),
    ]
    return replace(finding, notices=tuple(notices))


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
    ashore_m = nearest_zone(geography.zones, point).shape.distance(point)
    # Municipalities reach far into the lakes, but their boundaries show only the land.
    allowed_m = (
        FURTHEST_OFFSHORE_M if geography.is_in_area_i_waters(point) else geography.tolerance_m
    )
    if distance_m - ashore_m > allowed_m:
        raise InputError(
            f"{'municipality' if municipality else 'province'}: the position lies in "
            f"{nearest_zone(geography.zones, point).region}, {distance_m / 1000:.0f} km from "
            f"{name}. Correct the position or the name."
        )
    return zones


def _doubts(geography: Geography, point: Point, finding: AreaFinding) -> Iterator[str]:
    if finding.municipality in places.MERGED_ACROSS_THE_LINE:
        yield _merger_warning(finding.municipality) + " Its border is drawn approximately."
    if geography.schematic and not finding.municipality:
        yield (
            "The wind area was read from a schematic outline that can be 5 km off. "
            "Name the municipality, or ingest CBS's boundaries."
        )
    elif not geography.schematic and not geography.open_water.dwithin(point, SHORE_TOLERANCE_M):
        distance_m = nearest_zone(geography.zones, point).shape.distance(point)
        if distance_m > DIKE_WIDTH_M / 2:
            yield (
                f"The position is {distance_m:.0f} m off the mapped land, in water or "
                "abroad. The nearest land's area was taken."
            )


def _border_warning(geography: Geography, point: Point, area: str) -> Iterator[str]:
    """Of the windiest other area within 5 km."""
    others = [(name, "", shape) for name, shape in geography.area_shapes.items()]
    others.insert(1, ("I", f" ({_AREA_I_WATERS})", geography.area_i_waters))
    for other, where, shape in others:
        if other != area and (distance_m := shape.distance(point)) <= NEAR_BORDER_M:
            reach = "a few" if geography.schematic else f"about {max(distance_m / 1000, 0.1):.1f}"
            yield (
                f"Wind area {other}{where} begins {reach} km away. Area {area} is used "
                "as it stands, without the annex's gradual change near a border."
            )
            return


def _by_municipality(geography: Geography, name: str) -> AreaFinding:
    area = places.municipality_area(name)
    notices = []
    if name in places.MERGED_ACROSS_THE_LINE:
        notices.append(_merger_warning(name) + " Give the position to tell them apart.")
    elif own := [
        zone.shape for zone in geography.zones if (zone.region, zone.area) == (name, area)
    ]:
        notices += [
            f"Part of {name} lies within 5 km of wind area {other}. "
            "Give the position to see whether the site does."
            for other, shape in geography.area_shapes.items()
            if other != area and shape.dwithin(own[0], NEAR_BORDER_M)
        ][:1]
    return AreaFinding(area, name, f"from the municipality, {name}", tuple(notices))


def _checked_names(municipality: str | None, province: str | None) -> tuple[str | None, str | None]:
    """CBS's spellings, with the province filled in from the municipality."""
    try:
        province = places.find_province(province) if province else None
    except InputError as error:
        raise InputError(f"province: {error}") from None
    if not municipality:
        return None, province
    try:
        municipality = places.find_municipality(municipality, province)
    except InputError as error:
        raise InputError(f"municipality: {error}") from None
    actual = places.municipality_provinces()[municipality]
    if province not in (None, actual):
        raise InputError(f"province: {municipality} lies in {actual}, not {province}. Correct one.")
    return municipality, actual


def _by_province(name: str) -> AreaFinding:
    if name == "Noord-Holland":
        raise InputError(
            "province: Noord-Holland lies in wind areas I and II. "
            "Give the municipality or the position."
        )
    islands = ("This is the mainland's area: the Wadden islands are in area I.",)
    notices = islands if name == "Fryslân" else ()
    return AreaFinding(places.PROVINCE_AREAS[name], None, f"from the province, {name}", notices)


def _merger_warning(name: str) -> str:
    return (
        f"{name} is in area II, but former {places.MERGED_ACROSS_THE_LINE[name]} lies north of "
        "the annex's line and is commonly read as area I."
    )
