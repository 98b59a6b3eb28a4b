"""Reading an own mast's table: any times and speeds, brought to KNMI's hours."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records import columns
from pipeline.records.columns import DIRECTION, GUST, MEAN, TEN_MINUTE, Piece, Step
from pipeline.records.options import Averaging, Mast, ReadOptions, Stamp, Unit
from pipeline.records.stations import Station
from pipeline.records.store.days import direction_deg
from pipeline.records.tabular.cells import read_numbers, stated_unit
from pipeline.records.tabular.compass import read_directions_deg
from pipeline.records.tabular.measurements import Measurements
from pipeline.records.tabular.tables import (
    LINE,
    TextTable,
    find_tables,
    missing_column_error,
    named_columns,
)
from pipeline.records.tabular.texts import NoRecordsError, Text
from pipeline.records.tabular.times import DAY_S, HOUR_S, read_split_times

_TIME, _SPEED, _IS_WHOLE = "time", "speed", "is_whole"
_TIME_PARTS = (_TIME, "time 2", "time 3", "time 4", "time 5")
_TEN_MINUTES_S = 600
_GAP_NOTICES = {Averaging.GUST: "gusts-only", Averaging.HOUR: "gaps-between-means"}
_DECIMALS = 3
_NOTABLE_SHARE = 0.05
_LEAST_SHARE = 0.8
"""Of the rows that an average needs: five of an hour's six 10-minute means."""


def read_mast(text: Text, options: ReadOptions, station: Station) -> Iterator[Piece]:
    """The mast's hours, or its days if the table has one row a day."""
    mast = options.mast
    assert mast is not None
    optional = {GUST: mast.gust_column, DIRECTION: mast.direction_column}
    wanted = dict(zip(_TIME_PARTS, mast.time_columns, strict=False))
    wanted |= {_SPEED: mast.speed_column} | {key: name for key, name in optional.items() if name}
    tables = find_tables(text, named_columns(wanted, key=_SPEED))
    if not tables:
        raise missing_column_error(text, list(wanted.values()))
    if not any(table.cells.height for table in tables):
        raise NoRecordsError(f"{text.label} has a header but no rows. Export it again.")
    simulated = any("SIMULATED" in note for table in tables for note in table.notes)
    for column in {_SPEED, GUST}.intersection(wanted):
        if len({stated_unit(table, column) for table in tables} - {None}) > 1:
            raise InputError(
                f"{text.label} holds tables in different units. Ingest them as separate files."
            )
    # An hour may straddle two exports, so pasted tables are read as one.
    table = replace(tables[0], cells=pl.concat(table.cells for table in tables))
    yield _piece(table, options, mast, replace(station, simulated=simulated))


