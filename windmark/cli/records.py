"""The commands that fill the store and show what it holds."""

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.notices import Severity
from pipeline.core.workspace import Workspace
from pipeline.records.options import Averaging, DateOrder, Mast, ReadOptions, Stamp, Unit
from pipeline.reporting.words import say
from windmark.cli.common import (
    JsonOption,
    StationArgument,
    WorkspaceOption,
    examples,
    option,
    print_json,
    print_table,
    stages,
    warn,
)

if TYPE_CHECKING:
    from pipeline.records.ingest import IngestResult

app = typer.Typer()

_MOST_WARNINGS = 8


@app.command(epilog=examples("windmark ingest downloads", "windmark ingest --rebuild"))
def ingest(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="PATH", help="Files, zips or folders.")
    ] = None,
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Make the store again from data/raw.")
    ] = False,
    unit: Annotated[
        Unit | None, typer.Option(help="Of the speeds, where the file leaves doubt.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="Of day, month and year, where dates leave doubt.")
    ] = None,
    stamp: Annotated[
        Stamp | None,
        typer.Option(help="Which end of its interval a time marks. Default: the file's, else end."),
    ] = None,
    station: Annotated[int | None, option("NUMBER", "Of a KNMI table without column STN.")] = None,
    mast: Annotated[str | None, option("NAME", "Read the files as your own mast.")] = None,
    time_column: Annotated[
        list[str] | None,
        option(
            "NAME",
            "Mast: the time. Repeat it for its parts, such as date and time, or year, day of "
            "year and hour.",
        ),
    ] = None,
    speed_column: Annotated[str | None, option("NAME", "Mast: the wind speed.")] = None,
    averaging: Annotated[
        Averaging | None, typer.Option(help="Mast: the time that each speed is averaged over.")
    ] = None,
    gust_column: Annotated[
        str | None, option("NAME", "Mast: the highest 3-second gust, if any.")
    ] = None,
    direction_column: Annotated[
        str | None, option("NAME", "Mast: degrees or compass points, if any.")
    ] = None,
    time_zone: Annotated[
        str | None, option("ZONE", "Mast: Europe/Amsterdam, say. Default: the file's, else UTC.")
    ] = None,
    height: Annotated[float | None, option("M", "Mast: the sensor's height above ground.")] = None,
    latitude: Annotated[float | None, option("DEGREES", "Mast: north, in WGS84.")] = None,
    longitude: Annotated[float | None, option("DEGREES", "Mast: east, in WGS84.")] = None,
    where: Annotated[
        list[str] | None,
        option("COLUMN=VALUE", "Mast: the rows of one station or height, if there are several."),
    ] = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Take KNMI's files, a logger's or another weather service's into the store."""
    columns = (tuple(time_column or ()), speed_column, averaging, gust_column, direction_column)
    told = Mast(mast, *columns, time_zone, height, latitude, longitude, tuple(where or ()))
    own = None if told == Mast() else told
    options = ReadOptions(unit, date_order, stamp, station, own)
    if rebuild and (paths or options != ReadOptions()):
        raise InputError("--rebuild reads data/raw as it was ingested. Give no files or options.")
    if not rebuild and not paths:
        raise InputError("Name the files or folders to ingest, or give --rebuild.")

    from pipeline.jobs import records

    place = Workspace.locate(workspace)
    with stages() as advance:
        progress = partial(advance, "rebuilding" if rebuild else "ingesting")
        result = records.ingest(place, paths or None, options, progress)
    _report(result, as_json)


def _report(result: "IngestResult", as_json: bool) -> None:
    from pipeline.reporting.records.listing import ingest_document

    document = ingest_document(result)
    faults = list(dict.fromkeys(failure.message for failure in result.failures))
    all_failed = bool(faults) and not (result.ingested or result.skipped)
    if all_failed and len(faults) == 1:
        raise (InputError if result.failures[0].is_bad_input else WindmarkError)(faults[0])
    if as_json:
        print_json(document)
    elif not all_failed:
        _print_changes(result, document["stations"])
    warn(document["warnings"], _MOST_WARNINGS)
    for fault in faults:
        print(f"Error: {fault}", file=sys.stderr)
    if faults:
        is_bad_input = all_failed and all(failure.is_bad_input for failure in result.failures)
        raise typer.Exit(2 if is_bad_input else 1)


def _print_changes(result: "IngestResult", rows: list[dict[str, object]]) -> None:
    if rows:
        columns = ("station", "name", "new_days", "revised_values")
        cells = [[str(row[column]) for column in columns] for row in rows]
        print_table([say(f"store.column.{column}") for column in columns], cells, "><>>")
    read, unchanged, failed = map(len, (result.ingested, result.skipped, result.failures))
    print(say("ingest.files", read=read, unchanged=unchanged, failed=failed))
    if any(change.revised_values for change in result.stations):
        print(say("ingest.revised"))
    for notice in result.notices:
        if notice.severity is Severity.NOTE:
            print(notice)


@app.command(epilog=examples("windmark stations", "windmark stations --json"))
def stations(as_json: JsonOption = False, workspace: WorkspaceOption = None) -> None:
    """List the stations in the store, with their first and last day of wind."""
    from pipeline.jobs import records
    from pipeline.reporting.records.listing import station_cells, station_row

    place = Workspace.locate(workspace)
    held, notices = records.stations(place)
    warn(notices)
    if as_json:
        print_json([station_row(stored) for stored in held])
    elif held:
        columns = ("station", "name", "first", "last", "variables")
        print_table([say(f"store.column.{c}") for c in columns], map(station_cells, held), ">")
    else:
        print(say("store.empty", folder=place.root))


@app.command(epilog=examples("windmark series 901", "windmark series 903 --hourly --json"))
def series(
    station: StationArgument,
    hourly: Annotated[
        bool, typer.Option("--hourly", help="The hourly rows; a time is the hour's end, in UTC.")
    ] = False,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Print a station's stored daily maxima as CSV, in m/s, suspect values included."""
    import polars as pl

    from pipeline.jobs import records
    from pipeline.records.columns import iso_time

    rows, notices = records.series(Workspace.locate(workspace), station, hourly)
    rows = rows.select(iso_time(rows.to_series()), pl.exclude(rows.columns[0]))
    warn(notices)
    sys.stdout.write(
        rows.write_json().replace("},{", "},\n{") + "\n" if as_json else rows.write_csv()
    )
