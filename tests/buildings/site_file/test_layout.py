"""Blocks, sectors, neighbours and the design life: by hand, and what must hold for any building."""

from dataclasses import replace
from itertools import pairwise

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from pipeline.buildings.blocks import BuildingBlock
from pipeline.buildings.dynamics.tower import towers
from pipeline.buildings.loads.storeys import building_loads, site_loads
from pipeline.buildings.loads.torsion import torsion_cases
from pipeline.buildings.model import Building, Dynamics, Extension, Surfaces
from pipeline.buildings.shape import DIRECTIONS, Shape
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.site_wind import Surroundings, site_wind
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.surroundings import Neighbour, TerrainSectors
from pipeline.core.faults import FaultyInputError
from pipeline.core.userfiles import checked
from pipeline.core.workspace import Workspace

RURAL = WindClimate("II", "rural", "inland", 50_000)
# Table NB.5, area II, rural.
Q_P_10 = 0.85
SITE = {"name": "Test", "wind_area": "II"}
BUILDING = {"width_m": 40, "depth_m": 30, "storey_heights_m": [5, 5], "structural_factor": 1}
URBAN = dict.fromkeys(("north", "east", "south", "west"), "urban")
SLAB, WING = {"width_m": 40, "depth_m": 10}, {"y_m": 10, "width_m": 10, "depth_m": 20}


def file_with(site=None, building=None, **tables):
    tables |= {"site": SITE | (site or {}), "building": BUILDING | (building or {})}
    return checked(tables, SiteFile)


def today(building, climate=RURAL, direction="width"):
    return building_loads(building, climate, "eurocode", building.final_shape, direction)


def codes(building, climate=RURAL):
    return [notice.code for notice in site_loads(building, climate).notices]


@pytest.fixture
def wind_of(tmp_path):
    surroundings = Surroundings(Workspace(tmp_path))
    return lambda **site: site_wind(file_with(site).to_site(), None, surroundings)


def test_a_low_wing_by_hand():
    building = file_with(blocks=[SLAB, WING | {"storeys": 1}]).to_building()
    assert [each.area_m2 for each in building.shape.storeys] == pytest.approx([600, 400])
    side, kn_m2 = today(building, direction="depth"), 1.105 * Q_P_10
    assert side.base_shear_kn == pytest.approx(kn_m2 * (150 + 50), rel=0.005)
    assert side.base_moment_knm == pytest.approx(kn_m2 * (150 * 2.5 + 50 * 7.5), rel=0.005)
    # The upper storey stands 10 m from the middle.
    assert torsion_cases(side)[0].torque_knm == pytest.approx(kn_m2 * 50 * -10, rel=0.005)
    assert "loads-of-blocks" in codes(building) and "block-behind-block" not in codes(building)


def test_an_extension_stands_on_the_highest_blocks():
    tables = {"blocks": [SLAB, WING | {"height_m": 6}]}
    whole = file_with(**tables, extension={"storey_heights_m": [3]}).to_building()
    top = whole.final_shape.storeys[-1]
    assert (top.area_m2, top.offsets_m, top.added) == (400, (0, -10), True)
    narrow = replace(whole, extension=Extension((3,), width_m=20)).final_shape.storeys[-1]
    assert (narrow.width_m, narrow.depth_m, narrow.offsets_m) == (20, 10, (0, -10))


def test_an_extension_fits_on_blocks_that_end_within_the_top_storey():
    blocks = [SLAB | {"depth_m": 2}, {"width_m": 40, "depth_m": 30, "height_m": 7.6}]
    building = file_with(blocks=blocks, extension={"storey_heights_m": [3]}).to_building()
    assert building.final_shape.storeys[-1].area_m2 == 1200
    with pytest.raises(FaultyInputError, match="cannot stand on a building of 10 m"):
        low_wing = WING | {"storeys": 1}
        file_with(blocks=[SLAB, low_wing], extension={"storey_heights_m": [3], "depth_m": 20})


