"""A site that is being edited: its values stand in for a site file."""

import re
import unicodedata
from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pipeline.buildings.assessment import Assessment, assess
from pipeline.buildings.place.tables import looked_up_tables
from pipeline.buildings.site_file.looked_up import looked_up_values
from pipeline.buildings.site_file.tables import SiteFile, read_site
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import InputError
from pipeline.core.faults import FaultyInputError, faults_of
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable, checked
from pipeline.geography.surroundings.survey import BuildingSurvey
from pipeline.jobs.site import site
from pipeline.reporting.render.toml import toml_text

SITE_FILE_MODEL: type[UserTable] = SiteFile
_LONGEST_NAME = 60


def assess_draft(values: Mapping[str, Any], surroundings: Surroundings) -> Assessment:
    """What `windmark site` finds for a file with these values, or a `FaultyInputError`."""
    site_file = checked(values, SiteFile)
    try:
        return assess(site_file.to_site(), site_file.to_building(), surroundings)
    except InputError as error:
        raise FaultyInputError(faults_of(error)) from None


def read_draft(content: bytes, name: str) -> dict[str, Any]:
    """The values that a site file gives. An error calls the file `name`."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "site.toml")
        path.write_bytes(content)
        try:
            return _given(read_site(path))
        except InputError as error:
            raise InputError(str(error).replace(str(path), name)) from None


def looked_up_draft(survey: BuildingSurvey) -> dict[str, Any]:
    """The values of a real building. They are unchecked, so that an odd one can be corrected."""
    return looked_up_values(survey)


def draft_origins(survey: BuildingSurvey) -> dict[str, Phrase]:
    """Where those values and their tables came from, by keys such as `building.height_m`."""
    tables = [table for table in looked_up_tables(survey) if not table.repeats]
    of_keys = {f"{t.name}.{key}": origin for t in tables for key, origin in t.origins.items()}
    return of_keys | {table.name: table.origin for table in tables if table.origin}


def draft_file(
    values: Mapping[str, Any], ending: str, surroundings: Surroundings, language: str
) -> tuple[str, bytes]:
    """The name and content of the site file (".toml"), or of its report (".pdf" or ".xlsx").

    The report is made from that very file, and the workspace's own reports stay as they are.
    """
    site_file, surroundings = checked(values, SiteFile), copy(surroundings)
    surroundings.workspace = replace(surroundings.workspace, language=language)
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{_file_stem(site_file.site.name)}.toml")
        path.write_bytes(toml_text(_given(site_file)).encode())
        files = [path] if ending == ".toml" else site(path, surroundings, folder=path.parent).files
        wanted = next(file for file in files if file.suffix == ending)
        return path.stem + ending, wanted.read_bytes()


def _given(site_file: SiteFile) -> dict[str, Any]:
    """Without the defaults, which a report marks as assumed."""
    return site_file.model_dump(exclude_unset=True, exclude_none=True, by_alias=True)


def _file_stem(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "-".join(["wind", *re.findall(r"[a-z0-9]+", letters.lower())])[:_LONGEST_NAME]
