from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.records.options import DateOrder
from pipeline.records.tabular.tables import find_tables, named_columns
from pipeline.records.tabular.texts import Text
from pipeline.records.tabular.times import read_clock, read_times


def table(*cells):
    text = Text("file", "when\tspeed\n" + "".join(f"{cell}\t1\n" for cell in cells))
    return find_tables(text, named_columns({"time": "when", "speed": "speed"}, key="speed"))[0]


def moment(cell, order=None):
    return read_times(table(cell), "time", order).seconds.astype("datetime64[s]").item(0)


@given(
    st.datetimes(datetime(1901, 1, 1), datetime(2060, 1, 1)),
    st.sampled_from(
        [
            ("%Y-%m-%dT%H:%M:%S", None),
            ("%Y/%m/%d %H:%M", None),
            ("%Y%m%d%H%M", None),
            ("%Y%m%dT%H%M%S", None),
            ("%d-%b-%Y %H:%M", None),
            ("%A, %B %d, %Y %I:%M %p", None),
            ("%d.%m.%Y %H.%M", DateOrder.DMY),
            ("%m/%d/%Y %I:%M:%S %p", DateOrder.MDY),
        ]
    ),
)
def test_what_strftime_writes_is_read_back(time, form):
    time = time.replace(second=0, microsecond=0)
    assert moment(time.strftime(form[0]), form[1]) == time


@pytest.mark.parametrize(
    "cell", ["32898.75", "32898,75", "633290400", "633290400000", "25 jan. 1990 18u00"]
)
def test_counts_of_days_and_seconds_and_dutch_spelling(cell):
    assert moment(cell) == datetime(1990, 1, 25, 18)


def test_an_offset_is_kept_apart():
    cells = ("2020-07-01T12:00+02:00", "2020-07-01 12:00Z", "2020-07-01 12:00")
    np.testing.assert_equal(read_times(table(*cells), "time", None).offsets_s, [7200, 0, np.nan])


@pytest.mark.parametrize(
    ("cells", "minutes"),
    [(("1", "24"), [60, 1440]), (("10", "1310"), [10, 790]), (("1899-12-31 13:10:00",), [790])],
)
def test_times_of_day(cells, minutes):
    assert list(read_clock(table(*cells), "time").seconds // 60) == minutes


@pytest.mark.parametrize("cell", ["1990", "2021-02-29", "2020-01-01 25:00", "yesterday", "2020-01"])
def test_what_is_no_moment_is_refused(cell):
    with pytest.raises(InputError, match=f"line 2: '{cell}'"):
        moment(cell)


def test_a_column_in_two_orders_is_refused():
    with pytest.raises(InputError, match="line 4: '01/15/2020'"):
        read_times(table("13/01/2020", "14/01/2020", "01/15/2020"), "time", None)
