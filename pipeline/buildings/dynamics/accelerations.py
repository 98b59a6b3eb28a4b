"""Peak accelerations at the top by each method, held against the comfort limit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from pipeline.buildings.dynamics.tower import OTHER_SIDE, Tower
from pipeline.buildings.dynamics.wind import TowerWind
from pipeline.buildings.shape import Direction
from pipeline.codes import comfort
from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode.gust_steps import peak_acceleration
from pipeline.codes.eurocode.structural_factor import Annex, gust_response
from pipeline.codes.foreign import cnr
from pipeline.core.checks import Check
from pipeline.core.notices import Notice

METHODS = ANNEX_C, CNR, ANNEX_B, NEN_6702 = ("annex-c", "cnr", "annex-b", "nen-6702")
MOTIONS = ("along", "across", "torsion", "combined")


@dataclass(frozen=True)
class Acceleration:
    """`motion` is along, across, torsion or combined; the last has no calculation of its own."""

    motion: str
    peak_m_s2: float
    frequency_hz: float
    limit_m_s2: float
    calculation: Calculation | None

    @property
    def unity(self) -> float:
        """The peak over its limit."""
        return self.peak_m_s2 / self.limit_m_s2


@dataclass(frozen=True)
class MethodResult:
    """One method for one wind direction, with the motions that it covers."""

    method: str
    direction: Direction
    motions: Mapping[str, Acceleration]

    @property
    def governing(self) -> Acceleration:
        """The motion that comes nearest to its limit."""
        return max(self.motions.values(), key=lambda each: each.unity)

    @property
    def unity(self) -> float:
        """That of the governing motion."""
        return self.governing.unity

    @property
    def check(self) -> Check:
        """The governing motion against its limit."""
        peak = self.governing
        case = f"{self.method}-{peak.motion}"
        return Check("comfort", self.direction, case, peak.peak_m_s2, peak.limit_m_s2, "m/s²")

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Each says that the method is outside its range."""
        calculations = (each.calculation for each in self.motions.values())
        return tuple(notice for each in calculations if each for notice in each.notices)


@dataclass(frozen=True)
class Comfort:
    """Every method and wind direction under one one-year basic speed."""

    winds: Mapping[Direction, TowerWind]
    results: tuple[MethodResult, ...]

    @property
    def basic_m_s(self) -> float:
        """That speed."""
        return self.winds["width"].basic_m_s

    @property
    def governing(self) -> MethodResult:
        """The method and direction that come nearest to the limit."""
        return max(self.results, key=lambda each: each.unity)

    def worst(self, method: str) -> MethodResult:
        """One method's result for the wind direction in which it is highest."""
        results = (each for each in self.results if each.method == method)
        return max(results, key=lambda each: each.unity)

    def like(self, other: MethodResult) -> MethodResult:
        """The result for the same method and direction."""
        results = {(each.method, each.direction): each for each in self.results}
        return results[other.method, other.direction]


def assess_comfort(
    towers: Mapping[Direction, Tower],
    directions: tuple[Direction, ...],
    winds: Mapping[Direction, TowerWind],
    code_one_year_m_s: float,
) -> Comfort:
    """Every method for each of `directions`, in the one-year `winds`.

    NEN 6702 has one pressure for the country, scaled by the speed over `code_one_year_m_s`.
    """
    results = []
    for direction in directions:
        tower, turned, wind = towers[direction], towers[OTHER_SIDE[direction]], winds[direction]
        motions = {
            ANNEX_C: _annex_c(tower, turned, wind),
            CNR: _cnr(tower, wind),
            ANNEX_B: {"along": _along(tower, wind, "B")},
            NEN_6702: {"along": _nen_6702(tower, wind.basic_m_s / code_one_year_m_s)},
        }
        results += [_judge(method, tower, motions[method]) for method in METHODS]
    return Comfort(winds, tuple(results))


def _along(tower: Tower, wind: TowerWind, annex: Annex) -> Calculation:
    response = gust_response(wind.reference, tower.sway(wind.reference), annex)
    return _with_damping(peak_acceleration(response, *_drag(tower)), tower, wind)


def _annex_c(tower: Tower, turned: Tower, wind: TowerWind) -> dict[str, Calculation]:
    # The annex has no across-wind response. Treels puts the wind on the other face in its place.
    motions = {"along": _along(tower, wind, "C"), "across": _along(turned, wind, "C")}
    if frequency_hz := tower.torsion_frequency_hz:
        twist = replace(
            tower.sway(wind.reference),
            frequency_hz=frequency_hz,
            decrement=tower.structural_decrement,
            lateral_exponent=1.0,
        )
        torsion = peak_acceleration(gust_response(wind.reference, twist, "C"), *_drag(tower))
        square = math.isclose(tower.shape.width_m, tower.shape.depth_m, rel_tol=0.05)
        outside = Notice("torsion-not-square")
        motions["torsion"] = torsion if square else replace(torsion, notices=(outside,))
    return motions


def _cnr(tower: Tower, wind: TowerWind) -> dict[str, Calculation]:
    annex_b = gust_response(wind.reference, tower.sway(wind.reference), "B")
    along = cnr.along_acceleration(annex_b, *_drag(tower))
    motions = {"along": _with_damping(along, tower, wind)}
    if not tower.is_round:
        wake = cnr.across_excitation(tower.prism, wind.top_m_s, tower.across.value)
        motions["across"] = cnr.across_acceleration(wake)
    if frequency_hz := tower.torsion_frequency_hz:
        twist = cnr.torsion_excitation(tower.prism, wind.top_m_s, frequency_hz)
        motions["torsion"] = cnr.torsion_acceleration(twist)
    return motions


def _nen_6702(tower: Tower, speed_ratio: float) -> Calculation:
    sway = (tower.shape.width_m, tower.shape.height_m, tower.along.value, tower.damping.value)
    return comfort.nen6702_acceleration(*sway, *_drag(tower), speed_ratio)


def _drag(tower: Tower) -> tuple[float, float]:
    """The force coefficient, and the mass per metre that the force moves."""
    return tower.force_coefficient.value, tower.inputs.mass_kg_per_m


def _with_damping(calculation: Calculation, tower: Tower, wind: TowerWind) -> Calculation:
    return replace(calculation, steps=(*tower.damping_steps(wind.reference), *calculation.steps))


def _judge(method: str, tower: Tower, calculations: Mapping[str, Calculation]) -> MethodResult:
    """Each motion meets the limit at its own frequency, the combination at the larger sway's."""
    use = tower.inputs.use
    frequencies_hz = {"along": tower.along.value, "across": tower.across.value}
    if tower.torsion_frequency_hz:
        frequencies_hz["torsion"] = tower.torsion_frequency_hz
    motions = {}
    for motion, steps in calculations.items():
        frequency_hz = frequencies_hz[motion]
        limit_m_s2 = comfort.limit_m_s2(use, frequency_hz)
        motions[motion] = Acceleration(motion, steps.value, frequency_hz, limit_m_s2, steps)
    if "across" in motions:
        sway = max(motions["along"], motions["across"], key=lambda each: each.peak_m_s2)
        peak_m_s2 = comfort.combined_m_s2([each.peak_m_s2 for each in motions.values()])
        motions["combined"] = replace(
            sway, motion="combined", peak_m_s2=peak_m_s2, calculation=None
        )
    return MethodResult(method, tower.direction, motions)
