"""One shape of a building, turned to one wind, as a code's load rule takes it."""

import math
from dataclasses import replace
from functools import partial

from pipeline.buildings.dynamics.properties import Property, damping_ratio, sway_frequency_hz
from pipeline.buildings.dynamics.tower import force_coefficient, towers
from pipeline.buildings.dynamics.wind import tower_wind
from pipeline.buildings.model import Building
from pipeline.buildings.shape import Direction, Shape
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.structural_factor import Mode, Sway
from pipeline.codes.interface import Step
from pipeline.codes.load_rule import Friction, LoadedBuilding, LoadRule
from pipeline.core.notices import Phrase

# The steps of a load rule that hold for a rectangular plan only.
_OF_WALLS = {"slenderness", "windward", "leeward", "correlation", "coefficient"}
_OF_WALLS |= {"area_ratio", "friction", "friction_start_m"}


def exposed(
    building: Building, shape: Shape, direction: Direction, climate: WindClimate, speed_m_s: float
) -> LoadedBuilding:
    """`shape` is turned to the wind. c_s c_d depends on the basic speed v_b, `speed_m_s`."""
    frequency = _frequency_hz(building, shape, direction)
    return LoadedBuilding(
        height_m=shape.height_m,
        width_m=shape.width_m,
        depth_m=shape.depth_m,
        ground_depth_m=shape.storeys[0].mean_depth_m,
        front_area_m2=shape.front_area_m2,
        side_area_m2=sum(storey.depth_m * storey.height_m for storey in shape.storeys),
        frequency_hz=frequency.value,
        frequency_origin=frequency.origin,
        material=building.material,
        surface=building.surface,
        side_friction=building.tgb_side_friction,
        given_damping_ratio=building.dynamics.damping_ratio if building.dynamics else None,
        given_factors={
            "tgb1972": building.tgb1972_dynamic_factor,
            "eurocode": building.structural_factor,
        },
        annex=climate.annex,
        sway=partial(_sway, building, shape, direction, climate, speed_m_s),
    )


def with_force_coefficient(
    rule: LoadRule, building: Building, shape: Shape, climate: WindClimate
) -> LoadRule:
    """The rule for a round or polygonal plan: c_f in place of the walls and the friction.

    EN 1991-1-4:2005, (5.4). The sources have no such coefficient of the older codes, and a
    square's would flatter the original design, so they take the Eurocode's.
    """
    assert building.dynamics is not None
    wind = tower_wind(climate, shape.height_m, climate.life_factor * climate.code_speed_m_s)
    found = force_coefficient(building.dynamics, shape, wind)
    steps = (
        *(replace(step, key=f"plan_{step.key}") for step in found.steps),
        *(step for step in rule.steps if step.key not in _OF_WALLS),
    )
    return LoadRule(
        (Phrase("loads.round-method"),),
        rule.reference_height_m,
        lambda depth_m: found.value,
        rule.factor,
        steps,
        Friction(),
        rule.cuts_m,
        notices=rule.notices,
    )


def _frequency_hz(building: Building, shape: Shape, direction: Direction) -> Property:
    """The dynamics describe the finished building; another height scales them, as 46/h does."""
    final_m = building.final_shape.height_m
    finished = sway_frequency_hz(building.dynamics, final_m, direction)
    here = sway_frequency_hz(building.dynamics, shape.height_m, direction)
    if here.value != finished.value or final_m == shape.height_m:
        return here
    origin = Phrase("loads.scaled-frequency", height_m=final_m)
    return Property(finished.value * final_m / shape.height_m, origin)


def _sway(
    building: Building, shape: Shape, direction: Direction, climate: WindClimate, speed_m_s: float
) -> Sway:
    dynamics, frequency = building.dynamics, _frequency_hz(building, shape, direction)
    wind = tower_wind(climate, shape.height_m, speed_m_s)
    damping = damping_ratio(dynamics, building.material, shape.height_m)
    decrement = math.tau * damping.value
    damping_steps: tuple[Step, ...] = (Step("decrement", "δ", decrement, "", "2π D"),)
    if dynamics and dynamics.aerodynamic_damping:
        finished = towers(building, climate)[direction]
        tower = replace(finished, shape=shape, along=frequency, damping=damping)
        decrement = tower.sway(wind.reference).decrement
        damping_steps = (tower.force_coefficient.steps[-1], *tower.damping_steps(wind.reference))
    exponent = dynamics.mode_exponent if dynamics else 1.0
    mode = Mode(shape.mean_width_m, shape.height_m, frequency.value, decrement, exponent)
    steps = (
        Step("damping_ratio", "D", damping.value, "", damping.origin),
        *(step for step in wind.steps if step.key in ("reference_m", "mean_m_s", "turbulence")),
        *damping_steps,
    )
    return Sway(wind.reference, mode, steps, damping.notices)
