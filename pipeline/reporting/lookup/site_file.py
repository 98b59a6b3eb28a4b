"""The commented site file of a looked-up building."""

import json
from collections.abc import Iterator
from textwrap import wrap

from pipeline.buildings.place.tables import SourcedTable, looked_up_tables
from pipeline.geography.surroundings.survey import STOREY_M, BuildingSurvey
from pipeline.reporting.lookup.summary import credit, sources_in_words
from pipeline.reporting.words import say, warnings_of

_COMMENT_COLUMN = 30


def site_file_text(survey: BuildingSurvey) -> str:
    """TOML that `windmark site` runs as it is."""
    lines = _comment(say("lookup.file.head", sources=sources_in_words(survey)))
    lines += _comment(credit(survey))
    for warning in warnings_of(survey.notices):
        lines += ["#", *_comment(say("lookup.file.warning", warning=warning))]
    for table in looked_up_tables(survey):
        lines += ["", *_table(table)]
    lines += ["", *_comment(say("lookup.file.extension")), "# [extension]"]
    lines += [f"# storey_heights_m = [{STOREY_M}, {STOREY_M}]"]
    return "\n".join(lines) + "\n"


def _table(table: SourcedTable) -> Iterator[str]:
    yield from _comment(str(table.origin or ""))
    yield f"[[{table.name}]]" if table.repeats else f"[{table.name}]"
    for key, value in table.values.items():
        # JSON's strings and numbers are TOML's too.
        line = f"{key} = {json.dumps(value, ensure_ascii=False)}"
        origin = table.origins.get(key)
        yield f"{line:{_COMMENT_COLUMN}}# {_one_line(str(origin))}" if origin else line
    if table.name == "building":
        yield from _comment(say("lookup.file.unknown"))


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrap(_one_line(text), 98)]


def _one_line(text: str) -> str:
    """A line break in a name would end the comment, and start a value."""
    return "".join(each if each.isprintable() else " " for each in text)
