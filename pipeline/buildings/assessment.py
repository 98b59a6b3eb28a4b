"""Everything that windmark has to say about one site and its building."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipeline.buildings.capacity.alternatives import (
    Guess,
    Outcome,
    guesses_that_matter,
    outcome_of,
    variant_outcomes,
)
from pipeline.buildings.capacity.decision import Decision, Trial
from pipeline.buildings.capacity.foundation import WallCheck
from pipeline.buildings.capacity.slips import likely_slips
from pipeline.buildings.capacity.unchecked import doubts, unchecked
from pipeline.buildings.dynamics.assessment import DynamicResponse, assess_dynamics
from pipeline.buildings.dynamics.foreign import ForeignComparison, compare_foreign_codes
from pipeline.buildings.loads.series import LoadSeries
from pipeline.buildings.loads.storeys import SiteLoads, site_loads
from pipeline.buildings.loads.tower_moments import TowerMoments, tower_moments
from pipeline.buildings.loads.verdict import LoadVerdict, judge
from pipeline.buildings.model import Building, Site
from pipeline.buildings.place.review import PlaceReview, review_place
from pipeline.buildings.site_wind import SiteWind, Surroundings, site_wind
from pipeline.buildings.surfaces.pressures import SurfacePressures, surface_pressures
from pipeline.buildings.wind_climate import MEASURED, WindClimate
from pipeline.codes.interface import Pressure
from pipeline.core.arrays import FloatArray
from pipeline.core.checks import Check, by_unity
from pipeline.core.notices import Notice, Severity, ranked

_TOP_WITHOUT_BUILDING_M = 100.0
_ROUND_HEIGHTS_M = (5.0, 10.0, 20.0, 30.0, 50.0, 75.0, 100.0, 150.0, 200.0, 300.0)


@dataclass(frozen=True)
class PressureProfile:
    """Velocity pressure by code: at close heights for drawing, and at round ones for reading."""

    heights_m: FloatArray
    curves_kn_m2: dict[str, FloatArray]
    measured_band_kn_m2: tuple[FloatArray, FloatArray] | None
    tabled_heights_m: tuple[float, ...]
    tabled: dict[str, Pressure]


@dataclass(frozen=True)
class Assessment:
    """The parts on the building are None, or empty, where nothing asks for them.

    Every output selects from `checks` and `notices`, so all lead with the same case. The
    profile, the guesses and the variants are computed when they are first read.
    """

    site: Site
    building: Building | None
    wind: SiteWind
    foreign: ForeignComparison | None
    place: PlaceReview | None
    loads: SiteLoads | None = None
    verdict: LoadVerdict | None = None
    decision: Decision | None = None
    surfaces: SurfacePressures | None = None
    dynamics: DynamicResponse | None = None
    tower_moments: tuple[TowerMoments, ...] = ()
    brief: bool = False

    @cached_property
    def profile(self) -> PressureProfile:
        """Up to the roof, or to 100 m without a building."""
        return _profile(self.building, self.wind.climate)

    @property
    def planned(self) -> Trial:
        """The checks on the structure as it will stand."""
        return self.decision.planned if self.decision else Trial(0)

    @property
    def walls(self) -> tuple[WallCheck, ...]:
        """Those of the building as it will stand."""
        return self.planned.walls

    @cached_property
    def outcome(self) -> Outcome | None:
        """The figures that the guesses and the variants are set beside."""
        return outcome_of(self.decision, self.dynamics) if self.decision else None

    @cached_property
    def guesses(self) -> tuple[Guess, ...]:
        """Each guess or default that moves the answer, with the answer that it would give."""
        return guesses_that_matter(self.outcome) if self.outcome else ()

    @cached_property
    def variants(self) -> dict[str, Outcome]:
        """The answer for each other extension, by its name."""
        climate = self.wind.climate
        return variant_outcomes(self.building, climate) if self.building and self.decision else {}

    @property
    def unchecked(self) -> tuple[Notice, ...]:
        """What the checks leave out."""
        return unchecked(self.building, self.planned) if self.building and self.decision else ()

    @property
    def simulated(self) -> bool:
        """Whether the measured wind rests on simulated records."""
        return bool(self.wind.measured and self.wind.measured.simulated)

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every demand that is held against a limit, the highest unity first."""
        parts = (self.planned, self.dynamics)
        return by_unity(check for part in parts if part for check in part.checks)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """Each once, the gravest first; among equals, those of the highest unity."""
        moved = self._by_code()
        return ranked(each.at(moved.get(each, each.severity)) for each in self._all())

    @property
    def side_notices(self) -> tuple[Notice, ...]:
        """The warnings that concern only an older code, and not the original one."""
        return tuple(each for each, weight in self._by_code().items() if weight is Severity.DOUBT)

    @property
    def _tabled(self) -> dict[str, Pressure]:
        return {} if self.brief else self.profile.tabled

    def _by_code(self) -> dict[Notice, Severity]:
        """A warning on a code is for page one just where the answer rests on that code."""
        by_code = [
            *((case.code, case.notices) for case in (self.loads.cases if self.loads else ())),
            *((code, pressure.notices) for code, pressure in self._tabled.items()),
            *self.wind.climate.assumptions,
        ]
        answering = (
            (self.verdict.original_code, "eurocode", MEASURED)
            if self.verdict
            else self.wind.climate.codes
        )
        main = {each for code, notices in by_code if code in answering for each in notices}
        return {
            each: max(each.severity, Severity.CAUTION) if each in main else Severity.DOUBT
            for _, notices in by_code
            for each in ranked(notices, Severity.DOUBT)
        }

    def _all(self) -> Iterator[Notice]:
        if self.simulated:
            yield Notice("site-simulated")
        if self.building and self.decision:
            yield from likely_slips(self.building)
        checked = [part for part in (*self.walls, self.dynamics) if part]
        checked.sort(key=lambda part: -max((check.unity for check in part.checks), default=0))
        failed = self.planned.notices
        # The supports lead, unless a wall or the dynamics has the highest unity.
        if not (checked and checked[0].checks[:1] == self.checks[:1]):
            yield from failed
        # Doubts on the checks themselves precede those on the wind, in a box that may spill over.
        if self.building and self.decision:
            yield from doubts(self.building)
        for part in (
            *(*checked, self.wind, self.place, self.verdict, self.loads, self.wind.climate),
            *(*self._tabled.values(), self.surfaces, self.wind.measured),
        ):
            if isinstance(part, DynamicResponse):
                yield part.verdict
            yield from part.notices if part else ()
        yield from failed
        yield from self.unchecked
        if self.wind.missing:
            yield Notice("site-not-measured", reason=self.wind.missing)


