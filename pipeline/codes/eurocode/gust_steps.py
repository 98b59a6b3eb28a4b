"""The gust response of annexes B and C written out, line by line, for a checker."""

from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode.annexes import NationalAnnex
from pipeline.codes.eurocode.structural_factor import (
    DUTCH_MINIMUM,
    GustResponse,
    acceleration_deviation_m_s2,
    admittances,
    decay_terms,
    peak_factor,
    shape_constant_g,
)
from pipeline.codes.interface import Step

ADMITTANCE = "1/η − (1 − e^{−2η})/(2 η^2)"
_EN = "EN 1991-1-4 "


def structural_factor_steps(
    response: GustResponse, annex: NationalAnnex | None = None, *, dutch: bool = True
) -> tuple[Step, ...]:
    """From L(z_s) to c_s c_d. The caller states b, h, n, δ, z_s, v_m and I_v before these."""
    formula = "(1 + 2 k_p I_v √(B^2 + R^2)) / (1 + 7 I_v)"
    factor = response.structural_factor
    if annex.least_structural_factor if annex else dutch:
        formula += f", at least {DUTCH_MINIMUM} (Dutch annex)"
        factor = response.dutch_structural_factor
    last = Step("structural_factor", "c_s c_d", factor, "", formula, _EN + "(6.1)")
    return (*_response_steps(response), last)


def peak_acceleration(
    response: GustResponse, force_coefficient: float, mass_kg_per_m: float
) -> Calculation:
    """The peak at the top, with k_p at the up-crossing frequency as Hartmann and Treels take it."""
    deviation = acceleration_deviation_m_s2(response, force_coefficient, mass_kg_per_m)
    if response.annex == "B":
        symbol, clauses = "K_x", ("(B.12)", "(B.10)")
        shape = "(2ζ + 1) ((ζ + 1)(l + 0.5) − 1) / ((ζ + 1)^2 l); l = ln(z_s/z_0)"
    else:
        symbol, clauses = "K_y K_z", ("table C.1", "(C.4)")
        shape = f"{1.5 if response.mode.lateral_exponent else 1} × (2ζ + 1)/(ζ + 1)"
    formula = f"c_f ρ b I_v v_m^2 R {symbol} / m"
    at_natural = peak_factor(response.mode.frequency_hz) * deviation
    peak = response.peak_factor * deviation
    remark = "σ_a times k_p with n for ν; to compare only"
    return Calculation(
        (
            *_response_steps(response),
            Step("mode_factor", symbol, response.mode_factor, "", shape, _EN + clauses[0]),
            Step("deviation_m_s2", "σ_a", deviation, "m/s²", formula, _EN + clauses[1]),
            Step("at_natural_m_s2", "a(n)", at_natural, "m/s²", remark, _EN + "B.4"),
            Step("peak_m_s2", "a", peak, "m/s²", "k_p σ_a", "Hartmann (2.49)"),
        )
    )


def length_scale_steps(response: GustResponse) -> tuple[Step, Step]:
    scale = "300 (z_s/200)^{0.67 + 0.05 ln z₀}"
    return (
        Step("length_scale_m", "L", response.wind.length_scale_m, "m", scale, _EN + "(B.1)"),
        Step("reduced_frequency", "f_L", response.reduced_frequency, "", "n L/v_m", _EN + "B.1"),
    )


def _response_steps(response: GustResponse) -> tuple[Step, ...]:
    spectrum = "6.8 f_L / (1 + 10.2 f_L)^{5/3}"
    upcrossing = "n √(R^2/(B^2 + R^2)), at least 0.08"
    peak = "s + 0.6/s, at least 3; s = √(2 ln(600 ν))"
    return (
        *length_scale_steps(response),
        Step("spectrum", "S_L", response.spectrum, "", spectrum, _EN + "(B.2)"),
        *(_annex_b_steps(response) if response.annex == "B" else _annex_c_steps(response)),
        Step("upcrossing_hz", "ν", response.upcrossing_hz, "Hz", upcrossing, _EN + "(B.5)"),
        Step("peak_factor", "k_p", response.peak_factor, "", peak, _EN + "(B.4)"),
    )


def _annex_b_steps(response: GustResponse) -> tuple[Step, ...]:
    up, across = admittances(response.wind, response.mode)
    background = "1 / (1 + 0.9 ((b + h)/L)^0.63)"
    return (
        Step("background", "B^2", response.background, "", background, _EN + "(B.3)"),
        Step("height_admittance", "R_h", up, "", f"{ADMITTANCE}; η = 4.6 n h/v_m", _EN + "(B.7)"),
        Step("width_admittance", "R_b", across, "", "the same; η = 4.6 n b/v_m", _EN + "(B.8)"),
        Step("resonance", "R^2", response.resonance, "", "π^2 S_L R_h R_b / (2δ)", _EN + "(B.6)"),
    )


def _annex_c_steps(response: GustResponse) -> tuple[Step, ...]:
    across, up = decay_terms(response.wind, response.mode)
    g_y = shape_constant_g(response.mode.lateral_exponent)
    g_z = shape_constant_g(response.mode.exponent)
    background = "1 / (1 + 1.5 √((b/L)^2 + (h/L)^2 + (b h/L^2)^2))"
    size = "1 / (1 + √(y^2 + w^2 + (2 y w/π)^2))"
    table = _EN + "table C.1"
    return (
        Step("background", "B^2", response.background, "", background, _EN + "(C.1)"),
        Step("width_decay", "y", across, "", f"11.5 G_y b n/v_m; G_y = {g_y:.3g}", table),
        Step("height_decay", "w", up, "", f"11.5 G_z h n/v_m; G_z = {g_z:.3g}", table),
        Step("size_reduction", "K_s", response.size_reduction, "", size, _EN + "(C.3)"),
        Step("resonance", "R^2", response.resonance, "", "π^2 S_L K_s / (2δ)", _EN + "(C.2)"),
    )
