"""A stand-in on loopback for the Locatieserver and 3DBAG's WFS and API.

It serves the simulated neighbourhood, or any rows and addresses in the same form.
"""

import json
import re
import threading
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import shapely

from pipeline.geography.register.simulation import simulate_neighbourhood

XML_ERROR = (
    b'<?xml version="1.0"?><ows:ExceptionReport><ows:Exception exceptionCode="NoApplicableCode">'
    b"<ows:ExceptionText>The database is busy</ows:ExceptionText></ows:Exception>"
    b"</ows:ExceptionReport>"
)
NO_ROWS = b'{"type": "FeatureCollection", "features": [], "numberMatched": 0}'
SILENCE = "silence"
neighbourhood = cache(simulate_neighbourhood)


class Registers(ThreadingHTTPServer):
    """`faults` maps "addresses", "wfs" or "api" to what its next requests get, in turn.

    A fault is a body for a 200, a tuple of status, body and headers, SILENCE, or None for a
    proper reply. `log` holds the service and the parameters of every request.
    """

    def __init__(self, features=None, addresses=None, page_rows=1000):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.features = neighbourhood()["features"] if features is None else features
        self.addresses = neighbourhood()["addresses"] if addresses is None else addresses
        self.outlines = shapely.STRtree(
            [shapely.geometry.shape(each["geometry"]) for each in self.features]
        )
        self.page_rows = page_rows
        self.items = {}
        self.faults = {"addresses": [], "wfs": [], "api": []}
        self.log = []
        self.closing = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client that gives up is part of the tests."""

    def point_at(self, folder):
        """Write the settings that send a workspace's look-ups here."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "windmark.toml").write_text(
            f'[services]\naddresses = "{self.url}/addresses"\n'
            f'buildings_wfs = "{self.url}/wfs"\nbuildings_api = "{self.url}/api"\n'
        )
        return folder

    def asked(self, service):
        return [parameters for name, parameters in self.log if name == service]

    def answer_addresses(self, path, asked):
        if not path.endswith("/free") or asked.keys() - {"q", "fq", "fl", "rows", "start"}:
            return 400, {"error": {"msg": "unknown parameter", "code": 400}}
        filters = [each.split(":") for each in asked.get("fq", ())]
        found = [d for d in self.addresses if all(str(d.get(k)) == v for k, v in filters)]
        if asked["q"] != ["*"]:
            # As fuzzy as the real one, which can lead with a neighbour.
            words = set(asked["q"][0].split())
            found = [d for d in found if words & set(re.findall(r"\w+", d["weergavenaam"].lower()))]
            found.reverse()
        return 200, {"response": {"numFound": len(found), "docs": found[: int(asked["rows"][0])]}}

    def answer_wfs(self, path, asked):
        box = shapely.box(*map(float, asked["bbox"][0].split(",")[:4]))
        found = [self.features[index] for index in sorted(self.outlines.query(box, "intersects"))]
        start, names = int(asked["startIndex"][0]), asked["propertyName"][0].split(",")
        page = [
            each | {"properties": {k: v for k, v in each["properties"].items() if k in names}}
            for each in found[start : start + min(int(asked["count"][0]), self.page_rows)]
        ]
        counts = {"numberMatched": len(found), "numberReturned": len(page)}
        return 200, {"type": "FeatureCollection", "features": page, **counts}

    def answer_api(self, path, asked):
        name = path.rpartition("/")[2]
        if name in self.items:
            return 200, self.items[name]
        own = [each for each in self.features if each["properties"]["identificatie"] == name]
        if asked or not own:
            return 400 if asked else 404, {"code": 404}
        document = as_cityjson(own)
        header = document | {"CityObjects": {}, "vertices": []}
        feature = {key: document[key] for key in ("CityObjects", "vertices")}
        return 200, {"id": name, "metadata": header, "feature": feature}


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *arguments):
        pass

    def do_GET(self):
        url, server = urlsplit(self.path), self.server
        service, asked = url.path.split("/")[1], parse_qs(url.query)
        server.log.append((service, asked))
        fault = server.faults[service].pop(0) if server.faults[service] else None
        if fault == SILENCE:
            server.closing.wait(30)
            self.close_connection = True
            return
        if fault is None:
            status, document = getattr(server, f"answer_{service}")(url.path, asked)
            fault = status, json.dumps(document).encode(), {}
        status, body, headers = (200, fault, {}) if isinstance(fault, bytes) else fault
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)


def as_cityjson(features, lod="1.3"):
    """Rows as CityJSON: each roof level is a part with a floor and a roof, in millimetres."""
    origin, vertices, objects = [100_000, 450_000, 0], [], {}

    def ring(feature, height_m):
        for x, y in feature["geometry"]["coordinates"][0][:-1]:
            vertices.append([round(1000 * (a - b)) for a, b in zip((x, y, height_m), origin)])  # noqa: B905
            yield len(vertices) - 1

    for feature in features:
        row = feature["properties"]
        name, floor = row["identificatie"], list(ring(feature, row["b3_h_maaiveld"]))
        outline = {"type": "MultiSurface", "lod": "0", "boundaries": [[floor]]}
        building = {"type": "Building", "attributes": row, "children": [], "geometry": [outline]}
        children = objects.setdefault(name, building)["children"]
        if row["b3_h_70p"] is not None:
            surfaces = [{"type": "GroundSurface"}, {"type": "RoofSurface"}]
            solid = {
                "type": "Solid",
                "lod": lod,
                "boundaries": [[[floor], [list(ring(feature, row["b3_h_70p"]))]]],
                "semantics": {"surfaces": surfaces, "values": [[0, 1]]},
            }
            children.append(f"{name}-{len(children)}")
            objects[children[-1]] = {"type": "BuildingPart", "geometry": [solid]}
    transform = {"scale": [0.001] * 3, "translate": origin}
    return {
        "type": "CityJSON",
        "transform": transform,
        "CityObjects": objects,
        "vertices": vertices,
    }
