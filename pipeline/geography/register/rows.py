"""From rows, one for each roof level, to buildings. Every form of 3DBAG's data passes here."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.errors import ShapelyError
from shapely.geometry import shape

from pipeline.core.errors import InputError
from pipeline.geography.outline import to_rd
from pipeline.geography.register.building import RealBuilding, RoofLevel, as_bag_id
from pipeline.records.boundaries import polygons_of

MOST_ROWS = 500_000
MOST_VERTICES = 10_000_000
LONGEST_OUTLINE_M = 2_000
MOST_SQUARE_KM = 200
"""Of the boxes around all outlines together, which is what sampling their roofs costs."""

ID, ROOF, GROUND = "identificatie", "b3_h_70p", "b3_h_maaiveld"
YEAR, STATUS, STOREYS = "oorspronkelijkbouwjaar", "status", "b3_bouwlagen"
HIGHEST, ROOF_TYPE = "b3_h_max", "b3_dak_type"
COLUMNS = (ID, ROOF, GROUND, YEAR, STATUS, STOREYS, HIGHEST, ROOF_TYPE)
WHOLE_ROOF = "b3_h_dak_70p"

_UNKNOWN_YEAR = 1005
_HIGHEST_BUILDING_M = 400
_RD_BOX = (-7_000, 289_000, 300_000, 640_000)
_DEGREES_BOX = (3.0, 50.5, 7.5, 54.0)

Row = Mapping[str, Any]
Outlines = NDArray[np.object_]


class UnreadableBuildingsError(InputError):
    """The message completes a sentence that starts with the name of the file or service."""


def require_within(count: int, limit: int, things: str) -> None:
    """Refuse data that holds more than the limit."""
    if count > limit:
        raise UnreadableBuildingsError(
            f"holds more than the limit of {limit:,} {things}. Use a smaller area"
        )


def from_features(features: Sequence[Any]) -> list[RealBuilding]:
    """The buildings among GeoJSON features such as 3DBAG's WFS gives."""
    require_within(len(features), MOST_ROWS, "rows")
    try:
        rows = [dict(each["properties"]) for each in features]
        shapes = [each["geometry"] and shape(each["geometry"]) for each in features]
    except (LookupError, TypeError, AttributeError, ValueError, ShapelyError):
        raise UnreadableBuildingsError("holds a feature that is no GeoJSON") from None
    return from_rows(np.array([each or None for each in shapes], dtype=object), rows)


def from_rows(outlines: Outlines, rows: Sequence[Row]) -> list[RealBuilding]:
    """The buildings in order of id. Outlines are in RD or in degrees, and heights above NAP."""
    require_within(len(rows), MOST_ROWS, "rows")
    require_within(int(shapely.get_num_coordinates(outlines).sum()), MOST_VERTICES, "vertices")
    if rows and not any(ROOF in row and GROUND in row for row in rows):
        raise UnreadableBuildingsError(f"lacks 3DBAG's heights {ROOF} and {GROUND}")
    outlines = _repaired(_in_rd(shapely.force_2d(outlines)))
    by_id: dict[str, list[int]] = defaultdict(list)
    for index in np.flatnonzero(shapely.area(outlines) > 0).tolist():
        if not (bag_id := as_bag_id(str(rows[index].get(ID)))):
            raise UnreadableBuildingsError(f"has no id of the BAG as {ID} in row {index + 1}")
        by_id[bag_id].append(index)
    return [
        _building(bag_id, [outlines[i] for i in indices], [rows[i] for i in indices])
        for bag_id, indices in sorted(by_id.items())
    ]


def _building(bag_id: str, outlines: list[Any], rows: list[Row]) -> RealBuilding:
    first = rows[0]
    year, storeys = _number(first.get(YEAR)), _number(first.get(STOREYS))
    levels = (RoofLevel(o, _height_m(row, ROOF)) for o, row in zip(outlines, rows, strict=True))
    slopes = first.get(ROOF_TYPE) == "slanted"
    return RealBuilding(
        bag_id,
        tuple(levels),
        built=int(year) if year and _UNKNOWN_YEAR < year <= 2100 else None,
        status=str(first.get(STATUS) or "")[:80],
        storeys=int(storeys) if storeys and storeys >= 1 else None,
        percentile_m=_height_m(first, WHOLE_ROOF) or None,
        ridge_m=(max(_height_m(row, HIGHEST) for row in rows) or None) if slopes else None,
    )


def _height_m(row: Row, column: str) -> float:
    roof_m, ground_m = _number(row.get(column)), _number(row.get(GROUND))
    if roof_m is None or ground_m is None or not 0 < roof_m - ground_m < _HIGHEST_BUILDING_M:
        return 0.0
    return round(roof_m - ground_m, 2)


def _number(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def _in_rd(outlines: Outlines) -> Outlines:
    corners = shapely.get_coordinates(outlines)

    def all_in(box: Sequence[float]) -> bool:
        return bool(((corners >= box[:2]) & (corners <= box[2:])).all())

    if not all_in(_RD_BOX):
        if not all_in(_DEGREES_BOX):
            raise UnreadableBuildingsError(
                "holds positions outside the Netherlands. Save it in RD (EPSG:28992)"
            )
        outlines = shapely.transform(outlines, lambda at: to_rd(at[:, 1], at[:, 0]))
    bounds = shapely.bounds(outlines).reshape(-1, 4)
    sizes_m = bounds[:, 2:] - bounds[:, :2]
    if (sizes_m > LONGEST_OUTLINE_M).any():
        raise UnreadableBuildingsError(f"holds an outline over {LONGEST_OUTLINE_M} m long")
    require_within(int(np.nansum(sizes_m.prod(axis=1)) / 1e6), MOST_SQUARE_KM, "km² of outlines")
    return outlines


def _repaired(outlines: Outlines) -> Outlines:
    for index in np.flatnonzero(~shapely.is_valid(outlines) & ~shapely.is_missing(outlines)):
        outlines[index] = polygons_of(shapely.make_valid(outlines[index]))
    return outlines
