"""Kloet (2024), appendix H, and Kwakman (2024), appendices A and E."""

import math
from dataclasses import replace

import numpy as np
import pytest

from pipeline.buildings.capacity.foundation import deflection, pile_reaction_kn
from pipeline.buildings.capacity.structure import Floor, FloorLoad, TimberWall
from pipeline.buildings.capacity.supports import check_support, stress_n_mm2, weights
from pipeline.buildings.capacity.timber import check_timber, opening_factor, timber_sway
from pipeline.buildings.model import Wall
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.partial_factors import PartialFactors

# Wind per pile, old and new; G and Q, old and new; change of G and of G + Q; load per pile.
KLOET = {
    "Middle column": ((0, 0), (2767, 1296, 2972, 560), (7.41, -13.07), (1321, 1148)),
    "Outer column": ((0, 0), (2049, 693, 2138, 348), (4.32, -9.35), (1782, 1616)),
    "Wall 10": ((345, 351), (5051, 1296, 5233, 651), (3.59, -7.31), (1170, 1116)),
    "Wall 19": ((432, 440), (4561, 1296, 4743, 651), (3.98, -7.92), (1384, 1316)),
    "Wall 12-13": ((401, 429), (1783, 360, 1834, 181), (2.83, -6.01), (865, 865)),
    "Wall 12-15": ((300, 321), (4377, 920, 4506, 462), (2.94, -6.22), (1161, 1128)),
}
PANEL = TimberWall("Panel", "width", 1, 3, 120, 8000, 400, 9070, 6070, 2, 80)


def digit(expected, unit=1.0):
    return pytest.approx(expected, abs=0.51 * unit)


def with_wind(wall, before_kn, design_kn):
    piles = replace(wall.governing, design_reaction_kn=design_kn)
    return replace(wall, before_kn=before_kn, cases=(piles,))


@pytest.fixture(scope="module")
def volume(assessed):
    return assessed(example="scye010_volume.toml")


@pytest.fixture(scope="module")
def timber(assessed):
    return assessed(example="timber_on_top.toml")


@pytest.mark.parametrize("name", KLOET)
def test_kloets_six_supports(volume, name):
    (old_wind_kn, new_wind_kn), loads_kn, changes, per_pile_kn = KLOET[name]
    (found,) = (each for each in volume.planned.supports if each.support.name == name)
    old, new = found.weights.old, found.weights.new
    assert (*old, *new) == digit(loads_kn)
    ratios = (new.permanent_kn / old.permanent_kn, sum(new) / sum(old))
    assert [100 * (each - 1) for each in ratios] == digit(changes, 0.01)
    # The old wind comes from the archive's moment. The new one is Kloet's input.
    # He rounds each part to whole kN before he multiplies or adds it.
    before_kn = (found.wind_before_kn, found.before_kn_per_pile)
    assert before_kn == pytest.approx((old_wind_kn, per_pile_kn[0]), abs=1)
    wall = with_wind(volume.walls[0], 0, new_wind_kn) if new_wind_kn else None
    his = check_support(found.support, volume.building.capacity, "CC2", 1, wall)
    assert his.after_kn_per_pile == digit(per_pile_kn[1])
    assert found.piles.limit == pytest.approx(1.15 * found.before_kn_per_pile)


def test_kloets_location_design(volume):
    decision = volume.variants["Location design"].decision
    supports = decision.planned.supports
    # The rows of his middle column, which has no steel here; he prints 2930 and 560.
    column = replace(supports[0].support, added_storey_kn=0)
    assert weights(column, decision.series.building.capacity, 1).new == digit((2993, 607))
    walls = [(5277, 697), (4787, 697), (1846, 194), (4537, 495)]
    assert [each.weights.new for each in supports[2:]] == list(map(digit, walls))


@pytest.mark.parametrize(
    ("force_kn", "moment_knm", "section_m", "stress", "unity"),
    [
        (4592, 0, (0.5, 0.7), 13.1, 0.74),
        (3231, 0, (0.5, 0.6), 10.8, 0.61),
        (7648, 0, (0.25, 21.6), 1.4, 0.08),
        (0, 25313, (0.25, 21.6), 1.3, 0.07),
        (0, 6191, (0.2, 7.2), 3.6, 0.20),
    ],
)
def test_kloets_stresses(force_kn, moment_knm, section_m, stress, unity):
    found = stress_n_mm2(force_kn, moment_knm, *section_m)
    assert (found, found / 17.7) == (digit(stress, 0.1), digit(unity, 0.01))


