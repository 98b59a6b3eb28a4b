"""Ingesting what was downloaded, and what a fetch has to show for it."""

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path

from pipeline.core.files import naming
from pipeline.core.notices import Notice
from pipeline.core.workspace import Workspace
from pipeline.records.ingest import Failure, IngestResult, ingest_files
from pipeline.records.store.writing import StationChange
from pipeline.records.tabular.texts import NoRecordsError


@dataclass(frozen=True)
class Fetched:
    files: int = 0
    """How many the source had that were good, changed or not."""
    changes: tuple[StationChange, ...] = ()
    failures: tuple[Failure, ...] = ()
    notices: tuple[Notice, ...] = ()
    forbidden: int = 0
    """For how many stations the server answered every request with 403."""

    def __add__(self, other: "Fetched") -> "Fetched":
        return Fetched(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))


def summed_up(result: IngestResult) -> Fetched:
    """An ingest as a fetch reports it."""
    files = len(result.ingested) + len(result.skipped)
    return Fetched(files, result.stations, result.failures, result.notices)


def ingest_downloads(
    workspace: Workspace, contents: Mapping[str, bytes], *, may_be_empty: bool = False
) -> tuple[Fetched, set[str]]:
    """Ingest contents by file name. Also returns the names of those that need no second try."""
    if not contents:
        return Fetched(), set()
    with tempfile.TemporaryDirectory(prefix="windmark-") as scratch:
        paths = [Path(scratch, name) for name in contents]
        for path in paths:
            with naming(path):
                path.write_bytes(contents[path.name])
        result = ingest_files(workspace, paths, label=lambda path: path.name)
    failures = tuple(f for f in result.failures if not (may_be_empty and f.kind is NoRecordsError))
    done = set(contents).difference(failure.path.name for failure in failures)
    return summed_up(replace(result, failures=failures)), done
