"""Options and output that all commands share."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from rich.progress import Progress

WorkspaceOption = Annotated[
    Path | None,
    typer.Option(
        "--workspace",
        metavar="DIR",
        help="Folder with data/ and reports/. Default: WINDMARK_WORKSPACE, else this folder.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
StationArgument = Annotated[str, typer.Argument(metavar="STATION", help="A number or a name.")]


def option(metavar: str, text: str) -> Any:
    """An option that is named after its parameter, with the word for its value and its help."""
    return typer.Option(metavar=metavar, help=text)


def examples(*commands: str) -> str:
    """The epilog of a command's help; the backspace keeps its lines from being rewrapped."""
    return "\b\nExamples:\n" + "\n".join(f"  {command}" for command in commands)


def print_json(document: object) -> None:
    """Print the one document of --json; dates and paths become text."""
    print(json.dumps(document, indent=2, allow_nan=False, default=str))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> None:
    """Print plain columns, never cut short. `align` holds < or > per column; the default is <."""
    lines = [header, *rows]
    widths = [max(len(cell) for cell in column) for column in zip(*lines, strict=True)]
    sides = align.ljust(len(header), "<")
    for line in lines:
        cells = zip(line, sides, widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())


def warn(warnings: Iterable[object]) -> None:
    """Print texts or notices on standard error."""
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


@contextmanager
def progress_bars() -> Iterator["Progress"]:
    """Bars on standard error, shown only on a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    console = Console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=console, disable=not console.is_terminal, redirect_stdout=False
    ) as progress:
        yield progress
