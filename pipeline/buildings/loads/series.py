"""One building's loads with any number of added storeys, each computed once."""

from collections.abc import Iterable
from dataclasses import replace

from pipeline.buildings.loads.storeys import Loads, building_loads
from pipeline.buildings.model import Building
from pipeline.buildings.shape import Direction
from pipeline.buildings.wind_climate import WindClimate

# NEN 6702 took effect with the Building Decree of 1992, and the Eurocodes with that of 2012.
FIRST_YEARS = {"tgb1955": 1955, "tgb1972": 1972, "tgb1990": 1992, "eurocode": 2012}


def code_of_year(built: int) -> str:
    """The code in force in a year; the oldest for a year before any of them.

    >>> code_of_year(1978), code_of_year(1930)
    ('tgb1972', 'tgb1955')
    """
    return next((code for code in reversed(FIRST_YEARS) if FIRST_YEARS[code] <= built), "tgb1955")


class LoadSeries:
    """`known` are cases of this building in this climate that need not be computed again."""

    def __init__(self, building: Building, climate: WindClimate, known: Iterable[Loads] = ()):
        self.building, self.climate = building, climate
        storeys = len(building.shape.storeys)
        self._cases = {(c.code, len(c.shape.storeys) - storeys, c.direction): c for c in known}

    @property
    def design_code(self) -> str | None:
        """The code that the building was designed to, as given or by its year."""
        built = self.building.built
        return self.building.design_code or (code_of_year(built) if built else None)

    @property
    def original_code(self) -> str | None:
        """The design code, if it has loads for this site."""
        return self.design_code if self.design_code in self.climate.codes else None

    @property
    def compares(self) -> bool:
        """Whether today's load can differ from the one that the building was designed for."""
        older = self.original_code not in (None, "eurocode")
        return bool(older or self.building.extension or self.building.archive)

    @property
    def todays_cases(self) -> list[Loads]:
        """The Eurocode's cases that have been computed so far."""
        return [case for case in self._cases.values() if case.code == "eurocode"]

    def today(self, added: int, direction: Direction) -> Loads:
        """By the Eurocode, with so many storeys added."""
        return self._case("eurocode", added, direction)

    def original(self, direction: Direction) -> Loads:
        """The existing building by its original code, or by the Eurocode where that is unknown."""
        return self._case(self.original_code or "eurocode", 0, direction)

    def designed_for_knm(self, direction: Direction) -> float:
        """The base moment of the original design: the archive's, where that is known."""
        archived = [each for each in self.building.archive if each.direction == direction]
        return archived[0].moment_knm if archived else self.original(direction).base_moment_knm

    def _case(self, code: str, added: int, direction: Direction) -> Loads:
        if (key := (code, added, direction)) not in self._cases:
            building = self.building
            # A study says nothing of a building with another number of storeys.
            if added not in (0, building.added_storeys):
                building = replace(building, studies=())
            shape = building.shape_with(added)
            self._cases[key] = building_loads(building, self.climate, code, shape, direction)
        return self._cases[key]
