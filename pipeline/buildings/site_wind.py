"""The wind at a site: its area by the code, and its speed by the measurements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property, reduce

import numpy as np
import shapely

from pipeline.buildings.model import Building, Site
from pipeline.buildings.wind_climate import CODE_LIFE_YEARS, WindClimate
from pipeline.climate.regional.field import FEWEST_STATIONS, Field, build_field, placed_stations
from pipeline.climate.regional.network import Network, StationWind, load_network
from pipeline.codes import tgb1972
from pipeline.codes.eurocode import dutch_annex
from pipeline.codes.eurocode.profile import ONE_YEAR_PROBABILITY
from pipeline.codes.eurocode.surroundings import TerrainSectors
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.faults import Fault, FaultyInputError, faults_of
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography, from_rd
from pipeline.geography.outline import to_rd
from pipeline.geography.surroundings.kept import kept_survey
from pipeline.geography.surroundings.survey import BuildingSurvey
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
        self.surveys: dict[str, BuildingSurvey] = {}

    def survey_of(self, bag_id: str) -> BuildingSurvey | None:
        """The one that a caller has put in `surveys`, or else the workspace's last look-up."""
        return self.surveys.get(bag_id) or kept_survey(self.workspace, bag_id, self.geography)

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
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class SiteWind:
    """Without `measured`, `missing` says why. `notices` are about the code's wind alone."""

    climate: WindClimate
    area_origin: Phrase | None
    municipality: str | None
    position: Position | None
    geography: Geography | None
    measured: Measured | None
    missing: Phrase | None
    notices: tuple[Notice, ...]

    @property
    def against_code(self) -> AgainstCode | None:
        """Where the measured interval lies against the code's speed."""
        speed = self.climate.measured
        return AgainstCode.of(speed, self.climate.code_speed_m_s) if speed else None


def site_wind(site: Site, building: Building | None, surroundings: Surroundings) -> SiteWind:
    """The code's wind and the measured one. The building's height bears on TGB 1972's area."""
    position = _given_position(site)
    finding = _find_area(site, position, surroundings)
    area = site.wind_area or (finding.area if finding else None)
    terrain, sectors = _terrain(site)
    if finding and terrain == "coast" and area == "III":
        raise FaultyInputError.at(
            "site.terrain", Phrase("site-file.no-coast-here", how=finding.how)
        )
    distance_m, distance_doubt_m = site.distance_to_coast_m, 0.0
    if distance_m is None and position:
        distance_m, distance_doubt_m = _to_coast_m(building, position, surroundings.geography)
    municipality = finding.municipality if finding else None
    if position is None and municipality:
        position = _middle_of(municipality, surroundings.geography)

    outcome = _measure(site, position, surroundings)
    measured, missing = (None, outcome) if isinstance(outcome, Phrase) else (outcome, None)
    climate = WindClimate(
        area,
        terrain,
        site.tgb1955_area,
        distance_m,
        site.orography,
        site.basic_speed_m_s,
        measured.used if measured else None,
        measured.one_year_m_s if measured else None,
        distance_doubt_m,
        sectors=sectors,
        design_life_years=site.design_life_years,
        neighbours=site.neighbours,
        tgb1955_moderate=building is not None and building.tgb1955_pressure == "moderate",
    )
    return SiteWind(
        climate,
        Phrase("wind.as-given") if site.wind_area else finding.how if finding else None,
        municipality,
        position,
        surroundings.geography if position else None,
        measured,
        missing,
        (*_area_notices(site, finding, climate), *_life_notices(climate)),
    )


def _terrain(site: Site) -> tuple[str, TerrainSectors | None]:
    """The most exposed terrain, and the sectors if they differ."""
    if isinstance(site.terrain, str):
        return site.terrain, None
    differ = len(set(astuple(site.terrain))) > 1
    return site.terrain.smoothest(), site.terrain if differ else None


def _life_notices(climate: WindClimate) -> Iterator[Notice]:
    years = climate.reference_period_years
    if years != climate.design_life_years:
        yield Notice("life-under-minimum", given=climate.design_life_years, years=years)
    if years != CODE_LIFE_YEARS:
        # A lower load than the usual one is for page one.
        weight = Severity.CAUTION if years < CODE_LIFE_YEARS else Severity.NOTE
        yield Notice("design-life", weight, years=years, change=climate.life_factor**2 - 1)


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
        keys = {"site.latitude": "site.rd_x_m"} if site.rd_x_m is not None else {}
        faults = faults_of(error, "site")
        raise FaultyInputError(Fault(keys.get(f.key, f.key), f.cause) for f in faults) from None


