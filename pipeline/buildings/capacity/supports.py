"""The load on each support's piles and concrete, after Kloet (2024), appendix H.5."""

from dataclasses import dataclass
from typing import NamedTuple

from pipeline.buildings.capacity.foundation import WallCheck
from pipeline.buildings.capacity.structure import Capacity, Support
from pipeline.codes.partial_factors import PartialFactors
from pipeline.core.checks import Check

WEIGHT_ALONE = "weight"


class Weight(NamedTuple):
    """Characteristic, on a whole support."""

    permanent_kn: float
    variable_kn: float

    def design_kn(self, factors: PartialFactors) -> float:
        """Both parts, each times its factor."""
        return factors.permanent * self.permanent_kn + factors.variable * self.variable_kn


@dataclass(frozen=True)
class Weights:
    """`existing` is the building that stays, with its new floor loads, and `added` lies on it."""

    old: Weight
    existing: Weight
    added: Weight

    @property
    def new(self) -> Weight:
        """All that the support will carry."""
        return Weight(*(a + b for a, b in zip(self.existing, self.added, strict=True)))

    @property
    def permanent_change(self) -> float:
        """The relative change of the permanent load."""
        return self.new.permanent_kn / self.old.permanent_kn - 1

    @property
    def total_change(self) -> float:
        """The same of the permanent and the variable load together."""
        return sum(self.new) / sum(self.old) - 1


def weights(support: Support, capacity: Capacity, added: int) -> Weights:
    """Each floor load times the support's area, plus its other permanent load.

    Kloet (2024), appendix H.5.2. Of `added` storeys the last carries a roof and the others a floor.

    >>> from pipeline.buildings.capacity.structure import Floor, FloorLoad
    >>> roof = Floor(1, old=FloorLoad(5, 1), new=FloorLoad(5, 2))
    >>> timber = Capacity((roof,), (), added_floor=FloorLoad(1, 2), added_roof=FloorLoad(1, 0))
    >>> weights(Support("A", area_m2=10, piles=2, other_permanent_kn=20), timber, added=2).new
    Weight(permanent_kn=90.0, variable_kn=40)
    """
    floors = {floor.level: floor for floor in (*capacity.floors, *support.floors)}.values()
    on_top = [capacity.added_floor] * (added - 1) + [capacity.added_roof or capacity.added_floor]
    other_kn, new_other_kn = support.other_permanent_kn, support.new_other_permanent_kn
    parts = (
        ([floor.old for floor in floors], support.area_m2, other_kn),
        (
            [floor.new for floor in floors],
            support.area_m2,
            other_kn if new_other_kn is None else new_other_kn,
        ),
        (
            on_top[:added],
            support.area_m2 if support.added_area_m2 is None else support.added_area_m2,
            added * support.added_storey_kn,
        ),
    )
    return Weights(
        *(
            Weight(
                area_m2 * sum(load.permanent_kn_m2 for load in loads) + rest_kn,
                area_m2 * sum(load.variable_kn_m2 for load in loads),
            )
            for loads, area_m2, rest_kn in parts
        )
    )


def stress_n_mm2(force_kn: float, moment_knm: float, thickness_m: float, length_m: float) -> float:
    """N/A + M/W of a rectangle that bends along its length.

    Kloet (2024), appendices H.5.3 and H.5.4, which give the two terms apart.

    >>> round(stress_n_mm2(4592, 0, thickness_m=0.5, length_m=0.7), 1)
    13.1
    """
    area_m2 = thickness_m * length_m
    return (force_kn / area_m2 + 6 * moment_knm / (area_m2 * length_m)) / 1000


@dataclass(frozen=True)
class SupportCheck:
    """Design loads on the pile that the wind presses down; each includes its part from wind.

    `section_loads` are the design force in kN and moment in kNm on the concrete.
    """

    support: Support
    weights: Weights
    wind_before_kn: float
    wind_after_kn: float
    before_kn_per_pile: float
    after_kn_per_pile: float
    piles: Check
    section_loads: tuple[float, float]
    concrete: Check | None

    @property
    def change(self) -> float:
        """The rise of the load on a pile, as a fraction of the old one."""
        return self.after_kn_per_pile / self.before_kn_per_pile - 1

    @property
    def checks(self) -> tuple[Check, ...]:
        """Of the piles, and of the concrete where its section is given."""
        return (self.piles, self.concrete) if self.concrete else (self.piles,)


def check_support(
    support: Support, capacity: Capacity, consequence_class: str, added: int, wall: WallCheck | None
) -> SupportCheck:
    """The support with `added` storeys. `wall` is the one that it names, under as many."""
    old, existing, new = capacity.factors_in(consequence_class)
    weight = weights(support, capacity, added)
    force_kn = weight.existing.design_kn(existing) + weight.added.design_kn(new)
    wind_before_kn = old.wind * wall.before_kn if wall else 0.0
    wind_after_kn = wall.governing.design_reaction_kn if wall else 0.0
    before_kn = weight.old.design_kn(old) / support.piles + wind_before_kn
    after_kn = force_kn / support.piles + wind_after_kn

    name, case = support.name, wall.governing.case if wall else WEIGHT_ALONE
    kind = "pile-capacity" if support.pile_capacity_kn else "pile-increase"
    limit_kn = support.pile_capacity_kn or (1 + capacity.allowed_increase) * before_kn
    piles, concrete, moment_knm = Check(kind, name, case, after_kn, limit_kn, "kN"), None, 0.0
    # On both groups of piles the wind bends the section; on one group it presses it.
    if wall and support.piles >= 2 * wall.wall.piles_per_group:
        moment_knm = wall.governing.design_moment_knm
    elif wall:
        force_kn += wind_after_kn * wall.wall.piles_per_group
    if support.thickness_m and support.length_m:
        stress = stress_n_mm2(force_kn, moment_knm, support.thickness_m, support.length_m)
        strength = capacity.concrete_strength_n_mm2
        concrete = Check("concrete-stress", name, case, stress, strength, "N/mm²")
    per_pile_kn = (wind_before_kn, wind_after_kn, before_kn, after_kn)
    return SupportCheck(support, weight, *per_pile_kn, piles, (force_kn, moment_knm), concrete)
