"""The page's templates, filled in the language of the moment."""

from functools import cache
from typing import Any

from jinja2 import Environment

from pipeline.reporting.render.html import templates_of
from pipeline.reporting.words import say, written


def render(template: str, /, **values: Any) -> str:
    """Everything in `values` is escaped, unless the template says otherwise."""
    return _environment().get_template(template).render(**values)


def _word(name: str, /, **values: Any) -> str:
    return say(f"app.page.{name}", **values)


@cache
def _environment() -> Environment:
    environment = templates_of("windmark.app")
    environment.auto_reload = False
    environment.globals |= {"word": _word, "say": say, "written": written}
    return environment
