"""A site's assessment as JSON."""

from dataclasses import asdict

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.loads.verdict import LoadVerdict
from pipeline.buildings.site_wind import SiteWind
from pipeline.buildings.surfaces.pressures import LARGE_AREA_M2, SMALL_AREA_M2, SurfacePressures
from pipeline.core.estimates import Estimate
from pipeline.reporting.render.workbook import Cell
from pipeline.reporting.site.dynamics_summary import dynamics_rows

Json = dict[str, object]


def site_summary(assessment: Assessment) -> Json:
    climate, loads = assessment.wind.climate, assessment.loads
    return {
        "name": assessment.site_file.site.name,
        "wind_area": climate.wind_area,
        "terrain": climate.terrain,
        "code_m_s": climate.code_speed_m_s,
        "loads": [
            {
                "code": case.code,
                "state": case.state,
                "direction": case.direction,
                "base_shear_kn": case.base_shear_kn,
                "base_moment_knm": case.base_moment_knm,
            }
            for case in (loads.cases if loads else ())
        ],
        "verdict": _verdict(assessment.verdict) if assessment.verdict else None,
        "measured": _measured(assessment.wind),
        "dynamics": dynamics_rows(assessment.dynamics) if assessment.dynamics else [],
        "tower_moments": [
            {
                "direction": each.direction,
                "along_knm": each.along_knm,
                "across_knm": each.across_knm,
            }
            for each in assessment.tower_moments
        ],
        "walls": [
            {
                "name": check.wall.name,
                "pile_reaction_kn": check.reaction_kn,
                "design_pile_reaction_kn": check.design_reaction_kn,
                "deflection_mm": check.deflection.total_mm if check.deflection else None,
                "deflection_limit_mm": check.deflection.limit_mm if check.deflection else None,
            }
            for check in assessment.walls
        ],
        "surfaces": _surfaces(assessment.surfaces) if assessment.surfaces else None,
        "simulated": assessment.simulated,
        "warnings": list(assessment.notices),
    }


def _speed(estimate: Estimate | None) -> Json:
    values = (estimate.value, estimate.lower, estimate.upper) if estimate else (None,) * 3
    return dict(zip(("basic_m_s", "lower", "upper"), values, strict=True))


def _measured(wind: SiteWind) -> Json:
    measured = wind.measured
    return {
        **_speed(measured.used if measured else None),
        "verdict": wind.against_code,
        "source": measured.basis if measured else None,
        "field": _speed(measured.field) if measured and measured.field else None,
        "stations": [
            {
                "station": each.wind.station.number,
                "name": each.wind.station.name,
                "distance_km": each.distance_km,
                **_speed(each.own_years),
                "common_footing": _speed(each.common_footing) if each.common_footing else None,
                "warnings": list(map(str, each.wind.notices)),
            }
            for each in (measured.stations if measured else ())
        ],
        "missing": wind.missing,
    }


def _verdict(verdict: LoadVerdict) -> Json:
    return {
        "original_code": verdict.original_code,
        "added_storeys": verdict.added_storeys,
        "directions": [
            {
                "direction": each.direction,
                "original": asdict(each.baseline),
                "changes": [{"cause": step.cause, **asdict(step.amount)} for step in each.changes],
                "today": asdict(each.today),
                "design": asdict(verdict.design_load(each)),
            }
            for each in verdict.comparisons
        ],
    }


def _surfaces(pressures: SurfacePressures) -> Json:
    panels = [{"name": each.panel.name, **_net(each.net_kn_m2)} for each in pressures.panels]
    return {"zones": zone_rows(pressures), "panels": panels, "notes": list(pressures.notes)}


def zone_rows(pressures: SurfacePressures) -> list[dict[str, Cell]]:
    """One row per zone and loaded area, for JSON and the workbook alike."""
    return [
        {
            "direction": case.direction,
            "roof_wind_deg": case.roof_wind_deg,
            "zone": found.zone.name,
            "reference_height_m": found.reference_height_m,
            "pressure_kn_m2": found.peak_kn_m2,
            "area_m2": area_m2,
            **_net(found.net_kn_m2(area_m2)),
        }
        for case in pressures.cases
        for found in (*case.walls, *case.roof)
        for area_m2 in (LARGE_AREA_M2, SMALL_AREA_M2)
    ]


def _net(range_kn_m2: tuple[float, float]) -> dict[str, float]:
    return {"lowest_net_kn_m2": range_kn_m2[0], "highest_net_kn_m2": range_kn_m2[1]}
