"""Filling the store and reading it."""

import os
from pathlib import Path

import pandas as pd

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace
from pipeline.records.ingest import ingest_files
from pipeline.records.stations import SIMULATED
from pipeline.records.store.contents import Store
from pipeline.reporting.station.listing import station_row
from windmark._frames import Folder, with_warnings


def ingest(*paths: str | os.PathLike[str], workspace: Folder = None) -> pd.DataFrame:
    """Put KNMI files, zips or folders into the store; the answer says what changed by station.

    If a file fails, the others are stored before the error is raised.
    """
    result = ingest_files(Workspace.locate(workspace), map(Path, paths))
    if result.failures:
        is_bad_input = all(failure.is_bad_input for failure in result.failures)
        message = "\n".join(dict.fromkeys(failure.message for failure in result.failures))
        raise (InputError if is_bad_input else WindmarkError)(message)
    rows = [
        (change.station.number, change.station.name, change.new_days, change.revised_values)
        for change in result.stations
    ]
    frame = pd.DataFrame(rows, columns=["station", "name", "new_days", "revised_values"])
    return with_warnings(frame.set_index("station"), result.notices)


def stations(*, workspace: Folder = None) -> pd.DataFrame:
    """What the store holds, by station number."""
    rows = [station_row(stored) for stored in Store(Workspace.locate(workspace)).stations()]
    frame = pd.DataFrame(rows) if rows else pd.DataFrame(columns=["station"])
    warnings = [str(SIMULATED)] if any(row["simulated"] for row in rows) else []
    return with_warnings(frame.set_index("station"), warnings)


def series(station: int | str, *, hourly: bool = False, workspace: Folder = None) -> pd.DataFrame:
    """A station's stored daily maxima by date, or its hours by their end in UTC."""
    store = Store(Workspace.locate(workspace))
    found = store.resolve(station).station
    rows = store.hourly(found.number) if hourly else store.daily(found.number)
    frame = rows.to_pandas().set_index(rows.columns[0]).rename_axis("time")
    return with_warnings(frame, [str(SIMULATED)] if found.simulated else [])
