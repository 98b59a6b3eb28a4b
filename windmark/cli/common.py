"""Options and output that all commands share."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.reporting.words import say, speaking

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
LanguageOption = Annotated[
    str | None,
    typer.Option(
        "--language",
        metavar="en|nl",
        help="Of the reports: English or Dutch. Default: the one in windmark.toml, else en.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
StationArgument = Annotated[
    str,
    typer.Argument(
        metavar="STATION",
        help="A number or a name, such as 260 or De Bilt. The demo has 901 to 907.",
    ),
]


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


def warn(warnings: Iterable[object], most: int | None = None) -> None:
    """Print texts or notices on standard error; those past the first `most` are only counted."""
    shown = list(warnings)
    if most and len(shown) > most:
        shown[most:] = [say("store.more-warnings", count=len(shown) - most)]
    for warning in shown:
        print(f"Warning: {warning}", file=sys.stderr)


@contextmanager
def faults_worded_for(workspace: Workspace) -> Iterator[None]:
    """Bad input is refused in the language that its report would have had."""
    from pipeline.core.settings import language_of

    try:
        yield
    except InputError as error:
        with speaking(language_of(workspace)):
            raise InputError(str(error)) from None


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


@contextmanager
def stages() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each stage. A log gets no bars, but must show why a run stands still."""
    with progress_bars() as bars:
        shown = {}

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in shown:
                shown[stage] = bars.add_task(say(f"stage.{stage}"))
                if bars.disable and stage == "waiting":
                    print(say("stage.waiting"), file=sys.stderr, flush=True)
            bars.update(shown[stage], completed=done, total=total)

        yield advance
