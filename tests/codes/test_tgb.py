"""The three TGBs against the values that Kloet (2024) prints."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.codes import tgb1972, tgb1990
from pipeline.codes.tgb1955 import TGB_1955
from pipeline.codes.tgb1972 import TGB_1972
from pipeline.codes.tgb1990 import TGB_1990
from pipeline.core.errors import InputError


def printed(*values):
    return pytest.approx(values, abs=0.005 + 1e-9)


@pytest.mark.parametrize(
    ("area", "high", "moderate"),
    [("coastline", 1.00, 0.60), ("coast", 0.85, 0.50), ("inland", 0.70, 0.40)],
)
def test_tgb1955_is_constant_but_between_20_and_40_m(area, high, moderate):
    heights = [1, 20, 30, 40, 90]
    assert TGB_1955.pressure(heights, area).pressure_kn_m2 == pytest.approx(
        high + np.array([0, 0, 0.15, 0.3, 0.3])
    )
    assert TGB_1955.pressure(heights, area, moderate=True).pressure_kn_m2 == pytest.approx(
        moderate + np.array([0, 0, 0.1, 0.2, 0.2])
    )


def test_tgb1955_implies_the_speeds_of_table_3_6():
    assert [TGB_1955.speed_m_s(area) for area in TGB_1955.areas] == printed(40.00, 36.88, 33.47)
    assert [TGB_1955.pressure(10, "inland", moderate=True).speed_m_s] == printed(25.30)


@pytest.mark.parametrize(
    ("area", "speed", "pressure"),
    [("coastline", 28.7, 0.51), ("inland", 26.4, 0.44), ("coastline", 32.4, 0.66)],
)
def test_tgb1955_from_a_speed(area, speed, pressure):
    assert TGB_1955.pressure(10, area, speed_m_s=speed).pressure_kn_m2 == printed(pressure)


def test_tgb1972_is_the_printed_table(shared):
    text = (shared / "sources/kloet_2024_wind_load_since_tgb1955.txt").read_text(encoding="utf-8")
    rows = re.findall(r"^[≤= ]*(\d+)\t([\d ]+) \(\d+\)\t([\d ]+) \(\d+\)", text, re.MULTILINE)
    heights, coastline, inland = np.array([[int(c.replace(" ", "")) for c in r] for r in rows]).T
    assert len(heights) == 34
    assert 1000 * TGB_1972.pressure(heights, "coastline").pressure_kn_m2 == pytest.approx(coastline)
    assert 1000 * TGB_1972.pressure(heights, "inland").pressure_kn_m2 == pytest.approx(inland)


def test_tgb1972_is_constant_under_7_m_and_linear_between_rows():
    pressures = TGB_1972.pressure([2, 7, 10, 12.5], "inland").pressure_kn_m2
    assert pressures == pytest.approx([0.71, 0.71, 0.77, 0.80])


def test_tgb1972_scales_with_the_square_of_a_given_speed():
    result = TGB_1972.pressure(10, "coastline", speed_m_s=13)
    assert result.pressure_kn_m2 == pytest.approx([1.02 / 4])


@pytest.mark.parametrize(
    ("distance", "area", "pressure"),
    [
        (0, "coastline", 1.12),
        (500, "coastline", 1.12),
        (625, "coast", 1.06),
        (1000, "inland", 0.88),
    ],
)
def test_tgb1972_interpolates_between_25_and_50_heights_from_the_sea(distance, area, pressure):
    assert tgb1972.area_at(distance, 20) == area
    result = TGB_1972.pressure(20, area, distance_to_coast_m=distance)
    assert result.pressure_kn_m2 == pytest.approx([pressure])
    assert not result.notices


def test_tgb1972_says_what_it_assumes():
    halfway = TGB_1972.pressure(20, "coast")
    assert halfway.pressure_kn_m2 == pytest.approx([1.00])
    assert "halfway" in str(halfway.notices[0])
    assert "ends at 300 m" in str(TGB_1972.pressure(350, "inland").notices[0])
    with pytest.raises(InputError, match="'inland' of TGB 1972, not 'coast'"):
        TGB_1972.pressure(20, "coast", distance_to_coast_m=5000)


@pytest.mark.parametrize(("area", "pressure"), [("I", 1.06), ("II", 0.88), ("III", 0.73)])
def test_tgb1990_rural_at_10_m(area, pressure):
    result = TGB_1990.pressure(10, area, "rural")
    assert result.pressure_kn_m2 == printed(pressure)
    assert not result.notices


def test_tgb1990_urban_as_in_figure_2_16():
    result = TGB_1990.pressure([20, 24, 28, 32, 36, 40, 45, 50], "II", "urban")
    assert result.pressure_kn_m2 == printed(0.93, 1.02, 1.09, 1.15, 1.21, 1.26, 1.32, 1.37)
    assert not result.notices


@pytest.mark.parametrize(
    ("area", "speed", "friction_speed", "pressure"),
    [
        ("I", 25.9, 2.12, 0.94),
        ("II", 24.1, 2.21, 0.81),
        ("II", 27.0, 2.48, 1.02),
        # Hoek van Holland, whose speed is printed as 26.5.
        ("II", 26.47, 2.43, 0.98),
        ("III", 21.5, 2.12, 0.65),
        ("III", 19.7, 1.94, 0.54),
        # Eelde, misprinted as 2.01 and 0.58.
        ("III", 22.8, 2.25, 0.73),
    ],
)
def test_tgb1990_from_a_potential_speed(area, speed, friction_speed, pressure):
    result = TGB_1990.pressure(10, area, "rural", speed)
    assert result.pressure_kn_m2 == printed(pressure)
    # The speeds are printed to 0.1 m/s, which is 0.005 in the friction speed.
    assert result.step("friction_speed_m_s") == pytest.approx(friction_speed, abs=0.01)


@pytest.mark.parametrize("terrain", ["rural", "urban"])
def test_tgb1990_warns_where_its_own_speed_does_not_give_its_own_pressure(terrain):
    def from_own_speed(area):
        given = TGB_1990.pressure(30, area, terrain, TGB_1990.speed_m_s(area))
        ratio = given.pressure_kn_m2[0] / TGB_1990.pressure(30, area, terrain).pressure_kn_m2[0]
        return ratio, any("2% under" in str(notice) for notice in given.notices)

    assert from_own_speed("I") == (pytest.approx(1, abs=0.006), False)
    assert from_own_speed("II") == (pytest.approx(1, abs=0.006), False)
    assert from_own_speed("III") == (pytest.approx(0.98, abs=0.005), True)


@pytest.mark.parametrize(
    ("height", "area", "terrain"),
    [(2, "II", "rural"), (5, "II", "urban"), (150, "II", "urban"), (20, "I", "urban")],
)
def test_tgb1990_says_when_it_rests_on_an_unverified_rule(height, area, terrain):
    assert "unverified" in str(TGB_1990.pressure(height, area, terrain).notices[0])


@given(st.floats(0.001, 1000), st.sampled_from(TGB_1990.areas))
def test_tgb1990_urban_lies_between_its_value_at_9_m_and_the_rural_one(height, area):
    floor, urban = TGB_1990.pressure([9, height], area, "urban").pressure_kn_m2
    assert floor <= urban <= TGB_1990.pressure(height, area, "rural").pressure_kn_m2[0]


def test_tgb1990_size_and_dynamic_factor_of_the_210_m_tower():
    response = tgb1990.Response(210, 30)
    assert response.background == pytest.approx(0.5097, abs=5e-5)
    assert response.resonance(0.2, 0.01) == pytest.approx(1.130, abs=5e-4)
    assert response.dynamic_factor(0.2, 0.01) == pytest.approx(1.332, abs=5e-4)
    assert response.size_factor == pytest.approx(0.8565, abs=5e-5)


def test_tgb1990_size_factor_never_raises_the_load():
    assert tgb1990.Response(1, 1).size_factor == 1
