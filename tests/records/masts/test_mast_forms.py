"""Times, directions and units as loggers and analysts write them."""

from datetime import UTC, date, datetime

import pytest

from pipeline.core.errors import InputError
from pipeline.records.ingest import rebuild_store
from pipeline.records.options import Averaging, DateOrder, Mast, Unit


def pier(time="time", speed="speed", gust=None, direction=None, zone="UTC"):
    times = tuple(time.split(","))
    return Mast("Pier", times, speed, Averaging.HOUR, gust, direction, zone, 24, 52.1, 4.3)


def vane_log(cells):
    rows = (f"2024-01-21 {hour:02}:00,5,{cell}\n" for hour, cell in enumerate(cells, start=1))
    return "time,speed,from\n" + "".join(rows)


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("year,month,day,hour", "2024,1,21,9"),
        ("year,month,day,hour", "2024.0,1.0,21.0,9.0"),
        ("year,month,day,clock", "2024,jan,21,09:00"),
        ("YY,MM,DD,hh,mm", "2024,01,21,9,0"),
        ("dag,maand,jaar,uur", "21,1,2024,9"),
        ("date,hour,minute", "21-01-2024,9,0"),
        ("date,clock", "2024-01-21,9 AM"),
        ("time", "2024-01-21 09"),
        ("time", "20240121 0900"),
    ],
)
def test_a_time_in_parts(desk, columns, cells):
    desk.ingest(f"{columns},speed\n{cells},7.5\n", mast=pier(columns), unit=Unit.M_S)
    assert not rebuild_store(desk.workspace).failures
    assert desk.store.hourly(1000)["time", "hourly_mean_m_s"].rows() == [
        (datetime(2024, 1, 21, 9, tzinfo=UTC), 7.5)
    ]


def test_parts_that_leave_day_and_month_open_take_the_date_order(desk):
    content, mast = "a,b,c,speed\n2,1,2024,7\n", pier("a,b,c")
    assert "--date-order" in desk.refusal(content, mast=mast, unit=Unit.M_S)
    desk.ingest(content, mast=mast, unit=Unit.M_S, date_order=DateOrder.MDY)
    assert desk.daily("date", 1000) == [date(2024, 2, 1)]


@pytest.mark.parametrize(
    ("columns", "content", "message"),
    [
        ("y,m,d", "y,m,d,speed\n2023,2,29,5\n", "line 2: '2023-02-29' in column y-m-d"),
        ("y,m,d,h,n", "y,m,d,h,n,speed\n2024,1,1,9,,5\n", "'09:' in column h:n"),
        ("y,m,d,h", "y,m,d,h,speed\n2024,3,31,2,5\n", "2024-03-31 02:00:00 does not exist"),
        ("d", "d,h,speed\n2024-01-01,1,5\n2024-01-01,2,6\n", "a further --time-column"),
        ("d,h", "d,h,speed\n2024-01-01,13.00,5\n2024-01-01,13.50,6\n", "half past or ten to"),
    ],
)
def test_a_faulty_time_is_named(desk, columns, content, message):
    mast = pier(columns, zone="Europe/Amsterdam")
    assert message in desk.refusal(content, mast=mast, unit=Unit.M_S)


@pytest.mark.parametrize("columns", ["a,b,c,d,e,f", "a,a"])
def test_time_columns_that_cannot_be_meant(columns):
    with pytest.raises(InputError, match="--time-column"):
        pier(columns)


@pytest.mark.parametrize(
    "cells", ["N NE e SE S SW W NW calm 200°", "N NO o ZO Z ZW W NW variabel 200"]
)
def test_points_of_the_compass(desk, cells):
    desk.ingest(vane_log(cells.split()), mast=pier(direction="from"), unit=Unit.M_S)
    found = desk.store.hourly(1000)["direction_deg"].to_list()
    assert found == [360, 45, 90, 135, 180, 225, 270, 315, None, 200]


def test_points_of_three_letters(desk):
    content = "time,speed,from\n2024-01-21,5,ONO\n2024-01-22,5,ZZW\n2024-01-23,5,NNW\n"
    desk.ingest(content, mast=pier(direction="from"), unit=Unit.M_S)
    assert desk.daily("direction_deg", 1000) == [67.5, 202.5, 337.5]


@pytest.mark.parametrize(
    ("cells", "message"), [("SE O", "'O' in column from stands beside 'SE'"), ("N Up", "'Up'")]
)
def test_points_of_another_language(desk, cells, message):
    content = vane_log(cells.split())
    assert message in desk.refusal(content, mast=pier(direction="from"), unit=Unit.M_S)


def test_a_logger_table_with_a_row_of_units_and_its_codes(desk):
    content = (
        '"TOA5","CR1000"\n"time","speed"\n"TS","meters/second"\n"","Avg"\n'
        '"2024-01-21 01:00:00",5.5\n"2024-01-21 02:00:00",7999\n"2024-01-21 03:00:00",---\n'
    )
    assert "7999" in str(desk.ingest(content, mast=pier()).notices[0])
    assert desk.daily(station=1000) == [5.5]


@pytest.mark.parametrize(
    ("header", "speed", "message"),
    [
        ("time,speed\n,knots", "speed", "says knots, but --unit says m/s"),
        ("time,speed\n,[Bft]", "speed", "is in bft"),
        ("time,wind_mph", "wind_mph", "says mph, but --unit says m/s"),
        ("time,v\n,m/s\n2024-01-20 01:00,5\ntime,v\n,km/h", "v", "different units"),
    ],
)
def test_a_stated_unit_is_not_overruled(desk, header, speed, message):
    content = f"{header}\n2024-01-21 01:00,5\n"
    assert message in desk.refusal(content, mast=pier(speed=speed), unit=Unit.M_S)


def test_swapped_means_and_gusts(desk):
    content = "time,speed,gust\n2024-01-21 01:00,15,9\n"
    assert "--gust-column" in desk.refusal(content, mast=pier(gust="gust"), unit=Unit.M_S)


def test_a_column_name_with_its_accent_apart(desk):
    desk.ingest("time,ve\u0301lo\n2024-01-21 01:00,5\n", mast=pier(speed="vélo"), unit=Unit.M_S)
    assert desk.daily(station=1000) == [5]
