"""The way from matplotlib to a report, for the drawings that are more than a plain chart."""

import io
import re

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from pipeline.reporting.render.document import Figure, Text
from pipeline.reporting.render.svg import (
    CODE_COLOURS,
    FULL_WIDTH_IN,
    GRID,
    HALF_WIDTH_IN,
    INK,
    LIGHT,
    MEASURED,
    MUTED,
)
from pipeline.reporting.words import with_decimal_sign

__all__ = [
    "CODE_COLOURS",
    "FULL_WIDTH_IN",
    "HALF_WIDTH_IN",
    "INK",
    "LIGHT",
    "MEASURED",
    "MUTED",
    "finish",
    "legend_above",
    "new_axes",
]

matplotlib.rcParams.update(
    {
        "axes.axisbelow": True,
        "axes.edgecolor": MUTED,
        "axes.formatter.useoffset": False,
        "axes.grid": True,
        "axes.labelcolor": INK,
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlesize": 9,
        "font.sans-serif": ["DejaVu Sans"],
        "font.size": 8.5,
        "grid.color": GRID,
        "grid.linewidth": 0.6,
        "legend.fontsize": 8,
        "legend.frameon": False,
        "lines.linewidth": 1.5,
        "svg.fonttype": "none",
        "svg.hashsalt": "windmark",
        "text.color": INK,
        # A name with dollar signs stays a name.
        "text.parse_math": False,
        "xtick.color": MUTED,
        "xtick.labelcolor": INK,
        "ytick.color": MUTED,
        "ytick.labelcolor": INK,
    }
)


def new_axes(
    x_label: str,
    y_label: str,
    *,
    width_in: float = FULL_WIDTH_IN,
    height_in: float = 3.0,
    legend_rows: int = 1,
) -> Axes:
    """Labelled axes with room for `legend_above`. Fixed margins: a layout pass doubles the cost."""
    left_in, right_in, bottom_in, top_in = 0.6, 0.14, 0.46, 0.1 + 0.18 * legend_rows
    axes = Canvas(figsize=(width_in, height_in)).add_axes(
        (
            left_in / width_in,
            bottom_in / height_in,
            1 - (left_in + right_in) / width_in,
            1 - (bottom_in + top_in) / height_in,
        )
    )
    axes.set_xlabel(x_label)
    axes.set_ylabel(y_label)
    # Fixed label and title positions spare matplotlib measuring every tick twice.
    axes.xaxis.set_label_coords(0.5, -0.28 / (height_in - bottom_in - top_in))
    axes.yaxis.set_label_coords(-0.42 / (width_in - left_in - right_in), 0.5)
    axes.set_title("", y=1.0)
    return axes


def legend_above(axes: Axes, columns: int = 4) -> None:
    """Put the legend where it cannot cover data."""
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1.01),
        ncols=columns,
        borderaxespad=0,
        borderpad=0.1,
        columnspacing=1.2,
        handlelength=1.6,
        handletextpad=0.5,
        labelspacing=0.3,
    )


def finish(drawing: Axes | Canvas, caption: Text) -> Figure:
    """The drawing as SVG that can stand inside a page."""
    canvas = drawing if isinstance(drawing, Canvas) else drawing.get_figure(root=True)
    assert canvas is not None
    buffer = io.StringIO()
    canvas.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    svg = buffer.getvalue()
    # Group ids would repeat between the figures of one page.
    svg = re.sub(r'<g id="[\w.]+_\d+"', "<g", svg[svg.index("<svg") :])
    svg = svg.replace("'DejaVu Sans'", "'DejaVu Sans', Verdana, sans-serif")
    # Tick labels are the only text that matplotlib writes itself.
    svg = re.sub(r">−?\d+\.\d+%?</text>", lambda tick: with_decimal_sign(tick[0]), svg)
    return Figure(re.sub(r"\s*\n\s*", " ", svg), caption)
