"""TOML files that users write: settings, sites and map proposals."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from pipeline.core.errors import InputError, nearest
from pipeline.core.faults import Fault, FaultyInputError, faults_of
from pipeline.core.notices import Phrase
from pipeline.core.text import decode

_CODE_FENCE = re.compile(r"^```\w*[ \t]*$", re.M)
# 20.000 is twenty to TOML, and twenty thousand in Dutch.
_DUTCH_THOUSANDS = re.compile(r"= *([1-9]\d{0,2}\.\d\d0)(?![\w.])")
# The starts of pydantic's error types that the catalogue has words for.
_KINDS = re.compile(
    r"(greater|less)_than(_equal)?|string_too_(short|long)|finite|float|int|string|bool|date|model|dict"
)


class UserTable(BaseModel):
    """A table in a user's file. Unknown keys are refused, with the nearest known one.

    A validator raises `InputError(Phrase(...))`, or `FaultyInputError.at` to name a key.
    """

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, table: Any) -> Any:
        if isinstance(table, dict) and (faults := list(cls._key_faults(table))):
            raise FaultyInputError(faults)
        return table

    @classmethod
    def _key_faults(cls, table: dict[str, Any]) -> Iterator[Fault]:
        known = {field.alias or name: field for name, field in cls.model_fields.items()}
        for key, value in table.items():
            items = value if isinstance(value, list) else [value]
            if key not in known:
                near = nearest(key, known)
                cause = "fault.misspelt-key" if near else "fault.unknown-key"
                yield Fault(key, Phrase(cause, known=near or list(known)))
            # pydantic would read `true` as the number 1.
            elif bool in map(type, items) and bool not in _types_in(known[key].annotation):
                yield Fault(key, Phrase("fault.no-switch"))


_Table = TypeVar("_Table", bound=UserTable)


def checked(values: object, model: type[_Table], path: Path | None = None) -> _Table:
    """The values of a file or a form as a table, or a `FaultyInputError` with all their faults."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        faults = [fault for details in error.errors() for fault in _faults(details)]
        raise FaultyInputError(faults, path) from None


def read_toml(path: Path, model: type[_Table]) -> _Table:
    """Read and check a file; the error names the file and the key of the first fault."""
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise InputError(Phrase("fault.unread", path=str(path), why=error.strerror)) from None
    # Text that is pasted from a web page brings no-break spaces along.
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    text = _CODE_FENCE.sub("", unicodedata.normalize("NFC", text))
    try:
        table = checked(tomllib.loads(text), model, path)
    except tomllib.TOMLDecodeError as error:
        # tomllib tells its errors apart by their words alone.
        slip = "backslash" if re.search("Unescaped|hex value", str(error)) else "notation"
        if re.search("Cannot (declare|overwrite|mutate|redefine)", str(error)):
            slip = "repeat"
        cause = Phrase("fault.no-toml", path=str(path), why=str(error), slip=slip)
        raise FaultyInputError.at("", cause) from None
    _refuse_two_readings(path, text, table)
    return table


def _refuse_two_readings(path: Path, text: str, table: UserTable) -> None:
    """A number is in doubt only if its key would take the Dutch reading too."""
    for match in _DUTCH_THOUSANDS.finditer(text):
        dutch = match[1].replace(".", "")
        start, end = match.span(1)
        try:
            other = table.model_validate(tomllib.loads(text[:start] + dutch + text[end:]))
        except ValueError:
            continue
        if other != table:
            line = text.count("\n", 0, start) + 1
            readings = {"typed": match[1], "large": dutch, "small": f"{float(match[1]):g}"}
            cause = Phrase("fault.two-readings", path=str(path), line=line, **readings)
            raise FaultyInputError.at("", cause)


def _types_in(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _types_in(argument)


def _faults(error: ErrorDetails) -> list[Fault]:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error["loc"])
    key, kind, context = "".join(parts).lstrip("."), error["type"], error.get("ctx", {})
    given = repr(error["input"])
    if kind == "value_error":
        return faults_of(context["error"], key)
    if kind == "missing":
        cause = Phrase("fault.missing")
    elif kind in ("tuple_type", "list_type"):
        is_table = isinstance(error["input"], dict)
        cause = Phrase("fault.no-tables" if is_table else "fault.no-list", key=key)
    elif kind == "literal_error":
        cause = Phrase("fault.choice", known=re.split(", | or ", context["expected"]), given=given)
    elif known := _KINDS.match(kind):
        limit = next(iter(context.values()), None)
        cause = Phrase(f"fault.value.{known[0]}", limit=limit, given=given)
    else:
        cause = Phrase("fault.invalid", given=given)
    return [Fault(key, cause)]
