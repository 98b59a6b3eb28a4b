"""The way from a station's measured 50-year speed to its basic wind, factor by factor."""

from dataclasses import dataclass

import numpy as np

from pipeline.climate.regional.network import StationWind
from pipeline.climate.regional.pooled import PooledStation
from pipeline.climate.station import exposure
from pipeline.climate.station.gustiness import Origin, Period
from pipeline.climate.station.sampling import SampleOptions, draw_sample
from pipeline.climate.station.screening import Record
from pipeline.core.arrays import FloatArray
from pipeline.core.notices import Phrase
from pipeline.extremes.diagnostics.factors import SECTORS
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import from_values


@dataclass(frozen=True)
class CorrectionStep:
    """`factor` leads from the link before to this one's 50-year speed."""

    words: Phrase
    factor: float | None
    speed_m_s: float


@dataclass(frozen=True)
class Roughness:
    """Of the storm years `first_year` to `last_year`. `sectors_m` runs clockwise from north."""

    first_year: int
    last_year: int
    origin: Origin
    sectors_m: FloatArray
    overall_m: float
    gust_factor: float
    potential_factor: float


@dataclass(frozen=True)
class Chain:
    """`height_readings_m_s` is the basic wind at 10 m and at the listed height, if they differ."""

    links: tuple[CorrectionStep, ...]
    roughness: tuple[Roughness, ...]
    height: exposure.SensorHeight
    height_readings_m_s: tuple[float, float] | None
    own_sd: float
    shared_sd: float


def trace_chain(record: Record, wind: StationWind, pooled: PooledStation | None = None) -> Chain:
    """Each step's 50-year speed comes from a fit of its own, so the factors multiply exactly."""
    height = record.sensor_height
    basic_m_s = _level(wind.basic_m_s)
    to_basic = exposure.BASIC_TERRAIN_FACTOR * exposure.TEN_MINUTE_FACTOR
    if record.stored.has_ten_minute_peaks:
        potential = draw_sample(record, SampleOptions(basis="potential"))
        to_basic = basic_m_s / _level(potential.sample.values)
    if_at_10m_m_s = _level(wind.basic_if_at_10m_m_s)

    stages = [(Phrase("chain.measured"), wind.level(basis="measured").value)]
    if len(wind.uncorrected_m_s):
        words = Phrase("chain.correctable", first=wind.years[0], last=wind.years[-1])
        stages.append((words, _level(wind.measured_m_s)))
    if height.used_m == exposure.STANDARD_HEIGHT_M:
        words = Phrase("chain.roughness")
    elif height.is_doubtful:
        stages.append((Phrase("chain.if-at-10-m"), if_at_10m_m_s / to_basic))
        words = Phrase("chain.midway", height_m=height.used_m)
    else:
        words = Phrase("chain.roughness-and-height", height_m=height.used_m)
    stages.append((words, basic_m_s / to_basic))
    hourly_m_s = basic_m_s / to_basic * exposure.BASIC_TERRAIN_FACTOR
    stages.append((Phrase("chain.basic-roughness"), hourly_m_s))
    stages.append((Phrase("chain.ten-minutes"), basic_m_s))
    if pooled:
        words = Phrase("chain.pooled", first=pooled.first_year, last=pooled.last_year)
        stages.append((words, pooled.basic_m_s.value))
    links = tuple(
        CorrectionStep(words, speed_m_s / stages[index - 1][1] if index else None, speed_m_s)
        for index, (words, speed_m_s) in enumerate(stages)
    )

    readings_m_s = None
    if not np.array_equal(wind.basic_if_at_10m_m_s, wind.basic_if_as_listed_m_s):
        readings_m_s = if_at_10m_m_s, _level(wind.basic_if_as_listed_m_s)
    used = (
        _roughness(period, height.used_m, wind)
        for period in record.exposure.periods
        if period.last_year >= wind.years[0] and period.first_year <= wind.years[-1]
    )
    return Chain(links, tuple(used), height, readings_m_s, wind.correction_sd, exposure.SHARED_SD)


def _roughness(period: Period, height_m: float, wind: StationWind) -> Roughness:
    roughness_m = exposure.roughness_m(period.gust_factors, height_m)
    return Roughness(
        max(period.first_year, int(wind.years[0])),
        min(period.last_year, int(wind.years[-1])),
        period.origin,
        roughness_m[:SECTORS],
        float(roughness_m[SECTORS]),
        float(period.gust_factors[SECTORS]),
        float(exposure.potential_factor(period.gust_factors, height_m)[SECTORS]),
    )


def _level(maxima_m_s: FloatArray) -> float:
    return fit(from_values(maxima_m_s), interval="none").return_levels[0].value
