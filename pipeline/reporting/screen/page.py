"""The page of a ranking: the answer, the map, the table, and what was left out."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import Any

from pipeline.buildings.portfolio.ranking import Ranking, rise_of
from pipeline.buildings.portfolio.rows import ScreenedBuilding
from pipeline.core.notices import Notice, Phrase
from pipeline.geography.country import Geography
from pipeline.geography.surroundings.survey import STOREY_M
from pipeline.reporting.render.document import (
    Answer,
    Block,
    Document,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Section,
    Table,
    Warnings,
)
from pipeline.reporting.screen.export import credits_of
from pipeline.reporting.screen.map import legend, ranking_map
from pipeline.reporting.words import or_dash, say, written

MOST_ON_THE_PAGE = 5_000
_MOST_NAMED = 20
_COLUMNS = {
    "rank": ">",
    "building": "<",
    "rise": ">",
    "by-code": ">",
    "by-storeys": ">",
    "built": ">",
    "code": "<",
    "height": ">",
    "face": ">",
    "moment": ">",
    "area": "<",
    "terrain": "<",
    "measured": ">",
    "warnings": ">",
}


def ranking_document(ranking: Ranking, sources: str, geography: Geography) -> Document:
    """`sources` names the files that were screened."""
    blocks: list[Block] = [
        Answer(answer(ranking)),
        *_key_figures(ranking),
        Warnings(ranking.shared),
    ]
    if figure := ranking_map(ranking, geography):
        blocks.append(Section(say("screen.map.title"), [figure]))
    if shown := _shown(ranking):
        header, rows, align = ranking_table(ranking, len(shown))
        caption = [say("screen.table.caption"), say("common.code-value-governs")]
        if len(shown) == MOST_ON_THE_PAGE:
            caption.append(say("screen.table.cut", most=MOST_ON_THE_PAGE))
        table = Table(header, rows, align, " ".join([*caption, *credits_of(ranking)]))
        blocks.append(Section(say("screen.table.title"), [table]))
    if reasons := left_out(ranking):
        header = [say("screen.column.reason"), say("screen.column.buildings")]
        blocks.append(Section(say("screen.left-out"), [Table(header, reasons, "<<")]))
    if kinds := _kinds_of_warning(ranking):
        header = [say("screen.column.count"), say("screen.column.example")]
        blocks.append(Section(say("screen.kinds"), [Table(header, kinds, "><")], folded=True))
    method = [say("screen.method.loads", storey_m=STOREY_M), say("screen.method.next")]
    blocks.append(Section(say("screen.method.title"), list(map(Paragraph, method))))
    return Document(say("screen.title"), sources, blocks, ranking.simulated_wind)


def page_data(ranking: Ranking) -> dict[str, Any]:
    """For the page's script: its words, the legend, and each row's warnings by their number."""
    numbers: dict[Notice, int] = {}
    rows = [
        [numbers.setdefault(each, len(numbers)) for each in ranking.own_notices(row)]
        for row in _shown(ranking)
    ]
    names = ("search", "more", "no-warnings", "zoom-in", "zoom-out")
    return {
        "words": {name: say(f"screen.page.{name}") for name in names},
        "legend": legend(ranking),
        "warnings": list(map(str, numbers)),
        "rows": rows,
    }


def answer(ranking: Ranking) -> str:
    """Which building comes first, and of how many."""
    if not (rows := ranking.in_order):
        return say("screen.answer.none")
    first = say("screen.answer.first", name=_name(rows[0]), rise=rise_of(rows[0]), count=len(rows))
    added = {row.added_storeys or 0 for row in rows}
    if len(added) > 1:
        return f"{first} {say('screen.answer.own-storeys')}"
    count = added.pop()
    how = say("screen.answer.added", count=count) if count else say("screen.answer.as-is")
    return f"{first} {how}"


def ranking_table(
    ranking: Ranking, most: int, keys: Sequence[str] = tuple(_COLUMNS)
) -> tuple[list[str], list[list[str]], str]:
    """The header, the first rows and the alignment. Without added storeys a rise has one cause."""
    shown = _shown(ranking)[:most]
    if not any(row.added_storeys for row in shown):
        keys = [key for key in keys if key not in ("by-code", "by-storeys")]
    cells = (_cells(ranking, *each) for each in zip(ranking.ranks, shown, strict=False))
    return (
        [say(f"screen.column.{key}") for key in keys],
        [[each[key] for key in keys] for each in cells],
        "".join(_COLUMNS[key] for key in keys),
    )


def left_out(ranking: Ranking) -> list[tuple[str, str]]:
    """Each reason for which rows have no loads, with those rows."""
    by_reason: dict[Phrase, list[ScreenedBuilding]] = defaultdict(list)
    for row in ranking.rows:
        if row.error:
            by_reason[row.error].append(row)
    return [(str(reason), _names(rows)) for reason, rows in by_reason.items()][:MOST_ON_THE_PAGE]


def _shown(ranking: Ranking) -> list[ScreenedBuilding]:
    return [row for row in ranking.rows[:MOST_ON_THE_PAGE] if row.loads]


def _name(row: ScreenedBuilding) -> str:
    """An address that was the only name is given as the register matched it."""
    listed = row.listed
    if row.address and listed.id == listed.wanted:
        return row.address
    return " · ".join(filter(None, (listed.id, listed.name or row.address)))


def _names(rows: Sequence[ScreenedBuilding]) -> str:
    if len(rows) > _MOST_NAMED:
        return say("screen.many", count=len(rows))
    return ", ".join(
        say("screen.in-row", name=_name(row), line=row.listed.line)
        if row.listed.line
        else _name(row)
        for row in rows
    )


def _cells(ranking: Ranking, rank: int | None, row: ScreenedBuilding) -> dict[str, str]:
    loads = row.loads
    assert loads is not None
    terrains = [written(each, "@terrain") if each.islower() else each for each in row.terrain]
    return {
        "rank": or_dash(rank),
        "building": _name(row),
        "rise": or_dash(loads.moment_change, "change"),
        "by-code": or_dash(loads.code_change, "change"),
        "by-storeys": or_dash(loads.storeys_change, "change"),
        "built": or_dash(row.built),
        "code": or_dash(row.original_code, "@code"),
        "height": or_dash(row.height_m, ".1f"),
        "face": or_dash(row.width_m if loads.direction == "width" else row.depth_m, ".1f"),
        "moment": or_dash(loads.moment_knm, "rounded"),
        "area": or_dash(row.wind_area),
        "terrain": ", ".join(sorted(set(terrains))),
        "measured": or_dash(row.measured, ".1f"),
        "warnings": or_dash(len(ranking.own_notices(row))),
    }


def _key_figures(ranking: Ranking) -> list[Block]:
    if not (rises := [rise_of(row) or 0.0 for row in ranking.in_order]):
        return []
    values = {
        "ranked": (
            written(len(rises), "grouped"),
            say("screen.figure.of", count=len(ranking.rows)),
        ),
        "median": (
            written(median(rises), "change"),
            say("screen.figure.range", low=rises[-1], high=rises[0]),
        ),
        "unranked": (written(ranking.ranks.count(None), "grouped"), say("screen.figure.why")),
    }
    return [KeyFigures([KeyFigure(say(f"screen.figure.{k}"), *v) for k, v in values.items()])]


def _kinds_of_warning(ranking: Ranking) -> list[tuple[str, str]]:
    by_code: dict[str, list[tuple[ScreenedBuilding, Notice]]] = defaultdict(list)
    for row in ranking.rows:
        for notice in {each.code: each for each in ranking.own_notices(row)}.values():
            by_code[notice.code].append((row, notice))
    return [
        (written(len(each), "grouped"), f"{_name(each[0][0])}: {each[0][1]}")
        for each in sorted(by_code.values(), key=len, reverse=True)
    ]
