"""Many buildings, ranked."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from pipeline.core.workspace import Workspace
from pipeline.jobs import screen as job
from windmark._frames import Folder, with_notices

_Sources = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
_WHOLE_NUMBERS = ("rank", "built", "storeys", "added_storeys", "line")


@dataclass(frozen=True, eq=False)
class ScreenResult:
    """Many buildings, ranked. The warnings here hold for the whole ranking.

    Attributes:
        simulated: Whether the answer rests on simulated data.
        credit: The text that must stand wherever you show these buildings, if any.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
        files: The page, the workbook and the GeoJSON file.
        buildings: A row for each building, the greatest `moment_change` first. That is the rise of
            the base moment over the original design's, as a fraction.
    """

    simulated: bool
    credit: str | None
    warnings: tuple[str, ...]
    notices: tuple[dict[str, Any], ...] = field(repr=False)
    files: tuple[Path, ...]
    buildings: pd.DataFrame = field(repr=False)


def screen(
    paths: _Sources,
    *,
    add_storeys: int = 0,
    buildings: _Sources = (),
    language: str | None = None,
    workspace: Folder = None,
) -> ScreenResult:
    """Rank buildings by the rise of their wind moment, and write reports/screen/.

    A row that fails has its `error`, and raises nothing.

    Args:
        paths: Spreadsheets of buildings, or 3DBAG files and folders of those.
        add_storeys: Storeys of 3 m to put on each building, from 0 to 10.
        buildings: 3DBAG files to find a spreadsheet's rows in, in place of 3DBAG's services.
        language: "en" or "nl", for the files. By default that of windmark.toml, else English.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.
    """
    place, files = Workspace.locate(workspace, language), list(map(Path, _listed(paths)))
    report = job.screen(files, place, _listed(buildings), add_storeys=add_storeys)
    found = report.summary
    table = pd.DataFrame(found["buildings"]).astype(dict.fromkeys(_WHOLE_NUMBERS, "Int64"))
    return ScreenResult(
        found["simulated"],
        found["credit"],
        tuple(found["warnings"]),
        tuple(found["notices"]),
        tuple(report.files),
        with_notices(table, report.ranking.shared),
    )


def _listed(sources: _Sources) -> list[str]:
    several = [sources] if isinstance(sources, str | os.PathLike) else sources
    return [os.fspath(each) for each in several]
