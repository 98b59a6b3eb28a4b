"""Simulated stations with shared storms and a known truth, written as KNMI writes its files.

Storms arrive as a Poisson process with exponential peaks, and the wind between storms stays
under the lowest peak. A station's yearly maximum of the basic wind is therefore exactly Gumbel.
The route from basic to measured wind is spelled out here on purpose: the exposure correction is
tested against it, so the two must not share code.
"""

import io
import math
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl
from scipy.special import log_ndtr, ndtr

from pipeline.core.arrays import FloatArray, IntArray, TimeArray
from pipeline.core.files import write_atomically
from pipeline.records.knmi.layout import daily_file, decade_of, hourly_file

_STORMS_PER_YEAR = 20
_GUMBEL_SCALE = 0.075  # of the 50-year speed, as is the next
_EVERYDAY_WEIBULL_SCALE = 0.225
_CORRELATION_KM = 400.0

_BLENDING_HEIGHT_M = 60.0
_POTENTIAL_ROUGHNESS_M = 0.03
_BASIC_PER_POTENTIAL = 0.978 * 1.10
_GUST_CONSTANT = 2.7
# The part of a gust above the hourly mean that the instruments of the years in knots recorded.
_OLD_GUST_RESPONSE = 0.88
# Makes the yearly maxima of the last ten minutes about 1.048 times those of the hour.
_TEN_MINUTE_SD = 0.046

_KNOT_M_S = 1852 / 3600
_FIRST_HOUR_IN_M_S = np.datetime64("1996-07-01T00")


@dataclass(frozen=True)
class SimulatedStation:
    """A station and its truth. Numbers from 900 to 999 are free of KNMI's station facts."""

    number: int
    name: str
    latitude: float
    longitude: float
    basic_m_s: float
    """The true 50-year basic wind speed."""
    roughness_m: tuple[float, ...] = (0.03,)
    """Of equal sectors, clockwise; the first is centred on north."""
    sensor_height_m: float = 10.0
    first_day: date = date.min
    """Where the record starts later than the simulation."""

    def basic_level_m_s(self, period_years: float) -> float:
        """The true basic wind speed of any return period."""
        return self.basic_m_s * (1 + _GUMBEL_SCALE * (_reduced(period_years) - _reduced(50)))


DEMO_STATIONS = (
    SimulatedStation(901, "Simulated Dune", 52.90, 4.73, 28.5, (0.005, 0.05, 0.02, 0.001)),
    SimulatedStation(902, "Simulated Harbour", 51.97, 4.15, 28.0, (0.002, 0.1, 0.1, 0.002)),
    SimulatedStation(903, "Simulated Polder", 52.35, 4.75, 26.0),
    SimulatedStation(904, "Simulated Marsh", 53.20, 6.10, 26.0, (0.02, 0.05, 0.05, 0.03)),
    SimulatedStation(905, "Simulated Heath", 52.15, 5.85, 23.5, (0.2, 0.4, 0.1, 0.2)),
    SimulatedStation(906, "Simulated Hills", 51.00, 5.85, 22.5, (0.1, 0.1, 0.05, 0.1)),
    SimulatedStation(907, "Simulated New Mast", 51.60, 5.00, 24.0, first_day=date(2021, 7, 1)),
)


def simulate(
    folder: Path,
    stations: Sequence[SimulatedStation] = DEMO_STATIONS,
    *,
    years: tuple[int, int] = (1981, 2025),
    hourly_from_year: int | None = 2011,
    last_day: date = date.max,
    seed: int = 0,
) -> list[Path]:
    """Write the storm years `years` (inclusive) under `folder`, and return the files.

    The same arguments give the same bytes. `last_day` only cuts the record short, so that a later
    call can extend it. With `hourly_from_year=None` there are daily files only.
    """
    hours = np.arange(f"{years[0] - 1}-07-01", f"{years[1]}-07-01", dtype="datetime64[h]")
    random = np.random.default_rng(seed)
    weather = _Weather.draw(hours, stations, random)
    files: dict[Path, tuple[SimulatedStation, pl.DataFrame]] = {}
    for index, station in enumerate(stations):
        hourly = _measure(station, hours, *weather.basic_wind(index, station.basic_m_s), random)
        hourly = hourly.filter(pl.col("YYYYMMDD").is_between(station.first_day, last_day))
        files[folder / daily_file(station.number)] = station, _daily(hourly)
        if hourly_from_year is not None:
            year = pl.col("YYYYMMDD").dt.year()
            recent = hourly.filter(year >= hourly_from_year)
            for decade in sorted({decade_of(each) for each in recent.select(year.unique())[:, 0]}):
                rows = recent.filter(year.is_between(decade, decade + 9))
                files[folder / hourly_file(station.number, decade)] = station, rows
    for path, (station, rows) in files.items():
        write_atomically(path, _zipped(f"{path.stem}.txt", _as_knmi_text(station, rows)))
    return list(files)


