"""Spreadsheets or 3DBAG files in; their buildings out, ranked by the rise of the wind load."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from shapely.geometry.base import BaseGeometry

from pipeline.buildings.portfolio.ranking import Ranking, rank
from pipeline.buildings.portfolio.rows import (
    ListedBuilding,
    ScreenedBuilding,
    cause_of,
    of_the_register,
)
from pipeline.buildings.portfolio.spreadsheet import read_spreadsheet
from pipeline.buildings.portfolio.tiles import BuildingTile, TileMember, tiles_of
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.errors import InputError
from pipeline.core.files import finishing_results
from pipeline.core.notices import Notice, Phrase
from pipeline.core.settings import language_of
from pipeline.core.workspace import Workspace
from pipeline.geography.register.addresses import first_of_range
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.files import ENDINGS
from pipeline.geography.register.replies import ServiceError
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.geography.surroundings.survey import require_a_height
from pipeline.jobs.screen_rows import MOST_ADDED_STOREYS, screen_found, screen_sizes, screen_tile
from pipeline.reporting.screen.export import screen_summary
from pipeline.reporting.screen.report import write_ranking
from pipeline.reporting.words import speaking

MOST_BUILDINGS = 100_000
MOST_LOOKED_UP = 1_000
"""Different addresses and ids in one run without files, each of which costs 3DBAG requests."""
# A shed is small, or else low and not large. Its rise would head every ranking.
_SHED = {"small_m2": 20, "low_m": 4, "large_m2": 100}
_NO_SUCH_ADDRESS = ("lookup.error.ambiguous", "lookup.error.not-found")
_MOST_FAILURES_IN_A_ROW = 3

Progress = Callable[[str, int, int], None]
"""Told the stage's key, and how many of its steps are done of how many."""
TileRunner = Callable[
    [Workspace, Iterable[BuildingTile], int], Iterable[dict[int, ScreenedBuilding]]
]
"""Gives `screen_tile` of each tile, in any order. It is told how many buildings they hold."""


@dataclass(frozen=True)
class ScreenReport:
    """The ranking, and its page, workbook and GeoJSON."""

    ranking: Ranking
    files: list[Path]

    @property
    def summary(self) -> dict[str, Any]:
        """What `windmark screen --json` prints."""
        return screen_summary(self.ranking) | {"files": [str(path) for path in self.files]}


def in_turn(
    workspace: Workspace, tiles: Iterable[BuildingTile], count: int
) -> Iterator[dict[int, ScreenedBuilding]]:
    """One tile after the other, in this process."""
    return (screen_tile(workspace, tile) for tile in tiles)


def screen(
    paths: Sequence[Path],
    place: Workspace | BuildingFinder,
    buildings: Sequence[str | Path] = (),
    *,
    add_storeys: int = 0,
    progress: Progress = lambda stage, done, total: None,
    run: TileRunner = in_turn,
    folder: Path | None = None,
) -> ScreenReport:
    """Rank the buildings of the files, and write to `folder` or the workspace's reports/screen/.

    A finder in place of the workspace brings its own `buildings`. A row that fails gets its error.
    """
    if not paths:
        raise InputError("Give a spreadsheet or a 3DBAG file to screen.")
    if not 0 <= add_storeys <= MOST_ADDED_STOREYS:
        raise InputError(Phrase("screen.error.added", given=add_storeys, most=MOST_ADDED_STOREYS))
    finder = BuildingFinder(place, buildings) if isinstance(place, Workspace) else place
    language = language_of(finder.workspace)
    progress("reading", 0, 1)
    finder, listed, real, notices = _read(list(dict.fromkeys(paths)), finder)
    progress("reading", 1, 1)

    work = _Screening(finder, Surroundings(finder.workspace), add_storeys)
    for done, each in enumerate(listed, start=1):
        work.add_listed(each)
        progress("finding", done, len(listed))
    for building in real:
        work.add_real(building)
    work.run_tiles(run, progress)
    rows = [work.rows[index] for index in range(work.count)]
    ranking = rank(rows, notices, work.footprints, add_storeys)

    progress("writing", 0, 1)
    folder = folder or finder.workspace.reports / "screen"
    with speaking(language), finishing_results():
        files = write_ranking(ranking, paths, finder.geography, folder)
    progress("writing", 1, 1)
    return ScreenReport(ranking, files)


