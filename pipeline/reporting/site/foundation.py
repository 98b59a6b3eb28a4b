"""Pile reactions and deflection of the stability walls."""

from collections.abc import Sequence

from pipeline.buildings.capacity.foundation import WallCheck
from pipeline.reporting.render.amounts import grouped
from pipeline.reporting.render.document import (
    Block,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
)


def walls_answer(checks: Sequence[WallCheck]) -> str:
    """For page one: the worst wall on each count."""
    highest = max(checks, key=lambda check: check.design_reaction_kn)
    sentences = [
        "Under the storey loads, the highest design reaction from wind is "
        f"{grouped(highest.design_reaction_kn)} kN per pile, at {highest.wall.name}."
    ]
    least = [
        (c.least_pile_load_kn, c.wall.name) for c in checks if c.least_pile_load_kn is not None
    ]
    if least:
        load_kn, name = min(least)
        which = "No pile" if len(least) == len(checks) else "No pile with a given permanent load"
        sentences.append(
            f"The piles of {name} come into tension, by {grouped(-load_kn)} kN each."
            if load_kn < 0
            else f"{which} comes into tension."
        )
    if sways := [(c.deflection.unity, c.wall.name) for c in checks if c.deflection]:
        unity, name = max(sways)
        outcome = "fails" if unity > 1 else "passes"
        sentences.append(
            f"The check on deflection {outcome}, with a unity of {unity:.2f} at {name}."
        )
    return " ".join(sentences)


def foundation_sections(checks: Sequence[WallCheck]) -> list[Section]:
    if not checks:
        return []
    blocks: list[Block] = [
        Paragraph(
            Symbols(
                "Each wall takes its share of the Eurocode's base moment, M, and passes it to two "
                "groups of n piles a distance a apart: R = M / (a n) per pile, pressure on one "
                "group and pull on the other (Kloet, 2024, appendix H). The design moment M_d is "
                "the split value where storeys are added, and that of NEN-EN 1990 otherwise."
            )
        ),
        _reaction_table(checks),
    ]
    if any(check.deflection for check in checks):
        blocks += [
            Paragraph(
                Symbols(
                    "The top of a wall of length L moves by bending, "
                    "u_1 = Σ F z^2 (3L − z) / (6 EI) over its floor forces F at z above the piles, "
                    "and by rotation of the foundation, u_2 = L M / C_r. From a pile stiffness k, "
                    "C_r = n k a^2 / 2. The wall is taken to run to the roof with one stiffness; "
                    "shear deformation and second-order effects are left out."
                )
            ),
            _deflection_table(checks),
        ]
    return [Section("Piles and deflection", blocks)]


def _kn(value: float | None) -> str:
    return "–" if value is None else grouped(value)


def _reaction_table(checks: Sequence[WallCheck]) -> Table:
    header = (
        "Wall",
        "Share",
        "a (m)",
        "n",
        "M (kNm)",
        "M_d (kNm)",
        "R_orig (kN)",
        "R (kN)",
        "R_d (kN)",
        "Least (kN)",
    )
    rows = [
        [
            f"{check.wall.name} ({check.wall.direction})",
            f"{check.wall.share:g}",
            f"{check.wall.lever_arm_m:g}",
            str(check.wall.piles_per_group),
            _kn(check.moment_knm),
            _kn(check.design_moment_knm),
            _kn(check.original_reaction_kn),
            _kn(check.reaction_kn),
            _kn(check.design_reaction_kn),
            _kn(check.least_pile_load_kn),
        ]
        for check in checks
    ]
    caption = Symbols(
        "Reactions per pile from wind alone: R_orig by the original code, R by the Eurocode, R_d "
        "its design value. The least pile load is 0.9 G − R_d, where a permanent load G is given; "
        "a negative one is tension."
    )
    return Table([Symbols(name) for name in header], rows, "<" + ">" * 9, caption)


def _deflection_table(checks: Sequence[WallCheck]) -> Table:
    header = (
        "Wall",
        "L (m)",
        "EI (MNm²)",
        "C_r (MNm/rad)",
        "u_1 (mm)",
        "u_2 (mm)",
        "u (mm)",
        "h/500 (mm)",
        "Unity",
    )
    rows: list[list[Text]] = []
    for check in checks:
        if sway := check.deflection:
            lengths_mm = (sway.bending_mm, sway.rotation_mm, sway.total_mm, sway.limit_mm)
            rows.append(
                [
                    check.wall.name,
                    f"{sway.length_m:.1f}",
                    grouped(sway.bending_stiffness_knm2 / 1000),
                    grouped(sway.rotational_stiffness_knm_rad / 1000),
                    *(f"{length_mm:.1f}" for length_mm in lengths_mm),
                    Strong(f"{sway.unity:.2f}"),
                ]
            )
    caption = "Top deflection under the Eurocode's characteristic load. A unity over 1 fails."
    return Table([Symbols(name) for name in header], rows, "<" + ">" * 8, caption)