def _middle_of(municipality: str, geography: Geography) -> Position | None:
    shapes = [zone.shape for zone in geography.zones if zone.region == municipality]
    if not geography.has_municipalities or not shapes:
        return None
    middle = shapely.union_all(shapes).centroid
    return Position(*from_rd(middle.x, middle.y), middle_of=municipality)


def _to_coast_m(
    building: Building | None, position: Position, geography: Geography
) -> tuple[float, float]:
    """The distance, and the map's error in it if that matters to TGB 1972; else 0."""
    distance_m = geography.distance_to_coast_m(position.latitude, position.longitude)
    error_m = geography.tolerance_m
    matters = any(
        tgb1972.coastline_share(max(distance_m - error_m, 0), shape.height_m)
        != tgb1972.coastline_share(distance_m + error_m, shape.height_m)
        for shape in (building.shapes.values() if building else ())
    )
    return distance_m, error_m if matters else 0.0


def _area_notices(
    site: Site, finding: AreaFinding | None, climate: WindClimate
) -> Iterator[Notice]:
    area, given_m_s = climate.wind_area, climate.code_speed_m_s
    if not climate.annex.has_wind_areas:
        if area:
            yield Notice("site-foreign-terrain", terrain=climate.terrain)
        return
    if finding and area != finding.area:
        yield Notice("site-area-given", given=area, area=finding.area, how=finding.how)
    elif finding:
        yield from finding.notices
    if "terrain" in site.assumed:
        yield Notice("site-terrain-assumed")
    if given_m_s != (area_m_s := dutch_annex.BASIC_SPEEDS_M_S[str(area)]):
        yield Notice("site-speed-given", given_m_s=given_m_s, area_m_s=area_m_s, area=area)


def _measure(
    site: Site, position: Position | None, surroundings: Surroundings
) -> Measured | Phrase:
    """The measured speed, or why there is none."""
    if not (_terrain(site)[0] in dutch_annex.TERRAINS or position or site.stations):
        return Phrase("wind.missing.abroad")
    if not surroundings.store.numbers():
        return Phrase("wind.missing.empty-store")
    if position is None and not site.stations:
        return Phrase("wind.missing.no-position")
    named, passed_over = _named_stations(site.stations, surroundings)
    if named:
        chosen = named
    elif position and surroundings.placed:
        by_distance = sorted(surroundings.placed, key=lambda w: _distance_km(w, position) or 0.0)
        chosen = by_distance[:NEAREST_STATIONS]
    else:
        reasons: list[Phrase] = [*passed_over] or [Phrase("wind.missing.no-station")]
        return reduce(lambda first, then: Phrase("site.sentences", first=first, then=then), reasons)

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
    at_site = (
        field.basic.at(field.geography, position.latitude, position.longitude)
        if field and position
        else None
    )
    if field and position and at_site and not named:
        used, basis = at_site, "field"
        doubts = list(field.notices_at(position.latitude, position.longitude))
    else:
        used, basis = from_stations, "named stations" if named else "nearest stations"
        doubts = list(_station_notices(stations, bool(named)))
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
        (Notice("site-correction-unverified"), *passed_over, *doubts),
    )


def _named_stations(
    names: Sequence[int | str], surroundings: Surroundings
) -> tuple[list[StationWind], list[Notice]]:
    """Those that can be used, and a notice on each that cannot."""
    try:
        stored = {
            found.station.number: found.station for found in map(surroundings.store.resolve, names)
        }
    except InputError as error:
        raise FaultyInputError(faults_of(error, "site.stations")) from None
    usable = {wind.station.number: wind for wind in surroundings.network.usable}
    reasons = {station.number: reason for station, reason in surroundings.network.unusable}
    unknown = Phrase("wind.no-record")
    return [usable[number] for number in stored if number in usable], [
        Notice("site-station-left-out", station=station.name, reason=reasons.get(number, unknown))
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


def _station_notices(stations: Sequence[NearbyStation], named: bool) -> Iterator[Notice]:
    yield Notice("site-named-stations" if named else "site-nearest-stations")
    for each in stations:
        if (km := each.distance_km or 0) > _FAR_KM:
            yield Notice("site-station-far", station=each.wind.station.name, distance_km=km)
    if doubted := [each.wind.station.name for each in stations if each.wind.notices]:
        yield Notice("site-stations-doubted", stations=doubted)
