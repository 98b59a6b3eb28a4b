"""A look-up kept in the workspace, from which a site report draws the surroundings."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict, astuple, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError

from pipeline.core.files import write_atomically
from pipeline.core.notices import decode, encode
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.geography.register.building import RealBuilding, RoofLevel
from pipeline.geography.register.stock import BuildingStock, StockSource
from pipeline.geography.surroundings.cover import RoofCover
from pipeline.geography.surroundings.neighbours import NearbyTower
from pipeline.geography.surroundings.survey import BuildingSurvey, Neighbourhood
from pipeline.geography.surroundings.terrain import terrain_radius_m

_FORMAT = 1
# Three added storeys widen the radius that the rule asks for.
ROOM_TO_GROW_M = 10.0


def close_up_m(survey: BuildingSurvey) -> float:
    """Half the side of a plan that shows the building and its tall neighbours."""
    towers_m = [tower.distance_m + tower.width_m for tower in survey.towers]
    return 0.6 * survey.rectangle.width_m + max([50.0, *towers_m])


def keep_survey(workspace: Workspace, survey: BuildingSurvey) -> None:
    """Keep the outlines nearby, and only the roofs' lattice further out."""
    building, stock = survey.building, survey.neighbourhood.stock
    height_m = building.top_m + 2 * ROOM_TO_GROW_M
    radius_m = max(survey.own_radius_m or terrain_radius_m(height_m), 10 * height_m)
    cover = survey.neighbourhood.cover.around(building.centre_m, radius_m)
    # What is not kept is no data. The margin makes up for the circle's straight sides.
    coverage = stock.coverage & shapely.Point(building.centre_m).buffer(1.002 * radius_m)
    near = stock.near(building.footprint, 1.5 * close_up_m(survey))
    about = {
        "format": _FORMAT,
        "address": survey.address,
        "radius_m": survey.own_radius_m,
        "towers": [astuple(tower) for tower in survey.towers],
        "notices": survey.building_notices,
        "coverage": coverage.wkb_hex,
        "sources": [asdict(source) for source in stock.sources],
        "buildings": [_stored(each) for each in near],
    }
    content = io.BytesIO()
    np.savez_compressed(
        content,
        about=np.frombuffer(json.dumps(about, default=encode).encode(), np.uint8),
        steps=np.diff(cover.keys, prepend=0),
        heights_cm=cover.heights_cm.astype(np.uint16),
    )
    write_atomically(_path(workspace, building.bag_id), content.getvalue())


def kept_survey(workspace: Workspace, bag_id: str, geography: Geography) -> BuildingSurvey | None:
    """The last look-up of a building in this workspace; None if that is absent or damaged."""
    try:
        with np.load(io.BytesIO(_path(workspace, bag_id).read_bytes())) as arrays:
            about = json.loads(arrays["about"].tobytes(), object_hook=decode)
            cover = RoofCover(np.cumsum(arrays["steps"]), arrays["heights_cm"].astype(np.int64))
        if about["format"] != _FORMAT:
            return None
        stock = BuildingStock(
            [_restored(each) for each in about["buildings"]],
            shapely.from_wkb(about["coverage"]),
            tuple(StockSource(**source) for source in about["sources"]),
        )
        building = stock.by_id[bag_id]
    except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile, zlib.error, ShapelyError):
        return None
    # These two were found among more buildings than are kept.
    return replace(
        Neighbourhood(stock, geography, cover).survey(building, radius_m=about["radius_m"]),
        address=about["address"],
        towers=tuple(NearbyTower(*tower) for tower in about["towers"]),
        building_notices=tuple(about["notices"]),
    )


def _path(workspace: Workspace, bag_id: str) -> Path:
    return workspace.lookups / f"{bag_id}.npz"


def _stored(building: RealBuilding) -> dict[str, Any]:
    plain = {name: getattr(building, name) for name in building.__dataclass_fields__}
    return plain | {"levels": [(each.outline.wkb_hex, each.height_m) for each in building.levels]}


def _restored(stored: dict[str, Any]) -> RealBuilding:
    levels = tuple(RoofLevel(shapely.from_wkb(wkb), height) for wkb, height in stored["levels"])
    return replace(RealBuilding(**stored), levels=levels)