def test_a_wing_behind_a_court_is_named():
    building = file_with(blocks=[SLAB, WING, SLAB | {"y_m": 20}]).to_building()
    (notice,) = (n for n in site_loads(building, RURAL).notices if n.code == "block-behind-block")
    assert notice.values == {"direction": "width", "share": 0.75}


def test_a_tower_on_a_podium_sways_as_its_shaft():
    blocks = [BuildingBlock(0, 0, 60, 40, 9), BuildingBlock(10, 10, 20, 14, 75)]
    building = Building(Shape.of_blocks((3,) * 25, blocks, 60, 40))
    assert {"slender-without-dynamics", "past-wall-table-alone"} <= set(codes(building))
    shaft = towers(replace(building, dynamics=Dynamics(1e5)), RURAL)["width"].shape
    assert (shaft.width_m, shaft.depth_m, shaft.height_m) == (20, 14, 75)


def test_uneven_wind_by_hand():
    loads = today(file_with(building={"foundation_depth_m": 2}).to_building())
    even, left, right = torsion_cases(loads)
    assert (even.shear_kn, even.moment_knm, even.torque_knm) == pytest.approx(
        (loads.base_shear_kn, loads.base_moment_knm, 0)
    )
    # Half of the windward load is left, and acts b/6 from the middle.
    torque_knm = 0.8 * Q_P_10 * 400 / 2 * 40 / 6
    assert (left.torque_knm, -right.torque_knm) == pytest.approx([torque_knm] * 2, rel=0.005)
    assert left.torque_moment_knm2 == pytest.approx(7 * left.torque_knm)
    assert left.shear_kn == pytest.approx(0.85 * (0.4 + 0.5) * Q_P_10 * 400, rel=0.005)


@pytest.mark.parametrize(
    ("bearing_deg", "width", "depth"),
    [
        *((each, "coast", "urban") for each in (0, 15, 170, 180, 360)),
        *((each, "urban", "coast") for each in (80, 90, 270)),
        *((each, "coast", "coast") for each in (16, 45, 135, None)),
    ],
)
def test_each_direction_takes_the_sectors_that_blow_onto_it(wind_of, bearing_deg, width, depth):
    climate = wind_of(terrain=URBAN | {"west": "Coast"}).climate
    building = replace(file_with().to_building(), bearing_deg=bearing_deg)
    for direction, word in zip(DIRECTIONS, (width, depth), strict=True):
        assert today(building, climate, direction) == today(
            building, WindClimate("II", word), direction
        )
    assert ("sectors-without-bearing" in codes(building, climate)) == (bearing_deg is None)


def test_four_equal_sectors_are_the_one_word(wind_of):
    assert wind_of(terrain=URBAN) == wind_of(terrain="urban")


def test_a_remaining_life_counts_from_fifteen_years(wind_of):
    short, least = wind_of(design_life_years=5), wind_of(design_life_years=15)
    # (1 + 0.234 * 2.674) / (1 + 0.234 * 3.902)
    assert short.climate.life_factor**2 == pytest.approx(0.850, abs=0.001)
    assert short.climate.life_factor == least.climate.life_factor
    assert "life-under-minimum" in [notice.code for notice in short.notices]
    extended = file_with(extension={"storey_heights_m": [3]}).to_building()
    assert "short-life-extended" in codes(extended, least.climate)


def test_annex_a4_drops_a_neighbour_at_half_its_height():
    climate = replace(RURAL, neighbours=(Neighbour(22, 40, 10),))
    low = file_with().to_building()
    assert "tall-neighbour" in codes(low, climate)
    assert "tall-neighbour-outgrown" in codes(replace(low, extension=Extension((1,))), climate)
    assert "neighbours-without-effect" in codes(
        low, replace(RURAL, neighbours=(Neighbour(20, 40, 10),))
    )


