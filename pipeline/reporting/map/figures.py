"""The maps: the national field, and a wind-area map's score."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from pipeline.climate.calibration.score import CELL_M, CERTAIN, MapScore, RegionScore
from pipeline.climate.calibration.survey import Survey
from pipeline.climate.regional.network import Network
from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.core.arrays import FloatArray
from pipeline.core.estimates import AgainstCode
from pipeline.geography.country import Geography
from pipeline.geography.wind_area import station_position_m
from pipeline.reporting.map.findings import BASIC_WIND
from pipeline.reporting.map.location import (
    Legend,
    area_legend,
    credited,
    fill_areas,
    outline_areas,
    swatches,
)
from pipeline.reporting.map.sheet import MapSheet, Mark
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import FULL_WIDTH_IN, HALF_WIDTH_IN, INK, MEASURED, MUTED
from pipeline.reporting.words import say, written

VERDICT_MARKS = {
    AgainstCode.ABOVE: Mark("up", "#D55E00"),
    AgainstCode.UNDECIDED: Mark("circle", "#FFFFFF"),
    AgainstCode.BELOW: Mark("down", MEASURED),
}
_UNSCORED = Mark("circle", MUTED, 2.0)
# From the lowest probability of exceeding the map's speed to the highest.
_VERDICT_EDGES = (1 - CERTAIN, 0.5, CERTAIN)
_VERDICT_CLASSES = ("over", "leans-over", "leans-under", "under")
_VERDICT_COLOURS = ("#6BAED6", "#DEEBF7", "#FDDBC0", "#D55E00")
_GUST_EDGES = (0.8, 0.9, 1.0, 1.1, 1.2)
_CHANCE_EDGES = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1)
_BLUE_TO_RED = ("#4292C6", "#9ECAE1", "#DEEBF7", "#FDDBC0", "#F4A261", "#D55E00")
_FULL_PT, _HALF_PT = 72 * FULL_WIDTH_IN, 72 * HALF_WIDTH_IN


def overview_figure(
    geography: Geography, network: Network, survey: Survey | None, links: Mapping[int, str]
) -> Figure:
    """The field with every station; without a survey, the wind areas. `links` is by station."""
    sheet = MapSheet(-62_000, 628_000, 640, _FULL_PT, 508)
    legend: list[str | tuple[Mark, str]]
    if survey is None:
        fill_areas(sheet, geography.area_shapes)
        legend = [say("map.legend.wind-area"), *area_legend(BASIC_SPEEDS_M_S)]
        caption = say("map.no-field-caption")
    else:
        legend = [say("map.legend.speed")]
        legend += _fill_classes(sheet, survey, survey.speeds.median_m_s, "YlGnBu")
        _hover_regions(sheet, survey.current, geography)
        first, last = survey.field.footing.reference_years
        speeds = [f"{area} {written(speed, '.1f')}" for area, speed in BASIC_SPEEDS_M_S.items()]
        caption = say("map.field-caption", basic=BASIC_WIND, first=first, last=last, speeds=speeds)
    outline_areas(sheet, geography.area_shapes)
    scored = survey.current.stations if survey else {}
    others = [*((wind.station, "") for wind in network.usable), *network.unusable]
    unscored = False
    for station, reason in others:
        if station.own_mast and not (survey and station.number in survey.field.numbers):
            continue
        if station.number not in scored and (at_m := station_position_m(station)) is not None:
            tooltip, unscored = f"{station.name} ({station.number})\n{reason}".strip(), True
            sheet.marker(at_m, _UNSCORED, tooltip, links.get(station.number))
    if survey:
        _mark_stations(sheet, survey, survey.current, links, radius_pt=3.6)
        legend += [say("map.legend.verdicts"), *_verdict_legend()]
        field = survey.field
        for row, at_m in enumerate(field.points.positions_m):
            sheet.label(at_m, written(field.basic.station_level(row).value, ".1f"))
        for area, shape in geography.area_shapes.items():
            sheet.name(shape, area)
    if unscored:
        legend.append((_UNSCORED, say("map.legend.unscored" if survey else "map.legend.station")))
    sheet.legend(legend)
    sheet.scale_bar()
    return credited(sheet, geography, caption)


def areas_figure(survey: Survey, score: MapScore, links: Mapping[int, str]) -> Figure:
    """A map's wind areas, with each station marked by its verdict."""
    sheet, wind_map = _half_sheet(), score.wind_map
    fill_areas(sheet, wind_map.area_shapes)
    _hover_regions(sheet, score, survey.field.geography)
    outline_areas(sheet, wind_map.area_shapes)
    _mark_stations(sheet, survey, score, links, radius_pt=2.6)
    sheet.legend([*area_legend(wind_map.speeds_m_s), *_verdict_legend()], top_pt=0)
    return credited(sheet, survey.field.geography, say("map.areas-caption", name=wind_map.name))


def land_figure(survey: Survey, score: MapScore) -> Figure:
    """Where a map's speed lies above or below the field."""
    sheet = _half_sheet()
    classes = np.digitize(score.cell_probabilities_above, _VERDICT_EDGES)
    sheet.cells(survey.cells.positions_m, CELL_M, classes, _VERDICT_COLOURS)
    _hover_regions(sheet, score, survey.field.geography)
    outline_areas(sheet, score.wind_map.area_shapes)
    names = [say(f"map.class.{name}") for name in _VERDICT_CLASSES]
    sheet.legend(swatches(_VERDICT_COLOURS, names)[::-1], top_pt=0)
    return credited(
        sheet, survey.field.geography, say("map.land-caption", name=score.wind_map.name)
    )


