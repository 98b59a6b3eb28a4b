"""The dynamic response of a site's building, in the code's wind and in the measured one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import CNR, METHODS, Comfort, assess_comfort
from pipeline.buildings.dynamics.design import DesignResponse, design_response
from pipeline.buildings.dynamics.tower import Tower, assumptions, doubts, tower_winds, towers
from pipeline.buildings.dynamics.wind import measured_one_year, one_year_factor
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.comfort import LIMIT_FREQUENCIES_HZ
from pipeline.codes.eurocode.annexes import DUTCH_ANNEX
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS
from pipeline.codes.interface import Step
from pipeline.core.checks import Check, by_unity
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Severity, ranked

# The methods differ among themselves by far more than the rest of the limit.
_NARROW_UNITY = 0.9
_AMPLE_UNITY = 0.5


class MeasuredComfort(NamedTuple):
    """At the measured one-year speed, and at the ends of its 95% interval."""

    best: Comfort
    lower: Comfort
    upper: Comfort


@dataclass(frozen=True)
class DynamicResponse:
    """`design` holds one result per wind direction, or one for a tower that is the same in both.

    Its wind comes once in `period_years`; `code_m_s` and `measured_m_s` are the 50-year speeds.
    """

    one_year_factor: Step
    comfort: Comfort
    measured_comfort: MeasuredComfort | None
    design: tuple[DesignResponse, ...]
    measured_design: tuple[DesignResponse, ...]
    measured_m_s: Estimate | None
    notices: tuple[Notice, ...]
    code_m_s: float
    period_years: float

    @property
    def towers(self) -> tuple[Tower, ...]:
        """The tower as each wind direction of `design` meets it."""
        return tuple(each.tower for each in self.design)

    @property
    def comforts(self) -> dict[str, Comfort]:
        """In the "code" wind, and in the best estimate of the "measured" one."""
        measured = self.measured_comfort
        return {"code": self.comfort} | ({"measured": measured.best} if measured else {})

    @property
    def designs(self) -> list[tuple[str, DesignResponse]]:
        """Each wind direction in the "code" wind, and then in the "measured" one."""
        winds = {"code": self.design, "measured": self.measured_design}
        return [(wind, each) for wind, results in winds.items() for each in results]

    @property
    def checks(self) -> tuple[Check, ...]:
        """In the code's wind: comfort by each method, and stability. The governing one first."""
        comfort = (self.comfort.worst(method).check for method in METHODS)
        return by_unity((*comfort, *(check for each in self.design for check in each.checks)))

    @property
    def verdict(self) -> Notice:
        """On comfort in the code's wind; the measured wind does not decide."""
        check, inputs = self.comfort.governing.check, self.towers[0].inputs
        if not check.holds:
            code = "comfort-not-met" if self._fails_on_a_source() else "comfort-not-met-unverified"
            return Notice(code, Severity.GOVERNS, use=inputs.use, unity=check.unity)
        if self.towers[0].is_round:
            return Notice("comfort-along-only", Severity.NOTE, use=inputs.use, unity=check.unity)
        code = "comfort-narrow" if check.unity > _NARROW_UNITY else "comfort-met"
        code = code if self.towers[0].torsion_frequency_hz else f"sway-{code}"
        return Notice(code, Severity.NOTE, use=inputs.use, unity=check.unity)

    def _fails_on_a_source(self) -> bool:
        """Whether a limit is exceeded by an acceleration that has a source for every formula."""
        return any(
            standing.weakest(result.method, result.motions if motion == "combined" else [motion])
            != standing.UNVERIFIED
            for result in self.comfort.results
            for motion, peak in result.motions.items()
            if peak.unity > 1
        )

    @property
    def outside_range(self) -> bool:
        """Whether the method that governs comfort is used outside its range."""
        result, plan = self.comfort.governing, self.towers[0].inputs.plan
        return bool(result.notices) or (result.method == CNR and plan == "polygonal")


