"""The measured wind checked from outside: against WTI2017, by leaving data out, and in simulation.

The only argument is optional: a workspace that already holds ../shared/data.
"""

from dataclasses import dataclass
from unittest import mock

import numpy as np
from constants import real_workspace
from lmoments3 import distr
from scipy import stats
from scipy.spatial.distance import cdist

from pipeline.climate.regional import footing
from pipeline.climate.regional.field import build_field, pooled_field
from pipeline.climate.regional.network import load_network
from pipeline.climate.regional.validation import leave_one_out
from pipeline.climate.station import exposure
from pipeline.climate.station.sampling import SampleOptions, draw_sample
from pipeline.climate.station.screening import Archive
from pipeline.geography.country import Geography

# 50-year potential wind in m/s, derived from the flood-defence statistics' 12-hour maxima.
WTI2017_M_S = {240: 26.8, 275: 24.6, 235: 27.7, 225: 28.5, 330: 27.1, 310: 26.9}
TO_BASIC = exposure.BASIC_TERRAIN_FACTOR * exposure.TEN_MINUTE_FACTOR
DE_BILT = 260
WINDOW_YEARS = 14
TRIALS = 200
# A simulated trial needs the bootstrap's standard deviation only roughly.
TRIAL_RESAMPLES = 30


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def reach(estimate):
    return (estimate.upper - estimate.lower) / 2 / estimate.value


def print_against_wti(field):
    print(f"{'Potential wind, m/s':<22}{'WTI2017':>8}{'pooled':>8}{'own':>8}{'raw':>8}")
    misses = []
    for number, published_m_s in WTI2017_M_S.items():
        wind = field.stations[field.numbers.index(number)]
        basic_m_s = field.station_level(number).value, wind.level().value
        ours = np.array([*np.divide(basic_m_s, TO_BASIC), wind.level(basis="measured").value])
        misses.append(ours - published_m_s)
        print(f"{wind.station.name:<22}{published_m_s:>8}" + "".join(f"{v:>8.1f}" for v in ours))
    for name, measure in (("Bias", np.mean), ("RMS", rms)):
        print(f"{name:<30}" + "".join(f"{measure(each):>8.2f}" for each in np.transpose(misses)))


def print_stations_left_out(field):
    pooled = np.median([reach(field.station_level(number)) for number in field.numbers])
    own = np.median([reach(wind.level()) for wind in field.stations])
    print(f"\nMedian 95% interval: ±{pooled:.1%} pooled, ±{own:.1%} from own years")
    print(f"Shared standard error {field.basic.shared_sd:.1%}: sampling", end=" ")
    print(f"{field.footing.shared_sd:.1%}, tail {field.footing.tail_sd:.1%}")
    left_out, count = leave_one_out(field), len(field.stations)
    misses_m_s = left_out.predicted_m_s - field.basic.levels_m_s
    others = np.array(field.numbers) != DE_BILT
    print(f"A station left out: {left_out.rmse_m_s:.3f} m/s RMS,", end=" ")
    print(f"{rms(misses_m_s / field.basic.levels_m_s):.1%};", end=" ")
    print(f"{rms(misses_m_s[others]):.2f} without De Bilt; {left_out.covered} of {count} inside")
    log_m_s, sds = field.gust.kriging.leave_one_out()
    misses = log_m_s - np.log(field.gust.levels_m_s)
    print(f"Its gust: {rms(misses):.1%}; {(abs(misses) < 1.96 * sds).sum()} of {count} inside")


def print_de_bilt(field):
    """Whether another height, or a change of height in 1993, would explain its low speed."""
    row = field.numbers.index(DE_BILT)
    records = [(wind.years, wind.basic_m_s) for wind in field.stations]
    wind = field.stations[row]

    def level_m_s(years, maxima_m_s):
        changed = [*records[:row], (years, maxima_m_s), *records[row + 1 :]]
        return footing.pooled_levels_m_s(changed, 50)[row]

    early = wind.years <= 1993
    print(
        f"\nDe Bilt: the others predict {leave_one_out(field).predicted_m_s[row]:.1f} m/s. It has",
        f"{level_m_s(wind.years, wind.basic_if_at_10m_m_s):.1f} at 10 m,",
        f"{level_m_s(wind.years, wind.basic_if_as_listed_m_s):.1f} at 20 m; midway",
        f"{level_m_s(wind.years[early], wind.basic_m_s[early]):.1f} up to 1993 and",
        f"{level_m_s(wind.years[~early], wind.basic_m_s[~early]):.1f} after",
    )


