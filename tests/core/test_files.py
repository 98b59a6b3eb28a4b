import errno
import os
import pickle

import pytest

from pipeline.core.files import (
    HeldFilesError,
    WriteError,
    finishing_results,
    write_atomically,
    write_result,
)


def test_a_held_result_is_named_after_the_rest_is_written(tmp_path, hold_open):
    paths = [tmp_path / name for name in ("a.xlsx", "b.pdf", "c.html")]
    for path in paths:
        path.write_text("old")
    hold_open("a.xlsx", "b.pdf")
    with (
        pytest.raises(HeldFilesError, match=r"a\.xlsx, .*b\.pdf are open") as error,
        finishing_results(),
    ):
        for path in paths:
            with finishing_results():
                write_result(path, "new")
    assert [path.read_text() for path in sorted(tmp_path.iterdir())] == ["old", "old", "new"]
    assert pickle.loads(pickle.dumps(error.value)).paths == tuple(paths[:2])


def test_a_held_file_of_the_store_is_never_passed_over(tmp_path, hold_open):
    hold_open("260.csv")
    with finishing_results(), pytest.raises(HeldFilesError, match=r"260\.csv is open"):
        write_atomically(tmp_path / "260.csv", "new")


def test_a_full_disk_names_the_file_and_keeps_the_old_one(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (path := tmp_path / "index.html").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WriteError, match=r"Cannot write .*index\.html: No space left"):
        write_result(path, "new")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
