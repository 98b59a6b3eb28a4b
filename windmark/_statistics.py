"""Samples of extremes, and fits to them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pipeline.climate.station.analysis import check_code, study_of, study_station
from pipeline.climate.station.sampling import SampleOptions, StationSample, draw_sample, sample_of
from pipeline.climate.station.screening import Archive
from pipeline.core.errors import InputError
from pipeline.core.settings import Defaults
from pipeline.core.workspace import Workspace
from pipeline.extremes.diagnostics.goodness import diagnose
from pipeline.extremes.fitting import fit as fitting
from pipeline.extremes.sampling.samples import Sample, Series
from pipeline.reporting.station.diagnostics.tables import study_tables
from pipeline.reporting.station.results import events
from windmark._frames import Folder, with_warnings
from windmark._own_data import as_maxima, as_series


@dataclass(frozen=True)
class _OwnSample:
    series: Series
    options: SampleOptions
    sample: Sample


@dataclass(frozen=True)
class Extremes:
    """Yearly maxima or storm peaks. `excluded` pairs each year or date left out with why."""

    n: int
    threshold: float | None
    rate_per_year: float
    excluded: tuple[tuple[str, str], ...]
    warnings: tuple[str, ...]
    _origin: StationSample | _OwnSample = field(repr=False, compare=False)

    def to_pandas(self) -> pd.DataFrame:
        """The events by date, with their `year` and `value`."""
        frame = pd.DataFrame(events(self._origin.sample)).astype({"time": "datetime64[s]"})
        return with_warnings(frame.set_index("time"), self.warnings)


@dataclass(frozen=True)
class Fit:
    """`parameters` holds location, scale and shape; `p_value` is that of the test of fit."""

    distribution: str
    method: str
    n: int
    parameters: Mapping[str, float]
    parameter_intervals: Mapping[str, tuple[float, float]]
    log_likelihood: float | None
    aic: float | None
    p_value: float
    warnings: tuple[str, ...]
    _levels: tuple[fitting.ReturnLevel, ...] = field(repr=False)

    def to_pandas(self) -> pd.DataFrame:
        """The return levels by `period_years`: `value`, and its 95% `lower` and `upper`."""
        frame = pd.DataFrame([asdict(level) for level in self._levels], dtype=float)
        return with_warnings(frame.set_index("period_years"), self.warnings)


def extremes(
    record: "int | str | pd.Series[Any]",
    *,
    variable: Literal["hourly-mean", "ten-minute", "gust"] = "hourly-mean",
    sample: Literal["maxima", "pot"] = "maxima",
    block: Literal["storm-year", "calendar"] = "storm-year",
    years: tuple[int, int] | None = None,
    min_coverage: float | None = None,
    threshold: float | None = None,
    quantile: float | None = None,
    separation_hours: float | None = None,
    keep_suspect: bool = False,
    basis: Literal["measured", "potential", "basic"] = "measured",
    workspace: Folder = None,
) -> Extremes:
    """The extremes of a stored station, or of your own speeds in m/s with a time index."""
    if years is not None and (isinstance(years, str) or np.shape(years) != (2,)):
        raise InputError(f"years takes the first and the last, as (1965, 1990), not {years!r}.")
    options = SampleOptions(
        variable=variable,
        sample=sample,
        block=block,
        years=years,
        min_coverage=min_coverage,
        threshold=threshold,
        quantile=quantile,
        separation_hours=separation_hours,
        keep_suspect=keep_suspect,
        basis=basis,
    )
    origin: StationSample | _OwnSample
    if isinstance(record, int | str | np.integer):
        origin = draw_sample(Archive(Workspace.locate(workspace)).record(str(record)), options)
        excluded = tuple((str(each.when), each.reason) for each in origin.left_out)
        warnings = origin.notices
    else:
        if (variable, basis) != ("hourly-mean", "measured"):
            raise InputError("variable and basis need a stored station. Ingest your mast first.")
        series = as_series(record)
        origin = _OwnSample(series, options, sample_of(series, options, Defaults()))
        excluded = tuple((str(each.year), each.reason) for each in origin.sample.excluded)
        warnings = tuple(record.attrs.get("warnings", ()))
    drawn = origin.sample
    warnings = (*warnings, *drawn.notices)
    return Extremes(
        len(drawn.values), drawn.threshold, drawn.rate_per_year, excluded, warnings, origin
    )


def fit(
    sample: Extremes | ArrayLike,
    distribution: str | None = None,
    method: Literal["mle", "mom", "lmom"] = "mle",
    *,
    periods_years: float | Sequence[float] = 50,
    interval: Literal["bootstrap", "profile", "none"] | None = None,
    resamples: int = 1000,
    seed: int | None = None,
) -> Fit:
    """Fit a distribution to the result of `extremes`, or to maxima that you took, one a year."""
    settings: dict[str, Any] = {
        "periods_years": np.atleast_1d(periods_years).tolist(),
        "interval": interval,
        "resamples": resamples,
        "seed": seed,
    }
    warnings: tuple[str, ...]
    if not isinstance(sample, Extremes):
        fitted, warnings = fitting.fit(as_maxima(sample), distribution, method, **settings), ()
    elif isinstance(sample._origin, StationSample):
        fitted, warnings = sample._origin.fit(distribution, method, **settings), sample.warnings
    else:
        fitted = fitting.fit(sample._origin.sample, distribution, method, **settings)
        warnings = sample.warnings
    diagnosis = diagnose(fitted)
    return Fit(
        fitted.distribution,
        fitted.method,
        fitted.n,
        asdict(fitted.parameters),
        fitted.parameter_intervals,
        fitted.log_likelihood,
        fitted.aic,
        diagnosis.p_value,
        tuple(dict.fromkeys((*warnings, *fitted.notices, *diagnosis.notices))),
        fitted.return_levels,
    )


def diagnostics(sample: Extremes) -> dict[str, pd.DataFrame]:
    """All fits, threshold stability, trend, direction and season of the record behind `sample`."""
    if not isinstance(sample, Extremes):
        raise InputError("diagnostics takes the result of windmark.extremes().")
    origin, check = sample._origin, None
    if isinstance(origin, StationSample):
        study, check = study_station(origin), check_code(origin)
    else:
        study = study_of(origin.series, None, origin.options, Defaults())
    warnings = list(dict.fromkeys((*sample.warnings, *study.notices)))
    tables = study_tables(study, check)
    return {name: with_warnings(pd.DataFrame(rows), warnings) for name, rows in tables.items()}
