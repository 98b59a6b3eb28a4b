"""Reading the table of a mast, a logger or a weather service other than KNMI."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records import columns
from pipeline.records.columns import MEAN, SPEEDS, Piece
from pipeline.records.gate.labels import names_unit
from pipeline.records.gate.speeds import check_level
from pipeline.records.masts import sensors
from pipeline.records.masts.choices import Choices, differing_fault
from pipeline.records.masts.clock import dwd_times, in_utc
from pipeline.records.masts.heading import read_heading
from pipeline.records.masts.hours import (
    IS_WHOLE,
    SPEED_DECIMALS,
    TIME,
    as_days,
    as_hours,
    nothing_kept_error,
    usual_step_s,
)
from pipeline.records.masts.layouts import DIRECTION, GUST, SPEED, TABLE
from pipeline.records.masts.statements import Statements, names_zone, read_statements
from pipeline.records.masts.stations import is_knmi_name, missing_facts, named_mast, with_facts
from pipeline.records.masts.understood import clock_words, understood
from pipeline.records.options import Averaging, Mast, ReadOptions, Stamp, Unit, is_mast_name
from pipeline.records.stations import WEATHER_MODEL, Station
from pipeline.records.tabular.cells import read_numbers, stated_unit
from pipeline.records.tabular.compass import read_directions_deg
from pipeline.records.tabular.measurements import Measurements
from pipeline.records.tabular.tables import (
    LINE,
    TextTable,
    find_tables,
    missing_column_error,
    named_columns,
    plain_name,
)
from pipeline.records.tabular.texts import NoRecordsError, Text
from pipeline.records.tabular.times import DAY_S, HOUR_S, read_split_times

_TIME_PARTS = (TIME, "time 2", "time 3", "time 4", "time 5")
_REPORT_STEP_S = 1800
_LONGEST_NAME = 60
_SERVICES = {"dwd": "DWD", "isd": "NOAA", "gsod": "NOAA", "open-meteo": "Open-Meteo"}
_MODEL_HEADER = re.compile(
    r'(?i)(?<![^\r\n])[" ]*+(location_id[",;\t ]++)?(current\w*_)?time[" ]*+[,;\t][^\r\n]*'
)


class UnknownTableError(NoRecordsError):
    """The text has no header with a time and a wind speed."""


@dataclass
class MastReader:
    """Reads the tables of one file, which must all be of one sensor."""

    file: str
    options: ReadOptions
    station: Station | None
    """Settled by an earlier reading, or else by this file's first table."""
    masts: Callable[[], Sequence[Station]]
    dwd_place: Callable[[], Statements]
    _first: Statements | None = None

    def read(self, text: Text) -> Iterator[Piece]:
        """The mast's hours, or its days if the table has one row a day."""
        mast = self.options.mast or Mast()
        choices = Choices(read_heading(text, mast), self.options, mast)
        choices.settle_columns()
        if not (choices.mast.time_columns and choices.mast.speed_column):
            raise self._unknown_error(text, choices)
        if choices.heading.layout.key == "open-meteo":
            text = _one_model_table(text, choices.mast.speed_column)
        if self.options.mast or choices.heading.layout is not TABLE:
            yield self._piece(text, choices)
            return
        # Nobody has said that this is a mast's table, so all that it can get is a proposal.
        try:
            yield self._piece(text, choices)
        except InputError as error:
            raise NoRecordsError(
                f"{text.label} is not a KNMI record. Read as a mast's table: {error}"
            ) from None

    def _unknown_error(self, text: Text, choices: Choices) -> NoRecordsError:
        mast = choices.mast
        named = [name for name in (*mast.time_columns, mast.speed_column) if name]
        if named and not choices.heading.names:
            return missing_column_error(text, named)
        choices.open += ["--mast"] * (not mast.name) + ["--averaging"] * (not mast.averaging)
        return UnknownTableError(choices.proposal_fault(text.label, self.file))

    def _piece(self, text: Text, choices: Choices) -> Piece:
        layout = choices.heading.layout
        table, stated, simulated = self._table(text, choices)
        mast, notices = choices.mast, choices.notices
        times = read_split_times(
            table, _TIME_PARTS[: len(mast.time_columns)], self.options.date_order
        )
        if layout.key == "dwd" and table.names[SPEED].endswith("_10") and not mast.time_zone:
            times = dwd_times(times)
        is_daily = not (times.seconds % DAY_S).any()
        times_s = (
            times.seconds if is_daily else in_utc(table, times, mast.time_zone, stated, notices)
        )
        distinct_s = np.unique(times_s)
        step_s = usual_step_s(distinct_s) if len(distinct_s) > 1 else None
        units = {
            role: choices.unit(table, role, stated) for role in (SPEED, GUST) if role in table.names
        }
        stamp = choices.stamp(table, stated)
        choices.settle_averaging(step_s)
        is_first_reading = self._first is not None or not self.station
        station = replace(self._station(text, choices, stated), simulated=simulated)
        averaging = choices.mast.averaging
        assert averaging
        step_s = step_s or averaging.seconds
        if layout.are_reports:
            step_s = max(step_s, _REPORT_STEP_S)
        elif (
            len(distinct_s) < len(times_s)
            or step_s < averaging.seconds
            or sensors.take_turns(choices.heading.first_rows)
        ):
            _check_one_sensor(table, choices, times_s)

        measured = Measurements(
            text, table.cells[LINE].to_numpy().astype(np.int64), notices=notices
        )
        values, rounding_m_s = _values(table, measured, units, stated)
        subject = f"{text.label} ({table.names[SPEED]})"
        are_gusts = averaging is Averaging.GUST
        notices += check_level(subject, times_s // DAY_S, values[SPEED], gusts=are_gusts)
        open_hours: tuple[int, ...] = ()
        if is_daily:
            _check_one_row_a_day(table, times_s, values[SPEED])
            # A logger writes a day's row at the midnight that ends it.
            is_next_day = stamp is Stamp.END and table.cells[TIME].str.contains(":").all()
            rows = measured.table({"date": times_s // DAY_S - is_next_day} | values)
            rows = as_days(text.label, rows, averaging, notices)
        else:
            timed = {TIME: times_s} | values
            rows = _highest(timed) if layout.are_reports else measured.table(timed)
            rows = as_hours(text.label, rows, averaging, stamp or Stamp.END, step_s, notices)
            open_hours = tuple(rows[[0, -1]].filter(~pl.col(IS_WHOLE))[TIME])
            if averaging.seconds < HOUR_S and MEAN in rows.columns:
                # A mean of several rounded values is finer than any of them.
                rounding_m_s = 0.0
        if is_first_reading and not any(
            rows[name].count() for name in SPEEDS if name in rows.columns
        ):
            raise nothing_kept_error(text.label, averaging, step_s)
        if choices.mast != self.options.mast or stated != Statements():
            clock = None if is_daily else clock_words(table, times, mast, stated)
            notices.append(understood(table, choices, station, units[SPEED], clock, stamp))
        step: columns.Step = "daily" if is_daily else "hourly"
        station = replace(station, rounding_m_s=rounding_m_s)
        return Piece(station, step, columns.complete(rows, step), tuple(notices), open_hours)

    def _table(self, text: Text, choices: Choices) -> tuple[TextTable, Statements, bool]:
        """The chosen rows, what the file states of them, and whether they are simulated."""
        mast, heading = choices.mast, choices.heading
        where = {plain_name(condition.partition("=")[0]) for condition in mast.where}
        tables = _tables(text, mast, lambda name: _describes_row(name) or plain_name(name) in where)
        for role in {SPEED, GUST}.intersection(tables[0].names):
            if len({stated_unit(table, role) for table in tables} - {None}) > 1:
                raise InputError(
                    f"{text.label} holds tables in different units. Ingest them as separate files."
                )
        table = sensors.chosen_rows(_as_one(tables), mast.where)
        preamble = heading.preamble if heading.names else tables[0].notes
        stated = sensors.with_place(choices.statements(table, preamble), table, mast.where)
        pasted = [read_statements(each.notes) for each in tables] if len(tables) > 1 else []
        pairs = [(self._first or stated, stated), *((pasted[0], other) for other in pasted)]
        if fault := next(filter(None, (differing_fault(*pair) for pair in pairs)), None):
            raise InputError(f"{self.file} {fault}")
        cells = [
            table.cells[role].str.extract(pattern).fill_null("")
            for role, pattern in heading.layout.packed.items()
            if role in table.names and table.names[role] in heading.columns(role)
        ]
        simulated = any("SIMULATED" in note for each in tables for note in each.notes)
        return replace(table, cells=table.cells.with_columns(cells)), stated, simulated

    def _station(self, text: Text, choices: Choices, stated: Statements) -> Station:
        """The mast with its facts, once nothing is left open."""
        mast, layout, station = choices.mast, choices.heading.layout, self.station
        if not station:
            if layout.key == "dwd" and stated.latitude is None:
                place = self.dwd_place()
                stated = replace(stated, latitude=place.latitude, longitude=place.longitude)
            if abs(stated.latitude or 0) > 90 or abs(stated.longitude or 0) > 180:
                stated = replace(stated, latitude=None, longitude=None)
            name = mast.name or _name(layout.key, stated)
            known = named_mast(self.masts(), name) if name else Station(0, "")
            station = with_facts(known, mast, stated, text.label, choices.notices)
            if station.sensor_height_m is None and layout.height_m:
                station = replace(station, sensor_height_m=layout.height_m)
                choices.notices.append(
                    Notice("standard-height", mast=name, height_m=layout.height_m)
                )
            if layout.key == "open-meteo":
                station = replace(station, kind=WEATHER_MODEL)
            choices.open += ["--mast"] * (not name) + missing_facts(station)
            self._first = stated
        if choices.open:
            raise InputError(choices.proposal_fault(text.label, self.file))
        if layout.key == "open-meteo":
            choices.notices.append(Notice("model-wind", mast=station.name))
        elif (layout.are_reports or layout.key == "gsod") and mast.averaging is layout.averaging:
            choices.notices.append(Notice("reports-as-means", mast=station.name))
        self.station = station
        return station


def _name(layout: str, stated: Statements) -> str | None:
    """A name from the file, which is no number and none of KNMI's."""
    name = stated.station
    if layout == "open-meteo" and stated.latitude and stated.longitude and stated.height_m:
        name = f"{stated.latitude:.2f} {stated.longitude:.2f} {stated.height_m:g} m"
    if not name:
        return None
    name = f"{_SERVICES.get(layout, '')} {name[:_LONGEST_NAME]}".strip()
    # A spreadsheet would take a name that starts with a sign for a formula.
    return name if is_mast_name(name) and name[0].isalnum() and not is_knmi_name(name) else None


def _describes_row(name: str) -> bool:
    return sensors.tells_place(name) or names_zone(name) or names_unit(name)


def _one_model_table(text: Text, speed_column: str) -> Text:
    """Open-Meteo puts its current, hourly and daily tables under each other."""
    headers = list(_MODEL_HEADER.finditer(text.content))
    ours = next((n for n, header in enumerate(headers) if speed_column in header[0]), len(headers))
    others = [header for header in headers[ours:] if header[0] != headers[ours][0]]
    return replace(text, content=text.content[: others[0].start()]) if others else text


def _tables(text: Text, mast: Mast, beside: Callable[[str], bool]) -> list[TextTable]:
    named = {SPEED: mast.speed_column, GUST: mast.gust_column, DIRECTION: mast.direction_column}
    wanted = dict(zip(_TIME_PARTS, mast.time_columns, strict=False))
    wanted |= {role: name for role, name in named.items() if name}
    tables = find_tables(text, replace(named_columns(wanted, key=SPEED), beside=beside))
    if not tables:
        raise missing_column_error(text, list(wanted.values()))
    if not any(table.cells.height for table in tables):
        raise NoRecordsError(f"{text.label} has a header but no rows. Export it again.")
    return tables


def _as_one(tables: Sequence[TextTable]) -> TextTable:
    """An hour may straddle two exports, so pasted tables are read as one."""
    names = {key: name for table in reversed(tables) for key, name in table.names.items()}
    cells = pl.concat((table.cells for table in tables), how="diagonal").fill_null("")
    return replace(tables[0], names=names, cells=cells)


def _check_one_sensor(table: TextTable, choices: Choices, times_s: IntArray) -> None:
    whole = _as_one(_tables(table.text, choices.mast, lambda name: True))
    chosen = whole.cells.filter(pl.col(LINE).is_in(table.cells[LINE].implode()))
    beside = replace(whole, cells=chosen).columns_beside()
    if name := sensors.separating_column(beside, times_s):
        held = beside[name].unique(maintain_order=True).to_list()
        raise sensors.several_sensors_error(table, name, held)


def _values(
    table: TextTable, measured: Measurements, units: dict[str, Unit | None], stated: Statements
) -> tuple[dict[str, FloatArray], float]:
    """The speeds in m/s and the directions, and the step that the speeds were rounded to."""
    values, rounding_m_s = {}, 0.0
    for role, unit in units.items():
        assert unit
        numbers = read_numbers(table, role)
        if stated.no_value:
            numbers[numbers == stated.no_value] = np.nan
        values[role] = measured.speeds_m_s(numbers, table.names[role], unit).round(SPEED_DECIMALS)
        if role == SPEED and not (numbers > np.floor(numbers))[values[role] >= 0].any():
            rounding_m_s = 1 / unit.per_m_s
    if np.isnan(values[SPEED]).all():
        raise InputError(
            f"{table.text.label}: column {table.names[SPEED]} is empty, or holds only codes for "
            "no value. Check --speed-column."
        )
    if GUST in values:
        _check_gusts(table, values[SPEED], values[GUST])
    if DIRECTION in table.names:
        numbers = read_directions_deg(table, DIRECTION)
        if stated.no_value and not 0 <= stated.no_value <= 360:
            numbers[numbers == stated.no_value] = np.nan
        name = table.names[DIRECTION]
        values[DIRECTION] = measured.directions_deg(numbers, name, zero_is_calm=False)
    return values, rounding_m_s


def _highest(timed: dict[str, FloatArray | IntArray]) -> pl.DataFrame:
    """Of several reports for one moment, such as a METAR and a SYNOP, the highest speeds count."""
    rows = pl.DataFrame(timed, nan_to_null=True).sort(SPEED, descending=True, nulls_last=True)
    direction = [pl.col(DIRECTION).first()] if DIRECTION in timed else []
    return rows.group_by(TIME).agg(pl.exclude(DIRECTION).max(), *direction).sort(TIME)


def _check_gusts(table: TextTable, speeds_m_s: FloatArray, gusts_m_s: FloatArray) -> None:
    # A dead gust sensor writes zeros, which says nothing of the columns.
    both = ~np.isnan(speeds_m_s + gusts_m_s)
    if ((gusts_m_s < speeds_m_s) & (gusts_m_s > 0)).sum() > both.sum() / 2:
        raise InputError(
            f"{table.text.label}: most gusts in column {table.names[GUST]} lie below the means in "
            f"column {table.names[SPEED]}. Check --speed-column and --gust-column."
        )


def _check_one_row_a_day(table: TextTable, local_s: IntArray, speeds_m_s: FloatArray) -> None:
    distinct = pl.DataFrame({TIME: local_s, SPEED: speeds_m_s}).n_unique()
    if distinct > 1.5 * len(np.unique(local_s)):
        raise InputError(
            f"{table.text.label} has several rows a day, but no time of day. "
            "Name its column with a further --time-column."
        )
