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
    """A building from the national register, with its surroundings.

    Attributes:
        bag_id: Its number in the register.
        address: The address that was matched, if any.
        latitude: Of its middle, in WGS84.
        longitude: Of its middle.
        built: The year in which it was built, if known.
        original_code: The wind code of that year.
        height_m: The 70th percentile of the roof's height where known, else the highest roof.
        highest_roof_m: The height that a site file gets.
        storeys: The number of storeys.
        footprint_m2: The area of its outline.
        width_m: The long side of the smallest rectangle around that outline.
        depth_m: The short side.
        bearing_deg: The direction of the long side, clockwise from north, from 0 to 180.
        radius_m: How far around it the terrain was judged.
        simulated: Whether the building is simulated.
        credit: The text that must stand wherever you show this data.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
        files: The site file, if one was written.
        sectors: The terrain in each direction, by `centre_deg`.
        neighbours: The tall buildings nearby, by `bag_id`.
    """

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
    """Find a building and the terrain around it, through the services of PDOK and 3DBAG.

    Args:
        address_or_bag_id: An address, or a building's number in the national register.
        buildings: 3DBAG files to search, in place of 3DBAG's services.
        radius_m: How far around it to judge the terrain. By default this follows its height.
        output: A site file to write. It must not exist yet.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Raises:
        InputError: Nothing matches, or several addresses do. In that case it has `candidates`,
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