def _reduced(period_years: float) -> float:
    return -math.log(-math.log(1 - 1 / period_years))


_LOWEST_PEAK = 1 - _GUMBEL_SCALE * (_reduced(50) + math.log(_STORMS_PER_YEAR))


@dataclass(frozen=True)
class _Weather:
    """What the stations share. Scores are standard normal, with one column for each station."""

    everyday_scores: FloatArray
    everyday_direction_deg: FloatArray
    storm_hours: IntArray
    storm_scores: FloatArray
    storm_widths_hours: FloatArray
    storm_directions_deg: FloatArray

    @classmethod
    def draw(
        cls, hours: TimeArray, stations: Sequence[SimulatedStation], random: np.random.Generator
    ) -> "_Weather":
        mixing = _spatial_mixing(stations)
        days = len(hours) // 24
        day_of_year = (hours - hours.astype("datetime64[Y]")).astype(float) / 24
        season = np.exp(1.2 * np.cos(2 * np.pi * (day_of_year - 10) / 365.25))
        storms = random.poisson(_STORMS_PER_YEAR * round(days / 365.25))
        east, north = _drifting(days, 2, random).T
        return cls(
            everyday_scores=_drifting(days, len(stations), random) @ mixing,
            everyday_direction_deg=np.degrees(np.arctan2(east - 0.5, north - 0.3)),
            storm_hours=random.choice(len(hours), storms, p=season / season.sum()),
            storm_scores=random.standard_normal((storms, len(stations))) @ mixing,
            storm_widths_hours=random.uniform(6, 14, storms),
            storm_directions_deg=random.normal(250, 40, storms),
        )

    def basic_wind(self, station: int, basic_m_s: float) -> tuple[FloatArray, FloatArray]:
        """Speed in m/s and direction in degrees of every hour."""
        below_storms = 1 - math.exp(-((_LOWEST_PEAK / _EVERYDAY_WEIBULL_SCALE) ** 2))
        chance = below_storms * ndtr(self.everyday_scores[:, station])
        speed = _EVERYDAY_WEIBULL_SCALE * np.sqrt(-np.log1p(-chance))
        direction_deg = self.everyday_direction_deg.copy()
        peaks = _LOWEST_PEAK - _GUMBEL_SCALE * log_ndtr(-self.storm_scores[:, station])
        for hour, peak, width, heading in zip(
            self.storm_hours, peaks, self.storm_widths_hours, self.storm_directions_deg, strict=True
        ):
            span = np.arange(max(hour - 36, 0), min(hour + 37, len(speed)))
            storm = peak / (1 + ((span - hour) / width) ** 2)
            wins = storm > speed[span]
            speed[span[wins]] = storm[wins]
            direction_deg[span[wins]] = heading + 2.0 * (span[wins] - hour)  # a storm veers
        return basic_m_s * speed, direction_deg % 360


def _spatial_mixing(stations: Sequence[SimulatedStation]) -> FloatArray:
    """Turns independent scores into ones whose correlation falls with distance."""
    places_km = np.array([(111.2 * each.latitude, 68.4 * each.longitude) for each in stations])
    distances_km = np.linalg.norm(places_km[:, None] - places_km[None], axis=2)
    # The local part also keeps two stations on one spot from making the matrix singular.
    correlation = 0.97 * np.exp(-distances_km / _CORRELATION_KM) + 0.03 * np.eye(len(stations))
    return np.asarray(np.linalg.cholesky(correlation).T, dtype=float)


