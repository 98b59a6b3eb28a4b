"""The velocity pressure by one building code."""

from collections.abc import Sequence

import pandas as pd
from numpy.typing import ArrayLike

from pipeline.jobs import pressure as job
from windmark._frames import with_notices


def pressure(
    code: str,
    height_m: ArrayLike,
    *,
    area: str | None = None,
    terrain: str | None = None,
    speed_m_s: float | None = None,
    **inputs: float | bool | str | Sequence[float],
) -> pd.DataFrame:
    """The velocity pressure of one building code, by height.

    Args:
        code: "tgb1955", "tgb1972", "tgb1990", "eurocode", "gb50009", "bslj2000", "aij2004" or "uk".
        height_m: One or more heights above the ground.
        area: "coastline", "coast" or "inland" for TGB 1955 and 1972. "I", "II" or "III" for
            TGB 1990 and the Eurocode.
        terrain: For the Dutch codes "rural" (the default) or "urban", and for the Eurocode also
            "coast". The other codes have categories of their own.
        speed_m_s: A speed in place of the area's, as that code defines its speed.
        **inputs: Those of one code alone, such as the Eurocode's `return_period_years`.

    Returns:
        A row for each height, with `speed_m_s`, each step of the formula and `pressure_kn_m2`.

    Examples:
        >>> table = pressure("eurocode", [10, 30], area="II", terrain="urban")
        >>> table["pressure_kn_m2"].round(2).to_list()
        [0.68, 1.03]
    """
    _, result = job.pressure(code, height_m, area, terrain, speed_m_s, **inputs)
    steps = {step.key: step.value for step in result.steps}
    columns = {"speed_m_s": result.speed_m_s, **steps, "pressure_kn_m2": result.pressure_kn_m2}
    frame = pd.DataFrame(columns, index=pd.Index(result.case.heights_m, name="height_m"))
    return with_notices(frame, result.notices)
