"""Storey loads against hand calculations, and what must hold for any building."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.buildings.loads.storeys import site_loads
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.orography import Orography
from pipeline.core.estimates import Estimate
from pipeline.reporting.words import warnings_of

RURAL = WindClimate("II", "rural", "inland", 50_000)
# Table NB.5, area II, rural.
Q_P = {6: 0.71, 10: 0.85, 15: 0.98, 20: 1.07, 25: 1.14, 30: 1.20, 40: 1.30}


def loads_of(width, depth, storeys, climate=RURAL, tables=None, **building):
    building |= {"width_m": width, "depth_m": depth, "storey_heights_m": storeys}
    site = {"name": "Test", "wind_area": "II"}
    site_file = SiteFile.model_validate({"site": site, "building": building, **(tables or {})})
    return site_loads(site_file.to_building(), climate)


def measured(speed):
    return replace(RURAL, measured=Estimate(speed, speed, speed))


def value(case, key):
    return {step.key: step.value for step in case.steps}[key]


@pytest.mark.parametrize(
    ("storeys", "references"),
    [
        ([5, 5], [10, 10]),
        ([5, 5, 5], [10, 10, 15]),
        ([5] * 4, [10, 10, 20, 20]),
        ([5] * 8, [10, 10, 15, 20, 25, 30, 40, 40]),
    ],
)
def test_the_eurocodes_strips(storeys, references):
    case = loads_of(10, 40, storeys).of("eurocode", "existing", "width")
    pressures = [load.pressure_kn_m2 for load in case.storeys]
    assert pressures == pytest.approx([Q_P[height] for height in references], abs=0.005)


def test_a_strip_may_end_within_a_storey():
    case = loads_of(10, 10, [3] * 5).of("eurocode", "existing", "width")
    assert case.storeys[3].pressure_kn_m2 == pytest.approx((Q_P[10] + 2 * Q_P[15]) / 3, abs=0.005)


def test_a_low_block_by_hand():
    loads = loads_of(30, 15, [5, 5], structural_factor=1, foundation_depth_m=2, surface="rough")
    eurocode = loads.of("eurocode", "existing", "width")
    assert eurocode.base_shear_kn == pytest.approx(0.85 * 1.3 * Q_P[10] * 300, rel=0.005)
    assert eurocode.base_moment_knm == pytest.approx(7 * eurocode.base_shear_kn)
    tgb1955 = loads.of("tgb1955", "existing", "depth")
    assert tgb1955.base_shear_kn == pytest.approx(0.85 * 1.3 * 0.70 * 150)
    tgb1972 = loads.of("tgb1972", "existing", "width")
    assert tgb1972.base_shear_kn == pytest.approx(1.2 * 150 * (0.71 + 0.72) + 0.04 * 450 * 0.77)
    intensity, background = 1 / math.log(50), 1 / (0.94 + 0.021 * 4.642 + 0.029 * 9.655)
    size = (1 + 7 * intensity * math.sqrt(background)) / (1 + 7 * intensity)
    tgb1990 = loads.of("tgb1990", "existing", "width")
    assert tgb1990.base_shear_kn == pytest.approx(size * 0.88 * (1.2 * 300 + 0.02 * 450), rel=0.005)


def test_tgb1955_does_not_reduce_a_small_face():
    loads = loads_of(12, 8, [3, 3])
    assert loads.of("tgb1955", "existing", "width").storeys[0].factor == 0.85
    assert loads.of("tgb1955", "existing", "depth").storeys[0].factor == 1


def test_the_eurocode_counts_friction_only_along_a_long_building():
    loads = loads_of(10, 80, [6], structural_factor=0.9)
    along = loads.of("eurocode", "existing", "width").storeys[0]
    # Behind min(2b, 4h) = 20 m, on the roof and two walls, and without c_s c_d.
    assert along.friction_kn == pytest.approx(0.04 * Q_P[6] * 60 * (10 + 12), rel=0.007)
    assert loads.of("eurocode", "existing", "depth").storeys[0].friction_kn == 0


def test_side_friction_of_the_tgbs_is_a_choice():
    def shear(**choice):
        return loads_of(20, 10, [3, 3], **choice).of("tgb1972", "existing", "width").base_shear_kn

    assert shear(tgb_side_friction=True) - shear() == pytest.approx(0.04 * 0.71 * 2 * 10 * 6)


def test_a_set_back_extension_has_its_own_width_and_leaves_a_terrace():
    extension = {"extension": {"storey_heights_m": [3], "width_m": 12, "depth_m": 5}}
    loads = loads_of(20, 10, [3], tables=extension)
    lower, upper = loads.of("tgb1972", "extended", "width").storeys
    assert upper.line_load_kn_m == pytest.approx(1.2 * 0.71 * 12)
    assert lower.roof_friction_kn == pytest.approx(0.04 * 0.71 * (200 - 60))
    assert upper.roof_friction_kn == pytest.approx(0.04 * 0.71 * 60)
    side = loads.of("tgb1972", "extended", "depth").storeys[1]
    assert side.line_load_kn_m == pytest.approx(1.2 * 0.71 * 5)


def test_tgb1972s_coastal_zone_widens_with_the_building():
    near = replace(RURAL, distance_to_coast_m=500)
    loads = loads_of(30, 30, [5, 5], near, {"extension": {"storey_heights_m": [5, 5]}})
    assert loads.of("tgb1972", "existing", "width").storeys[0].pressure_kn_m2 == 0.71
    assert loads.of("tgb1972", "extended", "width").storeys[0].pressure_kn_m2 == 0.97


def test_tgb1972s_dynamic_factor_is_an_input():
    without = loads_of(20, 20, [3] * 20)
    given = loads_of(20, 20, [3] * 20, tgb1972_dynamic_factor=1.2)
    shears = [each.of("tgb1972", "existing", "width").base_shear_kn for each in (without, given)]
    assert shears[1] == pytest.approx(1.2 * shears[0])
    assert "building.tgb1972_dynamic_factor" in str(without.notices[0])
    assert not any("TGB 1972" in str(notice) for notice in given.notices)


def test_the_dynamic_factors_of_the_210_m_tower():
    dynamics = {"mass_kg_per_m": 405_000, "frequency_hz": 0.2, "damping_ratio": 0.01}
    loads = loads_of(30, 30, [3] * 70, measured(19.5), {"dynamics": dynamics})
    tgb1990 = loads.of("tgb1990", "existing", "width")
    assert tgb1990.storeys[0].factor == pytest.approx(0.8565 * 1.332, abs=1e-3)
    # At the one-year speed I_v = 0.1551, B^2 = 0.4159, R^2 = 0.699 and k_p = 3.217.
    by_hand = (1 + 2 * 3.217 * 0.1551 * math.sqrt(0.4159 + 0.699)) / (1 + 7 * 0.1551)
    factor = loads.of("measured", "existing", "width").storeys[0].factor
    assert factor == pytest.approx(by_hand, abs=1e-3)
    assert any("up to 200 m" in str(notice) for notice in loads.notices)
    assert any("h/d = 5" in str(notice) for notice in loads.notices)


def test_aerodynamic_damping_adds_to_the_structures():
    dynamics = {"mass_kg_per_m": 405_000, "frequency_hz": 0.2, "damping_ratio": 0.01}
    dynamics |= {"aerodynamic_damping": True, "force_coefficient": 1.5}
    loads = loads_of(30, 30, [3] * 70, measured(19.5), {"dynamics": dynamics})
    by_hand = 0.02 * math.pi + 1.5 * 1.25 * 30 * 26.32 / (2 * 0.2 * 405_000)
    decrement = value(loads.of("measured", "existing", "width"), "decrement")
    assert decrement == pytest.approx(by_hand, rel=1e-4)


def test_a_given_frequency_is_of_the_finished_building():
    tables = {
        "extension": {"storey_heights_m": [5, 5]},
        "dynamics": {"mass_kg_per_m": 1e5, "frequency_hz": 0.8},
    }
    loads = loads_of(20, 20, [4] * 10, tables=tables)
    assert value(loads.of("eurocode", "extended", "width"), "frequency_hz") == 0.8
    assert value(loads.of("eurocode", "existing", "width"), "frequency_hz") == pytest.approx(1)


def test_the_dutch_floor_holds_for_a_wide_building():
    case = loads_of(100, 15, [3] * 6).of("eurocode", "existing", "width")
    assert value(case, "structural_factor") < 0.8
    assert case.storeys[0].factor == 0.85
    assert "minimum of 0.85" in str(loads_of(9, 9, [3], structural_factor=0.8).notices[0])


def test_a_study_replaces_todays_values_on_its_own_storeys_and_direction():
    studies = [
        {"first_storey": 2, "direction": "width", "pressure_kn_m2": 0.46},
        {"first_storey": 3, "last_storey": 4, "coefficient": 0.9},
    ]
    plain = loads_of(20, 20, [5] * 4, measured(13.5), structural_factor=1)
    loads = loads_of(20, 20, [5] * 4, measured(13.5), {"studies": studies}, structural_factor=1)

    def line_loads(code, direction):
        return [load.line_load_kn_m / 20 for load in loads.of(code, "existing", direction).storeys]

    by_code, by_coefficient = 1.105 * Q_P[20], 0.9 * Q_P[20]
    expected = [by_code, 1.105 * 0.46, by_coefficient, by_coefficient]
    assert line_loads("eurocode", "width") == pytest.approx(expected, rel=0.005)
    assert line_loads("eurocode", "depth")[1] == pytest.approx(by_code, rel=0.005)
    assert line_loads("measured", "width")[1] == pytest.approx(1.105 * 0.46 / 4)
    assert loads.of("tgb1990", "existing", "width") == plain.of("tgb1990", "existing", "width")
    assert "wind study" in str(loads.notices[0])


def test_orography_raises_the_eurocodes_load_alone():
    flat = loads_of(30, 15, [5, 5], structural_factor=1)
    hill = replace(RURAL, orography=Orography("hill", 20, 100))
    on_crest = loads_of(30, 15, [5, 5], hill, structural_factor=1)
    c_o, gusts = 1 + 0.4 * 0.8385, 7 / math.log(10 / 0.2)

    def ratio(code):
        cases = [loads.of(code, "existing", "width") for loads in (on_crest, flat)]
        return cases[0].base_shear_kn / cases[1].base_shear_kn

    assert ratio("eurocode") == pytest.approx(c_o**2 * (1 + gusts / c_o) / (1 + gusts), rel=1e-4)
    assert ratio("tgb1990") == 1


def test_assumed_areas_and_terrain_are_named():
    notices = " ".join(map(str, loads_of(20, 20, [5] * 4, WindClimate("I", "coast")).notices))
    assert "site.tgb1955_area" in notices
    assert "site.distance_to_coast_m" in notices
    assert "TGB 1990 has no coast terrain" in notices


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"surfaces": {"roof": "duopitch", "pitch_deg": 20}}, "pitched roof"),
        (
            {"dynamics": {"mass_kg_per_m": 1e5, "plan": "circular", "roughness_mm": 1}},
            "force coefficient",
        ),
    ],
)
def test_what_a_block_leaves_out_is_named(tables, warning):
    (only,) = warnings_of(loads_of(20, 20, [5] * 4, tables=tables).notices)
    assert warning in str(only)


plans = st.floats(4, 120)
# Falling, since a rising list is refused as floor levels.
stacks = st.lists(st.floats(2.4, 12), min_size=1, max_size=10).map(lambda x: sorted(x)[::-1])


@given(plans, plans, stacks, st.floats(0, 8), st.floats(0.3, 1), st.booleans())
def test_forces_sum_to_the_base_shear_and_moment(width, depth, storeys, foundation, part, sides):
    extension = {"storey_heights_m": [3], "width_m": part * width, "depth_m": part * depth}
    building = {"foundation_depth_m": foundation, "tgb_side_friction": sides}
    for case in loads_of(width, depth, storeys, RURAL, {"extension": extension}, **building).cases:
        assert sum(load.force_kn for load in case.storeys) == pytest.approx(case.base_shear_kn)
        assert sum(force for _, force in case.floor_forces) == pytest.approx(case.base_shear_kn)
        moment = sum((level + foundation) * force for level, force in case.floor_forces)
        assert moment == pytest.approx(case.base_moment_knm)


@given(st.floats(10.5, 60), st.floats(0.5, 1.5), stacks, st.floats(2.4, 6))
def test_an_added_storey_raises_every_load(width, aspect, storeys, added):
    depth = max(aspect * width, 10.5)
    loads = loads_of(width, depth, storeys, tables={"extension": {"storey_heights_m": [added]}})
    for before in (case for case in loads.cases if case.state == "existing"):
        after = loads.of(before.code, "extended", before.direction)
        assert after.base_shear_kn > before.base_shear_kn
        assert after.base_moment_knm > before.base_moment_knm


@given(plans, plans, stacks, st.floats(15, 40))
def test_load_goes_with_the_square_of_the_speed(width, depth, storeys, speed):
    loads = loads_of(width, depth, storeys, measured(speed), structural_factor=1)
    by_code, by_records = (loads.of(code, "existing", "depth") for code in ("eurocode", "measured"))
    assert by_records.base_moment_knm == pytest.approx(by_code.base_moment_knm * (speed / 27) ** 2)
