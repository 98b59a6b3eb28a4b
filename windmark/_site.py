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
    """The assessment of one site file.

    The tables have the columns of the workbook's sheets. One that does not apply has no rows.

    Attributes:
        name: The site's name.
        wind_area: "I", "II" or "III", or None for a site abroad.
        code_m_s: The basic wind speed of the design check.
        storeys_that_fit: How many added storeys pass the checks. None without `[capacity]`.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
        files: The HTML, the PDF and the workbook, if they were written.
        checks: Each demand with its limit and their ratio, the unity. The highest comes first.
        supports: The load on a pile of each support, before and after.
        guesses: The answer under other readings of each guess.
        variants: The answer for each other extension in the site file.
        loads: The base shear and moment, by code, state and wind direction.
        storeys: The same for each storey.
        walls: The pile reactions and the deflection of each stability wall.
        pressures: The velocity pressure by height.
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
    """Assess the building of a site file, and write its report under reports/sites/.

    Args:
        path: The site file. `windmark site --template` gives one to start from.
        report: With False, no file is written.
        language: "en" or "nl", for the files. By default that of windmark.toml, else English.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Raises:
        InputError: The site file has faults. The message names their keys.
    """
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
