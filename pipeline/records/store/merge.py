"""Adding a file's rows to a table.

A blank never replaces a value. Where two files give different values, a validated one wins. Among
equals the file whose record runs to the later day wins, for it was issued later; if they end on
the same day, the file that was received later.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import or_

import numpy as np
import polars as pl

from pipeline.core.arrays import IntArray
from pipeline.records.columns import GUST, HOUR_US, KEYS, SPEEDS, TEN_MINUTE, Piece, Step, iso_time
from pipeline.records.store.contents import Source
from pipeline.records.store.days import Days
from pipeline.records.store.raw import Receipt

REVISED, KEPT = "revised", "kept"
CONFLICTS = pl.Schema(
    {
        "time": pl.String(),
        "column": pl.String(),
        "stored": pl.Float64(),
        "offered": pl.Float64(),
        "outcome": pl.String(),
        "source": pl.String(),
        "sha256": pl.String(),
    }
)

# Far below any measurement, and above what a change of unit leaves behind.
_SAME = 1e-6


@dataclass(frozen=True)
class Merged:
    rows: pl.DataFrame
    conflicts: list[pl.DataFrame]


def source_of(piece: Piece, receipt: Receipt) -> Source:
    """What a table remembers of the file that this piece came from."""
    times = _times_with_wind(piece.rows, piece.step)
    ends = (_days(end, piece.step).astype("datetime64[D]") for end in (times[:1], times[-1:]))
    first, last = (end.item() if len(end) else None for end in ends)
    filled = [column for column in piece.rows.get_columns()[1:] if column.count()]
    names = tuple(column.name for column in filled)
    return Source(
        receipt.name, receipt.sha256, receipt.received, first, last, names, piece.validated
    )


def days_with_wind(rows: pl.DataFrame, step: Step) -> IntArray:
    """The distinct days, counted from 1970, on which the table has any speed."""
    days = _days(_times_with_wind(rows, step), step)
    return np.concatenate([days[:1], days[1:][days[1:] != days[:-1]]])


def merge(rows: pl.DataFrame, sources: Sequence[Source], piece: Piece, source: Source) -> Merged:
    """The stored rows, which came from `sources`, with the piece, which comes from `source`."""
    key, offered = KEYS[piece.step], piece.rows
    if rows.is_empty() or offered.is_empty() or rows[key][-1] < offered[key][0]:
        return Merged(pl.concat([rows, offered]), [])
    start, end = (
        rows[key].search_sorted(offered[key][0]),
        rows[key].search_sorted(offered[key][-1], "right"),
    )
    if rows[start:end].equals(offered.head(end - start)):
        # Most days, a file repeats what is stored and adds to its end.
        return Merged(pl.concat([rows[:start], offered, rows[end:]], rechunk=True), [])
    both = rows.join(offered, on=key, how="full", coalesce=True, suffix="_offered").sort(key)
    days = _days(both[key], piece.step).astype("datetime64[D]")
    stronger = [other for other in sources if other.last and _rank(other) > _rank(source)]
    columns, conflicts = [both[key]], []
    for name in rows.columns[1:]:
        stored, new = both[name], both[f"{name}_offered"]
        differs = ((stored - new).abs() > _SAME).fill_null(False)
        column = stored.fill_null(new)
        if piece.open_hours:
            # A logger's files may meet within an hour, whose peak is then the higher of the two.
            is_open = both[key].to_physical().is_in(piece.open_hours)
            if name in (TEN_MINUTE, GUST):
                column = new.zip_with(is_open & (new > stored).fill_null(False), column)
            differs &= ~is_open
        if differs.any():
            held = np.zeros(len(days), dtype=bool)
            for other in stronger:
                if name in other.columns:
                    held |= (days >= np.datetime64(other.first)) & (
                        days <= np.datetime64(other.last)
                    )
            column = new.zip_with(differs & pl.Series(~held), column)
            listed = pl.DataFrame(
                {"time": both[key], "stored": stored, "offered": new, "held": held}
            )
            conflicts.append(_conflicts(listed.filter(differs), name, source))
        columns.append(column.alias(name))
    return Merged(pl.DataFrame(columns), conflicts)


def days_lacking(piece: Piece, rows: pl.DataFrame) -> list[date]:
    """The days on which the rows have a value where the piece has none."""
    key, theirs = KEYS[piece.step], piece.rows
    if not rows[key].equals(theirs[key]):
        theirs = rows.select(key).join(theirs, on=key, how="left", maintain_order="left")
    lacks = reduce(or_, (rows[n].is_not_null() & theirs[n].is_null() for n in rows.columns))
    days = np.unique(_days(rows[key].filter(lacks), piece.step))
    return list(days.astype("datetime64[D]").tolist())


def outside(rows: pl.DataFrame, step: Step, spans: Sequence[Days]) -> pl.DataFrame:
    """The rows of other days than these."""
    days, kept = _days(rows[KEYS[step]], step).astype("datetime64[D]"), np.ones(rows.height, bool)
    for first, last in spans:
        kept &= (days < np.datetime64(first)) | (days > np.datetime64(last))
    return rows.filter(pl.Series(kept))


def _times_with_wind(rows: pl.DataFrame, step: Step) -> pl.Series:
    speeds = [rows[name] for name in SPEEDS if name in rows.columns]
    if not all(column.has_nulls() for column in speeds):
        return rows[KEYS[step]]
    return rows[KEYS[step]].filter(reduce(or_, (column.is_not_null() for column in speeds)))


def _rank(source: Source) -> tuple[bool, str, str]:
    return source.validated, str(source.last or ""), source.received


def _days(times: pl.Series, step: Step) -> IntArray:
    counts = times.to_physical().to_numpy().astype(np.int64, copy=False)
    return counts if step == "daily" else (counts - 1) // (24 * HOUR_US)


def _conflicts(listed: pl.DataFrame, name: str, source: Source) -> pl.DataFrame:
    return listed.select(
        iso_time(listed["time"]),
        column=pl.lit(name),
        stored="stored",
        offered="offered",
        outcome=pl.when("held").then(pl.lit(KEPT)).otherwise(pl.lit(REVISED)),
        source=pl.lit(source.name),
        sha256=pl.lit(source.sha256),
    ).cast(CONFLICTS)
