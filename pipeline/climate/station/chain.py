"""The way from a station's measured 50-year speed to its basic wind, factor by factor."""

from dataclasses import dataclass

import numpy as np

from pipeline.climate.regional.network import StationWind
from pipeline.climate.station import exposure
from pipeline.climate.station.gustiness import Origin, Period
from pipeline.climate.station.screening import Record
from pipeline.core.arrays import FloatArray
from pipeline.extremes.diagnostics.factors import SECTORS
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import from_values


@dataclass(frozen=True)
class CorrectionStep:
    """`factor` leads from the link before to this one's 50-year speed."""

    words: str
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


def trace_chain(record: Record, wind: StationWind) -> Chain:
    height = record.sensor_height
    to_basic = exposure.BASIC_TERRAIN_FACTOR * exposure.TEN_MINUTE_FACTOR
    basic_m_s = _level(wind.basic_m_s)
    if_at_10m_m_s = _level(wind.basic_if_at_10m_m_s)

    stages = [("Hourly mean as measured", wind.level(basis="measured").value)]
    if len(wind.uncorrected_m_s):
        words = f"Only the years that can be corrected, {wind.years[0]}-{wind.years[-1]}"
        stages.append((words, _level(wind.measured_m_s)))
    roughness = "From the roughness upwind of each storm to z_0 = 0.03 m"
    if height.used_m == exposure.STANDARD_HEIGHT_M:
        stages.append((f"{roughness}: potential wind", basic_m_s / to_basic))
    elif height.is_doubtful:
        stages.append((f"{roughness}, were the sensor at 10 m", if_at_10m_m_s / to_basic))
        words = f"From {height.used_m:.1f} m, midway to the listed height: potential wind"
        stages.append((words, basic_m_s / to_basic))
    else:
        words = f"{roughness}, and from {height.used_m:g} m to 10 m: potential wind"
        stages.append((words, basic_m_s / to_basic))
    stages.append(("To z_0 = 0.05 m", basic_m_s / exposure.TEN_MINUTE_FACTOR))
    stages.append(("To a 10-minute mean: basic wind", basic_m_s))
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
