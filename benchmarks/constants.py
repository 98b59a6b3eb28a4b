"""The estimated constants of the exposure correction, made again from KNMI's records.

Each is printed beside the value in use. Then follows what other values would do to the areas'
speeds. The only argument is optional: a workspace that already holds ../shared/data.
"""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

import h5py
import numpy as np
import polars as pl
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from scipy.stats import multivariate_normal

from pipeline.climate.calibration.score import land_cells
from pipeline.climate.regional.field import build_field
from pipeline.climate.regional.network import load_network
from pipeline.climate.station import exposure, gustiness, screening
from pipeline.climate.station.sampling import SampleOptions, draw_sample
from pipeline.core.workspace import Workspace
from pipeline.extremes.sampling.blocks import years_of
from pipeline.geography.country import Geography
from pipeline.records.ingest import ingest_files

SHARED = Path(__file__).resolve().parents[2] / "shared"
OPEN_WATER_MASTS = (285, 312, 316, 331)


@contextmanager
def real_workspace() -> Iterator[Workspace]:
    """The workspace on the command line, or a new one with the real records."""
    if len(sys.argv) > 1:
        yield Workspace(Path(sys.argv[1]))
        return
    with tempfile.TemporaryDirectory() as folder:
        ingest_files(Workspace(Path(folder)), [SHARED / "data"])
        yield Workspace(Path(folder))


def excesses(blocks_m_s):
    """How far a block's highest 10-minute mean lies above its highest hourly mean, on average.

    The axes are block, hour and the hour's six intervals. The second result is what a column sees
    that keeps one interval in six, as KNMI's FF does; each of the six takes a turn.
    """
    blocks_m_s = blocks_m_s[np.isnan(blocks_m_s).mean(axis=(1, 2)) < 0.1]
    hourly_m_s = np.nanmax(blocks_m_s.mean(axis=2), axis=1)
    by_interval_m_s = np.nanmax(blocks_m_s, axis=1)
    ratios = by_interval_m_s / hourly_m_s[:, None]
    return ratios.max(axis=1).mean() - 1, ratios.mean() - 1


