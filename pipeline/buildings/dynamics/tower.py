"""The building as a vibrating tower, seen from each side that the wind can meet."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from pipeline.buildings.dynamics.properties import GIVEN, Property, damping_ratio, sway_frequency_hz
from pipeline.buildings.dynamics.wind import TowerWind, tower_wind
from pipeline.buildings.model import Building, Dynamics
from pipeline.buildings.shape import Direction, Shape
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode import force_coefficients
from pipeline.codes.eurocode.structural_factor import Mode, ReferenceWind
from pipeline.codes.foreign.cnr import Prism
from pipeline.codes.interface import AIR_DENSITY_KG_M3, Step
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Notice, Phrase

OTHER_SIDE: dict[Direction, Direction] = {"width": "depth", "depth": "width"}

# Mass over gross volume: from an empty shed to solid concrete, and what buildings usually have.
_POSSIBLE_KG_M3 = (10, 2500)
_USUAL_KG_M3 = (80, 700)
_ESTIMATE_FROM_M = 50
# Treels holds this damping to be on the safe side for comfort.
_SAFE_DAMPING = 0.01


@dataclass(frozen=True)
class Tower:
    """`shape` is turned so that the wind meets its width. Frequencies are in Hz.

    `of_blocks` says that it is the shaft of a building with wings or a podium.
    """

    direction: Direction
    shape: Shape
    inputs: Dynamics
    along: Property
    across: Property
    damping: Property
    force_coefficient: Calculation
    of_blocks: bool = False

    @property
    def prism(self) -> Prism:
        """The tower as CNR-DT 207 takes it."""
        sizes_m = (self.shape.width_m, self.shape.depth_m, self.shape.height_m)
        inputs = self.inputs
        return Prism(*sizes_m, inputs.mass_kg_per_m, self.damping.value, inputs.mode_exponent)

    @property
    def is_round(self) -> bool:
        """Whether it is a cylinder, to which the spectra of a rectangle's wake do not apply."""
        return self.inputs.plan == "circular"

    @property
    def torsion_frequency_hz(self) -> float | None:
        """None where none is given, and for a cylinder, which the wind does not twist."""
        return None if self.is_round else self.inputs.torsion_frequency_hz

    @property
    def structural_decrement(self) -> float:
        """δ_s, the logarithmic decrement of the structure alone."""
        return math.tau * self.damping.value

    def aerodynamic_decrement(self, wind: ReferenceWind) -> float:
        """δ_a, EN 1991-1-4:2005, (F.18); it damps only the sway along the wind."""
        if not self.inputs.aerodynamic_damping:
            return 0.0
        drag = self.force_coefficient.value * AIR_DENSITY_KG_M3 * self.shape.width_m * wind.mean_m_s
        return drag / (2 * self.along.value * self.inputs.mass_kg_per_m)

    def sway(self, wind: ReferenceWind) -> Mode:
        """The mode along the wind."""
        decrement = self.structural_decrement + self.aerodynamic_decrement(wind)
        shape, exponent = self.shape, self.inputs.mode_exponent
        return Mode(shape.width_m, shape.height_m, self.along.value, decrement, exponent)

    def damping_steps(self, wind: ReferenceWind) -> tuple[Step, ...]:
        """The steps to the decrement δ of the sway, EN 1991-1-4:2005, (F.15)."""
        total = self.sway(wind).decrement
        if not self.inputs.aerodynamic_damping:
            return (Step("decrement", "δ", total, "", "2π D", "EN 1991-1-4 (F.15)"),)
        aerodynamic, formula = self.aerodynamic_decrement(wind), "c_f ρ b v_m / (2 n m)"
        return (
            Step("aerodynamic_decrement", "δ_a", aerodynamic, "", formula, "EN 1991-1-4 (F.18)"),
            Step("decrement", "δ", total, "", "2π D + δ_a", "EN 1991-1-4 (F.15)"),
        )


def towers(building: Building, climate: WindClimate) -> dict[Direction, Tower]:
    """The building as it will stand, for wind onto each face. It must have `dynamics`."""
    inputs, shape = building.dynamics, building.final_shape.shaft
    assert inputs is not None
    _require_physical(inputs, shape)
    height_m = shape.height_m
    winds = tower_winds(building, climate, climate.life_factor * climate.code_speed_m_s)
    return {
        direction: Tower(
            direction,
            shape.facing(direction),
            inputs,
            sway_frequency_hz(inputs, height_m, direction),
            sway_frequency_hz(inputs, height_m, other),
            damping_ratio(inputs, building.material, height_m),
            force_coefficient(inputs, shape.facing(direction), winds[direction]),
            of_blocks=shape != building.final_shape and not building.shape.is_prism,
        )
        for direction, other in OTHER_SIDE.items()
    }


