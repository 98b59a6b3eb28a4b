"""How well a wind-area map fits the stations and the field."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from pipeline.climate.calibration.wind_map import WindMap
from pipeline.climate.regional.field import Field
from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.climate.regional.kriging import Points
from pipeline.climate.regional.speed_field import LogNormal, locate
from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.notices import Phrase
from pipeline.geography import places
from pipeline.geography.country import AreaShape, Geography
from pipeline.geography.wind_area import station_area

# One cell is one square kilometre, so cells are counted as km2.
CELL_M = 1000.0
# A verdict is the 95% interval lying wholly on one side.
CERTAIN = 0.975


@dataclass(frozen=True)
class StationScore:
    """A station's pooled speed and gust against the speed of its area."""

    area: str
    code_m_s: float
    speed: Estimate
    probability_above: float
    gust: GustPressure | None

    @property
    def verdict(self) -> AgainstCode:
        """Where the station's interval lies against its area's speed."""
        return AgainstCode.of(self.speed, self.code_m_s)


@dataclass(frozen=True)
class LandScore:
    """Under-specified: the field is clearly above the map's speed. Over-specified: below it.

    `safety` is the probability that the map's speed suffices at a spot picked at random.
    """

    under_km2: int
    over_km2: int
    undecided_km2: int
    safety: float

    @classmethod
    def of(cls, probabilities_above: FloatArray) -> "LandScore":
        """From the chance, for each square kilometre, that the true speed exceeds the map's.

        >>> LandScore.of(np.array([1.0, 0.5, 0.0, 0.0]))
        LandScore(under_km2=1, over_km2=2, undecided_km2=1, safety=0.625)
        """
        under = int((probabilities_above > CERTAIN).sum())
        over = int((probabilities_above < 1 - CERTAIN).sum())
        rest = len(probabilities_above) - under - over
        return cls(under, over, rest, 1 - float(probabilities_above.mean()))


@dataclass(frozen=True)
class RegionScore:
    """A municipality, or a province where their boundaries are missing.

    Pressure changes are relative to the current map: the largest, and the mean over the land.
    A municipality known by name alone has no speed and no land.
    """

    name: str | Phrase
    province: str
    areas: tuple[str, ...]
    changed_share: float
    largest_pressure_change: float
    mean_pressure_change: float
    speed: Estimate | None = None
    land: LandScore | None = None


@dataclass(frozen=True)
class MapChange:
    """The land whose speed a proposal changes from one value to one other.

    Where it moves to another area, its mean speed is also set against the land that it leaves
    behind and the land that it joins. `gust` is held against today's speed.
    """

    area_today: str
    area: str
    today_m_s: float
    proposed_m_s: float
    land_km2: int
    speed: Estimate
    probability_above_today: float
    probability_above_proposed: float
    ratio_to_rest: Estimate | None
    proposed_ratio_to_rest: float
    ratio_to_joined: Estimate | None
    gust: GustPressure | None

    @property
    def is_raise(self) -> bool:
        """Whether the proposed speed is higher than today's."""
        return self.proposed_m_s > self.today_m_s

    @property
    def against_today(self) -> AgainstCode:
        """Where the land's mean speed lies against today's speed."""
        return AgainstCode.of(self.speed, self.today_m_s)

    @property
    def against_proposed(self) -> AgainstCode:
        """Where the land's mean speed lies against the proposed speed."""
        return AgainstCode.of(self.speed, self.proposed_m_s)

    @property
    def conclusion(self) -> Literal["supported", "contradicted", "cannot tell"]:
        """Whether the land needs more than the lower of the two speeds settles it."""
        verdict = self.against_today if self.is_raise else self.against_proposed
        if verdict is AgainstCode.UNDECIDED:
            return "cannot tell"
        return "supported" if (verdict is AgainstCode.ABOVE) == self.is_raise else "contradicted"


@dataclass(frozen=True)
class MapLayout:
    """A map with the place of every land cell and station on it; None for a station off it."""

    wind_map: WindMap
    region_cells: dict[str, IntArray]
    cell_areas: np.ndarray
    cell_areas_today: np.ndarray
    station_areas: tuple[str | None, ...]


@dataclass(frozen=True)
class MapScore:
    """One map against the field. `stations` is by number, and holds those on the map."""

    wind_map: WindMap
    stations: dict[int, StationScore]
    cell_probabilities_above: FloatArray
    land: LandScore
    regions: tuple[RegionScore, ...]
    changes: tuple[MapChange, ...]

    def count(self, verdict: AgainstCode) -> int:
        """The number of stations with this verdict."""
        return sum(station.verdict is verdict for station in self.stations.values())


def land_cells(geography: Geography) -> Points:
    """The centres of the square kilometres of RD that lie on land, row by row."""
    west, south, east, north = (math.floor(edge / CELL_M) for edge in geography.land.bounds)
    columns, rows = np.meshgrid(np.arange(west, east + 1), np.arange(south, north + 1))
    centres_m = (np.column_stack([columns.ravel(), rows.ravel()]) + 0.5) * CELL_M
    return locate(geography, centres_m[shapely.contains_xy(geography.land, *centres_m.T)])


