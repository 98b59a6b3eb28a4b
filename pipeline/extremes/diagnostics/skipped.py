"""A part of a study that the record does not allow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase

Result = TypeVar("Result")


@dataclass(frozen=True)
class Skipped:
    """Stands where the record does not allow a result."""

    reason: Phrase


def attempt(work: Callable[[], Result]) -> Result | Skipped:
    """The result, or the phrase with which the work refused."""
    try:
        return work()
    except InputError as error:
        return Skipped(error.args[0])
