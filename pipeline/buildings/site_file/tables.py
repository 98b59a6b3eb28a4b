"""The site file: where a building stands, what it is, and what is added to it."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pipeline.buildings import model
from pipeline.buildings.shape import Direction, Shape, State
from pipeline.buildings.site_file.dynamics import Dynamics, ForeignCodes
from pipeline.buildings.site_file.fields import (
    PlanLength,
    Stations,
    StoreyHeights,
    StoreyNumber,
    Words,
    between,
    decimal_comma,
    spelled_freely,
)
from pipeline.buildings.site_file.surfaces import Surfaces
from pipeline.codes.eurocode import dutch_annex
from pipeline.codes.eurocode.orography import Orography
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.errors import InputError
from pipeline.core.text import decode
from pipeline.core.userfiles import UserTable, read_toml

_WindArea = Literal["I", "II", "III"]
_Terrain = Literal["coast", "rural", "urban", "0", "I", "II", "III", "IV"]
_Area1955 = Literal["coastline", "coast", "inland"]
_Code = Literal["tgb1955", "tgb1972", "tgb1990", "eurocode"]
_Material = Literal["concrete", "steel", "composite", "timber", "masonry"]
_Surface = Literal["smooth", "rough", "very-rough"]
_Class = Literal["CC1", "CC2", "CC3"]
_NUMERALS = {"1": "I", "2": "II", "3": "III"}

# Boxes around the European Netherlands with its coastal waters.
_BOXES = {
    ("latitude", "longitude"): ((50.7, 53.7), (3.2, 7.3)),
    ("rd_x_m", "rd_y_m"): ((-7_000, 300_000), (289_000, 640_000)),
}


class Site(UserTable):
    name: Words
    project: Words | None = None
    client: Words | None = None
    latitude: float | None = None
    longitude: float | None = None
    rd_x_m: float | None = None
    rd_y_m: float | None = None
    municipality: Words | None = None
    province: Words | None = None
    wind_area: Annotated[_WindArea, spelled_freely(_WindArea, **_NUMERALS)] | None = None
    terrain: Annotated[_Terrain, spelled_freely(_Terrain)] = "rural"
    basic_speed_m_s: Annotated[float, between(10, 60, "m/s")] | None = None
    tgb1955_area: Annotated[_Area1955, spelled_freely(_Area1955)] | None = None
    distance_to_coast_m: Annotated[float, between(0, 400_000, "m")] | None = None
    stations: Stations = ()

    @property
    def follows_dutch_annex(self) -> bool:
        return self.terrain in dutch_annex.TERRAINS

    @model_validator(mode="after")
    def _has_one_dutch_position(self) -> Self:
        for keys in _BOXES:
            first, second = (getattr(self, key) for key in keys)
            if (first is None) != (second is None):
                missing = keys[0] if first is None else keys[1]
                raise ValueError(f"{missing} is missing. Give both {keys[0]} and {keys[1]}.")
            if first is not None:
                _require_dutch(keys, first, second)
        if self.latitude is not None and self.rd_x_m is not None:
            raise ValueError("give latitude and longitude, or rd_x_m and rd_y_m, not both.")
        return self

    @model_validator(mode="after")
    def _fixes_the_wind(self) -> Self:
        if self.terrain == "coast" and self.wind_area == "III":
            raise ValueError(f'terrain = "coast" in area III: {dutch_annex.NO_COAST_IN_AREA_III}')
        if not self.follows_dutch_annex:
            if self.basic_speed_m_s is None:
                raise ValueError(
                    f'terrain = "{self.terrain}" is a category that the EN recommends and needs '
                    'basic_speed_m_s. For the Dutch annex write "coast", "rural" or "urban".'
                )
            return self
        places = (self.wind_area, self.latitude, self.rd_x_m, self.municipality, self.province)
        if all(place is None for place in places):
            raise ValueError(
                "say where it is: give latitude and longitude, municipality or wind_area."
            )
        return self


class Building(UserTable):
    built: Annotated[int, between(1000, 2100, remedy="Give a year such as 1978.")] | None = None
    design_code: Annotated[_Code, spelled_freely(_Code, nen6702="tgb1990")] | None = None
    width_m: PlanLength
    depth_m: PlanLength
    storey_heights_m: StoreyHeights | None = None
    height_m: Annotated[float, between(1, HIGHEST_M, "m")] | None = None
    storeys: StoreyNumber | None = None
    foundation_depth_m: Annotated[float, between(0, 40, "m below the ground")] = 0.0
    material: Annotated[_Material, spelled_freely(_Material)] = "concrete"
    surface: Annotated[_Surface, spelled_freely(_Surface)] = "very-rough"
    consequence_class: Annotated[_Class, spelled_freely(_Class)] = "CC2"
    structural_factor: Annotated[float, between(0.5, 2)] | None = None
    tgb1972_dynamic_factor: Annotated[float, between(1, 3)] | None = None
    tgb_side_friction: bool = False

    @property
    def shape(self) -> Shape:
        ground = Shape((), self.foundation_depth_m)
        return ground.with_storeys(self._heights_m, self.width_m, self.depth_m, added=False)

    @property
    def _heights_m(self) -> tuple[float, ...]:
        if self.storey_heights_m:
            return self.storey_heights_m
        assert self.height_m is not None and self.storeys is not None
        return (self.height_m / self.storeys,) * self.storeys

    @model_validator(mode="after")
    def _has_storeys(self) -> Self:
        if heights := self.storey_heights_m:
            if self.height_m is not None and abs(self.height_m - sum(heights)) > 0.01:
                raise ValueError(
                    f"height_m = {self.height_m:g}, but storey_heights_m add up to "
                    f"{sum(heights):g} m. Leave height_m out, or correct one of them."
                )
            if self.storeys not in (None, len(heights)):
                raise ValueError(
                    f"storeys = {self.storeys}, but storey_heights_m lists {len(heights)}. "
                    "Leave storeys out, or correct one of them."
                )
        elif self.height_m is None or self.storeys is None:
            raise ValueError("give storey_heights_m, or both height_m and storeys.")
        elif not 0.5 <= self.height_m / self.storeys <= 60:
            raise ValueError(
                f"height_m = {self.height_m:g} with storeys = {self.storeys} gives storeys of "
                f"{self.height_m / self.storeys:.3g} m. Give the whole height, in metres."
            )
        return self


class Extension(UserTable):
    """Storeys on top. A plan size that is left out is that of the building."""

    storey_heights_m: StoreyHeights
    width_m: PlanLength | None = None
    depth_m: PlanLength | None = None


class Hill(UserTable):
    """The [orography] table."""

    kind: Literal["hill", "cliff"]
    height_m: Annotated[float, between(1, 2000, "m")]
    upwind_length_m: Annotated[float, between(1, 20_000, "m")]
    downwind_length_m: Annotated[float, between(1, 20_000, "m")] | None = None
    distance_m: Annotated[float, between(-50_000, 50_000, "m")] = 0.0

    @model_validator(mode="after")
    def _has_a_lee_slope(self) -> Self:
        if self.kind == "hill" and self.distance_m > 0 and self.downwind_length_m is None:
            raise ValueError("a site behind the crest of a hill needs downwind_length_m.")
        if self.kind == "cliff" and self.downwind_length_m is not None:
            raise ValueError('a cliff has no downwind_length_m. Remove it, or set kind = "hill".')
        return self

    @property
    def feature(self) -> Orography:
        return Orography(**self.model_dump())


class WindStudy(UserTable):
    """A wind-tunnel or CFD result that replaces the Eurocode's value on a range of storeys."""

    source: Words = "wind study"
    first_storey: StoreyNumber
    last_storey: StoreyNumber | None = None
    direction: Direction | None = None
    pressure_kn_m2: Annotated[float, between(0.05, 10, "kN/m²")] | None = None
    coefficient: Annotated[float, between(0.05, 4)] | None = None

    @property
    def storeys(self) -> range:
        return range(self.first_storey, (self.last_storey or self.first_storey) + 1)

    def covers(self, storey: int, direction: Direction) -> bool:
        return storey in self.storeys and self.direction in (None, direction)

    @model_validator(mode="after")
    def _gives_something(self) -> Self:
        if self.pressure_kn_m2 is None and self.coefficient is None:
            raise ValueError("give pressure_kn_m2, coefficient or both.")
        if not self.storeys:
            raise ValueError("last_storey lies under first_storey. Swap them.")
        return self