def print_years_left_out(field):
    records = [(wind.years, wind.basic_m_s) for wind in field.stations]
    first, last = field.footing.reference_years
    exceeded = {10: [], 50: []}
    for start in range(first, last + 1, 5):
        held = [(years >= start) & (years < start + 5) for years, _ in records]
        rest = [(y[~out], v[~out]) for (y, v), out in zip(records, held, strict=True)]
        for period, shares in exceeded.items():
            levels_m_s = footing.pooled_levels_m_s(rest, period)
            for year in range(start, start + 5):
                pairs = zip(records, levels_m_s, strict=True)
                shares.append(np.concatenate([v[y == year] > top for (y, v), top in pairs]).mean())
    print()
    for period, shares in exceeded.items():
        print(f"Five years left out exceed the {period}-year level in", end=" ")
        print(f"{np.mean(shares):.1%} ± {stats.sem(shares):.1%} of years")

    # A station's first years and its last years stand in for two stations on one spot.
    scores, misses = [], []
    for row, (years, maxima_m_s) in enumerate(records):
        if len(years) >= 2 * WINDOW_YEARS:
            ends = slice(WINDOW_YEARS), slice(-WINDOW_YEARS, None)
            parts = [(years[end], maxima_m_s[end]) for end in ends]
            split = footing.common_footing([*parts, *records[:row], *records[row + 1 :]])
            misses.append(np.log(split.levels_m_s[0] / split.levels_m_s[1]))
            # A height is one error for both; old instruments and borrowed years are the first's.
            variance = split.own_sds[:2] @ split.own_sds[:2] + 2 * exposure.STATION_SD**2
            old_sd = 0.03 * np.mean(years[ends[0]] < 1997)
            scores.append(misses[-1] / np.sqrt(variance + old_sd**2))
    print(f"A station's first and last {WINDOW_YEARS} years, each pooled, differ by", end=" ")
    print(f"{rms(misses):.1%} RMS; {(np.abs(scores) < 1.96).sum()} of {len(scores)} inside")


def print_tail(field):
    """The GEV shape of the long records' maxima, each over its mean, with the years resampled."""
    first, last = field.footing.reference_years
    long = [wind for wind in field.stations if len(wind.years) >= 2 * WINDOW_YEARS]
    years = np.concatenate([wind.years for wind in long])
    maxima = np.concatenate([wind.basic_m_s / wind.basic_m_s.mean() for wind in long])
    by_year = [maxima[years == year] for year in range(first, last + 1)]

    def shape(rows):
        return -distr.gev.lmom_fit(np.concatenate([by_year[row] for row in rows]))["c"]

    draws = np.random.default_rng(0).integers(len(by_year), size=(500, len(by_year)))
    lower, upper = np.percentile([shape(rows) for rows in draws], [2.5, 97.5])
    print(f"The records' GEV shape: {shape(range(len(by_year))):.2f} ({lower:.2f} to {upper:.2f})")


@dataclass(frozen=True)
class World:
    """How a simulated country departs from what the correction and the fit assume."""

    name: str
    shape: float = 0.0
    other_physics: bool = False
    stormy_decades: bool = False
    small_store: bool = False


WORLDS = (
    World("As assumed"),
    World("3 stations of 12 years", small_store=True),
    World("Other physics", other_physics=True),
    World("Stormy and calm decades", stormy_decades=True),
    World("Bounded tail, shape -0.1", shape=-0.1),
    World("Heavy tail, shape +0.05", shape=0.05),
    World("Physics, decades, bounded tail", -0.1, True, True),
)


def true_maxima_m_s(world, levels_m_s, positions_m, years, random):
    """Basic wind with these 50-year levels. Storms are shared less with distance."""
    near = 0.9 * np.exp(-cdist(positions_m, positions_m) / 400e3) + 0.1 * np.eye(len(positions_m))
    scores = np.linalg.cholesky(near) @ random.standard_normal((len(near), years))
    if world.stormy_decades:
        swing = np.sqrt(2) * np.sin(2 * np.pi * (np.arange(years) / 60 + random.uniform()))
        scores = np.sqrt(0.9) * scores + np.sqrt(0.1) * swing
    tail = stats.genextreme(-world.shape)
    chances = [*stats.norm.cdf(scores).ravel(), 0.98]
    # Yearly maxima vary by 13%, a little more than the median station's 11%.
    relative = 1 + 0.13 * (tail.ppf(chances) - tail.mean()) / tail.std()
    return levels_m_s[:, None] * relative[:-1].reshape(scores.shape) / relative[-1]


