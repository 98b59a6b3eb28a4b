"""A station's measurements against each Dutch code, on that code's own definition of speed."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.climate.regional.network import (
    StationWind,
    UnusableError,
    long_sample,
    wind_or_reason,
)
from pipeline.climate.regional.pooled import PooledStation, pooled_stations
from pipeline.climate.station.sampling import AT_10_M, SampleOptions
from pipeline.climate.station.screening import Record
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.interface import Code
from pipeline.codes.registry import DUTCH_CODES
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.geography.country import Geography
from pipeline.geography.wind_area import AreaFinding, station_area

HEIGHT_M = 10.0
TERRAIN = "rural"
# The oldest codes' zones are not at hand as a map. This reach puts De Kooy and Vlissingen on the
# coastline, as Kloet (2024) does.
COASTLINE_REACH_M = 5000.0


@dataclass(frozen=True)
class CodeReading:
    """A return level from the storm years `first_year` to `last_year`, and its pressure."""

    speed_m_s: Estimate
    pressure_kn_m2: Estimate | None
    first_year: int
    last_year: int
    n: int
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class CodeComparison:
    """`period` is "record" or "reference". In place of a reading stands why there is none.

    Where `like_for_like` is pooled with the network, `own_years` is the speed that it replaces.
    """

    code: Code
    period: str
    area: str | None
    code_m_s: float | None
    code_kn_m2: float | None
    measured: CodeReading | Phrase
    like_for_like: CodeReading | Phrase
    own_years: Estimate | None = None

    @property
    def readings(self) -> list[CodeReading]:
        """Like for like and then as measured, as far as they exist."""
        return [
            each for each in (self.like_for_like, self.measured) if isinstance(each, CodeReading)
        ]

    @property
    def verdict(self) -> AgainstCode | None:
        """Where the like-for-like interval lies against the code's speed."""
        if not isinstance(self.like_for_like, CodeReading) or self.code_m_s is None:
            return None
        return AgainstCode.of(self.like_for_like.speed_m_s, self.code_m_s)

    @property
    def chance_above_code(self) -> float | None:
        """The chance that the true like-for-like speed exceeds the code's."""
        if not isinstance(self.like_for_like, CodeReading) or self.code_m_s is None:
            return None
        return self.like_for_like.speed_m_s.chance_above(self.code_m_s)


@dataclass(frozen=True)
class StationComparison:
    """Each Dutch code over the whole record, and then each over its own years.

    The headline and `gust` are `pooled`, or else from the station's own years.
    """

    record: Record
    finding: AreaFinding | None
    rows: tuple[CodeComparison, ...]
    pooled: PooledStation | None = None
    gust: GustPressure | None = None

    @property
    def headline(self) -> CodeComparison:
        """Today's code, over the whole record."""
        return next(r for r in self.rows if r.period == "record" and r.code.key == EUROCODE.key)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Those of the headline, and then what else the record as a whole gives rise to."""
        notices = [each for reading in self.headline.readings for each in reading.notices]
        if not isinstance(self.headline.like_for_like, CodeReading):
            notices.append(Notice("uncorrectable-record", reason=self.headline.like_for_like))
        if self.finding is None:
            notices.append(Notice("station-outside-areas"))
        return distinct(notices)


def distinct(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """The first of each code: a doubt comes back with other numbers once speeds are corrected."""
    by_code: dict[str, Notice] = {}
    for notice in notices:
        by_code.setdefault(notice.code, notice)
    return tuple(by_code.values())


def compare(record: Record) -> StationComparison:
    """Refuses a record that gives no design speed even as measured."""
    try:
        long_sample(record, SampleOptions())
    except UnusableError as reason:
        raise InputError(
            f"{record.label} gives no design speed ({reason}). Choose another station."
        ) from None
    station, geography = record.station, Geography.load(record.archive.workspace)
    finding = station_area(geography, station)
    old_area = None
    if finding and station.latitude is not None and station.longitude is not None:
        distance_m = geography.distance_to_coast_m(station.latitude, station.longitude)
        old_area = "coastline" if distance_m <= COASTLINE_REACH_M else "inland"

    rows = []
    for period in ("record", "reference"):
        for code in DUTCH_CODES:
            area = finding.area if finding and finding.area in code.areas else old_area
            years = code.speed.reference_years if period == "reference" else None
            basis = AT_10_M if code.speed.basis == "measured" else code.speed.basis
            rows.append(
                CodeComparison(
                    code,
                    period,
                    area,
                    code.speed_m_s(area) if area else None,
                    _pressure_kn_m2(code, area, None) if area else None,
                    _reading(record, code, area, SampleOptions(years=years)),
                    _reading(record, code, area, SampleOptions(years=years, basis=basis)),
                )
            )
    comparison, wind = StationComparison(record, finding, tuple(rows)), wind_or_reason(record)
    return _with_network(comparison, wind) if isinstance(wind, StationWind) else comparison


def _with_network(comparison: StationComparison, wind: StationWind) -> StationComparison:
    """Put the pooled speed in the headline's place, or else say why it is not there."""
    row, pooled = comparison.headline, None
    own = row.like_for_like
    assert isinstance(own, CodeReading)
    found = pooled_stations(comparison.record.archive)[wind.station.number]
    if isinstance(found, Phrase):
        unpooled = Notice("own-years-only", Severity.DOUBT, reason=found)
        new = replace(row, like_for_like=replace(own, notices=(*own.notices, unpooled)))
    else:
        pooled, speed_m_s = found, found.basic_m_s
        reading = replace(
            own,
            speed_m_s=speed_m_s,
            pressure_kn_m2=_pressures_kn_m2(row.code, row.area, speed_m_s),
            notices=(*wind.notices, *filter(None, [found.notice])),
        )
        new = replace(row, like_for_like=reading, own_years=own.speed_m_s)
    gust = GustPressure.of(pooled.gust_m_s if pooled else wind.gust_level(), row.code_m_s)
    rows = tuple(new if each is row else each for each in comparison.rows)
    return replace(comparison, rows=rows, pooled=pooled, gust=gust)


def _reading(
    record: Record, code: Code, area: str | None, options: SampleOptions
) -> CodeReading | Phrase:
    try:
        drawn = long_sample(record, options)
    except UnusableError as error:
        return error.reason
    fitted = drawn.fit(periods_years=[code.speed.period_years])
    speed_m_s = fitted.return_levels[0].estimate
    pressure_kn_m2 = _pressures_kn_m2(code, area, speed_m_s)
    return CodeReading(speed_m_s, pressure_kn_m2, *drawn.years, fitted.n, fitted.notices)


def _pressures_kn_m2(code: Code, area: str | None, speed_m_s: Estimate) -> Estimate | None:
    speeds_m_s = np.clip((speed_m_s.value, speed_m_s.lower, speed_m_s.upper), 1, 100).tolist()
    return Estimate(*(_pressure_kn_m2(code, area, each) for each in speeds_m_s)) if area else None


def _pressure_kn_m2(code: Code, area: str, speed_m_s: float | None) -> float:
    return float(code.pressure(HEIGHT_M, area, TERRAIN, speed_m_s).pressure_kn_m2[0])
