"""KNMI's fields, once they are numbers, to the store's columns: checked, in m/s, by station."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from pipeline.core.arrays import BoolArray, FloatArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records import columns
from pipeline.records.columns import KEYS, Piece, Step
from pipeline.records.gate.speeds import check_level, unit_in
from pipeline.records.masts.statements import read_statements
from pipeline.records.options import KNOT_M_S, ReadOptions, Stamp, Unit
from pipeline.records.stations import FIRST_MAST_NUMBER, Station, knmi_stations
from pipeline.records.tabular.measurements import Measurements
from pipeline.records.tabular.texts import Text

STATION, DATE, HOUR = "STN", "YYYYMMDD", "HH"
_COLUMNS: dict[Step, dict[str, str]] = {
    "daily": {
        "FHX": columns.MEAN,
        "FXX": columns.GUST,
        "FG": columns.DAILY_MEAN,
        "DDVEC": columns.DIRECTION,
        "FHXH": columns.MEAN_HOUR,
        "FXXH": columns.GUST_HOUR,
    },
    "hourly": {
        "FH": columns.MEAN,
        "FF": columns.TEN_MINUTE,
        "FX": columns.GUST,
        "DD": columns.DIRECTION,
    },
}
FIELDS = _COLUMNS["daily"] | _COLUMNS["hourly"]
SPEED_FIELDS = tuple(name for name, column in FIELDS.items() if column in columns.SPEEDS)

_STATION_LINE = re.compile(
    r"[\s\"#]*(\d{1,3}):?[\s,;]+(-?\d+\.\d+)[\s,;]+(-?\d+\.\d+)[\s,;]+(-?\d+\.?\d*)[\s,;]+(.*)"
)
# KNMI's own lines are its legend, its source, and remarks of more than a screen's width.
_KNMI_NOTE = re.compile(r"[\s\"#]*+([A-Z][A-Z0-9]{0,7}[\s,;]*[=:]|Opmerking|Comment|.{200})")
_SPEED_LEGEND = re.compile(r"[\s\"#]*+(FHX?|FXX?|FF|FG)[\s,;]*[=:].{0,200}")
_DAY_US = 24 * columns.HOUR_US
_CALM_TENTHS = 25
_CALM_DAY_GUST_TENTHS = 45
_SAMPLE_ROWS = 500
# KNMI's own files hold a few directions such as 2650, and a refresh cannot mend them.
_STRAY_SHARE = 0.001


def step_of(fields: Iterable[str]) -> Step:
    """Whether a table with these fields of KNMI's holds days or hours.

    >>> step_of(["STN", "FHX"]), step_of(["STN", "FH"])
    ('daily', 'hourly')
    """
    return "hourly" if {"FH", "FF", "FX"}.intersection(fields) else "daily"


@dataclass(frozen=True)
class KnmiRows:
    text: Text
    notes: list[str]
    names: dict[str, str]
    """Each field's name as the file writes it."""
    lines: IntArray
    fields: dict[str, FloatArray]
    """NaN where blank; the date in days since 1970."""
    options: ReadOptions
    has_header: bool = True
    stated_units: dict[str, Unit | None] = field(default_factory=dict)

    def pieces(self) -> Iterator[Piece]:
        """The checked rows of each station in the table."""
        step = step_of(self.fields)
        self._check_titles(step)
        measured = Measurements(self.text, self.lines, _STRAY_SHARE)
        values = {}
        for name, column in _COLUMNS[step].items():
            if name not in self.fields:
                continue
            numbers, written = self.fields[name], self.names[name]
            if name in SPEED_FIELDS:
                values[column] = measured.speeds_m_s(numbers, written, self._unit(name))
            elif column == columns.DIRECTION:
                values[column] = measured.directions_deg(numbers, written, zero_is_calm=True)
            else:
                self._refuse((numbers < 1) | (numbers > 24), name, "is not an hour from 1 to 24.")
                values[column] = numbers
        keys = self.fields[DATE] if step == "daily" else self._hour_ends() * columns.HOUR_US
        timed = {KEYS[step]: keys.astype(np.int64)} | values
        if not self.has_header:
            measured.notices.append(Notice("no-header", file=self.text.label, step=step))
        for station, rows in self._stations():
            table = columns.complete(measured.table(timed, rows), step)
            notices = measured.notices + self._levels(step, keys, values, rows)
            yield Piece(station, step, table, tuple(notices))

    def _check_titles(self, step: Step) -> None:
        """Whoever converted a table may have said so above it, and kept KNMI's names."""
        stated = read_statements([note for note in self.notes if not _KNMI_NOTE.match(note)])
        legends = (_SPEED_LEGEND.match(note) for note in self.notes)
        units = {stated.unit, stated.other_unit, *(unit_in(each[0]) for each in legends if each)}
        # A title that says m/s is often meant loosely, and `_unit` can tell those from tenths.
        units -= {None, Unit.TENTHS, Unit.M_S}
        if units and not self.options.unit and not any(self.stated_units.values()):
            raise InputError(
                f"{self.text.label} says {min(map(str, units))} above its table, but KNMI writes "
                "tenths of m/s. Give the unit of its speeds with --unit."
            )
        if step == "hourly" and (stated.zone or stated.unclear_zone):
            raise InputError(
                f"{self.text.label} says above its table that its hours are not in UT, as KNMI's "
                "are. Convert them and remove that line, or read it with --mast and its options."
            )

    def _levels(
        self, step: Step, keys: FloatArray, values: dict[str, FloatArray], rows: IntArray | slice
    ) -> list[Notice]:
        """Only where a unit is stated, since that may be the wrong one."""
        notices = []
        for name in sorted(set(SPEED_FIELDS).intersection(_COLUMNS[step], self.fields)):
            if (self.options.unit or self.stated_units.get(name)) not in (None, Unit.TENTHS):
                column, subject = FIELDS[name], f"{self.text.label} ({self.names[name]})"
                days = keys[rows].astype(np.int64) // (1 if step == "daily" else _DAY_US)
                gusts = column == columns.GUST
                notices += check_level(subject, days, values[column][rows], gusts=gusts)
        return notices

    def _refuse(self, faulty: BoolArray, name: str, problem: str) -> None:
        Measurements(self.text, self.lines).refuse(
            faulty, self.fields[name], self.names.get(name, name), problem
        )

    def _unit(self, name: str) -> Unit:
        """KNMI's tenths, unless the header or the user says otherwise or values raise doubt."""
        speeds = self.fields[name]
        sample = speeds[:: len(speeds) // _SAMPLE_ROWS + 1]
        sample = sample[sample > 0]
        if unit := self.options.unit or self.stated_units.get(name):
            if unit is not Unit.TENTHS and len(sample) >= 3 and not (sample % 10).any():
                raise InputError(
                    f"{self.text.label}: every speed in column {self.names[name]} is a multiple "
                    f"of 10, so they are still KNMI's tenths and not {unit}. Give --unit 0.1m/s."
                )
            return unit
        remedy = "Give --unit m/s if the speeds were converted, or --unit 0.1m/s if not."
        self._refuse(speeds > np.floor(speeds), name, f"is not in whole tenths of m/s. {remedy}")
        # Daily means are not rounded further, so only their level tells, and only if alone.
        if name == "FG" and {"FHX", "FXX"}.intersection(self.fields):
            return Unit.TENTHS
        # KNMI rounds to whole m/s or knots before it writes tenths.
        knots = np.rint(sample / (10 * KNOT_M_S))
        is_rounded = (sample % 10 == 0) | (np.abs(sample - knots * 10 * KNOT_M_S) <= 0.6)
        # A list of storms in m/s has gusts that would pass for a light wind in tenths.
        calm = _CALM_DAY_GUST_TENTHS if name == "FXX" else _CALM_TENTHS
        if len(sample) and is_rounded.mean() < 0.75 and np.median(sample) < calm:
            raise InputError(
                f"{self.text.label}: the speeds in column {self.names[name]}, around "
                f"{np.median(sample):g}, look like m/s, but KNMI writes tenths of m/s. {remedy}"
            )
        return Unit.TENTHS

    def _hour_ends(self) -> FloatArray:
        """In hours since 1970. KNMI's hour 1 ends at 01:00 UT, and hour 24 at the next midnight."""
        if HOUR not in self.fields:
            raise InputError(
                f"{self.text.label} has hourly columns but no hour. Add KNMI's column HH."
            )
        hours = self.fields[HOUR]
        self._refuse(
            ~(hours <= 24) | (hours != np.floor(hours)), HOUR, "is not a whole hour up to 24."
        )
        is_clock = HOUR not in self.names
        stamp = self.options.stamp
        if stamp is None and (is_clock or hours.min() < 1):
            # Whole days of KNMI's hours run from 01:00 to midnight if the end is meant.
            moments = self.fields[DATE] * 24 + hours
            if (moments.min() % 24, moments.max() % 24) != (1, 0):
                raise InputError(
                    f"{self.text.label} does not number its hours 1 to 24 as KNMI does. Give "
                    "--stamp start if 00:00 is a day's first hour, or --stamp end if its last."
                )
        return self.fields[DATE] * 24 + hours + (stamp is Stamp.START)

    def _stations(self) -> Iterator[tuple[Station, IntArray | slice]]:
        listed = self._listed_stations()
        if STATION in self.fields:
            numbers = self.fields[STATION]
            self._refuse(
                ~((numbers >= 1) & (numbers < FIRST_MAST_NUMBER) & (numbers == np.floor(numbers))),
                STATION,
                "is not a KNMI station number. For your own mast, give --mast and its options.",
            )
            found = [numbers[0]] if (numbers == numbers[0]).all() else list(np.unique(numbers))
        elif self.options.station or len(listed) == 1:
            found = [self.options.station or next(iter(listed))]
        else:
            raise InputError(
                f"{self.text.label} has no column STN. Give its station with --station NUMBER."
            )
        if self.options.station and found != [self.options.station]:
            raise InputError(
                f"{self.text.label} names its own stations, which are not just "
                f"{self.options.station}. Leave out --station."
            )
        simulated = any("SIMULATED" in note for note in self.notes)
        # A simulated station may borrow a number, but it stands where its file says.
        known = knmi_stations() | listed if simulated else listed | knmi_stations()
        for number in map(int, found):
            station = replace(
                known.get(number, Station(number, f"Station {number}")), simulated=simulated
            )
            yield station, slice(None) if len(found) == 1 else np.flatnonzero(numbers == number)

    def _listed_stations(self) -> dict[int, Station]:
        """The station table that the script service puts in its preamble."""
        listed = {}
        for note in self.notes:
            if line := _STATION_LINE.match(note):
                number, name = int(line[1]), line[5].strip(' \t\r",;')
                longitude, latitude, altitude_m = map(float, line.group(2, 3, 4))
                name = name.title() if name.isupper() else name or f"Station {number}"
                listed[number] = Station(number, name, latitude, longitude, altitude_m)
        return listed
