"""Settling how a table is read, from the options and the file; or proposing the command."""

import re
from dataclasses import dataclass, field, replace

from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.gate.labels import names_unit, unit_of_rows
from pipeline.records.gate.speeds import unit_in
from pipeline.records.masts.clock import zone_words
from pipeline.records.masts.heading import Heading
from pipeline.records.masts.layouts import DIRECTION, GUST, SPEED, TABLE
from pipeline.records.masts.statements import (
    Statements,
    height_in,
    read_statements,
    speaks_of_local_time,
    stamp_in,
    zone_in,
)
from pipeline.records.options import Averaging, Mast, ReadOptions, Stamp, Unit
from pipeline.records.tabular.cells import stated_unit
from pipeline.records.tabular.tables import TextTable, listing, plain_name
from pipeline.records.tabular.times import DAY_S

_SAME_HEIGHT_M = 0.51
_PLACEHOLDERS = {"--unit": "UNIT", "--averaging": "TIME", "--height": "M"}
_PLACEHOLDERS |= {"--latitude": "DEGREES", "--longitude": "DEGREES"}
_FAULT_HINTS = {
    "--unit": "Give --unit m/s, knots, km/h or mph.",
    "--averaging": "--averaging is the time that each speed is a mean over, or 3s for gusts.",
    "--height": "--height is the sensor's, in m above ground.",
}


