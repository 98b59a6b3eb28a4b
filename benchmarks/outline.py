"""What the shipped climate loses without CBS's boundaries, over every square kilometre of land."""

import tempfile
import time
from pathlib import Path

import numpy as np

from pipeline.climate.atlas.contents import shipped_atlas
from pipeline.climate.atlas.library import Atlases
from pipeline.climate.calibration.score import land_cells
from pipeline.climate.regional.speed_field import locate
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.geography.outline import to_degrees
from pipeline.jobs.wind import wind
from pipeline.records.boundaries import keep_boundaries

BOUNDARIES = Path(__file__).resolve().parents[2] / "shared" / "data" / "boundaries"


def outcome(atlases, longitude, latitude):
    try:
        notices = wind(latitude, longitude, atlases).notices
    except InputError:
        return "refused"
    return "warned" if any(each.code == "wind-outline-decides" for each in notices) else "silent"


def main():
    with tempfile.TemporaryDirectory() as folder:
        fresh, kept = Atlases(Workspace(Path(folder) / "fresh")), Workspace(Path(folder) / "kept")
        for path in BOUNDARIES.glob("*.geojson"):
            keep_boundaries(kept, path)
        exact = land_cells(Geography.load(kept))
        rough, field = locate(fresh.geography, exact.positions_m), shipped_atlas().basic
        misses_m_s = abs(field.over(rough).median_m_s - field.over(exact).median_m_s)
        print(
            f"Speed: RMS {np.sqrt(np.mean(misses_m_s**2)):.2f} m/s, 99% within "
            f"{np.quantile(misses_m_s, 0.99):.2f}, at most {misses_m_s.max():.2f}"
        )
        degrees, wrong = to_degrees(exact.positions_m), rough.zones != exact.zones
        outcomes = [outcome(fresh, *each) for each in degrees[wrong]]
        print(f"Wrong area: {wrong.mean():.1%} of the land")
        print({name: outcomes.count(name) for name in ("warned", "refused", "silent")}, "km²")
        start = time.process_time()
        outcomes = [outcome(fresh, *each) for each in degrees[::20]]
        each_ms = 1000 * (time.process_time() - start) / len(outcomes)
        for name in ("warned", "refused"):
            print(f"Of every twentieth km², {name}: {outcomes.count(name) / len(outcomes):.1%}")
        print(f"{each_ms:.1f} ms of CPU for each further place")


if __name__ == "__main__":
    main()
