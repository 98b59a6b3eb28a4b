"""The refresh: fetch each station, pool them, analyse those that changed, write the overview."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from typing import Protocol

from filelock import FileLock, Timeout

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.files import HeldFilesError
from pipeline.core.notices import Notice, ranked
from pipeline.core.workspace import Workspace
from pipeline.jobs import publish
from pipeline.jobs.publish import StationSummary
from pipeline.records.sources.intake import Fetched
from pipeline.records.sources.origins import Batch, Folder, Origin, Platform
from pipeline.records.sources.quota import PlatformRefusalError
from pipeline.records.stations import knmi_stations
from pipeline.records.store.contents import Store, StoredStation
from pipeline.records.store.mending import mend
from pipeline.records.store.writing import StationChange, WrongWorkspaceError, combined
from pipeline.reporting.records.refresh import (
    STALE_AFTER,
    Move,
    Note,
    RecordChange,
    RefreshSummary,
    Stale,
)
from pipeline.reporting.words import say

CLOSED_AFTER = timedelta(days=365)
LEAST_MOVE_M_S = 0.05
# Correcting one station takes little longer than starting a task.
GROUP_SIZE = 4


class Tasks(Protocol):
    """Whoever runs the steps. A step that fails gives its error in the place of its result."""

    def fetch(self, batches: Sequence[Batch]) -> list[Fetched | WindmarkError]:
        """`sources.fetch.fetch` for each batch."""

    def correct(self, groups: Sequence[Sequence[int]]) -> list[dict[int, bool] | WindmarkError]:
        """`publish.correct_stations` for each group."""

    def start_map(self, with_page: Sequence[int]) -> None:
        """`publish.national_map` beside the next steps, so that the overview finds it drawn."""

    def pool(self, numbers: Sequence[int]) -> list[int]:
        """`publish.outdated_stations`, whose failure ends the run."""

    def analyse(self, numbers: Sequence[int]) -> list[StationSummary | WindmarkError]:
        """`publish.publish_station` for each station."""

    def overview(self, failures: dict[int, str]) -> Path:
        """`publish.publish_overview`, whose failure ends the run unless a file is held open."""


def refresh(
    workspace: Workspace,
    source: Origin,
    chosen: list[int],
    tasks: AbstractContextManager[Tasks],
    waiting: Callable[[bool], None],
) -> RefreshSummary:
    """Bring the stations in `chosen`, or else all, up to date. One that fails leaves the rest done.

    A second run waits its turn, and tells `waiting` when that starts and ends. Only then does it
    enter `tasks`. The system frees the lock if its holder is killed.
    """
    source.check(workspace)
    lock = FileLock(workspace.root / "data" / ".refresh.lock")
    try:
        turn = lock.acquire(timeout=0)
    except Timeout:
        waiting(True)
        turn = lock.acquire(poll_interval=0.2)
        waiting(False)
    with turn, tasks as started:
        return _Refresh(workspace, source, chosen, started).run()


@dataclass
class _Refresh:
    """One run, and what has come of it so far."""

    workspace: Workspace
    source: Origin
    chosen: list[int]
    tasks: Tasks
    changes: list[StationChange] = field(default_factory=list)
    analysed: list[int] = field(default_factory=list)
    moved: list[Move] = field(default_factory=list)
    failures: list[tuple[int | None, str]] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def run(self) -> RefreshSummary:
        mended = mend(self.workspace)
        self.changes += mended.changes
        self.notices += mended.notices
        # All fetching comes first, because a station's quality check reads its neighbours.
        self._fetch()
        self.failures += mended.failures
        numbers = [n for n in Store(self.workspace).numbers() if n in (self.chosen or [n])]
        self._correct(numbers)
        self._analyse(self.tasks.pool(numbers))
        failed: dict[int, str] = {}
        for number, message in self.failures:
            if number is not None:
                failed[number] = f"{failed.get(number, '')} {message}".strip()
        try:
            index = self.tasks.overview(failed)
        except HeldFilesError as error:
            index = self.workspace.reports / "index.html"
            self.failures += [(None, str(HeldFilesError((path,)))) for path in error.paths]
        return self._summary(numbers, index)

    def _fetch(self) -> None:
        store = Store(self.workspace)
        masts = {held.station.number for held in store.stations() if held.station.own_mast}
        offered = self.source.batches(self.workspace, self.chosen)
        batches = [b for b in offered if b.station not in masts and not b.is_empty]
        files = refused = forbidden = 0
        failed: set[int | None] = set()
        for batch, fetched in zip(batches, self.tasks.fetch(batches), strict=True):
            if isinstance(fetched, WindmarkError):
                self.failures.append((batch.station, str(fetched)))
                continue
            files += fetched.files
            refused += any(failure.kind is WrongWorkspaceError for failure in fetched.failures)
            self.changes += fetched.changes
            self.notices += fetched.notices
            forbidden += fetched.forbidden
            for failure in fetched.failures:
                failed.add(batch.station)
                # A wrong key or a spent quota is one fault, and no station's.
                is_shared = issubclass(failure.kind, PlatformRefusalError)
                entry = (None if is_shared else batch.station, failure.message)
                self.failures += [entry] * (entry not in self.failures)

        if forbidden and forbidden == sum(batch.station is not None for batch in batches):
            raise self._forbidden_error()
        if batches and refused == len(batches):
            # The workspace is the wrong one, which is one fault and not one for each station.
            raise WrongWorkspaceError(self.failures[0][1])
        held = store.numbers()
        if not files and not self.failures and not (self.chosen and masts >= set(self.chosen)):
            raise self._no_files_error(self.chosen)
        if self.failures and not held:
            # There is nothing to report on, so the first fault is the whole story.
            fault = InputError if isinstance(self.source, Folder) else WindmarkError
            more = f" {len(self.failures) - 1} more failed." if len(self.failures) > 1 else ""
            raise fault(f"{self.failures[0][1]}{more}")
        failed |= {number for number, _ in self.failures}
        missing = [number for number in self.chosen if number not in held and number not in failed]
        if missing and len(missing) == len(self.chosen):
            raise self._no_files_error(missing)
        self.failures += [(n, say("refresh.no-files", source=self.source)) for n in missing]

    def _forbidden_error(self) -> WindmarkError:
        lacking = ", or the server has no files of these stations" if self.chosen else ""
        return WindmarkError(
            f"{self.source} refused every request (403 Forbidden). A proxy or firewall may block "
            f"it, or the address is wrong{lacking}. Try it in a browser, or give another --source."
        )

    def _no_files_error(self, numbers: Sequence[int]) -> InputError:
        which = f" for station {', '.join(map(str, numbers))}" if numbers else ""
        if isinstance(self.source, Platform):
            return InputError(f"{self.source} has no wind{which}. Check --station and --source.")
        return InputError(
            f"{self.source} has no KNMI files{which}. Check "
            f"{'--station and ' if numbers else ''}--source, under which files such as "
            "daggegevens/etmgeg_260.zip should lie."
        )

    def _correct(self, numbers: Sequence[int]) -> None:
        """Only shares out work. What fails here is done again by the step that needs it."""
        if not (changed := publish.uncorrected_stations(self.workspace)):
            return
        has_page = {
            n: self.workspace.station_page(n).exists() for n in Store(self.workspace).numbers()
        }
        groups = [changed[at : at + GROUP_SIZE] for at in range(0, len(changed), GROUP_SIZE)]
        for outcome in self.tasks.correct(groups):
            if not isinstance(outcome, WindmarkError):
                has_page |= {n: usable for n, usable in outcome.items() if n in numbers}
        self.tasks.start_map([number for number in has_page if has_page[number]])

    def _analyse(self, numbers: Sequence[int]) -> None:
        before = {number: publish.stored_summary(self.workspace, number) for number in numbers}
        upgraded = set()
        for number, outcome in zip(numbers, self.tasks.analyse(numbers), strict=True):
            if isinstance(outcome, WindmarkError):
                self.failures.append((number, str(outcome)))
            else:
                self.analysed.append(number)
                self.moved += moves_of(before[number], outcome)
                if (old := before[number]) and old.program != outcome.program:
                    upgraded.add(number)
        if any(move.station in upgraded for move in self.moved):
            self.notices.append(Notice("moved-by-upgrade"))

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
            changes=tuple(
                RecordChange(c.station.number, c.station.name, c.new_days, c.revised_values)
                for c in combined(self.changes)
                if c.new_days or c.revised_values
            ),
            moved=tuple(self.moved),
            stale=tuple(each for each in stale_of(stored, date.today()) if each.station in numbers),
            without_result=tuple(
                Note(r.station, r.name, str(r.reason)) for r in results if r.reason
            ),
            failures=tuple(Note(n, names.get(n or 0), message) for n, message in self.failures),
            notices=ranked(self.notices),
        )


def moves_of(before: StationSummary | None, after: StationSummary) -> Iterator[Move]:
    """A station's first result is no move; one that it gains or loses later is."""
    if before is None:
        return
    for basis, old, new in (
        ("measured", before.measured_m_s, after.measured_m_s),
        ("basic", before.basic_m_s, after.basic_m_s),
    ):
        if old != new and (old is None or new is None or abs(new - old) >= LEAST_MOVE_M_S):
            yield Move(after.station, after.name, basis, old, new)


def stale_of(stations: Iterable[StoredStation], today: date) -> tuple[Stale, ...]:
    """A station that ended a year before the others is closed; no source feeds an own mast."""
    fed = [
        Stale(stored.station.number, stored.station.name, stored.last)
        for stored in stations
        if stored.last and not (stored.station.own_mast or stored.station.simulated)
    ]
    newest = max((each.last for each in fed), default=today)
    return tuple(each for each in fed if newest - CLOSED_AFTER <= each.last < today - STALE_AFTER)
