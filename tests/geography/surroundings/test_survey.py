import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import affinity

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding, RoofLevel
from pipeline.geography.register.stock import BuildingStock
from pipeline.geography.surroundings.cover import RoofCover
from pipeline.geography.surroundings.kept import keep_survey, kept_survey
from pipeline.geography.surroundings.massing import Rectangle, fit_blocks
from pipeline.geography.surroundings.survey import Neighbourhood, building_at

INLAND = (105_000, 455_000)
BIJLMER, TANTHOF = "bijlmer_lod12.city.json.gz", "delft_tanthof.gpkg"


def made(number, *boxes, at=INLAND, turn_deg=0, **known):
    """Each box is west, south, east, north and height."""
    plans = (affinity.rotate(shapely.box(*box[:4]), turn_deg, (0, 0)) for box in boxes)
    levels = (
        RoofLevel(affinity.translate(p, *at), b[4]) for p, b in zip(plans, boxes, strict=True)
    )
    return RealBuilding(f"050310{number:010}", tuple(levels), **{"built": 1980} | known)


def surveyed(geography, building, *others, coverage=None, radius_m=None):
    coverage = coverage or building.footprint.buffer(6000)
    stock = BuildingStock([building, *others], coverage)
    return Neighbourhood(stock, geography).survey(building, radius_m=radius_m)


def codes(survey):
    return {each.code for each in survey.notices}


def wedge(centre_m, radius_m, centre_deg):
    angles = np.radians(np.linspace(centre_deg - 45, centre_deg + 45, 200))
    arc = np.column_stack([np.sin(angles), np.cos(angles)]) * radius_m
    return shapely.Polygon(np.vstack([[0, 0], arc]) + centre_m)


@pytest.mark.parametrize(
    ("name", "bag_id", "built", "area_m2", "sides_m", "bearing_deg", "height_m"),
    [
        (BIJLMER, "0363100012062892", 1972, 1340.6, (89.97, 14.90), 91.1, 31.38),
        (BIJLMER, "0363100012127611", 1970, 6509.0, (361.25, 102.58), 148.8, 31.32),
        ("8-504-592.city.json.gz", "0344100000141858", 2017, 4101.4, (95.41, 83.97), 180, 57.88),
        ("denhaag_centre.gpkg", "0518100000269743", 1423, 3343.7, (96.68, 44.72), 78.8, 79.47),
    ],
)
def test_the_reference_buildings(
    name, bag_id, built, area_m2, sides_m, bearing_deg, height_m, real_stock
):
    building = real_stock(name).by_id[bag_id]
    found = Rectangle.around(building.footprint)
    assert (building.built, round(building.footprint.area, 1)) == (built, area_m2)
    assert ((found.width_m, found.depth_m), found.bearing_deg) == (sides_m, bearing_deg)
    assert (building.percentile_m or building.top_m) == height_m


REFERENCE_SECTORS = [
    (BIJLMER, (127093, 481390), 500, (0.175, 0.133, 0.169, 0.063), (15.24, 9.38, 25.97, 29.11)),
    (TANTHOF, (84500, 444450), 450, (0.232, 0.219, 0.199, 0.235), (6.75, 7.33, 7.33, 6.77)),
]


@pytest.mark.parametrize(("name", "centre", "radius_m", "fractions", "means_m"), REFERENCE_SECTORS)
def test_the_reference_sectors(name, centre, radius_m, fractions, means_m, real_stock):
    """The reference sums overlaps and entries made in error, so each roof is taken alone."""
    levels = [level for each in real_stock(name).buildings for level in each.levels]
    covers = (RoofCover.of([RealBuilding("", (level,))]) for level in levels)
    areas_m2, volumes_m3 = sum(cover.by_sector(centre, radius_m) for cover in covers)
    assert areas_m2 / (math.pi * radius_m**2 / 4) == pytest.approx(fractions, abs=0.001)
    assert volumes_m3 / areas_m2 == pytest.approx(means_m, rel=0.003)