def test_clause_5_3_drops_the_friction_of_a_building_that_grows():
    # The sides and the roof fall from 4.1 to 3.97 times front and back.
    long = Building(Shape.block((5,), 10, 20.5), structural_factor=1)
    higher = replace(long, extension=Extension((0.35,)))
    assert today(long).storeys[0].friction_kn > 0 == today(higher).storeys[0].friction_kn
    assert "friction-dropped" in codes(higher) and "friction-dropped" not in codes(long)


@pytest.mark.parametrize(
    ("tables", "key", "words"),
    [
        ({"site": {"terrain": URBAN | {"west": "sea"}}}, "site.terrain.west", "coast"),
        ({"site": {"terrain": URBAN | {"wset": "urban"}}}, "site.terrain.wset", "west"),
        ({"site": {"terrain": {"north": "urban"}}}, "site.terrain.east", "required"),
        ({"site": {"terrain": URBAN | {"east": "II"}}}, "site.terrain.east", "all four"),
        ({"site": {"terrain": ["urban"]}}, "site.terrain", "coast"),
        (
            {"site": {"wind_area": "III", "terrain": URBAN | {"west": "coast"}}},
            "site.terrain",
            "areas I and II",
        ),
        ({"site": {"design_life_years": 0}}, "site.design_life_years", "between 1 and"),
        ({"building": {"bearing_deg": -20}}, "building.bearing_deg", "clockwise"),
        ({"blocks": [SLAB | {"x_m": 5}]}, "blocks[1].width_m", "reaches 45 m"),
        ({"blocks": [SLAB | {"height_m": 12}]}, "blocks[1].height_m", "reaches 12 m"),
        ({"blocks": [SLAB, WING | {"storeys": 3}]}, "blocks[2].storeys", "no storey 3"),
        ({"blocks": [SLAB | {"storeys": 1}]}, "blocks", "highest block is 5 m"),
        ({"blocks": [SLAB] * 21}, "blocks", "at most 20"),
        ({"neighbours": [{"height_m": 90, "width_m": 9}]}, "neighbours[1].distance_m", "required"),
    ],
)
def test_a_fault_names_its_key(tables, key, words):
    with pytest.raises(FaultyInputError) as caught:
        file_with(**tables)
    assert caught.value.faults[0].key == key and words in str(caught.value)


sizes = st.floats(4, 120)
stacks = st.builds(lambda m, count: (m,) * count, st.floats(2.5, 4.5), st.integers(1, 40))
buildings = st.builds(Building, st.builds(Shape.block, stacks, sizes, sizes))
ROUGH_TO_SMOOTH = ("urban", "rural", "coast")
climates = st.builds(WindClimate, st.sampled_from(["I", "II"]), st.sampled_from(ROUGH_TO_SMOOTH))
metres = st.integers(1, 20)
boxes = st.lists(st.builds(BuildingBlock, metres, metres, metres, metres, metres), max_size=5)


def never_falls(*cases):
    return all(
        after.shear_kn >= before.shear_kn - 1e-9 and after.moment_knm >= before.moment_knm - 1e-9
        for low, high in pairwise(cases)
        for before, after in zip(low.storeys, high.storeys, strict=False)
    )


@given(buildings, climates, st.floats(0.1, 5))
def test_a_parapet_never_lowers_a_load(building, climate, parapet_m):
    walled = replace(building, surfaces=Surfaces(parapet_m=parapet_m))
    pairs = zip(site_loads(building, climate).cases, site_loads(walled, climate).cases, strict=True)
    assert all(never_falls(*pair) and pair[1].storeys[-1].parapet_kn > 0 for pair in pairs)


@given(buildings, climates, st.builds(Neighbour, st.floats(5, 300), sizes, st.floats(0, 300)))
def test_a_neighbour_never_lowers_a_load_and_a_nearer_one_neither(building, climate, neighbour):
    near = replace(neighbour, distance_m=neighbour.distance_m / 2)
    around = ((), (neighbour,), (near,))
    assert never_falls(*(today(building, replace(climate, neighbours=each)) for each in around))


