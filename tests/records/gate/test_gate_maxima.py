"""Maxima that were taken elsewhere meet the same checks in a file, a Series and an array."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windmark
from pipeline.records.gate.maxima import check_maxima
from pipeline.records.tabular.values import read_values

MAXIMA = stats.gumbel_r.rvs(25, 3, size=24, random_state=1).round(1)
MONTHS = pd.date_range("2000-01-01", periods=24, freq="MS")
YEARS = pd.date_range("1990-01-25", periods=24, freq="12MS")
FORMS = ("%Y-%m-%d", "%d-%m-%Y", "%m/%d/%y", "%Y-%m", "%Y%m", "%Y%m%d", "%b %Y", "%b-%y", "%m.%Y")
FORMS += ("%Y", "%Y-W%W", "%Y-%m-%dT12:00Z")


@pytest.fixture(params=["file", "series"])
def check(request, desk):
    """Gives the warnings of the gate."""

    def through_gate(labels, values=MAXIMA):
        frame = pd.DataFrame(labels | {"peak": values})
        if request.param == "file":
            return list(map(str, read_values(desk.write(frame.to_csv(index=False)), "peak")[1]))
        fitted = windmark.fit(frame.set_index(list(labels))["peak"], interval="none")
        return [warning for warning in fitted.warnings if warning.startswith("The Series")]

    return through_gate


@pytest.mark.parametrize("form", FORMS)
def test_dates_in_any_form(check, form):
    assert check({"when": YEARS.strftime(form)}) == []
    with pytest.raises(windmark.InputError, match="not one maximum a year"):
        check({"when": MONTHS.strftime(form)})


@pytest.mark.parametrize(
    "labels",
    [
        {"label": MONTHS.to_period("M")},
        {"x": pd.period_range("2000Q1", periods=24, freq="Q")},
        {"x": MONTHS.date},
        {"jaar": MONTHS.year, "maand": MONTHS.month},
        {"yr": MONTHS.year % 100},
        {"time": MONTHS.year + (MONTHS.month - 1) / 12},
        {"date": (MONTHS - pd.Timestamp("1899-12-30")).days},
        {"year": [str(month.year) if month.month == 1 else "" for month in MONTHS]},
        {"season": np.repeat([f"{y}/{y - 1999:02}" for y in range(2000, 2012)], 2)},
        {"x": MONTHS.strftime("%B")},
        {"week": range(1, 25)},
        {"x": ["DJF", "MAM", "JJA", "SON"] * 6},
    ],
)
def test_other_labels_of_rows_within_a_year(check, labels):
    with pytest.raises(windmark.InputError, match="not one maximum a year"):
        check(labels)


@pytest.mark.parametrize(
    "labels",
    [
        {"date": [f"{y}-12-20" if y % 2 else f"{y + 1}-01-20" for y in range(1990, 2014)]},
        {"date": [f"{y - 1}-12-20" if y % 2 else f"{y}-01-20" for y in range(1990, 2014)]},
        {"winter": [f"{year}-{year + 1}" for year in range(1990, 2014)]},
        {"year": YEARS.year, "month": np.random.default_rng(0).integers(1, 13, 24)},
        {"rank": range(1, 25), "station": [260] * 24, "pressure": np.arange(24) + 980.5},
        {"name": [f"storm {letter}" for letter in "abcdefghijklmnopqrstuvwx"]},
    ],
)
def test_labels_of_yearly_maxima(check, labels):
    assert check(labels) == []


@pytest.mark.parametrize("column", ["station", "height_m", "naam"])
def test_several_places(check, column):
    places = {column: np.repeat([10, 40], 12)}
    with pytest.raises(windmark.InputError, match=f"several stations or heights: '{column}'"):
        check(places | {"year": np.tile(YEARS.year[:12], 2)})
    assert "several stations or heights" in check(places | {"year": YEARS.year})[0]


@pytest.mark.parametrize("code", [99, 99.9, 999, -99, 6999, 9999.9, 9.96921e36])
@pytest.mark.parametrize("factor", [1, 1.94])
def test_a_code_among_maxima(check, code, factor):
    values = np.append(MAXIMA[:-1] * factor, code).round(1)
    if (code, factor) == (99, 1.94):
        assert "99 may be a code" in check({"year": YEARS.year}, values)[0]
        return
    with pytest.raises(windmark.InputError, match="code for no value"):
        check({"year": YEARS.year}, values)
    with pytest.raises(windmark.InputError, match="Value 24"):
        windmark.fit(values)


def test_maxima_that_are_not_wind(check):
    assert check({"year": YEARS.year}, (MAXIMA * 15).round()) == []
    assert check({"year": YEARS.year}, np.append(MAXIMA[:-1] * 40, 999).round()) == []


def test_a_stated_unit_bounds_the_values(desk):
    with pytest.raises(windmark.InputError, match=r"line 3: '250'.*no wind speed in m/s"):
        read_values(desk.write("gust (m/s)\n25\n250\n"), "gust (m/s)")


def test_a_unit_above_the_table_or_in_the_name_of_a_series(desk):
    with pytest.raises(windmark.InputError, match="no wind speed in m/s"):
        read_values(desk.write("# unit: m/s\ngust\n25\n250\n"), "gust")
    with pytest.raises(windmark.InputError, match="no wind speed in m/s"):
        windmark.fit(pd.Series(MAXIMA * 10, name="gust (m/s)"))


def test_maxima_in_several_units(check):
    with pytest.raises(windmark.InputError, match="several units"):
        check({"year": YEARS.year, "unit": np.repeat(["kt", "m/s"], 12)})


@pytest.mark.parametrize(("value", "words"), [(0, "far below"), (55.5, "far above")])
def test_a_value_apart_from_the_rest(check, value, words):
    assert words in check({"year": YEARS.year}, np.append(MAXIMA[:-1], value))[0]


def test_sound_maxima_are_seldom_doubted():
    samples = stats.gumbel_r.rvs(25, 3, size=(1000, 20), random_state=0).round(1)
    doubts = [check_maxima("", sample, {}, None, None) for sample in samples]
    # A simulation of the same rule on 40,000 samples gives 3.3%.
    assert 15 < sum(map(bool, doubts)) < 50


def test_a_stated_code_is_left_out(desk):
    table = "Missing value: 0\nyear,gust\n2001,25\n2002,0\n2003,27\n"
    assert read_values(desk.write(table), "gust")[0].tolist() == [25, 27]


@pytest.mark.parametrize("values", [YEARS.year, YEARS, MAXIMA > 25], ids=range(3))
def test_what_stands_beside_the_maxima_is_not_fitted(values):
    with pytest.raises(windmark.InputError, match=r"years that follow|times or truth values"):
        windmark.fit(values)


def test_masked_values_are_left_out():
    masked = np.ma.masked_array([*MAXIMA, 60, 9.96921e36], [False] * 24 + [True] * 2)
    fitted = windmark.fit(masked, interval="none")
    location, scale = stats.gumbel_r.fit(MAXIMA)
    assert (fitted.n, fitted.parameters["location"]) == (24, pytest.approx(location))
    assert fitted.parameters["scale"] == pytest.approx(scale)
    assert "2 masked values were left out." in fitted.warnings


def test_more_bare_values_than_a_record_has_years():
    assert "maxima of 240 years" in windmark.fit(np.tile(MAXIMA, 10), interval="none").warnings[0]
