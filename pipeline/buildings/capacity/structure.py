"""What a building weighs and stands on, as the checks take it: see docs/reference/capacity.md."""

from dataclasses import dataclass

from pipeline.buildings.shape import Direction
from pipeline.codes.partial_factors import PartialFactors, SafetyLevel, factors_at

# NEN 8707, by Kloet (2024), 4.3.
ALLOWED_INCREASE = 0.15
# f_ck / 1.5 of C20/25.
CONCRETE_STRENGTH_N_MM2 = 20 / 1.5


@dataclass(frozen=True)
class FloorLoad:
    """Characteristic. Any combination factor is already in the variable load."""

    permanent_kn_m2: float
    variable_kn_m2: float


@dataclass(frozen=True)
class Floor:
    """Level 0 is the ground floor, and level n the top of storey n."""

    level: int
    old: FloorLoad
    new: FloorLoad


@dataclass(frozen=True)
class Support:
    """A column or wall on its piles. `wall` names the stability wall whose wind it takes."""

    name: str
    area_m2: float
    piles: int
    wall: str | None = None
    other_permanent_kn: float = 0.0
    new_other_permanent_kn: float | None = None
    added_area_m2: float | None = None
    added_storey_kn: float = 0.0
    pile_capacity_kn: float | None = None
    thickness_m: float | None = None
    length_m: float | None = None
    floors: tuple[Floor, ...] = ()


@dataclass(frozen=True)
class FactorSets:
    """For the old situation, for what stays of the building, and for what is added."""

    old: PartialFactors | None = None
    existing: PartialFactors | None = None
    added: PartialFactors | None = None


@dataclass(frozen=True)
class Capacity:
    """Weights and supports. `assumed` names the values that nobody stated."""

    floors: tuple[Floor, ...]
    supports: tuple[Support, ...]
    added_floor: FloorLoad
    added_roof: FloorLoad | None = None
    allowed_increase: float = ALLOWED_INCREASE
    concrete_strength_n_mm2: float = CONCRETE_STRENGTH_N_MM2
    safety_level: SafetyLevel = "alteration"
    factors: FactorSets = FactorSets()
    assumed: frozenset[str] = frozenset()

    def factors_in(
        self, consequence_class: str
    ) -> tuple[PartialFactors, PartialFactors, PartialFactors]:
        """Old, existing and added. The old default to the existing, to compare like with like."""
        given = self.factors
        existing = given.existing or factors_at(self.safety_level, consequence_class)
        return given.old or existing, existing, given.added or factors_at("new", consequence_class)


@dataclass(frozen=True)
class TimberWall:
    """A stack of CLT panels, one in each added storey, that takes `share` of their wind."""

    name: str
    direction: Direction
    share: float
    length_m: float
    thickness_mm: float
    modulus_n_mm2: float
    shear_modulus_n_mm2: float
    hold_down_n_mm: float
    bracket_n_mm: float
    brackets: int
    net_thickness_mm: float | None = None
    vertical_kn_m: float = 0.0
    hold_down_capacity_kn: float | None = None
    bracket_capacity_kn: float | None = None
    opening_width_m: float | None = None
    opening_height_m: float | None = None


@dataclass(frozen=True)
class ArchiveLoad:
    """The characteristic wind load in the original calculation, about the foundation level."""

    direction: Direction
    shear_kn: float
    moment_knm: float


@dataclass(frozen=True)
class Variant:
    """Another extension. Whatever is left out is as in the building's own."""

    name: str
    storey_heights_m: tuple[float, ...] | None = None
    width_m: float | None = None
    depth_m: float | None = None
    added_floor: FloorLoad | None = None
    added_roof: FloorLoad | None = None
    floors: tuple[Floor, ...] = ()
    factors: FactorSets = FactorSets()
