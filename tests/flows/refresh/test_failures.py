"""One station's trouble stays its own, and trouble with the whole run is said in one message."""

import json
from datetime import date

import pytest

from pipeline.jobs import publish
from pipeline.records.sources import download
from pipeline.records.sources import origins as sources
from pipeline.records.store.contents import Store
from tests.mirror import WEB_PAGE, Mirror, refusing_port, rewrite, without_rows

pytestmark = pytest.mark.usefixtures("prefect_api")

FAULTS = {
    902: (404, "not found"),
    903: (429, "429"),
    904: (500, "500"),
    905: ("stall", "silent"),
    906: ("cut", "cut short"),
    907: (WEB_PAGE, "web page"),
    908: (None, "no rows"),
}


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(download, "PAUSES_S", ())


def test_failing_stations_keep_their_data_and_leave_the_others_done(
    cli, network, workspace, monkeypatch
):
    monkeypatch.setattr(download, "SILENCE_TIMEOUT_S", 3)
    store, page = Store(workspace), workspace.station_page(902).read_bytes()
    before = {number: store.station(number) for number in FAULTS}
    network.issue(date(2021, 6, 25))
    for number, (fault, _) in FAULTS.items():
        for path in network.mirror.folder.rglob(f"*_{number}*"):
            if fault:
                network.mirror.always(path.name, fault)
            else:
                rewrite(path, without_rows)

    outcome = cli("run", *network.arguments(workspace), "--json")

    assert outcome.code == 1
    summary = json.loads(outcome.out)
    assert summary["analysed"] == [901]
    assert store.station(901).last == date(2021, 6, 25)
    assert {failure["station"] for failure in summary["failures"]} == set(FAULTS)
    for number, (_, cause) in FAULTS.items():
        line = next(line for line in outcome.err.splitlines() if f"Error: {number} " in line)
        assert f"etmgeg_{number}.zip" in line
        assert cause in line
        assert store.station(number) == before[number]
    assert "Traceback" not in outcome.err
    assert workspace.station_page(902).read_bytes() == page
    assert "not found on the server" in (workspace.reports / "index.html").read_text("utf-8")

    network.mirror.faults.clear()
    network.issue(date(2021, 6, 25))
    assert cli("run", *network.arguments(workspace), "--json").json["analysed"] == list(FAULTS)
    assert "not found on the server" not in (workspace.reports / "index.html").read_text("utf-8")


def test_a_fault_in_one_analysis_is_that_stations_alone(cli, network, workspace, monkeypatch):
    def faulty(workspace, number, real=publish.publish_station):
        return real(workspace, number) if number != 903 else 1 / 0

    network.issue(date(2021, 6, 21))
    with monkeypatch.context() as patch:
        patch.setattr(publish, "publish_station", faulty)
        outcome = cli("run", *network.arguments(workspace, 903, 904))
    assert outcome.code == 1
    assert "1 analysed" in outcome.out
    assert "Failed: 903 Mast 903\n" in outcome.out
    assert "Unexpected ZeroDivisionError" in outcome.err
    assert cli("run", *network.arguments(workspace, 903, 904), "--json").json["analysed"] == [903]


def test_a_stray_file_in_a_folder_fails_the_run_but_no_station(cli, network, workspace):
    (network.mirror.folder / "shopping.txt").write_text("bread\ncheese\n")
    outcome = cli("run", "--source", network.mirror.folder, "--workspace", workspace.root)
    assert outcome.code == 1
    assert "Failed: 1 other file" in outcome.out
    assert "shopping.txt" in outcome.err


def one_message(outcome, code, *words):
    assert (outcome.code, outcome.out) == (code, "")
    (line,) = outcome.err.splitlines()
    assert all(word in line for word in words), line


