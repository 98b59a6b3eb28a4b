"""What a fit refuses, and what it warns of."""

from collections.abc import Iterator

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase
from pipeline.extremes.distributions.base import SHAPE_LIMIT
from pipeline.extremes.distributions.registry import suited_to
from pipeline.extremes.fitting.model import Model

LEAST_VALUES = 5
LEAST_VALUES_WITH_SHAPE = 10
LONGEST_PERIOD_YEARS = 1e6
SHORT_YEARS = 20
FEW_PEAKS = 30
LONG_EXTRAPOLATION = 4


def check_sample(model: Model) -> None:
    """Refuse a sample that this distribution cannot be fitted to."""
    distribution, sample, values = model.distribution, model.sample, model.sample.values
    name, size = distribution.name, len(values)
    if sample.kind not in distribution.samples:
        suited = ", ".join(each.name for each in suited_to(sample.kind))
        raise InputError(
            f"The {name} distribution does not describe {Phrase(f'sample.{sample.kind}')}. "
            f"Take the sample '{distribution.samples[0]}', or choose from {suited}."
        )
    for key, wrong in (
        ("fit.not-finite", ~np.isfinite(values)),
        ("fit.negative", values < 0),
        ("fit.zero", (values == 0) & (not distribution.allows_zero)),
    ):
        if wrong.any():
            first = wrong.argmax()
            raise InputError(Phrase(key, place=first + 1, value=values[first], name=name))
    least = LEAST_VALUES_WITH_SHAPE if distribution.has_tail_shape else LEAST_VALUES
    if size < least:
        raise InputError(Phrase(f"fit.too-few.{sample.kind}", name=name, needed=least, n=size))
    if np.ptp(values) <= 1e-9 * values.max():
        raise InputError(Phrase("fit.constant", n=size, value=values[0]))
    if model.corrects_rounding and (values - sample.cuts < sample.resolution).all():
        raise InputError(Phrase("fit.one-step"))


def check_periods(model: Model, periods_years: FloatArray) -> None:
    """Refuse a return period that has no level."""
    rate = model.sample.rate_per_year
    if not len(periods_years):
        raise InputError("No return period was given. Give one, such as 50.")
    for period in periods_years:
        if not 1 < period <= LONGEST_PERIOD_YEARS:
            raise InputError(
                f"A return period must be more than 1 and at most {LONGEST_PERIOD_YEARS:,.0f} "
                f"years, not {period:g}: its level is exceeded with a yearly chance of 1 / period."
            )
        if model.hazard_of_period(period, rate) <= 0:
            raise InputError(Phrase("fit.below-threshold", rate=rate, period_years=period))


def doubts(model: Model, periods_years: FloatArray) -> Iterator[Notice]:
    """What speaks against any fit of this distribution to this sample."""
    distribution, sample = model.distribution, model.sample
    years, longest = sample.observed_years, periods_years.max()
    reach = {"period_years": longest, "times_record": longest / years}
    far = longest > LONG_EXTRAPOLATION * years
    if round(years) < SHORT_YEARS and far:
        yield Notice("short-sample-extrapolated", years=years, advised=SHORT_YEARS, **reach)
    elif round(years) < SHORT_YEARS:
        yield Notice("short-sample", years=years, advised=SHORT_YEARS)
    elif far:
        yield Notice("long-extrapolation", **reach)
    if sample.kind == "pot" and len(sample.values) < FEW_PEAKS:
        yield Notice("few-peaks", peaks=len(sample.values), advised=FEW_PEAKS)
    if sample.kind == "pot" and not distribution.of_excesses:
        yield Notice("threshold-ignored", distribution=distribution.name)


def flaws(model: Model, estimate: FloatArray, possible: bool) -> Iterator[Notice]:
    """What speaks against one estimate; `possible` is whether it allows every observed value."""
    distribution = model.distribution
    if distribution.has_tail_shape and abs(estimate[2]) > SHAPE_LIMIT - 1e-6:
        yield Notice("shape-at-bound", distribution=distribution.name, shape=estimate[2].round(1))
    if not possible:
        yield Notice("value-ruled-out", distribution=distribution.name)
