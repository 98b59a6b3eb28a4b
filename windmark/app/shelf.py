"""The reports of the workspace. Only a file on this list is ever served."""

import html
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from urllib.parse import quote

from pipeline.core.workspace import Workspace

MEDIA_TYPES = {
    ".html": "text/html",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".geojson": "application/geo+json",
    ".svg": "image/svg+xml",
}
_TITLE = re.compile(r"<title>(.*?)(?: · windmark)?</title>", re.DOTALL)
_KINDS = ("overview", "sites", "screen", "stations")
_HEAD_BYTES = 2000


@dataclass(frozen=True)
class ShelvedReport:
    """A page, and by their endings the addresses of the files that share its name."""

    title: str
    file_name: str
    address: str
    written: datetime
    companions: dict[str, str]


def report_files(workspace: Workspace) -> dict[str, Path]:
    """By their names under reports/. Hidden files, and links that lead out of it, are left out."""
    root = workspace.reports.resolve()
    found = {path.relative_to(root).as_posix(): path for path in sorted(root.rglob("*"))}
    return {
        name: path
        for name, path in found.items()
        if path.suffix in MEDIA_TYPES
        and "/." not in f"/{name}"
        and path.is_file()
        and path.resolve().is_relative_to(root)
    }


def address_of(name: str) -> str:
    """Where the page finds a file of `report_files`."""
    return f"/reports/{quote(name)}"


def shelves(workspace: Workspace) -> dict[str, list[ShelvedReport]]:
    """The pages by kind: the overviews first, and the many stations last."""
    files = report_files(workspace)
    found: dict[str, list[ShelvedReport]] = {kind: [] for kind in _KINDS}
    for name, path in files.items():
        if path.suffix != ".html":
            continue
        with path.open("rb") as file:
            title = _TITLE.search(file.read(_HEAD_BYTES).decode(errors="replace"))
        stem = name.removesuffix(".html")
        others = {end: address_of(stem + end) for end in (".pdf", ".xlsx") if stem + end in files}
        report = ShelvedReport(
            html.unescape(title[1]) if title else name,
            path.stem,
            address_of(name),
            datetime.fromtimestamp(path.stat().st_mtime),
            others,
        )
        found.get(name.partition("/")[0], found["overview"]).append(report)
    found["stations"].sort(key=lambda report: report.title.casefold())
    return {kind: reports for kind, reports in found.items() if reports}
