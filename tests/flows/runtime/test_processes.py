import os

import pytest

from flows.runtime.processes import compute, processes_for
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace

pytestmark = pytest.mark.other_processes


def test_a_few_jobs_are_not_worth_a_process():
    with processes_for(2):
        assert compute(os.getpid) == os.getpid()


def test_a_process_that_dies_takes_only_its_own_job_along(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    with processes_for(50):
        with pytest.raises(WindmarkError, match="process was killed"):
            compute(os._exit, 1)
        others = {compute(os.getpid) for _ in range(4)}
        with pytest.raises(InputError, match="is a file"):
            compute(Workspace.locate, __file__)
    assert len(others - {os.getpid()}) == 2
