"""TOML files that users write: settings, sites and map proposals."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from pipeline.core.errors import InputError, suggestion
from pipeline.core.text import decode

_CODE_FENCE = re.compile(r"^```\w*[ \t]*$", re.M)
# 20.000 is twenty to TOML, and twenty thousand in Dutch.
_DUTCH_THOUSANDS = re.compile(r"= *([1-9]\d{0,2}\.\d\d0)(?![\w.])")


class UserTable(BaseModel):
    """A table in a user's file. Unknown keys are refused, with the nearest known one."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        known = {field.alias or name: field for name, field in cls.model_fields.items()}
        for key, value in table.items():
            if key not in known:
                remedy = suggestion(key, known) or f" Known keys: {', '.join(known)}."
                raise _key_error(key, f"unknown key.{remedy}")
            # pydantic would read `true` as the number 1.
            items = value if isinstance(value, list) else [value]
            takes_bool = bool in _types_in(known[key].annotation)
            if not takes_bool and any(isinstance(item, bool) for item in items):
                raise _key_error(key, "true or false is not a value for this key.")
        return table


Table = TypeVar("Table", bound=UserTable)


def read_toml(path: Path, model: type[Table]) -> Table:
    """Read and check a file; any fault becomes one InputError that names the file and key."""
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    # Text that is pasted from a web page brings no-break spaces along.
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    text = _CODE_FENCE.sub("", unicodedata.normalize("NFC", text))
    try:
        table = model.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        remedy = 'Write text in straight "quotes" and numbers with a decimal point.'
        if re.search("Unescaped|hex value", str(error)):
            remedy = "Write a path with backslashes in 'single quotes'."
        elif re.search("Cannot (declare|overwrite|mutate|redefine)", str(error)):
            remedy = "Give a key or [table] once. Tables that repeat take [[two brackets]]."
        raise InputError(f"{path} is not valid TOML: {error}. {remedy}") from None
    except ValidationError as error:
        raise InputError(f"{path}: {_explain(error.errors()[0])}") from None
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
            raise InputError(
                f"{path}, line {line}: {match[1]} can be read in two ways. "
                f"Write {dutch}, or else {float(match[1]):g}."
            )


def _key_error(key: str, problem: str) -> PydanticCustomError:
    return PydanticCustomError("key", "{problem}", {"key": key, "problem": problem})


def _types_in(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _types_in(argument)


def _explain(error: ErrorDetails) -> str:
    context = error.get("ctx", {})
    parts = [*error["loc"], *([context["key"]] if error["type"] == "key" else [])]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in parts)
    if error["type"] == "key":
        problem = context["problem"]
    elif error["type"] == "missing":
        problem = "this key is required."
    elif error["type"] in ("tuple_type", "list_type"):
        is_table = isinstance(error["input"], dict)
        remedy = f"head each with [[{key.lstrip('.')}]]" if is_table else "put it in [brackets]"
        problem = f"must be a list: {remedy}."
    elif error["type"] == "value_error":
        problem = str(context["error"])
    else:
        problem = f"{error['msg'].replace('Input should', 'must')}, not {error['input']!r}."
    return f"{key.lstrip('.')}: {problem}" if key else problem
