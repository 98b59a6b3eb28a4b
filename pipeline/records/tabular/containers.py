"""Opening a file: its size, and what a zip holds. Nothing is unpacked to disk."""

import gzip
import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase

try:
    # ISA-L unzips five times as fast as zlib, but is not built for every processor.
    from isal import igzip_lib, isal_zlib

    _HAS_ISAL = True
except ImportError:
    _HAS_ISAL = False

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 500 * MEGABYTE
MAX_UNPACKED_BYTES = 2000 * MEGABYTE
MAX_MEMBERS = 2000
MAX_CELLS, MAX_ODS_CELLS = 50_000_000, 10_000_000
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
_ENTRY_HEADER = struct.Struct("<26xHH")
"""It ends with the lengths of the name and of the extra field, after which the data start."""
_LONG_ROW, _WIDE_CELL = re.compile(rb'row r="(\d{4,12})'), re.compile(rb'c r="([A-Z]{2,9})')
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)(?=[\s/>])([^<>]*+)")
_ODS_REPEAT = re.compile(rb"-repeated=.(\d{1,18})")
_LETTER_DIGITS = bytes.maketrans(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ", b"123456789abcdefghijklmnopq")
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, ValueError, OSError)


@dataclass(frozen=True)
class Member:
    """A text or a workbook. Its label names it in messages and is never used as a path."""

    label: str
    content: bytes
    is_workbook: bool = False


def read_file(path: Path, limit: int | None = None) -> bytes:
    """A file's bytes, unless there are more than `limit`, by default `MAX_FILE_BYTES`."""
    limit = limit or MAX_FILE_BYTES
    try:
        check_size(str(path), size := path.stat().st_size, limit)
        with path.open("rb") as file:
            # A pipe or a device states no size.
            content = file.read() if size else file.read(limit + 1)
        check_size(str(path), len(content), limit)
        return content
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


def _unzipped(archive: zipfile.ZipFile, content: bytes, entry: zipfile.ZipInfo) -> bytes:
    """One read of the declared size is the fastest, and holds a false size to its word."""
    # Opening checks the entry's header, and that it has no password.
    with archive.open(entry) as stream:
        if not _HAS_ISAL or entry.compress_type != zipfile.ZIP_DEFLATED:
            return stream.read(entry.file_size + 1)
    start = entry.header_offset + _ENTRY_HEADER.size
    start += sum(_ENTRY_HEADER.unpack_from(content, entry.header_offset))
    packed = memoryview(content)[start : start + entry.compress_size]
    try:
        inner = igzip_lib.IgzipDecompressor().decompress(packed, entry.file_size + 1)
    except igzip_lib.IsalError:  # type: ignore[misc]  # Its stub calls the class an instance.
        raise zipfile.BadZipFile from None
    if len(inner) != entry.file_size or isal_zlib.crc32(inner) != entry.CRC:
        raise zipfile.BadZipFile
    return bytes(inner)


def _check_sheets(label: str, archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as the rectangle around its cells, however few of them are filled."""
    for entry in archive.infolist():
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotImplementedError
        if entry.filename == "content.xml":
            with archive.open(entry) as stream:
                _check_open_document(label, stream.read(entry.file_size + 1))
        if not entry.filename.startswith("xl/worksheets/"):
            continue
        with archive.open(entry) as stream:
            sheet = stream.read(entry.file_size + 1)
        rows = max(map(int, _LONG_ROW.findall(sheet)), default=0)
        letters = set(_WIDE_CELL.findall(sheet)) if rows else ()
        # Read in base 27, the letters give the number of a column to within 8%.
        columns = max((int(name.translate(_LETTER_DIGITS), 27) for name in letters), default=26)
        if rows * columns > MAX_CELLS:
            raise _wide_sheet_error(label, MAX_CELLS)


def _check_open_document(label: str, content: bytes) -> None:
    """A few bytes can repeat a cell a million times. Empty cells at the edges cost nothing."""
    row = column = widest = earlier_cells = cells = 0
    for tag in _ODS_TAG.finditer(content):
        count = int(repeat[1]) if (repeat := _ODS_REPEAT.search(tag[2])) else 1
        if tag[1] == b"-row":
            row, column = row + count, 0
        elif tag[1] == b"-cell":
            column += count
            if b"value" in tag[2]:
                widest = max(widest, column)
                cells = earlier_cells + row * widest
        else:
            row, widest, earlier_cells = 0, 0, cells
        if cells > MAX_ODS_CELLS:
            raise _wide_sheet_error(label, MAX_ODS_CELLS)


def _wide_sheet_error(label: str, limit: int) -> InputError:
    return InputError(
        f"{label} has a sheet that spans more than {limit:,} cells. "
        "Delete its stray cells, or save it as CSV."
    )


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
            raise InputError(Phrase("fault.damaged-archive", path=label)) from None

    def _zipped(self, label: str, content: bytes, depth: int) -> Iterator[Member]:
        archive = zipfile.ZipFile(io.BytesIO(content))
        entries = archive.infolist()
        if len(entries) > MAX_MEMBERS:
            raise InputError(f"{label} holds more than {MAX_MEMBERS} files. Unpack it first.")
        self._count(label, [entry.file_size for entry in entries])
        if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
            _check_sheets(label, archive)
            yield Member(label, content, is_workbook=True)
            return
        wanted = [entry for entry in entries if is_record_name(PurePosixPath(entry.filename))]
        if not wanted:
            raise InputError(f"{label} holds no text, JSON or workbook file. Check the download.")
        for entry in wanted:
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # zipfile puts no bound on what the other methods unpack.
                raise NotImplementedError
            inner = _unzipped(archive, content, entry)
            name = "".join(filter(str.isprintable, entry.filename))
            yield from self.members(f"{label} ({name})", inner, depth + 1)

    def _count(self, label: str, sizes: list[int]) -> None:
        self._unpacked_bytes += sum(sizes)
        check_size(f"A file in {label}", max(sizes, default=0), MAX_FILE_BYTES)
        check_size(f"Unpacked, {self._label}", self._unpacked_bytes, MAX_UNPACKED_BYTES)
