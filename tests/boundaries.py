"""Simulated boundaries in CBS's format: the real names, on cells of the schematic outline."""

import json

import numpy as np
import shapely

from pipeline.geography import outline, places

# Every other municipality lies at random in the right province and wind area.
PLACED = {"Schiedam": (51.92, 4.39), "Venlo": (51.37, 6.15)}


def write_boundaries(folder):
    """The files of the provinces and of the municipalities."""
    folder.mkdir(parents=True, exist_ok=True)
    provinces = outline.schematic_provinces()
    return (
        _write(folder / "provincie_2023.geojson", "PV", provinces),
        _write(folder / "gemeente_2025.geojson", "GM", _municipalities(provinces)),
    )


def _municipalities(provinces):
    north, random = outline.drawn(outline.AREA_I_LAND), np.random.default_rng(0)
    groups, shapes = {}, {}
    for name, province in places.municipality_provinces().items():
        groups.setdefault((province, places.municipality_area(name)), []).append(name)
    for (province, area), names in groups.items():
        land = provinces[province] & north if area == "I" else provinces[province] - north
        points = random.uniform(land.bounds[:2], land.bounds[2:], (5000, 2))
        points = points[shapely.contains_xy(land, *points.T)][: len(names)]
        for name in PLACED.keys() & names:
            points[names.index(name)] = outline.to_rd(*PLACED[name])
        cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=land).geoms
        for name, point in zip(names, shapely.points(points), strict=True):
            shapes[name] = land & next((cell for cell in cells if cell.contains(point)), land)
    return shapes


def _write(path, prefix, shapes):
    features = [
        {
            "type": "Feature",
            "properties": {"statcode": f"{prefix}{number}", "statnaam": name},
            "geometry": shapely.transform(shape, outline.to_degrees).__geo_interface__,
        }
        for number, (name, shape) in enumerate(shapes.items())
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path
