"""Finding the tables in a text, whatever its separator, titles, quotes and blank lines."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import polars as pl

from pipeline.core.errors import InputError, suggestion
from pipeline.records.tabular.texts import NoRecordsError, Text

LINE = "line"
"""The column of a table that holds each row's line number."""
BESIDE = "beside "

MISFIT = "misfit"
"""The column of a list that marks the rows whose values may have slid into another column."""

_SEPARATORS = ("\t", ";", ",", "|", " ")
_CHUNK_CHARACTERS = 4_000_000
_LINE_END = re.compile(r"\r{0,2}\n|\r(?!,)")
_LONGEST_HEADER, _LONGEST_LINE = 20_000, 1_000_000
_MOST_NOTES = 500
_LONGEST_START, _MOST_FIRST_LINES = 300_000, 2000
MAX_TABLES = 1000
_PADDING = " \t\"'="
_NUMBER = r"^[\s\"']*[-+]?\d[\d.,:/ -]*[\s\"']*$"
_DATE = r"^\d+[-/. ]\w+[-/. ]\d"
_COMMENT = r"^[\s\",;|]*(#|//|```|[A-Z0-9]{1,8} +[=:] )"
_COMMENT_IN_LIST = r"^[\s\"]*(#\s+\D|//|```)"
_SPREADSHEET_ERROR = r"^[\s\",;|]*(#N/[AB]|#[A-Z/0.]+[!?]|#{3,}[\s\"]*[,;\t])"
_SUMMARY = (
    r"(?i)^\W*((grand|sub|eind) ?)?(totals?|totaal|sum|som|mean|average|avg|gemiddelde?|median"
    r"|max(imum)?|min(imum)?|count|aantal|st\.?d(ev)?|sd)\b"
)
_MOST_SUMMARY_ROWS = 8
_MOST_UNIT_ROWS = 3
_MOST_BESIDE = 100
_LONGEST_UNIT = 20

Positions = dict[str, int]
Chooser = Callable[[list[str]], Positions | None]


@dataclass(frozen=True)
class TableLayout:
    """How a reader knows its table. Each chooser gives the positions of the columns it wants."""

    marker: str
    """A pattern that every header matches: only such lines are tried as one."""
    from_header: Chooser
    from_first_row: Chooser | None = None
    is_list: bool = False
    """A row of a list may hold only words, and one of the wrong width spoils no other."""
    beside: Callable[[str], bool] = lambda name: False
    """Picks further columns by name. They go by `BESIDE` and their position, and make no row."""


@dataclass(frozen=True)
class TextTable:
    text: Text
    header: list[str]
    """All column names, as written; none for a table without a header."""
    names: dict[str, str]
    """The chosen columns' names, as written."""
    cells: pl.DataFrame
    """The chosen columns as trimmed text, and LINE."""
    notes: list[str]
    """The lines around the rows that are no rows: preamble, titles and comments."""
    units: dict[str, str]
    """What stands between each chosen column's name and its first row, such as 'm/s'."""

    def columns_beside(self) -> dict[str, pl.Series]:
        """The cells of the columns that `TableLayout.beside` picked, by their name."""
        return {name: self.cells[key] for key, name in self.names.items() if key.startswith(BESIDE)}

    def fault(self, row: int, column: str, problem: str) -> InputError:
        """The error for one cell; `problem` completes a sentence that starts with its content."""
        cell = self.cells[column][row]
        return InputError(
            f"{self.text.place(self.cells[LINE][row])}: "
            f"'{cell[:40]}' in column {self.names[column]} {problem}"
        )


def find_tables(text: Text, layout: TableLayout) -> list[TextTable]:
    """Every table in the text; exports that were pasted together each have their own."""
    blocks: list[_Block] = []
    notes: list[str] = []
    for lines in _chunks(text):
        start = 0
        for row, block in _headers(text, lines, layout):
            notes += _take(text, blocks, lines[start:row], layout)
            block.notes, notes = notes, []
            blocks.append(block)
            if len(blocks) > MAX_TABLES:
                raise InputError(f"{text.label} holds more than {MAX_TABLES} tables. Split it.")
            start = row + 1
        notes += _take(text, blocks, lines[start:], layout)
        del notes[_MOST_NOTES:]
    return [block.table() for block in blocks]


def plain_name(name: str) -> str:
    """A column's name as it is compared: letter case, spacing and underscores do not count."""
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFC", name)).strip().casefold()


