"""The map on which a place is picked."""

import math
from collections.abc import Iterable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.geography.country import Geography
from pipeline.geography.outline import to_rd
from windmark.app.drawings import svg_path
from windmark.app.pages import render

_TOLERANCE_M = 80
# To find one's way by, and no more exact than that. Where names would overlap, the earlier stays.
TOWNS = {
    "Amsterdam": (52.37, 4.90),
    "Rotterdam": (51.92, 4.48),
    "Den Haag": (52.08, 4.31),
    "Utrecht": (52.09, 5.12),
    "Eindhoven": (51.44, 5.48),
    "Groningen": (53.22, 6.57),
    "Maastricht": (50.85, 5.69),
    "Zwolle": (52.51, 6.09),
    "Arnhem": (51.98, 5.91),
    "Leeuwarden": (53.20, 5.80),
    "Middelburg": (51.50, 3.61),
    "Enschede": (52.22, 6.89),
    "Den Helder": (52.95, 4.76),
    "Breda": (51.59, 4.78),
    "Assen": (52.99, 6.56),
    "Alkmaar": (52.63, 4.75),
    "Lelystad": (52.51, 5.47),
    "Venlo": (51.37, 6.17),
    "Nijmegen": (51.84, 5.86),
    "Apeldoorn": (52.21, 5.97),
    "Tilburg": (51.56, 5.09),
    "Haarlem": (52.38, 4.64),
    "Leiden": (52.16, 4.49),
    "Amersfoort": (52.16, 5.39),
    "Dordrecht": (51.81, 4.67),
}


def country_map(geography: Geography) -> str:
    """The wind areas with the borders and names of the regions, in RD metres."""
    regions = geography.region_shapes
    middles = {name: shape.representative_point() for name, shape in regions.items()}
    return render(
        "map.html",
        areas={area: _drawn([shape]) for area, shape in geography.area_shapes.items()},
        borders=_drawn(regions.values()),
        towns=[(name, *map(round, to_rd(*degrees))) for name, degrees in TOWNS.items()],
        names=[
            (name, round(at.x), round(at.y), round(math.sqrt(regions[name].area)))
            for name, at in middles.items()
            if name not in TOWNS or not geography.has_municipalities
        ],
        credit=geography.credit,
    )


def _drawn(shapes: Iterable[BaseGeometry]) -> str:
    return svg_path(shapely.simplify(np.array(list(shapes)), _TOLERANCE_M), decimals=0)
