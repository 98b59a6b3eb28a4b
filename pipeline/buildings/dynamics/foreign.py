"""The pressures that other countries' codes make of one basic speed."""

from dataclasses import dataclass

import numpy as np

from pipeline.buildings.dynamics.properties import sway_frequency_hz
from pipeline.buildings.model import Building, ForeignCodes
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.foreign.china import GB_50009
from pipeline.codes.foreign.china import MATERIALS as CHINESE_MATERIALS
from pipeline.codes.foreign.japan import AIJ_2004, BSLJ_2000
from pipeline.codes.foreign.uk import UK_ANNEX
from pipeline.codes.interface import Code, Pressure
from pipeline.core.arrays import FloatArray
from pipeline.core.notices import Notice, Phrase, Severity

# The site's terrain as the nearest Chinese and Japanese category, by the codes' descriptions.
_TERRAINS = {
    "coast": ("A", "I"),
    "rural": ("B", "II"),
    "urban": ("C", "III"),
    "0": ("A", "I"),
    "I": ("A", "I"),
    "II": ("B", "II"),
    "III": ("C", "III"),
    "IV": ("D", "IV"),
}
_WITHOUT_BUILDING_M = 100.0


@dataclass(frozen=True)
class CodeProfile:
    """`holds` says what is in the pressure, since no two codes put the same in it."""

    code: Code
    pressure: Pressure
    holds: Phrase
    gusts: bool = True


@dataclass(frozen=True)
class ForeignComparison:
    """`speed_m_s` is a 10-minute mean at 10 m over open country, once in 50 years.

    The `notices` bear on this comparison alone, so they stand with it and not on page one.
    """

    speed_m_s: float
    profiles: tuple[CodeProfile, ...]
    notices: tuple[Notice, ...]


def compare_foreign_codes(
    inputs: ForeignCodes | None, building: Building | None, climate: WindClimate
) -> ForeignComparison | None:
    """Each code's pressure up to the roof, over flat ground at sea level. None without `inputs`.

    >>> comparison = compare_foreign_codes(ForeignCodes(40), None, WindClimate("II"))
    >>> [each.code.key for each in comparison.profiles]
    ['eurocode', 'gb50009', 'bslj2000', 'aij2004']
    """
    if inputs is None:
        return None
    speed_m_s = inputs.basic_speed_m_s or climate.code_speed_m_s
    top_m = building.final_shape.height_m if building else _WITHOUT_BUILDING_M
    heights_m = np.linspace(0, top_m, 51)[1:]
    chinese, japanese = _TERRAINS[climate.terrain]

    def by(code: Code, terrain: str, gusts: bool = True) -> CodeProfile:
        pressure = code.pressure(heights_m, None, terrain, speed_m_s)
        return CodeProfile(code, pressure, Phrase(f"foreign.holds.{code.key}"), gusts)

    china = _china(building, heights_m, chinese, speed_m_s) if building else None
    profiles = (
        by(EUROCODE, climate.terrain),
        *_uk(inputs, speed_m_s),
        china or by(GB_50009, chinese, gusts=False),
        by(BSLJ_2000, japanese),
        # A 50-year design makes U_0 k_rW the 50-year speed, whatever the 100-year speed U_0.
        by(AIJ_2004, japanese, gusts=False),
    )
    notices = [notice.at(Severity.DOUBT) for each in profiles for notice in each.pressure.notices]
    if not inputs.uk_exposure:
        notices.append(Notice("uk-left-out", Severity.DOUBT))
    return ForeignComparison(speed_m_s, profiles, tuple(notices))


def _uk(inputs: ForeignCodes, speed_m_s: float) -> list[CodeProfile]:
    if not inputs.uk_exposure:
        return []
    pressure = UK_ANNEX.pressure(
        [reading.height_m for reading in inputs.uk_exposure],
        speed_m_s=speed_m_s,
        exposure_factors=[reading.factor for reading in inputs.uk_exposure],
    )
    return [CodeProfile(UK_ANNEX, pressure, Phrase("foreign.holds.uk"))]


def _china(
    building: Building, heights_m: FloatArray, terrain: str, speed_m_s: float
) -> CodeProfile:
    # The table has no timber or composite building; the middle row is nearest in damping.
    material = building.material
    row = material if material in CHINESE_MATERIALS else "steel-infilled"
    frequency_hz = sway_frequency_hz(building.dynamics, float(heights_m[-1]), "width").value
    pressure = GB_50009.pressure(
        heights_m, None, terrain, speed_m_s, frequency_hz=frequency_hz, material=row
    )
    holds = Phrase("foreign.holds.dynamic", material=row, frequency_hz=frequency_hz)
    return CodeProfile(GB_50009, pressure, holds)
