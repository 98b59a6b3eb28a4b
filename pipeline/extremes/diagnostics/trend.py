"""Change over time in a series of yearly values. Slopes are per decade."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.cache import remembered
from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.extremes.diagnostics.skipped import Skipped, attempt
from pipeline.extremes.fitting.bootstrap import central_range, pivot_steps
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.fitting.newton import by_differences, maximise
from pipeline.extremes.fitting.profile import limits_on
from pipeline.extremes.sampling.samples import Sample, from_values

NOT_HOMOGENEOUS = Notice("not-homogeneous", Severity.DOUBT)
WINDOW_YEARS = 25
SIGNIFICANCE = 0.05
LEAST_YEARS = 10
_PERMUTATIONS = 1999


@dataclass(frozen=True)
class Break:
    """`year` is the first year after the break."""

    year: int
    p_value: float
    mean_before: float
    mean_after: float


@dataclass(frozen=True)
class Slope:
    """A change per decade, and the chance of one as clear in a series that has none."""

    per_decade: Estimate
    p_value: float


@dataclass(frozen=True)
class MovingLocation:
    """A fit whose location is linear in time; `location` is that of the first year."""

    slope: Slope
    location: float
    scale: float
    shape: float
    log_likelihood: float


@dataclass(frozen=True)
class Window:
    """The return level from the maxima of these years alone."""

    first_year: int
    last_year: int
    level: Estimate


@dataclass(frozen=True, eq=False)
class Trend:
    """`line` and `parabola` are Kloet's (2024) first- and second-order trend, year by year."""

    years: IntArray
    values: FloatArray
    line: FloatArray
    parabola: FloatArray
    least_squares: Slope
    curvature_p_value: float
    mann_kendall: Slope
    moving_location: MovingLocation | Skipped
    windows: tuple[Window, ...] | Skipped
    likeliest_break: Break


def trend(maxima: Sample, period_years: float = 50) -> Trend:
    """Every measure of change in the yearly maxima. Quote it with NOT_HOMOGENEOUS."""
    years, values = maxima.years, maxima.values
    if len(years) < LEAST_YEARS:
        raise InputError(Phrase("skipped.trend", needed=LEAST_YEARS, years=len(years)))
    decades = (years - years.mean()) / 10
    tests = remembered(lambda: _tests(decades, values), "trend", decades, values).tolist()
    return Trend(
        years=years,
        values=values,
        line=np.polyval(np.polyfit(decades, values, 1), decades),
        parabola=np.polyval(np.polyfit(decades, values, 2), decades),
        least_squares=Slope(Estimate.of(*tests[0:3]), tests[3]),
        curvature_p_value=tests[4],
        mann_kendall=Slope(Estimate.of(*tests[5:8]), tests[8]),
        moving_location=attempt(lambda: moving_location(years, values)),
        windows=attempt(lambda: moving_windows(years, values, period_years)),
        likeliest_break=likeliest_break(years, values),
    )


