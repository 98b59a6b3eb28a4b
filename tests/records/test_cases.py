"""Made-up files on which the first release went wrong, each with its right value."""

from pathlib import Path

import pandas as pd
import pytest
from scipy import stats

from pipeline.records.knmi.simulation import SimulatedStation, simulate

CASES = Path(__file__).with_name("cases")
MAST = "--mast A --height 10 --latitude 52.1 --longitude 4.3"


@pytest.fixture
def run(cli, tmp_path):
    return lambda *words: cli(*words, "--workspace", tmp_path)


@pytest.fixture
def ingest(run):
    def take(name, time, speed, options):
        columns = ("--time-column", time, "--speed-column", speed)
        return run("ingest", CASES / name, *MAST.split(), *columns, *options.split())

    return take


def hours(run, column, mast="A"):
    return {row["time"]: row[column] for row in run("series", mast, "--hourly", "--json").json}


def test_monthly_maxima(run, tmp_path):
    refused = run("fit", "--values", CASES / "monthly_maxima.csv", "--column", "gust")
    assert refused.code == 2
    assert "not one maximum a year: by 'month', 2001 has 12 values" in refused.err
    months = pd.read_csv(CASES / "monthly_maxima.csv")
    months.loc[months.groupby(months.index // 12)["gust"].idxmax()].to_csv(tmp_path / "years.csv")
    fitted = run("fit", "--values", tmp_path / "years.csv", "--column", "gust", "--json").json
    assert fitted["return_levels"][0]["value"] == pytest.approx(40.09, abs=0.005)


def test_a_code_in_knots(run, ingest):
    outcome = ingest("code_in_knots.csv", "date", "speed", "--unit knots --averaging 1h")
    assert "line 3002: 99.9 in column speed" in outcome.err
    level = run("fit", "A", "--json").json["return_levels"][0]["value"]
    assert level == pytest.approx(22.75, abs=0.005)
    days = pd.read_csv(CASES / "code_in_knots.csv", parse_dates=["date"]).query("speed < 99")
    maxima = days.groupby((days["date"] + pd.DateOffset(months=6)).dt.year)["speed"].max()
    by_scipy = stats.gumbel_r.ppf(0.98, *stats.gumbel_r.fit(maxima * 1852 / 3600))
    assert level == pytest.approx(by_scipy, abs=0.001)


def test_two_stations(run, ingest):
    options = "--unit m/s --averaging 10min"
    refused = ingest("two_stations.csv", "time", "speed", options)
    assert (refused.code, "column 'station' has COAST, TOWN" in refused.err) == (2, True)
    for name, speed_m_s in (("COAST", 20.5), ("town", 8.5)):
        ingest(
            "two_stations.csv", "time", "speed", f"{options} --where station={name} --mast {name}"
        )
        assert run("ingest", "--rebuild").code == 0
        assert set(hours(run, "hourly_mean_m_s", name).values()) - {None} == {speed_m_s}


def test_two_minute_means(run, ingest):
    refused = ingest("two_minute_means.csv", "time", "speed", "--unit knots --averaging 2min")
    assert refused.code == 2
    assert "can be kept: it has a mean over 2min every 60 minutes" in refused.err
    assert run("stations", "--json").json == []


def test_a_knmi_file_without_wind_keeps_nothing(run, desk):
    empty = desk.write(desk.days(FHX=[None, None]))
    assert "can be kept" in run("ingest", empty).err
    assert run("ingest", empty, desk.write(desk.days(270, FHX=[50]))).code == 0


def test_ten_minute_days_are_corrected_from_their_own_gusts(run, ingest):
    options = "--gust-column gust --direction-column dir --unit m/s --averaging 10min"
    ingest("ten_minute_days.csv", "date", "ten", options)
    measured, basic = (
        run("fit", "A", "--variable", "ten-minute", "--basis", basis, "--json").json
        for basis in ("measured", "basic")
    )
    # Gusts of 1.45 times the 10-minute mean are those of slightly rougher land than the code's.
    ratio = basic["return_levels"][0]["value"] / measured["return_levels"][0]["value"]
    assert 1 < ratio < 1.08


def test_a_roof_mast_leaves_the_national_result_alone(run, ingest, tmp_path):
    places = {901: (52.0, 4.2), 902: (52.3, 4.9), 903: (51.8, 4.9)}
    stations = [SimulatedStation(n, f"Polder {n}", *places[n], basic_m_s=27.0) for n in places]
    simulate(tmp_path / "source", stations, hourly_from_year=2024)
    # Simulated and measured values never mix, and this mast is made up too.
    mast = tmp_path / "roof.csv"
    mast.write_text(f"SIMULATED\n{(CASES / 'roof_mast.csv').read_text()}")
    run("ingest", tmp_path / "source")
    place = ("--latitude", 51.921, "--longitude", 4.4)
    before = run("wind", *place, "--json").json
    options = "--gust-column gust --direction-column dir --unit m/s --averaging 1h --height 40"
    assert ingest(mast, "date", "speed", f"{options} --latitude 51.921 --longitude 4.4").code == 0
    assert run("wind", *place, "--json").json["basic_m_s"] == before["basic_m_s"]
    (tmp_path / "windmark.toml").write_text("[stations.1000]\nin_field = true\n")
    admitted = run("wind", *place, "--json").json
    assert admitted["basic_m_s"] != before["basic_m_s"]
    assert "own-masts-in-field" in [notice["code"] for notice in admitted["notices"]]


def test_a_loggers_preamble(run, ingest):
    ingest("logger_preamble.txt", "Timestamp", "Avg_m/s", "--averaging 10min")
    expected = {"2024-01-21T00:00:00Z": 10.5, "2024-01-21T01:00:00Z": 20.5}
    assert hours(run, "hourly_mean_m_s") == expected


def test_metar(run, ingest):
    ingest("metar.csv", "valid", "sknt", "--gust-column gust --unit knots --averaging 10min")
    (day,) = run("series", "A", "--json").json
    assert (day["ten_minute_m_s"], day["gust_m_s"]) == (12.861, 20.578)


def test_mph(run, ingest):
    ingest("mph.csv", "time", "speed (mph)", "--averaging 1h")
    assert list(hours(run, "hourly_mean_m_s").values()) == [17.882] * 4


def test_potential_wind(run, ingest):
    as_mast = ingest("potential_wind.txt", "DATE", "UP", "--time-column TIME --averaging 1h")
    for refused in (run("ingest", CASES / "potential_wind.txt"), as_mast):
        assert refused.code == 2
        assert "KNMI's potential wind" in refused.err
        assert "must not be corrected again" in refused.err
