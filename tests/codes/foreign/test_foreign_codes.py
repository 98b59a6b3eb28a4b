"""China, Japan and the UK, against Hartmann's tables and calculations by hand."""

import math
import re

import numpy as np
import pytest

from pipeline.codes.foreign.china import GB_50009, exposure_factor
from pipeline.codes.foreign.japan import AIJ_2004, BSLJ_2000
from pipeline.codes.foreign.uk import UK_ANNEX, direction_factor
from pipeline.codes.registry import FOREIGN_CODES
from pipeline.core.errors import InputError

# Hartmann (2014), table 2.15: height in m, then terrains A to D.
EXPOSURE = np.array(
    [
        (5, 1.17, 1.00, 0.74, 0.62),
        (10, 1.38, 1.00, 0.74, 0.62),
        (15, 1.52, 1.14, 0.74, 0.62),
        (20, 1.63, 1.25, 0.84, 0.62),
        (30, 1.80, 1.42, 1.00, 0.62),
        (40, 1.92, 1.56, 1.13, 0.73),
        (50, 2.03, 1.67, 1.25, 0.84),
        (60, 2.12, 1.77, 1.35, 0.93),
        (70, 2.20, 1.86, 1.45, 1.02),
        (80, 2.27, 1.95, 1.54, 1.11),
        (90, 2.34, 2.02, 1.62, 1.19),
        (100, 2.40, 2.09, 1.70, 1.27),
        (150, 2.64, 2.38, 2.03, 1.61),
        (200, 2.83, 2.61, 2.30, 1.92),
        (250, 2.99, 2.80, 2.54, 2.19),
        (300, 3.12, 2.97, 2.75, 2.45),
        (350, 3.12, 3.12, 2.94, 2.68),
        (400, 3.12, 3.12, 3.12, 2.91),
        (450, 3.12, 3.12, 3.12, 3.12),
    ]
)


@pytest.mark.parametrize(("column", "terrain"), list(enumerate("ABCD", start=1)))
def test_chinese_exposure_table(column, terrain):
    computed = exposure_factor(EXPOSURE[:, 0], terrain)
    # The power laws have rounded constants, so six cells fall just past the rounding of the table.
    assert computed == pytest.approx(EXPOSURE[:, column], abs=0.0053)


def test_china_without_a_frequency_is_a_mean_pressure_and_says_so():
    result = GB_50009.pressure(10, speed_m_s=40)
    assert result.pressure_kn_m2 == pytest.approx([1.0])
    assert "no gusts" in str(result.notices[0])
    high = GB_50009.pressure(10, speed_m_s=40, altitude_m=2000)
    assert high.pressure_kn_m2 == pytest.approx([math.exp(-0.2)])


@pytest.mark.parametrize(
    ("terrain", "material", "magnification", "fluctuation", "exposures"),
    [
        ("B", None, 1.65, 0.90, (1.67, 2.09)),
        ("B", "steel", 3.09, 0.90, (1.67, 2.09)),
        # In terrain D the table is entered at 0.32 x 4 = 1.28.
        ("D", "steel-infilled", 1.93 + 0.28 * 0.17, 0.92, (0.84, 1.27)),
    ],
)
def test_chinese_beta_z_by_hand(terrain, material, magnification, fluctuation, exposures):
    result = GB_50009.pressure([50, 100], None, terrain, 40, frequency_hz=0.5, material=material)
    expected = np.array(exposures) + magnification * fluctuation * np.array([0.38, 1])
    assert result.pressure_kn_m2 == pytest.approx(expected, abs=0.005)
    assert result.step("beta_z") == pytest.approx(expected / exposures, rel=0.005)
    assert any("unverified" in str(warning) for warning in result.notices)


def test_china_takes_the_mode_from_the_buildings_height():
    result = GB_50009.pressure(30, speed_m_s=40, frequency_hz=0.1, building_height_m=150)
    assert result.step("mode_factor") == pytest.approx([0.08])
    assert result.step("magnification") == 2.06
    assert "nearest value" in str(result.notices[-1])


def test_bslj_by_hand():
    result = BSLJ_2000.pressure([3, 25, 100], None, "III", 34)
    # E_r is 0.691 under Z_b, 0.954 at 25 m and 1.258 at 100 m.
    expected = 0.6 * 34**2 * np.array([0.6912**2 * 2.5, 0.9537**2 * 2.3, 1.2584**2 * 2.1]) / 1000
    assert result.pressure_kn_m2 == pytest.approx(expected, rel=1e-3)
    assert "Above 60 m" in str(result.notices[0])
    assert not BSLJ_2000.pressure(60, speed_m_s=34).notices


def test_aij_design_speed_by_hand():
    result = AIJ_2004.pressure([10, 100, 700], None, "V", 36, c_dir=0.85)
    profile = np.array([0.5793, 0.8829, 1.7])
    assert result.step("design_speed_m_s") == pytest.approx(36 * 0.85 * profile, rel=1e-3)
    assert result.pressure_kn_m2[2] == pytest.approx(0.61 * 52.02**2 / 1000)
    assert "ends at 650 m" in str(result.notices[0])


