"""An address or an id in; the building, its surroundings and its site file out."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pipeline.buildings.site_file.looked_up import looked_up_site
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.geography.surroundings.kept import keep_survey
from pipeline.geography.surroundings.survey import BuildingSurvey
from pipeline.reporting.lookup.site_file import site_file_text
from pipeline.reporting.lookup.summary import lookup_summary


@dataclass(frozen=True)
class LookupReport:
    """What was found, and the site file if one was written."""

    survey: BuildingSurvey
    files: list[Path]

    @property
    def summary(self) -> dict[str, Any]:
        """What `windmark lookup --json` prints."""
        return lookup_summary(self.survey) | {"files": [str(path) for path in self.files]}


def lookup(
    text: str,
    place: Workspace | BuildingFinder,
    buildings: Sequence[str | Path] = (),
    *,
    radius_m: float | None = None,
    output: Path | None = None,
) -> LookupReport:
    """Find a building, and keep what its site report needs in the workspace.

    A finder in place of the workspace brings its own `buildings`, which it has read only once.
    """
    if output and (output.exists() or output.is_symlink()):
        raise _exists_error(output)
    finder = BuildingFinder(place, buildings) if isinstance(place, Workspace) else place
    survey = finder.find(text, radius_m)
    keep_survey(finder.workspace, survey)
    if output:
        _write_site_file(survey, output)
    return LookupReport(survey, [output] if output else [])


def _write_site_file(survey: BuildingSurvey, path: Path) -> None:
    try:
        looked_up_site(survey)
    except InputError as error:
        raise InputError(f"This building does not fit a site file: {error}") from None
    text = site_file_text(survey)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise _exists_error(path) from None


def _exists_error(path: Path) -> InputError:
    return InputError(f"{path} exists and is left as it is. Give a new file name.")
