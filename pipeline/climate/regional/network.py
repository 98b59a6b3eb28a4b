"""All stations' yearly maxima as basic wind: what the map and the site reports rest on."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache

import numpy as np

from pipeline.climate.station import exposure
from pipeline.climate.station.homogeneity import LEAST_YEARS
from pipeline.climate.station.sampling import (
    PEAK,
    SampleOptions,
    StationSample,
    UncorrectableError,
    draw_sample,
)
from pipeline.climate.station.screening import Archive, Record
from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.cache import Memo
from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase
from pipeline.core.workspace import Workspace
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import from_values
from pipeline.records.stations import Station


@dataclass(frozen=True)
class StationWind:
    """Maxima of the storm years `years`. `correction_sd` is relative, and this station's own.

    An unverified sensor height has two readings, and `basic_m_s` lies between them.
    """

    station: Station
    years: IntArray
    measured_m_s: FloatArray
    basic_m_s: FloatArray
    basic_if_at_10m_m_s: FloatArray
    basic_if_as_listed_m_s: FloatArray
    correction_sd: float
    notices: tuple[Notice, ...] = ()
    uncorrected_m_s: FloatArray = field(default_factory=lambda: np.empty(0))
    """Measured maxima of the years that cannot be corrected."""
    gust_years: IntArray = field(default_factory=lambda: np.empty(0, np.int64))
    gust_m_s: FloatArray = field(default_factory=lambda: np.empty(0))
    """Highest gusts of `gust_years`, at 10 m over z0 = 0.05 m; empty if there are too few."""
    gust_sd: float = 0.0
    in_field: bool = True

    def level(self, period_years: float = 50, basis: str = "basic") -> Estimate:
        """Gumbel by maximum likelihood; the interval of basic wind allows for the correction."""
        all_measured_m_s = np.concatenate([self.uncorrected_m_s, self.measured_m_s])
        maxima_m_s = {"basic": self.basic_m_s, "measured": all_measured_m_s}[basis]
        level = fit(from_values(maxima_m_s), periods_years=[period_years]).return_levels[0].estimate
        if basis == "measured":
            return level
        return level.widened(math.hypot(self.correction_sd, exposure.SHARED_SD))

    def gust_level(self) -> Estimate | None:
        """The 50-year gust of the station's own years, if enough of them have gusts."""
        if not len(self.gust_m_s):
            return None
        level = fit(from_values(self.gust_m_s)).return_levels[0].estimate
        return level.widened(math.hypot(self.gust_sd, exposure.GUST_SHARED_SD))


_ARRAYS = tuple(each.name for each in fields(StationWind) if each.name.endswith(("years", "_m_s")))
_PLAIN = ("correction_sd", "gust_sd", "in_field", "notices")


@dataclass(frozen=True)
class Network:
    """`unusable` gives each other station with the reason; `shared_sd` is common to all."""

    usable: tuple[StationWind, ...]
    unusable: tuple[tuple[Station, Phrase], ...]
    simulated: bool
    shared_sd: float = exposure.SHARED_SD


def load_network(workspace: Workspace) -> Network:
    """Every station of the store, as basic wind or with the reason why it gives none."""
    return network_in(Archive(workspace))


def network_in(archive: Archive) -> Network:
    """As `load_network`, from the stations as the archive listed them."""
    records = map(archive.record, archive.stations)
    found = [(record.station, wind_or_reason(record)) for record in records]
    usable = tuple(wind for _, wind in found if isinstance(wind, StationWind))
    unusable = tuple((station, reason) for station, reason in found if isinstance(reason, Phrase))
    return Network(usable, unusable, any(station.simulated for station, _ in found))


def wind_or_reason(record: Record) -> StationWind | Phrase:
    """Worked out once for each state of the inputs, so that a site report need not wait."""
    memo = _memo(record)
    kept = memo.read(record.all_inputs)
    if kept is None:
        try:
            wind = vars(_station_wind(record))
            arrays = {name: each.tolist() for name, each in wind.items() if name in _ARRAYS}
            kept = arrays | {name: wind[name] for name in _PLAIN}
        except UnusableError as error:
            kept = {"reason": error.reason}
        # Someone who may only read the workspace still gets the answer.
        with suppress(OSError):
            memo.write(record.all_inputs, kept)
    if isinstance(reason := kept.get("reason"), Phrase):
        return reason
    kept |= {name: np.array(kept[name]) for name in _ARRAYS}
    return StationWind(record.station, notices=tuple(kept.pop("notices")), **kept)


def is_worked_out(record: Record) -> bool:
    """Whether `wind_or_reason` has its answer ready."""
    return _memo(record).read(record.all_inputs) is not None


def _memo(record: Record) -> Memo:
    return Memo(record.archive.workspace, f"wind-{record.station.number}")


class UnusableError(InputError):
    """A record that gives no design speed. The reason is without the station's name."""

    def __init__(self, reason: Phrase) -> None:
        super().__init__(reason)
        self.reason = reason


# The codes that a station is compared with ask for the same few samples.
@lru_cache(maxsize=12)
def long_sample(record: Record, options: SampleOptions) -> StationSample:
    """Yearly maxima that are enough to fit, or an UnusableError."""
    if not record.stored.variables:
        raise UnusableError(Phrase("unusable.no-wind"))
    if options.variable not in record.stored.variables:
        raise UnusableError(Phrase("unusable.no-hourly-means"))
    try:
        drawn = draw_sample(record, options)
    except UncorrectableError:
        raise UnusableError(Phrase("unusable.no-gusts")) from None
    except InputError:
        raise UnusableError(Phrase("unusable.no-year")) from None
    if (count := len(drawn.sample.values)) < LEAST_YEARS:
        raise UnusableError(Phrase("unusable.too-short", count=count, needed=LEAST_YEARS))
    try:
        fit(drawn.sample, interval="none")
    except InputError as error:
        raise UnusableError(Phrase("unusable.no-fit", cause=error.args[0])) from None
    return drawn


def _station_wind(record: Record) -> StationWind:
    options = SampleOptions()
    measured = long_sample(record, options).sample
    basic = long_sample(record, replace(options, basis="basic"))
    height, basic_m_s = record.sensor_height, basic.sample.values

    def at_height(height_m: float) -> FloatArray:
        used = exposure.potential_factor(basic.gust_factors, height.used_m)
        return basic_m_s * exposure.potential_factor(basic.gust_factors, height_m) / used

    wind = StationWind(
        station=record.station,
        years=basic.sample.years,
        measured_m_s=measured.values[measured.years.searchsorted(basic.sample.years)],
        basic_m_s=basic_m_s,
        basic_if_at_10m_m_s=at_height(
            exposure.STANDARD_HEIGHT_M if height.is_doubtful else height.used_m
        ),
        basic_if_as_listed_m_s=at_height(height.listed_m),
        correction_sd=basic.own_sd,
        notices=(*basic.notices, *basic.sample.notices),
        uncorrected_m_s=measured.values[~np.isin(measured.years, basic.sample.years)],
        in_field=record.in_field,
    )
    try:
        gusts = long_sample(record, SampleOptions(variable="gust", basis=PEAK))
    except UnusableError:
        return wind
    return replace(
        wind, gust_years=gusts.sample.years, gust_m_s=gusts.sample.values, gust_sd=gusts.own_sd
    )
