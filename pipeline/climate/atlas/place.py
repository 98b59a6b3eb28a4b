"""The code's wind beside the measured one, at a place without a building."""

from collections.abc import Iterator
from dataclasses import dataclass

from pipeline.climate.atlas.measured import Measured
from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.core.notices import Notice, Severity, ranked
from pipeline.geography.wind_area import AreaFinding


@dataclass(frozen=True)
class WindAtPlace:
    """A position's wind area, and what was measured there."""

    latitude: float
    longitude: float
    finding: AreaFinding
    measured: Measured

    @property
    def code_m_s(self) -> float:
        """v_b,0 of the wind area."""
        return BASIC_SPEEDS_M_S[self.finding.area]

    @property
    def chance_above_code(self) -> float:
        """The chance that the true 50-year speed exceeds the code's."""
        return self.measured.used.chance_above(self.code_m_s)

    @property
    def gust(self) -> GustPressure | None:
        """The measured gust against the code's peak velocity pressure."""
        return GustPressure.of(self.measured.gust_m_s, self.code_m_s)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Of the area and of the measurements, the gravest first."""
        simulated = [Notice("site-simulated")] * self.measured.simulated
        return ranked([*simulated, *self._area_notices(), *self.measured.notices])

    def _area_notices(self) -> Iterator[Notice]:
        """The schematic outline is a doubt only near a border, where it decides the area."""
        for notice in self.finding.notices:
            if notice.code == "near-area-border-schematic":
                yield Notice("wind-outline-decides", Severity.GOVERNS, **notice.values)
            elif notice.code == "schematic-wind-area":
                yield Notice("wind-outline-used", Severity.NOTE)
            else:
                yield notice
