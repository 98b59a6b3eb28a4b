"""The current wind-area map and any proposals, held against the records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np

from pipeline.climate.calibration.code_change import CodeChange, map_code_change
from pipeline.climate.calibration.proposal import Proposal
from pipeline.climate.calibration.score import MapLayout, MapScore, land_cells, lay_out, score_map
from pipeline.climate.calibration.targets import (
    AreaFit,
    AreaRatio,
    StripFit,
    area_ratios,
    fit_areas,
    fit_strip,
)
from pipeline.climate.calibration.wind_map import current_map, proposed_map
from pipeline.climate.regional.field import (
    FEWEST_STATIONS,
    Field,
    build_field,
    placed_stations,
    why_not_placed,
)
from pipeline.climate.regional.gust_pressure import code_peak_kn_m2
from pipeline.climate.regional.kriging import Points
from pipeline.climate.regional.network import Network, StationWind
from pipeline.climate.regional.speed_field import LogNormal
from pipeline.climate.regional.validation import LeaveOneOut, Validation, leave_one_out, validate
from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.codes.interface import velocity_pressure_kn_m2
from pipeline.core.arrays import FloatArray
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.notices import Notice, Phrase, Severity, ranked
from pipeline.geography.country import Geography
from pipeline.geography.places import AREAS
from pipeline.geography.wind_area import AreaFinding, station_area
from pipeline.records.stations import Station

_ALWAYS_SHOWN_TARGETS = (0.5, 0.9)
_HEIGHT_READINGS = {"at 10 m": "basic_if_at_10m_m_s", "as listed": "basic_if_as_listed_m_s"}


@dataclass(frozen=True)
class Survey:
    """A field over the land, and the current map's score."""

    field: Field
    cells: Points
    speeds: LogNormal
    current: MapScore

    def gust_ratios(self) -> FloatArray | None:
        """For each cell, the pressure of the 50-year gust over the code's peak pressure."""
        if self.field.gust is None:
            return None
        code_kn_m2 = np.array([code_peak_kn_m2(BASIC_SPEEDS_M_S[area]) for area in AREAS])
        gusts_m_s = self.field.gust.over(self.cells).median_m_s
        return np.asarray(velocity_pressure_kn_m2(gusts_m_s) / code_kn_m2[self.cells.zones])


@dataclass(frozen=True)
class MapFit:
    """A map's score, with the speeds and the strip that would meet each target."""

    score: MapScore
    areas: tuple[AreaFit, ...]
    strip: StripFit
    ratios: tuple[AreaRatio, ...]


@dataclass(frozen=True)
class MapReading:
    """Everything under one reading of the unverified heights. The current map comes first."""

    heights: str
    survey: Survey
    maps: tuple[MapFit, ...]
    left_out: LeaveOneOut


@dataclass(frozen=True)
class StationSpeeds:
    """50-year speeds. `measured` is the raw hourly mean; the other two are basic wind."""

    wind: StationWind
    finding: AreaFinding | None
    to_coast_m: float
    measured: Estimate
    own_years: Estimate
    common_footing: Estimate
    left_out_m_s: float

    @property
    def number(self) -> int:
        """The station's number."""
        return self.wind.station.number

    @property
    def is_offshore(self) -> bool:
        """Whether the mast stands off the map and takes the area of the nearest land."""
        return self.finding is not None and self.finding.offshore

    @property
    def height_is_doubtful(self) -> bool:
        """Whether the two readings of the sensor's height give different speeds."""
        return not np.array_equal(self.wind.basic_if_at_10m_m_s, self.wind.basic_if_as_listed_m_s)


@dataclass(frozen=True)
class Calibration:
    """`other_readings` is empty where no sensor height is in doubt."""

    main: MapReading
    other_readings: tuple[MapReading, ...]
    stations: tuple[StationSpeeds, ...]
    unused: tuple[tuple[Station, Phrase], ...]
    validation: Validation
    target: float
    network: Network
    notices: tuple[Notice, ...]

    @property
    def field(self) -> Field:
        """The field of the main reading."""
        return self.main.survey.field

    @cached_property
    def code_change(self) -> CodeChange:
        """Today's pressure against the older codes', which owes nothing to the records."""
        return map_code_change(self.field.geography)

    @property
    def simulated(self) -> bool:
        """Whether the records are simulated."""
        return self.network.simulated

    @property
    def targets(self) -> tuple[float, ...]:
        """The target of safety that was asked for and those always shown, in rising order."""
        return tuple(self.main.maps[0].strip.best_km)

    def raw_above(self, score: MapScore) -> list[StationSpeeds]:
        """The stations whose uncorrected speed is clearly above their area's on that map."""
        return [
            station
            for station in self.stations
            if (scored := score.stations.get(station.number))
            and AgainstCode.of(station.measured, scored.code_m_s) is AgainstCode.ABOVE
        ]


