"""A building as a stack of storeys, and as the wind meets it from one side."""

import math
from dataclasses import dataclass, replace
from typing import Literal

# "width" is wind onto the face that is `width_m` wide.
Direction = Literal["width", "depth"]
State = Literal["existing", "extended"]
DIRECTIONS: tuple[Direction, ...] = ("width", "depth")


@dataclass(frozen=True)
class Storey:
    """Storey 1 stands on the ground; levels are metres above it."""

    number: int
    bottom_m: float
    top_m: float
    width_m: float
    depth_m: float
    added: bool = False

    @property
    def height_m(self) -> float:
        return self.top_m - self.bottom_m


@dataclass(frozen=True)
class Shape:
    """Storeys from the ground up. Width and depth are those of the largest storey.

    >>> tower = Shape.block((4, 4), 20, 10).with_storeys((2,), 10, 10, added=True)
    >>> tower.height_m, tower.mean_width_m, tower.facing("depth").width_m
    (10.0, 18.0, 10)
    """

    storeys: tuple[Storey, ...]
    foundation_depth_m: float = 0.0

    @classmethod
    def block(
        cls, heights_m: tuple[float, ...], width_m: float, depth_m: float, below_m: float = 0.0
    ) -> "Shape":
        """Storeys of one plan, on a foundation `below_m` under the ground."""
        return cls((), below_m).with_storeys(heights_m, width_m, depth_m, added=False)

    @property
    def height_m(self) -> float:
        return self.storeys[-1].top_m

    @property
    def width_m(self) -> float:
        return max(storey.width_m for storey in self.storeys)

    @property
    def depth_m(self) -> float:
        return max(storey.depth_m for storey in self.storeys)

    @property
    def front_area_m2(self) -> float:
        return sum(storey.width_m * storey.height_m for storey in self.storeys)

    @property
    def mean_width_m(self) -> float:
        return round(self.front_area_m2 / self.height_m, 6)

    def facing(self, direction: Direction) -> "Shape":
        """The shape turned so that its width lies across the wind and its depth along it."""
        if direction == "width":
            return self
        turned = (
            replace(each, width_m=each.depth_m, depth_m=each.width_m) for each in self.storeys
        )
        return replace(self, storeys=tuple(turned))

    def with_storeys(
        self, heights_m: tuple[float, ...], width_m: float, depth_m: float, *, added: bool
    ) -> "Shape":
        """The shape with these storeys on top; `added` marks them as an extension."""
        storeys = list(self.storeys)
        base_m = self.height_m if storeys else 0.0
        for index in range(len(heights_m)):
            bottom_m = storeys[-1].top_m if storeys else 0.0
            # Rounded, so that a sum of storeys does not cross a code's limit by 1e-15 m.
            top_m = round(base_m + math.fsum(heights_m[: index + 1]), 9)
            storeys.append(Storey(len(storeys) + 1, bottom_m, top_m, width_m, depth_m, added))
        return replace(self, storeys=tuple(storeys))
