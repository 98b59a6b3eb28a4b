"""A station's sample of extremes, as measured or corrected, with all that was left out of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from pipeline.climate.station import exposure
from pipeline.climate.station.screening import Record
from pipeline.core.arrays import FloatArray, IntArray, TimeArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.core.settings import Defaults
from pipeline.extremes.fitting.fit import FittedModel, ReturnLevel, fit
from pipeline.extremes.sampling import blocks
from pipeline.extremes.sampling.samples import Sample, Series, peaks_over_threshold, yearly_maxima
from pipeline.records.columns import GUST, GUST_HOUR, MEAN, MEAN_HOUR, VARIABLES
from pipeline.records.quality import resolution_m_s
from pipeline.records.stations import SIMULATED

BASES = ("measured", "potential", "basic")
# What TGB 1972 speaks of: the station's own terrain, but the standard height.
AT_10_M = "at-10-m"
# What the Eurocode's peak pressure speaks of: the gust at the height and terrain of basic wind.
PEAK = "peak"
_SHARED_SDS = {
    "potential": exposure.POTENTIAL_SHARED_SD,
    "basic": exposure.SHARED_SD,
    PEAK: exposure.GUST_SHARED_SD,
}


class UncorrectableError(InputError):
    """The years asked for have no gusts to tell their roughness from."""


@dataclass(frozen=True)
class SampleOptions:
    """None takes the default of windmark.toml; for `years`, the homogeneous period."""

    variable: str = "hourly-mean"
    sample: str = "maxima"
    block: str = "storm-year"
    years: tuple[int, int] | None = None
    min_coverage: float | None = None
    threshold: float | None = None
    quantile: float | None = None
    separation_hours: float | None = None
    keep_suspect: bool = False
    basis: str = "measured"

    def over(self, defaults: Defaults) -> dict[str, float]:
        """The settings that have a default in windmark.toml, as they apply."""
        given = {name: getattr(self, name) for name in Defaults.model_fields}
        return {name: getattr(defaults, name) if v is None else v for name, v in given.items()}


@dataclass(frozen=True)
class LeftOut:
    """A whole year, or one day's value."""

    when: int | date
    reason: Phrase


@dataclass(frozen=True)
class StationSample:
    """`own_sd` and `shared_sd` are relative errors of the correction; 0 where none was made."""

    record: Record
    options: SampleOptions
    series: Series
    sample: Sample
    years: tuple[int, int]
    gust_factors: FloatArray
    own_sd: float
    shared_sd: float
    left_out: tuple[LeftOut, ...]
    notices: tuple[Notice, ...]

    @property
    def relative_sd(self) -> float:
        """The relative error of the whole correction."""
        return math.hypot(self.own_sd, self.shared_sd)

    @property
    def speed_definition(self) -> Phrase:
        """Averaging time, height and terrain of these speeds."""
        variable, height = self.options.variable, self.record.sensor_height.words
        return Phrase(f"sample-speed.{self.options.basis}", variable=variable, height=height)

    def fit(self, *arguments: Any, **settings: Any) -> FittedModel:
        """As `extremes.fitting.fit`, with the error of the correction in the levels' intervals."""
        fitted = fit(self.sample, *arguments, **settings)
        return replace(
            fitted,
            return_levels=tuple(self.widened(level) for level in fitted.return_levels),
            notices=tuple(dict.fromkeys((*self.notices, *fitted.notices))),
        )

    def widened(self, level: ReturnLevel) -> ReturnLevel:
        """The level with the error of the correction in its interval."""
        if level.lower is None or not self.own_sd:
            return level
        wide = level.estimate.widened(self.relative_sd)
        return replace(level, lower=wide.lower, upper=wide.upper)