def gust_figure(survey: Survey, ratios: FloatArray) -> Figure:
    """The pressure of the 50-year gust over the code's, which `ratios` gives for each cell."""
    sheet, geography = _half_sheet(), survey.field.geography
    sheet.cells(survey.cells.positions_m, CELL_M, np.digitize(ratios, _GUST_EDGES), _BLUE_TO_RED)
    outline_areas(sheet, geography.area_shapes)
    names = [
        say("map.class.less", ratio=_GUST_EDGES[0]),
        *("–".join(written(each, ".1f") for each in pair) for pair in pairwise(_GUST_EDGES)),
        say("map.class.more", ratio=_GUST_EDGES[-1]),
    ]
    sheet.legend([say("map.legend.gust"), *swatches(_BLUE_TO_RED, names)[::-1]], top_pt=0)
    return credited(sheet, geography, say("map.gust-caption"))


def chance_figure(survey: Survey) -> Figure:
    """The chance that the true basic wind speed lies above the current map's."""
    sheet, geography = _half_sheet(), survey.field.geography
    classes = np.digitize(survey.current.cell_probabilities_above, _CHANCE_EDGES[1:-1])
    sheet.cells(survey.cells.positions_m, CELL_M, classes, _BLUE_TO_RED)
    _hover_regions(sheet, survey.current, geography)
    outline_areas(sheet, geography.area_shapes)
    names = [f"{100 * low:.0f}–{high:.0%}" for low, high in pairwise(_CHANCE_EDGES)]
    sheet.legend([say("map.legend.chance"), *swatches(_BLUE_TO_RED, names)[::-1]], top_pt=0)
    return credited(sheet, geography, say("map.chance-caption"))


def uncertainty_figure(survey: Survey) -> Figure:
    """The width of the field's interval over the land."""
    sheet = _half_sheet()
    legend = _fill_classes(sheet, survey, 100 * survey.speeds.reach, "Purples")
    outline_areas(sheet, survey.field.geography.area_shapes)
    for at_m, wind in zip(survey.field.points.positions_m, survey.field.stations, strict=True):
        sheet.marker(at_m, Mark("circle", INK, 1.2), wind.station.name)
    sheet.legend([say("map.legend.reach"), *legend], top_pt=0)
    return credited(sheet, survey.field.geography, say("map.uncertainty-caption"))


def pressure_figure(geography: Geography, score: MapScore) -> Figure:
    """The change in pressure that a proposal brings."""
    sheet, wind_map = _half_sheet(), score.wind_map
    changes = list(map(wind_map.pressure_change, wind_map.areas_today, wind_map.areas))
    largest = max(map(abs, changes)) or 1.0
    colours = {
        change: to_hex(colormaps["RdBu_r"](0.5 + 0.33 * change / largest))
        for change in sorted(set(changes), reverse=True)
    }
    for zone, change in zip(wind_map.zones, changes, strict=True):
        sheet.shape(zone.shape, colours[change])
    _hover_regions(sheet, score, geography, stroke="#CBD2D9")
    sheet.shape(geography.land, stroke=MUTED)
    entries = swatches(colours.values(), (written(change, "change") for change in colours))
    sheet.legend([say("map.legend.pressure"), *entries], top_pt=0)
    return credited(sheet, geography, say("map.change-caption", name=wind_map.name))


def _half_sheet() -> MapSheet:
    return MapSheet(-12_000, 626_000, 1105, _HALF_PT, 292)


def _verdict_legend() -> Legend:
    return [(mark, written(verdict, "@against-code")) for verdict, mark in VERDICT_MARKS.items()]


def _fill_classes(sheet: MapSheet, survey: Survey, values: FloatArray, palette: str) -> Legend:
    """Colour the cells in whole steps, and return the legend."""
    step = max(1, math.ceil(np.ptp(values) / 9))
    classes = np.floor(values / step).astype(int)
    steps = range(classes.min(), classes.max() + 1)
    colours = [to_hex(colormaps[palette](shade)) for shade in np.linspace(0.05, 0.6, len(steps))]
    sheet.cells(survey.cells.positions_m, CELL_M, classes - classes.min(), colours)
    return swatches(colours, (f"{step * each}–{step * (each + 1)}" for each in steps))[::-1]


def _hover_regions(
    sheet: MapSheet, score: MapScore, geography: Geography, stroke: str = "#FFFFFF"
) -> None:
    for region in score.regions:
        if shape := geography.region_shapes.get(str(region.name)):
            sheet.shape(shape, stroke=stroke, width_pt=0.2, tooltip=_region_tooltip(region, score))


def _region_tooltip(region: RegionScore, score: MapScore) -> str:
    speeds_m_s = score.wind_map.speeds_m_s
    areas = [f"{area} ({written(speeds_m_s[area], '.1f')} m/s)" for area in region.areas]
    lines = [say("map.tooltip.region", name=region.name, areas=areas)]
    if region.speed and region.land:
        lines.append(say("map.tooltip.field", speed=region.speed, chance=1 - region.land.safety))
    if region.changed_share:
        lines.append(say("map.tooltip.pressure", **vars(region)))
    return "\n".join(lines)


def _mark_stations(
    sheet: MapSheet, survey: Survey, score: MapScore, links: Mapping[int, str], radius_pt: float
) -> None:
    for wind, at_m in zip(survey.field.stations, survey.field.points.positions_m, strict=True):
        number = wind.station.number
        if scored := score.stations.get(number):
            values = vars(scored) | vars(wind.station)
            tooltip = say("map.tooltip.station", verdict=scored.verdict, **values)
            mark = replace(VERDICT_MARKS[scored.verdict], radius_pt=radius_pt)
            sheet.marker(at_m, mark, tooltip, links.get(number))