def lay_out(wind_map: WindMap, cells: Points, field: Field) -> MapLayout:
    """Place the cells and the field's stations on a map, once for all readings of the heights."""
    numbers = wind_map.zone_numbers(cells.positions_m)
    names, regions = np.unique([zone.region for zone in wind_map.zones], return_inverse=True)
    cell_regions = regions[numbers]
    return MapLayout(
        wind_map,
        {name: np.flatnonzero(cell_regions == row) for row, name in enumerate(names.tolist())},
        np.array(wind_map.areas)[numbers],
        np.array(wind_map.areas_today)[numbers],
        tuple(_station_areas(wind_map, field)),
    )


def score_map(layout: MapLayout, field: Field, cells: Points, speeds: LogNormal) -> MapScore:
    """`speeds` is the field at the cells."""
    probabilities = speeds.probability_above(layout.wind_map.speeds_of(layout.cell_areas))
    return MapScore(
        layout.wind_map,
        dict(_station_scores(layout, field)),
        probabilities,
        LandScore.of(probabilities),
        (*_region_scores(layout, speeds, probabilities), *_named_only(layout.wind_map, field)),
        tuple(_changes(layout, field, cells)),
    )


def _station_areas(wind_map: WindMap, field: Field) -> Iterator[str | None]:
    positions_m = field.points.positions_m
    nearest = [wind_map.zones[number].area for number in wind_map.zone_numbers(positions_m)]
    for wind, position_m, area in zip(field.stations, positions_m, nearest, strict=True):
        if station_area(field.geography, wind.station) is None:
            yield None
        else:
            yield "I" if field.geography.is_in_area_i_waters(shapely.Point(position_m)) else area


def _station_scores(layout: MapLayout, field: Field) -> Iterator[tuple[int, StationScore]]:
    for row, (number, area) in enumerate(zip(field.numbers, layout.station_areas, strict=True)):
        if area is not None:
            speed, code_m_s = field.basic.station_level(row), layout.wind_map.speeds_m_s[area]
            gust = GustPressure.of(field.station_gust(number), code_m_s)
            yield number, StationScore(area, code_m_s, speed, speed.chance_above(code_m_s), gust)


def _region_scores(
    layout: MapLayout, speeds: LogNormal, probabilities: FloatArray
) -> Iterator[RegionScore]:
    wind_map = layout.wind_map
    by_region: dict[str, list[tuple[AreaShape, float]]] = defaultdict(list)
    for zone, today in zip(wind_map.zones, wind_map.areas_today, strict=True):
        by_region[zone.region].append((zone, wind_map.pressure_change(today, zone.area)))
    for name, parts in sorted(by_region.items()):
        zones, changes = zip(*parts, strict=True)
        sizes = [zone.shape.area for zone in zones]
        within = layout.region_cells[name]
        yield RegionScore(
            name,
            zones[0].province,
            tuple(area for area in places.AREAS if any(zone.area == area for zone in zones)),
            changed_share=float(np.average(np.array(changes) != 0, weights=sizes)),
            largest_pressure_change=max(changes, key=abs),
            mean_pressure_change=float(np.average(changes, weights=sizes)),
            speed=speeds[within].typical() if len(within) else None,
            land=LandScore.of(probabilities[within]) if len(within) else None,
        )


def _named_only(wind_map: WindMap, field: Field) -> Iterator[RegionScore]:
    if wind_map.proposal is None or field.geography.has_municipalities:
        return
    for name, area in wind_map.proposal.areas_of("municipalities").items():
        change = wind_map.pressure_change(places.municipality_area(name), area)
        province = places.municipality_provinces()[name]
        named = Phrase("map.municipality", name=name)
        yield RegionScore(named, province, (area,), float(change != 0), change, change)


def _changes(layout: MapLayout, field: Field, cells: Points) -> Iterator[MapChange]:
    unmoved = layout.cell_areas == layout.cell_areas_today
    stays = {area: unmoved & (layout.cell_areas == area) for area in places.AREAS}
    for today, today_m_s in BASIC_SPEEDS_M_S.items():
        from_here = layout.cell_areas_today == today
        for area, proposed_m_s in layout.wind_map.speeds_m_s.items():
            changed = from_here & (layout.cell_areas == area)
            if proposed_m_s == today_m_s or not changed.any():
                continue
            basic, gust, land = field.basic, field.gust, cells
            if area != today:
                # A field that could not step at this land's border would be biased against it.
                from_today = field.points.zones == places.AREAS.index(today)
                moved = from_today & (np.array(layout.station_areas) == area)
                basic, land = basic.with_moved(moved), cells.with_moved(changed)
                gust = gust and gust.with_moved(moved[np.isin(field.numbers, field.gust_numbers)])
            mean = basic.mean_over(land[changed])
            gust_m_s = gust.mean_over(land[changed]).typical() if gust else None
            to_rest, to_joined = (
                basic.ratio(land, changed, other) if area != today and other.any() else None
                for other in (stays[today], stays[area])
            )
            yield MapChange(
                today,
                area,
                today_m_s,
                proposed_m_s,
                int(changed.sum()),
                mean.typical(),
                mean.probability_above(today_m_s).item(),
                mean.probability_above(proposed_m_s).item(),
                to_rest,
                proposed_m_s / layout.wind_map.speeds_m_s[today],
                to_joined,
                GustPressure.of(gust_m_s, today_m_s),
            )
