"""What holds for every Dutch code."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.codes.registry import DUTCH_CODES, find_code
from pipeline.core.errors import InputError


@st.composite
def cases(draw):
    code = draw(st.sampled_from(DUTCH_CODES))
    return code, draw(st.sampled_from(code.areas)), draw(st.sampled_from(["rural", "urban"]))


heights = st.lists(st.floats(0.01, 1000), min_size=1, max_size=8).map(sorted)


@given(cases(), heights)
def test_pressure_is_positive_and_never_falls_with_height(case, heights_m):
    code, area, terrain = case
    pressures = code.pressure(heights_m, area, terrain).pressure_kn_m2
    assert pressures[0] > 0
    assert np.all(np.diff(pressures) >= -1e-12)


@given(cases(), heights, st.floats(5, 45))
def test_twice_the_speed_gives_four_times_the_pressure(case, heights_m, speed):
    code, area, terrain = case
    once, twice = (code.pressure(heights_m, area, terrain, v) for v in (speed, 2 * speed))
    assert twice.pressure_kn_m2 == pytest.approx(4 * once.pressure_kn_m2)
    assert once.speed_m_s == speed


@given(cases(), heights)
def test_an_array_gives_what_each_height_gives_alone(case, heights_m):
    code, area, terrain = case
    alone = [code.pressure(height, area, terrain).pressure_kn_m2[0] for height in heights_m]
    assert code.pressure(heights_m, area, terrain).pressure_kn_m2 == pytest.approx(alone)


@pytest.mark.parametrize("key", ["tgb1955", "tgb1972", "eurocode"])
def test_the_codes_own_speed_gives_the_codes_own_pressure(key):
    code = find_code(key)
    for area in code.areas:
        given = code.pressure([5, 30, 80], area, speed_m_s=code.speed_m_s(area))
        assert given.pressure_kn_m2 == pytest.approx(
            code.pressure([5, 30, 80], area).pressure_kn_m2
        )


@pytest.mark.parametrize("code", DUTCH_CODES, ids=lambda code: code.key)
@pytest.mark.parametrize("height", [0, -3, 33300, math.nan, math.inf, [], "high", [[1, 2]]])
def test_impossible_heights_are_refused(code, height):
    with pytest.raises(InputError, match="metres"):
        code.pressure(height, code.areas[0])


@pytest.mark.parametrize("speed", [0, -27, 270, math.nan])
def test_impossible_speeds_are_refused(speed):
    with pytest.raises(InputError, match="speed in m/s must lie between"):
        find_code("eurocode").pressure(10, "II", speed_m_s=speed)


def test_names_are_found_whatever_their_case():
    case = find_code(" EuroCode").pressure(10, "ii", "Urban").case
    assert (case.area, case.terrain) == ("II", "urban")


def test_an_input_of_another_code_is_refused():
    with pytest.raises(InputError, match=r"TGB 1955 takes no c_dir\. Its own inputs: moderate"):
        find_code("tgb1955").pressure(10, "inland", c_dir=0.9)
