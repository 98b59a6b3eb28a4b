"""The count of storeys, the share of each wall, the guesses and the variants, by hand."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Severity
from pipeline.reporting.site.summary import site_summary

WALL = {"name": "A", "direction": "width", "share": 0.5, "lever_arm_m": 10, "piles_per_group": 4}
STIFF = {"modulus_n_mm2": 3e4, "inertia_m4": 50, "rotational_stiffness_knm_rad": 1e7}
UNDER_WALL = {"name": "Gable", "wall": "A", "area_m2": 100, "piles": 8}
TIMBER = {
    "name": "CLT",
    "direction": "width",
    "share": 0.25,
    "length_m": 5,
    "thickness_mm": 120,
    "modulus_n_mm2": 8000,
    "shear_modulus_n_mm2": 400,
    "brackets": 4,
    "hold_down_n_mm": 13540,
    "bracket_n_mm": 9600,
}
LOAD = {"permanent_kn_m2": 5, "variable_kn_m2": 2}
# Table NB.5 at 20 and 25 m, on a face of 40 m.
EXISTING_KNM, EXTENDED_KNM = (1.105 * 40 * q * h**2 / 2 for q, h in ((1.07, 20), (1.14, 25)))


def near(expected):
    return pytest.approx(expected, rel=0.01)


def two_walls(first_m, second_m, **more):
    return [
        WALL | more | {"name": n, "position_m": x} for n, x in (("A", first_m), ("B", second_m))
    ]


def codes(notices):
    return {each.code for each in notices}


@pytest.mark.parametrize(
    ("changes", "fit", "check"),
    [
        # A pile had 1.3 (600 + 200) / 2 = 520 kN. A roof adds 13.5 kN, and each floor 28.5 kN.
        ({}, 3, "pile-increase"),
        ({"capacity.allowed_increase": 0.10}, 2, "pile-increase"),
        ({"capacity.allowed_increase": 0}, 0, "pile-increase"),
        ({"capacity.supports.0.pile_capacity_kn": 650}, 5, "pile-capacity"),
        ({"capacity.supports.0.added_storey_kn": 40}, 1, "pile-increase"),
        # 0.082 m² of C20/25 takes 1093 kN; one storey brings 1067 kN, and two 1124 kN.
        (
            {"capacity.supports.0.thickness_m": 0.2, "capacity.supports.0.length_m": 0.41},
            1,
            "concrete-stress",
        ),
    ],
)
def test_the_count_and_what_stops_it(assessed, changes, fit, check):
    count = assessed(changes).decision.count
    assert (count.storeys_that_fit, count.stopped_by.check) == (fit, check)


def test_a_support_that_carries_nothing_new_is_tried_up_to_ten_storeys(assessed):
    capacity = site_summary(assessed({"capacity.supports.0.added_area_m2": 0}))["capacity"]
    assert (capacity["storeys_that_fit"], capacity["stopped_by"]) == (10, None)


def test_the_count_does_not_depend_on_the_plan(assessed):
    plans = ({"extension": None}, {"extension.storey_heights_m": [3] * 6})
    results = [assessed(each) for each in plans]
    assert [each.decision.count.storeys_that_fit for each in results] == [3, 3]
    assert (results[1].notices[0].code, results[1].notices[0].severity) == (
        "exceeded-pile-increase",
        Severity.GOVERNS,
    )


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.floats(0.1, 5), st.floats(0, 3), st.floats(0, 0.4), st.floats(2.5, 5))
def test_heavier_storeys_never_raise_the_count(assessed, light, more, allowed, height_m):
    def count(weight):
        changes = {"walls": [WALL], "capacity.supports": [UNDER_WALL], "capacity.added_roof": None}
        changes |= {"capacity.added_floor.permanent_kn_m2": weight}
        changes |= {"capacity.allowed_increase": allowed, "extension.storey_heights_m": [height_m]}
        decision = assessed(changes).decision
        loads_kn = [trial.supports[0].after_kn_per_pile for trial in decision.shown]
        assert loads_kn == sorted(loads_kn)
        return decision.count.storeys_that_fit

    assert count(light + more) <= count(light)


@pytest.mark.parametrize(("level", "factor"), [("alteration", 1.4), ("rejection", 1.3)])
def test_a_support_under_a_wall_takes_its_wind_and_holds_it_down(assessed, level, factor):
    changes = {"walls": [WALL], "capacity.supports": [UNDER_WALL], "capacity.safety_level": level}
    result = assessed(changes)
    (support,), (wall,) = result.planned.supports, result.walls
    wind_kn = (factor * EXISTING_KNM + 1.5 * (EXTENDED_KNM - EXISTING_KNM)) / 80
    assert support.wind_after_kn == near(wind_kn)
    assert support.before_kn_per_pile == near(1.3 * 4000 / 8 + factor * EXISTING_KNM / 80)
    assert support.after_kn_per_pile == near((1.3 * 4000 + 135) / 8 + wind_kn)
    assert wall.governing.check.limit == pytest.approx(0.9 * 3100 / 8)
    assert ("rejection-level" in codes(result.notices)) == (level == "rejection")


def test_the_lightest_support_of_a_wall_holds_it_down(assessed):
    light = UNDER_WALL | {"name": "Corner", "area_m2": 40}
    (wall,) = assessed({"walls": [WALL], "capacity.supports": [UNDER_WALL, light]}).walls
    # Five floors of 6 kN/m² and a roof of 1 kN/m², on eight piles.
    assert wall.governing.check.limit == pytest.approx(0.9 * 40 * 31 / 8)


def test_a_pile_with_a_tension_capacity_may_come_into_tension(assessed):
    wall = WALL | {"permanent_load_per_pile_kn": 200, "pile_tension_capacity_kn": 150}
    piles = assessed({"walls": [wall]}).walls[0].governing
    assert (piles.check.check, piles.check.limit, piles.check.holds) == ("pile-pull-out", 330, True)
    assert piles.tension_kn == pytest.approx(piles.design_reaction_kn - 180)


def test_torsion_governs_walls_that_stand_close_together(assessed):
    ends, close = (assessed({"walls": two_walls(*x, **STIFF)}).walls for x in ((0, 40), (15, 25)))
    assert [each.governing.case for each in ends] == ["storey-loads"] * 2
    # Half of (0.4 + 0.5) 0.85 on the face, and a torque of 0.8 b²/12 over an arm of 10 m.
    expected_knm = (0.5 * 0.765 * 40 + 0.8 * 40**2 / 12 / 10) * 1.14 * 25**2 / 2
    assert [each.governing.moment_knm for each in close] == near([expected_knm] * 2)
    ratio = close[0].deflection.check.demand / ends[0].deflection.check.demand
    assert (close[0].deflection.check.case, ratio) == (
        "torsion",
        near(2 * expected_knm / EXTENDED_KNM),
    )


def test_a_wall_under_the_middle_takes_the_whole_load_by_the_lever_rule(assessed):
    _, middle = assessed({"walls": two_walls(0, 20)}).walls
    assert middle.governing.moment_knm == near(EXTENDED_KNM)


def test_a_tower_deflects_under_its_across_wind_moment_and_shares_its_torque(assessed):
    core = WALL | {"share": 1, "modulus_n_mm2": 3e4, "inertia_m4": 9000}
    core |= {"rotational_stiffness_knm_rad": 1e10}
    sway = assessed({"walls": [core]}, "tower.toml").walls[0].deflection
    # A triangular load: 11 q h⁴ / 120 EI, with M = q h² / 3.
    moment_knm = 208.8 * 210**2 / 3
    assert sway.check.case == "across-wind"
    assert sway.rotation_mm == near(1000 * 210 * moment_knm / 1e10)
    assert sway.bending_mm == pytest.approx(275 * moment_knm * 210**2 / 2.7e11, rel=0.02)

    result = assessed({"walls": two_walls(10, 20)}, "tower.toml")
    leading = max(result.dynamics.design[0].combinations, key=lambda each: each.across_knm)
    expected_knm = leading.across_knm / 2 + leading.torque_knm * 140 / 10
    piles = result.walls[0].governing
    assert (piles.case, piles.moment_knm) == ("tower-torsion", near(expected_knm))


def test_a_timber_wall_takes_the_wind_on_the_added_storeys(assessed):
    wall = TIMBER | {"hold_down_capacity_kn": 40, "bracket_capacity_kn": 30}
    result = assessed({"timber_walls": [wall]})
    # Half of the storey's wind reaches its roof.
    force_kn = 0.25 * 1.105 * 40 * 1.14 * 2.5
    (found,) = result.planned.timber_walls
    assert (found.hold_down_kn, found.bracket_kn) == near((1.5 * force_kn, 1.5 * force_kn / 4))
    assert found.sway.uplift_mm == near(1000 * force_kn / 13540)
    assert result.decision.count.stopped_by.check == "timber-hold-down"
    assert result.notices[0].code == "exceeded-timber-hold-down"

    higher = assessed({"timber_walls": [TIMBER], "surfaces": {"parapet_m": 1}})
    parapet_kn = higher.loads.of("eurocode", "extended", "width").storeys[-1].parapet.force_kn
    assert higher.planned.timber_walls[0].shear_kn >= 0.99 * force_kn + 0.25 * parapet_kn

    holed = assessed({"timber_walls": [TIMBER | {"opening_width_m": 2.5, "opening_height_m": 2.5}]})
    factor = 1 - 0.5 * 0.25 / 0.75**0.5
    assert holed.planned.timber_walls[0].sway.shear_mm == near(found.sway.shear_mm / factor)
    assert "timber-opening-unverified" in codes(holed.notices)


def test_only_the_timber_beside_an_opening_takes_the_shear(assessed):
    wall = TIMBER | {"opening_width_m": 2, "opening_height_m": 2.5}
    (found,) = assessed({"timber_walls": [wall]}).planned.timber_walls
    force_n = 1000 * 0.25 * 1.105 * 40 * 1.14 * 2.5
    assert found.shear_stress_n_mm2 == near(1.5 * force_n / (120 * 3000))


def test_a_guess_gives_the_answer_of_the_file_that_states_it(assessed):
    base = {"building.built": 1972, "walls": [WALL | STIFF], "capacity.supports": [UNDER_WALL]}
    base |= {"building.structural_factor": None, "capacity.allowed_increase": 0.3}
    guesses = assessed(base).guesses
    assert {"site.terrain", "site.distance_to_coast_m"} <= {each.key for each in guesses}
    for guess in guesses:
        stated = assessed(base | {guess.key: guess.instead}).outcome
        figures = ("moment_knm", "rise", "governing", "count")
        assert [getattr(guess.outcome, x) for x in figures] == [getattr(stated, x) for x in figures]


def test_only_what_is_guessed_and_matters_is_listed(assessed):
    def listed(changes):
        return {(each.key, each.instead) for each in assessed(changes).guesses}

    # The limit moves the unity by under 5%, but the count from 3 to 2.
    assert ("capacity.allowed_increase", 0.10) in listed({})
    assert ("capacity.allowed_increase", 0.10) not in listed({"capacity.allowed_increase": 0.15})
    sectors = {"north": "rural", "east": "urban", "south": "rural", "west": "urban"}
    stated = {"site.terrain": sectors, "capacity": None, "building.built": 2015}
    assert listed(stated | {"building.bearing_deg": 0}) == set()
    assert listed(stated) == {("building.bearing_deg", 0)}
    assert ("site.terrain", "coast") not in listed({"site.wind_area": "III"})


def test_a_variant_gives_the_answer_of_the_file_that_plans_it(assessed):
    base = {"walls": [WALL], "capacity.supports": [UNDER_WALL]}
    plan = {"storey_heights_m": [3, 3], "width_m": 30}
    variant = assessed(base | {"variants": [plan | {"name": "B", "added_floor": LOAD}]}).variants[
        "B"
    ]
    stated = assessed(base | {"extension": plan, "capacity.added_floor": LOAD}).outcome
    assert (variant.loads, variant.governing) == (stated.loads, stated.governing)


def test_what_is_not_checked_is_named(assessed):
    def unchecked(changes):
        return {each.code.removeprefix("unchecked-") for each in assessed(changes).unchecked}

    assert unchecked({"capacity": None}) == {"structure"}
    lacking = {"direction", "share", "tension", "deflection", "torsion", "members"}
    assert unchecked({"capacity": None, "walls": [WALL]}) == {"weight", *lacking}
    of_supports = {"wall-weight", "pile-capacity", "concrete"}
    assert unchecked({"walls": [WALL]}) == of_supports | lacking
    walls = two_walls(0, 40, **STIFF)
    walls += [
        x | {"name": f"{x['name']}2", "direction": "depth"} for x in two_walls(0, 30, **STIFF)
    ]
    section = {"pile_capacity_kn": 2000, "thickness_m": 0.2, "length_m": 10}
    supports = [UNDER_WALL | section | {"name": x["name"], "wall": x["name"]} for x in walls]
    assert unchecked({"walls": walls, "capacity.supports": supports}) == {"members"}


def test_a_brief_assessment_has_the_same_loads_and_verdict_and_nothing_else(assessed):
    full, brief = (assessed(example="tower.toml", brief=each) for each in (False, True))
    unmeasured = (
        replace(each, changes=tuple(each.design_changes), measured=None, measured_interval=None)
        for each in full.verdict.comparisons
    )
    assert brief.verdict == replace(full.verdict, comparisons=tuple(unmeasured))
    assert (brief.checks, brief.guesses, brief.surfaces, brief.dynamics) == ((), (), None, None)
    todays = [row for row in site_summary(full)["loads"] if row["code"] == "eurocode"]
    assert json.loads(json.dumps(site_summary(brief)))["loads"] == todays != []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"capacity.floors.0.first_level": 2}, r"capacity.floors: level 1 has no loads"),
        ({"capacity.floors.0.last_level": 6}, r"floors\[1\]: the existing roof is level 5"),
        ({"capacity.floors.0.last_level": 0}, r"last_level: must not be below"),
        ({"capacity.floors.0.new": None}, r"floors\[1\].new: .*becomes the floor"),
        ({"capacity.floors.0.removed": True}, r"removed: give new or removed"),
        ({"capacity.floors": [{"first_level": 1, "old": LOAD}] * 2}, "level 1 already has"),
        ({"capacity.floors.0.old.permanent_kn_m2": 600}, "Give it in kN/m²"),
        ({"capacity.allowed_increase": 15}, "0.15 for 15%"),
        ({"capacity.supports": []}, "capacity.supports: this key is required"),
        ({"capacity.supports": [UNDER_WALL]}, r"supports\[1\].wall: .* 0 are called 'A'"),
        ({"capacity.supports": [UNDER_WALL] * 2}, "'Gable' is given twice"),
        ({"walls": [WALL], "capacity.supports.0.wall": "A"}, "piles: must be at least the 4"),
        ({"capacity.supports.0.length_m": 1}, "thickness_m: this key is required"),
        ({"walls": [WALL | {"direction": "depth", "position_m": 35}]}, "face is 30 m long"),
        ({"archive": [{"direction": "width", "shear_kn": 900, "moment_knm": 9e5}]}, "kN and kNm"),
        ({"timber_walls": [TIMBER], "extension": None}, r"need \[extension\]"),
        ({"timber_walls": [TIMBER | {"opening_width_m": 1, "opening_height_m": 5}]}, "smaller"),
        ({"timber_walls": [TIMBER | {"net_thickness_mm": 200}]}, "must not exceed"),
        ({"variants": [{"name": "B"}], "extension": None}, "storey_heights_m: this key is"),
        ({"variants": [{"name": "B", "added_roof": LOAD}], "capacity": None}, r"needs \[capacity"),
        ({"variants": [{"name": str(n)} for n in range(6)]}, "variants: .*5"),
        ({"building": None, "extension": None}, "capacity: "),
    ],
)
def test_a_slip_is_refused_at_its_key(assessed, changes, message):
    with pytest.raises(FaultyInputError, match=message):
        assessed(changes)
