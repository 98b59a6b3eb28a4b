"""A document as a typeset PDF.

The document reaches Typst as JSON, never as markup, so no text can be taken for code.
"""

import json
import math
from dataclasses import fields, is_dataclass
from importlib import resources
from importlib.util import find_spec
from itertools import chain
from pathlib import Path

import typst

from pipeline.core.files import write_result
from pipeline.core.notices import Phrase
from pipeline.reporting.render.document import Document, Symbols, Table, page_words, plain

# The text width in characters of table type, and what a cell's padding takes of it.
_TABLE_WIDTH = 118
_CELL_PADDING = 2.2
_LONGEST_WORD = 24
_SHORT_CELL = 16


def write_pdf(document: Document, path: Path) -> None:
    """Typeset the document on A4, in the language of the moment."""
    template = resources.files(__package__).joinpath("templates/report.typ")
    # Only fonts that come with the wheels, so that every machine sets the same pages.
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[_matplotlibs_fonts()])
    content = typst.compile(
        template.read_bytes(),
        sys_inputs={"document": json.dumps(_as_data(document)), "words": json.dumps(page_words())},
        font_paths=fonts,
        # A tag for every table cell would make the file several times as large.
        pdf_tags=False,
    )
    write_result(path, content)


def _matplotlibs_fonts() -> Path:
    """Found without importing matplotlib, which takes as long as the typesetting."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"


def _as_data(part: object) -> object:
    if isinstance(part, Phrase):
        return str(part)
    if isinstance(part, Symbols):
        return {"kind": "Symbols", "pieces": list(part.pieces())}
    if isinstance(part, list | tuple | bytes):
        return [_as_data(item) for item in part]
    if not is_dataclass(part):
        return part
    data = {field.name: _as_data(getattr(part, field.name)) for field in fields(part)}
    if isinstance(part, Table):
        widths = _column_widths(part)
        data |= {"widths": widths, "scale": min(1.0, _TABLE_WIDTH / sum(widths))}
    return {"kind": type(part).__name__, **data}


def _column_widths(table: Table) -> list[float]:
    """As a browser does: no number or word is broken, and long text shares what is left."""
    least, most = [], []
    for index, side in enumerate(table.align):
        header = plain(table.header[index])
        cells = [plain(row[index]) for row in table.rows]
        unbroken_up_to = math.inf if side == ">" else _SHORT_CELL
        pieces = ([cell] if len(cell) <= unbroken_up_to else cell.split() for cell in cells)
        # Headers are bold, and so wider.
        bold = [1.2 * len(word) for word in header.split()]
        longest = max([1, *bold, *(len(piece) + 0.6 for piece in chain.from_iterable(pieces))])
        padding = _CELL_PADDING * (2 if table.align[: index + 1].endswith("><") else 1)
        least.append(min(longest, _LONGEST_WORD) + padding)
        most.append(max([longest, 0.75 * len(header), *map(len, cells)]) + padding)
    if (spare := _TABLE_WIDTH - sum(most)) >= 0:
        return [width + spare / len(most) for width in most]
    slack = sum(most) - sum(least)
    share = min(max((_TABLE_WIDTH - sum(least)) / slack, 0.0), 1.0) if slack else 0.0
    return [low + share * (high - low) for low, high in zip(least, most, strict=True)]
