"""Intervals by a parametric bootstrap of pivots.

Each resample is drawn from the fit and fitted in turn. The steps that lead from its estimate back
to the truth are then taken from the real estimate. For a family of location and scale those steps
do not depend on the truth, so the interval is exact at any sample size, where the percentiles of
the estimates themselves cover too little.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.cache import remembered
from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.extremes.distributions.base import SHAPE_LIMIT
from pipeline.extremes.distributions.gumbel import Gumbel
from pipeline.extremes.fitting.model import Model, Quantities
from pipeline.extremes.sampling.samples import from_values

_BLOCK_VALUES = 2**21
_BATCH_VALUES = 2**16
_SHORT_SAMPLE = 200
_REDRAWS = 2
_MOST_FAILED = 0.02
_TAILS = np.array([0.025, 0.975])


def sorted_hazards(size: int, resamples: int, seed: int) -> Iterator[FloatArray]:
    """Sorted standard exponential samples, in batches small enough for the processor's cache."""
    per_block = max(_BLOCK_VALUES // size, 1)
    for first in range(0, resamples, per_block):
        block = _block(size, min(per_block, resamples - first), seed, first)
        yield from np.array_split(block, min(len(block), -(-block.size // _BATCH_VALUES)))


@lru_cache(maxsize=2)
def _block(size: int, resamples: int, seed: int, first: int) -> FloatArray:
    """Kept, since every fit to one sample starts from the same draws.

    The gaps between exponential order statistics are independent, so nothing needs sorting.
    """
    hazards = np.random.default_rng([seed, 1, first]).standard_exponential((resamples, size))
    hazards *= 1 / np.arange(size, 0, -1)
    np.cumsum(hazards, axis=1, out=hazards)
    hazards.flags.writeable = False
    return hazards


def pivot_steps(
    model: Model, method: str, estimate: FloatArray, resamples: int, seed: int
) -> FloatArray:
    """The steps (3, resamples) from each resample's estimate to the truth behind it."""
    size = len(model.values)
    if isinstance(model.distribution, Gumbel):
        # The steps are those of any Gumbel sample of this size, squared or not, so one set serves.
        drawn, truth = Model(Gumbel(), from_values(np.zeros(size))), np.array([0.0, 1, 0])
    else:
        drawn, truth = model, estimate

    def of_all() -> FloatArray:
        batches = sorted_hazards(size, resamples, seed)
        return np.concatenate([_steps(drawn, method, truth, each) for each in batches], axis=1)

    steps = remembered(of_all, "pivots", drawn.inputs, method, truth, resamples, seed)
    fitted = np.isfinite(steps).all(axis=0)
    if fitted.mean() < 1 - _MOST_FAILED:
        name, share = model.distribution.name, 1 - fitted.mean()
        raise InputError(Phrase("fit.resamples-fail", distribution=name, share=share))
    return steps[:, fitted]


def _steps(model: Model, method: str, estimate: FloatArray, hazards: FloatArray) -> FloatArray:
    distribution = model.distribution

    def drawn_from(truth: FloatArray) -> FloatArray:
        estimates = model.estimate_each(distribution.level(hazards, truth[..., None]), method)
        return distribution.steps_between(estimates, truth)

    if not distribution.has_tail_shape:
        return drawn_from(estimate)
    # Resamples drawn at the bound of the shape could only err to one side.
    steps = drawn_from(
        np.append(estimate[:2], np.clip(estimate[2], -SHAPE_LIMIT / 2, SHAPE_LIMIT / 2))
    )
    # In a short sample the steps depend on the true shape. Each resample is therefore drawn again,
    # from the same random numbers, with the shape that would have led it to the real estimate.
    for _ in range(_REDRAWS if len(model.values) < _SHORT_SAMPLE else 0):
        truths = np.repeat(estimate[:, None], len(hazards), axis=1)
        truths[2] = np.clip(estimate[2] + steps[2], -SHAPE_LIMIT, SHAPE_LIMIT)
        steps = drawn_from(truths)
    return steps


def bootstrap_limits(
    model: Model,
    method: str,
    estimate: FloatArray,
    quantities: Quantities,
    resamples: int,
    seed: int,
) -> FloatArray:
    """The lower and upper 95% limits (2, k) of the quantities."""
    plausible = model.distribution.moved(
        estimate, pivot_steps(model, method, estimate, resamples, seed)
    )
    if model.distribution.has_tail_shape:
        plausible[2] = np.clip(plausible[2], -SHAPE_LIMIT, SHAPE_LIMIT)
    rates = np.full(plausible.shape[1], model.sample.rate_per_year)
    if model.sample.kind == "pot":
        # The number of storms is Poisson, so their rate is uncertain too.
        storms = len(model.values)
        rates *= np.random.default_rng([seed, 2]).gamma(storms, 1 / storms, len(rates))
    return central_range(quantities(plausible, rates))


def central_range(draws: FloatArray) -> FloatArray:
    """The order statistics (2, k) that hold 95% of each row; an infinite draw does no harm.

    >>> central_range(np.arange(1.0, 1000)[None]).ravel().tolist()
    [25.0, 975.0]
    """
    ranks = np.rint(_TAILS * (draws.shape[1] + 1)).astype(np.int64) - 1
    return np.sort(draws, axis=1)[:, ranks].T
