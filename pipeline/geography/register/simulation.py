"""A simulated neighbourhood in the form of 3DBAG's rows, with addresses.

Rows of houses fill the north, east and south, and fields with a few farms the west. In the
middle stand the buildings of Proefstraat, each of which shows something else.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from pipeline.core.files import write_atomically
from pipeline.geography.register import rows
from pipeline.geography.register.building import ID_PREFIX, SIMULATED_MUNICIPALITY

FILE_NAME = "simulated_neighbourhood.geojson"
STREET, POSTCODE, TOWN = "Proefstraat", "0001AA", "Simuladorp"
# A polder in wind area II, far from open water.
CENTRE_M = (105_200.0, 455_300.0)
GROUND_M = -1.6
_TURN_DEG = 10
_REACH_M, _MIDDLE_M = 720, 170
_IN_USE, _IN_ERROR = "Pand in gebruik", "Pand ten onrechte opgevoerd"

# East and north of the centre before the turn, then the two sizes and the height.
_Box = tuple[float, float, float, float, float | None]


@dataclass(frozen=True)
class _Plot:
    boxes: tuple[_Box, ...]
    built: int
    numbers: tuple[str, ...] = ()
    storeys: int | None = None
    status: str = _IN_USE


_PROEFSTRAAT = (
    # A gallery flat; a tower; the school at its foot; an L; an office on a podium.
    _Plot(((-30, -6, 60, 12, 11.6),), 1968, ("1",), storeys=4),
    _Plot(((110, 100, 30, 24, 66.0),), 2004, ("2",)),
    _Plot(((100, 60, 40, 16, 7.2),), 1985, ("3",), storeys=2),
    _Plot(((-120, 60, 50, 12, 14.5), (-120, 72, 12, 30, 14.5)), 1975, ("4",), storeys=5),
    _Plot(((40, -110, 20, 24, 24.0), (60, -110, 36, 24, 7.0)), 1996, ("5",)),
    # An unknown year; two dwellings in one building; no height.
    _Plot(((-110, -90, 24, 11, 9.0),), 1005, ("6",)),
    _Plot(((-60, -130, 36, 11, 12.0),), 1958, ("7A", "7B"), storeys=4),
    _Plot(((-20, 110, 30, 14, None),), 2024, ("8",)),
    # A shed, and an entry made in error on top of the gallery flat.
    _Plot(((-10, 30, 3, 2.5, 2.3),), 1980),
    _Plot(((-20, -6, 30, 12, 11.6),), 1968, status=_IN_ERROR),
)


def simulated_id(number: int) -> str:
    """The id of the building at a number of Proefstraat, 1 to 8; the others follow.

    >>> simulated_id(1)
    '9999100000000001'
    """
    return f"{SIMULATED_MUNICIPALITY}10{number:010}"


def simulate_neighbourhood() -> dict[str, Any]:
    """GeoJSON in RD. Its member `addresses` holds documents as the Locatieserver's."""
    features: list[dict[str, Any]] = []
    addresses: list[dict[str, Any]] = []
    for number, plot in enumerate([*_PROEFSTRAAT, *_town(), *_farms()], start=1):
        for box in plot.boxes:
            features.append(_feature(len(features) + 1, simulated_id(number), plot, box))
        for house in plot.numbers:
            addresses.append(_address(len(addresses) + 1, house, _outline(plot.boxes[0])))
    return {
        "type": "FeatureCollection",
        "name": "simulated",
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}},
        "addresses": addresses,
        "features": features,
    }


def write_neighbourhood(folder: Path) -> Path:
    """Write the neighbourhood into a folder, and give the file."""
    write_atomically(folder / FILE_NAME, json.dumps(simulate_neighbourhood()))
    return folder / FILE_NAME


def _town() -> Iterator[_Plot]:
    chance = np.random.default_rng(1968)
    for east, north in product(range(-_REACH_M, _REACH_M, 72), range(-_REACH_M, _REACH_M, 48)):
        x_m, y_m = east + 26, north + 6
        if max(abs(x_m), abs(y_m)) > _MIDDLE_M and -x_m < abs(y_m):
            storeys, length_m = int(chance.choice([3, 3, 3, 4])), int(chance.integers(44, 62))
            box = (east, north, length_m, 12, round(2.9 * storeys + chance.uniform(0, 0.5), 1))
            yield _Plot((box,), int(chance.integers(1957, 2016)), storeys=storeys)


def _farms() -> Iterator[_Plot]:
    for east, north in ((-700, -380), (-520, -90), (-700, 60), (-430, 210), (-690, 420)):
        yield _Plot(((east, north, 32, 16, 6.5),), 1931)


def _outline(box: _Box) -> shapely.Polygon:
    east, north, width_m, depth_m, _ = box
    plan = shapely.box(east, north, east + width_m, north + depth_m)
    return affinity.translate(affinity.rotate(plan, _TURN_DEG, origin=(0, 0)), *CENTRE_M)


def _feature(fid: int, bag_id: str, plot: _Plot, box: _Box) -> dict[str, Any]:
    roof_m = box[4] and round(box[4] + GROUND_M, 2)
    corners = shapely.get_coordinates(_outline(box)).round(3).tolist()
    return {
        "type": "Feature",
        "id": f"lod13.{fid}",
        "geometry": {"type": "Polygon", "coordinates": [corners]},
        "properties": {
            "fid": fid,
            rows.ID: ID_PREFIX + bag_id,
            rows.ROOF: roof_m,
            rows.HIGHEST: roof_m,
            rows.GROUND: GROUND_M,
            rows.ROOF_TYPE: "horizontal",
            rows.YEAR: plot.built,
            rows.STOREYS: plot.storeys,
            rows.STATUS: plot.status,
        },
    }


def _address(serial: int, number: str, outline: shapely.Polygon) -> dict[str, Any]:
    return {
        "type": "adres",
        "weergavenaam": f"{STREET} {number}, {POSTCODE} {TOWN}",
        "straatnaam": STREET,
        "huis_nlt": number,
        "huisnummer": int(number.rstrip("AB")),
        "postcode": POSTCODE,
        "woonplaatsnaam": TOWN,
        "gemeentenaam": TOWN,
        "adresseerbaarobject_id": f"{SIMULATED_MUNICIPALITY}01{serial:010}",
        "centroide_rd": f"POINT({outline.centroid.x:.3f} {outline.centroid.y:.3f})",
    }
