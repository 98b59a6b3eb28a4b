"""Annexes B and C. The tower's values were worked out apart from this code, for v_b = 19.5 m/s."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from pipeline.codes.eurocode import structural_factor as en
from pipeline.codes.eurocode.annexes import DUTCH_ANNEX, RECOMMENDED
from pipeline.codes.eurocode.gust_steps import peak_acceleration, structural_factor_steps

WIND = en.ReferenceWind(126, 26.32, 0.1551, 0.2)
DECREMENT = math.tau * 0.01
SWAY = en.Mode(30, 210, 0.2, DECREMENT)
TWIST = en.Mode(30, 210, 0.35, DECREMENT, lateral_exponent=1)


@pytest.mark.parametrize(
    ("mode", "annex", "expected"),
    [
        (
            SWAY,
            "C",
            {
                "length_scale_m": 228.5,
                "reduced_frequency": 1.736,
                "spectrum": 0.08953,
                "size_reduction": 0.0994,
                "resonance": 0.699,
                "background": 0.4159,
                "upcrossing_hz": 0.1584,
                "peak_factor": 3.217,
                "deviation_m_s2": 0.01871,
                "at_upcrossing_m_s2": 0.0602,
                "peak_m_s2": 0.0615,
            },
        ),
        (
            TWIST,
            "C",
            {
                "reduced_frequency": 3.039,
                "spectrum": 0.06408,
                "size_reduction": 0.05277,
                "resonance": 0.2656,
                "upcrossing_hz": 0.2185,
                "peak_factor": 3.315,
                "deviation_m_s2": 0.0173,
                "at_upcrossing_m_s2": 0.0574,
                "peak_m_s2": 0.0598,
            },
        ),
        (
            SWAY,
            "B",
            {
                "height_admittance": 0.1269,
                "width_admittance": 0.5547,
                "resonance": 0.4951,
                "background": 0.5186,
                "mode_factor": 1.5,
                "deviation_m_s2": 0.01575,
            },
        ),
    ],
)
def test_intermediate_values_of_the_tower(mode, annex, expected):
    calculation = peak_acceleration(en.gust_response(WIND, mode, annex), 1.5, 405_000)
    assert {key: calculation.step(key) for key in expected} == pytest.approx(expected, rel=2e-3)


def test_structural_factor_by_hand():
    by_hand = (1 + 2 * 3.217 * 0.1551 * math.sqrt(0.4159 + 0.699)) / (1 + 7 * 0.1551)
    assert en.gust_response(WIND, SWAY).structural_factor == pytest.approx(by_hand, rel=1e-3)


def test_dutch_minimum_holds_for_a_broad_stiff_building():
    response = en.gust_response(en.ReferenceWind(18, 22, 0.28, 0.5), en.Mode(150, 30, 2, 0.1))
    assert structural_factor_steps(response, RECOMMENDED)[-1].value < 0.75
    assert structural_factor_steps(response, DUTCH_ANNEX)[-1].value == 0.85


@pytest.mark.parametrize(
    ("exponent", "g", "k"), [(0, 1 / 2, 1), (1, 3 / 8, 3 / 2), (2, 5 / 18, 5 / 3)]
)
def test_shape_constants_are_those_of_table_c1(exponent, g, k):
    assert en.shape_constant_g(exponent) == pytest.approx(g)
    assert en.shape_constant_k(exponent) == pytest.approx(k)


@pytest.mark.parametrize("exponent", [0.6, 1, 1.5, 2.5])
def test_mode_coefficient_agrees_with_its_integral(exponent):
    # K_x is the mode weighted with v_m(z)/v_m(z_s), over the mode's mean square.
    load = quad(lambda s: math.log(210 * s / 0.2) * s**exponent, 0, 1)[0] / math.log(126 / 0.2)
    mass = quad(lambda s: s ** (2 * exponent), 0, 1)[0]
    assert en.mode_coefficient(WIND, exponent) == pytest.approx(load / mass, rel=3e-3)


@given(st.floats(1e-7, 50))
def test_admittance_is_the_mean_of_an_exponential_coherence(eta):
    mode = en.Mode(1, eta * WIND.mean_m_s / 4.6, 1, DECREMENT)
    mean = quad(lambda s: 2 * (1 - s) * math.exp(-2 * eta * s), 0, 1)[0]
    assert en.admittances(WIND, mode)[0] == pytest.approx(mean, rel=1e-6)


def test_floors_of_the_peak_factor_and_reference_height():
    stiff = en.gust_response(WIND, en.Mode(300, 210, 0.1, 1.0))
    assert (stiff.upcrossing_hz, stiff.peak_factor) == (0.08, 3)
    assert en.reference_height_m(10, 7) == 7
