"""What the store holds, and what an ingest changed, as plain data and in words."""

from typing import TYPE_CHECKING, Any

from pipeline.records.store.contents import StoredStation
from pipeline.reporting.words import notice_keys, say

if TYPE_CHECKING:
    from pipeline.records.ingest import IngestResult


def station_row(stored: StoredStation) -> dict[str, Any]:
    """A row of `windmark stations --json`."""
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


def station_cells(stored: StoredStation) -> list[str]:
    """The same for the terminal: number, name, first day, last day and variables."""
    variables = ", ".join(stored.variables) or say(
        "store.means" if stored.last else "store.no-wind"
    )
    days = (str(day or "-") for day in (stored.first, stored.last))
    return [str(stored.station.number), stored.station.name, *days, variables]


def ingest_document(result: "IngestResult") -> dict[str, Any]:
    """What `windmark ingest --json` prints."""
    counts = ("new_days", "revised_values", "kept_values")
    return {
        "stations": [
            {"station": change.station.number, "name": change.station.name}
            | {count: getattr(change, count) for count in counts}
            for change in result.stations
        ],
        "ingested": result.ingested,
        "unchanged": result.skipped,
        "failures": [{"file": fault.path, "message": fault.message} for fault in result.failures],
        **notice_keys(result.notices),
    }
