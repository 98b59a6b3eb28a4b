"""Pile reactions and deflection of the stability walls."""

from collections.abc import Sequence

from pipeline.buildings.capacity.decision import Decision
from pipeline.buildings.capacity.foundation import WallCheck
from pipeline.buildings.capacity.sharing import STOREY_LOADS, TORSION, TOWER_TORSION, wind_factors
from pipeline.reporting.render.document import (
    Block,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.site.capacity.decision import unity_cell
from pipeline.reporting.words import or_dash, say, written

_REACTIONS = ("M (kNm)", "M_d (kNm)", "R_orig (kN)", "R (kN)", "R_d (kN)")
_SWAYS = ("L (m)", "EI (MNm²)", "C_r (MNm/rad)", "u_1 (mm)", "u_2 (mm)", "u (mm)", "h/500 (mm)")


def walls_answer(walls: Sequence[WallCheck]) -> str:
    """For page one: the highest reaction, in its governing case."""
    highest = max(walls, key=lambda wall: wall.governing.design_reaction_kn)
    name, piles = highest.wall.name, highest.governing
    return say("piles.highest", wall=name, case=piles.case, load_kn=piles.design_reaction_kn)


def foundation_sections(decision: Decision) -> list[Section]:
    """The reactions on the piles; then tension and deflection, each where it is checked."""
    walls, added = decision.planned.walls, decision.planned.added
    if not walls:
        return []
    on_existing, on_added = wind_factors(decision.series.building)
    keys = ["method", "split" if added else "factor", *["slender"] * bool(decision.towers)]
    method = " ".join(say(f"piles.{key}", existing=on_existing, added=on_added) for key in keys)
    blocks: list[Block] = [Paragraph(Symbols(method))]
    if any(each.wall.position_m is not None for each in walls):
        twisted = any(
            case.case in (TORSION, TOWER_TORSION) for each in walls for case in each.cases
        )
        keys = ["piles.torsion-method", *["piles.torsion-slender"] * bool(decision.towers)]
        keys += ["piles.torsion-lower"] * (not twisted)
        blocks.append(Paragraph(Symbols(" ".join(map(say, keys)))))
    blocks.append(_reaction_table(walls, added))
    if any(each.governing.check for each in walls):
        blocks.append(_tension_table(walls))
    if sways := any(each.deflection for each in walls):
        blocks += [Paragraph(Symbols(say("piles.deflection-method"))), _deflection_table(walls)]
    return [Section(say("piles.title" if sways else "piles.title-alone"), blocks)]


def _whole(value: float | None) -> str:
    return or_dash(value, "grouped")


def _reaction_table(walls: Sequence[WallCheck], added: int) -> Table:
    placed = any(each.wall.position_m is not None for each in walls)
    rows = []
    for each in walls:
        wall = each.wall
        sizes = (wall.share, *[wall.position_m] * placed, wall.lever_arm_m, wall.piles_per_group)
        for piles in each.cases:
            key = "piles.row-of-case" if len(each.cases) > 1 else "piles.row"
            first = each.is_original and piles.case == STOREY_LOADS
            loads = (
                *[piles.existing_moment_knm] * bool(added),
                *(piles.moment_knm, piles.design_moment_knm, each.before_kn if first else None),
                *(piles.reaction_kn, piles.design_reaction_kn),
            )
            label = say(key, wall=wall.name, direction=wall.direction, case=piles.case)
            given = ("–" if size is None else written(size, "g") for size in sizes)
            rows.append([label, *given, *map(_whole, loads)])
    header: list[Text] = [
        say("piles.wall"),
        say("piles.share"),
        *[say("piles.position")] * placed,
        *map(Symbols, ("a (m)", "n", *["M_0 (kNm)"] * bool(added), *_REACTIONS)),
    ]
    return Table(header, rows, "<" + ">" * (len(header) - 1), Symbols(say("piles.caption")))


def _tension_table(walls: Sequence[WallCheck]) -> Table:
    rows: list[list[Text]] = [
        [
            each.wall.name,
            *map(_whole, (each.weight_kn, each.wall.pile_tension_capacity_kn)),
            *map(_whole, (check.demand, check.limit, each.governing.least_kn)),
            unity_cell(check),
        ]
        for each in walls
        if (check := each.governing.check)
    ]
    header: list[Text] = [
        say("piles.wall"),
        "G (kN)",
        say("piles.tension-capacity"),
        Symbols("R_d (kN)"),
        *(say(f"piles.{key}") for key in ("limit", "least", "unity")),
    ]
    return Table(header, rows, "<" + ">" * 6, Symbols(say("piles.tension-caption")))


def _deflection_table(walls: Sequence[WallCheck]) -> Table:
    rows: list[list[Text]] = [
        [
            each.wall.name,
            written(sway.length_m, ".1f"),
            _whole(sway.bending_stiffness_knm2 / 1000),
            _whole(sway.rotational_stiffness_knm_rad / 1000),
            *(written(mm, ".1f") for mm in (sway.bending_mm, sway.rotation_mm)),
            *(written(mm, ".1f") for mm in (sway.check.demand, sway.check.limit)),
            unity_cell(sway.check),
        ]
        for each in walls
        if (sway := each.deflection)
    ]
    header: list[Text] = [say("piles.wall"), *map(Symbols, _SWAYS), say("piles.unity")]
    springs = [
        say("piles.spring", wall=wall.name, stiffness=wall.pile_stiffness_kn_m)
        for wall in (each.wall for each in walls if each.deflection)
        if not wall.rotational_stiffness_knm_rad
    ]
    return Table(header, rows, "<" + ">" * 8, " ".join([say("piles.deflection-caption"), *springs]))
