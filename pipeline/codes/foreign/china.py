"""China's GB 50009-2001, as Hartmann (2014) gives it in section 2.7."""

import math

import numpy as np

from pipeline.codes.foreign.abroad import HARTMANN, given_speed_m_s
from pipeline.codes.interface import (
    HIGHEST_M,
    Case,
    Code,
    Pressure,
    SpeedDefinition,
    Step,
    choose,
    require_between,
)
from pipeline.codes.sources import Publication
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Words

# Per terrain: the factor at 10 m, the exponent, and the height under which table 7.2.1 is level.
_PROFILES = {
    "B": (1.000, 0.16, 10),
    "A": (1.379, 0.12, 5),
    "C": (0.616, 0.22, 15),
    "D": (0.318, 0.30, 30),
}
_GRADIENT_EXPOSURE = 3.12

# fmt: off
# Table 7.4.3: the magnification by w_0 T_1^2, with w_0 scaled to the terrain first.
_TERRAIN_SCALES = {"A": 1.38, "B": 1.0, "C": 0.62, "D": 0.32}
_FLEXIBILITIES = (0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 2, 4, 6, 8, 10, 20, 30)
_CONCRETE = (1.11, 1.14, 1.17, 1.19, 1.21, 1.23, 1.28, 1.34, 1.38,
             1.42, 1.44, 1.54, 1.65, 1.72, 1.77, 1.82, 1.96, 2.06)
_MAGNIFICATIONS = {
    "concrete": _CONCRETE,
    "masonry": _CONCRETE,
    "steel": (1.47, 1.57, 1.69, 1.77, 1.83, 1.88, 2.04, 2.24, 2.36,
              2.46, 2.53, 2.80, 3.09, 3.28, 3.42, 3.54, 3.91, 4.14),
    "steel-infilled": (1.26, 1.32, 1.39, 1.44, 1.47, 1.50, 1.61, 1.73, 1.81,
                       1.88, 1.93, 2.10, 2.30, 2.43, 2.52, 2.60, 2.85, 3.01),
}
# Table 7.4.4-1: the fluctuation factor in hundredths, by the structure's height.
_TOPS_M = (10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 150, 200, 250, 300, 350, 400, 450)
_FLUCTUATIONS = {
    "A": (78, 83, 86, 87, 88, 89, 89, 89, 89, 89, 87, 84, 82, 79, 79, 79, 79),
    "B": (72, 79, 83, 85, 87, 88, 89, 89, 90, 90, 89, 88, 86, 84, 83, 83, 83),
    "C": (64, 73, 78, 82, 85, 87, 88, 90, 91, 91, 93, 93, 92, 91, 90, 89, 91),
    "D": (53, 65, 72, 77, 81, 84, 87, 89, 91, 92, 97, 100, 101, 101, 101, 100, 100),
}
# fmt: on
# The first mode of a tall building at each tenth of its height, from the 2012 edition.
_MODE = (0, 0.02, 0.08, 0.17, 0.27, 0.38, 0.45, 0.67, 0.74, 0.86, 1)

MATERIALS = tuple(_MAGNIFICATIONS)
_GB = Publication("GB 50009-2001")


def exposure_factor(heights_m: FloatArray, terrain: str) -> FloatArray:
    """μ_z, the mean pressure at each height over that at 10 m in terrain B.

    GB 50009-2001, table 7.2.1, by its power laws. `terrain` runs from A (sea) to D (city centre).

    >>> exposure_factor(np.array([10, 100]), "C").round(2).tolist()
    [0.74, 1.7]
    """
    at_10_m, exponent, lowest_m = _PROFILES[terrain]
    power_law = at_10_m * (np.maximum(heights_m, lowest_m) / 10) ** (2 * exponent)
    return np.minimum(power_law, _GRADIENT_EXPOSURE)


