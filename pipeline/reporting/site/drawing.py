"""The building as it was understood: its plan under the compass, and its two elevations."""

import math
from collections.abc import Sequence

import numpy as np

from pipeline.buildings.blocks import BuildingBlock, around
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.surroundings import SECTOR_CENTRES_DEG
from pipeline.core.arrays import FloatArray
from pipeline.reporting.render.chart import DASHED, Pen
from pipeline.reporting.render.document import Figure, Panels
from pipeline.reporting.render.drawing import Drawing, Point
from pipeline.reporting.render.svg import INK, LIGHT, MUTED
from pipeline.reporting.words import say, written

_WALL, _LOWER = "#D5DAE0", "#EEF0F3"
_GROUND = {"coast": "#BFDFF2", "rural": "#CFE8C8", "urban": "#E6D8C8"}
_GROUND |= dict.fromkeys(("0", "I"), _GROUND["coast"]) | {"II": _GROUND["rural"]}
_GROUND |= dict.fromkeys(("III", "IV"), _GROUND["urban"])
_HIGHEST_IN = 3.0
_EDGE = Pen(INK, 0.6)


def building_drawings(building: Building, climate: WindClimate) -> Panels:
    """The plan and the elevations, with the added storeys."""
    return Panels([_plan(building, climate), _elevations(building)])


def metres(length_m: float) -> str:
    """A length with its unit, to the centimetre."""
    return f"{written(round(length_m, 2), 'g')} m"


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
        sheet = Drawing((-1.4 * half_m, 1.4 * half_m), (-rise_m, rise_m), _HIGHEST_IN)
        gap_m = 0.11 * half_m
    else:
        sheet, gap_m = _compass(climate, 1.2 * radius_m), 0.12 * radius_m

    for each in sorted(blocks, key=lambda each: each.height_m):
        lower = each.height_m < building.shape.height_m
        shade = LIGHT if each.base_m else _LOWER if lower else _WALL
        if building.is_rectangular:
            outline = placed(*_corners(each))
        else:
            outline = round_outline(building, each.width_m / 2)
        sheet.polygon(outline, shade, _EDGE)
    sides = {
        "width": ((middle[0], box.y_m - gap_m), box.width_m, 0),
        "depth": ((box.x_m + box.width_m + gap_m, middle[1]), box.depth_m, 90),
    }
    for side, (point_m, length_m, angle_deg) in sides.items():
        label = say(f"layout.size.{side}", length=metres(length_m))
        upright_deg = 90 - (90 - turn_deg - angle_deg) % 180
        sheet.label(placed(point_m)[0], label, turn_deg=upright_deg)

    caption = [say("layout.plan" if bearing_deg is None else "layout.north", bearing=bearing_deg)]
    if len(standing := building.shape.blocks) > 1:
        for number, each in enumerate(standing, start=1):
            sheet.label(placed(_free_spot(each, standing))[0], str(number))
        sheet.dot(placed((box.x_m, box.y_m))[0], 2.2)
        caption.append(say("layout.blocks"))
    return sheet.finish(" ".join(caption))


def _compass(climate: WindClimate, inner_m: float) -> Drawing:
    """A sheet with north up, and the terrain of each sector in a ring."""
    outer_m = 1.17 * inner_m
    across_m, up_m = 1.25 * outer_m, 1.02 * outer_m
    sheet = Drawing((-across_m, across_m), (-up_m, up_m), _HIGHEST_IN)
    for name, centre_deg in SECTOR_CENTRES_DEG.items():
        terrain = getattr(climate.sectors, name) if climate.sectors else climate.terrain
        angle_deg, band_m = 90 - centre_deg, outer_m - inner_m
        angles = np.radians(angle_deg + np.linspace(-45, 45, 31))
        arc = np.column_stack([np.cos(angles), np.sin(angles)])
        sheet.polygon([*(outer_m * arc), *(inner_m * arc[::-1])], _GROUND[terrain], Pen("#fff", 1))
        angle, reach_m = math.radians(angle_deg), inner_m + 0.5 * band_m
        word = written(terrain, "@terrain" if climate.annex.has_wind_areas else "")
        point_m = (reach_m * math.cos(angle), reach_m * math.sin(angle))
        sheet.label(point_m, word, turn_deg=centre_deg % 180)
    sheet.arrow_up((1.05 * outer_m, 0.55 * outer_m), 0.3 * outer_m)
    sheet.label((1.05 * outer_m, 0.93 * outer_m), say("layout.north-letter"), size_pt=8.5)
    return sheet


def _corners(block: BuildingBlock) -> list[tuple[float, float]]:
    right_m, back_m = block.x_m + block.width_m, block.y_m + block.depth_m
    return [(block.x_m, block.y_m), (right_m, block.y_m), (right_m, back_m), (block.x_m, back_m)]


def round_outline(building: Building, radius_m: float) -> FloatArray:
    """The corners of a circular or polygonal plan, from its middle."""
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
    sheet = Drawing((-margin_m, right_m + 0.4 * margin_m), (low_m, high_m), _HIGHEST_IN)
    for direction, origin_m in zip(DIRECTIONS, origins_m, strict=True):
        _elevation(sheet, shape, direction, origin_m, parapet_m, 0.08 * margin_m)
    for level_m in sorted({building.shape.height_m, shape.height_m}):
        raised_pt = -4 if level_m < shape.height_m else 4 if building.extension else 0
        point_m = (-0.1 * margin_m, origins_m[0][1] + level_m)
        sheet.label(point_m, metres(level_m), anchor="end", raised_pt=raised_pt)
    caption = [say("layout.elevations"), *[say("layout.added")] * bool(building.extension)]
    return sheet.finish(" ".join(caption))


def _elevation(
    sheet: Drawing,
    shape: Shape,
    direction: Direction,
    origin_m: Point,
    parapet_m: float,
    gap_m: float,
) -> None:
    """Seen from the side on which the plan has that size written."""
    blocks = shape.facing(direction).blocks
    box, (left_m, ground_m) = around(blocks), origin_m

    def nearness(block: BuildingBlock) -> tuple[float, float]:
        return (-block.y_m if direction == "width" else block.y_m + block.depth_m), block.height_m

    # A parapet shows only against the sky.
    for each in blocks if parapet_m else ():
        corner_m = (left_m + each.x_m - box.x_m, ground_m + each.height_m)
        sheet.rectangle(corner_m, each.width_m, parapet_m, "#fff", _EDGE)
    for each in sorted(blocks, key=nearness):
        x_m, rise_m = left_m + each.x_m - box.x_m, each.height_m - each.base_m
        shade = LIGHT if each.base_m else _WALL
        sheet.rectangle((x_m, ground_m + each.base_m), each.width_m, rise_m, shade, _EDGE)
        for storey in (x for x in shape.storeys if each.base_m < x.top_m < each.height_m):
            floor_m = ground_m + storey.top_m
            sheet.line((x_m, floor_m), (x_m + each.width_m, floor_m), Pen(MUTED, 0.3))
    if below_m := shape.foundation_depth_m:
        corner_m = (left_m, ground_m - below_m)
        sheet.rectangle(corner_m, box.width_m, below_m, "none", Pen(MUTED, 0.8, DASHED))
    right_m = left_m + box.width_m
    sheet.line((left_m - 2 * gap_m, ground_m), (right_m + 2 * gap_m, ground_m), Pen(INK, 1.2))
    label = say(f"layout.size.{direction}", length=metres(box.width_m))
    sheet.label(((left_m + right_m) / 2, ground_m - below_m - gap_m), label, raised_pt=-4)
