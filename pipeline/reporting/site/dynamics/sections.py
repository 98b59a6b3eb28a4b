"""The site report's sections on the dynamic response."""

from collections.abc import Iterator, Sequence

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import MOTIONS, MethodResult
from pipeline.buildings.dynamics.assessment import DynamicResponse
from pipeline.buildings.dynamics.design import DesignResponse
from pipeline.buildings.dynamics.tower import Tower
from pipeline.buildings.wind_climate import CODE_LIFE_YEARS
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS
from pipeline.core.notices import Severity
from pipeline.reporting.render.document import (
    Block,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
    Warnings,
)
from pipeline.reporting.site.dynamics.calculations import (
    comfort_calculations,
    design_calculations,
    heading,
)
from pipeline.reporting.site.dynamics.chart import comfort_chart
from pipeline.reporting.site.dynamics.summary import comfort_grounds
from pipeline.reporting.words import say, written


def dynamics_sections(response: DynamicResponse) -> list[Section]:
    """The verdict with the doubts that page one leaves out, then the evidence and the steps."""
    blocks: list[Block] = [
        Paragraph((Strong(f"{response.verdict} "), comfort_grounds(response))),
        Warnings([each for each in response.notices if each.severity == Severity.DOUBT]),
        Section(say("comfort.title"), list(_comfort_blocks(response))),
        Section(say("tower.design-title"), list(_design_blocks(response))),
        Section(say("tower.properties-title"), [_tower_table(response.towers)]),
        Section(say("tower.standing-title"), [_standing_table()], folded=True),
        comfort_calculations(response),
        design_calculations(response),
    ]
    return [Section(say("tower.title"), blocks)]


def _columns(*names: str) -> list[str]:
    return [say(f"tower.column.{name}") for name in names]


def _comfort_blocks(response: DynamicResponse) -> Iterator[Block]:
    measured, results = response.measured_comfort, response.comfort.results
    winds = {"code": response.comfort} | (measured._asdict() if measured else {})
    speeds = {f"{name}_m_s": each.basic_m_s for name, each in winds.items()}
    lead = say("comfort.speeds" if measured else "comfort.speed", **speeds)
    yield Paragraph(lead if response.towers[0].is_round else f"{lead} {say('comfort.scope')}")
    yield comfort_chart(response)
    two_sides = len(response.towers) > 1

    def peaks(result: MethodResult) -> list[Text]:
        sides = [written(result.direction, "@tower.face")] * two_sides
        cells = (_peak(result, motion) for motion in MOTIONS)
        return [written(result.method, "@tower.method"), *sides, *cells]

    def table(rows: list[list[Text]], caption: str, *last: str) -> Table:
        header = _columns("method", *["onto"] * two_sides, *MOTIONS, *last)
        return Table(header, rows, ("<" * (1 + two_sides)).ljust(len(header), ">"), caption)

    rows = [
        [
            *peaks(each),
            *(written(each.check.limit, ".3f"), written(each.unity, ".2f")),
            written(standing.weakest(each.method, each.motions), "@tower.level"),
        ]
        for each in results
    ]
    caption = say("comfort.code-caption", use=response.towers[0].inputs.use)
    yield table(rows, caption, "limit", "unity", "weakest")
    if measured:
        rows = []
        for each in measured.best.results:
            unities = {name: wind.like(each).unity for name, wind in measured._asdict().items()}
            rows.append([*peaks(each), say("comfort.unity-interval", **unities)])
        yield table(rows, say("comfort.measured-caption"), "unity-interval")


def _peak(result: MethodResult, motion: str) -> Text:
    if (peak := result.motions.get(motion)) is None:
        return "–"
    number = written(peak.peak_m_s2, ".3f") if peak.peak_m_s2 >= 0.0005 else f"< {written(0.001)}"
    return Strong(number) if peak is result.governing else number


def _design_blocks(response: DynamicResponse) -> Iterator[Block]:
    code_m_s, slenderness = response.code_m_s, response.towers[0].prism.slenderness
    speeds = say("tower.speed", code_m_s=code_m_s)
    if measured := response.measured_m_s:
        speeds = say("tower.speeds", code_m_s=code_m_s, **vars(measured))
    if response.period_years != CODE_LIFE_YEARS:
        factor = response.design[0].wind.basic_m_s / code_m_s
        speeds += " " + say("tower.life", years=response.period_years, factor=factor)
    key = "tower.stocky" if slenderness < NEEDED_FROM_SLENDERNESS else "tower.slender"
    key = "tower.round" if response.towers[0].is_round else key
    yield Paragraph(f"{speeds} {say(key, limit=NEEDED_FROM_SLENDERNESS, slenderness=slenderness)}")

    header = [heading(response, wind, each.tower.direction) for wind, each in response.designs]
    faces = [say("tower.faces")] * (len(response.towers) > 1)
    for cells, caption in (
        (_loads, " ".join([say("tower.loads-caption"), *faces])),
        (_stability, say("tower.stability-caption")),
    ):
        columns = [cells(each) for _, each in response.designs]
        rows = [[_label(name), *(each[name] for each in columns)] for name in columns[0]]
        yield Table(["", *header], rows, "<" + ">" * len(header), Symbols(caption))
        if cells is _loads and response.design[0].combinations:
            yield _combinations_table(response)


