"""From the wind at a sensor to the wind that a code speaks of.

The method is that of Wieringa and of Beljaars (Verkaik 2000): gustiness gives the roughness
upwind, and the logarithmic profile leads up to a height where the ground nearby has no say, and
down again over standard terrain.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pipeline.climate.station.gustiness import DAMPING, FIRST_MODERN_DAY, Period
from pipeline.core.arrays import FloatArray, IntArray, TimeArray
from pipeline.core.notices import Phrase
from pipeline.extremes.diagnostics.factors import sector_of
from pipeline.extremes.sampling.blocks import years_of
from pipeline.records.stations import Station

GUST_CONSTANT = 2.7
BLENDING_HEIGHT_M = 60.0
STANDARD_HEIGHT_M = 10.0
POTENTIAL_ROUGHNESS_M = 0.03
BASIC_ROUGHNESS_M = 0.05
# G over that terrain.
BASIC_GUST_FACTOR = 1 + GUST_CONSTANT / math.log(STANDARD_HEIGHT_M / BASIC_ROUGHNESS_M)

# Estimated from KNMI's records by benchmarks/constants.py. Errors are relative standard errors.
TEN_MINUTE_FACTOR = 1.10
STATION_SD = 0.016
GUST_STATION_SD = 0.025

# What the error of each constant does to all stations alike; see docs/methods/like-for-like.md.
_GUST_CONSTANT_SD, _DAMPING_SD, _TEN_MINUTE_SD = 0.02, 0.006, 0.015
POTENTIAL_SHARED_SD = math.hypot(_GUST_CONSTANT_SD, _DAMPING_SD)
SHARED_SD = math.hypot(POTENTIAL_SHARED_SD, _TEN_MINUTE_SD)
GUST_SHARED_SD = 0.01

# Assumed, since the network cannot measure them.
_OWN_MAST_SD = 0.04
_OLD_INSTRUMENT_SD = 0.03
_BORROWED_SD = 0.06
_UNKNOWN_HEIGHT_REACH_M = 15.0
# The geometric mean of the heights that are listed for KNMI's other off-standard masts.
_USUAL_OFF_STANDARD_HEIGHT_M = 20.0


@dataclass(frozen=True)
class SensorHeight:
    """The height that the stored speeds stand for, with the other reading where it is in doubt."""

    listed_m: float
    alternative_m: float
    source: str
    """How the height is known: the last part of its key in the catalogue."""

    @property
    def words(self) -> Phrase:
        """The height, and how it is known."""
        return Phrase(f"sensor-height.{self.source}", height_m=self.listed_m)

    @property
    def is_doubtful(self) -> bool:
        """Whether the speeds may stand for another height than the listed one."""
        return self.listed_m != self.alternative_m

    @property
    def used_m(self) -> float:
        """Midway between 10 m and an unverified height, on the logarithmic scale of the profile."""
        if self.alternative_m == STANDARD_HEIGHT_M:
            return math.sqrt(self.listed_m * self.alternative_m)
        return self.listed_m

    def error(
        self, gust_factors: FloatArray, factor: Callable[[FloatArray, float], FloatArray]
    ) -> float:
        """The relative error that the doubt about the height brings to a correction factor."""
        ratios = factor(gust_factors, self.used_m) / factor(gust_factors, self.alternative_m)
        return float(np.abs(np.log(ratios)).mean())


def sensor_height(station: Station, setting_m: float | None) -> SensorHeight:
    """The user's setting if there is one, else what is known of the station."""
    if setting_m is not None:
        return SensorHeight(setting_m, setting_m, "set")
    listed_m = station.sensor_height_m
    if listed_m is not None and (station.own_mast or station.simulated):
        return SensorHeight(listed_m, listed_m, "known")
    if listed_m is not None:
        return SensorHeight(listed_m, STANDARD_HEIGHT_M, "listed")
    if station.reduced_to_10m and not station.off_standard_height:
        return SensorHeight(STANDARD_HEIGHT_M, STANDARD_HEIGHT_M, "reduced")
    if station.off_standard_height:
        return SensorHeight(_USUAL_OFF_STANDARD_HEIGHT_M, STANDARD_HEIGHT_M, "off-standard")
    if station.own_mast or station.kind.startswith("Platform"):
        return SensorHeight(STANDARD_HEIGHT_M, _UNKNOWN_HEIGHT_REACH_M, "unknown")
    return SensorHeight(STANDARD_HEIGHT_M, STANDARD_HEIGHT_M, "known")


def roughness_m(gust_factor: FloatArray, height_m: float) -> FloatArray:
    """z0 = z exp(-c / (G - 1)), after Verkaik (2000); the constant c is unverified.

    `gust_factor` G is the highest gust over the hourly mean, at the sensor's `height_m`.

    >>> float(roughness_m(np.array(1.54), height_m=10).round(3))  # 10 exp(-5)
    0.067
    """
    return height_m * np.exp(-GUST_CONSTANT / (gust_factor - 1))


def terrain_factor(from_roughness_m: FloatArray, height_m: float, to_m: float) -> FloatArray:
    """The speed at 10 m over roughness `to_m`, per unit of speed at the sensor's `height_m`.

    Verkaik (2000): up the logarithmic profile to 60 m, and down again.

    >>> float(terrain_factor(np.array(0.1), height_m=10, to_m=0.03).round(3))
    1.062
    """
    up = np.log(BLENDING_HEIGHT_M / from_roughness_m) / np.log(height_m / from_roughness_m)
    return up * math.log(STANDARD_HEIGHT_M / to_m) / math.log(BLENDING_HEIGHT_M / to_m)


