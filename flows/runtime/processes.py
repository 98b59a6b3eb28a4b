"""Running work that needs a core of its own, and matplotlib, from any thread."""

import multiprocessing
import os
import queue
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from pipeline.core.errors import WindmarkError

Result = TypeVar("Result")

MOST_PROCESSES = 4
# A process takes as long to start as this many jobs take to do.
_JOBS_PER_START = 3

_idle: ContextVar["queue.SimpleQueue[ProcessPoolExecutor] | None"] = ContextVar(
    "idle", default=None
)
_one_at_a_time = threading.Lock()


@contextmanager
def processes_for(jobs: int) -> Iterator[None]:
    """Within this context `compute` uses other processes, if there is work enough for them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(cores or 1, MOST_PROCESSES, jobs // _JOBS_PER_START)
    if count < 2:
        yield
        return
    # A pool for each process, since a pool fails all its jobs when one process dies.
    idle: queue.SimpleQueue[ProcessPoolExecutor] = queue.SimpleQueue()
    for _ in range(count):
        idle.put(_new_process())
    token = _idle.set(idle)
    try:
        yield
    finally:
        _idle.reset(token)
        for _ in range(count):
            idle.get().shutdown()


def compute(function: Callable[..., Result], *arguments: object) -> Result:
    """Call `function` in an idle process of `processes_for`, or else here, one call at a time."""
    idle = _idle.get()
    if idle is None:
        # matplotlib's settings are global, so threads must not draw at the same time.
        with _one_at_a_time:
            return function(*arguments)
    process = idle.get()
    try:
        return process.submit(function, *arguments).result()
    except BrokenProcessPool:
        process = _new_process()
        raise WindmarkError("Its process was killed, perhaps for lack of memory.") from None
    finally:
        idle.put(process)


def _new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare_process)


def _prepare_process() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Every core already has a process; threads within them would only contend.
    for name in ("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
