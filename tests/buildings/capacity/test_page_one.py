"""What the first page, the JSON and the workbook say of the checks."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import fastexcel
import pytest

import windmark
from pipeline.core.workspace import Workspace
from pipeline.jobs.site import site
from pipeline.reporting.render.document import Section, Table, plain
from pipeline.reporting.site.answer import answer_blocks, findings
from pipeline.reporting.site.report import site_document

EXAMPLES = Path(__file__).parents[3] / "examples" / "sites"
WALL = {"name": "Core", "direction": "width", "share": 1, "lever_arm_m": 10, "piles_per_group": 4}


def tables(assessment):
    blocks = answer_blocks(assessment, figures=False)
    return [[list(map(plain, row)) for row in x.rows] for x in blocks if isinstance(x, Table)]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({}, r"The planned storey fits, as checked for added pile load\. .*allow 3 .*With 4, Col"),
        (
            {"extension.storey_heights_m": [3] * 4},
            r"The 4 planned storeys do not fit\. .*storeys\.$",
        ),
        ({"extension": None}, r"The structure passes on added pile load\. .*allow 3"),
        ({"capacity.supports.0.added_area_m2": 0}, "allow 10 added storeys; more were not tried"),
        # 533.5 kN on 533 kN would round to a unity of 1.00.
        ({"capacity.supports.0.pile_capacity_kn": 533}, r"not fit.*unity 1\.01.*allow no added"),
    ],
)
def test_the_verdict_leads_and_names_its_checks(assessed, changes, said):
    topic, text = findings(assessed(changes))[0]
    assert topic == "Verdict" and re.search(said, text)


@pytest.mark.parametrize(
    ("permanent_kn", "inertia_m4", "said", "results"),
    [
        (5000, 800, "passes on .* does not show that the added storey fits", ["holds"] * 2),
        (100, 5, "does not fit.*Core come into tension", ["fails", "holds"]),
        (5000, 1, "does not fit.*top of Core moves", ["fails", "holds"]),
    ],
)
def test_walls_alone_can_refuse_a_storey_but_never_allow_one(
    assessed, permanent_kn, inertia_m4, said, results
):
    wall = WALL | {"pile_stiffness_kn_m": 1e6, "modulus_n_mm2": 3e4}
    wall |= {"inertia_m4": inertia_m4, "permanent_load_per_pile_kn": permanent_kn}
    result = assessed({"capacity": None, "walls": [wall]})
    topic, text = findings(result)[0]
    assert topic == "Verdict" and re.search(said, text)
    assert [row[-1] for row in tables(result)[0]] == results


def test_storeys_are_not_said_to_fit_while_comfort_fails(assessed):
    result = assessed({"dynamics": {"mass_kg_per_m": 20_000, "frequency_hz": 0.5}})
    said = dict(findings(result))
    assert result.decision.count.storeys_that_fit == 3 and not result.checks[0].holds
    assert next(iter(said)) != "Verdict" and "alone does not show" in said["Verdict"]


def test_the_gallery_flat_shows_its_guesses_and_its_unchecked_direction(tmp_path):
    path = Path(__file__).parents[1] / "cases/gallery_flat.toml"
    report = site(path, Workspace(tmp_path), report=False)
    rows = {(row["key"], row["instead"]): row for row in report.summary["guesses"]}
    moments_knm = [rows["site.terrain", word]["moment_knm"] for word in ("rural", "coast")]
    assert moments_knm == pytest.approx([10_300, 15_000], abs=50)
    assert rows["site.tgb1955_area", "coastline"]["moment_change"] == pytest.approx(1.32, abs=0.005)
    assert tables(report.assessment)[1][0][2:4] == ["8\N{NARROW NO-BREAK SPACE}560", "+231%"]
    assert "onto the depth, for which no wall" in dict(findings(report.assessment))["Not checked"]
    assert report.summary["capacity"] is None


def test_the_rise_is_the_same_in_the_text_and_in_the_tables(assessed):
    result = assessed(example="scye010_volume.toml")
    assert "18% more" in dict(findings(result))["Loads"]
    assert tables(result)[1][0][3] == "+18%"


def test_a_towers_governing_moment_is_a_key_figure(assessed):
    first, *_ = answer_blocks(assessed(example="tower.toml"), figures=False)[1].items
    # A triangular load of 208.8 kN/m at the top of 210 m.
    assert (first.label, first.value.split()) == ("Governing moment", ["3", "070", "000", "kNm"])


def test_a_speed_of_exactly_the_margin_is_not_clear(assessed):
    design = assessed(example="tower.toml").dynamics.design[0]
    at_margin = replace(design.stability, required_m_s=design.stability.vortex.value)
    vortex, galloping = replace(design, stability=at_margin).checks
    assert (vortex.unity, vortex.holds, galloping.holds) == (1, False, True)


def test_the_pressures_are_drawn_where_the_count_takes_page_one(assessed):
    blocks = site_document(assessed({"extension": None})).blocks
    (wind,) = (x for x in blocks if isinstance(x, Section) and x.title == "The site's wind")
    assert "Velocity pressure" in wind.blocks[-1].blocks[0].svg


def test_sections_that_do_not_apply_are_left_out(assessed):
    def titles(changes, example=None):
        blocks = site_document(assessed(changes, example)).blocks
        return {each.title for each in blocks if isinstance(each, Section)}

    assert titles({}, "timber_on_top.toml") - titles({"capacity": None}) == {
        "How many storeys fit",
        "Variants of the extension",
        "Wind on the piles",
        "Timber walls in the extension",
    }


def test_every_output_has_the_count(cli, tmp_path):
    path = Path(shutil.copy(EXAMPLES / "timber_on_top.toml", tmp_path))
    path.write_text(path.read_text("utf-8").replace('"Column"', "'=A1 <b>c_1</b>'"), "utf-8")
    terminal = " ".join(cli("site", path, "--workspace", tmp_path).out.split())
    page = (tmp_path / "reports/sites/timber_on_top.html").read_text("utf-8")
    for text in (terminal, page):
        assert "The 2 planned storeys fit" in text and "What it rests on" in text
    assert "<b>c" not in page and "&lt;b&gt;c_1" in page

    capacity = site(path, Workspace(tmp_path), report=False).summary["capacity"]
    (support,) = capacity["supports"]
    assert (capacity["storeys_that_fit"], round(support["before_kn_per_pile"])) == (2, 2150)
    assert [row["holds"] for row in capacity["by_storeys"]] == [True, True, True, False]
    workbook = fastexcel.read_excel(tmp_path / "reports/sites/timber_on_top.xlsx")
    assert workbook.load_sheet("Supports").to_polars().to_dicts() == [pytest.approx(support)]
    result = windmark.site(path, report=False, workspace=tmp_path)
    assert (result.storeys_that_fit, result.supports.to_dict("records")) == (2, [support])
    assert list(result.variants["storeys_that_fit"]) == [1]


def test_the_pressure_then_and_now_is_that_of_the_most_exposed_side(tmp_path):
    """Only the wind onto the depth crosses open land. Table NB.5 has 1.07 for it."""
    path = tmp_path / "site.toml"
    path.write_text(
        """
[site]
name = "Blok"
wind_area = "II"
terrain = { north = "urban", east = "rural", south = "urban", west = "urban" }
[building]
built = 1978
width_m = 40
depth_m = 12
bearing_deg = 90
storey_heights_m = [4, 4, 4, 4, 4]
"""
    )
    found = dict(findings(site(path, Workspace(tmp_path), report=False).assessment))
    assert "The Eurocode sets 1.07 kN/m² there." in found["Original design"]
