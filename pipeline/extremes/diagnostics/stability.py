"""How far a level from storm peaks depends on the threshold and on the separation."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Phrase
from pipeline.extremes.diagnostics.skipped import attempt
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.fitting.guards import FEW_PEAKS
from pipeline.extremes.sampling.samples import SampledRecord

_QUANTILES = (0.85, 0.9, 0.93, 0.97, 0.98, 0.99, 0.995)
_SEPARATIONS_HOURS = (24.0, 48.0, 72.0, 120.0, 168.0)


@dataclass(frozen=True)
class Choice:
    """The GPD level of one choice of threshold and separation, and the peaks' mean excess."""

    threshold: float
    separation_hours: float
    peaks: int
    mean_excess: Estimate
    level: Estimate


@dataclass(frozen=True)
class ThresholdStability:
    """Each series varies one setting, and holds the chosen one among its values."""

    chosen: Choice
    by_threshold: tuple[Choice, ...]
    by_separation: tuple[Choice, ...]


def stability(
    record: SampledRecord, threshold: float, separation_hours: float, period_years: float = 50
) -> ThresholdStability:
    """The GPD's level and the mean excess around the chosen settings; Coles (2001), 4.3.1."""

    def choice(threshold: float, separation_hours: float) -> Choice:
        peaks = record.peaks(threshold, separation_hours)
        if len(peaks.values) < FEW_PEAKS:
            raise InputError(Phrase("skipped.few-peaks", needed=FEW_PEAKS, peaks=len(peaks.values)))
        excesses = peaks.values - peaks.cuts
        mean, reach = excesses.mean(), 1.96 * excesses.std(ddof=1) / np.sqrt(len(excesses))
        return Choice(
            threshold,
            separation_hours,
            len(excesses),
            Estimate.of(mean, mean - reach, mean + reach),
            fit(peaks, "gpd", periods_years=[period_years]).return_levels[0].estimate,
        )

    chosen = choice(threshold, separation_hours)

    def varied(settings: set[tuple[float, float]]) -> tuple[Choice, ...]:
        own = threshold, separation_hours
        tried = (
            chosen if each == own else attempt(partial(choice, *each))
            for each in sorted(settings | {own})
        )
        return tuple(each for each in tried if isinstance(each, Choice))

    return ThresholdStability(
        chosen,
        varied({(record.daily_quantile(each), separation_hours) for each in _QUANTILES}),
        varied({(threshold, each) for each in _SEPARATIONS_HOURS}),
    )
