"""Make reports/example/ again: python examples/make_reports.py FOLDER_WITH_KNMI_FILES"""

import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from pipeline.buildings.site_wind import Surroundings
from pipeline.climate.regional.network import UnusableError
from pipeline.climate.station.analysis import analyse
from pipeline.climate.station.screening import Archive
from pipeline.core.workspace import Workspace
from pipeline.jobs import site as job
from pipeline.jobs.draft import draft_file
from pipeline.records.boundaries import boundary_file
from pipeline.records.ingest import ingest_files
from pipeline.reporting.render.html import write_html
from pipeline.reporting.station.index import ranked_stations, ranking_figure
from pipeline.reporting.station.page import station_document
from pipeline.reporting.station.summary import station_rows
from pipeline.reporting.words import speaking
from windmark.app.desk import Desk

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "reports" / "example"
HOEK_VAN_HOLLAND = 330


def write_stations(workspace: Workspace) -> None:
    archive, rows = Archive(workspace), []
    for number in archive.stations:
        record = archive.record(number)
        try:
            analysis = analyse(record)
        except UnusableError:
            continue
        rows += station_rows(record, analysis)["stations"]
        if number == HOEK_VAN_HOLLAND:
            page = replace(station_document(analysis), home=None)
            write_html(page, EXAMPLE / "hoek-van-holland.html")
    (EXAMPLE / "stations.svg").write_text(ranking_figure(ranked_stations(rows)).svg, "utf-8")


def write_site(workspace: Workspace) -> None:
    # The location map then has the schematic outline, and the repository none of CBS's shapes.
    shutil.rmtree(boundary_file(workspace, "municipalities").parent, ignore_errors=True)
    site = ROOT / "examples" / "sites" / "scye010.toml"
    for path in job.site(site, workspace).files:
        shutil.copy(path, EXAMPLE)


def write_dutch_site(workspace: Workspace) -> None:
    """The made-up gallery flat of `windmark app`, as its download button gives it."""
    with speaking("nl"):
        values = Desk(workspace).example()["values"]
    _, content = draft_file(values, ".pdf", Surroundings(workspace), "nl")
    (EXAMPLE / "galerijflat.pdf").write_bytes(content)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        ingest_files(workspace, [Path(sys.argv[1])])
        write_stations(workspace)
        write_site(workspace)
        write_dutch_site(workspace)