def _piece(table: TextTable, options: ReadOptions, mast: Mast, station: Station) -> Piece:
    measured = Measurements(table.text, table.cells[LINE].to_numpy().astype(np.int64))
    values: dict[str, FloatArray] = {}
    for column in (_SPEED, GUST):
        if column in table.names:
            numbers, unit = read_numbers(table, column), _unit(table, column, options)
            values[column] = measured.speeds_m_s(numbers, table.names[column], unit).round(
                _DECIMALS
            )
            if column == _SPEED and not (numbers > np.floor(numbers))[values[column] >= 0].any():
                station = replace(station, rounding_m_s=1 / unit.per_m_s)
    if np.isnan(values[_SPEED]).all():
        raise InputError(
            f"{table.text.label}: column {table.names[_SPEED]} is empty. Check --speed-column."
        )
    if GUST in values:
        _check_gusts(table, values[_SPEED], values[GUST])
    if DIRECTION in table.names:
        numbers, name = read_directions_deg(table, DIRECTION), table.names[DIRECTION]
        values[DIRECTION] = measured.directions_deg(numbers, name, zero_is_calm=False)

    times = read_split_times(table, _TIME_PARTS[: len(mast.time_columns)], options.date_order)
    local_s, offsets_s = times.seconds, times.offsets_s
    step: Step = "hourly" if (local_s % DAY_S).any() else "daily"
    open_hours: tuple[int, ...] = ()
    if step == "daily":
        _check_one_row_a_day(table, local_s, values[_SPEED])
        rows = measured.table({"date": local_s // DAY_S} | values)
        rows = _days(table, rows, mast.averaging, measured.notices)
    else:
        utc_s = _in_utc(table, local_s, offsets_s, mast, measured.notices)
        rows = _hours(table, measured.table({_TIME: utc_s} | values), options, measured.notices)
        ends = rows[[0, -1]]
        open_hours = tuple(ends.filter(~pl.col(_IS_WHOLE))[_TIME])
        if mast.averaging.seconds < HOUR_S and MEAN in rows.columns:
            # A mean of several rounded values is finer than any of them.
            station = replace(station, rounding_m_s=0.0)
    return Piece(station, step, columns.complete(rows, step), tuple(measured.notices), open_hours)


def _unit(table: TextTable, column: str, options: ReadOptions) -> Unit:
    stated = stated_unit(table, column)
    if stated and options.unit and stated is not options.unit:
        raise InputError(
            f"{table.text.label}: column '{table.names[column]}' says {stated}, but --unit says "
            f"{options.unit}. Leave out --unit, or rename the column."
        )
    if unit := options.unit or stated or stated_unit(table, _SPEED):
        return unit
    raise InputError(
        f"{table.text.label}: column '{table.names[column]}' does not state its unit. "
        "Give --unit m/s, knots or km/h."
    )


def _check_gusts(table: TextTable, speeds_m_s: FloatArray, gusts_m_s: FloatArray) -> None:
    # A dead gust sensor writes zeros, which says nothing of the columns.
    if ((gusts_m_s < speeds_m_s) & (gusts_m_s > 0)).mean() > 0.5:
        raise InputError(
            f"{table.text.label}: most gusts in column {table.names[GUST]} lie below the means in "
            f"column {table.names[_SPEED]}. Check --speed-column and --gust-column."
        )


def _check_one_row_a_day(table: TextTable, local_s: IntArray, speeds_m_s: FloatArray) -> None:
    distinct = pl.DataFrame({_TIME: local_s, _SPEED: speeds_m_s}).n_unique()
    if distinct > 1.5 * len(np.unique(local_s)):
        raise InputError(
            f"{table.text.label} has several rows a day, but no time of day. "
            "Name its column with a further --time-column."
        )


def _in_utc(
    table: TextTable, local_s: IntArray, offsets_s: FloatArray, mast: Mast, notices: list[Notice]
) -> IntArray:
    """An offset in the cell comes first, then --time-zone, then UTC."""
    unstated = np.isnan(offsets_s)
    utc_s = local_s - np.nan_to_num(offsets_s).astype(np.int64)
    if not unstated.any():
        return utc_s
    if mast.time_zone is None:
        notices.append(Notice("no-time-zone", file=table.text.label))
        return utc_s
    # When summer time ends an hour comes twice, and the order of the rows tells which is which.
    runs_backward = (np.diff(local_s) < 0).mean() > 0.5 if len(local_s) > 1 else False
    clock = pl.col("clock")
    is_earlier = clock.is_last_distinct() if runs_backward else clock.is_first_distinct()
    which = pl.when(is_earlier).then(pl.lit("earliest")).otherwise(pl.lit("latest"))
    zoned = (clock * 1000).cast(pl.Datetime("ms")).dt.replace_time_zone
    try:
        converted = (
            pl.DataFrame({"clock": local_s})
            .select(zoned(mast.time_zone, ambiguous=which, non_existent="null").dt.epoch("s"))
            .to_series()
        )
    except pl.exceptions.ComputeError:
        raise InputError(f"Unknown --time-zone '{mast.time_zone}'. Give an IANA name.") from None
    if (skipped := converted.is_null().to_numpy() & unstated).any():
        row = int(skipped.argmax())
        moment = str(local_s.astype("datetime64[s]")[row]).replace("T", " ")
        raise InputError(
            f"{table.text.place(table.cells[LINE][row])}: {moment} does not exist in "
            f"{mast.time_zone}: the clocks went forward. If the logger ignores summer time, "
            "give --time-zone UTC, or Etc/GMT-1 for Dutch winter time."
        )
    return np.where(unstated, converted.fill_null(0).to_numpy(), utc_s)


def _days(
    table: TextTable, rows: pl.DataFrame, averaging: Averaging, notices: list[Notice]
) -> pl.DataFrame:
    column = {Averaging.HOUR: MEAN, Averaging.TEN_MINUTES: TEN_MINUTE, Averaging.GUST: GUST}
    if averaging not in column:
        raise InputError(
            f"{table.text.label} has dates without times, unfit for means over {averaging}. "
            "Add the time of day with a further --time-column."
        )
    notices.append(Notice("one-row-a-day", file=table.text.label))
    return rows.with_columns(pl.col(_SPEED).alias(column[averaging]))


def _hours(
    table: TextTable, rows: pl.DataFrame, options: ReadOptions, notices: list[Notice]
) -> pl.DataFrame:
    """Each hour's mean, highest 10-minute mean and highest gust, as far as the rows give them."""
    assert options.mast is not None
    averaging = options.mast.averaging
    step_s = _usual_step_s(rows[_TIME].to_numpy()) if rows.height > 1 else averaging.seconds
    if averaging is Averaging.HOUR and step_s < HOUR_S:
        raise InputError(
            f"{table.text.label} has a row every {step_s / 60:g} minutes, which does not fit "
            "hourly means. Check --averaging."
        )
    # A row counts in the interval that holds its middle.
    length_s = min(step_s, HOUR_S) if averaging is Averaging.GUST else averaging.seconds
    middle = pl.col(_TIME) + (length_s if options.stamp is Stamp.START else -length_s) // 2
    rows = rows.with_columns(middle)

    speed, summaries = pl.col(_SPEED), [(pl.len() >= HOUR_S // step_s).alias(_IS_WHOLE)]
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
        part = pl.col(_TIME) // _TEN_MINUTES_S
        rows = rows.with_columns(_mean(_TEN_MINUTES_S / step_s).over(part).alias(TEN_MINUTE))
        summaries.append(pl.col(TEN_MINUTE).max())
    if is_continuous or averaging is Averaging.HOUR:
        summaries.append(_mean(HOUR_S / min(step_s, HOUR_S)).alias(MEAN))
    if not is_continuous:
        code = _GAP_NOTICES.get(averaging, "gaps-without-hourly-means")
        gaps = {"step_minutes": step_s / 60, "averaging": str(averaging)}
        notices.append(Notice(code, file=table.text.label, **gaps))
    hour_end = (pl.col(_TIME) // HOUR_S + 1) * columns.HOUR_US
    hours = rows.group_by(hour_end).agg(summaries).sort(_TIME)
    if DIRECTION in rows.columns:
        direction = direction_deg(hours["east"].to_numpy(), hours["north"].to_numpy())
        hours = hours.with_columns(pl.Series(DIRECTION, direction, nan_to_null=True))
    lacking = hours[MEAN][1:-1].null_count() if MEAN in hours.columns else 0
    if lacking > _NOTABLE_SHARE * hours.height:
        label = table.text.label
        notices.append(Notice("hours-without-mean", file=label, count=lacking, hours=hours.height))
    return hours


def _usual_step_s(times_s: IntArray) -> int:
    gaps_s = np.diff(times_s)
    # A logger's clock may be off by a few seconds.
    steps_s, counts = np.unique(
        np.where(gaps_s > 50, (gaps_s + 30) // 60 * 60, gaps_s), return_counts=True
    )
    return int(steps_s[counts.argmax()])


def _mean(expected_rows: float) -> pl.Expr:
    speed = pl.col(_SPEED)
    return pl.when(speed.count() >= _LEAST_SHARE * expected_rows).then(
        speed.mean().round(_DECIMALS)
    )
