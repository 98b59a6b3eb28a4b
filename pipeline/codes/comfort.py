"""Comfort in the Dutch codes: the limits, NEN 6702's acceleration, and Treels's combination."""

import math
from collections.abc import Sequence

import numpy as np

from pipeline.codes.calculation import Calculation
from pipeline.codes.interface import Step
from pipeline.core.notices import Phrase

# The Dutch annex to EN 1990, as Treels tabulates it: the peak acceleration that may occur once a
# year, at 0.1 Hz and from 1 Hz up.
LIMIT_FREQUENCIES_HZ = (0.1, 1.0)
LIMITS_M_S2 = {"residential": (0.24, 0.10), "office": (0.42, 0.18)}
_ANNEX = "NEN 6702, A.5"


def limit_m_s2(use: str, frequency_hz: float) -> float:
    """The peak acceleration that may occur once a year, for a "residential" or "office" use.

    The Dutch annex to EN 1990, as Treels tabulates it. The limit is straight on logarithmic axes
    between the tabulated points, and level outside them.

    >>> round(limit_m_s2("residential", frequency_hz=0.2), 3)
    0.184
    """
    frequencies, limits = np.log(LIMIT_FREQUENCIES_HZ), np.log(LIMITS_M_S2[use])
    return math.exp(np.interp(math.log(frequency_hz), frequencies, limits))


def combined_m_s2(components_m_s2: Sequence[float]) -> float:
    """The largest root-sum-square with one component whole and the others at 0.7.

    Treels, (10). The components are the peaks along the wind, across it and in torsion.

    >>> round(combined_m_s2([0.056, 0.160, 0.092]), 3)
    0.177
    """
    largest, *others = sorted(components_m_s2, reverse=True)
    return math.hypot(largest, *(0.7 * other for other in others))


def nen6702_acceleration(
    width_m: float,
    height_m: float,
    frequency_hz: float,
    damping_ratio: float,
    force_coefficient: float,
    mass_kg_per_m: float,
    speed_ratio: float = 1.0,
) -> Calculation:
    """The along-wind peak at the top. Its pressure is one for the whole country.

    NEN 6702, annex A.5. `width_m` is across the wind and `damping_ratio` a fraction of critical.
    `speed_ratio` is another one-year speed over the code's, and scales the pressure.

    >>> round(nen6702_acceleration(30, 210, 0.2, 0.01, 1.5, 405_000).value, 3)
    0.108
    """
    pressure_n_m2 = 100 * math.log(height_m / 0.2) * speed_ratio**2
    static_m_s2 = 1.6 * pressure_n_m2 * force_coefficient * width_m / mass_kg_per_m

    def amplification(at_hz: float) -> float:
        size = (1 + 0.12 * at_hz * height_m) * (1 + 0.20 * at_hz * width_m)
        return math.sqrt(0.0344 / (math.cbrt(at_hz**2) * damping_ratio * size))

    raised_hz = frequency_hz * (1 + 20 / height_m)
    pressure = Phrase("comfort.pressure")
    formula = "√(0.0344 n^{−2/3} / (D (1 + 0.12 n h)(1 + 0.20 n b)))"
    factor, raised_m_s2 = amplification(frequency_hz), amplification(raised_hz) * static_m_s2
    steps = (
        Step("pressure_n_m2", "p_w,1", pressure_n_m2, "N/m²", pressure, _ANNEX),
        Step("amplification", "φ_2", factor, "", formula, _ANNEX),
        Step("raised_hz", "n′", raised_hz, "Hz", Phrase("comfort.raised-frequency"), _ANNEX),
        Step("raised_m_s2", "a(n′)", raised_m_s2, "m/s²", Phrase("comfort.at-raised"), _ANNEX),
        Step("peak_m_s2", "a", factor * static_m_s2, "m/s²", "1.6 φ_2 p_w,1 c_f b / m", _ANNEX),
    )
    return Calculation(steps)
