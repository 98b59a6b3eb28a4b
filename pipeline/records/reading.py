"""From a file's bytes to its stations' rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from pipeline.core.notices import Notice
from pipeline.core.text import decode
from pipeline.records.columns import Piece
from pipeline.records.knmi.reader import read_as_written, read_knmi
from pipeline.records.masts.reader import MastReader, UnknownTableError
from pipeline.records.masts.statements import Statements, number_in
from pipeline.records.options import ReadOptions
from pipeline.records.platform.edr import is_reply
from pipeline.records.platform.netcdf import is_netcdf
from pipeline.records.platform.reader import read_platform
from pipeline.records.stations import Station
from pipeline.records.tabular.containers import Member, members
from pipeline.records.tabular.texts import NoRecordsError, Text, texts

_POTENTIAL_WIND = re.compile(r"(?i)potenti\w+ wind\W+station|\bQDD\W+UP\W+QUP\b")
_DWD_METADATA = re.compile(r"\(Metadaten_[^()]*\)$")


def read_records(
    label: str,
    content: bytes,
    options: ReadOptions,
    mast: Station | None = None,
    masts: Callable[[], Sequence[Station]] | None = None,
) -> tuple[list[Piece], list[Notice]]:
    """All records in a file, and notices. A read-me in a zip or a sheet of notes is passed by.

    `mast` is the one that the file was read for before. A file that comes for the first time has
    `masts` instead, which lists those that the store knows.
    """
    reader = MastReader(label, options, mast, masts or tuple, partial(_dwd_place, label, content))
    is_mast = bool(mast or options.mast)
    pieces, passed = _read_members(label, content, options, reader if is_mast else None)
    if not pieces and masts and not is_mast and not options.station:
        # What is not KNMI's may be a logger's or another service's.
        pieces, others = _read_members(label, content, options, reader)
        known = [error for error in others if not isinstance(error, UnknownTableError)]
        passed = others if pieces else known or passed
    if not pieces:
        raise passed[0]
    notices = [notice for piece in pieces for notice in piece.notices]
    return pieces, notices + [Notice("not-read", cause=str(error)) for error in passed]


def _read_members(
    label: str, content: bytes, options: ReadOptions, mast: MastReader | None
) -> tuple[list[Piece], list[NoRecordsError]]:
    pieces: list[Piece] = []
    passed: list[NoRecordsError] = []
    for member in members(label, content):
        if mast and _DWD_METADATA.search(member.label):
            continue
        try:
            pieces += _read_member(member, options, mast, passed)
        except NoRecordsError as error:
            passed.append(error)
    if not pieces and not passed:
        passed.append(UnknownTableError(f"{label} holds no measurements. Check the download."))
    return pieces, passed


def _dwd_place(label: str, content: bytes) -> Statements:
    """DWD's zips list each place where the station has stood, the present one last."""
    for member in members(label, content):
        if "(Metadaten_Geographie" in member.label:
            header, *rows = [row.split(";") for row in decode(member.content).strip().split("\n")]
            place = dict(zip(header, map(str.strip, rows[-1] if rows else ()), strict=False))
            north, east = (number_in(place.get(f"Geogr.{key}", "")) for key in ("Breite", "Laenge"))
            return Statements(latitude=north, longitude=east)
    return Statements()


def _refuse_potential_wind(text: Text) -> None:
    if _POTENTIAL_WIND.search(text.content, 0, 4000):
        raise NoRecordsError(
            f"{text.label} is KNMI's potential wind, which is already corrected for exposure and "
            "must not be corrected again. Ingest KNMI's hourly or daily measurements of this "
            "station, or give the yearly maxima of this file to `windmark fit --values`."
        )


def _read_member(
    member: Member, options: ReadOptions, mast: MastReader | None, passed: list[NoRecordsError]
) -> Iterator[Piece]:
    if not mast and (pieces := read_platform(member, options) or read_as_written(member, options)):
        yield from pieces
        return
    if is_netcdf(member.content) or is_reply(member.content):
        raise UnknownTableError(
            f"{member.label} is NetCDF or CoverageJSON, which is read only for KNMI's stations. "
            "Leave out the options of a mast, or save it as CSV."
        )
    for text in texts(member):
        try:
            _refuse_potential_wind(text)
            yield from mast.read(text) if mast else read_knmi(text, options)
        except NoRecordsError as error:
            passed.append(error)
