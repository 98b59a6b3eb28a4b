"""The wind at a site: its area by the code, and its speed by the measurements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from pipeline.buildings.site_file.tables import Site, SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.climate.regional.field import FEWEST_STATIONS, Field, build_field, placed_stations
from pipeline.climate.regional.network import Network, StationWind, load_network
from pipeline.codes import tgb1972
from pipeline.codes.eurocode import dutch_annex
from pipeline.codes.eurocode.profile import ONE_YEAR_PROBABILITY
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography, from_rd
from pipeline.geography.outline import to_rd
from pipeline.geography.wind_area import AreaFinding, site_area
from pipeline.records.store.contents import Store, StoredStation

NEAREST_STATIONS = 3
_FAR_KM = 50
# Closer than this a station counts as at the site, and does not outweigh all others.
_AT_THE_SITE_KM = 5


class Surroundings:
    """What a workspace knows of the country. Each part loads once, when a site first needs it."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    @cached_property
    def geography(self) -> Geography:
        return Geography.load(self.workspace)

    @cached_property
    def store(self) -> Store:
        return Store(self.workspace)

    @cached_property
    def network(self) -> Network:
        return load_network(self.workspace)

    @cached_property
    def placed(self) -> tuple[StationWind, ...]:
        return placed_stations(self.network, self.geography)

    @cached_property
    def field(self) -> Field | None:
        enough = len(self.placed) >= FEWEST_STATIONS
        return build_field(self.network, self.geography) if enough else None


@dataclass(frozen=True)
class Position:
    """`middle_of` names the municipality whose middle stands in for a missing position."""

    latitude: float
    longitude: float
    middle_of: str | None = None


@dataclass(frozen=True)
class NearbyStation:
    """50-year basic speeds: of the station's own years, and on the footing common to all."""

    wind: StationWind
    stored: StoredStation
    distance_km: float | None
    own_years: Estimate
    common_footing: Estimate | None


@dataclass(frozen=True)
class Measured:
    """`used` is the national field, or else the stations: those named, or too few for a field."""

    used: Estimate
    basis: str
    field: Estimate | None
    field_stations: int
    reference_years: tuple[int, int] | None
    stations: tuple[NearbyStation, ...]
    from_stations: Estimate
    one_year_m_s: float
    simulated: bool
    notices: tuple[str, ...]


@dataclass(frozen=True)
class SiteWind:
    """Without `measured`, `missing` says why. `warnings` are about the code's wind alone."""

    climate: WindClimate
    area_origin: str | None
    municipality: str | None
    position: Position | None
    geography: Geography | None
    measured: Measured | None
    missing: str | None
    notices: tuple[str, ...]

    @property
    def against_code(self) -> AgainstCode | None:
        speed = self.climate.measured
        return AgainstCode.of(speed, self.climate.code_speed_m_s) if speed else None


def site_wind(site_file: SiteFile, surroundings: Surroundings) -> SiteWind:
    site = site_file.site
    position = _given_position(site)
    finding = _find_area(site, position, surroundings)
    area = site.wind_area or (finding.area if finding else None)
    if finding and site.terrain == "coast" and area == "III":
        raise InputError(
            f'site.terrain: "coast" in area III ({finding.how}): {dutch_annex.NO_COAST_IN_AREA_III}'
        )
    distance_m, distance_doubt_m = site.distance_to_coast_m, 0.0
    if distance_m is None and position:
        distance_m, distance_doubt_m = _to_coast_m(site_file, position, surroundings.geography)
    municipality = finding.municipality if finding else None
    if position is None and municipality:
        position = _middle_of(municipality, surroundings.geography)

    outcome = _measure(site, position, surroundings)
    measured, missing = (None, outcome) if isinstance(outcome, str) else (outcome, None)
    climate = WindClimate(
        area,
        site.terrain,
        site.tgb1955_area,
        distance_m,
        site_file.orography.feature if site_file.orography else None,
        site.basic_speed_m_s,
        measured.used if measured else None,
        measured.one_year_m_s if measured else None,
        distance_doubt_m,
    )
    if measured and measured.basis == "field" and measured.used.upper < climate.code_speed_m_s:
        smooth = (
            "The national field is smooth, and reads about 1 m/s low in a small windy area. "
            "Trust a speed below the code's only if the nearest stations agree."
        )
        measured = replace(measured, notices=(*measured.notices, smooth))
    return SiteWind(
        climate,
        "as given" if site.wind_area else finding.how if finding else None,
        municipality,
        position,
        surroundings.geography if position else None,
        measured,
        missing,
        tuple(_area_warnings(site, finding, climate)),
    )


