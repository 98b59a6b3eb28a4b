"""A site file held against the look-up of its building. The file's own values always count."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from pipeline.buildings.model import Building, Site
from pipeline.buildings.site_wind import Surroundings
from pipeline.codes.eurocode.surroundings import SECTOR_CENTRES_DEG
from pipeline.core.notices import Notice, Severity
from pipeline.geography.outline import to_rd
from pipeline.geography.surroundings.survey import BuildingSurvey
from pipeline.geography.surroundings.terrain import TerrainAdvice

_BY_ROUGHNESS = ("coast", "rural", "urban")
_SAME_PLACE_M = 100
# These doubts are about values that the engineer may have checked and replaced since.
_OF_THE_SHAPE = {
    *("lookup-higher-part", "lookup-uneven", "lookup-ridge", "lookup-housing"),
    *("lookup-blocks", "lookup-poor-fit"),
}


@dataclass(frozen=True)
class PlaceReview:
    """`advice` is for the building as it will stand. Without a look-up only notices are left."""

    bag_id: str
    survey: BuildingSurvey | None
    advice: TerrainAdvice | None
    used: dict[str, str]
    notices: tuple[Notice, ...]


def review_place(
    site: Site, building: Building | None, surroundings: Surroundings
) -> PlaceReview | None:
    """None for a site that names no building of the register."""
    if site.bag_id is None:
        return None
    used, survey = _terrains(site), surroundings.survey_of(site.bag_id)
    if survey is None:
        absent = Notice("lookup-not-kept", Severity.DOUBT, bag_id=site.bag_id)
        return PlaceReview(site.bag_id, None, None, used, (absent,))
    if (distance_m := _distance_m(site, survey)) > _SAME_PLACE_M:
        moved = Notice("lookup-elsewhere", bag_id=site.bag_id, distance_m=round(distance_m))
        return PlaceReview(site.bag_id, None, None, used, (moved,))
    height_m = round(building.final_shape.height_m, 2) if building else survey.building.top_m
    advice = survey.terrain_at(height_m)
    notices = (*_of_the_terrain(used, advice), *_of_the_building(building, survey))
    return PlaceReview(site.bag_id, survey, advice, used, notices)


def _terrains(site: Site) -> dict[str, str]:
    if isinstance(site.terrain, str):
        return dict.fromkeys(SECTOR_CENTRES_DEG, site.terrain)
    return asdict(site.terrain)


def _distance_m(site: Site, survey: BuildingSurvey) -> float:
    if site.rd_x_m is not None and site.rd_y_m is not None:
        at_m = site.rd_x_m, site.rd_y_m
    elif site.latitude is not None and site.longitude is not None:
        at_m = tuple(to_rd(site.latitude, site.longitude))
    else:
        return 0.0
    return max(math.dist(at_m, survey.building.centre_m) - survey.rectangle.width_m / 2, 0)


def _of_the_terrain(used: dict[str, str], advice: TerrainAdvice) -> Iterator[Notice]:
    rougher = [
        each.name
        for each in advice.sectors
        if used[each.name] in _BY_ROUGHNESS[_BY_ROUGHNESS.index(each.terrain) + 1 :]
    ]
    if rougher:
        yield Notice(
            "terrain-rougher",
            sectors=rougher,
            count=len(rougher),
            height_m=advice.height_m,
            radius_m=advice.radius_m,
        )
    yield from advice.notices


def _of_the_building(building: Building | None, survey: BuildingSurvey) -> Iterator[Notice]:
    shape, real = building.shape if building else None, survey.rectangle
    sizes_m = (shape.height_m, shape.width_m, shape.depth_m) if shape else (0, 0, 0)
    is_as_found = math.dist(sizes_m, (survey.building.top_m, real.width_m, real.depth_m)) < 0.05
    if building and building.extension and survey.blocks and is_as_found:
        storeys = building.final_shape.storeys
        given = building.extension.width_m or building.extension.depth_m
        if not given and (share := storeys[-1].area_m2 / storeys[0].area_m2) < 0.5:
            yield Notice("lookup-small-extension", share=round(share, 2))
    has_a_year = building and (building.built or building.design_code)
    for notice in survey.building_notices:
        if notice.code in _OF_THE_SHAPE and not is_as_found:
            continue
        if not (notice.code == "lookup-no-year" and has_a_year):
            yield notice
