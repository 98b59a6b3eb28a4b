"""The torque on a building, from uneven wind and from blocks that stand off its middle."""

from dataclasses import dataclass

from pipeline.buildings.loads.storeys import Loads
from pipeline.buildings.wind_climate import TODAYS
from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN
from pipeline.codes.eurocode.load_rule import uneven_torque_knm_m
from pipeline.codes.eurocode.surfaces.walls import wall_coefficients


@dataclass(frozen=True)
class TorsionCase:
    """What acts together at the foundation, under the "even" or the "uneven" load.

    A torque is about the middle of the plan. It is positive where the load lies towards the
    higher x (wind onto the width) or y (onto the depth). `torque_moment_knm2` is the sum of each
    torque times its height above the foundation: to a torque what the moment is to the shear.
    """

    case: str
    shear_kn: float
    moment_knm: float
    torque_knm: float
    torque_moment_knm2: float


def torsion_cases(loads: Loads) -> tuple[TorsionCase, ...]:
    """The full load, and then the uneven one of EN 1991-1-4:2005, 7.1.2, with either sign.

    `loads` are by the Eurocode. A round or polygonal plan has the full load only.
    """
    uneven = (1, -1) if loads.is_rectangular else ()
    return tuple(_case(loads, sign) for sign in (0, *uneven))


def base_torque_knm(loads: Loads) -> float | None:
    """The highest torque of all cases, without its sign. The older codes have none."""
    if loads.code not in TODAYS:
        return None
    return max(abs(each.torque_knm) for each in torsion_cases(loads))


def _case(loads: Loads, sign: int) -> TorsionCase:
    shape, annex = loads.shape, ANNEX_OF_TERRAIN[loads.terrain]
    # Level, force and torque.
    parts: list[tuple[float, float, float]] = []
    for load in loads.storeys:
        storey = load.storey
        zones = wall_coefficients(shape.height_m / storey.mean_depth_m, annex)
        windward, offset_m = zones["D"].large, storey.offsets_m[0]
        # A triangle holds half of what the windward wall had.
        lost = abs(sign) * windward / 2 / (windward - zones["E"].large)
        for band in load.bands:
            pressure_kn_m2 = load.factor * band.pressure_kn_m2
            rise_m = band.top_m - band.bottom_m
            faces_kn = pressure_kn_m2 * load.coefficient * storey.width_m * rise_m
            force_kn = band.force_kn - lost * faces_kn
            twist_knm = uneven_torque_knm_m(pressure_kn_m2 * windward, storey.width_m) * rise_m
            parts.append((band.middle_m, force_kn, force_kn * offset_m + sign * twist_knm))
        parts.append((storey.top_m, load.roof_friction_kn, load.roof_friction_kn * offset_m))
        if parapet := load.parapet:
            parts.append((parapet.middle_m, parapet.force_kn, parapet.force_kn * offset_m))
    below_m = shape.foundation_depth_m
    return TorsionCase(
        "uneven" if sign else "even",
        sum(force_kn for _, force_kn, _ in parts),
        sum(force_kn * (level_m + below_m) for level_m, force_kn, _ in parts),
        sum(torque_knm for _, _, torque_knm in parts),
        sum(torque_knm * (level_m + below_m) for level_m, _, torque_knm in parts),
    )
