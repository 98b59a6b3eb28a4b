"""Reading KNMI's daily and hourly tables, as KNMI writes them and as people save them."""

import re
from collections.abc import Iterator

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.text import decode
from pipeline.records.columns import Piece
from pipeline.records.knmi.rows import DATE, FIELDS, HOUR, SPEED_FIELDS, STATION, KnmiRows, step_of
from pipeline.records.masts.statements import speaks_of_local_time, zone_in
from pipeline.records.options import ReadOptions
from pipeline.records.tabular.aligned import read_aligned
from pipeline.records.tabular.cells import read_numbers, stated_unit
from pipeline.records.tabular.containers import Member
from pipeline.records.tabular.tables import (
    LINE,
    Positions,
    TableLayout,
    TextTable,
    find_tables,
    likely_header,
    listing,
    plain_name,
)
from pipeline.records.tabular.texts import NoRecordsError, Text
from pipeline.records.tabular.times import DAY_S, HOUR_S, YEARS, read_clock, read_times

_ALIASES = {
    STATION: ("stn", "station code", "station", "station number", "station id", "stationcode"),
    DATE: ("yyyymmdd", "date", "datum", "datetime", "date time", "timestamp"),
    HOUR: ("hh", "h", "hour", "uur"),
    **{name: (name.lower(),) for name in FIELDS},
}
_DAILY_ORDER = (STATION, DATE, "DDVEC", "FHVEC", "FG", "FHX", "FHXH", "FHN", "FHNH", "FXX", "FXXH")
_HOURLY_ORDER = (STATION, DATE, HOUR, "DD", "FH", "FF", "FX")
# The full exports, by their number of fields: daily, hourly, and hourly from the North Sea.
_STANDARD_ORDERS = {41: _DAILY_ORDER, 25: _HOURLY_ORDER, 21: _HOURLY_ORDER}
_BULK_HEADER = re.compile(rb"^[# ]*(STN,YYYYMMDD,[^\r\n]*)\r?\n(?:#? *\r?\n)*", re.M)
_FIRST_ROW = re.compile(rb"^ *\d+, *\d{8},", re.M)
_LONGEST_PREAMBLE = 30_000
_DUTCH_MIDNIGHTS_S = (22 * HOUR_S, 23 * HOUR_S)


def read_as_written(member: Member, options: ReadOptions) -> list[Piece] | None:
    """The rows of a file that is still as KNMI wrote it, quickly; None for any other."""
    header = _BULK_HEADER.search(member.content, 0, _LONGEST_PREAMBLE)
    if not header or member.is_workbook or _FIRST_ROW.search(member.content, 0, header.start()):
        return None
    names = [name.strip() for name in decode(header[1]).split(",")]
    if len(set(names)) < len(names) or not set(names).intersection(SPEED_FIELDS):
        return None
    positions = {name: names.index(name) for name in _ALIASES if name in names}
    if "H" in names:
        positions[HOUR] = names.index("H")
    fields = read_aligned(member.content, header.end(), positions, len(names))
    if fields is None or (days := _days_since_1970(fields[DATE])) is None:
        return None
    preamble = decode(member.content[: header.end()])
    first_line = preamble.count("\n") + 1
    rows = KnmiRows(
        text=Text(member.label, ""),
        notes=preamble.splitlines(),
        names={name: name for name in positions},
        lines=np.arange(first_line, first_line + len(days)),
        fields=fields | {DATE: days},
        options=options,
    )
    return list(rows.pieces())


def read_knmi(text: Text, options: ReadOptions) -> Iterator[Piece]:
    """The rows of every KNMI table in a text, in whatever form it was saved."""
    marker = rf"(?i)(^|[^a-z])({'|'.join(_ALIASES[DATE])}|time|stn)"
    tables = find_tables(text, TableLayout(marker, _from_header, _from_first_row))
    if not tables:
        raise _not_knmi_error(text)
    filled = [table for table in tables if table.cells.height]
    if not filled:
        raise NoRecordsError(
            f"{text.label} has a header but no rows. Check the stations and the period, "
            "and download it again."
        )
    windy = [table for table in filled if set(table.names).intersection(SPEED_FIELDS)]
    if not windy:
        raise _no_wind_error(filled[0])
    for table in windy:
        rows = KnmiRows(
            text=text,
            # A title above the first of several tables speaks for them all.
            notes=table.notes or tables[0].notes,
            names=table.names,
            lines=table.cells[LINE].to_numpy().astype(np.int64),
            fields=_fields(table, options),
            options=options,
            has_header=bool(table.header),
            stated_units={
                name: stated_unit(table, name) for name in SPEED_FIELDS if name in table.names
            },
        )
        yield from rows.pieces()


