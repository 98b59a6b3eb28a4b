import json

import pytest

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.records.boundaries import boundary_file, keep_boundaries, load_boundaries


def provinces(count=12, prefix="PV", east=5.0):
    ring = [[east, 52.0], [east + 0.1, 52.0], [east, 52.1], [east, 52.0]]
    features = [
        {
            "type": "Feature",
            "properties": {"statcode": f"{prefix}{number}", "statnaam": f"Région {number}"},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        for number in range(count)
    ]
    return {"type": "FeatureCollection", "features": features}


def with_first(**replaced):
    document = provinces()
    document["features"][0].update(replaced)
    return json.dumps(document)


def test_real_files_load_as_valid_polygons(shared, tmp_path):
    workspace = Workspace(tmp_path)
    for path in (shared / "data" / "boundaries").iterdir():
        assert keep_boundaries(workspace, path)
        assert not keep_boundaries(workspace, path)
    for kind, count in (("municipalities", 342), ("provinces", 12)):
        shapes = load_boundaries(workspace, kind).shapes
        assert len(shapes) == count
        assert all(shape.is_valid and shape.area > 0 for shape in shapes.values())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_content_and_not_the_name_says_what_a_file_is(tmp_path, encoding):
    path = tmp_path / "gemeente.geojson"
    path.write_text(json.dumps(provinces(), ensure_ascii=False), encoding)
    workspace = Workspace(tmp_path)
    keep_boundaries(workspace, path)
    assert "Région 3" in load_boundaries(workspace, "provinces").shapes
    assert load_boundaries(workspace, "municipalities") is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<html>Not found</html>", "line 1: not GeoJSON"),
        (json.dumps(provinces())[:-40], "not GeoJSON"),
        ("[]", "no GeoJSON features"),
        (json.dumps(provinces(count=5)), "only 5 of the country's provinces"),
        (json.dumps(provinces(prefix="WK")), "neither all municipalities"),
        (json.dumps(provinces(east=155000.0)), "not at Dutch longitudes"),
        (with_first(properties=None), "feature 1 lacks CBS's statcode"),
        (with_first(geometry=None), "no readable polygon"),
        (with_first(geometry={"type": "Point", "coordinates": [5, 52]}), "no readable polygon"),
        (with_first(properties={"statcode": "PV0", "statnaam": "Région 1"}), "twice"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_refused_and_the_kept_one_stays(tmp_path, content, cause):
    workspace, path = Workspace(tmp_path), tmp_path / "new.geojson"
    path.write_text(json.dumps(provinces()))
    keep_boundaries(workspace, path)
    path.write_text(content)
    with pytest.raises(InputError, match=cause) as refusal:
        keep_boundaries(workspace, path)
    assert "new.geojson" in str(refusal.value)
    assert json.loads(boundary_file(workspace, "provinces").read_text()) == provinces()
