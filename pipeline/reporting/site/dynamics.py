"""The site report's sections on the dynamic response, and their sheets in the workbook."""

from collections.abc import Callable, Iterator, Sequence

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import Comfort, MethodResult
from pipeline.buildings.dynamics.assessment import ADJECTIVES, MOTIONS, USES, DynamicResponse
from pipeline.buildings.dynamics.design import AeroelasticStability, DesignResponse
from pipeline.buildings.dynamics.tower import Tower
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS
from pipeline.reporting.render.amounts import grouped, rounded
from pipeline.reporting.render.document import (
    Block,
    KeyFigure,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
    Warnings,
)
from pipeline.reporting.render.workbook import Cell, Sheet
from pipeline.reporting.site.dynamics_calculations import (
    CODE,
    MEASURED,
    comfort_calculations,
    design_calculations,
)
from pipeline.reporting.site.dynamics_chart import comfort_chart

_BASIC = "10-minute mean at 10 m over open country"


def dynamics_sections(response: DynamicResponse) -> list[Section]:
    outcome, _, grounds = response.verdict.sentence.partition(". ")
    blocks: list[Block] = [
        Paragraph((Strong(f"{outcome}. "), grounds)),
        Warnings(response.side_notices),
        Section("Comfort in the one-year wind", list(_comfort_blocks(response))),
        Section("Loads and stability in the 50-year wind", list(_design_blocks(response))),
        Section("The building as it vibrates", [_tower_table(response.towers)]),
        Section("How well the dynamic formulas are confirmed", _standing_blocks(), folded=True),
        comfort_calculations(response),
        design_calculations(response),
    ]
    return [Section("Dynamic response", blocks)]


def dynamics_key_figure(response: DynamicResponse) -> KeyFigure:
    result = response.verdict.governing
    return KeyFigure(
        "Yearly acceleration",
        f"{result.governing.peak_m_s2:.3f} m/s²",
        f"{result.unity:.0%} of the comfort limit, by {result.method}",
    )


def dynamics_sheets(response: DynamicResponse) -> list[Sheet]:
    accelerations: list[list[Cell]] = [
        [
            wind.lower(),
            result.method,
            result.direction,
            *(
                result.motions[each].peak_m_s2 if each in result.motions else None
                for each in MOTIONS
            ),
            result.unity,
            standing.weakest(result.method, tuple(result.motions)),
        ]
        for wind, comfort in _comforts(response)
        for result in comfort.results
    ]
    loads: list[list[Cell]] = [
        [
            wind.lower(),
            design.tower.direction,
            storey.number,
            storey.bottom_m,
            storey.top_m,
            float(design.across.storeys[index]),
            float(design.torsion.storeys[index]) if design.torsion else None,
        ]
        for wind, design in _designs(response)
        for index, storey in enumerate(design.tower.shape.storeys)
    ]
    peaks = [f"{motion}_m_s2" for motion in MOTIONS]
    storey_columns = ["storey", "bottom_m", "top_m", "across_force_kn", "torque_knm"]
    return [
        Sheet(
            "Accelerations",
            ["wind", "method", "direction", *peaks, "unity", "standing"],
            accelerations,
            decimals=3,
        ),
        Sheet("Across-wind loads", ["wind", "direction", *storey_columns], loads),
    ]


def _comforts(response: DynamicResponse) -> list[tuple[str, Comfort]]:
    measured = [(MEASURED, response.measured_comfort.best)] if response.measured_comfort else []
    return [(CODE, response.comfort), *measured]


def _designs(response: DynamicResponse) -> list[tuple[str, DesignResponse]]:
    return [
        *((CODE, each) for each in response.design),
        *((MEASURED, each) for each in response.measured_design),
    ]


