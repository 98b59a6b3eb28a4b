"""Cells of text to numbers, and names of columns to units."""

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.records.gate.speeds import other_unit_in, unit_in
from pipeline.records.options import Unit
from pipeline.records.tabular.tables import TextTable

# Campbell's loggers write NAN and INF, METAR archives M, buoys MM and SYNOP slashes.
NO_VALUE = (
    r"^(?:-?INF|(?i:[-–—.?/*_]*|m+|na|n/[ab]|[-+]?nan|null|none|nil|<na>|#n/[ab]|nvt|n\.v\.t\."
    r"|missing|no[ _]?data|\\n|n\.[ab]\.))$"
)
_NUMBER_FAULT = "is not a number."


def read_numbers(table: TextTable, column: str, fault: str = _NUMBER_FAULT) -> FloatArray:
    """A column with a decimal point or comma; NaN where a cell is empty or says so."""
    cells = table.cells[column]
    if cells.str.contains("[,−' ]").any():
        cells = _without_grouping(cells.str.replace("−", "-"))
    numbers = cells.cast(pl.Float64, strict=False).to_numpy(writable=True)
    unread = np.flatnonzero(~np.isfinite(numbers))
    faulty = ~table.cells[column].gather(unread).str.contains(NO_VALUE)
    if faulty.any():
        row = int(unread[faulty.arg_true()[0]])
        raise table.fault(row, column, f"{fault} Correct it, or leave the cell empty.")
    numbers[unread] = np.nan
    return numbers


def stated_unit(table: TextTable, column: str) -> Unit | None:
    """The unit in a column's name, as in 'FH (m/s)' or 'wind_kmh', or in a row under it."""
    name = table.names[column]
    for heading in (name, table.units.get(column, "")):
        if other := other_unit_in(heading):
            raise InputError(
                f"{table.text.label}: column '{name}' is in {other}, which windmark does not "
                "read. Convert it to m/s, knots, km/h or mph, and head it so."
            )
        if unit := unit_in(heading):
            return unit
    return None


def _without_grouping(cells: pl.Series) -> pl.Series:
    """Where a column has both marks, the one that comes last in a cell is the decimal mark."""
    cells = cells.str.replace_all(r"(\d)[ '](\d{3})", "${1}${2}")
    if cells.str.contains(r"\d,\d{3}[.,]\d").any():
        return cells.str.replace_all(r",(\d{3})", "${1}")
    if cells.str.contains(r"\d\.\d{3},\d").any():
        cells = cells.str.replace_all(r"\.(\d{3})", "${1}")
    return cells.str.replace(",", ".", literal=True)
