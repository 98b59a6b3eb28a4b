"""The `wind` command."""

from textwrap import fill
from typing import Annotated

import typer

from pipeline.core.workspace import Workspace
from windmark.cli.common import JsonOption, WorkspaceOption, examples, option, print_json, warn

app = typer.Typer()


@app.command(epilog=examples("windmark wind --latitude 51.92 --longitude 4.48"))
def wind(
    latitude: Annotated[float, option("Y", "Degrees north (WGS84), such as 51.92.")],
    longitude: Annotated[float, option("X", "Degrees east (WGS84), such as 4.48.")],
    workspace: WorkspaceOption = None,
    as_json: JsonOption = False,
) -> None:
    """The wind area, the code's speed and the measured speed at a place. Needs no records."""
    from pipeline.jobs import wind as job
    from pipeline.reporting.wind import wind_paragraphs, wind_summary
    from pipeline.reporting.words import warnings_of

    result = job.wind(latitude, longitude, Workspace.locate(workspace))
    warn(warnings_of(result.notices))
    if as_json:
        print_json(wind_summary(result))
    else:
        print("\n\n".join(fill(text, 100) for text in wind_paragraphs(result)))
