"""What is wrong in a user's file or form, as data, so that it can stand beside its field."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase

_MOST_PRINTED = 10


@dataclass(frozen=True)
class Fault:
    """`key` is a path such as `walls[1].share`, and empty for the file as a whole."""

    key: str
    cause: Phrase

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}" if self.key else str(self.cause)


class FaultyInputError(InputError):
    """Holds every fault that was found, and prints the first ten, each on a line of its own."""

    def __init__(self, faults: Iterable[Fault], path: Path | None = None) -> None:
        self.faults, self.path = tuple(faults), path
        super().__init__(self.faults, path)

    @classmethod
    def at(cls, key: str, cause: Phrase) -> Self:
        """One fault. In a table's validator, `key` counts from that table."""
        return cls([Fault(key, cause)])

    def __str__(self) -> str:
        where = f"{self.path}: " if self.path else ""
        return "\n".join(f"{where}{fault}" for fault in self.faults[:_MOST_PRINTED])


def faults_of(error: Exception, key: str = "") -> list[Fault]:
    """The faults in an error that arose under `key`.

    >>> error = FaultyInputError.at("share", Phrase("fault.missing"))
    >>> print(*faults_of(error, "walls[1]"))
    walls[1].share: this key is required.
    """
    if isinstance(error, FaultyInputError):
        return [Fault(f"{key}.{each.key}".strip("."), each.cause) for each in error.faults]
    cause = next(iter(error.args), None)
    return [
        Fault(key, cause if isinstance(cause, Phrase) else Phrase("fault.other", text=str(error)))
    ]
