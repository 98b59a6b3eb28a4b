"""A drawing to scale, such as a plan, written directly as SVG."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray
from pipeline.reporting.render import svg
from pipeline.reporting.render.chart import Pen
from pipeline.reporting.render.document import Figure, Text

Point = tuple[float, float]
_ARROW_HEAD_PT = 4.5


class Drawing:
    """Half a page wide, and shows all of `across` and `up`. Later marks lie on top."""

    def __init__(self, across: Point, up: Point, highest_in: float) -> None:
        width, height = across[1] - across[0], up[1] - up[0]
        self._size_pt = 72 * np.array(
            [svg.HALF_WIDTH_IN, min(svg.HALF_WIDTH_IN * height / width, highest_in)]
        )
        self._scale_pt = self._size_pt[1] / height
        self._middle = np.array([sum(across), sum(up)]) / 2
        self._marks: list[str] = []

    def polygon(self, corners: ArrayLike, fill: str, pen: Pen) -> None:
        """A closed outline."""
        self._marks.append(f'<path d="{self._through(corners)}z" fill="{fill}" {pen}/>')

    def rectangle(self, corner: Point, width: float, height: float, fill: str, pen: Pen) -> None:
        """From its lower left corner."""
        self.polygon(np.add(corner, [(0, 0), (width, 0), (width, height), (0, height)]), fill, pen)

    def line(self, start: Point, end: Point, pen: Pen) -> None:
        """A straight stroke."""
        self._marks.append(f'<path d="{self._through([start, end])}" {pen}/>')

    def arrow_up(self, foot: Point, length: float) -> None:
        """With a filled head."""
        (x, y), head = foot, _ARROW_HEAD_PT / self._scale_pt
        neck, pen = y + length - head, Pen(svg.INK, 0.9)
        self.line(foot, (x, neck), pen)
        self.polygon([(x - head / 2, neck), (x, y + length), (x + head / 2, neck)], svg.INK, pen)

    def dot(self, at: ArrayLike, radius_pt: float) -> None:
        """In ink."""
        x_pt, y_pt = self._on_paper(at)
        self._marks.append(f'<circle cx="{x_pt:.1f}" cy="{y_pt:.1f}" r="{radius_pt:g}"/>')

    def label(
        self,
        at: ArrayLike,
        words: str,
        *,
        anchor: str = "middle",
        raised_pt: float = 0,
        turn_deg: float = 0,
        size_pt: float = 7.5,
    ) -> None:
        """The letters' half height lies at the point. They are turned anticlockwise about it."""
        x_pt, y_pt = self._on_paper(at)
        move = f'transform="translate({x_pt:.1f} {y_pt:.1f}) rotate({-turn_deg:g})"'
        style = f'{move} font-size="{size_pt:g}" text-anchor="{anchor}"'
        self._marks.append(svg.text(0, 0.36 * size_pt - raised_pt, words, style))

    def finish(self, caption: Text) -> Figure:
        """The drawing as it stands in a report."""
        width_pt, height_pt = self._size_pt
        return svg.svg_figure(width_pt, math.ceil(height_pt), "".join(self._marks), caption)

    def _on_paper(self, points: ArrayLike) -> FloatArray:
        away = np.asarray(points, np.float64) - self._middle
        return np.asarray(self._size_pt / 2 + self._scale_pt * away * (1, -1))

    def _through(self, points: ArrayLike) -> str:
        return "M" + " ".join(f"{x_pt:.1f} {y_pt:.1f}" for x_pt, y_pt in self._on_paper(points))
