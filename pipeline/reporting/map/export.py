"""The calibration as data for JSON, tables and GeoJSON, which are English in every language."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from pipeline.climate.calibration.score import LandScore, MapChange, MapScore, RegionScore
from pipeline.climate.calibration.survey import Calibration, MapFit, MapReading, StationSpeeds
from pipeline.climate.regional.validation import NeighbourDifference
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.geography.outline import to_degrees
from pipeline.reporting.map.code_change import READING_1955, code_change_features
from pipeline.reporting.station.results import gust_columns
from pipeline.reporting.words import ENGLISH, notice_keys, speaking, warnings_of

Row = dict[str, Any]


@speaking(ENGLISH)
def summary(calibration: Calibration, files: Iterable[Path]) -> Row:
    """What `windmark map --json` prints."""
    main, checks = calibration.main, calibration.validation
    footing = calibration.field.footing
    maps = _reading(calibration, main)
    for row, score in zip(maps["proposals"], (fit.score for fit in main.maps[1:]), strict=True):
        row["stations"] = [{"station": s.number} | _verdict(score, s) for s in calibration.stations]
        row["regions"] = [_region(region) for region in score.regions if region.changed_share]
    return {
        "simulated": calibration.simulated,
        "reference_years": list(footing.reference_years),
        "sensitivities": {
            "periods": [
                {"years": list(years), "change": round(ratio - 1, 3)}
                for years, ratio in footing.by_period.items()
            ],
            "gumbel_squared_change": round(footing.if_squared - 1, 3),
        },
        "target": calibration.target,
        "stations": _stations(calibration, main.survey.current),
        "unused": [
            {"station": station.number, "name": station.name, "reason": str(reason)}
            for station, reason in calibration.unused
        ],
        "validation": {
            "stations": len(calibration.stations),
            "loo_rmse_m_s": round(main.left_out.rmse_m_s, 2),
            "loo_bias_m_s": round(main.left_out.bias_m_s, 2),
            "loo_covered": main.left_out.covered,
            "loo_rmse_own_years_m_s": round(checks.own_years_loo_rmse_m_s, 2),
            "neighbours_own_years": _neighbours(checks.own_years),
            "neighbours_common_footing": _neighbours(checks.common_footing),
        },
        **maps,
        "heights": [
            {"sensors": reading.heights, "loo_rmse_m_s": round(reading.left_out.rmse_m_s, 2)}
            | _reading(calibration, reading)
            for reading in calibration.other_readings
        ],
        **notice_keys(calibration.notices),
        "files": [str(path) for path in files],
    }


@speaking(ENGLISH)
def tables(calibration: Calibration) -> dict[str, list[Row]]:
    """The rows of the tables maps, stations, regions, areas and changes, each with its `map`."""
    rows: dict[str, list[Row]] = defaultdict(list)
    for fit in calibration.main.maps:
        row = _map(fit, calibration.target)
        name, parts = row.pop("name"), {key: row.pop(key) for key in ("areas", "changes")}
        del row["ratios"]
        parts |= {"maps": [row], "stations": _stations(calibration, fit.score)}
        parts["regions"] = map(_region, fit.score.regions)
        for key, part in parts.items():
            rows[key] += [
                {"map": name, **each, "simulated": calibration.simulated} for each in part
            ]
    return rows


@speaking(ENGLISH)
def feature_collections(calibration: Calibration) -> dict[str, Row]:
    """The stations, and for each map the zones: every municipality's part in each area."""
    points = map(shapely.Point, calibration.field.points.positions_m)
    stations = zip(points, _stations(calibration, calibration.main.survey.current), strict=True)
    zones = (feature for fit in calibration.main.maps for feature in _zones(fit.score))
    return {
        "stations": _collection(stations, calibration),
        "zones": _collection(zones, calibration),
        "code_change": _collection(code_change_features(calibration.code_change), calibration)
        | {"warnings": [str(READING_1955)]},
    }


def _zones(score: MapScore) -> Iterator[tuple[BaseGeometry, Row]]:
    wind_map, regions = score.wind_map, {region.name: region for region in score.regions}
    for zone, today in zip(wind_map.zones, wind_map.areas_today, strict=True):
        properties = {
            "map": str(wind_map.name),
            "name": zone.region,
            "province": zone.province,
            "area_today": today,
            "area": zone.area,
            "code_m_s": wind_map.speeds_m_s[zone.area],
            "pressure_change": round(wind_map.pressure_change(today, zone.area), 3),
        }
        yield zone.shape, properties | _speed("basic", regions[zone.region].speed)


