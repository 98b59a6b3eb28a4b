"""A fit beside its sample, as the points of a return-level, Q-Q or density plot."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.fitting.fit import FittedModel, ReturnLevel

_SHORTEST_YEARS = 1.1
_LONGEST_YEARS = 200
_MOST_POINTS = 60


@dataclass(frozen=True, eq=False)
class ReturnCurve:
    """A fit's levels over the return period, and the sample at its plotting positions."""

    fit: FittedModel
    levels: tuple[ReturnLevel, ...]
    observed_periods_years: FloatArray
    observed_values: FloatArray


@dataclass(frozen=True, eq=False)
class Likeness:
    """Observed against fitted quantiles, and a histogram under the fitted density."""

    fit: FittedModel
    fitted_quantiles: FloatArray
    observed_quantiles: FloatArray
    bin_edges: FloatArray
    bin_densities: FloatArray
    grid: FloatArray
    densities: FloatArray


def return_curve(fitted: FittedModel) -> ReturnCurve:
    """Levels with their intervals from about one year to 200, or to the longest one fitted."""
    model, rate = fitted.model, fitted.sample.rate_per_year
    observed = model.period_of_hazard(_plotting_hazards(fitted.n), rate)
    asked = [level.period_years for level in fitted.return_levels]
    shortest = max(_SHORTEST_YEARS, observed[0]) if fitted.sample.kind == "pot" else observed[0]
    # Even steps on Gumbel paper, where the chance of no exceedance is exp(-exp(-variate)).
    ends = np.array([shortest, max(_LONGEST_YEARS, observed[-1], *asked)])
    first, last = -np.log1p(-1 / ends)
    periods = np.clip(-1 / np.expm1(-np.geomspace(first, last, 15)), *ends)
    shown = observed >= shortest
    return ReturnCurve(
        fitted,
        fitted.at(sorted({*periods.tolist(), *asked})).return_levels,
        observed[shown],
        np.sort(fitted.sample.values)[shown],
    )


def likeness(fitted: FittedModel) -> Likeness:
    """The points of a Q-Q plot and a density plot; Coles (2001), 2.6.7."""
    distribution, parameters = fitted.model.distribution, fitted.estimate
    # Spread over their steps, rounded values give no stairs in the one plot or comb in the other.
    shares = (np.arange(fitted.n)[None] * (np.sqrt(5) - 1) / 2 + 0.5) % 1
    with np.errstate(all="ignore"):
        (observed,) = fitted.model.unrounded(parameters, shares)
        counts, edges = np.histogram(observed, int(np.clip(np.sqrt(fitted.n), 5, 18)), density=True)
        lowest, highest = distribution.level(np.array([1e-3, 6.0]), parameters)
        grid = np.linspace(min(lowest, edges[0]), max(highest, edges[-1]), 80)
        densities = np.exp(distribution.log_density(grid, parameters))
    # Of many values keep all the highest, and ever fewer of the crowd below them.
    from_top = np.unique(np.geomspace(1, fitted.n, _MOST_POINTS).round().astype(np.int64))
    shown = np.arange(fitted.n) if fitted.n <= 2 * _MOST_POINTS else fitted.n - from_top[::-1]
    expected = distribution.level(_plotting_hazards(fitted.n), parameters)
    return Likeness(fitted, expected[shown], observed[shown], edges, counts, grid, densities)


def _plotting_hazards(size: int) -> FloatArray:
    """The plotting positions of Gringorten (1963), in rising order."""
    return -np.log((np.arange(size, 0, -1) - 0.44) / (size + 0.12))
