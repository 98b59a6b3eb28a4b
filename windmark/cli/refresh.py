"""The commands that go through Prefect: run, demo and serve."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.reporting.words import say
from windmark.cli.common import (
    JsonOption,
    LanguageOption,
    WorkspaceOption,
    examples,
    option,
    print_json,
    stages,
    warn,
)

if TYPE_CHECKING:
    from pipeline.reporting.records.refresh import RefreshSummary

app = typer.Typer()

DAILY = "0 12 * * *"
_MOST_WARNINGS = 3

SourceOption = Annotated[
    str | None,
    option(
        "DIR_OR_URL",
        "A folder of KNMI's files, a mirror, or knmi-platform. Default: source in windmark.toml, "
        "else KNMI's bulk files.",
    ),
]
StationsOption = Annotated[
    list[str] | None,
    typer.Option("--station", metavar="S", help="Only this number or name; may be repeated."),
]
DaskOption = Annotated[
    str | None, option("ADDRESS", "Use this Dask cluster, which must share the workspace.")
]


@app.command(
    epilog=examples(
        "windmark run",
        "windmark run --source downloads",
        'windmark run --station 260 --station "Hoek van Holland"',
    )
)
def run(
    source: SourceOption = None,
    stations: StationsOption = None,
    dask: DaskOption = None,
    language: LanguageOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Fetch KNMI's records, analyse what changed and write reports/index.html."""
    from flows.runtime.prefect_session import configure_prefect

    configure_prefect(quiet=True)
    place = Workspace.locate(workspace, language)
    parameters = _checked_parameters(place, source, stations, dask, must_answer=True)
    _report(_refresh(parameters), as_json)


@app.command(epilog=examples("windmark demo", "windmark demo --workspace trial"))
def demo(
    context: typer.Context,
    language: LanguageOption = None,
    as_json: JsonOption = False,
    workspace: Annotated[
        Path | None, option("DIR", "The demo's own workspace. Default: the folder demo.")
    ] = None,
) -> None:
    """Do the same offline, on simulated records, in a workspace of its own."""
    from flows.runtime.prefect_session import configure_prefect
    from pipeline.records.store.mending import open_for_mending

    configure_prefect(quiet=True)
    given = workspace or context.find_root().params.get("workspace")
    place = Workspace.locate(given or Workspace.locate().root / "demo", language)
    if not all(each.simulated for each in open_for_mending(place).undamaged_stations().values()):
        raise InputError(
            f"{place.root} holds measured records, which never mix with simulated ones. "
            "Give the demo another --workspace."
        )
    source = place.root / "data" / "simulated"

    def simulate() -> None:
        from pipeline.geography.register.simulation import write_neighbourhood
        from pipeline.records.knmi import simulation

        simulation.simulate(source)
        write_neighbourhood(place.root)

    parameters = {"workspace": str(place.root), "source": str(source), "language": language}
    _report(_refresh(parameters, simulate), as_json)


@app.command(epilog=examples("windmark serve", 'windmark serve --cron "30 6 * * 1-5"'))
def serve(
    cron: Annotated[str, option("EXPR", "When to run, in Dutch time.")] = DAILY,
    source: SourceOption = None,
    stations: StationsOption = None,
    dask: DaskOption = None,
    language: LanguageOption = None,
    workspace: WorkspaceOption = None,
) -> None:
    """Do `run` on a schedule, as a Prefect deployment, until stopped."""
    from flows.runtime.prefect_session import SERVER_LOG, configure_prefect, prefect_session

    configure_prefect(quiet=False)
    place = Workspace.locate(workspace, language)
    # A service may well start before the network does.
    parameters = _checked_parameters(place, source, stations, dask, must_answer=False)

    from flows.runtime.schedule import TIME_ZONE, cron_schedule, deployment_name, serve_refresh

    schedule = cron_schedule(cron)
    _say(say("stage.prefect"))
    home = place.root / "data" / "prefect"
    with prefect_session(home=home) as own:
        _say(
            f"Serving windmark-refresh/{deployment_name(place)} at '{cron}' ({TIME_ZONE}). "
            "Ctrl-C stops it."
        )
        if own:
            _say(f"Prefect's UI, with the history of runs: {own}")
        serve_refresh(place, schedule, parameters, home / SERVER_LOG if own else None)


def _checked_parameters(
    workspace: Workspace,
    source: str | None,
    stations: list[str] | None,
    dask: str | None,
    must_answer: bool,
) -> dict[str, Any]:
    """The flow checks these again; here a mistake is told without waiting for Prefect."""
    from flows.runtime.runners import require_dask
    from flows.runtime.secrets import platform_key
    from pipeline.records.sources.edr_service import checked_key
    from pipeline.records.sources.origins import Folder, Platform, choose_stations, locate_source
    from pipeline.records.store.mending import open_for_mending

    open_for_mending(workspace)
    origin = locate_source(workspace, source, platform_key)
    numbers = choose_stations(workspace, origin, stations or [])
    if dask is not None:
        require_dask()
    if must_answer or isinstance(origin, Folder):
        origin.check(workspace)
    elif isinstance(origin, Platform):
        checked_key(origin.find_key())
    return {
        "workspace": str(workspace.root),
        # Left open, so that a served flow follows windmark.toml as it changes.
        "source": None if source is None else origin.address,
        "stations": [str(number) for number in numbers],
        "dask_address": dask,
        "language": workspace.language,
    }


def _refresh(
    parameters: dict[str, Any], prepare: Callable[[], None] = lambda: None
) -> "RefreshSummary":
    from flows.runtime.failures import PartlyFailedError
    from flows.runtime.prefect_session import prefect_session
    from flows.runtime.processes import return_large_buffers

    return_large_buffers()
    with stages() as advance:

        def meanwhile() -> None:
            prepare()
            import_module("flows.refresh")

        advance("prefect", 0, 1)
        with prefect_session(meanwhile):
            from flows.refresh import progress, refresh

            advance("prefect", 1, 1)
            token = progress.set(advance)
            try:
                summary: RefreshSummary = refresh(**parameters)
            except PartlyFailedError as failure:
                summary = failure.result
            finally:
                progress.reset(token)
    return summary


def _report(summary: "RefreshSummary", as_json: bool) -> None:
    if as_json:
        print_json(summary.as_json())
    else:
        print(summary.as_text())
    warn(summary.warnings, _MOST_WARNINGS)
    for failure in summary.failures:
        _say(f"Error: {failure}")
    if summary.failures:
        raise typer.Exit(1)


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