@given(buildings, climates, st.lists(st.floats(1, 1000), min_size=2, max_size=3))
def test_a_longer_life_never_lowers_a_load(building, climate, lives):
    by_life = (replace(climate, design_life_years=years) for years in sorted(lives))
    assert never_falls(*(today(building, each) for each in by_life))


@given(buildings, st.floats(0, 360), st.sampled_from(list(URBAN)), st.sampled_from(DIRECTIONS))
def test_a_smoother_sector_never_lowers_a_load(building, bearing_deg, sector, direction):
    turned = replace(building, bearing_deg=bearing_deg)
    winds = (
        WindClimate("II", word, sectors=TerrainSectors(**URBAN | {sector: word}))
        for word in ROUGH_TO_SMOOTH
    )
    assert never_falls(*(today(turned, each, direction) for each in winds))


@given(buildings, climates, boxes, st.sampled_from([None, 1.0]))
def test_more_storeys_never_lower_a_load_but_for_the_friction(building, climate, wings, parapet_m):
    low = building.shape
    heights_m = tuple(each.height_m for each in low.storeys)
    blocks = [BuildingBlock(0, 0, low.width_m, low.depth_m, low.height_m), *wings]
    before = Building(Shape.of_blocks(heights_m, blocks, 120, 120))
    before = replace(before, surfaces=Surfaces(parapet_m=parapet_m))
    cases = [today(each, climate) for each in (before, replace(before, extension=Extension((3,))))]
    # EN 1991-1-4, 5.3 (4) and 7.5 (3), take friction away as the front grows.
    first, second = (sum(s.force_kn - s.friction_kn for s in each.storeys) for each in cases)
    assert second > first


@given(stacks, sizes, sizes, st.floats(0.3, 0.7))
def test_one_block_and_two_halves_equal_the_plain_building(heights_m, width_m, depth_m, part):
    plan = {"width_m": width_m, "depth_m": depth_m}
    tables = {"building": plan | {"storey_heights_m": heights_m, "structural_factor": None}}
    tables["extension"] = {"storey_heights_m": [3]}
    plain = file_with(**tables).to_building()
    assert file_with(**tables, blocks=[plan]).to_building() == plain
    cut_m = part * width_m
    halves = [plan | {"width_m": cut_m}, plan | {"x_m": cut_m, "width_m": width_m - cut_m}]
    cut = file_with(**tables, blocks=halves).to_building()
    for direction in DIRECTIONS:
        moments = [today(each, RURAL, direction).base_moment_knm for each in (cut, plain)]
        assert moments[0] == pytest.approx(moments[1])


@given(boxes)
def test_the_outline_of_blocks_agrees_with_shapely(blocks):
    blocks = [BuildingBlock(0, 0, 5, 5, 20), *blocks]
    shape = Shape.of_blocks((2.5,) * 8, blocks, 40, 40)
    front = shapely.union_all(
        [shapely.box(b.x_m, 0, b.x_m + b.width_m, b.height_m) for b in blocks]
    )
    plan = shapely.union_all(
        [shapely.box(b.x_m, b.y_m, b.x_m + b.width_m, b.y_m + b.depth_m) for b in blocks]
    )
    assert shape.front_area_m2 == pytest.approx(front.area)
    moment_m3 = sum(each.offsets_m[0] * each.width_m * 2.5 for each in shape.storeys)
    assert moment_m3 / front.area == pytest.approx(front.centroid.x - 20, abs=1e-6)
    ground = Shape.of_blocks((1, 19), blocks, 40, 40).storeys[0]
    assert ground.area_m2 == pytest.approx(plan.area)


@pytest.mark.parametrize("size", ["width_m", "depth_m"])
def test_a_size_that_the_blocks_do_not_reach_is_refused_since_it_would_add_no_load(size):
    with pytest.raises(FaultyInputError, match=rf"building\.{size}: this is 44 m, but the blocks"):
        file_with(building={size: 44}, blocks=[SLAB, WING])
