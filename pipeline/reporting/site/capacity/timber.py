"""Sway and connection forces of the CLT walls in the extension."""

from collections.abc import Sequence

from pipeline.buildings.capacity.timber import TimberCheck
from pipeline.reporting.render.document import (
    Block,
    Facts,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.site.capacity.decision import unity_cell
from pipeline.reporting.words import or_dash, say, written


def timber_sections(walls: Sequence[TimberCheck]) -> list[Section]:
    """The method, a table of the sway and a table of the forces."""
    if not walls:
        return []
    sways, forces = [], []
    for each in walls:
        wall, sway = each.wall, each.checks[0]
        label = say("piles.row", wall=wall.name, direction=wall.direction)
        sizes = f"{written(wall.length_m, 'g')} m × {written(wall.thickness_mm, 'g')} mm"
        parts_mm = (*each.sway, sway.demand, sway.limit)
        sways.append([label, sizes, *_tenths(*parts_mm), unity_cell(sway)])
        hold_down = (each.hold_down_kn, wall.hold_down_capacity_kn)
        bracket = (each.bracket_kn, wall.bracket_capacity_kn)
        stresses = (written(x, ".2f") for x in (each.shear_stress_n_mm2, each.compression_n_mm2))
        loads = _tenths(each.shear_kn, each.moment_knm, *hold_down, *bracket)
        forces.append([label, *loads, *stresses])
    of_sway = _header("wall", "size", "shear", "bending", "sliding", "uplift", "sum", "limit")
    of_force = _header("wall", "force", "moment", "hold-down", "capacity", "bracket", "capacity")
    blocks: list[Block] = [
        Paragraph(Symbols(say("timber.method"))),
        Paragraph(Symbols(say("timber.formulas"))),
        Facts([(each.wall.name, _inputs(each)) for each in walls]),
        Table([*of_sway, *_header("unity")], sways, "<" + ">" * 8, say("timber.sway-caption")),
        Table(
            [*of_force, *_header("shear-stress", "compression")],
            forces,
            "<" + ">" * 8,
            say("timber.force-caption", factor=walls[0].factor),
        ),
    ]
    return [Section(say("timber.title"), blocks)]


def _inputs(checked: TimberCheck) -> Symbols:
    wall = checked.wall
    values = vars(wall) | {"net_mm": wall.net_thickness_mm or wall.thickness_mm}
    keys = ["inputs", *["vertical"] * bool(wall.vertical_kn_m)]
    keys += ["opening"] * bool(wall.opening_width_m)
    forces = _tenths(*checked.forces_kn)
    return Symbols(" ".join(say(f"timber.{key}", forces=forces, **values) for key in keys))


def _header(*keys: str) -> list[Text]:
    return [say(f"timber.column.{key}") for key in keys]


def _tenths(*values: float | None) -> list[str]:
    return [or_dash(value, ".1f") for value in values]
