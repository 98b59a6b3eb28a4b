"""The wind at a place, as JSON and in words."""

from typing import Any

from pipeline.climate.atlas.contents import Atlas
from pipeline.climate.atlas.measured import Measured
from pipeline.climate.atlas.place import WindAtPlace
from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.core.notices import Severity
from pipeline.reporting.words import notice_keys, say


def wind_summary(wind: WindAtPlace) -> dict[str, Any]:
    """What `windmark wind --json` prints."""
    speed, atlas = wind.measured.used, wind.measured.atlas
    return {
        "wind_area": wind.finding.area,
        "code_m_s": wind.code_m_s,
        "basic_m_s": round(speed.value, 2),
        "lower": round(speed.lower, 2),
        "upper": round(speed.upper, 2),
        "chance_above_code": round(wind.chance_above_code, 3),
        "source": atlas.source,
        "records": records_summary(atlas),
        "gust": gust_summary(wind.gust),
        "simulated": atlas.simulated,
        **notice_keys(wind.notices),
    }


def records_summary(atlas: Atlas) -> dict[str, Any]:
    """Which records a measured speed rests on."""
    return {
        "source": atlas.source,
        "stations": len(atlas.placed),
        "reference_years": atlas.reference_years and list(atlas.reference_years),
        "last_day": atlas.last_day.isoformat(),
        "made": atlas.made and atlas.made.isoformat(),
    }


def gust_summary(gust: GustPressure | None) -> dict[str, float] | None:
    """The gust's pressure beside the code's."""
    if gust is None:
        return None
    values = {
        "pressure_kn_m2": gust.pressure_kn_m2.value,
        "lower": gust.pressure_kn_m2.lower,
        "upper": gust.pressure_kn_m2.upper,
        "code_kn_m2": gust.code_kn_m2,
        "chance_above_code": gust.chance_above,
    }
    return {name: round(value, 3) for name, value in values.items()}


def speed_sentence(measured: Measured, code_m_s: float) -> str:
    """The speed, with the chance that the true one lies above the code's."""
    key = "atlas.simulated-speed" if measured.simulated else "atlas.measured-speed"
    return say(key, chance=measured.used.chance_above(code_m_s), **vars(measured.used))


def gust_sentence(gust: GustPressure) -> str:
    """The gust's pressure, with the chance that the true one lies above the code's."""
    values = {"code_kn_m2": gust.code_kn_m2, "chance": gust.chance_above}
    return say("atlas.gust", **vars(gust.pressure_kn_m2), **values)


def wind_paragraphs(wind: WindAtPlace) -> list[str]:
    """The answer first, then what it rests on. The warnings are left to the caller."""
    measured, finding = wind.measured, wind.finding
    notes = [each for each in wind.notices if each.severity is Severity.NOTE]
    return [
        say("atlas.code", area=finding.area, how=finding.how, speed_m_s=wind.code_m_s),
        speed_sentence(measured, wind.code_m_s),
        *([gust_sentence(wind.gust)] if wind.gust else []),
        " ".join([say("atlas.definition"), say("common.code-value-governs")]),
        " ".join(map(str, [measured.atlas.origin, *notes])),
    ]
