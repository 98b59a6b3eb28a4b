"""A look-up as JSON, and as the facts and the table that the terminal and the report share."""

from dataclasses import asdict
from typing import Any

from pipeline.buildings.loads.series import FIRST_YEARS, code_of_year
from pipeline.geography.country import from_rd
from pipeline.geography.register.building import SIMULATED_MUNICIPALITY
from pipeline.geography.surroundings.survey import BuildingSurvey
from pipeline.geography.surroundings.terrain import SectorAdvice, TerrainAdvice
from pipeline.reporting.words import notice_keys, say, written

SECTOR_KEYS = (
    *("centre_deg", "terrain", "roughness_m", "built_fraction", "mean_height_m"),
    *("coverage", "water_share"),
)
NEIGHBOUR_KEYS = ("bag_id", "height_m", "width_m", "distance_m")


def lookup_summary(survey: BuildingSurvey) -> dict[str, Any]:
    """The keys that docs/reference/lookup.md lists, but for `files`."""
    building, rectangle = survey.building, survey.rectangle
    latitude, longitude = from_rd(*building.centre_m)
    return {
        "bag_id": building.bag_id,
        "address": survey.address,
        "latitude": round(latitude, 6),
        "longitude": round(longitude, 6),
        "built": building.built,
        "original_code": code_of_year(building.built) if building.built else None,
        "height_m": building.percentile_m or building.top_m,
        "highest_roof_m": building.top_m,
        "storeys": survey.storeys,
        "footprint_m2": round(building.footprint.area, 1),
        "width_m": rectangle.width_m,
        "depth_m": rectangle.depth_m,
        "bearing_deg": rectangle.bearing_deg,
        "radius_m": survey.terrain.radius_m,
        "sectors": [{key: getattr(s, key) for key in SECTOR_KEYS} for s in survey.terrain.sectors],
        "neighbours": [asdict(tower) for tower in survey.towers],
        "simulated": building.simulated,
        "credit": credit(survey),
        **notice_keys(survey.notices),
    }


def credit(survey: BuildingSurvey) -> str:
    """What must stand wherever the buildings show."""
    return credit_of(survey.building.bag_id)


def credit_of(bag_id: str) -> str:
    """The same, where only the id is known."""
    simulated = bag_id.startswith(SIMULATED_MUNICIPALITY)
    return say("lookup.credit-simulated" if simulated else "lookup.credit")


def sources_in_words(survey: BuildingSurvey) -> str:
    """The files, or the service with the day on which it answered."""
    sources = survey.neighbourhood.stock.sources
    if len(sources) > 4:
        return say("lookup.source.files", count=len(sources))
    names = [
        say("lookup.source.service", host=s.name, fetched=s.fetched) if s.fetched else s.name
        for s in sources
    ]
    return written(names, "and")


def building_facts(survey: BuildingSurvey) -> list[tuple[str, str]]:
    """What the register says of the building, each with its label."""
    building, rectangle = survey.building, survey.rectangle
    facts = [
        *([("address", survey.address)] if survey.address else []),
        ("id", building.bag_id),
        ("built", _built(building.built)),
        ("height", say("lookup.fact.height", top_m=building.top_m, count=survey.storeys)),
        ("plan", say("lookup.fact.plan", area_m2=building.footprint.area, **vars(rectangle))),
        *(("block", say("lookup.fact.block", **vars(block))) for block in survey.blocks),
        *(("tower", say("lookup.fact.tower", **vars(tower))) for tower in survey.towers),
        ("source", sources_in_words(survey)),
    ]
    return [(say(f"lookup.label.{key}"), text) for key, text in facts]


def _built(year: int | None) -> str:
    if not year:
        return say("lookup.fact.no-year")
    code = code_of_year(year)
    key = "lookup.fact.built" if year >= FIRST_YEARS[code] else "lookup.fact.built-before"
    return say(key, built=str(year), original=code)


def at_least(sector: SectorAdvice, value: str) -> str:
    """Where data is missing, more may be built than was counted."""
    return f"≥ {value}" if sector.lacks_data else value


def sector_table(advice: TerrainAdvice) -> tuple[list[str], list[list[str]]]:
    """The header and the rows. The column on water is there only near water."""
    wet = any(sector.water_share for sector in advice.sectors)
    keys = ("sector", "data", "built", "height", "roughness", *(["water"] * wet), "advice")
    rows = [
        [
            written(each.name, "@lookup.sector"),
            written(each.coverage, ".0%"),
            at_least(each, written(each.built_fraction, ".1%")),
            written(each.mean_height_m, ".1f"),
            at_least(each, written(each.roughness_m, ".2f")),
            *([written(each.water_share, ".0%")] * wet),
            written(each.terrain, "@terrain"),
        ]
        for each in advice.sectors
    ]
    return [say(f"lookup.column.{key}") for key in keys], rows
