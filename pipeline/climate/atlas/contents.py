"""What an atlas holds, and its form as JSON. Nothing here loads the statistics or the store."""

import json
from dataclasses import dataclass, fields
from datetime import date
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.climate.regional.kriging import Points
from pipeline.climate.regional.speed_field import SpeedField
from pipeline.core.errors import WindmarkError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase, decode
from pipeline.records.stations import Station

SHIPPED_FILE = Path(__file__).with_name("shipped.json")


@dataclass(frozen=True)
class StationResult:
    """50-year basic speeds: of the station's own years, and on the footing common to all.

    `placed`: it may stand in for a site nearby. `one_year_ratio` is the basic speed that is
    exceeded once a year, over the 50-year speed.
    """

    station: Station
    placed: bool
    first_year: int
    last_year: int
    year_count: int
    own_years: Estimate
    common_footing: Estimate | None
    one_year_ratio: float
    first_day: date
    last_day: date
    files: list[str]
    notices: list[Notice]


@dataclass(frozen=True)
class Atlas:
    """`made` is the day on which a shipped atlas was made, and None for a store's own.

    The fields and `reference_years` are None with too few stations for a field.
    """

    stations: tuple[StationResult, ...]
    unusable: dict[int, Phrase]
    basic: SpeedField | None
    gust: SpeedField | None
    reference_years: tuple[int, int] | None
    simulated: bool
    notices: tuple[Notice, ...]
    made: date | None = None

    @property
    def source(self) -> str:
        """One of shipped, store and simulated."""
        return "shipped" if self.made else "simulated" if self.simulated else "store"

    @cached_property
    def placed(self) -> tuple[StationResult, ...]:
        """The stations that may stand in for a site nearby."""
        return tuple(each for each in self.stations if each.placed)

    @property
    def last_day(self) -> date:
        """Of any usable station's record."""
        return max(each.last_day for each in self.stations)

    @property
    def origin(self) -> Phrase:
        """Whose records these are, and of which years, in a sentence."""
        if self.reference_years is None:
            return Phrase(f"atlas.no-field.{self.source}", last_day=self.last_day)
        first, last = self.reference_years
        values = {"stations": len(self.placed), "last_day": self.last_day, "made": self.made}
        return Phrase(f"atlas.source.{self.source}", first=first, last=last, **values)

    def stored(self) -> dict[str, Any]:
        """For JSON, with `notices.encode`."""
        return {each.name: getattr(self, each.name) for each in fields(self)} | {
            "stations": [vars(each) | {"station": vars(each.station)} for each in self.stations],
            "basic": self.basic and _stored_field(self.basic),
            "gust": self.gust and _stored_field(self.gust),
        }

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Atlas":
        """The way back from `stored`."""
        rows = (each | {"station": Station(**each["station"])} for each in stored["stations"])
        return cls(
            tuple(StationResult(**row) for row in rows),
            {int(number): reason for number, reason in stored["unusable"].items()},
            stored["basic"] and _restored_field(stored["basic"]),
            stored["gust"] and _restored_field(stored["gust"]),
            stored["reference_years"] and tuple(stored["reference_years"]),
            stored["simulated"],
            tuple(stored["notices"]),
            stored["made"],
        )


@cache
def shipped_atlas() -> Atlas:
    """The atlas of KNMI's records that comes with windmark."""
    try:
        return Atlas.restored(json.loads(SHIPPED_FILE.read_bytes(), object_hook=decode))
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise WindmarkError(f"Cannot read {SHIPPED_FILE}: {error}. Reinstall windmark.") from None


def _stored_field(field: SpeedField) -> dict[str, Any]:
    """The few numbers for each station that fix the field.

    A grid would trace the shore that it was fitted with, and that shore is not ours to pass on.
    """
    return {
        "points": {name: column.tolist() for name, column in vars(field.points).items()},
        "levels_m_s": field.levels_m_s.tolist(),
        "own_sds": field.own_sds.tolist(),
        "shared_sd": field.shared_sd,
        "local_sd": field.local_sd,
    }


def _restored_field(stored: dict[str, Any]) -> SpeedField:
    points = Points(**{name: np.array(column) for name, column in stored["points"].items()})
    levels_m_s, own_sds = np.array(stored["levels_m_s"]), np.array(stored["own_sds"])
    return SpeedField(points, levels_m_s, own_sds, stored["shared_sd"], stored["local_sd"])
