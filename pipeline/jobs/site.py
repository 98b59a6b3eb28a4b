"""Site files in, reports out: the steps that the `site` command and its flow share."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from pipeline.buildings.assessment import Assessment, assess_site
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.reporting.site.summary import site_summary


@dataclass(frozen=True)
class SiteReport:
    assessment: Assessment
    files: list[Path]

    @property
    def summary(self) -> dict[str, object]:
        return {
            "site_file": str(self.assessment.path),
            **site_summary(self.assessment),
            "files": [str(path) for path in self.files],
        }


def find_site_files(paths: Iterable[Path], workspace: Workspace) -> list[Path]:
    """Each file once; a folder stands for the .toml files in it."""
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


def report_site(path: Path, surroundings: Surroundings) -> SiteReport:
    assessment = assess_site(path, surroundings.workspace, surroundings)
    # After the assessment, so that a faulty file is refused without loading matplotlib.
    from pipeline.reporting.site.report import write_site_report

    return SiteReport(assessment, write_site_report(assessment, surroundings.workspace))
