"""3DBAG's CityJSON, versions 1.0 to 2.0: a whole file, a sequence, or a reply of its API."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError

from pipeline.geography.register import rows
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.rows import UnreadableBuildingsError, require_within

# Level 1.3 has a flat roof for each part of a building, and 1.2 one for the whole.
_DETAILS = ("1.3", "1.2", "1", "2.2", "2")
# The names that each release has had for an attribute.
_NAMES = {
    rows.GROUND: (rows.GROUND, "h_maaiveld"),
    rows.WHOLE_ROOF: (rows.WHOLE_ROOF, rows.ROOF, "h_dak_70p"),
    rows.HIGHEST: ("b3_h_dak_max", rows.HIGHEST, "h_dak_max"),
    rows.ROOF_TYPE: (rows.ROOF_TYPE, "dak_type"),
    **{name: (name,) for name in (rows.ID, rows.YEAR, rows.STATUS, rows.STOREYS)},
}
_NESTING = {"MultiSurface": 0, "CompositeSurface": 0, "Solid": 1, "MultiSolid": 2}

_Face = list[list[int]]


def from_cityjson(header: Any, features: Iterable[Any] = ()) -> list[RealBuilding]:
    """The buildings of a document, and of the features that follow it and share its transform."""
    try:
        return _read(header, [header, *features])
    except UnreadableBuildingsError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, OverflowError, ShapelyError):
        raise UnreadableBuildingsError("is damaged CityJSON") from None


def _read(header: Any, documents: list[Any]) -> list[RealBuilding]:
    require_within(sum(len(d["vertices"]) for d in documents), rows.MOST_VERTICES, "vertices")
    transform = header.get("transform", {"scale": 1, "translate": 0})
    rings: list[Any] = []
    face_of_ring: list[int] = []
    table: list[dict[str, Any]] = []
    for document in documents:
        vertices = np.array(document["vertices"], float).reshape(-1, 3)
        vertices = vertices * transform["scale"] + transform["translate"]
        for row, face, is_roof in _levels(document["CityObjects"]):
            if min(map(min, face)) < 0:
                raise IndexError
            corners = [vertices[ring] for ring in face if len(ring) >= 3]
            if corners:
                # Only level 2.2 slopes, and there the highest corner is the safe side.
                roof_m = corners[0][:, 2].max() if is_roof else row[rows.WHOLE_ROOF]
                rings += corners
                face_of_ring += [len(table)] * len(corners)
                table.append(row | {rows.ROOF: roof_m})
        require_within(len(table), rows.MOST_ROWS, "roofs")
    if not table:
        return []
    ring_of_corner = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    corners_m = np.concatenate(rings)[:, :2]
    if not np.isfinite(corners_m).all():
        raise ValueError
    closed = np.asarray(shapely.linearrings(corners_m, indices=ring_of_corner))
    return rows.from_rows(np.asarray(shapely.polygons(closed, indices=face_of_ring)), table)


def _levels(objects: dict[str, Any]) -> Iterator[tuple[dict[str, Any], _Face, bool]]:
    """Each roof face with its building's attributes; the outline of a building without any."""
    for key, building in objects.items():
        if building["type"] != "Building":
            continue
        given = {rows.ID: key} | (building.get("attributes") or {})
        row = {
            name: next((given[each] for each in names if given.get(each) is not None), None)
            for name, names in _NAMES.items()
        }
        parts = [building, *(objects[c] for c in building.get("children", ()) if c in objects)]
        details = [{str(g["lod"]): g for g in part.get("geometry") or ()} for part in parts]
        solids = [next((each[d] for d in _DETAILS if d in each), None) for each in details]
        roofs = [face for solid in solids if solid for face in _roof_faces(solid)]
        outlines = details[0]["0"]["boundaries"] if not roofs and "0" in details[0] else ()
        yield from ((row, face, bool(roofs)) for face in roofs or outlines)


def _roof_faces(solid: dict[str, Any]) -> list[_Face]:
    """Without semantics every face is given: walls have no plan area, and the floor no height."""
    faces, semantics = solid["boundaries"], solid.get("semantics")
    kinds = semantics["values"] if semantics else []
    for _ in range(_NESTING[solid["type"]]):
        faces = [each for shell in faces for each in shell]
        kinds = [each for shell in kinds for each in shell]
    if not semantics:
        return list(faces)
    roofs = {i for i, each in enumerate(semantics["surfaces"]) if each["type"] == "RoofSurface"}
    return [face for face, kind in zip(faces, kinds, strict=True) if kind in roofs]
