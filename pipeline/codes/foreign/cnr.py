"""CNR-DT 207/2008 for rectangular towers. Across the wind and in torsion it follows AIJ 2004."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode import gust_steps
from pipeline.codes.eurocode.structural_factor import (
    AVERAGING_TIME_S,
    GustResponse,
    acceleration_deviation_m_s2,
    admittances,
)
from pipeline.codes.interface import AIR_DENSITY_KG_M3, Step
from pipeline.core.arrays import FloatArray
from pipeline.core.notices import Notice, Phrase, Words

# The range of the wind-tunnel tests behind the formulas.
SIDE_RATIOS = (0.2, 5.0)
MAX_SLENDERNESS = 6.0
MAX_REDUCED_SPEED = 10.0
# AIJ 2004 asks for the across-wind and torsional response from this slenderness.
NEEDED_FROM_SLENDERNESS = 3.0

_ALONG = "CNR-DT 207, L"
_ACROSS = "CNR-DT 207, M"
_HARTMANN = "Hartmann "


@dataclass(frozen=True)
class Prism:
    """A building of even mass with the mode (z/h)^exponent. The wind meets its width.

    >>> tower = Prism(30, 30, 210, mass_kg_per_m=405_000, damping_ratio=0.01)
    >>> tower.slenderness, tower.modal_mass_kg, tower.mode_correction
    (7.0, 28350000.0, 1.0)
    """

    width_m: float
    depth_m: float
    height_m: float
    mass_kg_per_m: float
    damping_ratio: float
    exponent: float = 1.0

    @property
    def side_ratio(self) -> float:
        """d/b, held within the range of the fits, which have poles outside it."""
        return min(max(self.depth_m / self.width_m, SIDE_RATIOS[0]), SIDE_RATIOS[1])

    @property
    def mean_side_m(self) -> float:
        """√(bd)."""
        return math.sqrt(self.width_m * self.depth_m)

    @property
    def slenderness(self) -> float:
        """h/√(bd)."""
        return self.height_m / self.mean_side_m

    @property
    def modal_mass_kg(self) -> float:
        """M_1, the integral of the mass times the mode squared."""
        return self.mass_kg_per_m * self.height_m / (2 * self.exponent + 1)

    @property
    def mode_correction(self) -> float:
        """λ for a mode that is not linear, Hartmann (2014), (2.91)."""
        return 1 - 0.4 * math.log(self.exponent)


@dataclass(frozen=True)
class Excitation:
    """The wake's action on one mode: per metre at the top, in N across the wind or Nm in torsion.

    `deviation` is that of the load that rises linearly with height; `steps` end with g.
    """

    prism: Prism
    deviation: float
    resonance: float
    peak_factor: float
    steps: tuple[Step, ...]
    notices: tuple[Notice, ...]

    def equivalent_load(self, heights_m: FloatArray) -> FloatArray:
        """The static load per metre at each height above the ground.

        AIJ-RLB-2004, as in Hartmann (2014), (2.89) and (2.92).

        >>> tower = Prism(30, 30, 210, mass_kg_per_m=405_000, damping_ratio=0.01)
        >>> wake = across_excitation(tower, top_m_s=28.4, frequency_hz=0.2)
        >>> (wake.equivalent_load(np.array([105, 210])) / 1000).round(1).tolist()
        [35.1, 70.2]
        """
        prism, level = self.prism, heights_m / self.prism.height_m
        # z/h times the mode correction of (2.91), so that z = 0 needs no negative power.
        inertial = (2 * prism.exponent + 1) / 3 * prism.mode_correction * level**prism.exponent
        return self.peak_factor * self.deviation * np.sqrt(level**2 + inertial**2 * self.resonance)

    @property
    def resonant_modal_load(self) -> float:
        """The standard deviation of the resonant generalised force or torque."""
        prism = self.prism
        linear_mode = self.deviation * prism.height_m / 3
        return linear_mode * prism.mode_correction * math.sqrt(self.resonance)


def along_acceleration(
    annex_b: GustResponse, force_coefficient: float, mass_kg_per_m: float
) -> Calculation:
    """The along-wind peak at the top, from the response by EN 1991-1-4:2005, annex B.

    CNR-DT 207/2008, appendix L, which has its own spectrum, decay constant and peak factor.

    >>> from pipeline.codes.eurocode.structural_factor import Mode, ReferenceWind, gust_response
    >>> wind, mode = ReferenceWind(126, 26.32, 0.1551, 0.2), Mode(30, 210, 0.2, math.tau * 0.01)
    >>> round(along_acceleration(gust_response(wind, mode, "B"), 1.5, 405_000).value, 3)
    0.06
    """
    wind, mode, reduced = annex_b.wind, annex_b.mode, annex_b.reduced_frequency
    spectrum = 6.868 * reduced / math.pow(1 + 10.302 * reduced, 5 / 3)
    up, across = admittances(wind, mode, decay=4.0)
    response = GustResponse("B", wind, mode, reduced, spectrum, annex_b.background, up * across)
    deviation = acceleration_deviation_m_s2(response, force_coefficient, mass_kg_per_m)
    peak = _peak_factor(mode.frequency_hz, "g", "n")
    admittance = f"{gust_steps.ADMITTANCE}; η = 4 n h/v_m"
    formula = "c_f ρ b I_v v_m^2 R K_x / m"
    steps = (
        *gust_steps.length_scale_steps(response),
        Step("spectrum", "S", spectrum, "", "6.868 f_L / (1 + 10.302 f_L)^{5/3}", _ALONG),
        Step("height_admittance", "R_h", up, "", admittance, _ALONG),
        Step("width_admittance", "R_b", across, "", Phrase("cnr.width-admittance"), _ALONG),
        Step("resonance", "R^2", response.resonance, "", "π^2 S R_h R_b / (2δ)", _ALONG),
        Step("mode_factor", "K_x", response.mode_factor, "", Phrase("cnr.mode-factor"), _ALONG),
        Step("deviation_m_s2", "σ_a", deviation, "m/s²", formula, _ALONG),
        peak,
        Step("peak_m_s2", "a_D", peak.value * deviation, "m/s²", "g σ_a", _ALONG),
    )
    return Calculation(steps)


def across_excitation(prism: Prism, top_m_s: float, frequency_hz: float) -> Excitation:
    """The wake's force on the sway across the wind, which has `frequency_hz`.

    CNR-DT 207/2008, appendix M. `top_m_s` is the 10-minute mean speed at the top.

    >>> tower = Prism(30, 30, 210, mass_kg_per_m=405_000, damping_ratio=0.01)
    >>> round(across_excitation(tower, top_m_s=28.4, frequency_hz=0.2).resonance, 2)
    6.97
    """
    r = prism.side_ratio
    coefficient = 0.0082 * r**3 - 0.071 * r**2 + 0.22 * r
    polynomial = "0.0082 r^3 − 0.071 r^2 + 0.22 r"
    steps = [
        *_opening_steps(prism, top_m_s),
        Step("coefficient", "C′_L", coefficient, "", polynomial, _HARTMANN + "(2.90)"),
    ]
    spectrum = 0.0
    for weight, bandwidth, shedding in _wake_peaks(r, top_m_s / prism.width_m):
        beta, x = float(bandwidth.value), frequency_hz / float(shedding.value)
        shape = x**2 / ((1 - x**2) ** 2 + 4 * beta**2 * x**2)
        spectrum += 4 * weight * (1 + 0.6 * beta) * beta / math.pi * shape
        steps += [bandwidth, shedding]
    formula = (
        "Σ 4 κ_j (1 + 0.6 β_j) β_j x_j^2 / (π ((1 − x_j^2)^2 + 4 β_j^2 x_j^2)); "
        "x_j = n_L/f_sj, κ_1 = 0.85" + (", κ_2 = 0.02" if r >= 3 else "")
    )
    steps.append(Step("spectrum", "F_L", spectrum, "", formula, _ACROSS))
    deviation = 3 * _pressure_n_m2(top_m_s) * coefficient * prism.width_m
    return _excitation("L", prism, deviation, top_m_s, frequency_hz, steps)


def torsion_excitation(prism: Prism, top_m_s: float, frequency_hz: float) -> Excitation:
    """The wake's torque on the mode in torsion, which has `frequency_hz`.

    CNR-DT 207/2008, appendix M. `top_m_s` is the 10-minute mean speed at the top.

    >>> tower = Prism(30, 30, 210, mass_kg_per_m=405_000, damping_ratio=0.01)
    >>> round(torsion_excitation(tower, top_m_s=28.4, frequency_hz=0.35).resonance, 1)
    3.2
    """
    coefficient = math.pow(0.0066 + 0.015 * prism.side_ratio**2, 0.78)
    reduced = top_m_s / (frequency_hz * prism.mean_side_m)
    steps = [
        *_opening_steps(prism, top_m_s),
        Step("coefficient", "C′_T", coefficient, "", "(0.0066 + 0.015 r^2)^0.78", _ACROSS),
        Step("reduced_speed", "U*", reduced, "", "U / (n_T √(b d))", _ACROSS),
    ]
    if 4.5 < reduced < 6:
        low, high = (_torsion_spectrum(prism, border, at_border=True) for border in (4.5, 6))
        share = math.log(reduced / 4.5) / math.log(6 / 4.5)
        between = math.pow(low[-1].value, 1 - share) * math.pow(high[-1].value, share)
        formula = "F_4.5 (F_6/F_4.5)^s; s = ln(U*/4.5) / ln(6/4.5)"
        steps += [*low, *high, Step("spectrum", "F_T", between, "", formula, _ACROSS)]
    else:
        steps += _torsion_spectrum(prism, reduced)
    deviation = 1.8 * _pressure_n_m2(top_m_s) * coefficient * prism.width_m**2
    return _excitation("T", prism, deviation, top_m_s, frequency_hz, steps)


def across_acceleration(excitation: Excitation) -> Calculation:
    """The peak at the top, from the result of `across_excitation`.

    CNR-DT 207/2008, appendix M. Treels prints 0.160 m/s² for this tower.

    >>> tower = Prism(30, 30, 210, mass_kg_per_m=405_000, damping_ratio=0.01)
    >>> round(across_acceleration(across_excitation(tower, 28.4, 0.2)).value, 3)
    0.162
    """
    deviation = excitation.resonant_modal_load / excitation.prism.modal_mass_kg
    peak = excitation.peak_factor * deviation
    steps = (
        *excitation.steps,
        *_modal_steps(excitation.prism),
        Step("deviation_m_s2", "σ_L", deviation, "m/s²", "q b h C′_L λ √R_L / M_1", _ACROSS),
        Step("peak_m_s2", "a_L", peak, "m/s²", "g_L σ_L", _ACROSS),
    )
    return Calculation(steps, excitation.notices)


def torsion_acceleration(excitation: Excitation) -> Calculation:
    """The peak at a corner of the top, from the result of `torsion_excitation`.

    CNR-DT 207/2008, appendix M. Treels prints 0.092 m/s² for this tower.

    >>> tower = Prism(30, 30, 210, mass_kg_per_m=405_000, damping_ratio=0.01)
    >>> round(torsion_acceleration(torsion_excitation(tower, 28.4, 0.35)).value, 3)
    0.093
    """
    prism = excitation.prism
    diagonal_m = math.hypot(prism.width_m, prism.depth_m)
    inertia_kg_m2 = prism.modal_mass_kg * diagonal_m**2 / 12
    deviation = excitation.resonant_modal_load / inertia_kg_m2
    peak = excitation.peak_factor * deviation * diagonal_m / 2
    formula = "0.6 q b^2 h C′_T λ √R_T / I_1"
    steps = (
        *excitation.steps,
        *_modal_steps(prism),
        Step("inertia_kg_m2", "I_1", inertia_kg_m2, "kg m²", "M_1 (b^2 + d^2)/12", "Treels (9)"),
        Step("deviation_rad_s2", "σ_T", deviation, "rad/s²", formula, _ACROSS),
        Step("peak_m_s2", "a_T", peak, "m/s²", "g_T σ_T √(b^2 + d^2)/2", _ACROSS),
    )
    return Calculation(steps, excitation.notices)


def _pressure_n_m2(speed_m_s: float) -> float:
    return 0.5 * AIR_DENSITY_KG_M3 * speed_m_s**2


def _peak_factor(frequency_hz: float, symbol: str, frequency: str) -> Step:
    root = math.sqrt(2 * math.log(2 * AVERAGING_TIME_S * frequency_hz))
    formula = Phrase("cnr.peak-factor", frequency=frequency)
    return Step("peak_factor", symbol, max(3.0, root + 0.5772 / root), "", formula, "CNR-DT 207")


def _opening_steps(prism: Prism, top_m_s: float) -> tuple[Step, Step]:
    pressure_n_m2 = _pressure_n_m2(top_m_s)
    return (
        Step("side_ratio", "r", prism.side_ratio, "", Phrase("cnr.side-ratio"), _ACROSS),
        Step("pressure_n_m2", "q", pressure_n_m2, "N/m²", "½ ρ U^2", _HARTMANN + "(2.85)"),
    )


def _modal_steps(prism: Prism) -> tuple[Step, Step]:
    correction = prism.mode_correction
    return (
        Step("mode_correction", "λ", correction, "", "1 − 0.4 ln ζ", _HARTMANN + "(2.91)"),
        Step("modal_mass_kg", "M_1", prism.modal_mass_kg, "kg", "m h/(2ζ + 1)", _ACROSS),
    )


def _wake_peaks(r: float, passings_hz: float) -> list[tuple[float, Step, Step]]:
    """Weight, bandwidth and frequency of each peak. The flow reattaches to a deep plan: two."""
    beta = (r**4 + 2.3 * r**2) / (2.4 * r**4 - 9.2 * r**3 + 18 * r**2 + 9.5 * r - 0.15) + 0.12 / r
    fit = "(r^4 + 2.3 r^2) / (2.4 r^4 − 9.2 r^3 + 18 r^2 + 9.5 r − 0.15) + 0.12/r"
    first_hz = 0.12 / (1 + 0.38 * r**2) ** 0.89 * passings_hz
    second_hz = 0.56 / r**0.85 * passings_hz
    first = (
        0.85,
        Step("bandwidth", "β_1", beta, "", fit, _ACROSS),
        Step("shedding_hz", "f_s1", first_hz, "Hz", "0.12 U / (b (1 + 0.38 r^2)^0.89)", _ACROSS),
    )
    second = (
        0.02,
        Step("second_bandwidth", "β_2", 0.28 / r**0.34, "", "0.28/r^0.34", _ACROSS),
        Step("second_shedding_hz", "f_s2", second_hz, "Hz", "0.56 U / (b r^0.85)", _ACROSS),
    )
    return [first] if r < 3 else [first, second]


def _torsion_spectrum(prism: Prism, reduced: float, *, at_border: bool = False) -> list[Step]:
    r, branch = prism.side_ratio, "low" if reduced <= 4.5 else "high"
    if branch == "low":
        factor = (0.97 - 1.1 * r) / (r**2 + 0.85 * r + 3.3) + 0.17
        power = (r + 3.6) / (r**2 - 5.1 * r + 9.1) + 0.14 / r + 0.14
        factor_fit = Phrase("cnr.low-factor")
        power_fit = "(r + 3.6) / (r^2 − 5.1 r + 9.1) + 0.14/r + 0.14"
    else:
        factor = (0.077 * r - 0.16) / (r**2 - 0.96 * r + 0.42) + 0.35 / r + 0.095
        power = (0.44 * r**2 - 0.0064) / (r**4 - 0.26 * r**2 + 0.1) + 0.2
        factor_fit = Phrase("cnr.high-factor")
        power_fit = "(0.44 r^2 − 0.0064) / (r^4 − 0.26 r^2 + 0.1) + 0.2"
    # d (b² + d²)² / (l² b³), with l the longer side, depends on d/b alone.
    plan = r * (1 + r**2) ** 2 / max(1, r) ** 2
    spectrum = 0.14 * factor**2 * reduced ** (2 * power) / math.pi * plan
    formula: Words = "0.14 K_T^2 U*^{2β} r (1 + r^2)^2 / (π max(1, r)^2)"
    key, symbol = "spectrum", "F_T"
    if at_border:
        key, symbol = f"spectrum_at_{reduced:g}", f"F_{reduced:g}"
        formula = Phrase("cnr.at-border", formula=formula, reduced_speed=reduced)
    return [
        Step(f"{branch}_factor", "K_T", factor, "", factor_fit, _ACROSS),
        Step(f"{branch}_power", "β", power, "", power_fit, _ACROSS),
        Step(key, symbol, spectrum, "", formula, _ACROSS),
    ]


def _excitation(
    index: str, prism: Prism, deviation: float, top_m_s: float, mode_hz: float, steps: list[Step]
) -> Excitation:
    """`steps` end with the spectrum."""
    resonance = math.pi * float(steps[-1].value) / (4 * prism.damping_ratio)
    peak = _peak_factor(mode_hz, f"g_{index}", f"n_{index}")
    steps += [Step("resonance", f"R_{index}", resonance, "", f"π F_{index} / (4 D)", _ACROSS), peak]
    notices = tuple(_out_of_range(prism, top_m_s / (mode_hz * prism.mean_side_m)))
    return Excitation(prism, deviation, resonance, float(peak.value), tuple(steps), notices)


def _out_of_range(prism: Prism, reduced_speed: float) -> Iterator[Notice]:
    if prism.slenderness > MAX_SLENDERNESS:
        yield Notice("cnr-too-slender", slenderness=prism.slenderness, limit=MAX_SLENDERNESS)
    if prism.side_ratio != prism.depth_m / prism.width_m:
        yield Notice("cnr-side-ratio", lowest=SIDE_RATIOS[0], highest=SIDE_RATIOS[1])
    if reduced_speed > MAX_REDUCED_SPEED:
        yield Notice("cnr-reduced-speed", limit=MAX_REDUCED_SPEED)
