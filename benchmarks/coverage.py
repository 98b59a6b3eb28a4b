"""Seeded simulations with a known truth: intervals, rounding, and fits that go wrong.

Run with no arguments, or name the parts: intervals, factors, rounding, failures, pyextremes. The
first four take about five minutes together, and pyextremes about ten.
"""

import sys
import warnings
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from pipeline.core.errors import InputError
from pipeline.extremes.diagnostics.factors import level_ratio
from pipeline.extremes.distributions.base import METHODS
from pipeline.extremes.distributions.registry import suited_to
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import Sample, Series, from_values, peaks_over_threshold

SIZES = (20, 30, 60)
PEAKS_A_YEAR = 3
THRESHOLD_M_S = 14.0


@dataclass(frozen=True)
class Truth:
    """A wind climate. Its samples and its 50-year level come from scipy."""

    distribution: str
    shape: float = 0.0

    @property
    def source(self):
        if self.distribution == "gpd":
            return stats.genpareto(self.shape, THRESHOLD_M_S, 2.3)
        return stats.genextreme(-self.shape, 20, 2.3)

    @property
    def chance(self) -> float:
        """That one value exceeds the 50-year level."""
        return -np.log(0.98) / PEAKS_A_YEAR if self.distribution == "gpd" else 0.02

    @property
    def level(self) -> float:
        return self.source.isf(self.chance)

    def samples(self, size: int, trials: int, step: float = 0.0, seed: int = 1):
        rng = np.random.default_rng([seed, size])
        for values in self.source.rvs((trials, size), random_state=rng):
            if step:
                # On a grid whose first step starts at the threshold.
                values = THRESHOLD_M_S + step * (np.floor((values - THRESHOLD_M_S) / step) + 0.5)
            if self.distribution != "gpd":
                yield from_values(values)
                continue
            years, cuts = rng.gamma(size) / PEAKS_A_YEAR, np.full(size, THRESHOLD_M_S)
            yield Sample(
                "pot", values, np.full(size, step), years, threshold=THRESHOLD_M_S, cuts=cuts
            )

    def __str__(self) -> str:
        return self.distribution + (f" {self.shape:+.1f}" if self.shape else "")


def coverage(truth: Truth, size: int, trials: int, **settings) -> str:
    levels = (
        fit(sample, truth.distribution, **settings).return_levels[0]
        for sample in truth.samples(size, trials)
    )
    level = truth.level
    return f"{np.mean([each.lower <= level <= each.upper for each in levels]):.1%}"


def intervals() -> None:
    print("How often the 95% interval holds the true 50-year level")
    print(f"{'truth':10}{'n':>4}{'trials':>8}{'default':>9}{'other':>8}{'lmom':>8}{'mom':>8}")
    truths = [Truth("gumbel"), *(Truth(*each) for each in product(("gev", "gpd"), (-0.1, 0.1)))]
    for truth, size in product(truths, SIZES):
        trials, other = (2000, "profile") if truth.distribution == "gumbel" else (500, "bootstrap")
        cells = (
            coverage(truth, size, trials, **settings)
            for settings in ({}, {"interval": other}, {"method": "lmom"}, {"method": "mom"})
        )
        print(
            f"{truth!s:10}{size:4}{trials:8} " + "".join(f"{cell:>8}" for cell in cells), flush=True
        )
    print("Default: bootstrap for gumbel, profile for gev and gpd. Other: the other of the two.")


def factors() -> None:
    print("How often the interval of c_dir holds the truth (1000 records, twelve Gumbel sectors)")
    rng, shown = np.random.default_rng(1), (0, 2, 4, 6)
    locations = 19 + 3 * np.cos(np.radians(30 * np.arange(12)))
    overall = stats.gumbel_r.isf(0.02, 1.5 * np.log(np.exp(locations / 1.5).sum()), 1.5)
    truth = stats.gumbel_r.isf(0.02, locations, 1.5) / overall
    print(f"{'true c_dir':10}" + "".join(f"{truth[sector]:8.2f}" for sector in shown))
    for size in SIZES:
        held = np.zeros(len(shown))
        for years in rng.gumbel(locations, 1.5, (1000, size, 12)):
            for column, sector in enumerate(shown):
                ratio = level_ratio(years[:, sector], years.max(axis=1), 50)
                held[column] += ratio.lower <= truth[sector] <= ratio.upper
        print(f"{f'n = {size}':10}" + "".join(f"{each / 1000:8.1%}" for each in held))


