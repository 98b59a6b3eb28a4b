"""Taking files into a workspace: first into data/raw, then into the store."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.notices import Notice
from pipeline.core.workspace import Workspace
from pipeline.records.columns import SPEEDS, Piece, Step
from pipeline.records.masts.stations import check_same_sensor, known_masts, named_mast
from pipeline.records.options import ReadOptions
from pipeline.records.reading import read_records
from pipeline.records.stations import Station
from pipeline.records.store.contents import Store
from pipeline.records.store.locks import locked
from pipeline.records.store.mending import open_for_mending
from pipeline.records.store.raw import RawFiles, Receipt, receipt_times, safe_name
from pipeline.records.store.replay import Replay
from pipeline.records.store.writing import (
    BULK_NAME,
    Delivery,
    StationChange,
    admit,
    change_log,
    combined,
    sweep,
    update_station,
)
from pipeline.records.tabular.containers import is_record_name, read_file

Progress = Callable[[int, int], None]
"""Told how many files are done, and how many there are."""

_MOST_THREADS = 4
_MOST_WAITING_ROWS = 1_000_000
_BOUNDARY_SUFFIX = ".geojson"


@dataclass(frozen=True)
class Failure:
    """A file that was not taken. The error itself would keep the file's content in memory."""

    path: Path
    message: str
    kind: type[WindmarkError] = InputError

    @property
    def is_bad_input(self) -> bool:
        return issubclass(self.kind, InputError)


@dataclass(frozen=True)
class IngestResult:
    stations: tuple[StationChange, ...] = ()
    """Those that a file was read for, by number."""
    ingested: tuple[Path, ...] = ()
    skipped: tuple[Path, ...] = ()
    """Files that the store already holds."""
    failures: tuple[Failure, ...] = ()
    notices: tuple[Notice, ...] = ()


def ingest_files(
    workspace: Workspace,
    paths: Iterable[Path],
    options: ReadOptions | None = None,
    progress: Progress | None = None,
    label: Callable[[Path], str] = str,
    needs_wind: bool = False,
) -> IngestResult:
    """Ingest files, zips and folders. A file that fails leaves the others done.

    `label` gives the name that a file goes by in errors and notices. With `needs_wind`, a lone
    file of a KNMI station that measures no wind is a failure.
    """
    store, options = Store(workspace), options or ReadOptions()
    files = list_files(workspace, paths)
    if options.mast and options.mast.name:
        named_mast((), options.mast.name)
    return _Ingest(store, options, files, progress, label, needs_wind).run()


def list_files(workspace: Workspace, paths: Iterable[Path]) -> list[Path]:
    """The files named, and those in the folders named that may hold records or boundaries."""
    files = []
    for path in map(Path, paths):
        if not path.exists():
            raise InputError(f"{path} does not exist. Check the path.")
        if not path.is_dir():
            files.append(path)
            continue
        # The workspace's own files are no input, unless they are asked for.
        root = path.resolve()
        own = (workspace.raw / "files", workspace.processed, workspace.lookups, workspace.reports)
        inside = [path / folder.relative_to(root) for folder in own if root in folder.parents]
        found = [
            file
            for file in sorted(_files_under(path, inside))
            if _is_input_name(file.relative_to(path)) and file.is_file()
        ]
        if not found:
            raise InputError(f"{path} holds no zip, text, JSON or workbook files. Check the path.")
        files += found
    return list(dict.fromkeys(files))


def _files_under(root: Path, passed_over: Sequence[Path]) -> Iterator[Path]:
    """The folders passed over are not even opened, since another run may be changing them."""
    for parent, folders, names in os.walk(root):
        folders[:] = [
            name for name in folders if name[0] != "." and Path(parent, name) not in passed_over
        ]
        yield from (Path(parent, name) for name in names)


def _is_input_name(name: Path) -> bool:
    is_boundary = name.suffix.lower() == _BOUNDARY_SUFFIX
    return is_record_name(PurePosixPath(name.with_suffix(".json") if is_boundary else name))


def _mast_of(pieces: Sequence[Piece]) -> Station | None:
    """As a receipt has it: without what each reading finds again."""
    station = pieces[0].station
    return replace(station, simulated=False, rounding_m_s=0.0) if station.own_mast else None


def _has_wind(piece: Piece) -> bool:
    return any(piece.rows[name].count() for name in SPEEDS if name in piece.rows.columns)


