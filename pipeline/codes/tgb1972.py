"""TGB 1972 (NEN 3850). Its table 6 is the code; formulas fitted to it miss by up to 5%."""

import numpy as np

from pipeline.codes.interface import Case, Code, Pressure, SpeedDefinition, Step, require_between
from pipeline.codes.load_rule import Friction, LoadedBuilding, LoadRule, tgb_coefficient_step
from pipeline.codes.sources import KLOET, Publication
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase

# Table 6: height in m, then pressure in N/m2 on the North Sea coast and inland.
# fmt: off
_HEIGHTS_M, _COASTLINE_N_M2, _INLAND_N_M2 = np.array([
    (7, 970, 710), (8, 990, 730), (9, 1010, 750), (10, 1020, 770), (15, 1070, 830),
    (20, 1120, 880), (25, 1150, 930), (30, 1190, 970), (35, 1220, 1010), (40, 1250, 1040),
    (45, 1270, 1070), (50, 1300, 1100), (55, 1320, 1120), (60, 1330, 1140), (65, 1350, 1160),
    (70, 1360, 1180), (75, 1380, 1200), (80, 1390, 1220), (85, 1400, 1230), (90, 1410, 1250),
    (95, 1420, 1260), (100, 1430, 1280), (110, 1450, 1300), (120, 1460, 1320), (130, 1480, 1340),
    (140, 1490, 1360), (150, 1500, 1380), (160, 1510, 1400), (170, 1520, 1410), (180, 1530, 1430),
    (190, 1540, 1440), (200, 1550, 1450), (250, 1570, 1510), (300, 1600, 1560),
], dtype=np.float64).T
# fmt: on
_COASTLINE_SHARES = {"coastline": 1.0, "coast": 0.5, "inland": 0.0}

WINDWARD, LEEWARD, FRICTION = 0.8, 0.4, 0.04


def coastline_share(distance_to_coast_m: float, height_m: float) -> float:
    """The weight of the coast column: 1 within 25 h of the North Sea, 0 beyond 50 h.

    Kloet (2024), 2.2.2. `height_m` is that of the building.

    >>> coastline_share(distance_to_coast_m=750, height_m=20)
    0.5
    """
    return min(max(2 - distance_to_coast_m / (25 * height_m), 0.0), 1.0)


def area_at(distance_to_coast_m: float, height_m: float) -> str:
    """The area of a building so high and so far from the North Sea, Kloet (2024), 2.2.2.

    >>> [area_at(distance_m, height_m=20) for distance_m in (500, 750, 1000)]
    ['coastline', 'coast', 'inland']
    """
    share = coastline_share(distance_to_coast_m, height_m)
    return "coastline" if share == 1 else "inland" if share == 0 else "coast"


def needs_dynamic_factor(height_m: float, width_m: float) -> bool:
    """Whether φ_1 applies, Kloet (2024), 2.3.2. `width_m` is across the wind.

    >>> needs_dynamic_factor(height_m=60, width_m=40), needs_dynamic_factor(59, 40)
    (True, False)
    """
    return height_m >= 60 or height_m / width_m > 5


def _speed_m_s(share: float) -> float:
    return 20.5 + share * (26.0 - 20.5)


