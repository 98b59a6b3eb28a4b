"""The map calibration as a Prefect flow."""

from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger, task
from prefect.cache_policies import NO_CACHE

from pipeline import __version__
from pipeline.core.workspace import Workspace
from pipeline.jobs.calibrate_map import DEFAULT_TARGET, report_map


@task(cache_policy=NO_CACHE, persist_result=False)
def score_and_report(workspace: Workspace, proposals: list[Path], target: float) -> dict[str, Any]:
    """One task, since Prefect would walk through every shape that passed between two."""
    return report_map(workspace, proposals, target).summary


@flow(name="windmark-calibrate-map", version=__version__, persist_result=False)
def calibrate_map(
    proposals: list[str] | None = None,
    workspace: str | None = None,
    target: float = DEFAULT_TARGET,
    language: str | None = None,
) -> dict[str, Any]:
    """Write reports/map/, and return what `windmark map --json` prints."""
    folder = Workspace.locate(workspace, language)
    # A worker runs in a temporary folder, so a relative path starts at the workspace.
    result = score_and_report(folder, [folder.root / path for path in proposals or ()], target)
    for warning in result["warnings"]:
        get_run_logger().warning(warning)
    return result
