"""Measured wind records against the Dutch building codes."""

from importlib import import_module
from typing import TYPE_CHECKING

# First, since it explains why the next imports may fail.
from windmark import _hidden  # noqa: F401

# isort: split
from pipeline import __version__
from pipeline.core.errors import InputError, WindmarkError

if TYPE_CHECKING:
    from windmark._lookup import LookupResult, lookup
    from windmark._map import MapCalibration, calibrate_map
    from windmark._pressure import pressure
    from windmark._records import ingest, series, stations
    from windmark._screen import ScreenResult, screen
    from windmark._site import SiteResult, site
    from windmark._statistics import Extremes, Fit, compare, diagnostics, extremes, fit
    from windmark._wind import Wind, wind

__all__ = [
    "Extremes",
    "Fit",
    "InputError",
    "LookupResult",
    "MapCalibration",
    "ScreenResult",
    "SiteResult",
    "Wind",
    "WindmarkError",
    "__version__",
    "calibrate_map",
    "compare",
    "diagnostics",
    "extremes",
    "fit",
    "ingest",
    "lookup",
    "pressure",
    "screen",
    "series",
    "site",
    "stations",
    "wind",
]

_HOMES = {
    "_lookup": ("LookupResult", "lookup"),
    "_map": ("MapCalibration", "calibrate_map"),
    "_pressure": ("pressure",),
    "_records": ("ingest", "series", "stations"),
    "_screen": ("ScreenResult", "screen"),
    "_site": ("SiteResult", "site"),
    "_statistics": ("Extremes", "Fit", "compare", "diagnostics", "extremes", "fit"),
    "_wind": ("Wind", "wind"),
}

if not TYPE_CHECKING:
    # Loaded on first use, so that the command line starts without pandas.
    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"windmark.{module}"), name)
        raise AttributeError(f"module 'windmark' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
