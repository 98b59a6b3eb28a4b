"""What a refresh did, for the terminal, for JSON and for Prefect's artifact."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date, timedelta
from pathlib import Path

from pipeline.jobs.publish import StationSummary
from pipeline.records.store.contents import StoredStation
from pipeline.records.store.writing import StationChange

STALE_AFTER = timedelta(days=7)
CLOSED_AFTER = timedelta(days=365)
LEAST_MOVE_M_S = 0.05

_MOST_LINES = 5
_SPEEDS = {
    "measured": "hourly mean as measured at the sensor",
    "basic": "basic wind (10-minute mean at 10 m, z0 = 0.05 m)",
}


@dataclass(frozen=True)
class RecordChange:
    station: int
    name: str
    new_days: int
    revised_values: int


@dataclass(frozen=True)
class Move:
    """Of a 50-year speed; None where there was or is none."""

    station: int
    name: str
    basis: str
    before_m_s: float | None
    after_m_s: float | None


@dataclass(frozen=True)
class Stale:
    station: int
    name: str
    last: date


@dataclass(frozen=True)
class Note:
    station: int | None
    name: str | None
    message: str

    def __str__(self) -> str:
        return self.message if self.station is None else f"{_label(self)}: {self.message}"


@dataclass(frozen=True)
class RefreshSummary:
    source: str
    report: Path
    simulated: bool
    stations: int
    analysed: tuple[int, ...]
    changes: tuple[RecordChange, ...]
    moved: tuple[Move, ...]
    stale: tuple[Stale, ...]
    without_result: tuple[Note, ...]
    failures: tuple[Note, ...]
    warnings: tuple[str, ...]

    def as_json(self) -> dict[str, object]:
        return asdict(self)

    def as_text(self) -> str:
        """Short enough for a screen. Failures are only counted: they go to standard error."""
        lines = [self._headline()]
        for title, items in self._sections():
            lines.append(title)
            shown = items if len(items) <= _MOST_LINES + 1 else items[:_MOST_LINES]
            lines += [f"  {item}" for item in shown]
            if len(items) > len(shown):
                lines.append(f"  and {len(items) - len(shown)} more")
        return "\n".join([*lines, self._failed_line(), f"Report: {self.report}"])

    def as_markdown(self) -> str:
        sections = [
            (self._failed_line(), [str(failure) for failure in self.failures]),
            *self._sections(),
            *([("Warnings", list(self.warnings))] if self.warnings else []),
        ]
        blocks = [_escaped(self._headline())]
        for title, items in sections:
            blocks += [f"**{_escaped(title)}**", "\n".join(f"- {_escaped(item)}" for item in items)]
        return "\n\n".join([*filter(None, blocks), _escaped(f"Report: {self.report}")])

    def _headline(self) -> str:
        kind = "simulated station" if self.simulated else "station"
        return (
            f"{_count(self.stations, kind)} from {self.source}; "
            f"{len(self.analysed) or 'none'} analysed in this run."
        )

    def _failed_line(self) -> str:
        failed = dict.fromkeys(_label(note) for note in self.failures if note.station is not None)
        files = sum(note.station is None for note in self.failures)
        parts = [*failed, *([_count(files, "other file")] if files else [])]
        return f"Failed: {', '.join(parts) or 'none'}"

    def _sections(self) -> Iterator[tuple[str, list[str]]]:
        grown = [change for change in self.changes if change.new_days]
        days = sum(change.new_days for change in grown)
        yield f"New days: {f'{days:,} at {_stations(grown)}' if grown else 'none'}", []
        revised = [change for change in self.changes if change.revised_values]
        values = sum(change.revised_values for change in revised)
        listed = f"{values:,}, listed in data/processed/changes"
        yield (
            f"Revised values: {listed if values else 'none'}",
            [f"{_label(change)}: {change.revised_values:,}" for change in revised],
        )
        yield (
            f"50-year speeds that moved: {len(self.moved) or 'none'}",
            [
                f"{_label(move)}: {_speed(move.before_m_s)} -> {_speed(move.after_m_s)}, "
                f"{_SPEEDS[move.basis]}"
                for move in self.moved
            ],
        )
        by_day: dict[date, list[Stale]] = {}
        for stale in sorted(self.stale, key=lambda stale: stale.last):
            by_day.setdefault(stale.last, []).append(stale)
        yield (
            f"Stale (no new day for over {STALE_AFTER.days} days): {len(self.stale) or 'none'}",
            [f"last day {day}: {_stations(group)}" for day, group in by_day.items()],
        )
        if self.without_result:
            notes = [str(note) for note in self.without_result]
            yield f"Without a result: {len(notes)}", notes


def changes_of(changes: Iterable[StationChange]) -> tuple[RecordChange, ...]:
    return tuple(
        RecordChange(
            change.station.number, change.station.name, change.new_days, change.revised_values
        )
        for change in changes
        if change.new_days or change.revised_values
    )


def moves_of(before: StationSummary | None, after: StationSummary) -> Iterator[Move]:
    """A station's first result is no move; one that it gains or loses later is."""
    if before is None:
        return
    for basis, old, new in (
        ("measured", before.measured_m_s, after.measured_m_s),
        ("basic", before.basic_m_s, after.basic_m_s),
    ):
        if old != new and (old is None or new is None or abs(new - old) >= LEAST_MOVE_M_S):
            yield Move(after.station, after.name, basis, old, new)


def stale_of(stations: Iterable[StoredStation], today: date) -> tuple[Stale, ...]:
    """A station that ended a year before the others is closed; no source feeds an own mast."""
    fed = [
        Stale(stored.station.number, stored.station.name, stored.last)
        for stored in stations
        if stored.last and not (stored.station.own_mast or stored.station.simulated)
    ]
    newest = max((each.last for each in fed), default=today)
    return tuple(each for each in fed if newest - CLOSED_AFTER <= each.last < today - STALE_AFTER)


def _label(row: RecordChange | Move | Stale | Note) -> str:
    return f"{row.station} {row.name or ''}".strip()


def _stations(rows: Sequence[RecordChange | Stale]) -> str:
    return ", ".join(map(_label, rows)) if len(rows) <= 3 else f"{len(rows)} stations"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _speed(speed_m_s: float | None) -> str:
    return "none" if speed_m_s is None else f"{speed_m_s:.2f} m/s"


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|~&#])", r"\\\1", " ".join(text.split()))
