"""The velocity pressure by one building code."""

from dataclasses import replace

from numpy.typing import ArrayLike

from pipeline.codes.interface import Code, Pressure
from pipeline.codes.registry import find_code
from pipeline.core.notices import Notice, Severity


def pressure(
    code: str,
    heights_m: ArrayLike,
    area: str | None = None,
    terrain: str | None = None,
    speed_m_s: float | None = None,
    /,
    **inputs: object,
) -> tuple[Code, Pressure]:
    """The code of that name, and its pressure at each height. `inputs` are that code's own.

    >>> code, result = pressure("TGB1955", 10, "inland", "urban")
    >>> code.title, result.pressure_kn_m2.tolist(), result.notices[0].code
    ('TGB 1955', [0.7], 'terrain-unused')
    """
    chosen = find_code(code)
    result = chosen.pressure(heights_m, area, terrain, speed_m_s, **inputs)
    if terrain is not None and not chosen.terrains:
        unused = Notice("terrain-unused", Severity.DOUBT, title=chosen.title)
        result = replace(result, notices=(*result.notices, unused))
    return chosen, result
