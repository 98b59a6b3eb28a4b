"""Force coefficients of solid prisms and cylinders, EN 1991-1-4:2005, 7.6, 7.8, 7.9 and 7.13."""

import math

import numpy as np

from pipeline.codes.calculation import Calculation
from pipeline.codes.interface import Step
from pipeline.codes.sources import EN
from pipeline.core.notices import Notice, Phrase, Severity

VISCOSITY_M2_S = 15e-6

# Figure 7.23, straight between these points on a logarithmic axis of d/b.
_SIDE_RATIOS = (0.2, 0.6, 0.7, 1, 2, 5, 10)
_RECTANGLES = (2.0, 2.35, 2.4, 2.1, 1.65, 1.0, 0.9)
# Table 7.11, where the Reynolds number plays no part.
_POLYGONS = {5: 1.8, 6: 1.6, 10: 1.3}
# The smoothest curve and the trough of figure 7.28, under which its formula would go on falling.
_SMOOTHEST, _TROUGH = 1e-6, 0.4


def rectangle(
    width_m: float, depth_m: float, height_m: float, corner_radius_m: float = 0.0
) -> Calculation:
    """c_f for wind onto the face that is `width_m` wide, EN 1991-1-4:2005, (7.9).

    A square plan has c_f,0 = 2.1, and λ = 10 gives an end effect of 0.7:

    >>> round(rectangle(width_m=14, depth_m=14, height_m=100).value, 2)
    1.47
    """
    ratio = depth_m / width_m
    section = float(np.interp(math.log(ratio), np.log(_SIDE_RATIOS), _RECTANGLES))
    rounding, how, notices = 1.0, Phrase("eurocode.sharp-corners"), []
    if corner_radius_m and math.isclose(ratio, 1, rel_tol=0.05):
        rounding = max(0.5, 1 - 2.5 * corner_radius_m / width_m)
        how = Phrase("eurocode.rounding", radius_m=corner_radius_m)
    elif corner_radius_m:
        how = Phrase("eurocode.not-square")
        notices.append(Notice("corner-radius-unused", Severity.DOUBT))
    steps = [
        Step("section", "c_f,0", section, "", Phrase("eurocode.read-at-ratio"), EN.figure("7.23")),
        Step("rounding", "ψ_r", rounding, "", how, EN.figure("7.24")),
    ]
    slenderness = _slenderness(width_m, height_m, 2, 1.4)
    return _with_end_effect(steps, section * rounding, "c_f,0 ψ_r", "(7.9)", slenderness, notices)


def polygon(
    sides: int, width_m: float, height_m: float, mean_m_s: float, corner_radius_m: float = 0.0
) -> Calculation:
    """c_f of a regular polygon inside a circle of diameter `width_m`.

    EN 1991-1-4:2005, (7.13) and table 7.11. `mean_m_s` is the mean speed at the top.

    >>> round(polygon(6, width_m=14, height_m=100, mean_m_s=30).value, 2)
    1.12
    """
    reynolds = width_m * mean_m_s / VISCOSITY_M2_S
    notices = []
    if sides == 8 and corner_radius_m / width_m < 0.075:
        section = float(np.interp(reynolds, (2.4e5, 3e5), (1.45, 1.3)))
    elif sides == 8:
        section = float(np.interp(reynolds, (2e5, 7e5), (1.3, 1.1)))
    elif sides == 12:
        section = 1.3 if reynolds < 4e5 else 1.1
    elif 16 <= sides <= 18:
        section = 0.7
        if not (2e5 <= reynolds < 1.2e6 and corner_radius_m):
            notices.append(Notice("polygon-range", Severity.DOUBT, sides=sides))
    else:
        section = _POLYGONS[sides]
    steps = [
        Step("reynolds", "Re", reynolds, "", "b v_m(h) / (15 × 10^{−6})", EN.table("7.11")),
        Step(
            "section", "c_f,0", section, "", Phrase("eurocode.sides", sides=sides), EN.table("7.11")
        ),
    ]
    slenderness = _slenderness(width_m, height_m, 2, 1.4)
    return _with_end_effect(steps, section, "c_f,0", "(7.13)", slenderness, notices)


def cylinder(
    diameter_m: float, height_m: float, peak_m_s: float, roughness_mm: float
) -> Calculation:
    """c_f of a circular cylinder, EN 1991-1-4:2005, (7.19).

    `peak_m_s` is the speed behind q_p(h), and `roughness_mm` the surface's k of table 7.13.

    >>> round(cylinder(diameter_m=7, height_m=100, peak_m_s=40, roughness_mm=700).value, 2)
    0.84
    """
    reynolds = diameter_m * peak_m_s / VISCOSITY_M2_S
    roughness = max(roughness_mm / 1000 / diameter_m, _SMOOTHEST)
    section = cylinder_section(reynolds, roughness)
    notices = []
    if roughness == _SMOOTHEST or section == _TROUGH:
        notices.append(Notice("cylinder-smooth", Severity.DOUBT))
    formula = Phrase("eurocode.cylinder")
    given = Phrase("eurocode.cylinder-roughness", roughness_mm=roughness_mm)
    steps = [
        Step("reynolds", "Re", reynolds, "", "b √(2 q_p/ρ) / (15 × 10^{−6})", EN.clause("(7.15)")),
        Step("roughness", "k/b", roughness, "", given, EN.table("7.13")),
        Step("section", "c_f,0", section, "", formula, EN.figure("7.28")),
    ]
    slenderness = _slenderness(diameter_m, height_m, 1, 0.7)
    return _with_end_effect(steps, section, "c_f,0", "(7.19)", slenderness, notices)


def cylinder_section(reynolds: float, relative_roughness: float) -> float:
    """c_f,0, EN 1991-1-4:2005, figure 7.28: the higher of its two branches.

    `relative_roughness` is k/b.

    >>> round(cylinder_section(reynolds=1e6, relative_roughness=1e-3), 2)
    0.84
    """
    falling = 0.11 / math.pow(reynolds / 1e6, 1.4)
    if falling >= 1.2:
        return 1.2
    recovery = 1 + 0.4 * math.log10(reynolds / 1e6)
    rising = 1.2 + 0.18 * math.log10(10 * relative_roughness) / recovery
    return min(max(falling, rising, _TROUGH), 1.2)


def _slenderness(width_m: float, height_m: float, up_to_15_m: float, from_50_m: float) -> Step:
    factor = float(np.interp(height_m, (15, 50), (up_to_15_m, from_50_m)))
    slenderness = min(factor * height_m / width_m, 70)
    formula = Phrase("eurocode.slenderness", factor=factor)
    return Step("slenderness", "λ", slenderness, "", formula, EN.table("7.16"))


def _with_end_effect(
    steps: list[Step],
    section: float,
    product: str,
    equation: str,
    slenderness: Step,
    notices: list[Notice],
) -> Calculation:
    logarithm = math.log10(max(float(slenderness.value), 1))
    end_effect = max(0.6 + 0.1 * logarithm, 0.45 + 0.25 * logarithm)
    fit, source = Phrase("eurocode.end-effect"), Phrase("cite.fitted", source=EN.figure("7.36"))
    coefficient = section * end_effect
    steps += [slenderness, Step("end_effect", "ψ_λ", end_effect, "", fit, source)]
    last = Step("force_coefficient", "c_f", coefficient, "", f"{product} ψ_λ", EN.clause(equation))
    return Calculation((*steps, last), (*notices, Notice("end-effect-fit", Severity.DOUBT)))
