"""The plan of a building's surroundings: the sectors, and a close-up beside them."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Patch, PathPatch, Wedge
from matplotlib.path import Path as Outline
from shapely.geometry.base import BaseGeometry

from pipeline.geography.surroundings.cover import SPACING_M
from pipeline.geography.surroundings.kept import close_up_m
from pipeline.geography.surroundings.survey import BuildingSurvey
from pipeline.geography.surroundings.terrain import TerrainAdvice
from pipeline.reporting.lookup.canvas import finish
from pipeline.reporting.lookup.summary import at_least, credit
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import FAINT, FULL_WIDTH_IN, INK, MEASURED, MUTED
from pipeline.reporting.words import say, written

_OWN, _TOWER, _OTHER, _WATER = "#D55E00", MEASURED, "#9AA5B1", "#A9D6F2"
_TERRAINS = {"urban": "#FBE9C6", "rural": "#D5EFE3", "coast": "#E3F1FB"}
_PIXELS = 500
_HEIGHT_IN, _SIDE_IN = 4.15, 3.65


def surroundings_figure(survey: BuildingSurvey, advice: TerrainAdvice) -> Figure:
    """North is up, and lengths count from the building's centre."""
    canvas = Canvas(figsize=(FULL_WIDTH_IN, _HEIGHT_IN), dpi=150)
    size = (_SIDE_IN / FULL_WIDTH_IN, _SIDE_IN / _HEIGHT_IN)
    wide, close = (canvas.add_axes((left, 0.11, *size)) for left in (0.005, 0.995 - size[0]))
    keys = [*_draw_sectors(wide, survey, advice), *_draw_close_up(close, survey)]
    canvas.legend(handles=keys, loc="lower center", ncols=4, borderaxespad=0, columnspacing=1.5)
    caption = say("lookup.plan.caption", radius_m=advice.radius_m)
    return finish(canvas, (caption, " ", credit(survey)))


def _draw_sectors(axes: Axes, survey: BuildingSurvey, advice: TerrainAdvice) -> list[Patch]:
    around, radius_m = survey.neighbourhood, advice.radius_m
    centre_m, half_m = survey.building.centre_m, 1.04 * radius_m
    circle: BaseGeometry = shapely.Point(centre_m).buffer(radius_m, 32)
    for sector in advice.sectors:
        start_deg, angle = 45 - sector.centre_deg, math.radians(sector.centre_deg)
        wedge = ((0, 0), radius_m, start_deg, start_deg + 90)
        axes.add_patch(Wedge(*wedge, color=_TERRAINS[sector.terrain], linewidth=0, zorder=0))
        axes.add_patch(Wedge(*wedge, fill=False, edgecolor=INK, linewidth=0.7, zorder=4))
        axes.text(
            0.7 * radius_m * math.sin(angle),
            0.76 * radius_m * math.cos(angle),
            say(
                "lookup.plan.sector",
                sector=sector.name,
                terrain=sector.terrain,
                roughness=at_least(sector, written(sector.roughness_m, ".2f")),
            ),
            ha="center",
            va="center",
            fontsize=8,
            zorder=6,
            bbox={"facecolor": "white", "edgecolor": MUTED, "linewidth": 0.4, "pad": 2},
        )
    roofs = _roof_image(survey, radius_m)
    axes.imshow(roofs, extent=(-radius_m, radius_m) * 2, origin="lower", interpolation="none")
    keys = []
    water = around.geography.open_water & circle
    if not around.geography.schematic and water.area:
        keys.append(_fill(axes, [water], centre_m, "water", facecolor=_WATER))
        circle -= water
    if (unknown := circle - around.stock.coverage).area > 0.002 * circle.area:
        style = {"facecolor": "white", "hatch": "////", "hatchcolor": FAINT}
        keys.append(_fill(axes, [unknown], centre_m, "no-data", **style))
    axes.plot(0, 0, "o", color=_OWN, markersize=4, zorder=5)
    _frame(axes, half_m)
    axes.set_frame_on(False)
    return keys


