"""The building codes against a station."""

import pandas as pd

from pipeline.climate.station import comparison
from pipeline.climate.station.screening import Archive
from pipeline.core.workspace import Workspace
from pipeline.reporting.station.results import comparison_row
from windmark._frames import Folder, with_warnings


def compare(station: int | str, *, workspace: Folder = None) -> pd.DataFrame:
    """A station against each Dutch code, over its whole record and over the code's own years."""
    result = comparison.compare(Archive(Workspace.locate(workspace)).record(station))
    frame = pd.DataFrame(map(comparison_row, result.rows)).set_index(["period", "code"])
    return with_warnings(frame, result.notices)
