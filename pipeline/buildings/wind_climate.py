"""The wind at one site, as each code and the measurements have it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pipeline.buildings.shape import Direction
from pipeline.codes import tgb1972
from pipeline.codes.eurocode.annexes import ANNEX_OF_TERRAIN, NationalAnnex
from pipeline.codes.eurocode.orography import Orography
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.eurocode.profile import RECOMMENDED_SHAPE, Terrain, probability_factor
from pipeline.codes.eurocode.surroundings import Neighbour, TerrainSectors
from pipeline.codes.interface import Pressure, Step
from pipeline.codes.registry import CODES, DUTCH_CODES
from pipeline.codes.sources import EN
from pipeline.core.arrays import FloatArray
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase, ranked

MEASURED = "measured"
# Both follow the Eurocode: with its own speed, and with the measured one.
TODAYS = (EUROCODE.key, MEASURED)
CODE_LIFE_YEARS = 50
# The shortest reference period of NEN 8700.
_LEAST_YEARS = 15


@dataclass(frozen=True)
class WindClimate:
    """`basic_speed_m_s` is a given v_b,0 in place of the area's.

    `measured` is the 50-year basic speed from the records, and `measured_one_year_m_s` the
    basic speed that they exceed once a year. `distance_doubt_m` is the error of a distance to
    the coast that was read from the map, where that error can change TGB 1972's pressure.

    `terrain` is the most exposed of the `sectors`, which are None where all are alike. `meeting`
    gives the wind on one building, where `raised_to_m` is the z_n that its `neighbours` cause.
    """

    wind_area: str | None
    terrain: str = "rural"
    tgb1955_area: str | None = None
    distance_to_coast_m: float | None = None
    orography: Orography | None = None
    basic_speed_m_s: float | None = None
    measured: Estimate | None = None
    measured_one_year_m_s: float | None = None
    distance_doubt_m: float = 0.0
    sectors: TerrainSectors | None = None
    design_life_years: float = CODE_LIFE_YEARS
    neighbours: tuple[Neighbour, ...] = ()
    raised_to_m: float = 0.0
    tgb1955_moderate: bool = False

    @property
    def annex(self) -> NationalAnnex:
        """The national choices that go with the terrain."""
        return ANNEX_OF_TERRAIN[self.terrain]

    @property
    def eurocode_terrain(self) -> Terrain:
        """z_0 and z_min of the site."""
        return self.annex.terrains[self.terrain]

    @property
    def code_speed_m_s(self) -> float:
        """v_b,0 of the design check."""
        return self.basic_speed_m_s or EUROCODE.speed_m_s(str(self.wind_area))

    @property
    def reference_period_years(self) -> float:
        """The return period of the design wind: the design life, and at least 15 years."""
        return max(self.design_life_years, _LEAST_YEARS)

    @property
    def life_factor(self) -> float:
        """c_prob with p = 1 / the reference period, EN 1991-1-4:2005, (4.2).

        >>> round(WindClimate("II", design_life_years=100).life_factor ** 2, 3)
        1.085
        """
        shape = self.annex.shapes.get(str(self.wind_area), RECOMMENDED_SHAPE)
        return probability_factor(1 / self.reference_period_years, shape)

    def raised_height_m(self, height_m: float) -> float:
        """The highest z_n that a neighbour gives a building so high; 0 where none does."""
        return max((each.raised_height_m(height_m) for each in self.neighbours), default=0.0)

    def meeting(
        self, height_m: float, bearing_deg: float | None = None, direction: Direction = "width"
    ) -> "WindClimate":
        """The wind onto two opposite faces of a building; without its bearing, onto any face.

        >>> sectors = TerrainSectors("urban", "urban", "urban", west="coast")
        >>> climate = WindClimate("II", "coast", sectors=sectors)
        >>> [climate.meeting(10, 0, direction).terrain for direction in ("width", "depth")]
        ['coast', 'urban']
        """
        if not (self.sectors or self.neighbours):
            return self
        terrain = self.terrain
        if self.sectors and bearing_deg is not None:
            terrain = self.sectors.smoothest(bearing_deg + 90 * (direction == "depth"))
        return replace(self, terrain=terrain, raised_to_m=self.raised_height_m(height_m))

    @property
    def codes(self) -> tuple[str, ...]:
        """The keys that `pressure` takes here, oldest first. The TGBs hold only at Dutch sites."""
        keys = [code.key for code in DUTCH_CODES if self.annex.has_older_codes or code is EUROCODE]
        return (*keys, MEASURED) if self.measured else tuple(keys)

    @property
    def assumptions(self) -> list[tuple[str, tuple[Notice, ...]]]:
        """What was assumed for each of the older codes, by its key."""
        given = {"tgb1955": self.tgb1955_area, "tgb1972": self.distance_to_coast_m}
        unknown = [key for key, value in given.items() if value is None]
        assumed = [(key, Notice("taken-as-inland", codes=unknown)) for key in unknown]
        if error_km := self.distance_doubt_m / 1000:
            assumed.append(("tgb1972", Notice("coast-distance-from-map", error_km=error_km)))
        if self.terrain == "coast":
            assumed.append(("tgb1990", Notice("tgb1990-no-coast")))
        return [(key, (notice,)) for key, notice in assumed if key in self.codes]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The assumptions, each once."""
        return ranked(notice for _, notices in self.assumptions for notice in notices)

    def orography_factor(self, heights_m: FloatArray) -> FloatArray:
        """c_o at each height; 1 on flat land."""
        return self.orography.factor(heights_m) if self.orography else np.ones_like(heights_m)

    def pressure(self, code: str, heights_m: ArrayLike) -> Pressure:
        """The pressure by one of `codes`. TGB 1972 takes the greatest height as the building's.

        The design life and the neighbours bear on today's pressures, never on an older code's.
        """
        heights = np.atleast_1d(np.asarray(heights_m, dtype=np.float64))
        if code == "tgb1955":
            area = self.tgb1955_area or "inland"
            return CODES[code].pressure(heights, area, moderate=self.tgb1955_moderate)
        if code == "tgb1972":
            distance_m = self.distance_to_coast_m
            area = "inland" if distance_m is None else tgb1972.area_at(distance_m, heights.max())
            return CODES[code].pressure(heights, area, distance_to_coast_m=distance_m)
        if code not in TODAYS:
            terrain = self.terrain if self.terrain in CODES[code].terrains else None
            return CODES[code].pressure(heights, self.wind_area, terrain)
        speed_m_s = self.basic_speed_m_s
        if code == MEASURED:
            assert self.measured is not None
            speed_m_s = self.measured.value
        area_or_none = self.wind_area if self.annex.has_wind_areas else None
        steps: list[Step] = []
        if self.raised_to_m:
            heights, how = np.maximum(heights, self.raised_to_m), Phrase("loads.raised-height")
            steps.append(Step("raised_m", "z_n", self.raised_to_m, "m", how, EN.annex("A.4")))
        result = EUROCODE.pressure(
            heights,
            area_or_none,
            self.terrain,
            speed_m_s,
            c_o=self.orography_factor(heights) if self.orography else 1.0,
            return_period_years=self.reference_period_years,
        )
        for step in result.steps:
            if step.key == "c_o" and self.orography:
                steps += self.orography.steps(heights)
            elif step.key == "fundamental_speed_m_s" and code == MEASURED:
                steps.append(replace(step, formula=Phrase("step.measured")))
            else:
                steps.append(step)
        return replace(result, steps=tuple(steps))