def potential_factor(gust_factor: FloatArray, height_m: float) -> FloatArray:
    """From the speed at the sensor to potential wind, at 10 m over z0 = 0.03 m (Verkaik 2000).

    >>> float(potential_factor(np.array(1.465), height_m=10).round(2))  # The G of z0 = 0.03 m.
    1.0
    """
    return terrain_factor(roughness_m(gust_factor, height_m), height_m, POTENTIAL_ROUGHNESS_M)


def height_factor(gust_factor: FloatArray, height_m: float) -> FloatArray:
    """Down the logarithmic profile to 10 m, over the station's own terrain.

    >>> float(height_factor(np.array(1.54), height_m=20).round(3))  # (5 - ln 2) / 5
    0.861
    """
    # The profile has no meaning at 10 m over anything rougher than a city.
    own_roughness_m = np.minimum(roughness_m(gust_factor, height_m), 2.0)
    return np.log(STANDARD_HEIGHT_M / own_roughness_m) / np.log(height_m / own_roughness_m)


def peak_factor(gust_factor: FloatArray, height_m: float) -> FloatArray:
    """From a gust at the sensor to the gust at 10 m over z0 = 0.05 m.

    The gust is taken back to its hourly mean, which is moved as in Verkaik (2000), and then gets
    the gustiness of the standard terrain. With G = 1.8 the mean rises by 14.4%:

    >>> float(peak_factor(np.array(1.8), height_m=10).round(3))  # 1.144 x 1.510 / 1.8
    0.959
    """
    of_mean = terrain_factor(roughness_m(gust_factor, height_m), height_m, BASIC_ROUGHNESS_M)
    return of_mean * BASIC_GUST_FACTOR / gust_factor


def ten_minute_factor(measured_ratio: FloatArray, gust_factor: FloatArray) -> FloatArray:
    """From a day's highest hourly mean to its highest 10-minute mean, over standard terrain.

    A `measured_ratio` of the two replaces the usual factor. Its excess over 1 grows in step with
    G - 1 (benchmarks/constants.py), so that of a mast twice as gusty as the standard is halved:

    >>> ten_minute_factor(np.array([1.3, np.nan]), np.array([2.02, 2.02])).round(2).tolist()
    [1.15, 1.1]
    """
    own = 1 + (measured_ratio - 1) * (BASIC_GUST_FACTOR - 1) / (gust_factor - 1)
    return np.where(np.isnan(own), TEN_MINUTE_FACTOR, own)


def hourly_from_ten_minutes(ten_minute_m_s: FloatArray, gust_m_s: FloatArray) -> FloatArray:
    """The highest hourly mean that goes with a day's highest 10-minute mean and gust.

    The 10-minute mean lies a fixed share of the way from the hourly mean up to the gust
    (benchmarks/constants.py). Over standard terrain that gives the 10-minute factor:

    >>> float(hourly_from_ten_minutes(np.array(22.0), np.array(30.2)).round(1))
    20.0
    """
    share = (TEN_MINUTE_FACTOR - 1) / (BASIC_GUST_FACTOR - 1)
    return (ten_minute_m_s - share * gust_m_s) / (1 - share)


BASIC_TERRAIN_FACTOR = float(
    terrain_factor(np.array(POTENTIAL_ROUGHNESS_M), STANDARD_HEIGHT_M, BASIC_ROUGHNESS_M)
)


@dataclass(frozen=True)
class Exposure:
    """A station's gustiness over time, at its sensor's height, as modern instruments see it."""

    periods: tuple[Period, ...]
    height: SensorHeight
    own_mast: bool

    def gust_factors(self, years: IntArray, directions_deg: FloatArray) -> FloatArray:
        """G for each storm year and direction; NaN where the period has none.

        An unknown direction is sector -1, which picks the factor of all directions.
        """
        factors = np.full(len(years), np.nan)
        sectors = sector_of(directions_deg)
        for period in self.periods:
            within = (years >= period.first_year) & (years <= period.last_year)
            factors[within] = period.gust_factors[sectors[within]]
        return factors

    def borrowed_years(self, years: IntArray) -> IntArray:
        """Those of these storm years whose gustiness is that of another period."""
        borrowed = [
            year
            for period in self.periods
            if period.origin == "borrowed"
            for year in range(period.first_year, period.last_year + 1)
        ]
        return years[np.isin(years, borrowed)]

    def undamping(self, dates: TimeArray, gust_factors: FloatArray) -> FloatArray:
        """The factor on each day's gust that makes up for KNMI's old instruments."""
        damped = (dates < np.datetime64(FIRST_MODERN_DAY)) & (not self.own_mast)
        return gust_factors / (1 + (gust_factors - 1) * (1 - DAMPING * damped))

    def own_sd(self, years: IntArray, gust_factors: FloatArray, *, of_gusts: bool) -> float:
        """The relative error of corrected extremes in these years, less what stations share."""
        measured_sd = GUST_STATION_SD if of_gusts else STATION_SD
        return math.hypot(
            _OWN_MAST_SD if self.own_mast else measured_sd,
            self.height.error(gust_factors, potential_factor),
            _OLD_INSTRUMENT_SD * float(np.mean(years < years_of(str(FIRST_MODERN_DAY)))),
            _BORROWED_SD * len(self.borrowed_years(years)) / len(years),
        )
