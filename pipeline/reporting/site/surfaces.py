"""Surface pressures: a zone drawing and a table for each wind direction, then the panels."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from pipeline.buildings.model import Surfaces
from pipeline.buildings.surfaces.pressures import (
    LARGE_AREA_M2,
    SMALL_AREA_M2,
    ParapetPressure,
    SurfacePressures,
    WindCase,
    ZonePressure,
)
from pipeline.core.notices import Severity
from pipeline.reporting.render.chart import Pen
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Panels,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
    Warnings,
)
from pipeline.reporting.render.drawing import Drawing
from pipeline.reporting.render.svg import INK
from pipeline.reporting.words import say, written

_PLAN_IN_WALLS = 11
# Darker is more suction; the one wall under pressure has a colour of its own.
_SHADES = {"A": "#5AA5D0", "B": "#A6CEE6", "C": "#DCECF6", "D": "#F3C56B", "E": "#DCECF6"}
_SHADES |= {"F": "#5AA5D0", "G": "#8CC0DF", "H": "#C5DFEF", "I": "#EEF5FA", "J": "#A6CEE6"}


def surface_sections(pressures: SurfacePressures) -> list[Section]:
    """The section on cladding, with what was assumed for it and what is in doubt."""
    first, *others = pressures.cases
    cases = {_title(case): case for case in pressures.cases}
    if all(replace(case, direction=first.direction) == first for case in others):
        cases = {say("surfaces.either-face"): first}
    roof, annex = _roof_in_words(pressures.inputs), pressures.annex.key
    notes = " ".join(str(each) for each in pressures.notices if each.severity == Severity.NOTE)
    lead = say("surfaces.lead", annex=annex, height_m=pressures.height_m, roof=roof)
    blocks: list[Block] = [
        Paragraph(Symbols(lead)),
        *([Paragraph(notes)] if notes else []),
        Warnings([each for each in pressures.notices if each.severity == Severity.DOUBT]),
        Panels([_zone_drawing(title, case) for title, case in cases.items()]),
        *(
            Section(title, [_zone_table(case), *_parapet_table(case)])
            for title, case in cases.items()
        ),
    ]
    if pressures.panels:
        blocks.append(Section(say("surfaces.panels"), [_panel_table(pressures)]))
    return [Section(say("surfaces.title"), blocks)]


def _roof_in_words(inputs: Surfaces) -> str:
    if inputs.roof != "flat":
        key = f"surfaces.roof.{inputs.roof}"
        return say(key, pitch_deg=inputs.pitch_deg, side=inputs.ridge_along)
    sizes = (inputs.parapet_m, inputs.eave_radius_m, inputs.mansard_deg)
    for edge, size in zip(("parapet", "rounded", "mansard"), sizes, strict=True):
        if size:
            return say(f"surfaces.roof.{edge}", size=size)
    return say("surfaces.roof.sharp")


def _title(case: WindCase) -> str:
    if case.roof_wind_deg is None:
        return say("surfaces.wind", side=case.direction)
    return say(f"surfaces.wind.{case.roof_wind_deg}", side=case.direction)


def _signed(values: Iterable[float], between: str = "or") -> str:
    """One value, or two with the words of `between`."""
    texts = (written(round(value, 2), "+z.2f").replace("-", "−") for value in values)
    first, *others = dict.fromkeys(texts)
    return say(f"surfaces.between.{between}", first=first, second=others[0]) if others else first


def _extent(found: ZonePressure, case: WindCase) -> str:
    name, patch = found.zone.name, found.zone.patches[0]
    if name == "D":
        bands_m = [each.reference_height_m for each in case.walls if each.zone.name == "D"]
        if len(bands_m) == 1:
            return say("surfaces.windward")
        if found.reference_height_m == min(bands_m):
            return say("surfaces.windward-low", level_m=case.breadth_m)
        level_m = max(case.breadth_m, max(bands_m) - case.breadth_m)
        return say("surfaces.windward-high", level_m=level_m)
    if name == "E":
        return say("surfaces.leeward")
    start_m, end_m = patch.along_m
    if name[0] == "F":
        return say("surfaces.corner", along_m=end_m, across_m=patch.across_m[1] - patch.across_m[0])
    on_wall = found in case.walls
    return say("surfaces.on-side" if on_wall else "surfaces.on-roof", start_m=start_m, end_m=end_m)


def _exposure(found: ZonePressure | ParapetPressure) -> tuple[str, str]:
    return written(found.reference_height_m, ".1f"), written(found.peak_kn_m2, ".2f")


def _zone_table(case: WindCase) -> Table:
    rows: list[list[Text]] = [
        [
            Symbols(found.zone.name),
            _extent(found, case),
            *_exposure(found),
            _signed(each.large for each in found.zone.coefficients),
            _signed(each.small for each in found.zone.coefficients),
            _signed(found.net_kn_m2(LARGE_AREA_M2), "to"),
            _signed(found.net_kn_m2(SMALL_AREA_M2), "to"),
        ]
        for found in (*case.walls, *case.roof)
    ]
    header = ("z_e (m)", "q_p (kN/m²)", "c_pe,10", "c_pe,1", "w_10 (kN/m²)", "w_1 (kN/m²)")
    sizes = {"breadth_m": case.breadth_m, "depth_m": case.depth_m, "scale_m": case.scale_m}
    inside = _signed(case.inside.coefficients, "and")
    caption = [say("surfaces.zones", inside=inside, origin=case.inside.origin, **sizes)]
    if case.walls[0].reference_height_m > 2 * case.breadth_m:
        caption.append(say("surfaces.between-bands"))
    if any(len(found.zone.coefficients) > 1 for found in case.roof):
        caption.append(say("surfaces.both-signs"))
    names = [say("surfaces.zone"), say("surfaces.where")]
    return Table([*names, *map(Symbols, header)], rows, "<<>>>>>>", Symbols(" ".join(caption)))


def _parapet_table(case: WindCase) -> Iterator[Table]:
    rows: list[list[Text]] = [
        [
            each.name,
            say("surfaces.on-parapet", start_m=each.start_m, end_m=each.end_m),
            *_exposure(each),
            written(each.coefficient, ".2f"),
            written(each.net_kn_m2, ".2f"),
        ]
        for each in case.parapet
    ]
    header = map(Symbols, ("z_e (m)", "q_p (kN/m²)", "c_p,net", "w (kN/m²)"))
    if rows:
        names = [say("surfaces.zone"), say("surfaces.where")]
        yield Table([*names, *header], rows, "<<>>>>", say("surfaces.parapet"))


def _panel_table(pressures: SurfacePressures) -> Table:
    rows: list[list[Text]] = []
    for each in pressures.panels:
        area_m2, (lowest, highest) = each.panel.area_m2, each.net_kn_m2
        for side, found, net_kn_m2 in ((0, each.lowest, lowest), (-1, each.highest, highest)):
            outside, inside = found.zone.coefficients[side], found.inside.coefficients[-1 - side]
            values = (outside.at(area_m2), inside, net_kn_m2, net_kn_m2 * area_m2)
            place: list[Text] = [each.panel.name if side == 0 else "", Symbols(found.zone.name)]
            signed = (_signed([value]) for value in values)
            rows.append([*place, written(area_m2, "g"), *_exposure(found), *signed])
    header = ("A (m²)", "z_e (m)", "q_p (kN/m²)", "c_pe", "c_pi", "w (kN/m²)", "w A (kN)")
    names = [say("surfaces.panel"), say("surfaces.zone")]
    return Table([*names, *map(Symbols, header)], rows, "<<>>>>>>>", say("surfaces.panel-caption"))


def _zone_drawing(title: str, case: WindCase) -> Figure:
    """The plan, with the walls folded out around the roof. One unit is a wall's thickness."""
    zones = {found.zone.name: found.zone for found in (*case.walls, *case.roof)}.values()
    patches = [(zone.name, patch) for zone in zones for patch in zone.patches]
    unit_m = max(case.breadth_m, case.depth_m) / _PLAN_IN_WALLS
    across = _stretched([edge for _, patch in patches for edge in patch.across_m], unit_m)
    along = _stretched([edge for _, patch in patches for edge in patch.along_m], unit_m)
    breadth, depth = across[case.breadth_m], along[case.depth_m]
    sheet = Drawing((-2.2, breadth + 2.2), (-3.4, depth + 2.2), highest_in=2.9)
    ridges = []
    for name, patch in patches:
        left, right = _outward(*(across[edge] for edge in patch.across_m))
        near, far = _outward(*(along[edge] for edge in patch.along_m))
        sheet.rectangle((left, near), right - left, far - near, _SHADES[name[0]], Pen(INK, 0.5))
        sheet.label(((left + right) / 2, (near + far) / 2), name[0], size_pt=8.5)
        if name == "J":
            ridges.append(((left, near), (right, near)))
    for ends in ridges:
        sheet.line(*ends, Pen(INK, 1.6))
    middle = breadth / 2
    sheet.arrow_up((middle, -3.1), 1.7)
    sheet.label((middle + 0.4, -2.5), say("surfaces.arrow"), anchor="start")
    sheet.label((middle, depth + 1.7), f"b = {written(case.breadth_m, 'g')} m")
    sheet.label((breadth + 1.7, depth / 2), f"d = {written(case.depth_m, 'g')} m", turn_deg=90)
    sloped = "F_up" in dict(patches)
    return sheet.finish(say("surfaces.drawing-eave" if sloped else "surfaces.drawing", title=title))


def _stretched(edges_m: Iterable[float], unit_m: float) -> dict[float, float]:
    """Where to draw each edge, so that even the narrowest zone has room for its letter."""
    drawn = {0.0: 0.0}
    for start_m, end_m in pairwise(sorted(set(edges_m))):
        drawn[end_m] = drawn[start_m] + max((end_m - start_m) / unit_m, 1.0)
    return drawn


def _outward(start: float, end: float) -> tuple[float, float]:
    """A wall is a line in plan, and is drawn as a strip beside the roof."""
    if start < end:
        return start, end
    return (start + 0.15, start + 1.15) if start else (-1.15, -0.15)
