"""The tower's values were worked out apart from this code, for v_b = 19.5 m/s."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from pipeline.codes.eurocode.structural_factor import Mode, ReferenceWind, gust_response
from pipeline.codes.foreign import cnr

TOWER = cnr.Prism(30, 30, 210, 405_000, 0.01)
TOP_M_S = 28.40


def assert_steps(calculation, **expected):
    assert {key: calculation.step(key) for key in expected} == pytest.approx(expected, rel=1e-3)


def torsion_spectrum(prism, reduced_speed):
    excitation = cnr.torsion_excitation(prism, reduced_speed * prism.mean_side_m, 1)
    return cnr.torsion_acceleration(excitation).step("spectrum")


def test_along_the_wind():
    wind, mode = ReferenceWind(126, 26.32, 0.1551, 0.2), Mode(30, 210, 0.2, math.tau * 0.01)
    assert_steps(
        cnr.along_acceleration(gust_response(wind, mode, "B"), 1.5, 405_000),
        spectrum=0.08902,
        height_admittance=0.1444,
        width_admittance=0.5923,
        resonance=0.5979,
        peak_factor=3.485,
        deviation_m_s2=0.01731,
        peak_m_s2=0.0603,
    )


def test_across_the_wind():
    assert_steps(
        cnr.across_acceleration(cnr.across_excitation(TOWER, TOP_M_S, 0.2)),
        pressure_n_m2=504.1,
        coefficient=0.1572,
        bandwidth=0.2806,
        shedding_hz=0.08529,
        spectrum=0.08879,
        resonance=6.974,
        peak_factor=3.485,
        deviation_m_s2=0.04651,
        peak_m_s2=0.1621,
    )


def test_torsion():
    assert_steps(
        cnr.torsion_acceleration(cnr.torsion_excitation(TOWER, TOP_M_S, 0.35)),
        reduced_speed=2.705,
        coefficient=0.05022,
        low_factor=0.1448,
        low_power=1.200,
        spectrum=0.04069,
        resonance=3.195,
        peak_factor=3.642,
        deviation_rad_s2=0.001207,
        peak_m_s2=0.0932,
    )


def test_a_deep_plan_has_a_second_peak():
    # By hand for d/b = 4, U/b = 2 Hz and n = 0.3 Hz: the peaks give 0.02730 and 0.02460.
    deep = cnr.across_acceleration(
        cnr.across_excitation(cnr.Prism(15, 60, 120, 3e5, 0.01), 30, 0.3)
    )
    assert_steps(deep, coefficient=0.2688, second_shedding_hz=0.3447, second_bandwidth=0.1748)
    assert deep.step("spectrum") == pytest.approx(0.02730 + 0.02460, rel=2e-3)


@pytest.mark.parametrize(("width_m", "depth_m"), [(20, 40), (40, 20)])
def test_torsion_of_an_oblong_in_its_published_form(width_m, depth_m):
    r = depth_m / width_m
    factor = (0.077 * r - 0.16) / (r**2 - 0.96 * r + 0.42) + 0.35 / r + 0.095
    power = (0.44 * r**2 - 0.0064) / (r**4 - 0.26 * r**2 + 0.1) + 0.2
    plan = depth_m * (20**2 + 40**2) ** 2 / (40**2 * width_m**3)
    expected = 0.14 * factor**2 * 8 ** (2 * power) / math.pi * plan
    prism = cnr.Prism(width_m, depth_m, 120, 3e5, 0.01)
    assert torsion_spectrum(prism, 8) == pytest.approx(expected)


@given(st.floats(0.1, 10))
def test_torsion_bridges_its_two_fits_on_logarithmic_axes(ratio):
    prism = replace(TOWER, depth_m=30 * ratio)
    low, high = torsion_spectrum(prism, 4.499999), torsion_spectrum(prism, 6.000001)
    assert torsion_spectrum(prism, 4.500001) == pytest.approx(low, rel=1e-4)
    assert torsion_spectrum(prism, 5.999999) == pytest.approx(high, rel=1e-4)
    assert torsion_spectrum(prism, math.sqrt(27)) == pytest.approx(math.sqrt(low * high), rel=1e-4)


def test_equivalent_loads_by_hand():
    heights_m = np.array([0, 105, 210.0])
    across = 3 * 504.1 * 0.1572 * 30 * 3.485 * math.sqrt(1 + 6.974)
    torque = 1.8 * 504.1 * 0.05022 * 900 * 3.642 * math.sqrt(1 + 3.195)
    for excitation, top in (
        (cnr.across_excitation(TOWER, TOP_M_S, 0.2), across),
        (cnr.torsion_excitation(TOWER, TOP_M_S, 0.35), torque),
    ):
        assert excitation.equivalent_load(heights_m) == pytest.approx([0, top / 2, top], rel=1e-3)


@pytest.mark.parametrize("exponent", [0.6, 1, 2])
def test_with_hardly_any_damping_the_load_is_mass_times_acceleration(exponent):
    prism = replace(TOWER, damping_ratio=1e-7, exponent=exponent)
    excitation = cnr.across_excitation(prism, TOP_M_S, 0.2)
    inertia = 405_000 * cnr.across_acceleration(excitation).value * 210 / (exponent + 1)
    load = quad(lambda z: excitation.equivalent_load(np.array(z)), 0, 210)[0]
    assert load == pytest.approx(inertia, rel=1e-4)


@pytest.mark.parametrize(
    ("prism", "top_m_s", "phrases"),
    [
        (replace(TOWER, height_m=180), 28, []),
        (TOWER, 28, ["h/√(bd) = 6"]),
        (cnr.Prism(200, 3, 60, 3e5, 0.01), 28, ["d/b from 0.2 to 5"]),
        (replace(TOWER, height_m=180), 61, ["U/(n √(bd)) = 10"]),
    ],
)
def test_outside_the_range_it_warns_and_goes_on(prism, top_m_s, phrases):
    result = cnr.across_acceleration(cnr.across_excitation(prism, top_m_s, 0.2))
    assert result.value > 0
    assert all(phrase in str(text) for phrase, text in zip(phrases, result.notices, strict=True))
