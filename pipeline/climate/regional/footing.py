"""Records of different years on one footing: a regional analysis of yearly maxima.

A yearly maximum is the station's mean plus its spread times an anomaly, of which a part is
shared by the whole country that year. The shared part tells how calm a short record's years
were. The anomalies of all stations then give one Gumbel distribution, since a station's own
scale is mostly noise. The spread grows with a power of the mean that the data choose; with
power 1 this is the index-flood method.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from pipeline.core.arrays import BoolArray, FloatArray, IntArray
from pipeline.core.estimates import Z_95
from pipeline.extremes.distributions.gumbel import Gumbel, by_likelihood

PERIOD_YEARS = 50
RESAMPLES = 300
_REFERENCE_YEARS = 50
_FEWEST_REFERENCE_YEARS = 10
_STATIONS_IN_A_REFERENCE_YEAR = 3
# Decides the power where there are few stations: 0 is one spread for all, 1 proportional.
_POWER_PRIOR, _POWER_PRIOR_SD = 0.5, 0.3
# Ties records that share no year to each other, and is too weak to bias those that do.
_RIDGE = 1e-3

YearlyMaxima = Sequence[tuple[IntArray, FloatArray]]


@dataclass(frozen=True)
class Footing:
    """50-year levels for the same years, in the order of the records. Errors are relative.

    `by_period` and `if_squared` are the levels' mean ratio to these under other choices: each half
    of the reference years alone, and a Gumbel distribution of the squared speed.
    """

    levels_m_s: FloatArray
    own_sds: FloatArray
    shared_sd: float
    reference_years: tuple[int, int]
    spread_power: float
    by_period: dict[tuple[int, int], float]
    if_squared: float

    @property
    def tail_sd(self) -> float:
        """The lighter tail lies two errors away, so that the interval reaches it."""
        return abs(math.log(self.if_squared)) / 2


def common_footing(records: YearlyMaxima) -> Footing:
    """From each station's storm years and their maxima.

    The method builds on Hosking and Wallis (1997), chapter 1, with errors from the Bayesian
    bootstrap of Rubin (1981). A station that saw only the calmer years is not taken for calmer:

    >>> years, maxima = np.arange(2000, 2020), np.linspace(18, 26, 20)
    >>> footing = common_footing([(years, maxima)] * 3 + [(years[:10], maxima[:10])])
    >>> round(float(footing.levels_m_s[3] / footing.levels_m_s[0]), 2)
    1.0
    """
    years, maxima, present = _tabled(records)
    reference, alike = _reference_years(present), np.ones(len(years))
    levels, power = _levels(maxima, present, reference, alike)

    # The Bayesian bootstrap (Rubin 1981) weighs a year alike at every station, so a storm stays
    # one event, and unlike drawing years it never leaves a short record empty.
    year_weights = np.random.default_rng(0).exponential(size=(RESAMPLES, len(years)))
    errors = np.log([_levels(maxima, present, reference, each)[0] for each in year_weights])
    shared = errors.mean(axis=1, keepdims=True)
    # From few years its variance is too small, and itself uncertain, as that of a mean is.
    count = int(reference.sum())
    widening = math.sqrt((count + 1) / (count - 1)) * float(stdtrit(count - 1, 0.975)) / Z_95

    def ratio(others: FloatArray) -> float:
        return float(np.mean(others / levels))

    halves = np.array_split(years[reference], 2) if count >= 2 * _FEWEST_REFERENCE_YEARS else []
    return Footing(
        levels,
        (errors - shared).std(axis=0),
        widening * float(shared.std()),
        _span(years[reference]),
        power,
        {_span(h): ratio(_levels(maxima, present, np.isin(years, h), alike)[0]) for h in halves},
        ratio(np.sqrt(_levels(maxima**2, present, reference, alike)[0])),
    )


def pooled_levels_m_s(records: YearlyMaxima, period_years: float) -> FloatArray:
    """The levels of `common_footing` for any return period, without their errors."""
    years, maxima, present = _tabled(records)
    return _levels(maxima, present, _reference_years(present), np.ones(len(years)), period_years)[0]


def _tabled(records: YearlyMaxima) -> tuple[IntArray, FloatArray, BoolArray]:
    """All years, and the maxima with a row for each station and a column for each year."""
    years = np.unique(np.concatenate([own_years for own_years, _ in records]))
    maxima = np.zeros((len(records), len(years)))
    present = np.zeros(maxima.shape, dtype=bool)
    for row, (own_years, values) in enumerate(records):
        columns = np.searchsorted(years, own_years)
        maxima[row, columns], present[row, columns] = values, True
    return years, maxima, present


def _span(years: IntArray) -> tuple[int, int]:
    return int(years[0]), int(years[-1])


def _reference_years(present: BoolArray) -> BoolArray:
    """The latest 50 years that three stations or more cover."""
    covered = np.flatnonzero(present.sum(axis=0) >= _STATIONS_IN_A_REFERENCE_YEAR)
    if len(covered) < _FEWEST_REFERENCE_YEARS:
        covered = np.arange(present.shape[1])
    return np.isin(np.arange(present.shape[1]), covered[-_REFERENCE_YEARS:])


def _levels(
    maxima: FloatArray,
    present: BoolArray,
    reference: BoolArray,
    year_weights: FloatArray,
    period_years: float = PERIOD_YEARS,
) -> tuple[FloatArray, float]:
    means = _station_means(maxima, present, reference, year_weights)
    power = _spread_power(maxima - means[:, None], means, present * year_weights)
    spreads = (means / means.mean()) ** power
    scaled = maxima / spreads[:, None]
    scaled_means = _station_means(scaled, present, reference, year_weights)
    # A year counts once, however many stations saw it.
    weights = present * reference * year_weights / present.sum(axis=0)
    anomalies = (scaled - scaled_means[:, None])[weights > 0]
    above_mean = _gumbel_level(anomalies, weights[weights > 0], period_years)
    return spreads * (scaled_means + above_mean), power


def _station_means(
    maxima: FloatArray, present: BoolArray, reference: BoolArray, year_weights: FloatArray
) -> FloatArray:
    """Least squares for station plus year, with the years averaging 0 over the reference."""
    weights = present * year_weights
    counts = present.sum(axis=0) + _RIDGE
    normal = np.diag(weights.sum(axis=1)) - (weights / counts) @ present.T
    right = (weights * (maxima - maxima.sum(axis=0) / counts)).sum(axis=1)
    stations = np.linalg.solve(normal, right)
    by_year = (present * (maxima - stations[:, None])).sum(axis=0) / counts
    means: FloatArray = stations + np.average(by_year, weights=year_weights * reference)
    return means


def _spread_power(departures: FloatArray, means: FloatArray, weights: FloatArray) -> float:
    """The slope of log spread on log mean; a spread is taken against all in the same years."""
    squares = departures**2
    usual = np.average(squares, axis=0, weights=weights)
    tiny = np.finfo(float).eps
    log_spreads = np.log(((weights * squares).sum(axis=1) + tiny) / (weights @ usual + tiny)) / 2
    # The log of a Gumbel sample's standard deviation has a variance of about 1/n.
    precisions = weights.sum(axis=1)
    log_means = np.log(means) - np.average(np.log(means), weights=precisions)
    prior = _POWER_PRIOR_SD**-2
    slope = (precisions @ (log_means * log_spreads) + prior * _POWER_PRIOR) / (
        precisions @ log_means**2 + prior
    )
    return float(np.clip(slope, 0, 1))


def _gumbel_level(values: FloatArray, weights: FloatArray, period_years: float) -> float:
    """By weighted maximum likelihood."""
    order = values.argsort()
    parameters = by_likelihood(values[order][None], weights[order])
    return float(Gumbel().level(np.log(period_years), parameters)[0])
