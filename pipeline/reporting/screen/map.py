"""The map of a ranking: footprints where they are large enough to see, and otherwise dots.

It is written as SVG directly, since the page's script must find each building's row.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.buildings.portfolio.ranking import Ranking, rise_of
from pipeline.geography.country import Geography
from pipeline.geography.outline import to_rd
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import FAINT, escaped
from pipeline.reporting.screen.export import credits_of
from pipeline.reporting.words import say

# From viridis, which keeps its order for colour-blind readers and in grey.
_COLOURS = ("#E5CF22", "#5EC962", "#21918C", "#3B528B", "#440154")
_WIDEST_IN_FOOTPRINTS_M = 6_000
_MOST_NUMBERED = 10
_STEPS = (0.05, 0.1, 0.2, 0.25, 0.5, 1.0, 2.0)


def class_edges(ranking: Ranking) -> list[float]:
    """Four round rises, evenly spaced, that part nine in ten of the buildings into five classes.

    With no rise to go by they are 5% apart.
    """
    rises = [rise_of(row) or 0.0 for row in ranking.in_order] or [0.0]
    low, high = np.quantile(rises, [0.05, 0.95]).tolist()
    step = next((each for each in _STEPS if 5 * each >= high - low), _STEPS[-1])
    first = round((low + high) / 2 / step - 1.5)
    return [round((first + count) * step, 2) for count in range(4)]


def legend(ranking: Ranking) -> list[tuple[str, str]]:
    """Each colour with its words."""
    edges = class_edges(ranking)
    words = [
        say("screen.map.under", high=edges[0]),
        *(say("screen.map.between", low=edges[at], high=edges[at + 1]) for at in range(3)),
        say("screen.map.over", low=edges[-1]),
    ]
    unranked = [(FAINT, say("screen.map.unranked"))] * (None in ranking.ranks)
    return [*zip(_COLOURS, words, strict=True), *unranked]


def ranking_map(ranking: Ranking, geography: Geography) -> Figure | None:
    """None if no building has a position. The unit is a metre, from the north-west corner."""
    placed = {index: row.degrees for index, row in enumerate(ranking.rows) if row.degrees}
    if not placed:
        return None
    at_m = to_rd(*np.array(list(placed.values())).T)
    span_m = float(np.ptp(at_m, axis=0).max())
    outlines = [ranking.footprints.get(ranking.rows[index].bag_id or "") for index in placed]
    is_close = span_m <= _WIDEST_IN_FOOTPRINTS_M and any(outlines)
    margin_m = max(0.07 * span_m, 80 if is_close else 10_000)
    middle_m, (width_m, height_m) = (
        (at_m.min(0) + at_m.max(0)) / 2,
        np.ptp(at_m, axis=0) + 2 * margin_m,
    )
    width_m, height_m = max(width_m, 1.25 * height_m), max(height_m, 0.5 * width_m)
    corner_m = middle_m + np.array([-width_m, height_m]) / 2
    # Among few and scattered buildings, a footprint alone is a speck.
    is_dotted = not is_close or (len(placed) < 300 and width_m > 1_500)
    unit_m, edges = width_m / 900, class_edges(ranking)

    parts = [] if is_close else list(_land(geography, corner_m, width_m, height_m))
    numbers: dict[int, str] = {}
    points = ((at_m - corner_m) * (1, -1)).round(1).tolist()
    # The highest rank is drawn last, on top.
    for index, (x, y), outline in reversed(list(zip(placed, points, outlines, strict=True))):
        rise, rank = rise_of(ranking.rows[index]), ranking.ranks[index]
        colour = FAINT if rise is None else _COLOURS[bisect_right(edges, rise)]
        mark = f'data-row="{index}" fill="{colour}"'
        if outline is None or is_dotted:
            parts.append(f'<circle cx="{x}" cy="{y}" r="{7 * unit_m:.1f}" {mark}/>')
        else:
            parts.append(f'<path d="{_path(outline, corner_m)}" {mark}/>')
        if rank and rank <= _MOST_NUMBERED:
            numbers[rank] = f'<text x="{x}" y="{y}" dx=".6em" dy="-.4em">{rank}</text>'
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="ranking-map" role="img" '
        f'aria-label="{escaped(say("screen.map.title"))}" fill-rule="evenodd" '
        f'viewBox="0 0 {width_m:.0f} {height_m:.0f}" font-size="{14 * unit_m:.1f}">'
        f"{''.join([*parts, *numbers.values()])}{_scale_bar(width_m, height_m)}</svg>"
    )
    credits = [*credits_of(ranking), *([] if is_close else [str(geography.credit)])]
    return Figure(svg, " ".join([say("screen.map.caption"), *credits]))


def _land(
    geography: Geography, corner_m: Sequence[float], width_m: float, height_m: float
) -> Iterator[str]:
    west, north = corner_m
    yield f'<rect width="{width_m:.0f}" height="{height_m:.0f}" fill="#F0F1F2"/>'
    regions = [("land", shape) for shape in geography.region_shapes.values()]
    for kind, shape in [("water", geography.open_water), *regions]:
        seen = shapely.clip_by_rect(shape, west, north - height_m, west + width_m, north)
        if seen.area:
            yield f'<path class="{kind}" d="{_path(seen.simplify(width_m / 2000), corner_m)}"/>'


def _path(shape: BaseGeometry, corner_m: Sequence[float]) -> str:
    rings = shapely.get_rings(shapely.get_parts(shape))
    corners = (((shapely.get_coordinates(r)[:-1] - corner_m) * (1, -1)).round(1) for r in rings)
    return "".join(f"M{' '.join(map(str, each.ravel().tolist()))}Z" for each in corners)


def _scale_bar(width_m: float, height_m: float) -> str:
    decade_m = 10 ** math.floor(math.log10(width_m / 5))
    length_m = max(each * decade_m for each in (1, 2, 5) if each * decade_m <= width_m / 5)
    words = f"{length_m // 1000} km" if length_m >= 1000 else f"{length_m} m"
    x, y = round(0.025 * width_m), round(height_m - 0.025 * width_m)
    return (
        f'<path class="scale" d="M{x} {y}h{length_m}"/>'
        f'<text x="{x}" y="{y}" dy="-.5em">{words}</text>'
    )
