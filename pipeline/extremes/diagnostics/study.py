"""Everything that the statistics can say about one record."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase
from pipeline.extremes.diagnostics import factors
from pipeline.extremes.diagnostics.curves import Likeness, likeness
from pipeline.extremes.diagnostics.goodness import (
    DISAGREEMENT,
    Goodness,
    goodness_of_fit,
    objections,
)
from pipeline.extremes.diagnostics.skipped import Skipped, attempt
from pipeline.extremes.diagnostics.stability import ThresholdStability, stability
from pipeline.extremes.diagnostics.trend import Trend, trend
from pipeline.extremes.distributions.registry import suited_to
from pipeline.extremes.fitting.fit import DEFAULT_DISTRIBUTIONS, FittedModel, fit
from pipeline.extremes.sampling.samples import Sample, SampledRecord, Series

PERIOD_YEARS = 50


@dataclass(frozen=True)
class Candidate:
    """One distribution on one sample: its fit by each method, and the test of the likeliest.

    `aic_above_best` compares the distributions on the same sample.
    """

    distribution: str
    fits: tuple[FittedModel, ...]
    failures: tuple[Skipped, ...]
    goodness: Goodness | None
    aic_above_best: float | None


@dataclass(frozen=True)
class Study:
    """`headline` is Gumbel by maximum likelihood on the maxima, and `notices` are about it."""

    maxima: Sample
    peaks: Sample | Skipped
    headline: FittedModel
    peaks_fit: FittedModel | Skipped
    of_maxima: tuple[Candidate, ...]
    of_peaks: tuple[Candidate, ...]
    likenesses: tuple[Likeness, ...]
    stability: ThresholdStability | Skipped
    trend: Trend | Skipped
    storm_rose: factors.StormRose | Skipped
    direction_factors: tuple[factors.Factor, ...] | Skipped
    season_factors: tuple[factors.Factor, ...] | Skipped
    notices: tuple[Notice, ...]

    @property
    def fits(self) -> tuple[FittedModel, ...]:
        """Every fit that succeeded, on the maxima and then on the peaks."""
        return tuple(each for group in self.of_maxima + self.of_peaks for each in group.fits)


def study(
    series: Series,
    directions_deg: FloatArray | None = None,
    *,
    block: str = "storm-year",
    years: tuple[int, int] | None = None,
    min_coverage: float = 0.8,
    quantile: float = 0.95,
    separation_hours: float = 48,
) -> Study:
    """Refuses only a record whose maxima allow no Gumbel fit; other parts carry their reason."""
    if directions_deg is not None and len(directions_deg) != len(series.values):
        raise InputError("Directions and speeds differ in length. Give one direction per speed.")
    record = SampledRecord.of(series, block, years)
    maxima = record.maxima(min_coverage)
    headline = fit(maxima, periods_years=[PERIOD_YEARS])
    threshold = record.daily_quantile(quantile)
    peaks = attempt(lambda: record.peaks(threshold, separation_hours))
    of_maxima = _candidates(maxima)
    of_peaks = () if isinstance(peaks, Skipped) else _candidates(peaks)
    peaks_fit = peaks if isinstance(peaks, Skipped) else _default_of_peaks(of_peaks)

    rose: factors.StormRose | Skipped
    by_direction: tuple[factors.Factor, ...] | Skipped
    if directions_deg is None:
        rose = by_direction = Skipped(Phrase("skipped.no-directions"))
    else:
        rose = (
            peaks
            if isinstance(peaks, Skipped)
            else attempt(partial(factors.storm_rose, peaks, directions_deg))
        )
        by_direction = attempt(
            partial(factors.direction_factors, record, maxima, directions_deg, PERIOD_YEARS)
        )
    return Study(
        maxima=maxima,
        peaks=peaks,
        headline=headline,
        peaks_fit=peaks_fit,
        of_maxima=of_maxima,
        of_peaks=of_peaks,
        likenesses=tuple(
            likeness(each) for each in (headline, peaks_fit) if isinstance(each, FittedModel)
        ),
        stability=attempt(lambda: stability(record, threshold, separation_hours, PERIOD_YEARS)),
        trend=attempt(lambda: trend(maxima, PERIOD_YEARS)),
        storm_rose=rose,
        direction_factors=by_direction,
        season_factors=attempt(lambda: factors.season_factors(record, maxima, PERIOD_YEARS)),
        notices=tuple(_warnings(headline, of_maxima, peaks_fit)),
    )


def _candidates(sample: Sample) -> tuple[Candidate, ...]:
    tried = {
        each.name: [
            attempt(partial(fit, sample, each.name, method, periods_years=[PERIOD_YEARS]))
            for method in each.estimators
        ]
        for each in suited_to(sample.kind)
    }
    likeliest = {
        name: (each, each.aic)
        for name, outcomes in tried.items()
        for each in outcomes
        if isinstance(each, FittedModel) and each.aic is not None
    }
    best = min((aic for _, aic in likeliest.values()), default=0)
    return tuple(
        Candidate(
            name,
            tuple(each for each in outcomes if isinstance(each, FittedModel)),
            tuple(dict.fromkeys(each for each in outcomes if isinstance(each, Skipped))),
            goodness_of_fit(likeliest[name][0]) if name in likeliest else None,
            likeliest[name][1] - best if name in likeliest else None,
        )
        for name, outcomes in tried.items()
    )


def _default_of_peaks(candidates: tuple[Candidate, ...]) -> FittedModel | Skipped:
    (candidate,) = (
        each for each in candidates if each.distribution == DEFAULT_DISTRIBUTIONS["pot"]
    )
    likeliest = [each for each in candidate.fits if each.method == "mle"]
    return likeliest[0] if likeliest else candidate.failures[0]


def _warnings(
    headline: FittedModel, of_maxima: tuple[Candidate, ...], peaks_fit: FittedModel | Skipped
) -> Iterator[Notice]:
    yield from headline.notices
    for candidate in of_maxima:
        if headline in candidate.fits and candidate.goodness:
            rivals = (each for group in of_maxima for each in group.fits)
            yield from objections(headline, candidate.goodness, rivals)
    if isinstance(peaks_fit, FittedModel):
        own, other = headline.return_levels[0].value, peaks_fit.return_levels[0].value
        if abs(other / own - 1) > DISAGREEMENT:
            yield Notice("samples-disagree", period_years=PERIOD_YEARS, maxima=own, peaks=other)
