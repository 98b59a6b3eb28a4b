"""q_p against the Dutch annex's table, Kloet (2024) and Vrouwenvelder's examples."""

import csv
import math
from pathlib import Path

import pytest

from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.core.errors import InputError


def peak(*arguments, **inputs):
    return EUROCODE.pressure(*arguments, **inputs).pressure_kn_m2[0]


def test_all_304_cells_of_table_nb5():
    with Path(__file__).with_name("table_nb5.csv").open() as file:
        rows = list(csv.DictReader(file))
    published = {
        (float(row["z_m"]), *column.split("_")): cell
        for row in rows
        for column, cell in row.items()
        if column != "z_m"
    }
    assert len(published) == 304
    assert {case: f"{peak(*case):.2f}" for case in published} == published


@pytest.mark.parametrize(
    ("height", "area", "terrain", "speed", "printed"),
    [
        (33.3, "II", "urban", None, "1.07"),
        (33.3, "II", "urban", 26.5, "1.03"),
        (33.3, "II", "urban", 26.25, "1.01"),
        (10, "I", "rural", 26.2, "0.80"),
        (10, "II", "coast", 28.8, "1.50"),
        (10, None, "rural", 21.5, "0.54"),
        (10, None, "rural", 20.0, "0.47"),
    ],
)
def test_kloets_pressures(height, area, terrain, speed, printed):
    assert f"{peak(height, area, terrain, speed):.2f}" == printed


def test_the_steps_are_those_of_kloets_table_h2():
    result = EUROCODE.pressure(33.3, "II", "urban", 26.5)
    assert result.step("k_r") == pytest.approx(0.223, abs=5e-4)
    assert result.step("c_r") == pytest.approx([0.937], abs=5e-4)
    assert result.step("turbulence_intensity") == pytest.approx([0.238], abs=5e-4)
    assert result.step("mean_speed_m_s") == pytest.approx([24.84], abs=5e-3)


@pytest.mark.parametrize(("height", "printed"), [(12, "1.043"), (40, "1.395"), (55, "1.496")])
def test_vrouwenvelders_pressures_in_category_ii(height, printed):
    assert f"{peak(height, None, 'II', 26):.3f}" == printed


def speed_of(basic_pressure_kn_m2):
    return math.sqrt(1600 * basic_pressure_kn_m2)


def test_vrouwenvelders_hall_differs_by_its_rounding():
    result = EUROCODE.pressure(10, None, "III", speed_of(0.39))
    assert result.pressure_kn_m2 == pytest.approx([0.667], abs=5e-4)
    rounded_c_r = round(round(result.step("k_r"), 2) * math.log(10 / 0.3), 2)
    as_printed = result.pressure_kn_m2 * (rounded_c_r / result.step("c_r")) ** 2
    assert as_printed == pytest.approx([0.69], abs=5e-3)


def test_vrouwenvelders_cylinder_has_1_for_7_in_its_gust_term():
    result = EUROCODE.pressure(120, None, "III", speed_of(0.47))
    assert result.pressure_kn_m2 == pytest.approx([1.70], abs=5e-3)
    intensity = result.step("turbulence_intensity")
    rounding = (1.32 / result.step("c_r")) ** 2
    as_printed = result.pressure_kn_m2 * rounding * (1 + intensity) / (1 + 7 * intensity)
    assert as_printed == pytest.approx([0.96], abs=5e-3)


@pytest.mark.parametrize(("area", "speed"), [("I", 22.11), ("II", 19.52), ("III", 16.92)])
def test_the_one_year_wind(area, speed):
    result = EUROCODE.pressure(10, area, return_period_years=1)
    assert result.step("basic_speed_m_s") == pytest.approx(speed, abs=5e-3)


@pytest.mark.parametrize(("years", "c_prob"), [(5, 0.85), (10, 0.90), (50, 1), (100, 1.04)])
def test_c_prob_with_the_recommended_shape(years, c_prob):
    result = EUROCODE.pressure(10, None, "II", 26, return_period_years=years)
    assert result.step("c_prob") == pytest.approx(c_prob, abs=5e-3)


def test_direction_and_season_scale_the_speed():
    assert peak(20, "II", c_dir=0.9, c_season=0.8) == pytest.approx(0.72**2 * peak(20, "II"))


def test_orography_raises_the_mean_but_not_the_gusts():
    logarithm = math.log(10 / 0.05)
    by_hand = (1 + 7 / (1.2 * logarithm)) * (1.2 * 0.19 * logarithm * 26) ** 2 / 1600
    assert peak(10, None, "II", 26, c_o=1.2) == pytest.approx(by_hand)


def test_above_200_m_the_profile_goes_on_with_a_warning():
    assert not EUROCODE.pressure(200, "II").notices
    assert peak(210, "II") > peak(200, "II")
    assert "up to 200 m" in str(EUROCODE.pressure([10, 210], "II").notices[0])


def test_an_en_category_beside_a_dutch_area_is_pointed_out():
    assert "not that of the Dutch annex" in str(EUROCODE.pressure(10, "II", "II", 27).notices[0])


@pytest.mark.parametrize(
    ("arguments", "inputs", "message"),
    [
        (("III", "coast"), {}, "only in wind areas I and II"),
        (("II", "II"), {}, "needs a given basic speed"),
        ((None, "rural"), {}, r"needs an area \(I, II, III\), or a speed"),
        ((None, "rural", 27), {"return_period_years": 15}, "depends on the wind area"),
        (("II",), {"return_period_years": 0.5}, "return period must be"),
        (("II",), {"return_period_years": math.nan}, "return period must be"),
        (("II",), {"c_dir": 85}, "c_dir must lie between"),
        (("II",), {"c_season": 0}, "c_season must lie between"),
        (("II",), {"c_o": 0.5}, "c_o must lie between"),
    ],
)
def test_refusals(arguments, inputs, message):
    with pytest.raises(InputError, match=message):
        EUROCODE.pressure(10, *arguments, **inputs)
