"""A mast's rows, at whichever step, brought to KNMI's hours or days."""

import numpy as np
import polars as pl

from pipeline.core.arrays import IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records import columns
from pipeline.records.columns import DIRECTION, GUST, MEAN, TEN_MINUTE
from pipeline.records.masts.layouts import SPEED
from pipeline.records.options import Averaging, Stamp
from pipeline.records.store.days import direction_deg
from pipeline.records.tabular.times import HOUR_S

TIME, IS_WHOLE = "time", "is_whole"
_TEN_MINUTES_S = 600
_GAP_NOTICES = {Averaging.GUST: "gusts-only", Averaging.HOUR: "gaps-between-means"}
SPEED_DECIMALS = 3
_NOTABLE_SHARE = 0.05
_LEAST_SHARE = 0.8
"""Of the rows that an average needs: five of an hour's six 10-minute means."""


def as_days(
    label: str, rows: pl.DataFrame, averaging: Averaging, notices: list[Notice]
) -> pl.DataFrame:
    """Each row as its day's highest."""
    column = {Averaging.HOUR: MEAN, Averaging.TEN_MINUTES: TEN_MINUTE, Averaging.GUST: GUST}
    if averaging not in column:
        raise InputError(
            f"{label} has dates without times, unfit for means over {averaging}. "
            "Add the time of day with a further --time-column."
        )
    notices.append(Notice("one-row-a-day", file=label))
    return rows.with_columns(pl.col(SPEED).alias(column[averaging]))


def as_hours(
    label: str,
    rows: pl.DataFrame,
    averaging: Averaging,
    stamp: Stamp,
    step_s: int,
    notices: list[Notice],
) -> pl.DataFrame:
    """Each hour's mean, highest 10-minute mean and highest gust, as far as the rows give them."""
    if averaging is Averaging.HOUR and step_s < HOUR_S:
        raise InputError(
            f"{label} has a row every {step_s / 60:g} minutes, which does not fit "
            "hourly means. Check --averaging."
        )
    # A row counts in the interval that holds its middle.
    length_s = min(step_s, HOUR_S) if averaging is Averaging.GUST else averaging.seconds
    middle = pl.col(TIME) + (length_s if stamp is Stamp.START else -length_s) // 2
    rows = rows.with_columns(middle)

    speed, summaries = pl.col(SPEED), [(pl.len() >= HOUR_S // step_s).alias(IS_WHOLE)]
    if averaging is Averaging.GUST and GUST not in rows.columns:
        rows = rows.with_columns(speed.alias(GUST))
    if GUST in rows.columns:
        summaries.append(pl.col(GUST).max())
    if DIRECTION in rows.columns:
        angle = pl.col(DIRECTION).radians()
        summaries += [
            (speed * angle.sin()).sum().alias("east"),
            (speed * angle.cos()).sum().alias("north"),
        ]
    is_continuous = step_s <= averaging.seconds
    if averaging is Averaging.TEN_MINUTES:
        summaries.append(speed.max().alias(TEN_MINUTE))
    elif averaging.seconds < _TEN_MINUTES_S and is_continuous:
        part = pl.col(TIME) // _TEN_MINUTES_S
        rows = rows.with_columns(_mean(_TEN_MINUTES_S / step_s).over(part).alias(TEN_MINUTE))
        summaries.append(pl.col(TEN_MINUTE).max())
    if is_continuous or averaging is Averaging.HOUR:
        summaries.append(_mean(HOUR_S / min(step_s, HOUR_S)).alias(MEAN))
    if not is_continuous:
        code = _GAP_NOTICES.get(averaging, "gaps-without-hourly-means")
        gaps = {"step_minutes": step_s / 60, "averaging": str(averaging)}
        notices.append(Notice(code, file=label, **gaps))
    hour_end = (pl.col(TIME) // HOUR_S + 1) * columns.HOUR_US
    hours = rows.group_by(hour_end).agg(summaries).sort(TIME)
    if DIRECTION in rows.columns:
        direction = direction_deg(hours["east"].to_numpy(), hours["north"].to_numpy())
        hours = hours.with_columns(pl.Series(DIRECTION, direction, nan_to_null=True))
    lacking = hours[MEAN][1:-1].null_count() if MEAN in hours.columns else 0
    if lacking > _NOTABLE_SHARE * hours.height:
        notices.append(Notice("hours-without-mean", file=label, count=lacking, hours=hours.height))
    return hours


def nothing_kept_error(label: str, averaging: Averaging, step_s: int) -> InputError:
    """Why rows with speeds give neither an hourly mean, nor a 10-minute mean, nor a gust."""
    cause = (
        f"it has a mean over {averaging} every {step_s / 60:g} minutes, with gaps in between"
        if step_s > averaging.seconds
        else f"it has too few means over {averaging} in a row"
    )
    return InputError(
        f"Nothing of {label} can be kept: {cause}. The store holds hourly means, 10-minute means "
        "and gusts. Check --averaging, or give --gust-column."
    )


def usual_step_s(times_s: IntArray) -> int:
    """The commonest gap between rising times, of which there are at least two."""
    gaps_s = np.diff(times_s)
    # A logger's clock may be off by a few seconds.
    steps_s, counts = np.unique(
        np.where(gaps_s > 50, (gaps_s + 30) // 60 * 60, gaps_s), return_counts=True
    )
    return int(steps_s[counts.argmax()])


def _mean(expected_rows: float) -> pl.Expr:
    speed = pl.col(SPEED)
    return pl.when(speed.count() >= _LEAST_SHARE * expected_rows).then(
        speed.mean().round(SPEED_DECIMALS)
    )
