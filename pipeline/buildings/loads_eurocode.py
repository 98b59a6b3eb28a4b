"""How EN 1991-1-4 turns the peak pressure into a load on a rectangular building."""

import math
from dataclasses import replace

import numpy as np

from pipeline.buildings.dynamics.properties import damping_ratio
from pipeline.buildings.dynamics.tower import towers
from pipeline.buildings.dynamics.wind import tower_wind
from pipeline.buildings.loads_rules import FRICTION_COEFFICIENTS, Friction, LoadedBuilding, Rule
from pipeline.buildings.shape import Storey
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode import walls
from pipeline.codes.eurocode.gust_steps import structural_factor_steps
from pipeline.codes.eurocode.structural_factor import DUTCH_MINIMUM, Mode, gust_response
from pipeline.codes.interface import Step

_EN = "EN 1991-1-4 "
LAST_HEIGHT_OVER_DEPTH = 5


def eurocode_rule(exposure: LoadedBuilding, climate: WindClimate, speed_m_s: float) -> Rule:
    """`speed_m_s` is the basic speed, the code's or the measured one; c_s c_d depends on it."""
    shape = exposure.shape
    height_m, width_m = shape.height_m, shape.width_m

    def coefficient(storey: Storey) -> float:
        windward, leeward, correlation = _wall_terms(height_m / storey.depth_m, climate.dutch)
        return correlation * (windward - leeward)

    def leeward_share(storey: Storey) -> float:
        windward, leeward, _ = _wall_terms(height_m / storey.depth_m, climate.dutch)
        return -leeward / (windward - leeward)

    # The Dutch annex steps the leeward wall too; the EN recommends z_e = h there, 7.2.2 (1).
    faces = "Front and back carry" if climate.dutch else "The front carries"
    back = " The back carries the pressure at h, and q is the mean of both, weighted by c_pe."
    factor, factor_steps, notices = _structural_factor(exposure, climate, speed_m_s)
    friction, friction_steps = _friction(exposure)
    if height_m / shape.depth_m > LAST_HEIGHT_OVER_DEPTH:
        notices += (
            "The building is more slender than h/d = 5, where table 7.1 of the Eurocode ends. "
            "The storey loads use its last row. A force coefficient (7.6) can give a higher load"
            + ("." if exposure.site_file.dynamics else ": [dynamics] computes that."),
        )
    return Rule(
        f"{faces} the pressure at a reference height (EN 1991-1-4, figure 7.4): b for "
        "the part up to b, h for the top b metres, and between them the top of each band. A "
        "building no higher than b carries the pressure at h all over."
        f"{'' if climate.dutch else back} Where friction counts, "
        "c_fr q_p(h) A acts on the roofs and side walls.",
        lambda bottom_m, top_m: walls.reference_height_m(top_m, width_m, height_m),
        coefficient,
        factor,
        (*_coefficient_steps(exposure, climate.dutch), *factor_steps, *friction_steps),
        friction,
        cuts_m=(width_m, height_m - width_m) if height_m > 2 * width_m else (width_m,),
        share_at_top=None if climate.dutch else leeward_share,
        notices=notices,
    )


def _wall_terms(height_over_depth: float, dutch: bool) -> tuple[float, float, float]:
    """c_pe,10 of zones D and E, and the factor for their lack of correlation, 7.2.2 (3)."""
    zones = walls.wall_coefficients(height_over_depth, dutch=dutch)
    correlation = 0.85 if dutch else float(np.interp(height_over_depth, (1, 5), (0.85, 1)))
    return zones["D"].large, zones["E"].large, correlation


