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
    """The current wind-area map and any proposals, held against the records.

    Every table has the map's name first in its index, with the current map on top.

    Attributes:
        simulated: Whether the records are simulated.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
        files: What was written under reports/map/, the page first.
        maps: The scores of each map as a whole.
        stations: Each station's speed against that of its area.
        regions: The same by municipality, or by province without CBS's boundaries.
        areas: The same by wind area.
        changes: The verdict on the land whose speed a proposal changes.
    """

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
    """Hold the current map and each proposal against the records, and write reports/map/.

    The workspace needs three stations with ten or more usable years.

    Args:
        *proposals: TOML files that each describe a change to the map.
        target: The safety that the best speeds and strip width must reach, from 0.5 to 0.99.
            Safety is the chance that the map's speed is at least the true one, at a random spot.
        language: "en" or "nl", for the files. By default that of windmark.toml, else English.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.
    """
    report = report_map(Workspace.locate(workspace, language), map(Path, proposals), target)
    result, frames = report.calibration, {}
    for name, rows in tables(result).items():
        index = ["map", *_INDEXES.get(name, ())]
        frame = pd.DataFrame(rows, columns=None if rows else index).set_index(index)
        frames[name] = with_notices(frame, result.notices)
    warnings, notices = map(tuple, notice_keys(result.notices).values())
    return MapCalibration(result.simulated, warnings, notices, tuple(report.files), **frames)
