import copy
import gzip
import json

import numpy as np
import pyogrio
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.geography.register import files, rows
from pipeline.geography.register.files import building_files, from_json, read_buildings
from pipeline.geography.register.simulation import simulated_id
from pipeline.geography.register.stock import BuildingStock
from tests.registers import as_cityjson, neighbourhood

FEATURES = neighbourhood()["features"][:12]


def geojson(features=FEATURES):
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def sequence():
    header = as_cityjson([])
    names = dict.fromkeys(each["properties"]["identificatie"] for each in FEATURES)
    groups = ([f for f in FEATURES if f["properties"]["identificatie"] == n] for n in names)
    lines = [as_cityjson(group) | {"type": "CityJSONFeature", "transform": 0} for group in groups]
    return "\r\n".join(map(json.dumps, [header, *lines])).encode()


def write_layer(path, layer, features, names):
    outlines = shapely.to_wkb([shapely.geometry.shape(each["geometry"]) for each in features])
    texts = (rows.ID, rows.STATUS)
    columns = [
        np.array(
            [each["properties"][name] for each in features], object if name in texts else float
        )
        for name in names
    ]
    options = {"layer": layer, "geometry_type": "Polygon", "crs": "EPSG:28992"}
    pyogrio.raw.write(path, outlines, columns, names, **options)


def tile(path):
    """As 3DBAG's own GeoPackages, with the attributes apart from the roof levels."""
    write_layer(path, "pand", FEATURES, [rows.ID, rows.YEAR, rows.STATUS, rows.GROUND])
    modelled = [each for each in FEATURES if each["properties"][rows.ROOF]]
    write_layer(path, "lod12_2d", modelled[:1], [rows.ID, rows.ROOF])
    write_layer(path, "lod13_2d", modelled, [rows.ID, rows.ROOF])
    return path.read_bytes()


def without_semantics():
    document = as_cityjson(FEATURES)
    for part in document["CityObjects"].values():
        part["geometry"][0].pop("semantics", None)
    return json.dumps(document).encode()


FORMS = {
    "rows": lambda folder: geojson(),
    "rows with a byte-order mark": lambda folder: geojson().decode().encode("utf-16"),
    "CityJSON 2.0": lambda folder: json.dumps(as_cityjson(FEATURES), indent=1).encode(),
    "CityJSON 1.0": lambda folder: json.dumps(as_cityjson(FEATURES, lod=1.2)).encode(),
    "CityJSON without semantics": lambda folder: without_semantics(),
    "sequence": lambda folder: sequence(),
    "tile": lambda folder: tile(folder / "tile.gpkg"),
}


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "gzipped"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_buildings(form, pack, tmp_path):
    (path := tmp_path / "buildings.data").write_bytes(pack(FORMS[form](tmp_path)))
    stock = read_buildings(path)
    found = [stock.by_id[simulated_id(number)] for number in (1, 5, 6, 8)]
    assert [each.built for each in found] == [1968, 1996, None, 2024]
    # The ground lies 1.6 m below NAP.
    assert [each.top_m for each in found] == [11.6, 24.0, 9.0, 0]
    areas_m2 = [each.footprint.area for each in found]
    assert areas_m2 == pytest.approx([60 * 12, 56 * 24, 24 * 11, 30 * 14], abs=0.1)
    assert (len(stock.buildings), len(stock.standing)) == (10, 9)


def changed(rings=None, **values):
    feature = copy.deepcopy(FEATURES[0])
    feature["geometry"]["coordinates"] = rings or feature["geometry"]["coordinates"]
    feature["properties"] |= values
    return geojson([feature])


def square(x, y, side):
    return [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is not 3DBAG's"),
        (b"id,height\n1,2\n", "is not 3DBAG's"),
        (b"[" * 100_000, "is not 3DBAG's"),
        (b"PK\x03\x04", "Unpack it"),
        (geojson()[:-40], "cut short or damaged in line 1"),
        (gzip.compress(geojson())[:-40], "cut short"),
        (b"SQLite format 3\0" + bytes(200), "damaged GeoPackage"),
        (geojson([]), "holds no buildings"),
        (geojson([{"properties": {"name": "Delft"}, "geometry": None}]), "lacks 3DBAG's heights"),
        (sequence().partition(b"\n")[2], "lacks the first line"),
        (json.dumps(as_cityjson(FEATURES) | {"vertices": [[0, 0, 0]]}).encode(), "damaged"),
        (changed(identificatie="../../x"), "no id of the BAG"),
        (changed(rings=square(540_000, 6_800_000, 10)), "outside the Netherlands"),
        (changed(rings=square(100_000, 450_000, 90_000)), "over 2000 m long"),
    ],
    ids=range(14),
)
def test_a_bad_file_gets_its_cause(content, cause, tmp_path):
    (path := tmp_path / "bad.json").write_bytes(content)
    with pytest.raises(InputError, match=f"bad.json .*{cause}"):
        read_buildings(path)


