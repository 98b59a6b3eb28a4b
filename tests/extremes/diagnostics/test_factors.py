import numpy as np
import pytest
from scipy import stats

from pipeline.codes.eurocode.profile import probability_factor
from pipeline.core.errors import InputError
from pipeline.extremes.diagnostics import factors
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import SampledRecord, from_values

DAYS = 14_610


def record_and_maxima(series):
    record = SampledRecord.of(series, "storm-year", None)
    return record, record.maxima(0.8)


def test_sectors_are_centred_on_north():
    directions = np.array([360, 0, 345, 14.9, 15, 270, np.nan, 990])
    assert factors.sector_of(directions).tolist() == [0, 0, 0, 0, 1, 9, -1, -1]


def test_direction_factors_cover_a_known_truth(daily):
    """The largest of many Gumbel days is Gumbel, so each sector's true level is known."""
    locations = 14 + 3 * np.cos(np.radians(30 * np.arange(12) - 240))
    variate = stats.gumbel_r.isf(0.02) + np.log(365.25 / 12)
    truth = (locations + 1.5 * variate) / (1.5 * (np.log(np.exp(locations / 1.5).sum()) + variate))
    held = []
    for seed in range(25):
        rng = np.random.default_rng(seed)
        sectors = rng.integers(12, size=DAYS)
        series = daily(rng.gumbel(locations[sectors], 1.5))
        found = factors.direction_factors(*record_and_maxima(series), 30.0 * sectors)
        held += [
            each.ratio.lower < true < each.ratio.upper
            for each, true in zip(found, truth, strict=True)
        ]
        assert [each.ratio.value for each in found] == pytest.approx(truth, abs=0.15)
    # The jackknife is approximate; benchmarks/coverage.py measures 89 to 95%.
    assert 0.85 <= np.mean(held) <= 0.99


def test_season_factors_find_the_stormy_month_and_pass_over_gaps(daily):
    series = daily(np.random.default_rng(0).gumbel(10, 1, DAYS))
    month = series.times.astype("datetime64[M]").astype(int) % 12
    series.values[month == 0] *= 2
    series.values[(month == 6) & (series.times < np.datetime64("2000"))] = np.nan
    series.values[(month == 7) & (series.times < np.datetime64("2025"))] = np.nan
    found = factors.season_factors(*record_and_maxima(series))
    assert found[0].ratio.value == pytest.approx(1)
    assert (found[6].years, found[6].ratio.value) == (30, pytest.approx(0.5, abs=0.05))
    assert (found[7].years, found[7].ratio) == (5, None)


def test_years_without_directions_are_not_taken_for_calm(daily):
    rng = np.random.default_rng(0)
    series, directions = daily(rng.gumbel(10, 1, DAYS)), rng.uniform(0, 360, DAYS)
    directions[: DAYS // 2] = np.nan
    assert factors.direction_factors(*record_and_maxima(series), directions)[0].years == 20
    directions[:-1000] = np.nan
    with pytest.raises(InputError, match="10 years with wind directions"):
        factors.direction_factors(*record_and_maxima(series), directions)


def test_the_rose_counts_each_storm_at_its_peak(daily):
    series = daily([11, 20, 5, 5, 12, 5, 5, 13, 5, 5, 14])
    directions = np.array([180, 270, 0, 0, 265, 0, 0, 90, 0, 0, np.nan])
    rose = factors.storm_rose(SampledRecord.of(series, "calendar", None).peaks(10, 48), directions)
    assert (rose.storms, rose.shares[9], rose.shares[3]) == (3, 2 / 3, 1 / 3)


def test_measured_k_reproduces_c_prob():
    squares = stats.gumbel_r(400, 0.234 * 400).rvs(3000, random_state=1)
    maxima = from_values(np.sqrt(squares))
    check = factors.against_code(maxima, 27.0, 0.234)
    assert check.k.lower < 0.234 < check.k.upper < 0.25
    ten, fifty = fit(maxima, "gumbel-squared", interval="none").level([10, 50])
    assert probability_factor(0.1, check.k.value) == pytest.approx(ten / fifty)


def test_the_codes_return_period_agrees_with_the_levels_interval():
    maxima = from_values(stats.gumbel_r(20, 2).rvs(40, random_state=1))
    (level,) = fit(maxima).return_levels
    assert factors.against_code(maxima, level.value, 0.2).period_years.value == pytest.approx(50)
    at_upper = factors.against_code(maxima, level.upper, 0.2)
    assert at_upper.period_years.lower == pytest.approx(50)
    assert factors.against_code(maxima, level.upper, 0.2, relative_sd=0.05).period_years.lower < 40
