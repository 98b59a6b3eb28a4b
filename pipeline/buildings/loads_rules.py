"""How the three TGBs turn a pressure into a load on a rectangular building."""

from collections.abc import Callable
from dataclasses import dataclass, field

from pipeline.buildings.dynamics.properties import Property, sway_frequency_hz
from pipeline.buildings.shape import Direction, Shape, Storey
from pipeline.buildings.site_file.tables import Building, SiteFile
from pipeline.codes import tgb1955, tgb1972, tgb1990
from pipeline.codes.interface import Step

# c_fr of TGB 1990 and of EN 1991-1-4 table 7.10.
FRICTION_COEFFICIENTS = {"smooth": 0.01, "rough": 0.02, "very-rough": 0.04}
_KLOET = "Kloet (2024), "


@dataclass(frozen=True)
class LoadedBuilding:
    """One shape of the building, turned to one wind."""

    site_file: SiteFile
    shape: Shape
    direction: Direction

    @property
    def building(self) -> Building:
        assert self.site_file.building is not None
        return self.site_file.building

    @property
    def frequency_hz(self) -> Property:
        """[dynamics] describes the finished building; another height scales it, as 46/h does."""
        dynamics, final = self.site_file.dynamics, self.site_file.final_shape
        assert final is not None
        finished = sway_frequency_hz(dynamics, final.height_m, self.direction)
        here = sway_frequency_hz(dynamics, self.shape.height_m, self.direction)
        if here.value != finished.value or final.height_m == self.shape.height_m:
            return here
        scaled = finished.value * final.height_m / self.shape.height_m
        return Property(scaled, f"that of the finished building × {final.height_m:g}/h")


@dataclass(frozen=True)
class Friction:
    """Acts on roofs, and if `on_sides` on both side walls, from `start_m` behind the front.

    `at_top` takes the pressure at the top of the building for every surface.
    """

    coefficient: float = 0.0
    on_sides: bool = False
    start_m: float = 0.0
    at_top: bool = False

    def length_m(self, storey: Storey) -> float:
        return max(storey.depth_m - self.start_m, 0.0)


@dataclass(frozen=True)
class Rule:
    """A code's model of the load: a band carries factor * coefficient * q(z_e) * its area.

    `reference_height_m` maps a band's bottom and top to z_e, and jumps only at `cuts_m`.
    `factor` holds the size and dynamic factors; `friction.coefficient` includes any that apply.
    `share_at_top` is the part of the coefficient that takes the pressure at the top instead.
    """

    distribution: str
    reference_height_m: Callable[[float, float], float]
    coefficient: Callable[[Storey], float]
    factor: float
    steps: tuple[Step, ...]
    friction: Friction = field(default_factory=Friction)
    cuts_m: tuple[float, ...] = ()
    share_at_top: Callable[[Storey], float] | None = None
    notices: tuple[str, ...] = ()


def tgb1955_rule(exposure: LoadedBuilding) -> Rule:
    shape = exposure.shape
    large = max(shape.width_m, shape.height_m) > tgb1955.LARGE_SURFACE_M
    factor = tgb1955.LARGE_SURFACE_FACTOR if large else 1.0
    return Rule(
        "The high pressure at the top acts over the whole height. The code has no friction.",
        lambda bottom_m, top_m: shape.height_m,
        lambda storey: tgb1955.WINDWARD + tgb1955.LEEWARD,
        factor,
        (
            _coefficient_step(tgb1955.WINDWARD, tgb1955.LEEWARD),
            Step("factor", "f", factor, "", "0.85 if b or h is over 10 m", _KLOET + "2.3.3"),
        ),
    )


def tgb1972_rule(exposure: LoadedBuilding) -> Rule:
    shape, given = exposure.shape, exposure.building.tgb1972_dynamic_factor
    factor, notices = given or 1.0, []
    origin = "φ_1, given" if given else "φ_1; applies from h = 60 m or over h/b = 5"
    if given is None and tgb1972.needs_dynamic_factor(shape.height_m, shape.mean_width_m):
        origin = "φ_1 applies, but was not given"
        notices.append(
            "TGB 1972 asks for a dynamic factor here, to be read from its charts. It is taken as "
            "1, so that load is too low: give building.tgb1972_dynamic_factor."
        )
    return Rule(
        "The pressure follows the table over the height, read at the middle of each band. "
        + _friction_words(exposure),
        lambda bottom_m, top_m: (bottom_m + top_m) / 2,
        lambda storey: tgb1972.WINDWARD + tgb1972.LEEWARD,
        factor,
        (
            _coefficient_step(tgb1972.WINDWARD, tgb1972.LEEWARD),
            Step("factor", "f", factor, "", origin, _KLOET + "(2.28)"),
            Step("friction", "c_fr", tgb1972.FRICTION, "", "any surface", _KLOET + "table 2.11"),
        ),
        Friction(factor * tgb1972.FRICTION, exposure.building.tgb_side_friction),
        notices=tuple(notices),
    )


