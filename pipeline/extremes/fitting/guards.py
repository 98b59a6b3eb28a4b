"""What a fit refuses, and what it warns of."""

from collections.abc import Iterator

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.extremes.distributions.base import SHAPE_LIMIT
from pipeline.extremes.distributions.registry import suited_to
from pipeline.extremes.fitting.model import Model
from pipeline.extremes.sampling.samples import SAMPLE_WORDS

LEAST_VALUES = 5
LEAST_VALUES_WITH_SHAPE = 10
LONGEST_PERIOD_YEARS = 1e6
SHORT_YEARS = 20
FEW_PEAKS = 30
LONG_EXTRAPOLATION = 4


def check_sample(model: Model) -> None:
    distribution, sample, values = model.distribution, model.sample, model.sample.values
    if sample.kind not in distribution.samples:
        suited = ", ".join(each.name for each in suited_to(sample.kind))
        raise InputError(
            f"The {distribution.name} distribution does not describe {SAMPLE_WORDS[sample.kind]}. "
            f"Take the sample '{distribution.samples[0]}', or choose from {suited}."
        )
    for wrong, problem in (
        (~np.isfinite(values), "not a finite number. Remove it"),
        (values < 0, "negative. Remove it if it marks a missing value"),
        (
            (values == 0) & (not distribution.allows_zero),
            f"zero, which {distribution.name} cannot hold. Remove it, or choose gumbel",
        ),
    ):
        if wrong.any():
            first = wrong.argmax()
            raise InputError(f"Value {first + 1} of the sample ({values[first]:g}) is {problem}.")
    least = LEAST_VALUES_WITH_SHAPE if distribution.has_tail_shape else LEAST_VALUES
    remedy = "Lower the threshold" if sample.kind == "pot" else "Take a longer record"
    if len(values) < least:
        raise InputError(
            f"Too few values: a {distribution.name} fit needs at least {least}, and the sample "
            f"has {len(values)}. {remedy}."
        )
    if np.ptp(values) <= 1e-9 * values.max():
        raise InputError(
            f"The sample is constant: all {len(values)} values are {values[0]:g}, so there is no "
            "spread to fit. Check that these are the right values."
        )
    if model.corrects_rounding and (values - sample.cuts < sample.resolution).all():
        raise InputError(f"Every peak lies within one rounding step of the threshold. {remedy}.")


def check_periods(model: Model, periods_years: FloatArray) -> None:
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
            raise InputError(
                f"With {rate:.2g} peaks a year, the {period:g}-year level lies below the "
                "threshold. Lower the threshold, or ask for a longer return period."
            )


def doubts(model: Model, periods_years: FloatArray) -> Iterator[str]:
    """What speaks against any fit of this distribution to this sample."""
    distribution, sample = model.distribution, model.sample
    years, longest = sample.observed_years, periods_years.max()
    reach = f"{longest:,g} years is {longest / years:,.0f} times the record"
    far = longest > LONG_EXTRAPOLATION * years
    if round(years) < SHORT_YEARS:
        yield (
            f"Short sample: {years:.3g} years, where {SHORT_YEARS} or more are advised. "
            + (
                f"The extrapolation is long too: {reach}."
                if far
                else "One storm can move the level."
            )
        )
    elif far:
        yield f"Long extrapolation: {reach}. The interval holds only if the distribution does."
    if sample.kind == "pot" and len(sample.values) < FEW_PEAKS:
        yield f"Only {len(sample.values)} peaks, where {FEW_PEAKS} or more are advised."
    if sample.kind == "pot" and not distribution.of_excesses:
        yield (
            f"{distribution.title} ignores that peaks are cut off at the threshold, which biases "
            "the level. The GPD is the model for peaks."
        )


def flaws(model: Model, estimate: FloatArray, possible: bool) -> Iterator[str]:
    """What speaks against one estimate; `possible` is whether it allows every observed value."""
    distribution = model.distribution
    if distribution.has_tail_shape and abs(estimate[2]) > SHAPE_LIMIT - 1e-6:
        yield (
            f"The {distribution.title} shape is held at its bound of {estimate[2]:+.1f}: the "
            "sample does not pin the tail down. Prefer a model without a shape."
        )
    if not possible:
        yield (
            f"The fitted {distribution.title} rules out a value that was observed. "
            "Prefer maximum likelihood."
        )
