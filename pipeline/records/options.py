"""What a user tells about a file that the file does not tell itself."""

from dataclasses import dataclass
from enum import StrEnum
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pipeline.core.errors import InputError
from pipeline.records.stations import FIRST_MAST_NUMBER

KNOT_M_S = 1852 / 3600
_MPH_M_S = 1609.344 / 3600


class Unit(StrEnum):
    M_S = "m/s"
    TENTHS = "0.1m/s"
    KNOTS = "knots"
    KM_H = "km/h"
    MPH = "mph"

    @property
    def per_m_s(self) -> float:
        """How many of this unit make 1 m/s."""
        sizes = {"m/s": 1.0, "0.1m/s": 10.0, "km/h": 3.6}
        return (sizes | {"knots": 1 / KNOT_M_S, "mph": 1 / _MPH_M_S})[self]


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


class Stamp(StrEnum):
    """Which end of its interval a row's time marks."""

    END = "end"
    START = "start"


class Averaging(StrEnum):
    GUST = "3s"
    MINUTE = "1min"
    TWO_MINUTES = "2min"
    FIVE_MINUTES = "5min"
    TEN_MINUTES = "10min"
    QUARTER = "15min"
    HALF_HOUR = "30min"
    HOUR = "1h"

    @property
    def seconds(self) -> int:
        return {"3s": 3, "1h": 3600}.get(self) or 60 * int(self.removesuffix("min"))


def is_mast_name(name: str) -> bool:
    """A number would be taken for a station's."""
    return bool(name.strip()) and not name.strip().isdecimal() and name.isprintable()


@dataclass(frozen=True)
class Mast:
    """An own mast and the columns of its table. The file or the store tells what is left out."""

    name: str | None = None
    time_columns: tuple[str, ...] = ()
    speed_column: str | None = None
    averaging: Averaging | None = None
    gust_column: str | None = None
    direction_column: str | None = None
    time_zone: str | None = None
    height_m: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    where: tuple[str, ...] = ()
    """Each is COLUMN=VALUE, and chooses rows."""

    def __post_init__(self) -> None:
        if self.name is not None and not is_mast_name(self.name):
            raise InputError(f"--mast takes a name such as 'Pier 3', not {self.name!r}.")
        if faulty := [condition for condition in self.where if "=" not in condition]:
            raise InputError(f"--where takes COLUMN=VALUE, such as station=A, not '{faulty[0]}'.")
        if len(self.time_columns) > 5:
            raise InputError(
                "Give --time-column once, or once for each part: date and time of day, "
                "or year, month, day, hour and minute."
            )
        if len(set(self.time_columns)) < len(self.time_columns):
            raise InputError("--time-column names one column twice. Name each part once.")
        for option, value, lowest, highest in (
            ("--height", self.height_m, 1, 300),
            ("--latitude", self.latitude, -90, 90),
            ("--longitude", self.longitude, -180, 180),
        ):
            if value is not None and not lowest <= value <= highest:
                raise InputError(f"{option} must lie from {lowest} to {highest}, not {value:g}.")
        if self.latitude and self.longitude and 2 < self.latitude < 8 and 50 < self.longitude < 56:
            raise InputError(
                f"--latitude {self.latitude:g} and --longitude {self.longitude:g} lie in the "
                "Indian Ocean. Swap them."
            )
        try:
            ZoneInfo(self.time_zone or "UTC")
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise InputError(
                f"Unknown --time-zone '{self.time_zone}'. Give UTC, Europe/Amsterdam (with summer "
                "time), Etc/GMT-1 (Dutch winter time all year) or another IANA name."
            ) from None


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the matter to the file, which is refused if it leaves doubt."""

    unit: Unit | None = None
    date_order: DateOrder | None = None
    stamp: Stamp | None = None
    station: int | None = None
    """The KNMI station of a table that has no station column."""
    mast: Mast | None = None

    def __post_init__(self) -> None:
        if self.station is not None and self.mast is not None:
            raise InputError("Give --station for a KNMI table or --mast for your own, not both.")
        if self.station is not None and not 0 < self.station < FIRST_MAST_NUMBER:
            raise InputError(f"--station takes a KNMI number such as 260, not {self.station}.")
