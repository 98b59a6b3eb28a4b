from datetime import date

import numpy as np
import pytest

from pipeline.core import cache
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.core.workspace import Workspace


@pytest.fixture
def key_with(tmp_path, monkeypatch):
    """The key in a new run, once a file of a made-up source tree has this content."""
    monkeypatch.setattr(cache, "_SOURCE", tmp_path)
    monkeypatch.setattr(cache, "program_digest", cache.program_digest.__wrapped__)

    def key(name, content):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
        return cache.key_of("inputs")

    return key


@pytest.mark.parametrize("name", ["fit.py", "records/stations.csv"])
def test_a_changed_source_file_changes_the_key(key_with, name):
    assert key_with(name, b"1") != key_with(name, b"2")


def test_bytecode_and_line_endings_do_not(key_with):
    before = key_with("fit.py", b"a\nb\n")
    assert key_with("fit.py", b"a\r\nb\r\n") == key_with("__pycache__/fit.pyc", b"1") == before


@pytest.mark.parametrize("library", ["numpy", "scipy", "lmoments3", "polars"])
def test_another_version_of_a_library_changes_the_key(key_with, monkeypatch, library):
    monkeypatch.setattr("importlib.metadata.version", lambda name: "1")
    before = key_with("fit.py", b"")
    monkeypatch.setattr("importlib.metadata.version", lambda name: "2" if name == library else "1")
    assert key_with("fit.py", b"") != before


def test_the_parts_of_a_key_do_not_run_together():
    assert cache.key_of("ab", "c") != cache.key_of("a", "bc")


def test_a_memo_gives_notices_back_under_its_own_key_only(tmp_path):
    notice = Notice("any", Severity.DOUBT, why=Phrase("a.b", days=[date(1990, 1, 25)]))
    content = {"notices": [notice], "level": Estimate(25.0, 23.5, 27.0)}
    cache.Memo(Workspace(tmp_path), "wind").write("today", content)
    memo = cache.Memo(Workspace(tmp_path), "wind")
    assert memo.read("today") == memo.read() == content
    assert memo.read("tomorrow") is None


@pytest.mark.parametrize("damage", [b"", b'{"key": "today", "cont', b"[]", b"\xff\x00", b"{}"])
def test_a_damaged_memo_is_as_none(tmp_path, damage):
    memo = cache.Memo(Workspace(tmp_path), "wind")
    memo.write("today", {"level": 25})
    memo.path.write_bytes(damage)
    assert memo.read("today") is None


def test_no_flipped_bit_gives_another_result(tmp_path):
    memo = cache.Memo(Workspace(tmp_path), "wind")
    memo.write("today", {"level": 25.5})
    text = memo.path.read_bytes()
    for bit in range(8 * len(text)):
        changed = bytearray(text)
        changed[bit // 8] ^= 1 << bit % 8
        memo.path.write_bytes(changed)
        assert memo.read("today") is None
        assert memo.read() in (None, {"level": 25.5})


def test_a_step_is_done_again_only_for_other_inputs_and_the_unused_are_dropped(tmp_path):
    memo, done = cache.Memo(Workspace(tmp_path), "steps"), []

    def run(*samples):
        done.clear()
        with cache.remembering(memo):
            for values in map(np.array, samples):
                thirds = cache.remembered(lambda v=values: done.append(v) or v / 3, "third", values)
                assert np.array_equal(thirds, values / 3)
        return len(done)

    assert run([1.0, 2], [1.0, 2], [[1.0, 2]]) == 2
    assert run([1.0, 2], [1.0, np.nextafter(2, 3)]) == 1
    assert run([[1.0, 2]]) == 1
    memo.path.write_bytes(memo.path.read_bytes().replace(b"VVVV", b"VVVW", 1))
    assert run([[1.0, 2]]) == 1
