"""The processor time of one building's loads, beside that of reading and checking its site file."""

import tempfile
import time
import tomllib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pipeline.buildings.assessment import assess
from pipeline.buildings.loads.storeys import building_loads, site_loads
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.site_wind import Surroundings
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.workspace import Workspace

TEXT = (Path(__file__).resolve().parents[1] / "examples/sites/scye010.toml").read_text("utf-8")
CLIMATE = WindClimate("II", "urban", "inland", 20_000)


def least_ms(work: Callable[[], object], rounds: int = 20, calls: int = 20) -> float:
    """The quickest round, which other processes have disturbed least."""
    times_s = []
    for _ in range(rounds):
        start_s = time.process_time()
        for _ in range(calls):
            work()
        times_s.append(time.process_time() - start_s)
    return 1000 * min(times_s) / calls


def main() -> None:
    site_file = SiteFile.model_validate(tomllib.loads(TEXT))
    site, given = site_file.to_site(), site_file.to_building()
    assert given is not None
    building = replace(given, structural_factor=None)
    work: dict[str, Callable[[], object]] = {
        "Reading the site file": lambda: SiteFile.model_validate(tomllib.loads(TEXT)),
        "One Eurocode case": lambda: building_loads(
            building, CLIMATE, "eurocode", building.shape_with(1), "width"
        ),
        "All 16 cases": lambda: site_loads(replace(building), CLIMATE),
    }
    with tempfile.TemporaryDirectory() as empty:
        shipped = Surroundings(Workspace(Path(empty)))
        work["A brief assessment"] = lambda: assess(site, replace(building), shipped, brief=True)
        times_ms = {name: least_ms(each) for name, each in work.items()}
    for name, ms in times_ms.items():
        print(f"{name:24}{ms:8.2f} ms{ms / times_ms['Reading the site file']:8.1f}")


if __name__ == "__main__":
    main()