def _combinations_table(response: DynamicResponse) -> Table:
    def cell(factor: float, moment_knm: float | None) -> str:
        if moment_knm is None:
            return "–"
        return f"{written(moment_knm, 'rounded')} ({written(factor, '.2f')})"

    two_sides = len(response.towers) > 1
    rows = [
        [
            *[written(design.tower.direction, "@tower.face")] * two_sides,
            written(each.case, "@tower.leads"),
            *map(cell, each.factors, (each.along_knm, each.across_knm, each.torque_knm)),
        ]
        for design in response.design
        for each in design.combinations
    ]
    header = _columns(*["onto"] * two_sides, "leads", "along-moment", "across-moment", "torque")
    caption = say("tower.combinations", factors=[each.gust_factor for each in response.design])
    return Table(header, rows, "<" * (1 + two_sides) + ">>>", Symbols(caption))


def _label(name: str) -> Text:
    return Symbols(say(f"tower.row.{name}"))


def _loads(design: DesignResponse) -> dict[str, str]:
    return {
        "factor-c": written(design.structural_factors["C"].value, ".2f"),
        "factor-b": written(design.structural_factors["B"].value, ".2f"),
        "along-force": written(design.along.value, "rounded"),
        "along-moment": written(design.along_moment_knm, "rounded"),
        "across-force": written(design.across.total, "rounded") if design.across else "–",
        "across-moment": written(design.across.moment, "rounded") if design.across else "–",
        "torque": written(design.torsion.total, "rounded") if design.torsion else "–",
    }


def _stability(design: DesignResponse) -> dict[str, str]:
    stability = design.stability
    failed = {check.check for check in design.checks if not check.holds}
    return {
        "required-speed": written(stability.required_m_s, ".1f"),
        "vortex-speed": written(stability.vortex.value, ".1f"),
        "vortex": say("tower.needs-study" if "vortex-shedding" in failed else "tower.clear"),
        "galloping-speed": written(stability.galloping.value, ".0f")
        if stability.galloping
        else "–",
        "galloping": say("tower.not-ruled-out" if "galloping" in failed else "tower.clear"),
    }


def _tower_table(towers: Sequence[Tower]) -> Table:
    columns = [_properties(tower) for tower in towers]
    rows = [
        [_label(name), *(_figures(each[name][0]) for each in columns), origin]
        for name, (value, origin) in columns[0].items()
        if value
    ]
    sides = [f"onto-{tower.direction}" for tower in towers] if len(towers) > 1 else ["value"]
    header = ["", *_columns(*sides, "from")]
    return Table(header, rows, f"<{'>' * len(sides)}<", say("tower.properties-caption"))


def _figures(value: float) -> str:
    return written(value, "grouped" if value >= 1e3 else ".4g")


def _properties(tower: Tower) -> dict[str, tuple[float, str]]:
    """Each value with where it came from; 0 for one that is left out."""
    inputs, given = tower.inputs, say("step.given")
    origins = "; ".join(dict.fromkeys(map(str, (tower.along.origin, tower.across.origin))))
    damping = (
        "tower.with-air-damping" if inputs.aerodynamic_damping else "tower.without-air-damping"
    )
    coefficient = given if inputs.force_coefficient else say("tower.from-plan")
    return {
        "height": (tower.shape.height_m, ""),
        "width": (tower.shape.width_m, written(inputs.plan, "@tower.plan")),
        "depth": (tower.shape.depth_m, ""),
        "mass": (inputs.mass_kg_per_m, given),
        "along-frequency": (tower.along.value, origins),
        "across-frequency": (tower.across.value, origins),
        "torsion-frequency": (inputs.torsion_frequency_hz or 0, given),
        "damping": (tower.damping.value, say(damping, origin=tower.damping.origin)),
        "exponent": (inputs.mode_exponent, ""),
        "force-coefficient": (tower.force_coefficient.value, coefficient),
    }


def _standing_table() -> Table:
    def row(name: str, key: str, level: str) -> list[Text]:
        return [
            Symbols(name),
            written(level, "@tower.level"),
            Symbols(say(f"tower.standing.{key}")),
        ]

    rows = [
        row(say("tower.method-motion", method=method, motion=motion), f"{method}-{motion}", level)
        for (method, motion), level in standing.ACCELERATIONS.items()
    ]
    rows += [row(say(f"tower.result.{key}"), key, level) for key, level in standing.OTHERS.items()]
    return Table(_columns("result", "formulas", "why"), rows, "<<<", say("tower.standing-caption"))
