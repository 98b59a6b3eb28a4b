"""The commands that draw extremes from a record, fit them, and hold them against the codes."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from windmark.cli.common import (
    JsonOption,
    StationArgument,
    WorkspaceOption,
    examples,
    print_json,
    warn,
)

if TYPE_CHECKING:
    from pipeline.jobs.statistics import Extremes

app = typer.Typer()


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


# Each is None unless given, and bears the name of its field in SampleOptions.
Variable = Annotated[
    str | None, _option("--variable", "NAME", "hourly-mean (the default), ten-minute or gust.")
]
SampleKind = Annotated[
    str | None, _option("--sample", "KIND", "maxima (the default), or pot: peaks over threshold.")
]
Block = Annotated[
    str | None, _option("--block", "KIND", "storm-year (the default; July to June) or calendar.")
]
Years = Annotated[
    str | None,
    _option(
        "--years",
        "FIRST-LAST",
        "Inclusive; a storm year is named by its January. Default: the homogeneous period.",
    ),
]
MinCoverage = Annotated[
    float | None,
    _option("--min-coverage", "SHARE", "Of October to March, for a year to count. Default: 0.8."),
]
Threshold = Annotated[float | None, _option("--threshold", "V", "For peaks, in m/s.")]
Quantile = Annotated[
    float | None,
    _option("--quantile", "Q", "For peaks: the threshold among daily maxima. Default: 0.95."),
]
Separation = Annotated[
    float | None, _option("--separation-hours", "H", "For peaks: between storms. Default: 48.")
]
KeepSuspect = Annotated[
    bool | None, typer.Option("--keep-suspect", help="Keep what the quality checks flag.")
]
Basis = Annotated[
    str | None,
    _option("--basis", "NAME", "measured (the default), or corrected: potential or basic."),
]


@app.command(
    epilog=examples(
        "windmark extremes 903 --years 1990-2000",
        'windmark extremes "Simulated Harbour" --sample pot --threshold 20 --json',
    )
)
def extremes(
    context: typer.Context,
    station: StationArgument,
    variable: Variable = None,
    sample: SampleKind = None,
    block: Block = None,
    years: Years = None,
    min_coverage: MinCoverage = None,
    threshold: Threshold = None,
    quantile: Quantile = None,
    separation_hours: Separation = None,
    keep_suspect: KeepSuspect = None,
    basis: Basis = None,
    workspace: WorkspaceOption = None,
    as_json: JsonOption = False,
) -> None:
    """Yearly maxima or storm peaks of a station."""
    from pipeline.reporting.station.results import extremes_document
    from windmark.cli.statistics_text import print_extremes

    result = _extremes(workspace, station, _sample_options(context))
    drawn = result._origin.drawn
    assert drawn
    if as_json:
        print_json(extremes_document(drawn, result._notices))
    else:
        print_extremes(drawn)
    warn(result.warnings)


@app.command(
    epilog=examples(
        "windmark fit 903 --return-period 50 --return-period 100",
        "windmark fit 902 --basis basic --diagnostics",
        "windmark fit 903 --sample pot --json",
        "windmark fit --values maxima.csv --column speed_m_s",
    )
)
def fit(
    context: typer.Context,
    station: Annotated[
        str | None, typer.Argument(metavar="[STATION]", help="A number or a name.")
    ] = None,
    values: Annotated[
        Path | None, _option("--values", "FILE", "In place of a station: a table of block maxima.")
    ] = None,
    column: Annotated[str | None, _option("--column", "NAME", "The column of --values.")] = None,
    distribution: Annotated[
        str | None,
        _option(
            "--distribution",
            "NAME",
            "gumbel (the default), gumbel-squared, weibull or gev; "
            "for peaks also gpd (their default) or exponential.",
        ),
    ] = None,
    method: Annotated[
        str, _option("--method", "NAME", "mle (the default), mom (moments) or lmom (L-moments).")
    ] = "mle",
    periods_years: Annotated[
        list[float] | None, _option("--return-period", "YEARS", "Repeatable. Default: 50.")
    ] = None,
    interval: Annotated[
        str | None,
        _option(
            "--interval",
            "KIND",
            "bootstrap, profile or none. Default: profile for gev and gpd by mle, else bootstrap.",
        ),
    ] = None,
    resamples: Annotated[int, _option("--resamples", "N", "Default: 1000.")] = 1000,
    with_diagnostics: Annotated[
        bool,
        typer.Option(
            "--diagnostics",
            help="Add all fits, threshold stability, trend, direction and season; "
            "with --basis basic also the measured K.",
        ),
    ] = False,
    seed: Annotated[int | None, _option("--seed", "N", "Of the resamples. Default: 0.")] = None,
    variable: Variable = None,
    sample: SampleKind = None,
    block: Block = None,
    years: Years = None,
    min_coverage: MinCoverage = None,
    threshold: Threshold = None,
    quantile: Quantile = None,
    separation_hours: Separation = None,
    keep_suspect: KeepSuspect = None,
    basis: Basis = None,
    workspace: WorkspaceOption = None,
    as_json: JsonOption = False,
) -> None:
    """Fit a distribution, and give return levels with their 95% intervals."""
    from pipeline.climate.station.own_data import MaximaColumn
    from pipeline.jobs import statistics as jobs
    from windmark.cli.statistics_text import print_fit, print_tables

    options, drawn = _sample_options(context), None
    source: Extremes | MaximaColumn
    if station is not None and values is None and column is None:
        source = _extremes(workspace, station, options)
        drawn = source._origin.drawn
    elif station is None and values is not None and column is not None:
        if options or with_diagnostics:
            flag = "--" + next(iter(options), "diagnostics").replace("_", "-")
            raise InputError(f"{flag} needs a station's record; --values holds bare maxima.")
        source = MaximaColumn(values, column)
    else:
        raise InputError("Give either a STATION, or --values FILE with --column NAME.")
    settings = {"interval": interval, "resamples": resamples, "seed": seed}
    result = jobs.fit(source, distribution, method, periods_years=periods_years or [50], **settings)
    document = jobs.fit_summary(result, source, with_diagnostics=with_diagnostics)
    if as_json:
        print_json(document)
    else:
        print_fit(result._fitted, result.p_value, drawn)
        print_tables(document.get("diagnostics", {}))
    warn(result.warnings)


@app.command(epilog=examples("windmark compare 902", "windmark compare 906 --json"))
def compare(
    station: StationArgument, workspace: WorkspaceOption = None, as_json: JsonOption = False
) -> None:
    """A station's measurements against each generation of the Dutch code."""
    from pipeline.jobs import statistics as jobs
    from pipeline.reporting.station.results import comparison_document
    from pipeline.reporting.words import warnings_of
    from windmark.cli.statistics_text import print_comparison

    comparison = jobs.compare(Workspace.locate(workspace), station)
    if as_json:
        print_json(comparison_document(comparison))
    else:
        print_comparison(comparison)
    warn(warnings_of(comparison.notices))


def _sample_options(context: typer.Context) -> dict[str, Any]:
    """The sample options that the user gave."""
    from dataclasses import fields

    from pipeline.climate.station.sampling import SampleOptions

    names = (field.name for field in fields(SampleOptions))
    given = {name: context.params[name] for name in names if context.params[name] is not None}
    if "years" in given:
        match = re.fullmatch(r"\s*(\d{4})\s*(?:[-–]\s*(\d{4})\s*)?", given["years"])
        if not match:
            raise InputError(f"--years '{given['years']}' is no period. Write it as 1965-1990.")
        given["years"] = int(match[1]), int(match[2] or match[1])
    return given


def _extremes(workspace: Path | None, station: str, options: dict[str, Any]) -> "Extremes":
    from pipeline.climate.station.sampling import SampleOptions
    from pipeline.jobs import statistics as jobs

    return jobs.extremes(Workspace.locate(workspace), station, SampleOptions(**options))
