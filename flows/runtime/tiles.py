"""Screening tiles on all cores of this machine, without Prefect."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager
from contextvars import copy_context

from flows.runtime.processes import MOST_PROCESSES, compute, processes_for
from pipeline.buildings.portfolio.rows import ScreenedBuilding
from pipeline.buildings.portfolio.tiles import BuildingTile
from pipeline.core.workspace import Workspace
from pipeline.jobs.screen_rows import screen_tile

# So many buildings take about as long as one of the jobs that `processes_for` counts.
_BUILDINGS_IN_A_JOB = 120


def processes_for_buildings(count: int) -> AbstractContextManager[None]:
    """Other processes, if so many buildings are worth their start."""
    return processes_for(count // _BUILDINGS_IN_A_JOB)


def on_all_cores(
    workspace: Workspace, tiles: Iterable[BuildingTile], count: int
) -> Iterator[dict[int, ScreenedBuilding]]:
    """The job's runner for the command line. Only a few tiles are cut out ahead."""
    with processes_for_buildings(count):
        threads = ThreadPoolExecutor(MOST_PROCESSES)
        futures: deque[Future[dict[int, ScreenedBuilding]]] = deque()
        try:
            for tile in tiles:
                context = copy_context()
                futures.append(threads.submit(context.run, compute, screen_tile, workspace, tile))
                if len(futures) > 2 * MOST_PROCESSES:
                    yield futures.popleft().result()
            while futures:
                yield futures.popleft().result()
        finally:
            threads.shutdown(cancel_futures=True)
