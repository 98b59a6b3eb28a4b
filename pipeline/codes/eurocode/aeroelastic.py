"""The speeds at which vortex shedding resonates and galloping sets in, EN 1991-1-4:2005, annex E.

Frequencies are those of the sway across the wind; `width_m` is the face that the wind meets.
"""

import numpy as np

from pipeline.codes.calculation import Calculation
from pipeline.codes.interface import AIR_DENSITY_KG_M3, Step
from pipeline.codes.sources import EN
from pipeline.core.notices import Notice, Phrase, Severity

# Both speeds must exceed the mean wind by this factor: (E.1) and (E.19).
MARGIN = 1.25

_STROUHAL_RATIOS = (0.5, 1, 2, 3, 3.5, 5, 10)
_STROUHAL_NUMBERS = (0.12, 0.12, 0.06, 0.06, 0.15, 0.11, 0.09)
_CIRCLE_STROUHAL = 0.18
_GALLOPING_RATIOS = (1 / 3, 1 / 2, 2 / 3, 1, 1.5, 2)
_GALLOPING_FACTORS = (0.4, 0.7, 1.0, 1.2, 1.7, 2.0)
_UNKNOWN_GALLOPING_FACTOR = 10.0


def vortex_speed(plan: str, width_m: float, depth_m: float, frequency_hz: float) -> Calculation:
    """v_crit, EN 1991-1-4:2005, (E.2).

    `plan` is rectangular, polygonal or circular.

    >>> round(vortex_speed("rectangular", width_m=24, depth_m=24, frequency_hz=0.5).value)
    100
    """
    ratio, notices = depth_m / width_m, []
    strouhal, origin = _CIRCLE_STROUHAL, (Phrase("eurocode.circle"), EN.table("E.1"))
    if plan == "rectangular":
        strouhal = float(np.interp(ratio, _STROUHAL_RATIOS, _STROUHAL_NUMBERS))
        origin = (Phrase("eurocode.read-at-ratio"), EN.figure("E.1"))
        if not _STROUHAL_RATIOS[0] <= ratio <= _STROUHAL_RATIOS[-1]:
            notices.append(Notice("strouhal-range", Severity.DOUBT, ratio=ratio))
    elif plan == "polygonal":
        notices.append(Notice("strouhal-polygon", Severity.DOUBT))
    critical_m_s = width_m * frequency_hz / strouhal
    steps = (
        Step("strouhal", "St", strouhal, "", *origin),
        Step("critical_m_s", "v_crit", critical_m_s, "m/s", "b n_L/St", EN.clause("(E.2)")),
    )
    return Calculation(steps, tuple(notices))


def galloping_speed(
    plan: str,
    width_m: float,
    depth_m: float,
    frequency_hz: float,
    structural_decrement: float,
    mass_kg_per_m: float,
) -> Calculation | None:
    """v_CG, EN 1991-1-4:2005, (E.18); None for a circle, which does not gallop.

    `structural_decrement` is the logarithmic decrement δ_s, and the mass is per metre of height.

    >>> round(galloping_speed("rectangular", 20, 20, 0.3, 0.1, mass_kg_per_m=100_000).value)
    400
    """
    if plan == "circular":
        return None
    ratio, notices = depth_m / width_m, []
    # Table E.7 forbids extrapolation. The tolerance keeps 10/30 inside it.
    if plan == "rectangular" and _GALLOPING_RATIOS[0] - 1e-9 <= ratio <= _GALLOPING_RATIOS[-1]:
        factor = float(np.interp(ratio, _GALLOPING_RATIOS, _GALLOPING_FACTORS))
        origin = (Phrase("eurocode.read-at-ratio"), EN.table("E.7"))
    else:
        factor, origin = (
            _UNKNOWN_GALLOPING_FACTOR,
            (Phrase("eurocode.plan-not-tabled"), EN.clause("E.2.2")),
        )
        notices.append(Notice("galloping-factor", Severity.DOUBT, factor=factor))
    scruton = 2 * structural_decrement * mass_kg_per_m / (AIR_DENSITY_KG_M3 * width_m**2)
    onset_m_s = 2 * scruton / factor * frequency_hz * width_m
    steps = (
        Step("scruton", "Sc", scruton, "", "2 δ_s m / (ρ b^2); δ_s = 2π D", EN.clause("(E.4)")),
        Step("instability", "a_G", factor, "", *origin),
        Step("onset_m_s", "v_CG", onset_m_s, "m/s", "2 Sc n_L b / a_G", EN.clause("(E.18)")),
    )
    return Calculation(steps, tuple(notices))


def may_interact(onset_m_s: float, critical_m_s: float) -> bool:
    """Whether galloping and vortex shedding lie too close to treat apart.

    EN 1991-1-4:2005, (E.20). The arguments are v_CG and v_crit.

    >>> may_interact(onset_m_s=60, critical_m_s=50), may_interact(100, 50)
    (True, False)
    """
    return 0.7 < onset_m_s / critical_m_s < 1.5
