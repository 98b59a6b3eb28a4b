"""The peak velocity pressure q_p: by the Dutch annex, or on the EN's own terrain categories."""

import numpy as np

from pipeline.codes.eurocode import dutch_annex, profile
from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN, NationalAnnex
from pipeline.codes.interface import (
    Case,
    Code,
    Pressure,
    SpeedDefinition,
    Step,
    require_between,
    velocity_pressure_kn_m2,
)
from pipeline.codes.load_rule import LoadedBuilding, LoadRule
from pipeline.codes.sources import EN
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Words


def pressure(
    case: Case,
    *,
    return_period_years: float = 50,
    c_dir: float = 1.0,
    c_season: float = 1.0,
    c_o: FloatArray | float = 1.0,
) -> Pressure:
    """q_p(z), EN 1991-1-4:2005, (4.8), by the national choices that go with the terrain.

    A given speed is v_b,0, before the factors for the return period, the direction (`c_dir`) and
    the season (`c_season`). `c_o` is the orography factor: one value, or one for each height.

    >>> EUROCODE.pressure(10, "II", "rural").pressure_kn_m2.round(2)
    array([0.85])
    """
    annex = ANNEX_OF_TERRAIN[case.terrain]
    if case.terrain == "coast" and case.area == "III":
        raise InputError(
            "In the Dutch annex, coast terrain exists only in wind areas I and II. "
            "Use rural or urban."
        )
    if not annex.has_wind_areas and case.speed_m_s is None:
        raise InputError(
            f"Terrain {case.terrain} is a category that the EN recommends, and needs a given "
            "basic speed. For the Dutch annex choose coast, rural or urban."
        )
    require_between("c_dir", c_dir, 0.5, 1.2)
    require_between("c_season", c_season, 0.5, 1.2)
    for extreme in (c_o.min(), c_o.max()) if isinstance(c_o, np.ndarray) else (c_o,):
        require_between("c_o", float(extreme), 1, 2)

    terrain = annex.terrains[case.terrain]
    speed_m_s = case.speed_m_s or dutch_annex.BASIC_SPEEDS_M_S[case.area]
    c_prob, how_probable = _probability_factor(return_period_years, case.area, annex)
    basic_m_s = c_prob * c_dir * c_season * speed_m_s
    c_r = profile.roughness_factor(case.heights_m, terrain)
    mean_m_s = c_r * c_o * basic_m_s
    intensity = profile.turbulence_intensity(case.heights_m, terrain, c_o)
    peak_kn_m2 = (1 + 7 * intensity) * velocity_pressure_kn_m2(mean_m_s)

    origin: tuple[Words, Words] = (Phrase("step.given"), "")
    if case.speed_m_s is None:
        origin = (Phrase("step.area", area=case.area), annex.source.clause("4.2"))
    kind = Phrase(f"eurocode.terrain.{annex.key}", terrain=case.terrain)
    table = (kind, annex.source.table(annex.terrain_table))
    product = "c_prob c_dir c_season v_b,0"
    logarithm = "ln(max(z, z_min)/z_0)"
    turbulence, peak = f"1 / (c_o {logarithm})", "(1 + 7 I_v) ½ ρ v_m^2"
    steps = (
        Step("fundamental_speed_m_s", "v_b,0", speed_m_s, "m/s", *origin),
        Step("c_prob", "c_prob", c_prob, "", how_probable, EN.clause("(4.2)")),
        Step("c_dir", "c_dir", c_dir, "", Phrase("eurocode.c-dir"), EN.clause("4.2")),
        Step("c_season", "c_season", c_season, "", Phrase("eurocode.c-season"), EN.clause("4.2")),
        Step("basic_speed_m_s", "v_b", basic_m_s, "m/s", product, EN.clause("(4.1)")),
        Step("roughness_m", "z_0", terrain.roughness_m, "m", *table),
        Step("min_height_m", "z_min", terrain.min_height_m, "m", *table),
        Step("k_r", "k_r", terrain.factor, "", "0.19 (z_0/0.05)^0.07", EN.clause("(4.5)")),
        Step("c_r", "c_r", c_r, "", f"k_r {logarithm}", EN.clause("(4.4)")),
        Step("c_o", "c_o", c_o, "", Phrase("eurocode.c-o"), EN.clause("4.3.3")),
        Step("mean_speed_m_s", "v_m", mean_m_s, "m/s", "c_r c_o v_b", EN.clause("(4.3)")),
        Step("turbulence_intensity", "I_v", intensity, "", turbulence, EN.clause("(4.7)")),
        Step("pressure_kn_m2", "q_p", peak_kn_m2, "kN/m²", peak, EN.clause("(4.8)")),
    )
    notices = []
    if case.heights_m.max() > profile.MAX_HEIGHT_M:
        notices.append(Notice("eurocode-above-range", highest_m=profile.MAX_HEIGHT_M))
    if case.area and not annex.has_wind_areas:
        notices.append(Notice("wind-area-unused", terrain=case.terrain))
    return Pressure(case, peak_kn_m2, speed_m_s, steps, tuple(notices))


def _probability_factor(years: float, area: str, annex: NationalAnnex) -> tuple[float, Phrase]:
    if years == 50:
        return 1.0, Phrase("eurocode.fifty-years")
    if years != 1 and not 2 <= years <= 10_000:
        raise InputError(
            f"The return period must be 1 year, or between 2 and 10000, not {years:g}."
        )
    if annex.has_wind_areas and not area:
        raise InputError("In the Dutch annex c_prob depends on the wind area. Give the area too.")
    shape = annex.shapes.get(area, profile.RECOMMENDED_SHAPE)
    probability = profile.ONE_YEAR_PROBABILITY if years == 1 else 1 / years
    formula = Phrase("eurocode.c-prob", shape=shape, probability=probability)
    return profile.probability_factor(probability, shape), formula


def _load_rule(building: LoadedBuilding) -> LoadRule:
    # Imported here, so that the command for a pressure alone starts without sections 5 to 7.
    from pipeline.codes.eurocode.load_rule import load_rule

    return load_rule(building)


EUROCODE = Code(
    key="eurocode",
    title="Eurocode",
    speed=SpeedDefinition(
        Phrase("eurocode.speed"),
        averaging_s=600,
        basis="basic",
        period_years=50,
        reference_years=(1986, 2011),
    ),
    speeds_m_s=dutch_annex.BASIC_SPEEDS_M_S,
    formula=pressure,
    load_rule=_load_rule,
    terrains=tuple(ANNEX_OF_TERRAIN),
    speed_replaces_area=True,
)
