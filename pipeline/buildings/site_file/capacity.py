"""Weights, supports, timber walls, the archive's loads and variants, in a site file."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Any

from pydantic import Field

from pipeline.buildings.capacity import structure
from pipeline.buildings.model import Building
from pipeline.buildings.shape import Direction
from pipeline.buildings.site_file.fields import (
    MOST_STOREYS,
    Label,
    PlanLength,
    RuledTable,
    StoreyHeights,
    between,
    spelled_freely,
)
from pipeline.codes.interface import HIGHEST_M
from pipeline.codes.partial_factors import PartialFactors, SafetyLevel
from pipeline.core.faults import Fault
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable

MOST_SUPPORTS, MOST_TIMBER_WALLS, MOST_VARIANTS = 200, 50, 5
_Level = Annotated[int, Field(ge=0, le=MOST_STOREYS)]
_Factor = Annotated[float, between(0.9, 3)]
_Force = Annotated[float, between(0, 1e6, "kN")]
_Resistance = Annotated[float, between(1, 50_000, "kN")]
_Spring = Annotated[float, between(100, 1e7, "N/mm")]
_Thickness = Annotated[float, between(20, 600, "mm")]
_NOTHING = structure.FloorLoad(0.0, 0.0)


class FloorLoadTable(UserTable):
    """The load on a square metre of floor."""

    permanent_kn_m2: Annotated[float, between(0.1, 50, "kN/m²")]
    variable_kn_m2: Annotated[float, between(0, 50, "kN/m²")]


class FloorsTable(RuledTable):
    """One level or a range of them, as designed and as it will be."""

    first_level: _Level
    last_level: _Level | None = None
    old: FloorLoadTable
    new: FloorLoadTable | None = None
    removed: bool = False

    @property
    def levels(self) -> range:
        """Those that it covers."""
        last = self.first_level if self.last_level is None else self.last_level
        return range(self.first_level, last + 1)

    def _faults(self) -> Iterator[Fault]:
        if not self.levels:
            yield Fault("last_level", Phrase("capacity-file.levels-swapped"))
        if self.removed and self.new:
            yield Fault("removed", Phrase("site-file.not-both", first="new", second="removed"))


class FactorsTable(UserTable):
    """One set of partial factors."""

    permanent: _Factor
    variable: _Factor
    wind: _Factor


class FactorSetsTable(UserTable):
    """Sets that replace those of the safety level."""

    old: FactorsTable | None = None
    existing: FactorsTable | None = None
    added: FactorsTable | None = None


class SupportTable(RuledTable):
    """A column or wall on its piles."""

    name: Label
    area_m2: Annotated[float, between(0.1, 20_000, "m²")]
    piles: Annotated[int, Field(ge=1, le=2000)]
    wall: Label | None = None
    other_permanent_kn: _Force = 0.0
    new_other_permanent_kn: _Force | None = None
    added_area_m2: Annotated[float, between(0, 20_000, "m²")] | None = None
    added_storey_kn: _Force = 0.0
    pile_capacity_kn: _Resistance | None = None
    thickness_m: Annotated[float, between(0.05, 5, "m")] | None = None
    length_m: Annotated[float, between(0.05, 100, "m")] | None = None
    floors: tuple[FloorsTable, ...] = ()

    def _faults(self) -> Iterator[Fault]:
        yield from _half_of_a_pair(self, "thickness_m", "length_m")


class CapacityTable(UserTable):
    """What the building weighs, what it stands on, and the limits."""

    floors: tuple[FloorsTable, ...]
    supports: tuple[SupportTable, ...]
    added_floor: FloorLoadTable
    added_roof: FloorLoadTable | None = None
    allowed_increase: Annotated[float, between(0, 0.5, advice="increase")] = (
        structure.ALLOWED_INCREASE
    )
    concrete_strength_n_mm2: Annotated[float, between(2, 80, "N/mm²")] = (
        structure.CONCRETE_STRENGTH_N_MM2
    )
    safety_level: Annotated[SafetyLevel, spelled_freely(SafetyLevel)] = "alteration"
    factors: FactorSetsTable = FactorSetsTable()


class TimberWallTable(RuledTable):
    """A CLT wall in the extension."""

    name: Label
    direction: Direction
    share: Annotated[float, between(0.01, 1, advice="share")]
    length_m: Annotated[float, between(0.5, 100, "m")]
    thickness_mm: _Thickness
    modulus_n_mm2: Annotated[float, between(1000, 20_000, "N/mm²")]
    shear_modulus_n_mm2: Annotated[float, between(50, 1500, "N/mm²")]
    hold_down_n_mm: _Spring
    bracket_n_mm: _Spring
    brackets: Annotated[int, Field(ge=1, le=200)]
    net_thickness_mm: _Thickness | None = None
    vertical_kn_m: Annotated[float, between(0, 2000, "kN/m")] = 0.0
    hold_down_capacity_kn: _Resistance | None = None
    bracket_capacity_kn: _Resistance | None = None
    opening_width_m: Annotated[float, between(0.1, 100, "m")] | None = None
    opening_height_m: Annotated[float, between(0.1, 60, "m")] | None = None

    def _faults(self) -> Iterator[Fault]:
        yield from _half_of_a_pair(self, "opening_width_m", "opening_height_m")
        if (self.opening_width_m or 0) >= self.length_m:
            yield Fault("opening_width_m", Phrase("capacity-file.opening-too-large"))
        if (self.net_thickness_mm or 0) > self.thickness_mm:
            yield Fault("net_thickness_mm", Phrase("capacity-file.net-too-thick"))


class ArchiveTable(UserTable):
    """The wind load in the original calculation, for one direction."""

    direction: Direction
    shear_kn: Annotated[float, between(1, 1e6, "kN")]
    moment_knm: Annotated[float, between(1, 1e9, "kNm")]


class VariantTable(UserTable):
    """Another extension, to set beside the planned one."""

    name: Label
    storey_heights_m: StoreyHeights | None = None
    width_m: PlanLength | None = None
    depth_m: PlanLength | None = None
    added_floor: FloorLoadTable | None = None
    added_roof: FloorLoadTable | None = None
    floors: tuple[FloorsTable, ...] = ()
    factors: FactorSetsTable = FactorSetsTable()


PARTS = ("capacity", "timber_walls", "archive", "variants")
_MODELS: dict[type, Any] = {
    FloorLoadTable: structure.FloorLoad,
    FactorsTable: PartialFactors,
    FactorSetsTable: structure.FactorSets,
    SupportTable: structure.Support,
    CapacityTable: structure.Capacity,
    TimberWallTable: structure.TimberWall,
    ArchiveTable: structure.ArchiveLoad,
    VariantTable: structure.Variant,
}


def structure_of(part: Any) -> Any:
    """One of the `PARTS` of a site file, as the checks take it."""
    if isinstance(part, tuple):
        if part and isinstance(part[0], FloorsTable):
            return tuple(floor for table in part for floor in _floors(table))
        return tuple(map(structure_of, part))
    if not isinstance(part, UserTable):
        return part
    values = {key: structure_of(value) for key, value in part}
    if isinstance(part, CapacityTable):
        values["assumed"] = frozenset(values.keys() - part.model_fields_set)
    return _MODELS[type(part)](**values)


def structure_faults(
    building: Building, capacity: CapacityTable | None, variants: Sequence[VariantTable]
) -> Iterator[Fault]:
    """What each table allows alone, but that does not go with this building."""
    yield from _many_or_twice("variants", [each.name for each in variants], MOST_VARIANTS)
    timber_names = [each.name for each in building.timber_walls]
    yield from _many_or_twice("timber_walls", timber_names, MOST_TIMBER_WALLS)
    yield from _many_or_twice("archive", [each.direction for each in building.archive], 2)
    shape = building.shape
    for number, wall in enumerate(building.walls, start=1):
        if (wall.position_m or 0) > (face_m := shape.facing(wall.direction).width_m):
            cause = Phrase("capacity-file.wall-outside", face_m=face_m)
            yield Fault(f"walls[{number}].position_m", cause)
    for number, load in enumerate(building.archive, start=1):
        # The archive's building may be higher than this one, but not by as much as a wrong unit.
        arm_m = load.moment_knm / load.shear_kn
        if not 0.2 < arm_m / (shape.height_m + shape.foundation_depth_m) < 1.5:
            yield Fault(f"archive[{number}]", Phrase("capacity-file.odd-arm", arm_m=arm_m))
    heights_m = [*(building.extension.storey_heights_m if building.extension else ())]
    for number, variant in enumerate(variants, start=1):
        yield from _variant_faults(f"variants[{number}]", variant, building)
        heights_m += variant.storey_heights_m or ()
    if building.timber_walls and not building.extension:
        yield Fault("timber_walls", Phrase("capacity-file.no-extension"))
    for number, timber in enumerate(building.timber_walls, start=1):
        if (timber.opening_height_m or 0) >= min(heights_m, default=HIGHEST_M):
            key = f"timber_walls[{number}].opening_height_m"
            yield Fault(key, Phrase("capacity-file.opening-too-large"))
    if capacity:
        yield from _capacity_faults(capacity, building)


def _floors(table: FloorsTable) -> Iterable[structure.Floor]:
    old = structure_of(table.old)
    new = _NOTHING if table.removed else structure_of(table.new) or old
    return (structure.Floor(level, old, new) for level in table.levels)


def _half_of_a_pair(table: UserTable, *keys: str) -> Iterator[Fault]:
    if len(missing := [key for key in keys if getattr(table, key) is None]) == 1:
        yield Fault(missing[0], Phrase("capacity-file.needs-both", keys=keys))


def _many_or_twice(key: str, names: Sequence[str], most: int) -> Iterator[Fault]:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        yield Fault(key, Phrase("capacity-file.twice", given=twice[0]))
    if len(names) > most:
        yield Fault(key, Phrase("layout.too-many", most=most, given=len(names)))


def _floor_faults(key: str, tables: Sequence[FloorsTable], roof: int) -> Iterator[Fault]:
    covered: set[int] = set()
    for number, table in enumerate(tables, start=1):
        where = f"{key}.floors[{number}]"
        if twice := covered.intersection(table.levels):
            yield Fault(where, Phrase("capacity-file.level-twice", level=min(twice)))
        if table.levels[-1] > roof and not table.removed:
            yield Fault(where, Phrase("capacity-file.above-roof", roof=roof))
        if roof in table.levels and not (table.new or table.removed):
            yield Fault(f"{where}.new", Phrase("capacity-file.roof-becomes-floor", roof=roof))
        covered.update(table.levels)


def _capacity_faults(capacity: CapacityTable, building: Building) -> Iterator[Fault]:
    roof = len(building.shape.storeys)
    yield from _floor_faults("capacity", capacity.floors, roof)
    if missing := set(range(1, roof + 1)).difference(*(each.levels for each in capacity.floors)):
        cause = Phrase("capacity-file.level-missing", level=min(missing), roof=roof)
        yield Fault("capacity.floors", cause)
    if not capacity.supports:
        yield Fault("capacity.supports", Phrase("fault.missing"))
    names = [each.name for each in capacity.supports]
    yield from _many_or_twice("capacity.supports", names, MOST_SUPPORTS)
    for number, support in enumerate(capacity.supports, start=1):
        key = f"capacity.supports[{number}]"
        yield from _floor_faults(key, support.floors, roof)
        if support.wall is None:
            continue
        walls = [each for each in building.walls if each.name == support.wall]
        if len(walls) != 1:
            cause = Phrase("capacity-file.no-such-wall", given=support.wall, found=len(walls))
            yield Fault(f"{key}.wall", cause)
        elif support.piles < walls[0].piles_per_group:
            cause = Phrase("capacity-file.too-few-piles", least=walls[0].piles_per_group)
            yield Fault(f"{key}.piles", cause)


def _variant_faults(key: str, variant: VariantTable, building: Building) -> Iterator[Fault]:
    shape = building.shape
    if not (variant.storey_heights_m or building.extension):
        yield Fault(f"{key}.storey_heights_m", Phrase("fault.missing"))
    if (height_m := shape.height_m + sum(variant.storey_heights_m or ())) > HIGHEST_M:
        yield Fault(f"{key}.storey_heights_m", Phrase("site-file.too-high", given=height_m))
    for size in ("width_m", "depth_m"):
        if (above := getattr(variant, size) or 0) > 1.5 * (below := getattr(shape, size)):
            yield Fault(f"{key}.{size}", Phrase("site-file.overhang", given=above, below=below))
    weighed = sorted(variant.model_fields_set & {"added_floor", "added_roof", "floors", "factors"})
    if weighed and not building.capacity:
        yield Fault(f"{key}.{weighed[0]}", Phrase("capacity-file.no-capacity"))
    yield from _floor_faults(key, variant.floors, len(shape.storeys))
