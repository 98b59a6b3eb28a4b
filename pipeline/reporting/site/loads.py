"""The wind loads: totals, their course over the height, and each code's calculation."""

from collections.abc import Iterator, Sequence

from pipeline.buildings.loads.storeys import Loads, SiteLoads, StoreyLoad
from pipeline.buildings.shape import DIRECTIONS, Direction
from pipeline.buildings.wind_climate import MEASURED
from pipeline.core.notices import Notice
from pipeline.reporting.render.chart import Chart
from pipeline.reporting.render.document import (
    Block,
    Bullets,
    Figure,
    Panels,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
    Warnings,
)
from pipeline.reporting.site.load_cases import case_blocks, face
from pipeline.reporting.site.steps import steps_table
from pipeline.reporting.site.wind import code_pen
from pipeline.reporting.words import say, written


def load_sections(loads: SiteLoads, notices: Sequence[Notice] = ()) -> list[Section]:
    """The section on the storey loads, with `notices` beside its totals."""
    by_code: dict[str, list[Loads]] = {}
    for case in loads.cases:
        by_code.setdefault(case.code, []).append(case)
    # On a square plan the second direction repeats the first.
    alike = all(
        case.storeys == loads.of(case.code, case.state, "width").storeys for case in loads.cases
    )
    directions = DIRECTIONS[:1] if alike else DIRECTIONS
    final = loads.cases[-1]
    figures = [
        _line_load_figure([loads.of(code, final.state, direction) for code in by_code], alike)
        for direction in directions
    ]
    if alike:
        figures.append(_shear_figure([loads.of(code, final.state, "width") for code in by_code]))
    depth_m = final.shape.foundation_depth_m
    lead = say("loads.lead-below" if depth_m else "loads.lead", depth_m=depth_m)
    blocks: list[Block] = [
        Paragraph(f"{lead} {say('loads.alike')}" if alike else lead),
        _totals_table(loads, list(by_code), directions),
        *case_blocks(loads, directions),
        Warnings([*notices, *loads.doubts]),
        Panels(figures),
        *_study_notes(loads.cases),
        Section(say("loads.reading"), [Paragraph(Symbols(say("loads.how-to-read")))], folded=True),
        *(
            _calculation(loads, [case for case in cases if case.direction in directions], alike)
            for cases in by_code.values()
        ),
    ]
    return [Section(say("loads.title"), blocks)]


def _wind(case: Loads, alike: bool) -> str:
    return say("loads.wind", side="either" if alike else case.direction, width_m=case.shape.width_m)


def _totals_table(loads: SiteLoads, codes: Sequence[str], directions: Sequence[Direction]) -> Table:
    states = list(dict.fromkeys(case.state for case in loads.cases))
    header = [say("loads.column.wind"), say("loads.column.code")]
    for state in states if len(states) > 1 else ["only"]:
        header += [say(f"loads.shear.{state}"), say(f"loads.moment.{state}")]
    rows: list[list[Text]] = []
    for direction in directions:
        for code in codes:
            cases = [loads.of(code, state, direction) for state in states]
            cells = [written(code, "@code")]
            for case in cases:
                cells += _totals(case)
            side = face(cases[0], len(directions) == 1)
            shown = map(Strong, cells) if code == "eurocode" else cells
            rows.append([side if code == codes[0] else "", *shown])
    return Table(header, rows, "<<" + ">>" * len(states), say("loads.totals"))


def _totals(case: Loads) -> list[str]:
    return [written(case.base_shear_kn, "grouped"), written(case.base_moment_knm, "grouped")]


def _over_height(
    x_label: str, curves: Sequence[tuple[Loads, list[float], list[float]]], caption: str
) -> Figure:
    chart = Chart(x_label, say("loads.axis.height"), height_in=3.2)
    for case, values, levels_m in curves:
        chart.line(values, levels_m, code_pen(case.code), written(case.code, "@code"))
    chart.x.lowest = chart.y.lowest = 0
    chart.x.form = "grouped" if max(chart.x.values) > 10 else ""
    return chart.finish(caption)


def _line_load_figure(cases: Sequence[Loads], alike: bool) -> Figure:
    curves = []
    for case in cases:
        bands = [band for load in case.storeys for band in load.bands]
        bands += filter(None, [case.storeys[-1].parapet])
        values = [band.line_load_kn_m for band in bands for _ in range(2)]
        curves.append((case, values, [m for band in bands for m in (band.bottom_m, band.top_m)]))
    caption = say(f"loads.line-load.{cases[0].state}", wind=_wind(cases[0], alike))
    return _over_height(say("loads.axis.line-load"), curves, caption)