class Wall(UserTable):
    """A stability wall or core on two groups of piles; `direction` is the wind it resists."""

    name: Words
    direction: Direction
    share: Annotated[float, between(0.01, 1, remedy="Give a fraction: 0.5 for half the load.")]
    lever_arm_m: Annotated[float, between(0.5, 200, "m")]
    piles_per_group: Annotated[int, Field(ge=1, le=500)]
    permanent_load_per_pile_kn: Annotated[float, between(0, 20_000, "kN")] | None = None
    modulus_n_mm2: Annotated[float, between(1000, 250_000, "N/mm²")] | None = None
    inertia_m4: Annotated[float, between(0.001, 1e6, "m⁴")] | None = None
    pile_stiffness_kn_m: Annotated[float, between(1000, 5e6, "kN/m")] | None = None
    rotational_stiffness_knm_rad: Annotated[float, between(1e4, 1e11, "kNm/rad")] | None = None

    @model_validator(mode="after")
    def _has_all_stiffnesses_or_none(self) -> Self:
        springs = (self.pile_stiffness_kn_m, self.rotational_stiffness_knm_rad)
        if all(springs):
            raise ValueError("give pile_stiffness_kn_m or rotational_stiffness_knm_rad, not both.")
        given = {
            "modulus_n_mm2": bool(self.modulus_n_mm2),
            "inertia_m4": bool(self.inertia_m4),
            "pile_stiffness_kn_m or rotational_stiffness_knm_rad": any(springs),
        }
        if any(given.values()) and not all(given.values()):
            missing = " and ".join(key for key, present in given.items() if not present)
            raise ValueError(f"the deflection also needs {missing}.")
        return self


