"""External pressure on flat, monopitch and duopitch roofs, EN 1991-1-4:2005, 7.2.3 to 7.2.5.

A table row holds one cell per zone: `c_pe,10/c_pe,1`, or one number for both, then in
brackets the Dutch annex's c_pe,1 where it differs. A dot marks a sign that the zone lacks.
"""

from collections.abc import Mapping
from typing import Literal

from pipeline.codes.eurocode.annexes import DUTCH_ANNEX, NationalAnnex
from pipeline.codes.eurocode.surfaces.zones import Coefficient, Patch, Zone, scale_length_m

_Table = Mapping[float, str]

# Table 7.2, zones F, G, H, by h_p/h, by r/h and by the mansard's slope.
_SHARP = "-1.8/-2.5 -1.2/-2.0 -0.7/-1.2"
_FLAT: dict[str, _Table] = {
    "parapet": {
        0: _SHARP,
        0.025: "-1.6/-2.2 -1.1/-1.8 -0.7/-1.2",
        0.05: "-1.4/-2.0 -0.9/-1.6 -0.7/-1.2",
        0.10: "-1.2/-1.8 -0.8/-1.4 -0.7/-1.2",
    },
    "rounded": {
        0.05: "-1.0/-1.5 -1.2/-1.8 -0.4",
        0.10: "-0.7/-1.2 -0.8/-1.4 -0.3",
        0.20: "-0.5/-0.8 -0.5/-0.8 -0.3",
    },
    "mansard": {
        30: "-1.0/-1.5 -1.0/-1.5 -0.3",
        45: "-1.2/-1.8 -1.3/-1.9 -0.4",
        60: "-1.3/-1.9 -1.3/-1.9 -0.5",
        90: _SHARP,
    },
}
# Table 7.3a, wind onto the high eave: F, G, H.
_MONOPITCH_180: _Table = {
    5: "-2.3/-2.5 -1.3/-2.0  -0.8/-1.2",
    15: "-2.5/-2.8 -1.3/-2.0  -0.9/-1.2",
    30: "-1.1/-2.3 -0.8/-1.5  -0.8[-1.0]",
    45: "-0.6/-1.3 -0.5[-1.0] -0.7[-1.0]",
    60: "-0.5/-1.0 -0.5[-1.0] -0.5[-1.0]",
    75: "-0.5/-1.0 -0.5[-1.0] -0.5[-1.0]",
}
# Table 7.3b: F_up, F_low, G, H, I.
_MONOPITCH_90: _Table = {
    5: "-2.1/-2.6 -2.1/-2.4 -1.8/-2.0 -0.6/-1.2 -0.5[-1.0]",
    15: "-2.4/-2.9 -1.6/-2.4 -1.9/-2.5 -0.8/-1.2 -0.7/-1.2",
    30: "-2.1/-2.9 -1.3/-2.0 -1.5/-2.0 -1.0/-1.3 -0.8/-1.2",
    45: "-1.5/-2.4 -1.3/-2.0 -1.4/-2.0 -1.0/-1.3 -0.9/-1.2",
    60: "-1.2/-2.0 -1.2/-2.0 -1.2/-2.0 -1.0/-1.3 -0.7/-1.2",
    75: "-1.2/-2.0 -1.2/-2.0 -1.2/-2.0 -1.0/-1.3 -0.5[-1.0]",
}
# Table 7.4a: F, G, H, I, J. Its F, G and H also serve a monopitch with wind onto the low eave.
# The Dutch values of a troughed roof are unverified: every other Dutch suction is -1.0 or stronger.
_DUOPITCH_0_SUCTION: _Table = {
    -45: "-0.6[-1.0] -0.6[-1.0] -0.8[-1.0] -0.7[-1.0] -1.0/-1.5",
    -30: "-1.1/-2.0 -0.8/-1.5 -0.8[-1.0] -0.6[-1.0] -0.8/-1.4",
    -15: "-2.5/-2.8 -1.3/-2.0 -0.9/-1.2  -0.5[-1.0] -0.7/-1.2",
    -5: "-2.3/-2.5 -1.2/-2.0 -0.8/-1.2  -0.6[-1.0] -0.6[-1.0]",
    5: "-1.7/-2.5 -1.2/-2.0 -0.6/-1.2  -0.6[-1.0] -0.6[-1.0]",
    15: "-0.9/-2.0 -0.8/-1.5 -0.3[-1.0] -0.4[-1.0] -1.0/-1.5",
    30: "-0.5/-1.5 -0.5/-1.5 -0.2[-1.0] -0.4[-1.0] -0.5[-1.0]",
    45: "0         0         0          -0.2[-1.0] -0.3[-1.0]",
    60: ".         .         .          -0.2[-1.0] -0.3[-1.0]",
    75: ".         .         .          -0.2[-1.0] -0.3[-1.0]",
}
_DUOPITCH_0_PRESSURE: _Table = {
    -15: ".   .   .   .   .",
    -5: ".   .   .   0.2 0.2",
    5: "0   0   0   .   0.2",
    15: "0.2 0.2 0.2 0   0",
    30: "0.7 0.7 0.4 0   0",
    45: "0.7 0.7 0.6 0   0",
    60: "0.7 0.7 0.7 .   .",
    75: "0.8 0.8 0.8 .   .",
}
# Table 7.4b: F, G, H, I.
_DUOPITCH_90: _Table = {
    -45: "-1.4/-2.0 -1.2/-2.0 -1.0/-1.3 -0.9/-1.2",
    -30: "-1.5/-2.1 -1.2/-2.0 -1.0/-1.3 -0.9/-1.2",
    -15: "-1.9/-2.5 -1.2/-2.0 -0.8/-1.2 -0.8/-1.2",
    -5: "-1.8/-2.5 -1.2/-2.0 -0.7/-1.2 -0.6/-1.2",
    5: "-1.6/-2.2 -1.3/-2.0 -0.7/-1.2 -0.6[-1.0]",
    15: "-1.3/-2.0 -1.3/-2.0 -0.6/-1.2 -0.5[-1.0]",
    30: "-1.1/-1.5 -1.4/-2.0 -0.8/-1.2 -0.5[-1.0]",
    45: "-1.1/-1.5 -1.4/-2.0 -0.9/-1.2 -0.5[-1.0]",
    60: "-1.1/-1.5 -1.2/-2.0 -0.8/-1.0 -0.5[-1.0]",
    75: "-1.1/-1.5 -1.2/-2.0 -0.8/-1.0 -0.5[-1.0]",
}


