"""The tower in the 50-year wind: c_s c_d, equivalent static loads, and aeroelastic stability."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pipeline.buildings.dynamics.tower import Tower
from pipeline.buildings.dynamics.wind import TowerWind
from pipeline.buildings.shape import Shape
from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode import aeroelastic
from pipeline.codes.eurocode.gust_steps import structural_factor_steps
from pipeline.codes.eurocode.structural_factor import Annex, gust_response
from pipeline.codes.foreign import cnr
from pipeline.codes.interface import Step
from pipeline.core.arrays import FloatArray

_ANNEXES: tuple[Annex, ...] = ("C", "B")


@dataclass(frozen=True)
class EquivalentLoad:
    """Per storey from the ground up: forces in kN across the wind, or torques in kNm.

    `moment` is the first moment of `storeys` about the foundation level.
    """

    storeys: FloatArray
    moment: float
    calculation: Calculation

    @property
    def total(self) -> float:
        return float(self.storeys.sum())


@dataclass(frozen=True)
class AeroelasticStability:
    """`galloping` is None for a circle. Both speeds must exceed `required_m_s`."""

    required_m_s: float
    vortex: Calculation
    galloping: Calculation | None

    @property
    def vortex_clear(self) -> bool:
        return self.vortex.value > self.required_m_s

    @property
    def galloping_clear(self) -> bool:
        return self.galloping is None or self.galloping.value > self.required_m_s

    @property
    def may_interact(self) -> bool:
        """Close together, and within the wind's reach."""
        if self.galloping is None or (self.vortex_clear and self.galloping_clear):
            return False
        return aeroelastic.may_interact(self.galloping.value, self.vortex.value)


@dataclass(frozen=True)
class DesignResponse:
    """Characteristic values for one wind direction. `along` ends with the force in kN."""

    tower: Tower
    wind: TowerWind
    structural_factors: Mapping[Annex, Calculation]
    along: Calculation
    across: EquivalentLoad
    torsion: EquivalentLoad | None
    stability: AeroelasticStability

    @property
    def along_moment_knm(self) -> float:
        shape = self.tower.shape
        return self.along.value * (shape.height_m / 2 + shape.foundation_depth_m)

    @property
    def notices(self) -> tuple[str, ...]:
        loads = (self.across, self.torsion)
        ranges = (text for each in loads if each for text in each.calculation.notices)
        return (*ranges, *self.chart_warnings)

    @property
    def chart_warnings(self) -> tuple[str, ...]:
        """Of the Eurocode's charts and tables for c_f and stability."""
        stability = self.stability
        calculations = (self.tower.force_coefficient, stability.vortex, stability.galloping)
        return tuple(text for each in calculations if each for text in each.notices)


def design_response(
    tower: Tower, wind: TowerWind, given_factor: float | None, *, dutch: bool
) -> DesignResponse:
    factors = {annex: _structural_factor(tower, wind, annex, dutch) for annex in _ANNEXES}
    wake = cnr.across_excitation(tower.prism, wind.top_m_s, tower.across.value)
    across = _equivalent_load(wake, tower.shape, "w_L(h)", "kN/m", "3 q C′_L b g_L", "L", "(2.89)")
    torsion = None
    if frequency_hz := tower.inputs.torsion_frequency_hz:
        twist = cnr.torsion_excitation(tower.prism, wind.top_m_s, frequency_hz)
        product = "1.8 q C′_T b^2 g_T"
        torsion = _equivalent_load(twist, tower.shape, "m_T(h)", "kNm/m", product, "T", "(2.92)")
    # The same choice of c_s c_d as the storey loads make.
    annex: Annex = "C" if dutch else "B"
    origin = "the given c_s c_d" if given_factor else f"annex {annex}"
    along = _along_force(tower, wind, given_factor or factors[annex].value, origin)
    return DesignResponse(tower, wind, factors, along, across, torsion, _stability(tower, wind))


def _structural_factor(tower: Tower, wind: TowerWind, annex: Annex, dutch: bool) -> Calculation:
    response = gust_response(wind.reference, tower.sway(wind.reference), annex)
    steps = structural_factor_steps(response, dutch=dutch)
    return Calculation((*tower.damping_steps(wind.reference), *steps))


def _along_force(
    tower: Tower, wind: TowerWind, structural_factor: float, origin: str
) -> Calculation:
    area_m2 = tower.shape.front_area_m2
    force_kn = structural_factor * tower.force_coefficient.value * wind.peak_kn_m2 * area_m2
    peak = "(1 + 7 I_v) ½ ρ U^2, with I_v at h"
    force = f"c_s c_d c_f q_p A_ref, with {origin}"
    return Calculation(
        (
            Step("peak_kn_m2", "q_p", wind.peak_kn_m2, "kN/m²", peak, "EN 1991-1-4 (4.8)"),
            Step("area_m2", "A_ref", area_m2, "m²", "the face that the wind meets"),
            Step("force_kn", "F_w", force_kn, "kN", force, "EN 1991-1-4 (5.3)"),
        )
    )


def _equivalent_load(
    excitation: cnr.Excitation,
    shape: Shape,
    symbol: str,
    unit: str,
    product: str,
    index: str,
    equation: str,
) -> EquivalentLoad:
    # Gauss's rule in each storey is exact for a linear mode, however tall the storey.
    nodes, weights = np.polynomial.legendre.leggauss(4)
    bottoms_m = np.array([[storey.bottom_m] for storey in shape.storeys])
    heights_m = np.array([[storey.height_m] for storey in shape.storeys])
    levels_m = bottoms_m + heights_m * (nodes + 1) / 2
    loads = excitation.equivalent_load(levels_m) / 1000 * heights_m * weights / 2
    moment = float((loads * (levels_m + shape.foundation_depth_m)).sum())

    at_top = float(excitation.equivalent_load(np.array(shape.height_m))) / 1000
    formula = (
        f"{product} (z/h) √(1 + φ^2 R_{index}) at z = h; "
        "φ = (2ζ + 1)(1 − 0.4 ln ζ)(z/h)^{ζ − 1}/3"
    )
    top = Step("at_top", symbol, at_top, unit, formula, f"Hartmann {equation}")
    calculation = Calculation((*excitation.steps, top), excitation.notices)
    return EquivalentLoad(loads.sum(axis=1), moment, calculation)


def _stability(tower: Tower, wind: TowerWind) -> AeroelasticStability:
    section = (tower.inputs.plan, tower.shape.width_m, tower.shape.depth_m, tower.across.value)
    mass_kg_per_m = tower.inputs.mass_kg_per_m
    return AeroelasticStability(
        aeroelastic.MARGIN * wind.top_m_s,
        aeroelastic.vortex_speed(*section),
        aeroelastic.galloping_speed(*section, tower.structural_decrement, mass_kg_per_m),
    )
