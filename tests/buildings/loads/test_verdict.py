"""The original design against today's, and the walls under it."""

from dataclasses import replace

import numpy as np
import pytest

from pipeline.buildings.capacity.decision import Decision
from pipeline.buildings.capacity.foundation import deflection, pile_reaction_kn
from pipeline.buildings.loads.series import LoadSeries, code_of_year
from pipeline.buildings.loads.storeys import site_loads
from pipeline.buildings.loads.verdict import judge
from pipeline.buildings.model import Wall
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.estimates import Estimate

CLIMATE = WindClimate("II", "rural", "inland", 50_000, measured=Estimate(24.3, 21.6, 27))
EXTENSION = {"extension": {"storey_heights_m": [5, 5]}}
# By hand for a face of 40 m: TGB 1955 and table NB.5 at 20 m, and table NB.5 at 30 m.
ORIGINAL_KN, EXISTING_KN, EXTENDED_KN = (
    1.105 * 40 * pressure * height for pressure, height in ((0.70, 20), (1.07, 20), (1.20, 30))
)
# Axis 10 of SCYE010 in Kloet (2024), appendix H.
AXIS_10 = {
    "name": "Axis 10",
    "direction": "width",
    "share": 0.5,
    "lever_arm_m": 14.4,
    "piles_per_group": 4,
}
STIFFNESS = {"modulus_n_mm2": 30_000, "inertia_m4": 59.85}


def assess(tables=EXTENSION, climate=CLIMATE, **building):
    block = {"width_m": 40, "depth_m": 30, "storey_heights_m": [4] * 5, "structural_factor": 1}
    site = {"name": "Test", "wind_area": "II"}
    site_file = SiteFile(site=site, building=block | {"built": 1965} | building, **tables)
    model = site_file.to_building()
    series = LoadSeries(model, climate)
    return judge(series, site_loads(model, climate)), Decision(series).planned.walls


def near(expected):
    return pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("code", "years"),
    [
        ("tgb1955", (1900, 1955, 1971)),
        ("tgb1972", (1972, 1991)),
        ("tgb1990", (1992, 2011)),
        ("eurocode", (2012, 2040)),
    ],
)
def test_the_code_of_a_year(code, years):
    assert {code_of_year(year) for year in years} == {code}


def test_the_increase_is_split_by_cause():
    verdict, _ = assess()
    width = verdict.comparisons[0]
    assert (verdict.original_code, verdict.notices) == ("tgb1955", ())
    assert width.baseline.shear_kn == near(ORIGINAL_KN)
    assert {change.cause: change.amount.shear_kn for change in width.changes} == {
        "code change": near(EXISTING_KN - ORIGINAL_KN),
        "added height": near(EXTENDED_KN - EXISTING_KN),
        "measured wind": near(-0.19 * EXTENDED_KN),
    }
    assert width.increase(width.today)[1] == near(EXTENDED_KN * 15 / (ORIGINAL_KN * 10) - 1)
    interval = [load.shear_kn for load in width.measured_interval]
    assert interval == near([0.64 * EXTENDED_KN, EXTENDED_KN])


def test_a_study_is_a_cause_of_its_own():
    study = {"first_storey": 1, "direction": "width", "coefficient": 0.605}
    width, depth = assess(EXTENSION | {"studies": [study]})[0].comparisons
    amounts = {change.cause: change.amount.shear_kn for change in width.changes}
    assert amounts["code change"] == near(EXISTING_KN - ORIGINAL_KN)
    assert amounts["wind study"] == near(-0.5 * 1.20 * 40 * 4)
    assert width.baseline.shear_kn + sum(amounts.values()) == pytest.approx(width.measured.shear_kn)
    assert width.options[2].load == width.today
    assert width.options[1].load == assess()[0].comparisons[0].options[1].load
    assert "wind study" not in [change.cause for change in depth.changes]


def test_the_table_runs_from_no_storeys_past_the_plan():
    width = assess()[0].comparisons[0]
    assert [option.height_m for option in width.options] == [20, 25, 30, 35]
    shears = [option.load.shear_kn for option in width.options]
    assert shears[:3] == near([EXISTING_KN, 1.105 * 40 * 1.14 * 25, EXTENDED_KN])
    many = assess({"extension": {"storey_heights_m": [3] * 6}})[0].comparisons[0]
    assert [option.added for option in many.options] == list(range(7))


