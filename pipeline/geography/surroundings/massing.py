"""A real building as a rectangle, and as a few blocks where one box fits it badly."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.core.arrays import FloatArray
from pipeline.geography.register.building import RealBuilding

MOST_BLOCKS = 6
# A box fits if the building fills this share of it. A house is always one box.
GOOD_FILL = 0.8
SMALLEST_IN_BLOCKS_M2 = 200
_LEAST_GAIN = 0.04
_THINNEST_M = 2.0
_CELLS = 24

# Rows and columns of the grid, each from the first to past the last.
_Cells = tuple[int, int, int, int]


@dataclass(frozen=True)
class Rectangle:
    """The smallest around a plan. `bearing_deg` is of its long side, `width_m`, from 0 to 180."""

    width_m: float
    depth_m: float
    bearing_deg: float
    centre_m: tuple[float, float]

    @classmethod
    def around(cls, plan: BaseGeometry) -> "Rectangle":
        """The rectangle of the least area that holds the plan.

        >>> found = Rectangle.around(shapely.box(0, 0, 40, 10))
        >>> found.width_m, found.depth_m, found.bearing_deg
        (40.0, 10.0, 90.0)
        """
        # Near the origin, because the size of RD's numbers costs the envelope its precision.
        corners = shapely.get_coordinates(plan)
        envelope = shapely.oriented_envelope(shapely.LineString(corners - corners[0]))
        first, second, third = shapely.get_coordinates(envelope)[:3]
        short, long = sorted((second - first, third - second), key=lambda side: math.hypot(*side))
        x_m, y_m = ((first + third) / 2 + corners[0]).tolist()
        bearing_deg = round(math.degrees(math.atan2(*long)) % 180, 1)
        sizes_m = round(math.hypot(*long), 2), round(math.hypot(*short), 2)
        return cls(*sizes_m, bearing_deg, (x_m, y_m))

    def in_rd(self, along_m: FloatArray, across_m: FloatArray) -> tuple[FloatArray, FloatArray]:
        """From the centre: `along_m` follows the bearing, and `across_m` points to its left."""
        sine, cosine = self._direction
        x_m, y_m = self.centre_m
        return x_m + along_m * sine - across_m * cosine, y_m + along_m * cosine + across_m * sine

    def from_rd(self, corners_m: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The way back from `in_rd`."""
        sine, cosine = self._direction
        east_m, north_m = (corners_m - self.centre_m).T
        return east_m * sine + north_m * cosine, north_m * sine - east_m * cosine

    @property
    def _direction(self) -> tuple[float, float]:
        return math.sin(math.radians(self.bearing_deg)), math.cos(math.radians(self.bearing_deg))


@dataclass(frozen=True)
class FittedBlock:
    """A box on the ground. Its corner lies `along_m` and `across_m` from the rectangle's."""

    along_m: float
    across_m: float
    width_m: float
    depth_m: float
    height_m: float


def fit_blocks(building: RealBuilding, rectangle: Rectangle) -> tuple[FittedBlock, ...]:
    """Boxes side by side, the highest first, or none where the rectangle will do.

    The box around the building is cut again and again where that saves the most volume. Each
    block is as high as the highest roof in it, and together they span the whole rectangle.
    """
    area_m2, box_m3 = (
        building.footprint.area,
        rectangle.width_m * rectangle.depth_m * building.top_m,
    )
    if area_m2 < SMALLEST_IN_BLOCKS_M2 or area_m2 * building.mean_height_m >= GOOD_FILL * box_m3:
        return ()
    grid = _HeightGrid(building, rectangle)
    boxes = [grid.trimmed((0, len(grid.along_m) - 1, 0, len(grid.across_m) - 1))]
    cuts: dict[_Cells, tuple[float, list[_Cells]]] = {}
    while len(boxes) < MOST_BLOCKS:
        cuts |= {box: grid.best_cut(box) for box in boxes if box not in cuts}
        box = max(boxes, key=lambda each: cuts[each][0])
        gain_m3, halves = cuts[box]
        if gain_m3 < _LEAST_GAIN * sum(map(grid.volume_m3, boxes)):
            break
        boxes.remove(box)
        boxes += halves
    blocks = sorted(grid.blocks(boxes), key=lambda block: -block.height_m)
    return tuple(blocks) if len(blocks) > 1 else ()


