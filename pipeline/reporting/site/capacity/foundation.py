"""Pile reactions and deflection of the stability walls."""

from collections.abc import Sequence

from pipeline.buildings.capacity.foundation import WallCheck
from pipeline.buildings.capacity.sharing import STOREY_LOADS, TORSION, TOWER_TORSION
from pipeline.reporting.render.document import (
    Block,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.site.capacity.decision import written_unity
from pipeline.reporting.words import say, written

_REACTIONS = ("a (m)", "n", "M (kNm)", "M_d (kNm)", "R_orig (kN)", "R (kN)", "R_d (kN)")
_SWAYS = ("L (m)", "EI (MNm²)", "C_r (MNm/rad)", "u_1 (mm)", "u_2 (mm)", "u (mm)", "h/500 (mm)")


def walls_answer(walls: Sequence[WallCheck]) -> str:
    """For page one: the highest reaction, in its governing case."""
    highest = max(walls, key=lambda wall: wall.governing.design_reaction_kn)
    name, piles = highest.wall.name, highest.governing
    return say("piles.highest", wall=name, case=piles.case, load_kn=piles.design_reaction_kn)


def foundation_sections(walls: Sequence[WallCheck]) -> list[Section]:
    """The method and a table for the piles, and the same for the deflection."""
    blocks: list[Block] = [Paragraph(Symbols(say("piles.method")))]
    if any(each.wall.position_m is not None for each in walls):
        twisted = any(
            case.case in (TORSION, TOWER_TORSION) for each in walls for case in each.cases
        )
        keys = ["piles.torsion-method", *["piles.torsion-lower"] * (not twisted)]
        blocks.append(Paragraph(Symbols(" ".join(map(say, keys)))))
    blocks.append(_reaction_table(walls))
    if any(wall.deflection for wall in walls):
        blocks += [Paragraph(Symbols(say("piles.deflection-method"))), _deflection_table(walls)]
    return [Section(say("piles.title"), blocks)] if walls else []


def _whole(value: float | None) -> str:
    return "–" if value is None else written(value, "grouped")


def _reaction_table(walls: Sequence[WallCheck]) -> Table:
    rows = []
    for each in walls:
        wall = each.wall
        for piles in each.cases:
            key = "piles.row-of-case" if len(each.cases) > 1 else "piles.row"
            first = each.is_original and piles.case == STOREY_LOADS
            reactions = (piles.reaction_kn, piles.design_reaction_kn, piles.least_kn)
            moments = (piles.moment_knm, piles.design_moment_knm)
            loads = (*moments, each.before_kn if first else None, *reactions)
            sizes = (written(x, "g") for x in (wall.share, wall.lever_arm_m, wall.piles_per_group))
            label = say(key, wall=wall.name, direction=wall.direction, case=piles.case)
            rows.append([label, *sizes, *map(_whole, loads)])
    header: list[Text] = [
        say("piles.wall"),
        say("piles.share"),
        *map(Symbols, _REACTIONS),
        say("piles.least"),
    ]
    return Table(header, rows, "<" + ">" * 9, Symbols(say("piles.caption")))


def _deflection_table(walls: Sequence[WallCheck]) -> Table:
    rows: list[list[Text]] = [
        [
            each.wall.name,
            written(sway.length_m, ".1f"),
            _whole(sway.bending_stiffness_knm2 / 1000),
            _whole(sway.rotational_stiffness_knm_rad / 1000),
            *(written(mm, ".1f") for mm in (sway.bending_mm, sway.rotation_mm)),
            *(written(mm, ".1f") for mm in (sway.check.demand, sway.check.limit)),
            written_unity(sway.check) if sway.check.holds else Strong(written_unity(sway.check)),
        ]
        for each in walls
        if (sway := each.deflection)
    ]
    header: list[Text] = [say("piles.wall"), *map(Symbols, _SWAYS), say("piles.unity")]
    return Table(header, rows, "<" + ">" * 8, say("piles.deflection-caption"))
