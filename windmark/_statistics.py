"""Samples of extremes, fits to them, and a station against the codes."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pipeline.climate.station.sampling import SampleOptions
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.jobs import statistics as jobs
from pipeline.jobs.statistics import Extremes as Extremes
from pipeline.jobs.statistics import Fit as Fit
from pipeline.reporting.station.results import comparison_document
from windmark._frames import Folder, with_notices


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
    """The yearly maxima or the storm peaks of a record.

    Args:
        record: A stored station's number or name, or your own speeds in m/s with a time index.
            NaN marks a gap.
        variable: Which of a station's speeds to take.
        sample: "maxima" for one value a year, or "pot" for the peaks over a threshold.
        block: A storm year runs from July to June, and is named by its January.
        years: The first and the last year. By default a station's homogeneous period.
        min_coverage: The share of October to March that a year needs to give a maximum.
        threshold: For peaks: the speed in m/s that they must exceed.
        quantile: For peaks: the threshold as a quantile of the daily maxima.
        separation_hours: For peaks: the time that must part two storms.
        keep_suspect: Keep the values that the quality checks flag.
        basis: A station's speeds as measured, or corrected to potential or basic wind.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Coverage, quantile and separation default to 0.8, 0.95 and 48 hours. For a station,
    windmark.toml may set others.

    Examples:
        >>> days = pd.date_range("2000-07-01", "2020-06-30")
        >>> speeds = pd.Series(8 * np.random.default_rng(0).weibull(2, len(days)), index=days)
        >>> maxima = extremes(speeds)
        >>> maxima.n, int(maxima.to_pandas()["year"].min())
        (20, 2001)
    """
    if years is not None and (isinstance(years, str) or np.shape(years) != (2,)):
        raise InputError(f"years takes the first and the last, as (1965, 1990), not {years!r}.")
    rules = min_coverage, threshold, quantile, separation_hours, keep_suspect
    options = SampleOptions(variable, sample, block, years, *rules, basis)
    return jobs.extremes(Workspace.locate(workspace), record, options)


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
    """Fit a distribution, and give return levels with their 95% intervals.

    Args:
        sample: The result of `extremes`, or maxima that you took yourself, one a year.
        distribution: "gumbel" (the default for maxima), "gumbel-squared", "weibull" or, for maxima,
            "gev". For peaks also "gpd" (their default) or "exponential".
        method: Maximum likelihood, moments or L-moments.
        periods_years: One or more return periods. A period T is a yearly chance of 1/T.
        interval: By default "profile" for the GEV and the GPD by "mle", and else "bootstrap".
        resamples: The number of resamples of the bootstrap.
        seed: Of those resamples; 0 by default, so that a result can be repeated.

    Examples:
        >>> result = fit([20, 21, 22, 24, 28], method="lmom", periods_years=[10, 50])
        >>> result.to_pandas()["value"].round(1).to_dict()
        {10.0: 27.6, 50.0: 32.1}
        >>> [notice["code"] for notice in result.notices]
        ['short-sample-extrapolated']
    """
    periods = np.atleast_1d(periods_years).tolist()
    settings = {"interval": interval, "resamples": resamples, "seed": seed}
    return jobs.fit(sample, distribution, method, periods_years=periods, **settings)


def diagnostics(sample: Extremes) -> dict[str, pd.DataFrame]:
    """All fits, threshold stability, trend, direction and season of the record behind a sample.

    Args:
        sample: The result of `extremes`. Give peaks a quantile, and not a threshold.

    Returns:
        The tables `fits`, `stability`, `trend`, `moving_window`, `directions`, `months` and
        `code_check`. One that the record does not allow is empty, and the table `skipped` says
        why. `code_check` needs a station's maxima on the basis "basic".

    Examples:
        >>> days = pd.date_range("2000-07-01", "2020-06-30")
        >>> speeds = pd.Series(8 * np.random.default_rng(0).weibull(2, len(days)), index=days)
        >>> diagnostics(extremes(speeds))["skipped"]["part"].tolist()
        ['moving_window', 'directions']
    """
    tables, notices = jobs.diagnostics(sample)
    return {name: with_notices(pd.DataFrame(rows), notices) for name, rows in tables.items()}


def compare(station: int | str, *, workspace: Folder = None) -> pd.DataFrame:
    """A station against each Dutch code, over its whole record and over the code's own years.

    Args:
        station: A stored station's number or name.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Returns:
        A row for each `period` ("record" or "reference") and `code`. The columns `like_for_like_*`
        are on the code's own definition of speed, and the `verdict` rests on them. The columns
        `measured_*` are the hourly mean at the sensor. `reason` says why either is missing.

    Examples:
        >>> compare("Simulated Harbour").loc[("record", "eurocode"), "code_m_s"]  # doctest: +SKIP
        27.0
    """
    result = jobs.compare(Workspace.locate(workspace), station)
    frame = pd.DataFrame(comparison_document(result)["comparisons"])
    return with_notices(frame.set_index(["period", "code"]), result.notices)