def tower_winds(
    building: Building, climate: WindClimate, basic_m_s: float
) -> dict[Direction, TowerWind]:
    """The wind onto each face of the building as it will stand, over that side's terrain."""
    height_m, bearing_deg = building.final_shape.height_m, building.bearing_deg
    return {
        each: tower_wind(climate.meeting(height_m, bearing_deg, each), height_m, basic_m_s)
        for each in OTHER_SIDE
    }


def doubts(tower: Tower) -> Iterator[Notice]:
    """What looks wrong in the description of the tower."""
    yield from tower.damping.notices
    if tower.is_round:
        yield Notice("round-tower")
    density = _density_kg_m3(tower.inputs, tower.shape)
    if not _USUAL_KG_M3[0] <= density <= _USUAL_KG_M3[1]:
        yield Notice("mass-unusual", density_kg_m3=density)
    estimate_hz = sway_frequency_hz(None, tower.shape.height_m, tower.direction).value
    for sway in (tower.along, tower.across):
        if not 1 / 3 <= sway.value / estimate_hz <= 3:
            yield Notice("frequency-unusual", frequency_hz=sway.value, estimate_hz=estimate_hz)


def assumptions(tower: Tower) -> Iterator[Notice]:
    """What stands in for the things that the description leaves out."""
    inputs, shape, damping = tower.inputs, tower.shape, tower.damping.value
    if inputs.frequency_hz is None and inputs.deflection_m is None:
        code = (
            "frequency-estimated"
            if shape.height_m > _ESTIMATE_FROM_M
            else "frequency-estimated-low"
        )
        yield Notice(code, frequency_hz=tower.along.value, from_height_m=_ESTIMATE_FROM_M)
    if inputs.cross_frequency_hz is None and shape.width_m != shape.depth_m:
        yield Notice("one-sway-frequency")
    if inputs.torsion_frequency_hz is None and not tower.is_round:
        yield Notice("torsion-left-out")
    if inputs.damping_ratio is None and damping > _SAFE_DAMPING:
        rise = math.sqrt(damping / _SAFE_DAMPING) - 1
        yield Notice("damping-estimated", damping_ratio=damping, rise=rise)
    if tower.of_blocks:
        yield Notice("tower-of-blocks", width_m=shape.width_m, depth_m=shape.depth_m)
    elif not shape.is_prism:
        yield Notice("tower-largest-plan")
    if inputs.plan == "polygonal":
        yield Notice("tower-square-around-plan", plan=inputs.plan)


def _density_kg_m3(inputs: Dynamics, shape: Shape) -> float:
    return inputs.mass_kg_per_m / (shape.width_m * shape.depth_m)


def _require_physical(inputs: Dynamics, shape: Shape) -> None:
    plan = {"width_m": shape.width_m, "depth_m": shape.depth_m}
    density = _density_kg_m3(inputs, shape)
    if not _POSSIBLE_KG_M3[0] <= density <= _POSSIBLE_KG_M3[1]:
        mass = {"mass_kg_per_m": inputs.mass_kg_per_m, "density_kg_m3": density}
        cause = Phrase("tower.impossible-mass", **mass, **plan)
        raise FaultyInputError.at("dynamics.mass_kg_per_m", cause)
    if inputs.corner_radius_m > min(shape.width_m, shape.depth_m) / 2:
        cause = Phrase("tower.impossible-corner", radius_m=inputs.corner_radius_m, **plan)
        raise FaultyInputError.at("dynamics.corner_radius_m", cause)
    if inputs.plan != "rectangular" and shape.width_m != shape.depth_m:
        cause = Phrase("tower.impossible-plan", plan=inputs.plan, **plan)
        raise FaultyInputError.at("dynamics.plan", cause)


def force_coefficient(inputs: Dynamics, shape: Shape, wind: TowerWind) -> Calculation:
    """c_f as given, or from the plan of a shape that is turned to the design `wind`."""
    width_m, height_m, radius_m = shape.width_m, shape.height_m, inputs.corner_radius_m
    if inputs.force_coefficient is not None:
        given = Step("force_coefficient", "c_f", inputs.force_coefficient, "", GIVEN)
        return Calculation((given,))
    if inputs.sides is not None:
        return force_coefficients.polygon(inputs.sides, width_m, height_m, wind.top_m_s, radius_m)
    if inputs.roughness_mm is not None:
        peak_m_s = math.sqrt(2000 * wind.peak_kn_m2 / AIR_DENSITY_KG_M3)
        return force_coefficients.cylinder(width_m, height_m, peak_m_s, inputs.roughness_mm)
    return force_coefficients.rectangle(width_m, shape.depth_m, height_m, radius_m)
