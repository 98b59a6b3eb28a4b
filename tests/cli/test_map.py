"""`windmark map` from KNMI's files to its answer."""

from pathlib import Path
from statistics import mean, median

import pytest

import windmark
from pipeline.records.knmi.simulation import SimulatedStation, simulate
from tests.climate.synthetic import IN_LIMBURG, TOWNS, right_map_m_s

KLOET = Path(__file__).parents[2] / "examples" / "proposals" / "kloet_coast.toml"


def map_of_simulated(cli, folder, truth_m_s):
    """Half of the towns, whose exposure runs from open water to woods."""
    names = sorted({*list(TOWNS)[::2], *IN_LIMBURG})
    stations = [
        SimulatedStation(901 + n, name, *TOWNS[name][:2], truth_m_s[name], (0.002 * 6 ** (n % 4),))
        for n, name in enumerate(names)
    ]
    simulate(folder / "files", stations, years=(1996, 2025), hourly_from_year=2021)
    assert cli("ingest", folder / "files", "--workspace", folder).code == 0
    return cli("map", "--json", "--workspace", folder).json


def leave_the_page_out(monkeypatch):
    """Its figures take as long as the calibration, and each test has drawn them once."""
    for step in ("map_document", "write_html"):
        monkeypatch.setattr(f"pipeline.reporting.map.report.{step}", lambda *_: None)


def named(result, verdict):
    return {station["name"] for station in result["stations"] if station["verdict"] == verdict}


def test_a_planted_zone_is_found_through_the_whole_chain(cli, tmp_path, monkeypatch):
    result = map_of_simulated(cli, tmp_path, right_map_m_s() | dict.fromkeys(IN_LIMBURG, 29.5))
    assert (named(result, "above"), named(result, "below")) == (set(IN_LIMBURG), set())
    assert result["current"]["under_km2"] > 1000  # Limburg has 2,200
    assert result["simulated"] and "simulated" in result["warnings"][0]
    assert [notice["message"] for notice in result["notices"]] == result["warnings"]

    # The API gives the same answer, and the same current map beside a proposal.
    leave_the_page_out(monkeypatch)
    alone = windmark.calibrate_map(workspace=tmp_path)
    assert alone.simulated and alone.changes.empty and list(alone.notices) == result["notices"]
    answer = windmark.calibrate_map(KLOET, workspace=tmp_path)
    current, proposed = answer.maps.index
    assert answer.maps.loc[current, "under_km2"] == result["current"]["under_km2"]
    speeds = {station["station"]: station["basic_m_s"] for station in result["stations"]}
    assert answer.stations.loc[current, "basic_m_s"].to_dict() == speeds
    assert answer.areas.loc[(current, "II"), "code_m_s"] == 27
    assert answer.changes.loc[(proposed, "II", "I"), "land_km2"] > 0
    assert answer.regions.attrs["warnings"] == list(answer.warnings)
    assert list(map(str, answer.files)) == result["files"]


def test_a_right_map_is_left_alone_through_the_whole_chain(cli, tmp_path, monkeypatch):
    result = map_of_simulated(cli, tmp_path, right_map_m_s())
    assert named(result, "above") == named(result, "below") == set()
    assert result["current"]["under_km2"] == 0
    assert result["current"]["over_km2"] == 0
    assert all(area["lower"] < area["code_m_s"] for area in result["current"]["areas"])
    leave_the_page_out(monkeypatch)
    text = cli("map", "--workspace", tmp_path, "--target", 0.8).out
    assert "nowhere clearly too low" in text and "Speed of area II for 80% safety" in text


@pytest.fixture(scope="module")
def real(cli, real_workspace):
    return cli("map", "--proposal", KLOET, "--json", "--workspace", real_workspace.root).json


def test_the_real_records_meet_the_targets(real):
    checks = real["validation"]
    assert checks["stations"] == len(real["stations"]) >= 46
    assert all(each["reason"].startswith(("too short", "no wind")) for each in real["unused"])
    assert checks["loo_rmse_m_s"] <= 0.98
    assert checks["neighbours_own_years"]["reduction"] >= 0.35
    assert checks["neighbours_common_footing"]["reduction"] >= 0.35


def test_the_real_intervals_are_sharp_and_hold_the_stations_left_out(real):
    reaches = [(each["upper"] - each["lower"]) / 2 / each["basic_m_s"] for each in real["stations"]]
    assert median(reaches) <= 0.10
    assert real["validation"]["loo_covered"] >= 0.9 * len(reaches)


def test_the_real_speeds_agree_with_those_of_the_flood_defences(real):
    wti2017_m_s = {240: 26.8, 275: 24.6, 235: 27.7, 225: 28.5, 330: 27.1, 310: 26.9}
    potential_m_s = {each["station"]: each["basic_m_s"] / 0.978 / 1.10 for each in real["stations"]}
    squares = [(potential_m_s[number] - each) ** 2 for number, each in wti2017_m_s.items()]
    assert mean(squares) ** 0.5 <= 1.0


def test_the_json_keeps_its_contract(real):
    keys = {"station", "area", "measured_m_s", "basic_m_s", "lower", "upper", "code_m_s", "verdict"}
    assert all(keys <= station.keys() for station in real["stations"])
    assert all(Path(name).stat().st_size for name in real["files"])


def test_kloets_coast_concludes_as_documented(real):
    (proposal,) = real["proposals"]
    moved = {each["station"] for each in proposal["stations"] if each["area"] == "I"}
    assert {310, 330} <= moved and 240 not in moved
    assert [each["sensors"] for each in real["heights"]] == ["at 10 m", "as listed"]
    for reading in (real, *real["heights"]):
        assert reading["proposals"][0]["changes"][0]["conclusion"] == "cannot tell"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "windmark run"),
        (("--target", 90), "probability from 0.5 to 0.99"),
        (("--proposal", "missing.toml"), "Cannot read missing.toml"),
        (("--proposal", KLOET, "--proposal", KLOET), "Rename one"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, tmp_path, arguments, message):
    outcome = cli("map", *arguments, "--workspace", tmp_path)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
    assert not (tmp_path / "reports").exists()
