"""The `site` command."""

import sys
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.workspace import Workspace
from windmark.cli.common import JsonOption, WorkspaceOption, examples, print_json, print_table, warn

if TYPE_CHECKING:
    from pipeline.jobs.site import SiteReport

app = typer.Typer()


@app.command(
    epilog=examples(
        "windmark site examples/sites/scye010.toml",
        "windmark site examples/sites --json",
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
    as_json: JsonOption = False,
    workspace: WorkspaceOption = None,
) -> None:
    """Write a site report: HTML, PDF and a workbook, under reports/sites/.

    It answers what wind a building was designed for, what today's code asks, what the
    measurements say there, and what added storeys change.
    """
    if template:
        _write_template(files or [], as_json)
    elif not files:
        raise InputError("Give a site file. `windmark site --template my_site.toml` writes one.")
    elif len(files) == 1 and not files[0].is_dir():
        _report_one(files[0], Workspace.locate(workspace), as_json)
    else:
        _report_many(files, Workspace.locate(workspace), as_json)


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
    from pipeline.buildings.site_wind import Surroundings
    from pipeline.jobs.site import report_site

    report = report_site(path, Surroundings(workspace))
    if as_json:
        print_json(report.summary)
    else:
        _print_report(report)
    warn(report.assessment.notices)


def _report_many(paths: list[Path], workspace: Workspace, as_json: bool) -> None:
    """A faulty file does not hold up the others."""
    from pipeline.buildings.site_wind import Surroundings
    from pipeline.jobs.site import find_site_files, report_site

    surroundings = Surroundings(workspace)
    summaries: list[dict[str, object]] = []
    errors = []
    for path in find_site_files(paths, workspace):
        try:
            report = report_site(path, surroundings)
        except WindmarkError as error:
            print(f"Error: {error}", file=sys.stderr)
            errors.append(error)
            summaries.append({"site_file": str(path), "error": str(error)})
            continue
        summaries.append(report.summary)
        if not as_json:
            _print_report(report)
            print(flush=True)
        warn(f"{path.name}: {warning}" for warning in report.assessment.notices)
    if as_json:
        print_json(summaries)
    if errors:
        print(f"{len(errors)} of {len(summaries)} site files gave no report.", file=sys.stderr)
        only_bad_input = sum(isinstance(error, InputError) for error in errors) == len(summaries)
        raise typer.Exit(2 if only_bad_input else 1)


def _print_report(report: "SiteReport") -> None:
    from textwrap import fill

    from pipeline.buildings.wind_climate import TITLES
    from pipeline.reporting.site.answer import findings

    assessment = report.assessment
    print(assessment.site_file.site.name)
    for _, sentences in findings(assessment):
        print(f"\n{fill(sentences, 100)}")
    if loads := assessment.loads:
        print("\nCharacteristic base shear and moment, for wind onto the width and onto the depth:")
        rows = [
            [
                TITLES[code],
                state,
                *(
                    f"{value:.0f}"
                    for case in (loads.of(code, state, "width"), loads.of(code, state, "depth"))
                    for value in (case.base_shear_kn, case.base_moment_knm)
                ),
            ]
            for state in assessment.site_file.shapes
            for code in assessment.wind.climate.codes
        ]
        header = ("Code", "State", "Width kN", "Width kNm", "Depth kN", "Depth kNm")
        print_table(header, rows, "<<>>>>")
    print("", *report.files, sep="\n", flush=True)