def _read(
    paths: Sequence[Path], finder: BuildingFinder
) -> tuple[BuildingFinder, list[ListedBuilding], list[RealBuilding], list[Notice]]:
    """The finder that knows the 3DBAG files among them, the rows, and those files' buildings."""
    whole = [path for path in paths if path.is_dir() or path.name.lower().endswith(ENDINGS)]
    sheets = [read_spreadsheet(path) for path in paths if path not in whole]
    listed = [each for rows, _ in sheets for each in rows]
    finder = finder.with_files(whole) if whole else finder
    ids: set[str] = set()
    for path in whole:
        ids.update(bag_id for stock in finder.stocks_in(path) for bag_id in stock.by_id)
        if len(ids) + len(listed) > MOST_BUILDINGS:
            break
    if len(ids) + len(listed) > MOST_BUILDINGS:
        raise InputError(
            f"These files hold more than the limit of {MOST_BUILDINGS:,} buildings. Screen a part "
            "at a time, with the tiles around it as --buildings."
        )
    wanted = {each.wanted for each in listed if each.wanted}
    around = finder.neighbourhood if ids or wanted else None
    if around is None and len(wanted) > MOST_LOOKED_UP:
        cause = Phrase("screen.error.many-look-ups", given=len(wanted), limit=MOST_LOOKED_UP)
        raise InputError(cause)
    real = [around.stock.by_id[bag_id] for bag_id in sorted(ids)] if around else []
    return finder, listed, real, [notice for _, notices in sheets for notice in notices]


@dataclass
class _Screening:
    """Gathers the rows by their place in the input. Buildings from files wait for their tile."""

    finder: BuildingFinder
    surroundings: Surroundings
    added: int
    rows: dict[int, ScreenedBuilding] = field(default_factory=dict)
    waiting: list[TileMember] = field(default_factory=list)
    footprints: dict[str, BaseGeometry] = field(default_factory=dict)
    failures: list[Phrase] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.rows) + len(self.waiting)

    def add_listed(self, listed: ListedBuilding) -> None:
        if listed.error:
            self.rows[self.count] = ScreenedBuilding(listed, error=listed.error)
            return
        unfound = self._look_up(listed, listed.wanted) if listed.wanted else None
        # As typed first, since 1-3 can be a number with its addition.
        first = first_of_range(listed.wanted or "")
        if first and unfound and unfound.code in _NO_SUCH_ADDRESS:
            ranged = replace(listed, notices=(Notice("screen-first-number"),))
            unfound = self._look_up(ranged, first) and unfound
        if unfound or not listed.wanted:
            self.rows[self.count] = screen_sizes(listed, self.added, self.surroundings, unfound)

    def add_real(self, building: RealBuilding) -> None:
        listed = ListedBuilding(building.bag_id)
        self.footprints[building.bag_id] = building.footprint
        if reason := _why_left_out(building):
            self.rows[self.count] = replace(of_the_register(listed, building), error=reason)
        else:
            self.waiting.append(TileMember(self.count, listed, building))

    def run_tiles(self, run: TileRunner, progress: Progress) -> None:
        waiting, self.waiting, done = self.waiting, [], 0
        if not (waiting and (around := self.finder.neighbourhood)):
            return
        progress("screening", done, len(waiting))
        # Made once here, or every process would make it.
        _ = self.surroundings.own_atlas
        for rows in run(self.finder.workspace, tiles_of(around, waiting, self.added), len(waiting)):
            self.rows |= rows
            progress("screening", done := done + len(rows), len(waiting))

    def _look_up(self, listed: ListedBuilding, wanted: str) -> Phrase | None:
        """Why the building was not found, if it was not."""
        if len(self.failures) >= _MOST_FAILURES_IN_A_ROW:
            return Phrase("screen.error.gave-up", cause=self.failures[-1])
        try:
            found = _, building, address = self.finder.locate(wanted)
            require_a_height(building)
        except ServiceError as error:
            self.failures.append(cause_of(error))
            return self.failures[-1]
        except InputError as error:
            return cause_of(error)
        self.failures.clear()
        self.footprints[building.bag_id] = building.footprint
        if self.finder.neighbourhood:
            self.waiting.append(TileMember(self.count, listed, building, address))
        else:
            # At once, since each brings its own surroundings, and these are too large to keep.
            self.rows[self.count] = screen_found(listed, found, self.added, self.surroundings)
        return None


def _why_left_out(building: RealBuilding) -> Phrase | None:
    if not building.stands:
        return Phrase("screen.error.gone", status=building.status)
    if not building.top_m:
        return Phrase("screen.error.no-height")
    if (
        building.footprint.area
        < _SHED["large_m2" if building.top_m < _SHED["low_m"] else "small_m2"]
    ):
        return Phrase("screen.error.shed", **_SHED)
    return None
