"""The pressures that other countries' codes make of one basic speed."""

from dataclasses import dataclass

import numpy as np

from pipeline.buildings.dynamics.properties import sway_frequency_hz
from pipeline.buildings.site_file.dynamics import ForeignCodes
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.foreign.china import GB_50009
from pipeline.codes.foreign.china import MATERIALS as CHINESE_MATERIALS
from pipeline.codes.foreign.japan import AIJ_2004, BSLJ_2000
from pipeline.codes.foreign.uk import UK_ANNEX
from pipeline.codes.interface import Code, Pressure
from pipeline.core.arrays import FloatArray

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
class Profile:
    """`holds` says what is in the pressure, since no two codes put the same in it."""

    code: Code
    pressure: Pressure
    holds: str
    gusts: bool = True


@dataclass(frozen=True)
class ForeignComparison:
    """`speed_m_s` is a 10-minute mean at 10 m over open country, once in 50 years.

    The `notes` bear on this comparison alone, so they stand with it and not on page one.
    """

    speed_m_s: float
    profiles: tuple[Profile, ...]
    notes: tuple[str, ...]


def compare_foreign_codes(site_file: SiteFile, climate: WindClimate) -> ForeignComparison | None:
    """Over flat ground at sea level. None for a site file without `[foreign_codes]`."""
    if (inputs := site_file.foreign_codes) is None:
        return None
    speed_m_s = inputs.basic_speed_m_s or climate.code_speed_m_s
    shape = site_file.final_shape
    heights_m = np.linspace(0, shape.height_m if shape else _WITHOUT_BUILDING_M, 51)[1:]
    chinese, japanese = _TERRAINS[climate.terrain]

    def by(code: Code, terrain: str) -> Pressure:
        return code.pressure(heights_m, None, terrain, speed_m_s)

    profiles = [
        Profile(EUROCODE, by(EUROCODE, climate.terrain), "peak pressure q_p, before c_s c_d"),
        *_uk(inputs, speed_m_s),
        _china(site_file, heights_m, chinese, speed_m_s),
        Profile(BSLJ_2000, by(BSLJ_2000, japanese), "with gust factor G_f, for a roof that high"),
        # A 50-year design makes U_0 k_rW the 50-year speed, whatever the 100-year speed U_0.
        Profile(AIJ_2004, by(AIJ_2004, japanese), "mean pressure, for a 50-year design", False),
    ]
    notes = [text for each in profiles for text in each.pressure.notices]
    if not inputs.uk_exposure:
        notes.append(
            "The UK annex is left out. It needs readings of its charts in "
            "foreign_codes.uk_exposure."
        )
    return ForeignComparison(speed_m_s, tuple(profiles), tuple(notes))


def _uk(inputs: ForeignCodes, speed_m_s: float) -> list[Profile]:
    if not inputs.uk_exposure:
        return []
    pressure = UK_ANNEX.pressure(
        [reading.height_m for reading in inputs.uk_exposure],
        speed_m_s=speed_m_s,
        exposure_factors=[reading.factor for reading in inputs.uk_exposure],
    )
    return [Profile(UK_ANNEX, pressure, "peak pressure q_p, from the given exposure factors")]


def _china(site_file: SiteFile, heights_m: FloatArray, terrain: str, speed_m_s: float) -> Profile:
    if site_file.building is None:
        pressure = GB_50009.pressure(heights_m, None, terrain, speed_m_s)
        return Profile(GB_50009, pressure, "mean pressure μ_z w_0", gusts=False)
    # The table has no timber or composite building; the middle row is nearest in damping.
    material = site_file.building.material
    row = material if material in CHINESE_MATERIALS else "steel-infilled"
    frequency_hz = sway_frequency_hz(site_file.dynamics, float(heights_m[-1]), "width").value
    pressure = GB_50009.pressure(
        heights_m, None, terrain, speed_m_s, frequency_hz=frequency_hz, material=row
    )
    return Profile(GB_50009, pressure, f"with dynamic factor β_z ({row}, {frequency_hz:.2f} Hz)")
