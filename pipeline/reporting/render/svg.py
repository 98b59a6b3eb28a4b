"""The colours and sizes of every figure, and the pieces of SVG that is written directly."""

from html import escape

from pipeline.reporting.render.document import Figure, Text

# Okabe and Ito's palette, which colour-blind readers can tell apart.
CODE_COLOURS = {
    "tgb1955": "#CC79A7",
    "tgb1972": "#E69F00",
    "tgb1990": "#009E73",
    "eurocode": "#D55E00",
    "measured": "#0072B2",
}
MEASURED = CODE_COLOURS["measured"]
LIGHT = "#56B4E9"
INK = "#1F2933"
MUTED = "#7B8794"
FAINT = "#CBD2D9"
GRID = "#E4E7EB"

FULL_WIDTH_IN = 7.6
HALF_WIDTH_IN = 3.7
FONT_PT = 8.0

# In DejaVu Sans, as shares of the font's size. Verdana, which stands in for it, is as wide.
_WIDTHS = {
    character: share
    for characters, share in {
        " ,.:;'ijlIJ/": 0.3,
        "-()frt": 0.39,
        "°cszkL": 0.54,
        "ABCDGHNOQRUVXZ": 0.73,
        "%mwMW": 0.92,
    }.items()
    for character in characters
}
_USUAL_WIDTH = 0.625


def text_width_pt(words: str, size_pt: float = FONT_PT) -> float:
    """To within a few percent, which is enough to keep labels apart."""
    return size_pt * sum(_WIDTHS.get(each, _USUAL_WIDTH) for each in words)


def escaped(words: str) -> str:
    """Without control characters, which XML has no way to write."""
    return escape("".join(each for each in words if each >= " " or each == "\n"))


def text(x_pt: float, y_pt: float, words: str, attributes: str = "") -> str:
    """Words on the baseline `y_pt`, which is measured from the top."""
    return f'<text x="{x_pt:.1f}" y="{y_pt:.1f}" {attributes}>{escaped(words)}</text>'


def svg_figure(width_pt: float, height_pt: float, content: str, caption: Text) -> Figure:
    """Elements as one figure that can stand inside a page."""
    return Figure(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width_pt:g}pt" height="{height_pt:g}pt" '
        f'viewBox="0 0 {width_pt:g} {height_pt:g}" font-size="{FONT_PT:g}" '
        "font-family=\"'DejaVu Sans', Verdana, sans-serif\" "
        f'fill="{INK}" fill-rule="evenodd" stroke-linejoin="round">{content}</svg>',
        caption,
    )
