"""The building as a vibrating tower, seen from each side that the wind can meet."""

import math
from dataclasses import dataclass

from pipeline.buildings.dynamics.properties import Property, damping_ratio, sway_frequency_hz
from pipeline.buildings.dynamics.wind import TowerWind, tower_wind
from pipeline.buildings.shape import Direction, Shape
from pipeline.buildings.site_file.dynamics import Dynamics
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.calculation import Calculation
from pipeline.codes.eurocode import force_coefficients
from pipeline.codes.eurocode.structural_factor import Mode, ReferenceWind
from pipeline.codes.foreign.cnr import Prism
from pipeline.codes.interface import AIR_DENSITY_KG_M3, Step
from pipeline.core.errors import InputError

OTHER_SIDE: dict[Direction, Direction] = {"width": "depth", "depth": "width"}

# Mass over gross volume: from an empty shed to solid concrete, and what buildings usually have.
_POSSIBLE_KG_M3 = (10, 2500)
_USUAL_KG_M3 = (80, 700)
_ESTIMATE_FROM_M = 50
# Treels holds this damping to be on the safe side for comfort.
_SAFE_DAMPING = 0.01


@dataclass(frozen=True)
class Tower:
    """`shape` is turned so that the wind meets its width. Frequencies are in Hz."""

    direction: Direction
    shape: Shape
    inputs: Dynamics
    along: Property
    across: Property
    damping: Property
    force_coefficient: Calculation

    @property
    def prism(self) -> Prism:
        return Prism(
            self.shape.width_m,
            self.shape.depth_m,
            self.shape.height_m,
            self.inputs.mass_kg_per_m,
            self.damping.value,
            self.inputs.mode_exponent,
        )

    @property
    def structural_decrement(self) -> float:
        return math.tau * self.damping.value

    def aerodynamic_decrement(self, wind: ReferenceWind) -> float:
        """δ_a, EN 1991-1-4 (F.18); it damps only the sway along the wind."""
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
        total = self.sway(wind).decrement
        if not self.inputs.aerodynamic_damping:
            return (Step("decrement", "δ", total, "", "2π D", "EN 1991-1-4 (F.15)"),)
        aerodynamic, formula = self.aerodynamic_decrement(wind), "c_f ρ b v_m / (2 n m)"
        return (
            Step("aerodynamic_decrement", "δ_a", aerodynamic, "", formula, "EN 1991-1-4 (F.18)"),
            Step("decrement", "δ", total, "", "2π D + δ_a", "EN 1991-1-4 (F.15)"),
        )


def towers(site_file: SiteFile, climate: WindClimate) -> dict[Direction, Tower]:
    """The building as it will stand, for a site file with `[dynamics]`."""
    inputs, building, shape = site_file.dynamics, site_file.building, site_file.final_shape
    assert inputs is not None and building is not None and shape is not None
    _require_physical(inputs, shape)
    height_m = shape.height_m
    design_wind = tower_wind(climate, height_m, climate.code_speed_m_s)
    return {
        direction: Tower(
            direction,
            shape.facing(direction),
            inputs,
            sway_frequency_hz(inputs, height_m, direction),
            sway_frequency_hz(inputs, height_m, other),
            damping_ratio(inputs, building.material, height_m),
            _force_coefficient(inputs, shape.facing(direction), design_wind),
        )
        for direction, other in OTHER_SIDE.items()
    }


def doubts(tower: Tower) -> list[str]:
    """What looks wrong in the description of the tower, and then what is assumed."""
    inputs, shape, found = tower.inputs, tower.shape, [*tower.damping.notices]
    density = _density_kg_m3(inputs, shape)
    if not _USUAL_KG_M3[0] <= density <= _USUAL_KG_M3[1]:
        found.append(
            f"dynamics.mass_kg_per_m means {density:.0f} kg per m³ of building, which is unusual. "
            "Accelerations fall in proportion to the mass: check it."
        )
    estimate_hz = sway_frequency_hz(None, shape.height_m, tower.direction).value
    for sway in (tower.along, tower.across):
        if not 1 / 3 <= sway.value / estimate_hz <= 3:
            found.append(
                f"A natural frequency of {sway.value:.3g} Hz is far from 46/h = {estimate_hz:.2f} "
                "Hz. Check its unit: not a period in s, a value in rad/s or a deflection in mm."
            )
    return [*found, *assumptions(tower)]


