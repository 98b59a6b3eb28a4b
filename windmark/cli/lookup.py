"""The `lookup` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.workspace import Workspace
from windmark.cli.common import JsonOption, WorkspaceOption, examples, print_json, print_table, warn

if TYPE_CHECKING:
    from pipeline.jobs.lookup import LookupReport

app = typer.Typer()

BuildingsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--buildings",
        metavar="PATH_OR_URL",
        help="3DBAG's CityJSON or GeoPackage, or a folder of them, in place of its services. "
        "May be repeated.",
    ),
]


@app.command(
    epilog=examples(
        'windmark lookup "Bolstraat 1, Utrecht" --output bolstraat.toml',
        'windmark lookup "3581 WS 1" --json',
        "windmark lookup 0363100012062892 --buildings tiles/",
    )
)
def lookup(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="ADDRESS_OR_BAG_ID",
            help="A street, number and town; a postcode and number; or an id of the BAG.",
        ),
    ],
    buildings: BuildingsOption = None,
    radius_m: Annotated[
        float | None,
        typer.Option(
            "--radius", metavar="M", help="Of the sectors. Default: by the building's height."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE.toml", help="Write a site file. An existing one is kept."),
    ] = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Find a real building and advise its terrain, as a site file.

    The address goes to PDOK, and the area around it to 3DBAG. With an id and --buildings
    nothing leaves this machine.
    """
    from pipeline.jobs import lookup as job
    from pipeline.reporting.words import warnings_of

    place = Workspace.locate(workspace)
    report = job.lookup(" ".join(words), place, buildings or (), radius_m=radius_m, output=output)
    if as_json:
        print_json(report.summary)
    else:
        _print_lookup(report)
    warn(warnings_of(report.survey.notices))


def _print_lookup(report: "LookupReport") -> None:
    from pipeline.reporting.lookup.summary import building_facts, credit, sector_table
    from pipeline.reporting.words import say

    survey = report.survey
    first, *others = building_facts(survey)
    print_table(first, others)
    print(f"\n{say('lookup.terminal.sectors', radius_m=survey.terrain.radius_m)}")
    header, rows = sector_table(survey.terrain)
    print_table(header, rows, "<" + ">" * (len(header) - 2))
    print(f"\n{say('terrain-unverified')}\n{credit(survey)}")
    for path in report.files:
        print(f"\n{say('lookup.terminal.wrote', path=str(path))}")
