"""A demand held against its limit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """`check` says what is checked, `subject` on which part, and `case` under which load.

    A `strict` check fails when the demand just reaches the limit.

    >>> pile = Check("pile-tension", "core", "across-wind", demand=4603, limit=3150, unit="kN")
    >>> round(pile.unity, 2), pile.holds
    (1.46, False)
    """

    check: str
    subject: str
    case: str
    demand: float
    limit: float
    unit: str
    strict: bool = False

    @property
    def unity(self) -> float:
        """Demand over limit; infinite where nothing is allowed."""
        return self.demand / self.limit if self.limit else math.inf

    @property
    def holds(self) -> bool:
        """Whether the demand stays within the limit."""
        return self.unity < 1 if self.strict else self.unity <= 1


def by_unity(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The governing check first."""
    return tuple(sorted(checks, key=lambda check: -check.unity))
