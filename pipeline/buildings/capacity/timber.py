"""Sway and connection forces of a CLT wall in the extension, after Kwakman (2024), appendix E."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from pipeline.buildings.capacity.foundation import HEIGHT_OVER_DEFLECTION
from pipeline.buildings.capacity.sharing import STOREY_LOADS
from pipeline.buildings.capacity.structure import TimberWall
from pipeline.buildings.loads.storeys import Loads
from pipeline.core.checks import Check


class TimberSway(NamedTuple):
    """The four parts of the sway at the top."""

    shear_mm: float
    bending_mm: float
    sliding_mm: float
    uplift_mm: float


@dataclass(frozen=True)
class TimberCheck:
    """Shear and moment are characteristic; the rest are design values, at the foot of the wall.

    `forces_kn` are those on the top of each panel, going up, and `factor` is the partial one.
    """

    wall: TimberWall
    forces_kn: tuple[float, ...]
    factor: float
    shear_kn: float
    moment_knm: float
    sway: TimberSway
    hold_down_kn: float
    bracket_kn: float
    shear_stress_n_mm2: float
    compression_n_mm2: float
    checks: tuple[Check, ...]


def opening_factor(aspect: float, size_ratio: float, area_ratio: float) -> float:
    """The stiffness of a panel with an opening over that of a whole one. Unverified.

    Kwakman (2024), (4.6). `aspect` is the opening's long side over its short one, `size_ratio` the
    larger of its sides as a part of the panel's, and `area_ratio` its area as such a part.

    >>> round(opening_factor(aspect=3.5, size_ratio=0.5, area_ratio=18 / 32), 2)
    0.82
    """
    return 1 - size_ratio * area_ratio / math.sqrt(size_ratio + aspect * area_ratio)


def timber_sway(wall: TimberWall, panels: Sequence[tuple[float, float]]) -> TimberSway:
    """Kwakman (2024), table E.8. `panels` are (height in m, force on its top in kN), going up.

    As there, the stack is counted as bending anew from each joint, which overstates that part,
    and no weight holds the panels down.

    >>> wall = TimberWall("A", "width", 1, 3, 120, 8000, 400, 9070, 6070, brackets=2)
    >>> [round(part_mm, 2) for part_mm in timber_sway(wall, [(3, 50)])]
    [1.04, 0.21, 4.12, 5.51]
    """
    # N/mm is kN/m, and N/mm² times mm is kN/m too.
    shear_kn = wall.shear_modulus_n_mm2 * wall.thickness_mm * wall.length_m
    bending_knm2 = wall.modulus_n_mm2 * wall.thickness_mm * wall.length_m**3 / 12
    parts_m = []
    for index, (height_m, _) in enumerate(panels):
        heights_m, forces_kn = zip(*panels[index:], strict=True)
        above = list(zip(accumulate(heights_m), forces_kn, strict=True))
        top_m, whole = sum(heights_m), _whole_part(wall, height_m)
        bent_knm3 = sum(force_kn * z_m**2 * (3 * top_m - z_m) / 6 for z_m, force_kn in above)
        moment_knm = sum(force_kn * z_m for z_m, force_kn in above)
        parts_m.append(
            (
                sum(forces_kn) * height_m / (whole * shear_kn),
                bent_knm3 / (whole * bending_knm2),
                sum(forces_kn) / (wall.brackets * wall.bracket_n_mm),
                moment_knm * top_m / (wall.length_m**2 * wall.hold_down_n_mm),
            )
        )
    return TimberSway(*(1000 * sum(each) for each in zip(*parts_m, strict=True)))


def check_timber(
    wall: TimberWall, panels: Sequence[tuple[float, float]], factor: float
) -> TimberCheck:
    """The wall under `panels`, as `timber_sway` takes them. `factor` is the partial one on wind."""
    heights_m, forces_kn = zip(*panels, strict=True)
    shear_kn = sum(forces_kn)
    moment_knm = sum(z_m * f_kn for z_m, f_kn in zip(accumulate(heights_m), forces_kn, strict=True))
    sway = timber_sway(wall, panels)
    hold_down_kn = factor * moment_knm / wall.length_m
    bracket_kn = factor * shear_kn / wall.brackets
    demands = (
        ("timber-sway", sum(sway), 1000 * sum(heights_m) / HEIGHT_OVER_DEFLECTION, "mm"),
        ("timber-hold-down", hold_down_kn, wall.hold_down_capacity_kn, "kN"),
        ("timber-bracket", bracket_kn, wall.bracket_capacity_kn, "kN"),
    )
    net_mm = wall.net_thickness_mm or wall.thickness_mm
    return TimberCheck(
        *(wall, forces_kn, factor, shear_kn, moment_knm, sway, hold_down_kn, bracket_kn),
        factor * shear_kn / (net_mm * (wall.length_m - (wall.opening_width_m or 0))),
        (wall.vertical_kn_m + 6 * hold_down_kn / wall.length_m) / net_mm,
        tuple(
            Check(kind, wall.name, STOREY_LOADS, demand, limit, unit)
            for kind, demand, limit, unit in demands
            if limit
        ),
    )


def added_panels(wall: TimberWall, loads: Loads) -> list[tuple[float, float]]:
    """The height of each added storey, with the wall's share of the force on its top."""
    tops = zip(loads.shape.storeys, loads.floor_forces[1:], strict=False)
    return [(each.height_m, wall.share * force_kn) for each, (_, force_kn) in tops if each.added]


def _whole_part(wall: TimberWall, height_m: float) -> float:
    if not (wall.opening_width_m and wall.opening_height_m):
        return 1.0
    sides_m = (wall.opening_width_m, wall.opening_height_m)
    across, up = sides_m[0] / wall.length_m, sides_m[1] / height_m
    return opening_factor(max(sides_m) / min(sides_m), max(across, up), across * up)
