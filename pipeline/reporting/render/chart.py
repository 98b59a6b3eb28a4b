"""The charts of every report, written directly as SVG.

A refresh draws some 800 of them. Each takes about a millisecond here, and fifty in matplotlib.
Marks are given in the units of the axes, and later marks lie on top.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray
from pipeline.reporting.render import svg
from pipeline.reporting.render.document import Figure, Text
from pipeline.reporting.words import written

DASHED, DOTTED = (3.7, 1.6), (1, 1.65)

_LEFT_PT, _RIGHT_PT, _BOTTOM_PT, _TOP_PT = 43.0, 10.0, 33.0, 7.0
_LEGEND_ROW_PT, _KEY_PT, _TICK_PT = 13.0, 13.0, 3.5
_AXIS_FONT = 'font-size="8.5"'
# After a move to the mark's centre, for a radius of r.
_SHAPES = {
    "cross": "m-{r} -{r}l{d} {d}m0 -{d}l-{d} {d}",
    "dash": "m-{r} 0h{d}",
    "diamond": "m0 -{r}l{r} {r}l-{r} {r}l-{r} -{r}z",
    "down": "m0 {r}l{r} -{d}h-{d}z",
    "ring": "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0",
    "up": "m0 -{r}l{r} {d}h-{d}z",
    "square": "m-{r} -{r}h{d}v{d}h-{d}z",
}


@dataclass(frozen=True)
class Pen:
    """`dashes` are the lengths of a dash and of a gap, in widths of the line."""

    colour: str
    width_pt: float = 1.5
    dashes: tuple[float, ...] = ()

    def __str__(self) -> str:
        lengths = " ".join(f"{each * self.width_pt:.3g}" for each in self.dashes)
        dashes = f' stroke-dasharray="{lengths}"' if lengths else ""
        return f'stroke="{self.colour}" stroke-width="{self.width_pt:g}"{dashes}'


@dataclass
class Axis:
    """It spans its `values` and a `margin` of their range, except where an end is given.

    Without `ticks`, round numbers are chosen, `gap_pt` or more apart, and `whole` ones if asked.
    `form` says how they are written, where not with just the decimals that they need.
    """

    label: str
    gap_pt: float
    lowest: float | None = None
    highest: float | None = None
    margin: float = 0.05
    whole: bool = False
    form: str = ""
    ticks: Mapping[float, str] | None = None
    values: list[float] = field(default_factory=list)

    def ends(self) -> tuple[float, float]:
        """The lowest and the highest value that the axis shows."""
        least, most = min(self.values, default=0.0), max(self.values, default=0.0)
        spread = most - least
        room = self.margin * spread if spread > 1e-9 * abs(most) else 0.05 * abs(most) or 1.0
        return (
            least - room if self.lowest is None else self.lowest,
            most + room if self.highest is None else self.highest,
        )

    def marked(self, length_pt: float) -> Mapping[float, str]:
        """The ticks with their labels.

        >>> list(Axis("", gap_pt=20, lowest=-0.12, highest=0.25).marked(100).values())
        ['−0.1', '0.0', '0.1', '0.2']
        """
        lowest, highest = self.ends()
        if self.ticks is not None:
            return {at: label for at, label in self.ticks.items() if lowest <= at <= highest}
        least = max((highest - lowest) * self.gap_pt / length_pt, float(self.whole))
        power = 10.0 ** math.floor(math.log10(least))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= least * (1 - 1e-9))
        form = self.form or f".{max(-math.floor(math.log10(step) + 1e-9), 0)}f"
        counts = range(math.ceil(lowest / step - 1e-9), math.floor(highest / step + 1e-9) + 1)
        return {n * step: written(n * step, form).replace("-", "−") for n in counts}


class Chart:
    """Two axes, with a legend above them where it cannot cover data."""

    def __init__(
        self,
        x_label: str,
        y_label: str,
        width_in: float = svg.HALF_WIDTH_IN,
        height_in: float = 2.6,
    ) -> None:
        self.x, self.y = Axis(x_label, gap_pt=34), Axis(y_label, gap_pt=20)
        self._width_pt, self._height_pt = 72 * width_in, 72 * height_in
        self._top_pt, self._bottom_pt = _TOP_PT, self._height_pt - _BOTTOM_PT
        self._left_pt, self._right_pt = _LEFT_PT, self._width_pt - _RIGHT_PT
        self._names: Sequence[str] = ()
        self._by_rows = False
        # Where a mark comes on paper is known only when all have been given.
        self._marks: list[Callable[[], str]] = []
        self._legend: dict[str, str] = {}

    def line(self, x: ArrayLike, y: ArrayLike, pen: Pen, label: str = "") -> None:
        """Through the points."""
        self._path(x, y, "M", "%.1f %.1f ", f'fill="none" {pen}')
        self._key(label, f'<path d="M0 0h{_KEY_PT:g}" {pen}/>')

    def bars(self, x: ArrayLike, y: ArrayLike, pen: Pen, label: str = "") -> None:
        """Separate strokes: `x` and `y` each hold their starts and then their ends."""
        across, up = (np.transpose(each).ravel() for each in (x, y))
        self._path(across, up, "", "M%.1f %.1f %.1f %.1f", f'fill="none" {pen}')
        self._key(label, f'<path d="M0 0h{_KEY_PT:g}" {pen}/>')

    def area(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", opacity: float = 1
    ) -> None:
        """Within the outline through the points."""
        style = f'fill="{colour}" fill-opacity="{opacity:g}"'
        self._path(x, y, "M", "%.1f %.1f ", style)
        self._key(label, f'<path d="M0 -2.8h{_KEY_PT:g}v5.6H0z" {style}/>')

    def stairs(self, edges: FloatArray, heights: FloatArray, colour: str, label: str = "") -> None:
        """Columns that stand side by side on zero, where the axis then starts."""
        self.area(edges.repeat(2), np.concatenate([[0], heights.repeat(2), [0]]), colour, label)
        self.y.lowest = 0

    def dots(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str,
        size_pt: float,
        label: str = "",
        shape: str = "round",
        fill: str = "",
    ) -> None:
        """A mark at each point: round, or one of `_SHAPES`. Without `fill` a square is open."""
        if shape == "round" and not fill:
            outline, style = "h.01", f'{Pen(colour, size_pt)} stroke-linecap="round"'
        else:
            outline = _SHAPES.get(shape, _SHAPES["ring"]).format(r=size_pt / 2, d=size_pt)
            style = f'fill="{fill or ("#fff" if shape == "square" else colour)}" {Pen(colour, 0.9)}'
        self._path(x, y, "", f"M%.1f %.1f{outline}", style)
        self._key(label, f'<path d="M{_KEY_PT / 2:g} 0{outline}" {style}/>')

    def horizontal(self, y: float, pen: Pen, label: str = "") -> None:
        """A line across the whole chart."""
        self.y.values.append(y)
        self._marks.append(lambda: f'<path d="{self._across(float(self._down_pt(y)))}" {pen}/>')
        self._key(label, f'<path d="M0 0h{_KEY_PT:g}" {pen}/>')

    def vertical(self, x: float, pen: Pen, label: str = "") -> None:
        """A line up the whole chart."""
        self.x.values.append(x)
        self._marks.append(lambda: f'<path d="{self._upright(float(self._along_pt(x)))}" {pen}/>')
        self._key(label, f'<path d="M0 0h{_KEY_PT:g}" {pen}/>')

    def heading(self, x: float, words: str, colour: str) -> None:
        """Words just below the top edge, centred on `x`."""
        style = f'{_AXIS_FONT} text-anchor="middle" fill="{colour}"'
        self._marks.append(
            lambda: svg.text(float(self._along_pt(x)), self._top_pt + 10, words, style)
        )

    def label(
        self, x: float, y: float, words: str, away_pt: tuple[float, float], anchor: str = "start"
    ) -> None:
        """Words whose baseline lies so far to the right of a point, and above it."""

        def drawn() -> str:
            at_pt = float(self._along_pt(x)) + away_pt[0], float(self._down_pt(y)) - away_pt[1]
            return svg.text(*at_pt, words, f'text-anchor="{anchor}"')

        self._marks.append(drawn)

    def send_back(self) -> None:
        """Put the last mark behind all others. It keeps its place in the legend."""
        self._marks.insert(0, self._marks.pop())

    def name_places(self, names: Sequence[str]) -> None:
        """Label x = 0, 1, 2 and so on with these names, which stand on end."""
        self._names, self.x.ticks = names, {}
        self.x.lowest, self.x.highest = -0.7, len(names) - 0.3
        longest_pt = max(svg.text_width_pt(name, 7) for name in names)
        self._bottom_pt = self._height_pt - 1.05 * longest_pt - 10

    def name_rows(self, names: Sequence[str]) -> None:
        """Label y = 0, −1, −2 and so on with these names, which then run from the top down."""
        self._by_rows, self.y.ticks = True, {-row: name for row, name in enumerate(names)}
        self.y.lowest, self.y.highest = 0.5 - len(names), 0.5
        self._left_pt = 1.05 * max(svg.text_width_pt(name, 8.5) for name in names) + 10

    def finish(self, caption: Text) -> Figure:
        """The chart as it stands in a report."""
        legend, rows = self._legend_rows()
        self._top_pt = _TOP_PT + rows * _LEGEND_ROW_PT
        behind, in_front = self._frame()
        content = "".join((behind, *(mark() for mark in self._marks), in_front, legend))
        return svg.svg_figure(self._width_pt, self._height_pt, content, caption)

    def _path(self, x: ArrayLike, y: ArrayLike, start: str, form: str, style: str) -> None:
        """`form` is repeated until it has taken all the points."""
        across, up = np.asarray(x, np.float64), np.asarray(y, np.float64)
        if not (np.isfinite(across).all() and np.isfinite(up).all()):
            raise ValueError("A chart can show finite values only.")
        if not len(across):
            return
        self.x.values += across.min(), across.max()
        self.y.values += up.min(), up.max()

        def drawn() -> str:
            points = np.column_stack([self._along_pt(across), self._down_pt(up)]).ravel().tolist()
            steps = form * (len(points) // form.count("%")) % tuple(points)
            return f'<path d="{start}{steps}" {style}/>'

        self._marks.append(drawn)

    def _key(self, label: str, sample: str) -> None:
        if label:
            self._legend.setdefault(label, sample)

    def _along_pt(self, x: ArrayLike) -> FloatArray:
        return _scaled(x, self.x.ends(), self._left_pt, self._right_pt)

    def _down_pt(self, y: ArrayLike) -> FloatArray:
        return _scaled(y, self.y.ends(), self._bottom_pt, self._top_pt)

    def _across(self, y_pt: float) -> str:
        return f"M{self._left_pt:.1f} {y_pt:.1f}H{self._right_pt:.1f}"

    def _upright(self, x_pt: float) -> str:
        return f"M{x_pt:.1f} {self._top_pt:.1f}V{self._bottom_pt:.1f}"

    def _legend_rows(self) -> tuple[str, int]:
        """A row that is full, as in a wordier language, goes on in the next."""
        drawn: list[str] = []
        x_pt, row = self._left_pt, 0
        for label, sample in self._legend.items():
            width_pt = _KEY_PT + 4 + svg.text_width_pt(label)
            if drawn and x_pt + width_pt > self._width_pt - 2:
                x_pt, row = self._left_pt, row + 1
            move = f"translate({x_pt:.1f} {_TOP_PT + 3.5 + row * _LEGEND_ROW_PT:g})"
            drawn.append(f'<g transform="{move}">{sample}{svg.text(_KEY_PT + 4, 2.9, label)}</g>')
            x_pt += width_pt + 10
        return "".join(drawn), row + bool(drawn)

    def _frame(self) -> tuple[str, str]:
        """What lies behind the marks, and what in front of them."""
        left_pt, bottom_pt = self._left_pt, self._bottom_pt
        of_x, of_y = (
            self.x.marked(self._right_pt - left_pt),
            self.y.marked(bottom_pt - self._top_pt),
        )
        along_pt, down_pt = self._along_pt(list(of_x)), self._down_pt(list(of_y))
        places_pt = self._along_pt(range(len(self._names)))
        levels = () if self._by_rows else map(self._across, down_pt)
        grid = "".join([*map(self._upright, along_pt), *levels])
        edges = [self._across(bottom_pt), self._upright(left_pt)]
        edges += (f"M{each:.1f} {bottom_pt:.1f}v{_TICK_PT}" for each in (*along_pt, *places_pt))
        edges += (f"M{left_pt:.1f} {each:.1f}h-{_TICK_PT}" for each in down_pt)

        def labels() -> Iterator[str]:
            for at_pt, label in zip(along_pt, of_x.values(), strict=True):
                yield svg.text(at_pt, bottom_pt + 13.5, label)
            for at_pt, label in zip(down_pt, of_y.values(), strict=True):
                yield svg.text(left_pt - 7, at_pt + 3, label, 'text-anchor="end"')
            on_end = 'transform="rotate(-90)"'
            for at_pt, name in zip(places_pt, self._names, strict=True):
                style = f'{on_end} font-size="7" text-anchor="end"'
                yield svg.text(-bottom_pt - 7, at_pt + 2.5, name, style)
            yield svg.text((left_pt + self._right_pt) / 2, bottom_pt + 27, self.x.label)
            # A label that is longer than the axis is set smaller, so that it stays on the paper.
            middle_pt = (self._top_pt + bottom_pt) / 2
            size_pt = min(8.5, 1.95 * middle_pt / svg.text_width_pt(self.y.label or " ", 1))
            yield svg.text(-middle_pt, 9.5, self.y.label, f'{on_end} font-size="{size_pt:.2g}"')

        return (
            f'<path d="{grid}" {Pen(svg.GRID, 0.6)}/>',
            f'<path d="{"".join(edges)}" {Pen(svg.MUTED, 0.8)}/>'
            f'<g {_AXIS_FONT} text-anchor="middle">{"".join(labels())}</g>',
        )


class Rose(Chart):
    """A chart by compass direction, whose points come from `around`.

    `rings` are labelled radii, and `compass` names north, east, south and west.
    """

    def __init__(
        self, rings: Mapping[float, str], reach: float, compass: Sequence[str], height_in: float
    ) -> None:
        super().__init__("", "", height_in=height_in)
        self._rings, self._reach, self._compass = rings, reach, compass
        self.x.lowest = self.y.lowest = -reach
        self.x.highest = self.y.highest = reach

    @staticmethod
    def around(directions_deg: FloatArray, radii: FloatArray) -> tuple[FloatArray, FloatArray]:
        """As x and y; directions run clockwise from north."""
        angles = np.radians(directions_deg)
        return (radii * np.sin(angles)).ravel(), (radii * np.cos(angles)).ravel()

    def _frame(self) -> tuple[str, str]:
        self._top_pt, self._bottom_pt = self._top_pt + 12, self._height_pt - 14
        radius_pt = (self._bottom_pt - self._top_pt) / 2
        x_pt, y_pt = self._width_pt / 2, self._top_pt + radius_pt
        self._left_pt, self._right_pt = x_pt - radius_pt, x_pt + radius_pt
        cross = f'<path d="{self._across(y_pt)}{self._upright(x_pt)}" {Pen(svg.GRID, 0.6)}/>'
        rings, labels = [], []
        for radius, label in self._rings.items():
            ring_pt = radius_pt * radius / self._reach
            rings.append(f'<circle cx="{x_pt:.1f}" cy="{y_pt:.1f}" r="{ring_pt:.1f}"/>')
            at_pt = x_pt + 0.71 * ring_pt + 1, y_pt + 0.71 * ring_pt + 5
            # Twice, so that a label which lies on a line has a white edge.
            for style in (f'fill="#fff" {Pen("#fff", 1.6)}', ""):
                labels.append(svg.text(*at_pt, label, f'font-size="7" {style}'))
        away_pt, style = radius_pt + 8, f'{_AXIS_FONT} text-anchor="middle"'
        sides = (0, -away_pt), (away_pt, 0), (0, away_pt), (-away_pt, 0)
        for name, (east_pt, south_pt) in zip(self._compass, sides, strict=True):
            labels.append(svg.text(x_pt + east_pt, y_pt + south_pt + 3, name, style))
        return f'{cross}<g fill="none" {Pen(svg.FAINT, 0.6)}>{"".join(rings)}</g>', "".join(labels)


def _scaled(
    values: ArrayLike, ends: tuple[float, float], first_pt: float, last_pt: float
) -> FloatArray:
    shares = (np.asarray(values, np.float64) - ends[0]) / (ends[1] - ends[0])
    return first_pt + shares * (last_pt - first_pt)
