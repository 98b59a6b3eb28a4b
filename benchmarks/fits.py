"""A fit with 1000 resamples, beside pyextremes, on Rotterdam's storm years 1971-2025.

Both get the same values and take them as unrounded, so that their estimates can be compared.
Run with no arguments; it takes about a minute, nearly all of it for pyextremes.
"""

import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from pyextremes.models import MLE

from pipeline.core.workspace import Workspace
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import Sample, Series, peaks_over_threshold, yearly_maxima
from pipeline.records.ingest import ingest_files
from pipeline.records.store.contents import Store

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
YEARS = 1971, 2025
RESAMPLES = 1000


def rotterdam() -> Series:
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        ingest_files(workspace, sorted(DATA.glob("*/*geg_344*.zip")))
        days = Store(workspace).daily(344)
    hours = days["hourly_mean_hour"].fill_null(12).to_numpy().astype(np.int64) - 1
    times = days["date"].to_numpy() + hours.astype("timedelta64[h]")
    return Series(times, days["hourly_mean_m_s"].to_numpy(), np.zeros(len(days)))


def timed(work: Callable[[int], float], rounds: int) -> tuple[float, float]:
    """The median wall time and the level. Each round has its own seed, so no draws are reused."""
    seconds = []
    for seed in range(rounds):
        start = time.perf_counter()
        level = work(seed)
        seconds.append(time.perf_counter() - start)
    return median(seconds), level


def by_windmark(sample: Sample, distribution: str, interval: str, seed: int) -> float:
    fitted = fit(sample, distribution, interval=interval, resamples=RESAMPLES, seed=seed)
    return fitted.return_levels[0].value


def by_pyextremes(sample: Sample, distribution: str, seed: int) -> float:
    """Its model alone, which spares it the time that it takes to extract the sample."""
    np.random.seed(seed)  # noqa: NPY002, since pyextremes draws from the global generator
    peaks = sample.kind == "pot"
    chance = -np.log(0.98) / sample.rate_per_year if peaks else 0.02
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        model = MLE(
            pd.Series(sample.values), distribution, {"floc": sample.threshold} if peaks else {}
        )
        return model.get_return_value(chance, alpha=0.95, n_samples=RESAMPLES)[0]


def main() -> None:
    series = rotterdam()
    maxima, peaks = yearly_maxima(series, years=YEARS), peaks_over_threshold(series, years=YEARS)
    print(f"{'':14}{'50-year level, m/s':>22}{'fit and bootstrap, ms':>24}")
    print(
        f"{'fit':8}{'n':>6}{'windmark':>10}{'pyextremes':>12}{'windmark':>12}{'pyextremes':>12}"
        f"{'ratio':>7}{'profile, ms':>13}"
    )
    for sample, ours, theirs in (
        (maxima, "gumbel", "gumbel_r"),
        (maxima, "gev", "genextreme"),
        (peaks, "gpd", "genpareto"),
    ):
        own_s, own_level = timed(partial(by_windmark, sample, ours, "bootstrap"), 51)
        profile_s, _ = timed(partial(by_windmark, sample, ours, "profile"), 11)
        peer_s, peer_level = timed(partial(by_pyextremes, sample, theirs), 3)
        print(
            f"{ours:8}{len(sample.values):6}{own_level:10.3f}{peer_level:12.3f}{own_s * 1e3:12.1f}"
            f"{peer_s * 1e3:12.0f}{peer_s / own_s:7.0f}{profile_s * 1e3:13.1f}",
            flush=True,
        )
    print("windmark uses one core; pyextremes spreads its resamples over all of them.")


if __name__ == "__main__":
    main()
