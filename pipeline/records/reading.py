"""From a file's bytes to its stations' rows."""

from collections.abc import Iterator

from pipeline.core.notices import Notice
from pipeline.records.columns import Piece
from pipeline.records.knmi.reader import read_as_written, read_knmi
from pipeline.records.masts.reader import read_mast
from pipeline.records.options import ReadOptions
from pipeline.records.platform.reader import read_platform
from pipeline.records.stations import Station
from pipeline.records.tabular.containers import Member, members
from pipeline.records.tabular.texts import NoRecordsError, texts


def read_records(
    label: str, content: bytes, options: ReadOptions, mast: Station | None = None
) -> tuple[list[Piece], list[Notice]]:
    """All records in a file, and notices. A read-me in a zip or a sheet of notes is passed by."""
    pieces: list[Piece] = []
    passed: list[NoRecordsError] = []
    for member in members(label, content):
        try:
            pieces += _read_member(member, options, mast, passed)
        except NoRecordsError as error:
            passed.append(error)
    if not pieces:
        raise passed[0]
    notices = [notice for piece in pieces for notice in piece.notices]
    return pieces, notices + [Notice("not-read", cause=str(error)) for error in passed]


def _read_member(
    member: Member, options: ReadOptions, mast: Station | None, passed: list[NoRecordsError]
) -> Iterator[Piece]:
    if not mast and (pieces := read_platform(member, options) or read_as_written(member, options)):
        yield from pieces
        return
    for text in texts(member):
        try:
            yield from read_mast(text, options, mast) if mast else read_knmi(text, options)
        except NoRecordsError as error:
            passed.append(error)
