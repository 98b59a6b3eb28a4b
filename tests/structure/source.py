"""The project's own Python source, parsed."""

import ast
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]


@cache
def modules(*folders):
    paths = sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    return {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8")) for path in paths}


def called(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def pattern(text):
    """A string's text, with `{}` wherever an f-string has a value."""
    if isinstance(text, ast.JoinedStr):
        return "".join(pattern(part) or "{}" for part in text.values)
    return text.value if isinstance(text, ast.Constant) and isinstance(text.value, str) else None