def pyextremes() -> None:
    from pyextremes.models import MLE

    print("The same for pyextremes: maximum likelihood, with its default of 100 resamples")
    print(f"{'truth':10}{'trials':>8}" + "".join(f"{f'n = {size}':>9}" for size in SIZES))
    np.random.seed(1)  # noqa: NPY002, since pyextremes draws from the global generator
    for truth, name, fixed, trials in (
        (Truth("gumbel"), "gumbel_r", {}, 400),
        (Truth("gev", -0.1), "genextreme", {}, 100),
        (Truth("gpd", -0.1), "genpareto", {"floc": THRESHOLD_M_S}, 100),
    ):
        row = f"{truth!s:10}{trials:8}"
        for size in SIZES:
            held = 0
            for sample in truth.samples(size, trials):
                chance = truth.chance * (PEAKS_A_YEAR / sample.rate_per_year if fixed else 1)
                with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                    model = MLE(pd.Series(sample.values), name, fixed)
                    _, lower, upper = model.get_return_value(chance, alpha=0.95)
                held += lower <= truth.level <= upper
            row += f"{held / trials:9.0%}"
        print(row, flush=True)


def rounding() -> None:
    print("How far rounding to whole m/s moves the mean 50-year level (200 records of 30 years)")
    print(f"{'fit':18}{'unrounded':>10}{'corrected':>11}{'uncorrected':>13}")
    days = np.arange("1991-07-01", "2021-07-01", dtype="datetime64[D]")
    records = stats.gumbel_r(6, 2).rvs((200, len(days)), random_state=np.random.default_rng(1))

    def peaks(speeds, step):
        series = Series(days, np.maximum(speeds, 0), np.full(len(days), step))
        return peaks_over_threshold(series, threshold=12)

    samples = [
        (peaks(each, 0.0), peaks(each.round(), 1.0), peaks(each.round(), 0.0)) for each in records
    ]
    for name, method in [("exponential", "mle"), *product(["gpd"], METHODS)]:
        true, corrected, naive = np.mean(
            [
                [fit(each, name, method, interval="none").level(50) for each in row]
                for row in samples
            ],
            axis=0,
        )
        moves = f"{corrected / true - 1:+11.1%}{naive / true - 1:+13.1%}"
        print(f"{f'{name} {method}':18}{true:10.2f}{moves}")


def failures() -> None:
    print("10,000 samples of 20 to 60 values, shape -0.3 to 0.1, every other one in whole m/s")
    rng = np.random.default_rng(1)
    ratios: dict[str, list[float]] = {}
    for trial in range(10_000):
        truth = Truth(("gev", "gpd")[trial // 2 % 2], rng.uniform(-0.3, 0.1))
        (sample,) = truth.samples(int(rng.integers(20, 61)), 1, step=trial % 2, seed=trial)
        level = truth.level
        for family, method in product(suited_to(sample.kind), METHODS):
            if sample.kind == "pot" and not family.of_excesses:
                continue
            # The profile is the one interval that is a search of its own.
            interval = None if family.has_tail_shape and method == "mle" else "none"
            try:
                ratio = fit(sample, family.name, method, interval=interval).level(50) / level
            except InputError:
                ratio = np.nan
            ratios.setdefault(family.name, []).append(float(ratio))
    print(f"{'fit':16}{'fits':>7}{'failed':>8}{'absurd':>8}{'lowest':>8}{'highest':>9}")
    for name, listed in ratios.items():
        ratio = np.array(listed)
        absurd = (ratio < 0.5) | (ratio > 2)
        print(
            f"{name:16}{len(ratio):7}{np.isnan(ratio).sum():8}{absurd.sum():8}"
            f"{np.nanmin(ratio):8.2f}{np.nanmax(ratio):9.2f}"
        )
    print("By all three methods. Absurd: under half or over twice the true 50-year level.")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (intervals, factors, rounding, failures, pyextremes)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"Unknown part {', '.join(sorted(unknown))}. Choose from {', '.join(parts)}.")
    for chosen in sys.argv[1:] or parts:
        parts[chosen]()
        print()
