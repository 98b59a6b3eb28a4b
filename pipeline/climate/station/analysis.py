"""All that a station's page says."""

from dataclasses import dataclass, replace

from pipeline.climate.regional.network import StationWind, long_sample, wind_or_reason
from pipeline.climate.station.chain import Chain, trace_chain
from pipeline.climate.station.comparison import StationComparison, compare, distinct
from pipeline.climate.station.sampling import SampleOptions, StationSample, draw_sample
from pipeline.climate.station.screening import Record
from pipeline.codes.eurocode import dutch_annex
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.core.settings import Defaults
from pipeline.extremes.diagnostics.curves import ReturnCurve, return_curve
from pipeline.extremes.diagnostics.factors import CodeCheck, against_code
from pipeline.extremes.diagnostics.study import Study, study
from pipeline.extremes.sampling.samples import Series
from pipeline.geography.country import Geography
from pipeline.geography.wind_area import station_area


@dataclass(frozen=True)
class LikeForLike:
    """The record as basic wind. There is no `code_check` outside the wind areas."""

    curve: ReturnCurve
    chain: Chain
    code_check: CodeCheck | None


@dataclass(frozen=True)
class StationAnalysis:
    """In place of `like_for_like` stands why the record cannot be corrected."""

    record: Record
    measured: StationSample
    measured_curve: ReturnCurve
    study: Study
    comparison: StationComparison
    like_for_like: LikeForLike | Phrase

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Those of the headline, and then those of the study, which is of measured speeds."""
        of_headline = distinct((*self.comparison.notices, *self.study.headline.notices))
        # The page leads with basic wind, and these quote other levels.
        others = (each for each in self.study.notices if each not in self.study.headline.notices)
        return *of_headline, *(Notice("as-measured", Severity.DOUBT, doubt=each) for each in others)


def analyse(record: Record) -> StationAnalysis:
    """Raises UnusableError if the record gives no design speed."""
    measured = long_sample(record, SampleOptions())
    statistics = study_station(measured)
    comparison, wind = compare(record), wind_or_reason(record)
    like = _like_for_like(comparison, wind) if isinstance(wind, StationWind) else wind
    curve = return_curve(statistics.headline)
    return StationAnalysis(record, measured, curve, statistics, comparison, like)


def study_station(drawn: StationSample) -> Study:
    """The study of the record behind a sample, over the same years and on the same basis."""
    record = drawn.record
    options = replace(drawn.options, years=drawn.options.years or record.homogeneous_years)
    return study_of(drawn.series, record.directions_deg, options, record.archive.settings.defaults)


def study_of(
    series: Series, directions_deg: FloatArray | None, options: SampleOptions, defaults: Defaults
) -> Study:
    """The study of any record; `options.years` is taken as it stands."""
    if options.threshold is not None:
        raise InputError("The diagnostics try thresholds around a quantile. Give that instead.")
    settings = options.over(defaults)
    return study(series, directions_deg, block=options.block, years=options.years, **settings)


def check_code(drawn: StationSample) -> CodeCheck | None:
    """Only maxima of basic wind, at a station in a wind area, can be held against the annex."""
    if drawn.options.basis != "basic" or drawn.sample.kind != "maxima":
        return None
    record = drawn.record
    finding = station_area(Geography.load(record.archive.workspace), record.station)
    if finding is None:
        return None
    code_m_s, annex_k = dutch_annex.BASIC_SPEEDS_M_S[finding.area], dutch_annex.SHAPES[finding.area]
    return against_code(drawn.sample, code_m_s, annex_k, drawn.relative_sd)


def _like_for_like(comparison: StationComparison, wind: StationWind) -> LikeForLike:
    record = comparison.record
    drawn = draw_sample(record, SampleOptions(basis="basic"))
    curve = return_curve(drawn.fit())
    curve = replace(curve, levels=tuple(map(drawn.widened, curve.levels)))
    return LikeForLike(curve, trace_chain(record, wind, comparison.pooled), check_code(drawn))