def assumptions(tower: Tower) -> list[str]:
    inputs, shape, found = tower.inputs, tower.shape, []
    if inputs.frequency_hz is None and inputs.deflection_m is None:
        scope = f", meant for buildings over {_ESTIMATE_FROM_M} m"
        found.append(
            f"The natural frequency is the estimate 46/h = {tower.along.value:.2f} Hz"
            f"{scope if shape.height_m <= _ESTIMATE_FROM_M else ''}. "
            "Give dynamics.frequency_hz from a structural model."
        )
    if inputs.cross_frequency_hz is None and shape.width_m != shape.depth_m:
        found.append(
            "The building is taken to sway at one frequency in both directions. "
            "Give dynamics.cross_frequency_hz if they differ."
        )
    if inputs.torsion_frequency_hz is None:
        found.append(
            "Torsion is left out of the accelerations, so the combined values are too low. "
            "Give dynamics.torsion_frequency_hz."
        )
    if inputs.damping_ratio is None and tower.damping.value > _SAFE_DAMPING:
        found.append(
            f"The damping of {tower.damping.value:.1%} is an estimate. With the 1% that Treels "
            "calls safe, accelerations are up to "
            f"{math.sqrt(tower.damping.value / _SAFE_DAMPING) - 1:.0%} higher."
        )
    if len({(storey.width_m, storey.depth_m) for storey in shape.storeys}) > 1:
        found.append(
            "The dynamic response takes the largest plan and one mass per metre over the whole "
            "height, though the added storeys have another plan."
        )
    if inputs.plan != "rectangular":
        found.append(
            f"The {inputs.plan} plan enters c_f and the checks for vortex shedding and galloping. "
            "The across-wind and torsional response are those of the square around it, outside "
            "their methods' range."
        )
    return found


def _density_kg_m3(inputs: Dynamics, shape: Shape) -> float:
    return inputs.mass_kg_per_m / (shape.width_m * shape.depth_m)


def _require_physical(inputs: Dynamics, shape: Shape) -> None:
    plan = f"{shape.width_m:g} m by {shape.depth_m:g} m"
    density = _density_kg_m3(inputs, shape)
    if not _POSSIBLE_KG_M3[0] <= density <= _POSSIBLE_KG_M3[1]:
        raise InputError(
            f"dynamics.mass_kg_per_m: {inputs.mass_kg_per_m:.10g} on a plan of {plan} is "
            f"{density:.4g} kg/m³, which no building has. Give kilograms per metre of height."
        )
    if inputs.corner_radius_m > min(shape.width_m, shape.depth_m) / 2:
        raise InputError(
            f"dynamics.corner_radius_m: {inputs.corner_radius_m:g} m does not fit a plan of "
            f"{plan}. Give it in metres, at most half the shorter side."
        )
    if inputs.plan != "rectangular" and shape.width_m != shape.depth_m:
        raise InputError(
            f"dynamics.plan: a {inputs.plan} plan cannot be {plan}. Give the diameter of the "
            "circle around it as both width_m and depth_m."
        )


def _force_coefficient(inputs: Dynamics, shape: Shape, wind: TowerWind) -> Calculation:
    width_m, height_m, radius_m = shape.width_m, shape.height_m, inputs.corner_radius_m
    if inputs.force_coefficient is not None:
        given = Step("force_coefficient", "c_f", inputs.force_coefficient, "", "given")
        return Calculation((given,))
    if inputs.sides is not None:
        return force_coefficients.polygon(inputs.sides, width_m, height_m, wind.top_m_s, radius_m)
    if inputs.roughness_mm is not None:
        peak_m_s = math.sqrt(2000 * wind.peak_kn_m2 / AIR_DENSITY_KG_M3)
        return force_coefficients.cylinder(width_m, height_m, peak_m_s, inputs.roughness_mm)
    return force_coefficients.rectangle(width_m, shape.depth_m, height_m, radius_m)
