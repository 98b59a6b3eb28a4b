"""The workbook of a site: one flat table a sheet, with the units in the column names."""

from collections.abc import Iterator

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.loads.storeys import SiteLoads
from pipeline.reporting.render.workbook import Sheet
from pipeline.reporting.site.answer import findings
from pipeline.reporting.site.dynamics_summary import dynamics_sheets
from pipeline.reporting.site.inputs import input_facts, provenance
from pipeline.reporting.site.summary import zone_rows

_CASE = ("code", "state", "direction")
_CONVENTIONS = (
    ("Values", "Characteristic, without partial factors, and not rounded."),
    ("direction", "width is wind onto the face that is as wide as the building's width."),
    ("Levels", "Metres above the ground. Storey 1 stands on the ground."),
    ("Totals", "base_moment_knm is about the foundation level."),
    (
        "Storey loads",
        "force_kn is line_load_kn_m over the storey's height plus roof_friction_kn at its top. "
        "Shear and moment are at the bottom of the storey.",
    ),
    ("Floor forces", "Point loads at the floors with the same base shear and the same moments."),
)


def site_sheets(assessment: Assessment) -> list[Sheet]:
    sheets = [_about(assessment)]
    if assessment.loads:
        sheets += _load_sheets(assessment.loads)
    sheets.append(_pressures(assessment))
    if assessment.surfaces:
        zones = zone_rows(assessment.surfaces)
        rows = [list(zone.values()) for zone in zones]
        sheets.append(Sheet("Surface pressures", list(zones[0]), rows))
    if assessment.dynamics:
        sheets += dynamics_sheets(assessment.dynamics)
    return sheets


def _about(assessment: Assessment) -> Sheet:
    site, surfaces = assessment.site_file.site, assessment.surfaces
    names = (("Site", site.name), ("Project", site.project), ("Client", site.client))
    rows = [
        *((label, text) for label, text in names if text),
        *findings(assessment),
        *(("Warning", warning) for warning in assessment.notices),
        *(("Surface pressures", note) for note in (surfaces.notes if surfaces else ())),
        *(_CONVENTIONS if assessment.loads else ()),
        *input_facts(assessment),
        *provenance(assessment),
    ]
    return Sheet("About", ("item", "text"), rows, filtered=False)


def _load_sheets(loads: SiteLoads) -> Iterator[Sheet]:
    cases = [((case.code, case.state, case.direction), case) for case in loads.cases]
    of_storey = ("bottom_m", "top_m", "width_m")
    of_load = (
        *("pressure_kn_m2", "coefficient", "factor", "line_load_kn_m", "roof_friction_kn"),
        *("force_kn", "shear_kn", "moment_knm"),
    )
    yield Sheet(
        "Storey loads",
        (*_CASE, "storey", *of_storey, *of_load),
        [
            (
                *key,
                load.storey.number,
                *(float(getattr(load.storey, name)) for name in of_storey),
                *(float(getattr(load, name)) for name in of_load),
            )
            for key, case in cases
            for load in case.storeys
        ],
    )
    yield Sheet(
        "Floor forces",
        (*_CASE, "level_m", "force_kn"),
        [(*key, *force) for key, case in cases for force in case.floor_forces],
    )
    yield Sheet(
        "Totals",
        (*_CASE, "base_shear_kn", "base_moment_knm"),
        [(*key, case.base_shear_kn, case.base_moment_knm) for key, case in cases],
        decimals=1,
    )


def _pressures(assessment: Assessment) -> Sheet:
    profile = assessment.profile
    columns = [each.pressure_kn_m2.tolist() for each in profile.tabled.values()]
    return Sheet(
        "Velocity pressure",
        ("height_m", *(f"{code}_kn_m2" for code in profile.tabled)),
        list(zip(profile.tabled_heights_m, *columns, strict=True)),
        decimals=3,
    )
