"""Screened buildings in order of the rise of their wind moment."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from shapely.geometry.base import BaseGeometry

from pipeline.buildings.portfolio.rows import ScreenedBuilding
from pipeline.core.notices import Notice, Severity, ranked
from pipeline.geography.register.building import SIMULATED_MUNICIPALITY


@dataclass(frozen=True, eq=False)
class Ranking:
    """`rows` starts with the greatest rise, and ends with the rows that have no rank.

    `shared` are the notices on the input and those that hold for every row with loads.
    `footprints` are in RD, by the id of the BAG.
    """

    rows: Sequence[ScreenedBuilding]
    ranks: Sequence[int | None]
    shared: tuple[Notice, ...]
    footprints: Mapping[str, BaseGeometry]
    added_storeys: int

    @cached_property
    def in_order(self) -> list[ScreenedBuilding]:
        """One row for each rank."""
        first: dict[int, ScreenedBuilding] = {}
        for rank, row in zip(self.ranks, self.rows, strict=True):
            if rank:
                first.setdefault(rank, row)
        return list(first.values())

    @property
    def simulated_buildings(self) -> bool:
        """Whether any building is of the demo's neighbourhood."""
        return any(bag_id.startswith(SIMULATED_MUNICIPALITY) for bag_id in self.footprints)

    @property
    def simulated_wind(self) -> bool:
        """Whether the measured wind rests on simulated records."""
        return Notice("site-simulated") in self.shared

    def own_notices(self, row: ScreenedBuilding) -> list[Notice]:
        """Those of a row that are not among the shared ones."""
        return [each for each in row.notices if each not in self.shared]


def rise_of(row: ScreenedBuilding) -> float | None:
    """What the rows are ranked by."""
    return row.loads.moment_change if row.loads else None


def rank(
    rows: Sequence[ScreenedBuilding],
    notices: Sequence[Notice],
    footprints: Mapping[str, BaseGeometry],
    added_storeys: int,
) -> Ranking:
    """Rows of one building with the same loads, as its dwellings are, share a rank."""

    def order(row: ScreenedBuilding) -> tuple[bool, bool, float, str]:
        rise = rise_of(row)
        key = "" if rise is None else row.bag_id or ""
        return row.loads is None, rise is None, -(rise or 0), key

    ordered = sorted(rows, key=order)
    ranks: list[int | None] = []
    firsts: dict[object, tuple[int, str]] = {}
    for index, row in enumerate(ordered):
        if rise_of(row) is None:
            ranks.append(None)
            continue
        key = (row.bag_id, row.loads) if row.bag_id else index
        if key in firsts:
            again = Notice("screen-same-building", Severity.DOUBT, other=firsts[key][1])
            ordered[index] = replace(row, notices=(*row.notices, again))
        ranks.append(firsts.setdefault(key, (len(firsts) + 1, row.listed.id))[0])

    assessed = [row for row in rows if row.loads]
    counts = Counter(notice for row in assessed for notice in row.notices)
    simulated = ("site-simulated", "lookup-simulated")
    common = [n for n, count in counts.items() if count == len(assessed) or n.code in simulated]
    shared = ranked([Notice("screen-ranks-only"), *common, *notices])
    return Ranking(ordered, ranks, shared, footprints, added_storeys)
