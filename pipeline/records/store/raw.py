"""data/raw: each file as it was received, with a receipt that says how it was read."""

import json
import re
import shutil
import threading
import uuid
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.files import write_atomically
from pipeline.core.workspace import Workspace
from pipeline.records.columns import Step
from pipeline.records.options import Averaging, DateOrder, Mast, ReadOptions, Stamp, Unit
from pipeline.records.stations import Station
from pipeline.records.store.contents import FORMAT, check_format
from pipeline.records.store.locks import locked

_DISCARDED = ".discarded-"
_FOLDER_DIGITS = 16
_clock_lock = threading.Lock()
_last_received = datetime.min.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Receipt:
    name: str
    sha256: str
    received: str
    """An ISO time in UTC, which orders the files."""
    options: ReadOptions
    mast: Station | None
    tables: tuple[tuple[int, Step], ...]
    """Those that the file gives rows to."""


class RawFiles:
    """The one owner of data/raw/files.

    Folders there come and go with every refresh. Whatever lists, reads, adds or removes one does
    so here, under one lock that all threads and processes share.
    """

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.root = workspace.raw / "files"

    def path(self, receipt: Receipt) -> Path:
        """Where the file is kept."""
        return self._folder(receipt.sha256) / receipt.name

    def keep(self, receipt: Receipt, content: bytes) -> None:
        """The receipt comes last, so that it never speaks of a file that is not there."""
        text = json.dumps({"format": FORMAT} | asdict(receipt), indent=2)
        with self._alone():
            write_atomically(self.path(receipt), content)
            write_atomically(self._receipt_path(receipt.sha256, receipt.mast), text)

    def content(self, receipt: Receipt) -> bytes | None:
        """The file's bytes; None if it is gone."""
        with self._alone():
            path = self.path(receipt)
            return path.read_bytes() if path.exists() else None

    def discard(self, sha256: str) -> None:
        """Remove a KNMI file and its receipt in one step, unless a mast was read from it too."""
        folder = self._folder(sha256)
        with self._alone():
            if list(folder.glob("*.receipt")) == [self._receipt_path(sha256, None)]:
                gone = folder.rename(self.root.with_name(f"{_DISCARDED}{uuid.uuid4().hex}"))
                shutil.rmtree(gone, ignore_errors=True)

    def sweep(self) -> None:
        """Remove what killed runs left half written or half discarded."""
        with self._alone():
            for folder in list(self.workspace.raw.glob(f"{_DISCARDED}*")):
                shutil.rmtree(folder, ignore_errors=True)
            for scratch in list(self.root.glob("*/.*.part")):
                scratch.unlink()

    def receipt(self, sha256: str, mast: Station | None = None) -> Receipt | None:
        """Of the file with this checksum, as it was read for KNMI's stations or for `mast`."""
        if self._is_new(sha256):
            return None
        with self._alone():
            return _read_receipt(self._receipt_path(sha256, mast))

    def any_receipt(self, sha256: str) -> Receipt | None:
        """Of the file with this checksum, for whichever station it was read."""
        if self._is_new(sha256):
            return None
        with self._alone():
            return next(map(_read_receipt, sorted(self._folder(sha256).glob("*.receipt"))), None)

    def receipts(self) -> list[Receipt]:
        """In the order in which the files came."""
        with self._alone():
            receipts = filter(None, map(_read_receipt, self.root.glob("*/*.receipt")))
            return sorted(receipts, key=lambda receipt: receipt.received)

    def without_receipt(self) -> list[Path]:
        """Files anywhere in data/raw that have no receipt beside them."""
        with self._alone():
            kept = {path.parent for path in self.root.glob("*/*.receipt")}
            paths = sorted(self.workspace.raw.rglob("*"))
            return [path for path in paths if path.parent not in kept and path.is_file()]

    def _is_new(self, sha256: str) -> bool:
        """One look needs no lock, and so does not wait while another thread flushes a file."""
        return not self._folder(sha256).exists()

    def _alone(self) -> AbstractContextManager[None]:
        return locked(self.workspace, "raw")

    def _receipt_path(self, sha256: str, mast: Station | None) -> Path:
        # One logger's file may hold several sensors, and each is a station with its own receipt.
        return self._folder(sha256) / f"{mast.number if mast else 'knmi'}.receipt"

    def _folder(self, sha256: str) -> Path:
        return self.root / sha256[:_FOLDER_DIGITS]


def receipt_times(count: int) -> list[str]:
    """Rising times from now on, also where the clock ticks slower than files come."""
    global _last_received
    tick = timedelta(microseconds=1)
    with _clock_lock:
        start = max(datetime.now(UTC), _last_received)
        _last_received = start + count * tick
    return [f"{start + index * tick:%Y-%m-%dT%H:%M:%S.%fZ}" for index in range(count)]


def safe_name(name: str) -> str:
    """A file name that every system takes, and that no spreadsheet takes for a formula.

    >>> safe_name("=wind: 2020.csv")
    '_wind_ 2020.csv'
    """
    name = re.sub(r"[^\w.() +-]", "_", name)[-60:].lstrip(".+- ").rstrip(". ")
    return name.replace(".receipt", "_receipt") or "file"


def _read_receipt(path: Path) -> Receipt | None:
    try:
        fields = json.loads(path.read_bytes())
        check_format(path, fields.get("format", FORMAT))
        return Receipt(
            name=safe_name(fields["name"]),
            sha256=fields["sha256"],
            received=fields["received"],
            options=_options(**fields["options"]),
            mast=fields["mast"] and Station(**fields["mast"]),
            tables=tuple(map(tuple, fields["tables"])),
        )
    except FileNotFoundError:
        return None
    except InputError:
        raise
    except (ValueError, AttributeError, KeyError, TypeError):
        raise WindmarkError(
            f"{path} is damaged. Delete it, and ingest the file beside it again."
        ) from None


def _options(unit: Any, date_order: Any, stamp: Any, station: Any, mast: Any) -> ReadOptions:
    if mast:
        mast["time_columns"] = tuple(mast["time_columns"])
        mast["averaging"] = mast["averaging"] and Averaging(mast["averaging"])
        mast["where"] = tuple(mast.get("where", ()))
    return ReadOptions(
        unit=unit and Unit(unit),
        date_order=date_order and DateOrder(date_order),
        stamp=stamp and Stamp(stamp),
        station=station,
        mast=mast and Mast(**mast),
    )
