"""Kinds of value in a site file, each with the slips that people make in it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from pipeline.core.faults import Fault, FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable

fault = FaultyInputError.at
MOST_STOREYS = 250
_LOWEST_STOREY_M = 2.4
_DECIMAL_COMMA_IN_LIST = re.compile(
    r"^[ \t]*storey_heights_m\s*=\s*\[(?=[^\]#]*\d,\s+\d)[^\]#]*?(\d+,\d+)", re.MULTILINE
)


class RuledTable(UserTable):
    """A table whose keys must agree with each other. It is refused with every fault at once."""

    def _faults(self) -> Iterator[Fault]:
        raise NotImplementedError

    @model_validator(mode="after")
    def _keeps_its_rules(self) -> Self:
        if faults := list(self._faults()):
            raise FaultyInputError(faults)
        return self


def between(low: float, high: float, unit: str = "", advice: str = "") -> AfterValidator:
    """A range that catches a value in the wrong unit. `advice` names other words for the fault."""
    cause = advice or ("unit" if unit else "plain")

    def check(value: float) -> float:
        if not low <= value <= high:
            span = {"low": low, "high": high, "unit": unit}
            raise fault("", Phrase(f"site-file.range.{cause}", given=value, **span))
        return value

    return AfterValidator(check)


def spelled_freely(words: object, **synonyms: str) -> BeforeValidator:
    """Read one of a Literal's words whatever its case, spaces and hyphens."""

    def folded(value: object) -> str:
        return re.sub(r"[\s_-]", "", str(value)).casefold()

    known = {folded(word): word for word in get_args(words)} | synonyms
    return BeforeValidator(lambda value: known.get(folded(value), value))


def decimal_comma(text: str) -> str | None:
    """The first `3,5` in a list such as `[4, 3,5]`, which TOML reads as two storeys."""
    found = _DECIMAL_COMMA_IN_LIST.search(text)
    return found[1] if found else None


def _are_no_levels(heights_m: tuple[float, ...]) -> tuple[float, ...]:
    if not 1 <= len(heights_m) <= MOST_STOREYS:
        raise fault("", Phrase("site-file.storey-count", most=MOST_STOREYS, given=len(heights_m)))
    rises_m = [high - low for low, high in pairwise(heights_m)]
    if len(rises_m) > 1 and min(rises_m) >= _LOWEST_STOREY_M:
        raise fault("", Phrase("site-file.floor-levels"))
    return heights_m


def _is_a_station(value: object) -> object:
    if not isinstance(value, int | str):
        raise fault("", Phrase("site-file.no-station", given=repr(value)))
    return value


def _is_a_bag_id(value: object) -> object:
    if not (isinstance(value, str) and re.fullmatch("[0-9]{16}", value)):
        raise fault("", Phrase("fault.no-bag-id", given=repr(value)))
    return value


BagId = Annotated[str, BeforeValidator(_is_a_bag_id)]
Label = Annotated[str, Field(min_length=1, max_length=200)]
PlanLength = Annotated[float, between(1, 500, "m")]
StoreyNumber = Annotated[int, Field(ge=1, le=MOST_STOREYS)]
StoreyHeights = Annotated[
    tuple[Annotated[float, between(0.5, 60, "m")], ...],
    AfterValidator(_are_no_levels),
]
Stations = tuple[Annotated[int | str, BeforeValidator(_is_a_station)], ...]
