"""How often `map` is wrong when the truth is known, and what it costs beside reading the store.

Yearly maxima are simulated at the real stations, for their real years, with the errors that
the correction is assumed to have. The truth is a wind-area map, steps and all.
"""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy import stats

from pipeline.climate.calibration.proposal import read_proposal
from pipeline.climate.calibration.score import land_cells, lay_out, score_map
from pipeline.climate.calibration.wind_map import current_map, proposed_map
from pipeline.climate.regional.field import build_field
from pipeline.climate.regional.network import load_network
from pipeline.core.estimates import AgainstCode
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.jobs.calibrate_map import report_map
from pipeline.records.ingest import ingest_files

ROOT = Path(__file__).resolve().parents[1]
KLOET = ROOT / "examples" / "proposals" / "kloet_coast.toml"
TRIALS = 100
EVERY_NTH_CELL = 7
GUMBEL_SCALE_M_S = 1.7
YEARS = np.arange(1900, 2100)


def simulated(network, truth_m_s, random):
    """Half of the variance of a year's normal scores is shared by all stations."""
    shared_scores = random.standard_normal(len(YEARS))
    shared_error = random.normal(0, network.shared_sd)
    winds = []
    for wind, level_m_s in zip(network.usable, truth_m_s, strict=True):
        scores = shared_scores[wind.years - YEARS[0]] + random.standard_normal(len(wind.years))
        reduced = stats.gumbel_r.ppf(stats.norm.cdf(scores / np.sqrt(2)))
        maxima_m_s = level_m_s + GUMBEL_SCALE_M_S * (reduced - stats.gumbel_r.ppf(0.98))
        error = np.exp(shared_error + random.normal(0, wind.correction_sd))
        winds.append(replace(wind, basic_m_s=maxima_m_s * error))
    return replace(network, usable=tuple(winds))


def trial(network, geography, cells, true, kloet, random):
    truth_m_s = true.wind_map.speeds_of(np.array(true.station_areas))
    field = build_field(simulated(network, truth_m_s, random), geography)
    speeds = field.basic.over(cells)
    score = score_map(true, field, cells, speeds)
    (strip,) = score_map(kloet, field, cells, speeds).changes
    in_area_i = true.cell_areas == "I"
    return {
        "Stations wrongly above (%)": 100 * score.count(AgainstCode.ABOVE) / len(score.stations),
        "Stations wrongly below (%)": 100 * score.count(AgainstCode.BELOW) / len(score.stations),
        "Land wrongly under-specified (%)": 100 * score.land.under_km2 / len(cells),
        "Land wrongly over-specified (%)": 100 * score.land.over_km2 / len(cells),
        "Field over area I, truly 29.5 (m/s)": speeds[in_area_i].typical().value,
        "Field over Kloet's strip (m/s)": strip.speed.value,
        "Strip supported (% of trials)": 100 * (strip.conclusion == "supported"),
        "Strip clearly below 29.5 (% of trials)": 100
        * (strip.against_proposed is AgainstCode.BELOW),
    }


def print_errors(workspace):
    network, geography = load_network(workspace), Geography.load(workspace)
    field, cells = build_field(network, geography), land_cells(geography)
    cells = cells[np.arange(0, len(cells), EVERY_NTH_CELL)]
    current = lay_out(current_map(geography), cells, field)
    kloet = lay_out(proposed_map(geography, read_proposal(KLOET)), cells, field)
    random = np.random.default_rng(0)
    columns = [
        [trial(network, geography, cells, true, kloet, random) for _ in range(TRIALS)]
        for true in (current, kloet)
    ]
    print(f"{f'Mean of {TRIALS} trials; the truth is':<42}{'current map':>12}{'Kloet':>12}")
    for label in columns[0][0]:
        means = (np.mean([each[label] for each in column]) for column in columns)
        print(f"{label:<42}" + "".join(f"{mean:>12.1f}" for mean in means))


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        ingest_files(workspace, [ROOT.parent / "shared" / "data"])
        network_s = seconds(lambda: load_network(workspace))
        map_s = seconds(lambda: report_map(workspace, [KLOET], None))
        print(f"Screen and correct all stations, once  {network_s:5.1f} s")
        print(f"Map and report with one proposal       {map_s:5.1f} s  {map_s / network_s:.1f}x\n")
        print_errors(workspace)


if __name__ == "__main__":
    main()
