"""A small simulated network on a loopback server, and a workspace that has been run on it once."""

import contextlib
import os
import shutil
import subprocess
import sys
import time
from datetime import date

import psutil
import pytest

from flows.runtime.prefect_session import directed_at, own_server
from pipeline.core.workspace import Workspace
from pipeline.records.knmi.simulation import SimulatedStation, simulate
from tests.mirror import Mirror

STATIONS = (
    SimulatedStation(901, "Dune", 52.9, 4.75, 28.0, (0.005, 0.05)),
    SimulatedStation(902, "Heath", 52.1, 5.8, 24.0, (0.1,)),
    # Too short to analyse, which makes them quick.
    *(
        SimulatedStation(number, f"Mast {number}", 51.6, 5.0, 24.0, first_day=date(2021, 1, 1))
        for number in range(903, 909)
    ),
)
# Generous, for a machine that is busy with other things.
PATIENCE_S = 600


class Network:
    """KNMI's part in the tests."""

    def __init__(self, mirror):
        self.mirror = mirror

    def issue(self, last_day=date(2021, 6, 20)):
        options = {"years": (2010, 2021), "hourly_from_year": 2020, "last_day": last_day}
        simulate(self.mirror.folder, STATIONS, **options)

    def daily_file(self, number):
        return self.mirror.folder / f"daggegevens/etmgeg_{number}.zip"

    def arguments(self, workspace, *numbers):
        chosen = numbers or [station.number for station in STATIONS]
        stations = [part for number in chosen for part in ("--station", str(number))]
        return ["--source", self.mirror.url, "--workspace", str(workspace.root), *stations]


@pytest.fixture(scope="session")
def _temporary_server():
    with own_server() as api_url:
        yield api_url


@pytest.fixture
def prefect_api(_temporary_server):
    """Commands in this process use one temporary server, instead of starting one each."""
    with directed_at(_temporary_server, temporary=True):
        yield _temporary_server


@pytest.fixture(autouse=True)
def _in_one_process(request, monkeypatch):
    """Starting the processes takes longer than the little work of most tests."""
    if not request.node.get_closest_marker("other_processes"):
        monkeypatch.setattr("flows.runtime.processes.MOST_PROCESSES", 1)


@pytest.fixture(scope="session")
def _first_run(cli, tmp_path_factory, _temporary_server):
    root = tmp_path_factory.mktemp("refresh")
    with Mirror(root / "knmi") as mirror:
        network, workspace = Network(mirror), Workspace(root / "office")
        network.issue()
        with directed_at(_temporary_server, temporary=True):
            summary = cli("run", *network.arguments(workspace), "--json").json
        yield network, workspace, summary


@pytest.fixture
def first_summary(_first_run):
    return _first_run[2]


@pytest.fixture
def network(_first_run, tmp_path):
    """At the same address for every test, but with files that a test may change."""
    network = _first_run[0]
    original = network.mirror.folder
    network.mirror.folder = shutil.copytree(original, tmp_path / "knmi")
    network.mirror.log.clear()
    yield network
    network.mirror.folder = original
    network.mirror.faults.clear()


@pytest.fixture
def workspace(_first_run, tmp_path):
    return Workspace(shutil.copytree(_first_run[1].root, tmp_path / "office"))


@pytest.fixture
def local_cluster():
    """Starts Dask on loopback, without the profiler and the dashboard that nobody reads here."""
    distributed = pytest.importorskip("distributed", reason="the extra `dask` is not installed")
    from dask import config

    quiet = {
        "distributed.worker.profile.enabled": False,
        "distributed.admin.tick.interval": "1s",
        "distributed.admin.system-monitor.interval": "60s",
    }
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 2}
    options |= {"scheduler_kwargs": {"dashboard": False}}
    with config.set(quiet):
        yield lambda **own: distributed.LocalCluster(**options | own)


@pytest.fixture
def empty(tmp_path):
    return Workspace(tmp_path / "empty")


@pytest.fixture(scope="session")
def results():
    """What a user gets from a workspace: its pages and result tables."""

    def read(workspace):
        files = [*workspace.reports.rglob("*.html"), *workspace.processed.glob("results/*.csv")]
        assert files
        return {path.relative_to(workspace.root): path.read_text("utf-8") for path in files}

    return read


class Program:
    """A Python module that runs as a process of its own, with its output in files."""

    def __init__(self, folder, arguments, environment, cwd=None):
        self._out, self._err = folder / "out", folder / "err"
        environment = os.environ | {"PREFECT_HOME": str(folder / "home")} | environment
        with self._out.open("w") as out, self._err.open("w") as err:
            command = [sys.executable, "-m", *map(str, arguments)]
            self.process = subprocess.Popen(
                command, stdout=out, stderr=err, env=environment, cwd=cwd or folder
            )

    @property
    def out(self):
        return self._out.read_text()

    @property
    def err(self):
        return self._err.read_text()

    def finish(self):
        return self.process.wait(PATIENCE_S)

    def until(self, condition, pause_s=0.02):
        deadline = time.monotonic() + PATIENCE_S
        while not (result := condition()):
            assert self.process.poll() is None, self.err
            assert time.monotonic() < deadline, self.err
            time.sleep(pause_s)
        return result

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def leaves_nothing_of(self, children):
        def runs(child):
            with contextlib.suppress(psutil.NoSuchProcess):
                return child.status() != psutil.STATUS_ZOMBIE

        deadline = time.monotonic() + 60
        while any(map(runs, children)) and time.monotonic() < deadline:
            time.sleep(0.05)
        return not any(map(runs, children))


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    started = []

    def run(*arguments, cwd=None, **environment):
        started.append(Program(tmp_path_factory.mktemp("program"), arguments, environment, cwd))
        return started[-1]

    yield run
    for program in started:
        if program.process.poll() is None:
            for process in (*program.children(), program.process):
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()
            program.finish()