def assess_dynamics(building: Building, climate: WindClimate) -> DynamicResponse | None:
    """Comfort, equivalent loads and stability. None for a building without `dynamics`.

    Treels prints 0.177 m/s² for this tower:

    >>> from pipeline.buildings.model import Dynamics, Shape
    >>> sway = Dynamics(
    ...     405_000, 0.2, torsion_frequency_hz=0.35, damping_ratio=0.01, force_coefficient=1.5
    ... )
    >>> tower = Building(Shape.block((3,) * 70, width_m=30, depth_m=30), dynamics=sway)
    >>> check = assess_dynamics(tower, WindClimate("II")).comfort.governing.check
    >>> check.case, round(check.demand, 2), check.holds
    ('cnr-combined', 0.18, True)
    """
    if building.dynamics is None:
        return None
    sides = towers(building, climate)
    front = sides["width"]
    height_m = front.shape.height_m
    terrains = {climate.meeting(height_m, building.bearing_deg, each).terrain for each in sides}
    square = front.shape.storeys == sides["depth"].shape.storeys
    symmetric = square and front.along.value == front.across.value and len(terrains) == 1
    directions = DIRECTIONS[:1] if symmetric else DIRECTIONS
    c_prob = one_year_factor(climate)
    one_year_m_s = float(c_prob.value) * climate.code_speed_m_s

    def comfort_at(basic_m_s: float) -> Comfort:
        winds = tower_winds(building, climate, basic_m_s)
        return assess_comfort(sides, directions, winds, one_year_m_s)

    def design_at(basic_m_s: float) -> tuple[DesignResponse, ...]:
        winds = tower_winds(building, climate, climate.life_factor * basic_m_s)
        return tuple(
            design_response(sides[each], winds[each], building.structural_factor, climate.annex)
            for each in directions
        )

    comfort, design = comfort_at(one_year_m_s), design_at(climate.code_speed_m_s)
    measured = None
    if speed := measured_one_year(climate):
        measured = MeasuredComfort(*map(comfort_at, (speed.value, speed.lower, speed.upper)))
    measured_design = design_at(climate.measured.value) if climate.measured else ()

    # An assumption cannot turn the verdict of a stocky building that is far from its limit.
    stocky = front.prism.slenderness < NEEDED_FROM_SLENDERNESS
    weight = (
        Severity.DOUBT if stocky and comfort.governing.unity < _AMPLE_UNITY else Severity.CAUTION
    )
    notices = [
        *(notice for each in design for notice in _instabilities(each, symmetric)),
        *doubts(front),
        *(notice.at(weight) for notice in assumptions(front)),
        *comfort.winds["width"].notices,
        *(notice for result in comfort.results for notice in result.notices),
        *(notice for each in (*design, *measured_design) for notice in each.notices),
        *_wind_assumptions(front, climate),
        Notice("dynamics-unverified"),
    ]
    return DynamicResponse(
        c_prob,
        comfort,
        measured,
        design,
        measured_design,
        climate.measured,
        ranked(notices),
        climate.code_speed_m_s,
        climate.reference_period_years,
    )


def _instabilities(design: DesignResponse, symmetric: bool) -> Iterator[Notice]:
    def notice(cause: str, **speeds_m_s: float) -> Notice:
        code = f"unstable-{cause}" if symmetric else f"unstable-{cause}-onto"
        return Notice(code, Severity.GOVERNS, direction=design.tower.direction, **speeds_m_s)

    for check in design.checks:
        if not check.holds:
            yield notice(check.check, speed_m_s=check.limit, required_m_s=check.demand)
    if design.stability.may_interact:
        yield notice("interaction")


def _wind_assumptions(tower: Tower, climate: WindClimate) -> Iterator[Notice]:
    if min(tower.along.value, tower.across.value) < LIMIT_FREQUENCIES_HZ[0]:
        yield Notice("comfort-limit-extended", frequency_hz=LIMIT_FREQUENCIES_HZ[0])
    if climate.measured and climate.measured_one_year_m_s is None:
        yield Notice("one-year-wind-scaled")
    if climate.raised_height_m(tower.shape.height_m):
        yield Notice("tower-beside-neighbour")
    if climate.annex is not DUTCH_ANNEX:
        yield Notice("comfort-limits-dutch")
