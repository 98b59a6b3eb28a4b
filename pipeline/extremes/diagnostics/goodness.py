"""Does the distribution suit the sample, and would another say something else?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.diagnostics.skipped import attempt
from pipeline.extremes.distributions.registry import suited_to
from pipeline.extremes.fitting.bootstrap import sorted_hazards
from pipeline.extremes.fitting.fit import FittedModel, fit
from pipeline.extremes.fitting.model import Model

POOR_FIT = 0.01
OUTLYING = 0.001
DISAGREEMENT = 0.1
AS_GOOD_AIC = 2
_RESAMPLES = 499
# The statistic's distribution hardly changes with more values than this.
_MOST_SIMULATED_VALUES = 100


@dataclass(frozen=True)
class Goodness:
    """Anderson and Darling's A². A small p-value speaks against the distribution."""

    statistic: float
    p_value: float


@dataclass(frozen=True)
class Diagnosis(Goodness):
    """`rivals` are the maximum-likelihood fits of every distribution to the same sample."""

    rivals: tuple[FittedModel, ...]
    notices: tuple[str, ...]


def diagnose(fitted: FittedModel) -> Diagnosis:
    periods = [level.period_years for level in fitted.return_levels]
    tried = (
        attempt(partial(fit, fitted.sample, each.name, periods_years=periods, interval="none"))
        for each in suited_to(fitted.sample.kind)
    )
    rivals = tuple(each for each in tried if isinstance(each, FittedModel))
    goodness = goodness_of_fit(fitted)
    return Diagnosis(
        goodness.statistic, goodness.p_value, rivals, tuple(objections(fitted, goodness, rivals))
    )


def goodness_of_fit(fitted: FittedModel) -> Goodness:
    """The p-value comes from samples that are drawn from the fit and fitted in their turn.

    Ties would fail any test, so rounded values are first spread at random over their steps.
    """
    model, rng = fitted.model, np.random.default_rng(fitted.seed)
    with np.errstate(all="ignore"):
        unrounded = model.unrounded(fitted.estimate, rng.random((1, fitted.n)))
        (statistic,) = _statistic(model, unrounded, fitted.method)
        simulated = np.concatenate(
            [
                _statistic(model, model.distribution.level(hazards, fitted.estimate), fitted.method)
                for hazards in sorted_hazards(
                    min(fitted.n, _MOST_SIMULATED_VALUES), _RESAMPLES, fitted.seed
                )
            ]
        )
    as_large = np.count_nonzero(simulated >= statistic)
    return Goodness(float(statistic), float((as_large + 1) / (np.isfinite(simulated).sum() + 1)))


def objections(
    fitted: FittedModel, goodness: Goodness, rivals: Iterable[FittedModel]
) -> Iterator[str]:
    """Warn of a poor fit, an outlier, and a model as good by AIC with clearly another level."""
    title = fitted.model.distribution.title
    if goodness.p_value <= POOR_FIT:
        yield (
            f"{title} fits this sample poorly (Anderson-Darling test, p ≤ {POOR_FIT}). "
            "Look for a faulty value or a break in the record."
        )
    elif not fitted.flaws and _chance_of_highest(fitted) <= OUTLYING:
        yield (
            f"The highest value, {fitted.sample.values.max():.1f}, lies far outside the {title} "
            f"fit: under 1 in {1 / OUTLYING:.0f} such samples would reach it. Is it real?"
        )
    scores = [(each.aic, each) for each in rivals if each.aic is not None]
    own = next((aic for aic, each in scores if each.distribution == fitted.distribution), np.inf)
    # A shape held at its bound is no witness: a few tied low values can put it there.
    good = [each for aic, each in scores if aic <= own + AS_GOOD_AIC and not each.flaws]
    level = max(fitted.return_levels, key=lambda each: each.period_years)
    others = [
        f"{each.model.distribution.title} gives {value:.1f}"
        for each in good
        if abs((value := float(each.level(level.period_years))) / level.value - 1) > DISAGREEMENT
        and each.distribution != fitted.distribution
    ]
    if others:
        yield (
            f"Models disagree on the {level.period_years:g}-year level: {title} gives "
            f"{level.value:.1f}, while {' and '.join(others)} with a fit about as good or better."
        )


def _chance_of_highest(fitted: FittedModel) -> float:
    """That a sample from the fit reaches the highest value. A² hardly feels a single outlier."""
    hazard = fitted.model.distribution.hazard(fitted.sample.values.max(), fitted.estimate)
    return float(1 - (-np.expm1(-hazard)) ** fitted.n)


def _statistic(model: Model, samples: FloatArray, method: str) -> FloatArray:
    """A² of each sorted row against its own fit."""
    size = samples.shape[1]
    hazards = model.distribution.hazard(samples, model.estimate_each(samples, method)[..., None])
    # A value that the fit rules out counts as very unlikely, so that the statistic stays finite.
    hazards = np.clip(hazards, 1e-12, 30)
    logs = np.log(-np.expm1(-hazards)) - hazards[:, ::-1]
    return np.asarray(-size - np.vecdot(logs, 2 * np.arange(size) + 1.0) / size)
