import contextlib
import random
from datetime import UTC, date, datetime

import h5py
import polars as pl
import pytest

from pipeline.core.errors import InputError
from pipeline.records.columns import GUST, MEAN
from pipeline.records.ingest import ingest_files, rebuild_store
from pipeline.records.platform import netcdf as reader
from pipeline.records.store.contents import Store
from tests.data_platform import netcdf

MEANS, GUSTS = [4.0, 5.0, 12.5, 6.0, 7.0, 7.5], [8.0, 9.0, 19.25, 9.0, 11.0, 10.0]
LAST_HOUR = netcdf("2024-01-01T23:10", ff=[MEANS], gff=[GUSTS], dd=[[270] * 6])


def test_six_steps_make_an_hour_with_their_mean_and_their_peaks(desk):
    desk.ingest(LAST_HOUR, "day.nc")
    assert desk.store.hourly(260).rows() == [
        (datetime(2024, 1, 2, tzinfo=UTC), 7, 12.5, 19.25, 270)
    ]
    assert desk.store.ten_minute_peaks(260).rows() == [(date(2024, 1, 1), 12.5)]
    stored = desk.store.station(260)
    assert (stored.first, stored.last) == (date(2024, 1, 1),) * 2
    assert stored.has_ten_minute_peaks
    assert [notice.code for notice in stored.notices] == ["unvalidated-days"]


def test_single_steps_join_by_station_in_any_order_and_rebuild(desk):
    for index in (5, 0, 3, 1, 4, 2):
        assert not desk.store.numbers() or desk.daily() == [None]
        first = f"2024-01-01T10:{index + 1}0" if index < 5 else "2024-01-01T11:00"
        rows = {"06260": [MEANS[index]], "06240": [-9999], "78990": [3]}
        order = sorted(rows, reverse=index % 2)
        desk.ingest(netcdf(first, order, ff=[rows[name] for name in order]), "step.nc")
    assert (desk.store.numbers(), desk.daily()) == ([260], [7.0])
    assert not rebuild_store(desk.workspace).failures
    assert desk.daily() == [7.0]


def test_the_gust_is_the_higher_of_the_two_that_knmi_gives(desk):
    gusts = {"gff": [[9, 8, 7]], "fx": [[12, -9999, 6]]}
    desk.ingest(netcdf("2024-01-01T10:10", ff=[[5, 5, 5]], **gusts), "day.nc")
    assert desk.store.rows(260, "ten-minute")["gust_m_s"].to_list() == [12, 8, 7]


def test_validated_hours_and_their_gaps_stay_and_later_hours_are_added(desk):
    desk.ingest("STN,YYYYMMDD,HH,FH,FF,FX\n260,20240101,1,50,60,90\n260,20240101,3,50,60,90\n")
    assert not desk.store.station(260).has_ten_minute_peaks
    assert desk.store.ten_minute_peaks(260).is_empty()
    desk.ingest(netcdf("2024-01-01T00:10", ff=[[20.0] * 24]), "day.nc")
    hours = desk.store.hourly(260).select(pl.col("time").dt.hour(), "hourly_mean_m_s")
    assert hours.rows() == [(1, 5), (3, 5), (4, 20)]


def test_packed_values_are_unpacked(desk):
    def packed(file):
        file["ff"].attrs.update({"scale_factor": 0.1, "add_offset": 1.0})

    desk.ingest(netcdf("2024-01-01T10:10", change=packed, ff=[[50, -9999]]), "day.nc")
    assert desk.daily("ten_minute_m_s") == [6.0]


def huge(file):
    file.create_dataset("gff", shape=(10**6, 10**6), dtype="f8", chunks=(10, 10))


def huge_chunk(file):
    file.create_dataset("gff", (1, 1), "f8", maxshape=(None, None), chunks=(10**4, 10**4))


