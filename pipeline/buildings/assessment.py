"""Everything that windmark has to say about one site file."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from pipeline.buildings.capacity.foundation import WallCheck, check_walls
from pipeline.buildings.dynamics.assessment import DynamicResponse, assess_dynamics
from pipeline.buildings.dynamics.foreign import ForeignComparison, compare_foreign_codes
from pipeline.buildings.loads.storeys import SiteLoads, site_loads
from pipeline.buildings.loads.tower_moments import TowerMoments, tower_moments
from pipeline.buildings.loads.verdict import LoadVerdict, judge
from pipeline.buildings.site_file.tables import SiteFile, read_site
from pipeline.buildings.site_wind import SiteWind, Surroundings, site_wind
from pipeline.buildings.surfaces.pressures import SurfacePressures, surface_pressures
from pipeline.buildings.wind_climate import MEASURED, WindClimate
from pipeline.codes.interface import Pressure
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace

_TOP_WITHOUT_BUILDING_M = 100.0
_ROUND_HEIGHTS_M = (5.0, 10.0, 20.0, 30.0, 50.0, 75.0, 100.0, 150.0, 200.0, 300.0)


@dataclass(frozen=True)
class PressureProfile:
    """Velocity pressure by code: at close heights for drawing, and at round ones for reading."""

    heights_m: FloatArray
    curves_kn_m2: dict[str, FloatArray]
    measured_band_kn_m2: tuple[FloatArray, FloatArray] | None
    tabled_heights_m: tuple[float, ...]
    tabled: dict[str, Pressure]


@dataclass(frozen=True)
class Assessment:
    """The parts on the building are None, or empty, where the site file does not ask for them."""

    path: Path
    sha256: str
    site_file: SiteFile
    wind: SiteWind
    profile: PressureProfile
    foreign: ForeignComparison | None
    loads: SiteLoads | None = None
    verdict: LoadVerdict | None = None
    walls: tuple[WallCheck, ...] = ()
    surfaces: SurfacePressures | None = None
    dynamics: DynamicResponse | None = None
    tower_moments: tuple[TowerMoments, ...] = ()

    @property
    def simulated(self) -> bool:
        return bool(self.wind.measured and self.wind.measured.simulated)

    @property
    def notices(self) -> tuple[str, ...]:
        """Each once; those that bear on the design check come first."""
        return tuple(dict.fromkeys(map(str, self._all_warnings())))

    @property
    def side_notices(self) -> tuple[str, ...]:
        """Those of `warnings` that concern only an older code, and not the original one."""
        if self.loads is None or self.verdict is None:
            return ()
        original = self.verdict.original_code
        by_code = [
            *((case.code, case.notices) for case in self.loads.cases),
            *((code, pressure.notices) for code, pressure in self.profile.tabled.items()),
            *self.wind.climate.assumptions,
        ]
        answering = (original, "eurocode", MEASURED)
        main = {text for code, texts in by_code if code in answering for text in texts}
        aside = {text for _, texts in by_code for text in texts} - main
        return tuple(text for text in self.notices if text in aside)

    def _all_warnings(self) -> Iterator[str]:
        if self.simulated:
            yield "The measured wind rests on simulated records. They are not measurements."
        for part in (
            *(*self.walls, self.wind, self.dynamics, self.verdict, self.loads, self.wind.climate),
            *(*self.profile.tabled.values(), self.surfaces, self.wind.measured),
        ):
            yield from part.notices if part else ()
        if self.wind.missing:
            yield f"There is no measured speed. {self.wind.missing}"


def assess_site(
    path: Path, workspace: Workspace, surroundings: Surroundings | None = None
) -> Assessment:
    """Sites that share their `surroundings` build the national field only once."""
    site_file = read_site(path)
    try:
        return _assess(path, site_file, surroundings or Surroundings(workspace))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _assess(path: Path, site_file: SiteFile, surroundings: Surroundings) -> Assessment:
    wind = site_wind(site_file, surroundings)
    climate = wind.climate
    of_the_site = Assessment(
        path,
        hashlib.sha256(path.read_bytes()).hexdigest(),
        site_file,
        wind,
        _profile(site_file, climate),
        compare_foreign_codes(
            site_file.to_site().foreign_codes,
            site_file.to_building() if site_file.building else None,
            climate,
        ),
    )
    if (shape := site_file.final_shape) is None:
        return of_the_site
    building = site_file.to_building()
    loads = site_loads(building, climate)
    verdict = judge(site_file, climate, loads)
    rectangular = site_file.dynamics is None or site_file.dynamics.plan == "rectangular"
    if not rectangular and "surfaces" in site_file.model_fields_set:
        raise InputError("surfaces: the zones hold for a rectangular plan only. Remove this table.")
    dynamics = assess_dynamics(building, climate)
    moments = tower_moments(dynamics, loads, site_file.final_state)
    return replace(
        of_the_site,
        loads=loads,
        verdict=verdict,
        walls=check_walls(site_file, verdict, loads, moments),
        surfaces=surface_pressures(building.surfaces, shape, climate) if rectangular else None,
        dynamics=dynamics,
        tower_moments=moments,
    )


def _profile(site_file: SiteFile, climate: WindClimate) -> PressureProfile:
    roofs_m = [shape.height_m for shape in site_file.shapes.values()] or [_TOP_WITHOUT_BUILDING_M]
    heights_m = np.linspace(0, roofs_m[-1], 201)[1:]
    curves = {code: climate.pressure(code, heights_m).pressure_kn_m2 for code in climate.codes}
    band = None
    if speed := climate.measured:
        per_speed_squared = curves[MEASURED] / speed.value**2
        band = (per_speed_squared * speed.lower**2, per_speed_squared * speed.upper**2)
    tabled_m = tuple(sorted({*roofs_m, *(each for each in _ROUND_HEIGHTS_M if each < roofs_m[-1])}))
    tabled = {code: climate.pressure(code, tabled_m) for code in climate.codes}
    return PressureProfile(heights_m, curves, band, tabled_m, tabled)
