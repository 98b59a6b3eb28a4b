import math
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path
from unittest import mock

import pytest
from scipy import stats

import windmark
from pipeline.climate.atlas import making
from pipeline.records.knmi.simulation import SimulatedStation, simulate

ROTTERDAM = 51.92, 4.48
PLACES = {901: (52.0, 4.5), 902: (52.3, 4.8), 903: (51.7, 4.9)}


@pytest.fixture
def wind(cli, tmp_path):
    def run(latitude, longitude, *more, workspace=tmp_path):
        position = "--latitude", latitude, "--longitude", longitude
        return cli("wind", *position, "--workspace", workspace, *more)

    return run


def codes(document):
    return [each["code"] for each in document["notices"]]


def ingest_simulated(folder, *numbers):
    stations = [SimulatedStation(n, f"Polder {n}", *PLACES[n], basic_m_s=34.0) for n in numbers]
    simulate(folder / f"source{numbers[0]}", stations, hourly_from_year=2024)
    windmark.ingest(folder / f"source{numbers[0]}", workspace=folder)


def test_a_fresh_install_answers_names_its_source_and_writes_nothing(wind, tmp_path):
    found = wind(*ROTTERDAM, "--json").json
    assert (found["wind_area"], found["code_m_s"], found["source"]) == ("II", 27.0, "shipped")
    assert 22 < found["lower"] < found["basic_m_s"] < found["upper"] < 32
    sd = math.log(found["upper"] / found["lower"]) / (2 * 1.96)
    chance = stats.lognorm.sf(27.0, sd, scale=found["basic_m_s"])
    assert found["chance_above_code"] == pytest.approx(chance, abs=0.005)
    # EN 1991-1-4, figure 4.2: c_e is 2.35 at 10 m in category II.
    assert found["gust"]["code_kn_m2"] == pytest.approx(2.35 * 0.625 * 27**2 / 1000, abs=0.002)
    text = " ".join(wind(*ROTTERDAM).out.split())
    assert f"shipped with windmark, made on {found['records']['made']}" in text
    assert f"{found['records']['reference_years'][0]}–" in text
    assert list(tmp_path.iterdir()) == []


def test_python_gives_the_same(wind, tmp_path):
    found = asdict(windmark.wind(*ROTTERDAM, workspace=tmp_path))
    found |= {name: list(found[name]) for name in ("warnings", "notices")}
    assert found == wind(*ROTTERDAM, "--json").json
    with pytest.raises(windmark.InputError, match="one latitude"):
        windmark.wind([51.9, 52.0], 4.5, workspace=tmp_path)


def test_the_outline_is_a_warning_only_where_it_decides_the_area(wind, real_workspace):
    gorinchem = 51.84, 4.97
    assert "schematic" not in wind(*ROTTERDAM).err
    assert codes(wind(*gorinchem, "--json").json)[0] == "wind-outline-decides"
    assert "schematic" not in wind(*gorinchem, workspace=real_workspace.root).err


@pytest.mark.parametrize(
    ("position", "remedy"),
    [((4.48, 51.92), "Swap"), ((51.05, 3.72), "from Dutch land"), (("nan", 4), "decimal degrees")],
)
def test_a_position_off_the_map_is_refused(wind, position, remedy):
    outcome = wind(*position)
    assert outcome.code == 2 and remedy in outcome.err and not outcome.out


def test_a_store_with_a_field_answers_itself_and_agrees_with_the_shipped_one(wind, real_workspace):
    own = wind(*ROTTERDAM, "--json", workspace=real_workspace.root).json
    assert (own["source"], own["records"]["made"]) == ("store", None)
    assert own["basic_m_s"] == pytest.approx(wind(*ROTTERDAM, "--json").json["basic_m_s"], abs=0.2)


def test_too_few_real_records_are_passed_over_aloud(wind, shared, tmp_path):
    fresh = wind(*ROTTERDAM, "--json").json
    windmark.ingest(shared / "data" / "daggegevens" / "etmgeg_344.zip", workspace=tmp_path)
    found = wind(*ROTTERDAM, "--json").json
    assert (found["source"], found["basic_m_s"]) == ("shipped", fresh["basic_m_s"])
    assert "atlas-store-unused" in codes(found)


def test_a_simulated_store_never_meets_the_shipped_climate_and_its_changes_count(wind, tmp_path):
    ingest_simulated(tmp_path, 901)
    alone = wind(*ROTTERDAM, "--json").json
    assert "site-nearest-stations" in codes(alone)
    ingest_simulated(tmp_path, 902, 903)
    field = wind(*ROTTERDAM, "--json").json
    assert field["records"]["stations"] == 3
    for found in (alone, field):
        assert (found["source"], found["simulated"]) == ("simulated", True)
        assert found["basic_m_s"] == pytest.approx(34, rel=0.1)
    assert "far-from-stations" not in codes(field)
    assert {"far-from-stations", "sparse-field"} <= {*codes(wind(50.85, 5.7, "--json").json)}
    with mock.patch.object(making, "make_atlas", side_effect=AssertionError):
        assert wind(*ROTTERDAM, "--json").json == field
        assert "Simulated records give" in wind(*ROTTERDAM).out
    settings = "[stations.903]\nin_field = false\n"
    (tmp_path / "windmark.toml").write_text(settings, encoding="utf-8")
    assert wind(*ROTTERDAM, "--json").json["records"]["stations"] == 2


def test_a_site_report_names_the_shipped_climate(cli, tmp_path):
    path = tmp_path / "plot.toml"
    path.write_text('[site]\nname = "Plot"\nlatitude = 51.92\nlongitude = 4.48\n')
    found = cli("site", path, "--workspace", tmp_path, "--json").json
    same = windmark.wind(*ROTTERDAM, workspace=tmp_path)
    assert found["measured"]["basic_m_s"] == pytest.approx(same.basic_m_s, abs=0.005)
    assert found["measured"]["records"] == same.records
    page = Path(found["files"][0]).read_text(encoding="utf-8")
    assert f"shipped with windmark, made on {same.records['made']}" in page


def test_the_answer_loads_none_of_the_slow_libraries(tmp_path):
    script = (
        "import sys, windmark; windmark.wind(52, 5, workspace=sys.argv[1]);"
        "print(*{'matplotlib', 'pandas', 'polars', 'pydantic', 'scipy'} & sys.modules.keys())"
    )
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path], cwd=root, text=True)
    assert loaded.split() == []
