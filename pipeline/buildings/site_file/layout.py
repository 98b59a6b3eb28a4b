"""The blocks of a building, its neighbours and the terrain on each side, in a site file."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from pydantic import TypeAdapter, WrapValidator

from pipeline.buildings.blocks import SLACK_M, BuildingBlock, around
from pipeline.buildings.shape import Shape
from pipeline.buildings.site_file.fields import (
    Label,
    PlanLength,
    RuledTable,
    StoreyNumber,
    between,
    fault,
    spelled_freely,
)
from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.faults import Fault, FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable

MOST_BLOCKS, MOST_NEIGHBOURS = 20, 50
_Word = Literal["coast", "rural", "urban", "0", "I", "II", "III", "IV"]
_TerrainWord = Annotated[_Word, spelled_freely(_Word)]
_ONE_WORD: TypeAdapter[_Word] = TypeAdapter(_TerrainWord)


class SectorsTable(RuledTable):
    """The terrain upwind, for the wind from each quarter."""

    north: _TerrainWord
    east: _TerrainWord
    south: _TerrainWord
    west: _TerrainWord

    def _faults(self) -> Iterator[Fault]:
        for key, word in self:
            if ANNEX_OF_TERRAIN[word] is not ANNEX_OF_TERRAIN[self.north]:
                yield Fault(key, Phrase("layout.two-annexes", given=word, north=self.north))
                return


def _word_or_sectors(value: Any, _: object) -> object:
    # A plain union would report the faults of both readings.
    if isinstance(value, dict | SectorsTable):
        return SectorsTable.model_validate(value)
    return _ONE_WORD.validate_python(value)


TerrainValue = Annotated[_Word | SectorsTable, WrapValidator(_word_or_sectors)]


class NeighbourTable(UserTable):
    """A much taller building nearby."""

    name: Label | None = None
    height_m: Annotated[float, between(1, HIGHEST_M, "m")]
    width_m: PlanLength
    distance_m: Annotated[float, between(0, 5000, "m")]


class BlockTable(RuledTable):
    """One rectangular part of the building, from the ground up."""

    name: Label | None = None
    x_m: Annotated[float, between(-SLACK_M, 500, advice="corner")] = 0.0
    y_m: Annotated[float, between(-SLACK_M, 500, advice="corner")] = 0.0
    width_m: PlanLength
    depth_m: PlanLength
    height_m: Annotated[float, between(1, HIGHEST_M, "m")] | None = None
    storeys: StoreyNumber | None = None

    def _faults(self) -> Iterator[Fault]:
        if self.height_m and self.storeys:
            yield Fault("storeys", Phrase("site-file.not-both", first="height_m", second="storeys"))


def cut_into_blocks(whole: Shape, tables: Sequence[BlockTable]) -> Shape:
    """The shape of the blocks, which must fit in the plain block `whole` and span it."""
    if not tables:
        return whole
    numbered = enumerate(tables, start=1)
    if faults := [x for n, table in numbered for x in _outside(f"blocks[{n}]", table, whole)]:
        raise FaultyInputError(faults)
    blocks = [_block(table, whole) for table in tables]
    if (highest_m := max(each.height_m for each in blocks)) <= whole.height_m - SLACK_M:
        raise fault("blocks", Phrase("layout.too-low", given=highest_m, height_m=whole.height_m))
    for size in ("width_m", "depth_m"):
        # The loads follow the blocks, so a larger size in [building] alone would change nothing.
        given_m, whole_m = getattr(around(blocks), size), getattr(whole, size)
        if given_m < whole_m - 2 * SLACK_M:
            cause = Phrase("layout.too-small", given=given_m, whole_m=whole_m)
            raise fault(f"building.{size}", cause)
    heights_m = tuple(storey.height_m for storey in whole.storeys)
    sizes_m = (whole.width_m, whole.depth_m, whole.foundation_depth_m)
    return Shape.of_blocks(heights_m, blocks, *sizes_m)


def _outside(key: str, table: BlockTable, whole: Shape) -> Iterator[Fault]:
    if (table.storeys or 0) > (top := len(whole.storeys)):
        yield Fault(f"{key}.storeys", Phrase("site-file.no-storey", given=table.storeys, top=top))
    ends_m = {
        "width_m": table.x_m + table.width_m,
        "depth_m": table.y_m + table.depth_m,
        "height_m": table.height_m or 0,
    }
    for size, end_m in ends_m.items():
        if end_m > (limit_m := getattr(whole, size)) + SLACK_M + 1e-9:
            cause = Phrase("layout.outside", size=size, given=end_m, limit_m=limit_m)
            yield Fault(f"{key}.{size}", cause)


def _block(table: BlockTable, whole: Shape) -> BuildingBlock:
    height_m = table.height_m or whole.storeys[(table.storeys or 0) - 1].top_m
    plan_m = (table.x_m, table.y_m, table.width_m, table.depth_m)
    return BuildingBlock(*plan_m, height_m, name=table.name)
