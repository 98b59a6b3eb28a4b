"""Fixtures for the whole suite."""

import contextlib
import io
import json
import os
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

os.environ["PREFECT_SERVER_ANALYTICS_ENABLED"] = "false"
os.environ["DO_NOT_TRACK"] = "1"
# A developer's own Prefect profile may point at a real server.
PREFECT_HOME = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["PREFECT_HOME"] = PREFECT_HOME.name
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
def real_workspace(shared, cli, tmp_path_factory):
    """A workspace with every real record ingested, made once. Tests leave its store as it is."""
    from pipeline.core.workspace import Workspace

    base = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        base = base.parent
    root = base / "real"
    with FileLock(base / "real.lock"):
        if not root.exists():
            outcome = cli("ingest", shared / "data", "--workspace", root)
            assert outcome.code == 0, outcome.err
    return Workspace(root)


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
