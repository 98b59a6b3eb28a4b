"""How a code turns its pressure into a load on a rectangular building: what goes in and out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pipeline.codes.eurocode.annexes import DUTCH_ANNEX, NationalAnnex
from pipeline.codes.interface import Step
from pipeline.codes.sources import KLOET
from pipeline.core.notices import Notice, Phrase, Words

if TYPE_CHECKING:
    from pipeline.codes.eurocode.structural_factor import Sway

FRICTION_COEFFICIENTS = {"smooth": 0.01, "rough": 0.02, "very-rough": 0.04}


@dataclass(frozen=True)
class LoadedBuilding:
    """A building as one wind meets it: the width lies across that wind and the depth along it.

    Width and depth are the largest of any storey. The areas are of one face each.
    """

    height_m: float
    width_m: float
    depth_m: float
    ground_depth_m: float
    front_area_m2: float
    side_area_m2: float
    frequency_hz: float
    frequency_origin: Words = ""
    material: str = "concrete"
    surface: str = "very-rough"
    side_friction: bool = False
    """Whether the TGBs count friction on the side walls too."""
    given_damping_ratio: float | None = None
    given_factors: Mapping[str, float | None] = field(default_factory=dict)
    """By the key of a code, a dynamic or structural factor to use in place of its own."""
    annex: NationalAnnex = DUTCH_ANNEX
    sway: "Callable[[], Sway] | None" = None
    """The mode and the wind that c_s c_d needs; called only where that is not given."""

    @classmethod
    def block(cls, height_m: float, width_m: float, depth_m: float) -> "LoadedBuilding":
        """A plain block that sways at 46/h, EN 1991-1-4:2005, (F.2)."""
        areas_m2 = (height_m * width_m, height_m * depth_m)
        return cls(height_m, width_m, depth_m, depth_m, *areas_m2, 46 / height_m)

    @property
    def mean_width_m(self) -> float:
        """b_m, rounded so that a sum of storeys does not cross a code's limit by 1e-15 m."""
        return round(self.front_area_m2 / self.height_m, 6)

    def friction_step(self, source: Words) -> Step:
        """c_fr of its surface, which TGB 1990 and EN 1991-1-4:2005, table 7.10, give alike."""
        coefficient, surface = FRICTION_COEFFICIENTS[self.surface], f"friction.{self.surface}"
        return Step("friction", "c_fr", coefficient, "", Phrase(surface), source)

    @property
    def tgb_friction(self) -> Phrase:
        """Where friction is counted under TGB 1972 and TGB 1990."""
        return Phrase("tgb.friction-on-sides" if self.side_friction else "tgb.friction-on-roofs")


@dataclass(frozen=True)
class Friction:
    """Acts on roofs, and if `on_sides` on both side walls, from `start_m` behind the front.

    `at_top` takes the pressure at the top of the building for every surface.
    """

    coefficient: float = 0.0
    on_sides: bool = False
    start_m: float = 0.0
    at_top: bool = False

    def length_m(self, depth_m: float) -> float:
        """The part of a storey's depth on which friction acts."""
        return max(depth_m - self.start_m, 0.0)


@dataclass(frozen=True)
class LoadRule:
    """A code's model of the load: a band carries factor * coefficient * q(z_e) * its area.

    `method` says so in whole sentences.
    `reference_height_m` maps a band's bottom and top to z_e, and jumps only at `cuts_m`.
    `factor` holds the size and dynamic factors; `friction.coefficient` includes any that apply.
    `share_at_top` is the part of the coefficient that takes the pressure at the top instead.
    It and `coefficient` take the depth of a storey in m.
    `parapet_coefficient` takes a parapet's length and height; without it, that is more wall.
    """

    method: tuple[Phrase, ...]
    reference_height_m: Callable[[float, float], float]
    coefficient: Callable[[float], float]
    factor: float
    steps: tuple[Step, ...]
    friction: Friction = field(default_factory=Friction)
    cuts_m: tuple[float, ...] = ()
    share_at_top: Callable[[float], float] = lambda depth_m: 0.0
    notices: tuple[Notice, ...] = ()
    parapet_coefficient: Callable[[float, float], float] | None = None


def tgb_coefficient_step(windward: float, leeward: float) -> Step:
    """The sum of both walls' coefficients in a TGB, Kloet (2024), table 2.9.

    >>> tgb_coefficient_step(0.9, 0.4).value
    1.3
    """
    formula = Phrase("tgb.both-walls", windward=windward, leeward=leeward)
    return Step("coefficient", "c", windward + leeward, "", formula, KLOET.table("2.9"))
