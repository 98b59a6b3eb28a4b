"""The response to gusts, c_s c_d and the acceleration: EN 1991-1-4:2005, annexes B and C."""

import math
from dataclasses import dataclass
from typing import Literal

from pipeline.codes.interface import AIR_DENSITY_KG_M3, Step
from pipeline.core.notices import Notice

Annex = Literal["B", "C"]

AVERAGING_TIME_S = 600


@dataclass(frozen=True)
class ReferenceWind:
    """The wind at the reference height z_s: v_m(z_s), I_v(z_s) and the terrain's z_0."""

    height_m: float
    mean_m_s: float
    turbulence: float
    roughness_m: float

    @property
    def length_scale_m(self) -> float:
        """L(z_s), EN 1991-1-4:2005, (B.1).

        >>> ReferenceWind(200, mean_m_s=40, turbulence=0.12, roughness_m=0.05).length_scale_m
        300.0
        """
        return 300 * math.pow(self.height_m / 200, 0.67 + 0.05 * math.log(self.roughness_m))


@dataclass(frozen=True)
class Mode:
    """A mode (z/h)^exponent of a building that is `width_m` wide across the wind.

    `decrement` is the total logarithmic decrement. `lateral_exponent` is the shape over the
    width: 0 (uniform) for sway, 1 (linear) for twist.
    """

    width_m: float
    height_m: float
    frequency_hz: float
    decrement: float
    exponent: float = 1.0
    lateral_exponent: float = 0.0


@dataclass(frozen=True)
class Sway:
    """A mode along the wind and the wind that drives it, with the steps to z_s, v_m, I_v and δ."""

    wind: ReferenceWind
    mode: Mode
    steps: tuple[Step, ...] = ()
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class GustResponse:
    """`background` is B², `resonance` R², and `size_reduction` K_s or R_h R_b.

    >>> wind, mode = ReferenceWind(60, 30, 0.2, 0.3), Mode(20, 100, 0.5, decrement=math.pi**2 / 50)
    >>> gusts = GustResponse("C", wind, mode, 2.4, 0.1, background=0.75, size_reduction=0.1)
    >>> round(gusts.resonance, 2), round(gusts.upcrossing_hz, 2), round(gusts.peak_factor, 2)
    (0.25, 0.25, 3.36)
    >>> round(gusts.structural_factor, 2), gusts.mode_factor
    (0.98, 1.5)
    """

    annex: Annex
    wind: ReferenceWind
    mode: Mode
    reduced_frequency: float
    spectrum: float
    background: float
    size_reduction: float

    @property
    def resonance(self) -> float:
        """R², EN 1991-1-4:2005, (B.6) and (C.2)."""
        return math.pi**2 / (2 * self.mode.decrement) * self.spectrum * self.size_reduction

    @property
    def upcrossing_hz(self) -> float:
        """The up-crossing frequency, EN 1991-1-4:2005, (B.5)."""
        resonant_share = self.resonance / (self.background + self.resonance)
        return max(0.08, self.mode.frequency_hz * math.sqrt(resonant_share))

    @property
    def peak_factor(self) -> float:
        """k_p at the up-crossing frequency, EN 1991-1-4:2005, (B.4)."""
        return peak_factor(self.upcrossing_hz)

    @property
    def structural_factor(self) -> float:
        """c_s c_d, EN 1991-1-4:2005, (6.1), without any national minimum."""
        turbulence = self.wind.turbulence
        fluctuation = math.sqrt(self.background + self.resonance)
        return (1 + 2 * self.peak_factor * turbulence * fluctuation) / (1 + 7 * turbulence)

    @property
    def mode_factor(self) -> float:
        """K_x of EN 1991-1-4:2005, (B.12), or K_y K_z of its table C.1."""
        if self.annex == "B":
            return mode_coefficient(self.wind, self.mode.exponent)
        return shape_constant_k(self.mode.lateral_exponent) * shape_constant_k(self.mode.exponent)


def reference_height_m(height_m: float, min_height_m: float) -> float:
    """z_s of a vertical structure, EN 1991-1-4:2005, figure 6.1.

    `min_height_m` is the terrain's z_min.

    >>> reference_height_m(height_m=100, min_height_m=4)
    60.0
    """
    return max(0.6 * height_m, min_height_m)


def gust_response(wind: ReferenceWind, mode: Mode, annex: Annex = "C") -> GustResponse:
    """The background and resonant response by EN 1991-1-4:2005, B.2 or C.2.

    `annex` is the EN's annex whose procedure is followed.

    >>> wind, mode = ReferenceWind(200, 46, 0.1, 0.05), Mode(20, 100, 0.1, decrement=0.1)
    >>> round(gust_response(wind, mode, "B").background, 2)
    0.66
    """
    width, height = mode.width_m / wind.length_scale_m, mode.height_m / wind.length_scale_m
    reduced_frequency = mode.frequency_hz * wind.length_scale_m / wind.mean_m_s
    if annex == "B":
        background = 1 / (1 + 0.9 * math.pow(width + height, 0.63))  # (B.3)
        size_reduction = math.prod(admittances(wind, mode))
    else:
        background = 1 / (1 + 1.5 * math.hypot(width, height, width * height))  # (C.1)
        across, up = decay_terms(wind, mode)
        size_reduction = 1 / (1 + math.hypot(across, up, 2 / math.pi * across * up))  # (C.3)
    spectrum = 6.8 * reduced_frequency / math.pow(1 + 10.2 * reduced_frequency, 5 / 3)  # (B.2)
    return GustResponse(annex, wind, mode, reduced_frequency, spectrum, background, size_reduction)


