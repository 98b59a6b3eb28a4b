"""Sway and connection forces of the CLT walls in the extension."""

from collections.abc import Sequence

from pipeline.buildings.capacity.timber import TimberCheck
from pipeline.reporting.render.document import Block, Paragraph, Section, Symbols, Table, Text
from pipeline.reporting.site.capacity.decision import written_unity
from pipeline.reporting.words import say, written


def timber_sections(walls: Sequence[TimberCheck]) -> list[Section]:
    """The method, a table of the sway and a table of the forces."""
    sways, forces = [], []
    for each in walls:
        wall, sway = each.wall, each.checks[0]
        label = say("piles.row", wall=wall.name, direction=wall.direction)
        sizes = f"{written(wall.length_m, 'g')} m × {written(wall.thickness_mm, 'g')} mm"
        parts_mm = (*each.sway, sway.demand, sway.limit)
        sways.append([label, sizes, *_tenths(*parts_mm), written_unity(sway)])
        hold_down = (each.hold_down_kn, wall.hold_down_capacity_kn)
        bracket = (each.bracket_kn, wall.bracket_capacity_kn)
        stresses = (written(x, ".2f") for x in (each.shear_stress_n_mm2, each.compression_n_mm2))
        loads = _tenths(each.shear_kn, each.moment_knm, *hold_down, *bracket)
        forces.append([label, *loads, *stresses])
    of_sway = _header("wall", "size", "shear", "bending", "sliding", "uplift", "sum", "limit")
    of_force = _header("wall", "force", "moment", "hold-down", "capacity", "bracket", "capacity")
    blocks: list[Block] = [
        Paragraph(Symbols(say("timber.method"))),
        Table([*of_sway, *_header("unity")], sways, "<" + ">" * 8, say("timber.sway-caption")),
        Table(
            [*of_force, *_header("shear-stress", "compression")],
            forces,
            "<" + ">" * 8,
            say("timber.force-caption"),
        ),
    ]
    return [Section(say("timber.title"), blocks)] if walls else []


def _header(*keys: str) -> list[Text]:
    return [say(f"timber.column.{key}") for key in keys]


def _tenths(*values: float | None) -> list[str]:
    return ["–" if value is None else written(value, ".1f") for value in values]
