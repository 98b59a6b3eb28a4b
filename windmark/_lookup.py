"""A real building and its surroundings."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import pandas as pd

from pipeline.core.workspace import Workspace
from pipeline.jobs import lookup as job
from pipeline.reporting.lookup.summary import NEIGHBOUR_KEYS
from windmark._frames import Folder, with_notices

_Source = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class LookupResult:
    """`sectors` is indexed by `centre_deg`, and `neighbours` by `bag_id`."""

    bag_id: str
    address: str | None
    latitude: float
    longitude: float
    built: int | None
    original_code: str | None
    height_m: float
    highest_roof_m: float
    storeys: int
    footprint_m2: float
    width_m: float
    depth_m: float
    bearing_deg: float
    radius_m: float
    simulated: bool
    credit: str
    warnings: tuple[str, ...]
    notices: tuple[dict[str, Any], ...] = field(repr=False)
    files: tuple[Path, ...]
    sectors: pd.DataFrame = field(repr=False)
    neighbours: pd.DataFrame = field(repr=False)


def lookup(
    address_or_bag_id: str,
    *,
    buildings: _Source | Iterable[_Source] = (),
    radius_m: float | None = None,
    output: _Source | None = None,
    workspace: Folder = None,
) -> LookupResult:
    """Find a building through PDOK and 3DBAG, or in the files of `buildings`.

    `output` is a site file to write. The InputError of an ambiguous address has `candidates`,
    and looking up the `label` of one finds that address.
    """
    sources = [buildings] if isinstance(buildings, str | os.PathLike) else buildings
    report = job.lookup(
        str(address_or_bag_id),
        Workspace.locate(workspace),
        [os.fspath(each) for each in sources],
        radius_m=radius_m,
        output=Path(output) if output else None,
    )
    found, notices = report.summary, report.survey.notices
    sectors = pd.DataFrame(found["sectors"]).set_index("centre_deg")
    towers = pd.DataFrame(found["neighbours"], columns=list(NEIGHBOUR_KEYS)).set_index("bag_id")
    found |= {
        "warnings": tuple(found["warnings"]),
        "notices": tuple(found["notices"]),
        "files": tuple(report.files),
        "sectors": with_notices(sectors, notices),
        "neighbours": with_notices(towers, notices),
    }
    return LookupResult(**{each.name: found[each.name] for each in fields(LookupResult)})