@pytest.mark.parametrize(
    ("name", "new", "old", "least"),
    [("CC1", 1.35, 1.2, 1.1), ("CC2", 1.5, 1.4, 1.3), ("CC3", 1.65, 1.6, 1.5)],
)
def test_design_values(name, new, old, least):
    verdict, _ = assess(consequence_class=name)
    width = verdict.comparisons[0]
    values = next(each for each in width.design_values if each.consequence_class == name)
    existing, extended = width.options[0].load.shear_kn, width.today.shear_kn
    assert values.new_build.shear_kn == pytest.approx(new * extended)
    assert values.alteration.shear_kn == pytest.approx(old * extended)
    assert values.rejection.shear_kn == pytest.approx(least * existing)
    split = old * existing + new * (extended - existing)
    assert verdict.design_load(width).shear_kn == pytest.approx(split)


def test_the_direction_that_rises_most_governs():
    verdict, _ = assess({"extension": {"storey_heights_m": [5], "width_m": 10}})
    assert verdict.governing.direction == "depth"
    assert not verdict.same_both_ways
    assert assess(depth_m=40)[0].same_both_ways


@pytest.mark.parametrize(
    ("building", "code", "warning"),
    [
        ({"built": 1930}, "tgb1955", "was designed before TGB 1955"),
        ({"built": 1973}, "tgb1972", "set building.design_code"),
        ({"storey_heights_m": [4] * 3}, "tgb1955", "no stability calculation under 16 m"),
        ({"built": None}, None, "building.built"),
    ],
)
def test_doubts_about_the_original_design(building, code, warning):
    verdict, _ = assess(**building)
    assert verdict.original_code == code
    assert warning in str(verdict.notices[0])


def test_a_named_design_code_outranks_the_year():
    verdict, _ = assess(built=1973, design_code="tgb1955")
    assert (verdict.original_code, verdict.notices) == ("tgb1955", ())


def test_a_new_building_without_records_has_only_design_values():
    verdict, _ = assess({}, replace(CLIMATE, measured=None), built=None)
    width = verdict.governing
    assert (width.changes, width.options, width.measured, verdict.notices) == ((), (), None, ())
    assert verdict.design_load(width).shear_kn == near(1.5 * EXISTING_KN)


def test_kloets_pile_reactions():
    assert pile_reaction_kn(Wall(**AXIS_10), 33163) == pytest.approx(288, abs=0.5)
    assert pile_reaction_kn(Wall(**AXIS_10), 36562) == pytest.approx(317, abs=0.5)


@pytest.mark.parametrize(
    "spring",
    [{"rotational_stiffness_knm_rad": 8090150}, {"pile_stiffness_kn_m": 8670, "lever_arm_m": 21.6}],
)
def test_kloets_deflection(spring):
    heights = np.linspace(0, 28.2, 201)
    forces = 42.7 * 28.2 / 200 * np.array([0.5, *[1] * 199, 0.5])
    wall = Wall(**AXIS_10 | STIFFNESS | spring)
    sway = deflection(wall, list(zip(heights, forces, strict=True)), limit_mm=33_300 / 500)
    assert (sway.bending_mm, sway.rotation_mm) == pytest.approx((1.9, 59.2), abs=0.05)
    assert sway.check.unity == pytest.approx(0.92, abs=0.005)


def test_a_wall_under_the_extended_building():
    spring = {"rotational_stiffness_knm_rad": 4e6, "permanent_load_per_pile_kn": 200}
    _, (check,) = assess(EXTENSION | {"walls": [AXIS_10 | STIFFNESS | spring]})
    per_knm = 0.5 / 14.4 / 4
    design_kn = per_knm * (1.5 * 15 * EXTENDED_KN - 0.1 * 10 * EXISTING_KN)
    assert check.before_kn == near(per_knm * 10 * ORIGINAL_KN)
    assert check.governing.reaction_kn == near(per_knm * 15 * EXTENDED_KN)
    assert check.governing.tension_kn == near(design_kn - 180)
    line_kn_m = 0.5 * EXTENDED_KN / 30
    assert check.deflection.bending_mm == near(1000 * line_kn_m * 30**4 / (8 * 3e7 * 59.85))
    assert check.deflection.rotation_mm == near(1000 * line_kn_m * 30**3 / (2 * 4e6))
    assert "come into tension" in str(check.notices[0])
    assert "more than h/500 = 60.0 mm" in str(check.notices[1])


def test_a_wall_without_stiffness_or_weight_gets_reactions_alone():
    _, (check,) = assess({"walls": [AXIS_10 | {"direction": "depth"}]}, foundation_depth_m=2)
    assert check.governing.reaction_kn == near(0.5 / 14.4 / 4 * 12 * EXISTING_KN * 30 / 40)
    assert (check.deflection, check.governing.tension_kn, check.notices) == (None, None, ())