def _tests(decades: FloatArray, values: FloatArray) -> FloatArray:
    """The line's slope with its limits and p-value, the curvature's p-value, and Sen's slope."""
    from scipy import stats

    line = stats.linregress(decades, values)
    reach = float(stats.t.ppf(0.975, len(values) - 2) * line.stderr)
    parabola, covariance = np.polyfit(decades, values, 2, cov=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        curvature = np.nan_to_num(abs(parabola[0]) / np.sqrt(covariance[0, 0]))
    sen = stats.theilslopes(values, decades)
    straight = line.slope, line.slope - reach, line.slope + reach, line.pvalue
    ranked = sen.slope, sen.low_slope, sen.high_slope, stats.kendalltau(decades, values).pvalue
    return np.array([*straight, 2 * stats.t.sf(curvature, len(values) - 3), *ranked])


def moving_location(
    years: IntArray, values: FloatArray, distribution: str = "gumbel"
) -> MovingLocation:
    """Maximum likelihood, and the likelihood-ratio test against no change; Coles (2001), 6.2."""
    steady = fit(from_values(values), distribution, interval="none")
    model, start = steady.model, steady.estimate
    # The last step tilts the location by so many scales per standard deviation of the years.
    tilt, elapsed = start[1] / years.std(), years - years.mean()

    def log_likelihood(steps: FloatArray) -> FloatArray:
        levelled = values - steps[-1][..., None] * tilt * elapsed
        parameters = model.moved(start, steps[:-1])[..., None]
        return np.asarray(model.distribution.log_density(levelled, parameters).sum(axis=-1))

    bounds = model.step_bounds(start, extra=1)
    origin = np.zeros((bounds.shape[1], 1))
    best = maximise(by_differences(lambda steps, _: log_likelihood(steps)), origin, bounds)
    if np.isnan(best).any():
        raise InputError(Phrase("skipped.moving-location"))

    def surface(steps: FloatArray) -> tuple[FloatArray, FloatArray]:
        steps = (steps.T + best[:, 0]).T
        return 10 * tilt * steps[-1:], log_likelihood(steps)

    with np.errstate(all="ignore"):
        inputs = "moving-location", years, model.inputs
        (lower,), (upper,) = remembered(
            lambda: limits_on(surface, bounds - best.T, len(values)), inputs
        )
    height, per_year = float(log_likelihood(best)[0]), best[-1, 0] * tilt
    gain = max(height - float(log_likelihood(origin)[0]), 0)
    location, scale, shape = model.moved(start, best[:-1])[:, 0].tolist()
    return MovingLocation(
        # Twice the gain is chi-squared with one degree of freedom.
        Slope(Estimate.of(10 * per_year, lower, upper), math.erfc(math.sqrt(gain))),
        float(location + per_year * elapsed[0]),
        scale,
        shape,
        height,
    )


def moving_windows(years: IntArray, values: FloatArray, period_years: float) -> tuple[Window, ...]:
    """The Gumbel level of each run of WINDOW_YEARS maxima."""
    if (have := len(values)) < (needed := WINDOW_YEARS + 5):
        raise InputError(Phrase("skipped.window", window=WINDOW_YEARS, needed=needed, years=have))
    first = fit(from_values(values[:WINDOW_YEARS]), "gumbel", interval="none")
    model, periods = first.model, np.array([period_years], dtype=np.float64)
    runs = np.sort(np.lib.stride_tricks.sliding_window_view(values, WINDOW_YEARS), axis=1)
    if (runs[:, 0] == runs[:, -1]).any():
        raise InputError(Phrase("skipped.constant-window", years=WINDOW_YEARS))
    estimates = model.estimate_each(runs, "mle")
    # The pivot depends on the number of years alone, so one bootstrap serves every window.
    steps = pivot_steps(model, "mle", first.estimate, first.resamples, first.seed)
    plausible = model.distribution.moved(
        estimates[..., None], steps[:, None, :].repeat(len(runs), 1)
    )
    lower, upper = central_range(model.levels(periods, plausible, 1)[0])
    levels = map(Estimate.of, model.levels(periods, estimates, 1)[0], lower, upper)
    return tuple(map(Window, years.tolist(), years[WINDOW_YEARS - 1 :].tolist(), levels))


def likeliest_break(years: IntArray, values: FloatArray) -> Break:
    """The rank test of Pettitt (1979). Its p-value comes from permutations, which allows for ties.

    A steady trend shows as a break too.

    >>> likeliest_break(np.arange(2001, 2009), np.array([20.0, 21, 19, 20, 25, 26, 24, 25])).year
    2005
    """
    ranks = np.sign(values[:, None] - values).sum(axis=1)
    sums = np.abs(np.cumsum(ranks))[:-1]
    shuffled = np.random.default_rng(0).permuted(np.tile(ranks, (_PERMUTATIONS, 1)), axis=1)
    as_large = np.count_nonzero(np.abs(np.cumsum(shuffled, axis=1)).max(axis=1) >= sums.max())
    split, p_value = int(sums.argmax()) + 1, float(as_large + 1) / (_PERMUTATIONS + 1)
    before, after = (float(each.mean()) for each in np.split(values, [split]))
    return Break(int(years[split]), p_value, before, after)
