"""TGB 1990 (NEN 6702), as Kloet (2024) gives it in chapter 2 and appendices B and D."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.codes.interface import (
    Case,
    Code,
    Pressure,
    SpeedDefinition,
    Step,
    velocity_pressure_kn_m2,
)
from pipeline.codes.load_rule import Friction, LoadedBuilding, LoadRule, tgb_coefficient_step
from pipeline.codes.sources import KLOET, Publication
from pipeline.core.arrays import FloatArray
from pipeline.core.notices import Notice, Phrase, Severity

POTENTIAL_SPEEDS_M_S = {"I": 27.5, "II": 25.0, "III": 22.5}
WINDWARD, LEEWARD = 0.8, 0.4
# D of annex A.4. The code has none for composite or masonry; they take steel's and concrete's.
DAMPING_RATIOS = {
    "steel": 0.01,
    "composite": 0.01,
    "concrete": 0.02,
    "masonry": 0.02,
    "timber": 0.03,
}
# Under this height the urban pressure is constant, and the rural one never drops below it.
_URBAN_FLOOR_M = 9.0


@dataclass(frozen=True)
class _Profile:
    friction_speed_m_s: float
    roughness_m: float
    displacement_m: float = 0.0
    turbulence_factor: float = 1.0

    def at(self, heights_m: FloatArray, scale: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Mean speed, turbulence intensity and pressure: Kloet (2024), (2.6) to (2.8)."""
        # Below 1 m the logarithm has no meaning, and the floor governs there in any case.
        logarithm = np.log(np.maximum(heights_m - self.displacement_m, 1) / self.roughness_m)
        mean_m_s = 2.5 * scale * self.friction_speed_m_s * logarithm
        intensity = self.turbulence_factor / logarithm
        return mean_m_s, intensity, (1 + 7 * intensity) * velocity_pressure_kn_m2(mean_m_s)


_RURAL = {"I": _Profile(2.25, 0.1), "II": _Profile(2.30, 0.2), "III": _Profile(2.25, 0.3)}
_URBAN = {
    area: _Profile(friction_speed_m_s, 0.7, 3.5, 0.9)
    for area, friction_speed_m_s in {"I": 3.08, "II": 2.82, "III": 2.60}.items()
}


def rural_friction_speed_m_s(potential_m_s: float, area: str) -> float:
    """u* from a potential speed through the wind at 60 m: Kloet (2024), (2.9) to (2.11).

    The code's own potential speed for area II gives back its u* of 2.30 m/s:

    >>> round(rural_friction_speed_m_s(25.0, "II"), 1)
    2.3
    """
    at_60_m_s = 1.308 * potential_m_s  # ln(60/0.03) / ln(10/0.03)
    return 0.4 * at_60_m_s / math.log(60 / _RURAL[area].roughness_m)


