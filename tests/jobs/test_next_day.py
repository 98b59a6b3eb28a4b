"""A refresh draws on what the last one kept, and must still end where a first run does."""

import re
import shutil
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from unittest.mock import Mock

import polars as pl
import pytest

from pipeline.core.workspace import Workspace
from pipeline.extremes.diagnostics import goodness, trend
from pipeline.extremes.fitting import bootstrap, profile
from pipeline.jobs import publish
from pipeline.records.columns import Piece
from pipeline.records.ingest import ingest_files
from pipeline.records.knmi.layout import daily_file
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate
from pipeline.records.store.contents import Store
from pipeline.reporting.map import figures
from tests.mirror import rewrite, with_storm
from tests.reporting.test_dutch import assert_dutch

STATIONS = DEMO_STATIONS[:3]


def issue(folder, last_day, storm_tenths=None):
    files = simulate(folder, STATIONS, years=(2010, 2026), hourly_from_year=None, last_day=last_day)
    if storm_tenths:
        rewrite(folder / daily_file(901), with_storm(f"{last_day:%Y%m%d}", storm_tenths))
    return files


def refresh(workspace, files=(), only=(901, 902, 903)):
    """The steps of a refresh, in one process. Returns the stations that were analysed."""
    assert not files or not ingest_files(workspace, files).failures
    publish.correct_stations(workspace, publish.uncorrected_stations(workspace))
    outdated = publish.outdated_stations(workspace, only)
    for number in outdated:
        publish.publish_station(workspace, number)
    publish.publish_overview(workspace, {240: "the server answered 500."})
    return outdated


def results(workspace):
    files = [*workspace.reports.rglob("*.html"), *workspace.results.glob("*.csv")]
    assert len(files) == len(STATIONS) + 6
    return {path.name: path.read_text("utf-8") for path in files}


def maxima(workspace):
    table = pl.read_csv(workspace.results / "extremes.csv")
    return dict(table.filter(station=901, sample="maxima").select("year", "measured_m_s").rows())


@pytest.fixture(scope="module")
def daily(tmp_path_factory):
    """A workspace after its first run."""
    workspace = Workspace(tmp_path_factory.mktemp("daily"))
    refresh(workspace, issue(workspace.root / "in", date(2024, 12, 31)))
    return workspace


@pytest.fixture
def workspace(daily, tmp_path):
    return Workspace(shutil.copytree(daily.root, tmp_path / "daily"))


@pytest.mark.parametrize(
    ("day", "storm_tenths"),
    [
        pytest.param(date(2025, 1, 1), None, id="a new calendar year"),
        pytest.param(date(2025, 6, 30), 340, id="a record storm"),
        pytest.param(date(2025, 7, 1), None, id="a new storm year"),
    ],
)
def test_the_next_day_gives_what_a_first_run_gives(workspace, tmp_path, day, storm_tenths):
    refresh(workspace, issue(tmp_path / "in", day - timedelta(1)))
    before, highest_m_s = results(workspace), max(maxima(workspace).values())
    files, fresh = issue(tmp_path / "in", day, storm_tenths), Workspace(tmp_path / "fresh")
    assert refresh(workspace, files) == refresh(fresh, files) == [901, 902, 903]
    assert results(workspace) == results(fresh) != before
    if storm_tenths:
        assert maxima(workspace)[2025] == 34 > highest_m_s


def test_a_calm_day_repeats_no_resampling_and_does_not_draw_the_map(workspace, monkeypatch):
    calm = workspace.root / "calm.csv"
    rows = "".join(f"{each.number},20250101,30,50\n" for each in STATIONS)
    calm.write_text(f"# SIMULATED\n# STN,YYYYMMDD,FHX,FXX\n{rows}")
    for step in (bootstrap, "_steps"), (goodness, "_tested"), (trend, "_tests"):
        monkeypatch.setattr(*step, None)
    monkeypatch.setattr(profile, "_extremes", profiles := Mock(wraps=profile._extremes))
    monkeypatch.setattr(figures, "overview_figure", None)
    assert refresh(workspace, [calm]) == [901, 902, 903]
    # A station has about a dozen. The few whose rate of storms rounds otherwise are done again.
    assert profiles.call_count < 10
    assert "2025-01-01" in results(workspace)["index.html"]


def test_another_language_changes_every_page_and_no_table(workspace):
    english, dutch = results(workspace), replace(workspace, language="nl")
    # Also a station that was not asked for, or the index would link to another language.
    assert publish.outdated_stations(dutch, [901]) == refresh(dutch) == [901, 902, 903]
    for name, text in results(workspace).items():
        if name.endswith(".csv"):
            assert text == english[name]
            continue
        assert_dutch(text, typed=["the server answered 500."])
        assert re.search(r">\d+,\d+</text>", text) and not re.search(r">\d+\.\d+</text>", text)

    workspace.settings_file.write_text('language = "nl"')
    assert refresh(workspace) == []
    assert refresh(replace(workspace, language="en")) == [901, 902, 903]
    assert results(workspace) == english


def test_the_tables_follow_a_setting_that_one_station_had_first(workspace):
    workspace.settings_file.write_text("defaults.separation_hours = 72")
    assert refresh(workspace, only=[901]) == [901]
    assert refresh(workspace) == [902, 903]
    stepwise = results(workspace)
    shutil.rmtree(workspace.processed / "cache")
    refresh(workspace)
    assert results(workspace) == stepwise


def test_files_of_a_run_that_was_killed_go_when_its_setting_is_taken_back(workspace):
    before = results(workspace)
    # What a run with other settings leaves, if it is killed before it notes what it wrote.
    for path, again in (workspace.station_page(902), [902]), (workspace.results / "fits.csv", []):
        path.write_text("another speed")
        assert refresh(workspace, only=[901]) == again
        assert results(workspace) == before


def test_a_station_whose_kept_rows_are_damaged_stays_in_the_tables(workspace):
    before = results(workspace)
    (workspace.processed / "cache" / "station-902.json").write_text("{")
    assert refresh(workspace, only=[901]) == [902]
    assert results(workspace) == before


def test_a_station_that_is_taken_out_loses_its_page(workspace):
    (notes := workspace.station_page(903).with_name("1.html")).write_text("the user's own")
    Store(workspace).path(903, "daily").unlink()
    refresh(workspace)
    assert not workspace.station_page(903).exists() and notes.exists()
    assert not list(workspace.processed.glob("cache/*-903.json"))
    assert "903.html" not in (workspace.reports / "index.html").read_text("utf-8")


def test_days_that_are_validated_as_they_stood_lose_their_warning(workspace, monkeypatch):
    def day(name):
        (path := workspace.root / name).write_text(
            f"# SIMULATED {name}\n# STN,YYYYMMDD,FHX,FXX\n901,20250101,30,50\n"
        )
        return [path]

    with monkeypatch.context() as patch:
        patch.setattr("pipeline.records.knmi.rows.Piece", partial(Piece, validated=False))
        refresh(workspace, day("early.csv"))
    assert "validated" in results(workspace)["stations.csv"]
    refresh(workspace, day("checked.csv"))
    assert "validated" not in results(workspace)["stations.csv"]
