"""The site file: where a building stands, what it is, and what is added to it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from pipeline.buildings import model
from pipeline.buildings.blocks import around
from pipeline.buildings.shape import Direction, Shape
from pipeline.buildings.site_file.capacity import (
    PARTS,
    ArchiveTable,
    CapacityTable,
    TimberWallTable,
    VariantTable,
    structure_faults,
    structure_of,
)
from pipeline.buildings.site_file.dynamics import DynamicsTable, ForeignCodesTable, UkExposureTable
from pipeline.buildings.site_file.fields import (
    BagId,
    Label,
    PlanLength,
    RuledTable,
    Stations,
    StoreyHeights,
    StoreyNumber,
    between,
    decimal_comma,
    spelled_freely,
)
from pipeline.buildings.site_file.layout import (
    MOST_BLOCKS,
    MOST_NEIGHBOURS,
    BlockTable,
    NeighbourTable,
    SectorsTable,
    TerrainValue,
    cut_into_blocks,
)
from pipeline.buildings.site_file.report import ReportTable
from pipeline.buildings.site_file.surfaces import OpeningsTable, PanelTable, SurfacesTable
from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN
from pipeline.codes.eurocode.orography import Orography
from pipeline.codes.eurocode.surroundings import Neighbour, TerrainSectors
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.faults import Fault, FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.text import decode
from pipeline.core.userfiles import UserTable, read_toml

_WindArea = Literal["I", "II", "III"]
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


class SiteTable(RuledTable):
    name: Label
    project: Label | None = None
    client: Label | None = None
    bag_id: BagId | None = None
    latitude: float | None = None
    longitude: float | None = None
    rd_x_m: float | None = None
    rd_y_m: float | None = None
    municipality: Label | None = None
    province: Label | None = None
    wind_area: Annotated[_WindArea, spelled_freely(_WindArea, **_NUMERALS)] | None = None
    terrain: TerrainValue = "rural"
    design_life_years: Annotated[float, between(1, 1000)] = 50
    basic_speed_m_s: Annotated[float, between(10, 60, "m/s")] | None = None
    tgb1955_area: Annotated[_Area1955, spelled_freely(_Area1955)] | None = None
    distance_to_coast_m: Annotated[float, between(0, 400_000, "m")] | None = None
    stations: Stations = ()

    def _faults(self) -> Iterator[Fault]:
        yield from self._of_position()
        yield from self._of_terrain()

    def _of_position(self) -> Iterator[Fault]:
        for keys in _BOXES:
            first, second = (getattr(self, key) for key in keys)
            if (first is None) != (second is None):
                missing = keys[0] if first is None else keys[1]
                yield Fault(missing, Phrase("site-file.half-position", key=missing, keys=keys))
            elif first is not None:
                yield from _position_faults(keys, first, second)
        if self.latitude is not None and self.rd_x_m is not None:
            yield Fault("rd_x_m", Phrase("site-file.two-positions"))

    def _of_terrain(self) -> Iterator[Fault]:
        terrain = self.terrain
        if isinstance(terrain, SectorsTable):
            terrain = _modelled(terrain).smoothest()
        if terrain == "coast" and self.wind_area == "III":
            yield Fault("terrain", Phrase("site-file.no-coast"))
        if not ANNEX_OF_TERRAIN[terrain].has_wind_areas:
            if self.basic_speed_m_s is None:
                yield Fault("terrain", Phrase("site-file.needs-speed", terrain=terrain))
            return
        places = (self.wind_area, self.latitude, self.rd_x_m, self.municipality, self.province)
        if all(place is None for place in places):
            yield Fault("", Phrase("site-file.no-place"))


class BuildingTable(RuledTable):
    built: Annotated[int, between(1000, 2100, advice="year")] | None = None
    design_code: Annotated[_Code, spelled_freely(_Code, nen6702="tgb1990")] | None = None
    width_m: PlanLength
    depth_m: PlanLength
    bearing_deg: Annotated[float, between(0, 360, advice="bearing")] | None = None
    storey_heights_m: StoreyHeights | None = None
    height_m: Annotated[float, between(1, HIGHEST_M, "m")] | None = None
    storeys: StoreyNumber | None = None
    foundation_depth_m: Annotated[float, between(0, 40, advice="below-ground")] = 0.0
    material: Annotated[_Material, spelled_freely(_Material)] = "concrete"
    surface: Annotated[_Surface, spelled_freely(_Surface)] = "very-rough"
    consequence_class: Annotated[_Class, spelled_freely(_Class)] = "CC2"
    structural_factor: Annotated[float, between(0.5, 2)] | None = None
    tgb1972_dynamic_factor: Annotated[float, between(1, 3)] | None = None
    tgb_side_friction: bool = False
    tgb1955_pressure: Literal["high", "moderate"] = "high"

    @property
    def shape(self) -> Shape:
        """The storeys as listed, or else all alike."""
        count = self.storeys or 1
        heights_m = self.storey_heights_m or ((self.height_m or 0) / count,) * count
        return Shape.block(heights_m, self.width_m, self.depth_m, self.foundation_depth_m)

    def _faults(self) -> Iterator[Fault]:
        if heights := self.storey_heights_m:
            if self.height_m is not None and abs(self.height_m - sum(heights)) > 0.01:
                yield Fault(
                    "height_m",
                    Phrase("site-file.other-height", given=self.height_m, total=sum(heights)),
                )
            if self.storeys not in (None, len(heights)):
                yield Fault(
                    "storeys",
                    Phrase("site-file.other-count", given=self.storeys, listed=len(heights)),
                )
        elif self.height_m is None or self.storeys is None:
            yield Fault("", Phrase("site-file.no-storeys"))
        elif not 0.5 <= (each := self.height_m / self.storeys) <= 60:
            given = {"given": self.height_m, "storeys": self.storeys}
            yield Fault("height_m", Phrase("site-file.odd-storeys", each=each, **given))


class ExtensionTable(UserTable):
    storey_heights_m: StoreyHeights
    width_m: PlanLength | None = None
    depth_m: PlanLength | None = None


class OrographyTable(RuledTable):
    kind: Literal["hill", "cliff"]
    height_m: Annotated[float, between(1, 2000, "m")]
    upwind_length_m: Annotated[float, between(1, 20_000, "m")]
    downwind_length_m: Annotated[float, between(1, 20_000, "m")] | None = None
    distance_m: Annotated[float, between(-50_000, 50_000, "m")] = 0.0

    def _faults(self) -> Iterator[Fault]:
        if self.kind == "hill" and self.distance_m > 0 and self.downwind_length_m is None:
            yield Fault("downwind_length_m", Phrase("site-file.no-lee"))
        if self.kind == "cliff" and self.downwind_length_m is not None:
            yield Fault("downwind_length_m", Phrase("site-file.cliff-lee"))


class StudyTable(RuledTable):
    source: Label | None = None
    first_storey: StoreyNumber
    last_storey: StoreyNumber | None = None
    direction: Direction | None = None
    pressure_kn_m2: Annotated[float, between(0.05, 10, "kN/m²")] | None = None
    coefficient: Annotated[float, between(0.05, 4)] | None = None

    @property
    def storeys(self) -> range:
        """The numbers of those that it covers."""
        return range(self.first_storey, (self.last_storey or self.first_storey) + 1)

    def _faults(self) -> Iterator[Fault]:
        if self.pressure_kn_m2 is None and self.coefficient is None:
            yield Fault("", Phrase("site-file.empty-study"))
        if not self.storeys:
            yield Fault("last_storey", Phrase("site-file.storeys-swapped"))


class WallTable(RuledTable):
    name: Label
    direction: Direction
    share: Annotated[float, between(0.01, 1, advice="share")]
    lever_arm_m: Annotated[float, between(0.5, 200, "m")]
    piles_per_group: Annotated[int, Field(ge=1, le=500)]
    permanent_load_per_pile_kn: Annotated[float, between(0, 20_000, "kN")] | None = None
    modulus_n_mm2: Annotated[float, between(1000, 250_000, "N/mm²")] | None = None
    inertia_m4: Annotated[float, between(0.001, 1e6, "m⁴")] | None = None
    pile_stiffness_kn_m: Annotated[float, between(1000, 5e6, "kN/m")] | None = None
    rotational_stiffness_knm_rad: Annotated[float, between(1e4, 1e11, "kNm/rad")] | None = None
    position_m: Annotated[float, between(0, 500, "m")] | None = None
    pile_tension_capacity_kn: Annotated[float, between(1, 20_000, "kN")] | None = None

    def _faults(self) -> Iterator[Fault]:
        springs = (self.pile_stiffness_kn_m, self.rotational_stiffness_knm_rad)
        if all(springs):
            yield Fault("pile_stiffness_kn_m", Phrase("site-file.two-springs"))
        keys = [key for key in ("modulus_n_mm2", "inertia_m4") if not getattr(self, key)]
        missing = keys if any(springs) else [*keys, Phrase("site-file.either-spring")]
        if 0 < len(missing) < 3:
            key = keys[0] if keys else "pile_stiffness_kn_m"
            yield Fault(key, Phrase("site-file.deflection-needs", missing=missing))


class SiteFile(RuledTable):
    """What a user wrote, checked. `to_site` and `to_building` give what the calculations take."""

    site: SiteTable
    report: ReportTable = ReportTable()
    orography: OrographyTable | None = None
    neighbours: tuple[NeighbourTable, ...] = ()
    building: BuildingTable | None = None
    blocks: tuple[BlockTable, ...] = ()
    extension: ExtensionTable | None = None
    studies: tuple[StudyTable, ...] = ()
    walls: tuple[WallTable, ...] = ()
    surfaces: SurfacesTable = SurfacesTable()
    dynamics: DynamicsTable | None = None
    foreign_codes: ForeignCodesTable | None = None
    capacity: CapacityTable | None = None
    timber_walls: tuple[TimberWallTable, ...] = ()
    archive: tuple[ArchiveTable, ...] = ()
    variants: tuple[VariantTable, ...] = ()

    def to_site(self) -> model.Site:
        """The place, its hill and the comparison that is asked for."""
        parts = {key: _modelled(getattr(self, key)) for key in _PARTS_OF_A_SITE}
        values = {key: _modelled(value) for key, value in self.site}
        return model.Site(**values, **parts, assumed=_left_out(self.site))

    def to_building(self) -> model.Building | None:
        """None for a file without [building]."""
        if (table := self.building) is None:
            return None
        parts = {key: _modelled(getattr(self, key)) for key in _PARTS_OF_A_BUILDING}
        parts |= {key: structure_of(getattr(self, key)) for key in PARTS}
        rest = {key: value for key, value in table if key in model.Building.__dataclass_fields__}
        shape = cut_into_blocks(table.shape, self.blocks)
        return model.Building(shape, **rest, **parts, assumed=_left_out(table))

    def _faults(self) -> Iterator[Fault]:
        for key, most in (("blocks", MOST_BLOCKS), ("neighbours", MOST_NEIGHBOURS)):
            if (given := len(getattr(self, key))) > most:
                yield Fault(key, Phrase("layout.too-many", given=given, most=most))
        if len(self.blocks) > MOST_BLOCKS:
            return
        try:
            building = self.to_building()
        except FaultyInputError as error:
            # The other rules need the shape, which these blocks do not give.
            yield from error.faults
            return
        if building is None:
            parts = (*_PARTS_OF_A_BUILDING, *PARTS, "blocks", "neighbours")
            for key in (each for each in parts if each in self.model_fields_set):
                yield Fault(key, Phrase("site-file.no-building", key=key))
            return
        shape = building.final_shape
        if shape.height_m > HIGHEST_M:
            key = "extension" if building.shape.height_m <= HIGHEST_M else "building"
            yield Fault(
                f"{key}.storey_heights_m", Phrase("site-file.too-high", given=shape.height_m)
            )
        roof = around(building.shape.roof_blocks)
        for key in ("width_m", "depth_m"):
            above, below = getattr(self.extension, key, None) or 0, getattr(roof, key)
            if above > 1.5 * below:
                yield Fault(
                    f"extension.{key}", Phrase("site-file.overhang", given=above, below=below)
                )
        for index, study in enumerate(self.studies, start=1):
            key, last, top = f"studies[{index}]", study.storeys[-1], len(shape.storeys)
            if last > top:
                yield Fault(key, Phrase("site-file.no-storey", given=last, top=top))
            for earlier, other in enumerate(self.studies[: index - 1], start=1):
                sides = {study.direction, other.direction}
                if set(study.storeys) & set(other.storeys) and sides != {"width", "depth"}:
                    yield Fault(key, Phrase("site-file.studied-twice", earlier=earlier))
                    break
        if "surfaces" in self.model_fields_set and not building.is_rectangular:
            yield Fault("surfaces", Phrase("site-file.no-zones"))
        if self.blocks and not building.is_rectangular:
            yield Fault("blocks", Phrase("layout.not-rectangular"))
        yield from structure_faults(building, self.capacity, self.variants)


_PARTS_OF_A_SITE = ("report", "orography", "neighbours", "foreign_codes")
_PARTS_OF_A_BUILDING = ("extension", "studies", "walls", "surfaces", "dynamics")
_MODELS: dict[type, Any] = {
    ReportTable: model.ReportDetails,
    OrographyTable: Orography,
    SectorsTable: TerrainSectors,
    NeighbourTable: Neighbour,
    ExtensionTable: model.Extension,
    WallTable: model.Wall,
    SurfacesTable: model.Surfaces,
    OpeningsTable: model.Openings,
    PanelTable: model.Panel,
    DynamicsTable: model.Dynamics,
    ForeignCodesTable: model.ForeignCodes,
    UkExposureTable: model.UkExposure,
}


def read_site(path: Path) -> SiteFile:
    """Read and check a site file. A form's values go through `userfiles.checked` instead."""
    try:
        site_file = read_toml(path, SiteFile)
    except FaultyInputError as error:
        # `[3,0, 3,0]` is refused for its storeys of 0 m, which is not the cause.
        if any("storey_heights_m[" in each.key for each in error.faults):
            _refuse_decimal_comma(path)
        raise
    _refuse_decimal_comma(path)
    return site_file


