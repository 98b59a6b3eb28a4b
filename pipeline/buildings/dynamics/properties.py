"""A building's natural frequency and structural damping, each with where it came from."""

import math
from dataclasses import dataclass

from pipeline.buildings.site_file.dynamics import Dynamics
from pipeline.core.errors import InputError

# Logarithmic decrements of EN 1991-1-4 table F.2. It has no timber or masonry building.
_DECREMENTS = {
    "concrete": (0.10, "concrete buildings"),
    "steel": (0.05, "steel buildings"),
    "composite": (0.08, "structures of concrete and steel"),
    "timber": (0.06, "timber bridges (lowest value)"),
    "masonry": (0.10, "concrete buildings"),
}
# CNR-DT 207 as given by Treels (4) and (5): the height in m that gives 1%, and the minimum.
_CNR_DAMPING = {"concrete": (68, 0.01), "steel": (56, 0.008)}
_CNR_LOWEST_M = 30


@dataclass(frozen=True)
class Property:
    """`origin` is a phrase for the report."""

    value: float
    origin: str
    notices: tuple[str, ...] = ()


def sway_frequency_hz(dynamics: Dynamics | None, height_m: float, direction: str) -> Property:
    """The first frequency of the along-wind sway, for wind onto the "width" or the "depth"."""
    if dynamics and direction == "depth" and dynamics.cross_frequency_hz:
        return Property(dynamics.cross_frequency_hz, "given")
    if dynamics and dynamics.frequency_hz:
        return Property(dynamics.frequency_hz, "given")
    if dynamics and dynamics.deflection_m:
        origin = f"√(0.384/{dynamics.deflection_m:g} m), NEN 6702 annex A.4"
        return Property(math.sqrt(0.384 / dynamics.deflection_m), origin)
    return Property(46 / height_m, "46/h, EN 1991-1-4 (F.2)")


def damping_ratio(dynamics: Dynamics | None, material: str, height_m: float) -> Property:
    """Structural damping as a fraction of critical; the logarithmic decrement is 2π times it."""
    if dynamics and dynamics.damping_ratio:
        return Property(dynamics.damping_ratio, "given")
    if dynamics and dynamics.damping_rule == "cnr":
        return _cnr_damping(material, height_m)
    decrement, row = _DECREMENTS[material]
    borrowed = (
        f"EN 1991-1-4 gives no damping for a {material} building; that of {row} is used. "
        "Give dynamics.damping_ratio if you know better."
    )
    return Property(
        decrement / math.tau,
        f"{decrement:.2f}/2π, EN 1991-1-4 table F.2, {row}",
        (borrowed,) if material in ("timber", "masonry") else (),
    )


def _cnr_damping(material: str, height_m: float) -> Property:
    if material not in _CNR_DAMPING:
        raise InputError(
            f'dynamics.damping_rule: "cnr" covers concrete and steel, not {material}. '
            "Give dynamics.damping_ratio."
        )
    one_percent_m, minimum = _CNR_DAMPING[material]
    too_low = f"CNR-DT 207's damping rule starts at {_CNR_LOWEST_M} m; its value there is used."
    return Property(
        max(minimum, 0.01 * one_percent_m / max(height_m, _CNR_LOWEST_M)),
        f"{one_percent_m / 100:g}/h, at least {minimum:g}, CNR-DT 207",
        (too_low,) if height_m < _CNR_LOWEST_M else (),
    )
