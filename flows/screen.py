"""Screening as a Prefect flow, with a task run for each tile."""

import pickle
from collections import deque
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from functools import partial
from typing import Any

from prefect import flow, task
from prefect.cache_policies import NO_CACHE
from prefect.futures import PrefectFuture

from flows.runtime.failures import log_without_tracebacks
from flows.runtime.processes import compute
from flows.runtime.runners import task_runner
from flows.runtime.tiles import processes_for_buildings
from pipeline import __version__
from pipeline.buildings.portfolio.rows import ScreenedBuilding
from pipeline.buildings.portfolio.tiles import BuildingTile
from pipeline.core.workspace import Workspace
from pipeline.jobs import screen as job
from pipeline.jobs.screen_rows import screen_tile

# Each tile on its way holds a copy of its surroundings.
_MOST_ON_THEIR_WAY = 128
_Rows = dict[int, ScreenedBuilding]
_watcher: ContextVar[tuple[job.Progress, list[job.ScreenReport]]] = ContextVar("watcher")


@task(name="tile", task_run_name="tile {name}", cache_policy=NO_CACHE, persist_result=False)
def tile_task(workspace: Workspace, name: str, packed: bytes) -> bytes:
    """Tile and rows travel packed, or Prefect would search every building for futures."""
    return pickle.dumps(compute(screen_tile, workspace, pickle.loads(packed)))


@flow(name="windmark-screen", version=__version__, persist_result=False)
def screen(
    paths: list[str],
    add_storeys: int = 0,
    buildings: list[str] | None = None,
    language: str | None = None,
    workspace: str | None = None,
    dask_address: str | None = None,
) -> dict[str, Any]:
    """Rank the buildings of the files, and return what `windmark screen --json` prints.

    Args:
        paths: Spreadsheets, 3DBAG files or folders of those. Relative paths start at the workspace.
        add_storeys: How many storeys to add to each building.
        buildings: 3DBAG files to look the rows up in, or that surround those screened.
        language: Of the page and the workbook: en or nl. Default: as in windmark.toml.
        workspace: The folder with data/ and reports/. Default: WINDMARK_WORKSPACE.
        dask_address: The scheduler of a Dask cluster that shares the workspace.
    """
    log_without_tracebacks()
    place = Workspace.locate(workspace, language)
    sources = [each if "://" in each else place.root / each for each in buildings or ()]
    files, run = [place.root / each for each in paths], partial(as_tasks, dask_address)
    return _screen(files, place, sources, add_storeys=add_storeys, run=run).summary


def as_tasks(
    dask_address: str | None, workspace: Workspace, tiles: Iterable[BuildingTile], count: int
) -> Iterator[_Rows]:
    """The job's runner within a flow: on the cluster, or else in processes of this machine."""
    (workspace.root / "data").mkdir(parents=True, exist_ok=True)
    with (
        task_runner(workspace, dask_address) as runner,
        processes_for_buildings(0 if dask_address else count),
    ):
        futures: deque[PrefectFuture[bytes]] = deque()
        for tile in tiles:
            given = {"workspace": workspace, "name": tile.name, "packed": pickle.dumps(tile)}
            futures.append(runner.submit(tile_task, given))
            if len(futures) == _MOST_ON_THEIR_WAY:
                yield pickle.loads(futures.popleft().result())
        while futures:
            yield pickle.loads(futures.popleft().result())


def watched(progress: job.Progress, **parameters: Any) -> job.ScreenReport:
    """Run the flow for a command, which shows its progress and needs the job's whole result."""
    reports: list[job.ScreenReport] = []
    token = _watcher.set((progress, reports))
    try:
        screen(**parameters)
    finally:
        _watcher.reset(token)
    return reports[0]


def _screen(*arguments: Any, **options: Any) -> job.ScreenReport:
    """Apart from the flow, which Dask must pickle with all that it names."""
    progress, reports = _watcher.get((lambda stage, done, total: None, []))
    reports.append(job.screen(*arguments, progress=progress, **options))
    return reports[0]
