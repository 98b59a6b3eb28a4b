"""Fixtures for the whole suite."""

import contextlib
import gc
import io
import json
import os
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import certifi
import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

import windmark
from pipeline.core.workspace import Workspace

SHARED = Path(__file__).resolve().parents[2] / "shared"

os.environ["PREFECT_SERVER_ANALYTICS_ENABLED"] = "false"
os.environ["DO_NOT_TRACK"] = "1"
# A developer's own Prefect profile may point at a real server.
PREFECT_HOME = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["PREFECT_HOME"] = PREFECT_HOME.name
# Each of Prefect's many clients reads all authorities, though loopback needs none. One will do.
AUTHORITY, _END = Path(PREFECT_HOME.name, "authority.pem"), "-----END CERTIFICATE-----\n"
AUTHORITY.write_text(certifi.contents().partition(_END)[0] + _END)
os.environ["PREFECT_API_SSL_CERT_FILE"] = str(AUTHORITY)
# Each core has a worker already, and idle threads of the linear algebra spin.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("WINDMARK_WORKSPACE", None)
os.environ.pop("PREFECT_API_URL", None)
os.environ.pop("KNMI_EDR_API_KEY", None)

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


# As in the command line: imports and the work make many objects and little garbage.
gc.set_threshold(100_000)

# These share a Prefect server and a first run, so one worker takes them all.
ON_ONE_WORKER = ("tests/flows/refresh/", "tests/flows/runtime/", "tests/flows/test_screening.py")
# The longest start first, so that no worker is left with one while the other is done.
LONGEST = (
    *ON_ONE_WORKER,
    *("tests/flows/", "tests/test_docs.py", "tests/app/", "tests/cli/", "tests/climate/"),
    *("tests/jobs/", "tests/promises/", "tests/reporting/"),
)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [*map(item.nodeid.startswith, LONGEST), True].index(True))
    # What was imported stays, so the collector need not look through it again.
    gc.freeze()


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadFileScheduling

    class ByFile(LoadFileScheduling):
        def _split_scope(self, nodeid):
            return "flows" if nodeid.startswith(ON_ONE_WORKER) else super()._split_scope(nodeid)

    if config.option.dist == "loadfile":
        config.option.loadscopereorder = False
        return ByFile(config, log)
    return None


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("the KNMI records and reference data are not in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def cli():
    """Run `windmark` with the given arguments in this process."""
    from windmark.cli.main import main

    def run(*arguments):
        out, err, code = io.StringIO(), io.StringIO(), 0
        with (
            mock.patch.object(sys, "argv", ["windmark", *map(str, arguments)]),
            mock.patch.dict(os.environ),
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
        ):
            try:
                main()
            except SystemExit as stop:
                code = stop.code or 0
        return Outcome(code, out.getvalue(), err.getvalue())

    return run


@pytest.fixture(scope="session")
def made_once(tmp_path_factory):
    """The folder of this name, which `make` fills for whichever worker asks first."""
    base = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        base = base.parent

    def folder(name, make):
        with FileLock(base / f"{name}.lock"):
            if not (done := base / f"{name}.done").exists():
                make(base / name)
                done.touch()
        return base / name

    return folder


@pytest.fixture(scope="session")
def real_workspace(shared, made_once):
    """A workspace with every real record ingested. Tests leave its store as it is."""
    root = made_once("real", lambda root: windmark.ingest(shared / "data", workspace=root))
    return Workspace(root)


@pytest.fixture(scope="session")
def simulated_workspace(made_once):
    """The same for the stations of tests/stations.py, whose truth is known."""
    from tests.stations import ingest_simulated

    return Workspace(made_once("simulated", ingest_simulated))


@pytest.fixture(scope="session")
def simulated_boundaries(made_once):
    from tests.boundaries import write_boundaries

    return made_once("boundaries", write_boundaries)


@pytest.fixture(scope="session")
def without_pdf():
    """A context in which a site report is not typeset, which takes half of its time."""
    return lambda: mock.patch("pipeline.reporting.site.report.write_pdf")


@pytest.fixture
def hold_open(monkeypatch):
    """Refuse to replace files of these names, as Windows does while a program has them open."""
    held, replace = set(), Path.replace

    def refusing(scratch, target):
        if Path(target).name in held:
            raise PermissionError(13, "Access is denied", str(scratch))
        return replace(scratch, target)

    def hold(*names):
        held.clear()
        held.update(names)

    monkeypatch.setattr(Path, "replace", refusing)
    return hold
