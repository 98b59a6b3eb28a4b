"""A value with its 95% interval."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import SupportsFloat

# The standard normal quantile that leaves 2.5% in each tail.
Z_95 = 1.959964


@dataclass(frozen=True)
class Estimate:
    """A number of any unit with its 95% interval."""

    value: float
    lower: float
    upper: float

    @classmethod
    def of(cls, value: SupportsFloat, lower: SupportsFloat, upper: SupportsFloat) -> "Estimate":
        """From numbers of any type, such as numpy's."""
        return cls(float(value), float(lower), float(upper))

    def __format__(self, digits: str) -> str:
        """With `.1f`: the value, and the interval in brackets."""
        return f"{self.value:{digits}} ({self.lower:{digits}}–{self.upper:{digits}})"

    def widened(self, relative_sd: float) -> "Estimate":
        """Add an independent relative error, in quadrature on each side (JCGM 100:2008, 5.1.2).

        `relative_sd` is the standard deviation of the error's logarithm. It alone gives
        25 exp(±1.96 × 0.05):

        >>> f"{Estimate(25, 25, 25).widened(0.05):.1f}"
        '25.0 (22.7–27.6)'
        """
        reach = Z_95 * relative_sd
        below = math.hypot(self.value - self.lower, self.value * (1 - math.exp(-reach)))
        above = math.hypot(self.upper - self.value, self.value * (math.exp(reach) - 1))
        return Estimate(self.value, self.value - below, self.value + above)

    def chance_above(self, limit: float) -> float:
        """The chance that the true value, which is positive, exceeds `limit`.

        Its logarithm is taken as normal on each side, so the answer agrees with the interval:

        >>> [round(Estimate(25, 23, 29).chance_above(limit), 3) for limit in (23, 25, 29)]
        [0.975, 0.5, 0.025]
        """
        end = self.upper if limit > self.value else self.lower
        sd = abs(math.log(max(end, 1e-9) / self.value)) / Z_95
        return math.erfc(math.log(limit / self.value) / (math.sqrt(2) * max(sd, 1e-9))) / 2


class AgainstCode(StrEnum):
    """Where the interval lies against a code's speed."""

    ABOVE = "above"
    BELOW = "below"
    UNDECIDED = "not distinguishable"

    @classmethod
    def of(cls, speed: Estimate, code_m_s: float) -> "AgainstCode":
        """Only an interval that lies wholly on one side decides.

        >>> [AgainstCode.of(Estimate(26, 24.6, 27.5), code).value for code in (24.5, 27.0, 29.5)]
        ['above', 'not distinguishable', 'below']
        """
        if speed.lower > code_m_s:
            return cls.ABOVE
        return cls.BELOW if speed.upper < code_m_s else cls.UNDECIDED
