"""`extremes`, `fit` and `compare` on the real records."""

import shutil

import numpy as np
import pytest
from scipy import stats


@pytest.fixture
def run(cli, real_workspace):
    return lambda command: cli(*command.split(), "--workspace", real_workspace.root)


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


def test_the_default_fit_is_scipys_gumbel_on_the_listed_maxima(run):
    maxima = [event["value"] for event in run("extremes 344 --json").json["events"]]
    location, scale = stats.gumbel_r.fit(maxima)
    result = run("fit 344 --json").json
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


def test_a_suspect_value_is_listed_and_can_be_kept(run):
    def highest(result):
        return max(event["value"] for event in result["events"])

    screened = run("extremes 315 --variable gust --json").json
    assert highest(screened) < 45
    assert "2013-02-05" in [each.get("time") for each in screened["excluded"]]
    kept = run("extremes 315 --variable gust --keep-suspect --json").json
    assert highest(kept) == 64
    assert "kept" in kept["warnings"][0]


def test_peaks_lie_over_the_threshold_and_days_apart(run):
    result = run("extremes 330 --sample pot --threshold 20 --separation-hours 96 --json").json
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


def test_compare_quotes_what_fit_and_pressure_give(run, cli):
    rows = {(r["period"], r["code"]): r for r in run("compare 330 --json").json["comparisons"]}
    row = rows["reference", "tgb1990"]
    options = "--basis potential --years 1965-1990 --return-period 12.5"
    (level,) = run(f"fit 330 {options} --json").json["return_levels"]
    assert (row["like_for_like_m_s"], row["like_for_like_upper_m_s"]) == pytest.approx(
        (level["value"], level["upper"])
    )
    command = f"pressure --code tgb1990 --area II --height 10 --speed {level['value']} --json"
    assert row["like_for_like_kn_m2"] == pytest.approx(cli(*command.split()).json["pressure_kn_m2"])
    assert (row["code_m_s"], round(row["code_kn_m2"], 2)) == (25.0, 0.88)
    assert rows["reference", "tgb1955"]["reason"] == "no complete year of data"
    assert "never replace the code value" in run("compare 330").out


def test_a_column_of_maxima(cli, shared):
    port_pirie = ("--values", shared / "textbook/portpirie.csv", "--column", "sea_level_m")
    options = ("--distribution", "gev", "--return-period", 100)
    (level,) = cli("fit", *port_pirie, *options, "--json").json["return_levels"]
    # Coles (2001).
    assert [level[key] for key in ("lower", "value", "upper")] == pytest.approx(
        [4.49, 4.69, 5.26], abs=0.011
    )
    assert "4.688" in cli("fit", *port_pirie, *options).out


def test_diagnostics_come_with_the_fit(run):
    result = run("fit 330 --basis basic --diagnostics --json").json
    assert {row["distribution"] for row in result["diagnostics"]["fits"]} >= {"gev", "gpd"}
    assert result["diagnostics"]["code_check"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("fit Schipol", "Did you mean"),
        ("fit 344 --years 1850-1860", "no values in 1850-1860"),
        ("fit 344 --years sixties", "1965-1990"),
        ("fit 257", "no wind"),
        ("compare 392", "too short"),
        ("fit 260 --years 1905-1930 --basis basic", "cannot be corrected"),
        ("fit 344 --variable gust --basis basic", "gusts have no such basis"),
        ("fit 344 --basis raw", "Choose from measured, potential, basic"),
        ("fit 344 --threshold 15", "sample pot"),
        ("extremes 344 --sample pot --threshold 15 --quantile 0.9", "not both"),
        ("fit", "either a STATION"),
        ("fit --values x.csv --column x --sample pot", "--sample needs a station"),
    ],
)
def test_bad_input_gets_one_message(run, command, words):
    outcome = run(command)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err


@pytest.fixture
def with_settings(cli, real_workspace, tmp_path):
    for step in ("daily", "hourly"):
        (tmp_path / "data/processed" / step).mkdir(parents=True)
        for number in (260, 380):
            name = f"{step}/{number}.parquet"
            shutil.copy(real_workspace.processed / name, tmp_path / "data/processed" / name)

    def run(settings, command):
        (tmp_path / "windmark.toml").write_text(settings)
        return cli(*command.split(), "--workspace", tmp_path)

    return run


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
        ("[stations.380]\nsensor_hieght_m = 12", "Did you mean 'sensor_height_m'"),
        ("[stations.3800]\nsensor_height_m = 12", "stations.3800: no such station"),
        ("[stations.Maastricht]\nsensor_height_m = 12", "not a station number"),
        ("[[stations.380.exclude]]\nfrom = 1990", "write a date"),
        ("[[stations.380.exclude]]\nfrom = 1990-01-01\nto = 1980-01-01", "Swap them"),
        ("[defaults]\nquantile = 95", "defaults.quantile"),
    ],
)
def test_faulty_settings_are_refused_by_key(with_settings, settings, words):
    outcome = with_settings(settings, "fit 380")
    assert outcome.code == 2
    assert words in outcome.err