def test_the_volume_design_as_a_whole(volume):
    middle, outer, wall_10, *_ = volume.planned.supports
    assert (middle.concrete.unity, outer.concrete.unity) == digit((0.74, 0.61), 0.01)
    # Force and moment together: 7648 kN, and 1.5 times half of 32 046 kNm.
    assert wall_10.concrete.demand == digit(7648 / 5400 + 24035 / 19440, 0.01)
    today = volume.verdict.comparisons[0].today
    assert (today.shear_kn, today.moment_knm) == digit((2154, 32046))
    assert volume.walls[1].governing.reaction_kn == digit(278)
    stop = volume.decision.count.stopped_by
    assert (stop.check, stop.subject) == ("deflection", "Wall 10")
    assert (stop.demand, stop.limit) == digit((64.7, 63.2), 0.1)
    # Kloet too finds that the piles take this storey, and not a second.
    assert volume.decision.count.storeys_that_fit == 0
    assert volume.decision.count_by_strength.storeys_that_fit == 1


@pytest.mark.parametrize(
    ("top_m", "lines_kn_m", "friction_kn", "printed", "reaction_kn"),
    [
        (31.6, (74.1, 31.4), (12.2, 23.1), (2233, 33751), 293),
        (33.3, (75.0, 32.2), (53.2, 5.5), (2338, 36562), 317),
    ],
)
def test_the_reactions_from_kloets_line_loads(top_m, lines_kn_m, friction_kn, printed, reaction_kn):
    levels_m = (14.1, (28.2 + top_m) / 2, 28.2, top_m)
    forces_kn = (28.2 * lines_kn_m[0], (top_m - 28.2) * lines_kn_m[1], *friction_kn)
    moment_knm = np.dot(levels_m, forces_kn)
    assert (sum(forces_kn), moment_knm) == pytest.approx(printed, rel=0.001)
    assert pile_reaction_kn(Wall("19", "width", 0.5, 14.4, 4), moment_knm) == digit(reaction_kn)


@pytest.mark.parametrize(
    ("line_kn_m", "length_m", "inertia_m4", "spring", "height_m", "parts_mm", "unity"),
    [
        (40.8, 28.2, 59.85, 8_090_150, 31.6, (1.8, 56.5), 0.92),
        (41.6, 28.2, 115.86, 12_799_607, 31.6, (0.9, 36.4), 0.59),
        (10.0, 28.2, 5.599, 2_610_144, 31.6, (4.7, 43.0), 0.75),
        (21.0, 28.2, 62.295, 13_400_205, 31.6, (0.9, 17.6), 0.29),
        (34.9, 21.4, 92.69, 6_930_282, 24.8, (0.3, 24.7), 0.50),
    ],
)
def test_kloets_deflections(line_kn_m, length_m, inertia_m4, spring, height_m, parts_mm, unity):
    forces_kn = line_kn_m * length_m / 200 * np.array([0.5, *[1] * 199, 0.5])
    stiffness = {"inertia_m4": inertia_m4, "rotational_stiffness_knm_rad": spring}
    wall = Wall("B", "width", 1, 10, 4, modulus_n_mm2=30_000, **stiffness)
    forces = list(zip(np.linspace(0, length_m, 201), forces_kn, strict=True))
    sway = deflection(wall, forces, 2 * height_m)
    assert (sway.bending_mm, sway.rotation_mm) == digit(parts_mm, 0.1)
    assert sway.check.unity == digit(unity, 0.01)


@pytest.mark.parametrize(
    ("speed_m_s", "printed"), [(27, 1.05), (26.5, 1.01), (26.75, 1.03), (26.25, 0.99)]
)
def test_the_pressures_of_kloets_five_effects(speed_m_s, printed):
    climate = WindClimate("II", "urban", basic_speed_m_s=speed_m_s)
    assert climate.pressure("eurocode", 31.6).pressure_kn_m2[0] == digit(printed, 0.01)


def test_the_rise_on_the_archive_and_on_the_building_as_built(assessed):
    archive = [{"direction": "width", "shear_kn": 1964, "moment_knm": 33163}]
    full = {"archive": archive, "extension.width_m": None, "extension.depth_m": None}
    width = assessed(full, "scye010.toml").verdict.comparisons[0]
    assert (width.baseline.shear_kn, width.baseline.moment_knm) == digit((1771, 27207))
    assert width.today.moment_knm == digit(36264)
    rises = (width.increase(width.today)[1], width.today.over(width.archive)[1] - 1)
    assert rises == digit((0.33, 0.09), 0.01)


@pytest.mark.parametrize(
    ("level", "pressure_kn_m2", "rise"), [("high", 0.82, 0.05), ("moderate", 0.48, 0.80)]
)
def test_the_two_pressures_of_1955(assessed, level, pressure_kn_m2, rise):
    block = {"built": 1960, "width_m": 22, "depth_m": 11, "height_m": 28, "storeys": 7}
    changes = {"building": block | {"tgb1955_pressure": level}, "site.terrain": "urban"}
    result = assessed(changes | {"capacity": None, "extension": None})
    assert result.profile.tabled["tgb1955"].pressure_kn_m2[-1] == pytest.approx(pressure_kn_m2)
    width = result.verdict.comparisons[0]
    assert width.increase(width.today)[1] == digit(rise, 0.01)


