"""The refresh: fetch and ingest each station, analyse those that changed, write the overview."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from prefect import Task, flow, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.futures import as_completed
from prefect.task_runners import TaskRunner

from flows.runtime.failures import PartlyFailedError, explained, log_without_tracebacks
from flows.runtime.processes import compute, processes_for
from flows.runtime.runners import task_runner
from pipeline import __version__
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace
from pipeline.jobs import publish
from pipeline.jobs.publish import StationSummary
from pipeline.jobs.refresh_summary import Move, Note, RefreshSummary, changes_of, moves_of, stale_of
from pipeline.records.sources.fetch import Fetched, fetch
from pipeline.records.sources.origins import Batch, Folder, Source, choose_stations, locate_source
from pipeline.records.stations import knmi_stations
from pipeline.records.store.contents import Store
from pipeline.records.store.writing import NEVER_MIX, StationChange, combined

WAITING = "Waiting for another run on this workspace"

progress: ContextVar[Callable[[str, int, int], None]] = ContextVar(
    "progress", default=lambda stage, done, total: None
)
"""Told the stage, and how many of its steps are done of how many."""


# The store knows what is up to date; Prefect's cache would only be a second opinion.
@task(name="fetch", task_run_name="fetch {label}", cache_policy=NO_CACHE, persist_result=False)
def fetch_task(workspace: Workspace, batch: Batch, label: str) -> Fetched:
    fetched = fetch(workspace, batch)
    if fetched.failures:
        raise PartlyFailedError(" ".join(fetched.failures), fetched)
    return fetched


@task(name="analyse", task_run_name="analyse {number}", cache_policy=NO_CACHE, persist_result=False)
def analyse_task(workspace: Workspace, number: int) -> StationSummary:
    return compute(publish.publish_station, workspace, number)


@task(name="overview", task_run_name="overview", cache_policy=NO_CACHE, persist_result=False)
def overview_task(workspace: Workspace, failures: dict[int, str]) -> Path:
    return compute(publish.publish_overview, workspace, failures)


@flow(name="windmark-refresh", version=__version__, persist_result=False)
def refresh(
    workspace: str | None = None,
    source: str | None = None,
    stations: list[str] | None = None,
    dask_address: str | None = None,
) -> RefreshSummary:
    """Bring a workspace's records and reports up to date.

    Args:
        workspace: The folder with data/ and reports/. Default: WINDMARK_WORKSPACE.
        source: A folder or a base address. Default: the one in windmark.toml, else KNMI.
        stations: Numbers or names. Default: all.
        dask_address: The scheduler of a Dask cluster that shares the workspace.
    """
    log_without_tracebacks()
    place = Workspace.locate(workspace)
    origin = locate_source(place, source)
    chosen = choose_stations(place, origin, stations or [])
    origin.check(place)
    with _alone_in(place), task_runner(place, dask_address) as runner:
        summary = _Refresh(place, origin, chosen, runner, dask_address is None).run()
    get_run_logger().info("%s", summary.as_text())
    create_markdown_artifact(summary.as_markdown(), key="windmark-refresh")
    if summary.failures:
        raise PartlyFailedError(" ".join(map(str, summary.failures)), summary)
    return summary


@contextmanager
def _alone_in(workspace: Workspace) -> Iterator[None]:
    """A second run waits its turn. The system frees the lock if its holder is killed."""
    lock = FileLock(workspace.root / "data" / ".refresh.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        get_run_logger().info(WAITING)
        progress.get()(WAITING, 0, 1)
        lock.acquire(poll_interval=0.2)
        progress.get()(WAITING, 1, 1)
    try:
        yield
    finally:
        lock.release()


@dataclass
class _Refresh:
    """One run, and what has come of it so far."""

    workspace: Workspace
    source: Source
    chosen: list[int]
    runner: TaskRunner[Any]
    is_local: bool
    changes: list[StationChange] = field(default_factory=list)
    analysed: list[int] = field(default_factory=list)
    moved: list[Move] = field(default_factory=list)
    failures: list[tuple[int | None, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def run(self) -> RefreshSummary:
        # All fetching comes first, because a station's quality check reads its neighbours.
        self._fetch()
        numbers = [n for n in Store(self.workspace).numbers() if n in (self.chosen or [n])]
        self._analyse(publish.outdated_stations(self.workspace, numbers))
        failed: dict[int, str] = {}
        for number, message in self.failures:
            if number is not None:
                failed[number] = f"{failed.get(number, '')} {message}".strip()
        progress.get()("Writing the overview", 0, 1)
        report = overview_task(self.workspace, failed)
        progress.get()("Writing the overview", 1, 1)
        return self._summary(numbers, report)

    def _fetch(self) -> None:
        store = Store(self.workspace)
        masts = {held.station.number for held in store.stations() if held.station.own_mast}
        jobs = {
            batch.station: {
                "workspace": self.workspace,
                "batch": batch,
                "label": str(batch.station or "other files"),
            }
            for batch in self.source.batches(self.workspace, self.chosen)
            if batch.station not in masts and (batch.paths or batch.urls)
        }
        files = 0
        for number, outcome in self._each("Fetching", fetch_task, jobs):
            fetched = outcome.result if isinstance(outcome, PartlyFailedError) else outcome
            if isinstance(fetched, BaseException):
                fetched = Fetched(failures=(explained(fetched),))
            files += fetched.files
            self.changes += fetched.changes
            self.notices += fetched.notices
            self.failures += [(number, message) for message in fetched.failures]

        refused = {number for number, message in self.failures if message.endswith(NEVER_MIX)}
        if jobs and refused == set(jobs):
            # The workspace is the wrong one, which is one fault and not one for each station.
            raise InputError(self.failures[0][1])
        held = store.numbers()
        if not files and not self.failures and not (self.chosen and masts >= set(self.chosen)):
            raise self._nothing_there(self.chosen)
        if self.failures and not held:
            # There is nothing to report on, so the first fault is the whole story.
            fault = InputError if isinstance(self.source, Folder) else WindmarkError
            more = f" {len(self.failures) - 1} more failed." if len(self.failures) > 1 else ""
            raise fault(f"{self.failures[0][1]}{more}")
        failed = {number for number, _ in self.failures}
        missing = [number for number in self.chosen if number not in held and number not in failed]
        if missing and len(missing) == len(self.chosen):
            raise self._nothing_there(missing)
        self.failures += [(number, f"{self.source} has no files for it.") for number in missing]

    def _nothing_there(self, numbers: Sequence[int]) -> InputError:
        which = f" for station {', '.join(map(str, numbers))}" if numbers else ""
        return InputError(
            f"{self.source} has no KNMI files{which}. Check "
            f"{'--station and ' if numbers else ''}--source, under which files such as "
            "daggegevens/etmgeg_260.zip should lie."
        )

    def _analyse(self, numbers: Sequence[int]) -> None:
        before = {number: publish.stored_summary(self.workspace, number) for number in numbers}
        jobs = {number: {"workspace": self.workspace, "number": number} for number in numbers}
        with processes_for(len(jobs) if self.is_local else 0):
            outcomes = self._each("Analysing", analyse_task, jobs)
        for number, outcome in outcomes:
            if isinstance(outcome, BaseException):
                self.failures.append((number, explained(outcome)))
            else:
                self.analysed.append(number)
                self.moved += moves_of(before[number], outcome)

    def _each(
        self, stage: str, work: Task[..., Any], jobs: Mapping[Any, dict[str, Any]]
    ) -> list[tuple[Any, Any]]:
        """Run a task for each job; a result or an exception for each, in the jobs' order."""
        if not jobs:
            return []
        progress.get()(stage, 0, len(jobs))
        futures = {key: self.runner.submit(work, parameters) for key, parameters in jobs.items()}
        for done, _ in enumerate(as_completed(list(futures.values())), start=1):
            progress.get()(stage, done, len(jobs))
        return [(key, future.result(raise_on_failure=False)) for key, future in futures.items()]

    def _summary(self, numbers: Sequence[int], report: Path) -> RefreshSummary:
        stored = Store(self.workspace).stations()
        known = knmi_stations() | {held.station.number: held.station for held in stored}
        names = {number: station.name for number, station in known.items()}
        results = filter(None, (publish.stored_summary(self.workspace, n) for n in numbers))
        return RefreshSummary(
            source=str(self.source),
            report=report,
            simulated=any(held.station.simulated for held in stored),
            stations=len(numbers),
            analysed=tuple(self.analysed),
            changes=changes_of(combined(self.changes)),
            moved=tuple(self.moved),
            stale=tuple(each for each in stale_of(stored, date.today()) if each.station in numbers),
            without_result=tuple(
                Note(result.station, result.name, result.reason)
                for result in results
                if result.reason
            ),
            failures=tuple(
                Note(number, names.get(number or 0), message) for number, message in self.failures
            ),
            warnings=tuple(dict.fromkeys(self.notices)),
        )
