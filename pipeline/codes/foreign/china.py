"""China's GB 50009-2001, as Hartmann (2014) gives it in section 2.7."""

import math

import numpy as np

from pipeline.codes.foreign.abroad import given_speed_m_s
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
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError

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
_GB = "GB 50009-2001 "
_HARTMANN = "Hartmann (2014), "


def exposure_factor(heights_m: FloatArray, terrain: str) -> FloatArray:
    """μ_z, GB 50009-2001 table 7.2.1 by its power laws."""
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
    """β_z μ_z w_0: the load of Hartmann (2014), (2.62), before its shape factor."""
    speed_m_s = given_speed_m_s(case, GB_50009)
    require_between("The altitude in m", altitude_m, -200, 6000)
    # Hartmann prints a density of 1.225; the code's w_0 = v_0^2/1600 means 1.25.
    reference_kn_m2 = speed_m_s**2 / 1600 * math.exp(-0.0001 * altitude_m)
    exposure = exposure_factor(case.heights_m, case.terrain)
    at_10_m, exponent, lowest_m = _PROFILES[case.terrain]
    law = f"{at_10_m:.3f} (max(z, {lowest_m})/10)^{2 * exponent:g}, at most {_GRADIENT_EXPOSURE}"
    thinning = f" × exp(−0.0001 × {altitude_m:g})" if altitude_m else ""
    steps = [
        Step(
            "reference_pressure_kn_m2",
            "w_0",
            reference_kn_m2,
            "kN/m²",
            f"v_0^2/1600{thinning}",
            _HARTMANN + "(2.63)",
        ),
        Step("exposure_factor", "μ_z", exposure, "", law, _GB + "table 7.2.1"),
    ]
    dynamic: FloatArray | float = 1.0
    notices = []
    if frequency_hz is None:
        if building_height_m is not None or material is not None:
            raise InputError("For β_z, GB 50009-2001 also needs the natural frequency.")
        how = "no natural frequency given"
        notices.append(
            "GB 50009-2001: without a natural frequency β_z is 1, which leaves a mean pressure "
            "with no gusts. The code asks for β_z on structures under 4 Hz, and on buildings "
            "over 30 m with h/b over 1.5."
        )
    else:
        factors, notices = _dynamic_terms(
            case, reference_kn_m2, frequency_hz, building_height_m, material or "concrete"
        )
        steps += factors
        dynamic = 1 + math.prod(np.asarray(step.value) for step in factors[1:]) / exposure
        how = "1 + ξ ν φ_z/μ_z"
    pressure_kn_m2 = dynamic * exposure * reference_kn_m2
    steps += [
        Step("beta_z", "β_z", dynamic, "", how, _HARTMANN + "2.7.6"),
        Step("pressure_kn_m2", "w", pressure_kn_m2, "kN/m²", "β_z μ_z w_0", _HARTMANN + "(2.62)"),
    ]
    return Pressure(case, pressure_kn_m2, speed_m_s, tuple(steps), tuple(notices))


def _dynamic_terms(
    case: Case, reference_kn_m2: float, frequency_hz: float, top_m: float | None, material: str
) -> tuple[list[Step], list[str]]:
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

    notices = [
        "GB 50009-2001: β_z uses the code's ν for slender towers. Its table for broad buildings "
        "is not at hand."
    ]
    if case.heights_m.min() < top_m:
        notices.append(
            "GB 50009-2001: φ_z is the first mode of the 2012 edition; that the 2001 edition "
            "has the same is unverified."
        )
    if not (
        _FLEXIBILITIES[0] <= flexibility <= _FLEXIBILITIES[-1]
        and _TOPS_M[0] <= top_m <= _TOPS_M[-1]
    ):
        notices.append(
            f"GB 50009-2001 tabulates w_0 T_1² from 0.01 to 30 and heights from 10 to 450 m, not "
            f"{flexibility:.3g} with {top_m:g} m. The nearest value is used."
        )
    table = _GB + "table 7.4.3"
    argument = f"{scale:g} w_0 / ({frequency_hz:.3g} Hz)^2"
    return [
        Step("flexibility_kn_s2_m2", "w_0 T_1^2", flexibility, "kN s²/m²", argument, table),
        Step("magnification", "ξ", magnification, "", material, table),
        Step("fluctuation", "ν", fluctuation, "", f"H = {top_m:g} m", _GB + "table 7.4.4-1"),
        Step("mode_factor", "φ_z", mode, "", "first mode at z/H", "GB 50009-2012"),
    ], notices


GB_50009 = Code(
    key="gb50009",
    title="GB 50009-2001",
    speed=SpeedDefinition(
        "basic wind: 10-minute mean at 10 m over open country (terrain B), once in 50 years",
        averaging_s=600,
        basis="basic",
        period_years=50,
    ),
    speeds_m_s={},
    formula=pressure,
    terrains=tuple(_PROFILES),
)
