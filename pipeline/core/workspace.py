"""Where a workspace keeps what."""

import os
from dataclasses import dataclass
from pathlib import Path

from pipeline.core.errors import InputError

WORKSPACE_VARIABLE = "WINDMARK_WORKSPACE"
LANGUAGES = ("en", "nl")


@dataclass(frozen=True)
class Workspace:
    root: Path
    language: str | None = None
    """Of this call's reports, in place of the setting. It travels with the folder to each task."""

    @classmethod
    def locate(
        cls, folder: str | os.PathLike[str] | None = None, language: str | None = None
    ) -> "Workspace":
        """The given folder, else the one in WINDMARK_WORKSPACE, else the current one."""
        root = Path(folder or os.environ.get(WORKSPACE_VARIABLE) or ".").expanduser().resolve()
        if root.exists() and not root.is_dir():
            raise InputError(f"The workspace {root} is a file. Give a folder.")
        if language is not None and language not in LANGUAGES:
            raise InputError(f"There are no reports in '{language}'. Choose the language en or nl.")
        return cls(root, language)

    @property
    def raw(self) -> Path:
        return self.root / "data" / "raw"

    @property
    def processed(self) -> Path:
        return self.root / "data" / "processed"

    @property
    def results(self) -> Path:
        return self.processed / "results"

    @property
    def lookups(self) -> Path:
        """Replies of the address and building services, and what a report needs of them."""
        return self.root / "data" / "lookups"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def settings_file(self) -> Path:
        return self.root / "windmark.toml"

    def station_page(self, station: int) -> Path:
        """Where a refresh writes a station's report."""
        return self.reports / "stations" / f"{station}.html"
