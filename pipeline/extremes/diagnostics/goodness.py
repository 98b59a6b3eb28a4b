"""Does the distribution suit the sample, and would another say something else?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.cache import remembered
from pipeline.core.notices import Notice, Phrase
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
    notices: tuple[Notice, ...]


def diagnose(fitted: FittedModel) -> Diagnosis:
    """Test a fit, and hold it against every other distribution that suits its sample."""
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

    A² is that of Anderson and Darling (1954). Ties would fail any test, so rounded values are
    first spread at random over their steps.
    """
    inputs = fitted.model.inputs, fitted.method, fitted.estimate, fitted.seed
    return Goodness(*remembered(lambda: _tested(fitted), "goodness", inputs).tolist())


def _tested(fitted: FittedModel) -> FloatArray:
    model, rng = fitted.model, np.random.default_rng(fitted.seed)
    with np.errstate(all="ignore"):
        unrounded = model.unrounded(fitted.estimate, rng.random((1, fitted.n)))
        (statistic,) = _statistic(model, unrounded, fitted.method)
        batches = sorted_hazards(min(fitted.n, _MOST_SIMULATED_VALUES), _RESAMPLES, fitted.seed)
        drawn = (model.distribution.level(hazards, fitted.estimate) for hazards in batches)
        simulated = np.concatenate([_statistic(model, each, fitted.method) for each in drawn])
    as_large = np.count_nonzero(simulated >= statistic)
    return np.array([statistic, (as_large + 1) / (np.isfinite(simulated).sum() + 1)])


def objections(
    fitted: FittedModel, goodness: Goodness, rivals: Iterable[FittedModel]
) -> Iterator[Notice]:
    """Warn of a poor fit, an outlier, and a model as good by AIC with clearly another level."""
    name, highest = fitted.distribution, fitted.sample.values.max()
    if goodness.p_value <= POOR_FIT:
        yield Notice("poor-fit", distribution=name, p_limit=POOR_FIT)
    elif not fitted.flaws and _chance_of_highest(fitted) <= OUTLYING:
        yield Notice("outlying-value", distribution=name, value=highest, one_in=1 / OUTLYING)
    scores = [(each.aic, each) for each in rivals if each.aic is not None]
    own = next((aic for aic, each in scores if each.distribution == fitted.distribution), np.inf)
    # A shape held at its bound is no witness: a few tied low values can put it there.
    good = [each for aic, each in scores if aic <= own + AS_GOOD_AIC and not each.flaws]
    level = max(fitted.return_levels, key=lambda each: each.period_years)
    others = [
        Phrase("fit.rival", distribution=each.distribution, level=value)
        for each in good
        if abs((value := float(each.level(level.period_years))) / level.value - 1) > DISAGREEMENT
        and each.distribution != fitted.distribution
    ]
    if others:
        own_level = {"period_years": level.period_years, "level": level.value}
        yield Notice("models-disagree", distribution=name, rivals=others, **own_level)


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