def _shear_figure(cases: Sequence[Loads]) -> Figure:
    curves = []
    for case in cases:
        top = case.storeys[-1]
        shears_kn = [
            *(each.shear_kn for each in case.storeys),
            top.roof_friction_kn + top.parapet_kn,
        ]
        curves.append((case, shears_kn, [level_m for level_m, _ in case.floor_forces]))
    return _over_height(say("loads.shear.only"), curves, say(f"loads.shear-in.{cases[0].state}"))


def _study_notes(cases: Sequence[Loads]) -> Iterator[Block]:
    studies = dict.fromkeys(load.study for case in cases for load in case.storeys)
    notes = []
    for study in filter(None, studies):
        given = {"pressure": study.pressure_kn_m2, "coefficient": study.coefficient}
        values = [say(f"loads.study.{name}", value=value) for name, value in given.items() if value]
        first, last = study.storeys[0], study.storeys[-1]
        storeys = say("loads.storey" if first == last else "loads.storeys", first=first, last=last)
        wind = say(f"loads.study-wind.{study.direction or 'both'}")
        notes.append(
            say("loads.study", source=study.source, values=values, storeys=storeys, wind=wind)
        )
    if notes:
        yield Paragraph(say("loads.studies"))
        yield Bullets(notes)


def _calculation(loads: SiteLoads, cases: Sequence[Loads], alike: bool) -> Section:
    first = cases[0]
    extended = any(case.state == "extended" for case in cases)

    def label(case: Loads) -> str:
        parts = [case.state] * extended + [case.direction] * (not alike)
        return written(parts, "@loads.case").capitalize() or say("loads.column.value")

    method = " ".join(map(str, first.method))
    columns = {label(case): case.steps for case in cases}
    if first.code == MEASURED:
        method = say("loads.measured-method")
        kept = {"factor", "fundamental_speed_m_s"} | {
            step.key
            for case in cases
            for step in case.steps
            if step not in loads.of("eurocode", case.state, case.direction).steps
        }
        columns = {label(case): tuple(s for s in case.steps if s.key in kept) for case in cases}
    blocks: list[Block] = [
        Paragraph(Symbols(method)),
        steps_table(columns),
        *(_storey_section(case, extended, alike) for case in cases),
    ]
    return Section(say("loads.calculation", code=first.code), blocks, folded=True)


def _storey_section(case: Loads, extended: bool, alike: bool) -> Section:
    rows: list[Sequence[Text]] = [row for load in reversed(case.storeys) for row in _rows(load)]
    depth_m = case.shape.foundation_depth_m
    level = "−" * bool(depth_m) + written(depth_m, ".2f")
    rows.append([Strong(say("loads.foundation")), level, *[""] * 6, *map(Strong, _totals(case))])
    storey, top, friction = (say(f"loads.column.{name}") for name in ("storey", "top", "friction"))
    header: list[Text] = [storey, top, Symbols("z_e (m)"), "q (kN/m²)", "c", "w (kN/m)", friction]
    table = Table([*header, "F (kN)", "V (kN)", "M (kNm)"], rows, "<" + ">" * 9)
    state = [written(case.state, "@loads.case")] * extended
    return Section(", ".join([written(case.code, "@code"), *state, _wind(case, alike)]), [table])


def _rows(load: StoreyLoad) -> Iterator[list[str]]:
    if parapet := load.parapet:
        yield [
            say("loads.parapet"),
            written(parapet.top_m, ".2f"),
            written(parapet.reference_height_m, ".1f"),
            written(parapet.pressure_kn_m2, ".3f"),
            written(load.parapet_coefficient, ".3f"),
            written(parapet.line_load_kn_m, ".1f"),
            *("–", written(parapet.force_kn, ".1f"), "", ""),
        ]
    yield _storey_row(load)


def _storey_row(load: StoreyLoad) -> list[str]:
    storey, study = load.storey, load.study
    ends_m = (load.bands[0].reference_height_m, load.bands[-1].reference_height_m)
    studied_pressure = bool(study and study.pressure_kn_m2)
    return [
        say("loads.added", number=storey.number) if storey.added else str(storey.number),
        written(storey.top_m, ".2f"),
        "–" if studied_pressure else "–".join(dict.fromkeys(written(m, ".1f") for m in ends_m)),
        "*" * studied_pressure + written(load.pressure_kn_m2, ".3f"),
        "*" * bool(study and study.coefficient) + written(load.coefficient, ".3f"),
        written(load.line_load_kn_m, ".1f"),
        written(load.friction_kn, ".1f") if load.friction_kn else "–",
        written(load.force_kn - load.parapet_kn, ".1f"),
        written(load.shear_kn, "grouped"),
        written(load.moment_knm, "grouped"),
    ]
