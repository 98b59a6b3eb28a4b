"""A freehand drawing of the Netherlands, good to a few kilometres, and the RD projection.

Each shape is a run of "longitude latitude" corners. Only `_LAND` follows a shore. The others
are loose lassos that take their true edge from whichever land they are cut against.
"""

from functools import cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from pyproj import Transformer
from shapely.geometry.base import BaseGeometry

from pipeline.core.arrays import FloatArray

_LAND = (
    # The mainland, clockwise from the root of Zuid-Beveland.
    """4.26 51.38, 4.27 51.49, 4.08 51.53, 4.00 51.59, 4.17 51.63, 4.30 51.65, 4.44 51.70,
    4.24 51.78, 4.07 51.84, 4.04 51.91, 3.97 51.96, 4.11 51.99, 4.27 52.11, 4.39 52.21,
    4.52 52.37, 4.57 52.46, 4.62 52.62, 4.65 52.77, 4.72 52.96, 4.79 52.96, 4.87 52.89,
    5.03 52.94, 5.11 52.85, 5.11 52.77, 5.28 52.75, 5.30 52.70, 5.17 52.62, 5.03 52.63,
    5.07 52.50, 5.08 52.42, 5.00 52.36, 5.12 52.33, 5.14 52.39, 5.43 52.51, 5.60 52.60,
    5.59 52.76, 5.70 52.84, 5.36 52.87, 5.40 53.00, 5.41 53.17, 5.57 53.30, 5.88 53.39,
    6.20 53.41, 6.50 53.43, 6.83 53.46, 6.93 53.33, 7.08 53.30, 7.09 53.25, 7.21 53.23,
    7.21 53.00, 7.07 52.84, 7.05 52.64, 6.73 52.64, 6.70 52.49, 6.99 52.45, 7.07 52.37,
    7.05 52.24, 6.70 52.04, 6.83 51.98, 6.72 51.90, 6.40 51.83, 6.15 51.89, 5.96 51.82,
    5.97 51.74, 6.11 51.65, 6.22 51.50, 6.22 51.37, 6.07 51.23, 6.17 51.17, 5.87 51.04,
    5.90 50.98, 6.02 50.97, 6.09 50.88, 6.02 50.76, 5.70 50.76, 5.64 50.85, 5.75 50.96,
    5.84 51.15, 5.56 51.22, 5.48 51.29, 5.24 51.27, 5.08 51.40, 5.04 51.48, 4.93 51.40,
    4.76 51.50, 4.65 51.43, 4.53 51.48, 4.39 51.44, 4.42 51.36""",
    # Zeeuws-Vlaanderen, Walcheren with the Bevelands, Schouwen, Goeree.
    """3.37 51.37, 3.54 51.41, 3.70 51.37, 3.83 51.34, 3.98 51.40, 4.22 51.35, 4.05 51.24,
    3.80 51.20, 3.60 51.29, 3.39 51.25""",
    """3.43 51.53, 3.56 51.59, 3.85 51.60, 4.05 51.50, 4.12 51.44, 4.30 51.44, 4.30 51.38,
    4.05 51.42, 3.97 51.45, 3.82 51.39, 3.70 51.44, 3.57 51.44""",
    "3.68 51.70, 3.74 51.74, 3.95 51.73, 4.10 51.65, 3.98 51.61, 3.82 51.68, 3.72 51.66",
    "3.86 51.81, 4.00 51.84, 4.20 51.76, 4.36 51.69, 4.18 51.68, 4.02 51.78",
    # Texel to Schiermonnikoog.
    "4.71 52.99, 4.72 53.08, 4.85 53.18, 4.90 53.08, 4.80 53.00",
    "4.85 53.22, 5.05 53.31, 5.10 53.29, 4.90 53.21",
    "5.15 53.35, 5.21 53.40, 5.56 53.45, 5.36 53.38",
    "5.62 53.43, 5.64 53.47, 5.95 53.46, 5.78 53.43",
    "6.12 53.46, 6.15 53.50, 6.37 53.51, 6.22 53.47",
)

# Each province takes what the ones before it left.
_PROVINCES = {
    "Groningen": """6.42 53.65, 6.40 53.46, 6.19 53.42, 6.28 53.30, 6.18 53.14, 6.31 53.09,
        6.45 53.19, 6.57 53.17, 6.74 53.12, 6.94 52.99, 7.07 52.84, 7.50 52.84, 7.50 53.65""",
    "Fryslân": """4.50 53.20, 4.90 53.19, 5.20 53.03, 5.30 52.80, 5.70 52.83, 5.82 52.81,
        6.00 52.82, 6.12 52.85, 6.25 52.93, 6.37 52.92, 6.43 52.98, 6.31 53.09, 6.50 53.20,
        6.50 53.65, 4.50 53.65""",
    "Drenthe": """6.12 52.85, 6.20 52.79, 6.13 52.74, 6.18 52.67, 6.38 52.61, 6.55 52.66,
        6.73 52.63, 7.30 52.60, 7.30 53.30, 6.10 53.30""",
    "Flevoland": """5.12 52.33, 5.33 52.30, 5.42 52.25, 5.55 52.28, 5.62 52.37, 5.80 52.44,
        5.86 52.53, 5.79 52.60, 6.00 52.63, 5.93 52.75, 5.78 52.85, 5.40 52.85, 5.38 52.60,
        5.11 52.39""",
    "Overijssel": """5.70 52.90, 5.70 52.60, 5.86 52.52, 6.02 52.50, 6.11 52.43, 6.08 52.32,
        6.16 52.23, 6.40 52.24, 6.55 52.18, 6.78 52.10, 7.30 52.05, 7.30 52.90""",
    "Noord-Holland": """4.30 53.30, 4.30 52.35, 4.61 52.31, 4.56 52.22, 4.72 52.22, 4.91 52.26,
        5.03 52.29, 5.04 52.17, 5.20 52.18, 5.30 52.29, 5.40 52.60, 5.40 53.30""",
    "Utrecht": """4.80 52.22, 4.88 52.14, 4.80 52.02, 4.93 51.94, 5.03 51.86, 5.17 51.96,
        5.35 51.96, 5.62 51.95, 5.55 52.08, 5.44 52.18, 5.40 52.30, 4.90 52.35""",
    "Zeeland": """3.20 51.78, 3.90 51.76, 4.15 51.67, 4.22 51.62, 4.22 51.50, 4.28 51.42,
        4.28 51.10, 3.20 51.10""",
    "Zuid-Holland": """3.50 51.60, 4.25 51.66, 4.44 51.70, 4.62 51.71, 4.80 51.80, 5.00 51.82,
        5.10 51.90, 5.00 52.40, 3.50 52.40""",
    "Limburg": """5.88 51.77, 6.03 51.56, 5.85 51.56, 5.87 51.45, 5.92 51.37, 5.66 51.31,
        5.55 51.21, 5.50 50.70, 6.40 50.70, 6.40 51.70, 5.97 51.76""",
    "Noord-Brabant": """4.10 51.20, 4.10 51.80, 5.00 51.82, 5.14 51.74, 5.35 51.75, 5.42 51.82,
        5.58 51.83, 5.75 51.76, 5.90 51.77, 6.10 51.60, 6.10 51.20""",
    "Gelderland": "4.80 51.60, 4.80 52.60, 7.00 52.60, 7.00 51.60",
}

