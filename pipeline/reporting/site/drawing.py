"""The building as it was understood: its plan under the compass, and its two elevations."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Polygon, Rectangle, Wedge

from pipeline.buildings.blocks import BuildingBlock, around
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.surroundings import SECTOR_CENTRES_DEG
from pipeline.core.arrays import FloatArray
from pipeline.reporting.render.document import Figure, Panels
from pipeline.reporting.render.figures import HALF_WIDTH_IN, INK, LIGHT, MUTED, finish
from pipeline.reporting.words import say, written

_WALL, _LOWER = "#D5DAE0", "#EEF0F3"
_GROUND = {"coast": "#BFDFF2", "rural": "#CFE8C8", "urban": "#E6D8C8"}
_GROUND |= dict.fromkeys(("0", "I"), _GROUND["coast"]) | {"II": _GROUND["rural"]}
_GROUND |= dict.fromkeys(("III", "IV"), _GROUND["urban"])
_HIGHEST_IN = 3.0
_CENTRED = {"ha": "center", "va": "center", "rotation_mode": "anchor"}


def building_drawings(building: Building, climate: WindClimate) -> Panels:
    """The plan and the elevations, with the added storeys."""
    return Panels([_plan(building, climate), _elevations(building)])


def metres(length_m: float) -> str:
    """A length with its unit, to the centimetre."""
    return f"{written(round(length_m, 2), 'g')} m"


def _sheet(left: float, right: float, low: float, high: float) -> Axes:
    height_in = min(HALF_WIDTH_IN * (high - low) / (right - left), _HIGHEST_IN)
    axes = Canvas(figsize=(HALF_WIDTH_IN, height_in)).add_axes((0, 0, 1, 1), aspect="equal")
    axes.set_axis_off()
    axes.set(xlim=(left, right), ylim=(low, high))
    return axes


def _plan(building: Building, climate: WindClimate) -> Figure:
    blocks, bearing_deg = building.final_shape.blocks, building.bearing_deg
    box = around(blocks)
    radius_m = math.hypot(box.width_m, box.depth_m) / 2
    turn_deg = 0.0 if bearing_deg is None else 90 - bearing_deg
    cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
    middle = np.array([box.x_m + box.width_m / 2, box.y_m + box.depth_m / 2])

    def placed(*points_m: tuple[float, float]) -> FloatArray:
        return np.asarray((np.array(points_m) - middle) @ np.array([[cos, sin], [-sin, cos]]))

    if bearing_deg is None:
        half_m = max(box.width_m / 2, 0.85 * box.depth_m)
        rise_m = box.depth_m / 2 + 0.2 * half_m
        axes, gap_m = _sheet(-1.4 * half_m, 1.4 * half_m, -rise_m, rise_m), 0.11 * half_m
    else:
        axes, gap_m = _compass(climate, 1.2 * radius_m), 0.12 * radius_m

    for each in sorted(blocks, key=lambda each: each.height_m):
        lower = each.height_m < building.shape.height_m
        shade = LIGHT if each.base_m else _LOWER if lower else _WALL
        if building.is_rectangular:
            outline = placed(*_corners(each))
        else:
            outline = _round_outline(building, each.width_m / 2)
        axes.add_patch(Polygon(outline, fc=shade, ec=INK, lw=0.6))
    sides = {
        "width": ((middle[0], box.y_m - gap_m), box.width_m, 0),
        "depth": ((box.x_m + box.width_m + gap_m, middle[1]), box.depth_m, 90),
    }
    for side, (point_m, length_m, angle_deg) in sides.items():
        label = say(f"layout.size.{side}", length=metres(length_m))
        upright_deg = 90 - (90 - turn_deg - angle_deg) % 180
        x_m, y_m = placed(point_m)[0]
        axes.text(x_m, y_m, label, _CENTRED, rotation=upright_deg, size=7.5)

    caption = [say("layout.plan" if bearing_deg is None else "layout.north", bearing=bearing_deg)]
    if len(standing := building.shape.blocks) > 1:
        for number, each in enumerate(standing, start=1):
            x_m, y_m = placed(_free_spot(each, standing))[0]
            axes.text(x_m, y_m, str(number), _CENTRED, size=7.5)
        axes.plot(*placed((box.x_m, box.y_m))[0], "o", color=INK, markersize=3.5)
        caption.append(say("layout.blocks"))
    return finish(axes, " ".join(caption))


def _compass(climate: WindClimate, inner_m: float) -> Axes:
    """A sheet with north up, and the terrain of each sector in a ring."""
    outer_m = 1.17 * inner_m
    axes = _sheet(-1.25 * outer_m, 1.25 * outer_m, -1.02 * outer_m, 1.02 * outer_m)
    for name, centre_deg in SECTOR_CENTRES_DEG.items():
        terrain = getattr(climate.sectors, name) if climate.sectors else climate.terrain
        angle_deg, band_m = 90 - centre_deg, outer_m - inner_m
        ends_deg = (angle_deg - 45, angle_deg + 45)
        axes.add_patch(Wedge((0, 0), outer_m, *ends_deg, width=band_m, fc=_GROUND[terrain], ec="w"))
        angle, reach_m = math.radians(angle_deg), inner_m + 0.42 * band_m
        word = written(terrain, "@terrain" if climate.annex.has_wind_areas else "")
        point_m = (reach_m * math.cos(angle), reach_m * math.sin(angle))
        axes.text(*point_m, word, _CENTRED, rotation=centre_deg % 180, size=7.5)
    x_m, arrow = 1.05 * outer_m, {"arrowstyle": "-|>", "color": INK}
    axes.annotate("", (x_m, 0.88 * outer_m), (x_m, 0.55 * outer_m), arrowprops=arrow)
    axes.text(x_m, 0.93 * outer_m, say("layout.north-letter"), _CENTRED)
    return axes


def _corners(block: BuildingBlock) -> list[tuple[float, float]]:
    right_m, back_m = block.x_m + block.width_m, block.y_m + block.depth_m
    return [(block.x_m, block.y_m), (right_m, block.y_m), (right_m, back_m), (block.x_m, back_m)]


def _round_outline(building: Building, radius_m: float) -> FloatArray:
    sides = (building.dynamics and building.dynamics.sides) or 72
    angles = np.linspace(0, math.tau, sides, endpoint=False)
    return np.column_stack([radius_m * np.cos(angles), radius_m * np.sin(angles)])


def _free_spot(block: BuildingBlock, blocks: Sequence[BuildingBlock]) -> tuple[float, float]:
    """Its middle, or a point near an edge where no higher block covers it."""
    spots = [
        (block.x_m + across * block.width_m, block.y_m + along * block.depth_m)
        for across in (0.5, 0.1, 0.9)
        for along in (0.5, 0.1, 0.9)
    ]
    higher = [each for each in blocks if each is not block and each.height_m >= block.height_m]
    return min(
        spots,
        key=lambda spot: any(
            0 <= spot[0] - each.x_m <= each.width_m and 0 <= spot[1] - each.y_m <= each.depth_m
            for each in higher
        ),
    )


def _elevations(building: Building) -> Figure:
    """Side by side for a tall building, and one over the other for a long one."""
    shape, parapet_m = building.final_shape, building.surfaces.parapet_m or 0.0
    box = around(shape.blocks)
    rise_m = shape.height_m + parapet_m + shape.foundation_depth_m
    longest_m = max(box.width_m, box.depth_m)
    stacked = rise_m < 0.6 * longest_m
    reach_m = longest_m if stacked else max(box.width_m + box.depth_m, 0.9 * rise_m)
    margin_m = (0.27 if stacked else 0.33) * reach_m
    row_m = rise_m + 0.7 * margin_m
    if stacked:
        origins_m = [(0.0, row_m), (0.0, 0.0)]
    else:
        spacing_m = max(box.width_m, 1.2 * margin_m) + 0.6 * margin_m
        origins_m = [(0.0, 0.0), (spacing_m, 0.0)]
    right_m = max(box.width_m, origins_m[1][0] + max(box.depth_m, 0.6 * margin_m))
    low_m = -shape.foundation_depth_m - 0.5 * margin_m
    high_m = origins_m[0][1] + shape.height_m + parapet_m + 0.27 * margin_m
    axes = _sheet(-margin_m, right_m + 0.4 * margin_m, low_m, high_m)
    for direction, origin_m in zip(DIRECTIONS, origins_m, strict=True):
        _elevation(axes, shape, direction, origin_m, parapet_m, 0.08 * margin_m)
    for level_m in {building.shape.height_m, shape.height_m}:
        side = "top" if level_m < shape.height_m else "bottom" if building.extension else "center"
        point_m = (-0.1 * margin_m, origins_m[0][1] + level_m)
        axes.text(*point_m, metres(level_m), ha="right", va=side, size=7.5)
    caption = [say("layout.elevations"), *[say("layout.added")] * bool(building.extension)]
    return finish(axes, " ".join(caption))


def _elevation(
    axes: Axes,
    shape: Shape,
    direction: Direction,
    origin_m: tuple[float, float],
    parapet_m: float,
    gap_m: float,
) -> None:
    """Seen from the side on which the plan has that size written."""
    blocks = shape.facing(direction).blocks
    box, (left_m, ground_m) = around(blocks), origin_m

    def nearness(block: BuildingBlock) -> tuple[float, float]:
        return (-block.y_m if direction == "width" else block.y_m + block.depth_m), block.height_m

    for order, each in enumerate(sorted(blocks, key=nearness)):
        x_m, rise_m = left_m + each.x_m - box.x_m, each.height_m - each.base_m
        shade = LIGHT if each.base_m else _WALL
        corner_m = (x_m, ground_m + each.base_m)
        axes.add_patch(
            Rectangle(corner_m, each.width_m, rise_m, fc=shade, ec=INK, lw=0.5, zorder=order)
        )
        if parapet_m:
            corner_m = (x_m, ground_m + each.height_m)
            axes.add_patch(
                Rectangle(corner_m, each.width_m, parapet_m, fc="w", ec=INK, lw=0.5, zorder=-1)
            )
        floors = [
            [(x_m, ground_m + storey.top_m), (x_m + each.width_m, ground_m + storey.top_m)]
            for storey in shape.storeys
            if each.base_m < storey.top_m < each.height_m
        ]
        axes.add_collection(LineCollection(floors, colors=MUTED, lw=0.3, zorder=order + 0.5))
    ends_m = [left_m - 2 * gap_m, left_m + box.width_m + 2 * gap_m]
    axes.plot(ends_m, [ground_m] * 2, color=INK, linewidth=1.2, zorder=len(blocks))
    if below_m := shape.foundation_depth_m:
        corner_m = (left_m, ground_m - below_m)
        axes.add_patch(Rectangle(corner_m, box.width_m, below_m, fill=False, ec=MUTED, ls="--"))
    label = say(f"layout.size.{direction}", length=metres(box.width_m))
    point_m = (left_m + box.width_m / 2, ground_m - below_m - gap_m)
    axes.text(*point_m, label, ha="center", va="top", size=7.5)
