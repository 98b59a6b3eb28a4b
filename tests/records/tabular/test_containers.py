import gzip
import struct
from contextlib import suppress

import pytest

from pipeline.records.tabular import containers


def test_a_member_name_never_chooses_where_a_file_is_written(desk):
    desk.ingest({"../../../outside.txt": desk.days(FHX=[50])}, "wind.zip")
    assert desk.daily() == [5.0]
    assert not list(desk.root.rglob("outside.txt"))


def test_leftovers_and_a_read_me_in_a_zip_are_passed_by(desk):
    members = {"__MACOSX/._a.txt": b"\0\5", "readme.txt": "Wind", "a.txt": desk.days(FHX=[50])}
    (warning,) = map(str, desk.ingest(members, "wind.zip").notices)
    assert "readme.txt" in warning
    assert desk.daily() == [5.0]


def test_a_zip_of_zips_and_gzip_are_opened(desk):
    inner = desk.write(desk.days(FHX=[50]), "inner.zip").read_bytes()
    desk.ingest({"a.zip": inner, "b.gz": gzip.compress(desk.days(FXX=[90]).encode())}, "all.zip")
    assert (desk.daily(), desk.daily("gust_m_s")) == ([5.0], [9.0])


def test_one_faulty_member_keeps_the_whole_zip_out(desk):
    members = {"a.txt": desk.days(FHX=[50]), "b.txt": desk.days(270, FHX=["x"])}
    assert "(b.txt), line 3" in desk.refusal(members, "wind.zip")


@pytest.mark.parametrize("damage", [lambda b: b[:-30], lambda b: b[:45] + b"\xff" + b[46:]])
def test_a_cut_or_damaged_zip_is_refused(desk, damage):
    content = desk.write(desk.days(FHX=range(100, 900, 10)), "wind.zip").read_bytes()
    assert "damaged or incomplete" in desk.refusal(damage(content), "wind.zip")


@pytest.mark.parametrize("with_isal", [True, False])
def test_no_flipped_bit_changes_what_a_zip_gives(desk, monkeypatch, with_isal):
    if with_isal:
        pytest.importorskip("isal", reason="ISA-L is not installed")
    monkeypatch.setattr(containers, "_HAS_ISAL", with_isal)
    text = desk.days(FHX=range(100, 200, 10))
    content = desk.write(text, "wind.zip").read_bytes()
    assert [each.content for each in containers.members("a", content)] == [text.encode()]
    # Without its first four bytes, a file is not taken for a zip.
    for bit in range(32, 8 * len(content)):
        flipped = bytearray(content)
        flipped[bit // 8] ^= 1 << bit % 8
        with suppress(containers.InputError):
            (member,) = containers.members("a", bytes(flipped))
            assert member.content == text.encode()


def test_a_file_over_the_limit_is_refused_unread(desk):
    path = desk.write("")
    with path.open("wb") as file:
        file.truncate(containers.MAX_FILE_BYTES + 1)
    with pytest.raises(containers.InputError, match="limit of 500 MB"):
        containers.read_file(path)


@pytest.mark.parametrize(("size", "message"), [(10**9, "limit of 500 MB"), (10, "damaged")])
def test_a_zip_is_held_to_the_size_it_declares(desk, size, message):
    content = bytearray(desk.write(desk.days(FHX=[50] * 100), "wind.zip").read_bytes())
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, size)
    assert message in desk.refusal(bytes(content), "wind.zip")


def test_the_unpacked_limit_counts_all_members(desk, monkeypatch):
    monkeypatch.setattr(containers, "MAX_UNPACKED_BYTES", 2_000_000)
    members = {f"{number}.txt": " " * 900_000 for number in range(3)}
    assert "limit of 2 MB" in desk.refusal(members, "wind.zip")
