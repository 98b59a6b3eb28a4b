"""Made-up records in KNMI's format, and a workspace to ingest them into."""

import zipfile
from datetime import date, timedelta

import pytest

from pipeline.core.workspace import Workspace
from pipeline.records.ingest import ingest_files
from pipeline.records.options import ReadOptions
from pipeline.records.store.contents import Store


class Desk:
    """Writes files as a user would have them, and ingests them."""

    def __init__(self, root):
        self.root = root
        self.workspace = Workspace(root / "workspace")
        self._count = 0

    @property
    def store(self):
        return Store(self.workspace)

    @staticmethod
    def days(station=260, first=date(2020, 1, 1), **columns):
        """A daily file, aligned as KNMI's are. Columns are in tenths; None is a blank."""
        lines = ["# STN,YYYYMMDD," + ",".join(f"{name:>5}" for name in columns), ""]
        for index, values in enumerate(zip(*columns.values(), strict=True)):
            cells = ",".join(f"{'' if value is None else value:>5}" for value in values)
            lines.append(f"{station:5},{first + timedelta(index):%Y%m%d},{cells}")
        return "\r\n".join(lines) + "\r\n"

    def write(self, content, name="record.txt"):
        self._count += 1
        path = self.root / f"file{self._count}" / name
        path.parent.mkdir()
        if name.endswith(".zip") and not isinstance(content, bytes):
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                members = content if isinstance(content, dict) else {"record.txt": content}
                for member, text in members.items():
                    archive.writestr(member, text)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def ingest(self, content, name="record.txt", **options):
        result = ingest_files(self.workspace, [self.write(content, name)], ReadOptions(**options))
        assert not result.failures, result.failures[0].message
        return result

    def refusal(self, content, name="record.txt", **options):
        """The one message for a file that is refused, which must leave the store as it was."""
        before = self.store.stations()
        result = ingest_files(self.workspace, [self.write(content, name)], ReadOptions(**options))
        (failure,) = result.failures
        assert self.store.stations() == before
        assert failure.is_bad_input
        assert "\n" not in failure.message
        return failure.message

    def daily(self, column="hourly_mean_m_s", station=260):
        return self.store.daily(station)[column].to_list()


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
