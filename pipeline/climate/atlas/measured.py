"""The measured wind at one place, from an atlas."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce

import numpy as np

from pipeline.climate.atlas.contents import Atlas, StationResult
from pipeline.climate.atlas.library import Atlases
from pipeline.climate.regional.kriging import Points
from pipeline.climate.regional.speed_field import locate
from pipeline.core.arrays import FloatArray
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase
from pipeline.geography.outline import to_rd
from pipeline.geography.wind_area import station_position_m

NEAREST_STATIONS = 3
_FAR_KM = 50
# Closer than this a station counts as at the site, and does not outweigh all others.
_AT_THE_SITE_KM = 5
_position_m = cache(station_position_m)


@dataclass(frozen=True)
class NearbyStation:
    """A station's results, with its distance to the site if both positions are known."""

    result: StationResult
    distance_km: float | None

    @property
    def speed(self) -> Estimate:
        """On the common footing, or from its own years where there is none."""
        return self.result.common_footing or self.result.own_years


@dataclass(frozen=True)
class Measured:
    """`used` is the national field, or else the stations: those named, or too few for a field.

    `point` is the place as the field takes it, where the field is used.
    """

    used: Estimate
    basis: str
    field: Estimate | None
    point: Points | None
    stations: tuple[NearbyStation, ...]
    from_stations: Estimate
    one_year_m_s: float
    atlas: Atlas
    notices: tuple[Notice, ...]

    @cached_property
    def gust_m_s(self) -> Estimate | None:
        """The field's 50-year gust at 10 m over z0 = 0.05 m, where the field is used."""
        gust = self.atlas.gust
        return gust.over(self.point).typical() if gust and self.point else None

    @property
    def simulated(self) -> bool:
        """Whether the records are simulated."""
        return self.atlas.simulated


def measure(
    atlases: Atlases, degrees: tuple[float, float] | None, named: dict[int, str] | None = None
) -> Measured | Phrase:
    """The wind at a latitude and longitude, or why there is none.

    Stations that are `named`, as `Atlases.stations_named` gives them, replace the field. One
    answer never draws on two atlases.
    """
    if not (degrees or named):
        return Phrase("wind.missing.no-position")
    place_m = to_rd(*degrees) if degrees else None
    atlas = atlases.own_atlas or atlases.national_atlas
    chosen, passed_over = _usable(atlas, named or {})
    stations = [_nearby(each, place_m) for each in chosen]
    if degrees and not chosen:
        atlas = atlases.national_atlas
        stations = [_nearby(each, place_m) for each in atlas.placed]
        stations = sorted(stations, key=lambda each: each.distance_km or 0)[:NEAREST_STATIONS]
    if not stations:
        reasons: list[Phrase] = [*passed_over] or [Phrase("wind.missing.no-station")]
        return reduce(lambda first, then: Phrase("site.sentences", first=first, then=then), reasons)

    weights = _weights(stations)
    from_stations, field, points = _weighted([each.speed for each in stations], weights), None, None
    if atlas.basic and place_m is not None:
        points = locate(atlases.geography, place_m[None])
        field = atlas.basic.over(points).typical()
    if field and not chosen:
        used, basis, doubts = field, "field", _field_notices(atlas, stations[0])
    else:
        used, basis = from_stations, "named stations" if chosen else "nearest stations"
        doubts = _station_notices(stations, bool(chosen))
    ratio = float(np.average([each.result.one_year_ratio for each in stations], weights=weights))
    notices = [Notice("site-correction-unverified"), *passed_over, *doubts]
    if atlas.made and atlases.own_atlas:
        notices.append(Notice("atlas-store-unused"))
    return Measured(
        used=used,
        basis=basis,
        field=field,
        point=None if chosen else points,
        stations=tuple(stations),
        from_stations=from_stations,
        one_year_m_s=used.value * ratio,
        atlas=atlas,
        notices=tuple(notices),
    )


def _usable(atlas: Atlas, named: dict[int, str]) -> tuple[list[StationResult], list[Notice]]:
    """The named stations that can be used, and a notice on each that cannot."""
    usable = {each.station.number: each for each in atlas.stations}
    unknown = Phrase("wind.no-record")
    return [usable[number] for number in named if number in usable], [
        Notice("site-station-left-out", station=name, reason=atlas.unusable.get(number, unknown))
        for number, name in named.items()
        if number not in usable
    ]


def _nearby(result: StationResult, place_m: FloatArray | None) -> NearbyStation:
    position_m = _position_m(result.station)
    if place_m is None or position_m is None:
        return NearbyStation(result, None)
    return NearbyStation(result, math.dist(position_m.tolist(), place_m.tolist()) / 1000)


def _weights(stations: Sequence[NearbyStation]) -> list[float]:
    """By inverse distance; alike where a distance is not known."""
    distances_km = [each.distance_km for each in stations if each.distance_km is not None]
    if len(distances_km) < len(stations):
        return [1.0] * len(stations)
    return [1 / max(distance_km, _AT_THE_SITE_KM) for distance_km in distances_km]


def _weighted(estimates: Sequence[Estimate], weights: Sequence[float]) -> Estimate:
    """Neighbours share their storms, so averaging is not taken to narrow the interval."""
    rows = [(each.value, each.lower, each.upper) for each in estimates]
    return Estimate(*np.average(rows, axis=0, weights=weights).tolist())


def _field_notices(atlas: Atlas, nearest: NearbyStation) -> Iterator[Notice]:
    yield from atlas.notices
    if (km := nearest.distance_km or 0) > _FAR_KM:
        yield Notice("far-from-stations", distance_km=km)


def _station_notices(stations: Sequence[NearbyStation], named: bool) -> Iterator[Notice]:
    yield Notice("site-named-stations" if named else "site-nearest-stations")
    for each in stations:
        if (km := each.distance_km or 0) > _FAR_KM:
            yield Notice("site-station-far", station=each.result.station.name, distance_km=km)
    if doubted := [each.result.station.name for each in stations if each.result.notices]:
        yield Notice("site-stations-doubted", stations=doubted)
