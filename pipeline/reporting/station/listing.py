"""What the store holds, as plain data."""

from typing import Any

from pipeline.records.store.contents import StoredStation


def station_row(stored: StoredStation) -> dict[str, Any]:
    return {
        "station": stored.station.number,
        "name": stored.station.name,
        "first": stored.first,
        "last": stored.last,
        "variables": stored.variables,
        "latitude": stored.station.latitude,
        "longitude": stored.station.longitude,
        "simulated": stored.station.simulated,
    }
