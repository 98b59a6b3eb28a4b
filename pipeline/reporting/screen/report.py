"""A ranking's three files."""

from collections.abc import Sequence
from pathlib import Path

from pipeline.buildings.portfolio.ranking import Ranking
from pipeline.core.files import write_result
from pipeline.geography.country import Geography
from pipeline.reporting.render.html import write_html
from pipeline.reporting.render.names import claim_name
from pipeline.reporting.render.workbook import write_workbook
from pipeline.reporting.screen.export import geojson, ranking_sheets
from pipeline.reporting.screen.page import page_data, ranking_document
from pipeline.reporting.words import say, written

_MOST_NAMED = 3


def write_ranking(
    ranking: Ranking, sources: Sequence[Path], geography: Geography, folder: Path
) -> list[Path]:
    """The page, the workbook and the GeoJSON, named after the first source."""
    names = [path.resolve().name for path in sources]
    few = len(names) <= _MOST_NAMED
    about = written(names, "and") if few else say("lookup.source.files", count=len(names))
    name = claim_name(sources[0], folder)
    name += f"-plus-{ranking.added_storeys}" if ranking.added_storeys else ""
    html, workbook, shapes = (folder / f"{name}.{end}" for end in ("html", "xlsx", "geojson"))
    write_workbook(ranking_sheets(ranking, about), workbook)
    write_result(shapes, geojson(ranking))
    document = ranking_document(ranking, about, geography)
    write_html(document, html, "ranking.html", page_data(ranking))
    return [html, workbook, shapes]
