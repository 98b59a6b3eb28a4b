"""How EN 1991-1-4 turns the peak pressure into a load on a rectangular building."""

from functools import cache, partial

from pipeline.codes.eurocode.gust_steps import structural_factor_steps
from pipeline.codes.eurocode.structural_factor import gust_response
from pipeline.codes.eurocode.surfaces import parapets, walls
from pipeline.codes.interface import Step
from pipeline.codes.load_rule import Friction, LoadedBuilding, LoadRule
from pipeline.codes.sources import EN
from pipeline.core.notices import Notice, Phrase

# Where table 7.1 ends.
LAST_HEIGHT_OVER_DEPTH = 5
# Under this height c_s c_d may be taken as 1, 6.2 (1).
UNIT_FACTOR_UNDER_M = 15


def load_rule(building: LoadedBuilding) -> LoadRule:
    """The force from the pressures on the walls, and friction: EN 1991-1-4:2005, 5.3 (3).

    By the Dutch annex, a cube has c = 0.85 (0.8 + 0.5):

    >>> from dataclasses import replace
    >>> cube = replace(LoadedBuilding.block(20, 20, 20), given_factors={"eurocode": 1.0})
    >>> round(load_rule(cube).coefficient(20), 3)
    1.105
    """
    height_m, width_m, annex = building.height_m, building.width_m, building.annex

    # Most storeys have the same depth.
    terms = cache(partial(_wall_terms, building))

    def coefficient(depth_m: float) -> float:
        windward, leeward, correlation = terms(depth_m)
        return correlation * (windward - leeward)

    def share_at_top(depth_m: float) -> float:
        windward, leeward, _ = terms(depth_m)
        return 0.0 if annex.steps_leeward_wall else -leeward / (windward - leeward)

    factor, factor_steps, notices = _structural_factor(building)
    friction, friction_steps = _friction(building)
    return LoadRule(
        (Phrase("eurocode.method-both" if annex.steps_leeward_wall else "eurocode.method-front"),),
        lambda bottom_m, top_m: walls.reference_height_m(top_m, width_m, height_m),
        coefficient,
        factor,
        (
            *_coefficient_steps(building, *terms(building.ground_depth_m)),
            *factor_steps,
            *friction_steps,
        ),
        friction,
        cuts_m=(width_m, height_m - width_m) if height_m > 2 * width_m else (width_m,),
        share_at_top=share_at_top,
        notices=notices,
        parapet_coefficient=parapets.mean_coefficient,
    )


def friction_start_m(width_m: float, height_m: float) -> float:
    """Distance from the windward edge beyond which friction acts.

    EN 1991-1-4:2005, 7.5 (3). `width_m` is across the wind.

    >>> friction_start_m(width_m=30, height_m=10)
    40
    """
    return min(2 * width_m, 4 * height_m)


def uneven_torque_knm_m(windward_kn_m2: float, width_m: float) -> float:
    """The torque per metre of height when the windward pressure falls to 0 over the width.

    EN 1991-1-4:2005, 7.1.2 and figure 7.1; unverified. `windward_kn_m2` is c_s c_d q_p c_pe,D.

    >>> uneven_torque_knm_m(windward_kn_m2=0.8, width_m=30)
    60.0
    """
    return windward_kn_m2 * width_m**2 / 12


def _wall_terms(building: LoadedBuilding, depth_m: float) -> tuple[float, float, float]:
    """c_pe,10 of zones D and E, and the factor for their lack of correlation."""
    ratio, annex = building.height_m / depth_m, building.annex
    zones = walls.wall_coefficients(ratio, annex)
    return zones["D"].large, zones["E"].large, walls.correlation_factor(ratio, annex)


def _coefficient_steps(
    building: LoadedBuilding, windward: float, leeward: float, correlation: float
) -> tuple[Step, ...]:
    ratio, source = building.height_m / building.ground_depth_m, building.annex.source
    rule, table = Phrase(f"eurocode.correlation.{building.annex.key}"), source.table("7.1")
    return (
        Step("slenderness", "h/d", ratio, "", Phrase("eurocode.ground-floor")),
        Step("windward", "c_pe,D", windward, "", Phrase("eurocode.windward"), table),
        Step("leeward", "c_pe,E", leeward, "", Phrase("eurocode.leeward"), table),
        Step("correlation", "k", correlation, "", rule, source.clause("7.2.2")),
        Step("coefficient", "c", correlation * (windward - leeward), "", "k (c_pe,D − c_pe,E)"),
    )


def _structural_factor(
    building: LoadedBuilding,
) -> tuple[float, tuple[Step, ...], tuple[Notice, ...]]:
    annex, least = building.annex, building.annex.least_structural_factor
    if given := building.given_factors.get("eurocode"):
        step = Step("factor", "f", given, "", Phrase("step.symbol-given", symbol="c_s c_d"))
        low = Notice("structural-factor-low", given=given, least=least)
        return given, (step,), (low,) * (given < least)

    assert building.sway is not None
    sway = building.sway()
    response = gust_response(sway.wind, sway.mode, annex.procedure)
    factor = max(least, response.structural_factor)
    floor = Phrase("step.at-least", formula="c_s c_d", least=least), annex.source.clause("6.3.1")
    steps = (
        Step("mode_width_m", "b", sway.mode.width_m, "m", Phrase("eurocode.mode-width")),
        Step("frequency_hz", "n", building.frequency_hz, "Hz", building.frequency_origin),
        *sway.steps,
        *structural_factor_steps(response),
        Step("factor", "f", factor, "", *(floor if least else ("c_s c_d", ""))),
    )
    return factor, steps, sway.notices


def _friction(building: LoadedBuilding) -> tuple[Friction, tuple[Step, ...]]:
    parallel_m2 = 2 * building.side_area_m2 + building.width_m * building.depth_m
    ratio, rule = parallel_m2 / (2 * building.front_area_m2), Phrase("eurocode.area-ratio")
    area_step = Step("area_ratio", "A_par/A_perp", ratio, "", rule, EN.clause("5.3 (4)"))
    if ratio <= 4:
        return Friction(), (area_step,)
    start_m = friction_start_m(building.width_m, building.height_m)
    where, c_fr = Phrase("eurocode.friction-start"), building.friction_step(EN.table("7.10"))
    start = Step("friction_start_m", "x", start_m, "m", where, EN.clause("7.5 (3)"))
    friction = Friction(float(c_fr.value), on_sides=True, start_m=start_m, at_top=True)
    return friction, (area_step, c_fr, start)