def draw_sample(record: Record, options: SampleOptions) -> StationSample:
    """Screen, correct and sample a record, and say what that left out."""
    _check(record, options)
    days = record.days(keep_suspect=options.keep_suspect)
    column, dates = VARIABLES[options.variable], days["date"].to_numpy()
    # The middle of the maximum's hour, so that peaks are parted by hours and not by dates.
    hours = days[GUST_HOUR if column == GUST else MEAN_HOUR].fill_null(12).to_numpy()
    times = dates.astype("datetime64[s]") + (hours.astype(np.int64) * 3600 - 1800).astype("m8[s]")
    measured_m_s = days[column].to_numpy()

    storm_years, year_of = blocks.years_of(times), blocks.years_of(times, options.block)
    period = options.years or record.homogeneous_years
    held = ~np.isnan(measured_m_s)
    asked = held if period is None else held & (year_of >= period[0]) & (year_of <= period[1])

    gust_factors, factors = _correction(record, options, dates, storm_years)
    if asked.any() and np.isnan(factors[asked]).all():
        where = {"station": record.label, "years": year_ranges(year_of[asked])}
        raise UncorrectableError(Phrase("sample.uncorrectable", basis=options.basis, **where))
    series = Series(times, measured_m_s * factors, resolution_m_s(record.station, dates) * factors)
    try:
        sample = sample_of(series, replace(options, years=period), record.archive.settings.defaults)
    except InputError as error:
        raise InputError(f"{record.label}: {error}") from None

    gust_factors = gust_factors[sample.positions]
    own_sd, doubts = _correction_error(record, options, storm_years[sample.positions], gust_factors)
    outside = [] if options.years else np.setdiff1d(year_of[held], year_of[asked]).tolist()
    uncorrected = np.setdiff1d(year_of[asked], year_of[asked & ~np.isnan(factors)]).tolist()
    if uncorrected:
        doubts.append(Notice("years-uncorrectable", Severity.DOUBT, years=year_ranges(uncorrected)))
    suspects, suspect_doubts = _suspects(record, options, period)
    left_out = (
        *(LeftOut(year, Phrase("left-out.inhomogeneous")) for year in outside),
        *(LeftOut(year, Phrase("left-out.no-gusts")) for year in uncorrected),
        *(
            LeftOut(each.year, each.reason)
            for each in sample.excluded
            if each.year not in uncorrected
        ),
        *suspects,
    )
    notices = (*_break_warning(record, options, year_of[asked]), *suspect_doubts, *doubts)
    notices += record.stored.notices
    if record.station.simulated:
        notices = (SIMULATED, *notices)
    shared_sd = _SHARED_SDS.get(options.basis, 0.0)
    used = sample.years if sample.kind == "maxima" else year_of[asked & ~np.isnan(factors)]
    years = int(used[0]), int(used[-1])
    return StationSample(
        record, options, series, sample, years, gust_factors, own_sd, shared_sd, left_out, notices
    )


def sample_of(series: Series, options: SampleOptions, defaults: Defaults) -> Sample:
    """Of any record; `options.years` is taken as it stands."""
    if options.sample not in ("maxima", "pot"):
        raise InputError(f"Unknown sample '{options.sample}'. Choose from maxima, pot.")
    if options.threshold is not None and options.quantile is not None:
        raise InputError("Give a threshold or a quantile, not both.")
    chosen, years, block = options.over(defaults), options.years, options.block
    coverage = chosen.pop("min_coverage")
    if options.sample == "pot":
        return peaks_over_threshold(
            series, threshold=options.threshold, years=years, block=block, **chosen
        )
    if (options.threshold, options.quantile, options.separation_hours) != (None, None, None):
        raise InputError("A threshold, quantile or separation is for peaks. Choose the sample pot.")
    return yearly_maxima(series, block=block, years=years, min_coverage=coverage)


def year_ranges(years: Sequence[int] | IntArray) -> list[Phrase | int]:
    """Each run of years as one item.

    >>> [str(each) for each in year_ranges([1971, 1972, 1973, 1980])]
    ['1971-1973', '1980']
    """
    ordered = np.unique(years)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return [
        Phrase("sample.years", first=run[0], last=run[-1]) if len(run) > 1 else int(run[0])
        for run in runs
    ]


def _check(record: Record, options: SampleOptions) -> None:
    is_internal = options.basis == (PEAK if options.variable == "gust" else AT_10_M)
    basis = "measured" if is_internal else options.basis
    for name, value, known in (
        ("variable", options.variable, tuple(VARIABLES)),
        ("basis", basis, BASES),
    ):
        if value not in known:
            raise InputError(f"Unknown {name} '{value}'. Choose from {', '.join(known)}.")
    if not record.stored.variables:
        raise InputError(f"{record.label} has no wind measurements. Choose another station.")
    if options.variable not in record.stored.variables:
        raise InputError(
            f"{record.label} has no {options.variable} values. "
            f"Choose the variable {' or '.join(record.stored.variables)}."
        )
    if options.variable == "gust" and basis != "measured":
        raise InputError(f"{options.basis.capitalize()} wind is a mean: gusts have no such basis.")


