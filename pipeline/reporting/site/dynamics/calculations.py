"""The dynamic response line by line, so that a checker can follow it by hand."""

from collections.abc import Iterator, Mapping, Sequence

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import ANNEX_C
from pipeline.buildings.dynamics.assessment import DynamicResponse
from pipeline.buildings.dynamics.design import DesignResponse
from pipeline.buildings.dynamics.wind import TowerWind
from pipeline.buildings.shape import Direction
from pipeline.codes.interface import Step
from pipeline.core.notices import Phrase
from pipeline.reporting.render.document import Block, Paragraph, Section, Symbols
from pipeline.reporting.site.steps import steps_table
from pipeline.reporting.words import say, written


def comfort_calculations(response: DynamicResponse) -> Section:
    """The one-year wind, and from it each acceleration by each method."""
    c_prob = response.one_year_factor
    winds = _wind_columns(response, {wind: each.winds for wind, each in response.comforts.items()})
    blocks: list[Block] = [
        Paragraph(Symbols(say("comfort.steps-lead", formula=c_prob.formula, value=c_prob.value))),
        _part(say("comfort.steps-wind"), winds),
        *_acceleration_parts(response),
        Section(say("comfort.steps-limit"), [Paragraph(Symbols(say("comfort.steps-closing")))]),
    ]
    return Section(say("comfort.steps-title"), blocks, folded=True)


def design_calculations(response: DynamicResponse) -> Section:
    """The design wind, and from it the loads and the checks of stability."""
    by_side: dict[str, dict[Direction, TowerWind]] = {}
    for wind, design in response.designs:
        by_side.setdefault(wind, {})[design.tower.direction] = design.wind
    winds = _wind_columns(response, by_side)
    blocks: list[Block] = [_part(say("tower.steps-wind"), winds)]
    if response.towers[0].inputs.force_coefficient is None:
        sides = [each.direction for each in response.towers] if response.towers[1:] else ["value"]
        coefficients = {
            say(f"tower.column.{side}"): tower.force_coefficient.steps
            for side, tower in zip(sides, response.towers, strict=True)
        }
        blocks.append(_part(say("tower.steps-coefficient"), coefficients))
    parts = {
        heading(response, wind, each.tower.direction): _design_parts(each)
        for wind, each in response.designs
    }
    for title in next(iter(parts.values())):
        blocks.append(_part(title, {name: each[title] for name, each in parts.items()}))
    return Section(say("tower.steps-title"), blocks, folded=True)


def heading(response: DynamicResponse, wind: str, direction: Direction | None = None) -> str:
    """Of the column for the "code" or "measured" wind, with its direction where there are two."""
    if direction and len(response.towers) > 1:
        return say("tower.wind-onto", wind=wind, direction=direction)
    return written(wind, "@tower.wind")


def _wind_columns(
    response: DynamicResponse, winds: Mapping[str, Mapping[Direction, TowerWind]]
) -> dict[str, Sequence[Step]]:
    """One for each wind, and for each direction where the terrain differs."""
    differ = len({each.reference for each in winds["code"].values()}) > 1
    return {
        heading(response, wind, direction if differ else None): each.steps
        for wind, by_side in winds.items()
        for direction, each in by_side.items()
    }


def _acceleration_parts(response: DynamicResponse) -> Iterator[Section]:
    for (method, motion), level in standing.ACCELERATIONS.items():
        columns = {
            heading(response, wind, result.direction): calculation.steps
            for wind, comfort in response.comforts.items()
            for result in comfort.results
            if result.method == method and motion in result.motions
            if (calculation := result.motions[motion].calculation)
        }
        # Annex C's stand-in is the along-wind calculation of the other direction.
        if columns and (method, motion) != (ANNEX_C, "across"):
            twist = (method, motion) == (ANNEX_C, "torsion")
            caption = say("comfort.steps-twist" if twist else "comfort.steps-level", level=level)
            yield _part(say("comfort.steps-motion", method=method, motion=motion), columns, caption)


def _design_parts(design: DesignResponse) -> dict[str, Sequence[Step]]:
    parts: dict[str, Sequence[Step]] = {
        say("tower.steps-factor", annex=annex): calculation.steps
        for annex, calculation in design.structural_factors.items()
    }
    lever = Phrase("tower.along-moment", depth_m=design.tower.shape.foundation_depth_m)
    moment = Step("moment", "M_w", design.along_moment_knm, "kNm", lever)
    parts[say("tower.steps-along")] = (*design.along.steps, moment)
    if design.across:
        parts[say("tower.steps-across")] = (
            *design.across.calculation.steps,
            Step("force", "W_L", design.across.total, "kN", "∫ w_L dz"),
            Step("moment", "M_L", design.across.moment, "kNm", "∫ w_L (z + z_f) dz"),
        )
    if design.torsion:
        torque = Step("torque", "M_T", design.torsion.total, "kNm", "∫ m_T dz")
        parts[say("tower.steps-torque")] = (*design.torsion.calculation.steps, torque)
    stability, rule = design.stability, (Phrase("tower.must-exceed"), Phrase("tower.annex-e"))
    required = Step("required_m_s", "1.25 U", stability.required_m_s, "m/s", *rule)
    galloping = stability.galloping.steps if stability.galloping else ()
    parts[say("tower.steps-stability")] = (*stability.vortex.steps, *galloping, required)
    return parts


def _part(title: str, columns: Mapping[str, Sequence[Step]], caption: str = "") -> Section:
    return Section(title, [steps_table(columns, caption and Symbols(caption))])