def pressure(case: Case) -> Pressure:
    """p_w, Kloet (2024), (2.6) to (2.8).

    A given speed scales the urban friction speed as it scales the rural one.

    >>> TGB_1990.pressure(10, "II", "rural").pressure_kn_m2.round(2)
    array([0.88])
    """
    rural, urban = _RURAL[case.area], _URBAN[case.area]
    scale, origin = 1.0, Phrase("tgb1990.place", area=case.area, terrain=case.terrain)
    if case.speed_m_s is not None:
        scale = rural_friction_speed_m_s(case.speed_m_s, case.area) / rural.friction_speed_m_s
        speeds = {"urban_m_s": urban.friction_speed_m_s, "rural_m_s": rural.friction_speed_m_s}
        origin = Phrase(f"tgb1990.scaled.{case.terrain}", roughness_m=rural.roughness_m, **speeds)

    floor_kn_m2 = urban.at(np.array([_URBAN_FLOOR_M]), scale)[2]
    rural_kn_m2 = np.maximum(rural.at(case.heights_m, scale)[2], floor_kn_m2)
    profile = urban if case.terrain == "urban" else rural
    heights_m = np.maximum(case.heights_m, _URBAN_FLOOR_M) if profile is urban else case.heights_m
    mean_m_s, intensity, formula_kn_m2 = profile.at(heights_m, scale)
    pressure_kn_m2 = np.clip(formula_kn_m2, floor_kn_m2, rural_kn_m2)

    limited = np.any(pressure_kn_m2 != formula_kn_m2) or np.any(heights_m != case.heights_m)
    formula = Phrase("tgb1990.limited") if limited else "(1 + 7 I) ½ ρ v_w^2"
    notices = [Notice("tgb1990-limits", Severity.DOUBT)] if limited else []
    if profile is urban and case.area != "II":
        notices.append(Notice("tgb1990-urban", Severity.DOUBT, area=case.area))
    if case.speed_m_s is not None and case.area == "III":
        notices.append(Notice("tgb1990-area-three", Severity.DOUBT))
    friction_m_s = scale * profile.friction_speed_m_s
    turbulence = Phrase("tgb1990.turbulence", factor=profile.turbulence_factor)
    terrain, mean = Phrase(f"step.terrain.{case.terrain}"), "2.5 u* ln((z − z_d)/z_0)"
    steps = (
        Step("friction_speed_m_s", "u*", friction_m_s, "m/s", origin, KLOET.clause("2.2.1")),
        Step("roughness_m", "z_0", profile.roughness_m, "m", terrain, KLOET.table("2.7")),
        Step("displacement_m", "z_d", profile.displacement_m, "m", terrain),
        Step("mean_speed_m_s", "v_w", mean_m_s, "m/s", mean, KLOET.clause("(2.8)")),
        Step("turbulence_intensity", "I", intensity, "", turbulence, KLOET.clause("(2.7)")),
        Step("pressure_kn_m2", "p_w", pressure_kn_m2, "kN/m²", formula, KLOET.clause("(2.6)")),
    )
    speed_m_s = case.speed_m_s or POTENTIAL_SPEEDS_M_S[case.area]
    return Pressure(case, pressure_kn_m2, speed_m_s, steps, tuple(notices))


def needs_dynamic_factor(height_m: float, width_m: float) -> bool:
    """Whether φ_1 applies, Kloet (2024), 2.3.2. `width_m` is across the wind.

    >>> needs_dynamic_factor(height_m=60, width_m=10), needs_dynamic_factor(60, 20)
    (True, False)
    """
    return height_m > 50 and height_m / width_m > 5


@dataclass(frozen=True)
class Response:
    """The terms of NEN 6702 annex A for a face of height h and mean width b.

    >>> face = Response(height_m=27, width_m=8)
    >>> round(face.intensity, 3), round(face.background, 3), round(face.size_factor, 2)
    (0.204, 0.803, 0.94)
    >>> round(face.resonance(1, 0.02), 3), round(face.dynamic_factor(1, 0.02), 2)
    (0.234, 1.08)
    """

    height_m: float
    width_m: float

    @property
    def intensity(self) -> float:
        """I(h), the turbulence at the top: Kloet (2024), (2.35)."""
        return 1 / math.log(self.height_m / 0.2)

    @property
    def background(self) -> float:
        """B, the share of the gusts that acts on the whole face: Kloet (2024), appendix B."""
        return 1 / (0.94 + 0.021 * math.cbrt(self.height_m**2) + 0.029 * math.cbrt(self.width_m**2))

    @property
    def size_factor(self) -> float:
        """C_dim, which may only reduce: Kloet (2024), (2.34)."""
        return min(self._gust(self.background) / self._gust(1), 1.0)

    def resonance(self, frequency_hz: float, damping_ratio: float) -> float:
        """E of NEN 6702 annex A.4, for the first frequency and the fraction of critical damping."""
        size = (1 + 0.10 * frequency_hz * self.height_m) * (1 + 0.16 * frequency_hz * self.width_m)
        return 0.0394 / (math.cbrt(frequency_hz**2) * damping_ratio * size)

    def dynamic_factor(self, frequency_hz: float, damping_ratio: float) -> float:
        """φ_1 of NEN 6702 annex A.4, Kloet (2024), (2.30); the arguments are those of E."""
        resonance = self.resonance(frequency_hz, damping_ratio)
        return self._gust(self.background + resonance) / self._gust(self.background)

    def _gust(self, variance: float) -> float:
        return 1 + 7 * self.intensity * math.sqrt(variance)