def mast_months(path):
    table = pl.read_csv(path, infer_schema=False)
    good = (table[:, 3] == "0").fill_null(False).to_numpy()
    # The first row ends the day before.
    speeds_m_s = np.where(good, table[:, 2].cast(pl.Float64, strict=False).to_numpy(), np.nan)[1:]
    return speeds_m_s[: len(speeds_m_s) // 4320 * 4320].reshape(-1, 720, 6)


def network_days(paths):
    days = []
    for path in paths:
        with h5py.File(path) as file:
            days.append(file["ff"][:])
    speeds_m_s = np.hstack(days)[:, 1:-5]
    return np.where(speeds_m_s < 0, np.nan, speeds_m_s).reshape(len(speeds_m_s), -1, 6)


def ten_minute_factor(archive, numbers):
    """The yearly FF/FH at standard gustiness, scaled up from one interval in six to all."""
    folder = SHARED / "ten_minute"
    sets = {path.name.split("Wind")[0]: mast_months(path) for path in sorted(folder.glob("*.gz"))}
    sets["Network"] = network_days(sorted(folder.glob("20??????.nc")))
    multiples = []
    for name, blocks_m_s in sets.items():
        true, seen = excesses(blocks_m_s)
        multiples.append(true / seen)
        print(f"  {name}: true {1 + true:.3f}, one in six {1 + seen:.3f}, {true / seen:.2f} times")

    rows = []
    for record in map(archive.record, numbers):
        hourly = draw_sample(record, SampleOptions(basis="potential"))
        last_ten = draw_sample(record, SampleOptions(variable="ten-minute")).sample
        measured = draw_sample(record, SampleOptions()).sample
        # Whole years of FF only: elsewhere FH comes from the daily file, and sees more storms.
        days = record.days()
        counted = np.bincount(
            years_of(days["date"].to_numpy()), days["ten_minute_m_s"].is_not_null()
        )
        for year, ten_m_s in zip(last_ten.years, last_ten.values, strict=True):
            if counted[year] >= 360 and year in hourly.sample.years:
                mean_m_s = measured.values[measured.years == year][0]
                gust_factor = hourly.gust_factors[hourly.sample.years == year][0]
                rows.append((year, ten_m_s - mean_m_s, mean_m_s * (gust_factor - 1)))
    sums = pl.DataFrame(rows, orient="row").group_by("column_0").sum().sort("column_0").to_numpy()
    seen = sums[:, 1].sum() / sums[:, 2].sum() * (exposure.BASIC_GUST_FACTOR - 1)
    # A year's storms are shared, so the years are what is resampled.
    drawn = np.random.default_rng(0).exponential(size=(2000, len(sums))) @ sums
    of_seen = np.log(drawn[:, 1] / drawn[:, 2]).std()
    of_multiple = np.log(multiples).std(ddof=1) / np.sqrt(len(multiples))
    print(f"  Yearly FF/FH over standard terrain: {1 + seen:.3f}, from {len(rows)} station years")
    excess = seen * np.mean(multiples)
    return 1 + excess, excess * np.hypot(of_seen, of_multiple)


def damping(archive, numbers):
    """The step in G - 1 on windy days from 1991-1995 to 1998-2002, around the change of 1996."""
    steps = {}
    for number in numbers:
        days = (
            archive.record(number)
            .days()
            .filter(pl.col("hourly_mean_m_s") >= 8)
            .drop_nulls("gust_m_s")
        )
        excess = (days["gust_m_s"] / days["hourly_mean_m_s"] - 1).to_numpy()
        years = years_of(days["date"].to_numpy())
        old, new = (excess[(years >= first) & (years < first + 5)] for first in (1991, 1998))
        if min(len(old), len(new)) >= 150:
            steps[number] = 1 - old.mean() / new.mean()
    at_sea = [steps[number] for number in OPEN_WATER_MASTS]
    on_land = [step for number, step in steps.items() if number not in OPEN_WATER_MASTS]
    for name, each in (("Open water", at_sea), ("Land", on_land)):
        print(f"  {name}: {np.mean(each):.3f} from {len(each)} stations, sd {np.std(each):.3f}")
    # Some land stations had changed earlier, and pull a mean towards 0.
    return np.median(list(steps.values())), abs(np.mean(at_sea) - np.mean(on_land)) / 2


def station_sd(speeds, in_use):
    """The scatter that a smooth field and the other errors leave, by maximum likelihood."""
    points, values = speeds.points, np.log(speeds.levels_m_s / speeds.levels_m_s.mean())
    others = speeds.own_sds**2 - in_use**2
    distances_m = cdist(points.positions_m, points.positions_m)

    def misfit(logs):
        scatter, field_sd, range_m, decay_m = np.exp(logs)
        lag, trend = np.sqrt(3) * distances_m / range_m, points.trend(decay_m)[:, :3]
        smooth = field_sd**2 * (1 + lag) * np.exp(-lag) + trend @ trend.T
        return -multivariate_normal.logpdf(values, cov=smooth + np.diag(others + scatter**2))

    bounds = np.log([(1e-3, 0.2), (1e-3, 0.2), (20e3, 160e3), (3e3, 30e3)])
    best = minimize(misfit, np.log([0.03, 0.03, 60e3, 10e3]), bounds=bounds)
    return np.exp(best.x[0])


def print_constants(workspace):
    archive = screening.Archive(workspace)
    field = build_field(load_network(workspace), Geography.load(workspace))
    factor, error = ten_minute_factor(archive, field.numbers)
    print(f"10-minute factor {factor:.3f} ± {error:.3f}; in use {exposure.TEN_MINUTE_FACTOR}\n")
    step, error = damping(archive, field.numbers)
    print(f"Damping {step:.3f} ± {error:.3f}; in use {gustiness.DAMPING}\n")
    for name, speeds in (("basic wind", field.basic), ("gusts", field.gust)):
        found = station_sd(speeds, speeds.local_sd)
        print(f"Station error of {name} {found:.3f}; in use {speeds.local_sd}")


def area_means(workspace, cells, changes):
    """The basic wind of each area and the mean gust, with some constants changed."""
    with ExitStack() as stack:
        # Nothing may be read from the cache, or left in it.
        stack.enter_context(mock.patch("pipeline.core.cache.Memo.read", return_value=None))
        stack.enter_context(mock.patch("pipeline.core.cache.Memo.write"))
        for name, value in changes.items():
            for module in (exposure, screening):
                if hasattr(module, name):
                    stack.enter_context(mock.patch.object(module, name, value))
        to_basic = exposure.terrain_factor(np.array(0.03), 10, 0.05)
        stack.enter_context(mock.patch.object(exposure, "BASIC_TERRAIN_FACTOR", float(to_basic)))
        gust_factor = 1 + exposure.GUST_CONSTANT / np.log(10 / 0.05)
        stack.enter_context(mock.patch.object(exposure, "BASIC_GUST_FACTOR", gust_factor))
        field = build_field(load_network(workspace), Geography.load(workspace))
    basic = [field.basic.mean_over(cells[cells.zones == zone]) for zone in range(3)]
    return np.array([each.median_m_s.item() for each in (*basic, field.gust.mean_over(cells))])


def print_sensitivities(workspace):
    cells = land_cells(Geography.load(workspace))
    as_used = area_means(workspace, cells, {})
    print(f"\n{'Change in %':<28}{'area I':>8}{'II':>8}{'III':>8}{'gust':>8}")
    for name, value in (
        ("GUST_CONSTANT", 2.5),
        ("BLENDING_HEIGHT_M", 120),
        ("DAMPING", 0),
        ("TEN_MINUTE_FACTOR", 1.06),
    ):
        changes = 100 * (area_means(workspace, cells, {name: value}) / as_used - 1)
        print(f"{f'{name} = {value}':<28}" + "".join(f"{each:>+8.1f}" for each in changes))


if __name__ == "__main__":
    with real_workspace() as real:
        print_constants(real)
        print_sensitivities(real)
