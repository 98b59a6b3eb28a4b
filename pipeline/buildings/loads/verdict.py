"""What the building was designed for, what today's code asks, and what makes the difference."""

from dataclasses import dataclass, replace
from typing import Literal

from pipeline.buildings.loads.storeys import Loads, SiteLoads, building_loads
from pipeline.buildings.shape import DIRECTIONS, Direction, Shape
from pipeline.buildings.site_file.tables import Building, SiteFile
from pipeline.buildings.wind_climate import MEASURED, TITLES, WindClimate
from pipeline.codes import partial_factors, tgb1955
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.estimates import Estimate

Cause = Literal["code change", "added height", "wind study", "measured wind"]

# NEN 6702 took effect with the Building Decree of 1992, and the Eurocodes with that of 2012.
_FIRST_YEARS = {"tgb1955": 1955, "tgb1972": 1972, "tgb1990": 1992, "eurocode": 2012}
_YEARS_FROM_DESIGN_TO_COMPLETION = 3
_FEWEST_ADDED_IN_TABLE = 3


@dataclass(frozen=True)
class Resultant:
    """Base shear, and the moment about the foundation level."""

    shear_kn: float
    moment_knm: float

    @classmethod
    def of(cls, loads: Loads) -> "Resultant":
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
    cause: Cause
    amount: Resultant
    total: Resultant


@dataclass(frozen=True)
class Option:
    """The Eurocode's load with so many storeys added."""

    added: int
    height_m: float
    load: Resultant


@dataclass(frozen=True)
class DesignValues:
    """`split` is Kwakman's (2024): NEN 8700 on the existing load, NEN-EN 1990 on what is added."""

    consequence_class: str
    new_build_factor: float
    alteration_factor: float
    new_build: Resultant
    alteration: Resultant
    split: Resultant


@dataclass(frozen=True)
class LoadComparison:
    """One wind direction.

    `baseline` is the existing building under its original code, or under the Eurocode where that
    is unknown. `changes` lead from there to `today`, and the measured wind one step further.
    """

    direction: Direction
    baseline: Resultant
    changes: tuple[LoadChange, ...]
    today: Resultant
    measured: Resultant | None
    measured_interval: tuple[Resultant, Resultant] | None
    options: tuple[Option, ...]
    design_values: tuple[DesignValues, ...]

    def increase(self, load: Resultant) -> tuple[float, float]:
        """How far shear and moment lie above the baseline, as fractions of it."""
        return (load - self.baseline).over(self.baseline)


@dataclass(frozen=True)
class LoadVerdict:
    original_code: str | None
    code_from_year: bool
    built: int | None
    added_storeys: int
    consequence_class: str
    comparisons: tuple[LoadComparison, ...]
    notices: tuple[str, ...]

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
        width, depth = self.comparisons
        return width == replace(depth, direction=width.direction)

    def design_load(self, comparison: LoadComparison) -> Resultant:
        """In the building's class: the split with an extension, else the new-build value."""
        by_class = {values.consequence_class: values for values in comparison.design_values}
        values = by_class[self.consequence_class]
        return values.split if self.added_storeys else values.new_build


def code_of_year(built: int) -> str:
    """The code in force in a year; the oldest for a year before any of them."""
    return next((code for code in reversed(_FIRST_YEARS) if _FIRST_YEARS[code] <= built), "tgb1955")


def judge(site_file: SiteFile, climate: WindClimate, loads: SiteLoads) -> LoadVerdict:
    building, extension = site_file.building, site_file.extension
    assert building is not None
    original, notices = _original_code(building, climate)
    if extension and original is None and climate.dutch:
        notices.append(
            "The year built is not given (building.built), so the increase is over the existing "
            "building under today's code, and leaves out the change of code."
        )
    return LoadVerdict(
        original,
        building.design_code is None,
        building.built,
        len(extension.storey_heights_m) if extension else 0,
        building.consequence_class,
        tuple(_compare(site_file, climate, loads, original, direction) for direction in DIRECTIONS),
        tuple(notices),
    )


