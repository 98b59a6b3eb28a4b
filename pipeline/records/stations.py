"""What is known of a station apart from its measurements."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from pipeline.core.notices import Notice

FIRST_MAST_NUMBER = 1000
SIMULATED = Notice("simulated")
WEATHER_MODEL = "Weather model"
"""The kind of an own mast whose values were computed, not measured."""


@dataclass(frozen=True)
class Station:
    number: int
    name: str
    latitude: float | None = None
    longitude: float | None = None
    altitude_m: float | None = None
    kind: str = ""
    sensor_height_m: float | None = None
    """Of an own mast, as given. Of a KNMI station, a listed height that is unverified."""
    off_standard_height: bool = False
    """KNMI notes that the sensor is not at 10 m and that its speeds are not reduced to 10 m."""
    reduced_to_10m: bool = False
    own_mast: bool = False
    simulated: bool = False
    rounding_m_s: float = 0.0
    """The step of an own mast's values, where they are whole numbers in their unit."""

    @property
    def is_platform(self) -> bool:
        """Its sensor is far above the sea, and no record confirms the reduction to 10 m."""
        return self.kind.startswith("Platform")


@cache
def knmi_stations() -> dict[int, Station]:
    """KNMI's stations on land and at sea, by number."""
    text = files(__package__).joinpath("knmi/stations.csv").read_text(encoding="utf-8")
    return {
        int(row["number"]): Station(
            number=int(row["number"]),
            name=row["name"],
            latitude=float(row["latitude"]),
            longitude=float(row["longitude"]),
            altitude_m=float(row["altitude_m"]),
            kind=row["kind"],
            sensor_height_m=float(row["sensor_height_m"]) if row["sensor_height_m"] else None,
            off_standard_height=row["off_standard_height"] == "1",
            reduced_to_10m=row["reduced_to_10m"] == "1",
        )
        for row in csv.DictReader(text.splitlines())
    }
