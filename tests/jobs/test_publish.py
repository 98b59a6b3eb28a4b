"""Pages and tables from the store, and when they are made again."""

import re
import shutil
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


def test_one_quantity_has_one_value(workspace, cli, tmp_path):
    def answer(*command):
        return cli(*command, "--json", "--workspace", workspace.root).json

    (on_map,) = (each for each in answer("map")["stations"] if each["station"] == 902)
    value, lower, upper = (on_map[key] for key in ("basic_m_s", "lower", "upper"))
    for path in (workspace.station_page(902), workspace.reports / "index.html"):
        assert f"{value:.1f} ({lower:.1f}–{upper:.1f})" in read(path)
    site = tmp_path / "site.toml"
    site.write_text('[site]\nname = "x"\nwind_area = "II"\nstations = [902]\n')
    at_site, compared = answer("site", site)["measured"], answer("compare", 902)
    (own,) = answer("fit", 902, "--basis", "basic")["return_levels"]
    tables = (
        pl.read_parquet(workspace.results / "stations.parquet"),
        pl.read_csv(workspace.results / "stations.csv"),
    )
    rows = [table.row(by_predicate=pl.col("station") == 902, named=True) for table in tables]
    assert all(row["simulated"] and row["pooled"] for row in rows)
    for each in (*rows, compared, at_site):
        assert each["basic_m_s"] == pytest.approx(value)
        assert each["chance_above_code"] == pytest.approx(on_map["probability_above"], abs=1e-3)
    for each in (*rows, compared):
        assert each["gust_kn_m2"] == on_map["gust_kn_m2"] > 0.5
    for each in (*rows, compared, on_map, *at_site["stations"]):
        assert each["own_years_m_s"] == pytest.approx(own["value"], abs=0.005)
    assert abs(own["value"] - value) > 0.05
    (headline,) = (each for each in compared["comparisons"] if each["pooled"])
    assert (headline["code"], headline["like_for_like_upper_m_s"]) == ("eurocode", upper)


def test_too_few_stations_fall_back_on_their_own_years(cli, tmp_path):
    files = simulate(tmp_path / "in", STATIONS[1:3], years=(2011, 2025), hourly_from_year=None)
    ingest_files(Workspace(tmp_path), files)
    result = cli("compare", 902, "--json", "--workspace", tmp_path).json
    assert not result["pooled"] and result["basic_m_s"] == result["own_years_m_s"]
    assert any("fewer than 3 stations to pool" in each for each in result["warnings"])
    assert result["gust_m_s"] > result["basic_m_s"]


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
    workspace.settings_file.write_text("stations.903.sensor_height_m = 10")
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


def test_a_change_elsewhere_redraws_what_it_moves_as_a_fresh_run_would(workspace, tmp_path):
    def refreshed(name, *ignored):
        copy = Workspace(tmp_path / name)
        shutil.copytree(workspace.root, copy.root, ignore=shutil.ignore_patterns(*ignored))
        copy.settings_file.write_text("stations.903.in_field = false")
        # Asked for one station, as `run --station` does.
        for number in publish.outdated_stations(copy, NUMBERS if ignored else [903, 904]):
            publish.publish_station(copy, number)
        return [read(copy.station_page(number)) for number in NUMBERS[:3]]

    pages = refreshed("next")
    assert pages == refreshed("fresh", "cache")
    assert pages[0] != read(workspace.station_page(901))
    assert "in_field = false" in pages[2]