def _coefficient_steps(exposure: LoadedBuilding, dutch: bool) -> tuple[Step, ...]:
    shape = exposure.shape
    ratio = shape.height_m / shape.storeys[0].depth_m
    windward, leeward, correlation = _wall_terms(ratio, dutch)
    source = "Dutch annex, " if dutch else _EN
    rule = "for every h/d" if dutch else "0.85 up to h/d = 1, rising to 1 at h/d = 5"
    return (
        Step("slenderness", "h/d", ratio, "", "of the ground floor; each storey takes its own d"),
        Step("windward", "c_pe,D", windward, "", "windward wall", source + "table 7.1"),
        Step("leeward", "c_pe,E", leeward, "", "leeward wall, linear in h/d", source + "table 7.1"),
        Step("correlation", "k", correlation, "", f"lack of correlation, {rule}", source + "7.2.2"),
        Step("coefficient", "c", correlation * (windward - leeward), "", "k (c_pe,D − c_pe,E)"),
    )


def _structural_factor(
    exposure: LoadedBuilding, climate: WindClimate, speed_m_s: float
) -> tuple[float, tuple[Step, ...], tuple[str, ...]]:
    if given := exposure.building.structural_factor:
        low = climate.dutch and given < DUTCH_MINIMUM
        warning = f"The given c_s c_d of {given:g} is under the Dutch annex's minimum of 0.85."
        return given, (Step("factor", "f", given, "", "c_s c_d, given"),), (warning,) * low

    shape, dynamics = exposure.shape, exposure.site_file.dynamics
    wind = tower_wind(climate, shape.height_m, speed_m_s)
    frequency = exposure.frequency_hz
    damping = damping_ratio(dynamics, exposure.building.material, shape.height_m)
    decrement = math.tau * damping.value
    damping_steps: tuple[Step, ...] = (Step("decrement", "δ", decrement, "", "2π D"),)
    if dynamics and dynamics.aerodynamic_damping:
        finished = towers(exposure.site_file, climate)[exposure.direction]
        tower = replace(finished, shape=shape, along=frequency, damping=damping)
        decrement = tower.sway(wind.reference).decrement
        damping_steps = (tower.force_coefficient.steps[-1], *tower.damping_steps(wind.reference))
    exponent = dynamics.mode_exponent if dynamics else 1.0
    mode = Mode(shape.mean_width_m, shape.height_m, frequency.value, decrement, exponent)
    response = gust_response(wind.reference, mode, "C" if climate.dutch else "B")
    factor = response.dutch_structural_factor if climate.dutch else response.structural_factor
    floor = ("c_s c_d, at least 0.85", "Dutch annex, 6.3.1") if climate.dutch else ("c_s c_d", "")
    steps = (
        Step("mode_width_m", "b", mode.width_m, "m", "b_m stands for b in c_s c_d"),
        Step("frequency_hz", "n", frequency.value, "Hz", frequency.origin),
        Step("damping_ratio", "D", damping.value, "", damping.origin),
        *(step for step in wind.steps if step.key in ("reference_m", "mean_m_s", "turbulence")),
        *damping_steps,
        *structural_factor_steps(response, dutch=False),
        Step("factor", "f", factor, "", *floor),
    )
    return factor, steps, damping.notices


def _friction(exposure: LoadedBuilding) -> tuple[Friction, tuple[Step, ...]]:
    shape, surface = exposure.shape, exposure.building.surface
    sides_m2 = 2 * sum(storey.depth_m * storey.height_m for storey in shape.storeys)
    ratio = (sides_m2 + shape.width_m * shape.depth_m) / (2 * shape.front_area_m2)
    rule = "sides and roof over front and back; friction counts above 4"
    area_step = Step("area_ratio", "A_par/A_perp", ratio, "", rule, _EN + "5.3 (4)")
    if ratio <= 4:
        return Friction(), (area_step,)
    coefficient = FRICTION_COEFFICIENTS[surface]
    start_m = min(2 * shape.width_m, 4 * shape.height_m)
    start = "min(2 b, 4 h): friction acts behind this"
    return Friction(coefficient, on_sides=True, start_m=start_m, at_top=True), (
        area_step,
        Step("friction", "c_fr", coefficient, "", surface, _EN + "table 7.10"),
        Step("friction_start_m", "x", start_m, "m", start, _EN + "7.5 (3)"),
    )