def _original_code(building: Building, climate: WindClimate) -> tuple[str | None, list[str]]:
    built = building.built
    code = building.design_code or (code_of_year(built) if built else None)
    if code is None:
        return None, []
    if code not in climate.codes:
        return None, [
            f"{TITLES[code]} has no values for a terrain category of the EN, so the original "
            "design is left out."
        ]
    notices = []
    if built and building.design_code is None:
        years_in_force = built - _FIRST_YEARS[code]
        if years_in_force < _YEARS_FROM_DESIGN_TO_COMPLETION:
            remedy = "Check the archive, and set building.design_code."
            notices.append(
                f"A building of {built} {'was' if years_in_force < 0 else 'may have been'} "
                f"designed before {TITLES[code]} took effect. "
                + ("That code stands in for the older rules." if code == "tgb1955" else remedy)
            )
    if code == "tgb1955" and building.shape.height_m < tgb1955.EXEMPT_UNDER_M:
        notices.append(
            "TGB 1955 asked for no stability calculation under 16 m, so this building may never "
            "have been designed for its load."
        )
    return code, notices


def _compare(
    site_file: SiteFile,
    climate: WindClimate,
    loads: SiteLoads,
    original: str | None,
    direction: Direction,
) -> LoadComparison:
    shapes = site_file.shapes
    final_state = site_file.final_state
    existing = Resultant.of(loads.of("eurocode", "existing", direction))
    today = Resultant.of(loads.of("eurocode", final_state, direction))
    unstudied = _without_studies(site_file)

    def by_the_code_alone(shape: Shape) -> Resultant:
        return Resultant.of(
            building_loads(unstudied.to_building(), climate, "eurocode", shape, direction)
        )

    def at_speed(speed_m_s: float) -> Resultant:
        other = replace(climate, measured=Estimate(speed_m_s, speed_m_s, speed_m_s))
        shape = shapes[final_state]
        return Resultant.of(
            building_loads(site_file.to_building(), other, MEASURED, shape, direction)
        )

    baseline = by_the_code_alone(shapes["existing"])
    totals: dict[Cause, Resultant] = {}
    if original not in (None, "eurocode"):
        totals["code change"] = baseline
        baseline = Resultant.of(loads.of(str(original), "existing", direction))
    if "extended" in shapes:
        totals["added height"] = by_the_code_alone(shapes["extended"])
    if any(study.direction in (None, direction) for study in site_file.studies):
        totals["wind study"] = today
    interval = None
    if climate.measured:
        totals["measured wind"] = Resultant.of(loads.of(MEASURED, final_state, direction))
        interval = (at_speed(climate.measured.lower), at_speed(climate.measured.upper))

    before = (baseline, *totals.values())
    changes = (
        LoadChange(cause, total - previous, total)
        for (cause, total), previous in zip(totals.items(), before, strict=False)
    )
    return LoadComparison(
        direction,
        baseline,
        tuple(changes),
        today,
        totals.get("measured wind"),
        interval,
        _options(site_file, climate, direction) if original or "extended" in shapes else (),
        tuple(_design_values(name, existing, today) for name in partial_factors.NEW_BUILD),
    )


def _options(site_file: SiteFile, climate: WindClimate, direction: Direction) -> tuple[Option, ...]:
    planned = len(site_file.extension.storey_heights_m) if site_file.extension else 0
    options = []
    for added in range(max(planned, _FEWEST_ADDED_IN_TABLE) + 1):
        shape = site_file.shape_with(added)
        if shape.height_m > HIGHEST_M:
            break
        # A study says nothing of a building with another number of storeys.
        basis = site_file if added in (0, planned) else _without_studies(site_file)
        load = building_loads(basis.to_building(), climate, "eurocode", shape, direction)
        options.append(Option(added, shape.height_m, Resultant.of(load)))
    return tuple(options)


def _without_studies(site_file: SiteFile) -> SiteFile:
    return site_file.model_copy(update={"studies": ()})


def _design_values(consequence_class: str, existing: Resultant, today: Resultant) -> DesignValues:
    new_build = partial_factors.NEW_BUILD[consequence_class]
    alteration = partial_factors.ALTERATION[consequence_class]
    split = existing * alteration + (today - existing) * new_build
    return DesignValues(
        consequence_class, new_build, alteration, today * new_build, today * alteration, split
    )
