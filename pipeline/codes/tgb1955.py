"""TGB 1955 (N 1055), as Kloet (2024) gives it in tables 2.2, 2.3 and 2.9."""

import math

import numpy as np

from pipeline.codes.interface import Case, Code, Pressure, SpeedDefinition, Step
from pipeline.codes.load_rule import LoadedBuilding, LoadRule, tgb_coefficient_step
from pipeline.codes.sources import KLOET
from pipeline.core.notices import Phrase

HIGH_KN_M2 = {"coastline": 1.00, "coast": 0.85, "inland": 0.70}
MODERATE_KN_M2 = {"coastline": 0.60, "coast": 0.50, "inland": 0.40}

WINDWARD, LEEWARD = 0.9, 0.4
LARGE_SURFACE_M, LARGE_SURFACE_FACTOR = 10.0, 0.85
# Lower buildings needed no stability calculation, unless they were slender.
EXEMPT_UNDER_M = 16.0


def implied_speed_m_s(pressure_kn_m2: float) -> float:
    """The speed behind a pressure, from q = v²/1600: Kloet (2024), (2.1).

    >>> implied_speed_m_s(1.0)
    40.0
    """
    return math.sqrt(1600 * pressure_kn_m2)


def pressure(case: Case, *, moderate: bool = False) -> Pressure:
    """The high pressure, or the moderate one that steel structures were also checked for.

    Kloet (2024), tables 2.2 and 2.3. A given speed scales it with its square.

    >>> TGB_1955.pressure([20, 30, 50], "inland").pressure_kn_m2
    array([0.7 , 0.85, 1.  ])
    """
    base_kn_m2 = (MODERATE_KN_M2 if moderate else HIGH_KN_M2)[case.area]
    rise_kn_m3 = 0.010 if moderate else 0.015
    code_m_s = implied_speed_m_s(base_kn_m2)
    speed_m_s = case.speed_m_s or code_m_s
    addition_kn_m2 = rise_kn_m3 * (np.clip(case.heights_m, 20, 40) - 20)
    ratio = (speed_m_s / code_m_s) ** 2
    pressure_kn_m2 = (base_kn_m2 + addition_kn_m2) * ratio

    level = Phrase("tgb1955.moderate" if moderate else "tgb1955.high", area=case.area)
    rise, source = Phrase("tgb1955.rise", rise_kn_m3=rise_kn_m3), KLOET.table("2.2")
    steps = [
        Step("base_pressure_kn_m2", "q_0", base_kn_m2, "kN/m²", level, KLOET.table("2.3")),
        Step("height_addition_kn_m2", "Δq", addition_kn_m2, "kN/m²", rise, source),
    ]
    formula = "q_0 + Δq"
    if case.speed_m_s is not None:
        formula = "r (q_0 + Δq)"
        scaling, equation = "v^2 / (1600 q_0)", KLOET.clause("(2.1)")
        steps.append(Step("speed_ratio_squared", "r", ratio, "", scaling, equation))
    steps.append(Step("pressure_kn_m2", "q", pressure_kn_m2, "kN/m²", formula, source))
    return Pressure(case, pressure_kn_m2, speed_m_s, tuple(steps))


def load_rule(building: LoadedBuilding) -> LoadRule:
    """The pressure at the top over the whole height, Kloet (2024), 2.3.3 and table 2.9.

    >>> rule = load_rule(LoadedBuilding.block(height_m=30, width_m=40, depth_m=12))
    >>> rule.reference_height_m(0, 3), rule.coefficient(12), rule.factor
    (30, 1.3, 0.85)
    """
    large = max(building.width_m, building.height_m) > LARGE_SURFACE_M
    factor = LARGE_SURFACE_FACTOR if large else 1.0
    size = Step("factor", "f", factor, "", Phrase("tgb1955.large-surface"), KLOET.clause("2.3.3"))
    return LoadRule(
        (Phrase("tgb1955.method"),),
        lambda bottom_m, top_m: building.height_m,
        lambda depth_m: WINDWARD + LEEWARD,
        factor,
        (tgb_coefficient_step(WINDWARD, LEEWARD), size),
    )


TGB_1955 = Code(
    key="tgb1955",
    title="TGB 1955",
    speed=SpeedDefinition(
        Phrase("tgb1955.speed"),
        averaging_s=3600,
        basis="measured",
        period_years=50,
        reference_years=(1929, 1954),
    ),
    speeds_m_s={area: implied_speed_m_s(base) for area, base in HIGH_KN_M2.items()},
    formula=pressure,
    load_rule=load_rule,
)
