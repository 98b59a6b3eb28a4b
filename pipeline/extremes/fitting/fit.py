"""Fit a distribution to a sample, and read return levels with their 95% intervals from it."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase
from pipeline.extremes.distributions.registry import find_distribution
from pipeline.extremes.fitting import guards as checks
from pipeline.extremes.fitting.bootstrap import bootstrap_limits
from pipeline.extremes.fitting.model import Model, Quantities
from pipeline.extremes.fitting.profile import profile_limits
from pipeline.extremes.sampling.samples import Sample

DEFAULT_DISTRIBUTIONS = {"maxima": "gumbel", "pot": "gpd"}
INTERVALS = ("bootstrap", "profile", "none")
DEFAULT_SEED = 0
_RESAMPLES = range(50, 1_000_001)


@dataclass(frozen=True)
class Parameters:
    """The shape has the sign of Coles (2001), and is 0 where there is none; Weibull's is its k."""

    location: float
    scale: float
    shape: float


@dataclass(frozen=True)
class ReturnLevel:
    """The value exceeded with a yearly chance of 1 / period; no limits if none were asked for."""

    period_years: float
    value: float
    lower: float | None
    upper: float | None

    @property
    def estimate(self) -> Estimate:
        """The level with its interval, of a fit that was asked for one."""
        assert self.lower is not None and self.upper is not None
        return Estimate(self.value, self.lower, self.upper)


@dataclass(frozen=True)
class FittedModel:
    """`log_likelihood` is None if the fit rules out an observed value; `aic` is for "mle" only.

    `flaws` are those of the `notices` that concern this estimate and not the sample.
    """

    distribution: str
    method: str
    n: int
    parameters: Parameters
    parameter_intervals: Mapping[str, tuple[float, float]]
    return_levels: tuple[ReturnLevel, ...]
    interval: str
    resamples: int
    seed: int
    log_likelihood: float | None
    aic: float | None
    notices: tuple[Notice, ...]
    flaws: tuple[Notice, ...]
    model: Model = field(repr=False, compare=False)

    @property
    def sample(self) -> Sample:
        """What was fitted."""
        return self.model.sample

    @property
    def title(self) -> Phrase:
        """The distribution and the method."""
        return Phrase("fit.title", distribution=self.distribution, method=self.method)

    @property
    def estimate(self) -> FloatArray:
        """The parameters as an array."""
        return np.array(astuple(self.parameters))

    def level(self, periods_years: ArrayLike) -> FloatArray:
        """The return levels, in the shape of `periods_years`."""
        periods = np.asarray(periods_years, dtype=np.float64)
        checks.check_periods(self.model, periods.ravel())
        levels = self.model.levels(periods.ravel(), self.estimate, self.sample.rate_per_year)
        return levels.reshape(periods.shape)

    def at(self, periods_years: Sequence[float]) -> "FittedModel":
        """The same fit, read at other return periods."""
        return fit(
            self.sample,
            self.distribution,
            self.method,
            periods_years=periods_years,
            interval=self.interval,
            resamples=self.resamples,
            seed=self.seed,
        )

    def return_period(self, value: float) -> float:
        """In years; infinite beyond the upper end of a bounded tail."""
        if not value >= self.model.origin:
            raise InputError(f"The fit describes values from {self.model.origin:g}, not {value:g}.")
        hazard = self.model.distribution.hazard(np.array(value), self.estimate)
        return float(self.model.period_of_hazard(hazard, self.sample.rate_per_year))

    def bootstrap(self, quantities: Quantities) -> FloatArray:
        """The 95% limits (2, k) of any quantities that follow from the parameters."""
        with np.errstate(all="ignore"):
            return bootstrap_limits(
                self.model, self.method, self.estimate, quantities, self.resamples, self.seed
            )


