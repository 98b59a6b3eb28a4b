"""Reading a site file, and what it says when one is wrong."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.buildings.model import Building, Site
from pipeline.buildings.shape import Shape
from pipeline.buildings.site_file.tables import SiteFile, read_site
from pipeline.core.errors import InputError
from pipeline.core.faults import FaultyInputError
from pipeline.core.userfiles import checked

SITE = '[site]\nname = "Café Noord"\nwind_area = "II"\n'
BUILDING = SITE + "[building]\nwidth_m = 20\ndepth_m = 12\nstorey_heights_m = [4, 3, 3]\n"
WALL = (
    BUILDING
    + '[[walls]]\nname = "A"\ndirection = "width"\nshare = 0.5\nlever_arm_m = 9\n'
    + "piles_per_group = 4\n"
)
STUDY = "[[studies]]\nfirst_storey = 2\nlast_storey = 3\ncoefficient = 1.1\n"
ROUND = '[dynamics]\nmass_kg_per_m = 9e4\nplan = "circular"\nroughness_mm = 1\n'
HILL = SITE + '[orography]\nkind = "hill"\nheight_m = 30\nupwind_length_m = 200\n'


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("sites") / "site.toml"

    def write_and_read(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_site(path)

    return write_and_read


def test_only_the_site_is_required(read):
    site_file = read(SITE)
    assert site_file.to_building() is None
    assert site_file.site.terrain == "rural"


def test_the_published_buildings():
    tests = Path(__file__).parents[2]
    scye = read_site(tests.parent / "examples/sites/scye010.toml").to_building().shapes
    assert (scye["existing"].height_m, scye["extended"].height_m) == (28.2, 31.6)
    top = scye["extended"].facing("depth").storeys[-1]
    assert (top.number, top.width_m, top.depth_m, top.added) == (9, 20.4, 60, True)
    tower = read_site(tests / "buildings/published/tower_210m.toml").to_building().shapes
    assert list(tower) == ["existing"]
    assert tower["existing"].storeys[1].top_m == 6


@given(st.integers(3, 300), st.integers(1, 100))
def test_equal_storeys_end_exactly_at_the_given_height(read, height, storeys):
    storeys = max(min(storeys, height), height // 50 + 1)
    text = BUILDING.replace("storey_heights_m = [4, 3, 3]", f"height_m = {height}")
    assert read(f"{text}storeys = {storeys}\n").to_building().final_shape.height_m == height


def test_storeys_beyond_the_plan_repeat_the_last_one(read):
    planned = read(BUILDING + "[extension]\nstorey_heights_m = [5, 2]\nwidth_m = 10\n")
    planned = planned.to_building()
    assert [planned.shape_with(added).height_m for added in range(4)] == [10, 15, 17, 19]
    assert planned.shape_with(3).storeys[-1].width_m == 10
    assert read(BUILDING).to_building().shape_with(2).height_m == 16


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows(read, encoding):
    site_file = read(BUILDING.replace("\n", "\r\n"), encoding)
    assert site_file.site.name == "Café Noord"
    assert site_file.to_building().final_shape.height_m == 10


@pytest.mark.parametrize("typed", ["2", '"2"', '"ii"', '" II "'])
def test_a_wind_area_as_people_type_it(read, typed):
    assert read(SITE.replace('"II"', typed)).site.wind_area == "II"


def test_a_list_without_spaces_holds_no_decimal_commas(read):
    assert (
        read(BUILDING.replace("4, 3, 3]", "4,3,5] # 1, 2")).to_building().final_shape.height_m == 12
    )


def test_words_as_people_type_them(read):
    text = BUILDING + 'material = "Steel"\nsurface = "Very rough"\nconsequence_class = "cc3"\n'
    building = read(text + 'design_code = "TGB 1972"\n').building
    assert (building.material, building.surface) == ("steel", "very-rough")
    assert (building.consequence_class, building.design_code) == ("CC3", "tgb1972")


@pytest.mark.parametrize("typed", ["0", '"0"'])
def test_a_category_of_the_en_needs_a_speed_but_no_place(read, typed):
    site = read(f'[site]\nname = "Pier"\nterrain = {typed}\nbasic_speed_m_s = 26\n').site
    assert site.terrain == "0"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "site: this key is required"),
        ('[site]\nname = "A"\n', "give latitude and longitude, municipality or wind_area"),
        (SITE + 'terain = "urban"', "site.terain: unknown key. Did you mean 'terrain'?"),
        (SITE + 'terrain = "city"', "site.terrain: must be 'coast', 'rural', 'urban'"),
        (SITE + "[buildng]", "buildng: unknown key. Did you mean 'building'?"),
        (SITE + "latitude = 4.4\nlongitude = 51.9", "longitude = 51.9 are swapped"),
        (SITE + "latitude = 48.9\nlongitude = 2.3", "lie outside the Netherlands"),
        (SITE + "latitude = 437000\nlongitude = 87000", "go in rd_x_m and rd_y_m"),
        (SITE + "latitude = 51.9", "longitude is missing"),
        (SITE + "rd_x_m = 437000\nrd_y_m = 87000", "rd_y_m = 87000 are swapped"),
        (SITE + "rd_x_m = 87\nrd_y_m = 437", "RD coordinates in metres"),
        (SITE + "latitude = 52\nlongitude = 5\nrd_x_m = 9e4\nrd_y_m = 4e5", "not both"),
        (SITE.replace("II", "III") + 'terrain = "coast"', 'terrain = "coast" in area III'),
        (SITE + 'terrain = "III"', "needs basic_speed_m_s"),
        (SITE + "basic_speed_m_s = 97", "site.basic_speed_m_s: must lie between 10 and 60 m/s"),
        (SITE + "stations = [3.5]", "site.stations[1]: give a station's number or name"),
        (SITE + "[extension]\nstorey_heights_m = [3]", "extension: this needs a [building]"),
        (BUILDING.replace("= 20", "= 20000"), "building.width_m: must lie between 1 and 500 m"),
        (BUILDING.replace("= 20", "= nan"), "building.width_m"),
        (BUILDING.replace("= 20", "= true"), "building.width_m"),
        (BUILDING.replace("4, 3", "4, 3000"), "storey_heights_m[2]: must lie between"),
        (BUILDING.replace("4, 3", "4, true"), "storey_heights_m: true or false"),
        (BUILDING.replace("4, 3, 3", ""), "building.storey_heights_m"),
        (BUILDING.replace("[4, 3, 3]", "3"), "building.storey_heights_m: must be a list"),
        (BUILDING.replace("4, 3, 3", "4, 3,5, 3,5"), "3,5 could be one height or two"),
        (BUILDING.replace("4, 3, 3", "3,0, 3,0"), "3,0 could be one height or two"),
        (BUILDING.replace("4, 3, 3", "3.5, 7, 10.5, 14"), "look like floor levels"),
        (BUILDING.replace("4, 3, 3", "50," * 21), "add up to 1050 m"),
        (BUILDING.replace("storey_heights_m = [4, 3, 3]", "height_m = 9"), "height_m and storeys"),
        (BUILDING + "height_m = 12", "storey_heights_m add up to 10 m"),
        (BUILDING + "storeys = 4", "storey_heights_m lists 3"),
        (BUILDING + "built = 78", "building.built: must lie between"),
        (BUILDING + "foundation_depth_m = -4", "m below the ground"),
        (BUILDING + "[extension]\nstorey_heights_m = [3]\ndepth_m = 20", "extension.depth_m: 20"),
        (BUILDING + STUDY.replace("= 3", "= 4"), "studies[1]: there is no storey 4"),
        (BUILDING + STUDY.replace("= 3", "= 1"), "Swap them"),
        (BUILDING + STUDY + STUDY, "studies[2]: it covers a storey of studies[1]"),
        (BUILDING + STUDY + "pressure_kn_m2 = 460", "studies[1].pressure_kn_m2: must lie"),
        (BUILDING + "[[studies]]\nfirst_storey = 1", "give pressure_kn_m2, coefficient or both"),
        (WALL.replace("[[walls]]", "[walls]"), "head each with [[walls]]"),
        (WALL.replace("0.5", "50"), "walls[1].share: must lie between 0.01 and 1, not 50. Give a"),
        (WALL + "inertia_m4 = 5.985e13", "walls[1].inertia_m4"),
        (WALL + "inertia_m4 = 60", "the deflection also needs modulus_n_mm2 and pile_stiffness"),
        (BUILDING + ROUND + "[surfaces]", "surfaces: the zones hold for a rectangular plan"),
        (HILL + "distance_m = 50", "needs downwind_length_m"),
    ],
)
def test_a_fault_names_the_file_the_key_and_the_remedy(read, text, message):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert "site.toml" in str(refusal.value)
    assert message in str(refusal.value)


@given(
    st.sampled_from([line for line in (WALL + STUDY).splitlines() if " = " in line]),
    st.sampled_from(["-1", "0", "1e400", "1e9", '""', '"x"', "[]", "[[1]]", "{}", "1990-01-25"]),
)
def test_any_value_is_read_or_refused_in_one_line(read, line, value):
    try:
        site_file = read((WALL + STUDY).replace(line, f"{line.split(' = ')[0]} = {value}"))
    except InputError as refusal:
        assert "\n" not in str(refusal)
    else:
        assert site_file.to_building().final_shape.height_m == 10


def test_a_form_gets_every_fault_with_its_key_cause_and_values():
    wall = {"name": "A", "direction": "up", "share": 50, "lever_arm_m": "far", "piles_per_group": 0}
    form = {
        "site": {"name": "A", "latitude": 52},
        "building": {"widht_m": 9, "x": 1},
        "walls": [wall],
    }
    with pytest.raises(FaultyInputError) as refusal:
        checked(form, SiteFile)
    causes = {fault.key: fault.cause for fault in pickle.loads(pickle.dumps(refusal.value)).faults}
    assert {key: cause.code for key, cause in causes.items()} == {
        "site.longitude": "site-file.half-position",
        "building.widht_m": "fault.misspelt-key",
        "building.x": "fault.unknown-key",
        "walls[1].direction": "fault.choice",
        "walls[1].share": "site-file.range.share",
        "walls[1].lever_arm_m": "fault.value.float",
        "walls[1].piles_per_group": "fault.value.greater_than_equal",
    }
    assert causes["walls[1].share"].values.items() >= {"given": 50, "high": 1}.items()
    assert all(map(str, causes.values()))


def test_every_fault_between_keys_is_named_at_once(read):
    extension = "[extension]\nstorey_heights_m = [3]\nwidth_m = 40\ndepth_m = 30\n"
    within_tables = SITE + "latitude = 52\nrd_y_m = 4e5\n" + BUILDING.removeprefix(SITE)
    blocks = "[[blocks]]\nwidth_m = 25\ndepth_m = 5\n[[blocks]]\nwidth_m = 5\ndepth_m = 15\n"
    expected = {
        WALL + "position_m = 30\n" + extension + STUDY.replace("= 3", "= 9"): [
            *("extension.width_m", "extension.depth_m", "studies[1]", "walls[1].position_m")
        ],
        within_tables + "height_m = 12\nstoreys = 4": [
            *("site.longitude", "site.rd_x_m", "building.height_m", "building.storeys")
        ],
        BUILDING + blocks: ["blocks[1].width_m", "blocks[2].depth_m"],
        BUILDING + '[surfaces]\nroof = "duopitch"\nparapet_m = 1': [
            *("surfaces.parapet_m", "surfaces.pitch_deg")
        ],
    }
    for text, keys in expected.items():
        with pytest.raises(FaultyInputError) as refusal:
            read(text)
        assert [line.split(": ")[1] for line in str(refusal.value).splitlines()] == keys


def test_a_file_and_the_model_have_the_same_defaults(read):
    site_file, stated = read(BUILDING), frozenset()
    assert replace(site_file.to_site(), assumed=stated) == Site("Café Noord", wind_area="II")
    building, by_hand = site_file.to_building(), Building(Shape.block((4, 3, 3), 20, 12))
    surfaces = replace(building.surfaces, assumed=by_hand.surfaces.assumed)
    assert replace(building, assumed=stated, surfaces=surfaces) == by_hand
