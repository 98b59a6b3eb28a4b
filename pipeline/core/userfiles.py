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
from pipeline.core.text import decode, is_guessed, looks_garbled

MAX_TOML_BYTES = 250_000
MAX_DEPTH = 20
MAX_DIGITS = 100

_LONG_NUMBER = re.compile(rf"(?<![\w.])(0x[\da-fA-F_]{{{MAX_DIGITS}}}|\d[\dob_]{{{MAX_DIGITS}}})")
# tomllib takes quadratic time over a dotted key.
_KEY_PART = r"""([\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+"""
_LONG_KEY = re.compile(rf"(?m)(^[ \t\[]*+|[{{,] *+)({_KEY_PART}){{{MAX_DEPTH}}}")
_MOST_TRIED = 100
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
    """Read and check a file; the error names the file and the key of each fault."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_TOML_BYTES + 1)
    except OSError as error:
        raise InputError(Phrase("fault.unread", path=str(path), why=error.strerror)) from None
    if len(content) > MAX_TOML_BYTES:
        raise _file_fault("fault.too-large", path, limit_kb=MAX_TOML_BYTES // 1000)
    text = decode(content)
    # Text that is pasted from a web page brings no-break spaces along.
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    text = _CODE_FENCE.sub("", unicodedata.normalize("NFC", text))
    if _LONG_NUMBER.search(text):
        raise _file_fault("fault.long-number", path, limit=MAX_DIGITS)
    if _LONG_KEY.search(text):
        raise _file_fault("fault.too-deep", path, limit=MAX_DEPTH)
    try:
        values = tomllib.loads(text)
    except RecursionError:
        raise _file_fault("fault.too-deep", path, limit=MAX_DEPTH) from None
    except tomllib.TOMLDecodeError as error:
        # tomllib tells its errors apart by their words alone.
        slip = "backslash" if re.search("Unescaped|hex value", str(error)) else "notation"
        if re.search("Cannot (declare|overwrite|mutate|redefine)", str(error)):
            slip = "repeat"
        cause = Phrase("fault.no-toml", path=str(path), why=str(error), slip=slip)
        raise FaultyInputError.at("", cause) from None
    words = list(_words_in(values, path))
    if is_guessed(content) and (garbled := next(filter(looks_garbled, words), None)):
        raise _file_fault("fault.code-page", path, text=garbled[:60])
    table = checked(values, model, path)
    _refuse_two_readings(path, text, table)
    return table


def _file_fault(key: str, path: Path, **values: object) -> FaultyInputError:
    return FaultyInputError.at("", Phrase(key, path=str(path), **values))


def _words_in(value: object, path: Path, depth: int = 0) -> Iterator[str]:
    """Every key and text in a file's values, which may not lie deeper than the limit."""
    if depth > MAX_DEPTH:
        raise _file_fault("fault.too-deep", path, limit=MAX_DEPTH)
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for part in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from _words_in(part, path, depth + 1)


def _refuse_two_readings(path: Path, text: str, table: UserTable) -> None:
    """A number is in doubt only if its key would take the Dutch reading too."""
    for tried, match in enumerate(_DUTCH_THOUSANDS.finditer(text)):
        if tried == _MOST_TRIED:
            raise _file_fault("fault.many-readings", path, limit=_MOST_TRIED, typed=match[1])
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
