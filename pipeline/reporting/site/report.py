"""A site's assessment as HTML, PDF and a workbook."""

from dataclasses import replace
from pathlib import Path

from pipeline.buildings.assessment import Assessment
from pipeline.core.errors import WindmarkError
from pipeline.core.workspace import Workspace
from pipeline.reporting.lookup.section import surroundings_sections
from pipeline.reporting.render.document import Block, Document, Section
from pipeline.reporting.render.html import write_html
from pipeline.reporting.render.names import claim_name
from pipeline.reporting.render.pdf import write_pdf
from pipeline.reporting.render.workbook import write_workbook
from pipeline.reporting.site.answer import answer_blocks
from pipeline.reporting.site.capacity.alternatives import variants_section
from pipeline.reporting.site.capacity.foundation import foundation_sections
from pipeline.reporting.site.capacity.supports import support_sections
from pipeline.reporting.site.capacity.timber import timber_sections
from pipeline.reporting.site.dynamics.sections import dynamics_sections
from pipeline.reporting.site.foreign import foreign_sections
from pipeline.reporting.site.formalities import (
    attached_inputs,
    codes_section,
    references_section,
    running_head,
    title_block,
)
from pipeline.reporting.site.inputs import basis_section, inputs_section
from pipeline.reporting.site.loads import load_sections
from pipeline.reporting.site.sheets import site_sheets
from pipeline.reporting.site.surfaces import surface_sections
from pipeline.reporting.site.verdict import verdict_sections
from pipeline.reporting.site.wind import wind_section
from pipeline.reporting.words import say


def write_site_report(
    assessment: Assessment, source: Path, workspace: Workspace, folder: Path | None = None
) -> list[Path]:
    """Write the three files in `folder` or under reports/sites/, named after the site file."""
    document = site_document(assessment, source, workspace)
    folder = folder or workspace.reports / "sites"
    name = claim_name(source, folder)
    html, pdf, workbook = (folder / f"{name}.{ending}" for ending in ("html", "pdf", "xlsx"))
    try:
        write_workbook(site_sheets(assessment, source), workbook)
        write_pdf(document, pdf)
        write_html(document, html)
    except PermissionError:
        raise WindmarkError(
            f"Cannot replace the report {name} in {folder}. Close its workbook and its PDF, "
            "check that you may write there, and run again."
        ) from None
    return [html, pdf, workbook]


def site_document(
    assessment: Assessment, source: Path | None = None, workspace: Workspace | None = None
) -> Document:
    """The whole report. `source` is the site file, if there is one. `workspace` has the logo."""
    site = assessment.site
    inputs = inputs_section(assessment)
    starting_points = replace(inputs, blocks=[*inputs.blocks, codes_section(assessment)])
    sections: list[Section] = [starting_points, wind_section(assessment)]
    sections += surroundings_sections(assessment.place)
    counted = support_sections(assessment.decision) if assessment.decision else []
    if assessment.verdict:
        sections += verdict_sections(assessment.verdict, drawn=bool(counted))
    sections += counted
    if assessment.outcome and assessment.variants:
        sections.append(variants_section(assessment.outcome, assessment.variants))
    sections += foundation_sections(assessment.decision) if assessment.decision else []
    sections += timber_sections(assessment.planned.timber_walls)
    if assessment.loads:
        sections += load_sections(assessment.loads, assessment.side_notices)
    if assessment.dynamics:
        sections += dynamics_sections(assessment.dynamics)
    if assessment.surfaces:
        sections += surface_sections(assessment.surfaces)
    if assessment.foreign:
        sections += foreign_sections(assessment.foreign)
    sections += [basis_section(assessment, source), references_section(assessment)]
    subtitle = (
        say("site.subtitle" if assessment.loads else "site.subtitle-of-wind"),
        assessment.wind.municipality,
    )
    blocks = [*answer_blocks(assessment), *_with_appendix(sections)]
    return Document(
        site.name,
        " · ".join(filter(None, subtitle)),
        blocks,
        assessment.simulated,
        title_block=title_block(site, workspace),
        opening=say("title-block.conclusion"),
        running_head=running_head(site),
        attachments=[attached_inputs(source)] if source else [],
    )


def _with_appendix(sections: list[Section]) -> list[Section]:
    """Move the folded parts to the back, so that on paper they do not bury the findings."""
    moved: list[Section] = []

    def unfolded(section: Section) -> Section:
        kept: list[Block] = []
        for block in section.blocks:
            if isinstance(block, Section) and block.folded:
                moved.append(block)
            else:
                kept.append(unfolded(block) if isinstance(block, Section) else block)
        return replace(section, blocks=kept)

    body = [unfolded(section) for section in sections]
    return [*body, Section(say("site.appendix"), moved)] if moved else body
