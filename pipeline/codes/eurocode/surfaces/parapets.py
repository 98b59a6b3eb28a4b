"""The net pressure on a solid parapet with return corners, EN 1991-1-4:2005, 7.4.1."""

import math

# Table 7.9: where each zone ends, in parapet heights from the corner, and its c_p,net.
ZONES = {"A": (0.3, 2.1), "B": (2.0, 1.8), "C": (4.0, 1.4), "D": (math.inf, 1.2)}


def parapet_zones(length_m: float, height_m: float) -> list[tuple[str, float, float, float]]:
    """Name, start and end in m, and c_p,net of each zone from a corner to the middle.

    EN 1991-1-4:2005, figure 7.19 and table 7.9. `height_m` is the parapet's own.

    >>> parapet_zones(length_m=6, height_m=1)
    [('A', 0.0, 0.3, 2.1), ('B', 0.3, 2.0, 1.8), ('C', 2.0, 3.0, 1.4)]
    """
    zones, start_m = [], 0.0
    for name, (reach, coefficient) in ZONES.items():
        if (end_m := min(reach * height_m, length_m / 2)) > start_m:
            zones.append((name, start_m, end_m, coefficient))
        start_m = end_m
    return zones


def mean_coefficient(length_m: float, height_m: float) -> float:
    """c_p,net over the whole length, with the zones of EN 1991-1-4:2005, 7.4.1, at both corners.

    >>> round(mean_coefficient(length_m=40, height_m=1.2), 2)
    1.3
    """
    zones = parapet_zones(length_m, height_m)
    return sum((end_m - start_m) * each for _, start_m, end_m, each in zones) / (length_m / 2)
