"""A map as SVG, written directly so that its shapes can carry links and tooltips."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from html import escape

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.records.boundaries import polygons_of
from pipeline.reporting.render import svg
from pipeline.reporting.render.document import Figure, Text
from pipeline.reporting.render.svg import FONT_PT, INK, escaped, svg_figure, text_width_pt

WATER = "#E3EFF7"
_LINE_PT = 11.0

# Centred on 0, for a marker of radius 1.
_MARKERS = {
    "circle": "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0z",
    "up": "M0-1.4L1.25.85H-1.25z",
    "down": "M0 1.4L1.25-.85H-1.25z",
    "diamond": "M0-1.4L1.4 0L0 1.4L-1.4 0z",
    "square": "M-1.3-1.1H1.3V1.1H-1.3z",
}


@dataclass(frozen=True)
class Mark:
    """A symbol on the map or in its legend."""

    shape: str
    colour: str
    radius_pt: float = 3.0


@dataclass
class MapSheet:
    """A window on RD whose top left corner is at `west_m`, `north_m`. Later layers lie on top."""

    west_m: float
    north_m: float
    metres_per_pt: float
    width_pt: float
    height_pt: float
    _layers: list[str] = field(default_factory=list)
    _taken: list[BaseGeometry] = field(default_factory=list)

    def shape(
        self,
        shape: BaseGeometry,
        fill: str = "none",
        stroke: str = "none",
        width_pt: float = 0.5,
        tooltip: str = "",
    ) -> None:
        """Draw the part of an RD shape that lies in the window."""
        if path := self._path(shape):
            # An unfilled shape answers to the pointer only if it has something to say.
            pointer = "all" if tooltip else "none"
            self._layers.append(
                f'<path d="{path}" fill="{fill}" stroke="{stroke}" stroke-width="{width_pt:g}" '
                f'pointer-events="{pointer}">{_title(tooltip)}</path>'
            )

    def cells(
        self, centres_m: FloatArray, size_m: float, classes: IntArray, colours: Sequence[str]
    ) -> None:
        """Square cells that come row by row; neighbours of one class are drawn as one run."""
        columns, rows = np.floor(centres_m / size_m).astype(int).T
        breaks = (np.diff(columns) != 1) | (np.diff(rows) != 0) | (np.diff(classes) != 0)
        starts = np.flatnonzero(np.r_[True, breaks])
        lengths = np.diff(np.r_[starts, len(classes)])
        scale, (x_pt, y_pt) = size_m / self.metres_per_pt, self._on_paper(np.zeros(2))
        self._layers.append(
            f'<g transform="matrix({scale:.6f} 0 0 {-scale:.6f} {x_pt:.2f} {y_pt:.2f})" '
            'stroke-width="0.6">'
        )
        for number, colour in enumerate(colours):
            runs = "".join(
                f"M{columns[start]} {rows[start]}h{length}v1h-{length}z"
                for start, length in zip(starts, lengths, strict=True)
                if classes[start] == number
            )
            if runs:
                self._layers.append(f'<path d="{runs}" fill="{colour}" stroke="{colour}"/>')
        self._layers.append("</g>")

    def marker(self, at_m: FloatArray, mark: Mark, tooltip: str, link: str | None = None) -> None:
        """Mark an RD position, if it lies in the window. Later labels keep clear of it."""
        x_pt, y_pt = self._on_paper(at_m)
        if 0 <= x_pt <= self.width_pt and 0 <= y_pt <= self.height_pt:
            drawn = _marker(x_pt, y_pt, mark, tooltip)
            self._layers.append(f'<a href="{escape(link)}">{drawn}</a>' if link else drawn)
            self._taken.append(shapely.Point(x_pt, y_pt).buffer(mark.radius_pt))

    def label(self, at_m: FloatArray, text: str) -> None:
        """On the first side of its marker where there is room; left out if there is none."""
        x_pt, y_pt = self._on_paper(at_m)
        width_pt, paper = text_width_pt(text), shapely.box(0, 0, self.width_pt, self.height_pt)
        right, left, centred = 6.0, -6 - width_pt, -width_pt / 2
        sides = [(right, 3), (left, 3), (centred, -6), (centred, 12.5)]
        corners = [(across, down) for across in (right - 2, left + 2) for down in (-4.5, 10.5)]
        for across, down in sides + corners:
            x, y = x_pt + across, y_pt + down
            room = shapely.box(x, y - 0.8 * FONT_PT, x + width_pt, y + 0.5)
            if paper.contains(room) and not shapely.intersects(room, self._taken).any():
                self._taken.append(room)
                halo = 'stroke="#fff" stroke-width="2" stroke-opacity=".8" paint-order="stroke"'
                self._layers.append(svg.text(x, y, text, f'{halo} pointer-events="none"'))
                return

    def name(self, shape: BaseGeometry, text: str) -> None:
        """Large, where the shape has the most room left."""
        free = shapely.transform(shape, self._on_paper) - shapely.union_all(self._taken)
        x_pt, y_pt = shapely.maximum_inscribed_circle(polygons_of(free), 1).coords[0]
        style = 'font-size="13" font-weight="bold" text-anchor="middle" pointer-events="none"'
        self._layers.append(svg.text(x_pt, y_pt + 4.5, text, style))

    def legend(self, entries: Iterable[str | tuple[Mark, str]], top_pt: float = 4) -> None:
        """Down the left edge, over the North Sea. A plain string is a heading."""
        y_pt = top_pt
        for entry in entries:
            y_pt += _LINE_PT + (3 if isinstance(entry, str) and y_pt > top_pt else 0)
            if isinstance(entry, str):
                self._layers.append(svg.text(6, y_pt, entry, 'font-weight="bold"'))
            else:
                self._layers += [_marker(11, y_pt - 3, entry[0], ""), svg.text(20, y_pt, entry[1])]

    def legend_below(self, entries: Sequence[tuple[Mark, str]]) -> None:
        """One row along the bottom edge, for a window that has no empty corner."""
        top_pt, x_pt = self.height_pt - 16, 8.0
        self._layers.append(f'<path d="M0 {top_pt:g}h{self.width_pt:g}v20H0z" fill="#fff"/>')
        self._taken.append(shapely.box(0, top_pt, self.width_pt, self.height_pt))
        for mark, text in entries:
            self._layers.append(_marker(x_pt, top_pt + 9, mark, ""))
            self._layers.append(svg.text(x_pt + 8, top_pt + 12, text))
            x_pt += text_width_pt(text) + 19

    def scale_bar(self, above_bottom_pt: float = 8) -> None:
        """A round distance, in the bottom left corner."""
        longest_km = self.width_pt * self.metres_per_pt / 5000
        km = max(step for step in (1, 2, 5, 10, 20, 50, 100) if step <= max(longest_km, 1))
        length_pt, y_pt = 1000 * km / self.metres_per_pt, self.height_pt - above_bottom_pt
        bar = f'<path d="M8 {y_pt - 3:g}v3h{length_pt:.1f}v-3" fill="none" stroke="{INK}"/>'
        self._layers += [bar, svg.text(11, y_pt - 4, f"{km} km")]
        self._taken.append(shapely.box(8, y_pt - 12, 8 + max(length_pt, 32), y_pt))

    def finish(self, caption: Text) -> Figure:
        """The layers as one figure."""
        return svg_figure(self.width_pt, self.height_pt, "".join(self._layers), caption)

    def _on_paper(self, positions_m: FloatArray) -> FloatArray:
        return (positions_m - (self.west_m, self.north_m)) / self.metres_per_pt * (1, -1)

    def _path(self, shape: BaseGeometry) -> str:
        # The margin keeps the stroke of a cut edge off the paper.
        window = (-2, -2, self.width_pt + 2, self.height_pt + 2)
        visible = shapely.clip_by_rect(shapely.transform(shape, self._on_paper), *window)
        rings = shapely.get_rings(shapely.get_parts(visible.simplify(0.15)))
        return "".join(
            "M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in ring.coords[:-1]) + "z" for ring in rings
        )


def _title(tooltip: str) -> str:
    return f"<title>{escaped(tooltip)}</title>" if tooltip else ""


def _marker(x_pt: float, y_pt: float, mark: Mark, tooltip: str) -> str:
    return (
        f'<path transform="translate({x_pt:.1f} {y_pt:.1f}) scale({mark.radius_pt:g})" '
        f'd="{_MARKERS[mark.shape]}" fill="{mark.colour}" stroke="{INK}" '
        f'stroke-width="{0.6 / mark.radius_pt:.2f}">{_title(tooltip)}</path>'
    )