def pressure(case: Case, *, distance_to_coast_m: float | None = None) -> Pressure:
    """TGB 1972, table 6, linear between its rows. The greatest height counts as the building's.

    `distance_to_coast_m` places the area "coast" between the table's two columns.

    >>> TGB_1972.pressure([10, 12.5], "inland").pressure_kn_m2
    array([0.77, 0.8 ])
    """
    top_m = float(case.heights_m.max())
    share, how, notices = _COASTLINE_SHARES[case.area], Phrase(f"tgb.area.{case.area}"), []
    if distance_to_coast_m is not None:
        require_between("The distance to the coast in m", distance_to_coast_m, 0, 400_000)
        if (area := area_at(distance_to_coast_m, top_m)) != case.area:
            raise InputError(
                f"At {distance_to_coast_m:g} m from the coast, a building of {top_m:g} m is in "
                f"area '{area}' of TGB 1972, not '{case.area}'. Change the area or the distance."
            )
        share = coastline_share(distance_to_coast_m, top_m)
        how = Phrase("tgb1972.share", distance_m=distance_to_coast_m)
    elif case.area == "coast":
        notices.append(Notice("tgb1972-halfway"))
    if top_m > _HEIGHTS_M[-1]:
        notices.append(Notice("tgb1972-above-table", highest_m=_HEIGHTS_M[-1]))

    coastline_kn_m2 = np.interp(case.heights_m, _HEIGHTS_M, _COASTLINE_N_M2) / 1000
    inland_kn_m2 = np.interp(case.heights_m, _HEIGHTS_M, _INLAND_N_M2) / 1000
    speed_m_s = case.speed_m_s or _speed_m_s(share)
    ratio = (speed_m_s / _speed_m_s(share)) ** 2
    pressure_kn_m2 = (share * coastline_kn_m2 + (1 - share) * inland_kn_m2) * ratio

    table = Publication("TGB 1972,").table("6")
    first, second = (Phrase("tgb1972.column", number=number) for number in (1, 2))
    steps = [
        Step("coastline_kn_m2", "q_1", coastline_kn_m2, "kN/m²", first, table),
        Step("inland_kn_m2", "q_2", inland_kn_m2, "kN/m²", second, table),
        Step("coastline_share", "s", share, "", how, KLOET.clause("2.2.2")),
    ]
    formula = "s q_1 + (1 − s) q_2"
    if case.speed_m_s is not None:
        formula = f"r ({formula})"
        scaling = Phrase("tgb1972.speed-ratio", speed_m_s=_speed_m_s(share))
        steps.append(Step("speed_ratio_squared", "r", ratio, "", scaling))
    steps.append(Step("pressure_kn_m2", "q", pressure_kn_m2, "kN/m²", formula, table))
    return Pressure(case, pressure_kn_m2, speed_m_s, tuple(steps), tuple(notices))


def load_rule(building: LoadedBuilding) -> LoadRule:
    """The pressure over the height, with friction: Kloet (2024), (2.28), tables 2.9 and 2.11.

    The code gives its dynamic factor in charts, so that one must be given.

    >>> rule = load_rule(LoadedBuilding.block(height_m=70, width_m=40, depth_m=12))
    >>> rule.reference_height_m(0, 3), rule.factor, rule.notices[0].code
    (1.5, 1.0, 'tgb1972-dynamic-factor')
    """
    given = building.given_factors.get("tgb1972")
    missing = not given and needs_dynamic_factor(building.height_m, building.mean_width_m)
    factor, origin = 1.0, Phrase("tgb1972.factor-missing" if missing else "tgb1972.factor")
    if given:
        factor, origin = given, Phrase("step.symbol-given", symbol="φ_1")
    return LoadRule(
        (Phrase("tgb1972.method"), building.tgb_friction),
        lambda bottom_m, top_m: (bottom_m + top_m) / 2,
        lambda depth_m: WINDWARD + LEEWARD,
        factor,
        (
            tgb_coefficient_step(WINDWARD, LEEWARD),
            Step("factor", "f", factor, "", origin, KLOET.clause("(2.28)")),
            Step("friction", "c_fr", FRICTION, "", Phrase("friction.any"), KLOET.table("2.11")),
        ),
        Friction(factor * FRICTION, building.side_friction),
        notices=(Notice("tgb1972-dynamic-factor"),) * missing,
    )


TGB_1972 = Code(
    key="tgb1972",
    title="TGB 1972",
    speed=SpeedDefinition(
        Phrase("tgb1972.speed"),
        averaging_s=3600,
        basis="measured",
        period_years=25,
        reference_years=(1946, 1971),
    ),
    speeds_m_s={area: _speed_m_s(share) for area, share in _COASTLINE_SHARES.items()},
    formula=pressure,
    load_rule=load_rule,
)
