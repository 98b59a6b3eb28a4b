"""What makes a calculation fit for a permit application: title block, codes and references."""

from datetime import date
from pathlib import Path

from pipeline import __version__
from pipeline.buildings.assessment import Assessment
from pipeline.buildings.model import Site
from pipeline.core.settings import read_settings
from pipeline.core.workspace import Workspace
from pipeline.reporting.render.document import Attachment, Bullets, Facts, Section, TitleBlock
from pipeline.reporting.words import say, written

_PUBLICATIONS = ("hartmann", "kloet", "kwakman", "treels", "vrouwenvelder")


def title_block(site: Site, workspace: Workspace | None) -> TitleBlock:
    """A name that the user left out stays blank, to be filled in by hand."""
    office, logo = (read_settings(workspace).office if workspace else None), ""
    if workspace and office and office.logo:
        from pipeline.reporting.render.logo import logo_svg

        logo = logo_svg(workspace.root / Path(office.logo).expanduser())
    facts = {"project": site.project, "revision": site.report.revision, "client": site.client}
    facts["date"] = _dated(site)
    names = {"author": site.report.author, "checker": site.report.checker}
    return TitleBlock(
        [(say(f"title-block.{key}"), value or "") for key, value in facts.items()],
        [(say(f"title-block.{key}"), value or "") for key, value in names.items()],
        (office and office.name) or "",
        logo,
    )


def running_head(site: Site) -> str:
    """What tells a loose page from that of another report or revision."""
    revision = site.report.revision and say("title-block.revised", revision=site.report.revision)
    return " · ".join(filter(None, (site.project, revision, _dated(site))))


def codes_section(assessment: Assessment) -> Section:
    """The codes that this report applies, and what each is used for."""
    climate = assessment.wind.climate
    used = [f"eurocode-{climate.annex.key}"]
    if assessment.verdict:
        used += ["factors", "alteration"]
    if any(check.check == "pile-increase" for check in assessment.checks):
        used.append("foundations")
    used += [code for code in climate.codes if code not in ("eurocode", "measured")]
    used += ["cnr"] if assessment.dynamics else []
    used += ["foreign"] if assessment.foreign else []
    facts = [(say(f"standard.{key}.name"), say(f"standard.{key}.use")) for key in used]
    return Section(say("standard.title"), [Facts(facts)])


def references_section(assessment: Assessment) -> Section:
    """The publications that the report cites."""
    cited = [*_PUBLICATIONS, *(["verkaik"] if assessment.wind.measured else [])]
    entries = sorted(say(f"reference.{key}") for key in cited)
    return Section(say("reference.title"), [Bullets(entries)])


def attached_inputs(source: Path) -> Attachment:
    """The site file byte for byte, so that its checksum is the one in the report."""
    description = say("title-block.attached", version=__version__)
    return Attachment("site.toml", description, source.read_bytes())


def _dated(site: Site) -> str:
    return written(site.report.date or date.today(), "long")
