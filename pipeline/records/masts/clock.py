"""From a mast's clock to UTC."""

import numpy as np
import polars as pl

from pipeline.core.arrays import BoolArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.masts.statements import Statements, Zone, names_zone, zone_under
from pipeline.records.tabular.tables import LINE, TextTable, plain_name
from pipeline.records.tabular.times import HOUR_S, Times

_UNIX_TIME = r"^([1-9]\d{8}|1[0-8]\d{8})(\d{3})?(\.0+)?$"
_MOST_ZONES = 10
_START_OF_2000_S = 946_684_800


def in_utc(
    table: TextTable, times: Times, given: str | None, stated: Statements, notices: list[Notice]
) -> IntArray:
    """An offset in the cell comes first, then --time-zone, then what the file says, then UTC."""
    label, local_s = table.text.label, times.seconds
    unstated = np.isnan(times.offsets_s)
    utc_s = local_s - np.nan_to_num(times.offsets_s).astype(np.int64)
    if not unstated.any():
        return utc_s
    if given:
        moved_s = _from_zone(table, local_s, given, unstated)
        if stated.zone is not None and not _agrees(table, local_s, stated.zone, moved_s):
            words = {"stated": zone_words(stated.zone), "option": "--time-zone", "given": given}
            notices.append(Notice("overruled", file=label, **words))
    elif (own_s := _by_own_column(table, local_s, unstated)) is not None:
        moved_s = own_s
    elif table.cells["time"].str.contains(_UNIX_TIME).all():
        return utc_s
    elif stated.zone is not None:
        moved_s = _from_zone(table, local_s, stated.zone, unstated)
    elif stated.unclear_zone:
        raise _unclear_zone_error(label, stated.unclear_zone)
    else:
        notices.append(Notice("no-time-zone", file=label))
        return utc_s
    return np.where(unstated, moved_s, utc_s)


def dwd_times(times: Times) -> Times:
    """DWD's 10-minute values are in Central European Time up to 2000, and in UTC since."""
    return Times(times.seconds, np.where(times.seconds < _START_OF_2000_S, float(HOUR_S), 0.0))


def zone_words(zone: Zone) -> str:
    """A zone as people write it.

    >>> zone_words(0), zone_words(-12600), zone_words("Europe/Amsterdam")
    ('UTC', 'UTC-03:30', 'Europe/Amsterdam')
    """
    if isinstance(zone, str):
        return zone
    hours, minutes = divmod(abs(zone) // 60, 60)
    return f"UTC{'-' if zone < 0 else '+'}{hours:02}:{minutes:02}" if zone else "UTC"


def _by_own_column(table: TextTable, local_s: IntArray, wanted: BoolArray) -> IntArray | None:
    """Where a column gives each row's zone, such as CET and CEST."""
    for name, cells in table.columns_beside().items():
        if not names_zone(name):
            continue
        moved_s = local_s.copy()
        for cell in cells.unique().head(_MOST_ZONES + 1):
            zone, rows = zone_under(plain_name(name), cell), (cells == cell).to_numpy()
            if zone is None or cells.n_unique() > _MOST_ZONES:
                raise _unclear_zone_error(table.text.label, f"{name}: {cell}")
            moved_s[rows] = _from_zone(table, local_s, zone, rows & wanted)[rows]
        return moved_s
    return None


def _unclear_zone_error(label: str, words: str) -> InputError:
    return InputError(
        f"{label} says '{''.join(filter(str.isprintable, words[:60]))}', which does not settle its "
        "clock. Give --time-zone Europe/Amsterdam (with summer time), Etc/GMT-1 (Dutch winter "
        "time all year), UTC or another IANA name."
    )


def _agrees(table: TextTable, local_s: IntArray, zone: Zone, utc_s: IntArray) -> bool:
    no_rows = np.zeros(len(local_s), dtype=bool)
    return bool((_from_zone(table, local_s, zone, no_rows) == utc_s).all())


def _from_zone(table: TextTable, local_s: IntArray, zone: Zone, wanted: BoolArray) -> IntArray:
    """A time that the zone skips is refused in the `wanted` rows."""
    if isinstance(zone, int):
        return local_s - zone
    # When summer time ends an hour comes twice, and the order of the rows tells which is which.
    runs_backward = (np.diff(local_s) < 0).mean() > 0.5 if len(local_s) > 1 else False
    clock = pl.col("clock")
    is_earlier = clock.is_last_distinct() if runs_backward else clock.is_first_distinct()
    which = pl.when(is_earlier).then(pl.lit("earliest")).otherwise(pl.lit("latest"))
    zoned = (clock * 1000).cast(pl.Datetime("ms")).dt.replace_time_zone
    try:
        converted = (
            pl.DataFrame({"clock": local_s})
            .select(zoned(zone, ambiguous=which, non_existent="null").dt.epoch("s"))
            .to_series()
        )
    except pl.exceptions.ComputeError:
        raise InputError(f"Unknown --time-zone '{zone}'. Give an IANA name.") from None
    if (skipped := converted.is_null().to_numpy() & wanted).any():
        row = int(skipped.argmax())
        moment = str(local_s.astype("datetime64[s]")[row]).replace("T", " ")
        raise InputError(
            f"{table.text.place(table.cells[LINE][row])}: {moment} does not exist in "
            f"{zone}: the clocks went forward. If the logger ignores summer time, "
            "give --time-zone UTC, or Etc/GMT-1 for Dutch winter time."
        )
    return converted.fill_null(0).to_numpy()
