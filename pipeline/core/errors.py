"""Failures that reach the user as one plain message."""

from collections.abc import Iterable
from difflib import get_close_matches

_ERROR_SUFFIX = " Did you mean '{}'?"


class WindmarkError(Exception):
    """The work could not be done; the message says why. The command line exits 1."""


class InputError(WindmarkError, ValueError):
    """The input is at fault; the message names the value and the remedy. The command line exits 2.

    It is both a `WindmarkError` and a `ValueError`.
    """


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence, with its leading space, that offers the nearest known word; or nothing.

    >>> suggestion("schipol", ["De Bilt", "Schiphol"])
    " Did you mean 'Schiphol'?"
    """
    return _ERROR_SUFFIX.format(near) if (near := nearest(word, known)) else ""


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was probably meant, whatever its case."""
    by_folded = {name.casefold(): name for name in known}
    return next(map(by_folded.get, get_close_matches(word.casefold(), by_folded, n=1)), None)
