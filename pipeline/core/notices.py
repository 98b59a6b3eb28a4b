"""What a calculation has to say, as data. The words are in reporting/locales."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from datetime import date
from enum import IntEnum
from typing import Any

from pipeline.core.estimates import Estimate


class Severity(IntEnum):
    """How far forward a notice is shown."""

    NOTE = 1
    """Worth knowing, and no warning."""
    DOUBT = 2
    """A warning that stays beside its subject."""
    CAUTION = 3
    """A warning for page one."""
    GOVERNS = 4
    """Decides the answer, and so comes first."""


@dataclass(frozen=True, init=False)
class Phrase:
    """A key of the catalogue with the values for its placeholders.

    A value is a number, a date, a name, an `Estimate`, another phrase, or a tuple of these.
    """

    code: str
    items: tuple[tuple[str, Any], ...]

    def __init__(self, code: str, /, **values: Any) -> None:
        # A ranking makes hundreds for each building, and most have no values.
        items = tuple([(n, _plain(v)) for n, v in sorted(values.items())]) if values else ()
        self.__dict__.update(code=code, items=items)

    @property
    def values(self) -> dict[str, Any]:
        """The values by the name of their placeholder."""
        return dict(self.items)

    def __str__(self) -> str:
        # The one import that runs upward: it lets an exception hold a phrase and still print.
        from pipeline.reporting.words import say

        return say(self.code, **self.values)


# Plain text holds only symbols, numbers and names; anything to translate is a phrase.
Words = str | Phrase


@dataclass(frozen=True, init=False)
class Notice(Phrase):
    """Something that the reader of a result should know.

    >>> Notice("pile-tension", Severity.GOVERNS, wall="core", tension_kn=1453).values
    {'tension_kn': 1453, 'wall': 'core'}
    """

    severity: Severity

    def __init__(self, code: str, severity: Severity = Severity.CAUTION, /, **values: Any) -> None:
        if taken := {"code", "severity", "message"}.intersection(values):
            raise TypeError(f"JSON needs the names {sorted(taken)} for the notice itself.")
        super().__init__(code, **values)
        object.__setattr__(self, "severity", severity)

    def at(self, severity: Severity) -> "Notice":
        """The same notice, where it weighs more or less."""
        return self if severity is self.severity else Notice(self.code, severity, **self.values)


def ranked(notices: Iterable[Notice], least: Severity = Severity.NOTE) -> tuple[Notice, ...]:
    """Each notice once, at its highest severity; the gravest first, and otherwise as they came."""
    gravest: dict[object, Notice] = {}
    for notice in sorted(notices, key=lambda notice: -notice.severity):
        gravest.setdefault((notice.code, notice.items), notice)
    return tuple(notice for notice in gravest.values() if notice.severity >= least)


def encode(value: object) -> dict[str, Any]:
    """For `json.dumps(default=)`, where phrases are stored to be worded later."""
    if isinstance(value, Phrase):
        severity = value.severity if isinstance(value, Notice) else None
        return {"$phrase": value.code, "severity": severity, "values": value.values}
    if isinstance(value, Estimate):
        return {"$estimate": astuple(value)}
    if type(value) is date:
        return {"$date": value.isoformat()}
    raise TypeError(f"{value!r} cannot be stored.")


def decode(stored: dict[str, Any]) -> Any:
    """For `json.loads(object_hook=)`: the way back from `encode`."""
    if code := stored.get("$phrase"):
        if stored["severity"]:
            return Notice(code, Severity(stored["severity"]), **stored["values"])
        return Phrase(code, **stored["values"])
    if "$estimate" in stored:
        return Estimate(*stored["$estimate"])
    return date.fromisoformat(stored["$date"]) if "$date" in stored else stored


def _plain(value: Any) -> Any:
    """Without lists and numpy's scalars, so that a phrase can be hashed and stored."""
    if isinstance(value, (list, tuple)):
        return tuple(map(_plain, value))
    return value.item() if hasattr(value, "dtype") else value
