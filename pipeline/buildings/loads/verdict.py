"""What the building was designed for, what today's code asks, and what makes the difference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from pipeline.buildings.loads.series import FIRST_YEARS, LoadSeries
from pipeline.buildings.loads.storeys import Loads, SiteLoads, building_loads
from pipeline.buildings.model import Building
from pipeline.buildings.shape import DIRECTIONS, Direction, State
from pipeline.buildings.wind_climate import MEASURED, WindClimate
from pipeline.codes import partial_factors, tgb1955
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice

Cause = Literal["code change", "added height", "wind study", "measured wind"]

YEARS_FROM_DESIGN_TO_COMPLETION = 3
_FEWEST_ADDED_IN_TABLE = 3


@dataclass(frozen=True)
class Resultant:
    """Base shear, and the moment about the foundation level."""

    shear_kn: float
    moment_knm: float

    @classmethod
    def of(cls, loads: Loads) -> "Resultant":
        """That of one load case."""
        return cls(loads.base_shear_kn, loads.base_moment_knm)

    def __add__(self, other: "Resultant") -> "Resultant":
        return Resultant(self.shear_kn + other.shear_kn, self.moment_knm + other.moment_knm)

    def __sub__(self, other: "Resultant") -> "Resultant":
        return self + other * -1

    def __mul__(self, factor: float) -> "Resultant":
        return Resultant(factor * self.shear_kn, factor * self.moment_knm)

    def over(self, other: "Resultant") -> tuple[float, float]:
        """Shear and moment as fractions of the other's."""
        return self.shear_kn / other.shear_kn, self.moment_knm / other.moment_knm


@dataclass(frozen=True)
class LoadChange:
    """What one cause adds to the load."""

    cause: Cause
    amount: Resultant


@dataclass(frozen=True)
class StoreyOption:
    """The Eurocode's load with so many storeys added."""

    added: int
    height_m: float
    load: Resultant


@dataclass(frozen=True)
class DesignValues:
    """`split` is Kwakman's (2024): NEN 8700 on the existing load, NEN-EN 1990 on what is added.

    `rejection` is on the existing building alone, since that level allows no alteration.
    """

    consequence_class: str
    new_build_factor: float
    alteration_factor: float
    rejection_factor: float
    new_build: Resultant
    alteration: Resultant
    rejection: Resultant
    split: Resultant


@dataclass(frozen=True)
class LoadComparison:
    """One wind direction.

    `baseline` is the existing building under its original code, or under the Eurocode where that
    is unknown. `changes` lead from there to `today`, and the measured wind one step further.
    `archive` is what the original calculation itself gave.
    """

    direction: Direction
    baseline: Resultant
    archive: Resultant | None
    changes: tuple[LoadChange, ...]
    today: Resultant
    measured: Resultant | None
    measured_interval: tuple[Resultant, Resultant] | None
    options: tuple[StoreyOption, ...]
    design_values: tuple[DesignValues, ...]

    @property
    def design_changes(self) -> list[LoadChange]:
        """Those that lead to `today`."""
        return [change for change in self.changes if change.cause != "measured wind"]

    def increase(self, load: Resultant) -> tuple[float, float]:
        """How far shear and moment lie above the baseline, as fractions of it."""
        return (load - self.baseline).over(self.baseline)


@dataclass(frozen=True)
class LoadVerdict:
    """`comparisons` holds wind onto the width, and then onto the depth."""

    original_code: str | None
    code_from_year: bool
    built: int | None
    added_storeys: int
    consequence_class: str
    comparisons: tuple[LoadComparison, ...]
    notices: tuple[Notice, ...]
    moderate_pressure: bool = False

    @property
    def compares(self) -> bool:
        """Whether there is any other load to set beside today's."""
        return bool(self.governing.changes)

    @property
    def governing(self) -> LoadComparison:
        """The direction whose moment rises most; among equals, the one with the greater moment."""
        return max(
            self.comparisons,
            key=lambda each: (round(each.increase(each.today)[1], 3), each.today.moment_knm),
        )

    @property
    def same_both_ways(self) -> bool:
        """Whether the direction of the wind makes no difference."""
        width, depth = self.comparisons
        return width == replace(depth, direction=width.direction)

    def design_load(self, comparison: LoadComparison) -> Resultant:
        """In the building's class: the split with an extension, else the new-build value."""
        by_class = {values.consequence_class: values for values in comparison.design_values}
        values = by_class[self.consequence_class]
        return values.split if self.added_storeys else values.new_build