def load_rule(building: LoadedBuilding) -> LoadRule:
    """The pressure over the height times C_dim φ_1, with friction: Kloet (2024), table 2.1.

    >>> rule = load_rule(LoadedBuilding.block(height_m=27, width_m=8, depth_m=12))
    >>> rule.reference_height_m(0, 3), rule.reference_height_m(24, 27), round(rule.factor, 2)
    (8, 25.5, 0.94)
    """
    response = Response(building.height_m, building.mean_width_m)
    dynamic_steps = _dynamic_steps(building, response)
    factor = response.size_factor * float(dynamic_steps[-1].value)
    friction = building.friction_step(KLOET.table("2.11"))
    in_doubt = (response.height_m > 50) != (response.height_m / response.width_m > 5)
    constant_m = min(building.width_m, building.height_m)
    background = "1 / (0.94 + 0.021 h^{2/3} + 0.029 b_m^{2/3})"
    size, intensity = "(1 + 7 I(h) √B) / (1 + 7 I(h))", "1 / ln(h/0.2)"
    return LoadRule(
        (Phrase("tgb1990.method"), building.tgb_friction),
        lambda bottom_m, top_m: max((bottom_m + top_m) / 2, constant_m),
        lambda depth_m: WINDWARD + LEEWARD,
        factor,
        (
            tgb_coefficient_step(WINDWARD, LEEWARD),
            Step("intensity", "I(h)", response.intensity, "", intensity, KLOET.clause("(2.35)")),
            Step("background", "B", response.background, "", background, KLOET.appendix("B")),
            Step("size_factor", "C_dim", response.size_factor, "", size, KLOET.clause("(2.34)")),
            *dynamic_steps,
            Step("factor", "f", factor, "", "C_dim φ_1", KLOET.table("2.1")),
            friction,
        ),
        Friction(factor * float(friction.value), building.side_friction),
        cuts_m=(constant_m,),
        notices=(Notice("tgb1990-either-condition", Severity.DOUBT),) * in_doubt,
    )


def _dynamic_steps(building: LoadedBuilding, response: Response) -> tuple[Step, ...]:
    """The last is φ_1."""
    factor, steps, formula = 1.0, [], Phrase("tgb1990.dynamic-factor")
    if needs_dynamic_factor(response.height_m, response.width_m):
        frequency_hz, given = building.frequency_hz, building.given_damping_ratio
        damping = given or DAMPING_RATIOS[building.material]
        origin = Phrase("step.given") if given else Phrase(f"tgb1990.damping.{building.material}")
        resonance = response.resonance(frequency_hz, damping)
        energy = "0.0394 f_e^{−2/3} / (D (1 + 0.10 f_e h)(1 + 0.16 f_e b_m))"
        factor = response.dynamic_factor(frequency_hz, damping)
        steps = [
            Step("frequency_hz", "f_e", frequency_hz, "Hz", building.frequency_origin),
            Step("damping_ratio", "D", damping, "", origin, KLOET.appendix("B")),
            Step("resonance", "E", resonance, "", energy, Publication("NEN 6702,").annex("A.4")),
        ]
    return (*steps, Step("dynamic_factor", "φ_1", factor, "", formula, KLOET.clause("(2.30)")))


TGB_1990 = Code(
    key="tgb1990",
    title="TGB 1990",
    speed=SpeedDefinition(
        Phrase("tgb1990.speed"),
        averaging_s=3600,
        basis="potential",
        period_years=12.5,
        reference_years=(1965, 1990),
    ),
    speeds_m_s=POTENTIAL_SPEEDS_M_S,
    formula=pressure,
    load_rule=load_rule,
    terrains=("rural", "urban"),
)