def fit(
    sample: Sample,
    distribution: str | None = None,
    method: str = "mle",
    *,
    periods_years: Sequence[float] = (50,),
    interval: str | None = None,
    resamples: int = 1000,
    seed: int | None = None,
) -> FittedModel:
    """Fit Gumbel to maxima or the GPD to peaks, unless `distribution` names another.

    `interval` is by default the profile for the GEV and the GPD by "mle", else the bootstrap.

    >>> from pipeline.extremes.sampling.samples import from_values
    >>> fitted = fit(from_values([20, 21, 22, 24, 28]), method="lmom")
    >>> round(fitted.return_levels[0].value, 1)  # 21.42 + 3.902 * 2.74
    32.1
    """
    model = Model(find_distribution(distribution or DEFAULT_DISTRIBUTIONS[sample.kind]), sample)
    family, periods = model.distribution, np.array(periods_years, dtype=np.float64)
    seed = DEFAULT_SEED if seed is None else seed
    if interval is None:
        interval = "profile" if family.has_tail_shape and method == "mle" else "bootstrap"
    _check_settings(model, method, interval, resamples, seed)
    checks.check_sample(model)
    checks.check_periods(model, periods)

    def quantities(parameters: FloatArray, rate: FloatArray | float) -> FloatArray:
        levels = model.levels(periods, parameters, rate)
        return np.concatenate([levels, parameters[family.free_indices]])

    with np.errstate(all="ignore"):
        estimate = model.estimate(method)
        values = quantities(estimate, sample.rate_per_year)
        _check_finite(values, model, method)
        # Peaks are compared with the GPD's likelihood, which is that of their rounding steps.
        log_likelihood = float(model.log_likelihood(estimate, of_steps=sample.kind == "pot"))
        limits: list[tuple[float, float]] = []
        if interval != "none":
            lower, upper = (
                profile_limits(model, estimate, quantities, name=periods)
                if interval == "profile"
                else bootstrap_limits(model, method, estimate, quantities, resamples, seed)
            )
            _check_finite(upper - lower, model, method)
            lower[: len(periods)] = np.maximum(lower[: len(periods)], 0)
            lower, upper = np.minimum(lower, values), np.maximum(upper, values)
            limits = list(zip(lower.tolist(), upper.tolist(), strict=True))

    possible = log_likelihood > -np.inf
    flaws = tuple(checks.flaws(model, estimate, possible))
    return FittedModel(
        distribution=family.name,
        method=method,
        n=len(sample.values),
        parameters=Parameters(*estimate.tolist()),
        parameter_intervals=dict(zip(family.free, limits[len(periods) :], strict=False)),
        return_levels=tuple(
            ReturnLevel(period, float(values[index]), *(limits[index] if limits else (None, None)))
            for index, period in enumerate(periods.tolist())
        ),
        interval=interval,
        resamples=resamples,
        seed=seed,
        log_likelihood=log_likelihood if possible else None,
        aic=2 * (len(family.free) - log_likelihood) if possible and method == "mle" else None,
        notices=(*sample.notices, *checks.doubts(model, periods), *flaws),
        flaws=flaws,
        model=model,
    )


def _check_settings(model: Model, method: str, interval: str, resamples: int, seed: int) -> None:
    methods, title = (
        model.distribution.estimators,
        Phrase(f"distribution.{model.distribution.name}"),
    )
    if method not in methods:
        raise InputError(f"{title} has no method '{method}'. Choose from {', '.join(methods)}.")
    if interval not in INTERVALS:
        raise InputError(f"Unknown interval '{interval}'. Choose from {', '.join(INTERVALS)}.")
    if interval == "profile" and method != "mle":
        given = Phrase(f"estimator.{method}")
        raise InputError(
            f"A profile interval belongs to maximum likelihood, not to {given}. "
            "Choose the method mle, or the bootstrap interval."
        )
    if not _RESAMPLES[0] <= resamples <= _RESAMPLES[-1]:
        raise InputError(
            f"A 95% interval takes {_RESAMPLES[0]} to {_RESAMPLES[-1]:,} resamples, "
            f"not {resamples}. Try 1000."
        )
    if seed < 0:
        raise InputError(f"The seed must be a whole number of 0 or more, not {seed}.")


def _check_finite(numbers: FloatArray, model: Model, method: str) -> None:
    if not np.isfinite(numbers).all():
        values, name = model.sample.values, model.distribution.name
        counts = {"n": len(values), "distinct": len(np.unique(values))}
        span = {"lowest": values.min(), "highest": values.max()}
        raise InputError(Phrase("fit.diverges", distribution=name, method=method, **counts, **span))
