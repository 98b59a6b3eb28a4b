"""The UK annex to EN 1991-1-4, as Hartmann (2014) gives it in section 2.6."""

import numpy as np
from numpy.typing import ArrayLike

from pipeline.codes.eurocode.profile import MAX_HEIGHT_M
from pipeline.codes.foreign.abroad import HARTMANN, given_speed_m_s
from pipeline.codes.interface import Case, Code, Pressure, SpeedDefinition, Step, require_between
from pipeline.codes.sources import Publication
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase

_AIR_KG_M3 = 1.226
# Table NA.1, for wind from 0, 30, ... 330 degrees.
_DIRECTION_FACTORS = (0.78, 0.73, 0.73, 0.74, 0.73, 0.80, 0.85, 0.93, 1.00, 0.99, 0.91, 0.82)
_ANNEX = Publication(Phrase("cite.uk-annex"))


def altitude_factor(heights_m: FloatArray, altitude_m: float) -> FloatArray:
    """c_alt for ground `altitude_m` above the sea; under 10 m it keeps its value at 10 m.

    UK annex to EN 1991-1-4:2005, as in Hartmann (2014), (2.54).

    >>> altitude_factor(np.array([5, 320]), altitude_m=200).round(3).tolist()
    [1.2, 1.1]
    """
    return 1 + 0.001 * altitude_m * (10 / np.maximum(heights_m, 10)) ** 0.2


def direction_factor(direction_deg: float) -> float:
    """c_dir for wind from `direction_deg`, clockwise from north.

    UK annex to EN 1991-1-4:2005, table NA.1, linear between its directions.

    >>> round(direction_factor(225), 3)
    0.965
    """
    return float(np.interp(direction_deg, range(0, 360, 30), _DIRECTION_FACTORS, period=360))


def pressure(
    case: Case,
    *,
    exposure_factors: ArrayLike | None = None,
    town_factors: ArrayLike | None = None,
    altitude_m: float = 0.0,
    direction_deg: float | None = None,
) -> Pressure:
    """q_p over flat ground, from the user's readings of the annex's charts, one per height.

    UK annex to EN 1991-1-4:2005, as in Hartmann (2014), (2.53) and (2.57). `exposure_factors`
    come from figure NA.7 and `town_factors` from NA.8. Without a direction, c_dir is 1.

    >>> UK_ANNEX.pressure(100, speed_m_s=20, exposure_factors=4).pressure_kn_m2.round(3).tolist()
    [0.981]
    """
    speed_m_s = given_speed_m_s(case, UK_ANNEX)
    require_between("The altitude in m", altitude_m, -10, 1400)
    exposure = _readings(case, exposure_factors, "exposure factor c_e (figure NA.7)", 0.5, 5)
    town: FloatArray | float = 1.0
    if case.terrain == "town":
        town = _readings(case, town_factors, "town factor c_e,T (figure NA.8)", 0.5, 1)
    elif town_factors is not None:
        raise InputError("A town factor needs terrain town. Set the terrain or leave it out.")
    c_dir, origin = 1.0, Phrase("foreign.any-direction")
    if direction_deg is not None:
        require_between("The direction in degrees", direction_deg, 0, 360)
        c_dir = direction_factor(direction_deg)
        origin = Phrase("foreign.wind-from", direction_deg=direction_deg)

    c_alt = altitude_factor(case.heights_m, altitude_m)
    basic_m_s = speed_m_s * c_alt * c_dir
    pressure_kn_m2 = exposure * town * 0.5 * _AIR_KG_M3 * basic_m_s**2 / 1000
    height_law = f"1 + 0.001 A (10/max(z, 10))^0.2; A = {altitude_m:g} m"
    formula = f"c_e c_e,T ½ × {_AIR_KG_M3} v_b^2"
    terrain = Phrase(f"foreign.terrain.{case.terrain}")
    steps = (
        Step("c_alt", "c_alt", c_alt, "", height_law, HARTMANN.clause("(2.54)")),
        Step("c_dir", "c_dir", c_dir, "", origin, _ANNEX.table("NA.1")),
        Step(
            "basic_speed_m_s",
            "v_b",
            basic_m_s,
            "m/s",
            "c_dir c_alt v_b,map",
            HARTMANN.clause("(2.53)"),
        ),
        Step("exposure_factor", "c_e", exposure, "", Phrase("step.given"), _ANNEX.figure("NA.7")),
        Step("town_factor", "c_e,T", town, "", terrain, _ANNEX.figure("NA.8")),
        Step("pressure_kn_m2", "q_p", pressure_kn_m2, "kN/m²", formula, HARTMANN.clause("(2.57)")),
    )
    too_high = Notice("uk-too-high", height_m=MAX_HEIGHT_M)
    notices = (too_high,) if case.heights_m.max() > MAX_HEIGHT_M else ()
    return Pressure(case, pressure_kn_m2, speed_m_s, steps, notices)


def _readings(
    case: Case, factors: ArrayLike | None, name: str, low: float, high: float
) -> FloatArray:
    readings = np.ravel(np.asarray(() if factors is None else factors, dtype=np.float64))
    if readings.size != case.heights_m.size:
        raise InputError(
            f"The UK annex needs one {name} for each height, since its charts are not built in. "
            f"Give {case.heights_m.size}, not {readings.size}."
        )
    for reading in readings:
        require_between(f"The {name}", reading, low, high)
    return readings


UK_ANNEX = Code(
    key="uk",
    title=Phrase("code.uk"),
    speed=SpeedDefinition(Phrase("foreign.speed.uk"), 600, "basic", 50),
    speeds_m_s={},
    formula=pressure,
    terrains=("country", "town"),
)
