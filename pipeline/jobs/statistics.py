"""Extremes of a record, a fit to them, its diagnostics, and a station against the codes.

Imports of the store and of pandas are local, since a fit to bare maxima needs neither.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pipeline.climate.station.own_data import MaximaColumn, as_maxima, as_series, edge_notices
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, ranked
from pipeline.core.workspace import Workspace
from pipeline.extremes.diagnostics.goodness import Diagnosis, diagnose
from pipeline.extremes.fitting import fit as fitting
from pipeline.extremes.sampling.samples import Sample, Series
from pipeline.reporting.station.results import Row, events, fit_document
from pipeline.reporting.words import ENGLISH, notice_keys, speaking, warnings_of

if TYPE_CHECKING:
    import pandas as pd

    from pipeline.climate.station.comparison import StationComparison
    from pipeline.climate.station.sampling import SampleOptions, StationSample


@dataclass(frozen=True)
class ExtremesOrigin:
    """What a sample was drawn from. A user's own series has no `drawn`."""

    sample: Sample
    series: Series
    options: "SampleOptions"
    drawn: "StationSample | None" = None


class _WithNotices:
    _notices: tuple[Notice, ...]

    @property
    def notices(self) -> tuple[Row, ...]:
        """The notices as they are in JSON."""
        return tuple(notice_keys(self._notices)["notices"])

    def _table(self, rows: list[Row]) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(rows)
        frame.attrs.update(notice_keys(self._notices))
        return frame


@dataclass(frozen=True)
class Extremes(_WithNotices):
    """Yearly maxima or storm peaks, as `windmark.extremes` returns them.

    Attributes:
        n: The number of events.
        threshold: The speed in m/s that peaks lie above; None for maxima.
        rate_per_year: Events per observed year.
        excluded: Each year or date that was left out, with the reason.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
    """

    n: int
    threshold: float | None
    rate_per_year: float
    excluded: tuple[tuple[str, str], ...]
    warnings: tuple[str, ...]
    _notices: tuple[Notice, ...] = field(repr=False)
    _origin: ExtremesOrigin = field(repr=False, compare=False)

    def to_pandas(self) -> "pd.DataFrame":
        """The events by date, with their `year` and their `value` in m/s."""
        frame = self._table(events(self._origin.sample))
        return frame.astype({"time": "datetime64[s]"}).set_index("time")


@dataclass(frozen=True)
class Fit(_WithNotices):
    """A fitted distribution with its return levels, as `windmark.fit` returns it.

    Attributes:
        distribution: Its name, such as "gumbel".
        method: "mle", "mom" or "lmom".
        n: The number of values.
        parameters: Location, scale and shape. A positive GEV or GPD shape is a heavy tail.
        parameter_intervals: The 95% limits of those that were estimated.
        log_likelihood: None if the fit rules out an observed value.
        aic: Akaike's criterion, for "mle" only.
        p_value: Of the Anderson-Darling test. A small one speaks against the distribution.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
    """

    distribution: str
    method: str
    n: int
    parameters: Mapping[str, float]
    parameter_intervals: Mapping[str, tuple[float, float]]
    log_likelihood: float | None
    aic: float | None
    p_value: float
    warnings: tuple[str, ...]
    _notices: tuple[Notice, ...] = field(repr=False)
    _levels: tuple[fitting.ReturnLevel, ...] = field(repr=False)
    _fitted: fitting.FittedModel = field(repr=False, compare=False)
    _diagnosis: Diagnosis = field(repr=False, compare=False)

    def to_pandas(self) -> "pd.DataFrame":
        """The return levels by `period_years`: `value`, and its 95% `lower` and `upper`."""
        frame = self._table([asdict(level) for level in self._levels])
        return frame.astype(float).set_index("period_years")


@speaking(ENGLISH)
def extremes(workspace: Workspace, record: object, options: "SampleOptions") -> Extremes:
    """Of a stored station, by its number or name, or of a pandas Series of speeds in m/s."""
    from pipeline.climate.station.sampling import draw_sample, sample_of
    from pipeline.climate.station.screening import Archive
    from pipeline.core.settings import Defaults

    if isinstance(record, int | str | np.integer):
        drawn = draw_sample(Archive(workspace).record(str(record)), options)
        origin, before = ExtremesOrigin(drawn.sample, drawn.series, options, drawn), drawn.notices
        excluded = tuple((str(each.when), str(each.reason)) for each in drawn.left_out)
    else:
        if (options.variable, options.basis) != ("hourly-mean", "measured"):
            raise InputError("variable and basis need a stored station. Ingest your mast first.")
        series, before = as_series(record)
        origin = ExtremesOrigin(sample_of(series, options, Defaults()), series, options)
        before = (*before, *edge_notices(record, origin.sample))
        excluded = tuple((str(each.year), str(each.reason)) for each in origin.sample.excluded)
    sample, notices = origin.sample, ranked((*before, *origin.sample.notices))
    facts = len(sample.values), sample.threshold, sample.rate_per_year
    return Extremes(*facts, excluded, tuple(warnings_of(notices)), notices, origin)


@speaking(ENGLISH)
def fit(sample: Extremes | MaximaColumn | ArrayLike, *model: Any, **settings: Any) -> Fit:
    """Fit and test a distribution. `model` and `settings` are those of `fitting.fit`."""
    before: tuple[Notice, ...] = ()
    if not isinstance(sample, Extremes):
        maxima = as_maxima(sample)
        fitted, before = fitting.fit(maxima, *model, **settings), maxima.notices
    elif drawn := sample._origin.drawn:
        fitted = drawn.fit(*model, **settings)
    else:
        fitted, before = fitting.fit(sample._origin.sample, *model, **settings), sample._notices
    diagnosis = diagnose(fitted)
    notices = ranked((*before, *fitted.notices, *diagnosis.notices))
    return Fit(
        fitted.distribution,
        fitted.method,
        fitted.n,
        asdict(fitted.parameters),
        fitted.parameter_intervals,
        fitted.log_likelihood,
        fitted.aic,
        diagnosis.p_value,
        tuple(warnings_of(notices)),
        notices,
        fitted.return_levels,
        fitted,
        diagnosis,
    )


def fit_summary(result: Fit, sample: Extremes | MaximaColumn, *, with_diagnostics: bool) -> Row:
    """What `windmark fit --json` prints of a fit to this sample."""
    drawn = sample._origin.drawn if isinstance(sample, Extremes) else None
    summary = fit_document(result._fitted, result._diagnosis, drawn, result._notices)
    if with_diagnostics and isinstance(sample, Extremes):
        summary["diagnostics"], _ = diagnostics(sample)
    return summary


def diagnostics(sample: Extremes) -> tuple[dict[str, list[Row]], tuple[Notice, ...]]:
    """The tables of a study of the record behind `sample`, and the notices that go with them."""
    from pipeline.climate.station.analysis import check_code, study_of, study_station
    from pipeline.core.settings import Defaults
    from pipeline.reporting.station.diagnostics.tables import study_tables

    if not isinstance(sample, Extremes):
        raise InputError("diagnostics takes the result of windmark.extremes().")
    origin, check = sample._origin, None
    if origin.drawn:
        study, check = study_station(origin.drawn), check_code(origin.drawn)
    else:
        study = study_of(origin.series, None, origin.options, Defaults())
    return study_tables(study, check), ranked((*sample._notices, *study.notices))


def compare(workspace: Workspace, station: int | str) -> "StationComparison":
    """A stored station against each Dutch code."""
    from pipeline.climate.station import comparison, screening

    return comparison.compare(screening.Archive(workspace).record(station))
