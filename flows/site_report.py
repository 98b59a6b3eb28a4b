"""Site reports as a Prefect flow, with one task run for each site file."""

from pathlib import Path

from prefect import flow, task
from prefect.cache_policies import NO_CACHE

from flows.runtime.failures import PartlyFailedError, log_without_tracebacks
from pipeline import __version__
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import WindmarkError
from pipeline.core.workspace import Workspace
from pipeline.jobs import site as job


@task(task_run_name="report {path.name}", cache_policy=NO_CACHE, persist_result=False)
def report(path: Path, surroundings: Surroundings) -> job.SiteReport:
    """The job for one site file."""
    return job.site(path, surroundings)


@flow(name="windmark-site-report", version=__version__, persist_result=False)
def site_report(
    paths: list[str], workspace: str | None = None, language: str | None = None
) -> list[dict[str, object]]:
    """Write a report for each site file, and return what `windmark site --json` prints.

    Relative paths start at the workspace. A faulty file fails the run, but only after all others
    have their report. `language` is en or nl; the default is the one in windmark.toml.
    """
    log_without_tracebacks()
    folder = Workspace.locate(workspace, language)
    outcomes = [each for _, each in job.sites([folder.root / p for p in paths], folder, report)]
    summaries = [each.summary for each in outcomes if isinstance(each, job.SiteReport)]
    failures = [str(each) for each in outcomes if isinstance(each, WindmarkError)]
    if failures:
        raise PartlyFailedError("\n".join(failures), summaries)
    return summaries
