"""Opening a file: its size, and what a zip holds. Nothing is unpacked to disk."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from pipeline.core.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 500 * MEGABYTE
MAX_UNPACKED_BYTES = 2000 * MEGABYTE
MAX_MEMBERS = 2000
RECORD_SUFFIXES = (
    ".txt",
    ".csv",
    ".tsv",
    ".dat",
    ".json",
    ".xlsx",
    ".xls",
    ".ods",
    ".zip",
    ".gz",
    ".nc",
)

_ZIP_MARK, _GZIP_MARK, _XLS_MARK = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "content.xml"}
_DEEPEST_NESTING = 2
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, ValueError, OSError)


@dataclass(frozen=True)
class Member:
    """A text or a workbook. Its label names it in messages and is never used as a path."""

    label: str
    content: bytes
    is_workbook: bool = False


def read_file(path: Path) -> bytes:
    """A file's bytes, unless it is over the size limit."""
    try:
        check_size(str(path), path.stat().st_size, MAX_FILE_BYTES)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def check_size(label: str, size: int, limit: int) -> None:
    """Refuse what has more than `limit` bytes."""
    if size > limit:
        raise InputError(
            f"{label} is larger than the limit of {limit // MEGABYTE} MB. "
            "Split it by station or by period."
        )


def is_record_name(name: PurePosixPath) -> bool:
    """Whether a file in a folder or zip may hold records, and is no leftover of macOS or Office."""
    hidden = any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in name.parts)
    return not hidden and name.suffix.lower() in RECORD_SUFFIXES


def members(label: str, content: bytes) -> Iterator[Member]:
    """The file itself or, one at a time, what it holds; a zip of zips is opened too."""
    return _Unpacking(label).members(label, content, depth=0)


class _Unpacking:
    """Counts what one file unpacks to, over all its levels."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._unpacked_bytes = 0

    def members(self, label: str, content: bytes, depth: int) -> Iterator[Member]:
        if not content.startswith((_ZIP_MARK, _GZIP_MARK, b"PK\x05\x06")):
            yield Member(label, content, is_workbook=content.startswith(_XLS_MARK))
            return
        if depth > _DEEPEST_NESTING:
            raise InputError(f"{label} is packed too many levels deep. Unpack it first.")
        try:
            if content.startswith(_GZIP_MARK):
                text = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_FILE_BYTES + 1)
                self._count(label, [len(text)])
                yield from self.members(label, text, depth + 1)
            else:
                yield from self._zipped(label, content, depth)
        except InputError:
            raise
        except RuntimeError:
            raise InputError(
                f"{label} has a password or an unusual compression. Unpack it first."
            ) from None
        except _DAMAGE:
            raise InputError(
                f"{label} is a damaged or incomplete archive. Download or copy it again."
            ) from None

    def _zipped(self, label: str, content: bytes, depth: int) -> Iterator[Member]:
        archive = zipfile.ZipFile(io.BytesIO(content))
        entries = archive.infolist()
        if len(entries) > MAX_MEMBERS:
            raise InputError(f"{label} holds more than {MAX_MEMBERS} files. Unpack it first.")
        self._count(label, [entry.file_size for entry in entries])
        if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
            yield Member(label, content, is_workbook=True)
            return
        wanted = [entry for entry in entries if is_record_name(PurePosixPath(entry.filename))]
        if not wanted:
            raise InputError(f"{label} holds no text, JSON or workbook file. Check the download.")
        for entry in wanted:
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # zipfile puts no bound on what the other methods unpack.
                raise NotImplementedError
            with archive.open(entry) as stream:
                # One read of the declared size is the fastest, and holds a false size to its word.
                inner = stream.read(entry.file_size + 1)
            name = "".join(filter(str.isprintable, entry.filename))
            yield from self.members(f"{label} ({name})", inner, depth + 1)

    def _count(self, label: str, sizes: list[int]) -> None:
        self._unpacked_bytes += sum(sizes)
        check_size(f"A file in {label}", max(sizes, default=0), MAX_FILE_BYTES)
        check_size(f"Unpacked, {self._label}", self._unpacked_bytes, MAX_UNPACKED_BYTES)
