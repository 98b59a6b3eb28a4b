"""`extremes`, `fit` and `compare` on the real records, and on simulated ones."""

import re
import shutil

import numpy as np
import pytest
from scipy import stats

from tests.stations import DUNE, MOVED_IN, SPIKE_DAY, SPIKE_M_S


@pytest.fixture
def run(cli, real_workspace):
    return lambda command: cli(*command.split(), "--workspace", real_workspace.root)


@pytest.fixture
def simulated(cli, simulated_workspace):
    return lambda command: cli(*command.split(), "--workspace", simulated_workspace.root)


@pytest.fixture(params=["simulated", "real"])
def either(request):
    """A command on the real station that it names, or on the simulated Dune instead."""
    if request.param == "real":
        return request.getfixturevalue("run")
    simulated = request.getfixturevalue("simulated")
    return lambda command: simulated(re.sub(r"\d{3}", "901", command, count=1))


@pytest.mark.parametrize(
    ("station", "years", "n", "period", "published"),
    [
        (260, "1929-1954", 26, 50, 26.4),
        (380, "1951-1971", 21, 25, 18.4),
        (380, "1965-1990", 26, 12.5, 19.7),
        (330, "1965-1990", 20, 12.5, 26.5),
    ],
)
def test_the_station_fits_of_kloet(run, station, years, n, period, published):
    options = f"--years {years} --block calendar --method mom --return-period {period}"
    result = run(f"fit {station} {options} --json").json
    assert result["n"] == n
    assert round(result["return_levels"][0]["value"], 1) == published


def test_the_default_fit_is_scipys_gumbel_on_the_listed_maxima(either):
    maxima = [event["value"] for event in either("extremes 344 --json").json["events"]]
    location, scale = stats.gumbel_r.fit(maxima)
    result = either("fit 344 --json").json
    assert result["parameters"] == pytest.approx({"location": location, "scale": scale, "shape": 0})
    (level,) = result["return_levels"]
    assert level["value"] == pytest.approx(stats.gumbel_r.ppf(0.98, location, scale))
    assert level["lower"] < level["value"] < level["upper"]


def test_a_break_sets_the_default_years_and_explicit_years_are_obeyed(run):
    default = run("extremes 260 --json").json
    assert default["first_year"] > 1955
    assert {"year": 1930, "reason": "outside the homogeneous period"} in default["excluded"]
    assert "homogeneous period" in default["warnings"][0]
    whole = run("fit 260 --years 1905-2025 --json").json
    assert whole["n"] > 115
    assert "span a break" in whole["warnings"][0]


def test_a_planted_move_sets_the_default_years_and_explicit_years_are_obeyed(simulated):
    default = simulated("extremes Moved --json").json
    assert default["first_year"] == MOVED_IN
    assert {"year": 1970, "reason": "outside the homogeneous period"} in default["excluded"]
    whole = simulated("fit Moved --years 1961-2025 --json").json
    assert whole["n"] == 65
    assert any("span a break" in warning for warning in whole["warnings"])


def test_a_planted_spike_is_listed_and_can_be_kept(simulated):
    screened = simulated("extremes Moved --variable gust --json").json
    assert max(event["value"] for event in screened["events"]) < 50
    assert str(SPIKE_DAY) in [each.get("time") for each in screened["excluded"]]
    kept = simulated("extremes Moved --variable gust --keep-suspect --json").json
    assert max(event["value"] for event in kept["events"]) == SPIKE_M_S


def test_the_basic_wind_of_a_simulated_station_holds_its_truth(simulated):
    (level,) = simulated("fit Dune --basis basic --json").json["return_levels"]
    assert level["lower"] < DUNE.basic_m_s < level["upper"]
    # The standard error of a 50-year speed from 65 years is about 3%.
    assert level["value"] == pytest.approx(DUNE.basic_m_s, rel=0.07)


