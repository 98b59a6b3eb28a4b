"""The tables that a station may have: its days, its hours and its 10-minute values."""

from dataclasses import dataclass
from typing import Literal

import polars as pl

from pipeline.core.notices import Notice
from pipeline.records.stations import Station

MEAN, TEN_MINUTE, GUST = "hourly_mean_m_s", "ten_minute_m_s", "gust_m_s"
DAILY_MEAN, DIRECTION = "daily_mean_m_s", "direction_deg"
MEAN_HOUR, GUST_HOUR = "hourly_mean_hour", "gust_hour"

VARIABLES = {"hourly-mean": MEAN, "ten-minute": TEN_MINUTE, "gust": GUST}
SPEEDS = (MEAN, TEN_MINUTE, GUST, DAILY_MEAN)
# KNMI's direction for a wind that has none.
VARIABLE_DIRECTION = 990

Step = Literal["daily", "hourly", "ten-minute"]
STEPS: tuple[Step, ...] = ("daily", "hourly", "ten-minute")

HOUR_US = 3_600_000_000
TIME_TYPE = pl.Datetime("us", "UTC")
SCHEMAS: dict[Step, pl.Schema] = {
    "daily": pl.Schema(
        {"date": pl.Date()}
        | dict.fromkeys((*SPEEDS, DIRECTION), pl.Float64())
        | dict.fromkeys((MEAN_HOUR, GUST_HOUR), pl.Int8())
    ),
    "hourly": pl.Schema(
        {"time": TIME_TYPE} | dict.fromkeys((MEAN, TEN_MINUTE, GUST, DIRECTION), pl.Float64())
    ),
    "ten-minute": pl.Schema(
        {"time": TIME_TYPE} | dict.fromkeys((TEN_MINUTE, GUST, DIRECTION), pl.Float64())
    ),
}
NO_ROWS = {step: schema.to_frame() for step, schema in SCHEMAS.items()}
KEYS: dict[Step, str] = {"daily": "date", "hourly": "time", "ten-minute": "time"}


@dataclass(frozen=True)
class Piece:
    """One station's rows from one table of a file: sorted, each time once, none without values."""

    station: Station
    step: Step
    rows: pl.DataFrame
    notices: tuple[Notice, ...] = ()
    open_hours: tuple[int, ...] = ()
    """A first or last hour that the file holds only part of, by its end in microseconds."""
    validated: bool = True
    """False for values that KNMI may not have checked yet, which give way to all others."""


def complete(rows: pl.DataFrame, step: Step) -> pl.DataFrame:
    """The rows with every column of the table, less those that hold no value at all."""
    table = pl.DataFrame(
        rows[name].cast(kind)
        if name in rows.columns
        else pl.Series(name, dtype=kind).extend_constant(None, rows.height)
        for name, kind in SCHEMAS[step].items()
    )
    if any(not column.has_nulls() for column in table.get_columns()[1:]):
        return table
    return table.filter(pl.any_horizontal(pl.exclude(KEYS[step]).is_not_null()))


def iso_time(times: pl.Series) -> pl.Series:
    """A table's dates or hours as text, in a column named time."""
    pattern = "%Y-%m-%d" if times.dtype == pl.Date else "%Y-%m-%dT%H:%M:%SZ"
    return times.dt.to_string(pattern).alias("time")