class SiteFile(UserTable):
    site: Site
    orography: Hill | None = None
    building: Building | None = None
    extension: Extension | None = None
    studies: tuple[WindStudy, ...] = ()
    walls: tuple[Wall, ...] = ()
    surfaces: Surfaces = Surfaces()
    dynamics: Dynamics | None = None
    foreign_codes: ForeignCodes | None = None

    def to_site(self) -> model.Site:
        foreign = self.foreign_codes and model.ForeignCodes(
            self.foreign_codes.basic_speed_m_s,
            tuple(model.UkExposure(**dict(each)) for each in self.foreign_codes.uk_exposure),
        )
        return model.Site(
            **dict(self.site),
            orography=self.orography.feature if self.orography else None,
            foreign_codes=foreign,
            assumed=frozenset({"terrain"} - self.site.model_fields_set),
        )

    def to_building(self) -> model.Building:
        assert self.building is not None
        sizes = {"width_m", "depth_m", "storey_heights_m", "height_m", "storeys"}
        given = self.surfaces
        surfaces = dict(given) | {
            "openings_m2": given.openings_m2 and model.Openings(**dict(given.openings_m2)),
            "panels": tuple(model.Panel(**dict(each)) for each in given.panels),
            "assumed": frozenset({"roof"} - given.model_fields_set),
        }
        return model.Building(
            self.building.shape,
            self.extension and model.Extension(**dict(self.extension)),
            **self.building.model_dump(exclude={*sizes, "foundation_depth_m"}),
            studies=tuple(
                model.WindStudy(s.storeys, s.source, s.direction, s.pressure_kn_m2, s.coefficient)
                for s in self.studies
            ),
            walls=tuple(model.Wall(**dict(each)) for each in self.walls),
            surfaces=model.Surfaces(**surfaces),
            dynamics=self.dynamics and model.Dynamics(**dict(self.dynamics)),
            assumed=frozenset(Building.model_fields.keys() - self.building.model_fields_set),
        )

    @property
    def shapes(self) -> dict[State, Shape]:
        """The existing building and, with an extension, the extended one; empty without either."""
        if self.building is None:
            return {}
        shapes: dict[State, Shape] = {"existing": self.building.shape}
        if self.extension:
            shapes["extended"] = self.shape_with(len(self.extension.storey_heights_m))
        return shapes

    @property
    def final_state(self) -> State:
        return "extended" if self.extension else "existing"

    @property
    def final_shape(self) -> Shape | None:
        """The building as it will stand."""
        shapes = self.shapes
        return shapes.get("extended", shapes.get("existing"))

    def shape_with(self, added: int) -> Shape:
        """The building with so many storeys on top; past those planned, the last one repeats."""
        assert self.building is not None
        existing = self.building.shape
        plan = self.extension or Extension.model_construct(
            storey_heights_m=(existing.storeys[-1].height_m,)
        )
        heights_m = plan.storey_heights_m + plan.storey_heights_m[-1:] * added
        return existing.with_storeys(
            heights_m[:added],
            plan.width_m or existing.width_m,
            plan.depth_m or existing.depth_m,
            added=True,
        )

    @model_validator(mode="after")
    def _has_a_building_where_needed(self) -> Self:
        for key in ("extension", "studies", "walls", "surfaces", "dynamics"):
            if self.building is None and key in self.model_fields_set:
                raise ValueError(f"{key}: this needs a [building] table. Add one, or remove {key}.")
        return self

    @model_validator(mode="after")
    def _fits_the_building(self) -> Self:
        if self.building is None or (shape := self.final_shape) is None:
            return self
        if shape.height_m > HIGHEST_M:
            raise ValueError(
                f"storey_heights_m: the storeys add up to {shape.height_m:g} m. Give the height "
                "of each storey in metres, not its level."
            )
        for key in ("width_m", "depth_m"):
            below = getattr(self.building, key)
            if getattr(shape, key) > 1.5 * below:
                raise ValueError(
                    f"extension.{key}: {getattr(shape, key):g} m cannot stand on a building of "
                    f"{below:g} m. Check the unit, and that width and depth are not swapped."
                )
        for index, study in enumerate(self.studies, start=1):
            if study.storeys[-1] > len(shape.storeys):
                raise ValueError(
                    f"studies[{index}]: there is no storey {study.storeys[-1]}. Count from 1 at "
                    f"the ground to {len(shape.storeys)} at the top."
                )
            for earlier, other in enumerate(self.studies[: index - 1], start=1):
                sides = {study.direction, other.direction}
                if set(study.storeys) & set(other.storeys) and sides != {"width", "depth"}:
                    raise ValueError(
                        f"studies[{index}]: it covers a storey of studies[{earlier}]. "
                        "Give each storey and direction once."
                    )
        return self


def read_site(path: Path) -> SiteFile:
    site_file = read_toml(path, SiteFile)
    if number := decimal_comma(decode(path.read_bytes())):
        raise InputError(
            f"{path}: storey_heights_m: {number} could be one height or two. Write "
            f"{number.replace(',', '.')}, or put a space after every comma."
        )
    return site_file


def _require_dutch(keys: tuple[str, str], first: float, second: float) -> None:
    def inside(*values: float) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(values, _BOXES[keys], strict=True))

    if inside(first, second):
        return
    given = f"{keys[0]} = {first:g} and {keys[1]} = {second:g}"
    if inside(second, first):
        raise ValueError(f"{given} are swapped. Exchange them.")
    if keys[0] == "rd_x_m":
        raise ValueError(f"{given} lie outside the Netherlands. Give RD coordinates in metres.")
    if max(first, second) > 1000:
        raise ValueError(f"{given} are not degrees. RD coordinates go in rd_x_m and rd_y_m.")
    raise ValueError(
        f"{given} lie outside the Netherlands. Correct them, or for a site abroad leave them "
        'out and give basic_speed_m_s with a terrain category of the EN, such as "II".'
    )
