"""The measured 50-year gust against the Eurocode's peak velocity pressure.

The two meet where the basic wind is defined, at 10 m over z0 = 0.05 m. That asks the least of the
correction, and nothing of the 10-minute factor.
"""

from dataclasses import dataclass

from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.interface import velocity_pressure_kn_m2
from pipeline.core.estimates import Estimate

_HEIGHT_M, _TERRAIN_CATEGORY = 10.0, "II"


@dataclass(frozen=True)
class GustPressure:
    """A 50-year gust at 10 m over z0 = 0.05 m, where the code's basic speed is `code_m_s`.

    >>> test = GustPressure(Estimate(40, 37, 43), code_m_s=27)
    >>> round(test.pressure_kn_m2.value, 2), round(test.code_kn_m2, 2), round(test.ratio.value, 2)
    (1.0, 1.07, 0.93)
    """

    gust_m_s: Estimate
    code_m_s: float

    @classmethod
    def of(cls, gust_m_s: Estimate | None, code_m_s: float | None) -> "GustPressure | None":
        """None where there is no gust, or no code speed."""
        return cls(gust_m_s, code_m_s) if gust_m_s and code_m_s else None

    @property
    def pressure_kn_m2(self) -> Estimate:
        """½ ρ v² of the gust, EN 1991-1-4:2005, (4.10)."""
        return Estimate.of(*map(velocity_pressure_kn_m2, vars(self.gust_m_s).values()))

    @property
    def code_kn_m2(self) -> float:
        """The code's q_p at the same height and terrain."""
        return code_peak_kn_m2(self.code_m_s)

    @property
    def ratio(self) -> Estimate:
        """The gust's pressure over the code's."""
        return Estimate(*(each / self.code_kn_m2 for each in vars(self.pressure_kn_m2).values()))

    @property
    def chance_above(self) -> float:
        """The chance that the true gust's pressure exceeds the code's."""
        return self.ratio.chance_above(1)


def code_peak_kn_m2(basic_m_s: float) -> float:
    """q_p at 10 m in terrain category II, EN 1991-1-4:2005, (4.8).

    >>> round(code_peak_kn_m2(25), 3)  # c_e(10 m) = 2.352, times 0.3906
    0.919
    """
    return float(EUROCODE.pressure(_HEIGHT_M, None, _TERRAIN_CATEGORY, basic_m_s).pressure_kn_m2[0])
