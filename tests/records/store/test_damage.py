"""Flipped bits in the store, in tables of today and in those of release 0.1.0."""

import contextlib
import json
import random
import shutil

import polars as pl
import pyarrow.parquet
import pytest

from pipeline.core.errors import InputError
from pipeline.records.store.checksums import read_footer
from pipeline.records.store.contents import DamagedStoreError
from pipeline.records.store.mending import mend

SPEEDS = [50, None, 70, 120, 90] * 8


@pytest.fixture
def table(desk):
    desk.ingest(desk.days(FHX=SPEEDS, FXX=[200] * len(SPEEDS)))
    return desk.store.path(260, "daily")


def flip(path, content, bit):
    changed = bytearray(content)
    changed[bit // 8] ^= 1 << bit % 8
    path.write_bytes(changed)


def as_released(path):
    facts = json.loads(pl.read_parquet_metadata(path)["windmark"])
    del facts["checksums"], facts["unvalidated"]
    pl.read_parquet(path.read_bytes()).write_parquet(
        path, compression="snappy", statistics=False, metadata={"windmark": json.dumps(facts)}
    )


def test_a_flipped_bit_in_any_byte_is_noticed(desk, table):
    store, content, rng = desk.store, table.read_bytes(), random.Random(1)
    with table.open("rb") as file:
        footer_start = len(content) - len(read_footer(file))
    for byte in range(len(content)):
        flip(table, content, 8 * byte + rng.randrange(8))
        with pytest.raises(DamagedStoreError, match=r"260\.parquet .* --rebuild"):
            store.rows(260, "daily")
        if byte >= footer_start:
            with pytest.raises(DamagedStoreError):
                store.facts(260, "daily")


@pytest.mark.parametrize("kept", [0, 7, 500, -1])
def test_a_cut_table_is_noticed(desk, table, kept):
    table.write_bytes(table.read_bytes()[:kept])
    with pytest.raises(DamagedStoreError):
        desk.daily()


def test_other_programs_read_the_table(table):
    assert pyarrow.parquet.read_table(table).num_rows == len(SPEEDS)


def test_a_table_of_the_release_never_gives_other_values(desk, table):
    as_released(table)
    store, content, rng = desk.store, table.read_bytes(), random.Random(2)
    rows = store.rows(260, "daily")
    for byte in range(0, len(content), 3):
        flip(table, content, 8 * byte + rng.randrange(8))
        # A higher format number cannot be told from that of a newer windmark.
        with contextlib.suppress(DamagedStoreError, InputError):
            assert store.rows(260, "daily").equals(rows)


def test_mending_gives_a_table_of_the_release_its_checksums(desk, table):
    before = desk.store.station(260)
    as_released(table)
    assert not desk.store.verify(260, "daily")
    assert not mend(desk.workspace).notices
    assert desk.store.verify(260, "daily")
    assert desk.store.station(260) == before


@pytest.mark.parametrize("bit", [800, -800])
def test_mending_restores_the_table_and_says_so(desk, table, bit):
    content = table.read_bytes()
    flip(table, content, bit)
    desk.store.marker.write_text('{"format": 1, "simulatdd": false}')
    (notice,) = mend(desk.workspace).notices
    assert notice.values == {"table": str(table)}
    assert table.read_bytes() == content
    assert json.loads(desk.store.marker.read_text()) == {"format": 1, "simulated": False}


@pytest.mark.parametrize("bit", [800, -800])
def test_a_table_without_its_raw_files_is_named_and_left(desk, table, bit):
    flip(table, table.read_bytes(), bit)
    shutil.rmtree(desk.workspace.raw)
    ((number, message),) = mend(desk.workspace).failures
    assert number == 260
    assert str(table) in message
    assert table.exists()
