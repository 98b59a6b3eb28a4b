"""Pile reactions and deflection of the stability walls."""

from collections.abc import Sequence

from pipeline.buildings.capacity.foundation import STOREY_LOADS, WallCheck
from pipeline.core.checks import by_unity
from pipeline.reporting.render.document import (
    Block,
    KeyFigure,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.words import say, written

_REACTIONS = ("a (m)", "n", "M (kNm)", "M_d (kNm)", "R_orig (kN)", "R (kN)", "R_d (kN)")
_SWAYS = ("L (m)", "EI (MNm²)", "C_r (MNm/rad)", "u_1 (mm)", "u_2 (mm)", "u (mm)", "h/500 (mm)")


def walls_answer(walls: Sequence[WallCheck]) -> str:
    """For page one: the worst wall on each count, in its governing case."""
    highest = max(walls, key=lambda wall: wall.governing.design_reaction_kn)
    name, piles = highest.wall.name, highest.governing
    said = [say("piles.highest", wall=name, case=piles.case, load_kn=piles.design_reaction_kn)]
    weighed = [check for wall in walls if (check := wall.governing.check)]
    if weighed:
        worst = max(weighed, key=lambda check: check.demand - check.limit)
        spared = "piles.no-tension" if len(weighed) == len(walls) else "piles.no-known-tension"
        key = spared if worst.holds else "piles.tension"
        said.append(say(key, wall=worst.subject, tension_kn=worst.demand - worst.limit))
    for sway in by_unity(wall.deflection.check for wall in walls if wall.deflection)[:1]:
        key = "piles.deflection-passes" if sway.holds else "piles.deflection-fails"
        leads = not sway.holds and all(check.unity < sway.unity for check in weighed)
        said.insert(0 if leads else len(said), say(key, wall=sway.subject, unity=sway.unity))
    return " ".join(said)


def pile_key_figures(walls: Sequence[WallCheck]) -> list[KeyFigure]:
    """The reaction of the piles that are pulled most, if any come into tension."""
    worst = max(walls, key=lambda wall: wall.governing.tension_kn or 0, default=None)
    if worst is None or not (piles := worst.governing).tension_kn:
        return []
    detail = say("piles.key-detail", wall=worst.wall.name, tension_kn=piles.tension_kn)
    return [KeyFigure(say("piles.key"), f"{_whole(piles.design_reaction_kn)} kN", detail)]


def foundation_sections(walls: Sequence[WallCheck]) -> list[Section]:
    """The method and a table for the piles, and the same for the deflection."""
    blocks: list[Block] = [Paragraph(Symbols(say("piles.method"))), _reaction_table(walls)]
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
            original_kn = each.original_reaction_kn if piles.case == STOREY_LOADS else None
            least_kn = piles.check.limit - piles.check.demand if piles.check else None
            moments = (piles.moment_knm, piles.design_moment_knm)
            loads = (*moments, original_kn, piles.reaction_kn, piles.design_reaction_kn, least_kn)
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
            Strong(written(sway.check.unity, ".2f")),
        ]
        for each in walls
        if (sway := each.deflection)
    ]
    header: list[Text] = [say("piles.wall"), *map(Symbols, _SWAYS), say("piles.unity")]
    return Table(header, rows, "<" + ">" * 8, say("piles.deflection-caption"))