def named_columns(wanted: dict[str, str], key: str) -> TableLayout:
    """The layout of a table whose columns the user names; the header is found by column `key`."""

    def from_header(header: list[str]) -> Positions | None:
        exact, plain = header, [plain_name(name) for name in header]
        positions = {}
        for column, name in wanted.items():
            names, name = (exact, name) if name in exact else (plain, plain_name(name))
            if name not in names:
                return None
            if names.count(name) > 1:
                raise InputError(f"two columns are named '{wanted[column]}'. Rename one.")
            positions[column] = names.index(name)
        return positions

    words = re.findall(r"[A-Za-z0-9]+", unicodedata.normalize("NFC", wanted[key]))
    return TableLayout("(?i)" + ".*".join(words), from_header)


def missing_column_error(text: Text, wanted: Sequence[str]) -> NoRecordsError:
    """The error for a text in which no header has all the wanted names."""
    header = likely_header(text)
    known = [plain_name(name) for name in header]
    name = next((name for name in wanted if plain_name(name) not in known), wanted[0])
    found = f" Its columns are: {listing(header)}." if header else " It has no header row; add one."
    return NoRecordsError(f"{text.label} has no column '{name}'.{suggestion(name, header)}{found}")


def likely_header(text: Text) -> list[str]:
    """The widest line of words above the first rows, to show in a message."""
    header: list[str] = []
    for line in islice(next(_chunks(text))["text"], _MOST_NOTES):
        fields = max((fields_of(line, separator) for separator in _SEPARATORS[:-1]), key=len)
        if any(re.match(_NUMBER, name) for name in fields):
            if header and not line.startswith("#"):
                break
        elif sum(map(bool, fields)) >= len(header):
            header = [name for name in fields if name]
    return header


def first_lines(text: Text) -> list[str]:
    """The lines in which a preamble, a header and its first rows must lie."""
    start = replace(text, content=text.content[:_LONGEST_START])
    return next(_chunks(start))["text"].head(_MOST_FIRST_LINES).to_list()


def splits(line: str) -> Iterator[tuple[str, list[str]]]:
    """Each separator that the line holds, the likeliest first, with the fields that it gives."""
    return ((mark, fields_of(line, mark)) for mark in _SEPARATORS if mark in line)


def listing(names: Sequence[str]) -> str:
    """Column names for an error: the first twelve, each cut short and printable.

    >>> listing(["STN", "", "FH"])
    'STN, FH'
    """
    shown = ["".join(filter(str.isprintable, name[:30])) for name in names if name]
    return ", ".join(shown[:12]) + (", ..." if len(shown) > 12 else "")


def _chunks(text: Text) -> Iterator[pl.DataFrame]:
    """Numbered lines, a few megabytes at a time, so that memory does not grow with the width."""
    content, start, number = text.content, 0, text.first_number
    while start < len(content):
        least = start + _CHUNK_CHARACTERS
        line_end = _LINE_END.search(content, least)
        end = line_end.end() if line_end else len(content)
        if end - least > _LONGEST_LINE:
            raise InputError(f"{text.label} has a line that is longer than the limit of 1 MB.")
        chunk = content[start:end]
        if "\r" in chunk:
            # KNMI has ended lines in CR CR LF, and has put a CR inside a header.
            chunk = chunk.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r,", ",")
            chunk = chunk.replace("\r", "\n")
        lines = pl.Series("text", chunk.removesuffix("\n").split("\n"))
        if not chunk.isascii() or "\x1a" in chunk or "\0" in chunk:
            lines = lines.str.replace_all("[\ufeff\u200b\x1a\0]", "")
            lines = lines.str.replace_all("[\u00a0\u202f]", " ")
        if '"' in chunk:
            # A spreadsheet that took each line for one cell has quoted the line whole.
            whole = lines.str.extract(r'^"((?:[^"]|"")*[,;\t](?:[^"]|"")*[,;\t](?:[^"]|"")*)";*$')
            lines = whole.str.replace_all('""', '"', literal=True).fill_null(lines)
        yield lines.to_frame().with_row_index(LINE, number)
        start, number = end, number + len(lines)


def fields_of(line: str, separator: str) -> list[str]:
    """One line's fields, without their quotes and padding."""
    line = line[:_LONGEST_HEADER]
    if separator == " ":
        line = line.replace("\t", " ").strip().lstrip("# ")
    names = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [name.strip(_PADDING).lstrip("# ").strip(_PADDING) for name in names]