def test_ground_under_two_buildings_counts_once(real_stock):
    stock, centre = real_stock(BIJLMER), (127093, 481390)
    south = wedge(centre, 500, 180)
    once_m2 = (shapely.union_all([each.footprint for each in stock.near(south)]) & south).area
    found_m2 = RoofCover.of(stock.standing).by_sector(centre, 500)[0, 2]
    assert found_m2 == pytest.approx(once_m2, rel=0.003)
    assert found_m2 / south.area == pytest.approx(0.88 * 0.169, abs=0.002)


BOXES = st.tuples(*[st.integers(-300, 250)] * 2, *[st.integers(20, 150)] * 2, st.integers(3, 40))


@given(st.lists(BOXES, min_size=1, max_size=4), st.integers(5, 40), st.floats(-50, 50))
def test_the_lattice_agrees_with_clipped_polygons(boxes, turn_deg, east_m):
    buildings = [made(1, (x, y, x + w, y + d, h), turn_deg=turn_deg) for x, y, w, d, h in boxes]
    centre = (INLAND[0] + east_m, INLAND[1] + 0.3)
    areas_m2, volumes_m3 = RoofCover.of(buildings).by_sector(centre, 250)
    for index in range(4):
        free, area_m2, volume_m3 = wedge(centre, 250, 90 * index), 0, 0
        for each in sorted(buildings, key=lambda each: -each.top_m):
            area_m2 += (part_m2 := (each.footprint & free).area)
            volume_m3 += part_m2 * each.top_m
            free -= each.footprint
        # Along a diagonal the points can all fall to one side, by half their distance.
        assert areas_m2[index] == pytest.approx(area_m2, abs=300, rel=0.01)
        assert volumes_m3[index] == pytest.approx(volume_m3, abs=300 * 40, rel=0.01)


HOUSE = made(1, (-10, -5, 10, 5, 9))
# 200 by 200 m at 6 m in a quarter circle of 500 m: z0 = 0.5 * 0.2037 * 6 = 0.611 m.
NORTH = made(2, (-100, 200, 100, 400, 6))


def test_a_sector_is_urban_by_its_own_buildings(schematic):
    survey = surveyed(schematic, HOUSE, NORTH, made(3, (200, -100, 400, 100, 4.8)))
    assert [each.terrain for each in survey.terrain.sectors] == ["urban", *["rural"] * 3]
    roughness_m = [each.roughness_m for each in survey.terrain.sectors]
    assert roughness_m == pytest.approx([0.611, 0.489, 0, 0], abs=0.001)


def test_neither_an_entry_made_in_error_nor_the_building_itself_is_roughness(schematic):
    phantom = made(2, (-100, 200, 100, 400, 6), status="Pand ten onrechte opgevoerd")
    survey = surveyed(schematic, made(1, (-200, -150, 200, 150, 10)), phantom)
    assert [each.roughness_m for each in survey.terrain.sectors] == [0] * 4
    with pytest.raises(InputError, match="does not stand"):
        survey.neighbourhood.survey(phantom)


def test_beyond_the_edge_is_neither_town_nor_open_land(schematic):
    """The little that is known of the east is dense, and that is not carried over the edge."""
    coverage = affinity.translate(shapely.box(-600, -600, 150, 420), *INLAND)
    survey = surveyed(schematic, HOUSE, NORTH, made(3, (60, -50, 150, 50, 9)), coverage=coverage)
    north, east, _, west = survey.terrain.sectors
    assert east.coverage == pytest.approx(150**2 / (math.pi * 500**2 / 4), abs=0.002)
    assert (north.terrain, east.terrain, west.terrain) == ("urban", "rural", "rural")
    assert (north.lacks_data, east.lacks_data, west.lacks_data) == (True, True, False)
    by_code = {each.code: each.values for each in survey.notices}
    assert by_code["terrain-no-data"]["sectors"] == ("east", "south")
    assert by_code["terrain-part-data"]["sectors"] == ("north",)


def test_added_storeys_widen_the_radius_unless_it_is_given(schematic):
    assert surveyed(schematic, HOUSE, NORTH).terrain_at(15).sectors[0].terrain == "rural"
    own = surveyed(schematic, HOUSE, NORTH, radius_m=500).terrain_at(15)
    assert own.sectors[0].terrain == "urban"
    assert "terrain-own-radius" in [each.code for each in own.notices]


def beside_water(schematic, water):
    geography = Geography(schematic.zones, False, False, "")
    geography.__dict__["open_water"] = water
    return geography


