"""Against a full Prefect server on loopback, with its scheduler: the one that `serve` starts."""

import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from prefect.workers.process import ProcessWorker

from pipeline.core.workspace import Workspace
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate

PROJECT = Path(__file__).resolve().parents[2]
EVERY_TEN_SECONDS = "* * * * * */10"


@pytest.fixture(scope="module")
def served(start, tmp_path_factory):
    root = tmp_path_factory.mktemp("served")
    workspace = Workspace(root / "office")
    simulate(root / "knmi", DEMO_STATIONS[:4], years=(2001, 2021), hourly_from_year=2019)
    workspace.root.mkdir()
    # Every flow run below takes its source from here, and none from KNMI.
    workspace.settings_file.write_text('source = "../knmi"')
    arguments = ("serve", "--cron", EVERY_TEN_SECONDS, "--workspace", workspace.root)
    program = start("windmark.cli", *arguments, PREFECT_RUNNER_POLL_FREQUENCY="3")
    origin = program.until(lambda: re.search(r"history of runs: (http://\S+)", program.err))[1]
    with httpx.Client(base_url=f"{origin}/api", timeout=120, trust_env=False) as client:

        def find(kind, **filters):
            return client.post(f"/{kind}/filter", json=filters).raise_for_status().json()

        def ended(**filters):
            final = {"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}}
            return find("flow_runs", flow_runs=final, sort="START_TIME_ASC", **filters)

        started = {"state": {"type": {"not_any_": ["SCHEDULED"]}}}
        first = program.until(lambda: find("flow_runs", flow_runs=started), pause_s=0.5)[0]
        client.post(f"/deployments/{first['deployment_id']}/pause_deployment").raise_for_status()
        run = program.until(ended, pause_s=0.5)[0]
        yield SimpleNamespace(**locals())


def artifacts(served, run):
    """Without the one of no type that Prefect itself stores for a failed run."""
    found = served.find("artifacts", artifacts={"flow_run_id": {"any_": [run["id"]]}})
    return [artifact for artifact in found if artifact["type"]]


def task_states(served, run, awaited):
    """Task runs reach the server as events, a moment after they end."""

    def recorded():
        tasks = served.find("task_runs", flow_runs={"id": {"any_": [run["id"]]}})
        states = {task["name"]: task["state_type"] for task in tasks}
        have_ended = set(states.values()) <= {"COMPLETED", "FAILED"}
        return have_ended and states.keys() >= set(awaited) and states

    return served.program.until(recorded, pause_s=0.5)


def test_a_scheduled_run_fires_and_completes(served):
    assert served.run["auto_scheduled"]
    assert served.run["state_type"] == "COMPLETED", served.program.err
    assert served.workspace.station_page(904).exists()
    stations = [f"{verb} {number}" for verb in ("fetch", "analyse") for number in range(901, 905)]
    tasks = [*stations, "correct 901, 902, 903, 904", "map", "pool", "overview"]
    assert task_states(served, served.run, tasks) == dict.fromkeys(tasks, "COMPLETED")
    (artifact,) = artifacts(served, served.run)
    assert (artifact["key"], artifact["type"]) == ("windmark-refresh", "markdown")
    assert "New days: 30,680 at 4 stations" in artifact["data"]


def test_its_ui_is_served_to_this_machine_only(served):
    assert served.origin.startswith("http://127.0.0.1:")
    assert "<html" in served.client.get(served.origin, follow_redirects=True).text
    # Not in Prefect's own package, which may be read-only.
    assert any((served.workspace.root / "data/prefect/ui").rglob("index.html"))
    foreign = served.client.get("/health", headers={"Origin": "http://other.example"})
    assert "access-control-allow-origin" not in foreign.headers


def test_a_run_by_hand_shows_its_failed_station_on_the_configured_server(served, start, tmp_path):
    source = shutil.copytree(served.root / "knmi", tmp_path / "knmi")
    (source / "daggegevens/etmgeg_902.zip").write_text("<html></html>")
    arguments = ("run", "--source", source, "--workspace", served.workspace.root)
    program = start("windmark.cli", *arguments, PREFECT_API_URL=f"{served.origin}/api")
    assert program.finish() == 1
    assert program.err.startswith("Error: 902 Simulated Harbour: ")
    assert len(program.err.splitlines()) == 1

    (run,) = (run for run in served.ended() if run["deployment_id"] is None)
    assert run["state_type"] == "FAILED"
    assert "902 Simulated Harbour" in run["state"]["message"]
    states = task_states(served, run, [*(f"fetch {n}" for n in range(901, 905)), "overview"])
    assert [name for name, state in states.items() if state == "FAILED"] == ["fetch 902"]
    (artifact,) = artifacts(served, run)
    assert "**Failed: 902 Simulated Harbour**" in artifact["data"]


def test_prefect_yaml_deploys_three_flows_that_a_worker_runs(served, start, tmp_path):
    root, api = served.workspace.root, {"PREFECT_API_URL": f"{served.origin}/api"}
    (root / "sites").mkdir()
    site = '[site]\nname = "Depot"\nlatitude = 52.3\nlongitude = 5.0\nterrain = "rural"\n'
    (root / "sites/depot.toml").write_text(site)
    shutil.copy(PROJECT / "prefect.yaml", tmp_path)
    # Not `prefect work-pool create`, which makes the server look up worker types on the internet.
    template = ProcessWorker.get_default_base_job_template()
    pool = {"name": "windmark", "type": "process", "base_job_template": template}
    served.client.post("/work_pools/", json=pool).raise_for_status()
    deploy = start("prefect", "deploy", "--all", cwd=tmp_path, WINDMARK_WORKSPACE=str(root), **api)
    assert deploy.finish() == 0, deploy.out + deploy.err

    in_pool = {"work_pools": {"name": {"any_": ["windmark"]}}}
    deployments = {each["name"]: each for each in served.find("deployments", **in_pool)}
    assert set(deployments) == {"daily", "sites", "map"}
    assert deployments["daily"]["schedules"][0]["schedule"]["cron"] == "0 12 * * *"
    # The daily one names no source, so it may only run as it is told here.
    served.client.post(
        f"/deployments/{deployments['daily']['id']}/pause_deployment"
    ).raise_for_status()
    parameters = {"daily": {"source": str(served.root / "knmi")}, "sites": {}, "map": {}}
    asked = [
        served.client.post(
            f"/deployments/{each['id']}/create_flow_run", json={"parameters": parameters[name]}
        ).json()["id"]
        for name, each in deployments.items()
    ]
    worker = start(
        "prefect", "worker", "start", "-p", "windmark", "-t", "process", "--run-once", **api
    )
    assert worker.finish() == 0
    runs = served.find("flow_runs", flow_runs={"id": {"any_": asked}})
    assert [run["state_type"] for run in runs] == ["COMPLETED"] * 3, worker.err
    assert any((root / "reports/sites").rglob("*.pdf"))
    assert (root / "reports/map/index.html").exists()


def test_serve_stops_in_good_order_and_takes_its_server_along(served):
    children = served.program.children()
    served.program.process.terminate()
    assert served.program.finish() == 0
    assert served.program.leaves_nothing_of(children)
    assert "Traceback" not in served.program.err
