import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.codes.eurocode import force_coefficients as forces
from pipeline.codes.eurocode.peak_pressure import EUROCODE


def test_square_tower_is_near_the_coefficient_that_treels_assumes():
    tower = forces.rectangle(30, 30, 210)
    assert tower.step("slenderness") == pytest.approx(9.8)
    assert tower.value == pytest.approx(2.1 * (0.6 + 0.1 * math.log10(9.8)))
    assert tower.value == pytest.approx(1.5, rel=0.03)
    assert "unverified" in str(tower.notices[0])


@pytest.mark.parametrize(
    ("depth_m", "section"), [(1, 2.0), (7, 2.4), (10 * math.sqrt(2), 1.875), (50, 1.0), (200, 0.9)]
)
def test_rectangle_is_read_on_a_logarithmic_axis(depth_m, section):
    assert forces.rectangle(10, depth_m, 60).step("section") == pytest.approx(section)


@pytest.mark.parametrize(("radius_m", "factor"), [(0, 1), (2, 0.75), (8, 0.5)])
def test_rounded_corners_of_a_square(radius_m, factor):
    sharp = forces.rectangle(20, 20, 100).value
    assert forces.rectangle(20, 20, 100, radius_m).value == pytest.approx(factor * sharp)


def test_rounded_corners_earn_nothing_on_an_oblong():
    rounded = forces.rectangle(20, 40, 100, 2)
    assert rounded.value == forces.rectangle(20, 40, 100).value
    assert "square plans only" in str(rounded.notices[0])


@pytest.mark.parametrize(
    ("width_m", "height_m", "slenderness", "end_effect"),
    [(40, 10, 0.5, 0.6), (2, 10, 10, 0.7), (32.5, 32.5, 1.7, 0.623), (1, 100, 70, 0.911)],
)
def test_end_effect(width_m, height_m, slenderness, end_effect):
    result = forces.rectangle(width_m, width_m, height_m)
    assert result.step("slenderness") == pytest.approx(slenderness)
    assert result.step("end_effect") == pytest.approx(end_effect, abs=1e-3)


@pytest.mark.parametrize(
    ("sides", "reynolds", "radius_m", "section"),
    [
        (5, 1e7, 0, 1.8),
        (6, 1e7, 0, 1.6),
        (8, 2e5, 0, 1.45),
        (8, 1e7, 0, 1.3),
        (8, 1e5, 0.1, 1.3),
        (8, 1e7, 0.1, 1.1),
        (10, 1e7, 0, 1.3),
        (12, 3e5, 0, 1.3),
        (12, 1e7, 0, 1.1),
        (16, 1e6, 0.06, 0.7),
    ],
)
def test_polygons_of_table_7_11(sides, reynolds, radius_m, section):
    result = forces.polygon(sides, 1, 20, reynolds * 15e-6, radius_m)
    assert result.step("section") == pytest.approx(section)
    assert not any("range" in str(notice) for notice in result.notices)


def test_many_sides_at_a_buildings_reynolds_number_warn():
    assert "outside that range" in str(forces.polygon(18, 20, 100, 30, 1).notices[0])


def test_cylinder_of_vrouwenvelder_with_its_slips_corrected():
    """Example 6.4 prints 3744 kN: it has 1 for 7 in the gust term and leaves c_f,0 out."""
    peak_kn_m2 = EUROCODE.pressure(120, None, "III", math.sqrt(470 / 0.625)).pressure_kn_m2[0]
    assert peak_kn_m2 == pytest.approx(1.70, abs=0.005)
    tower = forces.cylinder(50, 120, math.sqrt(peak_kn_m2 / 0.000625), 0.0015)
    assert tower.step("reynolds") == pytest.approx(13e7 * math.sqrt(1.70 / 0.96), rel=0.01)
    assert tower.step("slenderness") == pytest.approx(1.68)
    # He reads both factors off charts.
    assert tower.step("section") == pytest.approx(0.68, abs=0.05)
    assert tower.step("end_effect") == pytest.approx(0.65, abs=0.03)
    assert tower.value * peak_kn_m2 * 6000 == pytest.approx(1.70 * 0.68 * 0.65 * 6000, rel=0.03)
    assert "smoother" in str(tower.notices[0])


@pytest.mark.parametrize(
    ("reynolds", "roughness", "section"),
    [(1e3, 1e-5, 1.2), (3e5, 1e-5, 0.5935), (1e6, 1e-3, 0.84), (1e7, 1e-4, 0.8143)],
)
def test_cylinder_section_by_hand(reynolds, roughness, section):
    assert forces.cylinder_section(reynolds, roughness) == pytest.approx(section, abs=1e-4)


@given(st.floats(1, 1e10), st.floats(1e-6, 1))
def test_a_rougher_cylinder_never_has_less_drag(reynolds, roughness):
    smooth, rough = (forces.cylinder_section(reynolds, k) for k in (roughness, 2 * roughness))
    assert 0.4 <= smooth <= rough <= 1.2
