"""From an address or an id to a surveyed building, in files or through the services."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.settings import read_settings, require_web_address
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.geography.register import services
from pipeline.geography.register.addresses import (
    Address,
    choose_address,
    likely_addresses,
    require_an_address,
)
from pipeline.geography.register.building import RealBuilding, as_bag_id, is_building_id
from pipeline.geography.register.files import ENDINGS, building_files, read_buildings
from pipeline.geography.register.replies import Replies
from pipeline.geography.register.stock import BuildingStock
from pipeline.geography.surroundings.kept import ROOM_TO_GROW_M
from pipeline.geography.surroundings.survey import (
    BuildingSurvey,
    Neighbourhood,
    building_at,
    require_a_height,
)
from pipeline.geography.surroundings.terrain import terrain_radius_m

SMALLEST_RADIUS_M, LARGEST_RADIUS_M = 100, 5_000
# Enough to hold a building's tall neighbours and all its roof levels.
_MARGIN_M = 400


class BuildingFinder:
    """Reads its files once, for any number of look-ups.

    `buildings` holds files, folders and web addresses of files. Without any it asks 3DBAG's
    WFS, at the one web address among them that is no file's, or else at that of the settings.
    """

    def __init__(self, workspace: Workspace, buildings: Sequence[str | Path] = ()) -> None:
        self.workspace = workspace
        self._services = read_settings(workspace).services
        self._files = [str(each) for each in buildings if not _is_a_service(str(each))]
        given = [str(each) for each in buildings if _is_a_service(str(each))]
        if given and len(buildings) > 1:
            raise InputError(f"{given[0]} names no file. Give files, or one WFS by itself.")
        self._wfs = given[0] if given else self._services.buildings_wfs
        self._stocks: dict[str, list[BuildingStock]] = {}

    def with_files(self, paths: Sequence[Path]) -> "BuildingFinder":
        """A finder that reads these files too, and so asks 3DBAG's services nothing."""
        finder = BuildingFinder(self.workspace, [*paths, *self._files])
        finder._stocks = dict(self._stocks)
        return finder

    def stocks_in(self, source: str | Path) -> list[BuildingStock]:
        """The buildings of one file, or of each file in a folder."""
        if (key := str(source)) not in self._stocks:
            self._stocks[key] = self._read(key)
        return self._stocks[key]

    @cached_property
    def geography(self) -> Geography:
        """The workspace's boundaries, for the open water."""
        return Geography.load(self.workspace)

    @cached_property
    def neighbourhood(self) -> Neighbourhood | None:
        """All buildings of the files; None where the services are asked."""
        stocks = [stock for each in self._files for stock in self.stocks_in(each)]
        return Neighbourhood(BuildingStock.merged(stocks), self.geography) if stocks else None

    def find(self, text: str, radius_m: float | None = None) -> BuildingSurvey:
        """Raises AmbiguousAddressError, another InputError, or ServiceError."""
        around, building, address = self.locate(text, radius_m)
        return around.survey(building, address, radius_m)

    def locate(
        self, text: str, radius_m: float | None = None
    ) -> tuple[Neighbourhood, RealBuilding, Address | None]:
        """What `find` surveys."""
        text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        require_an_address(text)
        if radius_m is not None and not SMALLEST_RADIUS_M <= radius_m <= LARGEST_RADIUS_M:
            raise InputError(
                f"The radius must lie between {SMALLEST_RADIUS_M} and {LARGEST_RADIUS_M} m, "
                f"not {radius_m:g}."
            )
        replies, bag_id = Replies(self.workspace), as_bag_id(text)
        wanted = bag_id if bag_id and is_building_id(bag_id) else self._address(replies, text)
        around = self.neighbourhood or self._fetch(replies, wanted, radius_m)
        address = wanted if isinstance(wanted, Address) else None
        return around, _building(around.stock, wanted), address

    def _address(self, replies: Replies, text: str) -> Address:
        if self.neighbourhood and (own := self.neighbourhood.stock.addresses):
            return choose_address(text, likely_addresses(text, own))
        return services.find_address(replies, self._services.addresses, text)

    def _fetch(
        self, replies: Replies, wanted: str | Address, radius_m: float | None
    ) -> Neighbourhood:
        if isinstance(wanted, Address):
            at_m = wanted.x_m, wanted.y_m
        else:
            at_m = services.locate_building(replies, self._services.buildings_api, wanted)
        stock, reach_m = services.fetch_stock(replies, self._wfs, at_m, _MARGIN_M), 0.0
        # The reach follows from the height, and a higher level can lie in a further square.
        while True:
            building = _building(stock, wanted)
            require_a_height(building)
            asked_m = radius_m or terrain_radius_m(building.top_m + ROOM_TO_GROW_M)
            if max(asked_m, _MARGIN_M) <= reach_m:
                return Neighbourhood(stock, self.geography)
            reach_m = max(asked_m, _MARGIN_M)
            stock = services.fetch_stock(replies, self._wfs, building.centre_m, reach_m)

    def _read(self, source: str) -> list[BuildingStock]:
        if "://" in source:
            name = PurePosixPath(urlsplit(source).path).name
            path = Replies(self.workspace).file(source)
            try:
                return [read_buildings(path, name)]
            except InputError:
                path.unlink(missing_ok=True)
                raise
        return [read_buildings(path) for path in building_files(Path(source).expanduser())]


def _is_a_service(source: str) -> bool:
    if "://" not in source:
        return False
    return not urlsplit(require_web_address(source)).path.lower().endswith(ENDINGS)


def _building(stock: BuildingStock, wanted: str | Address) -> RealBuilding:
    if isinstance(wanted, Address):
        return building_at(stock, wanted)
    if wanted not in stock.by_id:
        names = [source.name for source in stock.sources[:3]]
        raise InputError(Phrase("lookup.error.not-there", bag_id=wanted, sources=names))
    return stock.by_id[wanted]
