import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.extremes.sampling.blocks import month_numbers
from pipeline.extremes.sampling.samples import (
    Series,
    from_values,
    peaks_over_threshold,
    yearly_maxima,
)


def calm(first, last, unit="D", **storms):
    """5 m/s from `first` up to `last`, with storms given as on_1991_01_25=30."""
    times = np.arange(first, last, dtype=f"datetime64[{unit}]")
    values = np.full(len(times), 5.0)
    for day, value in storms.items():
        values[times == np.datetime64(day[3:].replace("_", "-"))] = value
    return Series(times, values, np.zeros(len(times)))


def without(series, first, last):
    gap = (series.times >= np.datetime64(first)) & (series.times < np.datetime64(last))
    return Series(series.times, np.where(gap, np.nan, series.values), series.resolution)


def test_a_storm_year_keeps_a_winter_together_and_is_named_by_its_january():
    series = calm("1990-01-01", "1993-01-01", on_1990_12_30=20, on_1991_01_02=22, on_1991_07_01=9)
    storm = yearly_maxima(series)
    assert (storm.years.tolist(), storm.values.tolist()) == ([1991, 1992], [22, 9])
    assert storm.times.astype(str).tolist() == ["1991-01-02", "1991-07-01"]
    assert [each.year for each in storm.excluded] == [1990, 1993]
    calendar = yearly_maxima(series, block="calendar")
    assert (calendar.years.tolist(), calendar.values.tolist()) == ([1990, 1991, 1992], [20, 22, 5])


def test_only_october_to_march_counts_for_coverage():
    series = calm("1990-07-01", "1992-07-01")
    assert len(yearly_maxima(without(series, "1991-04-01", "1991-10-01")).years) == 2
    # 36 of 182 days may go missing, and 37 may not.
    assert len(yearly_maxima(without(series, "1990-10-01", "1990-11-06")).years) == 2
    (lost,) = yearly_maxima(without(series, "1990-10-01", "1990-11-07")).excluded
    assert lost.year == 1991 and str(lost.reason).startswith("79% of")


def test_a_whole_leap_winter_has_full_coverage():
    assert len(yearly_maxima(calm("1990-07-01", "1993-07-01"), min_coverage=1).years) == 3
    short = without(calm("1990-07-01", "1993-07-01"), "1992-02-29", "1992-03-01")
    assert yearly_maxima(short, min_coverage=1).years.tolist() == [1991, 1993]


def test_an_hourly_day_counts_by_its_share_of_hours():
    series = calm("1990-07-01T00", "1992-07-01T00", "h")
    sparse = (series.times >= np.datetime64("1991-11-01")) & (
        series.times < np.datetime64("1992-02")
    )
    series.values[sparse & (np.arange(len(sparse)) % 24 > 0)] = np.nan
    assert yearly_maxima(series).years.tolist() == [1991]


def test_a_high_value_in_a_year_left_out_is_warned_of():
    series = calm("1990-07-01", "1995-07-01", on_1992_01_05=30)
    sample = yearly_maxima(without(series, "1992-01-06", "1993-07-01"))
    assert [(each.year, each.value) for each in sample.excluded] == [(1992, 30), (1993, None)]
    assert "1992 (30.0)" in str(sample.notices[0])
    assert yearly_maxima(without(series, "1992-01-05", "1993-07-01")).notices == ()


def test_peaks_lie_strictly_above_the_threshold_one_to_a_run(daily):
    sample = peaks_over_threshold(daily([10, 11, 13, 12, 5, 14, 5, 5, 10]), threshold=10)
    assert sample.values.tolist() == [13, 14]
    assert sample.positions.tolist() == [2, 5]


@pytest.mark.parametrize(("apart", "expected"), [(47, [21]), (48, [20, 21])])
def test_the_separation_is_in_hours_whatever_the_step(apart, expected):
    series = calm("1991-01-01T00", "1991-02-01T00", "h")
    series.values[[10, 10 + apart]] = 20, 21
    assert peaks_over_threshold(series, threshold=10).values.tolist() == expected


