"""A building's natural frequency and structural damping, each with where it came from."""

import math
from dataclasses import dataclass

from pipeline.buildings.model import Dynamics
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Notice, Phrase, Words

# Logarithmic decrements of EN 1991-1-4 table F.2. It has no timber or masonry building.
_DECREMENTS = {"concrete": 0.10, "steel": 0.05, "composite": 0.08, "timber": 0.06, "masonry": 0.10}
# CNR-DT 207 as given by Treels (4) and (5): the height in m that gives 1%, and the minimum.
_CNR_DAMPING = {"concrete": (68, 0.01), "steel": (56, 0.008)}
_CNR_LOWEST_M = 30
GIVEN = Phrase("step.given")


@dataclass(frozen=True)
class Property:
    """A value, with where it came from."""

    value: float
    origin: Words
    notices: tuple[Notice, ...] = ()


def sway_frequency_hz(dynamics: Dynamics | None, height_m: float, direction: str) -> Property:
    """The first frequency of the along-wind sway, for wind onto the "width" or the "depth".

    It is given, or follows from a deflection by NEN 6702, A.4, or else from the height by
    EN 1991-1-4:2005, (F.2).

    >>> sway_frequency_hz(None, height_m=92, direction="width").value
    0.5
    """
    if dynamics and direction == "depth" and dynamics.cross_frequency_hz:
        return Property(dynamics.cross_frequency_hz, GIVEN)
    if dynamics and dynamics.frequency_hz:
        return Property(dynamics.frequency_hz, GIVEN)
    if dynamics and dynamics.deflection_m:
        origin = Phrase("tower.from-deflection", deflection_m=dynamics.deflection_m)
        return Property(math.sqrt(0.384 / dynamics.deflection_m), origin)
    return Property(46 / height_m, "46/h, EN 1991-1-4 (F.2)")


def damping_ratio(dynamics: Dynamics | None, material: str, height_m: float) -> Property:
    """Structural damping as a fraction of critical; the logarithmic decrement is 2π times it.

    It is given, or follows CNR-DT 207/2008 on request, or else EN 1991-1-4:2005, table F.2.

    >>> round(damping_ratio(None, "concrete", height_m=92).value, 4)
    0.0159
    """
    if dynamics and dynamics.damping_ratio:
        return Property(dynamics.damping_ratio, GIVEN)
    if dynamics and dynamics.damping_rule == "cnr":
        return _cnr_damping(material, height_m)
    decrement, row = _DECREMENTS[material], Phrase(f"tower.damping-row.{material}")
    origin = Phrase("tower.from-decrement", decrement=decrement, row=row)
    borrowed = (
        (Notice(f"damping-borrowed-{material}"),) if material in ("timber", "masonry") else ()
    )
    return Property(decrement / math.tau, origin, borrowed)


def _cnr_damping(material: str, height_m: float) -> Property:
    if material not in _CNR_DAMPING:
        cause = Phrase("tower.no-cnr-damping", material=material)
        raise FaultyInputError.at("dynamics.damping_rule", cause)
    one_percent_m, minimum = _CNR_DAMPING[material]
    too_low = Notice("damping-rule-too-low", height_m=_CNR_LOWEST_M)
    return Property(
        max(minimum, 0.01 * one_percent_m / max(height_m, _CNR_LOWEST_M)),
        Phrase("tower.from-cnr-rule", length_m=one_percent_m / 100, minimum=minimum),
        (too_low,) if height_m < _CNR_LOWEST_M else (),
    )
