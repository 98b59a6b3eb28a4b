"""The files of reports/map/."""

import json
from pathlib import Path

import polars as pl

from pipeline.climate.calibration.survey import Calibration
from pipeline.core.files import write_result
from pipeline.core.workspace import Workspace
from pipeline.reporting.map import export
from pipeline.reporting.map.page import map_document
from pipeline.reporting.render.document import Link
from pipeline.reporting.render.html import write_html
from pipeline.reporting.render.tables import write_csv
from pipeline.reporting.words import say


def write_map_report(calibration: Calibration, workspace: Workspace) -> list[Path]:
    """Write the page and its data; the page comes first in the list."""
    folder = workspace.reports / "map"
    rows = export.tables(calibration)
    tables = {f"{name}.csv": rows[name] for name in ("stations", "regions")}
    shapes = {f"{n}.geojson": each for n, each in export.feature_collections(calibration).items()}
    names = [*tables, *shapes]
    has_index = (workspace.reports / "index.html").exists()
    home = Link(say("map.home"), "../index.html") if has_index else None
    # Everything is made before anything is written, so a failure leaves the last report whole.
    document = map_document(calibration, _station_links(calibration, workspace), names, home)
    for name, table in tables.items():
        write_csv(pl.DataFrame(table, infer_schema_length=None), folder / name)
    for name, collection in shapes.items():
        write_result(folder / name, json.dumps(collection, ensure_ascii=False, allow_nan=False))
    write_html(document, folder / "index.html")
    return [folder / name for name in ("index.html", *names)]


def _station_links(calibration: Calibration, workspace: Workspace) -> dict[int, str]:
    numbers = [station.number for station in calibration.stations]
    numbers += [station.number for station, _ in calibration.unused]
    return {
        number: f"../{page.relative_to(workspace.reports).as_posix()}"
        for number in numbers
        if (page := workspace.station_page(number)).exists()
    }
