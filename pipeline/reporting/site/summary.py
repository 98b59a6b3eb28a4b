"""A site's assessment as JSON, and as the tables that the workbook and the API share with it."""

from collections.abc import Sequence
from dataclasses import asdict
from operator import attrgetter
from typing import Any

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.loads.storeys import SiteLoads
from pipeline.buildings.loads.torsion import base_torque_knm
from pipeline.buildings.loads.verdict import LoadVerdict
from pipeline.buildings.site_wind import SiteWind
from pipeline.buildings.surfaces.pressures import LARGE_AREA_M2, SMALL_AREA_M2
from pipeline.climate.atlas.measured import NearbyStation
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Severity
from pipeline.reporting.render.workbook import Sheet
from pipeline.reporting.site.capacity.tables import CHECK, capacity_tables, check_row
from pipeline.reporting.site.dynamics.summary import combination_rows, dynamics_rows
from pipeline.reporting.wind import gust_summary, records_summary
from pipeline.reporting.words import notice_keys, say, warnings_of

Json = dict[str, Any]

_CASE = ("code", "state", "direction")
_TOTAL = (*_CASE, "base_shear_kn", "base_moment_knm", "terrain")
_USUAL = ("usual_shear_kn", "usual_moment_knm")
_STOREY = ("bottom_m", "top_m", "width_m")
_LOAD = (
    *("pressure_kn_m2", "coefficient", "factor", "line_load_kn_m", "roof_friction_kn"),
    *("force_kn", "shear_kn", "moment_knm", "parapet_kn"),
)
_NET = ("lowest_net_kn_m2", "highest_net_kn_m2")
_ZONE = ("direction", "roof_wind_deg", "zone", "reference_height_m", "pressure_kn_m2", "area_m2")


def site_summary(assessment: Assessment) -> Json:
    """The keys that docs/reference/site.md lists, but for those on files."""
    climate, surfaces, tables = (
        assessment.wind.climate,
        assessment.surfaces,
        site_tables(assessment),
    )
    moments = ("direction", "along_knm", "across_knm")

    def records(name: str) -> list[Json]:
        header = list(map(str, tables[name].header))
        return [dict(zip(header, row, strict=True)) for row in tables[name].rows]

    count = assessment.decision.count if assessment.decision else None
    stop = count.stopped_by if count else None
    return {
        "name": assessment.site.name,
        "wind_area": climate.wind_area,
        "terrain": climate.terrain,
        "code_m_s": climate.code_speed_m_s,
        "checks": records("checks"),
        "capacity": count
        and {
            "storeys_that_fit": count.storeys_that_fit,
            "stopped_by": stop and dict(zip(CHECK, check_row(stop), strict=True)),
            "by_storeys": records("by_storeys"),
            "supports": records("supports"),
        },
        "guesses": records("guesses"),
        "variants": records("variants"),
        "loads": records("loads"),
        "verdict": _verdict(assessment.verdict) if assessment.verdict else None,
        "measured": _measured(assessment.wind),
        "dynamics": dynamics_rows(assessment.dynamics) if assessment.dynamics else [],
        "tower_moments": [
            {key: getattr(each, key) for key in moments} for each in assessment.tower_moments
        ],
        "tower_combinations": combination_rows(assessment.dynamics),
        "walls": records("walls"),
        "timber_walls": records("timber_walls"),
        "surfaces": surfaces
        and {
            "zones": records("zones"),
            "panels": [
                {"name": each.panel.name} | dict(zip(_NET, each.net_kn_m2, strict=True))
                for each in surfaces.panels
            ],
            "notes": surface_notes(assessment),
        },
        "simulated": assessment.simulated,
        **notice_keys(assessment.notices),
    }


