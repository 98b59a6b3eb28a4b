"""Checks that all measurements pass, whichever file they come from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from pipeline.core.arrays import BoolArray, FloatArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.columns import VARIABLE_DIRECTION
from pipeline.records.gate.no_values import is_code
from pipeline.records.gate.speeds import HIGHEST_SPEED_M_S, judge_speeds
from pipeline.records.options import Unit
from pipeline.records.tabular.texts import Text


@dataclass
class Measurements:
    """The rows of one table, with the line that each stands on."""

    text: Text
    lines: IntArray
    stray_share: float = 0.0
    """Up to this share of a column may be impossible, and is left out rather than refused."""
    notices: list[Notice] = field(default_factory=list)

    def refuse(self, faulty: BoolArray, numbers: FloatArray, name: str, fault: str) -> None:
        """Raise an error that names the line of the first faulty row, if there is one."""
        if faulty.any():
            row = faulty.argmax()
            value = "a blank" if np.isnan(numbers[row]) else f"{numbers[row]:g}"
            raise InputError(
                f"{self.text.place(self.lines[row])}: {value} in column {name} {fault}"
            )

    def speeds_m_s(self, numbers: FloatArray, name: str, unit: Unit) -> FloatArray:
        """Column `name`, converted from `unit`; NaN where a logger wrote a code for no value."""
        verdict = judge_speeds(numbers, unit)
        fault = (
            f"is no wind speed in {unit} (0 to {HIGHEST_SPEED_M_S:g} m/s). "
            "Check --unit, or empty the cell."
        )
        if verdict.doubtful is not None:
            row = verdict.doubtful.argmax()
            place = self.text.place(self.lines[row])
            self.notices.append(Notice("may-be-code", subject=place, value=numbers[row]))
        speeds = numbers / unit.per_m_s
        return self._blank(speeds, verdict.codes, verdict.impossible, numbers, name, fault)

    def directions_deg(self, numbers: FloatArray, name: str, *, zero_is_calm: bool) -> FloatArray:
        """North is 360. A calm or variable wind has no direction."""
        directions = numbers.copy()
        directions[numbers == VARIABLE_DIRECTION] = np.nan
        directions[numbers == 0] = np.nan if zero_is_calm else 360
        impossible = (directions < 0) | (directions > 360)
        fault = "is no direction in degrees (0 to 360). Correct it, or empty the cell."
        if not impossible.any():
            return directions
        codes = impossible & is_code(numbers)
        return self._blank(directions, codes, impossible & ~codes, numbers, name, fault)

    def table(
        self, values: Mapping[str, FloatArray | IntArray], rows: IntArray | slice = slice(None)
    ) -> pl.DataFrame:
        """The rows in order of the first column, their time; a repeated row counts once."""
        table = pl.DataFrame(
            pl.Series(name, column[rows], nan_to_null=True) for name, column in values.items()
        )
        key, *names = values
        times = values[key][rows]
        if (times[1:] > times[:-1]).all():
            return table
        by_time = table.with_columns(line=self.lines[rows]).group_by(key)
        differs = pl.any_horizontal(pl.col(names).min() != pl.col(names).max())
        clashes = by_time.agg("line", differs=differs).filter("differs").sort(key)
        if clashes.height:
            first, *_, last = clashes["line"][0]
            raise InputError(
                f"{self.text.place(last)} gives other values for the same time as "
                f"{self.text.row_word} {first}. Remove one of the two, or ingest the exports "
                "they came from as separate files."
            )
        return by_time.agg(pl.col(names).max()).sort(key)

    def _blank(
        self,
        values: FloatArray,
        codes: BoolArray | None,
        strays: BoolArray | None,
        numbers: FloatArray,
        name: str,
        fault: str,
    ) -> FloatArray:
        """An impossible value is refused, unless it is a stray or a logger's code for no value."""
        marked = [rows for rows in (codes, strays) if rows is not None]
        if not marked:
            return values
        if strays is not None and strays.mean() > self.stray_share:
            self.refuse(strays, numbers, name, fault)
        impossible = np.logical_or.reduce(marked)
        values[impossible] = np.nan
        row, count = impossible.argmax(), impossible.sum()
        text = self.text
        place = {"file": text.label, "numbering": text.row_word, "line": self.lines[row]}
        found = {"column": name, "value": numbers[row], "count": count, "others": count - 1}
        self.notices.append(Notice("impossible-value", **place, **found))
        return values
