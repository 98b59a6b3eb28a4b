"""A looked-up building as the tables of a site file, with the origin of each value."""

from dataclasses import dataclass
from typing import Any

from pipeline.buildings.blocks import SLACK_M
from pipeline.buildings.loads.series import code_of_year
from pipeline.core.notices import Phrase
from pipeline.geography.surroundings.survey import STOREY_M, BuildingSurvey


@dataclass(frozen=True)
class SourcedTable:
    """`origin` holds for the whole table, and `origins` for single keys of `values`."""

    name: str
    values: dict[str, Any]
    origins: dict[str, Phrase]
    origin: Phrase | None = None
    repeats: bool = False


def looked_up_tables(survey: BuildingSurvey) -> list[SourcedTable]:
    """The tables in the order of a file."""
    return [_site(survey), _terrain(survey), _building(survey), *_blocks(survey), *_towers(survey)]


def _site(survey: BuildingSurvey) -> SourcedTable:
    building = survey.building
    name = survey.address or f"BAG {building.bag_id}"
    x_m, y_m = building.centre_m
    return SourcedTable(
        "site",
        {"name": name, "bag_id": building.bag_id, "rd_x_m": x_m, "rd_y_m": y_m},
        {"bag_id": Phrase("lookup.origin.bag-id"), "rd_x_m": Phrase("lookup.origin.position")},
    )


def _terrain(survey: BuildingSurvey) -> SourcedTable:
    advice, origins = survey.terrain, {}
    for sector in advice.sectors:
        key = "coast" if sector.terrain == "coast" else "gaps" if sector.lacks_data else "whole"
        origins[sector.name] = Phrase(f"lookup.origin.sector.{key}", **vars(sector))
    terrains = {sector.name: sector.terrain for sector in advice.sectors}
    origin = Phrase("lookup.origin.terrain", radius_m=advice.radius_m)
    return SourcedTable("site.terrain", terrains, origins, origin)


def _building(survey: BuildingSurvey) -> SourcedTable:
    building, rectangle = survey.building, survey.rectangle
    values: dict[str, Any] = {}
    origins = {
        "width_m": Phrase("lookup.origin.plan", area_m2=building.footprint.area),
        "bearing_deg": Phrase("lookup.origin.bearing"),
        "height_m": Phrase("lookup.origin.height"),
        "storeys": Phrase(
            "lookup.origin.storeys" if survey.storeys_are_counted else "lookup.origin.guess",
            storey_m=STOREY_M,
        ),
    }
    if building.built:
        values["built"] = building.built
        origins["built"] = Phrase("lookup.origin.built", original=code_of_year(building.built))
    values |= {
        "width_m": rectangle.width_m,
        "depth_m": rectangle.depth_m,
        "bearing_deg": rectangle.bearing_deg,
        "height_m": building.top_m,
        "storeys": survey.storeys,
    }
    return SourcedTable("building", values, origins)


def _blocks(survey: BuildingSurvey) -> list[SourcedTable]:
    top_m = survey.building.top_m - SLACK_M
    return [
        SourcedTable(
            "blocks",
            {"x_m": each.along_m, "y_m": each.across_m}
            | {"width_m": each.width_m, "depth_m": each.depth_m}
            # Without a height of their own, the highest blocks follow a corrected building.
            | ({"height_m": each.height_m} if each.height_m <= top_m else {}),
            {},
            Phrase("lookup.origin.block") if each is survey.blocks[0] else None,
            repeats=True,
        )
        for each in survey.blocks
    ]


def _towers(survey: BuildingSurvey) -> list[SourcedTable]:
    return [
        SourcedTable(
            "neighbours",
            {"height_m": each.height_m, "width_m": each.width_m, "distance_m": each.distance_m},
            {},
            Phrase("lookup.origin.tower", bag_id=each.bag_id),
            repeats=True,
        )
        for each in survey.towers
    ]
