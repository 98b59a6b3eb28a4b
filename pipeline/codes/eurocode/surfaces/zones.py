"""What the wall and roof tables of EN 1991-1-4:2005, section 7.2 have in common."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Coefficient:
    """c_pe,10 and c_pe,1: for loaded areas of 10 m2 and more, and of 1 m2 and less."""

    large: float
    small: float

    def at(self, area_m2: float) -> float:
        """c_pe of a loaded area, EN 1991-1-4:2005, figure 7.2.

        >>> round(Coefficient(large=-1.2, small=-1.4).at(area_m2=2), 2)
        -1.34
        """
        share = math.log10(min(max(area_m2, 1.0), 10.0))
        return self.small - (self.small - self.large) * share


@dataclass(frozen=True)
class Patch:
    """A rectangle in plan, measured from the windward edge and from one side."""

    along_m: tuple[float, float]
    across_m: tuple[float, float]


@dataclass(frozen=True)
class Zone:
    """A zone with two coefficients must be checked for suction and for pressure."""

    name: str
    coefficients: tuple[Coefficient, ...]
    patches: tuple[Patch, ...]


def scale_length_m(breadth_m: float, height_m: float) -> float:
    """e, which sets the size of every zone, EN 1991-1-4:2005, figure 7.5.

    `breadth_m` is across the wind.

    >>> scale_length_m(breadth_m=30, height_m=12)
    24
    """
    return min(breadth_m, 2 * height_m)