def flat_roof_zones(
    breadth_m: float,
    depth_m: float,
    height_m: float,
    edge: Literal["parapet", "rounded", "mansard"] = "parapet",
    edge_size: float = 0.0,
    annex: NationalAnnex = DUTCH_ANNEX,
) -> tuple[Zone, ...]:
    """The zones of a flat roof, EN 1991-1-4:2005, figure 7.6 and table 7.2.

    `breadth_m` is across the wind. `edge_size` is h_p/h, r/h or the mansard's slope in degrees.
    An edge too slight for the table counts as sharp, and one beyond it takes the last row.

    >>> {zone.name: zone.coefficients[0].large for zone in flat_roof_zones(30, 15, 12)}
    {'F': -1.8, 'G': -1.2, 'H': -0.7, 'I': -0.2}
    """
    table = _FLAT[edge] if edge_size >= min(_FLAT[edge]) else {0.0: _SHARP}
    coefficients = _look_up("F G H", edge_size, annex, table)
    coefficients["I"] = (_read_cell("-0.2[-0.5]", annex), Coefficient(0.2, 0.2))
    scale_m = scale_length_m(breadth_m, height_m)
    strips = {"H": (scale_m / 10, scale_m / 2), "I": (scale_m / 2, depth_m)}
    return _zones(coefficients, breadth_m, depth_m, scale_m, min(scale_m / 10, depth_m), strips)