# The north of Noord-Holland, with former Beemster and Zeevang, and the Wadden islands.
AREA_I_LAND = """4.40 52.54, 4.68 52.53, 4.74 52.55, 4.82 52.53, 4.91 52.495, 4.945 52.512,
    4.965 52.527, 5.00 52.518, 5.03 52.525, 5.12 52.535, 5.36 52.68, 5.25 53.10, 5.45 53.33,
    5.88 53.42, 6.20 53.445, 6.70 53.51, 6.70 53.70, 4.40 53.70"""

# Closed at Vlissingen-Breskens, at the Delta dams and at the inlets between the islands.
NORTH_SEA = """2.50 51.08, 3.37 51.36, 3.42 51.33, 3.56 51.37, 3.61 51.46, 3.55 51.52, 3.66 51.57,
    3.69 51.60, 3.73 51.69, 3.80 51.72, 3.84 51.75, 3.90 51.805, 4.03 51.81, 4.09 51.86,
    4.14 51.96, 4.30 52.03, 4.55 52.25, 4.68 52.50, 4.76 52.93, 4.78 53.05, 4.85 53.15,
    4.90 53.225, 5.05 53.29, 5.22 53.375, 5.50 53.435, 5.68 53.45, 5.90 53.458, 6.17 53.485,
    6.32 53.50, 6.50 53.54, 6.70 53.60, 7.20 53.72, 7.20 56.00, 2.50 56.00"""

# The Waddenzee, IJsselmeer and Markermeer.
AREA_I_WATERS = """4.72 52.90, 4.95 52.60, 5.00 52.38, 5.02 52.33, 5.13 52.32, 5.20 52.36,
    5.50 52.48, 5.63 52.58, 5.65 52.65, 5.76 52.85, 5.50 53.00, 5.60 53.20, 6.00 53.36,
    6.15 53.40, 6.22 53.405, 6.35 53.38, 6.82 53.42, 6.85 53.62, 6.70 53.70, 4.60 53.40"""

# The Scheldes with the Grevelingen, and the Eems with the Dollard.
ESTUARIES = (
    """3.50 51.36, 3.85 51.28, 4.20 51.33, 4.30 51.40, 4.30 51.50, 4.15 51.58, 4.20 51.64,
    4.14 51.72, 4.00 51.80, 3.60 51.80""",
    """6.78 53.43, 6.90 53.28, 7.10 53.22, 7.20 53.22, 7.22 53.32, 7.03 53.35, 7.00 53.55,
    6.78 53.62""",
)


@cache
def _projection() -> Transformer:
    return Transformer.from_crs("EPSG:4326", "EPSG:28992", always_xy=True)


def to_rd(latitude: ArrayLike, longitude: ArrayLike) -> FloatArray:
    """RD x and y in metres, along the last axis."""
    # Lists, since pyproj takes a one-element array for a scalar.
    east, north = np.asarray(longitude, float).tolist(), np.asarray(latitude, float).tolist()
    return np.stack(_projection().transform(east, north), axis=-1)


def to_degrees(positions_m: FloatArray) -> FloatArray:
    """Longitude and latitude, along the last axis."""
    x_m, y_m = positions_m[..., 0].tolist(), positions_m[..., 1].tolist()
    return np.stack(_projection().transform(x_m, y_m, direction="INVERSE"), axis=-1)


def projected(shape: BaseGeometry) -> BaseGeometry:
    """A shape in degrees, in RD."""
    return shapely.make_valid(shapely.transform(shape, lambda at: to_rd(at[:, 1], at[:, 0])))


@cache
def drawn(corners: str) -> BaseGeometry:
    """One of this module's shapes, in RD."""
    pairs = [[float(number) for number in pair.split()] for pair in corners.split(",")]
    return projected(shapely.Polygon(pairs))


def schematic_provinces() -> dict[str, BaseGeometry]:
    """The freehand land of each province, in RD."""
    left = shapely.union_all([drawn(part) for part in _LAND])
    provinces = {}
    for name, lasso in _PROVINCES.items():
        provinces[name], left = left & drawn(lasso), left - drawn(lasso)
    return provinces