def assess(
    site: Site, building: Building | None, surroundings: Surroundings, *, brief: bool = False
) -> Assessment:
    """Compute all, and write nothing. Sites that share `surroundings` share one national field.

    `brief` gives what a ranking needs: the wind, the loads by the original code and by today's,
    and their verdict.
    """
    wind = site_wind(site, building, surroundings)
    climate = wind.climate
    foreign = None if brief else compare_foreign_codes(site.foreign_codes, building, climate)
    of_the_site = (site, building, wind, foreign, review_place(site, building, surroundings))
    if building is None:
        return Assessment(*of_the_site)
    original = LoadSeries(building, climate).original_code or "eurocode"
    loads = site_loads(building, climate, original if brief else None)
    series = LoadSeries(building, climate, loads.cases)
    verdict = judge(series, loads, brief=brief)
    if brief:
        return Assessment(*of_the_site, loads, verdict, brief=True)
    dynamics = assess_dynamics(building, climate)
    moments = tower_moments(dynamics, loads, building.final_state)
    surfaces = None
    if building.is_rectangular:
        surfaces = surface_pressures(
            building.surfaces, building.final_shape, climate, building.bearing_deg
        )
    decision = Decision(series, moments)
    return Assessment(*of_the_site, loads, verdict, decision, surfaces, dynamics, moments)


def _profile(building: Building | None, climate: WindClimate) -> PressureProfile:
    shapes = building.shapes.values() if building else ()
    roofs_m = [shape.height_m for shape in shapes] or [_TOP_WITHOUT_BUILDING_M]
    climate = climate.meeting(roofs_m[-1])
    heights_m = np.linspace(0, roofs_m[-1], 201)[1:]
    curves = {code: climate.pressure(code, heights_m).pressure_kn_m2 for code in climate.codes}
    band = None
    if speed := climate.measured:
        per_speed_squared = curves[MEASURED] / speed.value**2
        band = (per_speed_squared * speed.lower**2, per_speed_squared * speed.upper**2)
    tabled_m = tuple(sorted({*roofs_m, *(each for each in _ROUND_HEIGHTS_M if each < roofs_m[-1])}))
    tabled = {code: climate.pressure(code, tabled_m) for code in climate.codes}
    return PressureProfile(heights_m, curves, band, tabled_m, tabled)