def _comfort_blocks(response: DynamicResponse) -> Iterator[Block]:
    wind, measured = response.comfort.wind, response.measured_comfort
    speeds = f"The code's basic speed that comes once a year is {wind.basic_m_s:.1f} m/s ({_BASIC})"
    if measured:
        speeds += (
            f", and the measured one is {measured.best.wind.basic_m_s:.1f} m/s (95% interval "
            f"{measured.lower.wind.basic_m_s:.1f} to {measured.upper.wind.basic_m_s:.1f}, taken "
            "as wide in proportion as that of the 50-year speed)"
        )
    yield Paragraph(
        f"{speeds}. The Dutch code knows only the sway along the wind. Vortices also drive a "
        "slender tower across the wind and in torsion, which CNR-DT 207 covers."
    )
    yield comfort_chart(response)
    use = USES[response.towers[0].inputs.use]
    yield _acceleration_table(
        response,
        response.comfort,
        ["Limit", "Unity", "Weakest formula"],
        lambda result: [
            f"{result.governing.limit_m_s2:.3f}",
            f"{result.unity:.2f}",
            standing.weakest(result.method, tuple(result.motions)),
        ],
        "Peak accelerations at the top in m/s², in the code's one-year wind; torsion is at a "
        f"corner. Bold is the value nearest to its limit for {use}, and unity is their ratio. Each "
        "motion has the limit of its own frequency, and the combination that of the larger sway.",
    )
    if measured:
        yield _acceleration_table(
            response,
            measured.best,
            ["Unity (95% interval)"],
            lambda result: [
                f"{result.unity:.2f} ({measured.lower.like(result).unity:.2f} to "
                f"{measured.upper.like(result).unity:.2f})"
            ],
            "The same in the measured one-year wind. The interval is that of the wind speed "
            "alone; the methods and the damping are more uncertain still.",
        )


def _acceleration_table(
    response: DynamicResponse,
    comfort: Comfort,
    last_header: list[str],
    last_cells: Callable[[MethodResult], list[str]],
    caption: str,
) -> Table:
    two_sides = len(response.towers) > 1

    def cell(result: MethodResult, motion: str) -> Text:
        if (peak := result.motions.get(motion)) is None:
            return "–"
        number = f"{peak.peak_m_s2:.3f}" if peak.peak_m_s2 >= 0.0005 else "< 0.001"
        return Strong(number) if peak is result.governing else number

    rows = [
        [
            result.method,
            *[result.direction] * two_sides,
            *(cell(result, motion) for motion in MOTIONS),
            *last_cells(result),
        ]
        for result in comfort.results
    ]
    header = ["Method", *["Wind onto"] * two_sides, *map(str.capitalize, MOTIONS), *last_header]
    align = "<" * (1 + two_sides) + ">" * (len(MOTIONS) + len(last_header))
    return Table(header, rows, align, caption)


def _design_blocks(response: DynamicResponse) -> Iterator[Block]:
    designs = _designs(response)
    prism = response.towers[0].prism
    speeds = f"The code's 50-year basic speed is {designs[0][1].wind.basic_m_s:.1f} m/s ({_BASIC})"
    if measured := response.measured_m_s:
        speeds += (
            f", and the measured one is {measured.value:.1f} m/s (95% interval "
            f"{measured.lower:.1f} to {measured.upper:.1f}; the tables use the best estimate)"
        )
    yield Paragraph(
        f"{speeds}. AIJ 2004 asks for across-wind and torsional loads from h/√(bd) = "
        f"{NEEDED_FROM_SLENDERNESS:g}, and this building has {prism.slenderness:.1f}"
        f"{', so they serve only to compare' * (prism.slenderness < NEEDED_FROM_SLENDERNESS)}. "
        "They are not part of the Dutch codes' storey loads; the workbook has them per storey."
    )
    header = [
        wind if len(response.towers) == 1 else f"{wind}, {design.tower.direction}"
        for wind, design in designs
    ]

    def table(lines: Sequence[tuple[str, Callable[[DesignResponse], str]]], caption: str) -> Table:
        rows: list[list[Text]] = [
            [Symbols(name), *(cell(each) for _, each in designs)] for name, cell in lines
        ]
        return Table(["", *header], rows, "<" + ">" * len(header), Symbols(caption))

    yield table(
        [
            ("c_s c_d, annex C", lambda each: f"{each.structural_factors['C'].value:.2f}"),
            ("c_s c_d, annex B", lambda each: f"{each.structural_factors['B'].value:.2f}"),
            ("Along-wind force (kN)", lambda each: rounded(each.along.value)),
            ("Along-wind moment (kNm)", lambda each: rounded(each.along_moment_knm)),
            ("Across-wind force (kN)", lambda each: rounded(each.across.total)),
            ("Across-wind moment (kNm)", lambda each: rounded(each.across.moment)),
            ("Torque (kNm)", lambda each: rounded(each.torsion.total) if each.torsion else "–"),
        ],
        "Characteristic peaks at the foundation, which do not occur together. The along-wind "
        "values use c_f with q_p at the top over the whole height, so they differ from the storey "
        "loads. The others are CNR-DT 207's, with an unverified peak factor."
        + " Width and depth name the face that the wind meets."
        * (len(response.towers) > 1),
    )
    yield table(
        [
            (
                "1.25 × mean wind at the top (m/s)",
                lambda each: f"{each.stability.required_m_s:.1f}",
            ),
            ("Vortex resonance v_crit (m/s)", lambda each: f"{each.stability.vortex.value:.1f}"),
            ("Vortex shedding", lambda each: _vortex_outcome(each.stability)),
            ("Onset of galloping v_CG (m/s)", lambda each: _onset(each.stability)),
            (
                "Galloping",
                lambda each: "clear" if each.stability.galloping_clear else "not ruled out",
            ),
        ],
        "The checks of EN 1991-1-4 annex E (one source): each speed must exceed the first row. "
        "Speeds are 10-minute means at the top. A circle does not gallop unless ice changes its "
        "shape.",
    )


