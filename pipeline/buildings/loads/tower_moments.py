"""Base moments of a slender building that its storey loads do not cover."""

from dataclasses import dataclass

from pipeline.buildings.dynamics.assessment import DynamicResponse
from pipeline.buildings.dynamics.design import DesignResponse
from pipeline.buildings.dynamics.tower import OTHER_SIDE
from pipeline.buildings.loads.storeys import SiteLoads
from pipeline.buildings.shape import Direction, State
from pipeline.codes.eurocode.load_rule import LAST_HEIGHT_OVER_DEPTH
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS


@dataclass(frozen=True)
class TowerMoments:
    """Characteristic moments on the walls that resist wind onto `direction`.

    `along_knm` is by the force coefficient, where table 7.1 has ended. `across_knm` comes from
    wind onto the other face, which pushes the tower sideways into these same walls.
    `with_torque` holds each load combination: its moment on these walls, and the sum of its
    torques times their heights.
    """

    direction: Direction
    storey_loads_knm: float
    along_knm: float | None
    across_knm: float | None
    with_torque: tuple[tuple[float, float], ...] = ()

    @property
    def by_case(self) -> dict[str, float]:
        """Those that apply, under the name of their load case."""
        moments = {"along-wind": self.along_knm, "across-wind": self.across_knm}
        return {case: moment_knm for case, moment_knm in moments.items() if moment_knm}

    @property
    def ratio(self) -> float:
        """The highest of them over that of the storey loads."""
        return max(self.by_case.values()) / self.storey_loads_knm


def tower_moments(
    response: DynamicResponse | None, loads: SiteLoads, state: State
) -> tuple[TowerMoments, ...]:
    """One for each direction in which the building is slender enough for either."""
    if response is None:
        return ()
    # A tower that is the same both ways has one result, which then serves both.
    designs = dict.fromkeys(OTHER_SIDE, response.design[0])
    designs |= {each.tower.direction: each for each in response.design}
    found = []
    for direction, other in OTHER_SIDE.items():
        design = designs[direction]
        prism, across = design.tower.prism, designs[other].across
        past_table = prism.height_m / prism.depth_m > LAST_HEIGHT_OVER_DEPTH
        moments = TowerMoments(
            direction,
            loads.of("eurocode", state, direction).base_moment_knm,
            design.along_moment_knm if past_table else None,
            across.moment if across and prism.slenderness >= NEEDED_FROM_SLENDERNESS else None,
            (*_with_torque(design, "along_knm"), *_with_torque(designs[other], "across_knm")),
        )
        if moments.by_case:
            found.append(moments)
    return tuple(found)


def _with_torque(design: DesignResponse, moment: str) -> list[tuple[float, float]]:
    if (torsion := design.torsion) is None:
        return []
    shape = design.tower.shape
    levels_m = [(x.bottom_m + x.top_m) / 2 + shape.foundation_depth_m for x in shape.storeys]
    at_height_knm2 = float(torsion.storeys @ levels_m)
    return [(getattr(x, moment), x.factors.torsion * at_height_knm2) for x in design.combinations]