class _HeightGrid:
    """The roof's height in cells whose edges follow the building's longest walls."""

    def __init__(self, building: RealBuilding, rectangle: Rectangle) -> None:
        rings = shapely.get_rings(shapely.get_parts([level.outline for level in building.levels]))
        corners_m, ring = shapely.get_coordinates(rings, return_index=True)
        along_m, across_m = rectangle.from_rd(corners_m)
        is_wall = np.diff(ring) == 0
        self.along_m = _grid_lines(along_m, across_m, is_wall, rectangle.width_m)
        self.across_m = _grid_lines(across_m, along_m, is_wall, rectangle.depth_m)
        middles = [(lines[1:] + lines[:-1]) / 2 for lines in (self.along_m, self.across_m)]
        x_m, y_m = rectangle.in_rd(middles[0][:, None], middles[1][None, :])
        self.heights_m = np.zeros(x_m.shape)
        for level in sorted(building.levels, key=lambda level: level.height_m):
            under = shapely.contains_xy(level.outline, x_m, y_m)
            self.heights_m[under] = min(level.height_m, building.top_m)
        # The highest level may be a spire between the cells' middles.
        spire = rectangle.from_rd(shapely.get_coordinates(level.outline.representative_point()))
        row = np.searchsorted(self.along_m[1:-1], spire[0])
        self.heights_m[row, np.searchsorted(self.across_m[1:-1], spire[1])] = building.top_m

    def trimmed(self, box: _Cells) -> _Cells:
        rows, columns = np.nonzero(self._within(box))
        top, left = box[0], box[2]
        return top + rows[0], top + rows[-1] + 1, left + columns.min(), left + columns.max() + 1

    def volume_m3(self, box: _Cells) -> float:
        width_m = self.along_m[box[1]] - self.along_m[box[0]]
        depth_m = self.across_m[box[3]] - self.across_m[box[2]]
        return float(width_m * depth_m * self._within(box).max())

    def best_cut(self, box: _Cells) -> tuple[float, list[_Cells]]:
        """The volume that one cut can save, and the two boxes that it leaves."""
        top, bottom, left, right = box
        along_m, across_m = self.along_m[top : bottom + 1], self.across_m[left : right + 1]
        by_row = _volumes_if_cut(self._within(box), along_m, across_m)
        by_column = _volumes_if_cut(self._within(box).T, across_m, along_m)
        if not (volumes_m3 := np.concatenate([by_row, by_column])).size:
            return 0.0, []
        at = int(volumes_m3.argmin()) + 1
        if at <= len(by_row):
            halves = [(top, top + at, left, right), (top + at, bottom, left, right)]
        else:
            at += left - len(by_row)
            halves = [(top, bottom, left, at), (top, bottom, at, right)]
        return self.volume_m3(box) - volumes_m3.min(), [self.trimmed(each) for each in halves]

    def blocks(self, boxes: list[_Cells]) -> list[FittedBlock]:
        along_m, across_m = self.along_m - self.along_m[0], self.across_m - self.across_m[0]
        # A slanting corner can miss every cell's middle, and the building must not shrink by it.
        along_m[min(box[0] for box in boxes)], across_m[min(box[2] for box in boxes)] = 0, 0
        along_m[max(box[1] for box in boxes)] = along_m[-1]
        across_m[max(box[3] for box in boxes)] = across_m[-1]
        along, across = along_m.round(2).tolist(), across_m.round(2).tolist()
        return [
            FittedBlock(
                along[top],
                across[left],
                round(along[bottom] - along[top], 2),
                round(across[right] - across[left], 2),
                float(self._within((top, bottom, left, right)).max()),
            )
            for top, bottom, left, right in boxes
        ]

    def _within(self, box: _Cells) -> FloatArray:
        return self.heights_m[box[0] : box[1], box[2] : box[3]]


def _grid_lines(
    at_m: FloatArray, other_m: FloatArray, is_wall: np.ndarray, size_m: float
) -> FloatArray:
    """The two ends, the walls that run square to this axis by length, and then even steps."""
    lengths_m = np.abs(np.diff(other_m))
    square = is_wall & (np.abs(np.diff(at_m)) < 0.1 * lengths_m)
    walls_m = ((at_m[1:] + at_m[:-1]) / 2)[square][np.argsort(-lengths_m[square], kind="stable")]
    lines_m = [-size_m / 2, size_m / 2]
    steps_m = np.linspace(-size_m / 2, size_m / 2, _CELLS).tolist()
    for line_m in [*walls_m[: 2 * _CELLS].tolist(), *steps_m]:
        if all(abs(line_m - other) >= _THINNEST_M for other in lines_m):
            lines_m.append(line_m)
    return np.sort(lines_m)


def _volumes_if_cut(heights_m: FloatArray, rows_m: FloatArray, columns_m: FloatArray) -> FloatArray:
    """Of the two boxes together, for a cut after each row but the last."""

    def growing(heights_m: FloatArray, rows_m: FloatArray) -> FloatArray:
        built = heights_m > 0
        low_m = np.minimum.accumulate(np.where(built, columns_m[:-1], np.inf).min(axis=1))
        high_m = np.maximum.accumulate(np.where(built, columns_m[1:], -np.inf).max(axis=1))
        spans_m = np.where(built.any(axis=1), np.abs(rows_m[1:] - rows_m[0]), 0)
        tops_m = np.maximum.accumulate(heights_m.max(axis=1))
        return np.asarray(np.maximum.accumulate(spans_m) * (high_m - low_m) * tops_m)

    return growing(heights_m, rows_m)[:-1] + growing(heights_m[::-1], rows_m[::-1])[-2::-1]
