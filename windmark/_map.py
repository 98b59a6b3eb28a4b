"""The wind-area map against the records."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from pipeline.core.workspace import Workspace
from pipeline.jobs.calibrate_map import DEFAULT_TARGET, report_map
from pipeline.reporting.map.export import tables
from pipeline.reporting.words import notice_keys
from windmark._frames import Folder, with_notices

_INDEXES = {
    "stations": ["station"],
    "regions": ["name"],
    "areas": ["area"],
    "changes": ["area_today", "area"],
}


@dataclass(frozen=True, eq=False)
class MapCalibration:
    """Every table has the map's name first in its index, with the current map on top."""

    simulated: bool
    warnings: tuple[str, ...]
    notices: tuple[dict[str, Any], ...] = field(repr=False)
    files: tuple[Path, ...]
    maps: pd.DataFrame = field(repr=False)
    stations: pd.DataFrame = field(repr=False)
    regions: pd.DataFrame = field(repr=False)
    areas: pd.DataFrame = field(repr=False)
    changes: pd.DataFrame = field(repr=False)


def calibrate_map(
    *proposals: str | os.PathLike[str],
    target: float = DEFAULT_TARGET,
    language: str | None = None,
    workspace: Folder = None,
) -> MapCalibration:
    """Hold the current map and each proposal file against the records, and write reports/map/.

    `target` is the safety that the best speeds and strip width must reach, from 0.5 to 0.99.
    """
    report = report_map(Workspace.locate(workspace, language), map(Path, proposals), target)
    result, frames = report.calibration, {}
    for name, rows in tables(result).items():
        index = ["map", *_INDEXES.get(name, ())]
        frame = pd.DataFrame(rows, columns=None if rows else index).set_index(index)
        frames[name] = with_notices(frame, result.notices)
    warnings, notices = map(tuple, notice_keys(result.notices).values())
    return MapCalibration(result.simulated, warnings, notices, tuple(report.files), **frames)
