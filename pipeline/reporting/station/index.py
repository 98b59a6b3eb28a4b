"""reports/index.html: every station against its code value."""

from collections.abc import Mapping, Sequence
from statistics import median

from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice
from pipeline.reporting.render.chart import Chart, Pen
from pipeline.reporting.render.document import (
    Answer,
    Block,
    Document,
    Facts,
    Figure,
    Link,
    Paragraph,
    Section,
    Table,
    Warnings,
)
from pipeline.reporting.render.svg import CODE_COLOURS, FULL_WIDTH_IN, INK, LIGHT, MEASURED, MUTED
from pipeline.reporting.station.comparison import chance_cell, clear_verdicts
from pipeline.reporting.station.results import Row
from pipeline.reporting.words import or_dash, say, warnings_of, written

_COLUMNS = ("station", "years", "code", "basic", "chance", "gust", "own-years", "measured")


def page_link(number: int) -> str:
    """From the index to a station's page."""
    return f"stations/{number}.html"


def index_document(
    stations: Sequence[Row], failures: Mapping[str, str], national_map: Sequence[Block]
) -> Document:
    """`stations` are rows of the stations table; `failures` holds a message by station label."""
    analysed = [row for row in stations if row["reason"] is None]
    ranked, station = ranked_stations(analysed), say("index.column.station")
    failed = [say("index.failed", station=label, why=why) for label, why in failures.items()]
    blocks: list[Block] = [Answer(_answer(ranked)), Warnings(failed)]
    if ranked:
        blocks.append(ranking_figure(ranked))
    blocks.append(Section(say("index.map"), national_map))
    if analysed:
        table = _table([*ranked, *(row for row in analysed if not row["verdict"])])
        blocks.append(Section(say("index.stations"), [table]))
    if doubts := [
        (_label(row), " ".join(warnings_of(row["notices"]))) for row in analysed if row["notices"]
    ]:
        cautions = Table((station, say("page.care")), doubts, "<<")
        blocks.append(Section(say("index.cautions"), [cautions], folded=True))
    if others := [(_label(row), row["reason"]) for row in stations if row["reason"]]:
        table = Table((station, say("station.why")), others, "<<")
        blocks.append(Section(say("index.not-analysed"), [table]))
    facts = [
        (say(f"index.method.{name}"), say(f"index.method.{name}.text"))
        for name in ("speeds", "correction", "verdict", "gusts", "tables")
    ]
    blocks.append(
        Section(say("index.method"), [Facts(facts), Paragraph(say("common.code-value-governs"))])
    )
    last = max((row["last_day"] for row in stations if row["last_day"]), default=None)
    subtitle = say("index.up-to" if last else "index.count", count=len(stations), last=last)
    simulated = any(row["simulated"] for row in stations)
    return Document(say("index.title"), subtitle, blocks, simulated=simulated)


def ranked_stations(analysed: Sequence[Row]) -> list[Row]:
    """Those with a verdict, the highest against its code value first."""
    judged = (row for row in analysed if row["verdict"])
    return sorted(judged, key=lambda row: -row["basic_m_s"] / row["code_m_s"])


def map_blocks(figure: Figure, of_field: Sequence[Notice] | None) -> list[Block]:
    """The national map with the notices of its field; None where it shows no field."""
    if of_field is None:
        return [figure]
    return [Paragraph(say("index.footing")), figure, Warnings(of_field)]


def ranking_figure(ranked: Sequence[Row]) -> Figure:
    """Stations by wind area, each area with its code line."""
    rows = sorted(ranked, key=lambda row: (-row["code_m_s"], -row["basic_m_s"]))
    chart = Chart("", say("index.axis"), FULL_WIDTH_IN, 4.3)
    places = range(len(rows))
    basic_m_s, lower_m_s, upper_m_s, measured_m_s = (
        [row[f"{name}_m_s"] for row in rows]
        for name in ("basic", "basic_lower", "basic_upper", "measured")
    )
    chart.dots(places, basic_m_s, MEASURED, 5.5, say("index.basic"))
    chart.dots(places, measured_m_s, INK, 3.5, say("chain.measured"), "cross")
    chart.bars([places, places], [lower_m_s, upper_m_s], Pen(LIGHT, 2))
    chart.send_back()
    colour = CODE_COLOURS["eurocode"]
    for index, area in enumerate(dict.fromkeys(row["area"] for row in rows)):
        within = [place for place in places if rows[place]["area"] == area]
        ends, code_m_s = (within[0] - 0.5, within[-1] + 0.5), rows[within[0]]["code_m_s"]
        chart.line(ends, [code_m_s] * 2, Pen(colour), say("study.eurocode"))
        chart.send_back()
        chart.heading(sum(ends) / 2, say("index.area", area=area), colour)
        if index:
            chart.vertical(ends[0], Pen(MUTED, 0.6))
    chart.name_places([row["name"].replace(" Airport", "")[:21] for row in rows])
    chart.y.margin = 0.1
    return chart.finish(say("index.ranking"))


def _answer(ranked: Sequence[Row]) -> str:
    if not ranked:
        return say("index.no-answer")
    top = ranked[0]
    higher = sum(row["basic_m_s"] > row["code_m_s"] for row in ranked) or say("index.none")
    sentences = [
        say("index.higher", higher=higher, count=len(ranked)),
        clear_verdicts(row["verdict"] for row in ranked),
        say("index.highest", speed=_estimate(top, "basic"), **top),
    ]
    if ratios := list(filter(None, map(_gust_ratio, ranked))):
        sentences.append(say("index.gusts", ratio=median(ratios)))
    return " ".join(sentences)


def _table(rows: Sequence[Row]) -> Table:
    def cells(row: Row) -> list[str | Link]:
        without = say("index.no-area" if row["basic_m_s"] else "index.uncorrectable")
        return [
            Link(_label(row), page_link(row["station"])),
            f"{row['first_year']}-{row['last_year']}",
            f"{row['area']}: {written(row['code_m_s'], '.1f')}" if row["area"] else "–",
            or_dash(row["basic_m_s"] and _estimate(row, "basic"), ".1f"),
            chance_cell(row.get("chance_above_code"), row["verdict"])
            if row["verdict"]
            else without,
            or_dash(_gust_ratio(row), ".2f"),
            or_dash(row.get("own_years_m_s"), ".1f"),
            written(row["measured_m_s"], ".1f"),
        ]

    header = [say(f"index.column.{name}") for name in _COLUMNS]
    return Table(header, list(map(cells, rows)), "<<>>>>>>", say("index.caption"))


def _gust_ratio(row: Row) -> float | None:
    """A row that an earlier release published has no gust."""
    return row["gust_kn_m2"] / row["code_peak_kn_m2"] if row.get("gust_kn_m2") else None


def _label(row: Row) -> str:
    return f"{row['name']} ({row['station']})"


def _estimate(row: Row, basis: str) -> Estimate:
    return Estimate(*(row[f"{basis}{part}_m_s"] for part in ("", "_lower", "_upper")))