def test_an_unreachable_knmi_names_the_ways_out(cli, empty, monkeypatch):
    with refusing_port() as port:
        monkeypatch.setattr(sources, "KNMI_URL", f"http://127.0.0.1:{port}/")
        monkeypatch.setattr(
            "flows.runtime.prefect_session.prefect_session", None
        )  # It is not started.
        outcome = cli("run", "--workspace", empty.root)
    one_message(outcome, 1, "Cannot reach KNMI", "--source", "windmark demo")
    assert not empty.root.exists()


def test_a_server_with_other_things_is_no_source(cli, empty, tmp_path):
    with Mirror(tmp_path / "nothing") as mirror:
        outcome = cli("run", "--source", mirror.url, "--station", 260, "--workspace", empty.root)
    one_message(outcome, 2, "has no KNMI files for station 260", "--source")


def test_a_folder_with_only_a_foreign_file_is_bad_input(cli, empty, tmp_path):
    (tmp_path / "etmgeg_260.txt").write_text("bread\ncheese\n")
    one_message(cli("run", "--source", tmp_path, "--workspace", empty.root), 2, "etmgeg_260.txt")


def test_a_chosen_station_that_the_source_lacks_is_a_failure(cli, network, workspace):
    outcome = cli("run", *network.arguments(workspace, 901, "Schiphol"))
    assert outcome.code == 1
    assert f"240 Schiphol Airport: {network.mirror.url} has no files for it." in outcome.err


def test_an_unknown_station_is_refused_before_any_request(cli, network, workspace):
    one_message(cli("run", *network.arguments(workspace, "Heeth")), 2, "Did you mean 'Heath'?")
    assert network.mirror.log == []


def test_a_store_from_a_newer_version_is_refused(cli, network, workspace):
    Store(workspace).marker.write_text('{"format": 99}')
    one_message(cli("run", *network.arguments(workspace)), 2, "newer windmark")


def test_a_configured_prefect_server_that_is_down_is_named(cli, network, workspace):
    from prefect.settings import PREFECT_API_URL, temporary_settings

    with refusing_port() as port, temporary_settings({PREFECT_API_URL: f"http://127.0.0.1:{port}"}):
        outcome = cli("run", *network.arguments(workspace))
    one_message(outcome, 1, "Cannot reach the Prefect server", "unset PREFECT_API_URL")


def test_a_faulty_schedule_is_refused(cli, network, workspace):
    outcome = cli("serve", "--cron", "at noon", *network.arguments(workspace))
    one_message(outcome, 2, "'at noon' is no cron expression")


def test_the_demo_keeps_out_of_measured_records(cli, empty, tmp_path):
    path = tmp_path / "etmgeg_260.txt"
    path.write_text("# STN,YYYYMMDD,DDVEC,FG,FHX,FXX\n260,20200101,200,50,80,130\n")
    cli("ingest", path, "--workspace", empty.root)
    one_message(cli("--workspace", empty.root, "demo"), 2, "holds measured records")


def test_measured_files_for_a_simulated_workspace_get_one_message(cli, workspace, tmp_path):
    for number in (260, 344):
        text = f"# STN,YYYYMMDD,DDVEC,FG,FHX,FXX\n{number},20200101,200,50,80,130\n"
        (tmp_path / "knmi").mkdir(exist_ok=True)
        (tmp_path / "knmi" / f"etmgeg_{number}.txt").write_text(text)
    outcome = cli("run", "--source", tmp_path / "knmi", "--workspace", workspace.root)
    assert outcome.code == 2
    assert outcome.err.count("never mix") == 1


def test_one_measured_file_among_simulated_ones_fails_alone(cli, network, workspace):
    text = "# STN,YYYYMMDD,DDVEC,FG,FHX,FXX\n260,20200101,200,50,80,130\n"
    (network.mirror.folder / "etmgeg_260.txt").write_text(text)
    outcome = cli("run", "--source", network.mirror.folder, "--workspace", workspace.root, "--json")
    assert outcome.code == 1
    assert [each["station"] for each in json.loads(outcome.out)["failures"]] == [260]
