"""The map of the code change: its section, its figures and its GeoJSON features."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise, product
from typing import Any

import numpy as np
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from pipeline.climate.calibration.code_change import (
    COAST_1955_M,
    COASTLINE_1955_M,
    HEIGHTS_M,
    MAPPED_TERRAINS,
    OLD_CODES,
    Band,
    CodeChange,
    pressure_change,
)
from pipeline.core.notices import Phrase
from pipeline.geography.country import welded
from pipeline.reporting.map.sheet import MapSheet, Mark
from pipeline.reporting.render.document import Figure, Paragraph, Section, Strong, Table, Text
from pipeline.reporting.render.svg import FULL_WIDTH_IN, MUTED
from pipeline.reporting.words import say, written

READING_1955 = Phrase(
    "code-change.reading", coastline_km=COASTLINE_1955_M / 1000, coast_km=COAST_1955_M / 1000
)
_EDGES = (-0.2, -0.05, 0.05, 0.2, 0.4, 0.6)
_COLOURS = ("#4393C3", "#C6DFEE", "#F4F4F4", "#FDDBC0", "#F4A570", "#D55E00", "#7F2704")
# One small map, with room for its title above it.
_WEST_M, _NORTH_M, _WIDTH_M, _HEIGHT_M = 0, 650_000, 290_000, 355_000
_SHEET_PT = 72 * FULL_WIDTH_IN
_METRES_PER_PT = len(HEIGHTS_M) * _WIDTH_M / _SHEET_PT
_LEAD_HEIGHT_M = 20


class _BandShapes:
    """Neighbouring bands as one thinned shape, since two dozen maps draw the same few."""

    def __init__(self, change: CodeChange) -> None:
        self._parts = change.parts
        self._joined: dict[tuple[Band, ...], BaseGeometry] = {}
        self.bands = sorted({part.band for part in change.parts})

    def of(self, bands: tuple[Band, ...]) -> BaseGeometry:
        if bands not in self._joined:
            parts = [part.shape for part in self._parts if part.band in bands]
            self._joined[bands] = welded(parts).simplify(_METRES_PER_PT / 3)
        return self._joined[bands]


def code_change_section(change: CodeChange) -> Section:
    """The answer, a sheet of maps for each terrain, and every pair of areas in numbers."""
    shapes = _BandShapes(change)
    urban, rural = (_maps(change, shapes, terrain) for terrain in MAPPED_TERRAINS)
    largest = change.largest("I", "urban", _LEAD_HEIGHT_M)
    return Section(
        say("code-change.title"),
        [
            Paragraph(say("code-change.lead", height_m=_LEAD_HEIGHT_M, **largest)),
            Paragraph(say("code-change.not-loads")),
            urban,
            Paragraph((Strong(say("code-change.rough")), " ", READING_1955)),
            Section(say("code-change.rural"), [rural], folded=True),
            Section(
                say("code-change.numbers"),
                [each for name in (*MAPPED_TERRAINS, "coast") for each in _table(change, name)],
                folded=True,
            ),
        ],
    )


def code_change_features(change: CodeChange) -> Iterator[tuple[BaseGeometry, dict[str, Any]]]:
    """Each municipality's part in each band, with a property for each code, terrain and height."""
    cases = list(product(MAPPED_TERRAINS, HEIGHTS_M))
    for part in change.parts:
        band = part.band
        properties = {
            "name": part.zone.region,
            "province": part.zone.province,
            "area": band.area,
            "from_sea_km": band.from_m / 1000,
            "to_sea_km": band.to_m / 1000 if math.isfinite(band.to_m) else None,
            "tgb1955_area": band.tgb1955_area,
        }
        for code, (terrain, height_m) in product(OLD_CODES, cases):
            properties[f"{code}_{terrain}_{height_m}m"] = round(
                band.change(code, terrain, height_m), 3
            )
        for terrain, height_m in cases:
            most = pressure_change("tgb1955", "inland", band.area, terrain, height_m)
            properties[f"tgb1955_if_inland_{terrain}_{height_m}m"] = round(most, 3)
        yield part.shape, properties


def _maps(change: CodeChange, shapes: _BandShapes, terrain: str) -> Figure:
    """A row for each code and a column for each height."""
    height_pt = len(OLD_CODES) * _HEIGHT_M / _METRES_PER_PT + 18
    sheet = MapSheet(_WEST_M, _NORTH_M, _METRES_PER_PT, _SHEET_PT, height_pt)
    for (row, code), (column, height_m) in product(enumerate(OLD_CODES), enumerate(HEIGHTS_M)):
        offset_m = column * _WIDTH_M, -row * _HEIGHT_M
        values = {b: (b.area, round(b.change(code, terrain, height_m), 2)) for b in shapes.bands}
        for (area, rise), bands in groupby(values, values.__getitem__):
            shape = translate(shapes.of(tuple(bands)), *offset_m)
            tooltip = say("code-change.tooltip", area=area, change=rise)
            sheet.shape(shape, _COLOURS[int(np.digitize(rise, _EDGES))], MUTED, 0.2, tooltip)
        corner_m = np.add((_WEST_M, _NORTH_M - 10 * _METRES_PER_PT), offset_m)
        sheet.label(corner_m, say("code-change.panel", old=code, height_m=height_m))
    labels = [
        say("code-change.under", edge=_EDGES[0]),
        *(
            say("code-change.between", low=written(100 * low, "+grouped"), high=high)
            for low, high in pairwise(_EDGES)
        ),
        say("code-change.over", edge=_EDGES[-1]),
    ]
    marks = [Mark("square", colour) for colour in _COLOURS]
    sheet.legend_below(list(zip(marks, labels, strict=True)))
    caption = say("code-change.caption", terrain=terrain)
    return sheet.finish(f"{caption} {change.geography.credit}")


def _table(change: CodeChange, terrain: str) -> tuple[Paragraph, Table]:
    rows: list[list[Text]] = [
        [
            say(f"code.{row.code}"),
            row.area_then if row.code == "tgb1990" else written(row.area_then, "@code-change.area"),
            row.area,
            *(written(row.changes[terrain, height_m], "change") for height_m in HEIGHTS_M),
        ]
        for row in change.rows
        if (terrain, HEIGHTS_M[0]) in row.changes
    ]
    header = [say(f"code-change.column.{name}") for name in ("code", "then", "today")]
    header += [f"{written(height_m)} m" for height_m in HEIGHTS_M]
    title = Paragraph(say(f"code-change.table.{terrain}"))
    return title, Table(header, rows, "<<<" + ">" * len(HEIGHTS_M))
