import hashlib
import json
from datetime import date

import numpy as np
import polars as pl
import pyarrow.parquet as pq
import pytest

from pipeline.core.errors import InputError
from pipeline.records.ingest import rebuild_store
from pipeline.records.quality import resolution_m_s
from pipeline.records.stations import knmi_stations
from pipeline.records.store.contents import Store
from pipeline.records.store.days import extend_days


def hourly(*rows):
    return "STN,YYYYMMDD,HH,DD,FH,FF,FX\n" + "".join(f"260,{row}\n" for row in rows)


def test_hours_fill_only_what_the_daily_file_lacks(desk):
    desk.ingest(desk.days(FHX=[100], FHXH=[3], FXX=[None]))
    desk.ingest(
        hourly("20200101,24,90,120,110,180", "20200102,1,90,30,40,50", "20200102,2,180,30,20,60")
    )
    assert desk.store.daily(260).rows() == [
        (date(2020, 1, 1), 10, 11, 18, None, 90, 3, 24),
        (date(2020, 1, 2), 3, 4, 6, None, 135, 1, 2),
    ]


def test_days_made_from_real_hours_agree_with_knmi_s_own(real_workspace):
    store = Store(real_workspace)
    theirs = store.rows(260, "daily")
    both = theirs.join(extend_days(theirs.clear(), store.hourly(260)), on="date")
    assert both.height > 4000
    for column, tolerance in (("hourly_mean_m_s", 0), ("gust_m_s", 0), ("daily_mean_m_s", 0.06)):
        assert ((both[column] - both[f"{column}_right"]).abs() <= tolerance).mean() > 0.995
    turn = (both["direction_deg"] - both["direction_deg_right"] + 180) % 360 - 180
    assert turn.abs().median() <= 3


def test_real_stations(real_workspace):
    store = Store(real_workspace)
    assert store.resolve("eelde").station.number == 280
    assert store.resolve(257).variables == ()
    storm = store.daily(225).filter(date=date(1976, 1, 3))
    assert storm["hourly_mean_m_s"].item() == 33.4


def test_the_metadata_has_the_format_and_each_checksum(desk):
    text = desk.days(FHX=[None, 50, 60, None])
    desk.ingest(text)
    facts = json.loads(pq.read_metadata(desk.store.path(260, "daily")).metadata[b"windmark"])
    assert facts["format"] == 1
    assert facts["sources"][0]["sha256"] == hashlib.sha256(text.encode()).hexdigest()
    stored = desk.store.resolve(260)
    assert (stored.first, stored.last) == (date(2020, 1, 2), date(2020, 1, 3))


def test_the_fingerprint_follows_the_values_and_not_the_files(desk):
    def fingerprint_after(**columns):
        desk.ingest(desk.days(**columns))
        return desk.store.station(260).fingerprint

    first = fingerprint_after(FHX=[50, 60], FHXH=[1, None])
    assert fingerprint_after(FHX=[50]) == first
    assert fingerprint_after(FHX=[50, 70]) != first


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ("Rotterdam", "343 Rotterdam Geulhaven, 344 Rotterdam Airport"),
        ("De Bild", "Did you mean 'De Bilt'"),
        ("240", "Schiphol Airport is not in the store"),
        ("999", "Unknown station '999'"),
        ("", "Unknown station"),
    ],
)
def test_a_station_that_cannot_be_resolved(desk, wanted, message):
    for station in (260, 343, 344):
        desk.ingest(desk.days(station, FHX=[50]))
    with pytest.raises(InputError, match=message):
        desk.store.resolve(wanted)


def test_a_store_from_a_newer_version_is_refused_and_left_alone(desk):
    desk.ingest(desk.days(FHX=[50]))
    path = desk.store.path(260, "daily")
    pl.read_parquet(path).write_parquet(path, metadata={"windmark": '{"format": 2}'})
    newer = path.read_bytes()
    with pytest.raises(InputError, match="newer windmark"):
        desk.store.daily(260)
    assert "newer windmark" in rebuild_store(desk.workspace).failures[0].message
    assert path.read_bytes() == newer
    desk.store.marker.write_text('{"format": 2}')
    with pytest.raises(InputError, match="newer windmark"):
        rebuild_store(desk.workspace)


def test_knmi_changed_from_knots_to_m_s_in_july_1996():
    days = np.array(["1996-06-30", "1996-07-01"], "datetime64[D]")
    assert resolution_m_s(knmi_stations()[260], days) == pytest.approx([0.5144, 1], abs=1e-4)