def _collection(features: Iterable[tuple[BaseGeometry, Row]], calibration: Calibration) -> Row:
    return {
        "type": "FeatureCollection",
        "warnings": warnings_of(calibration.notices),
        "credit": str(calibration.field.geography.credit),
        "features": [
            {
                "type": "Feature",
                "geometry": mapping(_in_degrees(shape)),
                "properties": properties | {"simulated": calibration.simulated},
            }
            for shape, properties in features
        ],
    }


def _in_degrees(shape: BaseGeometry) -> BaseGeometry:
    """To a metre, still valid, and wound as RFC 7946 asks."""
    degrees = shapely.make_valid(shapely.transform(shape, to_degrees), method="structure")
    snapped = shapely.set_precision(degrees, 1e-5)
    return shapely.orient_polygons(shapely.transform(snapped, lambda at: np.round(at, 5)))


def _speed(name: str, speed: Estimate | None) -> Row:
    prefix = "" if name == "basic" else f"{name}_"
    keys = f"{name}_m_s", f"{prefix}lower", f"{prefix}upper"
    if speed is None:
        return dict.fromkeys(keys)
    return {key: round(value, 2) for key, value in zip(keys, asdict(speed).values(), strict=True)}


def _stations(calibration: Calibration, score: MapScore) -> list[Row]:
    return [_station(station) | _verdict(score, station) for station in calibration.stations]


def _station(station: StationSpeeds) -> Row:
    return {
        "station": station.number,
        "name": station.wind.station.name,
        "years": len(station.wind.years),
        "offshore": station.is_offshore,
        "height_unverified": station.height_is_doubtful or station.wind.station.is_platform,
        **_speed("measured", station.measured),
        **_speed("own_years", station.own_years),
        **_speed("basic", station.common_footing),
        "left_out_m_s": round(station.left_out_m_s, 2),
    }


def _verdict(score: MapScore, station: StationSpeeds) -> Row:
    scored = score.stations.get(station.number)
    return {
        "area": scored and scored.area,
        "code_m_s": scored and scored.code_m_s,
        "verdict": scored and str(scored.verdict),
        "probability_above": scored and round(scored.probability_above, 3),
        **gust_columns(scored.gust if scored else None),
    }


def _land(land: LandScore | None) -> Row:
    if land is None:
        return dict.fromkeys(each.name for each in fields(LandScore))
    return asdict(land) | {"safety": round(land.safety, 3)}


def _region(region: RegionScore) -> Row:
    return {
        "name": str(region.name),
        "province": region.province,
        "areas": " ".join(region.areas),
        "changed_share": round(region.changed_share, 3),
        "pressure_change": round(region.largest_pressure_change, 3),
        "mean_pressure_change": round(region.mean_pressure_change, 3),
        **_speed("basic", region.speed),
        **_land(region.land),
    }


def _neighbours(difference: NeighbourDifference) -> Row:
    return {
        "raw_rms_m_s": round(difference.raw_m_s, 2),
        "corrected_rms_m_s": round(difference.corrected_m_s, 2),
        "reduction": round(difference.reduction, 3),
    }


def _reading(calibration: Calibration, reading: MapReading) -> Row:
    current, *proposals = (_map(fit, calibration.target) for fit in reading.maps)
    return {"current": current, "proposals": proposals}


def _map(fit: MapFit, target: float) -> Row:
    score = fit.score
    return {
        "name": str(score.wind_map.name),
        "stations_above": score.count(AgainstCode.ABOVE),
        "stations_below": score.count(AgainstCode.BELOW),
        **_land(score.land),
        "areas": [
            {
                "area": area.area,
                "code_m_s": area.code_m_s,
                "land_km2": area.land_km2,
                **_speed("basic", area.speed),
                "safety": round(area.safety, 3),
                "best_m_s": area.best_m_s[target],
                "probability_above": round(area.chance_above, 3),
                **gust_columns(area.gust),
            }
            for area in fit.areas
        ],
        "ratios": [
            {
                "area": each.area,
                "to_area": each.other,
                "code": round(each.code, 3),
                "basic": _ratio(each.basic),
                "gust": _ratio(each.gust),
            }
            for each in fit.ratios
        ],
        "best_strip_km": fit.strip.best_km[target],
        "changes": [_change(change) for change in score.changes],
    }


def _ratio(ratio: Estimate | None) -> Row | None:
    return {name: round(each, 3) for name, each in asdict(ratio).items()} if ratio else None


def _change(change: MapChange) -> Row:
    return {
        "area_today": change.area_today,
        "area": change.area,
        "land_km2": change.land_km2,
        **_speed("basic", change.speed),
        "probability_above_today": round(change.probability_above_today, 3),
        "probability_above_proposed": round(change.probability_above_proposed, 3),
        "conclusion": change.conclusion,
        **gust_columns(change.gust),
    }
