"""The workbook of a site: one flat table a sheet, with the units in the column names."""

from pathlib import Path

from pipeline.buildings.assessment import Assessment
from pipeline.reporting.render.workbook import Sheet
from pipeline.reporting.site.answer import findings
from pipeline.reporting.site.dynamics.summary import dynamics_sheets
from pipeline.reporting.site.inputs import input_facts, provenance
from pipeline.reporting.site.summary import site_tables, surface_notes
from pipeline.reporting.words import say, warnings_of

_CONVENTIONS = ("values", "direction", "levels", "loads", "storeys", "floors", "checks")


def site_sheets(assessment: Assessment, source: Path) -> list[Sheet]:
    """The findings in words, and then each table that has rows."""
    site, dynamics = assessment.site, assessment.dynamics
    names = {"name": site.name, "project": site.project, "client": site.client}
    conventions = _CONVENTIONS if assessment.loads else ()
    about = [
        *((say(f"sheet.{key}"), text) for key, text in names.items() if text),
        *findings(assessment),
        *((say("sheet.warning"), warning) for warning in warnings_of(assessment.notices)),
        *((say("sheet.zones"), note) for note in surface_notes(assessment)),
        *((say(f"sheet.{key}"), say(f"sheet.about.{key}")) for key in conventions),
        *input_facts(assessment),
        *provenance(assessment, source),
    ]
    return [
        Sheet(say("sheet.about"), (say("sheet.item"), say("sheet.text")), about, filtered=False),
        *(table for table in site_tables(assessment).values() if table.rows),
        *(dynamics_sheets(dynamics) if dynamics else ()),
    ]
