"""A station's hours from its 10-minute values."""

from collections.abc import Iterable

import polars as pl

from pipeline.records.columns import DIRECTION, GUST, HOUR_US, MEAN, TEN_MINUTE, TIME_TYPE, complete
from pipeline.records.store.days import Days, direction_deg

_STEPS_AN_HOUR = 6


def day_of(end: pl.Expr) -> pl.Expr:
    """The day of an interval that ends then: one that ends at midnight is the day's last."""
    return (end - pl.duration(microseconds=1)).dt.date()


def extend_hours(
    hourly: pl.DataFrame, ten_minute: pl.DataFrame, validated: Iterable[Days]
) -> pl.DataFrame:
    """The hourly table, with the hours that only the 10-minute values give.

    `validated` are the first and last days of validated files. A gap in those stays a gap, since
    KNMI may have removed a faulty value there.
    """
    hours = _hours(ten_minute).join(hourly, on="time", how="anti")
    is_later = pl.col("time") > hourly["time"][-1] if hourly.height else pl.lit(True)
    for first, last in validated:
        hours = hours.filter(is_later | ~day_of(pl.col("time")).is_between(first, last))
    return pl.concat([hourly, hours]).sort("time")


def _hours(ten_minute: pl.DataFrame) -> pl.DataFrame:
    speed, angle = pl.col(TEN_MINUTE), pl.col(DIRECTION).radians()
    end = ((pl.col("time").to_physical() - 1) // HOUR_US + 1) * HOUR_US
    hours = ten_minute.group_by(end.cast(TIME_TYPE)).agg(
        pl.when(speed.count() == _STEPS_AN_HOUR).then(speed.mean().round(3)).alias(MEAN),
        speed.max(),
        pl.col(GUST).max(),
        east=(speed * angle.sin()).sum(),
        north=(speed * angle.cos()).sum(),
    )
    direction = direction_deg(hours["east"].to_numpy(), hours["north"].to_numpy())
    return complete(hours.with_columns(pl.Series(DIRECTION, direction, nan_to_null=True)), "hourly")
