"""Text, JSON and workbooks, all brought to lines of delimited text."""

import csv
import io
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import polars as pl

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.text import decode
from pipeline.records.tabular.containers import MAX_CELLS, MEGABYTE, Member, check_size

MAX_JSON_BYTES = 200 * MEGABYTE
MAX_JSON_RECORDS = 2_000_000
MAX_WORKBOOK_BYTES = 100 * MEGABYTE

_WEB_PAGE = re.compile(r"\s*(?><!--.*?-->\s*)*<(!doctype|html|head|body|\?xml)", re.I | re.S)
_CONTROL = re.compile("[\0-\x08\x0e-\x19]")
# Between JSON documents: white space, and what copying from a web page or an editor leaves.
_BETWEEN = r"(?:[\s\ufeff\x1a]|```[a-z]*+|//[^\n]*+)*+"
_JSON = re.compile(_BETWEEN + r'(\[\s*[{\]]|\{\s*["}])')


class NoRecordsError(InputError):
    """The file is something else than was asked for; in a zip or workbook, others may do."""


@dataclass(frozen=True)
class Text:
    label: str
    content: str
    row_word: str = "line"
    """What the user would call a line of this text."""
    first_number: int = 1

    def place(self, line: int) -> str:
        """The file and the line, as an error names them."""
        return f"{self.label}, {self.row_word} {line}"


def texts(member: Member) -> Iterator[Text]:
    """The member's text; of a workbook, one for each sheet that holds anything."""
    if member.is_workbook:
        yield from _sheets(member)
        return
    content = decode(member.content)
    start = content[:4000]
    if not start.strip() and not content.strip():
        raise NoRecordsError(Phrase("fault.empty-file", path=member.label))
    if len(_CONTROL.findall(start)) > len(start) / 50 or start.startswith("%PDF"):
        raise NoRecordsError(Phrase("fault.no-table", path=member.label))
    if _WEB_PAGE.match(start):
        raise NoRecordsError(
            f"{member.label} is a web page, not a table: the server may have sent an error page. "
            "Download it again."
        )
    if _JSON.match(start):
        check_size(member.label, len(member.content), MAX_JSON_BYTES)
        # Counted before any memory goes to parsing.
        if content.count("{") + content.count("[") > MAX_JSON_RECORDS:
            raise InputError(
                f"{member.label} holds more than the limit of {MAX_JSON_RECORDS:,} records. "
                "Split it by station or by period."
            )
        _check_cells(member.label, content.count(","), 1)
        yield Text(member.label, _json_as_text(member.label, content), "record", first_number=0)
    else:
        yield Text(member.label, content)


def _sheets(member: Member) -> Iterator[Text]:
    import fastexcel

    check_size(member.label, len(member.content), MAX_WORKBOOK_BYTES)
    try:
        workbook = fastexcel.read_excel(member.content)
        sheets = {
            name: workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            for name in workbook.sheet_names
        }
        filled = {name: sheet.to_polars() for name, sheet in sheets.items() if sheet.height}
    except fastexcel.FastExcelError:
        raise InputError(Phrase("fault.damaged-workbook", path=member.label)) from None
    if not filled:
        raise NoRecordsError(Phrase("fault.empty-workbook", path=member.label))
    for name, cells in filled.items():
        label = member.label if len(filled) == 1 else f"{member.label} (sheet {name})"
        plain = pl.all().cast(pl.String).fill_null("").str.replace_all(r"[\t\r\n]", " ")
        rows = cells.select(pl.concat_str(plain, separator="\t")).to_series()
        yield Text(label, "\n".join(rows) + "\n", "row")


def _json_as_text(label: str, content: str) -> str:
    records = _json_records(label, content)
    facts: dict[str, Any] = {}
    if "utc_offset_seconds" in records[0]:
        facts, records = _open_meteo(label, records)
    names = list(dict.fromkeys(name for record in records for name in record))
    _check_cells(label, len(records), len(names))
    text = io.StringIO()
    if facts:
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows([facts, facts.values()])
    writer = csv.DictWriter(text, names, delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    # JSON can spell half a character, which no text can hold.
    return text.getvalue().encode(errors="replace").decode()


def _open_meteo(
    label: str, replies: list[dict[str, Any]]
) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Open-Meteo's reply as its CSV has it: the facts of the place, and the rows."""
    reply, *others = replies
    step = next((key for key in ("hourly", "daily") if isinstance(reply.get(key), dict)), None)
    if others or not step or not isinstance(units := reply.get(f"{step}_units"), dict):
        raise InputError(f"{label} must hold the hourly or daily wind of one place, with units.")
    columns = {
        name if name == "time" else f"{name} ({units.get(name)})": cells
        for name, cells in reply[step].items()
    }
    facts = {key: reply.get(key) for key in ("latitude", "longitude", "utc_offset_seconds")}
    return facts, [row for row in _listed(label, columns) if isinstance(row, dict)]


def _check_cells(label: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(f"{label} spans more than {MAX_CELLS:,} cells. Split it.")


def _json_records(label: str, content: str) -> list[dict[str, Any]]:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(pairs)
        if len(record) < len(pairs) and any(record[key] != value for key, value in pairs):
            raise InputError(f"{label}: a JSON record gives one key two values. Remove one.")
        return record

    decoder, documents = json.JSONDecoder(object_pairs_hook=without_repeats), []
    between = re.compile(_BETWEEN)
    try:
        # Exports pasted together, and JSON Lines, are several documents in a row.
        position = 0
        while (gap := between.match(content, position)) and gap.end() < len(content):
            document, position = decoder.raw_decode(content, gap.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{label}, line {error.lineno}: not valid JSON ({error.msg}). Export it again."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(
            f"{label} holds JSON that is nested too deeply, or a number of thousands of digits."
        ) from None
    records = [record for document in documents for record in _listed(label, document)]
    if not records or not all(isinstance(record, dict) for record in records):
        raise NoRecordsError(
            f"{label} holds no list of JSON records, one for each day or hour. Export it again."
        )
    return records


def _listed(label: str, document: Any) -> list[Any]:
    """A list of records, one record, an object around one list of records, or one of columns."""
    if not isinstance(document, dict):
        return document if isinstance(document, list) else [document]
    values = list(document.values())
    lists = [value for value in values if isinstance(value, list)]
    if values and all(isinstance(value, dict) for value in values):
        # pandas writes each column as an object, with the row labels for keys.
        rows = dict.fromkeys(row for column in values for row in column)
        _check_cells(label, len(rows), len(values))
        return [{name: cells.get(row) for name, cells in document.items()} for row in rows]
    if len(lists) == len(values) > 1 and len({len(column) for column in lists}) == 1:
        return [dict(zip(document, row, strict=True)) for row in zip(*lists, strict=True)]
    return lists[0] if len(lists) == 1 else [document]
