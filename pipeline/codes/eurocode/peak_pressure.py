"""The peak velocity pressure q_p: by the Dutch annex, or on the EN's own terrain categories."""

import numpy as np

from pipeline.codes.eurocode import dutch_annex, profile
from pipeline.codes.interface import (
    Case,
    Code,
    Pressure,
    SpeedDefinition,
    Step,
    require_between,
    velocity_pressure_kn_m2,
)
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError

TERRAINS = dutch_annex.TERRAINS | profile.RECOMMENDED_TERRAINS
_EN = "EN 1991-1-4 "


def pressure(
    case: Case,
    *,
    return_period_years: float = 50,
    c_dir: float = 1.0,
    c_season: float = 1.0,
    c_o: FloatArray | float = 1.0,
) -> Pressure:
    """q_p(z), EN 1991-1-4 (4.8). A given speed is v_b,0, before c_prob, c_dir and c_season."""
    dutch = case.terrain in dutch_annex.TERRAINS
    if case.terrain == "coast" and case.area == "III":
        raise InputError(f"In the Dutch annex, {dutch_annex.NO_COAST_IN_AREA_III}")
    if not dutch and case.speed_m_s is None:
        raise InputError(
            f"Terrain {case.terrain} is a category that the EN recommends, and needs a given "
            "basic speed. For the Dutch annex choose coast, rural or urban."
        )
    require_between("c_dir", c_dir, 0.5, 1.2)
    require_between("c_season", c_season, 0.5, 1.2)
    for extreme in (np.min(c_o), np.max(c_o)):
        require_between("c_o", float(extreme), 1, 2)

    terrain = TERRAINS[case.terrain]
    speed_m_s = case.speed_m_s or dutch_annex.BASIC_SPEEDS_M_S[case.area]
    c_prob, how_probable = _probability_factor(return_period_years, case.area, dutch)
    basic_m_s = c_prob * c_dir * c_season * speed_m_s
    c_r = profile.roughness_factor(case.heights_m, terrain)
    mean_m_s = c_r * c_o * basic_m_s
    intensity = profile.turbulence_intensity(case.heights_m, terrain, c_o)
    peak_kn_m2 = (1 + 7 * intensity) * velocity_pressure_kn_m2(mean_m_s)

    origin = (f"area {case.area}", "Dutch annex, 4.2") if case.speed_m_s is None else ("given", "")
    table = (
        (case.terrain, "Dutch annex, table NB.3")
        if dutch
        else (f"category {case.terrain}", _EN + "table 4.1")
    )
    product = "c_prob c_dir c_season v_b,0"
    logarithm = "ln(max(z, z_min)/z_0)"
    steps = (
        Step("fundamental_speed_m_s", "v_b,0", speed_m_s, "m/s", *origin),
        Step("c_prob", "c_prob", c_prob, "", how_probable, _EN + "(4.2)"),
        Step("c_dir", "c_dir", c_dir, "", "direction factor", _EN + "4.2"),
        Step("c_season", "c_season", c_season, "", "season factor", _EN + "4.2"),
        Step("basic_speed_m_s", "v_b", basic_m_s, "m/s", product, _EN + "(4.1)"),
        Step("roughness_m", "z_0", terrain.roughness_m, "m", *table),
        Step("min_height_m", "z_min", terrain.min_height_m, "m", *table),
        Step("k_r", "k_r", terrain.factor, "", "0.19 (z_0/0.05)^0.07", _EN + "(4.5)"),
        Step("c_r", "c_r", c_r, "", f"k_r {logarithm}", _EN + "(4.4)"),
        Step("c_o", "c_o", c_o, "", "orography factor", _EN + "4.3.3"),
        Step("mean_speed_m_s", "v_m", mean_m_s, "m/s", "c_r c_o v_b", _EN + "(4.3)"),
        Step("turbulence_intensity", "I_v", intensity, "", f"1 / (c_o {logarithm})", _EN + "(4.7)"),
        Step("pressure_kn_m2", "q_p", peak_kn_m2, "kN/m²", "(1 + 7 I_v) ½ ρ v_m^2", _EN + "(4.8)"),
    )
    return Pressure(case, peak_kn_m2, speed_m_s, steps, _warnings(case, dutch))


def _probability_factor(period_years: float, area: str, dutch: bool) -> tuple[float, str]:
    if period_years == 50:
        return 1.0, "once in 50 years"
    if period_years != 1 and not 2 <= period_years <= 10_000:
        raise InputError(
            f"The return period must be 1 year, or between 2 and 10000, not {period_years:g}."
        )
    if dutch and not area:
        raise InputError("In the Dutch annex c_prob depends on the wind area. Give the area too.")
    shape = dutch_annex.SHAPES[area] if dutch else profile.RECOMMENDED_SHAPE
    probability = profile.ONE_YEAR_PROBABILITY if period_years == 1 else 1 / period_years
    formula = "√((1 − K ln(−ln(1 − p))) / (1 − K ln(−ln 0.98)))"
    return (
        profile.probability_factor(probability, shape),
        f"{formula}; K = {shape:g}, p = {probability:.3g}",
    )


def _warnings(case: Case, dutch: bool) -> tuple[str, ...]:
    notices = []
    if case.heights_m.max() > profile.MAX_HEIGHT_M:
        notices.append(
            "The Eurocode covers heights up to 200 m. Its profile is continued above that, "
            "outside the code's range."
        )
    if case.area and not dutch:
        notices.append(
            f"Terrain {case.terrain} is the category that the EN recommends, not that of the "
            "Dutch annex (coast, rural or urban), so the wind area plays no part."
        )
    return tuple(notices)


EUROCODE = Code(
    key="eurocode",
    title="Eurocode",
    speed=SpeedDefinition(
        "basic wind: 10-minute mean at 10 m over open country (z0 = 0.05 m), once in 50 years",
        averaging_s=600,
        basis="basic",
        period_years=50,
        reference_years=(1986, 2011),
    ),
    speeds_m_s=dutch_annex.BASIC_SPEEDS_M_S,
    formula=pressure,
    terrains=tuple(TERRAINS),
    speed_replaces_area=True,
)
