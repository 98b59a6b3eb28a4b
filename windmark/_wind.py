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
    """The wind at a place. Speeds are 50-year basic wind speeds, in m/s.

    Attributes:
        wind_area: "I", "II" or "III".
        code_m_s: The speed of that area in the Dutch annex to the Eurocode.
        basic_m_s: The speed that the measurements give.
        lower: The lower end of its 95% interval.
        upper: The upper end of that interval.
        chance_above_code: The chance that the true speed exceeds `code_m_s`, as a fraction.
        source: Whose records answered: "shipped", "store" or "simulated".
        records: Their `source`, `stations`, `reference_years`, `last_day` and `made`.
        gust: The 50-year gust's `pressure_kn_m2`, with `lower`, `upper`, `code_kn_m2` and
            `chance_above_code`. None where the records have too few gusts.
        simulated: Whether the records are simulated.
        warnings: What to beware of, in English, the gravest first.
        notices: The same as in JSON: `code`, `severity`, `message` and the values in it.
    """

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
    """The wind area, the code's speed and the measured speed at a position.

    In a workspace without records, the answer comes from the climate that ships with windmark.

    Args:
        latitude: Degrees north, in WGS84.
        longitude: Degrees east.
        workspace: The folder with data/. By default WINDMARK_WORKSPACE, else the current folder.

    Examples:
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as empty:
        ...     rotterdam = wind(51.92, 4.48, workspace=empty)
        >>> rotterdam.wind_area, rotterdam.code_m_s, rotterdam.source
        ('II', 27.0, 'shipped')
    """
    try:
        degrees = float(latitude), float(longitude)
    except (TypeError, ValueError):
        raise InputError(
            f"Give one latitude and one longitude in degrees, not {latitude!r} and {longitude!r}."
        ) from None
    summary = wind_summary(job.wind(*degrees, Workspace.locate(workspace)))
    summary.update(warnings=tuple(summary["warnings"]), notices=tuple(summary["notices"]))
    return Wind(**summary)