@dataclass
class _Ingest:
    """One call's files and what has become of them; its threads only append."""

    store: Store
    options: ReadOptions
    files: list[Path]
    progress: Progress | None
    label: Callable[[Path], str]
    needs_wind: bool
    changes: list[StationChange] = field(default_factory=list)
    ingested: list[Path] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    _known_masts: list[Station] | None = None
    _locks: ExitStack = field(default_factory=ExitStack)

    def run(self) -> IngestResult:
        # A bulk file's name only groups the work, so that each station is written once.
        groups: dict[str, list[tuple[Path, str]]] = defaultdict(list)
        for path, received in zip(self.files, receipt_times(len(self.files)), strict=True):
            bulk = None if self.options.mast else BULK_NAME.fullmatch(path.name)
            groups[bulk[1] if bulk else ""].append((path, received))
        others = groups.pop("", [])
        # One thread more than cores, since one is often waiting for the disk.
        pool = ThreadPoolExecutor(min((os.cpu_count() or 1) + 1, _MOST_THREADS))
        try:
            list(pool.map(self._take_group, groups.values()))
        finally:
            pool.shutdown(cancel_futures=True)
        with self._locks:
            self._take_group(others)
        if self.ingested:
            sweep(self.store)
        changes = combined(self.changes)
        self.notices += [notice for change in changes for notice in change.notices]
        failed = {failure.path: failure for failure in self.failures}
        ingested, skipped = set(self.ingested) - set(failed), set(self.skipped)
        return IngestResult(
            stations=changes,
            ingested=tuple(path for path in self.files if path in ingested),
            skipped=tuple(path for path in self.files if path in skipped),
            failures=tuple(failed[path] for path in self.files if path in failed),
            notices=(*sorted(set(self.notices), key=str), *self._conflicts(changes)),
        )

    def _take_group(self, files: Sequence[tuple[Path, str]]) -> None:
        waiting: dict[int, list[tuple[Path, Delivery]]] = defaultdict(list)
        reread: dict[int, list[Path]] = defaultdict(list)
        for path, received in files:
            with self._failing([path]):
                if path.suffix.lower() == _BOUNDARY_SUFFIX:
                    self._take_boundaries(path)
                else:
                    for delivery in self._take_records(path, received, reread):
                        waiting[delivery[1].station.number].append((path, delivery))
            rows = sum(piece.rows.height for held in waiting.values() for _, (_, piece) in held)
            if rows > _MOST_WAITING_ROWS:
                self._write(waiting)
            if self.progress:
                done = {*self.ingested, *self.skipped, *(fault.path for fault in self.failures)}
                self.progress(len(done), len(self.files))
        self._write(waiting)
        for number, paths in reread.items():
            with self._failing(paths):
                self.changes += Replay(self.store).station(number)

    def _take_boundaries(self, path: Path) -> None:
        from pipeline.records.boundaries import keep_boundaries

        changed = keep_boundaries(self.store.workspace, path, self.label(path))
        (self.ingested if changed else self.skipped).append(path)

    def _take_records(
        self, path: Path, received: str, reread: dict[int, list[Path]]
    ) -> list[Delivery]:
        """Read a file and keep it; stations that hold another reading of it go into `reread`."""
        raw, content = RawFiles(self.store.workspace), read_file(path)
        sha256 = hashlib.sha256(content).hexdigest()
        name = self.options.mast and self.options.mast.name
        mast = named_mast(self._masts(), name) if name else None
        earlier = raw.receipt(sha256, mast)
        if not earlier and self.options == ReadOptions():
            earlier = raw.any_receipt(sha256)
        if self._holds(same := self._unchanged(earlier), content):
            self.skipped.append(path)
            return []
        options = same.options if same else self.options
        # Bulk files are read in threads, and are never a mast's.
        masts = self._masts if options.mast or not BULK_NAME.fullmatch(path.name) else None
        pieces, notices = read_records(
            self.label(path), content, options, same.mast if same else None, masts
        )
        if (mast := _mast_of(pieces)) and not name and not same:
            # Only now has the file told which mast it is of.
            earlier = raw.receipt(sha256, mast)
            if self._holds(same := self._unchanged(earlier), content):
                self.skipped.append(path)
                return []
        if self.needs_wind and len(self.files) == 1 and not any(map(_has_wind, pieces)):
            raise InputError(
                f"Nothing of {self.label(path)} can be kept: its wind columns are empty. "
                "Check the station and the period."
            )
        tables = tuple(dict.fromkeys((piece.station.number, piece.step) for piece in pieces))
        receipt = same or Receipt(safe_name(path.name), sha256, received, options, mast, tables)
        known = self._stored_readings(receipt)
        if not earlier and any(known.values()):
            # data/raw had lost the file, which takes its old place in the order.
            receipt = replace(receipt, received=max(set().union(*known.values())))
        if mast and not earlier and not any(known.values()):
            check_same_sensor(self.store, mast)
        admit(self.store, self.label(path), pieces)
        raw.keep(receipt, content)
        if mast:
            self._known_masts = [mast, *self._masts()]
        self.ingested.append(path)
        self.notices += notices
        known |= self._stored_readings(earlier) if earlier and not same else {}
        stale = {
            number
            for (number, _), times in known.items()
            if earlier and times and receipt.received not in times
        }
        for number in stale:
            reread[number].append(path)
        return [(receipt, piece) for piece in pieces if piece.station.number not in stale]

    def _masts(self) -> list[Station]:
        """Once asked for, they stay locked: two new masts must not be given the same number."""
        if self._known_masts is None:
            self._locks.enter_context(locked(self.store.workspace, "masts"))
            self._known_masts = known_masts(self.store)
        return self._known_masts

    def _unchanged(self, earlier: Receipt | None) -> Receipt | None:
        """Without options, a file is read as it was the last time."""
        return earlier if earlier and self.options in (earlier.options, ReadOptions()) else None

    def _holds(self, receipt: Receipt | None, content: bytes) -> bool:
        raw = RawFiles(self.store.workspace)
        return bool(receipt and raw.content(receipt) == content and self._is_stored(receipt))

    def _stored_readings(self, receipt: Receipt) -> dict[tuple[int, Step], set[str]]:
        """For each of the file's tables, the times of the receipts under which it holds it."""
        readings = {}
        for table in receipt.tables:
            sources = facts.sources if (facts := self.store.facts(*table)) else ()
            readings[table] = {held.received for held in sources if held.sha256 == receipt.sha256}
        return readings

    def _is_stored(self, receipt: Receipt) -> bool:
        return all(receipt.received in times for times in self._stored_readings(receipt).values())

    def _write(self, waiting: dict[int, list[tuple[Path, Delivery]]]) -> None:
        while waiting:
            number, held = waiting.popitem()
            with self._failing([path for path, _ in held]):
                self.changes += update_station(self.store, number, [part for _, part in held])

    @contextmanager
    def _failing(self, paths: Sequence[Path]) -> Iterator[None]:
        try:
            yield
        except WindmarkError as error:
            self.failures += [Failure(path, str(error), type(error)) for path in paths]

    def _conflicts(self, changes: Sequence[StationChange]) -> list[Notice]:
        kept = [change for change in changes if change.kept_values]
        if not kept:
            return []
        log = change_log(self.store, kept[0].station.number)
        count = sum(change.kept_values for change in kept)
        return [Notice("values-kept", count=count, log=str(log if len(kept) == 1 else log.parent))]


def rebuild_store(workspace: Workspace, progress: Progress | None = None) -> IngestResult:
    """Make the store again from data/raw. A station whose files are not all there is left alone."""
    store = open_for_mending(workspace)
    replay = Replay(store)
    numbers, changes, failures = replay.numbers(), [], []
    for done, number in enumerate(numbers, start=1):
        try:
            changes += replay.station(number)
        except InputError as error:
            failures.append(Failure(store.path(number, "daily"), str(error)))
        if progress:
            progress(done, len(numbers))
    # Files that were put in data/raw by hand have no receipt yet.
    known = {receipt.sha256 for receipt in replay.receipts}
    loose = [
        path
        for path in replay.raw.without_receipt()
        if is_record_name(PurePosixPath(path.relative_to(workspace.raw)))
        and hashlib.sha256(read_file(path)).hexdigest() not in known
    ]
    if not numbers and not loose:
        raise InputError(f"{workspace.raw} holds no records to rebuild from. Check --workspace.")
    added = ingest_files(workspace, loose, progress=progress)
    return IngestResult(
        stations=combined([*changes, *added.stations]),
        ingested=(*sorted(replay.files_read), *added.ingested),
        failures=(*failures, *added.failures),
        notices=added.notices,
    )