def site_tables(assessment: Assessment) -> dict[str, Sheet]:
    """Flat tables. Their column names are keys of the JSON, which only a workbook translates."""
    cases = assessment.loads.cases if assessment.loads else ()
    profile, case_of = assessment.profile, attrgetter(*_CASE)
    of_load = attrgetter(*(f"storey.{name}" for name in _STOREY), *_LOAD)
    storeys = [
        (*case_of(case), load.storey.number, *map(float, of_load(load)))
        for case in cases
        for load in case.storeys
    ]
    floors = [(*case_of(case), *force) for case in cases for force in case.floor_forces]
    by_code = {f"{code}_kn_m2": p.pressure_kn_m2.tolist() for code, p in profile.tabled.items()}
    pressures = list(zip(profile.tabled_heights_m, *by_code.values(), strict=True))
    of_zone = attrgetter("zone.name", "reference_height_m", "peak_kn_m2")
    zones = [
        (case.direction, case.roof_wind_deg, *of_zone(found), area_m2, *found.net_kn_m2(area_m2))
        for case in (assessment.surfaces.cases if assessment.surfaces else ())
        for found in (*case.walls, *case.roof)
        for area_m2 in (LARGE_AREA_M2, SMALL_AREA_M2)
    ]
    tables: dict[str, tuple[Sequence[str], Sequence[Any], int]] = {
        **capacity_tables(assessment),
        "storeys": ((*_CASE, "storey", *_STOREY, *_LOAD), storeys, 2),
        "floors": ((*_CASE, "level_m", "force_kn"), floors, 2),
        "loads": ((*_TOTAL, "base_torque_knm", *_USUAL), _totals(assessment.loads), 1),
        "pressures": (("height_m", *by_code), pressures, 3),
        "zones": ((*_ZONE, *_NET), zones, 2),
    }
    return {name: Sheet(say(f"sheet.{name}"), *table) for name, table in tables.items()}


def _totals(loads: SiteLoads | None) -> list[tuple[Any, ...]]:
    case_of, of_base = attrgetter(*_CASE), attrgetter("base_shear_kn", "base_moment_knm")
    usual = {case_of(case): of_base(case) for case in (loads.usual if loads else ())}
    return [
        (*attrgetter(*_TOTAL)(case), base_torque_knm(case), *usual.get(case_of(case), (None, None)))
        for case in (loads.cases if loads else ())
    ]


def surface_notes(assessment: Assessment) -> list[str]:
    """What the surface pressures assume, short of a warning."""
    notices = assessment.surfaces.notices if assessment.surfaces else ()
    return [str(each) for each in notices if each.severity is Severity.NOTE]


def _speed(estimate: Estimate | None) -> Json:
    values = (estimate.value, estimate.lower, estimate.upper) if estimate else (None,) * 3
    return dict(zip(("basic_m_s", "lower", "upper"), values, strict=True))


def _station(nearby: NearbyStation) -> Json:
    result = nearby.result
    return {
        "station": result.station.number,
        "name": result.station.name,
        "distance_km": nearby.distance_km,
        **_speed(nearby.speed),
        "own_years_m_s": result.own_years.value,
        "own_years_lower": result.own_years.lower,
        "own_years_upper": result.own_years.upper,
        "common_footing": _speed(result.common_footing) if result.common_footing else None,
        "warnings": warnings_of(result.notices),
    }


def _measured(wind: SiteWind) -> Json:
    measured = wind.measured
    return {
        **_speed(measured.used if measured else None),
        "verdict": wind.against_code,
        "source": measured.basis if measured else None,
        "field": _speed(measured.field) if measured and measured.field else None,
        "chance_above_code": wind.chance_above_code,
        "gust": gust_summary(wind.gust),
        "records": records_summary(measured.atlas) if measured else None,
        "stations": [_station(each) for each in (measured.stations if measured else ())],
        "missing": wind.missing and str(wind.missing),
    }


def _verdict(verdict: LoadVerdict) -> Json:
    return {
        "original_code": verdict.original_code,
        "added_storeys": verdict.added_storeys,
        "directions": [
            {
                "direction": each.direction,
                "original": asdict(each.baseline),
                "archive": each.archive and asdict(each.archive),
                "changes": [{"cause": step.cause, **asdict(step.amount)} for step in each.changes],
                "today": asdict(each.today),
                "design": asdict(verdict.design_load(each)),
            }
            for each in verdict.comparisons
        ],
    }
