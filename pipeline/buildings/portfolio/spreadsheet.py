"""A spreadsheet of buildings: for each row, what to look up and the user's own values."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from pipeline.buildings.portfolio.columns import columns_in, value_of
from pipeline.buildings.portfolio.rows import ListedBuilding
from pipeline.core.errors import InputError
from pipeline.core.faults import faults_of
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.geography.register.building import as_bag_id
from pipeline.records.tabular.containers import MEGABYTE, members, read_file
from pipeline.records.tabular.tables import (
    LINE,
    MISFIT,
    TableLayout,
    TextTable,
    find_tables,
    likely_header,
    listing,
)
from pipeline.records.tabular.texts import Text, texts

MOST_MEGABYTES = 20
MOST_LISTED = 20_000
_LONGEST_NAME = 200
_MARKER = (
    r"(?i)(^|[\t;,|])[^\t;,|]{0,30}(ad+res|bag|pand|identificatie|verblijfs|vbo|nummeraand|post"
    r"|\bpc|zip|\bstraat|street|openbare|hoogte|height|breedte|width|diepte|depth)|^\W*id\W*$"
)
_LAYOUT = TableLayout(_MARKER, columns_in, is_list=True)
_TOTAL = re.compile(r"(grand |sub|eind)?(totals?|totaal|gemiddelde?|average|sum|som)\W*", re.I)
_ADDRESS = ("address", "street", "number", "letter", "addition", "postcode", "town")


def read_spreadsheet(path: Path) -> tuple[list[ListedBuilding], list[Notice]]:
    """The rows of every table of buildings in a file, and notices on what was passed over."""
    _require_within(path, path.stat().st_size if path.is_file() else 0)
    sheets: list[Text] = []
    for member in members(str(path), read_file(path)):
        sheets += texts(member)
        _require_within(path, sum(len(sheet.content) for sheet in sheets))
    found = [(sheet, find_tables(sheet, _LAYOUT)) for sheet in sheets]
    tables = [table for _, each in found for table in each]
    if not tables:
        raise _no_columns_error(sheets[0])
    if sum(table.cells.height for table in tables) > MOST_LISTED:
        raise InputError(Phrase("screen.error.many-rows", path=str(path), limit=MOST_LISTED))
    if not (listed := [each for table in tables for each in _rows(table)]):
        raise InputError(Phrase("screen.error.no-rows", path=str(path)))
    notices = [
        Notice("screen-sheet-unused", sheet=_label(sheet).replace(str(path), path.name))
        for sheet, each in found
        if not each
    ]
    unused = [n[:40] for t in tables for n in t.header if n and n not in t.names.values()]
    if names := list(dict.fromkeys(unused))[:30]:
        notices.append(
            Notice("screen-columns-unused", Severity.DOUBT, names=names, count=len(names))
        )
    return listed, notices


def _require_within(path: Path, size: int) -> None:
    if size > MOST_MEGABYTES * MEGABYTE:
        raise InputError(Phrase("screen.error.large", path=str(path), limit=MOST_MEGABYTES))


def _no_columns_error(sheet: Text) -> InputError:
    cause = Phrase("screen.error.no-header", sheet=_label(sheet))
    if header := likely_header(sheet):
        cause = Phrase("screen.error.with-columns", cause=cause, names=listing(header))
    return InputError(cause)


def _label(sheet: Text) -> str:
    """Without an English word, since it goes into a sentence of any language."""
    return sheet.label.replace(" (sheet ", " (")


def _rows(table: TextTable) -> Iterator[ListedBuilding]:
    for cells in table.cells.iter_rows(named=True):
        line, is_misfit = cells.pop(LINE), cells.pop(MISFIT)
        filled = [cell for cell in cells.values() if cell]
        is_units = filled and all(re.fullmatch(r"[(\[]?(m|-|jaar|year)[)\]]?", c) for c in filled)
        labels = (cells.get(key, "") for key in ("id", "name", "bag_id", "address", "street"))
        if not (is_units or any(map(_TOTAL.fullmatch, labels))):
            row = _row(cells, table.names, line)
            yield replace(row, error=Phrase("screen.error.misfit")) if is_misfit else row


def _row(cells: dict[str, str], headings: dict[str, str], line: int) -> ListedBuilding:
    values: dict[str, Any] = {}
    error = None
    for key, cell in cells.items():
        try:
            if (value := value_of(key, cell, headings[key])) is not None:
                values[key] = value
        except InputError as fault:
            error = error or faults_of(fault)[0].cause
    labels = [values.pop(key) for key in ("id", "name", "description") if key in values]
    own_id, name = (*labels, None, None)[:2]
    wanted = _wanted(values, own_id)
    label = own_id or wanted or str(line)
    name = name[:_LONGEST_NAME] if name and name != label else None
    return ListedBuilding(label[:_LONGEST_NAME], name, line, wanted, values, error)


def _wanted(values: dict[str, Any], own_id: str | None) -> str | None:
    """An id is the surest, but a spreadsheet may have rounded it."""
    ids = [values.pop(key) for key in ("bag_id", "dwelling_id") if key in values]
    parts = {key: values.pop(key) for key in _ADDRESS if key in values}
    if "town" in parts:
        values["town"] = parts["town"]
    if whole := next(filter(as_bag_id, ids), None):
        return as_bag_id(whole)
    if not parts.keys() & {"address", "street", "postcode"}:
        return next(iter(ids), None) or as_bag_id(own_id or "")
    if full := parts.get("address"):
        parts.pop("street", None)
        if re.search("[0-9]", full):
            parts = {k: v for k, v in parts.items() if k == "address" or not _holds(full, v)}
    return " ".join(parts.values())


def _holds(address: str, part: str) -> bool:
    letters = " ?".join(map(re.escape, part.replace(" ", "")))
    edge = "[0-9]" if part.isdecimal() else "[a-z]"
    return bool(re.search(f"(?<!{edge}){letters}(?!{edge})", address, re.IGNORECASE))
