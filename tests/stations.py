"""Simulated stations with the faults of real ones, planted where the tests know them."""

from dataclasses import replace
from datetime import date

import windmark
from pipeline.records.knmi.simulation import SimulatedStation, simulate
from tests.mirror import rewrite

DUNE = SimulatedStation(901, "Dune", 52.0, 4.25, 28.0, (0.005, 0.05, 0.02, 0.001))
MOVED = SimulatedStation(902, "Moved", 52.1, 5.2, 24.0)
NEW = SimulatedStation(903, "New", 51.6, 5.0, 24.0, first_day=date(2021, 7, 1))
# The first storm year in which Moved stands in the open. Before that it stood in a wood.
MOVED_IN = 1981
SPIKE_DAY, SPIKE_M_S = date(2013, 2, 5), 64


def ingest_simulated(root):
    source = root / "source"
    files = simulate(source, [DUNE, MOVED, NEW], years=(1961, 2025), hourly_from_year=2021)
    in_a_wood = replace(MOVED, roughness_m=(1.0,))
    years = (1961, MOVED_IN - 1)
    earlier = simulate(source / "wood", [in_a_wood], years=years, hourly_from_year=None)
    (daily,) = (path for path in files if path.name == "etmgeg_902.zip")
    rewrite(daily, _moved_and_spiked)
    windmark.ingest(*files, *earlier, workspace=root)


def _moved_and_spiked(text):
    lines = []
    for line in text.splitlines():
        cells = line.split(",")
        if cells[0].strip() == str(MOVED.number):
            if cells[1] < f"{MOVED_IN - 1}0701":
                continue
            if cells[1] == f"{SPIKE_DAY:%Y%m%d}":
                cells[6] = f"{10 * SPIKE_M_S:5}"
        lines.append(",".join(cells))
    return "\n".join([*lines, ""])
