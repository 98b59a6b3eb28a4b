"""The site report's comparison of codes across countries."""

from pipeline.buildings.dynamics.foreign import ForeignComparison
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
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    INK,
    MUTED,
    finish,
    legend_above,
    new_axes,
)

# Apart from the colours of the Dutch codes; the first two are from Tol's muted palette.
_COLOURS = {
    "eurocode": CODE_COLOURS["eurocode"],
    "uk": "#332288",
    "gb50009": "#999933",
    "bslj2000": INK,
    "aij2004": MUTED,
}


def foreign_sections(comparison: ForeignComparison) -> list[Section]:
    rows: list[list[Text]] = [
        [
            each.code.title,
            "as given" if each.code.key == "uk" else each.pressure.case.terrain,
            f"{each.pressure.case.heights_m[-1]:g}",
            f"{each.pressure.pressure_kn_m2[-1]:.2f}",
            Symbols(each.holds),
            f"{each.code.speed.averaging_s / 60:g} min, {each.code.speed.period_years:g} years",
        ]
        for each in comparison.profiles
    ]
    header = ["Code", "Terrain", "Height (m)", "Pressure (kN/m²)", "What it holds", "Its own speed"]
    blocks: list[Block] = [
        Paragraph(
            f"Every code gets the same basic speed of {comparison.speed_m_s:.1f} m/s (10-minute "
            "mean at 10 m over open country, once in 50 years), on flat ground at sea level, with "
            "its terrain category nearest to this site's. The codes put different effects in "
            "their pressure and have their own shape and load factors, so this compares methods, "
            "not safety."
        ),
        _figure(comparison),
        Table(header, rows, "<<>><<", "The pressure at the top of each curve."),
        Warnings(comparison.notes),
    ]
    return [Section("Codes of other countries", blocks)]


def _figure(comparison: ForeignComparison) -> Figure:
    axes = new_axes("Pressure before shape factors (kN/m²)", "Height (m)", height_in=3.3)
    for each in comparison.profiles:
        # The UK's pressure is known only at the heights where the user read its charts.
        line = "o:" if each.code.key == "uk" else "-" if each.gusts else "--"
        axes.plot(
            each.pressure.pressure_kn_m2,
            each.pressure.case.heights_m,
            line,
            color=_COLOURS[each.code.key],
            label=each.code.title,
        )
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    legend_above(axes, columns=5)
    return finish(
        axes,
        f"Pressure over height from one basic speed of {comparison.speed_m_s:.1f} m/s. A dashed "
        "line is a mean pressure, without gusts.",
    )
