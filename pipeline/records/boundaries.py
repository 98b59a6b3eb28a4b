"""CBS's municipal and provincial boundaries: checked, kept as received, and read back."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline.core.errors import InputError
from pipeline.core.files import write_atomically
from pipeline.core.text import decode
from pipeline.core.workspace import Workspace
from pipeline.records.tabular.containers import MEGABYTE, read_file

# Shapely is imported where it is used, so that a refresh with nothing to do never loads it.
if TYPE_CHECKING:
    from shapely import MultiPolygon
    from shapely.geometry.base import BaseGeometry

# By path under a source folder or mirror.
BOUNDARY_URLS = {
    f"boundaries/{name}": f"https://cartomap.github.io/nl/wgs84/{name}"
    for name in ("gemeente_2025.geojson", "provincie_2023.geojson")
}

MAX_BOUNDARY_BYTES = 50 * MEGABYTE

# By the prefix of CBS's region codes. A file with fewer regions is an extract, and would
# turn the rest of the country into foreign soil.
_KINDS = {"GM": ("municipalities", 250), "PV": ("provinces", 12)}
_MALFORMED = (LookupError, TypeError, AttributeError, ValueError, OverflowError, RecursionError)
_EXTENT = (3.0, 50.5, 7.5, 54.0)
_REMEDY = f"Use CBS's boundaries in WGS84, such as {next(iter(BOUNDARY_URLS.values()))}."


@dataclass(frozen=True)
class Boundaries:
    """Valid polygons in longitude and latitude, by CBS's name."""

    kind: str
    shapes: dict[str, "BaseGeometry"]


def keep_boundaries(workspace: Workspace, path: Path, label: str = "") -> bool:
    """Check a file and keep it in place of the last of its kind. False if nothing changed."""
    content = _read(path)
    kept = (boundary_file(workspace, kind) for kind, _ in _KINDS.values())
    if any(each.exists() and each.read_bytes() == content for each in kept):
        return False
    write_atomically(boundary_file(workspace, _parse(content, label or path).kind), content)
    return True


def boundary_file(workspace: Workspace, kind: str) -> Path:
    """Where the "municipalities" or the "provinces" are kept."""
    return workspace.raw / "boundaries" / f"{kind}.geojson"


def boundaries_key(workspace: Workspace) -> str:
    """Changes exactly when the kept files do."""
    paths = [boundary_file(workspace, kind) for kind, _ in _KINDS.values()]
    return hashlib.sha256(b"".join(_read(path) for path in paths if path.exists())).hexdigest()


def load_boundaries(workspace: Workspace, kind: str) -> Boundaries | None:
    """The kept "municipalities" or "provinces", if any."""
    path = boundary_file(workspace, kind)
    return _parse(_read(path), path) if path.exists() else None


def polygons_of(geometry: "BaseGeometry") -> "MultiPolygon":
    """Without the stray lines and points that a repair or an intersection leaves."""
    import shapely

    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if part.area > 0])


def _read(path: Path) -> bytes:
    return read_file(path, MAX_BOUNDARY_BYTES)


def _parse(content: bytes, path: Path | str) -> Boundaries:
    try:
        document = json.loads(decode(content))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not GeoJSON. {_REMEDY}") from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{path} is nested too deeply, or has endless numbers. {_REMEDY}"
        ) from None
    features = document.get("features") if isinstance(document, dict) else None
    if not isinstance(features, list) or not features:
        raise InputError(f"{path} holds no GeoJSON features. {_REMEDY}")
    regions = [_region(item, f"{path}, feature {n}") for n, item in enumerate(features, start=1)]
    prefixes = {prefix for prefix, _, _ in regions}
    if len(prefixes) > 1 or not prefixes <= _KINDS.keys():
        raise InputError(f"{path} is neither all municipalities nor all provinces. {_REMEDY}")
    kind, fewest = _KINDS[prefixes.pop()]
    shapes: dict[str, BaseGeometry] = {}
    for _, name, outline in regions:
        if name in shapes:
            raise InputError(f"{path} holds '{name}' twice. {_REMEDY}")
        shapes[name] = outline
    if len(shapes) < fewest:
        raise InputError(f"{path} holds only {len(shapes)} of the country's {kind}. {_REMEDY}")
    return Boundaries(kind, shapes)


def _region(feature: Any, where: str) -> tuple[str, str, "BaseGeometry"]:
    import shapely
    from shapely.errors import ShapelyError
    from shapely.geometry import shape

    try:
        prefix = feature["properties"]["statcode"].strip()[:2]
        name = feature["properties"]["statnaam"].strip()
    except (KeyError, TypeError, AttributeError):
        raise InputError(f"{where} lacks CBS's statcode and statnaam. {_REMEDY}") from None
    try:
        outline = polygons_of(shapely.make_valid(shape(feature["geometry"])))
    except (*_MALFORMED, ShapelyError):
        outline = shapely.MultiPolygon()
    if outline.is_empty:
        raise InputError(f"{where} ({name}) has no readable polygon. {_REMEDY}")
    if not shapely.box(*_EXTENT).contains(outline):
        raise InputError(f"{where} ({name}) is not at Dutch longitudes and latitudes. {_REMEDY}")
    return prefix, name, outline
