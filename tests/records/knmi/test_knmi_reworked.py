"""KNMI's tables after an analyst's script has rewritten them."""

import pytest


@pytest.mark.parametrize(
    "content",
    [
        '{"STN":{"0":260,"1":260},"date":{"0":20200101,"1":20200102},"FHX":{"0":50,"1":60}}',
        '{"STN":[260,260],"date":[20200101,20200102],"FHX":[50,60]}',
        "STN,YYYYMMDD,FHX\n,,km/h\n260,20200101,18\n260,20200102,21.6\n",
    ],
)
def test_columns_in_json_and_a_row_of_units(desk, content):
    desk.ingest(content)
    assert desk.daily() == pytest.approx([5, 6])


def test_an_offset_in_the_hour_column_counts(desk):
    desk.ingest("STN,date,time,FH\n260,2020-01-01,03:00+01:00,50\n")
    assert desk.store.hourly(260)["time"][0].hour == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("STN,date,FHX (ft/s)\n260,20200101,50\n", "is in ft/s"),
        ("STN,date,FXX\n260,19900125,38\n260,20070118,33\n260,20220218,34\n", "look like m/s"),
        ("STN,date,FHX\n260,2019-12-31T23:00:00Z,50\n", "Dutch midnight"),
        (
            "STN,datetime,HH,FH\n260,2020-01-01 23:00,23,50\n260,2020-01-02 00:00,24,60\n",
            "the day of hour 24",
        ),
    ],
)
def test_what_would_be_misread_is_refused(desk, content, message):
    assert message in desk.refusal(content)
