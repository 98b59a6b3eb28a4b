"""What a refresh did, for the terminal, for JSON and for Prefect's artifact."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date, timedelta
from pathlib import Path

from pipeline.core.notices import Notice
from pipeline.reporting.words import notice_keys, say, warnings_of, written

STALE_AFTER = timedelta(days=7)
_MOST_LINES = 5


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
    """What the flow `windmark-refresh` returns."""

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
    notices: tuple[Notice, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warnings_of(self.notices))

    def as_json(self) -> dict[str, object]:
        """What `windmark run --json` prints."""
        return asdict(self) | notice_keys(self.notices) | {"warnings": self.warnings}

    def as_text(self) -> str:
        """Short enough for a screen. Failures are only counted: they go to standard error."""
        lines = [self._headline()]
        for title, items in self._sections():
            if len(items) > _MOST_LINES + 1:
                items[_MOST_LINES:] = [say("refresh.more", count=len(items) - _MOST_LINES)]
            lines += [title, *(f"  {item}" for item in items)]
        return "\n".join([*lines, self._failed_line(), say("refresh.report", path=self.report)])

    def as_markdown(self) -> str:
        """All of it, for Prefect's artifact."""
        sections = [
            (self._failed_line(), [str(failure) for failure in self.failures]),
            *self._sections(),
            *([(say("refresh.warnings"), list(self.warnings))] if self.warnings else []),
        ]
        blocks = [_escaped(self._headline())]
        for title, items in sections:
            blocks += [f"**{_escaped(title)}**", "\n".join(f"- {_escaped(item)}" for item in items)]
        blocks.append(_escaped(say("refresh.report", path=self.report)))
        return "\n\n".join(filter(None, blocks))

    def _headline(self) -> str:
        key = "refresh.simulated-headline" if self.simulated else "refresh.headline"
        return say(key, count=self.stations, source=self.source, analysed=_count(self.analysed))

    def _failed_line(self) -> str:
        failed = [*dict.fromkeys(_label(row) for row in self.failures if row.station is not None)]
        if files := sum(note.station is None for note in self.failures):
            failed.append(say("refresh.other-files", count=files))
        return say("refresh.failed", which=failed or say("refresh.none"))

    def _sections(self) -> Iterator[tuple[str, list[str]]]:
        grown = [change for change in self.changes if change.new_days]
        days, key = sum(c.new_days for c in grown), "refresh.days" if grown else "refresh.no-days"
        yield say(key, days=days, stations=_stations(grown)), []
        revised = [change for change in self.changes if change.revised_values]
        values = sum(change.revised_values for change in revised)
        yield (
            say("refresh.revised" if values else "refresh.none-revised", values=values),
            [f"{_label(c)}: {written(c.revised_values, ',')}" for c in revised],
        )
        yield say("refresh.moved", number=_count(self.moved)), list(map(_move, self.moved))
        by_day: dict[date, list[Stale]] = {}
        for stale in sorted(self.stale, key=lambda stale: stale.last):
            by_day.setdefault(stale.last, []).append(stale)
        yield (
            say("refresh.stale", days=STALE_AFTER.days, number=_count(self.stale)),
            [say("refresh.last-day", day=day, stations=_stations(by_day[day])) for day in by_day],
        )
        if notes := [str(note) for note in self.without_result]:
            yield say("refresh.without-result", number=len(notes)), notes


def _label(row: RecordChange | Move | Stale | Note) -> str:
    return f"{row.station} {row.name or ''}".strip()


def _stations(rows: Sequence[RecordChange | Stale]) -> str:
    few = len(rows) <= 3
    return ", ".join(map(_label, rows)) if few else say("refresh.stations", count=len(rows))


def _count(items: Sequence[object]) -> int | str:
    return len(items) or say("refresh.none")


def _move(move: Move) -> str:
    before, after = (
        say("refresh.none" if speed_m_s is None else "refresh.speed", speed_m_s=speed_m_s)
        for speed_m_s in (move.before_m_s, move.after_m_s)
    )
    return say(f"refresh.move.{move.basis}", station=_label(move), before=before, after=after)


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|~&#])", r"\\\1", " ".join(text.split()))
