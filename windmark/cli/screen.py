"""The `screen` command."""

from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.workspace import Workspace
from windmark.cli.common import (
    JsonOption,
    LanguageOption,
    WorkspaceOption,
    examples,
    faults_worded_for,
    option,
    print_json,
    print_table,
    stages,
    warn,
)
from windmark.cli.lookup import BuildingsOption
from windmark.cli.refresh import DaskOption

if TYPE_CHECKING:
    from pipeline.jobs.screen import ScreenReport

app = typer.Typer()

_MOST_PRINTED = 10
_PRINTED = ("rank", "building", "rise", "built", "code", "height", "moment", "warnings")


@app.command(
    epilog=examples(
        "windmark screen examples/portfolio.csv --add-storeys 2",
        "windmark screen examples/portfolio.csv --language nl",
    )
)
def screen(
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="A CSV file or workbook with addresses, BAG ids or sizes; or 3DBAG files.",
        ),
    ],
    add_storeys: Annotated[int, option("N", "Storeys of 3 m to add to each building.")] = 0,
    buildings: BuildingsOption = None,
    dask: DaskOption = None,
    language: LanguageOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Rank many buildings by the rise of their wind load. It verifies none.

    Addresses go to PDOK, and without --buildings the areas around them go to 3DBAG.
    """
    if dask is not None:
        from flows.runtime.prefect_session import configure_prefect, prefect_session
        from flows.runtime.runners import require_dask

        configure_prefect(quiet=True)
        require_dask()
    from flows.runtime.tiles import on_all_cores
    from pipeline.core.settings import language_of
    from pipeline.jobs import screen as job
    from pipeline.reporting.words import speaking, warnings_of

    place = Workspace.locate(workspace, language)
    with faults_worded_for(place), stages() as advance:
        if dask is None:
            report = job.screen(
                paths,
                place,
                buildings or (),
                add_storeys=add_storeys,
                progress=advance,
                run=on_all_cores,
            )
        else:
            advance("prefect", 0, 1)
            with prefect_session():
                from flows.screen import watched

                advance("prefect", 1, 1)
                report = watched(
                    advance,
                    paths=[str(path.absolute()) for path in paths],
                    add_storeys=add_storeys,
                    buildings=[
                        each if "://" in each else str(Path(each).expanduser().absolute())
                        for each in buildings or ()
                    ],
                    language=language,
                    workspace=str(place.root),
                    dask_address=dask,
                )
    if as_json:
        print_json(report.summary)
    with speaking(language_of(place)):
        if not as_json:
            _print_ranking(report)
        warn(warnings_of(report.ranking.shared))


def _print_ranking(report: "ScreenReport") -> None:
    from pipeline.reporting.screen.export import credits_of
    from pipeline.reporting.screen.page import answer, left_out, ranking_table
    from pipeline.reporting.words import say

    ranking = report.ranking
    print(fill(answer(ranking), 100), end="\n\n")
    header, rows, align = ranking_table(ranking, _MOST_PRINTED, _PRINTED)
    if rows:
        print_table(header, rows, align)
    if warned := sum(bool(ranking.own_notices(row)) for row in ranking.in_order):
        print(say("screen.terminal.warned", count=warned))
    if reasons := left_out(ranking):
        print(f"\n{say('screen.left-out')}")
        for reason, names in reasons[:_MOST_PRINTED]:
            print(f"  {names}: {' '.join(reason.split())}")
        if len(reasons) > _MOST_PRINTED:
            print(f"  {say('screen.terminal.more', count=len(reasons) - _MOST_PRINTED)}")
    print("", *credits_of(ranking), *report.files, sep="\n")
