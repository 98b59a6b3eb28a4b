"""A GeoPackage: one of 3DBAG's tiles, or rows saved from its WFS."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError
from shapely.errors import ShapelyError

from pipeline.geography.register import rows
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.rows import Outlines, UnreadableBuildingsError, require_within

# A tile keeps the roof levels in these layers, and the rest of the attributes in another.
_LEVEL_LAYERS = ("lod13_2d", "lod12_2d")
_BUILDING_LAYER = "pand"


def from_geopackage(path: Path) -> list[RealBuilding]:
    """The buildings in the layer with the finest flat roof levels."""
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            # GDAL warns of a damaged file before it refuses it.
            names = [name for name, _ in pyogrio.list_layers(path)]
        with_heights = (n for n in names if rows.ROOF in pyogrio.read_info(path, n)["fields"])
        layer = next((name for name in _LEVEL_LAYERS if name in names), None)
        if not (layer := layer or next(with_heights, None)):
            raise UnreadableBuildingsError(f"has no layer with 3DBAG's height {rows.ROOF}")
        outlines, table = _read_layer(path, layer)
        if _BUILDING_LAYER in names and layer != _BUILDING_LAYER:
            shapes, buildings = _read_layer(path, _BUILDING_LAYER)
            by_id = {row.get(rows.ID): row for row in buildings}
            table = [by_id.get(row.get(rows.ID), {}) | row for row in table]
            modelled = {row.get(rows.ID) for row in table}
            bare = [i for i, row in enumerate(buildings) if row.get(rows.ID) not in modelled]
            outlines = np.concatenate([outlines, shapes[bare]])
            table += [buildings[index] for index in bare]
    except (DataSourceError, DataLayerError, ShapelyError):
        raise UnreadableBuildingsError("is a damaged GeoPackage") from None
    return rows.from_rows(outlines, table)


def _read_layer(path: Path, layer: str) -> tuple[Outlines, list[dict[str, Any]]]:
    count = pyogrio.read_info(path, layer, force_feature_count=True)["features"]
    require_within(count, rows.MOST_ROWS, "rows")
    about, _, shapes, columns = pyogrio.raw.read(path, layer=layer, columns=list(rows.COLUMNS))
    if shapes is None or rows.ID not in about["fields"]:
        raise UnreadableBuildingsError(f"has no outlines with {rows.ID} in its layer {layer}")
    cells = zip(*(column.tolist() for column in columns), strict=True)
    table = [dict(zip(about["fields"], row, strict=True)) for row in cells]
    return shapely.from_wkb(shapes, on_invalid="ignore"), table
