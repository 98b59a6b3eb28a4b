"""The gust response of annexes B and C written out, line by line, for a checker."""

from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode.annexes import NationalAnnex
from pipeline.codes.eurocode.structural_factor import (
    GustResponse,
    acceleration_deviation_m_s2,
    admittances,
    decay_terms,
    peak_factor,
    shape_constant_g,
)
from pipeline.codes.interface import Step
from pipeline.codes.sources import EN
from pipeline.core.notices import Phrase, Words

ADMITTANCE = "1/η − (1 − e^{−2η})/(2 η^2)"


def structural_factor_steps(
    response: GustResponse, annex: NationalAnnex | None = None
) -> tuple[Step, ...]:
    """From L(z_s) to c_s c_d, which keeps to the minimum of `annex` if one is given.

    EN 1991-1-4:2005, (6.1). The caller states b, h, n, δ, z_s, v_m and I_v before these.

    >>> from pipeline.codes.eurocode.structural_factor import Mode, ReferenceWind
    >>> wind, mode = ReferenceWind(60, 30, 0.2, 0.3), Mode(20, 100, 0.5, decrement=0.1974)
    >>> gusts = GustResponse("C", wind, mode, 2.4, 0.1, background=0.75, size_reduction=0.1)
    >>> round(structural_factor_steps(gusts)[-1].value, 2)  # (1 + 2 x 3.36 x 0.2) / 2.4
    0.98
    """
    formula: Words = "(1 + 2 k_p I_v √(B^2 + R^2)) / (1 + 7 I_v)"
    factor = response.structural_factor
    if annex and (least := annex.least_structural_factor):
        formula = Phrase(f"eurocode.least-factor.{annex.key}", formula=formula, least=least)
        factor = max(least, factor)
    last = Step("structural_factor", "c_s c_d", factor, "", formula, EN.clause("(6.1)"))
    return (*_response_steps(response), last)


def peak_acceleration(
    response: GustResponse, force_coefficient: float, mass_kg_per_m: float
) -> Calculation:
    """The peak at the top, with k_p at the natural frequency: EN 1991-1-4:2005, B.4 (4).

    Hartmann and Treels take the up-crossing frequency, which gives less; that is a step too.
    `mass_kg_per_m` is the equivalent mass per metre of height.

    >>> from pipeline.codes.eurocode.structural_factor import Mode, ReferenceWind
    >>> wind, mode = ReferenceWind(60, 20, 0.2, 0.3), Mode(20, 100, 0.5, decrement=0.1974)
    >>> gusts = GustResponse("C", wind, mode, 3.6, 0.1, background=0.75, size_reduction=0.1)
    >>> round(peak_acceleration(gusts, 2, mass_kg_per_m=1e5).value, 3)  # 3.555 x 0.03
    0.107
    """
    deviation = acceleration_deviation_m_s2(response, force_coefficient, mass_kg_per_m)
    if response.annex == "B":
        symbol, source, equation = "K_x", EN.clause("(B.12)"), "(B.10)"
        shape = "(2ζ + 1) ((ζ + 1)(l + 0.5) − 1) / ((ζ + 1)^2 l); l = ln(z_s/z_0)"
    else:
        symbol, source, equation = "K_y K_z", EN.table("C.1"), "(C.4)"
        shape = f"{1.5 if response.mode.lateral_exponent else 1} × (2ζ + 1)/(ζ + 1)"
    formula = f"c_f ρ b I_v v_m^2 R {symbol} / m"
    natural, how = peak_factor(response.mode.frequency_hz), Phrase("eurocode.at-natural")
    lower, remark = response.peak_factor * deviation, Phrase("eurocode.at-upcrossing")
    steps = (
        Step("mode_factor", symbol, response.mode_factor, "", shape, source),
        Step("deviation_m_s2", "σ_a", deviation, "m/s²", formula, EN.clause(equation)),
        Step("at_upcrossing_m_s2", "a(ν)", lower, "m/s²", remark, "Hartmann (2.49)"),
        Step("natural_peak_factor", "k_p(n)", natural, "", how, EN.clause("B.4")),
        Step("peak_m_s2", "a", natural * deviation, "m/s²", "k_p(n) σ_a", EN.clause("B.4")),
    )
    return Calculation((*_response_steps(response), *steps))


def length_scale_steps(response: GustResponse) -> tuple[Step, Step]:
    """L(z_s) and the frequency made dimensionless with it, EN 1991-1-4:2005, B.1."""
    scale = "300 (z_s/200)^{0.67 + 0.05 ln z₀}"
    length_m, reduced = response.wind.length_scale_m, response.reduced_frequency
    return (
        Step("length_scale_m", "L", length_m, "m", scale, EN.clause("(B.1)")),
        Step("reduced_frequency", "f_L", reduced, "", "n L/v_m", EN.clause("B.1")),
    )


def _response_steps(response: GustResponse) -> tuple[Step, ...]:
    spectrum = "6.8 f_L / (1 + 10.2 f_L)^{5/3}"
    upcrossing = Phrase("step.at-least", formula="n √(R^2/(B^2 + R^2))", least=0.08)
    peak = Phrase("eurocode.peak-factor")
    return (
        *length_scale_steps(response),
        Step("spectrum", "S_L", response.spectrum, "", spectrum, EN.clause("(B.2)")),
        *(_annex_b_steps(response) if response.annex == "B" else _annex_c_steps(response)),
        Step("upcrossing_hz", "ν", response.upcrossing_hz, "Hz", upcrossing, EN.clause("(B.5)")),
        Step("peak_factor", "k_p", response.peak_factor, "", peak, EN.clause("(B.4)")),
    )


def _annex_b_steps(response: GustResponse) -> tuple[Step, ...]:
    up, across = admittances(response.wind, response.mode)
    background = "1 / (1 + 0.9 ((b + h)/L)^0.63)"
    admittance, same = f"{ADMITTANCE}; η = 4.6 n h/v_m", Phrase("eurocode.width-admittance")
    resonance = "π^2 S_L R_h R_b / (2δ)"
    return (
        Step("background", "B^2", response.background, "", background, EN.clause("(B.3)")),
        Step("height_admittance", "R_h", up, "", admittance, EN.clause("(B.7)")),
        Step("width_admittance", "R_b", across, "", same, EN.clause("(B.8)")),
        Step("resonance", "R^2", response.resonance, "", resonance, EN.clause("(B.6)")),
    )


def _annex_c_steps(response: GustResponse) -> tuple[Step, ...]:
    across, up = decay_terms(response.wind, response.mode)
    g_y = shape_constant_g(response.mode.lateral_exponent)
    g_z = shape_constant_g(response.mode.exponent)
    background = "1 / (1 + 1.5 √((b/L)^2 + (h/L)^2 + (b h/L^2)^2))"
    size = "1 / (1 + √(y^2 + w^2 + (2 y w/π)^2))"
    table = EN.table("C.1")
    return (
        Step("background", "B^2", response.background, "", background, EN.clause("(C.1)")),
        Step("width_decay", "y", across, "", Phrase("eurocode.width-decay", constant=g_y), table),
        Step("height_decay", "w", up, "", Phrase("eurocode.height-decay", constant=g_z), table),
        Step("size_reduction", "K_s", response.size_reduction, "", size, EN.clause("(C.3)")),
        Step("resonance", "R^2", response.resonance, "", "π^2 S_L K_s / (2δ)", EN.clause("(C.2)")),
    )
