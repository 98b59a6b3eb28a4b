"""A refresh draws on what the last one kept, and must still end where a first run does."""

import re
import shutil
from dataclasses import replace
from datetime import date, timedelta
from unittest.mock import Mock

import polars as pl
import pytest

from pipeline.core.workspace import Workspace
from pipeline.extremes.diagnostics import goodness, trend
from pipeline.extremes.fitting import bootstrap, profile
from pipeline.jobs import publish
from pipeline.records.ingest import ingest_files
from pipeline.records.knmi.layout import daily_file
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate
from pipeline.reporting.map import figures
from tests.mirror import rewrite, with_storm
from tests.reporting.test_dutch import assert_dutch

STATIONS = DEMO_STATIONS[:3]


def issue(folder, last_day, storm_tenths=None):
    files = simulate(folder, STATIONS, years=(2010, 2026), hourly_from_year=None, last_day=last_day)
    if storm_tenths:
        rewrite(folder / daily_file(901), with_storm(f"{last_day:%Y%m%d}", storm_tenths))
    return files


def refresh(workspace, files=()):
    """The steps of a refresh, in one process. Returns the stations that were analysed."""
    assert not files or not ingest_files(workspace, files).failures
    publish.correct_stations(workspace, publish.uncorrected_stations(workspace))
    outdated = publish.outdated_stations(workspace, [each.number for each in STATIONS])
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