@pytest.mark.parametrize(
    ("at", "water", "others", "west"),
    [
        (INLAND, (-9000, -9000, -100, 9000), [], "coast"),
        (INLAND, (-9000, -9000, -600, 9000), [], "rural"),
        (INLAND, (-1100, -9000, -100, 9000), [], "rural"),
        (INLAND, (-9000, -9000, -100, 9000), [made(2, (-95, -60, -40, 60, 15))], "rural"),
        (INLAND, (-9000, -9000, -100, 9000), [made(2, (-95, -60, -40, 60, 9))], "coast"),
        (INLAND, (-9000, -9000, -100, 9000), [made(2, (-60, -10, -40, 10, 15))], "coast"),
        ((190_000, 450_000), (-9000, -9000, -100, 9000), [], "rural"),
    ],
    ids=["near", "too far", "short fetch", "sheltered", "low houses", "one house", "area III"],
)
def test_coast_needs_all_its_conditions(at, water, others, west, schematic):
    geography = beside_water(schematic, affinity.translate(shapely.box(*water), *at))
    survey = surveyed(geography, made(1, (-10, -5, 10, 5, 20), at=at), *others)
    assert [each.terrain for each in survey.terrain.sectors] == [*["rural"] * 3, west]


def test_the_boulevard_of_scheveningen(real_workspace, schematic):
    hotel = made(1, (-20, -10, 20, 10, 40), at=(79_150, 458_900))
    mapped = surveyed(Geography.load(real_workspace), hotel)
    assert [each.terrain for each in mapped.terrain.sectors] == ["coast", "rural", "rural", "coast"]
    assert "terrain-water-unmapped" in codes(surveyed(schematic, hotel))


@pytest.mark.parametrize("turn_deg", [0, 25, 130])
def test_an_l_and_a_podium_become_their_own_blocks(turn_deg):
    def sizes(*boxes):
        building = made(1, *boxes, turn_deg=turn_deg)
        blocks = fit_blocks(building, Rectangle.around(building.footprint))
        return sorted((round(b.width_m), round(b.depth_m), b.height_m) for b in blocks)

    assert sizes((0, 0, 60, 12, 12)) == []
    assert sizes((0, 0, 20, 24, 24), (20, 0, 56, 24, 7)) == [(20, 24, 24), (36, 24, 7)]
    assert sizes((0, 0, 50, 12, 9), (0, 12, 12, 30, 15)) in (
        [(12, 18, 15), (50, 12, 9)],
        [(12, 12, 9), (12, 18, 15), (38, 12, 9)],
    )


@pytest.mark.parametrize("name", ["denhaag_centre.gpkg", "8-504-592.city.json.gz", BIJLMER])
def test_blocks_span_a_real_building_and_hold_its_volume(name, real_stock):
    for building in real_stock(name).standing:
        whole = Rectangle.around(building.footprint)
        if blocks := fit_blocks(building, whole):
            plans = [
                shapely.box(b.along_m, b.across_m, b.along_m + b.width_m, b.across_m + b.depth_m)
                for b in blocks
            ]
            bounds = shapely.total_bounds(plans)
            assert bounds == pytest.approx((0, 0, whole.width_m, whole.depth_m), abs=0.02)
            assert blocks[0].height_m == building.top_m
            volume_m3 = shapely.area(plans) @ [each.height_m for each in blocks]
            assert volume_m3 > 0.9 * building.footprint.area * building.mean_height_m


@pytest.mark.parametrize(
    ("name", "bag_id", "top_m", "notice", "values"),
    [
        (
            "delft_5856.city.json.gz",
            "0503100000029095",
            42.31,
            "higher-part",
            {"percentile_m": 10.95},
        ),
        ("denhaag_centre.gpkg", "0518100000269743", 79.47, "uneven", {"mean_m": 22.74}),
        (BIJLMER, "0363100012127611", 31.32, "poor-fit", {"fill": 0.18}),
    ],
)
def test_a_misleading_height_or_rectangle_is_said(
    name, bag_id, top_m, notice, values, real_stock, schematic
):
    stock = real_stock(name)
    survey = Neighbourhood(stock, schematic).survey(stock.by_id[bag_id])
    assert survey.blocks[0].height_m == pytest.approx(top_m, abs=0.015)
    (said,) = (each for each in survey.notices if each.code == f"lookup-{notice}")
    assert values.items() <= said.values.items()