@dataclass
class Choices:
    """The options, completed from the file as far as it goes."""

    heading: Heading
    options: ReadOptions
    mast: Mast
    open: list[str] = field(default_factory=list)
    """The options that only the user can give. `mast` may hold a proposal for them."""
    remark: str = ""
    notices: list[Notice] = field(default_factory=list)

    def settle_columns(self) -> None:
        """Columns that the user names are all that is read. Otherwise the heading adds the rest."""
        heading, mast = self.heading, self.mast
        if mast.time_columns and mast.speed_column:
            return
        times = mast.time_columns or heading.time_columns()
        speed = mast.speed_column or self._speed_column()
        self.mast = replace(mast, time_columns=times, speed_column=speed)
        self.open += ["--time-column"] * (not times) + ["--speed-column"] * (not speed)
        if speed:
            self.mast = replace(
                self.mast,
                gust_column=mast.gust_column or heading.companion(GUST, speed),
                direction_column=mast.direction_column or heading.companion(DIRECTION, speed),
            )

    def statements(self, table: TextTable, preamble: list[str]) -> Statements:
        """What a column's heading says comes before the preamble, and that before the layout."""
        stated, layout = read_statements(preamble), self.heading.layout
        clock = " ".join(map(self.heading.described, self.mast.time_columns))
        if (zone := zone_in(clock)) is not None:
            stated = replace(stated, zone=zone)
        elif stated.zone is None and speaks_of_local_time(clock):
            stated = replace(stated, unclear_zone=clock)
        elif stated.zone is None and not stated.unclear_zone:
            stated = replace(stated, zone=layout.zone)
        if layout.key == "toa5" and not stated.station:
            first = next((line for line in self.heading.preamble if "TOA5" in line.upper()), "")
            stated = replace(stated, station=[*re.findall(r'[^",;\t]+', first), "", ""][1] or None)
        mean_m, gust_m = (
            height_in(self.heading.described(table.names.get(role, ""))) for role in (SPEED, GUST)
        )
        if mean_m and gust_m and mean_m != gust_m:
            heights = {"mean_m": mean_m, "gust_m": gust_m}
            self.notices.append(Notice("gust-at-other-height", file=table.text.label, **heights))
        stamp = stamp_in(clock) or stated.stamp or layout.stamp
        return replace(stated, stamp=stamp, height_m=mean_m or stated.height_m)

    def unit(self, table: TextTable, role: str, stated: Statements) -> Unit | None:
        """Of the speed or the gust. A column's own unit is never overruled."""
        name, layout, given = table.names[role], self.heading.layout, self.options.unit
        is_standard = any(name in self.heading.columns(each) for each in (SPEED, GUST))
        own = stated_unit(table, role) or unit_in(self.heading.described(name))
        own = own or _unit_of_rows(table) or (layout.unit if is_standard else None)
        if own and given and own is not given:
            raise InputError(
                f"{table.text.label}: column '{name}' says {own}, but --unit says "
                f"{given}. Leave out --unit, or rename the column."
            )
        if given and not own and (said := stated.unit or stated.other_unit) not in (None, given):
            self._overruled(table, "--unit", said, given)
        unit = given or own or (self.unit(table, SPEED, stated) if role == GUST else stated.unit)
        if not unit and "--unit" not in self.open:
            self.open.append("--unit")
        return unit

    def stamp(self, table: TextTable, stated: Statements) -> Stamp | None:
        """None if neither the user nor the file tells."""
        given = self.options.stamp
        if given and stated.stamp not in (None, given):
            self._overruled(table, "--stamp", stated.stamp, given)
        return given or stated.stamp

    def settle_averaging(self, step_s: int | None) -> None:
        """A logger averages over its step. Of any other table that is only the likeliest."""
        layout, speed = self.heading.layout, self.mast.speed_column or ""
        averaging = self.mast.averaging or layout.averaging
        if not self.mast.averaging and speed not in self.heading.columns(SPEED):
            # A gust, or a column that the layout does not know.
            averaging = Averaging.GUST if speed in self.heading.columns(GUST) else None
            if not averaging or layout is TABLE:
                self.open.append("--averaging")
        elif not averaging:
            averaging = next((each for each in Averaging if each.seconds == step_s), None)
            is_sampled = "| Smp" in self.heading.described(speed)
            if not averaging or layout is TABLE or layout.columns or is_sampled or step_s == DAY_S:
                self.open.append("--averaging")
        self.mast = replace(self.mast, averaging=averaging)

    def proposal_fault(self, label: str, file: str) -> str:
        """What the table `label` leaves open, and the command that would read its `file`."""
        mast, options = self.mast, self.options
        values: list[tuple[str, object]] = [
            ("--mast", mast.name),
            *(("--time-column", name) for name in mast.time_columns or [None]),
            ("--speed-column", mast.speed_column),
            ("--gust-column", mast.gust_column),
            ("--direction-column", mast.direction_column),
            *(("--where", condition) for condition in mast.where),
            ("--unit", options.unit),
            ("--averaging", mast.averaging),
            ("--time-zone", mast.time_zone),
            ("--stamp", options.stamp),
            ("--date-order", options.date_order),
            ("--height", mast.height_m),
            ("--latitude", mast.latitude),
            ("--longitude", mast.longitude),
        ]
        words = [
            f"{flag} {_PLACEHOLDERS.get(flag, 'NAME') if value is None else _quoted(value)}"
            for flag, value in values
            if value is not None or flag in self.open
        ]
        needed = ", ".join(dict.fromkeys(flag for flag, _ in values if flag in self.open))
        hints = [self.remark, *(hint for flag, hint in _FAULT_HINTS.items() if flag in self.open)]
        return " ".join(
            [
                f"{label} needs {needed}.",
                *filter(None, hints),
                f"Check and complete: windmark ingest {_quoted(file)}",
                *words,
            ]
        )

    def _speed_column(self) -> str | None:
        heading, height_m = self.heading, self.mast.height_m
        names = heading.columns(SPEED) or heading.columns(GUST)
        at_height = [
            name
            for name in names
            if height_m
            and abs((height_in(heading.described(name)) or 0) - height_m) < _SAME_HEIGHT_M
        ]
        names = at_height or names
        if len(names) > 1:
            self.open.append("--speed-column")
            self.remark = _several_speeds_fault(names)
        return next(iter(names), None)

    def _overruled(self, table: TextTable, option: str, stated: object, given: object) -> None:
        words = {"stated": str(stated), "option": option, "given": str(given)}
        self.notices.append(Notice("overruled", file=table.text.label, **words))


def differing_fault(first: Statements, other: Statements) -> str | None:
    """What two tables of one file state differently, if anything."""
    for name in ("station", "height_m", "zone", "stamp", "unit"):
        values = [getattr(first, name), getattr(other, name)]
        if None not in values and values[0] != values[1]:
            one, two = map(zone_words if name == "zone" else str, values)
            return (
                f"holds tables that differ in {plain_name(name).removesuffix(' m')}: "
                f"{listing([one])} and {listing([two])}. Ingest them as separate files."
            )
    return None


def _unit_of_rows(table: TextTable) -> Unit | None:
    for name, cells in table.columns_beside().items():
        if names_unit(name):
            written = unit_of_rows(table.text.label, name, cells.unique(maintain_order=True))
            return stated_unit(replace(table, names={name: name}, units={name: written}), name)
    return None


def _several_speeds_fault(names: list[str]) -> str:
    return f"It has several speeds, each a mast of its own: {listing(names)}."


def _quoted(value: object) -> str:
    """In double quotes, which every shell takes; without what a shell would act on inside them."""
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    text = "".join(c if c.isprintable() and c not in '"$`!' else "?" for c in text)
    return text if re.fullmatch(r"[\w./:=+-]+", text) else f'"{text}"'
