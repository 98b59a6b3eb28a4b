"""Finding damaged tables and making them again from data/raw, as a refresh does by itself."""

from contextlib import suppress
from dataclasses import dataclass, field

from pipeline.core.errors import WindmarkError
from pipeline.core.notices import Notice
from pipeline.core.workspace import Workspace
from pipeline.records.columns import STEPS, Step
from pipeline.records.store.contents import DamagedStoreError, Store
from pipeline.records.store.replay import Replay
from pipeline.records.store.writing import StationChange


@dataclass
class Mended:
    changes: list[StationChange] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    failures: list[tuple[int, str]] = field(default_factory=list)


def open_for_mending(workspace: Workspace) -> Store:
    """The store, less its store.json if that is damaged: the next file read writes it anew."""
    try:
        return Store(workspace)
    except DamagedStoreError as damage:
        damage.path.unlink(missing_ok=True)
        return Store(workspace)


def mend(workspace: Workspace) -> Mended:
    """Rebuild each station that has a damaged table, or one that has no checksums yet."""
    store, mended, replay = open_for_mending(workspace), Mended(), None
    for number in store.numbers():
        damaged, unchecked = _survey(store, number)
        if not damaged and not unchecked:
            continue
        replay = replay or Replay(store)
        if not damaged:
            # Without its raw files, the table goes on being tested by its fingerprint.
            with suppress(WindmarkError):
                mended.changes += replay.station(number)
            continue
        paths = [str(store.path(number, step)) for step in damaged]
        try:
            _require_raw_files(replay, number, damaged)
            replay.station(number)
        except WindmarkError as error:
            fault = f"{' and '.join(paths)}: damaged, and cannot be mended. {error}"
            mended.failures.append((number, fault))
        else:
            mended.notices += [Notice("table-mended", table=path) for path in paths]
    return mended


def _survey(store: Store, number: int) -> tuple[list[Step], bool]:
    """The damaged tables, and whether any other lacks checksums."""
    damaged, unchecked = [], False
    for step in STEPS:
        try:
            unchecked |= not store.verify(number, step)
        except DamagedStoreError:
            damaged.append(step)
    return damaged, unchecked


def _require_raw_files(replay: Replay, number: int, steps: list[Step]) -> None:
    """A rebuild removes a table that no file speaks of, which is for the user to decide."""
    received = {table for receipt in replay.receipts for table in receipt.tables}
    if any((number, step) not in received for step in steps):
        raise WindmarkError("data/raw lacks its files. Delete it, and ingest them again.")
