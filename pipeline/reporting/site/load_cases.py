"""What stands beside the totals: the terrain of each direction, the usual c_s c_d, and torsion."""

from collections.abc import Iterator, Sequence

from pipeline.buildings.loads.storeys import Loads, SiteLoads
from pipeline.buildings.loads.torsion import torsion_cases
from pipeline.buildings.shape import DIRECTIONS, Direction
from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN
from pipeline.core.notices import Phrase
from pipeline.reporting.render.document import Block, Paragraph, Symbols, Table, Text
from pipeline.reporting.words import say, written


def case_blocks(loads: SiteLoads, directions: Sequence[Direction]) -> Iterator[Block]:
    """Each only where it applies."""
    state = loads.cases[-1].state
    final = [loads.of("eurocode", state, direction) for direction in DIRECTIONS]
    if final[0].terrain != final[1].terrain:
        width, depth = (
            Phrase(f"wind.terrain.{ANNEX_OF_TERRAIN[case.terrain].key}", terrain=case.terrain)
            for case in final
        )
        yield Paragraph(say("layout.terrain-by-direction", width=width, depth=depth))
    if usual := [case for case in loads.usual if case.direction in directions]:
        yield _usual_table(loads, usual, len(directions) == 1)
    if final[0].is_rectangular:
        yield _torsion_table(final[: len(directions)])


def face(case: Loads, alike: bool) -> str:
    """The face that the wind meets, with its width."""
    side = "either" if alike else case.direction
    return say(f"loads.face.{side}", width_m=round(case.shape.width_m, 2))


def _grouped(*values: float) -> list[str]:
    return [written(value, "grouped") for value in values]


def _usual_table(loads: SiteLoads, usual: Sequence[Loads], alike: bool) -> Table:
    extended = loads.cases[-1].state == "extended"
    rows: list[list[Text]] = []
    for case in usual:
        computed = loads.of("eurocode", case.state, case.direction)
        rows.append(
            [
                ", ".join([face(case, alike), *[written(case.state, "@loads.case")] * extended]),
                written(computed.storeys[0].factor, ".2f"),
                *_grouped(computed.base_shear_kn, computed.base_moment_knm),
                *_grouped(case.base_shear_kn, case.base_moment_knm),
            ]
        )
    keys = ("column.wind", "column.factor", "shear.only", "moment.only", "shear.usual")
    header = [Symbols(say(f"loads.{key}")) for key in (*keys, "moment.usual")]
    return Table(header, rows, "<>>>>>", Symbols(say("loads.usual")))


def _torsion_table(cases: Sequence[Loads]) -> Table:
    rows: list[list[Text]] = []
    for case in cases:
        even, *uneven = torsion_cases(case)
        worst = max(uneven, key=lambda each: abs(each.torque_knm))
        for each in (even, worst) if round(even.torque_knm) else (worst,):
            values = _grouped(abs(each.torque_knm), each.shear_kn, each.moment_knm)
            rows.append([face(case, len(cases) == 1), say(f"loads.torsion.{each.case}"), *values])
    keys = ("column.wind", "column.load", "column.torque", "shear.only", "moment.only")
    header = [say(f"loads.{key}") for key in keys]
    return Table(header, rows, "<<>>>", Symbols(say("loads.torsion", state=cases[0].state)))
