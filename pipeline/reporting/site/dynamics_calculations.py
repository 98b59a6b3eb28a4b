"""The dynamic response line by line, so that a checker can follow it by hand."""

from collections.abc import Iterator, Mapping, Sequence

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import ANNEX_C, METHODS, Comfort
from pipeline.buildings.dynamics.assessment import ADJECTIVES, DynamicResponse
from pipeline.buildings.dynamics.design import DesignResponse
from pipeline.buildings.shape import Direction
from pipeline.codes.interface import Step
from pipeline.reporting.render.document import Block, Paragraph, Section, Symbols
from pipeline.reporting.site.steps import steps_table

CODE, MEASURED = "Code", "Measured"


def comfort_calculations(response: DynamicResponse) -> Section:
    winds = {CODE: response.comfort}
    if response.measured_comfort:
        winds[MEASURED] = response.measured_comfort.best
    blocks: list[Block] = [
        Paragraph(
            Symbols(
                "The inputs and their symbols stand under Dynamic response, and ρ = 1.25 kg/m³. "
                "The code's one-year wind is v_b = c_prob v_b,0, with c_prob = "
                f"{response.one_year_factor.formula}, which is "
                f"{response.one_year_factor.value:.4f} (EN 1991-1-4 (4.2))."
            )
        ),
        _part("The one-year wind", {name: each.wind.steps for name, each in winds.items()}),
    ]
    for method in METHODS:
        blocks += _method_parts(response, method, winds)
    closing = (
        "The combined acceleration is √(a_1^2 + (0.7 a_2)^2 + (0.7 a_3)^2), with a_1 the "
        "largest of the three (Treels, (10)). The limit at a frequency n from 0.1 to 1 Hz "
        "is 0.24 (0.10/0.24)^{lg(10 n)} for living and 0.42 (0.18/0.42)^{lg(10 n)} for "
        "working, in m/s². Annex C's across-wind value is its along-wind value for wind on the "
        "other face."
    )
    blocks.append(Section("Combination and limit", [Paragraph(Symbols(closing))]))
    return Section("Calculation of the accelerations", blocks, folded=True)


def design_calculations(response: DynamicResponse) -> Section:
    cases = {
        _heading(response, wind, each.tower.direction): each
        for wind, results in ((CODE, response.design), (MEASURED, response.measured_design))
        for each in results
    }
    winds = {CODE: response.design[0].wind.steps}
    if response.measured_design:
        winds[MEASURED] = response.measured_design[0].wind.steps
    blocks: list[Block] = [_part("The 50-year wind", winds)]
    if response.towers[0].inputs.force_coefficient is None:
        coefficients = {
            each.direction.capitalize() if len(response.towers) > 1 else "Value": (
                each.force_coefficient.steps
            )
            for each in response.towers
        }
        blocks.append(_part("Force coefficient, in the code's wind", coefficients))
    parts = {name: _design_parts(each) for name, each in cases.items()}
    for title in next(iter(parts.values())):
        blocks.append(_part(title, {name: each[title] for name, each in parts.items()}))
    return Section("Calculation of the tower's loads and stability", blocks, folded=True)


def _heading(response: DynamicResponse, wind: str, direction: Direction) -> str:
    return wind if len(response.towers) == 1 else f"{wind}, {direction}"


def _method_parts(
    response: DynamicResponse, method: str, winds: Mapping[str, Comfort]
) -> Iterator[Section]:
    for motion in ("along", "across", "torsion"):
        # Annex C's stand-in is the along-wind calculation of the other direction.
        if (method, motion) == (ANNEX_C, "across"):
            continue
        columns = {
            _heading(response, wind, result.direction): calculation.steps
            for wind, comfort in winds.items()
            for result in comfort.results
            if result.method == method and motion in result.motions
            if (calculation := result.motions[motion].calculation)
        }
        if columns:
            twist = (method, motion) == (ANNEX_C, "torsion")
            how = "With n_T for n, δ = 2π D and a linear mode over the width. " if twist else ""
            level = standing.ACCELERATIONS[method, motion].level
            title = f"{method}: {ADJECTIVES[motion]} acceleration"
            yield _part(title, columns, f"{how}Weakest formula: {level}.")


def _design_parts(design: DesignResponse) -> dict[str, Sequence[Step]]:
    stability = design.stability
    required = Step(
        "required_m_s", "1.25 U", stability.required_m_s, "m/s", "both must exceed this", "annex E"
    )
    galloping = stability.galloping.steps if stability.galloping else ()
    parts: dict[str, Sequence[Step]] = {
        f"Structural factor by annex {annex}": calculation.steps
        for annex, calculation in design.structural_factors.items()
    }
    depth = f"z_f = {design.tower.shape.foundation_depth_m:g} m, the foundation's depth"
    parts["Along-wind force"] = (
        *design.along.steps,
        Step("moment", "M_w", design.along_moment_knm, "kNm", f"F_w (h/2 + z_f); {depth}"),
    )
    parts["Equivalent across-wind load"] = (
        *design.across.calculation.steps,
        Step("force", "W_L", design.across.total, "kN", "∫ w_L dz"),
        Step("moment", "M_L", design.across.moment, "kNm", "∫ w_L (z + z_f) dz"),
    )
    if design.torsion:
        torque = Step("torque", "M_T", design.torsion.total, "kNm", "∫ m_T dz")
        parts["Equivalent torque"] = (*design.torsion.calculation.steps, torque)
    parts["Vortex shedding and galloping"] = (*stability.vortex.steps, *galloping, required)
    return parts


def _part(title: str, columns: Mapping[str, Sequence[Step]], caption: str = "") -> Section:
    return Section(title, [steps_table(columns, caption and Symbols(caption))])
