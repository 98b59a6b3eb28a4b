"""The `site` command."""

import sys
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace
from windmark.cli.common import (
    JsonOption,
    LanguageOption,
    WorkspaceOption,
    examples,
    faults_worded_for,
    print_json,
    print_table,
    warn,
)

if TYPE_CHECKING:
    from pipeline.jobs.site import SiteReport

app = typer.Typer()


@app.command(
    epilog=examples(
        "windmark site examples/sites/scye010.toml --json",
        "windmark site examples/sites",
        "windmark site --template",
    )
)
def site(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE.toml...", help="Site files, or folders that hold them."),
    ] = None,
    template: Annotated[
        bool,
        typer.Option("--template", help="Write a commented site file to FILE.toml, or print it."),
    ] = False,
    language: LanguageOption = None,
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Write a site report: HTML, PDF and a workbook, under reports/sites/.

    It answers what wind a building was designed for, what today's code asks, what the
    measurements say there, what added storeys change, and how many fit.
    """
    if template:
        _write_template(files or [], as_json)
    elif not files:
        raise InputError("Give a site file. `windmark site --template my_site.toml` writes one.")
    elif len(files) == 1 and not files[0].is_dir():
        _report_one(files[0], Workspace.locate(workspace, language), as_json)
    else:
        _report_many(files, Workspace.locate(workspace, language), as_json)


def _write_template(files: list[Path], as_json: bool) -> None:
    if len(files) > 1 or as_json:
        raise InputError("--template takes at most one file name, and no --json.")
    text = (
        resources.files("pipeline.buildings.site_file").joinpath("template.toml").read_text("utf-8")
    )
    if not files:
        print(text, end="")
    elif files[0].exists():
        raise InputError(f"{files[0]} exists and is left as it is. Give a new file name.")
    else:
        files[0].parent.mkdir(parents=True, exist_ok=True)
        files[0].write_text(text, "utf-8")
        print(f"Wrote {files[0]}. Fill it in, then run `windmark site` on it.")


def _report_one(path: Path, workspace: Workspace, as_json: bool) -> None:
    from pipeline.jobs import site as job

    with faults_worded_for(workspace):
        report = job.site(path, workspace)
    if as_json:
        print_json(report.summary)
    _show(report, workspace, as_json)


def _report_many(paths: list[Path], workspace: Workspace, as_json: bool) -> None:
    from pipeline.core.settings import language_of
    from pipeline.jobs import site as job
    from pipeline.reporting.words import speaking

    summaries, errors = [], []
    for path, outcome in job.sites(paths, workspace):
        if isinstance(outcome, WindmarkError):
            with speaking(language_of(workspace)):
                print(f"Error: {outcome}", file=sys.stderr)
            errors.append(outcome)
            summaries.append({"site_file": str(path), "error": str(outcome)})
            continue
        summaries.append(outcome.summary)
        _show(outcome, workspace, as_json, f"{path.name}: ")
        if not as_json:
            print(flush=True)
    if as_json:
        print_json(summaries)
    if errors:
        print(f"{len(errors)} of {len(summaries)} site files gave no report.", file=sys.stderr)
        only_bad_input = sum(isinstance(error, InputError) for error in errors) == len(summaries)
        raise typer.Exit(2 if only_bad_input else 1)


def _show(report: "SiteReport", workspace: Workspace, as_json: bool, prefix: str = "") -> None:
    from pipeline.core.settings import language_of
    from pipeline.reporting.words import speaking, warnings_of

    with speaking(language_of(workspace)):
        if not as_json:
            _print_report(report)
        warn(prefix + warning for warning in warnings_of(report.assessment.notices))


def _print_report(report: "SiteReport") -> None:
    from textwrap import fill

    from pipeline.reporting.render.document import plain
    from pipeline.reporting.site.answer import answer_tables, findings
    from pipeline.reporting.words import say, written

    assessment = report.assessment
    (_, lead), *others = findings(assessment)
    texts = [lead, *(f"{topic}. {text}" for topic, text in others)]
    print(assessment.site.name, *(fill(text, 100) for text in texts), sep="\n\n")
    for table in filter(None, answer_tables(assessment)):
        print()
        cells_by_row = [list(map(plain, row)) for row in table.rows]
        print_table(list(map(plain, table.header)), cells_by_row, table.align)
    if (loads := assessment.loads) and assessment.building:
        rows = []
        for state in assessment.building.shapes:
            for code in assessment.wind.climate.codes:
                cases = (loads.of(code, state, "width"), loads.of(code, state, "depth"))
                cells = (
                    written(x, ".0f") for c in cases for x in (c.base_shear_kn, c.base_moment_knm)
                )
                rows.append([say(f"code.{code}"), say(f"site.state.{state}"), *cells])
        columns = ("code", "state", "width-kn", "width-knm", "depth-kn", "depth-knm")
        print(f"\n{say('site.totals')}")
        print_table([say(f"site.column.{key}") for key in columns], rows, "<<>>>>")
    print("", *report.files, sep="\n", flush=True)
