"""Changing the store. A station is locked while it changes, and each file is replaced whole."""

import hashlib
import json
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from pathlib import Path

import polars as pl

from pipeline.core.errors import InputError
from pipeline.core.files import write_atomically
from pipeline.core.notices import Notice
from pipeline.records.columns import NO_ROWS, STEPS, Piece, Step
from pipeline.records.reading import read_records
from pipeline.records.stations import Station
from pipeline.records.store.checksums import with_checksums
from pipeline.records.store.contents import (
    FORMAT,
    DamagedStoreError,
    Source,
    Store,
    StoredStation,
    TableFacts,
    fingerprint_of,
    periods,
)
from pipeline.records.store.days import without
from pipeline.records.store.locks import locked
from pipeline.records.store.merge import (
    KEPT,
    REVISED,
    days_lacking,
    days_with_wind,
    merge,
    outside,
    source_of,
)
from pipeline.records.store.raw import RawFiles, Receipt

BULK_NAME = re.compile(
    r"(?:etmgeg|uurgeg|edr)_(\d+)(?:(?:_\d{4}-\d{4})?\.(?:zip|txt)|_[a-z-]+_\d{8}\.json\.gz)"
)
"""The name of a file that comes again, longer, every day; it holds the station's number."""

_ABANDONED_AFTER_S = 3600

Delivery = tuple[Receipt, Piece]


class WrongWorkspaceError(InputError):
    """Simulated values were offered to a store of measured ones, or the other way round."""


@dataclass(frozen=True)
class StationChange:
    station: Station
    new_days: int
    revised_values: int
    """Stored values that a file replaced."""
    kept_values: int
    """Stored values that a file contradicted but did not replace."""
    notices: tuple[Notice, ...] = ()


def admit(store: Store, label: str, pieces: Sequence[Piece]) -> None:
    """Mark a new store as simulated or measured, and refuse the other kind ever after."""
    if not store.marker.exists():
        with locked(store.workspace, "store"):
            if not store.marker.exists():
                tables = (facts for n in store.numbers() for facts in store.undamaged_facts(n))
                simulated = next(tables, pieces[0]).station.simulated
                write_atomically(
                    store.marker, json.dumps({"format": FORMAT, "simulated": simulated})
                )
    simulated = json.loads(store.marker.read_bytes())["simulated"]
    if any(piece.station.simulated != simulated for piece in pieces):
        held, offered = ("simulated", "measured") if simulated else ("measured", "simulated")
        raise WrongWorkspaceError(
            f"{label} holds {offered} values and this workspace {held} ones. "
            "They never mix: give another --workspace."
        )


def change_log(store: Store, number: int) -> Path:
    """The CSV file that lists a station's revised and contradicted values."""
    return store.root / "changes" / f"{number}.csv"


def update_station(
    store: Store, number: int, deliveries: Sequence[Delivery]
) -> list[StationChange]:
    """Merge files that data/raw already keeps into a station's tables."""
    raw = RawFiles(store.workspace)
    with locked(store.workspace, number):
        tables = {
            step: _Table(step, store.rows(number, step), store.facts(number, step))
            for step in STEPS
        }
        days_before = _count_days(tables)
        for receipt, piece in deliveries:
            # While this waited, another run may have replaced the file by a newer issue.
            if raw.path(receipt).exists():
                tables[piece.step].add(receipt, piece)
        spent = [sha256 for table in tables.values() for sha256 in table.drop_covered(raw)]
        # The log comes first, so that no value is ever changed without its entry.
        outcomes = _log(
            store, number, [part for table in tables.values() for part in table.conflicts]
        )
        for table in tables.values():
            table.save(store)
        for sha256 in spent:
            raw.discard(sha256)
        changes = _change(store.station(number), _count_days(tables) - days_before, outcomes)
        notices = tuple(notice for table in tables.values() for notice in table.notices)
        return [replace(change, notices=notices) for change in changes]


def replace_station(
    store: Store, number: int, deliveries: Sequence[Delivery]
) -> list[StationChange]:
    """Make a station's tables from these files alone. The caller holds the station's lock."""
    tables = {step: _Table(step, NO_ROWS[step]) for step in STEPS}
    for receipt, piece in deliveries:
        tables[piece.step].add(receipt, piece)
    try:
        old = {step: _Table(step, store.rows(number, step)) for step in STEPS}
    except DamagedStoreError:
        old = {}
    # Nothing differs after a plain rebuild; it does after a file was read with other options.
    differences = [
        part
        for step, table in old.items()
        if tables[step].sources and not table.rows.equals(tables[step].rows)
        for part in merge(
            table.rows, (), tables[step].as_piece(), tables[step].sources[-1]
        ).conflicts
    ]
    outcomes = _log(store, number, differences)
    for table in tables.values():
        table.save(store)
    for step, table in tables.items():
        if not table.sources:
            store.path(number, step).unlink(missing_ok=True)
    new_days = max(_count_days(tables) - _count_days(old), 0)
    return _change(store.station(number), new_days, outcomes)


def combined(changes: Sequence[StationChange]) -> tuple[StationChange, ...]:
    """One change for each station, by number."""
    totals: dict[int, StationChange] = {}
    for change in changes:
        total = totals.get(change.station.number, StationChange(change.station, 0, 0, 0))
        totals[change.station.number] = StationChange(
            change.station,
            total.new_days + change.new_days,
            total.revised_values + change.revised_values,
            total.kept_values + change.kept_values,
            total.notices + change.notices,
        )
    return tuple(totals[number] for number in sorted(totals))


