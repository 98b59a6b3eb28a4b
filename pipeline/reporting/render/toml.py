"""Values as the text of a TOML file, with comments where there is something to say."""

import json
from collections.abc import Iterator, Mapping
from datetime import date
from textwrap import wrap
from typing import Any

_COMMENT_COLUMN = 30


def toml_text(values: Mapping[str, Any]) -> str:
    """A file of tables, whose keys are bare words.

    >>> print(toml_text({"site": {"name": 'The "Keep"'}, "walls": [{"share": 0.5}]}), end="")
    [site]
    name = "The \\"Keep\\""
    <BLANKLINE>
    [[walls]]
    share = 0.5
    """
    return "\n".join(_nested(values, "")).lstrip("\n") + "\n"


def table_lines(
    name: str,
    values: Mapping[str, Any],
    remarks: Mapping[str, object] | None = None,
    *,
    repeats: bool = False,
) -> Iterator[str]:
    """One table with its header. A key's remark stands behind its value."""
    yield f"[[{name}]]" if repeats else f"[{name}]"
    for key, value in values.items():
        line = f"{key} = {_literal(value)}"
        remark = (remarks or {}).get(key)
        yield f"{line:{_COMMENT_COLUMN}}# {_one_line(str(remark))}" if remark else line


def comment_lines(text: str) -> list[str]:
    """Any text as a comment."""
    return [f"# {line}" for line in wrap(_one_line(text), 98)]


def _nested(tables: Mapping[str, Any], parent: str) -> Iterator[str]:
    for key, value in tables.items():
        repeats = not isinstance(value, Mapping)
        for table in value if repeats else [value]:
            inner = {name: each for name, each in table.items() if _holds_tables(each)}
            own = {name: each for name, each in table.items() if name not in inner}
            yield ""
            yield from table_lines(parent + key, own, repeats=repeats)
            yield from _nested(inner, f"{parent}{key}.")


def _holds_tables(value: object) -> bool:
    items = value if isinstance(value, list | tuple) else [value]
    return any(isinstance(each, Mapping) for each in items)


def _literal(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, date):
        return value.isoformat()
    # JSON's strings and numbers are TOML's too, but for the delete character.
    return json.dumps(value, ensure_ascii=False, allow_nan=False).replace("\x7f", "\\u007f")


def _one_line(text: str) -> str:
    """A line break in a name would end the comment, and start a value."""
    return "".join(each if each.isprintable() else " " for each in text)
