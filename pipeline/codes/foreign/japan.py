"""Japan's BSLJ-2000 and AIJ-RLB-2004, as Hartmann (2014) gives them in section 2.8."""

import math

import numpy as np

from pipeline.codes.foreign.abroad import HARTMANN, given_speed_m_s
from pipeline.codes.interface import Case, Code, Pressure, SpeedDefinition, Step, require_between
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Words

# Per terrain: the gradient height Z_G in m and the exponent, which the two codes share.
_PROFILES = {
    "II": (350, 0.15),
    "I": (250, 0.10),
    "III": (450, 0.20),
    "IV": (550, 0.27),
    "V": (650, 0.35),
}
# Z_b in m, under which the speed is level.
_BSLJ_LOWEST_M = {"II": 5, "I": 5, "III": 5, "IV": 10}
_AIJ_LOWEST_M = {"II": 5, "I": 5, "III": 10, "IV": 20, "V": 30}
# G_f for roofs up to 10 m and from 40 m.
_GUST_FACTORS = {"I": (2.0, 1.8), "II": (2.2, 2.0), "III": (2.5, 2.1), "IV": (3.1, 2.3)}
_AIJ_AIR_KG_M3 = 1.22


def bslj_pressure(case: Case) -> Pressure:
    """0.6 E_r² G_f V_0², for a building whose mean roof height is each of the heights.

    BSLJ-2000, as in Hartmann (2014), (2.74) and (2.76). The speed of `case` is V_0.

    >>> BSLJ_2000.pressure(100, terrain="III", speed_m_s=34).pressure_kn_m2.round(2).tolist()
    [2.31]
    """
    speed_m_s = given_speed_m_s(case, BSLJ_2000)
    profile, law, notices = _profile(case, _BSLJ_LOWEST_M[case.terrain], BSLJ_2000)
    low, high = _GUST_FACTORS[case.terrain]
    gust = np.interp(case.heights_m, (10, 40), (low, high))
    pressure_kn_m2 = 0.6 * profile**2 * gust * speed_m_s**2 / 1000
    if case.heights_m.max() > 60:
        notices.append(Notice("bslj-above-60-m"))
    between = Phrase("foreign.gust-factor", low=low, high=high)
    formula = "0.6 E_r^2 G_f V_0^2"
    steps = (
        Step("profile_factor", "E_r", profile, "", law, HARTMANN.clause("(2.76)")),
        Step("gust_factor", "G_f", gust, "", between, HARTMANN.table("2.24")),
        Step("pressure_kn_m2", "q", pressure_kn_m2, "kN/m²", formula, HARTMANN.clause("(2.74)")),
    )
    return Pressure(case, pressure_kn_m2, speed_m_s, steps, tuple(notices))


def aij_pressure(
    case: Case,
    *,
    return_period_years: float = 100,
    speed_500_m_s: float | None = None,
    c_dir: float = 1.0,
) -> Pressure:
    """The design speed U_H at each roof height, and its mean pressure, without gusts.

    AIJ-RLB-2004, as in Hartmann (2014), (2.78) to (2.85). The speed of `case` is the 100-year
    U_0; another return period also needs the 500-year speed. `c_dir` is K_D.

    >>> AIJ_2004.pressure(350, speed_m_s=30).pressure_kn_m2.round(3).tolist()  # U_H = 51 m/s
    [1.587]
    """
    speed_m_s = given_speed_m_s(case, AIJ_2004)
    require_between("The direction factor K_D", c_dir, 0.85, 1)
    profile, law, notices = _profile(case, _AIJ_LOWEST_M[case.terrain], AIJ_2004)
    conversion, how = _return_period_factor(return_period_years, speed_m_s, speed_500_m_s)
    design_m_s = speed_m_s * c_dir * profile * conversion
    pressure_kn_m2 = 0.5 * _AIJ_AIR_KG_M3 * design_m_s**2 / 1000
    notices.append(Notice("aij-mean-pressure", density_kg_m3=_AIJ_AIR_KG_M3))
    if return_period_years != 100:
        notices.append(Notice("aij-return-period-unverified"))
    formula = f"½ × {_AIJ_AIR_KG_M3} U_H^2"
    steps = (
        Step("c_dir", "K_D", c_dir, "", Phrase("foreign.direction-factor"), HARTMANN.table("2.25")),
        Step("profile_factor", "E_H", profile, "", law, HARTMANN.clause("(2.80)")),
        Step("return_period_factor", "k_rW", conversion, "", how, HARTMANN.clause("(2.82)")),
        Step(
            "design_speed_m_s",
            "U_H",
            design_m_s,
            "m/s",
            "U_0 K_D E_H k_rW",
            HARTMANN.clause("(2.78)"),
        ),
        Step("pressure_kn_m2", "q_H", pressure_kn_m2, "kN/m²", formula, HARTMANN.clause("(2.85)")),
    )
    return Pressure(case, pressure_kn_m2, speed_m_s, steps, tuple(notices))


def _profile(case: Case, lowest_m: float, code: Code) -> tuple[FloatArray, str, list[Notice]]:
    gradient_m, exponent = _PROFILES[case.terrain]
    factor = 1.7 * (np.clip(case.heights_m, lowest_m, gradient_m) / gradient_m) ** exponent
    ends = Notice("profile-ends", title=code.title, height_m=gradient_m)
    law = f"1.7 (max(H, {lowest_m})/{gradient_m})^{exponent:g}"
    return factor, law, [ends] if case.heights_m.max() > gradient_m else []


def _return_period_factor(
    period_years: float, speed_m_s: float, speed_500_m_s: float | None
) -> tuple[float, Words]:
    require_between("The return period in years", period_years, 10, 1000)
    if speed_500_m_s is not None:
        require_between("The 500-year speed in m/s", speed_500_m_s, speed_m_s, 1.5 * speed_m_s)
    if period_years == 100:
        return 1.0, Phrase("foreign.once-in-100-years")
    if speed_500_m_s is None:
        raise InputError(
            "For a return period other than 100 years, AIJ 2004 also needs the 500-year speed."
        )
    ratio = speed_500_m_s / speed_m_s
    return (
        0.63 * (ratio - 1) * math.log(period_years) - 2.9 * ratio + 3.9,
        f"0.63 (λ − 1) ln r − 2.9 λ + 3.9; λ = U_500/U_0 = {ratio:.3f}, r = {period_years:g}",
    )


BSLJ_2000 = Code(
    key="bslj2000",
    title="BSLJ-2000",
    speed=SpeedDefinition(Phrase("foreign.speed.bslj2000"), 600, "basic", 50),
    speeds_m_s={},
    formula=bslj_pressure,
    terrains=tuple(_BSLJ_LOWEST_M),
)
AIJ_2004 = Code(
    key="aij2004",
    title="AIJ 2004",
    speed=SpeedDefinition(Phrase("foreign.speed.aij2004"), 600, "basic", 100),
    speeds_m_s={},
    formula=aij_pressure,
    terrains=tuple(_AIJ_LOWEST_M),
)
