"""One column of numbers from any table, for a fit to block maxima that the user brings."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.gate.maxima import check_maxima
from pipeline.records.gate.speeds import unit_in
from pipeline.records.masts.statements import read_statements
from pipeline.records.tabular.cells import read_numbers
from pipeline.records.tabular.containers import MEGABYTE, check_size, members, read_file
from pipeline.records.tabular.tables import (
    LINE,
    TextTable,
    find_tables,
    missing_column_error,
    named_columns,
)
from pipeline.records.tabular.texts import Text, texts

_VALUE = "value"
MAX_VALUES_BYTES = 20 * MEGABYTE
_GROUPED = r"^-?[1-9]\d{0,2}%s\d{3}$"


def read_values(path: Path, column: str) -> tuple[FloatArray, list[Notice]]:
    """The column's numbers in the order of the file, without its empty cells, and warnings."""
    layout = replace(named_columns({_VALUE: column}, key=_VALUE), beside=lambda name: True)
    sheets: list[Text] = []
    for member in members(str(path), read_file(path, MAX_VALUES_BYTES)):
        check_size(member.label, len(member.content), MAX_VALUES_BYTES)
        sheets += texts(member)
    found = [tables for text in sheets if (tables := find_tables(text, layout))]
    if not found:
        raise missing_column_error(sheets[0], [column])
    if len(found) > 1:
        raise InputError(
            f"Both {found[0][0].text.label} and {found[1][0].text.label} have a column "
            f"'{column}'. Save the one you mean as a file of its own."
        )
    tables = [table for table in found[0] if table.cells.height]
    if other := next((table for table in tables if table.header != tables[0].header), None):
        raise InputError(
            f"{other.text.place(other.cells[LINE][0] - 1)} starts another table with a column "
            f"'{column}'. Save the one you mean as a file of its own."
        )
    values: FloatArray = np.concatenate([np.empty(0), *map(_numbers, tables)])
    if np.isnan(values).all():
        raise InputError(f"{path}: column '{column}' holds no numbers. Check --column.")
    table = replace(tables[0], cells=pl.concat(each.cells for each in tables))
    stated = read_statements(table.notes)
    if stated.no_value is not None:
        values[values == stated.no_value] = np.nan
    notices = check_maxima(
        table.text.label,
        values,
        {name: cells.to_list() for name, cells in table.columns_beside().items()},
        unit_in(f"{table.names[_VALUE]} {table.units.get(_VALUE, '')}") or stated.unit,
        lambda row, problem: table.fault(row, _VALUE, problem),
    )
    return values[~np.isnan(values)], notices


def _numbers(table: TextTable) -> FloatArray:
    """Unlike a wind speed, a value of unknown kind can be a thousand times what it seems."""
    cells = table.cells[_VALUE]
    marked = cells.filter(cells.str.contains("[.,]"))
    may_group = marked.str.contains(_GROUPED % ",").all() or (
        marked.str.contains(_GROUPED % re.escape(".")).all()
        and cells.str.contains(r"^\d{3}$").any()
    )
    # 1,200 beside 950.5: a column has only one decimal mark.
    is_mixed = marked.str.contains(r"^[^.]*$").any() and marked.str.contains(r"^[^,]*$").any()
    may_group |= is_mixed and not marked.str.contains(r",.*\.|\..*,").any()
    if len(marked) and may_group:
        raise table.fault(
            cells.str.contains("[.,]").arg_true()[0],
            _VALUE,
            "may have a decimal mark or a thousands mark. Save the numbers with a decimal point "
            "and no thousands mark.",
        )
    return read_numbers(table, _VALUE)
