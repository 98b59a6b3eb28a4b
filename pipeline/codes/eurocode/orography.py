"""The speed-up over a hill or a cliff, EN 1991-1-4:2005, annex A.3."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pipeline.codes.interface import Step
from pipeline.codes.sources import EN
from pipeline.core.arrays import FloatArray
from pipeline.core.notices import Phrase

# Polynomials in z/L_e, highest power first: (A.5), (A.6) and (A.13).
_AT_CREST = (0.1552, -0.8575, 1.8133, -1.9115, 1.0124)
_UPWIND_DECAY = (0.3542, -1.0577, 2.6456)
_DOWNWIND_DECAY = (-0.3056, 1.0212, -1.7637)
# Polynomials in lg(z/L_e): (A.8) to (A.10).
_BEHIND_CLIFF = (
    (-1.3420, -0.8222, 0.4609, -0.0791),
    (-1.0196, -0.8910, 0.5343, -0.1156),
    (0.8030, 0.4236, -0.5738, 0.1606),
)


@dataclass(frozen=True)
class Orography:
    """A hill or a cliff, `height_m` above the land upwind of it; the lengths are of its slopes.

    `distance_m` runs from the crest to the site and is negative on the upwind slope.

    >>> hill, ground = Orography("hill", height_m=20, upwind_length_m=100), np.array([0.0])
    >>> hill.slope, hill.effective_length_m
    (0.2, 100.0)
    >>> hill.location_factor(ground).round(2), hill.factor(ground).round(2)
    (array([1.01]), array([1.4]))
    """

    kind: Literal["hill", "cliff"]
    height_m: float
    upwind_length_m: float
    distance_m: float = 0.0
    downwind_length_m: float | None = None

    @property
    def slope(self) -> float:
        """Φ = H/L_u, EN 1991-1-4:2005, A.3."""
        return self.height_m / self.upwind_length_m

    @property
    def effective_length_m(self) -> float:
        """L_e, EN 1991-1-4:2005, table A.2."""
        return self.height_m / min(self.slope, 0.3)

    def factor(self, heights_m: FloatArray) -> FloatArray:
        """c_o at heights above the site, EN 1991-1-4:2005, (A.1) to (A.3)."""
        if self.slope < 0.05:
            return np.ones_like(heights_m)
        return 1 + 2 * min(self.slope, 0.3) * self.location_factor(heights_m)

    def steps(self, heights_m: FloatArray) -> tuple[Step, ...]:
        """The way to c_o, line by line."""
        slope = Phrase("eurocode.slope", height_m=self.height_m, length_m=self.upwind_length_m)
        place = Phrase(f"eurocode.place.{self.kind}", distance_m=self.distance_m)
        factor, annex = Phrase("eurocode.speed-up"), EN.clause("A.3")
        return (
            Step("slope", "Φ", self.slope, "", slope, annex),
            Step("hill_m", "L_e", self.effective_length_m, "m", "H / min(Φ, 0.3)", annex),
            Step("location", "s", self.location_factor(heights_m), "", place, EN.clause("A.3 (5)")),
            Step("c_o", "c_o", self.factor(heights_m), "", factor, EN.clause("A.3 (4)")),
        )

    def location_factor(self, heights_m: FloatArray) -> FloatArray:
        """s, EN 1991-1-4:2005, (A.4) to (A.13); zero outside the ranges they were fitted on."""
        level = np.minimum(heights_m / self.effective_length_m, 2)
        crest = np.polyval(_AT_CREST, level)
        if self.distance_m <= 0:
            along = self.distance_m / self.upwind_length_m
            within = along >= -1.5
            location = crest * np.exp(np.polyval(_UPWIND_DECAY, level) * along)
        elif self.kind == "hill":
            along = self.distance_m / (self.downwind_length_m or self.upwind_length_m)
            within = along <= 2
            location = crest * np.exp(np.polyval(_DOWNWIND_DECAY, level) * along)
        else:
            along = self.distance_m / self.effective_length_m
            within = along <= 3.5
            a, b, c = (np.polyval(row, np.log10(np.maximum(level, 0.1))) for row in _BEHIND_CLIFF)
            x = np.log10(max(along, 0.1))
            location = crest + (a * x**2 + b * x + c - crest) * min(along / 0.1, 1)
        reached = within & (heights_m <= 2 * self.effective_length_m)
        # The fits dip just under zero at their edges.
        return np.where(reached, np.maximum(location, 0), 0.0)
