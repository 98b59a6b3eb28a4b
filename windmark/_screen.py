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
    """`buildings` has the greatest rise first. `warnings` hold for the whole ranking."""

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
    """Rank the buildings of spreadsheets or 3DBAG files by the rise of their wind moment.

    A row that fails has its `error`, and raises nothing.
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