def pressure(
    case: Case,
    *,
    altitude_m: float = 0.0,
    frequency_hz: float | None = None,
    building_height_m: float | None = None,
    material: str | None = None,
) -> Pressure:
    """β_z μ_z w_0: the load before its shape factor.

    GB 50009-2001, as in Hartmann (2014), (2.62). `altitude_m` thins the air. β_z needs the first
    natural frequency; the building is of concrete and as tall as the greatest height unless given.

    >>> GB_50009.pressure(100, speed_m_s=40, frequency_hz=0.5).pressure_kn_m2.round(2).tolist()
    [3.57]
    """
    speed_m_s = given_speed_m_s(case, GB_50009)
    require_between("The altitude in m", altitude_m, -200, 6000)
    # Hartmann prints a density of 1.225; the code's w_0 = v_0^2/1600 means 1.25.
    reference_kn_m2 = speed_m_s**2 / 1600 * math.exp(-0.0001 * altitude_m)
    exposure = exposure_factor(case.heights_m, case.terrain)
    at_10_m, exponent, lowest_m = _PROFILES[case.terrain]
    power_law = f"{at_10_m:.3f} (max(z, {lowest_m})/10)^{2 * exponent:g}"
    law = Phrase("foreign.at-most", formula=power_law, limit=_GRADIENT_EXPOSURE)
    how: Words = "v_0^2/1600" + (f" × exp(−0.0001 × {altitude_m:g})" if altitude_m else "")
    steps = [
        Step(
            "reference_pressure_kn_m2",
            "w_0",
            reference_kn_m2,
            "kN/m²",
            how,
            HARTMANN.clause("(2.63)"),
        ),
        Step("exposure_factor", "μ_z", exposure, "", law, _GB.table("7.2.1")),
    ]
    dynamic: FloatArray | float = 1.0
    if frequency_hz is None:
        if building_height_m is not None or material is not None:
            raise InputError("For β_z, GB 50009-2001 also needs the natural frequency.")
        how = Phrase("foreign.no-frequency")
        notices = [Notice("gb-without-gusts")]
    else:
        factors, notices = _dynamic_terms(
            case, reference_kn_m2, frequency_hz, building_height_m, material or "concrete"
        )
        steps += factors
        dynamic = 1 + math.prod(np.asarray(step.value) for step in factors[1:]) / exposure
        how = "1 + ξ ν φ_z/μ_z"
    pressure_kn_m2 = dynamic * exposure * reference_kn_m2
    steps += [
        Step("beta_z", "β_z", dynamic, "", how, HARTMANN.clause("2.7.6")),
        Step(
            "pressure_kn_m2", "w", pressure_kn_m2, "kN/m²", "β_z μ_z w_0", HARTMANN.clause("(2.62)")
        ),
    ]
    return Pressure(case, pressure_kn_m2, speed_m_s, tuple(steps), tuple(notices))


def _dynamic_terms(
    case: Case, reference_kn_m2: float, frequency_hz: float, top_m: float | None, material: str
) -> tuple[list[Step], list[Notice]]:
    """The argument of table 7.4.3, then the three factors of β_z."""
    require_between("The natural frequency in Hz", frequency_hz, 0.01, 50)
    material = choose(material, MATERIALS, "a material of GB 50009-2001")
    highest_m = float(case.heights_m.max())
    top_m = highest_m if top_m is None else top_m
    require_between("The building's height in m", top_m, highest_m, HIGHEST_M)

    scale = _TERRAIN_SCALES[case.terrain]
    flexibility = scale * reference_kn_m2 / frequency_hz**2
    magnification = float(np.interp(flexibility, _FLEXIBILITIES, _MAGNIFICATIONS[material]))
    fluctuation = float(np.interp(top_m, _TOPS_M, _FLUCTUATIONS[case.terrain])) / 100
    mode = np.interp(case.heights_m / top_m, np.linspace(0, 1, len(_MODE)), _MODE)

    notices = [Notice("gb-slender-only")]
    if case.heights_m.min() < top_m:
        notices.append(Notice("gb-mode-unverified"))
    in_range = _FLEXIBILITIES[0] <= flexibility <= _FLEXIBILITIES[-1]
    if not (in_range and _TOPS_M[0] <= top_m <= _TOPS_M[-1]):
        notices.append(Notice("gb-outside-table", flexibility_kn_s2_m2=flexibility, top_m=top_m))
    table = _GB.table("7.4.3")
    argument = f"{scale:g} w_0 / ({frequency_hz:.3g} Hz)^2"
    return [
        Step("flexibility_kn_s2_m2", "w_0 T_1^2", flexibility, "kN s²/m²", argument, table),
        Step(
            "magnification", "ξ", magnification, "", Phrase(f"foreign.material.{material}"), table
        ),
        Step("fluctuation", "ν", fluctuation, "", f"H = {top_m:g} m", _GB.table("7.4.4-1")),
        Step("mode_factor", "φ_z", mode, "", Phrase("foreign.first-mode"), "GB 50009-2012"),
    ], notices


GB_50009 = Code(
    key="gb50009",
    title="GB 50009-2001",
    speed=SpeedDefinition(Phrase("foreign.speed.gb50009"), 600, "basic", 50),
    speeds_m_s={},
    formula=pressure,
    terrains=tuple(_PROFILES),
)
