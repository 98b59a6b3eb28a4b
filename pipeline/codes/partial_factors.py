"""Partial factors by consequence class, as Kloet (2024) gives them in appendix F.2."""

from dataclasses import dataclass
from typing import Literal

SafetyLevel = Literal["new", "alteration", "rejection"]

# On wind as the leading load. NEN-EN 1990 with the Dutch annex:
NEW_BUILD = {"CC1": 1.35, "CC2": 1.50, "CC3": 1.65}
# NEN 8700, for alterations. Its lower alternative for CC3 (1.50) is not used.
ALTERATION = {"CC1": 1.20, "CC2": 1.40, "CC3": 1.60}
# NEN 8700, below which an existing structure is rejected. One source, and not Kloet.
REJECTION = {"CC1": 1.10, "CC2": 1.30, "CC3": 1.50}
# On a permanent load that works in favour, NEN-EN 1990 (6.10b).
FAVOURABLE_PERMANENT = 0.9

# On the permanent load by (6.10a), and on a leading floor load.
_NEW_WEIGHTS = {"CC1": (1.20, 1.35), "CC2": (1.35, 1.50), "CC3": (1.50, 1.65)}
_EXISTING_WEIGHTS = {"CC1": (1.15, 1.10), "CC2": (1.30, 1.30), "CC3": (1.40, 1.50)}


@dataclass(frozen=True)
class PartialFactors:
    """On the permanent load, the variable floor load and the wind."""

    permanent: float
    variable: float
    wind: float


def factors_at(level: SafetyLevel, consequence_class: str) -> PartialFactors:
    """The highest factor on each load, which covers both (6.10a) and (6.10b).

    NEN-EN 1990:2019 and NEN 8700:2011, by Kloet (2024), appendix F.2. At the rejection level
    only the factor on wind has a source, so the other two stay those of an alteration.

    >>> factors_at("rejection", "CC2")
    PartialFactors(permanent=1.3, variable=1.3, wind=1.3)
    """
    weights = _NEW_WEIGHTS if level == "new" else _EXISTING_WEIGHTS
    wind = {"new": NEW_BUILD, "alteration": ALTERATION, "rejection": REJECTION}[level]
    return PartialFactors(*weights[consequence_class], wind[consequence_class])
