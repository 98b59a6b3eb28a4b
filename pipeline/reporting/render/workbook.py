"""Tables as an Excel workbook in which numbers are numbers and text is never a formula."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import xlsxwriter

from pipeline.core.files import write_result
from pipeline.core.notices import Phrase
from pipeline.reporting.words import named

Cell = str | Phrase | float | None

_WIDEST_COLUMN = 100
_LINE_PT = 15
# The columns that hold names from the code, and where the catalogue has their words.
NAMED_CELLS = {
    "check": "check-name",
    "code": "code",
    "direction": "site.direction",
    "state": "site.state",
    "subject": "site.direction",
    "terrain": "terrain",
    **{f"terrain_{sector}": "terrain" for sector in ("north", "east", "south", "west")},
    "original_code": "code",
    **dict.fromkeys(("case", "instead", "taken", "wind"), "cell"),
}


@dataclass(frozen=True)
class Sheet:
    """One table from cell A1, so that other software can read it.

    `decimals` only sets the look, as do `formats`: Excel's number format for some columns.
    """

    name: str | Phrase
    header: Sequence[str | Phrase]
    rows: Sequence[Sequence[Cell]]
    decimals: int = 2
    filtered: bool = True
    formats: Mapping[str, str] = field(default_factory=dict)
    frozen_columns: int = 0


def write_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    """Write the sheets, in their order, as one .xlsx file."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        for sheet in sheets:
            _add(workbook, sheet)
    write_result(path, content.getvalue())


def _add(workbook: xlsxwriter.Workbook, sheet: Sheet) -> None:
    page = workbook.add_worksheet(str(sheet.name))
    look = {"bold": True, "bottom": 1, "bg_color": "#F4F6F8"}
    over_text = workbook.add_format(look | {"indent": 1})
    # Clear of the filter's button.
    over_numbers = workbook.add_format(look | {"align": "right", "indent": 2})
    # The quote prefix keeps a leading = as text even after the cell is edited.
    text = workbook.add_format(
        {"text_wrap": True, "valign": "top", "quote_prefix": True, "indent": 1}
    )
    whole = workbook.add_format({"num_format": "0", "valign": "top"})
    real = workbook.add_format({"num_format": "0." + "0" * sheet.decimals, "valign": "top"})
    line_counts: dict[int, int] = {}
    for column, key in enumerate(map(str, sheet.header)):
        name = named("column", key)
        given = [row[column] for row in sheet.rows]
        if kind := NAMED_CELLS.get(key):
            given = [named(kind, cell) if isinstance(cell, str) else cell for cell in given]
        cells = [str(cell) if isinstance(cell, Phrase) else cell for cell in given]
        has_numbers = any(isinstance(cell, int | float) for cell in cells)
        page.write_string(0, column, name, over_numbers if has_numbers else over_text)
        longest = max([len(name), 8, *(len(cell) for cell in cells if isinstance(cell, str))])
        page.set_column(column, column, min(longest + 4, _WIDEST_COLUMN))
        own = sheet.formats.get(key)
        number = workbook.add_format({"num_format": own, "valign": "top"}) if own else real
        for row, cell in enumerate(cells, start=1):
            if isinstance(cell, str):
                page.write_string(row, column, cell, text)
                # Not every program makes a row fit its wrapped text.
                if (lines := len(cell) // _WIDEST_COLUMN + 1) > line_counts.get(row, 1):
                    line_counts[row] = lines
                    page.set_row(row, _LINE_PT * lines)
            elif cell is not None:
                page.write_number(row, column, cell, whole if isinstance(cell, int) else number)
    page.freeze_panes(1, sheet.frozen_columns)
    if sheet.filtered:
        page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
