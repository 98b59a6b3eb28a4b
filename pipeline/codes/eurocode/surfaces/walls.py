"""External pressure on the walls of a rectangular building, EN 1991-1-4:2005, section 7.2.2."""

import numpy as np

from pipeline.codes.eurocode.annexes import DUTCH_ANNEX, NationalAnnex
from pipeline.codes.eurocode.surfaces.zones import Coefficient, Patch, Zone, scale_length_m


def wall_coefficients(
    height_over_depth: float, annex: NationalAnnex = DUTCH_ANNEX
) -> dict[str, Coefficient]:
    """Zones A to E, EN 1991-1-4:2005, table 7.1, for h/d with d along the wind.

    The Dutch annex has no row below h/d = 1:

    >>> wall_coefficients(0.25)["D"]
    Coefficient(large=0.8, small=1.0)
    """
    ratio = max(height_over_depth, annex.least_height_over_depth)
    windward = float(np.interp(ratio, (0.25, 1), (0.7, 0.8)))
    leeward = float(np.interp(ratio, (0.25, 1, 5), (-0.3, -0.5, -0.7)))
    return {
        "A": Coefficient(-1.2, -1.4),
        "B": Coefficient(-0.8, -1.1),
        "C": Coefficient(-0.5, -0.5),
        "D": Coefficient(windward, 1.0),
        "E": Coefficient(leeward, leeward),
    }


def correlation_factor(height_over_depth: float, annex: NationalAnnex = DUTCH_ANNEX) -> float:
    """For the gusts on the windward and the leeward wall, which do not peak together.

    EN 1991-1-4:2005, 7.2.2 (3).

    >>> from pipeline.codes.eurocode.annexes import RECOMMENDED
    >>> correlation_factor(3), correlation_factor(3, RECOMMENDED)
    (0.85, 0.925)
    """
    return float(np.interp(height_over_depth, (1, 5), annex.correlations))


def reference_height_m(level_m: float, breadth_m: float, height_m: float) -> float:
    """z_e of the part of the windward wall that reaches up to a level.

    EN 1991-1-4:2005, figure 7.4. `breadth_m` is across the wind.

    >>> [reference_height_m(level_m, breadth_m=20, height_m=60) for level_m in (10, 30, 50)]
    [20, 30, 60]
    """
    if level_m <= breadth_m:
        return min(breadth_m, height_m)
    return height_m if level_m > height_m - breadth_m else level_m


def wall_zones(
    breadth_m: float, depth_m: float, height_m: float, annex: NationalAnnex = DUTCH_ANNEX
) -> tuple[Zone, ...]:
    """The zones that a building of this depth has, EN 1991-1-4:2005, figure 7.5.

    `breadth_m` is across the wind. In plan a wall is a line, and so are its patches.

    >>> [zone.name for zone in wall_zones(breadth_m=30, depth_m=15, height_m=12)]
    ['A', 'B', 'D', 'E']
    """
    scale_m = scale_length_m(breadth_m, height_m)
    sides = {"A": (0.0, scale_m / 5), "B": (scale_m / 5, scale_m), "C": (scale_m, depth_m)}
    patches = {
        name: tuple(Patch((start, min(end, depth_m)), (side, side)) for side in (0.0, breadth_m))
        for name, (start, end) in sides.items()
        if start < depth_m
    }
    patches["D"] = (Patch((0.0, 0.0), (0.0, breadth_m)),)
    patches["E"] = (Patch((depth_m, depth_m), (0.0, breadth_m)),)
    coefficients = wall_coefficients(height_m / depth_m, annex)
    return tuple(Zone(name, (coefficients[name],), found) for name, found in patches.items())
