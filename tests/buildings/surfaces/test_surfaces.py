import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from pipeline.buildings.shape import Shape
from pipeline.buildings.site_file.surfaces import SurfacesTable
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.surfaces.pressures import surface_pressures
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.errors import InputError

OPEN_COUNTRY_26 = WindClimate(None, "II", basic_speed_m_s=26)
DUTCH = WindClimate("II", "rural")


def pressures(width_m, depth_m, height_m, climate=OPEN_COUNTRY_26, **inputs):
    block = {"width_m": 9, "depth_m": 9, "storey_heights_m": [3]}
    site = {"name": "Test", "wind_area": "II"}
    building = SiteFile(site=site, building=block, surfaces={"roof": "flat"} | inputs).to_building()
    shape = Shape.block((height_m,), width_m, depth_m)
    return surface_pressures(building.surfaces, shape, climate)


def zones(case):
    return {found.zone.name: found for found in (*case.walls, *case.roof)}


def test_vrouwenvelders_hall():
    # Published: 0.69, from k_r rounded up to 0.22.
    climate = WindClimate(None, "III", basic_speed_m_s=(2 * 390 / 1.25) ** 0.5)
    case = pressures(25, 20, 10, climate, internal_coefficients=[0]).cases[0]
    assert zones(case)["H"].peak_kn_m2 == pytest.approx(0.667, abs=0.001)
    assert zones(case)["H"].net_kn_m2(100) == pytest.approx((-0.467, -0.467), abs=0.001)


def test_vrouwenvelders_flat_roofed_building():
    case = pressures(30, 15, 12).cases[0]
    assert [found.peak_kn_m2 for found in zones(case).values()] == pytest.approx([1.043] * 8, 1e-3)
    # (-1.8 - 0.2) q_p and (-1.8 + 0.3) q_p.
    assert zones(case)["F"].net_kn_m2(10) == pytest.approx((-2.086, -1.565), abs=0.002)


def test_vrouwenvelders_tower_block_and_its_panel():
    panel = {"name": "Glazing", "zone": "D", "area_m2": 3, "height_m": 40}
    result = pressures(20, 15, 55, internal_coefficients=[-0.4, 0.3], panels=[panel])
    bands = [found for found in result.cases[0].walls if found.zone.name == "D"]
    assert [found.reference_height_m for found in bands] == [55, 20]
    assert bands[0].peak_kn_m2 == pytest.approx(1.496, abs=0.001)
    # Published: 1.904, with c_pe rounded and the inside taken at 40 m rather than at the top.
    assert result.panels[0].net_kn_m2[1] == pytest.approx(1.496 * (0.9046 + 0.4), abs=0.002)


def test_a_low_panel_takes_the_lower_band():
    panel = {"name": "Shop window", "zone": "D", "area_m2": 10, "height_m": 4}
    result = pressures(20, 15, 55, panels=[panel])
    assert result.panels[0].highest.reference_height_m == 20


def test_a_parapet_raises_the_roof_but_eases_its_corners():
    roof = zones(pressures(30, 15, 12, DUTCH, parapet_m=1.2).cases[0])["F"]
    assert roof.reference_height_m == pytest.approx(13.2)
    assert roof.zone.coefficients[0].large == pytest.approx(-1.2)


def test_a_dominant_door_is_checked_windward_leeward_and_in_a_side_wall():
    onto_door, along_door = pressures(30, 15, 12, DUTCH, openings_m2={"front": 20}).cases
    assert onto_door.inside.coefficients == pytest.approx((0.9 * -0.5, 0.9 * 0.8))
    assert along_door.inside.coefficients == pytest.approx((0.9 * -1.2, 0.2))


def test_spread_openings_use_figure_7_13_and_say_what_is_unverified():
    result = pressures(30, 10, 12, DUTCH, openings_m2={"front": 36, "back": 4, "left": 60})
    # mu = 0.64 and 0.96.
    assert result.cases[0].inside.coefficients == pytest.approx((-0.5, -0.075))
    assert "unverified" in str(result.notices[-1])
    assert pressures(30, 10, 12, DUTCH).notices == ()


def test_the_ridge_decides_which_table_a_direction_gets():
    def winds(**inputs):
        return [(c.direction, c.roof_wind_deg) for c in pressures(30, 15, 9, **inputs).cases]

    assert winds(roof="duopitch", pitch_deg=20) == [("width", 0), ("depth", 90)]
    assert winds(roof="monopitch", pitch_deg=10, ridge_along="depth") == [
        ("width", 90),
        ("depth", 0),
        ("depth", 180),
    ]


@given(st.floats(3, 150), st.floats(3, 150), st.floats(3, 150), st.floats(0.1, 30))
def test_no_area_is_loaded_more_than_a_small_one_or_less_than_a_large_one(b, d, h, area_m2):
    for case in pressures(b, d, h, DUTCH).cases:
        for found in zones(case).values():
            small, between, large = (found.net_kn_m2(each) for each in (1, area_m2, 10))
            for one, other, middle in zip(small, large, between, strict=True):
                assert min(one, other) - 1e-9 <= middle <= max(one, other) + 1e-9
            assert max(map(abs, small)) >= max(map(abs, large))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"roof": "duopitch", "pitch_deg": 70}, r"surfaces.pitch_deg.*up to the ridge"),
        ({"panels": [{"name": "x", "zone": "J", "area_m2": 1}]}, r"panels\[1\].zone.*no zone J"),
        (
            {"panels": [{"name": "x", "zone": "D", "area_m2": 1, "height_m": 1200}]},
            r"panels\[1\].height_m.*metres",
        ),
    ],
)
def test_inputs_that_do_not_fit_the_building(inputs, message):
    with pytest.raises(InputError, match=message):
        pressures(30, 15, 12, **inputs)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"roof": "duopitch"}, "needs pitch_deg"),
        ({"roof": "duopitch", "pitch_deg": 0.5}, "in degrees"),
        ({"roof": "monopitch", "pitch_deg": -15}, "5 to 75"),
        ({"pitch_deg": 30}, "no flat roof"),
        ({"parapet_m": 1, "mansard_deg": 45}, "one kind of edge"),
        ({"roof": "duopitch", "pitch_deg": 20, "parapet_m": 1}, "flat roof only"),
        ({"openings_m2": {}}, "at least one wall"),
        ({"openings_m2": {"front": 1}, "internal_coefficients": [0]}, "not both"),
    ],
)
def test_inputs_that_contradict_each_other(inputs, message):
    with pytest.raises(ValidationError, match=message):
        SurfacesTable(**inputs)


def test_openings_must_fit_their_wall_and_two_wide_ones_draw_a_warning():
    with pytest.raises(InputError, match=r"openings_m2\.left: 151 m².*150 m²"):
        pressures(20, 15, 10, openings_m2={"left": 151})
    assert "over 30% open" in str(
        pressures(20, 15, 10, openings_m2={"front": 61, "left": 46}).notices[0]
    )
    assert pressures(20, 15, 10, openings_m2={"front": 150, "left": 44}).notices == ()
