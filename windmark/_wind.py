"""The wind at a place."""

import os
from dataclasses import dataclass, field
from typing import Any

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.jobs import wind as job
from pipeline.reporting.wind import wind_summary


@dataclass(frozen=True)
class Wind:
    """The keys of `windmark wind --json`. Speeds are 50-year basic wind speeds."""

    wind_area: str
    code_m_s: float
    basic_m_s: float
    lower: float
    upper: float
    chance_above_code: float
    source: str
    records: dict[str, Any] = field(repr=False)
    gust: dict[str, float] | None = field(repr=False)
    simulated: bool
    warnings: tuple[str, ...]
    notices: tuple[dict[str, Any], ...] = field(repr=False)


def wind(
    latitude: float, longitude: float, *, workspace: str | os.PathLike[str] | None = None
) -> Wind:
    """The wind area, the code's speed and the measured speed at a position in WGS84."""
    try:
        degrees = float(latitude), float(longitude)
    except (TypeError, ValueError):
        raise InputError(
            f"Give one latitude and one longitude in degrees, not {latitude!r} and {longitude!r}."
        ) from None
    summary = wind_summary(job.wind(*degrees, Workspace.locate(workspace)))
    summary.update(warnings=tuple(summary["warnings"]), notices=tuple(summary["notices"]))
    return Wind(**summary)