def _refuse_decimal_comma(path: Path) -> None:
    if typed := decimal_comma(decode(path.read_bytes())):
        cause = Phrase("site-file.decimal-comma", typed=typed, meant=typed.replace(",", "."))
        raise FaultyInputError([Fault("storey_heights_m", cause)], path) from None


def _modelled(part: Any) -> Any:
    if isinstance(part, tuple):
        return tuple(map(_modelled, part))
    if isinstance(part, StudyTable):
        values = part.model_dump(exclude={"first_storey", "last_storey"}, exclude_none=True)
        return model.WindStudy(part.storeys, **values)
    if not isinstance(part, UserTable):
        return part
    assumed = {"assumed": _left_out(part)} if isinstance(part, SurfacesTable) else {}
    return _MODELS[type(part)](**{key: _modelled(value) for key, value in part}, **assumed)


def _left_out(table: UserTable) -> frozenset[str]:
    return frozenset(type(table).model_fields.keys() - table.model_fields_set)


def _position_faults(keys: tuple[str, str], first: float, second: float) -> Iterator[Fault]:
    def inside(*values: float) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(values, _BOXES[keys], strict=True))

    if inside(first, second):
        return
    slip = "abroad" if max(first, second) <= 1000 else "not-degrees"
    slip = "swapped" if inside(second, first) else "not-metres" if keys[0] == "rd_x_m" else slip
    given = [f"{key} = {value:g}" for key, value in zip(keys, (first, second), strict=True)]
    yield Fault(keys[0], Phrase(f"site-file.position.{slip}", given=given))
