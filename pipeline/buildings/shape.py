"""A building as a stack of storeys, and as the wind meets it from one side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

from pipeline.buildings.blocks import SLACK_M, BuildingBlock, around, plan_area_m2, silhouette

# "width" is wind onto the face that is `width_m` wide.
Direction = Literal["width", "depth"]
State = Literal["existing", "extended"]
DIRECTIONS: tuple[Direction, ...] = ("width", "depth")


@dataclass(frozen=True)
class Storey:
    """Storey 1 stands on the ground; levels are metres above it.

    Width and depth are those that the wind meets. `fill` is the part of that rectangle that is
    built. `offsets_m` say how far the centre of each face lies from the middle of the building,
    along the width and along the depth.
    """

    number: int
    bottom_m: float
    top_m: float
    width_m: float
    depth_m: float
    added: bool = False
    fill: float = 1.0
    offsets_m: tuple[float, float] = (0.0, 0.0)

    @property
    def height_m(self) -> float:
        """From its floor to the next."""
        return self.top_m - self.bottom_m

    @property
    def area_m2(self) -> float:
        """Of its floor."""
        return self.fill * self.width_m * self.depth_m

    @property
    def mean_depth_m(self) -> float:
        """Its area over its width: less than the depth where it has thin wings."""
        return self.fill * self.depth_m


@dataclass(frozen=True)
class Shape:
    """Storeys from the ground up. Width and depth are those of the largest storey.

    `blocks` are what it is made of, placed from the middle of its plan.

    >>> tower = Shape.block((4, 4), 20, 10).with_storeys((2,), 10, 10)
    >>> tower.height_m, tower.mean_width_m, tower.facing("depth").width_m
    (10.0, 18.0, 10)
    """

    storeys: tuple[Storey, ...]
    foundation_depth_m: float
    blocks: tuple[BuildingBlock, ...]

    @classmethod
    def block(
        cls, heights_m: tuple[float, ...], width_m: float, depth_m: float, below_m: float = 0.0
    ) -> "Shape":
        """Storeys of one plan, on a foundation `below_m` under the ground."""
        whole = BuildingBlock(0, 0, width_m, depth_m, math.inf)
        return cls.of_blocks(heights_m, [whole], width_m, depth_m, below_m)

    @classmethod
    def of_blocks(
        cls,
        heights_m: tuple[float, ...],
        blocks: Sequence[BuildingBlock],
        width_m: float,
        depth_m: float,
        below_m: float = 0.0,
    ) -> "Shape":
        """Blocks that are placed from a corner of the rectangle `width_m` by `depth_m`.

        >>> podium, tower = BuildingBlock(0, 0, 40, 30, 4), BuildingBlock(0, 0, 20, 15, 12)
        >>> top = Shape.of_blocks((4, 4, 4), [podium, tower], 40, 30).storeys[-1]
        >>> top.width_m, top.area_m2, top.offsets_m
        (20, 300.0, (-10.0, -7.5))
        """
        levels_m = _levels_m(0.0, heights_m)
        placed = tuple(
            replace(
                each,
                x_m=each.x_m - width_m / 2,
                y_m=each.y_m - depth_m / 2,
                height_m=levels_m[-1] if each.height_m > levels_m[-1] - SLACK_M else each.height_m,
            )
            for each in blocks
        )
        return cls(_storeys(placed, levels_m, first=1), below_m, placed)

    @property
    def height_m(self) -> float:
        """Of the highest roof."""
        return self.storeys[-1].top_m

    @cached_property
    def width_m(self) -> float:
        """Of the widest storey."""
        return max(storey.width_m for storey in self.storeys)

    @cached_property
    def depth_m(self) -> float:
        """Of the deepest storey."""
        return max(storey.depth_m for storey in self.storeys)

    @cached_property
    def front_area_m2(self) -> float:
        """Of the face that is `width_m` wide."""
        return sum(storey.width_m * storey.height_m for storey in self.storeys)

    @property
    def mean_width_m(self) -> float:
        """The front area over the height."""
        return round(self.front_area_m2 / self.height_m, 6)

    @property
    def is_prism(self) -> bool:
        """Whether it has one rectangular plan from the ground to the roof."""
        return len({(each.width_m, each.mean_depth_m) for each in self.storeys}) == 1 and (
            self.storeys[0].fill == 1
        )

    @cached_property
    def shaft(self) -> "Shape":
        """What sways: a tower without its podium, as a prism on the plan at half its height.

        A building that stands as one block is its own shaft, with or without an extension.
        """
        if sum(each.base_m == 0 for each in self.blocks) == 1:
            return self
        middle = next(each for each in self.storeys if each.top_m > self.height_m / 2)
        heights_m = tuple(each.height_m for each in self.storeys)
        return Shape.block(heights_m, middle.width_m, middle.depth_m, self.foundation_depth_m)

    @property
    def roof_blocks(self) -> list[BuildingBlock]:
        """Those that reach the upper half of the top storey, and so carry an extension."""
        level_m = self.height_m - self.storeys[-1].height_m / 2
        return [each for each in self.blocks if each.height_m > level_m]

    def facing(self, direction: Direction) -> "Shape":
        """The shape turned so that its width lies across the wind and its depth along it."""
        return self if direction == "width" else self._turned

    @cached_property
    def _turned(self) -> "Shape":
        storeys = tuple(
            Storey(
                *(each.number, each.bottom_m, each.top_m, each.depth_m, each.width_m),
                *(each.added, each.fill, (each.offsets_m[1], each.offsets_m[0])),
            )
            for each in self.storeys
        )
        return Shape(storeys, self.foundation_depth_m, tuple(each.turned for each in self.blocks))

    def with_storeys(
        self,
        heights_m: tuple[float, ...],
        width_m: float | None = None,
        depth_m: float | None = None,
    ) -> "Shape":
        """With these storeys added: on the plan of its roof, or on a rectangle in its middle."""
        if not heights_m:
            return self
        plan, levels_m = self.roof_blocks, _levels_m(self.height_m, heights_m)
        if width_m or depth_m:
            roof = around(plan)
            width_m, depth_m = width_m or roof.width_m, depth_m or roof.depth_m
            x_m, y_m = roof.x_m + roof.width_m / 2, roof.y_m + roof.depth_m / 2
            plan = [BuildingBlock(x_m - width_m / 2, y_m - depth_m / 2, width_m, depth_m, 0)]
        added = [replace(each, base_m=levels_m[0], height_m=levels_m[-1]) for each in plan]
        storeys = _storeys(added, levels_m, first=len(self.storeys) + 1)
        return Shape((*self.storeys, *storeys), self.foundation_depth_m, (*self.blocks, *added))


def _levels_m(base_m: float, heights_m: tuple[float, ...]) -> list[float]:
    # Rounded, so that a sum of storeys does not cross a code's limit by 1e-15 m.
    return [round(base_m + math.fsum(heights_m[:n]), 9) for n in range(len(heights_m) + 1)]


def _storeys(
    blocks: Sequence[BuildingBlock], levels_m: Sequence[float], first: int
) -> tuple[Storey, ...]:
    """A block that ends within a storey counts for the part of its height that it fills."""
    storeys: list[Storey] = []
    for number, (bottom_m, top_m) in enumerate(pairwise(levels_m), start=first):
        # The plan changes only where a block ends.
        if not storeys or any(storeys[-1].bottom_m < each.height_m < top_m for each in blocks):
            plan = _plan([each for each in blocks if each.height_m > bottom_m], bottom_m, top_m)
        storeys.append(Storey(number, bottom_m, top_m, *plan[:2], first > 1, *plan[2:]))
    return tuple(storeys)


def _plan(
    blocks: Sequence[BuildingBlock], bottom_m: float, top_m: float
) -> tuple[float, float, float, tuple[float, float]]:
    """Width, depth, fill and offsets."""
    if len(blocks) == 1:
        (only,) = blocks
        x_m, y_m = only.x_m + only.width_m / 2, only.y_m + only.depth_m / 2
        return only.width_m, only.depth_m, 1.0, (round(x_m, 9), round(y_m, 9))
    width_m, x_m = silhouette(blocks, bottom_m, top_m)
    depth_m, y_m = silhouette([each.turned for each in blocks], bottom_m, top_m)
    fill = min(round(plan_area_m2(blocks, bottom_m, top_m) / (width_m * depth_m), 9), 1.0)
    return width_m, depth_m, fill, (round(x_m, 9), round(y_m, 9))
