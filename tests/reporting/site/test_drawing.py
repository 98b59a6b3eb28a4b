"""The report shows what was understood of the blocks, the bearing and the surroundings."""

import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from pipeline.core.workspace import Workspace
from pipeline.jobs.site import site
from pipeline.reporting.render.chart import Pen
from pipeline.reporting.render.drawing import Drawing
from pipeline.reporting.render.html import write_html
from pipeline.reporting.site.drawing import building_drawings
from pipeline.reporting.site.report import site_document
from pipeline.reporting.site.summary import site_summary

ELL = """
[site]
name = "L"
wind_area = "II"
terrain = { north = "rural", east = "urban", south = "urban", west = "coast" }
design_life_years = 100
[building]
bearing_deg = 100
width_m = 48
depth_m = 32
storey_heights_m = [4, 3, 3]
[[blocks]]
name = "<b>Slab</b>"
width_m = 48
depth_m = 12
[[blocks]]
y_m = 12
width_m = 14
depth_m = 20
height_m = 5.5
[extension]
storey_heights_m = [3]
[surfaces]
parapet_m = 1
[[neighbours]]
height_m = 100
width_m = 40
distance_m = 30
"""
ROUND = """
[site]
name = "Round"
wind_area = "II"
[building]
width_m = 20
depth_m = 20
height_m = 90
storeys = 9
[dynamics]
mass_kg_per_m = 100000
torsion_frequency_hz = 0.8
plan = "circular"
roughness_mm = 1
"""


@pytest.fixture
def assess(tmp_path):
    def of(text):
        (tmp_path / "site.toml").write_text(text, "utf-8")
        return site(tmp_path / "site.toml", Workspace(tmp_path), report=False).assessment

    return of


def page(assessment, tmp_path):
    write_html(site_document(assessment), tmp_path / "page.html")
    return (tmp_path / "page.html").read_text("utf-8")


def test_the_drawing_labels_north_the_sectors_and_the_levels(assess):
    ell = assess(ELL)
    plan, elevations = (
        re.findall(r">([^<>]+)</text>", each.svg)
        for each in building_drawings(ell.building, ell.wind.climate).figures
    )
    assert plan[:5] == ["rural", "urban", "urban", "coast", "N"]
    assert sorted(elevations) == ["10 m", "13 m", "depth 32 m", "width 48 m"]


def test_each_unverified_rule_is_marked_on_the_page(assess, tmp_path):
    html = page(assess(ELL), tmp_path)
    for words in (
        "(annex A.4). This formula is unverified",
        "that limit is unverified",
        "That formula is unverified",
        "an unverified reading",
        "Wind onto the width crosses rural terrain, and wind onto the depth coast terrain",
        "&lt;b&gt;Slab",
    ):
        assert words in html


def test_json_gives_each_case_its_terrain_torque_and_usual_load(assess):
    rows = {
        (row["code"], row["state"], row["direction"]): row
        for row in site_summary(assess(ELL))["loads"]
    }
    today, old = (rows[code, "extended", "width"] for code in ("eurocode", "tgb1972"))
    assert (today["terrain"], rows["eurocode", "extended", "depth"]["terrain"]) == (
        "rural",
        "coast",
    )
    assert today["usual_shear_kn"] == pytest.approx(today["base_shear_kn"] / 0.85)
    # Without the parapet it would be 0.8/1.105 * b/12 times the shear.
    assert 0.8 < today["base_torque_knm"] / (today["base_shear_kn"] * 0.8 / 1.105 * 4) < 1
    assert (old["base_torque_knm"], old["usual_shear_kn"]) == (None, None)


def test_a_round_tower_has_a_report_without_torsion(assess, tmp_path):
    html = page(assess(ROUND), tmp_path)
    assert "A round tower gets the along-wind load only" in html and "uneven" not in html


def test_a_drawing_keeps_its_scale_and_has_north_up():
    sheet = Drawing((0, 40), (0, 10), highest_in=3)
    sheet.rectangle((0, 0), 20, 10, "none", Pen("#000"))
    sheet.label((0, 0), "<a> & b")
    root = ElementTree.fromstring(sheet.finish("").svg)
    outline, label = root
    # The 40 m take 3.7 inches, or 266.4 points.
    assert outline.get("d") == "M0.0 66.6 133.2 66.6 133.2 0.0 0.0 0.0z"
    assert label.text == "<a> & b"


def test_a_report_loads_no_slow_library(tmp_path):
    (tmp_path / "site.toml").write_text(ELL, "utf-8")
    script = (
        "import sys; from pathlib import Path; from pipeline.core.workspace import Workspace; "
        "from pipeline.jobs.site import site; here = Path(sys.argv[1]); "
        "site(here / 'site.toml', Workspace(here)); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).split()
    assert "typst" in loaded and not {"matplotlib", "pandas", "polars", "scipy"} & set(loaded)