def pitched_roof_zones(
    breadth_m: float,
    depth_m: float,
    height_m: float,
    roof: Literal["monopitch", "duopitch"],
    pitch_deg: float,
    wind_deg: Literal[0, 90, 180],
    annex: NationalAnnex = DUTCH_ANNEX,
) -> tuple[Zone, ...]:
    """The zones of a pitched roof, EN 1991-1-4:2005, figures 7.7 and 7.8, tables 7.3 and 7.4.

    `breadth_m` is across the wind, which at 0° meets the low eave and at 90° the gable.

    >>> corner = pitched_roof_zones(30, 15, 6, "duopitch", pitch_deg=30, wind_deg=0)[0]
    >>> corner.name, [each.large for each in corner.coefficients]
    ('F', [-0.5, 0.7])
    """
    scale_m = scale_length_m(breadth_m, height_m)
    edge_m, reach_m = scale_m / 10, depth_m
    across_ridge = (_DUOPITCH_0_SUCTION, _DUOPITCH_0_PRESSURE)
    if wind_deg == 90:
        strips = {"H": (edge_m, scale_m / 2), "I": (scale_m / 2, depth_m)}
        if roof == "monopitch":
            coefficients = _look_up("F_up F_low G H I", pitch_deg, annex, _MONOPITCH_90)
        else:
            coefficients = _look_up("F G H I", pitch_deg, annex, _DUOPITCH_90)
    elif roof == "monopitch":
        strips = {"H": (edge_m, depth_m)}
        tables = across_ridge if wind_deg == 0 else (_MONOPITCH_180,)
        coefficients = _look_up("F G H", pitch_deg, annex, *tables)
    else:
        reach_m = depth_m / 2
        strips = {
            "H": (edge_m, reach_m),
            "I": (reach_m + edge_m, depth_m),
            "J": (reach_m, reach_m + edge_m),
        }
        coefficients = _look_up("F G H I J", pitch_deg, annex, *across_ridge)
    return _zones(coefficients, breadth_m, depth_m, scale_m, min(edge_m, reach_m), strips)


def _zones(
    coefficients: Mapping[str, tuple[Coefficient, ...]],
    breadth_m: float,
    depth_m: float,
    scale_m: float,
    edge_m: float,
    strips: Mapping[str, tuple[float, float]],
) -> tuple[Zone, ...]:
    """F and G along the windward edge, then full-width strips as far as the roof goes."""
    corner_m, edge = scale_m / 4, (0.0, edge_m)
    corners = (Patch(edge, (0.0, corner_m)), Patch(edge, (breadth_m - corner_m, breadth_m)))
    patches: dict[str, tuple[Patch, ...]] = {
        "F": corners,
        "F_low": corners[:1],
        "F_up": corners[1:],
        "G": (Patch(edge, (corner_m, breadth_m - corner_m)),),
    }
    for name, (start, end) in strips.items():
        if start < min(end, depth_m):
            patches[name] = (Patch((start, min(end, depth_m)), (0.0, breadth_m)),)
    return tuple(
        Zone(name, found, patches[name]) for name, found in coefficients.items() if name in patches
    )


def _look_up(
    names: str, argument: float, annex: NationalAnnex, *tables: _Table
) -> dict[str, tuple[Coefficient, ...]]:
    """Per zone, its value in each table that has one in the rows on both sides of `argument`."""
    found: dict[str, tuple[Coefficient, ...]] = dict.fromkeys(names.split(), ())
    for table in tables:
        below = max((row for row in table if row <= argument), default=min(table))
        above = min((row for row in table if row >= argument), default=max(table))
        share = (argument - below) / (above - below) if above > below else 0.0
        for name, *cells in zip(found, table[below].split(), table[above].split(), strict=False):
            if "." not in cells:
                low, high = (_read_cell(cell, annex) for cell in cells)
                large = low.large + share * (high.large - low.large)
                found[name] += (Coefficient(large, low.small + share * (high.small - low.small)),)
    return found


def _read_cell(cell: str, annex: NationalAnnex) -> Coefficient:
    recommended, _, national = cell.rstrip("]").partition("[")
    large, _, small = recommended.partition("/")
    return Coefficient(
        float(large), float((annex.raises_local_suction and national) or small or large)
    )
