"""The `windmark` program: its commands, and how failures become exit codes."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from pipeline import __version__
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.files import finishing_results
from pipeline.core.workspace import WORKSPACE_VARIABLE
from windmark.cli import app as page
from windmark.cli import lookup, pressure, records, refresh, screen, site, statistics, wind
from windmark.cli import map as map_commands
from windmark.cli.common import WorkspaceOption, examples
from windmark.cli.spelling import spell_out_symbols

# These print their answer before they name a result file that is held open.
_WRITING_RESULTS = ("site", "map", "screen")

app = typer.Typer(
    name="windmark",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    epilog=examples("windmark demo", "windmark fit --help"),
)
for commands in (
    wind,
    refresh,
    records,
    statistics,
    pressure,
    site,
    lookup,
    screen,
    map_commands,
    page,
):
    app.add_typer(commands.app)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"windmark {__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    context: typer.Context,
    workspace: WorkspaceOption = None,
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Measured wind records against the Dutch building codes."""
    if workspace is not None:
        os.environ[WORKSPACE_VARIABLE] = str(workspace)
    if context.invoked_subcommand in _WRITING_RESULTS:
        context.with_resource(_naming_held_files_last())


@contextmanager
def _naming_held_files_last() -> Iterator[None]:
    ending = None
    with finishing_results():
        try:
            yield
        except typer.Exit as stop:
            ending = stop
    if ending:
        raise ending


def main() -> None:
    """Run the command line. Bad input exits 2, and any other failure that has a message 1."""
    spell_out_symbols()
    # Imports make many objects and little garbage. Looking for it took a tenth of a command.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # Nor need it be looked for when the process ends.
    try:
        app()
    except (WindmarkError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