def _vortex_outcome(stability: AeroelasticStability) -> str:
    return "clear" if stability.vortex_clear else "needs a study"


def _onset(stability: AeroelasticStability) -> str:
    return f"{stability.galloping.value:.0f}" if stability.galloping else "–"


def _tower_table(towers: Sequence[Tower]) -> Table:
    first = towers[0]
    inputs = first.inputs

    def row(name: str, cell: Callable[[Tower], float], origin: str = "") -> list[Text]:
        values = (cell(tower) for tower in towers)
        cells = (grouped(value) if value >= 1e3 else f"{value:.4g}" for value in values)
        return [Symbols(name), *cells, origin]

    origins = "; ".join(dict.fromkeys((first.along.origin, first.across.origin)))
    given = inputs.force_coefficient is not None
    aerodynamic = "added along the wind" if inputs.aerodynamic_damping else "not counted"
    rows = [
        row("Height h (m)", lambda each: each.shape.height_m),
        row("Width b, across the wind (m)", lambda each: each.shape.width_m, f"{inputs.plan} plan"),
        row("Depth d, along the wind (m)", lambda each: each.shape.depth_m),
        row("Mass m (kg/m)", lambda each: inputs.mass_kg_per_m, "given"),
        row("Frequency along the wind n (Hz)", lambda each: each.along.value, origins),
        row("Frequency across the wind n_L (Hz)", lambda each: each.across.value, origins),
    ]
    if torsion_hz := inputs.torsion_frequency_hz:
        rows.append(row("Frequency in torsion n_T (Hz)", lambda each: torsion_hz, "given"))
    rows += [
        row(
            "Damping ratio D",
            lambda each: each.damping.value,
            f"{first.damping.origin}; aerodynamic damping is {aerodynamic}",
        ),
        row("Exponent ζ of the mode (z/h)^ζ", lambda each: inputs.mode_exponent),
        row(
            "Force coefficient c_f",
            lambda each: each.force_coefficient.value,
            "given" if given else "from the plan, EN 1991-1-4 section 7",
        ),
    ]
    sides = [f"Wind onto {tower.direction}" for tower in towers] if len(towers) > 1 else ["Value"]
    return Table(
        ["", *sides, "From"], rows, f"<{'>' * len(sides)}<", "The building as it will stand."
    )


def _standing_blocks() -> list[Block]:
    named = {
        f"{method}, {ADJECTIVES[motion]}": each
        for (method, motion), each in standing.ACCELERATIONS.items()
    } | standing.OTHERS
    return [
        Table(
            ["Result", "Formulas", "Why"],
            [[Symbols(name), each.level, Symbols(each.reason)] for name, each in named.items()],
            "<<<",
            "No standard was read in the original. Confirmed means that two independent "
            "secondary sources agree, and unverified that none was found. A result has the mark "
            "of its weakest part.",
        )
    ]
