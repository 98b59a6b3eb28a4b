"""What went into a site report: the site file in words, its sources, and what is left out."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from pipeline import __version__
from pipeline.buildings.assessment import Assessment
from pipeline.buildings.blocks import BuildingBlock, around
from pipeline.buildings.model import Building
from pipeline.buildings.shape import Storey
from pipeline.reporting.lookup.summary import credit_of
from pipeline.reporting.render.document import Block, Bullets, Facts, Section
from pipeline.reporting.site.drawing import building_drawings, metres
from pipeline.reporting.words import say, written

_Fact = tuple[str, str]


def inputs_section(assessment: Assessment) -> Section:
    """The inputs in words, and the building drawn."""
    blocks: list[Block] = [Facts(input_facts(assessment))]
    if building := assessment.building:
        blocks.append(building_drawings(building, assessment.wind.climate))
    return Section(say("inputs.title"), blocks)


def input_facts(assessment: Assessment) -> list[_Fact]:
    """Each input with its label; a default is marked as assumed."""
    building = assessment.building
    facts = (*_site_facts(assessment), *(_building_facts(building) if building else ()))
    return [(say(f"inputs.label.{key}"), text) for key, text in facts]


def basis_section(assessment: Assessment, source: Path | None) -> Section:
    """What the report rests on, and what it leaves out."""
    limits = ["sources", "unverified", *(("free", "loads-only") if assessment.loads else ())]
    bullets = Bullets([say(f"inputs.limit.{key}") for key in limits])
    again = [(say("title-block.again"), say("title-block.how-again"))] if source else []
    return Section(say("inputs.basis"), [bullets, Facts([*provenance(assessment, source), *again])])


def provenance(assessment: Assessment, source: Path | None) -> Iterator[_Fact]:
    """The site file, the records and the program."""
    if source:
        digest = hashlib.sha256(source.read_bytes()).hexdigest()
        yield say("inputs.label.file"), f"{source.name}, SHA-256 {digest[:16]}"
    if measured := assessment.wind.measured:
        yield say("atlas.label"), str(measured.atlas.origin)
        for result in (each.result for each in measured.stations):
            key = "inputs.records" if result.files else "atlas.records"
            days = {"first": result.first_day, "last": result.last_day}
            yield result.station.name, say(key, files=result.files, **days)
        yield (
            say("inputs.label.records"),
            say("inputs.simulated" if measured.simulated else "inputs.knmi"),
        )
    if bag_id := assessment.site.bag_id:
        yield (
            say("lookup.label.register"),
            say("lookup.provenance", bag_id=bag_id, credit=credit_of(bag_id)),
        )
    yield say("inputs.label.program"), f"windmark {__version__}"


def _site_facts(assessment: Assessment) -> Iterator[_Fact]:
    site, wind = assessment.site, assessment.wind
    places = [wind.municipality or site.province]
    if (at := wind.position) and not at.middle_of:
        places.append(say("inputs.position", latitude=at.latitude, longitude=at.longitude))
    if any(places):
        yield "place", ", ".join(filter(None, places))
    if wind.climate.wind_area:
        yield "area", f"{wind.climate.wind_area}, {wind.area_origin}"
    form = "@terrain" if wind.climate.annex.has_wind_areas else ""
    terrain = written(wind.climate.terrain, form)
    if sectors := wind.climate.sectors:
        words = {name: written(word, form) for name, word in vars(sectors).items()}
        terrain = say("layout.sectors", **words)
    yield "terrain", _stated(terrain, "terrain" in site.assumed)
    if "design_life_years" not in site.assumed:
        yield "life", say("layout.life", years=site.design_life_years)
    for index, each in enumerate(site.neighbours, start=1):
        yield "neighbour", say("layout.neighbour", **vars(each) | {"name": each.name or index})
    if site.basic_speed_m_s:
        yield "speed", say("inputs.given-speed", speed_m_s=site.basic_speed_m_s)
    if wind.climate.annex.has_older_codes:
        yield (
            "area-1955",
            _stated(
                say(f"inputs.area-1955.{site.tgb1955_area or 'inland'}"), not site.tgb1955_area
            ),
        )
    if (distance_m := wind.climate.distance_to_coast_m) is not None:
        origin = "outline" if wind.geography and wind.geography.schematic else "map"
        origin = origin if site.distance_to_coast_m is None else "given"
        yield "coast", say(f"inputs.coast.{origin}", distance_km=distance_m / 1000)
    if hill := site.orography:
        side = "behind" if hill.distance_m > 0 else "before" if hill.distance_m else "on"
        where = say(f"inputs.crest.{side}", distance_m=abs(hill.distance_m))
        key = "two-slopes" if hill.downwind_length_m else hill.kind
        yield "orography", say(f"inputs.orography.{key}", where=where, **vars(hill))


def _building_facts(building: Building) -> Iterator[_Fact]:
    if building.built:
        yield "built", str(building.built)
    if building.design_code:
        yield "design-code", say(f"code.{building.design_code}")
    yield "building", _storeys_in_words(building.shape.storeys, building.shape.blocks)
    if building.bearing_deg is not None:
        yield "bearing", say("layout.bearing", bearing=building.bearing_deg)
    if len(blocks := building.shape.blocks) > 1:
        box = around(blocks)
        for number, block in enumerate(blocks, start=1):
            sizes = {
                key: metres(getattr(block, f"{key}_m")) for key in ("width", "depth", "height")
            }
            corner = {"x": metres(block.x_m - box.x_m), "y": metres(block.y_m - box.y_m)}
            name = f"{number}, {block.name}" if block.name else number
            yield "block", say("layout.block", name=name, **sizes, **corner)
    if added := [each for each in building.final_shape.storeys if each.added]:
        on_top = [each for each in building.final_shape.blocks if each.base_m]
        yield "extension", _storeys_in_words(added, on_top)
    surfaces, depth_m = building.surfaces, building.shape.foundation_depth_m
    roof = say(f"inputs.roof.{surfaces.roof}")
    if surfaces.roof != "flat":
        roof = say("inputs.pitched", roof=roof, pitch_deg=surfaces.pitch_deg)
    if surfaces.parapet_m:
        roof = say("layout.parapet", parapet_m=surfaces.parapet_m)
    yield "roof", _stated(roof, "roof" in surfaces.assumed and not surfaces.parapet_m)
    for key, text in {
        "foundation_depth_m": say("inputs.below" if depth_m else "inputs.level", depth_m=depth_m),
        "material": say(f"inputs.material.{building.material}"),
        "surface": say(f"inputs.surface.{building.surface}"),
        "consequence_class": building.consequence_class,
    }.items():
        yield key, _stated(text, key in building.assumed)
    for key in ("structural_factor", "tgb1972_dynamic_factor"):
        if factor := getattr(building, key):
            yield key, say("inputs.given", value=factor)
    for study in building.studies:
        keys = ("pressure_kn_m2", "coefficient", "direction")
        values = [say(f"inputs.study.{key}", value=x) for key in keys if (x := getattr(study, key))]
        span = {"first": study.storeys[0], "last": study.storeys[-1], "count": len(study.storeys)}
        yield "study", say("inputs.study", source=study.source, values=values, **span)


def _stated(value: str, assumed: bool) -> str:
    return say("inputs.assumed", value=value) if assumed else value


def _storeys_in_words(storeys: Sequence[Storey], blocks: Sequence[BuildingBlock]) -> str:
    runs = groupby(round(storey.height_m, 3) for storey in storeys)
    heights = [f"{len(list(run))} × {written(height_m, 'g')} m" for height_m, run in runs]
    sizes_m = {key: getattr(around(blocks), key) for key in ("width_m", "depth_m")}
    return say("inputs.storeys", heights=heights, top_m=storeys[-1].top_m, **sizes_m)