def _choose(
    text: Text, number: int, line: str, chooser: Chooser, is_list: bool = False
) -> "_Block | None":
    marks = _SEPARATORS[:-1] if is_list else _SEPARATORS
    # Last comes a separator that no line holds: a table may have one column.
    for separator in (*(mark for mark in marks if mark in line), "\x1f"):
        names = fields_of(line, separator)
        try:
            positions = chooser(names)
        except InputError as error:
            raise InputError(f"{text.place(number)}: {error}") from None
        # Prose splits on spaces too, but a header holds no sentence.
        if positions is not None and not (separator == " " and "=" in line):
            return _Block(text, names, separator, positions, is_list)
    return None


def _headers(
    text: Text, lines: pl.DataFrame, layout: TableLayout
) -> Iterator[tuple[int, "_Block"]]:
    for row in lines["text"].str.contains(layout.marker).arg_true():
        number, line = lines.row(row)
        if block := _choose(text, number, line, layout.from_header, layout.is_list):
            for position, name in enumerate(block.header[:_MOST_BESIDE]):
                if layout.beside(name) and position not in block.positions.values():
                    block.positions[f"{BESIDE}{position}"] = position
            yield row, block


def _take(
    text: Text, blocks: list["_Block"], lines: pl.DataFrame, layout: TableLayout
) -> list[str]:
    """Give the rows among these lines to the open table, and return the other lines."""
    line = pl.col("text")
    lines = lines.filter(line.str.contains(r'[^\s,;|"]'))
    comment = _COMMENT_IN_LIST if layout.is_list else _COMMENT
    rows = lines.filter(~line.str.contains(comment) | line.str.contains(_SPREADSHEET_ERROR))
    if not blocks and layout.from_first_row:
        for number, row in rows.head(_MOST_NOTES).iter_rows():
            if block := _choose(text, number, row, layout.from_first_row):
                # The table starts at the first line of this width, be its values faulty.
                marks = line.str.count_matches(block.separator, literal=True)
                first = rows.filter(marks >= len(block.header) - 2)[LINE][0]
                block.has_header = False
                block.notes = lines.filter(pl.col(LINE) < first)["text"].to_list()
                blocks.append(block)
                return _take(text, blocks, lines.filter(pl.col(LINE) >= first), layout)
    if blocks:
        lines = lines.filter(~pl.col(LINE).is_in(blocks[-1].add(rows).implode()))
    return lines["text"].head(_MOST_NOTES).to_list()


