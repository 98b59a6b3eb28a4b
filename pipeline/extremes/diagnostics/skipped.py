"""A part of a study that the record does not allow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from pipeline.core.errors import InputError

Result = TypeVar("Result")


@dataclass(frozen=True)
class Skipped:
    """Stands where the record does not allow a result."""

    reason: str


def attempt(work: Callable[[], Result]) -> Result | Skipped:
    try:
        return work()
    except InputError as error:
        return Skipped(str(error))
