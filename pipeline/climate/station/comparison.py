"""A station's measurements against each Dutch code, on that code's own definition of speed."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pipeline.climate.regional.network import UnusableError, long_sample
from pipeline.climate.station.sampling import AT_10_M, SampleOptions
from pipeline.climate.station.screening import Record
from pipeline.codes.interface import Code
from pipeline.codes.registry import DUTCH_CODES
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.notices import Notice, Phrase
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
    """`period` is "record" or "reference". In place of a reading stands why there is none."""

    code: Code
    period: str
    area: str | None
    code_m_s: float | None
    code_kn_m2: float | None
    measured: CodeReading | Phrase
    like_for_like: CodeReading | Phrase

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


@dataclass(frozen=True)
class StationComparison:
    """Each Dutch code over the whole record, and then each over its own years."""

    record: Record
    finding: AreaFinding | None
    rows: tuple[CodeComparison, ...]

    @property
    def headline(self) -> CodeComparison:
        """Today's code, over the whole record."""
        return [row for row in self.rows if row.period == "record"][-1]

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
    return StationComparison(record, finding, tuple(rows))


def _reading(
    record: Record, code: Code, area: str | None, options: SampleOptions
) -> CodeReading | Phrase:
    try:
        drawn = long_sample(record, options)
    except UnusableError as error:
        return error.reason
    fitted = drawn.fit(periods_years=[code.speed.period_years])
    speed_m_s = fitted.return_levels[0].estimate
    pressure_kn_m2 = None
    if area:
        speeds_m_s = np.clip((speed_m_s.value, speed_m_s.lower, speed_m_s.upper), 1, 100).tolist()
        pressure_kn_m2 = Estimate(*(_pressure_kn_m2(code, area, each) for each in speeds_m_s))
    return CodeReading(speed_m_s, pressure_kn_m2, *drawn.years, fitted.n, fitted.notices)


def _pressure_kn_m2(code: Code, area: str, speed_m_s: float | None) -> float:
    return float(code.pressure(HEIGHT_M, area, TERRAIN, speed_m_s).pressure_kn_m2[0])
