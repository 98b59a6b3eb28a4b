"""A document as one self-contained HTML file."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from pipeline.core.files import write_result
from pipeline.reporting.render.document import Block, Document, Section, page_words, plain


def templates_of(package: str) -> Environment:
    """The templates in a package. They escape every value, and refuse a name that is not given."""
    return Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


@cache
def _template() -> Template:
    environment = templates_of("pipeline.reporting.render")
    environment.filters["kind"] = lambda part: type(part).__name__
    environment.filters["plain"] = plain
    return environment.get_template("page.html")


def write_html(document: Document, path: Path, extras: str = "", data: object = None) -> None:
    """Write the page, in the language of the moment.

    `extras` names a template with the page's own style and script, which gets `data`.
    """
    chapters = [block for block in document.blocks if isinstance(block, Section)]
    names = {"document": document, "chapters": chapters, "extras": extras, "data": data}
    page = _template().render(names, words=page_words())
    write_result(path, page)


def html_fragment(blocks: Sequence[Block]) -> str:
    """Blocks as they stand in a report, for a page that brings its own frame and style."""
    names = {"document": Document("", "", ()), "chapters": (), "extras": "", "words": page_words()}
    return str(vars(_template().make_module(names))["draw"](blocks, 3))
