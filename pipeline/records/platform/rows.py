"""The Data Platform's parameters, once they are numbers, to the store's columns."""

import re
from collections.abc import Mapping

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records import columns
from pipeline.records.columns import (
    DIRECTION,
    GUST,
    KEYS,
    SPEEDS,
    TEN_MINUTE,
    VARIABLE_DIRECTION,
    Piece,
    Step,
)
from pipeline.records.gate.speeds import HIGHEST_SPEED_M_S
from pipeline.records.knmi.rows import FIELDS
from pipeline.records.stations import Station, knmi_stations
from pipeline.records.tabular.times import DAY_S, HOUR_S, YEARS

PARAMETERS: dict[Step, dict[str, str]] = {
    "daily": {name: FIELDS[name] for name in ("FG", "FXX", "DDVEC", "FHX", "FHXH", "FXXH")},
    "hourly": {name: FIELDS[name] for name in ("FH", "FX", "DD", "FF")},
    # After a sudden change of wind gff forgets what came before, and many stations lack fx.
    "ten-minute": {"ff": TEN_MINUTE, "fx": GUST, "dd": DIRECTION, "gff": GUST},
}
STEP_S: dict[Step, int] = {"daily": DAY_S, "hourly": HOUR_S, "ten-minute": 600}

_DUTCH_ID = re.compile(r"(?:0-(?:20000|528)-0-)?06([0-9]{3})")
_FIRST_S, _LAST_S = (
    np.datetime64(str(year), "s").astype(np.int64) for year in (YEARS.start, YEARS.stop)
)


def station_number(identifier: str) -> int | None:
    """From a WIGOS or WMO identifier; None outside the European Netherlands.

    >>> [station_number(each) for each in ("0-20000-0-06260", "0-528-0-06317", "06240", "78990")]
    [260, 317, 240, None]
    """
    match = _DUTCH_ID.fullmatch(identifier.strip())
    return int(match[1]) or None if match else None


def station_of(number: int, latitude: float, longitude: float) -> Station:
    """A station that is newer than windmark's list stands where its file says."""
    is_placed = abs(latitude) <= 90 and abs(longitude) <= 180
    place = (float(latitude), float(longitude)) if is_placed else (None, None)
    return knmi_stations().get(number) or Station(number, f"Station {number}", *place)


def piece_of(
    label: str,
    station: Station,
    step: Step,
    ends_s: FloatArray,
    values: Mapping[str, FloatArray],
    validated: bool,
) -> Piece:
    """`ends_s` are the ends of the intervals since 1970; `values` are by parameter, NaN if none."""
    if not ((ends_s > _FIRST_S) & (ends_s < _LAST_S)).all() or (ends_s % STEP_S[step]).any():
        raise InputError(
            f"{label} has times that do not fit KNMI's {step} data. Download it again."
        )
    if len(np.unique(ends_s)) < len(ends_s):
        raise InputError(f"{label} has a time twice for {station.number}. Download it again.")
    seconds = ends_s.astype(np.int64)
    # A day is stamped with the midnight that ends it.
    keys = seconds // DAY_S - 1 if step == "daily" else seconds * 1_000_000
    table: dict[str, FloatArray] = {}
    notices = []
    for name, column in PARAMETERS[step].items():
        if name not in values:
            continue
        numbers = values[name]
        if column == DIRECTION:
            numbers = np.where(np.isin(numbers, (0, VARIABLE_DIRECTION)), np.nan, numbers)
        highest = HIGHEST_SPEED_M_S if column in SPEEDS else 360 if column == DIRECTION else 24
        impossible = (numbers < 0) | (numbers > highest)
        if impossible.any():
            found = {"parameter": name, "count": impossible.sum(), "station": station.number}
            notices.append(Notice("impossible-parameter", file=label, **found))
        numbers = np.where(impossible, np.nan, numbers).round(3)
        table[column] = np.fmax(numbers, table.get(column, numbers))
    rows = pl.DataFrame({KEYS[step]: keys} | table, nan_to_null=True).sort(KEYS[step])
    return Piece(station, step, columns.complete(rows, step), tuple(notices), validated=validated)