def sweep(store: Store) -> None:
    """Remove the half-written files of runs that were killed; a young one may be in use."""
    RawFiles(store.workspace).sweep()
    for scratch in store.root.glob("*/.*.part"):
        with suppress(OSError):
            if time.time() - scratch.stat().st_mtime > _ABANDONED_AFTER_S:
                scratch.unlink()


def read_kept(raw: RawFiles, receipt: Receipt) -> list[Piece]:
    """Read a file in data/raw again, as it was read when it came."""
    path, content = raw.path(receipt), raw.content(receipt)
    if content is None or hashlib.sha256(content).hexdigest() != receipt.sha256:
        raise InputError(
            f"{path} is {'missing' if content is None else 'not as it was received'}. "
            "Ingest the original file again."
        )
    return read_records(str(path), content, receipt.options, receipt.mast)[0]


class _Table:
    """One of a station's tables while it changes."""

    def __init__(self, step: Step, rows: pl.DataFrame, facts: TableFacts | None = None) -> None:
        self.step, self.rows = step, rows
        self.station = facts.station if facts else None
        self.sources: list[Source] = list(facts.sources) if facts else []
        self.conflicts: list[pl.DataFrame] = []
        self.notices: list[Notice] = []
        self._added: list[tuple[Source, Piece]] = []

    def as_piece(self) -> Piece:
        assert self.station is not None
        return Piece(self.station, self.step, self.rows)

    def add(self, receipt: Receipt, piece: Piece) -> None:
        source = source_of(piece, receipt)
        merged = merge(self.rows, self.sources, piece, source)
        self.rows = merged.rows
        self.conflicts += merged.conflicts
        # A file without a station table does not take away a position that is known.
        if not self.station or piece.station.latitude is not None:
            step_m_s = min(known.rounding_m_s for known in (piece.station, self.station) if known)
            self.station = replace(piece.station, rounding_m_s=step_m_s)
        if source not in self.sources:
            self.sources.append(source)
        self._added.append((source, piece))

    def drop_covered(self, raw: RawFiles) -> list[str]:
        """Forget earlier issues of a bulk file that the new one repeats; return their checksums."""
        spent = []
        added = {source.sha256 for source, _ in self._added}
        for source, piece in self._added:
            issues = [
                old
                for old in (self.sources if BULK_NAME.fullmatch(source.name) else ())
                if old.name == source.name and old.sha256 not in added
                if old.received <= source.received and str(old.last) <= str(source.last)
            ]
            for old in issues:
                days = self._lacking(raw, piece, old)
                if days == []:
                    spent.append(old.sha256)
                elif days and old is issues[-1] and piece.validated:
                    values = {"file": source.name, "count": len(days), "first": days[0]}
                    self.notices.append(Notice("values-withdrawn", **values))
        self.sources = [source for source in self.sources if source.sha256 not in spent]
        return spent

    def _lacking(self, raw: RawFiles, piece: Piece, old: Source) -> list[date] | None:
        """The days on which the piece lacks a value of the old file; None if that is unknown."""
        receipt = raw.receipt(old.sha256)
        if receipt and len(receipt.tables) > 1:
            return None
        # The table has a value wherever the old file has, which mostly spares reading that again.
        others = periods([source for source in self.sources if source.name != old.name])
        rows = outside(self.rows, self.step, without(others, periods([old])))
        if old.last and not days_lacking(piece, rows):
            return []
        try:
            olds = read_kept(raw, receipt) if receipt else ()
        except InputError:
            return None
        days = {day for older in olds for day in days_lacking(piece, older.rows)}
        return sorted(days) if receipt else None

    def save(self, store: Store) -> None:
        if not self._added or not self.station:
            return
        path = store.path(self.station.number, self.step)
        facts = TableFacts(self.station, tuple(self.sources), fingerprint_of(self.rows))
        write_atomically(path, with_checksums(self.rows, facts.to_json()))


def _count_days(tables: dict[Step, _Table]) -> int:
    filled = [table for table in tables.values() if table.rows.height]
    return len({day for table in filled for day in days_with_wind(table.rows, table.step).tolist()})


def _change(after: StoredStation | None, new_days: int, outcomes: list[str]) -> list[StationChange]:
    revised, kept = outcomes.count(REVISED), outcomes.count(KEPT)
    return [StationChange(after.station, new_days, revised, kept)] if after else []


def _log(store: Store, number: int, conflicts: list[pl.DataFrame]) -> list[str]:
    """Add conflicts to the station's log, once each, and return their outcomes."""
    if not conflicts:
        return []
    entries = pl.concat(conflicts).sort("time", maintain_order=True)
    path = change_log(store, number)
    logged = path.read_text("utf-8", "replace") if path.exists() else ""
    header, *lines = entries.write_csv().splitlines()
    # A run that was killed after it wrote the log offers the same entries again.
    known = {line.partition(",")[2] for line in logged.splitlines()[-len(lines) :]}
    now = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
    added = "".join(f"{now},{line}\n" for line in lines if line not in known)
    write_atomically(path, (logged or f"logged,{header}\n") + added)
    return entries["outcome"].to_list()