def _correction(
    record: Record, options: SampleOptions, dates: TimeArray, storm_years: IntArray
) -> tuple[FloatArray, FloatArray]:
    """Each day's gust factor, and the factor on its speed; NaN where there is none."""
    height = record.sensor_height
    at_10_m = height.used_m == exposure.STANDARD_HEIGHT_M and not height.is_doubtful
    if options.basis == "measured" or (options.basis == AT_10_M and at_10_m):
        return np.full(len(storm_years), np.nan), np.ones(len(storm_years))
    gust_factors = record.exposure.gust_factors(storm_years, record.directions_deg)
    if options.basis == AT_10_M:
        return gust_factors, exposure.height_factor(gust_factors, height.used_m)
    if options.basis == PEAK:
        undamping = record.exposure.undamping(dates, gust_factors)
        return gust_factors, undamping * exposure.peak_factor(gust_factors, height.used_m)
    factors = exposure.potential_factor(gust_factors, height.used_m)
    if options.basis == "basic":
        factors *= exposure.BASIC_TERRAIN_FACTOR
        if VARIABLES[options.variable] == MEAN:
            factors *= exposure.ten_minute_factor(record.ten_minute_ratios, gust_factors)
    return gust_factors, factors


def _correction_error(
    record: Record, options: SampleOptions, storm_years: IntArray, gust_factors: FloatArray
) -> tuple[float, list[Notice]]:
    if np.isnan(gust_factors).all():
        return 0.0, []
    height, doubts = record.sensor_height, []
    if height.is_doubtful:
        doubts.append(Notice("sensor-height-in-doubt", height=height.words))
    if len(borrowed := record.exposure.borrowed_years(storm_years)):
        doubts.append(Notice("borrowed-roughness", Severity.DOUBT, years=year_ranges(borrowed)))
    if options.basis == AT_10_M:
        return height.error(gust_factors, exposure.height_factor), doubts
    if (options.variable, options.basis) == ("ten-minute", "basic") and not record.station.own_mast:
        doubts.append(Notice("last-ten-minutes"))
    return record.exposure.own_sd(storm_years, gust_factors, of_gusts=options.basis == PEAK), doubts


def _suspects(
    record: Record, options: SampleOptions, period: tuple[int, int] | None
) -> tuple[list[LeftOut], list[Notice]]:
    def in_period(first: date, last: date) -> bool:
        years = blocks.years_of(np.array([first, last], "datetime64[D]"), options.block)
        return period is None or (years[1] >= period[0] and years[0] <= period[1])

    suspects = [
        suspect
        for suspect in record.suspects
        if suspect.variable == options.variable and in_period(suspect.day, suspect.day)
    ]
    left_out, doubts = [], []
    if suspects:
        worst = max(suspects, key=lambda suspect: suspect.value_m_s)
        values = {"count": len(suspects), "value_m_s": worst.value_m_s, "day": worst.day}
        if options.keep_suspect:
            doubts.append(Notice("suspects-kept", **values))
        else:
            doubts.append(Notice("suspects-left-out", Severity.DOUBT, **values))
            for each in suspects:
                why = Phrase("left-out.suspect", value_m_s=each.value_m_s, reason=each.reason)
                left_out.append(LeftOut(each.day, why))
    excluded = [
        span
        for span in record.settings.exclude
        if span.variable in (None, options.variable) and in_period(span.first, span.last)
    ]
    for span in excluded:
        key = f"left-out.by-user.{'span' if span.to else 'day'}{'-why' if span.reason else ''}"
        left_out.append(LeftOut(span.first, Phrase(key, last=span.last, reason=span.reason)))
    if excluded:
        spans = [
            Phrase("sample.days", first=span.first, last=span.to) if span.to else span.first
            for span in excluded
        ]
        doubts.append(Notice("excluded-by-user", spans=spans))
    return left_out, doubts


def _break_warning(record: Record, options: SampleOptions, years: IntArray) -> list[Notice]:
    first, last = years.min(), years.max()
    within = [step for step in record.steps if first < step.year <= last]
    steps = [Phrase("sample.step", change=s.change, year=s.year) for s in within or record.steps]
    if within:
        return [Notice("spans-break", steps=steps)]
    if record.steps and not options.years:
        return [Notice("homogeneous-period", steps=steps, first_year=first, last_year=last)]
    return []
