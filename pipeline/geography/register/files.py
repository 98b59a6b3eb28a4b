"""Files of buildings, told apart by their content."""

import gzip
import json
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pipeline.core.errors import InputError
from pipeline.core.text import decode
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.cityjson import from_cityjson
from pipeline.geography.register.rows import UnreadableBuildingsError, from_features, require_within
from pipeline.geography.register.stock import BuildingStock, StockSource, hull_of

MOST_MEGABYTES = 200
"""Of JSON, or of anything gzipped once it is unpacked. A GeoPackage is limited by its rows."""
ENDINGS = tuple(
    f".{kind}{packed}" for kind in ("json", "jsonl", "geojson", "gpkg") for packed in ("", ".gz")
)
_GZIP, _SQLITE = b"\x1f\x8b", b"SQLite format 3\0"


def building_files(path: Path) -> list[Path]:
    """The file itself, or the files of buildings in a folder."""
    if not path.is_dir():
        return [path]
    found = sorted(each for each in path.glob("[!.]*") if each.name.lower().endswith(ENDINGS))
    if not found:
        raise InputError(f"{path} holds no CityJSON, GeoPackage or GeoJSON files.")
    return found


def read_buildings(path: Path, name: str | None = None) -> BuildingStock:
    """Read CityJSON, a CityJSON sequence, GeoJSON or a GeoPackage, gzipped or not.

    `name` stands for the file where it is a download that is kept under another.
    """
    try:
        buildings, addresses = _read(path)
        if not buildings:
            raise UnreadableBuildingsError("holds no buildings")
    except UnreadableBuildingsError as error:
        raise InputError(f"{name or path} {error}.") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{name or path} is cut short or damaged. Download it again.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return BuildingStock(
        buildings, hull_of(buildings), (StockSource(name or path.name),), addresses
    )


def from_json(documents: list[Any]) -> list[RealBuilding]:
    """The buildings in one JSON document, or in those of a sequence."""
    first = documents[0] if documents and isinstance(documents[0], dict) else {}
    if first.get("type") == "CityJSON":
        return from_cityjson(first, documents[1:])
    if "metadata" in first and ("feature" in first or "features" in first):
        return from_cityjson(first["metadata"], first.get("features") or [first.get("feature")])
    if first.get("type") == "FeatureCollection" and isinstance(first.get("features"), list):
        return from_features(first["features"])
    if first.get("type") == "CityJSONFeature":
        raise UnreadableBuildingsError("lacks the first line of its sequence, with the transform")
    raise UnreadableBuildingsError("is not 3DBAG's CityJSON, GeoPackage or GeoJSON")


def _read(path: Path) -> tuple[list[RealBuilding], tuple[Address, ...]]:
    with path.open("rb") as file:
        start = file.read(len(_SQLITE))
    if start == _SQLITE and path.suffix.lower() == ".gpkg":
        return _from_geopackage(path), ()
    require_within(path.stat().st_size // 10**6, MOST_MEGABYTES, "MB")
    with gzip.open(path) if start.startswith(_GZIP) else path.open("rb") as stream:
        content = stream.read((MOST_MEGABYTES + 1) * 10**6)
    require_within(len(content) // 10**6, MOST_MEGABYTES, "MB")
    if content.startswith(_SQLITE):
        with tempfile.TemporaryDirectory() as folder:
            (unpacked := Path(folder, "buildings.gpkg")).write_bytes(content)
            return _from_geopackage(unpacked), ()
    if content.startswith(b"PK"):
        raise UnreadableBuildingsError("is a zip file. Unpack it, and give the file inside")
    documents = list(_documents(decode(content)))
    buildings = from_json(documents)
    simulated = buildings and all(building.simulated for building in buildings)
    listed = documents[0].get("addresses", ()) if simulated else ()
    return buildings, tuple(filter(None, map(Address.of, listed)))


def _from_geopackage(path: Path) -> list[RealBuilding]:
    # GDAL takes a while to load.
    from pipeline.geography.register.geopackage import from_geopackage

    return from_geopackage(path)


def _documents(text: str) -> Iterator[Any]:
    decoder, at = json.JSONDecoder(), 0
    while (at := _next_document(text, at)) < len(text):
        try:
            document, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            if not text.lstrip().startswith("{"):
                return
            raise UnreadableBuildingsError(
                f"is cut short or damaged in line {error.lineno}. Download it again"
            ) from None
        except (RecursionError, ValueError):
            return
        yield document


def _next_document(text: str, at: int) -> int:
    # Some writers put a record separator before each document of a sequence.
    while at < len(text) and text[at] in " \t\r\n\x1e":
        at += 1
    return at