def test_a_suspect_value_is_listed_and_can_be_kept(run):
    def highest(result):
        return max(event["value"] for event in result["events"])

    screened = run("extremes 315 --variable gust --json").json
    assert highest(screened) < 45
    assert "2013-02-05" in [each.get("time") for each in screened["excluded"]]
    kept = run("extremes 315 --variable gust --keep-suspect --json").json
    assert highest(kept) == 64
    assert "kept" in kept["warnings"][0]


def test_peaks_lie_over_the_threshold_and_days_apart(either):
    result = either("extremes 330 --sample pot --threshold 20 --separation-hours 96 --json").json
    days = np.array([event["time"] for event in result["events"]], dtype="datetime64[D]")
    assert min(event["value"] for event in result["events"]) > 20
    assert np.diff(days).min() >= np.timedelta64(4, "D")


def test_basic_wind_follows_from_potential_wind_with_a_wider_interval(run):
    measured, potential, basic = (
        run(f"fit 240 --basis {basis} --json").json["return_levels"][0]
        for basis in ("measured", "potential", "basic")
    )
    assert basic["value"] / potential["value"] == pytest.approx(0.978 * 1.10, abs=1e-3)
    # The correction's errors are 1.6% for the station and 2.6% shared. Together that is 3.0%, or
    # 5.8% at the lower bound, in quadrature with the fit's.
    of_fit, widened = (1 - each["lower"] / each["value"] for each in (measured, basic))
    assert widened == pytest.approx(np.hypot(of_fit, 0.058), abs=0.002)


def test_compare_quotes_what_fit_and_pressure_give(either, cli):
    rows = {(r["period"], r["code"]): r for r in either("compare 330 --json").json["comparisons"]}
    row = rows["reference", "tgb1990"]
    options = "--basis potential --years 1965-1990 --return-period 12.5"
    (level,) = either(f"fit 330 {options} --json").json["return_levels"]
    assert (row["like_for_like_m_s"], row["like_for_like_upper_m_s"]) == pytest.approx(
        (level["value"], level["upper"])
    )
    command = f"pressure --code tgb1990 --area II --height 10 --speed {level['value']} --json"
    assert row["like_for_like_kn_m2"] == pytest.approx(cli(*command.split()).json["pressure_kn_m2"])
    assert (row["code_m_s"], round(row["code_kn_m2"], 2)) == (25.0, 0.88)
    assert rows["reference", "tgb1955"]["reason"] == "no complete year of data"
    assert "never replace the code value" in either("compare 330").out


def test_a_column_of_maxima(cli, shared):
    port_pirie = ("--values", shared / "textbook/portpirie.csv", "--column", "sea_level_m")
    options = ("--distribution", "gev", "--return-period", 100)
    (level,) = cli("fit", *port_pirie, *options, "--json").json["return_levels"]
    # Coles (2001).
    assert [level[key] for key in ("lower", "value", "upper")] == pytest.approx(
        [4.49, 4.69, 5.26], abs=0.011
    )
    assert "4.688" in cli("fit", *port_pirie, *options).out


def test_diagnostics_come_with_the_fit(either):
    result = either("fit 330 --basis basic --diagnostics --json").json
    assert {row["distribution"] for row in result["diagnostics"]["fits"]} >= {"gev", "gpd"}
    assert result["diagnostics"]["code_check"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("fit Dunne", "Did you mean"),
        ("fit 901 --years 1850-1860", "no values in 1850-1860"),
        ("fit 901 --years sixties", "1965-1990"),
        ("compare New", "too short"),
        ("fit 901 --variable gust --basis basic", "gusts have no such basis"),
        ("fit 901 --basis raw", "Choose from measured, potential, basic"),
        ("fit 901 --threshold 15", "sample pot"),
        ("extremes 901 --sample pot --threshold 15 --quantile 0.9", "not both"),
        ("fit", "either a STATION"),
        ("fit --values x.csv --column x --sample pot", "--sample needs a station"),
    ],
)
def test_bad_input_gets_one_message(simulated, command, words):
    one_message(simulated(command), words)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("fit 257", "no wind"),
        ("compare 392", "too short"),
        ("fit 260 --years 1905-1930 --basis basic", "cannot be corrected"),
    ],
)
def test_a_real_record_that_cannot_answer_says_why(run, command, words):
    one_message(run(command), words)