@pytest.mark.parametrize(("period_years", "speed_m_s"), [(99.9, 36), (500, 40)])
def test_aij_conversion_returns_the_two_map_speeds(period_years, speed_m_s):
    result = AIJ_2004.pressure(10, speed_m_s=36, return_period_years=period_years, speed_500_m_s=40)
    assert 36 * result.step("return_period_factor") == pytest.approx(speed_m_s, abs=0.07)


@pytest.mark.parametrize("code", [GB_50009, BSLJ_2000, AIJ_2004])
def test_the_default_terrain_is_the_one_that_defines_the_speed(code):
    result = code.pressure(10, speed_m_s=30)
    key = "exposure_factor" if code is GB_50009 else "profile_factor"
    assert result.step(key) == pytest.approx([1], abs=0.003)


def test_uk_by_hand():
    inputs = {"exposure_factors": [2.0, 4.0], "town_factors": [0.8, 1], "direction_deg": 210}
    result = UK_ANNEX.pressure([5, 320], None, "town", 20, altitude_m=200, **inputs)
    expected = [1.6 * 0.613 * (20 * 1.2 * 0.93) ** 2, 4 * 0.613 * (20 * 1.1 * 0.93) ** 2]
    assert 1000 * result.pressure_kn_m2 == pytest.approx(expected)
    assert "200 m" in str(result.notices[0])


def test_uk_direction_wraps_through_north():
    factors = [direction_factor(degrees) for degrees in (0, 240, 345, 360)]
    assert factors == pytest.approx([0.78, 1, 0.80, 0.78])


def test_each_states_its_averaging_time_and_return_period():
    stated = {code.key: (code.speed.averaging_s, code.speed.period_years) for code in FOREIGN_CODES}
    assert stated == {
        "gb50009": (600, 50),
        "bslj2000": (600, 50),
        "aij2004": (600, 100),
        "uk": (600, 50),
    }


@pytest.mark.parametrize(
    ("code", "inputs", "phrase"),
    [
        *((code, {"speed_m_s": None}, "needs a speed") for code in FOREIGN_CODES),
        (GB_50009, {"area": "II"}, "no wind areas"),
        (GB_50009, {"terrain": "rural"}, "not a terrain"),
        (GB_50009, {"material": "steel"}, "needs the natural frequency"),
        (GB_50009, {"frequency_hz": 0}, "natural frequency"),
        (GB_50009, {"frequency_hz": 1, "material": "timber"}, "not a material"),
        (GB_50009, {"frequency_hz": 1, "building_height_m": 40}, "building's height"),
        (GB_50009, {"altitude_m": math.nan}, "altitude"),
        (BSLJ_2000, {"terrain": "V"}, "not a terrain"),
        (AIJ_2004, {"return_period_years": 50}, "500-year speed"),
        (AIJ_2004, {"return_period_years": 50, "speed_500_m_s": 25}, "500-year speed"),
        (AIJ_2004, {"c_dir": 0.5}, "K_D"),
        (UK_ANNEX, {}, "one exposure factor"),
        (UK_ANNEX, {"exposure_factors": [2, 3]}, "Give 1, not 2"),
        (UK_ANNEX, {"exposure_factors": 23}, "exposure factor"),
        (UK_ANNEX, {"exposure_factors": 2, "terrain": "town"}, "one town factor"),
        (UK_ANNEX, {"exposure_factors": 2, "town_factors": 0.9}, "needs terrain town"),
        (UK_ANNEX, {"exposure_factors": 2, "direction_deg": 400}, "direction"),
    ],
)
def test_bad_input_is_refused(code, inputs, phrase):
    with pytest.raises(InputError, match=re.escape(phrase)):
        code.pressure(50, **{"speed_m_s": 30} | inputs)


@pytest.mark.parametrize(
    ("options", "pressure_kn_m2"),
    [
        ("gb50009 --speed 40 --frequency 0.5 --material steel --building-height 100", 4.87),
        ("bslj2000 --speed 34 --terrain III", 2.306),
        ("aij2004 --speed 36 --return-period 500 --speed-500 40 --c-dir 0.9", 1.574),
        ("uk --speed 20 --exposure-factor 4 --altitude 0 --direction 180", 0.7086),
        ("uk --speed 20 --exposure-factor 4 --terrain town --town-factor 0.9", 0.8827),
    ],
)
def test_the_pressure_command_hands_each_code_its_options(cli, options, pressure_kn_m2):
    answer = cli("pressure", "--height", 100, "--json", "--code", *options.split()).json
    assert answer["pressure_kn_m2"] == pytest.approx(pressure_kn_m2, rel=1e-3)
    assert "10-minute mean" in answer["speed_definition"]
