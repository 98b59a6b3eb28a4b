"""The site report's section on the real surroundings."""

from pipeline.buildings.place.review import PlaceReview
from pipeline.core.notices import Severity
from pipeline.geography.surroundings.terrain import URBAN_ROUGHNESS_M
from pipeline.reporting.lookup.summary import building_facts, credit_of, sector_table
from pipeline.reporting.render.document import Block, Facts, Paragraph, Section, Table, Warnings
from pipeline.reporting.words import say, warnings_of, written


def surroundings_sections(place: PlaceReview | None) -> list[Section]:
    """One section for a site that names a building of the register, and else none."""
    if place is None:
        return []
    blocks: list[Block] = [Warnings(warnings_of(place.notices, Severity.DOUBT))]
    if place.survey and place.advice:
        # Only this figure of a site report needs matplotlib, which is slow to load.
        from pipeline.reporting.lookup.plan import surroundings_figure

        advice = place.advice
        header, rows = sector_table(advice)
        for row, sector in zip(rows, advice.sectors, strict=True):
            used = place.used[sector.name]
            row.append(written(used, "@terrain" if used.islower() else ""))
        lead = say("lookup.section.lead", radius_m=advice.radius_m, height_m=advice.height_m)
        rule = say("lookup.section.rule", limit_m=URBAN_ROUGHNESS_M)
        align = "<" + ">" * (len(header) - 2) + "<<"
        blocks = [
            Paragraph(lead),
            surroundings_figure(place.survey, advice),
            Table([*header, say("lookup.column.used")], rows, align, rule),
            *blocks,
            Paragraph(say("lookup.section.register")),
            Facts(building_facts(place.survey)),
        ]
    else:
        blocks.append(Paragraph(credit_of(place.bag_id)))
    return [Section(say("lookup.section.title"), blocks)]