@pytest.mark.parametrize(
    ("on_the_roof", "top_m"),
    [((50, 0, 56, 12, 15), 12), ((50, 0, 56, 12, 18), 18), ((50, 0, 70, 12, 15), 15)],
    ids=["a lift's housing", "a stair tower", "a higher wing"],
)
def test_only_a_small_and_low_structure_is_left_off_the_height(on_the_roof, top_m, schematic):
    survey = surveyed(schematic, made(1, (0, 0, 50, 12, 12), on_the_roof))
    assert (survey.building.top_m, "lookup-housing" in codes(survey)) == (top_m, top_m == 12)


def test_a_real_building_in_parts_and_one_without_a_solid(real_stock, schematic):
    park = Neighbourhood(real_stock("8-504-592.city.json.gz"), schematic)
    assert "lookup-parts" in codes(park.survey(park.stock.by_id["0344100000141858"]))
    with pytest.raises(InputError, match="no height"):
        park.survey(real_stock("delft_5856.city.json.gz").by_id["0503100000010707"])


@pytest.mark.parametrize(
    ("tower", "others", "found"),
    [
        ([(40, -10, 70, 10, 80)], [], [(80, 30, 30)]),
        # r = min(80, 2 * 30) = 60, and its effect ends at 120 m.
        ([(131, -10, 161, 10, 80)], [], []),
        ([(40, -10, 70, 10, 17)], [], []),
        ([(40, -10, 70, 10, 80)], [made(3, (40, 30, 100, 90, 60))], []),
        ([(15, -40, 40, 40, 8), (40, -10, 70, 10, 80)], [], [(80, 30, 30)]),
    ],
    ids=["near", "too far", "under twice as high", "among its like", "on a podium"],
)
def test_tall_neighbours(tower, others, found, schematic):
    towers = surveyed(schematic, HOUSE, made(2, *tower), *others).towers
    of_the_tower = [(t.height_m, t.width_m, t.distance_m) for t in towers if t.height_m != 60]
    assert of_the_tower == found


def test_an_address_finds_the_tower_on_a_podium_and_no_building_far_off():
    podium, tower = made(1, (-50, -50, 50, 50, 5)), made(2, (-10, -10, 10, 10, 40))
    stock = BuildingStock([podium, tower], podium.footprint.buffer(100))

    def at(east_m):
        return Address("Proefkade 1", INLAND[0] + east_m, INLAND[1], (), "", "", "", "", ())

    assert [building_at(stock, at(east_m)) for east_m in (0, 30, 53)] == [tower, podium, podium]
    for east_m, cause in ((70, "no building at"), (500, "outside the buildings")):
        with pytest.raises(InputError, match=cause):
            building_at(stock, at(east_m))


def test_what_was_not_kept_is_no_data(schematic, tmp_path):
    keep_survey(Workspace(tmp_path), surveyed(schematic, HOUSE, NORTH))
    kept = kept_survey(Workspace(tmp_path), HOUSE.bag_id, schematic)
    # Kept for 29 m and so to 1450 m, and asked for 60 m and so to 3500 m.
    assert kept.terrain_at(60).sectors[0].coverage == pytest.approx((1450 / 3500) ** 2, abs=0.003)


def test_a_kept_survey_gives_the_very_same_values(real_stock, schematic, tmp_path):
    around, workspace = Neighbourhood(real_stock(TANTHOF), schematic), Workspace(tmp_path)
    for building in around.stock.standing[::800]:
        survey = around.survey(building)
        keep_survey(workspace, survey)
        kept = kept_survey(workspace, building.bag_id, schematic)
        for name in ("rectangle", "blocks", "towers", "terrain", "notices", "storeys"):
            assert getattr(kept, name) == getattr(survey, name)
        assert kept.terrain_at(building.top_m + 9) == survey.terrain_at(building.top_m + 9)
    for path in workspace.lookups.iterdir():
        path.write_bytes(path.read_bytes()[:-99])
    assert kept_survey(workspace, building.bag_id, schematic) is None
