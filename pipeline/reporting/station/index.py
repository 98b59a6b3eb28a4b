"""reports/index.html: every station against its code value."""

from collections import Counter
from collections.abc import Mapping, Sequence

from pipeline.climate.calibration.survey import Survey
from pipeline.climate.regional.network import Network
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.geography.country import Geography
from pipeline.reporting.map.figures import overview_figure
from pipeline.reporting.render import figures
from pipeline.reporting.render.document import (
    CODE_VALUE_GOVERNS,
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
from pipeline.reporting.station.results import Row


def _page_link(number: int) -> str:
    return f"stations/{number}.html"


def index_document(
    stations: Sequence[Row], failures: Mapping[str, str], national_map: Sequence[Block]
) -> Document:
    """`stations` are rows of the stations table; `failures` holds a message by station label."""
    analysed = [row for row in stations if row["reason"] is None]
    ranked = ranked_stations(analysed)
    blocks: list[Block] = [
        Answer(_answer(ranked)),
        Warnings([f"{label} was not refreshed: {why}" for label, why in failures.items()]),
    ]
    if ranked:
        blocks.append(ranking_figure(ranked))
    blocks.append(Section("Map", national_map))
    if analysed:
        table = _table([*ranked, *(row for row in analysed if not row["verdict"])])
        blocks.append(Section("Stations", [table]))
    if doubts := [(_label(row), " ".join(row["warnings"])) for row in analysed if row["warnings"]]:
        cautions = Table(("Station", "Read with care"), doubts, "<<")
        blocks.append(Section("Cautions by station", [cautions], folded=True))
    if others := [(_label(row), row["reason"]) for row in stations if row["reason"]]:
        blocks.append(Section("Not analysed", [Table(("Station", "Why"), others, "<<")]))
    blocks.append(_method())
    last_day = max((row["last_day"] for row in stations if row["last_day"]), default=None)
    return Document(
        "Measured wind against the Eurocode",
        f"{len(stations)} stations" + (f", with records up to {last_day}" if last_day else ""),
        blocks,
        simulated=any(row["simulated"] for row in stations),
    )


def ranked_stations(analysed: Sequence[Row]) -> list[Row]:
    """Those with a verdict, the highest against its code value first."""
    judged = (row for row in analysed if row["verdict"])
    return sorted(judged, key=lambda row: -row["basic_m_s"] / row["code_m_s"])


def map_blocks(
    geography: Geography, network: Network, survey: Survey | None, with_page: Sequence[int]
) -> list[Block]:
    links = {number: _page_link(number) for number in with_page}
    figure = overview_figure(geography, network, survey, links)
    if survey is None:
        return [figure]
    footing = Paragraph(
        "The map puts all stations on the same years, so its speeds and verdicts can differ from "
        "those of a station's own years. The command windmark map scores the wind areas, and "
        "proposals to change them."
    )
    return [footing, figure, Warnings(survey.field.notices)]


def ranking_figure(ranked: Sequence[Row]) -> Figure:
    """Stations by wind area, each area with its code line."""
    rows = sorted(ranked, key=lambda row: (-row["code_m_s"], -row["basic_m_s"]))
    axes = figures.new_axes("", "50-year speed (m/s)", height_in=4.3)
    axes.set_position((0.08, 0.31, 0.905, 0.62))
    places = range(len(rows))
    axes.vlines(
        places,
        [row["basic_lower_m_s"] for row in rows],
        [row["basic_upper_m_s"] for row in rows],
        color=figures.LIGHT,
        linewidth=2,
    )
    basic_m_s, measured_m_s = ([row[key] for row in rows] for key in ("basic_m_s", "measured_m_s"))
    label = "Basic wind, with 95% interval"
    axes.plot(places, basic_m_s, "o", color=figures.MEASURED, markersize=4.5, label=label)
    label = "Hourly mean as measured"
    axes.plot(places, measured_m_s, "x", color=figures.INK, markersize=3.5, mew=0.8, label=label)
    colour = figures.CODE_COLOURS["eurocode"]
    for index, area in enumerate(dict.fromkeys(row["area"] for row in rows)):
        within = [place for place in places if rows[place]["area"] == area]
        ends, code_m_s = (within[0] - 0.5, within[-1] + 0.5), rows[within[0]]["code_m_s"]
        axes.plot(
            ends, [code_m_s] * 2, color=colour, label=None if index else "Eurocode", zorder=1.9
        )
        axes.text(
            sum(ends) / 2,
            0.97,
            f"Area {area}",
            color=colour,
            ha="center",
            va="top",
            backgroundcolor="white",
            transform=axes.get_xaxis_transform(),
        )
        if index:
            axes.axvline(ends[0], color=figures.MUTED, linewidth=0.6)
    names = [row["name"].replace(" Airport", "")[:21] for row in rows]
    axes.set_xticks(places, names, rotation=90, fontsize=7)
    axes.set_xlim(-0.7, len(rows) - 0.3)
    axes.margins(y=0.1)
    axes.locator_params(axis="y", steps=[1, 2, 5, 10])
    axes.grid(axis="x", visible=False)
    figures.legend_above(axes)
    return figures.finish(
        axes,
        "Basic wind is the 10-minute mean at 10 m over open country (roughness 0.05 m), which is "
        "what the Eurocode prescribes. As measured, a speed depends on the sensor's height and "
        "surroundings.",
    )


def _answer(ranked: Sequence[Row]) -> str:
    if not ranked:
        return "No station can be held against its code value yet. The reasons are below."
    counts, top = Counter(row["verdict"] for row in ranked), ranked[0]
    raw_above = sum(row["measured_lower_m_s"] > row["code_m_s"] for row in ranked)
    return (
        f"Corrected for exposure, the 50-year wind at {counts[AgainstCode.UNDECIDED]} of "
        f"{len(ranked)} stations cannot be told apart from the Eurocode's. It is clearly higher at "
        f"{counts[AgainstCode.ABOVE] or 'none'} and clearly lower at "
        f"{counts[AgainstCode.BELOW] or 'none'}."
        + (f" Uncorrected, {raw_above} would seem clearly higher." if raw_above else "")
        + f" Against its code speed {top['name']} ranks highest, with "
        f"{_estimate(top, 'basic'):.1f} m/s for {top['code_m_s']:.1f}."
    )


def _table(rows: Sequence[Row]) -> Table:
    def cells(row: Row) -> list[str | Link]:
        return [
            Link(_label(row), _page_link(row["station"])),
            f"{row['first_year']}-{row['last_year']}",
            f"{row['area']}: {row['code_m_s']:.1f}" if row["area"] else "–",
            f"{_estimate(row, 'basic'):.1f}" if row["basic_m_s"] else "–",
            f"{row['basic_m_s'] / row['code_m_s']:.2f}" if row["verdict"] else "–",
            row["verdict"] or ("no wind area" if row["basic_m_s"] else "cannot be corrected"),
            f"{_estimate(row, 'measured'):.1f}",
        ]

    header = ("Station", "Storm years", "Code, m/s", "Basic wind, m/s", "Ratio", "Verdict")
    caption = (
        "Ranked by the ratio of basic wind to the code's. All speeds are once in 50 years, from "
        "each station's own years, with 95% intervals. As measured also counts any earlier years "
        "that cannot be corrected."
    )
    return Table((*header, "As measured, m/s"), list(map(cells, rows)), "<<>>><>", caption)


def _method() -> Section:
    facts = [
        ("Speeds", "Gumbel by maximum likelihood on the maxima of storm years, July to June."),
        (
            "Correction",
            "For sensor height and for the roughness that the gustiness shows, by direction and "
            "period. Its error is part of the interval.",
        ),
        ("Verdict", "Above or below when the whole 95% interval lies on that side of the code."),
        ("Tables", "In data/processed/results, as Parquet and CSV."),
    ]
    return Section("Method", [Facts(facts), Paragraph(CODE_VALUE_GOVERNS)])


def _label(row: Row) -> str:
    return f"{row['name']} ({row['station']})"


def _estimate(row: Row, basis: str) -> Estimate:
    return Estimate(*(row[f"{basis}{part}_m_s"] for part in ("", "_lower", "_upper")))
