"""The refresh as a Prefect flow, with a task run for each station's fetch and analysis."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from prefect import Task, flow, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.futures import PrefectFuture, as_completed
from prefect.task_runners import TaskRunner

from flows.runtime.failures import PartlyFailedError, log_without_tracebacks, outcome_of
from flows.runtime.processes import compute, expect_jobs, processes_for
from flows.runtime.runners import task_runner
from flows.runtime.secrets import platform_key
from pipeline import __version__
from pipeline.core.errors import WindmarkError
from pipeline.core.workspace import Workspace
from pipeline.jobs import publish
from pipeline.jobs import refresh as job
from pipeline.jobs.publish import StationSummary
from pipeline.records.sources.fetch import fetch
from pipeline.records.sources.intake import Fetched
from pipeline.records.sources.origins import Batch, choose_stations, locate_source
from pipeline.reporting.records.refresh import RefreshSummary
from pipeline.reporting.words import say

progress: ContextVar[Callable[[str, int, int], None]] = ContextVar(
    "progress", default=lambda stage, done, total: None
)
"""Told the stage's key, and how many of its steps are done of how many."""


# The store knows what is up to date; Prefect's cache would only be a second opinion.
@task(name="fetch", task_run_name="fetch {label}", cache_policy=NO_CACHE, persist_result=False)
def fetch_task(workspace: Workspace, batch: Batch, label: str) -> Fetched:
    """Fails if a file of the batch does, and still hands over what was fetched."""
    fetched = fetch(workspace, batch)
    if fetched.failures:
        raise PartlyFailedError(" ".join(each.message for each in fetched.failures), fetched)
    return fetched


@task(name="correct", task_run_name="correct {label}", cache_policy=NO_CACHE, persist_result=False)
def correct_task(workspace: Workspace, numbers: Sequence[int], label: str) -> dict[int, bool]:
    """Work out the stations' basic wind, and say which will have a page."""
    return compute(publish.correct_stations, workspace, numbers)


@task(name="map", task_run_name="map", cache_policy=NO_CACHE, persist_result=False)
def map_task(workspace: Workspace, with_page: Sequence[int]) -> None:
    """Draw the index's map, which the overview then finds ready."""
    compute(publish.national_map, workspace, with_page)


@task(name="pool", task_run_name="pool", cache_policy=NO_CACHE, persist_result=False)
def pool_task(workspace: Workspace, numbers: Sequence[int]) -> list[int]:
    """Pool the stations, and give those whose page is outdated."""
    return compute(publish.outdated_stations, workspace, numbers)


@task(name="analyse", task_run_name="analyse {number}", cache_policy=NO_CACHE, persist_result=False)
def analyse_task(workspace: Workspace, number: int) -> StationSummary:
    """Write one station's page."""
    return compute(publish.publish_station, workspace, number)


@task(name="overview", task_run_name="overview", cache_policy=NO_CACHE, persist_result=False)
def overview_task(workspace: Workspace, failures: dict[int, str]) -> Path:
    """Write the index and the result tables."""
    return compute(publish.publish_overview, workspace, failures)


@flow(name="windmark-refresh", version=__version__, persist_result=False)
def refresh(
    workspace: str | None = None,
    source: str | None = None,
    stations: list[str] | None = None,
    dask_address: str | None = None,
    language: str | None = None,
) -> RefreshSummary:
    """Bring a workspace's records and reports up to date.

    Args:
        workspace: The folder with data/ and reports/. Default: WINDMARK_WORKSPACE.
        source: A folder, a base address or knmi-platform. Default: as in windmark.toml, else KNMI.
        stations: Numbers or names. Default: all.
        dask_address: The scheduler of a Dask cluster that shares the workspace.
        language: Of the pages, en or nl. Default: as in windmark.toml, else en.
    """
    log_without_tracebacks()
    place = Workspace.locate(workspace, language)
    origin = locate_source(place, source, platform_key)
    chosen = choose_stations(place, origin, stations or [])
    summary = job.refresh(place, origin, chosen, _tasks(place, dask_address), _waiting)
    get_run_logger().info("%s", summary.as_text())
    create_markdown_artifact(summary.as_markdown(), key="windmark-refresh")
    if summary.failures:
        raise PartlyFailedError(" ".join(map(str, summary.failures)), summary)
    return summary


def _waiting(starts: bool) -> None:
    if starts:
        get_run_logger().info(say("stage.waiting"))
    progress.get()("waiting", int(not starts), 1)


@contextmanager
def _tasks(workspace: Workspace, dask_address: str | None) -> Iterator[job.Tasks]:
    with task_runner(workspace, dask_address) as runner, processes_for(0):
        yield _PrefectTasks(workspace, runner, dask_address is None)


@dataclass
class _PrefectTasks:
    workspace: Workspace
    runner: TaskRunner[Any]
    is_local: bool
    drawing: PrefectFuture[None] | None = None

    def fetch(self, batches: Sequence[Batch]) -> list[Fetched | WindmarkError]:
        runs = [{"batch": batch, "label": str(batch.station or "other files")} for batch in batches]
        changed = 0

        def count(outcome: object) -> None:
            # The processes that will be needed can start while the other stations are fetched.
            nonlocal changed
            changed += len(outcome.changes) if isinstance(outcome, Fetched) else 0
            self._expect(changed // job.GROUP_SIZE)

        return self._each("fetching", fetch_task, runs, count)

    def correct(self, groups: Sequence[Sequence[int]]) -> list[dict[int, bool] | WindmarkError]:
        self._expect(len(groups))
        runs = [{"numbers": group, "label": ", ".join(map(str, group))} for group in groups]
        return self._each("correcting", correct_task, runs)

    def start_map(self, with_page: Sequence[int]) -> None:
        run = {"workspace": self.workspace, "with_page": with_page}
        self.drawing = self.runner.submit(map_task, run)

    def pool(self, numbers: Sequence[int]) -> list[int]:
        return pool_task(self.workspace, numbers)

    def analyse(self, numbers: Sequence[int]) -> list[StationSummary | WindmarkError]:
        self._expect(len(numbers))
        return self._each("analysing", analyse_task, [{"number": n} for n in numbers])

    def overview(self, failures: dict[int, str]) -> Path:
        progress.get()("overview", 0, 1)
        if self.drawing:
            self.drawing.wait()
        report = overview_task(self.workspace, failures)
        progress.get()("overview", 1, 1)
        return report

    def _expect(self, jobs: int) -> None:
        if self.is_local:
            expect_jobs(jobs, publish.load_libraries)

    def _each(
        self,
        stage: str,
        work: Task[..., Any],
        runs: list[dict[str, Any]],
        on_outcome: Callable[[object], None] = lambda outcome: None,
    ) -> list[Any]:
        if not runs:
            return []
        progress.get()(stage, 0, len(runs))
        futures = [self.runner.submit(work, {"workspace": self.workspace} | run) for run in runs]
        outcomes = {}
        for done, future in enumerate(as_completed(futures), start=1):
            outcomes[future] = outcome_of(future.result(raise_on_failure=False))
            on_outcome(outcomes[future])
            progress.get()(stage, done, len(runs))
        return [outcomes[future] for future in futures]
