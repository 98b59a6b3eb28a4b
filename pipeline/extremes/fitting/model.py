"""A distribution set against a sample: its likelihood, its estimates and its return levels."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.cache import digest_of, remembered
from pipeline.extremes.distributions.base import SHAPE_LIMIT, Distribution, as_parameters
from pipeline.extremes.distributions.exponential import Exponential
from pipeline.extremes.fitting.newton import by_differences, maximise
from pipeline.extremes.sampling.samples import Sample

Quantities = Callable[[FloatArray, FloatArray], FloatArray]
"""From parameters (3, ...) and events a year (...) to the k quantities (k, ...) of interest."""

_UNROUNDINGS = 64


@dataclass(frozen=True, eq=False)
class Model:
    """Levels, likelihood and estimates, with the sample's rounding and rate allowed for."""

    distribution: Distribution
    sample: Sample

    @cached_property
    def origin(self) -> float:
        """Where a distribution of excesses starts: the threshold, corrected for rounding."""
        if not self.distribution.of_excesses:
            return 0.0
        cuts = self.sample.cuts
        return float(cuts[0] + (cuts - cuts[0]).mean())

    @cached_property
    def values(self) -> FloatArray:
        """The sample; for a distribution of excesses, each peak's own excess above the origin."""
        if self.distribution.of_excesses:
            return self.sample.values - self.sample.cuts + self.origin
        return self.sample.values

    @cached_property
    def inputs(self) -> str:
        """A digest of all that the model reads, except the rate, which moves with every new day."""
        sample = self.sample
        parts = sample.kind, sample.values, sample.resolution, sample.cuts
        return digest_of(self.distribution.name, *parts)

    @property
    def corrects_rounding(self) -> bool:
        """Rounding shifts a threshold; it hardly moves a fit to the values themselves."""
        return self.distribution.of_excesses and bool(self.sample.resolution.any())

    def estimate(self, method: str) -> FloatArray:
        """The three parameters, NaN if there is no fit."""
        return remembered(lambda: self._estimate(method), "estimate", self.inputs, method)

    def _estimate(self, method: str) -> FloatArray:
        if not self.corrects_rounding:
            return self.estimate_each(np.sort(self.values)[None], method)[:, 0]
        if method != "mle":
            return np.asarray(self.estimate_each(self._unroundings(), method).mean(axis=1))
        start = as_parameters(self.origin, np.array(self.values.mean() - self.origin))
        steps = maximise(
            by_differences(lambda steps, _: self.log_likelihood(self.moved(start, steps))),
            np.zeros((len(self.distribution.free), 1)),
            self.step_bounds(start),
        )
        return self.moved(start, steps)[:, 0]

    def estimate_each(self, samples: FloatArray, method: str) -> FloatArray:
        """Parameters (3, m) of sorted, unrounded samples (m, n) like this one."""
        estimator = self.distribution.estimators[method]
        parameters = estimator(samples - self.origin if self.origin else samples)
        parameters[0] += self.origin
        return parameters

    def log_likelihood(self, parameters: FloatArray, *, of_steps: bool = False) -> FloatArray:
        """For parameters (3, ...). A rounded value counts with the mean density over its step.

        `of_steps` asks for that even where the estimate takes values as they stand.
        """
        values, widths, counts = self._distinct
        parameters = parameters[..., None]
        exact = widths == 0 if of_steps or self.corrects_rounding else np.ones(len(values), bool)
        total = np.zeros(parameters.shape[1:-1])
        if exact.any():
            total += np.vecdot(
                self.distribution.log_density(values[exact], parameters), counts[exact]
            )
        if not exact.all():
            values, widths, counts = values[~exact], widths[~exact], counts[~exact]
            lower = self.distribution.hazard(values - widths / 2, parameters)
            upper = self.distribution.hazard(values + widths / 2, parameters)
            total += np.vecdot(np.log(-np.expm1(lower - upper) / widths) - lower, counts)
        return np.where(np.isnan(total), -np.inf, total)

    def moved(self, parameters: FloatArray, steps: FloatArray) -> FloatArray:
        """`parameters` (3,) after `steps` (free parameters, ...)."""
        every = np.zeros((3, *steps.shape[1:]))
        every[self.distribution.free_indices] = steps
        return self.distribution.moved(parameters, every)

    def step_bounds(self, parameters: FloatArray, extra: int = 0) -> FloatArray:
        """Bounds on the steps that `moved` takes, and on `extra` unbounded ones after them."""
        free = self.distribution.free
        bounds = np.outer([-np.inf, np.inf], np.ones(len(free) + extra))
        if self.distribution.has_tail_shape:
            bounds[:, free.index("shape")] = np.array([-SHAPE_LIMIT, SHAPE_LIMIT]) - parameters[2]
        return bounds

    def hazard_of_period(self, periods_years: FloatArray, rate: FloatArray | float) -> FloatArray:
        """The hazard of one event at the level whose yearly chance of exceedance is 1 / period.

        Peaks come as a Poisson process of `rate` a year; Coles (2001), 4.3.3 and 7.4.
        """
        if self.sample.kind == "maxima":
            return np.log(periods_years)
        return np.log(rate / -np.log1p(-1 / periods_years))

    def period_of_hazard(self, hazard: FloatArray, rate: FloatArray | float) -> FloatArray:
        """The inverse of `hazard_of_period`, in years."""
        with np.errstate(divide="ignore", over="ignore"):
            if self.sample.kind == "maxima":
                return np.exp(hazard)
            return np.asarray(1 / np.abs(np.expm1(-rate * np.exp(-hazard))))

    def levels(
        self, periods_years: FloatArray, parameters: FloatArray, rate: FloatArray | float
    ) -> FloatArray:
        """Return levels (periods, ...) for parameters (3, ...)."""
        periods = periods_years.reshape(-1, *[1] * (parameters.ndim - 1))
        hazard = self.hazard_of_period(periods, rate)
        # The far end of a rate's interval can put a short period's level under the threshold.
        return self.distribution.level(
            hazard if self.distribution.of_excesses else np.maximum(hazard, 1e-9), parameters
        )

    def unrounded(self, parameters: FloatArray, shares: FloatArray) -> FloatArray:
        """Sorted samples (m, n) with each value put `shares` (m, n) of the way through its step.

        The way is measured in probability, so more values land on the likelier side.
        """
        values, widths, counts = self._distinct
        values, widths = np.repeat([values, widths], counts.astype(np.int64), axis=1)
        lower = self.distribution.hazard(values - widths / 2, parameters)
        upper = self.distribution.hazard(values + widths / 2, parameters)
        spread = self.distribution.level(
            lower - np.log1p(shares * np.expm1(lower - upper)), parameters
        )
        # A step that the parameters rule out keeps its middle.
        return np.sort(np.where(lower < upper, spread, values), axis=1)

    @cached_property
    def _distinct(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Values, steps and counts: a thousand rounded peaks hold a few dozen distinct values."""
        pairs, counts = np.unique(self.values + 1j * self.sample.resolution, return_counts=True)
        return pairs.real, pairs.imag, counts.astype(np.float64)

    def _unroundings(self) -> FloatArray:
        """Sorted samples that could have been rounded to this one, under an exponential tail."""
        tail = Model(Exponential(), self.sample)
        # Each value visits every part of its step once, in an order of its own.
        shares = np.tile((np.arange(_UNROUNDINGS)[:, None] + 0.5) / _UNROUNDINGS, len(self.values))
        return tail.unrounded(
            tail.estimate("mle"), np.random.default_rng(0).permuted(shares, axis=0)
        )