def tgb1990_rule(exposure: LoadedBuilding) -> Rule:
    shape, building = exposure.shape, exposure.building
    response = tgb1990.Response(shape.height_m, shape.mean_width_m)
    dynamic_factor, dynamic_steps = _tgb1990_dynamic_factor(exposure, response)
    factor = response.size_factor * dynamic_factor
    friction = FRICTION_COEFFICIENTS[building.surface]
    constant_m = min(shape.width_m, shape.height_m)
    background = "1 / (0.94 + 0.021 h^{2/3} + 0.029 b_m^{2/3})"
    size = "(1 + 7 I(h) √B) / (1 + 7 I(h))"
    return Rule(
        "Up to a height b the pressure is that at b, or at the top of a lower building. Above b "
        "it follows the profile, read at the middle of each band. " + _friction_words(exposure),
        lambda bottom_m, top_m: max((bottom_m + top_m) / 2, constant_m),
        lambda storey: tgb1990.WINDWARD + tgb1990.LEEWARD,
        factor,
        (
            _coefficient_step(tgb1990.WINDWARD, tgb1990.LEEWARD),
            Step("intensity", "I(h)", response.intensity, "", "1 / ln(h/0.2)", _KLOET + "(2.35)"),
            Step("background", "B", response.background, "", background, _KLOET + "appendix B"),
            Step("size_factor", "C_dim", response.size_factor, "", size, _KLOET + "(2.34)"),
            *dynamic_steps,
            Step("factor", "f", factor, "", "C_dim φ_1", _KLOET + "table 2.1"),
            Step("friction", "c_fr", friction, "", building.surface, _KLOET + "table 2.11"),
        ),
        Friction(factor * friction, building.tgb_side_friction),
        cuts_m=(constant_m,),
    )


def _tgb1990_dynamic_factor(
    exposure: LoadedBuilding, response: tgb1990.Response
) -> tuple[float, tuple[Step, ...]]:
    factor, steps = 1.0, []
    if tgb1990.needs_dynamic_factor(response.height_m, response.width_m):
        frequency, dynamics = exposure.frequency_hz, exposure.site_file.dynamics
        material = exposure.building.material
        damping, origin = tgb1990.DAMPING_RATIOS[material], f"for {material}"
        if dynamics and dynamics.damping_ratio:
            damping, origin = dynamics.damping_ratio, "given"
        resonance = response.resonance(frequency.value, damping)
        formula = "0.0394 f_e^{−2/3} / (D (1 + 0.10 f_e h)(1 + 0.16 f_e b_m))"
        factor = response.dynamic_factor(frequency.value, damping)
        steps = [
            Step("frequency_hz", "f_e", frequency.value, "Hz", frequency.origin),
            Step("damping_ratio", "D", damping, "", origin, _KLOET + "appendix B"),
            Step("resonance", "E", resonance, "", formula, "NEN 6702, annex A.4"),
        ]
    formula = "(1 + 7 I(h) √(B + E)) / (1 + 7 I(h) √B) if h > 50 m and h/b > 5, else 1"
    return factor, (*steps, Step("dynamic_factor", "φ_1", factor, "", formula, _KLOET + "(2.30)"))


def _coefficient_step(windward: float, leeward: float) -> Step:
    formula = f"{windward:g} windward + {leeward:g} leeward"
    return Step("coefficient", "c", windward + leeward, "", formula, _KLOET + "table 2.9")


def _friction_words(exposure: LoadedBuilding) -> str:
    if exposure.building.tgb_side_friction:
        return "Friction f c_fr q A acts on the roofs and both side walls."
    return (
        "Friction f c_fr q A is counted on the roofs alone, as by Kloet (2024). Some designers "
        "counted the side walls too; leaving them out does not overstate the original design."
    )