def _drifting(days: int, columns: int, random: np.random.Generator) -> FloatArray:
    """Hourly standard normal scores that change smoothly over a day or two."""
    daily = random.standard_normal((days + 2, columns))
    daily = (daily[1:] + daily[:-1]) / math.sqrt(2)
    weight = (np.arange(24) / 24)[None, :, None]
    hourly = (1 - weight) * daily[:-1, None] + weight * daily[1:, None]
    # Consecutive days correlate by a half, which gives this variance in between.
    scores: FloatArray = hourly / np.sqrt(1 - weight + weight**2)
    return scores.reshape(-1, columns)


def _measure(
    station: SimulatedStation,
    hours: TimeArray,
    basic_m_s: FloatArray,
    direction_deg: FloatArray,
    random: np.random.Generator,
) -> pl.DataFrame:
    """KNMI's hourly columns, for a sensor at the station's height over its terrain."""
    direction_deg = (np.round(direction_deg / 10) * 10 - 10) % 360 + 10
    sectors = len(station.roughness_m)
    sector = np.floor(direction_deg * sectors / 360 + 0.5).astype(int) % sectors
    roughness_m = np.array(station.roughness_m)[sector]
    log_height = np.log(station.sensor_height_m / roughness_m)
    blending_m_s = (
        basic_m_s
        / _BASIC_PER_POTENTIAL
        * math.log(_BLENDING_HEIGHT_M / _POTENTIAL_ROUGHNESS_M)
        / math.log(10 / _POTENTIAL_ROUGHNESS_M)
    )
    mean_m_s = blending_m_s * log_height / np.log(_BLENDING_HEIGHT_M / roughness_m)
    excess = _GUST_CONSTANT / log_height * random.gamma(30, 1 / 30, len(hours))
    gust_m_s = mean_m_s * (1 + excess * np.where(hours < _FIRST_HOUR_IN_M_S, _OLD_GUST_RESPONSE, 1))
    ten_minute_m_s = np.minimum(mean_m_s * random.normal(1, _TEN_MINUTE_SD, len(hours)), gust_m_s)

    step_m_s = np.where(hours < _FIRST_HOUR_IN_M_S, _KNOT_M_S, 1.0)
    speeds = {"FH": mean_m_s, "FF": ten_minute_m_s, "FX": gust_m_s}
    tenths = {
        name: np.round(np.round(values / step_m_s) * step_m_s * 10).astype(int)
        for name, values in speeds.items()
    }
    return pl.DataFrame(
        {
            "YYYYMMDD": hours.astype("datetime64[D]"),
            "HH": np.arange(len(hours)) % 24 + 1,
            "DD": np.where(tenths["FF"] > 0, direction_deg, 0).astype(int),
            **tenths,
        }
    )


def _daily(hourly: pl.DataFrame) -> pl.DataFrame:
    angle, speed = pl.col("DD").radians(), pl.col("FH")
    vector_deg = pl.arctan2((speed * angle.sin()).sum(), (speed * angle.cos()).sum()).degrees()
    return hourly.group_by("YYYYMMDD", maintain_order=True).agg(
        DDVEC=(vector_deg.round().cast(int) - 1) % 360 + 1,
        FG=speed.mean().round().cast(int),
        FHX=speed.max(),
        FHXH=speed.arg_max() + 1,
        FXX=pl.col("FX").max(),
        FXXH=pl.col("FX").arg_max() + 1,
    )


def _as_knmi_text(station: SimulatedStation, rows: pl.DataFrame) -> str:
    table = rows.select(pl.lit(station.number).alias("STN"), pl.all()).with_columns(
        pl.col("YYYYMMDD").dt.strftime("%Y%m%d")
    )
    preamble = (
        "# SIMULATED by windmark. These values were never measured.\n"
        "# Speeds are in 0.1 m/s, directions in degrees, hours in UT.\n"
        "#\n"
        "# STN         LON(east)   LAT(north)  ALT(m)      NAME\n"
        f"# {station.number:<12}{station.longitude:<12.3f}{station.latitude:<12.3f}"
        f"{0:<12.2f}{station.name}\n"
        "#\n"
        f"# STN,{','.join(f'{name:>5}' for name in rows.columns)}\n\n"
    )
    padded = table.select(pl.all().cast(pl.String).str.pad_start(5))
    return preamble + padded.write_csv(include_header=False, quote_style="never")


def _zipped(name: str, text: str) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        # A bare ZipInfo has a fixed date, so equal text gives equal bytes.
        archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, compresslevel=1)
    return content.getvalue()
