"""The commands as processes of their own: a first start, two at once, and a kill."""

import json
import shutil
import signal
from datetime import date
from pathlib import Path

import polars as pl
import pytest
from filelock import FileLock

from pipeline.core.workspace import Workspace
from pipeline.records.knmi.simulation import DEMO_STATIONS
from pipeline.records.store.contents import Store
from tests.mirror import rewrite, with_storm


def test_the_demo_works_on_a_machine_that_has_never_run_prefect(start, tmp_path):
    demo = start("windmark.cli", "demo", "--json", cwd=tmp_path)
    assert (demo.finish(), demo.err) == (0, "")
    assert [path.name for path in tmp_path.iterdir()] == ["demo"]
    workspace = Workspace(tmp_path / "demo")
    assert Path(json.loads(demo.out)["report"]).samefile(workspace.reports / "index.html")
    pages = list(workspace.reports.rglob("*.html"))
    assert len(pages) == 7
    assert (workspace.root / "simulated_neighbourhood.geojson").is_file()
    assert all("simulated" in page.read_text("utf-8") for page in pages)

    found = dict(
        pl.read_csv(workspace.processed / "results/stations.csv")["station", "basic_m_s"].rows()
    )
    for station in DEMO_STATIONS[:6]:
        # The standard error of a 50-year speed from 45 years is about 4%.
        assert found[station.number] == pytest.approx(station.basic_m_s, rel=0.1)


def test_two_runs_at_once_take_turns(start, prefect_api, network, empty, workspace, results):
    with FileLock(empty.root / "data/.refresh.lock"):
        arguments = ("windmark.cli", "run", *network.arguments(empty), "--json")
        runs = [start(*arguments, PREFECT_API_URL=prefect_api) for _ in range(2)]
        for run in runs:
            run.until(lambda run=run: "Waiting for another run" in run.err)
        assert Store(empty).numbers() == []
    assert [run.finish() for run in runs] == [0, 0]
    assert sorted(len(json.loads(run.out)["analysed"]) for run in runs) == [0, 8]
    assert results(empty) == results(workspace)


@pytest.mark.parametrize(
    "blow", [signal.SIGKILL, signal.SIGINT] if hasattr(signal, "SIGKILL") else []
)
def test_a_killed_run_leaves_no_process_and_the_next_completes_it(
    start, cli, prefect_api, network, empty, workspace, results, blow
):
    run = start("windmark.cli", "run", *network.arguments(empty))
    run.until(lambda: any(empty.processed.glob("cache/station-*")))
    children = run.children()
    run.process.send_signal(blow)
    assert run.finish() != 0
    assert children
    assert run.leaves_nothing_of(children)
    assert "Traceback" not in run.err
    assert not (empty.reports / "index.html").exists()

    assert len(Store(empty).stations()) == 8
    assert cli("run", *network.arguments(empty)).code == 0
    assert results(empty) == results(workspace)


def test_a_run_cut_off_after_any_write_is_completed_by_the_next(
    cli, prefect_api, network, empty, results, monkeypatch, tmp_path
):
    """Files change only by replacement, so a copy after each is all that a kill can leave."""

    def run(workspace):
        assert cli("run", *network.arguments(workspace, 903)).code == 0
        return Store(workspace).daily(903).rows(), results(workspace)

    def replace_and_copy(scratch, target, real=Path.replace):
        real(scratch, target)
        remains.append(shutil.copytree(empty.root, tmp_path / f"cut-{len(remains)}"))

    run(empty)
    network.issue(date(2021, 6, 23))
    rewrite(network.daily_file(903), with_storm(20210115, 250))
    remains = []
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace_and_copy)
        whole = run(empty)
    assert len(remains) > 10
    for root in remains:
        assert Store(Workspace(root)).daily(903).height >= 171
        assert run(Workspace(root)) == whole
