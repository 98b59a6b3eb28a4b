"""Values that are possible, but far more often a slip, and that let too many storeys fit."""

from collections.abc import Iterator

from pipeline.buildings.blocks import around
from pipeline.buildings.model import Building
from pipeline.core.notices import Notice

LOWEST_STOREY_M = 2.2
# Only the piles of a tower come near this, and a load in kg lies far above it.
HIGHEST_PILE_LOAD_KN = 5000
# Pile caps and galleries can stand out from the plan.
_PROJECTION = 1.25


def likely_slips(building: Building) -> Iterator[Notice]:
    """A warning for each, since the value may be meant."""
    if building.extension:
        lowest_m = min(building.extension.storey_heights_m)
        if lowest_m < LOWEST_STOREY_M:
            yield Notice("slip-low-storey", height_m=lowest_m)
    plan = around(building.shape.blocks)
    for wall in building.walls:
        along_m = plan.depth_m if wall.direction == "width" else plan.width_m
        if wall.lever_arm_m > _PROJECTION * along_m:
            yield Notice("slip-lever-arm", name=wall.name, arm_m=wall.lever_arm_m, along_m=along_m)
        loads_kn = (wall.permanent_load_per_pile_kn, wall.pile_tension_capacity_kn)
        yield from _pile_load(wall.name, *loads_kn)
    plan_m2 = plan.width_m * plan.depth_m
    for support in building.capacity.supports if building.capacity else ():
        if support.area_m2 > _PROJECTION * plan_m2:
            yield Notice("slip-area", name=support.name, area_m2=support.area_m2, plan_m2=plan_m2)
        own_kn = support.other_permanent_kn / support.piles
        yield from _pile_load(support.name, own_kn, support.pile_capacity_kn)


def _pile_load(name: str, *loads_kn: float | None) -> Iterator[Notice]:
    if (load_kn := max(each or 0 for each in loads_kn)) > HIGHEST_PILE_LOAD_KN:
        yield Notice("slip-pile-load", name=name, load_kn=load_kn)