def _from_header(header: list[str]) -> Positions | None:
    # A unit or a description may follow the name, as in "FH (m/s)".
    names = [plain_name(re.split(r"[(\[]", name)[0]) for name in header]
    positions = {}
    for field, aliases in _ALIASES.items():
        if name := next((alias for alias in aliases if alias in names), None):
            positions[field] = names.index(name)
    for name in ("time", "tijd"):
        if name in names:
            positions.setdefault(HOUR if DATE in positions else DATE, names.index(name))
    is_knmi = set(positions).intersection(FIELDS) or {"stn", "station code"}.intersection(names)
    if DATE not in positions or not is_knmi:
        return None
    for field in SPEED_FIELDS:
        if names.count(field.lower()) > 1:
            raise InputError(f"two columns are named {field}. Remove one.")
    return positions


def _from_first_row(row: list[str]) -> Positions | None:
    """Without a header, only KNMI's full sets of columns can be told apart."""
    order = _STANDARD_ORDERS.get(len(row)) or _STANDARD_ORDERS.get(len(row) - (row[-1:] == [""]))
    if not order or not re.fullmatch(r"\d{3}(\.0+)? \d.{7,}", " ".join(row[:2])):
        return None
    return {name: position for position, name in enumerate(order) if name in _ALIASES}


def _fields(table: TextTable, options: ReadOptions) -> dict[str, FloatArray]:
    fields = {name: read_numbers(table, name) for name in table.names if name not in (DATE, HOUR)}
    for name in {DATE, HOUR}.intersection(table.names) if step_of(table.names) == "hourly" else ():
        heading = f"{table.names[name]} {table.units.get(name, '')}"
        if zone_in(heading) or speaks_of_local_time(heading):
            raise InputError(
                f"{table.text.label}: column '{table.names[name]}' is not in UT, as KNMI's hours "
                "are. Convert it, or read the file with --mast and its options."
            )
    times = read_times(table, DATE, options.date_order)
    utc_s = times.seconds - np.nan_to_num(times.offsets_s)
    has_own_hour = HOUR in table.names or step_of(table.names) == "daily"
    # Where a date only names the day, midnight marks it, be it local or in UTC.
    is_local_day = has_own_hour and (utc_s % DAY_S).any()
    fields[DATE], clock_s = np.divmod(times.seconds * 1.0 if is_local_day else utc_s, DAY_S)
    if has_own_hour and (times.offsets_s == 0).all() and np.isin(clock_s, _DUTCH_MIDNIGHTS_S).all():
        raise table.fault(
            0, DATE, "may be that day, or the next day's Dutch midnight. Write the date alone."
        )
    if HOUR in table.names:
        clock = read_clock(table, HOUR)
        fields[HOUR] = (clock.seconds - np.nan_to_num(clock.offsets_s)) / HOUR_S
        is_last_hour = clock.seconds == DAY_S
        if clock_s.any() and is_last_hour.any() and (clock_s == clock.seconds % DAY_S).all():
            raise table.fault(
                int(is_last_hour.argmax()),
                DATE,
                f"may be the day of hour 24, or the day after. Remove column {table.names[HOUR]}, "
                "or add KNMI's column YYYYMMDD.",
            )
    elif clock_s.any():
        fields[HOUR] = clock_s / HOUR_S
    return fields


def _days_since_1970(stamps: FloatArray) -> FloatArray | None:
    """From YYYYMMDD; None if one is no date. Hourly rows repeat a date: each run is done once."""
    starts = np.flatnonzero(np.diff(stamps, prepend=0))
    year, month_and_day = np.divmod(np.nan_to_num(stamps[starts]).astype(np.int64), 10_000)
    month, day = np.divmod(month_and_day, 100)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1)
    exists = (month >= 1) & (month <= 12) & (dates.astype("datetime64[M]") == months)
    if not stamps[0] or not (exists & (year >= YEARS.start) & (year < YEARS.stop)).all():
        return None
    return np.repeat(dates.astype(np.float64), np.diff(starts, append=len(stamps)))


def _not_knmi_error(text: Text) -> NoRecordsError:
    header = likely_header(text)
    if {name.upper() for name in header}.intersection(SPEED_FIELDS):
        return NoRecordsError(f"{text.label} has no date column. Add KNMI's column YYYYMMDD.")
    if re.match(r"\s*\d{3}\s*[,;\t]\s*\d{8}\b", text.content):
        return NoRecordsError(
            f"{text.label} has no header, and not all of KNMI's columns, so they cannot be told "
            "apart. Add a first line that names them, such as STN,YYYYMMDD,HH,DD,FH."
        )
    found = f" (its columns are {listing(header)})" if len(header) > 1 else ""
    return NoRecordsError(
        f"{text.label} is not a KNMI record: it has no header with STN and YYYYMMDD{found}. "
        "For a table from your own mast, give --mast and its options."
    )


def _no_wind_error(table: TextTable) -> NoRecordsError:
    vector = " FHVEC, the day's vector mean, says nothing of its peak."
    return NoRecordsError(
        f"{table.text.label} has no wind columns to analyse: it holds {listing(table.header)}."
        f"{vector if 'FHVEC' in map(str.upper, table.header) else ''} "
        "Export it again with FHX and FXX (daily) or FH, FF and FX (hourly)."
    )