def as_measured(roughness_m, heights_m, random):
    """Hourly mean per unit of basic wind, and gust factor, by physics that the correction lacks.

    The profile is a power law, the gust follows from the turbulence intensity, and every constant
    is drawn from a plausible range, once for the country and then for each mast.
    """
    count = len(roughness_m)
    blending_m = np.exp(random.uniform(np.log(40), np.log(150)) + random.normal(0, 0.3, count))

    def to_blending_height(from_m, z0_m):
        return (blending_m / from_m) ** (1 / np.log(np.sqrt(blending_m * from_m) / z0_m))

    ten_minute_factor = random.uniform(1.06, 1.12)
    mean = to_blending_height(10, 0.05) / to_blending_height(heights_m, roughness_m)
    intensity = random.uniform(0.85, 1.0) / np.log(heights_m / roughness_m)
    peak_factor = random.uniform(2.8, 3.2) * random.normal(1, 0.04, count)
    return mean / ten_minute_factor * random.normal(1, 0.01, count), 1 + peak_factor * intensity


def trial(world, network, field, masts, random):
    """For each station, whether its interval holds the truth, and its relative miss."""
    heights, roughness_m, truth_m_s = masts
    years = np.arange(1950, 2030)
    maxima_m_s = true_maxima_m_s(world, truth_m_s, field.points.positions_m, len(years), random)
    if world.other_physics:
        true_m = np.array([random.choice([each.listed_m, each.alternative_m]) for each in heights])
        mean, gust_factors = as_measured(roughness_m, true_m, random)
        used_m = np.array([each.used_m for each in heights])
        errors = mean * exposure.potential_factor(gust_factors, used_m) * TO_BASIC
    else:
        own_sds = [wind.correction_sd for wind in field.stations]
        errors = np.exp(random.normal(0, network.shared_sd) + random.normal(0, own_sds))
    rows = (
        random.choice(len(errors), 3, replace=False)
        if world.small_store
        else np.arange(len(errors))
    )
    winds = [field.stations[row] for row in rows]
    own_years = [wind.years[-12:] if world.small_store else wind.years for wind in winds]
    records = [
        (y, errors[r] * maxima_m_s[r, y - years[0]]) for r, y in zip(rows, own_years, strict=True)
    ]
    sds = [wind.correction_sd for wind in winds]
    found = pooled_field(
        field.points[rows], footing.common_footing(records), sds, network.shared_sd, 0
    )
    pairs = ((found.station_level(at), truth) for at, truth in enumerate(truth_m_s[rows]))
    return [(each.lower <= truth <= each.upper, each.value / truth - 1) for each, truth in pairs]


def print_simulations(workspace, network, field):
    records = [Archive(workspace).record(number) for number in field.numbers]
    heights = [record.sensor_height for record in records]
    gust_factors = [
        draw_sample(r, SampleOptions(basis="basic")).gust_factors.mean() for r in records
    ]
    roughness_m = exposure.roughness_m(
        np.array(gust_factors), np.array([h.used_m for h in heights])
    )
    masts = heights, roughness_m, field.basic.over(field.points).median_m_s
    print(f"\n{f'Simulated, {TRIALS} trials':<34}{'coverage':>9}{'bias':>8}")
    for world in WORLDS:
        random = np.random.default_rng(0)
        with mock.patch.object(footing, "RESAMPLES", TRIAL_RESAMPLES):
            trials = [trial(world, network, field, masts, random) for _ in range(TRIALS)]
        covered, bias = np.mean(trials, axis=(0, 1))
        print(f"{world.name:<34}{covered:>9.1%}{bias:>+8.1%}", flush=True)


if __name__ == "__main__":
    with real_workspace() as workspace:
        network = load_network(workspace)
        field = build_field(network, Geography.load(workspace))
        print_against_wti(field)
        print_stations_left_out(field)
        print_de_bilt(field)
        print_years_left_out(field)
        print_tail(field)
        print_simulations(workspace, network, field)