def linked(file):
    file["gff"] = h5py.ExternalLink("other.nc", "gff")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (huge, "more than the limit of 5,000,000 values"),
        (huge_chunk, "more than the limit of 5,000,000 values"),
        (linked, "not one of KNMI's"),
        (lambda file: file.move("ff", "u10"), "not one of KNMI's"),
        (lambda file: file["ff"].attrs.update(units="kt"), "in m/s"),
        (lambda file: file["time"].attrs.update(units="s"), "since when"),
        (lambda file: file["time"].attrs.update(units="days since 1950-01-01"), "do not fit"),
    ],
)
def test_what_is_too_large_or_of_another_kind_is_refused(desk, change, message):
    assert message in desk.refusal(netcdf("2024-01-01T10:10", change=change, ff=[[5]]), "a.nc")


def test_a_crash_of_the_library_is_a_refusal_and_the_next_file_is_read(desk, monkeypatch):
    desk.ingest(LAST_HOUR, "day.nc")
    with monkeypatch.context() as patch:
        patch.setattr(reader.hdf5, "send", lambda *_: reader._unpack._process.kill())
        assert "damaged or incomplete" in desk.refusal(LAST_HOUR + b"\0", "other.nc")
    assert "damaged or incomplete" in desk.refusal(LAST_HOUR[:2000], "cut.nc")
    assert desk.ingest(netcdf("2024-01-03T10:10", ff=[[5]]), "next.nc").stations[0].new_days == 1


def test_changed_bytes_are_read_or_refused():
    rng, read = random.Random(1), 0
    for _ in range(60):
        content = bytearray(LAST_HOUR)
        for _ in range(3):
            content[rng.randrange(8, len(content))] = rng.randrange(256)
        with contextlib.suppress(InputError):
            (piece,) = reader.read_netcdf("a.nc", bytes(content))
            assert piece.rows["ten_minute_m_s"].drop_nulls().is_between(0, 90).all()
            read += 1
    assert 0 < read < 60


def test_real_days_equal_the_bulk_files_within_their_rounding(desk, shared, real_workspace):
    assert not ingest_files(desk.workspace, sorted(shared.glob("ten_minute/20*.nc"))).failures
    bulk, both = Store(real_workspace), []
    for number in set(desk.store.numbers()) & set(bulk.numbers()):
        ours = desk.store.hourly(number).drop_nulls("hourly_mean_m_s")
        last = desk.store.rows(number, "ten-minute").select("time", last="ten_minute_m_s")
        hours = ours.join(last, on="time").join(bulk.hourly(number), on="time", suffix="_bulk")
        both.append(hours.with_columns(station=number))
    hours = pl.concat(both)
    assert hours.height > 2500
    # The bulk files are in whole m/s. A mean of six means may differ a little from the hour's.
    assert (hours["last"] - hours["ten_minute_m_s_bulk"]).abs().max() <= 0.5
    assert (hours["hourly_mean_m_s"] - hours["hourly_mean_m_s_bulk"]).abs().max() < 0.53
    # These files lack fx. Their gff can miss a gust, and never has one that the bulk files lack.
    gusts = hours["gust_m_s"] - hours["gust_m_s_bulk"]
    assert gusts.max() < 0.51
    assert (gusts.abs() < 0.51).mean() > 0.94
    days = pl.concat(
        desk.store.daily(n).drop_nulls("daily_mean_m_s").join(bulk.daily(n), on="date")
        for n in hours["station"].unique()
    )
    equal = (((pl.col(n) - pl.col(f"{n}_right")).abs() <= 0.5).sum() for n in (MEAN, GUST))
    assert days.select(pl.len(), *equal).row(0) == (74, 74, 72)


def test_real_single_steps_equal_the_hours_last_ten_minutes(desk, shared, real_workspace):
    assert not ingest_files(desk.workspace, sorted(shared.glob("ten_minute/KMDS*.nc"))).failures
    bulk = Store(real_workspace)
    steps = pl.concat(
        desk.store.rows(number, "ten-minute").join(bulk.hourly(number), on="time")
        for number in set(desk.store.numbers()) & set(bulk.numbers())
    )
    differences = (steps["ten_minute_m_s"] - steps["ten_minute_m_s_right"]).drop_nulls()
    assert len(differences) > 40
    assert differences.abs().max() <= 0.5
