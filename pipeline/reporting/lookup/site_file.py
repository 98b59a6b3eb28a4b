"""The commented site file of a looked-up building."""

from collections.abc import Iterator

from pipeline.buildings.place.tables import SourcedTable, looked_up_tables
from pipeline.geography.surroundings.survey import STOREY_M, BuildingSurvey
from pipeline.reporting.lookup.summary import credit, sources_in_words
from pipeline.reporting.render.toml import comment_lines, table_lines
from pipeline.reporting.words import say, warnings_of


def site_file_text(survey: BuildingSurvey) -> str:
    """TOML that `windmark site` runs as it is."""
    lines = comment_lines(say("lookup.file.head", sources=sources_in_words(survey)))
    lines += comment_lines(credit(survey))
    for warning in warnings_of(survey.notices):
        lines += ["#", *comment_lines(say("lookup.file.warning", warning=warning))]
    for table in looked_up_tables(survey):
        lines += ["", *_table(table)]
    lines += ["", *comment_lines(say("lookup.file.extension")), "# [extension]"]
    lines += [f"# storey_heights_m = [{STOREY_M}, {STOREY_M}]"]
    return "\n".join(lines) + "\n"


def _table(table: SourcedTable) -> Iterator[str]:
    yield from comment_lines(str(table.origin or ""))
    yield from table_lines(table.name, table.values, table.origins, repeats=table.repeats)
    if table.name == "building":
        yield from comment_lines(say("lookup.file.unknown"))
