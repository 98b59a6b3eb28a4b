"""Filling the store, and reading what it holds."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from pipeline.core.notices import Notice, Severity
from pipeline.core.workspace import Workspace
from pipeline.records.options import ReadOptions
from pipeline.records.stations import SIMULATED
from pipeline.records.store.contents import Store, StoredStation

if TYPE_CHECKING:
    from pipeline.records.ingest import IngestResult, Progress


def ingest(
    workspace: Workspace,
    paths: Sequence[Path] | None,
    options: ReadOptions | None = None,
    progress: "Progress | None" = None,
) -> "IngestResult":
    """Take files, zips and folders into the store; with None, make it again from data/raw."""
    from pipeline.records.ingest import ingest_files, rebuild_store

    if paths is None:
        result = rebuild_store(workspace, progress)
    else:
        result = ingest_files(workspace, paths, options, progress, needs_wind=True)
    notes = [SIMULATED.at(Severity.NOTE) for c in result.stations if c.station.simulated]
    return replace(result, notices=(*result.notices, *notes[:1]))


def stations(workspace: Workspace) -> tuple[list[StoredStation], list[Notice]]:
    """Every station in the store, by number."""
    held = Store(workspace).stations()
    return held, [SIMULATED] if any(stored.station.simulated for stored in held) else []


def series(
    workspace: Workspace, station: int | str, hourly: bool
) -> tuple[pl.DataFrame, list[Notice]]:
    """The daily maxima or the hours of a station, given by number or name, with the time first."""
    store = Store(workspace)
    stored = store.resolve(station)
    found = stored.station
    rows = store.hourly(found.number) if hourly else store.daily(found.number)
    notices = [SIMULATED] if found.simulated else []
    notices += stored.notices
    if rows.is_empty():
        code = "no-hourly-wind" if hourly else "no-stored-wind"
        notices.append(Notice(code, station=found.number, name=found.name))
    return rows, notices
