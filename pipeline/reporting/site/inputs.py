"""What went into a site report: the site file in words, its sources, and what is left out."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Rectangle

from pipeline import __version__
from pipeline.buildings.assessment import Assessment
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape, Storey
from pipeline.buildings.site_file.tables import Building, SiteFile
from pipeline.buildings.wind_climate import TITLES
from pipeline.reporting.render.document import (
    Block,
    Bullets,
    Facts,
    Figure,
    Panels,
    Section,
)
from pipeline.reporting.render.figures import HALF_WIDTH_IN, INK, LIGHT, MUTED, finish

_Fact = tuple[str, str]


def inputs_section(assessment: Assessment) -> Section:
    blocks: list[Block] = [Facts(input_facts(assessment))]
    if shape := assessment.site_file.final_shape:
        blocks.append(Panels([_elevation(shape, direction) for direction in DIRECTIONS]))
    return Section("Inputs", blocks)


def input_facts(assessment: Assessment) -> list[_Fact]:
    site_file = assessment.site_file
    facts = list(_site_facts(assessment))
    if site_file.building:
        facts += _building_facts(site_file, site_file.building)
    return facts


def basis_section(assessment: Assessment) -> Section:
    limits = [
        "The codes' formulas and tables come from publications about them, chiefly Kloet (2024), "
        "Vrouwenvelder et al., Hartmann (2014), Kwakman (2024) and Treels, and not from the "
        "standards themselves. Check a deciding value against the standard.",
        "A formula or figure marked unverified has no source at hand to confirm it.",
    ]
    if assessment.loads:
        limits += [
            "The building stands free, and the wind meets one face squarely. Shelter or "
            "funnelling by neighbours, and torsion from uneven load, are left out.",
            "This report gives wind loads. It does not say whether the structure can carry them.",
        ]
    return Section("Basis of this report", [Bullets(limits), Facts(provenance(assessment))])


def provenance(assessment: Assessment) -> list[_Fact]:
    facts = [("Site file", f"{assessment.path.name}, SHA-256 {assessment.sha256[:16]}")]
    wind = assessment.wind
    for each in wind.measured.stations if wind.measured else ():
        stored = each.stored
        files = ", ".join(source.name for source in stored.sources)
        facts.append((stored.station.name, f"Records of {stored.first} to {stored.last}: {files}"))
    if wind.measured:
        credit = "KNMI, the Royal Netherlands Meteorological Institute, apart from own masts"
        facts.append(("Records", "Simulated" if wind.measured.simulated else credit))
    return [*facts, ("Program", f"windmark {__version__}")]


def _site_facts(assessment: Assessment) -> Iterator[_Fact]:
    site, wind = assessment.site_file.site, assessment.wind
    places = [wind.municipality or site.province]
    if wind.position and not wind.position.middle_of:
        places.append(f"{wind.position.latitude:.4f}° N, {wind.position.longitude:.4f}° E")
    if any(places):
        yield "Place", ", ".join(filter(None, places))
    if wind.climate.wind_area:
        yield "Wind area", f"{wind.climate.wind_area}, {wind.area_origin}"
    yield "Terrain", _stated(site.terrain, "terrain" in site.model_fields_set)
    if site.basic_speed_m_s:
        yield "Basic speed", f"{site.basic_speed_m_s:g} m/s, as given"
    if wind.climate.dutch:
        yield "TGB 1955 area", _stated(site.tgb1955_area or "inland", bool(site.tgb1955_area))
    if (distance_m := wind.climate.distance_to_coast_m) is not None:
        origin = "from the position" if site.distance_to_coast_m is None else "as given"
        if site.distance_to_coast_m is None and wind.geography and wind.geography.schematic:
            origin += " on a schematic outline"
        yield "Distance to the coast", f"{distance_m / 1000:.1f} km, {origin}"
    if hill := assessment.site_file.orography:
        lee = f" and {hill.downwind_length_m:g} m downwind" if hill.downwind_length_m else ""
        side = "behind" if hill.distance_m > 0 else "before"
        where = f"{abs(hill.distance_m):g} m {side}" if hill.distance_m else "on"
        yield (
            "Orography",
            f"A {hill.kind} of {hill.height_m:g} m, with a slope of {hill.upwind_length_m:g} m "
            f"upwind{lee}; the site lies {where} the crest",
        )


def _building_facts(site_file: SiteFile, building: Building) -> Iterator[_Fact]:
    def choice(key: str) -> str:
        return _stated(getattr(building, key).replace("-", " "), key in building.model_fields_set)

    if building.built:
        yield "Year built", str(building.built)
    if building.design_code:
        yield "Designed to", TITLES[building.design_code]
    yield "Building", _storeys_in_words(building.shape.storeys)
    if extended := site_file.shapes.get("extended"):
        yield "Extension", _storeys_in_words([each for each in extended.storeys if each.added])
    surfaces = site_file.surfaces
    pitch = (
        f", {surfaces.pitch_deg:g}°; loaded and drawn as a block" if surfaces.roof != "flat" else ""
    )
    yield "Roof", _stated(surfaces.roof + pitch, "roof" in surfaces.model_fields_set)
    depth_m = building.foundation_depth_m
    level = f"{depth_m:g} m below the ground" if depth_m else "at the ground"
    yield "Foundation level", _stated(level, "foundation_depth_m" in building.model_fields_set)
    yield "Material", choice("material")
    yield "Surface", choice("surface")
    yield "Consequence class", choice("consequence_class")
    if building.structural_factor:
        yield "Structural factor", f"{building.structural_factor:g}, as given"
    if building.tgb1972_dynamic_factor:
        yield "TGB 1972 dynamic factor", f"{building.tgb1972_dynamic_factor:g}, as given"
    for study in site_file.studies:
        values = [
            f"pressure {study.pressure_kn_m2:g} kN/m²" if study.pressure_kn_m2 else "",
            f"coefficient {study.coefficient:g}" if study.coefficient else "",
            f"wind onto the {study.direction}" if study.direction else "",
        ]
        storeys = f"storeys {study.storeys[0]} to {study.storeys[-1]}"
        yield "Wind study", f"{study.source}: {', '.join(filter(None, [storeys, *values]))}"


def _stated(value: str, given: bool) -> str:
    return value if given else f"{value} (assumed)"


def _storeys_in_words(storeys: Sequence[Storey]) -> str:
    runs = groupby(round(storey.height_m, 3) for storey in storeys)
    heights = ", ".join(f"{len(list(run))} × {height_m:g} m" for height_m, run in runs)
    top = storeys[-1]
    return (
        f"{top.width_m:g} m wide and {top.depth_m:g} m deep; storeys: {heights}, "
        f"up to {top.top_m:g} m"
    )


def _elevation(shape: Shape, direction: Direction) -> Figure:
    faced = shape.facing(direction)
    # Both elevations share one scale.
    reach_m = max(shape.width_m, shape.depth_m, 1.2 * (shape.height_m + shape.foundation_depth_m))
    margin_m = 0.22 * reach_m
    low_m, high_m = -shape.foundation_depth_m - 0.4 * margin_m, shape.height_m + 0.15 * margin_m
    height_in = HALF_WIDTH_IN * (high_m - low_m) / (reach_m + 2 * margin_m)
    axes = Canvas(figsize=(HALF_WIDTH_IN, height_in)).add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    axes.set(xlim=(-reach_m / 2 - margin_m, reach_m / 2 + margin_m), ylim=(low_m, high_m))
    for storey in faced.storeys:
        shade = LIGHT if storey.added else "#E4E7EB"
        corner = (-storey.width_m / 2, storey.bottom_m)
        axes.add_patch(
            Rectangle(corner, storey.width_m, storey.height_m, fc=shade, ec=MUTED, lw=0.4)
        )
    half_m, gap_m = faced.width_m / 2, 0.08 * margin_m
    axes.plot([-half_m - 4 * gap_m, half_m + 4 * gap_m], [0, 0], color=INK, linewidth=1.2)
    if depth_m := shape.foundation_depth_m:
        corner = (-half_m, -depth_m)
        axes.add_patch(Rectangle(corner, faced.width_m, depth_m, fill=False, ec=MUTED, ls="--"))
    axes.text(0, -depth_m - gap_m, f"{faced.width_m:g} m", ha="center", va="top")
    axes.text(half_m + gap_m, shape.height_m, f"{shape.height_m:g} m", va="center")
    added = [storey for storey in shape.storeys if storey.added]
    if added:
        level_m = added[0].bottom_m
        axes.text(-half_m - gap_m, level_m, f"{level_m:g} m", ha="right", va="center")
    blue = " Blue is added." if added else ""
    return finish(axes, f"The face that wind onto the {direction} meets.{blue}")
