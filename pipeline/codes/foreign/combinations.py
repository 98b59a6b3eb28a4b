"""Which parts of a tower's three peak loads act together, by AIJ-RLB-2004."""

from typing import NamedTuple


class CombinationFactors(NamedTuple):
    """On the peak along the wind, across it, and in torsion."""

    along: float
    across: float
    torsion: float


def combination_factors(gust_factor: float) -> dict[str, CombinationFactors]:
    """The combinations of Hartmann (2014), table 2.27, by the load that leads.

    `gust_factor` is G_D, the peak along-wind load over the mean one. The correlation of the
    across-wind load and the torque is taken as 1, the safe side, which makes the table's second
    and third combination one.

    >>> combination_factors(gust_factor=2)["across-wind"]
    CombinationFactors(along=0.7, across=1.0, torsion=1.0)
    """
    return {
        "along-wind": CombinationFactors(1.0, 0.4, 0.4),
        "across-wind": CombinationFactors(0.4 + 0.6 / gust_factor, 1.0, 1.0),
    }
