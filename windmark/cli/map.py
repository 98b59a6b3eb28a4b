"""The `map` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.core.workspace import Workspace
from windmark.cli.common import JsonOption, WorkspaceOption, examples, print_json, print_table, warn

if TYPE_CHECKING:
    from pipeline.climate.calibration.survey import Calibration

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
    workspace: WorkspaceOption = None,
    as_json: JsonOption = False,
) -> None:
    """Hold the wind-area map against the records, and write reports/map/."""
    from pipeline.climate.calibration.survey import DEFAULT_TARGET, calibrate
    from pipeline.reporting.map.export import summary
    from pipeline.reporting.map.report import write_map_report

    folder = Workspace.locate(workspace)
    calibration = calibrate(folder, proposal or (), DEFAULT_TARGET if target is None else target)
    files = write_map_report(calibration, folder)
    warn(calibration.notices)
    if as_json:
        print_json(summary(calibration, files))
    else:
        _print_findings(calibration)
        print(f"\nReport: {files[0]}")


def _print_findings(calibration: "Calibration") -> None:
    from textwrap import fill

    from pipeline.reporting.map import words

    current, *proposals = calibration.main.maps
    print(fill(words.current_answer(current.score), 100))
    for fit in proposals:
        print("\n" + fill(f"{fit.score.wind_map.name}. {words.proposal_answer(fit.score)}", 100))
    print()
    header, *rows = words.scoreboard(calibration)
    safety = f"for {words.target(calibration.target)} safety"
    best = [{area.area: area.best_m_s for area in fit.areas} for fit in calibration.main.maps]
    for area in current.score.wind_map.speeds_m_s:
        speeds = (f"{each[area][calibration.target]:.1f}" if area in each else "-" for each in best)
        rows.append((f"Speed of area {area} {safety} (m/s)", *speeds))
    widths = (
        f"{fit.strip.area}: {words.strip_width(fit.strip, calibration.target)}"
        for fit in calibration.main.maps
    )
    rows.append((f"Coastal strip {safety} behind it", *widths))
    print_table(header, rows, "<" + ">" * len(best))

    count, neighbours = len(calibration.stations), calibration.validation.own_years
    print(
        f"\nLeave-one-out RMS error: {calibration.main.left_out.rmse_m_s:.2f} m/s over {count} "
        f"stations\nRMS difference between neighbours: {neighbours.raw_m_s:.2f} m/s raw, "
        f"{neighbours.corrected_m_s:.2f} corrected ({-neighbours.reduction:+.0%})"
    )
