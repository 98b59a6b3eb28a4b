"""The wind loads: totals, their course over the height, and each code's calculation."""

from collections.abc import Iterator, Sequence

from pipeline.buildings.loads.storeys import Loads, SiteLoads, StoreyLoad
from pipeline.buildings.shape import DIRECTIONS, Direction
from pipeline.buildings.wind_climate import MEASURED, TITLES
from pipeline.reporting.render.amounts import grouped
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
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    HALF_WIDTH_IN,
    finish,
    legend_above,
    new_axes,
)
from pipeline.reporting.site.steps import steps_table

_STOREY_HEADER = (
    "Storey",
    "Top (m)",
    Symbols("z_e (m)"),
    "q (kN/m²)",
    "c",
    "w (kN/m)",
    "Friction (kN)",
    "F (kN)",
    "V (kN)",
    "M (kNm)",
)
_HOW_TO_READ = Symbols(
    "The calculations below give each code's steps for the top of the building, with "
    "ρ = 1.25 kg/m³. In the storey tables q is the storey's mean pressure, taken at z_e. "
    "The line load is w = f c q b, with the factor f of the calculation and the storey's own "
    "width b, plus any friction on the side walls. The force F is w times the storey's height, "
    "plus any friction on its roof. Shear V and moment M are at the bottom of the storey."
)


def load_sections(loads: SiteLoads, notices: Sequence[str] = ()) -> list[Section]:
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
    level = f"{depth_m:g} m below the ground" if depth_m else "at ground level"
    blocks: list[Block] = [
        Paragraph(
            "Characteristic loads on the main structure, without partial factors. The moment is "
            f"about the foundation, {level}."
            + (" Both wind directions give the same loads." if alike else "")
        ),
        _totals_table(loads, list(by_code), directions),
        Warnings(notices),
        Panels(figures),
        *_study_notes(loads.cases),
        Section("How to read the storey tables", [Paragraph(_HOW_TO_READ)], folded=True),
        *(
            _calculation(loads, [case for case in cases if case.direction in directions], alike)
            for cases in by_code.values()
        ),
    ]
    return [Section("Wind loads", blocks)]


def _wind(case: Loads, alike: bool) -> str:
    face = "either face" if alike else f"the {case.direction}"
    return f"wind onto {face} ({case.shape.width_m:g}\N{NO-BREAK SPACE}m)"


def _totals_table(loads: SiteLoads, codes: Sequence[str], directions: Sequence[Direction]) -> Table:
    states = list(dict.fromkeys(case.state for case in loads.cases))
    header = ["Wind onto", "Code"]
    for state in states:
        which = f", {state}" if len(states) > 1 else ""
        header += [f"Shear{which} (kN)", f"Moment{which} (kNm)"]
    rows: list[list[Text]] = []
    for direction in directions:
        for code in codes:
            cases = [loads.of(code, state, direction) for state in states]
            cells = [TITLES[code]]
            for case in cases:
                cells += [grouped(case.base_shear_kn), grouped(case.base_moment_knm)]
            face = direction if len(directions) > 1 else "either face"
            rows.append(
                [
                    f"{face}, {cases[0].shape.width_m:g} m" if code == codes[0] else "",
                    *(Strong(cell) if code == "eurocode" else cell for cell in cells),
                ]
            )
    caption = "Base shear and moment. The Eurocode's are the ones for a design check."
    return Table(header, rows, "<<" + ">>" * len(states), caption)


def _over_height(
    x_label: str, curves: Sequence[tuple[Loads, list[float], list[float]]], caption: str
) -> Figure:
    axes = new_axes(x_label, "Height (m)", width_in=HALF_WIDTH_IN, height_in=3.2, legend_rows=2)
    for case, values, levels_m in curves:
        axes.plot(
            values,
            levels_m,
            "--" if case.code == MEASURED else "-",
            color=CODE_COLOURS[case.code],
            linewidth=2.2 if case.code == "eurocode" else 1.3,
            label=TITLES[case.code],
        )
    axes.set_xlim(0, 1.06 * max(max(values) for _, values, _ in curves))
    axes.set_ylim(0, 1.04 * curves[0][0].shape.height_m)
    axes.locator_params(axis="x", nbins=5)
    legend_above(axes, columns=3)
    return finish(axes, caption)


