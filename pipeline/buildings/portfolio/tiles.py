"""Buildings by square, each square with all that its rows need, so that any process can do it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from uuid import UUID, uuid4

from pipeline.buildings.portfolio.rows import ListedBuilding
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.stock import BuildingStock
from pipeline.geography.surroundings.cover import RoofCover
from pipeline.geography.surroundings.survey import STOREY_M, Neighbourhood

TILE_M = 250


@dataclass(frozen=True)
class TileMember:
    """`index` is its place among all that were listed."""

    index: int
    listed: ListedBuilding
    building: RealBuilding
    address: Address | None = None

    def height_m(self, added: int) -> float:
        """With the added storeys, and by the row's own values where it has any."""
        values = self.listed.values
        added = values.get("add_storeys", added)
        return float(values.get("height_m", self.building.top_m) + STOREY_M * added)


@dataclass(frozen=True, eq=False)
class BuildingTile:
    """`name` is the square's south-west corner in RD. `stock` and `cover` reach beyond it.

    Tiles of one `run` share what a process has loaded of the workspace.
    """

    name: str
    members: Sequence[TileMember]
    stock: BuildingStock
    cover: RoofCover
    added: int
    run: UUID


def tiles_of(
    around: Neighbourhood, members: Sequence[TileMember], added: int
) -> Iterator[BuildingTile]:
    """One at a time, since each holds a copy of its surroundings.

    The fullest comes first, so that no process is left alone with it at the end.
    """
    squares: dict[tuple[int, ...], list[TileMember]] = defaultdict(list)
    for each in members:
        squares[tuple(int(at_m // TILE_M * TILE_M) for at_m in each.building.centre_m)].append(each)
    run = uuid4()
    for (west_m, south_m), inside in sorted(squares.items(), key=lambda each: -len(each[1])):
        height_m = max(max(each.height_m(added), each.building.top_m) for each in inside)
        stock, cover = around.cut_out([each.building for each in inside], height_m)
        yield BuildingTile(f"{west_m} {south_m}", inside, stock, cover, added, run)
