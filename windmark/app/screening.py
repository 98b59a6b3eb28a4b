"""The tab that ranks the buildings of an uploaded spreadsheet."""

import re
from copy import copy
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.reporting.words import current_language, say, written
from windmark.app.pages import render
from windmark.app.shelf import address_of

ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_LONGEST_NAME = 60
_COLUMNS = ("name", "address", "municipality", "built", "width", "depth", "height", "storeys")
_MADE_UP = (
    ("", "Delft", 1968, 60, 12, 11.6, 4),
    ("", "Den Helder", 1979, 48, 12, 17.4, 6),
    ("", "Groningen", 1998, 24, 24, 54, 18),
)


class Screener:
    """Runs one screening at a time, and tells how far it is."""

    def __init__(self, finder: BuildingFinder) -> None:
        self._finder, self._running = finder, Lock()
        self._stage = ("reading", 0, 1)

    def rank(self, content: bytes, name: str, add_storeys: int) -> str:
        """Write the ranking under reports/, and give the frame that shows it."""
        # Not at the top, since the first page need not wait for its libraries.
        from pipeline.jobs.screen import screen

        finder = copy(self._finder)
        finder.workspace = replace(finder.workspace, language=current_language())
        with self._running, TemporaryDirectory() as folder:
            path = Path(folder, _plain_name(name))
            path.write_bytes(content)
            try:
                files = screen([path], finder, add_storeys=add_storeys, progress=self._note).files
            except InputError as error:
                raise InputError(str(error).replace(str(path), path.name)) from None
            finally:
                self._note("reading", 0, 1)
        reports = finder.workspace.reports
        addresses = {
            each.suffix: address_of(each.relative_to(reports).as_posix()) for each in files
        }
        return render("screened.html", name=path.name, addresses=addresses)

    def progress(self) -> dict[str, Any]:
        """The stage in words, and the share of it that is done."""
        stage, done, total = self._stage
        return {"stage": say(f"stage.{stage}"), "share": done / max(total, 1)}

    def _note(self, stage: str, done: int, total: int) -> None:
        self._stage = stage, done, total


def example_list() -> list[list[str]]:
    """The header and the rows of a list of made-up buildings."""
    rows = [
        [say("app.example.listed", number=number), *map(written, row)]
        for number, row in enumerate(_MADE_UP, start=1)
    ]
    return [[say(f"app.column.{column}") for column in _COLUMNS], *rows]


def example_csv() -> bytes:
    """That list as a spreadsheet program of the language opens it."""
    separator = ";" if "," in written(0.5) else ","
    return "".join(separator.join(row) + "\r\n" for row in example_list()).encode("utf-8-sig")


def _plain_name(name: str) -> str:
    """Only the words and the ending of the name that the browser gave, so that it is no path.

    >>> _plain_name("../Bezit 2026.XLSX")
    'Bezit 2026.xlsx'
    """
    stem, dot, ending = name.rpartition(".")
    if (ending := dot + ending.lower()) not in ENDINGS:
        raise InputError(Phrase("app.fault.no-spreadsheet", endings=ENDINGS))
    words = " ".join(re.findall(r"[\w-]+", stem))[:_LONGEST_NAME]
    return (words or "list") + ending
