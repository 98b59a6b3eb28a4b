"""The way from matplotlib to a report. The plan needs it for its picture and its hatching."""

import io
import re

import matplotlib
from matplotlib.figure import Figure as Canvas

from pipeline.reporting.render.document import Figure, Text
from pipeline.reporting.render.svg import INK, MUTED

matplotlib.rcParams.update(
    {
        "axes.edgecolor": MUTED,
        "font.sans-serif": ["DejaVu Sans"],
        "font.size": 8.5,
        "legend.fontsize": 8,
        "legend.frameon": False,
        "lines.linewidth": 1.5,
        "svg.fonttype": "none",
        "svg.hashsalt": "windmark",
        "text.color": INK,
        # A name with dollar signs stays a name.
        "text.parse_math": False,
    }
)


def finish(canvas: Canvas, caption: Text) -> Figure:
    """The drawing as SVG that can stand inside a page."""
    buffer = io.StringIO()
    canvas.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    svg = buffer.getvalue()
    # Group ids would repeat between the figures of one page.
    svg = re.sub(r'<g id="[\w.]+_\d+"', "<g", svg[svg.index("<svg") :])
    # A style sheet holds for the whole page, where its square line ends would hide a chart's dots.
    svg = re.sub(r"<style.*?</style>", "", svg, flags=re.DOTALL)
    svg = svg.replace("<svg ", '<svg stroke-linejoin="round" ', 1)
    svg = svg.replace("'DejaVu Sans'", "'DejaVu Sans', Verdana, sans-serif")
    return Figure(re.sub(r"\s*\n\s*", " ", svg), caption)