def _given_position(site: Site) -> Position | None:
    if site.rd_x_m is not None and site.rd_y_m is not None:
        return Position(*from_rd(site.rd_x_m, site.rd_y_m))
    if site.latitude is not None and site.longitude is not None:
        return Position(site.latitude, site.longitude)
    return None


def _find_area(
    site: Site, position: Position | None, surroundings: Surroundings
) -> AreaFinding | None:
    if not (position or site.municipality or site.province):
        return None
    try:
        return site_area(
            surroundings.geography,
            latitude=position.latitude if position else None,
            longitude=position.longitude if position else None,
            municipality=site.municipality,
            province=site.province,
        )
    except InputError as error:
        key = "site.rd_x_m and rd_y_m: " if site.rd_x_m is not None else "site."
        raise InputError(f"{key}{error}") from None


def _middle_of(municipality: str, geography: Geography) -> Position | None:
    shapes = [zone.shape for zone in geography.zones if zone.region == municipality]
    if not geography.has_municipalities or not shapes:
        return None
    middle = shapely.union_all(shapes).centroid
    return Position(*from_rd(middle.x, middle.y), middle_of=municipality)


def _to_coast_m(
    site_file: SiteFile, position: Position, geography: Geography
) -> tuple[float, float]:
    """The distance, and the map's error in it if that matters to TGB 1972; else 0."""
    distance_m = geography.distance_to_coast_m(position.latitude, position.longitude)
    error_m = geography.tolerance_m
    matters = any(
        tgb1972.coastline_share(max(distance_m - error_m, 0), shape.height_m)
        != tgb1972.coastline_share(distance_m + error_m, shape.height_m)
        for shape in site_file.shapes.values()
    )
    return distance_m, error_m if matters else 0.0


def _area_warnings(site: Site, finding: AreaFinding | None, climate: WindClimate) -> Iterator[str]:
    if not climate.dutch:
        if climate.wind_area:
            yield (
                f"Terrain {site.terrain} is a category that the EN recommends. A site in the "
                "Netherlands is designed to the Dutch annex: coast, rural or urban."
            )
        return
    if finding and climate.wind_area != finding.area:
        yield (
            f"Wind area {site.wind_area} is used as given, but the site lies in area "
            f"{finding.area} ({finding.how})."
        )
    elif finding:
        yield from finding.notices
    if "terrain" not in site.model_fields_set:
        yield "The site file names no terrain (site.terrain), so rural is assumed."
    area_m_s = dutch_annex.BASIC_SPEEDS_M_S[str(climate.wind_area)]
    if climate.code_speed_m_s != area_m_s:
        yield (
            f"The Eurocode values use the given basic speed of {climate.code_speed_m_s:g} m/s, "
            f"not the {area_m_s:g} m/s that the annex sets for area {climate.wind_area}."
        )


