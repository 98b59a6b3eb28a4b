"""The wind areas on a map, and a site among its stations. These need no calibration."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.geography.country import Geography
from pipeline.geography.outline import to_rd
from pipeline.geography.wind_area import station_position_m
from pipeline.records.stations import Station
from pipeline.reporting.map.sheet import WATER, MapSheet, Mark
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import FULL_WIDTH_IN, INK, MEASURED
from pipeline.reporting.words import say

_AREA_COLOURS = {"I": "#D9A066", "II": "#EFD3A5", "III": "#FAF1DC"}
Legend = list[tuple[Mark, str]]


def location_figure(
    geography: Geography, latitude: float, longitude: float, stations: Sequence[Station]
) -> Figure:
    """A site and the given stations on the wind areas."""
    site_m = to_rd(latitude, longitude)
    placed = [(each, at_m) for each in stations if (at_m := station_position_m(each)) is not None]
    positions_m = np.array([site_m, *(at_m for _, at_m in placed)])
    width_pt, height_pt = 72 * FULL_WIDTH_IN, 250.0
    span_m = np.maximum(np.ptp(positions_m, axis=0), 40_000)
    scale = float((span_m / (width_pt - 160, height_pt - 70)).max())
    east_m, north_m = (positions_m.min(axis=0) + positions_m.max(axis=0)) / 2
    corner_m = east_m - scale * width_pt / 2, north_m + scale * (height_pt - 16) / 2
    sheet = MapSheet(*corner_m, scale, width_pt, height_pt)
    sheet.shape(geography.open_water, WATER)
    fill_areas(sheet, geography.area_shapes)
    for zone in geography.zones:
        sheet.shape(zone.shape, stroke="#FFFFFF", width_pt=0.4)
    outline_areas(sheet, geography.area_shapes)
    site, mast = Mark("diamond", "#D55E00", 4), Mark("circle", MEASURED)
    for station, at_m in placed:
        sheet.marker(at_m, mast, f"{station.name} ({station.number})")
    sheet.marker(site_m, site, say("map.tooltip.site"))
    sheet.scale_bar(above_bottom_pt=24)
    masts = [(mast, say("map.legend.station"))] if placed else []
    areas = area_legend(BASIC_SPEEDS_M_S, "map.legend.area-in-full")
    sheet.legend_below([(site, say("map.legend.site")), *masts, *areas])
    for station, at_m in placed:
        sheet.label(at_m, station.name)
    return credited(sheet, geography, say("map.location-caption"))


def credited(sheet: MapSheet, geography: Geography, caption: str) -> Figure:
    """The figure, with the credit for its boundaries."""
    return sheet.finish(f"{caption} {geography.credit}")


def fill_areas(sheet: MapSheet, area_shapes: Mapping[str, BaseGeometry]) -> None:
    """Each wind area in its colour."""
    for area, shape in area_shapes.items():
        sheet.shape(shape, _AREA_COLOURS[area])


def outline_areas(sheet: MapSheet, area_shapes: Mapping[str, BaseGeometry]) -> None:
    """A line around each wind area."""
    for shape in area_shapes.values():
        sheet.shape(shape, stroke=INK, width_pt=0.5)


def swatches(colours: Iterable[str], labels: Iterable[str]) -> Legend:
    """A coloured square for each label."""
    return [(Mark("square", colour), label) for colour, label in zip(colours, labels, strict=True)]


def area_legend(speeds_m_s: Mapping[str, float], key: str = "map.legend.area") -> Legend:
    """Each wind area with its speed."""
    labels = (say(key, area=area, speed_m_s=speed_m_s) for area, speed_m_s in speeds_m_s.items())
    return swatches((_AREA_COLOURS[area] for area in speeds_m_s), labels)
