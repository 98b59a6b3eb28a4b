"""A ranking as JSON, GeoJSON and a workbook. Other software reads their keys."""

import json
from dataclasses import fields
from functools import cache
from typing import Any

import shapely

from pipeline.buildings.portfolio.ranking import Ranking
from pipeline.buildings.portfolio.rows import RowLoads, ScreenedBuilding
from pipeline.codes.eurocode.surroundings import SECTOR_CENTRES_DEG
from pipeline.geography.outline import to_degrees
from pipeline.reporting.lookup.summary import credit_of
from pipeline.reporting.render.workbook import Sheet
from pipeline.reporting.words import ENGLISH, named, notice_keys, say, speaking

_LOADS = tuple(each.name for each in fields(RowLoads))
_CHANGES = ("moment_change", "code_change", "storeys_change")
_AS_THEY_ARE = (
    *("built", "original_code", "height_m", "width_m", "depth_m", "storeys", "added_storeys"),
    *("bag_id", "address", "wind_area", "code_m_s"),
)
_TERRAINS = tuple(f"terrain_{name}" for name in SECTOR_CENTRES_DEG)
KEYS = (
    *("rank", "id", "name", *_CHANGES, "built", "original_code"),
    *("height_m", "width_m", "depth_m", "storeys", "added_storeys"),
    *(key for key in _LOADS if key not in _CHANGES),
    *("wind_area", *_TERRAINS, "code_m_s", "basic_m_s", "lower", "upper"),
    *("bag_id", "address", "latitude", "longitude", "line", "error"),
)
_EXPLAINED = (
    *("direction", "original_moment_knm", "existing_moment_knm", "moment_knm", "shear_kn"),
    *("greatest_moment_knm", "code_m_s", "basic_m_s", "line", "warnings"),
)
_FORMATS = {
    **dict.fromkeys(_CHANGES, "+0%;-0%;0%"),
    **{key: "#,##0" for key in _LOADS if key.endswith(("_kn", "_knm"))},
    **dict.fromkeys(("latitude", "longitude"), "0.00000"),
}


def screen_summary(ranking: Ranking) -> dict[str, Any]:
    """The keys that docs/reference/screening.md lists, but for `files`."""
    # Most notices recur in thousands of rows.
    worded = cache(lambda notice: notice_keys([notice])["notices"][0])
    with speaking(ENGLISH):
        buildings = []
        for record, row in zip(_records(ranking), ranking.rows, strict=True):
            notices = [worded(each) for each in row.notices]
            warnings = [each["message"] for each in notices]
            buildings.append(record | {"warnings": warnings, "notices": notices})
        return {"buildings": buildings, **_about(ranking)}


def geojson(ranking: Ranking) -> str:
    """Each row with its footprint, or else its position, in longitude and latitude."""
    in_rd = shapely.orient_polygons(list(ranking.footprints.values()))
    in_degrees = shapely.transform(in_rd, lambda at_m: to_degrees(at_m).round(7))
    shapes = dict(zip(ranking.footprints, shapely.to_geojson(in_degrees), strict=True))
    with speaking(ENGLISH):
        features, worded = [], cache(str)
        for record, row in zip(_records(ranking), ranking.rows, strict=True):
            point = row.degrees and {"type": "Point", "coordinates": row.degrees[::-1]}
            shape = shapes.get(row.bag_id or "") or json.dumps(point)
            record["warnings"] = " ".join(map(worded, row.notices))
            properties = json.dumps(record, allow_nan=False)
            features.append(
                f'{{"type": "Feature", "geometry": {shape}, "properties": {properties}}}'
            )
        head = json.dumps({"type": "FeatureCollection", **_about(ranking)})
    return head.removesuffix("}") + ', "features": [\n' + ",\n".join(features) + "\n]}\n"


def ranking_sheets(ranking: Ranking, sources: str) -> list[Sheet]:
    """The ranking, each row's warnings, and what it all means."""
    rows, warnings, worded = [], [], cache(str)
    for record, row in zip(_records(ranking), ranking.rows, strict=True):
        own = ranking.own_notices(row)
        error = record.pop("error")
        rows.append([*record.values(), len(own) if row.loads else None, error])
        warnings += [(record["rank"], row.listed.id, each.code, worded(each)) for each in own]
    about = [
        (say("screen.about.source"), sources),
        *((say("page.care"), str(each)) for each in ranking.shared),
        *((say("screen.about.credit"), each) for each in credits_of(ranking)),
        *((named("column", key), say(f"screen.key.{key}")) for key in (*_CHANGES, *_EXPLAINED)),
    ]
    return [
        Sheet(
            say("screen.sheet.ranking"),
            (*KEYS[:-1], "warnings", "error"),
            rows,
            1,
            formats=_FORMATS,
            frozen_columns=2,
        ),
        Sheet(say("screen.sheet.warnings"), ("rank", "id", "kind", "message"), warnings),
        Sheet(say("screen.sheet.about"), ("subject", "text"), about, filtered=False),
    ]


def credits_of(ranking: Ranking) -> list[str]:
    """What must stand wherever the buildings show; nothing if none is from the register."""
    by_municipality = {bag_id[:4]: bag_id for bag_id in ranking.footprints}
    return sorted({credit_of(bag_id) for bag_id in by_municipality.values()})


def _about(ranking: Ranking) -> dict[str, Any]:
    return {
        "simulated": ranking.simulated_buildings or ranking.simulated_wind,
        "credit": " ".join(credits_of(ranking)) or None,
        **notice_keys(ranking.shared),
    }


def _records(ranking: Ranking) -> list[dict[str, Any]]:
    return [_record(*each) for each in zip(ranking.ranks, ranking.rows, strict=True)]


def _record(rank: int | None, row: ScreenedBuilding) -> dict[str, Any]:
    listed, record = row.listed, dict.fromkeys(KEYS)
    record |= {"rank": rank, "id": listed.id, "name": listed.name, "line": listed.line}
    record |= {key: getattr(row, key) for key in _AS_THEY_ARE}
    record |= zip(_TERRAINS, row.terrain, strict=False)
    if row.loads:
        record |= vars(row.loads)
    if speed := row.measured:
        record |= {"basic_m_s": speed.value, "lower": speed.lower, "upper": speed.upper}
    if row.degrees:
        record |= {"latitude": round(row.degrees[0], 6), "longitude": round(row.degrees[1], 6)}
    return record | {"error": row.error and str(row.error)}
