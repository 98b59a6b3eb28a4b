"""The `map` command."""

from pathlib import Path
from textwrap import fill
from typing import Annotated

import typer

from pipeline.core.workspace import Workspace
from windmark.cli.common import (
    JsonOption,
    LanguageOption,
    WorkspaceOption,
    examples,
    print_json,
    print_table,
    warn,
)

app = typer.Typer()


@app.command(
    "map",
    epilog=examples(
        "windmark map", "windmark map --proposal examples/proposals/kloet_coast.toml --target 0.9"
    ),
)
def map_(
    proposal: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE.toml", help="A map to score beside the current one. Repeatable."
        ),
    ] = None,
    target: Annotated[
        float | None,
        typer.Option(
            metavar="P",
            help="Safety that the best speeds and strip width must reach: the chance that the "
            "map's speed is at least the true 50-year speed. From 0.5 to 0.99. Default: 0.75.",
        ),
    ] = None,
    language: LanguageOption = None,
    workspace: WorkspaceOption = None,
    as_json: JsonOption = False,
) -> None:
    """Hold the wind-area map against the records, and write reports/map/."""
    from pipeline.core.settings import language_of
    from pipeline.jobs.calibrate_map import report_map
    from pipeline.reporting.map import findings
    from pipeline.reporting.render.document import plain
    from pipeline.reporting.words import say, speaking, warnings_of

    place = Workspace.locate(workspace, language)
    report = report_map(place, proposal or (), target)
    calibration = report.calibration
    if as_json:
        print_json(report.summary)
    with speaking(language_of(place)):
        warn(warnings_of(calibration.notices))
        if as_json:
            return
        for answer in findings.answers(calibration):
            print(fill(plain(answer), 100), end="\n\n")
        header, *rows = findings.scoreboard(calibration, with_best_values=True)
        print_table(header, rows, "<" + ">" * len(calibration.main.maps))
        print(f"\n{findings.trust(calibration)}\n\n{say('map.report', path=report.files[0])}")
