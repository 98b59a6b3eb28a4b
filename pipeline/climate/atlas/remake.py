"""Make the shipped atlas again: `python -m pipeline.climate.atlas.remake FOLDER`.

The folder holds KNMI's daily and hourly files and CBS's boundaries.
"""

import json
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from pipeline.climate.atlas.contents import SHIPPED_FILE, StationResult
from pipeline.climate.atlas.making import make_atlas
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.files import write_atomically
from pipeline.core.notices import Notice, Severity, encode, ranked
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.records.ingest import ingest_files

# These quote no measurement. Any other notice may, such as the maximum of a year left out.
_FIT_TO_SHIP = (
    "borrowed-roughness",
    "homogeneous-period",
    "sensor-height-in-doubt",
    "unlike-neighbours",
    "years-uncorrectable",
)


def shipped_text(workspace: Workspace, made: date) -> str:
    """The file's content for a store of real records, with numbers to seven digits."""
    atlas = make_atlas(workspace)
    foreign = atlas.simulated or any(each.station.own_mast for each in atlas.stations)
    if foreign or atlas.basic is None or Geography.load(workspace).schematic:
        raise InputError("Give a folder with KNMI's real records and CBS's boundaries alone.")
    atlas = replace(atlas, stations=tuple(map(_without_measurements, atlas.stations)), made=made)
    text = json.dumps(atlas.stored(), default=encode)
    content = json.loads(text, parse_float=lambda number: float(f"{float(number):.7g}"))
    return json.dumps(content, indent=1) + "\n"


def _without_measurements(result: StationResult) -> StationResult:
    notices = (
        each if each.code in _FIT_TO_SHIP else Notice("atlas-doubt-withheld", each.severity)
        for each in ranked(result.notices, Severity.DOUBT)
    )
    return replace(result, files=[], notices=list(ranked(notices)))


def remake(folder: Path) -> None:
    """Ingest the folder into a store of its own, and replace the shipped file."""
    with TemporaryDirectory() as root:
        workspace = Workspace(Path(root))
        if failures := ingest_files(workspace, [folder]).failures:
            raise InputError("\n".join(map(str, failures)))
        write_atomically(SHIPPED_FILE, shipped_text(workspace, date.today()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        remake(Path(sys.argv[1]))
    except WindmarkError as error:
        sys.exit(f"Error: {error}")
    print(SHIPPED_FILE, SHIPPED_FILE.stat().st_size, "bytes")
