"""The tower in the design wind: c_s c_d, equivalent static loads, and aeroelastic stability."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pipeline.buildings.dynamics.tower import Tower
from pipeline.buildings.dynamics.wind import TowerWind
from pipeline.buildings.shape import Shape
from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode import aeroelastic
from pipeline.codes.eurocode.annexes import NationalAnnex
from pipeline.codes.eurocode.gust_steps import structural_factor_steps
from pipeline.codes.eurocode.structural_factor import Annex, gust_response
from pipeline.codes.foreign import cnr
from pipeline.codes.foreign.combinations import CombinationFactors, combination_factors
from pipeline.codes.interface import Step
from pipeline.core.arrays import FloatArray
from pipeline.core.checks import Check
from pipeline.core.notices import Notice, Phrase

_ANNEXES: tuple[Annex, ...] = ("C", "B")
# Across the wind (L) and in torsion (T): symbol, unit, leading product, and Hartmann's equation.
_NOTATION = {
    "L": ("w_L(h)", "kN/m", "3 q C′_L b g_L", "(2.89)"),
    "T": ("m_T(h)", "kNm/m", "1.8 q C′_T b^2 g_T", "(2.92)"),
}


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
        """The shear force or the torque at the foundation."""
        return float(self.storeys.sum())


@dataclass(frozen=True)
class AeroelasticStability:
    """`galloping` is None for a circle. Both speeds must exceed `required_m_s`."""

    required_m_s: float
    vortex: Calculation
    galloping: Calculation | None

    @property
    def may_interact(self) -> bool:
        """Close together, and within the wind's reach."""
        if not self.galloping or min(self.vortex.value, self.galloping.value) > self.required_m_s:
            return False
        return aeroelastic.may_interact(self.galloping.value, self.vortex.value)


@dataclass(frozen=True)
class LoadCombination:
    """Base moments and the torque that act together, where the load of `case` leads."""

    case: str
    factors: CombinationFactors
    along_knm: float
    across_knm: float
    torque_knm: float | None


@dataclass(frozen=True)
class DesignResponse:
    """Characteristic values for one wind direction. `along` ends with the force in kN.

    A cylinder has no load `across` the wind here: no method in the sources gives one.
    """

    tower: Tower
    wind: TowerWind
    structural_factors: Mapping[Annex, Calculation]
    along: Calculation
    across: EquivalentLoad | None
    torsion: EquivalentLoad | None
    stability: AeroelasticStability
    structural_factor: float

    @property
    def gust_factor(self) -> float:
        """G_D, the peak along-wind load over the mean: the numerator of EN 1991-1-4:2005, (6.1)."""
        return self.structural_factor * (1 + 7 * self.wind.reference.turbulence)

    @property
    def combinations(self) -> tuple[LoadCombination, ...]:
        """Of a tower that is slender enough to need them."""
        if not self.across or self.tower.prism.slenderness < cnr.NEEDED_FROM_SLENDERNESS:
            return ()
        return tuple(
            LoadCombination(
                case,
                factors,
                factors.along * self.along_moment_knm,
                factors.across * self.across.moment,
                factors.torsion * self.torsion.total if self.torsion else None,
            )
            for case, factors in combination_factors(self.gust_factor).items()
        )

    @property
    def along_moment_knm(self) -> float:
        """About the foundation level, with the force at half the height."""
        shape = self.tower.shape
        return self.along.value * (shape.height_m / 2 + shape.foundation_depth_m)

    @property
    def checks(self) -> Iterator[Check]:
        """1.25 U against the speeds of EN 1991-1-4:2005, E.1.2 and E.2.2."""
        side, required_m_s = self.tower.direction, self.stability.required_m_s
        speeds = {"vortex-shedding": self.stability.vortex, "galloping": self.stability.galloping}
        for check, speed in speeds.items():
            if speed:
                yield Check(
                    check, side, "fifty-year-wind", required_m_s, speed.value, "m/s", strict=True
                )

    @property
    def notices(self) -> Iterator[Notice]:
        """Where a formula or a chart is used outside its range."""
        loads = (each.calculation for each in (self.across, self.torsion) if each)
        charts = (self.tower.force_coefficient, self.stability.vortex, self.stability.galloping)
        return (notice for each in (*loads, *charts) if each for notice in each.notices)


def design_response(
    tower: Tower, wind: TowerWind, given_factor: float | None, national: NationalAnnex
) -> DesignResponse:
    """The loads and stability of one side of the tower in the design `wind`.

    EN 1991-1-4:2005, (5.3) and annex E, and CNR-DT 207/2008, appendix M. `given_factor` is a
    c_s c_d that replaces the computed one.
    """
    factors, sway = {}, tower.sway(wind.reference)
    for annex in _ANNEXES:
        steps = structural_factor_steps(gust_response(wind.reference, sway, annex), national)
        factors[annex] = Calculation((*tower.damping_steps(wind.reference), *steps))
    across = torsion = None
    if not tower.is_round:
        wake = cnr.across_excitation(tower.prism, wind.top_m_s, tower.across.value)
        across = _equivalent_load(wake, tower.shape, "L")
    if frequency_hz := tower.torsion_frequency_hz:
        twist = cnr.torsion_excitation(tower.prism, wind.top_m_s, frequency_hz)
        torsion = _equivalent_load(twist, tower.shape, "T")
    # The same choice of c_s c_d as the storey loads make.
    annex = national.procedure
    origin = Phrase("tower.force-given") if given_factor else Phrase("tower.force", annex=annex)
    factor = given_factor or factors[annex].value
    along, stability = _along_force(tower, wind, factor, origin), _stability(tower, wind)
    return DesignResponse(tower, wind, factors, along, across, torsion, stability, factor)


def _along_force(tower: Tower, wind: TowerWind, factor: float, formula: Phrase) -> Calculation:
    area_m2, peak = tower.shape.front_area_m2, Phrase("tower.peak-pressure")
    force_kn = factor * tower.force_coefficient.value * wind.peak_kn_m2 * area_m2
    steps = (
        Step("peak_kn_m2", "q_p", wind.peak_kn_m2, "kN/m²", peak, "EN 1991-1-4 (4.8)"),
        Step("area_m2", "A_ref", area_m2, "m²", Phrase("tower.front-area")),
        Step("force_kn", "F_w", force_kn, "kN", formula, "EN 1991-1-4 (5.3)"),
    )
    return Calculation(steps)


def _equivalent_load(excitation: cnr.Excitation, shape: Shape, index: str) -> EquivalentLoad:
    # Gauss's rule in each storey is exact for a linear mode, however tall the storey.
    nodes, weights = np.polynomial.legendre.leggauss(4)
    bottoms_m = np.array([[storey.bottom_m] for storey in shape.storeys])
    heights_m = np.array([[storey.height_m] for storey in shape.storeys])
    levels_m = bottoms_m + heights_m * (nodes + 1) / 2
    loads = excitation.equivalent_load(levels_m) / 1000 * heights_m * weights / 2
    moment = float((loads * (levels_m + shape.foundation_depth_m)).sum())

    at_top = float(excitation.equivalent_load(np.array(shape.height_m))) / 1000
    symbol, unit, product, equation = _NOTATION[index]
    formula = Phrase("tower.load-at-top", product=product, index=index)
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
