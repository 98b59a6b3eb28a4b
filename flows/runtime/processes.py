"""Running work that needs a core of its own from any thread."""

import atexit
import ctypes
import gc
import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

from pipeline.core.errors import WindmarkError

Result = TypeVar("Result")

MOST_PROCESSES = 4
# A process takes as long to start as this many jobs take to do.
_JOBS_PER_START = 3
_M_MMAP_THRESHOLD = -3  # From glibc's malloc.h.
_LARGE_BUFFER_BYTES = 1_000_000


@dataclass
class _Processes:
    """A pool for each process, since a pool fails all its jobs when one process dies."""

    count: int = 0
    idle: "queue.SimpleQueue[ProcessPoolExecutor]" = field(default_factory=queue.SimpleQueue)


_processes: ContextVar[_Processes | None] = ContextVar("processes", default=None)
_one_at_a_time = threading.Lock()


@contextmanager
def processes_for(jobs: int) -> Iterator[None]:
    """Within this context `compute` uses other processes, if there is work enough for them."""
    started = _Processes()
    token = _processes.set(started)
    try:
        expect_jobs(jobs)
        yield
    finally:
        _processes.reset(token)
        # Once all are told to stop, they do so side by side.
        pools = [started.idle.get() for _ in range(started.count)]
        with ThreadPoolExecutor(MOST_PROCESSES) as threads:
            threads.map(ProcessPoolExecutor.shutdown, pools)
        # After an interruption a job may still wait for one. It must fail rather than hang.
        for pool in pools:
            started.idle.put(pool)


def expect_jobs(jobs: int, prepare: Callable[[], None] | None = None) -> None:
    """Within `processes_for`, add the processes that work which came up later is worth.

    With `prepare` they start at once and call it, and otherwise when they get their first job.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(cores or 1, MOST_PROCESSES, jobs // _JOBS_PER_START)
    if (started := _processes.get()) and count >= 2:
        while started.count < count:
            process = _new_process()
            if prepare:
                process.submit(prepare)
            started.idle.put(process)
            started.count += 1


def compute(function: Callable[..., Result], *arguments: object) -> Result:
    """Call `function` in an idle process, or without any here, one call at a time."""
    started = _processes.get()
    if not (started and started.count):
        # Threads that compute at once would only take turns, and hold more memory.
        with _one_at_a_time:
            return function(*arguments)
    process = started.idle.get()
    try:
        return process.submit(function, *arguments).result()
    except BrokenProcessPool:
        process = _new_process()
        raise WindmarkError("Its process was killed, perhaps for lack of memory.") from None
    finally:
        started.idle.put(process)


def return_large_buffers() -> None:
    """Have glibc give back each large buffer once it is freed, for the rest of this process.

    By default it keeps what the fetching threads have freed, which doubles this process.
    """
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(_M_MMAP_THRESHOLD, _LARGE_BUFFER_BYTES)


def _new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare_process)


def _prepare_process() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # As in the command line: the work makes many objects and little garbage.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Every core already has a process; threads within them would only contend.
    for name in ("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
