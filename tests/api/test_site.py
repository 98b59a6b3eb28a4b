import json
from pathlib import Path

import pytest

import windmark
from pipeline.core.workspace import Workspace
from pipeline.jobs.site import site

PLOT = '[site]\nname = "Plot"\nwind_area = "II"\nterrain = "rural"\n'
SHED = (
    "[building]\nwidth_m = 20\ndepth_m = 10\nstorey_heights_m = [4, 3]\n"
    '[[walls]]\nname = "A"\ndirection = "width"\nshare = 1\nlever_arm_m = 5\n'
    "piles_per_group = 2\npermanent_load_per_pile_kn = 0\n"
)


def test_a_site_without_a_building_has_pressures_alone(tmp_path):
    (tmp_path / "plot.toml").write_text(PLOT)
    result = windmark.site(str(tmp_path / "plot.toml"), report=False, workspace=tmp_path)
    # Table NB.5: area II, rural, 10 m.
    by_height = result.pressures.set_index("height_m")["eurocode_kn_m2"]
    assert by_height[10] == pytest.approx(0.85, abs=0.005)
    assert result.checks.empty and "unity" in result.checks
    assert result.pressures.attrs["warnings"] == list(result.warnings) != []
    assert result.files == () and not (tmp_path / "reports").exists()


def test_a_pile_without_weight_fails_in_the_tables_and_the_json(tmp_path):
    path = tmp_path / "shed.toml"
    path.write_text(PLOT + SHED)
    result = windmark.site(path, workspace=tmp_path)
    summary = site(path, Workspace(tmp_path), report=False).summary
    assert json.loads(result.loads.to_json(orient="records")) == [
        pytest.approx(row) for row in summary["loads"]
    ]
    assert not result.checks["holds"][0]
    assert json.loads(json.dumps(summary, allow_nan=False))["checks"][0]["unity"] is None
    assert [file.suffix for file in result.files if file.exists()] == [".html", ".pdf", ".xlsx"]


def test_the_core_of_the_tower_comes_into_tension(tmp_path):
    path = Path(__file__).parents[1] / "buildings/cases/tower_core.toml"
    result = windmark.site(path, report=False, workspace=tmp_path)
    assert (round(result.checks["demand"][0]), round(result.walls["tension_kn"][0])) == (4603, 1453)
    assert result.notices[0]["code"] == "pile-tension"
