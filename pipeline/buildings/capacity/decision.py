"""Every check on the structure for a number of added storeys, and so how many fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from pipeline.buildings.capacity.foundation import WallCheck, check_wall
from pipeline.buildings.capacity.sharing import wall_moments, wind_factors
from pipeline.buildings.capacity.supports import SupportCheck, check_support, weights
from pipeline.buildings.capacity.timber import TimberCheck, added_panels, check_timber
from pipeline.buildings.loads.series import LoadSeries
from pipeline.buildings.loads.tower_moments import TowerMoments
from pipeline.buildings.model import Building, Wall
from pipeline.codes.interface import HIGHEST_M
from pipeline.core.checks import Check, by_unity
from pipeline.core.notices import Notice, Severity

MOST_TRIED = 10
FEWEST_SHOWN = 3
# These limit how far a building moves; all others what it can carry.
SWAY_CHECKS = ("deflection", "timber-sway")


@dataclass(frozen=True)
class Trial:
    """The structure with so many storeys added."""

    added: int
    walls: tuple[WallCheck, ...] = ()
    supports: tuple[SupportCheck, ...] = ()
    timber_walls: tuple[TimberCheck, ...] = ()

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The highest unity first."""
        return by_unity((*(c for wall in self.walls for c in wall.checks), *self._other_checks))

    @property
    def notices(self) -> tuple[Notice, ...]:
        """One for each check on a support or a timber wall that fails; a wall has its own."""
        return tuple(_failure(check) for check in by_unity(self._other_checks) if not check.holds)

    @property
    def _other_checks(self) -> list[Check]:
        of_supports = [check for each in self.supports for check in each.checks]
        return of_supports + [check for each in self.timber_walls for check in each.checks]


def _failure(check: Check) -> Notice:
    values = {"subject": check.subject, "demand": check.demand, "limit": check.limit}
    return Notice(f"exceeded-{check.check}", Severity.GOVERNS, **values)


@dataclass(frozen=True)
class StoreyCount:
    """`stopped_by` fails with one storey more than fit; None where no number tried fails."""

    storeys_that_fit: int
    stopped_by: Check | None


@dataclass(frozen=True)
class Decision:
    """The checks on one building. Each number of storeys is tried when it is first asked for."""

    series: LoadSeries
    towers: Sequence[TowerMoments] = ()

    @cached_property
    def _trials(self) -> dict[int, Trial]:
        return {}

    def trial(self, added: int) -> Trial:
        """With so many storeys; past those planned, the top one repeats."""
        if added not in self._trials:
            self._trials[added] = _try(self.series, added, self.towers)
        return self._trials[added]

    @property
    def planned(self) -> Trial:
        """The building as it will stand."""
        return self.trial(self.series.building.added_storeys)

    @cached_property
    def count(self) -> StoreyCount | None:
        """How many storeys fit. None without weights, since wind alone cannot tell."""
        return self._count(()) if self.series.building.capacity else None

    @property
    def count_by_strength(self) -> StoreyCount:
        """The same, were sway no objection."""
        return self._count(SWAY_CHECKS)

    @property
    def shown(self) -> list[Trial]:
        """From no storeys to past the plan and past the first that fails."""
        fit = self.count.storeys_that_fit if self.count else 0
        last = max(fit + 1, self.planned.added + 1, FEWEST_SHOWN)
        return [self.trial(added) for added in (0, *self._numbers(0)) if added <= last]

    def _count(self, ignored: Sequence[str]) -> StoreyCount:
        def failing(added: int) -> Check | None:
            checks = self.trial(added).checks
            return next((c for c in checks if not c.holds and c.check not in ignored), None)

        # A wind study or its own weight can let the plan hold where fewer storeys would not.
        fit = 0 if failing(self.planned.added) else self.planned.added
        for added in self._numbers(fit):
            if check := failing(added):
                return StoreyCount(fit, check)
            fit = added
        return StoreyCount(fit, None)

    def _numbers(self, above: int) -> Iterator[int]:
        building = self.series.building
        for added in range(above + 1, max(MOST_TRIED, building.added_storeys + 1) + 1):
            if building.shape_with(added).height_m <= HIGHEST_M:
                yield added


def _try(series: LoadSeries, added: int, towers: Sequence[TowerMoments]) -> Trial:
    building = series.building
    walls = tuple(
        check_wall(
            wall,
            wall_moments(wall, series, added, towers),
            series,
            added,
            _weight_per_pile_kn(wall, building, added),
        )
        for wall in building.walls
    )
    supports: tuple[SupportCheck, ...] = ()
    if capacity := building.capacity:
        by_name = {each.wall.name: each for each in walls}
        supports = tuple(
            check_support(
                each, capacity, building.consequence_class, added, by_name.get(each.wall or "")
            )
            for each in capacity.supports
        )
    _, factor = wind_factors(building)
    timber_walls = tuple(
        check_timber(wall, added_panels(wall, series.today(added, wall.direction)), factor)
        for wall in building.timber_walls
        if added
    )
    return Trial(added, walls, supports, timber_walls)


def _weight_per_pile_kn(wall: Wall, building: Building, added: int) -> float | None:
    """As the wall gives it, or else that of the lightest support that names the wall."""
    if wall.permanent_load_per_pile_kn is not None or not (capacity := building.capacity):
        return wall.permanent_load_per_pile_kn
    under = (each for each in capacity.supports if each.wall == wall.name)
    return min(
        (weights(each, capacity, added).new.permanent_kn / each.piles for each in under),
        default=None,
    )