def _measure(site: Site, position: Position | None, surroundings: Surroundings) -> Measured | str:
    """The measured speed, or why there is none."""
    if not (site.follows_dutch_annex or position or site.stations):
        return "The records describe Dutch sites, and this one has no Dutch position."
    if not surroundings.store.numbers():
        return "The store holds no wind records. Fetch them with `windmark run`."
    if position is None and not site.stations:
        return "It needs the site's latitude and longitude, or named stations."
    named, passed_over = _named_stations(site.stations, surroundings)
    if named:
        chosen = named
    elif position and surroundings.placed:
        by_distance = sorted(surroundings.placed, key=lambda w: _distance_km(w, position) or 0.0)
        chosen = by_distance[:NEAREST_STATIONS]
    else:
        return " ".join(passed_over) or (
            "No stored station has a position and ten or more years that can be corrected for "
            "exposure. Fetch more records with `windmark run`."
        )

    field = surroundings.field
    stations = tuple(
        NearbyStation(
            wind,
            surroundings.store.resolve(wind.station.number),
            _distance_km(wind, position),
            wind.level(),
            field.station_level(wind.station.number) if field else None,
        )
        for wind in chosen
    )
    weights = _weights(stations)
    from_stations = _weighted([each.common_footing or each.own_years for each in stations], weights)
    at_site = field.at(position.latitude, position.longitude) if field and position else None
    if field and position and at_site and not named:
        used, basis = at_site, "field"
        doubts = list(field.warnings_at(position.latitude, position.longitude))
    else:
        used, basis = from_stations, "named stations" if named else "nearest stations"
        doubts = list(_station_warnings(stations, bool(named)))
    once_a_year = [
        each.wind.level(1 / ONE_YEAR_PROBABILITY).value / each.own_years.value for each in stations
    ]
    return Measured(
        used,
        basis,
        at_site,
        len(field.stations) if field else 0,
        field.footing.reference_years if field else None,
        stations,
        from_stations,
        used.value * float(np.average(once_a_year, weights=weights)),
        surroundings.network.simulated,
        (
            "The measured speed is corrected for each station's surroundings and sensor height "
            "with a gust constant and listed heights that are unverified. Its interval allows "
            "for both.",
            *passed_over,
            *doubts,
        ),
    )


def _named_stations(
    names: Sequence[int | str], surroundings: Surroundings
) -> tuple[list[StationWind], list[str]]:
    """Those that can be used, and a sentence on each that cannot."""
    try:
        stored = {
            found.station.number: found.station for found in map(surroundings.store.resolve, names)
        }
    except InputError as error:
        raise InputError(f"site.stations: {error}") from None
    usable = {wind.station.number: wind for wind in surroundings.network.usable}
    reasons = {station.number: reason for station, reason in surroundings.network.unusable}
    return [usable[number] for number in stored if number in usable], [
        f"The named station {station.name} is left out: "
        f"{reasons.get(number, 'it has no wind record').rstrip('.')}."
        for number, station in stored.items()
        if number not in usable
    ]


def _distance_km(wind: StationWind, position: Position | None) -> float | None:
    latitude, longitude = wind.station.latitude, wind.station.longitude
    if position is None or latitude is None or longitude is None:
        return None
    return math.dist(to_rd(latitude, longitude), to_rd(position.latitude, position.longitude)) / 1e3


def _weights(stations: Sequence[NearbyStation]) -> list[float]:
    """By inverse distance; alike where a distance is not known."""
    distances_km = [each.distance_km for each in stations if each.distance_km is not None]
    if len(distances_km) < len(stations):
        return [1.0] * len(stations)
    return [1 / max(distance_km, _AT_THE_SITE_KM) for distance_km in distances_km]


def _weighted(estimates: Sequence[Estimate], weights: Sequence[float]) -> Estimate:
    """Neighbours share their storms, so averaging is not taken to narrow the interval."""
    rows = [(each.value, each.lower, each.upper) for each in estimates]
    return Estimate(*np.average(rows, axis=0, weights=weights).tolist())


def _station_warnings(stations: Sequence[NearbyStation], named: bool) -> Iterator[str]:
    which = "named stations" if named else "nearest stations, too few for a national field"
    yield (
        f"The measured speed is that of the {which}. Its interval leaves out how the wind "
        "differs between there and the site."
    )
    for each in stations:
        if (each.distance_km or 0) > _FAR_KM:
            yield f"{each.wind.station.name} is {each.distance_km:.0f} km from the site."
    if doubted := [each.wind.station.name for each in stations if each.wind.notices]:
        yield f"There are doubts about the record of {', '.join(doubted)}: see the report's notes."