@dataclass
class _Block:
    """A table while its rows are gathered."""

    text: Text
    header: list[str]
    separator: str
    positions: Positions
    is_list: bool = False
    has_header: bool = True
    notes: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    parts: list[pl.DataFrame] = field(default_factory=list)

    def add(self, lines: pl.DataFrame) -> pl.Series:
        """Keep the lines that are rows, and return their numbers."""
        fields = pl.col("fields")
        cells = {
            column: fields.list.get(position, null_on_oob=True).fill_null("")
            for column, position in self.positions.items()
        }
        # A name may start with a sign or an apostrophe.
        padding = None if self.is_list else _PADDING
        rows = self._split(lines).with_columns(
            **{column: cell.str.strip_chars(padding) for column, cell in cells.items()},
            width=fields.list.len(),
            is_summary=pl.col("text").str.contains(_SUMMARY),
            ends_blank=fields.list.last().str.strip_chars() == "",
            overflows=fields.list.slice(len(self.header)).list.join("").str.contains(r"\S"),
        )
        # A title, a row of units or a pasted preamble has no number where the table has them.
        asked = [column for column in cells if not column.startswith(BESIDE)]
        is_row = pl.any_horizontal(pl.col(asked).str.contains(f"{_NUMBER}|{_DATE}"))
        if len(asked) == 1:
            has_number = fields.list.eval(pl.element().str.contains(_NUMBER)).list.any()
            is_whole = pl.col("width") >= len(self.header)
            is_row |= is_whole & (has_number | pl.col(asked).str.contains(r"\d\d|\d[.,]\d"))
            is_row |= len(self.header) == 1
        if not any(part.height for part in self.parts):
            above = rows.head(_MOST_UNIT_ROWS).filter(is_row.cum_sum() == 0)
            self.units = {
                column: " ".join(cell for cell in above[column] if len(cell) <= _LONGEST_UNIT)
                for column in cells
            }
        rows = rows.filter(is_row | self.is_list).drop("fields", "text")
        self.parts.append(rows)
        return rows[LINE]

    def table(self) -> TextTable:
        rows = pl.concat(self.parts)
        if self.is_list:
            rows = rows.with_columns(self._misfits(rows).alias(MISFIT))
        else:
            # Totals under a table are no measurements; a label on every row is no total.
            if rows["is_summary"].sum() <= min(_MOST_SUMMARY_ROWS, rows.height / 2):
                rows = rows.filter(~pl.col("is_summary"))
            self._check_widths(rows)
        header = self.header if self.has_header else []
        names = {
            column: header[position] if header else str(position + 1)
            for column, position in self.positions.items()
        }
        cells = rows.select(LINE, *self.positions, *[MISFIT] * self.is_list)
        return TextTable(self.text, header, names, cells, self.notes, self.units)

    def _split(self, lines: pl.DataFrame) -> pl.DataFrame:
        line = pl.col("text")
        if self.separator == " ":
            lines = lines.with_columns(line.str.strip_chars().str.replace_all(r"\s+", " "))
        if not lines["text"].str.contains('"', literal=True).any():
            return lines.with_columns(fields=line.str.split(self.separator))
        numbers, texts = lines[LINE].to_list(), lines["text"].to_list()
        # A line break within an address parts two words.
        ended = [f"{text}\n" for text in texts] if self.is_list else texts
        reader = csv.reader(ended, delimiter=self.separator, skipinitialspace=True)
        starts, records, start = [], [], 0
        try:
            for record in reader:
                swallowed = texts[start + 1 : reader.line_num]
                is_odd = len(record) != len(self.header) or len(swallowed) > 10
                if is_odd and any(self.separator in text for text in swallowed):
                    raise csv.Error
                starts.append(numbers[start])
                records.append("\x1e".join(record))
                start = reader.line_num
        except csv.Error:
            raise InputError(
                f"{self.text.place(numbers[start])}: a quotation mark is not closed. Remove it."
            ) from None
        joined = pl.DataFrame({LINE: starts, "text": records}, schema=lines.schema)
        return joined.with_columns(fields=line.str.split("\x1e"))

    def _misfits(self, rows: pl.DataFrame) -> pl.Series:
        named = max(position for position, name in enumerate(self.header, start=1) if name)
        short = rows["width"] < named
        # Some programs leave off the empty fields at the end of a row, but then of every row.
        trimmed = not rows["ends_blank"].any() and short.sum() > 1 and not short.all()
        return rows["overflows"] | (short & (not trimmed))

    def _check_widths(self, rows: pl.DataFrame) -> None:
        """Refuse rows whose values may have slid into another column, or were cut off."""
        width, expected = pl.col("width"), len(self.header)
        if (long := rows.filter("overflows")).height:
            raise InputError(
                f"{self.text.place(long[LINE][0])}: {long['width'][0]} fields under {expected} "
                "column names. Name every column; with decimal commas, separate by semicolons."
            )
        # One KNMI export repeats names at the end of its header, and a header may end in a comma.
        while expected > 1 and self.header[expected - 1] in ("", *self.header[: expected - 1]):
            expected -= 1
        short = rows.filter(width < expected)
        if short.is_empty() or (not self.has_header and rows["width"].n_unique() == 1):
            return
        # Some programs leave off the empty fields at the end of a row, but then of every row.
        is_cut = short[LINE][-1] == rows[LINE][-1] and not self.text.content.endswith(("\n", "\r"))
        is_cut = is_cut and short["width"][-1] <= 1 + max(
            position for key, position in self.positions.items() if not key.startswith(BESIDE)
        )
        trimmed = not rows["ends_blank"].any() and (short.height > 1 or rows.height < 10)
        # If every row is a field or two short, a column was removed but not its name.
        trimmed &= rows["width"].n_unique() > 1 or expected - short["width"][0] > 2
        if self.separator == " " or is_cut or not trimmed:
            row = -1 if is_cut else 0
            raise InputError(
                f"{self.text.place(short[LINE][row])}: {short['width'][row]} fields under "
                f"{expected} column names. The row is cut off or lacks a separator: "
                "mend or remove it."
            )
