"""Where a building differs from the free-standing block for which the load rules were made."""

import math
from collections.abc import Iterator

from pipeline.buildings.blocks import hidden_area_m2
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS
from pipeline.buildings.wind_climate import CODE_LIFE_YEARS, WindClimate
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS
from pipeline.core.notices import Notice, Severity

# Of the front area: less than this behind a gap is a recess, and no second face.
_LEAST_HIDDEN = 0.05


def building_notices(building: Building, climate: WindClimate) -> Iterator[Notice]:
    """What the storey loads assume for its shape and its surroundings."""
    yield from _shape_notices(building)
    yield from _neighbour_notices(building, climate)
    if climate.sectors and building.bearing_deg is None:
        yield Notice("sectors-without-bearing", terrain=climate.terrain)
    if building.extension and climate.design_life_years < CODE_LIFE_YEARS:
        yield Notice("short-life-extended", years=climate.reference_period_years)
    if building.is_rectangular:
        yield Notice("torsion-unverified", Severity.NOTE)


def _shape_notices(building: Building) -> Iterator[Notice]:
    dynamics, shape = building.dynamics, building.final_shape
    slenderness = shape.height_m / math.sqrt(shape.shaft.width_m * shape.shaft.depth_m)
    if dynamics is None and slenderness >= NEEDED_FROM_SLENDERNESS:
        yield Notice("slender-without-dynamics", slenderness=slenderness)
    if dynamics and dynamics.plan != "rectangular":
        yield Notice("loads-by-force-coefficient", plan=dynamics.plan)
    if building.surfaces.roof != "flat":
        yield Notice("loads-of-a-block")
    if building.shape.is_prism:
        return
    yield Notice("loads-of-blocks", Severity.DOUBT)
    for direction in DIRECTIONS:
        faced = shape.facing(direction)
        if (share := hidden_area_m2(faced.blocks) / faced.front_area_m2) > _LEAST_HIDDEN:
            yield Notice("block-behind-block", direction=direction, share=share)


def _neighbour_notices(building: Building, climate: WindClimate) -> Iterator[Notice]:
    if not climate.neighbours:
        return
    before_m, after_m = (
        climate.raised_height_m(shape.height_m) for shape in (building.shape, building.final_shape)
    )
    if after_m:
        yield Notice("tall-neighbour", height_m=after_m)
    elif before_m:
        yield Notice("tall-neighbour-outgrown", height_m=before_m)
    else:
        yield Notice("neighbours-without-effect", Severity.NOTE)