def calibrate_network(
    network: Network, geography: Geography, proposals: Sequence[Proposal], target: float
) -> Calibration:
    """Score the current map and each proposal. `target` is the safety for the best values."""
    field, cells = build_field(network, geography), land_cells(geography)
    current = lay_out(current_map(geography), cells, field)
    layouts = [(current, current), *(_layouts(each, cells, field) for each in proposals)]
    targets = tuple(sorted({*_ALWAYS_SHOWN_TARGETS, target}))
    main = _reading("midway", field, cells, layouts, targets)
    stations = tuple(_station_speeds(main))
    others = tuple(
        _reading(name, build_field(network, geography, attrgetter(maxima)), cells, layouts, targets)
        for name, maxima in _HEIGHT_READINGS.items()
        if any(station.height_is_doubtful for station in stations)
    )
    unplaced = [(w.station, why) for w in network.usable if (why := why_not_placed(w, geography))]
    unused = (*network.unusable, *unplaced)
    measured_m_s = np.array([station.measured.value for station in stations])
    validation = validate(field, measured_m_s, np.array([s.own_years.value for s in stations]))
    notices = ranked(_notices(main, stations, network.simulated))
    return Calibration(main, others, stations, unused, validation, target, network, notices)


def survey_country(network: Network, geography: Geography) -> Survey | None:
    """What the overview map shows; None with too few stations for a field."""
    if len(placed_stations(network, geography)) < FEWEST_STATIONS:
        return None
    field, cells = build_field(network, geography), land_cells(geography)
    speeds, layout = field.basic.over(cells), lay_out(current_map(geography), cells, field)
    return Survey(field, cells, speeds, score_map(layout, field, cells, speeds))


def _layouts(proposal: Proposal, cells: Points, field: Field) -> tuple[MapLayout, MapLayout]:
    """With its strip, and without it, which is where the best width is sought."""
    whole = lay_out(proposed_map(field.geography, proposal), cells, field)
    if proposal.coastal_strip is None:
        return whole, whole
    bare = proposal.model_copy(update={"coastal_strip": None})
    return whole, lay_out(proposed_map(field.geography, bare), cells, field)


def _reading(
    heights: str,
    field: Field,
    cells: Points,
    layouts: Sequence[tuple[MapLayout, MapLayout]],
    targets: tuple[float, ...],
) -> MapReading:
    speeds = field.basic.over(cells)
    maps = []
    for whole, bare in layouts:
        strip = whole.wind_map.proposal.coastal_strip if whole.wind_map.proposal else None
        area, along = (strip.area, strip.along) if strip else ("I", "north-sea")
        areas = fit_areas(whole, field, cells, speeds, targets)
        best_strip = fit_strip(bare, area, along, cells, speeds, targets)
        score = score_map(whole, field, cells, speeds)
        maps.append(MapFit(score, areas, best_strip, area_ratios(whole, field, cells)))
    survey = Survey(field, cells, speeds, maps[0].score)
    return MapReading(heights, survey, tuple(maps), leave_one_out(field))


def _station_speeds(reading: MapReading) -> Iterator[StationSpeeds]:
    field = reading.survey.field
    for row, wind in enumerate(field.stations):
        yield StationSpeeds(
            wind,
            station_area(field.geography, wind.station),
            to_coast_m=float(field.points.to_north_sea_m[row]),
            measured=wind.level(basis="measured"),
            own_years=wind.level(),
            common_footing=field.basic.station_level(row),
            left_out_m_s=float(reading.left_out.predicted_m_s[row]),
        )


def _notices(main: MapReading, used: Sequence[StationSpeeds], simulated: bool) -> Iterator[Notice]:
    field = main.survey.field
    if simulated:
        yield Notice("simulated-map")
    yield from field.notices
    yield Notice("assumed-correction-errors")
    if doubtful := [each.wind.station.name for each in used if each.height_is_doubtful]:
        yield Notice("unverified-heights", Severity.DOUBT, stations=doubtful)
    if any(fit.score.land.under_km2 or fit.score.land.over_km2 for fit in main.maps):
        yield Notice("smooth-field", Severity.DOUBT)
    if field.geography.schematic:
        yield Notice("schematic-land", Severity.DOUBT)
    for fit in main.maps:
        yield from fit.score.wind_map.notices
