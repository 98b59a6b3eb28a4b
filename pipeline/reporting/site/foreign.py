"""The site report's comparison of codes across countries."""

from pipeline.buildings.dynamics.foreign import ForeignComparison
from pipeline.reporting.render.chart import DASHED, DOTTED, Chart, Pen
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
    Warnings,
)
from pipeline.reporting.render.svg import CODE_COLOURS, FULL_WIDTH_IN, INK, MUTED
from pipeline.reporting.words import say, warnings_of, written

# Apart from the colours of the Dutch codes; the first two are from Tol's muted palette.
_COLOURS = {
    "eurocode": CODE_COLOURS["eurocode"],
    "uk": "#332288",
    "gb50009": "#999933",
    "bslj2000": INK,
    "aij2004": MUTED,
}


def foreign_sections(comparison: ForeignComparison) -> list[Section]:
    """Each code's pressure over height, as a figure and a table."""
    rows: list[list[Text]] = [
        [
            each.code.title,
            say("foreign.as-given")
            if each.code.key == "uk"
            else _terrain(each.pressure.case.terrain),
            written(each.pressure.case.heights_m[-1], "g"),
            written(each.pressure.pressure_kn_m2[-1], ".2f"),
            Symbols(each.holds),
            say(
                "foreign.own-speed",
                minutes=each.code.speed.averaging_s / 60,
                **vars(each.code.speed),
            ),
        ]
        for each in comparison.profiles
    ]
    columns = ("code", "terrain", "height", "pressure", "holds", "speed")
    header = [say(f"foreign.column.{name}") for name in columns]
    blocks: list[Block] = [
        Paragraph(say("foreign.lead", speed_m_s=comparison.speed_m_s)),
        _figure(comparison),
        Table(header, rows, "<<>><<", say("foreign.table-caption")),
        Warnings(warnings_of(comparison.notices)),
    ]
    return [Section(say("foreign.title"), blocks)]


def _terrain(terrain: str) -> str:
    """A Dutch terrain has a name, and the others a letter or a numeral."""
    return written(terrain, "@terrain") if terrain.islower() else terrain


def _figure(comparison: ForeignComparison) -> Figure:
    chart = Chart(say("foreign.chart-x"), say("foreign.column.height"), FULL_WIDTH_IN, 3.3)
    for each in comparison.profiles:
        curve = (each.pressure.pressure_kn_m2, each.pressure.case.heights_m)
        colour, title = _COLOURS[each.code.key], str(each.code.title)
        # The UK's pressure is known only at the heights where the user read its charts.
        if each.code.key == "uk":
            chart.dots(*curve, colour, 6, title)
        dashes = DOTTED if each.code.key == "uk" else () if each.gusts else DASHED
        chart.line(*curve, Pen(colour, dashes=dashes), title)
    chart.x.lowest = chart.y.lowest = 0
    return chart.finish(say("foreign.chart-caption", speed_m_s=comparison.speed_m_s))
