"""Taking one batch from its source into the store, without fetching what the store holds."""

import hashlib
import json
from dataclasses import asdict, dataclass, replace
from datetime import date
from pathlib import Path

from pipeline.core.files import write_atomically
from pipeline.core.notices import Notice
from pipeline.core.workspace import Workspace
from pipeline.records.ingest import Failure, ingest_files
from pipeline.records.sources.download import Download, DownloadError, NoFile, download
from pipeline.records.sources.edr_fetch import fetch_from_platform
from pipeline.records.sources.intake import Fetched, ingest_downloads, summed_up
from pipeline.records.sources.origins import Batch
from pipeline.records.store.contents import Store

WITHDRAWN_AFTER_DAYS = 30
# More failures than this are the server's, and each further file would cost the same wait.
_MOST_FAILED_DOWNLOADS = 2


@dataclass(frozen=True)
class _Seen:
    """The last good download from one address."""

    sha256: str
    conditions: dict[str, str]
    missing_since: str | None = None


def fetch(workspace: Workspace, batch: Batch) -> Fetched:
    """Ingest a batch, downloading what has changed. A file that fails leaves the others done."""
    if batch.paths:
        return summed_up(ingest_files(workspace, batch.paths))
    if batch.station is not None and batch.service:
        return fetch_from_platform(workspace, batch.service, batch.station, batch.location)
    if batch.station is not None:
        return _fetch_station(workspace, batch.station, batch.urls)
    return _fetch_boundaries(workspace, batch.urls)


def _fetch_station(workspace: Workspace, number: int, urls: tuple[str, ...]) -> Fetched:
    memory = workspace.processed / "downloads" / f"{number}.json"
    before = _recall(memory)
    seen = dict(before)
    stored = Store(workspace).station(number) if before else None
    held = {source.sha256 for source in stored.sources} if stored else set()
    downloads: dict[str, Download] = {}
    failures: list[Failure] = []
    unchanged = failed_downloads = forbidden = 0
    for url in urls:
        last = seen.get(_key(url))
        try:
            # "Not modified" is only good news if the store still has that very file.
            answer = download(url, last.conditions if last and last.sha256 in held else None)
        except DownloadError as error:
            failures.append(_download_fault(url, error))
            failed_downloads += 1
            if failed_downloads == _MOST_FAILED_DOWNLOADS:
                break
            continue
        forbidden += answer is NoFile.FORBIDDEN
        if isinstance(answer, Download):
            downloads[url] = answer
        elif last and answer is NoFile.UNCHANGED:
            seen[_key(url)] = replace(last, missing_since=None)
            unchanged += 1
        elif last:
            since = last.missing_since or date.today().isoformat()
            if (date.today() - date.fromisoformat(since)).days < WITHDRAWN_AFTER_DAYS:
                seen[_key(url)] = replace(last, missing_since=since)
                failures.append(_download_fault(url, f"not found on the server since {since}"))
            else:
                del seen[_key(url)]

    fetched, taken = _ingest(workspace, downloads)
    for url in taken:
        sha256 = hashlib.sha256(downloads[url].content).hexdigest()
        seen[_key(url)] = _Seen(sha256, downloads[url].conditions)
    if seen != before:
        write_atomically(memory, json.dumps({key: asdict(last) for key, last in seen.items()}))
    asked = Fetched(unchanged, failures=tuple(failures), forbidden=int(forbidden == len(urls)))
    return asked + fetched


def _fetch_boundaries(workspace: Workspace, urls: tuple[str, ...]) -> Fetched:
    """The reports can do without boundaries, so trouble with them is only a warning."""
    downloads, problems = {}, []
    for url in urls:
        try:
            if isinstance(answer := download(url), Download):
                downloads[url] = answer
        except DownloadError as error:
            problems.append(_download_fault(url, error))
    problems += _ingest(workspace, downloads)[0].failures
    return Fetched(notices=tuple(Notice("no-boundaries", cause=p.message) for p in problems[:1]))


def _ingest(workspace: Workspace, downloads: dict[str, Download]) -> tuple[Fetched, list[str]]:
    """Also returns the addresses of the files that the store took or already had."""
    contents = {_name(url): each.content for url, each in downloads.items()}
    fetched, names = ingest_downloads(workspace, contents)
    return fetched, [url for url in downloads if _name(url) in names]


def _download_fault(url: str, cause: object) -> Failure:
    return Failure(Path(_name(url)), f"{_name(url)}: {cause}.", DownloadError)


def _recall(memory: Path) -> dict[str, _Seen]:
    try:
        return {key: _Seen(**last) for key, last in json.loads(memory.read_bytes()).items()}
    except (OSError, ValueError, TypeError, AttributeError):
        # Forgetting costs a download and nothing else.
        return {}


def _key(url: str) -> str:
    """Stands for an address on disk, which may hold a password."""
    return f"{_name(url)} {hashlib.sha256(url.encode()).hexdigest()[:12]}"


def _name(url: str) -> str:
    return url.rpartition("/")[2]