def test_the_arithmetic_that_the_validation_page_quotes_and_windmark_leaves_out():
    def threshold_kn(modulus_kn_m2):
        bending = modulus_kn_m2 * 209.95
        return 0.78 * 9 / 10.6 / (1 + 0.7 * bending / (8.09e6 * 28.2)) * bending / 28.2**2

    assert (threshold_kn(1e4), threshold_kn(1e7)) == pytest.approx((1734, 234_900), rel=0.002)
    sections_m = ((21.6, 0.25), (21.6, 0.2), (7.2, 0.2), (18.4, 0.2))
    euler_kn = np.array([math.pi**2 * 1e7 * b * t**3 / 12 / 3.4**2 for b, t in sections_m])
    assert euler_kn == digit((240_123, 122_943, 40_981, 104_729))
    assert euler_kn / (euler_kn - (6338, 6338, 3361, 5142)) == digit((1.03, 1.05, 1.09, 1.05), 0.01)
    safety = np.outer((1.2, 1.5), (1.2, 1.3, 1.5)).ravel()
    assert safety == digit((1.4, 1.6, 1.8, 1.8, 2.0, 2.3), 0.1)


def test_kwakmans_column_before_any_storey(timber):
    capacity, (support,) = timber.building.capacity, timber.building.capacity.supports
    weight = weights(support, capacity, 0)
    assert (*weight.old, weight.new.variable_kn) == digit((1014.3, 303.75, 258.19), 0.05)
    offices = tuple(Floor(n, FloorLoad(0, 0), FloorLoad(0, 2.5)) for n in range(2, 7))
    assert weights(replace(support, floors=offices), capacity, 0).new.variable_kn == 334.125
    alone = check_support(support, capacity, "CC2", 0, None)
    assert (alone.before_kn_per_pile, alone.after_kn_per_pile) == digit((1977.08, 1451.37), 0.1)
    found = timber.decision.trial(0).supports[0]
    assert (found.before_kn_per_pile, found.after_kn_per_pile) == digit((2149.88, 1596.8), 0.2)


@pytest.mark.parametrize(
    ("added", "wind_kn", "total_kn", "unities"),
    [
        (1, 75.30, 1822.85, (0.848, 0.90)),
        (2, 166.71, 2065, (0.961, 1.01)),
        (3, 274.89, 2323.91, (1.081, 1.13)),
    ],
)
def test_kwakmans_added_storeys(timber, added, wind_kn, total_kn, unities):
    capacity = timber.building.capacity

    def column(existing):
        wall = with_wind(timber.walls[0], 115.2, existing.wind * 111.87 + wind_kn)
        other = replace(capacity, factors=replace(capacity.factors, existing=existing))
        return check_support(capacity.supports[0], other, "CC2", added, wall).piles

    first, second = column(PartialFactors(1.1, 1.3, 1.3)), column(PartialFactors(1.2, 1.3, 1.4))
    assert first.demand == pytest.approx(total_kn, abs=0.1)
    assert (first.unity, second.unity) == (digit(unities[0], 0.001), digit(unities[1], 0.01))
    # With windmark's own wind on the building that the example assumes.
    found = timber.decision.trial(added).supports[0].after_kn_per_pile
    assert found == pytest.approx(total_kn, rel=0.007)


def test_kwakmans_two_sets_of_factors_give_two_storeys_or_one(timber):
    counts = (timber.decision.count, timber.variants["Factors of chapter 5"].count)
    assert [each.storeys_that_fit for each in counts] == [2, 1]
    assert {each.stopped_by.check for each in counts} == {"pile-increase"}


def test_kwakmans_single_panel():
    assert sum(timber_sway(PANEL, [(3, 50)])) == digit(10.88, 0.01)
    stated = replace(PANEL, shear_modulus_n_mm2=340)
    assert sum(timber_sway(stated, [(3, 50)])) == digit(11.07, 0.01)
    assert check_timber(PANEL, [(3, 50)], 1).shear_stress_n_mm2 == digit(0.208, 0.001)
    assert check_timber(replace(PANEL, vertical_kn_m=10), [(3, 0)], 1).compression_n_mm2 == 0.125
    assert opening_factor(3.5, 0.5, 18 / 32) == digit(0.82, 0.01)


def test_kwakmans_three_panels():
    sway = timber_sway(replace(PANEL, modulus_n_mm2=4000), [(3, 0), (3, 0), (3, 50)])
    assert sway == digit((3.13, 0.42 + 3.33 + 11.25, 12.36, 5.51 + 22.05 + 49.61), 0.02)
    assert sum(sway) == digit(107.65, 0.02)
