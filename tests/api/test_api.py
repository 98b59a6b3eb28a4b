"""The public API, against the command line, scipy and its own page."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windmark


def test_the_page_lists_exactly_the_public_names():
    page = (Path(__file__).parents[2] / "docs/reference/api.md").read_text(encoding="utf-8")
    tables = page[page.index("## Functions") : page.index("| Code |")] + page.split("## Results")[1]
    assert set(re.findall(r"^\| `(\w+)", tables, re.MULTILINE)) == set(windmark.__all__)


@pytest.mark.parametrize(
    ("records", "number", "name"), [("simulated", 901, "Dune"), ("real", 330, "Hoek van Holland")]
)
def test_a_station_gives_the_numbers_of_the_command_line(cli, request, records, number, name):
    root = request.getfixturevalue(f"{records}_workspace").root
    expected = cli("fit", number, "--basis", "basic", "--json", "--workspace", root).json
    result = windmark.fit(windmark.extremes(name, basis="basic", workspace=root))
    assert result.to_pandas().reset_index().to_dict("records") == expected["return_levels"]
    assert result.to_pandas().attrs["warnings"] == expected["warnings"] != []
    row = windmark.compare(number, workspace=root).loc["record", "eurocode"]
    compared = cli("compare", number, "--json", "--workspace", root).json
    # The JSON gives these two to twelve decimals.
    assert compared["basic_m_s"] == round(float(row["like_for_like_m_s"]), 12)
    assert compared["own_years_m_s"] == round(expected["return_levels"][0]["value"], 12)


@pytest.mark.parametrize(("records", "number"), [("simulated", 901), ("real", 344)])
def test_a_pandas_series_has_its_rounding_recognised(request, records, number):
    root = request.getfixturevalue(f"{records}_workspace").root
    options = {"sample": "pot", "threshold": 13.0, "separation_hours": 0}
    speeds = windmark.series(number, workspace=root)["hourly_mean_m_s"]
    own = windmark.fit(windmark.extremes(speeds, **options), "exponential")
    stored = windmark.fit(windmark.extremes(number, workspace=root, **options), "exponential")
    assert own.parameters == pytest.approx(stored.parameters, rel=2e-3)


def test_yearly_maxima_of_a_zoned_series_agree_with_pandas():
    times = pd.date_range("2000-01-01", "2019-12-31 23:00", freq="h", tz="UTC")
    speeds = pd.Series(8 * np.random.default_rng(1).weibull(2, len(times)), times)
    maxima = windmark.extremes(speeds.tz_convert("Europe/Amsterdam"), block="calendar")
    expected = speeds.groupby(times.year).max()
    assert maxima.to_pandas()["value"].tolist() == expected.tolist()
    location, scale = stats.gumbel_r.fit(expected)
    level = windmark.fit(expected, periods_years=100).to_pandas().loc[100, "value"]
    assert level == pytest.approx(stats.gumbel_r.ppf(0.99, location, scale))
    assert len(windmark.diagnostics(maxima)["fits"]) > 10


def test_pressure_over_heights():
    table = windmark.pressure("eurocode", [10, 33.3], area="II", terrain="urban")
    # Table NB.5 of the Dutch annex, and Kloet (2024).
    assert table["pressure_kn_m2"].round(2).tolist() == [0.68, 1.07]


def test_ingest_and_list(tmp_path):
    (tmp_path / "etmgeg_392.txt").write_text("# STN,YYYYMMDD,FHX,FXX\n392,20250101,80,130\n")
    assert windmark.stations(workspace=tmp_path).empty
    (tmp_path / "notes.txt").write_text("no wind here")
    with pytest.raises(windmark.InputError, match=r"notes\.txt"):
        windmark.ingest(tmp_path / "etmgeg_392.txt", tmp_path / "notes.txt", workspace=tmp_path)
    assert windmark.stations(workspace=tmp_path).loc[392, "name"] == "Horst"


DAILY = pd.Series(np.linspace(3, 20, 800), pd.date_range("2000-01-01", periods=800))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: windmark.fit(DAILY), "a record, not one maximum a year"),
        (lambda: windmark.fit(344), "extremes"),
        (lambda: windmark.extremes(DAILY.reset_index(drop=True)), "DatetimeIndex"),
        (lambda: windmark.extremes(DAILY, basis="basic"), "need a stored station"),
        (lambda: windmark.extremes(DAILY, years="2000-2001"), "first and the last"),
        (lambda: windmark.extremes(-DAILY), "no speed"),
    ],
)
def test_misuse_is_explained(call, words):
    with pytest.raises(windmark.InputError, match=words):
        call()
