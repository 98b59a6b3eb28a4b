"""The Eurocode's factors on the basic wind as a station measures them: c_dir, c_season and K."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import BoolArray, FloatArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Phrase
from pipeline.extremes.distributions.gumbel import Gumbel, by_l_moments
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling import blocks
from pipeline.extremes.sampling.samples import Sample, SampledRecord

SECTORS = 12
LEAST_YEARS = 10
_LEAST_SHARE_KNOWN = 0.8
_STRONGEST_SHARE = 1 / 3


@dataclass(frozen=True)
class Factor:
    """The level of one sector or month as a share of the level of all; None if too few years."""

    years: int
    ratio: Estimate | None


@dataclass(frozen=True, eq=False)
class StormRose:
    """Shares of all storms by sector, clockwise from north; and of those above `strong_above`."""

    storms: int
    shares: FloatArray
    strong_above: float
    strong_shares: FloatArray


@dataclass(frozen=True)
class CodeCheck:
    """The measured K of c_prob, and the return period that the code's speed has at the station."""

    code_speed: float
    annex_k: float
    k: Estimate
    period_years: Estimate


def sector_of(directions_deg: FloatArray) -> IntArray:
    """Sector 0 is centred on north; -1 where the direction is unknown.

    >>> sector_of(np.array([350, 20, 270, np.nan])).tolist()
    [0, 1, 9, -1]
    """
    known = (directions_deg >= 0) & (directions_deg <= 360)
    sectors = np.floor(np.where(known, directions_deg, 0) * SECTORS / 360 + 0.5) % SECTORS
    return np.where(known, sectors, -1).astype(np.int64)


def storm_rose(peaks: Sample, directions_deg: FloatArray) -> StormRose:
    """`directions_deg` runs along the series that the peaks were taken from."""
    sectors = sector_of(directions_deg[peaks.positions])
    sectors, values = sectors[sectors >= 0], peaks.values[sectors >= 0]
    if not len(sectors):
        raise InputError(Phrase("skipped.no-storm-direction"))
    strong = float(np.quantile(values, 1 - _STRONGEST_SHARE, method="higher"))
    return StormRose(
        len(sectors),
        np.bincount(sectors, minlength=SECTORS) / len(sectors),
        strong,
        np.bincount(sectors[values > strong], minlength=SECTORS) / len(sectors),
    )


def direction_factors(
    record: SampledRecord, maxima: Sample, directions_deg: FloatArray, period_years: float = 50
) -> tuple[Factor, ...]:
    """c_dir by sector, clockwise from north, from the years in which directions were recorded."""
    sectors = sector_of(directions_deg[record.positions])
    row = record.years - record.years[0]
    known = np.bincount(row, sectors >= 0) >= _LEAST_SHARE_KNOWN * np.bincount(row)
    highest = _highest(record, sectors, SECTORS)
    # A sector that the wind never came from had a calm year, not a gap.
    lowest = np.where(highest > 0, highest, np.inf).min(axis=0)
    highest = np.maximum(highest, np.where(np.isfinite(lowest), lowest, 0))
    usable = np.repeat(known[:, None], SECTORS, axis=1)
    return _factors(record, maxima, highest, usable, period_years, "skipped.directions")


def season_factors(
    record: SampledRecord, maxima: Sample, period_years: float = 50
) -> tuple[Factor, ...]:
    """c_season by month, January first, from the years in which that month was observed."""
    highest = _highest(record, blocks.month_numbers(record.times) % 12, 12)
    months, days = record.observed
    usable = np.zeros(highest.shape, dtype=bool)
    rows = blocks.block_years(months, record.block) - record.years[0]
    usable[rows, months % 12] = days >= _LEAST_SHARE_KNOWN * blocks.days_in(months)
    return _factors(record, maxima, highest, usable, period_years, "skipped.months")


def against_code(
    maxima: Sample, code_speed: float, annex_k: float, relative_sd: float = 0.0
) -> CodeCheck:
    """`maxima` are on the code's definition of speed, up to a common error of `relative_sd`.

    Gumbel on v² gives c_prob of EN 1991-1-4 (4.2) with n = 0.5 and K = scale / location.
    """
    squared = fit(maxima, "gumbel-squared", interval="none")
    (k_lower,), (k_upper,) = squared.bootstrap(
        # A location at or below zero would need a K beyond every bound.
        lambda parameters, _: parameters[1:2] / np.maximum(parameters[0], 0)
    )
    plain = fit(maxima, "gumbel", interval="none")

    def periods(parameters: FloatArray, rate: FloatArray) -> FloatArray:
        errors = np.random.default_rng(plain.seed + 1).lognormal(0, relative_sd, len(rate))
        hazard = plain.model.distribution.hazard(code_speed * errors, parameters)
        return plain.model.period_of_hazard(hazard, rate)[None]

    (shortest,), (longest,) = plain.bootstrap(periods)
    k = Estimate.of(squared.parameters.scale / squared.parameters.location, k_lower, k_upper)
    period_years = Estimate.of(plain.return_period(code_speed), shortest, longest)
    return CodeCheck(code_speed, annex_k, k, period_years)


def _highest(record: SampledRecord, groups: IntArray, count: int) -> FloatArray:
    """The highest value of each year (row) in each group (column); 0 where there is none."""
    rows, known = record.years - record.years[0], groups >= 0
    highest = np.zeros((rows[-1] + 1) * count)
    np.maximum.at(highest, rows[known] * count + groups[known], record.values[known])
    return highest.reshape(-1, count)


def _factors(
    record: SampledRecord,
    maxima: Sample,
    highest: FloatArray,
    usable: BoolArray,
    period_years: float,
    too_short: str,
) -> tuple[Factor, ...]:
    rows = maxima.years - record.years[0]
    highest, usable = highest[rows], usable[rows]
    if (most := usable.sum(axis=0).max()) < LEAST_YEARS:
        raise InputError(Phrase(too_short, needed=LEAST_YEARS, years=most))
    return tuple(
        Factor(int(use.sum()), level_ratio(part[use], maxima.values[use], period_years))
        for part, use in zip(highest.T, usable.T, strict=True)
    )


def level_ratio(part: FloatArray, whole: FloatArray, period_years: float) -> Estimate | None:
    """The ratio of two Gumbel levels, with a jackknife that leaves a year out of both at once.

    L-moments, because maximum likelihood lets one calm year in a quiet sector inflate the scale.

    >>> whole = np.arange(20.0, 30)
    >>> f"{level_ratio(0.8 * whole, whole, period_years=50):.2f}"
    '0.80 (0.80–0.80)'
    """
    from scipy.special import stdtrit

    size = len(part)
    if size < LEAST_YEARS or not part.all():
        return None

    def log_ratios(years: IntArray) -> FloatArray:
        with np.errstate(divide="ignore", invalid="ignore"):
            parameters = by_l_moments(np.sort(np.concatenate([part[years], whole[years]]), axis=1))
        of_part, of_whole = np.split(Gumbel().level(np.log([period_years]), parameters), 2)
        return np.log(of_part / of_whole)

    every = np.arange(size)
    (centre,) = log_ratios(every[None])
    without_one = log_ratios((every[:, None] + every[1:]) % size)
    reach = stdtrit(size - 1, 0.975) * np.sqrt((size - 1) * without_one.var())
    return Estimate.of(*np.exp([centre, centre - reach, centre + reach]))