def _line_load_figure(cases: Sequence[Loads], alike: bool) -> Figure:
    curves = []
    for case in cases:
        bands = [band for load in case.storeys for band in load.bands]
        values = [band.line_load_kn_m for band in bands for _ in range(2)]
        curves.append((case, values, [m for band in bands for m in (band.bottom_m, band.top_m)]))
    caption = f"Line load on the {_building(cases[0])}, {_wind(cases[0], alike)}."
    return _over_height("Line load (kN/m)", curves, caption)


def _shear_figure(cases: Sequence[Loads]) -> Figure:
    curves = [
        (
            case,
            [*(load.shear_kn for load in case.storeys), case.storeys[-1].roof_friction_kn],
            [level_m for level_m, _ in case.floor_forces],
        )
        for case in cases
    ]
    return _over_height("Shear (kN)", curves, f"Shear in the {_building(cases[0])}.")


def _building(case: Loads) -> str:
    return "extended building" if case.state == "extended" else "building"


def _study_notes(cases: Sequence[Loads]) -> Iterator[Block]:
    studies = dict.fromkeys(load.study for case in cases for load in case.storeys)
    notes = []
    for study in filter(None, studies):
        first, last = study.storeys[0], study.storeys[-1]
        storeys = f"storey {first}" if first == last else f"storeys {first} to {last}"
        wind = f"wind onto the {study.direction}" if study.direction else "both directions"
        values = [f"q = {study.pressure_kn_m2:g} kN/m²"] if study.pressure_kn_m2 else []
        values += [f"c = {study.coefficient:g}"] if study.coefficient else []
        notes.append(f"{study.source}: {' and '.join(values)} on {storeys}, {wind}.")
    if notes:
        yield Paragraph(
            "These results of wind studies replace the Eurocode's values, and are marked * in the "
            "storey tables. For the measured wind, a study's pressure scales with the square of "
            "the speed."
        )
        yield Bullets(notes)


def _calculation(loads: SiteLoads, cases: Sequence[Loads], alike: bool) -> Section:
    first = cases[0]
    extended = any(case.state == "extended" for case in cases)

    def label(case: Loads) -> str:
        parts = [case.state] * extended + [case.direction] * (not alike)
        return ", ".join(parts).capitalize() or "Value"

    method, columns = first.distribution, {label(case): case.steps for case in cases}
    if first.code == MEASURED:
        method = (
            "The Eurocode's method with the measured basic speed. Only the steps that depend on "
            "the speed are repeated."
        )
        kept = {"factor", "fundamental_speed_m_s"} | {
            step.key
            for case in cases
            for step in case.steps
            if step not in loads.of("eurocode", case.state, case.direction).steps
        }
        columns = {
            name: tuple(step for step in steps if step.key in kept)
            for name, steps in columns.items()
        }
    blocks: list[Block] = [
        Paragraph(Symbols(method)),
        steps_table(columns),
        *(_storey_section(case, extended, alike) for case in cases),
    ]
    return Section(f"{TITLES[first.code]}: calculation and storey loads", blocks, folded=True)


def _storey_section(case: Loads, extended: bool, alike: bool) -> Section:
    rows: list[Sequence[Text]] = [_storey_row(load) for load in reversed(case.storeys)]
    totals = (Strong(grouped(case.base_shear_kn)), Strong(grouped(case.base_moment_knm)))
    depth_m = case.shape.foundation_depth_m
    rows.append(
        [Strong("Foundation"), f"−{depth_m:.2f}" if depth_m else "0.00", *[""] * 6, *totals]
    )
    state = f"{case.state}, " if extended else ""
    table = Table(_STOREY_HEADER, rows, "<" + ">" * 9)
    return Section(f"{TITLES[case.code]}, {state}{_wind(case, alike)}", [table])


def _storey_row(load: StoreyLoad) -> list[str]:
    storey, study = load.storey, load.study
    ends_m = (load.bands[0].reference_height_m, load.bands[-1].reference_height_m)
    studied_pressure = bool(study and study.pressure_kn_m2)
    return [
        f"{storey.number}, added" if storey.added else str(storey.number),
        f"{storey.top_m:.2f}",
        "–" if studied_pressure else "–".join(dict.fromkeys(f"{m:.1f}" for m in ends_m)),
        "*" * studied_pressure + f"{load.pressure_kn_m2:.3f}",
        "*" * bool(study and study.coefficient) + f"{load.coefficient:.3f}",
        f"{load.line_load_kn_m:.1f}",
        f"{load.friction_kn:.1f}" if load.friction_kn else "–",
        f"{load.force_kn:.1f}",
        grouped(load.shear_kn),
        grouped(load.moment_knm),
    ]
