"""Cells of text to numbers, and names of columns to units."""

import re

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.records.options import Unit
from pipeline.records.tabular.tables import TextTable

_MISSING_WORDS = ["", "-", "--", "–", "—", ".", "?", "na", "n/a", "nan", "null", "none", "<na>"]
_MISSING_WORDS += ["#n/a", "#n/b", "nvt", "n.v.t.", "missing", "\\n", "---", "n.a.", "n.b."]
_UNIT_WORDS = (
    (Unit.TENTHS, r"0[.,]1 ?m ?/ ?s|dm/s|tenths"),
    (Unit.KM_H, r"km ?[/_]? ?[hu]r?|kph"),
    (Unit.KNOTS, r"kts?|kn|knots?|knopen"),
    (Unit.M_S, r"m ?[/_ ] ?s(ec)?|mps|ms(-1)?|met(er|re)s? ?(/|per) ?sec(onde?)?"),
)
_OTHER_UNITS = r"mph|mi(les)? ?(/|per) ?h(ou)?r?|bft|beaufort|cm ?[/_] ?s|f(ee)?t ?[/_] ?s|fps"
_NUMBER_FAULT = "is not a number."
_WHOLE_WORD = r"(?<![a-z])(%s)(?![a-z])"


def read_numbers(table: TextTable, column: str, fault: str = _NUMBER_FAULT) -> FloatArray:
    """A column with a decimal point or comma; NaN where a cell is empty or says so."""
    cells = table.cells[column]
    if cells.str.contains("[,−' ]").any():
        cells = _without_grouping(cells.str.replace("−", "-"))
    numbers = cells.cast(pl.Float64, strict=False).to_numpy(writable=True)
    unread = np.flatnonzero(~np.isfinite(numbers))
    faulty = ~table.cells[column].gather(unread).str.to_lowercase().is_in(_MISSING_WORDS)
    if faulty.any():
        row = int(unread[faulty.arg_true()[0]])
        raise table.fault(row, column, f"{fault} Correct it, or leave the cell empty.")
    return numbers


def stated_unit(table: TextTable, column: str) -> Unit | None:
    """The unit in a column's name, as in 'FH (m/s)' or 'wind_kmh', or in a row under it."""
    name = table.names[column]
    for heading in (name.lower(), table.units.get(column, "").lower()):
        for unit, words in _UNIT_WORDS:
            if re.search(_WHOLE_WORD % words, heading):
                return unit
        if other := re.search(_WHOLE_WORD % _OTHER_UNITS, heading):
            raise InputError(
                f"{table.text.label}: column '{name}' is in {other[0]}, which windmark does not "
                "read. Convert it to m/s, knots or km/h, and head it so."
            )
    return None


def _without_grouping(cells: pl.Series) -> pl.Series:
    """Where a column has both marks, the one that comes last in a cell is the decimal mark."""
    cells = cells.str.replace_all(r"(\d)[ '](\d{3})", "${1}${2}")
    if cells.str.contains(r"\d,\d{3}[.,]\d").any():
        return cells.str.replace_all(r",(\d{3})", "${1}")
    if cells.str.contains(r"\d\.\d{3},\d").any():
        cells = cells.str.replace_all(r"\.(\d{3})", "${1}")
    return cells.str.replace(",", ".", literal=True)