def acceleration_deviation_m_s2(
    response: GustResponse, force_coefficient: float, mass_kg_per_m: float
) -> float:
    """The standard deviation of the acceleration at the top.

    EN 1991-1-4:2005, (B.10) and (C.4). `mass_kg_per_m` is the mode's mass per metre of height.

    >>> wind, mode = ReferenceWind(60, 20, 0.2, 0.3), Mode(20, 100, 0.5, decrement=math.pi**2 / 50)
    >>> gusts = GustResponse("C", wind, mode, 3.6, 0.1, background=0.75, size_reduction=0.1)
    >>> round(acceleration_deviation_m_s2(gusts, force_coefficient=2, mass_kg_per_m=1e5), 3)
    0.03
    """
    wind = response.wind
    load = force_coefficient * AIR_DENSITY_KG_M3 * response.mode.width_m * wind.mean_m_s**2
    resonant_load = load * wind.turbulence * math.sqrt(response.resonance)
    return resonant_load * response.mode_factor / mass_kg_per_m


def peak_factor(upcrossing_hz: float) -> float:
    """k_p, EN 1991-1-4:2005, (B.4).

    It is the highest fluctuation in ten minutes, in standard deviations.

    >>> round(peak_factor(0.25), 2), peak_factor(0.05)
    (3.36, 3.0)
    """
    root = math.sqrt(2 * math.log(upcrossing_hz * AVERAGING_TIME_S))
    return max(3.0, root + 0.6 / root)


def admittances(wind: ReferenceWind, mode: Mode, decay: float = 4.6) -> tuple[float, float]:
    """R_h and R_b, EN 1991-1-4:2005, (B.7) and (B.8).

    They are 1 where a gust covers the whole face. `decay` is the constant in η = 4.6 n h/v_m.

    >>> wind, mode = ReferenceWind(200, 46, 0.1, 0.05), Mode(20, 100, 0.1, decrement=0.1)
    >>> [round(each, 2) for each in admittances(wind, mode)]
    [0.57, 0.88]
    """
    per_metre = decay * mode.frequency_hz / wind.mean_m_s
    return _admittance(per_metre * mode.height_m), _admittance(per_metre * mode.width_m)


def decay_terms(wind: ReferenceWind, mode: Mode) -> tuple[float, float]:
    """G_y φ_y and G_z φ_z, EN 1991-1-4:2005, (C.3), with both decay constants 11.5.

    >>> wind, mode = ReferenceWind(200, 46, 0.1, 0.05), Mode(20, 100, 0.1, decrement=0.1)
    >>> [round(each, 4) for each in decay_terms(wind, mode)]
    [0.25, 0.9375]
    """
    per_metre = 11.5 * mode.frequency_hz / wind.mean_m_s
    return (
        shape_constant_g(mode.lateral_exponent) * per_metre * mode.width_m,
        shape_constant_g(mode.exponent) * per_metre * mode.height_m,
    )


def mode_coefficient(wind: ReferenceWind, exponent: float) -> float:
    """K_x of the mode (z/h)^exponent, EN 1991-1-4:2005, (B.12).

    >>> mode_coefficient(ReferenceWind(60, 30, 0.2, 0.3), exponent=1)
    1.5
    """
    logarithm = math.log(wind.height_m / wind.roughness_m)
    numerator = (2 * exponent + 1) * ((exponent + 1) * (logarithm + 0.5) - 1)
    return numerator / ((exponent + 1) ** 2 * logarithm)


def shape_constant_k(exponent: float) -> float:
    """K of the mode (z/h)^exponent: its mean over its mean square.

    EN 1991-1-4:2005, table C.1, has the uniform, the linear and the parabolic mode:

    >>> [round(shape_constant_k(exponent), 3) for exponent in (0, 1, 2)]
    [1.0, 1.5, 1.667]
    """
    return (2 * exponent + 1) / (exponent + 1)


def shape_constant_g(exponent: float) -> float:
    """G of the mode (z/h)^exponent: half its squared mean over its mean square.

    EN 1991-1-4:2005, table C.1, has 1/2, 3/8 and 5/18:

    >>> [round(shape_constant_g(exponent), 3) for exponent in (0, 1, 2)]
    [0.5, 0.375, 0.278]
    """
    return (2 * exponent + 1) / (2 * (exponent + 1) ** 2)


def _admittance(eta: float) -> float:
    if eta < 1e-4:  # The two terms cancel; this is their series.
        return 1 - 2 * eta / 3
    return 1 / eta + math.expm1(-2 * eta) / (2 * eta**2)