def judge(series: LoadSeries, loads: SiteLoads, *, brief: bool = False) -> LoadVerdict:
    """Set today's load beside the original one, for wind onto each face.

    `brief` leaves out the load of the measured wind, and that with other numbers of storeys.
    """
    building = series.building
    return LoadVerdict(
        series.original_code,
        building.design_code is None,
        building.built,
        building.added_storeys,
        building.consequence_class,
        tuple(_compare(series, loads, direction, brief) for direction in DIRECTIONS),
        tuple(_doubts(building, series.climate, series.design_code)),
        series.original_code == "tgb1955" and series.climate.tgb1955_moderate,
    )


def _doubts(building: Building, climate: WindClimate, code: str | None) -> Iterator[Notice]:
    if code is None:
        if building.extension and not building.archive and climate.annex.has_older_codes:
            yield Notice("year-built-unknown")
        return
    if code not in climate.codes:
        yield Notice("original-left-out", original=code)
        return
    if (built := building.built) and building.design_code is None:
        if built < FIRST_YEARS[code]:
            yield Notice("built-before-codes", built=built, original=code)
        elif built < FIRST_YEARS[code] + YEARS_FROM_DESIGN_TO_COMPLETION:
            doubt = "built-as-codes-began" if code == "tgb1955" else "built-as-code-changed"
            yield Notice(doubt, built=built, original=code)
    if code == "tgb1955" and building.shape.height_m < tgb1955.EXEMPT_UNDER_M:
        yield Notice("exempt-in-1955", height_m=tgb1955.EXEMPT_UNDER_M)


def _compare(
    series: LoadSeries, loads: SiteLoads, direction: Direction, brief: bool
) -> LoadComparison:
    building, climate, original = series.building, series.climate, series.original_code

    def computed(code: str, state: State = building.final_state) -> Resultant:
        return Resultant.of(loads.of(code, state, direction))

    unstudied = LoadSeries(replace(building, studies=()), climate) if building.studies else series

    def by_the_code(added: int) -> Resultant:
        return Resultant.of(unstudied.today(added, direction))

    def at_speed(speed_m_s: float) -> Resultant:
        other = replace(climate, measured=Estimate(speed_m_s, speed_m_s, speed_m_s))
        shape = building.final_shape
        return Resultant.of(building_loads(building, other, MEASURED, shape, direction))

    existing, today = computed("eurocode", "existing"), computed("eurocode")
    baseline, planned = by_the_code(0), building.added_storeys
    totals: dict[Cause, Resultant] = {}
    if original and original != "eurocode":
        totals["code change"], baseline = baseline, computed(original, "existing")
    if planned:
        totals["added height"] = by_the_code(planned)
    if any(study.direction in (None, direction) for study in building.studies):
        totals["wind study"] = today
    if speed := None if brief else climate.measured:
        totals["measured wind"] = computed(MEASURED)
    steps = zip(totals.items(), (baseline, *totals.values()), strict=False)
    options = (
        StoreyOption(added, height_m, Resultant.of(series.today(added, direction)))
        for added in range(max(planned, _FEWEST_ADDED_IN_TABLE) + 1)
        if (height_m := building.shape_with(added).height_m) <= HIGHEST_M
    )
    archived = (each for each in building.archive if each.direction == direction)
    return LoadComparison(
        direction,
        baseline,
        next((Resultant(each.shear_kn, each.moment_knm) for each in archived), None),
        tuple(LoadChange(cause, total - before) for (cause, total), before in steps),
        today,
        totals.get("measured wind"),
        (at_speed(speed.lower), at_speed(speed.upper)) if speed else None,
        tuple(options) if (original or planned) and not brief else (),
        tuple(_design_values(name, existing, today) for name in partial_factors.NEW_BUILD),
    )


def _design_values(consequence_class: str, existing: Resultant, today: Resultant) -> DesignValues:
    new_build = partial_factors.NEW_BUILD[consequence_class]
    alteration = partial_factors.ALTERATION[consequence_class]
    split = existing * alteration + (today - existing) * new_build
    rejection = partial_factors.REJECTION[consequence_class]
    loads = (today * new_build, today * alteration, existing * rejection, split)
    return DesignValues(consequence_class, new_build, alteration, rejection, *loads)
