"""Surface pressures: a zone drawing and a table for each wind direction, then the panels."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Rectangle

from pipeline.buildings.site_file.surfaces import Surfaces
from pipeline.buildings.surfaces.pressures import (
    LARGE_AREA_M2,
    SMALL_AREA_M2,
    SurfacePressures,
    WindCase,
    ZonePressure,
)
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Panels,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.render.figures import HALF_WIDTH_IN, INK, finish

_ROOF_WINDS = {0: "onto the eave", 90: "along the ridge", 180: "onto the high eave"}
_PLAN_IN_WALLS = 11
# Darker is more suction; the one wall under pressure has a colour of its own.
_SHADES = {"A": "#5AA5D0", "B": "#A6CEE6", "C": "#DCECF6", "D": "#F3C56B", "E": "#DCECF6"}
_SHADES |= {"F": "#5AA5D0", "G": "#8CC0DF", "H": "#C5DFEF", "I": "#EEF5FA", "J": "#A6CEE6"}


def surface_sections(pressures: SurfacePressures) -> list[Section]:
    annex = "with the Dutch annex" if pressures.dutch else "with its recommended values"
    first, *others = pressures.cases
    alike = all(replace(case, direction=first.direction) == first for case in others)
    cases = {"Wind onto either face": first} if alike else {_title(c): c for c in pressures.cases}
    blocks: list[Block] = [
        Paragraph(
            Symbols(
                "Characteristic pressures on cladding and its fixings, by EN 1991-1-4 section 7.2 "
                f"{annex}, for a rectangular block {pressures.height_m:g} m high with "
                f"{_roof_in_words(pressures.inputs)}. The net pressure is "
                "w = q_p(z_e) c_pe − q_p(h) c_pi; suction is negative. For a loaded area A between "
                "1 and 10 m², c_pe = c_pe,1 − (c_pe,1 − c_pe,10) lg A. Zones follow from "
                "e\xa0=\xa0min(b,\xa02h), with b across the wind. The wind can come "
                "from either side, so mirror the zones."
            )
        ),
        *([Paragraph(" ".join(pressures.notes))] if pressures.notes else []),
        Panels([_zone_drawing(title, case) for title, case in cases.items()]),
        *(Section(title, [_zone_table(case)]) for title, case in cases.items()),
    ]
    if pressures.panels:
        blocks.append(Section("Panels", [_panel_table(pressures)]))
    return [Section("Surface pressures", blocks)]


def _roof_in_words(inputs: Surfaces) -> str:
    if inputs.roof != "flat":
        top = "ridge" if inputs.roof == "duopitch" else "high eave"
        slope = f"a {inputs.roof} roof of {inputs.pitch_deg:g}°"
        return f"{slope}, its {top} along the {inputs.ridge_along}"
    if inputs.parapet_m:
        return f"a flat roof behind a parapet of {inputs.parapet_m:g} m"
    if inputs.eave_radius_m:
        return f"a flat roof with eaves rounded to {inputs.eave_radius_m:g} m"
    if inputs.mansard_deg:
        return f"a flat roof with mansard eaves of {inputs.mansard_deg:g}°"
    return "a flat roof with sharp eaves"


def _title(case: WindCase) -> str:
    if case.roof_wind_deg is None:
        return f"Wind onto the {case.direction}"
    return f"Wind onto the {case.direction}, {_ROOF_WINDS[case.roof_wind_deg]}"


def _signed(values: Iterable[float], between: str = " / ") -> str:
    shown = dict.fromkeys(f"{round(value, 2) + 0.0:+.2f}".replace("-", "−") for value in values)
    return between.join(shown)


def _extent(found: ZonePressure, case: WindCase) -> str:
    name, patch = found.zone.name, found.zone.patches[0]
    if name == "D":
        bands_m = [each.reference_height_m for each in case.walls if each.zone.name == "D"]
        if len(bands_m) == 1:
            return "windward wall"
        if found.reference_height_m == min(bands_m):
            return f"windward, up to {case.breadth_m:g} m"
        return f"windward, above {max(case.breadth_m, max(bands_m) - case.breadth_m):g} m"
    if name == "E":
        return "leeward wall"
    along = f"{patch.along_m[0]:.1f} to {patch.along_m[1]:.1f} m"
    if name[0] == "F":
        return f"corner, {patch.along_m[1]:.1f} × {patch.across_m[1] - patch.across_m[0]:.1f} m"
    return f"side wall, {along}" if found in case.walls else f"roof, {along}"


def _zone_table(case: WindCase) -> Table:
    rows: list[list[Text]] = [
        [
            Symbols(found.zone.name),
            _extent(found, case),
            f"{found.reference_height_m:.1f}",
            f"{found.peak_kn_m2:.2f}",
            _signed(each.large for each in found.zone.coefficients),
            _signed(each.small for each in found.zone.coefficients),
            _signed(found.net_kn_m2(LARGE_AREA_M2), " to "),
            _signed(found.net_kn_m2(SMALL_AREA_M2), " to "),
        ]
        for found in (*case.walls, *case.roof)
    ]
    header = ("z_e (m)", "q_p (kN/m²)", "c_pe,10", "c_pe,1", "w_10 (kN/m²)", "w_1 (kN/m²)")
    caption = (
        "w_10 and w_1 are the net pressures on 10 m² or more and on 1 m² or less. "
        f"b = {case.breadth_m:g} m, d = {case.depth_m:g} m, e = {case.scale_m:g} m; distances run "
        f"from the windward edge. c_pi = {_signed(case.inside.coefficients, ' and ')} "
        f"({case.inside.origin}). Coefficients from tables 7.1 to 7.4."
    )
    if case.walls[0].reference_height_m > 2 * case.breadth_m:
        caption += " Between the two bands of zone D, z_e is the level itself."
    if any(len(found.zone.coefficients) > 1 for found in case.roof):
        caption += " Check both values where a zone has two, with one sign over a whole slope."
    return Table(
        ["Zone", "Where", *map(Symbols, header)],
        rows,
        "<<>>>>>>",
        Symbols(caption),
    )


def _panel_table(pressures: SurfacePressures) -> Table:
    rows: list[list[Text]] = []
    for each in pressures.panels:
        area_m2, (lowest, highest) = each.panel.area_m2, each.net_kn_m2
        for side, found, net_kn_m2 in ((0, each.lowest, lowest), (-1, each.highest, highest)):
            rows.append(
                [
                    each.panel.name if side == 0 else "",
                    Symbols(found.zone.name),
                    f"{area_m2:g}",
                    f"{found.reference_height_m:.1f}",
                    f"{found.peak_kn_m2:.2f}",
                    _signed([found.zone.coefficients[side].at(area_m2)]),
                    _signed([found.inside.coefficients[-1 - side]]),
                    _signed([net_kn_m2]),
                    _signed([net_kn_m2 * area_m2]),
                ]
            )
    header = ("A (m²)", "z_e (m)", "q_p (kN/m²)", "c_pe", "c_pi", "w (kN/m²)", "w A (kN)")
    return Table(
        ["Panel", "Zone", *map(Symbols, header)],
        rows,
        "<<>>>>>>>",
        "The lowest and the highest net pressure in the panel's zone, over all wind directions. "
        "With the wind from another side the same panel lies in another zone: check that too.",
    )


def _zone_drawing(title: str, case: WindCase) -> Figure:
    """The plan, with the walls folded out around the roof. One unit is a wall's thickness."""
    zones = {found.zone.name: found.zone for found in (*case.walls, *case.roof)}.values()
    patches = [(zone.name, patch) for zone in zones for patch in zone.patches]
    unit_m = max(case.breadth_m, case.depth_m) / _PLAN_IN_WALLS
    across = _stretched([edge for _, patch in patches for edge in patch.across_m], unit_m)
    along = _stretched([edge for _, patch in patches for edge in patch.along_m], unit_m)
    breadth, depth = across[case.breadth_m], along[case.depth_m]
    height_in = min(HALF_WIDTH_IN * (depth + 5.6) / (breadth + 4.4), 2.9)
    axes = Canvas(figsize=(HALF_WIDTH_IN, height_in)).add_axes((0, 0, 1, 1), aspect="equal")
    axes.set_axis_off()
    axes.set(xlim=(-2.2, breadth + 2.2), ylim=(-3.4, depth + 2.2))
    for name, patch in patches:
        left, right = _outward(*(across[edge] for edge in patch.across_m))
        near, far = _outward(*(along[edge] for edge in patch.along_m))
        shade = _SHADES[name[0]]
        axes.add_patch(Rectangle((left, near), right - left, far - near, fc=shade, ec=INK, lw=0.5))
        axes.text((left + right) / 2, (near + far) / 2, name[0], ha="center", va="center_baseline")
        if name == "J":
            axes.plot([left, right], [near, near], color=INK, linewidth=1.6)
    middle, arrow = breadth / 2, {"arrowstyle": "-|>", "color": INK}
    axes.annotate("", (middle, -1.3), (middle, -3.2), arrowprops=arrow)
    axes.text(middle + 0.4, -2.5, "wind", va="center")
    centred = {"ha": "center", "va": "center"}
    axes.text(middle, depth + 1.7, f"b = {case.breadth_m:g} m", centred)
    axes.text(breadth + 1.7, depth / 2, f"d = {case.depth_m:g} m", centred, rotation=90)
    eave = " The high eave is on the right." if "F_up" in dict(patches) else ""
    return finish(axes, f"{title}: the roof with the walls around it, not to scale.{eave}")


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
