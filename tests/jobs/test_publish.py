"""Pages and tables from the store, and when they are made again."""

import re
from dataclasses import replace

import polars as pl
import pytest

from pipeline.core.workspace import Workspace
from pipeline.jobs import publish
from pipeline.records.ingest import ingest_files
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate

HOSTILE = "=<b>Dune</b> $x$"
STATIONS = (replace(DEMO_STATIONS[0], name=HOSTILE), *DEMO_STATIONS[1:4], DEMO_STATIONS[-1])
NUMBERS = [station.number for station in STATIONS]


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("published"))
    files = simulate(workspace.root / "in", STATIONS, years=(2011, 2025), hourly_from_year=None)
    ingest_files(workspace, files)
    for number in publish.outdated_stations(workspace, NUMBERS):
        publish.publish_station(workspace, number)
    publish.publish_overview(workspace, {240: "the server answered 500."})
    return workspace


def read(path):
    return path.read_text(encoding="utf-8")


def test_the_index_links_every_page_and_explains_the_rest(workspace):
    index = read(workspace.reports / "index.html")
    links = set(re.findall(r'href="(stations/\d+\.html)"', index))
    assert links == {f"stations/{number}.html" for number in NUMBERS[:4]}
    assert all((workspace.reports / link).exists() for link in links)
    assert "too short: 4 usable storm years" in index
    assert "Schiphol Airport (240) was not refreshed: the server answered 500." in index


def test_one_quantity_has_one_value(workspace, cli):
    command = ("fit", 902, "--basis", "basic", "--json", "--workspace", workspace.root)
    (level,) = cli(*command).json["return_levels"]
    value, lower, upper = (level[key] for key in ("value", "lower", "upper"))
    for path in (workspace.station_page(902), workspace.reports / "index.html"):
        assert f"{value:.1f} ({lower:.1f}–{upper:.1f})" in read(path)
    for table in (
        pl.read_parquet(workspace.results / "stations.parquet"),
        pl.read_csv(workspace.results / "stations.csv"),
    ):
        row = table.row(by_predicate=pl.col("station") == 902, named=True)
        assert (row["basic_m_s"], row["basic_upper_m_s"]) == pytest.approx((value, upper))
        assert row["simulated"]


def test_pages_say_simulated_stay_offline_and_keep_names_as_text(workspace):
    for path in (workspace.station_page(901), workspace.reports / "index.html"):
        page = read(path)
        assert "simulated records" in page
        assert "<b>Dune" not in page
        assert "&lt;b&gt;Dune" in page
        assert not re.search(r'(src|href)="(https?:)?//', page)
        assert page.count("never replace the code value") == 1
    assert f"'{HOSTILE}" in read(workspace.results / "stations.csv")


def test_only_what_changed_is_outdated(workspace, monkeypatch):
    assert publish.outdated_stations(workspace, NUMBERS) == []
    workspace.settings_file.write_text("stations.903.sensor_height_m = 12")
    assert publish.outdated_stations(workspace, NUMBERS) == [903]
    workspace.settings_file.write_text("defaults.quantile = 0.9")
    assert publish.outdated_stations(workspace, NUMBERS) == NUMBERS
    workspace.settings_file.unlink()
    with monkeypatch.context() as patch:
        patch.setattr("pipeline.core.cache.program_digest", lambda: "upgraded")
        assert publish.outdated_stations(workspace, NUMBERS) == NUMBERS

    revised = workspace.root / "revised.csv"
    revised.write_text("# SIMULATED\n# STN,YYYYMMDD,FHX,FXX\n904,20250701,80,120\n")
    assert not ingest_files(workspace, [revised]).failures
    assert publish.outdated_stations(workspace, NUMBERS) == [904]
