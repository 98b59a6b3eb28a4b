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
    """Velocity pressure by height, with a column for each step on the way.

    `inputs` are those of one code alone, such as the Eurocode's `return_period_years`.
    """
    _, result = job.pressure(code, height_m, area, terrain, speed_m_s, **inputs)
    steps = {step.key: step.value for step in result.steps}
    columns = {"speed_m_s": result.speed_m_s, **steps, "pressure_kn_m2": result.pressure_kn_m2}
    frame = pd.DataFrame(columns, index=pd.Index(result.case.heights_m, name="height_m"))
    return with_notices(frame, result.notices)
