"""The published buildings. Where we differ, the test rebuilds the printed number from ours."""

from pathlib import Path

import numpy as np
import pytest

from pipeline.buildings.loads.storeys import site_loads
from pipeline.buildings.site_file.tables import ExtensionTable, SiteFile, read_site
from pipeline.buildings.wind_climate import WindClimate

TESTS = Path(__file__).parents[2]
URBAN = WindClimate("II", "urban", "inland", 20_000)

# Kloet (2024), figures 2.16 and 2.17: shear and moment, then the floors and their lever arms.
TWELVE_STOREYS = {
    "tgb1955": (1105, 32172),
    "tgb1972": (1107, 34779),
    "tgb1990": (1203, 37881),
    "eurocode": (1038, 32400),
}
FLOORS_M = np.array([*range(0, 41, 4), 45, 50])
SHARES_M = np.array([2, *[4] * 9, 4.5, 5, 2.5])
PRINTED_ARMS_M = np.array([*range(4, 41, 4), 45, 50, 52.5])


@pytest.fixture(scope="module")
def twelve():
    path = TESTS / "buildings/published/twelve_storeys.toml"
    return site_loads(read_site(path).to_building(), URBAN)


@pytest.fixture(scope="module")
def scye():
    return read_site(TESTS.parent / "examples/sites/scye010.toml")


def totals(case):
    return case.base_shear_kn, case.base_moment_knm


@pytest.mark.parametrize("code", TWELVE_STOREYS)
def test_twelve_storeys(twelve, code):
    tolerance = 0.025 if code == "eurocode" else 0.011
    ours = totals(twelve.of(code, "extended", "width"))
    assert ours == pytest.approx(TWELVE_STOREYS[code], rel=tolerance)


def test_twelve_storeys_under_tgb1955_differ_only_in_three_lever_arms(twelve):
    case = twelve.of("tgb1955", "extended", "width")
    assert case.base_shear_kn == pytest.approx(1105)
    forces = [force for _, force in case.floor_forces]
    assert np.dot(forces, PRINTED_ARMS_M) == pytest.approx(32172, abs=0.5)


def lumped_as_in_the_figure(line_loads, roof_friction):
    forces = line_loads * SHARES_M
    return forces.sum() + roof_friction, forces @ PRINTED_ARMS_M + roof_friction * 52.5


def test_twelve_storeys_under_tgb1990_differ_by_lumping_and_the_old_size_factor(twelve):
    top = twelve.of("tgb1990", "extended", "width").storeys[-1]
    pressures = URBAN.pressure("tgb1990", np.maximum(FLOORS_M, 20)).pressure_kn_m2
    old_factor = twelve.of("tgb1990", "existing", "width").storeys[0].factor
    line_loads = old_factor * top.coefficient * 20 * pressures
    rebuilt = lumped_as_in_the_figure(line_loads, top.roof_friction_kn / top.factor)
    assert rebuilt == pytest.approx(TWELVE_STOREYS["tgb1990"], rel=0.003)


def test_twelve_storeys_under_the_eurocode_differ_by_old_strips_factor_and_friction(twelve):
    old, new = (twelve.of("eurocode", state, "width").storeys for state in ("existing", "extended"))
    # The figure takes c_s c_d = 0.85, and keeps the lower building's load under the new storeys.
    floors = [old[0], *old, *new[-2:]]
    line_loads = np.array([0.85 * load.line_load_kn_m / load.factor for load in floors])
    rebuilt = lumped_as_in_the_figure(line_loads, 0.04 * 400 * new[-1].pressure_kn_m2)
    assert rebuilt == pytest.approx(TWELVE_STOREYS["eurocode"], rel=0.003)


def test_scye010_at_full_width_differs_by_its_coefficient_and_roof_friction(scye):
    full_width = scye.model_copy(update={"extension": ExtensionTable(storey_heights_m=(3.4,))})
    case = site_loads(full_width.to_building(), URBAN).of("eurocode", "extended", "width")
    top = case.storeys[-1]
    assert top.coefficient / 0.85 == pytest.approx(1.31, abs=0.005)
    roof_knm = 0.04 * top.pressure_kn_m2 * 62 * 24.9 * 31.6
    rebuilt = case.base_moment_knm * 1.34 * 0.85 / top.coefficient + roof_knm
    assert rebuilt == pytest.approx(39070, rel=0.002)


def test_scye010_as_the_archive_of_1975_drew_it(scye):
    # The archive's building is higher and shallower than the real one, and has a roof structure.
    building = {"width_m": 62, "depth_m": 22.5, "height_m": 29.3, "storeys": 8}
    drawn = SiteFile(
        site=scye.site,
        building=building | {"tgb_side_friction": True},
        extension={"storey_heights_m": [4], "width_m": 30, "depth_m": 17.5},
    )
    case = site_loads(drawn.to_building(), URBAN).of("tgb1972", "extended", "width")
    assert totals(case) == pytest.approx((1964, 33163), rel=0.06)

    # It draws the pressure straight from 0.71 at 7 m to 0.97, and has no friction on the terrace.
    shear, moment = totals(case)
    for load in case.storeys[:-1]:
        for band in load.bands:
            straight = np.interp(band.middle_m, [7, 29.3], [0.71, 0.97])
            excess = band.force_kn * (1 - straight / band.pressure_kn_m2)
            shear, moment = shear - excess, moment - excess * band.middle_m
    terrace = case.storeys[-2].roof_friction_kn
    assert (shear - terrace, moment - 29.3 * terrace) == pytest.approx((1964, 33163), rel=0.005)


def vrouwenvelder(width, depth, storeys):
    site = {"name": "Example", "terrain": "II", "basic_speed_m_s": 26}
    building = {"width_m": width, "depth_m": depth, "storey_heights_m": storeys}
    site_file = SiteFile(site=site, building=building | {"structural_factor": 1})
    loads = site_loads(site_file.to_building(), WindClimate(None, "II", basic_speed_m_s=26))
    assert {case.code for case in loads.cases} == {"eurocode"}
    return loads.of("eurocode", "existing", "width")


def test_vrouwenvelders_low_building():
    # At h/d = 0.8 the EN's table gives D = 0.773 and E = -0.447.
    case = vrouwenvelder(30, 15, [4] * 3)
    assert case.base_shear_kn == pytest.approx(0.85 * (0.773 + 0.447) * 1.043 * 360, rel=0.001)


def test_vrouwenvelders_tower_block():
    storeys = vrouwenvelder(20, 15, [5] * 11).storeys
    assert [load.bands[0].reference_height_m for load in storeys] == [
        *[20] * 4,
        *(25, 30, 35),
        *[55] * 4,
    ]
    assert storeys[-1].pressure_kn_m2 == pytest.approx(1.496, abs=5e-4)
    # The back takes the pressure at the top all over; the front has 1.187 up to 20 m.
    ground_kn_m = 0.95 * (0.8 * 1.187 + 0.633 * 1.496) * 20
    assert storeys[0].line_load_kn_m == pytest.approx(ground_kn_m, rel=1e-3)
    # At h/d = 3.67, E = -0.633 and the correlation factor is 0.95.
    assert storeys[-1].coefficient == pytest.approx(0.95 * (0.8 + 0.633), abs=1e-3)
