"""The geometry of the page's drawings. The templates give them their words and their look."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.blocks import BuildingBlock
from pipeline.buildings.loads.storeys import Loads
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS, Shape, Storey
from pipeline.buildings.wind_climate import MEASURED
from pipeline.codes.eurocode.surroundings import SECTOR_CENTRES_DEG
from pipeline.reporting.lookup.summary import credit
from pipeline.reporting.render.svg import CODE_COLOURS
from pipeline.reporting.site.drawing import metres, round_outline
from pipeline.reporting.words import say, written

# In the units of the templates' viewBoxes.
_PLAN_RADIUS = 122
_GROUND, _TOP, _RIGHT = 232, 32, 388
_FACE_MIDDLE, _FACE_WIDTH = 110, 140
_FACE_FOOT = (_FACE_MIDDLE, -_GROUND)


@dataclass(frozen=True)
class _Scale:
    """From a value to its place in a drawing, with 0 at `start` and `most` at `end`."""

    most: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * float(value) / self.most, 1)

    def ticks(self) -> list[tuple[float, str]]:
        step = _round_down(self.most / 2.5)
        return [(self(n * step), written(n * step, "g")) for n in range(int(self.most / step) + 1)]


def site_plan(assessment: Assessment) -> dict[str, Any]:
    """The building from above, with north up, in the ring of its four sectors."""
    climate, building, place = assessment.wind.climate, assessment.building, assessment.place
    terrains = {
        name: getattr(climate.sectors, name, climate.terrain) for name in SECTOR_CENTRES_DEG
    }
    form = "@terrain" if climate.annex.has_wind_areas else ""
    plan: dict[str, Any] = {
        "sectors": [
            (SECTOR_CENTRES_DEG[name], say(f"app.compass.{name}"), terrain, written(terrain, form))
            for name, terrain in terrains.items()
        ],
        "credit": "",
    }
    if building is None:
        return plan
    shape, survey = building.final_shape, place.survey if place else None
    whole = shapely.union_all([_box(each) for each in building.shape.blocks]).envelope
    reach_m = max(math.hypot(*corner) for corner in _corners(_box(b) for b in shape.blocks))
    reach_m = max(1.9 * reach_m, 45) if survey else 1.4 * reach_m
    scale, bearing_deg = _PLAN_RADIUS / reach_m, building.bearing_deg
    turn_deg = 0 if bearing_deg is None else bearing_deg - 90

    def drawn(outline: BaseGeometry, origin_m: tuple[float, float] = (0, 0)) -> BaseGeometry:
        return shapely.transform(outline, lambda at: (at - origin_m) * scale)

    if survey:
        middle_m = survey.rectangle.centre_m
        near = survey.neighbourhood.stock.near(shapely.Point(middle_m), reach_m)
        others = [each.footprint for each in near if each.bag_id != survey.building.bag_id]
        plan["others"] = svg_path(drawn(each, middle_m) for each in others)
        plan["credit"] = credit(survey)
    left, low, right, high = drawn(whole).bounds
    bar_m = _round_down(reach_m / 2)
    blocks = sorted(shape.blocks, key=lambda block: block.height_m)
    return plan | {
        "turn_deg": turn_deg,
        "has_bearing": bearing_deg is not None,
        "blocks": [
            (svg_path([drawn(_outline(each, building))]), each.base_m > 0) for each in blocks
        ],
        "sizes": [
            _dimension((left + right) / 2, 9 - low, 0, turn_deg, (right - left) / scale),
            _dimension(right + 9, -(low + high) / 2, -90, turn_deg, (high - low) / scale),
        ],
        "bar": (round(bar_m * scale, 1), metres(bar_m)),
    }


def load_diagrams(assessment: Assessment) -> list[dict[str, Any]]:
    """The line load on each face, the governing one first. Without a building, the pressure."""
    building, loads, verdict = assessment.building, assessment.loads, assessment.verdict
    if not (building and loads and verdict):
        profile = assessment.profile
        curves = {
            code: list(zip(pressures, profile.heights_m, strict=True))
            for code, pressures in profile.curves_kn_m2.items()
        }
        return [_chart(curves, float(profile.heights_m[-1]), left=40)]
    states = {"eurocode": building.final_state}
    if verdict.original_code not in (None, "eurocode"):
        states[str(verdict.original_code)] = "existing"
    if MEASURED in assessment.wind.climate.codes:
        states[MEASURED] = building.final_state
    diagrams = []
    for direction in DIRECTIONS:
        cases = {code: loads.of(code, state, direction) for code, state in states.items()}
        curves = {code: list(_steps(case)) for code, case in cases.items()}
        chart = _chart(curves, max(level_m for _, level_m in curves["eurocode"]), left=196)
        diagrams.append(
            chart
            | _elevation(cases["eurocode"].shape, chart["level"])
            | {"direction": direction, "governs": direction == verdict.governing.direction}
            | {"cases": cases}
        )
    return diagrams


def _chart(curves: dict[str, list[tuple[float, float]]], top_m: float, left: int) -> dict[str, Any]:
    most = max(value for points in curves.values() for value, _ in points)
    across, level = _Scale(1.08 * most, left, _RIGHT), _Scale(top_m, _GROUND, _TOP)
    return {
        "across": across,
        "level": level,
        "colours": CODE_COLOURS,
        "curves": {
            code: " ".join(f"{across(value)},{level(level_m)}" for value, level_m in points)
            for code, points in curves.items()
        },
    }


def _steps(loads: Loads) -> Iterator[tuple[float, float]]:
    """The outline of the line load, from the ground up and back to zero at the top."""
    bands = [band for storey in loads.storeys for band in storey.bands]
    bands += filter(None, [loads.storeys[-1].parapet])
    yield 0, 0
    for band in bands:
        yield from ((band.line_load_kn_m, level_m) for level_m in (band.bottom_m, band.top_m))
    yield 0, bands[-1].top_m


def _elevation(shape: Shape, level: _Scale) -> dict[str, Any]:
    """To the scale of the height, unless the face is too wide for that."""
    corners_m = _corners(_box(each) for each in shape.blocks)
    scale = min((_GROUND - _TOP) / level.most, _FACE_WIDTH / 2 / np.abs(corners_m[:, 0]).max())
    face = shapely.union_all(
        [shapely.box(b.x_m, b.base_m, b.x_m + b.width_m, b.height_m) for b in shape.blocks]
    )
    left_m, _, right_m, _ = face.bounds
    to_drawing = np.array([scale, (_GROUND - _TOP) / level.most])

    def drawn(storey: Storey) -> str:
        # Just inside its floors, or the roof of a lower block would come along as a line.
        part = face & shapely.box(left_m, storey.bottom_m + 1e-6, right_m, storey.top_m - 1e-6)
        return svg_path([shapely.transform(part, lambda at: at * to_drawing + _FACE_FOOT)])

    top = shape.storeys[-1]
    return {
        "storeys": [(drawn(s), s.added, s.height_m * to_drawing[1] < 5) for s in shape.storeys],
        "roof": (round(_FACE_MIDDLE + scale * top.offsets_m[0], 1), level(top.top_m)),
        "width": metres(shape.width_m),
        "height": metres(shape.height_m),
    }


def _dimension(
    x: float, y: float, own_deg: int, turn_deg: float, length_m: float
) -> tuple[str, str]:
    """A label along a side of the turned plan, which is never upside down."""
    upright_deg = (own_deg + turn_deg + 90) % 180 - 90 - turn_deg
    return f"translate({x:.1f} {y:.1f}) rotate({upright_deg:.1f})", metres(length_m)


def _outline(block: BuildingBlock, building: Building) -> BaseGeometry:
    if building.is_rectangular:
        return _box(block)
    middle_m = _corners([_box(block).centroid])
    return shapely.Polygon(round_outline(building, block.width_m / 2) + middle_m)


def _box(block: BuildingBlock) -> BaseGeometry:
    return shapely.box(block.x_m, block.y_m, block.x_m + block.width_m, block.y_m + block.depth_m)


def _corners(shapes: Iterable[BaseGeometry]) -> np.ndarray:
    return shapely.get_coordinates(np.array(list(shapes)))


def svg_path(shapes: Iterable[BaseGeometry], decimals: int = 1) -> str:
    """As the data of an SVG path, in which y runs down."""
    rings = shapely.get_rings(shapely.get_parts(np.array(list(shapes), dtype=object)))
    return "".join(
        "M" + " ".join(f"{x:.{decimals}f} {-y:.{decimals}f}" for x, y in ring.coords[:-1]) + "Z"
        for ring in rings
    )


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten.

    >>> _round_down(37), _round_down(0.6)
    (20.0, 0.5)
    """
    power = 10.0 ** math.floor(math.log10(value))
    return max(each for each in (1, 2, 5) if each <= round(value / power, 9)) * power
