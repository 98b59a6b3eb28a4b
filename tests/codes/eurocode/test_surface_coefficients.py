import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.codes.eurocode.annexes import DUTCH_ANNEX, RECOMMENDED
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.eurocode.surfaces.internal import (
    distributed_openings_coefficient,
    dominant_face_coefficient,
    net_pressure_kn_m2,
)
from pipeline.codes.eurocode.surfaces.roofs import flat_roof_zones, pitched_roof_zones
from pipeline.codes.eurocode.surfaces.walls import reference_height_m, wall_coefficients, wall_zones

lengths = st.floats(2, 200)


def values(zones, area_m2=10):
    return {zone.name: [round(c.at(area_m2), 4) for c in zone.coefficients] for zone in zones}


def reach(zones):
    return {zone.name: pytest.approx(zone.patches[0].along_m) for zone in zones}


def test_vrouwenvelders_glazing_panel():
    outside, inside = EUROCODE.pressure([55, 40], terrain="II", speed_m_s=26).pressure_kn_m2
    external = wall_coefficients(55 / 15, annex=RECOMMENDED)["D"].at(1.5 * 2)
    assert external == pytest.approx(0.90, abs=0.005)
    assert net_pressure_kn_m2(outside, 0.90, inside, -0.4) == pytest.approx(1.904, abs=0.001)
    assert net_pressure_kn_m2(outside, external, inside, -0.4) == pytest.approx(1.911, abs=0.001)


def test_vrouwenvelders_flat_roofed_building_has_the_zones_of_e_24_m():
    walls, roof = (
        wall_zones(30, 15, 12, annex=RECOMMENDED),
        flat_roof_zones(30, 15, 12, annex=RECOMMENDED),
    )
    assert reach(walls) == {"A": (0, 4.8), "B": (4.8, 15), "D": (0, 0), "E": (15, 15)}
    assert values(walls) == {"A": [-1.2], "B": [-0.8], "D": [0.7733], "E": [-0.4467]}
    assert reach(roof) == {"F": (0, 2.4), "G": (0, 2.4), "H": (2.4, 12), "I": (12, 15)}
    assert values(roof) == {"F": [-1.8], "G": [-1.2], "H": [-0.7], "I": [-0.2, 0.2]}


def test_vrouwenvelders_duopitch_roof_has_two_sets_and_corners_of_3_m():
    zones = pitched_roof_zones(30, 15, 6, "duopitch", 28, 0, annex=RECOMMENDED)
    assert zones[0].patches[0].across_m == (0, 3)
    assert reach(zones)["J"] == (7.5, 8.7)
    # 13/15 of the way from the row of 15 degrees to that of 30.
    assert values(zones) == {
        "F": [-0.5533, 0.6333],
        "G": [-0.54, 0.6333],
        "H": [-0.2133, 0.3733],
        "I": [-0.4, 0],
        "J": [-0.5667, 0],
    }


@pytest.mark.parametrize(
    ("level_m", "breadth_m", "height_m", "expected_m"),
    [(5, 20, 55, 20), (28, 20, 55, 28), (40, 20, 55, 55), (3, 30, 12, 12), (21, 20, 30, 30)],
)
def test_reference_height_steps_with_the_breadth(level_m, breadth_m, height_m, expected_m):
    assert reference_height_m(level_m, breadth_m, height_m) == expected_m


def test_the_dutch_annex_keeps_full_wall_coefficients_on_a_squat_building():
    assert [wall_coefficients(0.2)[zone].large for zone in "DE"] == [0.8, -0.5]
    assert [wall_coefficients(0.2, annex=RECOMMENDED)[zone].large for zone in "DE"] == [0.7, -0.3]
    assert wall_coefficients(3)["E"].large == pytest.approx(-0.6)


def test_the_dutch_annex_strengthens_local_roof_suction():
    for annex, flat, pitched in ((DUTCH_ANNEX, -0.5, -1.0), (RECOMMENDED, -0.2, -0.2)):
        assert values(flat_roof_zones(20, 40, 10, annex=annex), 1)["I"] == [flat, 0.2]
        zones = pitched_roof_zones(20, 40, 10, "duopitch", 30, 0, annex=annex)
        assert values(zones, 0.3)["H"] == [pitched, 0.4]


@pytest.mark.parametrize(
    ("edge", "size", "corner"),
    [
        ("parapet", 0.0125, -1.7),
        ("parapet", 0.075, -1.3),
        ("parapet", 0.4, -1.2),
        ("rounded", 0.01, -1.8),
        ("rounded", 0.15, -0.6),
        ("mansard", 75, -1.55),
    ],
)
def test_flat_roof_edges(edge, size, corner):
    assert values(flat_roof_zones(20, 20, 10, edge, size))["F"] == [corner]


def test_signs_are_never_mixed_between_rows():
    assert values(pitched_roof_zones(20, 20, 30, "duopitch", 52.5, 0))["H"] == [0.65]
    assert values(pitched_roof_zones(20, 20, 30, "duopitch", -10, 0))["J"] == [-0.65]


def test_a_monopitch_differs_by_wind_direction():
    corners = {
        wind: values(pitched_roof_zones(20, 20, 10, "monopitch", 15, wind)) for wind in (0, 90, 180)
    }
    assert corners[0] == {"F": [-0.9, 0.2], "G": [-0.8, 0.2], "H": [-0.3, 0.2]}
    assert corners[180]["F"] == [-2.5]
    assert (corners[90]["F_up"], corners[90]["F_low"]) == ([-2.4], [-1.6])


@given(lengths, lengths, lengths, st.floats(5, 75), st.sampled_from([0, 90, 180]))
def test_zones_cover_every_roof_exactly_once(breadth, depth, height, pitch, wind):
    for zones in (
        flat_roof_zones(breadth, depth, height),
        pitched_roof_zones(breadth, depth, height, "monopitch", pitch, wind),
        pitched_roof_zones(breadth, depth, height, "duopitch", pitch, wind),
        pitched_roof_zones(breadth, depth, height, "duopitch", -min(pitch, 45), wind),
    ):
        areas = [
            (patch.along_m[1] - patch.along_m[0]) * (patch.across_m[1] - patch.across_m[0])
            for zone in zones
            for patch in zone.patches
        ]
        assert min(areas) > 0
        assert sum(areas) == pytest.approx(breadth * depth)
        assert all(zone.coefficients for zone in zones)
        assert all(abs(c.small) >= abs(c.large) - 1e-9 for z in zones for c in z.coefficients)


def test_internal_pressure():
    assert dominant_face_coefficient(0.8, 2) == pytest.approx(0.6)
    assert dominant_face_coefficient(0.8, 2.5) == pytest.approx(0.66)
    assert dominant_face_coefficient(-0.5, float("inf")) == pytest.approx(-0.45)
    assert distributed_openings_coefficient(0.2, 3) == 0.35
    assert distributed_openings_coefficient(0.64, 2) == pytest.approx(-0.075)
    assert distributed_openings_coefficient(1, 0.1) == -0.3
    assert distributed_openings_coefficient(1, 0.625) == pytest.approx(-0.4)
