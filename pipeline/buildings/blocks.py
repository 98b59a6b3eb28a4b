"""Rectangular blocks that together make one building, and their outline at a level."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

# Blocks that are closer than this count as joined, and a level this near another as the same.
SLACK_M = 0.1
Span = tuple[float, float]


@dataclass(frozen=True)
class BuildingBlock:
    """A box with its corner at (`x_m`, `y_m`), whose roof is `height_m` above the ground.

    x runs along the building's width and y along its depth, to the left of x. A block that is
    added stands on the level `base_m`.
    """

    x_m: float
    y_m: float
    width_m: float
    depth_m: float
    height_m: float
    base_m: float = 0.0
    name: str | None = None

    @property
    def turned(self) -> "BuildingBlock":
        """With x and y exchanged."""
        sizes_m = {"width_m": self.depth_m, "depth_m": self.width_m}
        return replace(self, x_m=self.y_m, y_m=self.x_m, name=self.name, **sizes_m)


def around(blocks: Sequence[BuildingBlock]) -> BuildingBlock:
    """The smallest box that holds them all.

    >>> box = around([BuildingBlock(0, 0, 40, 10, 9), BuildingBlock(0, 10, 10, 20, 6)])
    >>> box.width_m, box.depth_m, box.height_m
    (40, 30, 9)
    """
    x_m, y_m = min(each.x_m for each in blocks), min(each.y_m for each in blocks)
    width_m = round(max(each.x_m + each.width_m for each in blocks) - x_m, 9)
    depth_m = round(max(each.y_m + each.depth_m for each in blocks) - y_m, 9)
    return BuildingBlock(x_m, y_m, width_m, depth_m, max(each.height_m for each in blocks))


def silhouette(blocks: Sequence[BuildingBlock], bottom_m: float, top_m: float) -> Span:
    """The mean width between two levels, seen along y, and the x of that area's centre.

    >>> silhouette([BuildingBlock(0, 0, 10, 10, 4), BuildingBlock(10, 0, 20, 10, 2)], 0, 4)
    (20.0, 12.5)
    """
    area_m2 = moment_m3 = 0.0
    for rise_m, standing in _layers(blocks, bottom_m, top_m):
        for start_m, end_m in _joined((each.x_m, each.x_m + each.width_m) for each in standing):
            area_m2 += (end_m - start_m) * rise_m
            moment_m3 += (end_m**2 - start_m**2) / 2 * rise_m
    return round(area_m2 / (top_m - bottom_m), 9), moment_m3 / area_m2


def plan_area_m2(blocks: Sequence[BuildingBlock], bottom_m: float, top_m: float) -> float:
    """The mean area in plan between two levels; an overlap counts once.

    >>> plan_area_m2([BuildingBlock(0, 0, 40, 10, 9), BuildingBlock(0, 0, 10, 30, 9)], 0, 3)
    600.0
    """
    volume_m3 = sum(
        rise_m * width_m * (end_m - start_m)
        for rise_m, standing in _layers(blocks, bottom_m, top_m)
        for width_m, spans in _strips(standing)
        for start_m, end_m in spans
    )
    return volume_m3 / (top_m - bottom_m)


def hidden_area_m2(blocks: Sequence[BuildingBlock]) -> float:
    """The area of the faces that stand behind another part, across a gap along y.

    >>> hidden_area_m2([BuildingBlock(0, 0, 40, 10, 9), BuildingBlock(0, 30, 10, 10, 6)])
    60.0
    """
    return sum(
        rise_m * width_m * sum(far[0] - near[1] > SLACK_M for near, far in pairwise(spans))
        for rise_m, standing in _layers(blocks, 0.0, max(each.height_m for each in blocks))
        for width_m, spans in _strips(standing)
    )


def _layers(
    blocks: Sequence[BuildingBlock], bottom_m: float, top_m: float
) -> Iterator[tuple[float, list[BuildingBlock]]]:
    """The height of each slice in which the plan stays the same, with the blocks in it."""
    ends_m = {m for each in blocks for m in (each.base_m, each.height_m) if bottom_m < m < top_m}
    for low_m, high_m in pairwise(sorted({bottom_m, *ends_m, top_m})):
        yield high_m - low_m, [each for each in blocks if each.base_m <= low_m < each.height_m]


def _strips(blocks: Sequence[BuildingBlock]) -> Iterator[tuple[float, list[Span]]]:
    """The width of each strip along y, with the stretches of it that are built."""
    edges_m = sorted({m for each in blocks for m in (each.x_m, each.x_m + each.width_m)})
    for left_m, right_m in pairwise(edges_m):
        crossed = (each for each in blocks if each.x_m <= left_m < each.x_m + each.width_m)
        yield right_m - left_m, _joined((each.y_m, each.y_m + each.depth_m) for each in crossed)


def _joined(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for start_m, end_m in sorted(spans):
        if joined and start_m <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(joined[-1][1], end_m))
        else:
            joined.append((start_m, end_m))
    return joined
