"""A site file in, its assessment and its report out."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pipeline.buildings.assessment import Assessment, assess
from pipeline.buildings.site_file.tables import read_site
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.faults import FaultyInputError, faults_of
from pipeline.core.files import finishing_results
from pipeline.core.settings import language_of
from pipeline.core.workspace import Workspace
from pipeline.reporting.site.summary import site_summary
from pipeline.reporting.words import speaking


@dataclass(frozen=True)
class SiteReport:
    """The assessment of one site file, and the files that were written of it."""

    path: Path
    assessment: Assessment
    files: list[Path]

    @property
    def summary(self) -> dict[str, Any]:
        """What `windmark site --json` prints."""
        files = [str(path) for path in self.files]
        return {"site_file": str(self.path), **site_summary(self.assessment), "files": files}


def site(
    path: Path, place: Workspace | Surroundings, *, report: bool = True, folder: Path | None = None
) -> SiteReport:
    """Assess a site file and, with `report`, write its HTML, PDF and workbook.

    They go to `folder`, or else to the workspace's reports/sites/.
    """
    surroundings = Surroundings(place) if isinstance(place, Workspace) else place
    site_file = read_site(path)
    try:
        assessment = assess(site_file.to_site(), site_file.to_building(), surroundings)
    except InputError as error:
        raise FaultyInputError(faults_of(error), path) from None
    if not report:
        return SiteReport(path, assessment, [])
    # After the assessment, so that a faulty file is refused without loading the renderers.
    from pipeline.reporting.site.report import write_site_report

    with speaking(language_of(surroundings.workspace)), finishing_results():
        files = write_site_report(assessment, path, surroundings.workspace, folder)
    return SiteReport(path, assessment, files)


def sites(
    paths: Iterable[Path],
    workspace: Workspace,
    run: Callable[[Path, Surroundings], SiteReport] = site,
) -> Iterator[tuple[Path, SiteReport | WindmarkError]]:
    """Each file with its report or its failure, so that a faulty one holds up no other.

    A folder stands for the .toml files in it. A flow passes `site` as a task in `run`.
    """
    surroundings = Surroundings(workspace)
    # One after the other: the sites share one field, and matplotlib is not safe across threads.
    for path in _site_files(paths, workspace):
        try:
            yield path, run(path, surroundings)
        except WindmarkError as error:
            yield path, error


def _site_files(paths: Iterable[Path], workspace: Workspace) -> list[Path]:
    found: dict[Path, Path] = {}
    for path in paths:
        files = [path]
        if path.is_dir():
            files = [
                file
                for file in sorted(path.iterdir())
                if file.suffix.lower() == ".toml"
                and file.name != workspace.settings_file.name
                and not file.name.startswith(".")
            ]
            if not files:
                raise InputError(f"{path} holds no site files. Give a .toml file.")
        for file in files:
            found.setdefault(file.resolve(), file)
    return list(found.values())
