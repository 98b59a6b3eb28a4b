"""A report as data, apart from its format.

Every `str` here is plain text that the renderers escape, so a user's words can never become
markup. The one exception is `Figure.svg`, which only the figure helpers produce.
A `Phrase` or `Notice` may stand wherever a `str` does, and is worded when the file is written.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pipeline import __version__
from pipeline.core.notices import Words
from pipeline.reporting.words import current_language, say


@dataclass(frozen=True)
class Strong:
    """Bold words."""

    text: Words


@dataclass(frozen=True)
class Link:
    """Words that lead to `target` in HTML, and are plain on paper."""

    text: Words
    target: str


@dataclass(frozen=True)
class Symbols:
    """Our own notation, in which `q_p`, `c_pe,10` and `x^2` or `f^{-2/3}` are set low and high."""

    text: Words

    def pieces(self) -> Iterator[tuple[str, str]]:
        """Yield (position, text), with position "", "sub" or "super".

        >>> list(Symbols("v_b^2").pieces())
        [('', 'v'), ('sub', 'b'), ('super', '2')]
        """
        script = r"([_^](?:\{[^}]*\}|[^\W_]+(?:[,.][^\W_]+)*))"
        for index, piece in enumerate(re.split(script, str(self.text))):
            if index % 2:
                yield "sub" if piece[0] == "_" else "super", piece[1:].strip("{}")
            elif piece:
                yield "", piece


Span = Words | Strong | Link | Symbols
Text = Span | tuple[Span, ...]


def plain(text: Text) -> str:
    """The words alone, for a terminal or a workbook."""
    if isinstance(text, tuple):
        return "".join(map(plain, text))
    return str(text if isinstance(text, Words) else text.text)


@dataclass(frozen=True)
class Paragraph:
    """Running text."""

    text: Text


@dataclass(frozen=True)
class Answer:
    """The sentence or two that a page leads with."""

    text: Text


@dataclass(frozen=True)
class Bullets:
    """A list without numbers."""

    items: Sequence[Text]


@dataclass(frozen=True)
class Warnings:
    """One box for all doubts about a result; nothing is drawn when there are none."""

    items: Sequence[Text]


@dataclass(frozen=True)
class KeyFigure:
    """One headline number, with what it is above it and its conditions below."""

    label: Text
    value: Words
    detail: Text = ""


@dataclass(frozen=True)
class KeyFigures:
    """Two to four headline numbers side by side."""

    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Facts:
    """Names with their values: inputs, settings, provenance."""

    items: Sequence[tuple[Text, Text]]


@dataclass(frozen=True)
class Table:
    """`align` holds < or > per column. Cells arrive rounded, with their units in the header."""

    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    align: str
    caption: Text = ""


@dataclass(frozen=True)
class Figure:
    """A drawing with its caption."""

    svg: str
    caption: Text


@dataclass(frozen=True)
class Panels:
    """Half-width figures: two to a row on paper, one to a row on a phone."""

    figures: Sequence[Figure]


@dataclass(frozen=True)
class Section:
    """A `folded` section opens on a click in HTML and is always printed."""

    title: Words
    blocks: Sequence["Block"]
    folded: bool = False


Block = (
    Paragraph | Answer | Bullets | Warnings | KeyFigures | Facts | Table | Figure | Panels | Section
)


@dataclass(frozen=True)
class TitleBlock:
    """Whose report it is. Each of the `signatures` has room to sign beside the name."""

    facts: Sequence[tuple[Words, Words]]
    signatures: Sequence[tuple[Words, Words]]
    office: str = ""
    logo_svg: str = ""


@dataclass(frozen=True)
class Attachment:
    """A file that travels inside the PDF."""

    name: str
    description: Words
    content: bytes


@dataclass(frozen=True)
class Document:
    """A whole report. `simulated` puts a banner on it, and `home` a link back in HTML.

    `opening` heads what stands before the first section, and `running_head` every later page.
    """

    title: Words
    subtitle: Words
    blocks: Sequence[Block]
    simulated: bool = False
    home: Link | None = None
    title_block: TitleBlock | None = None
    opening: Words = ""
    running_head: Words = ""
    attachments: Sequence[Attachment] = ()


def page_words() -> dict[str, str]:
    """What the templates say themselves, with the language that they say it in."""
    names = ("care", "contents", "credit", "credit-simulated", "made-with", "signature")
    names_of_banners = ("simulated-page", "simulated-report", "simulated-title", "simulated-footer")
    words = {name: say(f"page.{name}", version=__version__) for name in names + names_of_banners}
    return words | {"language": current_language()}