def _roof_image(survey: BuildingSurvey, radius_m: float) -> np.ndarray:
    """One picture, since the outlines of a town would make the page many megabytes."""
    centre_m = survey.building.centre_m
    x_m, y_m = survey.neighbourhood.cover.around(centre_m, radius_m).positions_m
    step_m = SPACING_M * math.ceil(2 * radius_m / SPACING_M / _PIXELS)
    edges_m = np.arange(-radius_m, radius_m + step_m / 2, step_m)
    counts, *_ = np.histogram2d(y_m - centre_m[1], x_m - centre_m[0], bins=(edges_m, edges_m))
    image = np.empty((*counts.shape, 4))
    image[:] = to_rgba("#52606D")
    image[..., 3] = np.minimum(counts * (SPACING_M / step_m) ** 2, 1)
    return image


def _draw_close_up(axes: Axes, survey: BuildingSurvey) -> list[Patch]:
    building, stock, half_m = survey.building, survey.neighbourhood.stock, close_up_m(survey)
    centre_m, tall = building.centre_m, {tower.bag_id: tower for tower in survey.towers}
    window = shapely.Point(centre_m).buffer(half_m, cap_style="square")
    near = [each for each in stock.near(window) if each.bag_id != building.bag_id]
    others = [each.footprint for each in near if each.bag_id not in tall]
    towers = [each for each in near if each.bag_id in tall]
    keys = [
        _fill(axes, others, centre_m, "others", facecolor=_OTHER),
        _fill(axes, [building.footprint], centre_m, "building", facecolor=_OWN),
    ]
    if towers:
        keys.append(_fill(axes, [t.footprint for t in towers], centre_m, "tower", facecolor=_TOWER))
    for tower in towers:
        x_m, y_m = np.subtract(tower.centre_m, centre_m)
        label = say("lookup.plan.metres", length_m=tower.top_m)
        box = {"facecolor": "white", "linewidth": 0, "pad": 1}
        axes.text(x_m, y_m, label, ha="center", va="center", fontsize=7, bbox=box, clip_on=True)
    style = {"fill": False, "edgecolor": INK, "linewidth": 0.8, "linestyle": "--"}
    keys.append(_fill(axes, _boxes(survey), centre_m, "boxes", **style))
    _frame(axes, half_m)
    axes.spines[:].set_visible(True)
    arrow = {"arrowstyle": "<|-", "color": INK}
    north = say("lookup.plan.north")
    axes.annotate(north, (0.95, 0.86), (0.95, 0.95), "axes fraction", ha="center", arrowprops=arrow)
    return keys


def _boxes(survey: BuildingSurvey) -> list[BaseGeometry]:
    whole = survey.rectangle
    spans = [(b.along_m, b.across_m, b.width_m, b.depth_m) for b in survey.blocks]
    boxes: list[BaseGeometry] = []
    for along_m, across_m, width_m, depth_m in spans or [(0, 0, whole.width_m, whole.depth_m)]:
        along = along_m - whole.width_m / 2 + np.array([0, 1.0, 1, 0]) * width_m
        across = across_m - whole.depth_m / 2 + np.array([0, 0, 1.0, 1]) * depth_m
        boxes.append(shapely.Polygon(np.column_stack(whole.in_rd(along, across))))
    return boxes


def _fill(
    axes: Axes,
    shapes: Sequence[BaseGeometry],
    centre_m: tuple[float, float],
    name: str,
    **style: object,
) -> Patch:
    """Draw the shapes as one path, with their holes, and give it for the legend."""
    simple = shapely.simplify(np.array(shapes, dtype=object), 0.3)
    rings = shapely.get_rings(shapely.orient_polygons(shapely.get_parts(simple)))
    paths = [Outline(shapely.get_coordinates(ring) - centre_m, closed=True) for ring in rings]
    patch = PathPatch(Outline.make_compound_path(*paths), linewidth=0, zorder=2)
    patch.set(label=say(f"lookup.plan.key.{name}"), **style)
    axes.add_artist(patch)
    return patch


def _frame(axes: Axes, half_m: float) -> None:
    axes.set(xlim=(-half_m, half_m), ylim=(-half_m, half_m), xticks=[], yticks=[])
    bar_m = max(m for m in (10, 20, 50, 100, 200, 500, 1000) if m <= half_m / 3)
    left_m, low_m = -0.96 * half_m, -0.96 * half_m
    axes.plot([left_m, left_m + bar_m], [low_m] * 2, color=INK, solid_capstyle="butt", zorder=6)
    label = say("lookup.plan.metres", length_m=bar_m)
    box = {"facecolor": "white", "linewidth": 0, "pad": 1}
    axes.text(left_m, -0.92 * half_m, label, fontsize=7, bbox=box, zorder=6)
