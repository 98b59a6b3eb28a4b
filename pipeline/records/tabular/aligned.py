"""The fast path for text as KNMI writes it: whole numbers, right-aligned in rows of one length.

Such rows form a matrix of bytes, of which only the wind columns are looked at. Anything
irregular gives None, and the general reader takes the file.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from pipeline.core.arrays import FloatArray

_SPACE, _COMMA, _ZERO, _NEWLINE = b" ,0\n"
_MOST_DIGITS = 9
_ROWS_IN_CACHE = 512


def read_aligned(
    content: bytes, start: int, positions: Mapping[str, int], names: int
) -> dict[str, FloatArray] | None:
    """The fields at `positions` of the rows from byte `start` on; NaN where they are blank."""
    length = content.find(b"\n", start) + 1 - start
    if length <= 1:
        return None
    count, rest = divmod(len(content) - start, length)
    first = content[start : start + length].rstrip(b"\r\n")
    ends = [index for index, byte in enumerate(first + b",") if byte == _COMMA]
    if content[len(content) - rest :].strip() or len(ends) != names:
        return None
    rows = np.frombuffer(content, np.uint8, count * length, start).reshape(count, length)
    ends = ends[: max(positions.values()) + 1]
    characters = _transposed(rows[:, : ends[-1] + 1])
    marks = characters[ends]
    if (marks != marks[:, :1]).any() or (rows[:, -1] != _NEWLINE).any():
        return None
    starts = [0, *(end + 1 for end in ends)]
    columns = {}
    for name, position in positions.items():
        if (numbers := _numbers(characters[starts[position] : ends[position]])) is None:
            return None
        columns[name] = numbers
    return columns


def _transposed(rows: NDArray[np.uint8]) -> NDArray[np.uint8]:
    characters = np.empty(rows.shape[::-1], np.uint8)
    for start in range(0, len(rows), _ROWS_IN_CACHE):
        block = slice(start, start + _ROWS_IN_CACHE)
        # Packed first, the block fills fewer cache lines.
        characters[:, block] = rows[block].copy().T
    return characters


def _numbers(characters: NDArray[np.uint8]) -> FloatArray | None:
    """One field, with a row for each place in it: spaces first, then digits."""
    is_digit = characters - _ZERO < 10
    if (
        not 0 < len(characters) <= _MOST_DIGITS
        or not (is_digit | (characters == _SPACE)).all()
        or (is_digit[:-1] > is_digit[1:]).any()
    ):
        return None
    whole = np.zeros(characters.shape[1], np.int32)
    # The low four bits of a digit are its value, and those of a space are zero.
    for digits in characters[int(is_digit.any(axis=1).argmax()) :] & 0x0F:
        whole *= 10
        whole += digits
    numbers = whole.astype(np.float64)
    numbers[~is_digit[-1]] = np.nan
    return numbers
