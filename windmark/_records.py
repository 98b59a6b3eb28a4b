"""Filling the store and reading it."""

import os
from pathlib import Path

import pandas as pd

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace
from pipeline.jobs import records
from pipeline.reporting.records.listing import ingest_document, station_row
from windmark._frames import Folder, with_notices


def ingest(*paths: str | os.PathLike[str], workspace: Folder = None) -> pd.DataFrame:
    """Put records into the store. A file that it already holds changes nothing.

    It reads KNMI's files, and those of a logger or a weather service whose header gives the units,
    the time zone and the place.

    Args:
        paths: Text files, workbooks, zips, or folders of these.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Returns:
        `name`, `new_days` and `revised_values` by station; `attrs` has `warnings` and `notices`.

    Raises:
        InputError: A file cannot be read. The others are stored first.

    Examples:
        >>> import tempfile, windmark
        >>> folder = tempfile.TemporaryDirectory()
        >>> made_up = Path(folder.name, "made_up.csv")
        >>> _ = made_up.write_text("STN,YYYYMMDD,FHX\\n260,20200101,120\\n260,20200102,90")
        >>> windmark.ingest(made_up, workspace=folder.name).to_dict("index")
        {260: {'name': 'De Bilt', 'new_days': 2, 'revised_values': 0}}
        >>> folder.cleanup()
    """
    result = records.ingest(Workspace.locate(workspace), list(map(Path, paths)))
    if result.failures:
        is_bad_input = all(failure.is_bad_input for failure in result.failures)
        message = "\n".join(dict.fromkeys(failure.message for failure in result.failures))
        raise (InputError if is_bad_input else WindmarkError)(message)
    columns = ["station", "name", "new_days", "revised_values"]
    frame = pd.DataFrame(ingest_document(result)["stations"], columns=columns)
    return with_notices(frame.set_index("station"), result.notices)


def stations(*, workspace: Folder = None) -> pd.DataFrame:
    """List what the store holds.

    Args:
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Returns:
        A row for each station, with its `name`, its `first` and `last` day with wind, its
        `variables`, `latitude`, `longitude`, and whether it is `simulated`.

    Examples:
        >>> import tempfile, windmark
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     made_up = Path(folder, "made_up.csv")
        ...     _ = made_up.write_text("STN,YYYYMMDD,FHX\\n260,20200101,120\\n260,20200102,90")
        ...     _ = windmark.ingest(made_up, workspace=folder)
        ...     windmark.stations(workspace=folder).loc[260, "last"]
        datetime.date(2020, 1, 2)
    """
    held, notices = records.stations(Workspace.locate(workspace))
    frame = pd.DataFrame(map(station_row, held)) if held else pd.DataFrame(columns=["station"])
    return with_notices(frame.set_index("station"), notices)


def series(station: int | str, *, hourly: bool = False, workspace: Folder = None) -> pd.DataFrame:
    """Give a station's stored values as measured, suspect ones included.

    Args:
        station: A number or a name.
        hourly: Give the hours, by their end in UTC, in place of each day's maxima.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Returns:
        A row for each time, with `hourly_mean_m_s`, `ten_minute_m_s`, `gust_m_s` and
        `direction_deg`. Days also have `daily_mean_m_s`, and the hours of their maxima in
        `hourly_mean_hour` and `gust_hour`.

    Examples:
        >>> import tempfile, windmark
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     made_up = Path(folder, "made_up.csv")
        ...     _ = made_up.write_text("STN,YYYYMMDD,FHX\\n260,20200101,120\\n260,20200102,90")
        ...     _ = windmark.ingest(made_up, workspace=folder)
        ...     windmark.series("De Bilt", workspace=folder)["hourly_mean_m_s"].to_list()
        [12.0, 9.0]
    """
    rows, notices = records.series(Workspace.locate(workspace), station, hourly)
    frame = rows.to_pandas().set_index(rows.columns[0]).rename_axis("time")
    if hourly:
        # By this `extremes` counts the hour that ends at midnight in the day before.
        frame.attrs["stamp"] = "end"
    return with_notices(frame, notices)
