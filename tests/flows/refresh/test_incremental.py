"""What `run` does again, and what it leaves alone."""

from datetime import date

import polars as pl
import pytest

from pipeline.records.store.contents import Store
from tests.mirror import rewrite, with_storm

pytestmark = pytest.mark.usefixtures("prefect_api")


def written(workspace):
    files = (path for path in workspace.root.rglob("*") if path.is_file())
    return {path: path.stat().st_mtime_ns for path in files if path.suffix != ".lock"}


def test_the_first_run_goes_from_the_server_to_the_report(first_summary, workspace):
    assert first_summary["analysed"] == list(range(901, 909))
    assert first_summary["changes"][0] == {
        "station": 901,
        "name": "Dune",
        "new_days": (date(2021, 6, 20) - date(2009, 6, 30)).days,
        "revised_values": 0,
    }
    assert [note["station"] for note in first_summary["without_result"]] == list(range(903, 909))
    assert (first_summary["failures"], first_summary["moved"]) == ([], [])
    assert first_summary["simulated"]
    assert 'href="stations/901.html"' in (workspace.reports / "index.html").read_text("utf-8")


def test_with_nothing_new_no_file_is_sent_and_none_written(cli, network, workspace):
    before = written(workspace)
    outcome = cli("run", "--source", network.mirror.url, "--workspace", workspace.root)
    assert outcome.code == 0
    assert "none analysed in this run" in outcome.out
    assert network.mirror.answered(200) == []
    assert "etmgeg_901.zip" in network.mirror.answered(304)
    assert "etmgeg_240.zip" in network.mirror.answered(404)
    assert written(workspace) == before


def test_the_same_files_from_a_folder_are_known_by_their_checksums(cli, network, workspace):
    before = written(workspace)
    summary = cli("run", "--source", network.mirror.folder, "--workspace", workspace.root, "--json")
    assert summary.json["analysed"] == []
    assert written(workspace) == before


def test_a_revised_storm_moves_its_own_station_only(cli, network, workspace):
    def level():
        table = pl.read_csv(workspace.processed / "results/stations.csv")
        return table.row(by_predicate=pl.col("station") == 901, named=True)["measured_m_s"]

    before, old_level = written(workspace), level()
    rewrite(network.daily_file(901), with_storm(20150115, 310))
    summary = cli("run", *network.arguments(workspace), "--json").json

    assert (summary["analysed"], summary["warnings"]) == ([901], [])
    assert [(change["station"], change["new_days"]) for change in summary["changes"]] == [(901, 0)]
    assert summary["changes"][0]["revised_values"] >= 3
    measured, basic = summary["moved"]
    assert (measured["basis"], basic["basis"]) == ("measured", "basic")
    assert measured["before_m_s"] == pytest.approx(old_level, abs=0.05)
    assert measured["after_m_s"] == pytest.approx(level(), abs=0.05)
    assert level() > old_level + 0.5
    after = written(workspace)
    assert after[workspace.station_page(901)] != before[workspace.station_page(901)]
    assert after[workspace.station_page(902)] == before[workspace.station_page(902)]


def test_a_move_after_an_upgrade_is_said_to_be_so(cli, network, workspace, monkeypatch):
    monkeypatch.setattr("pipeline.core.cache.program_digest", lambda: "upgraded")
    rewrite(network.daily_file(901), with_storm(20150115, 310))
    assert "another version of windmark" in cli("run", *network.arguments(workspace, 901)).err


def test_only_the_chosen_station_is_fetched(cli, network, workspace):
    network.issue(date(2021, 6, 22))
    outcome = cli("run", *network.arguments(workspace, "mast 903"))
    assert "New days: 2 at 903 Mast 903" in outcome.out
    assert all("_903" in name for name in network.mirror.answered(200))
    assert Store(workspace).station(904).last == date(2021, 6, 20)


@pytest.mark.parametrize("change", ["settings", "version", "page"])
def test_other_changes_also_make_a_station_outdated(cli, network, workspace, monkeypatch, change):
    if change == "settings":
        workspace.settings_file.write_text("[defaults]\nmin_coverage = 0.7")
    elif change == "version":
        monkeypatch.setattr("pipeline.core.cache.program_digest", lambda: "upgraded")
    else:
        workspace.station_page(902).unlink()
    assert cli("run", *network.arguments(workspace, 902), "--json").json["analysed"] == [902]


@pytest.mark.other_processes
def test_the_language_reaches_the_pages_that_other_processes_write(cli, network, workspace):
    tables = {path: path.read_bytes() for path in workspace.results.glob("*.csv")}
    summary = cli("run", *network.arguments(workspace), "--language", "nl", "--json").json
    assert summary["analysed"] == list(range(901, 909))
    assert summary["without_result"][0]["message"] == "no complete year of data"
    for page in workspace.station_page(901), workspace.reports / "index.html":
        assert '<html lang="nl"' in page.read_text("utf-8")
    assert tables == {path: path.read_bytes() for path in tables}
