"""A stand-in for the EDR service of KNMI's Data Platform on loopback, with made-up wind."""

import io
import json
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qs, urlsplit

import h5py
import numpy as np

from tests.mirror import Handler, Mirror

KEY = "made-up-key-7f3a9c"
STEPS = {
    "daily": timedelta(days=1),
    "hourly": timedelta(hours=1),
    "10-minute": timedelta(minutes=10),
}
# The unvalidated speeds differ, so that a test sees which were taken.
WIND = {
    "daily": {"FG": 5.0, "FXX": 14.0, "DDVEC": 270, "FHX": 8.0, "FHXH": 1, "FXXH": 1},
    "hourly": {"FH": 8.0, "FF": 9.0, "FX": 14.0, "DD": 270.0},
    "10-minute": {"ff": 10.25, "fx": 15.5, "gff": 15.25, "dd": 268.4},
}


def reply(stamps, location="0-20000-0-06260", **values):
    """CoverageJSON as the service writes it."""
    axes = {"x": {"values": [5.18]}, "y": {"values": [52.1]}, "t": {"values": list(stamps)}}
    coverage = {
        "type": "Coverage",
        "domain": {"type": "Domain", "domainType": "PointSeries", "axes": axes},
        "ranges": {
            name: {"type": "NdArray", "shape": [len(each), 1, 1], "values": each}
            for name, each in values.items()
        },
        "eumetnet:locationId": location,
    }
    return json.dumps({"type": "CoverageCollection", "coverages": [coverage]})


def netcdf(first, stations=("06260",), change=lambda file: None, **values):
    """A 10-minute file. Each variable has a row for each station."""
    content = io.BytesIO()
    with h5py.File(content, "w") as file:
        file["station"] = np.array(stations, dtype=h5py.string_dtype())
        start_s = (datetime.fromisoformat(first) - datetime(1950, 1, 1)).total_seconds()
        file["time"] = start_s + 600 * np.arange(len(next(iter(values.values()))[0]))
        file["time"].attrs["units"] = "seconds since 1950-01-01 00:00:00"
        for name, rows in values.items():
            file.create_dataset(name, data=np.array(rows, dtype=float), compression="gzip")
            file[name].attrs.update({"units": "m s-1", "_FillValue": [-9999.0]})
        change(file)
    return content.getvalue()


class DataPlatform(Mirror):
    """`periods` holds the first and last stamp that each collection has."""

    def __init__(self):
        super().__init__(".")
        self.RequestHandlerClass = _Service
        self.url += "edr/v1/"
        self.locations = ["0-20000-0-06260", "0-528-0-06317", "0-20000-0-78990"]
        self.midnight = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
        start, validated = self.midnight - timedelta(60), self.midnight - timedelta(3)
        self.periods = {name: [start + step, validated] for name, step in STEPS.items()}
        self.periods["10-minute"][1] = self.midnight - timedelta(1)
        self.wind = {name: dict(values) for name, values in WIND.items()}
        self.quota, self.most_points = 1000, 300_000
        self.next_answers = []
        """Statuses, or a status with a body, for the next requests for values."""
        self.asked = []
        """The collection, start and end of each request for values."""


class _Service(Handler):
    def do_GET(self):  # noqa: N802
        status, body = self.answer()
        self.send(status, (body if isinstance(body, str) else json.dumps(body)).encode())

    def answer(self):
        server, url = self.server, urlsplit(self.path)
        if "Authorization" not in self.headers:
            return 401, {"error": "Authorization field missing"}
        if self.headers["Authorization"] != KEY:
            return 403, {"error": "Access to this API has been disallowed"}
        if len(server.log) >= server.quota:
            return 403, {"error": "Quota exceeded"}
        collection, _, *location = url.path.split("/")[4:]
        name = collection.partition("-in-situ")[0]
        if name not in server.periods:
            return 404, {"detail": "Not Found"}
        if not location:
            return 200, {"features": [{"id": each} for each in server.locations]}
        query = {key: value for key, (value,) in parse_qs(url.query).items()}
        start, end = map(datetime.fromisoformat, query["datetime"].split("/"))
        server.asked.append((name, start, end))
        if server.next_answers:
            answer = server.next_answers.pop(0)
            return answer if isinstance(answer, tuple) else (answer, {"error": KEY})
        wanted, step = query["parameter-name"].split(","), STEPS[name]
        if location[0] not in server.locations or not set(wanted) <= set(server.wind[name]):
            return 400, {"detail": "They do not exist."}
        if ((end - start) // step + 1) * len(wanted) > server.most_points:
            return 413, {"detail": "Maximum number of requested data points exceeded"}
        first, last = max(start, server.periods[name][0]), min(end, server.periods[name][1])
        count = (last - first) // step + 1
        if count < 1:
            return 404, {"detail": "The query returned no data for the selected stations."}
        stamps = [f"{first + index * step:%Y-%m-%dT%H:%M:%SZ}" for index in range(count)]
        return 200, reply(stamps, *location, **{n: [server.wind[name][n]] * count for n in wanted})