def test_the_default_threshold_is_a_quantile_of_the_daily_maxima():
    series = calm("1991-01-01T00", "1992-01-01T00", "h")
    series.values[:] = np.random.default_rng(0).weibull(2, len(series.values))
    expected = np.quantile(series.values.reshape(-1, 24).max(axis=1), 0.95)
    assert peaks_over_threshold(series).threshold == pytest.approx(expected)


def test_the_rate_is_per_observed_year_and_a_summer_weighs_little():
    storms = {f"on_{year}_{month}_10": 20 for year in range(1991, 2001) for month in ("01", "02")}
    series = calm("1990-07-01", "2000-07-01", **storms)

    def rate(first, last):
        return peaks_over_threshold(without(series, first, last), threshold=10).rate_per_year

    assert rate("2001-01-01", "2001-01-01") == pytest.approx(2)
    assert rate("1992-07-01", "1996-07-01") == pytest.approx(2)
    # Counting days alone would give 2.11 and 1.89.
    assert rate("1993-04-01", "1993-10-01") == pytest.approx(2, abs=0.01)
    assert rate("1993-10-01", "1994-04-01") == pytest.approx(2, abs=0.02)


@given(st.lists(st.integers(0, 30), min_size=1, max_size=80), st.sampled_from([0, 24, 48, 100]))
def test_peaks_match_a_plain_loop_in_any_order(daily, values, separation):
    series = daily([*values, 31])
    expected, last = [], -np.inf
    for day, value in enumerate(series.values):
        if value > 15:
            if (day - last) * 24 >= separation:
                expected.append(value)
            expected[-1], last = max(expected[-1], value), day
    order = np.random.default_rng(0).permutation(len(series.values))
    mixed = Series(series.times[order], series.values[order], series.resolution)
    sample = peaks_over_threshold(mixed, threshold=15, separation_hours=separation)
    assert sample.values.tolist() == expected == mixed.values[sample.positions].tolist()


@pytest.mark.parametrize(
    ("draw", "settings", "message"),
    [
        (yearly_maxima, {"years": (1950, 1960)}, "no values in 1950-1960.*1991-1992"),
        (yearly_maxima, {"years": (1992, 1991)}, "runs backwards"),
        (yearly_maxima, {"years": (1992, 1992)}, "No year of 1992-1992"),
        (yearly_maxima, {"min_coverage": 80}, "between 0 and 1"),
        (yearly_maxima, {"block": "fiscal"}, "Unknown block"),
        (peaks_over_threshold, {"threshold": 40}, "the highest is 5"),
        (peaks_over_threshold, {"threshold": np.nan}, "threshold must be"),
        (peaks_over_threshold, {"quantile": 95}, "between 0 and 1"),
        (peaks_over_threshold, {"separation_hours": -1}, "separation must be"),
    ],
)
def test_bad_settings_are_refused(draw, settings, message):
    with pytest.raises(InputError, match=message):
        draw(calm("1990-07-01", "1991-11-01"), **settings)


def test_bad_records_are_refused(daily):
    with pytest.raises(InputError, match="1990-07-02 is -999"):
        daily([3, -999])
    with pytest.raises(InputError, match="holds no values"):
        yearly_maxima(daily([np.nan]))
    with pytest.raises(InputError, match="not all numbers"):
        from_values(["calm"])
    with pytest.raises(InputError, match="single column"):
        from_values([[1, 2], [3, 4]])


@pytest.mark.parametrize("years", [("1899", "1901"), ("1900", "2100"), ("2099", "2101")])
def test_months_are_those_of_numpys_calendar(years):
    times = np.arange(*years, 23 * 3600, dtype="datetime64[s]")
    assert np.array_equal(month_numbers(times), times.astype("datetime64[M]").astype(int))