def one_message(outcome, words):
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err


def settings_beside(cli, workspace, numbers, folder):
    """Run commands with settings of their own, on a copy of some stations."""
    for step in ("daily", "hourly"):
        (folder / "data/processed" / step).mkdir(parents=True)
        for number in numbers:
            name = f"{step}/{number}.parquet"
            shutil.copy(workspace.processed / name, folder / "data/processed" / name)

    def run(settings, command):
        (folder / "windmark.toml").write_text(settings)
        return cli(*command.split(), "--workspace", folder)

    return run


@pytest.fixture
def with_settings(cli, real_workspace, tmp_path):
    return settings_beside(cli, real_workspace, (260, 380), tmp_path)


@pytest.fixture
def simulated_with_settings(cli, simulated_workspace, tmp_path):
    return settings_beside(cli, simulated_workspace, (901, 902), tmp_path)


def test_settings_take_out_a_year_and_put_back_the_planted_spike(simulated_with_settings):
    def maxima(settings, variable="gust"):
        outcome = simulated_with_settings(settings, f"extremes 902 --variable {variable} --json")
        return {event["year"]: event["value"] for event in outcome.json["events"]}

    assert maxima(f"[[stations.902.restore]]\nfrom = {SPIKE_DAY}")[SPIKE_DAY.year] == SPIKE_M_S
    gusts_only = "[[stations.902.exclude]]\nfrom = 1999-07-01\nto = 2000-06-30\nvariable = 'gust'"
    assert set(maxima("")) - set(maxima(gusts_only)) == {2000}
    assert 2000 in maxima(gusts_only, "hourly-mean")


def test_settings_exclude_and_restore(with_settings):
    def maxima(settings, options=""):
        events = with_settings(settings, f"extremes 380 {options} --json").json["events"]
        return {event["year"]: event["value"] for event in events}

    assert maxima("[[stations.380.restore]]\nfrom = 1912-06-04", "--years 1912")[1912] == 37
    earlier = maxima("[[stations.380.restore]]\nfrom = 1906-07-01\nto = 1950-06-30")
    assert min(earlier) == 1907
    assert earlier[1912] < 15
    without = maxima("[[stations.380.exclude]]\nfrom = 1989-07-01\nto = 1990-06-30")
    assert set(maxima("")) - set(without) == {1990}
    gusts_only = "[[stations.380.exclude]]\nfrom = 1989-07-01\nto = 1990-06-30\nvariable = 'gust'"
    assert maxima(gusts_only) == maxima("")


def test_a_set_height_replaces_the_doubt(with_settings):
    doubted, at_10_m, at_20_m = (
        with_settings(settings, "fit 260 --basis potential --json").json
        for settings in ("", *(f"stations.260.sensor_height_m = {z}" for z in (10, 20)))
    )
    middle, high, low = (each["return_levels"][0] for each in (doubted, at_10_m, at_20_m))
    assert middle["lower"] < low["value"] < middle["value"] < high["value"] < middle["upper"]
    assert not any("height" in warning for warning in at_20_m["warnings"])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("[stations.901]\nsensor_hieght_m = 12", "Did you mean 'sensor_height_m'"),
        ("[stations.3800]\nsensor_height_m = 12", "stations.3800: no such station"),
        ("[stations.Maastricht]\nsensor_height_m = 12", "not a station number"),
        ("[[stations.901.exclude]]\nfrom = 1990", "write a date"),
        ("[[stations.901.exclude]]\nfrom = 1990-01-01\nto = 1980-01-01", "Swap them"),
        ("[defaults]\nquantile = 95", "defaults.quantile"),
    ],
)
def test_faulty_settings_are_refused_by_key(simulated_with_settings, settings, words):
    outcome = simulated_with_settings(settings, "fit 901")
    assert outcome.code == 2
    assert words in outcome.err