@pytest.mark.parametrize("form", ["rows", "CityJSON 2.0", "tile"])
@pytest.mark.parametrize(("limit", "value"), [("MOST_ROWS", 5), ("MOST_VERTICES", 20)])
def test_rows_and_vertices_are_limited(form, limit, value, tmp_path, monkeypatch):
    (path := tmp_path / "many.gpkg").write_bytes(FORMS[form](tmp_path))
    monkeypatch.setattr(rows, limit, value)
    with pytest.raises(InputError, match=f"more than the limit of {value} "):
        read_buildings(path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_is_limited_also_once_unpacked(pack, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_MEGABYTES", 1)
    (path := tmp_path / "large.json").write_bytes(pack(geojson() + b" " * 3_000_000))
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_buildings(path)


def test_a_pile_of_vast_outlines_is_refused_before_it_is_sampled():
    vast = json.loads(changed(rings=square(100_000, 450_000, 1900)))["features"]
    with pytest.raises(InputError, match="200 km²"):
        rows.from_features(vast * 60)


def test_a_crossed_outline_is_repaired_and_a_negative_height_is_none(tmp_path):
    x, y = 100_000, 450_000
    bow_tie = [[[x, y], [x + 10, y + 10], [x + 10, y], [x, y + 10], [x, y]]]
    (path := tmp_path / "odd.json").write_bytes(changed(rings=bow_tie, b3_h_70p=-2.0))
    (building,) = read_buildings(path).buildings
    assert (building.footprint.area, building.top_m) == (50, 0)


def test_files_of_a_folder_merge_and_a_building_keeps_all_its_levels(tmp_path):
    (tmp_path / "a.json").write_bytes(geojson(FEATURES[:4]))
    (tmp_path / "b.json").write_bytes(geojson(FEATURES[3:]))
    (tmp_path / "notes.txt").write_text("from the archive")
    stock = BuildingStock.merged([read_buildings(path) for path in building_files(tmp_path)])
    assert (len(stock.buildings), len(stock.by_id[simulated_id(4)].levels)) == (10, 2)


JUNK = st.sampled_from([None, -1, 1e400, "x", [], {}, [[]], [[[0, 1]]], True, 10**400])


@given(st.sampled_from([as_cityjson(FEATURES[:2]), json.loads(geojson(FEATURES[:2]))]), st.data())
def test_damage_anywhere_is_refused_or_read(document, data):
    document = part = copy.deepcopy(document)
    while True:
        key = data.draw(st.sampled_from(list(part) if isinstance(part, dict) else range(len(part))))
        if not (isinstance(part[key], dict | list) and part[key] and data.draw(st.integers(0, 5))):
            break
        part = part[key]
    part[key] = data.draw(JUNK)
    try:
        buildings = from_json([document])
    except InputError:
        return
    assert all(each.footprint.is_valid and 0 <= each.top_m < 400 for each in buildings)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("bijlmer_lod12.city.json.gz", 1423),
        ("delft_tanthof.gpkg", 3173),
        ("denhaag_centre.gpkg", 904),
        ("8-504-592.city.json.gz", 224),
        ("9-516-588.city.json.gz", 800),
        ("delft_5856.city.json.gz", 173),
        ("delft_5910.city.json.gz", 432),
        ("small.city.jsonl", 3),
        ("services/3dbag_api_item.json", 1),
        ("services/3dbag_wfs_lod12.json", 3),
    ],
)
def test_every_building_of_a_real_file_is_read_with_a_valid_outline(name, count, real_stock):
    buildings = real_stock(name).buildings
    assert len(buildings) == count
    assert shapely.is_valid([each.footprint for each in buildings]).all()


def test_a_wrong_stated_ground_area_is_not_used(real_stock):
    # The file states 8.81 m² for this house.
    house = real_stock("delft_tanthof.gpkg").by_id["0503100000012897"]
    assert house.footprint.area == pytest.approx(60.7, abs=1)


def test_a_stated_extent_is_not_taken_for_data(real_stock):
    # Three buildings, under the header of a whole tile of 1.4 km².
    assert real_stock("small.city.jsonl").coverage.area < 0.2e6


def test_a_reply_in_degrees_is_brought_to_rd(real_stock):
    # Amsterdam's central station.
    station = real_stock("services/3dbag_wfs_lod12.json").by_id["0363100012185598"]
    assert station.centre_m == pytest.approx((121_860, 487_980), abs=100)
