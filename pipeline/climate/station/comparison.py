"""A station's measurements against each Dutch code, on that code's own definition of speed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pipeline.climate.regional.network import UnusableError, long_sample
from pipeline.climate.station.sampling import AT_10_M, SampleOptions, as_estimate
from pipeline.climate.station.screening import Record
from pipeline.codes.interface import Code
from pipeline.codes.registry import DUTCH_CODES
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode, Estimate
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
    notices: tuple[str, ...]


@dataclass(frozen=True)
class CodeComparison:
    """`period` is "record" or "reference". In place of a reading stands why there is none."""

    code: Code
    period: str
    area: str | None
    code_m_s: float | None
    code_kn_m2: float | None
    measured: CodeReading | str
    like_for_like: CodeReading | str

    @property
    def verdict(self) -> AgainstCode | None:
        if isinstance(self.like_for_like, str) or self.code_m_s is None:
            return None
        return AgainstCode.of(self.like_for_like.speed_m_s, self.code_m_s)


@dataclass(frozen=True)
class StationComparison:
    finding: AreaFinding | None
    rows: tuple[CodeComparison, ...]

    @property
    def headline(self) -> CodeComparison:
        """Today's code, over the whole record."""
        return [row for row in self.rows if row.period == "record"][-1]

    @property
    def notices(self) -> tuple[str, ...]:
        """Those of the headline, and then what else the record as a whole gives rise to."""
        readings = (self.headline.like_for_like, self.headline.measured)
        notices = [each for r in readings if isinstance(r, CodeReading) for each in r.notices]
        if isinstance(self.headline.like_for_like, str):
            notices.append(
                f"The record cannot be corrected for exposure ({self.headline.like_for_like}), "
                "so its speeds are not those that the codes speak of."
            )
        if self.finding is None:
            notices.append("The station lies in no wind area, so no code speed applies to it.")
        return distinct(notices)


def distinct(notices: Iterable[str]) -> tuple[str, ...]:
    """The first of each kind: a doubt comes back with other numbers once speeds are corrected."""
    by_kind: dict[str, str] = {}
    for warning in notices:
        by_kind.setdefault(re.sub(r"[^a-z]", "", warning), warning)
    return tuple(by_kind.values())


def compare(record: Record) -> StationComparison:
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
    return StationComparison(finding, tuple(rows))


def _reading(
    record: Record, code: Code, area: str | None, options: SampleOptions
) -> CodeReading | str:
    try:
        drawn = long_sample(record, options)
    except UnusableError as reason:
        return str(reason)
    fitted = drawn.fit(periods_years=[code.speed.period_years])
    speed_m_s = as_estimate(fitted.return_levels[0])
    pressure_kn_m2 = None
    if area:
        speeds_m_s = np.clip((speed_m_s.value, speed_m_s.lower, speed_m_s.upper), 1, 100).tolist()
        pressure_kn_m2 = Estimate(*(_pressure_kn_m2(code, area, each) for each in speeds_m_s))
    return CodeReading(speed_m_s, pressure_kn_m2, *drawn.years, fitted.n, fitted.notices)


def _pressure_kn_m2(code: Code, area: str, speed_m_s: float | None) -> float:
    return float(code.pressure(HEIGHT_M, area, TERRAIN, speed_m_s).pressure_kn_m2[0])
