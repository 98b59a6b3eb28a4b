"""The wind at a site: its area by the code, and its speed by the measurements."""

from collections.abc import Iterator
from copy import copy
from dataclasses import astuple, dataclass

import shapely

from pipeline.buildings.model import Building, Site
from pipeline.buildings.wind_climate import CODE_LIFE_YEARS, WindClimate
from pipeline.climate.atlas.library import Atlases
from pipeline.climate.atlas.measured import Measured, measure
from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.codes import tgb1972
from pipeline.codes.eurocode import dutch_annex
from pipeline.codes.eurocode.surroundings import TerrainSectors
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode
from pipeline.core.faults import Fault, FaultyInputError, faults_of
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography, from_rd
from pipeline.geography.surroundings.kept import kept_survey
from pipeline.geography.surroundings.survey import BuildingSurvey
from pipeline.geography.wind_area import AreaFinding, site_area


class Surroundings(Atlases):
    """What a workspace knows of the country. Each part loads once, when a site first needs it."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.surveys: dict[str, BuildingSurvey] = {}

    def knowing(self, survey: BuildingSurvey) -> "Surroundings":
        """A copy with just this survey. It shares the geography and atlas, which load once."""
        _ = self.geography, self.own_atlas
        other = copy(self)
        other.surveys = {survey.building.bag_id: survey}
        return other

    def survey_of(self, bag_id: str) -> BuildingSurvey | None:
        """The one that a caller has put in `surveys`, or else the workspace's last look-up."""
        return self.surveys.get(bag_id) or kept_survey(self.workspace, bag_id, self.geography)


@dataclass(frozen=True)
class Position:
    """`middle_of` names the municipality whose middle stands in for a missing position."""

    latitude: float
    longitude: float
    middle_of: str | None = None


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

    @property
    def chance_above_code(self) -> float | None:
        """The chance that the true 50-year speed exceeds the code's."""
        speed = self.climate.measured
        return speed.chance_above(self.climate.code_speed_m_s) if speed else None

    @property
    def gust(self) -> GustPressure | None:
        """The measured gust against the code's peak velocity pressure."""
        gust_m_s = self.measured.gust_m_s if self.measured else None
        return GustPressure.of(gust_m_s, self.climate.code_speed_m_s)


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
    try:
        named = surroundings.stations_named(site.stations) if site.stations else None
    except InputError as error:
        raise FaultyInputError(faults_of(error, "site.stations")) from None
    degrees = (position.latitude, position.longitude) if position else None
    return measure(surroundings, degrees, named)
