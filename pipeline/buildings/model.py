"""A site and the building on it, as the calculations take them.

A site file is one way to make these; docs/reference/site.md says what each value means. They are
taken on trust, so what a user typed passes through `site_file` first.
"""

import datetime
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from pipeline.buildings.capacity.structure import ArchiveLoad, Capacity, TimberWall, Variant
from pipeline.buildings.shape import Direction, Shape, State
from pipeline.codes.eurocode.orography import Orography
from pipeline.codes.eurocode.surroundings import Neighbour, TerrainSectors
from pipeline.core.notices import Phrase

Use = Literal["residential", "office"]
Plan = Literal["rectangular", "polygonal", "circular"]
Roof = Literal["flat", "monopitch", "duopitch"]
_UNNAMED = Phrase("inputs.unnamed-study")


@dataclass(frozen=True)
class UkExposure:
    """One reading of the UK annex's figure NA.7 (in a town: times that of figure NA.8)."""

    height_m: float
    factor: float


@dataclass(frozen=True)
class ForeignCodes:
    """Asks for the comparison of codes across countries."""

    basic_speed_m_s: float | None = None
    uk_exposure: tuple[UkExposure, ...] = ()


@dataclass(frozen=True)
class ReportDetails:
    """Who signs the report, and which issue it is. Without a date it bears the day of making."""

    author: str | None = None
    checker: str | None = None
    revision: str | None = None
    date: datetime.date | None = None


@dataclass(frozen=True)
class Site:
    """Where the wind is wanted. `assumed` names the values that nobody stated."""

    name: str
    project: str | None = None
    client: str | None = None
    bag_id: str | None = None
    report: ReportDetails = ReportDetails()
    latitude: float | None = None
    longitude: float | None = None
    rd_x_m: float | None = None
    rd_y_m: float | None = None
    municipality: str | None = None
    province: str | None = None
    wind_area: str | None = None
    terrain: str | TerrainSectors = "rural"
    design_life_years: float = 50
    basic_speed_m_s: float | None = None
    tgb1955_area: str | None = None
    distance_to_coast_m: float | None = None
    stations: tuple[int | str, ...] = ()
    orography: Orography | None = None
    neighbours: tuple[Neighbour, ...] = ()
    foreign_codes: ForeignCodes | None = None
    assumed: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Extension:
    """Storeys on top. A plan size that is left out is that of the building's roof."""

    storey_heights_m: tuple[float, ...]
    width_m: float | None = None
    depth_m: float | None = None


@dataclass(frozen=True)
class WindStudy:
    """A wind-tunnel or CFD result that replaces the Eurocode's value on a range of storeys."""

    storeys: range
    source: str | Phrase = _UNNAMED
    direction: Direction | None = None
    pressure_kn_m2: float | None = None
    coefficient: float | None = None

    def covers(self, storey: int, direction: Direction) -> bool:
        """Whether it bears on this storey in this wind."""
        return storey in self.storeys and self.direction in (None, direction)


@dataclass(frozen=True)
class Wall:
    """A stability wall or core on two groups of piles; `direction` is the wind it resists."""

    name: str
    direction: Direction
    share: float
    lever_arm_m: float
    piles_per_group: int
    permanent_load_per_pile_kn: float | None = None
    modulus_n_mm2: float | None = None
    inertia_m4: float | None = None
    pile_stiffness_kn_m: float | None = None
    rotational_stiffness_knm_rad: float | None = None
    position_m: float | None = None
    pile_tension_capacity_kn: float | None = None


@dataclass(frozen=True)
class Openings:
    """Open area per wall, in m². Front and back are the walls that are `width_m` wide."""

    front: float = 0
    back: float = 0
    left: float = 0
    right: float = 0


@dataclass(frozen=True)
class Panel:
    """A piece of cladding in one of the Eurocode's zones, A to J."""

    name: str
    zone: str
    area_m2: float
    height_m: float | None = None


@dataclass(frozen=True)
class Surfaces:
    """Roof shape, openings and cladding. `assumed` names the values that nobody stated."""

    roof: Roof = "flat"
    pitch_deg: float | None = None
    ridge_along: Direction = "width"
    parapet_m: float | None = None
    eave_radius_m: float | None = None
    mansard_deg: float | None = None
    openings_m2: Openings | None = None
    internal_coefficients: tuple[float, ...] = ()
    panels: tuple[Panel, ...] = ()
    assumed: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Dynamics:
    """The building as it will stand, added storeys included.

    `frequency_hz` is of the sway that wind onto the width drives along the wind;
    `cross_frequency_hz` is of the sway at right angles to that.
    """

    mass_kg_per_m: float
    frequency_hz: float | None = None
    deflection_m: float | None = None
    cross_frequency_hz: float | None = None
    torsion_frequency_hz: float | None = None
    damping_ratio: float | None = None
    damping_rule: Literal["material", "cnr"] | None = None
    aerodynamic_damping: bool = False
    mode_exponent: float = 1.0
    force_coefficient: float | None = None
    plan: Plan = "rectangular"
    corner_radius_m: float = 0.0
    sides: int | None = None
    roughness_mm: float | None = None
    use: Use = "residential"


@dataclass(frozen=True)
class Building:
    """What stands, and what is added. `assumed` names the values that nobody stated.

    >>> flats = Building(Shape.block((3,) * 4, width_m=40, depth_m=12), Extension((3.2,)))
    >>> flats.final_shape.height_m, flats.shape_with(3).height_m
    (15.2, 21.6)
    """

    shape: Shape
    extension: Extension | None = None
    built: int | None = None
    bearing_deg: float | None = None
    design_code: str | None = None
    material: str = "concrete"
    surface: str = "very-rough"
    consequence_class: str = "CC2"
    structural_factor: float | None = None
    tgb1972_dynamic_factor: float | None = None
    tgb_side_friction: bool = False
    tgb1955_pressure: str = "high"
    studies: tuple[WindStudy, ...] = ()
    walls: tuple[Wall, ...] = ()
    surfaces: Surfaces = Surfaces(assumed=frozenset({"roof"}))
    dynamics: Dynamics | None = None
    capacity: Capacity | None = None
    timber_walls: tuple[TimberWall, ...] = ()
    archive: tuple[ArchiveLoad, ...] = ()
    variants: tuple[Variant, ...] = ()
    assumed: frozenset[str] = frozenset()

    @property
    def is_rectangular(self) -> bool:
        """Whether the plan is; only `dynamics` can say that it is not."""
        return self.dynamics is None or self.dynamics.plan == "rectangular"

    @property
    def added_storeys(self) -> int:
        """How many the extension has."""
        return len(self.extension.storey_heights_m) if self.extension else 0

    @property
    def final_state(self) -> State:
        """The state in which the building will stand."""
        return "extended" if self.extension else "existing"

    @cached_property
    def final_shape(self) -> Shape:
        """The building as it will stand."""
        return self.shape_with(self.added_storeys)

    @property
    def shapes(self) -> dict[State, Shape]:
        """The existing building and, with an extension, the extended one."""
        return {"existing": self.shape, self.final_state: self.final_shape}

    def shape_with(self, added: int) -> Shape:
        """The building with so many storeys on top; past those planned, the last one repeats."""
        below = self.shape
        plan = self.extension or Extension((below.storeys[-1].height_m,))
        heights_m = plan.storey_heights_m + plan.storey_heights_m[-1:] * added
        return below.with_storeys(heights_m[:added], plan.width_m, plan.depth_m)
