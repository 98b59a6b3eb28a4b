"""A site file's assessment, as tables."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from pipeline.core.workspace import Workspace
from pipeline.jobs import site as job
from pipeline.reporting.site.summary import site_tables
from pipeline.reporting.words import notice_keys
from windmark._frames import Folder, with_notices

_TABLES = ("checks", "supports", "guesses", "variants", "loads", "storeys", "walls", "pressures")


@dataclass(frozen=True, eq=False)
class SiteResult:
    """`checks` has the governing case first. A table that does not apply has no rows.

    `storeys_that_fit` is None for a site file without [capacity].
    """

    name: str
    wind_area: str | None
    code_m_s: float
    storeys_that_fit: int | None
    warnings: tuple[str, ...]
    notices: tuple[dict[str, Any], ...] = field(repr=False)
    files: tuple[Path, ...]
    checks: pd.DataFrame = field(repr=False)
    supports: pd.DataFrame = field(repr=False)
    guesses: pd.DataFrame = field(repr=False)
    variants: pd.DataFrame = field(repr=False)
    loads: pd.DataFrame = field(repr=False)
    storeys: pd.DataFrame = field(repr=False)
    walls: pd.DataFrame = field(repr=False)
    pressures: pd.DataFrame = field(repr=False)


def site(
    path: str | os.PathLike[str],
    *,
    report: bool = True,
    language: str | None = None,
    workspace: Folder = None,
) -> SiteResult:
    """Assess a site file. With `report=False` no HTML, PDF or workbook is written."""
    result = job.site(Path(path), Workspace.locate(workspace, language), report=report)
    found, tables = result.assessment, site_tables(result.assessment)
    frames = {
        name: with_notices(
            pd.DataFrame(list(tables[name].rows), columns=list(tables[name].header)), found.notices
        )
        for name in _TABLES
    }
    area, code_m_s = found.wind.climate.wind_area, found.wind.climate.code_speed_m_s
    warnings, notices = map(tuple, notice_keys(found.notices).values())
    files = tuple(result.files)
    count = found.decision.count if found.decision else None
    fit = count.storeys_that_fit if count else None
    return SiteResult(found.site.name, area, code_m_s, fit, warnings, notices, files, **frames)
