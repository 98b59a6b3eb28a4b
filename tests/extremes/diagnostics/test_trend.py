from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from pipeline.core.errors import InputError
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.trend import likeliest_break, moving_location, trend
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import from_values

YEARS = np.arange(1961, 2021)
# Gumbel quantiles in the order of the golden ratio: noise that has no trend even by chance.
STEADY = stats.gumbel_r(20, 1.5).ppf(np.arange(1, 61) * 0.618034 % 1)


def maxima(values, years=YEARS):
    return replace(from_values(values), years=years[: len(values)])


def test_every_measure_finds_a_planted_trend_across_a_gap():
    years = np.where(YEARS > 1990, YEARS + 20, YEARS)
    found = trend(maxima(STEADY - 0.08 * (years - 1961), years))
    for slope in found.least_squares, found.mann_kendall, found.moving_location.slope:
        assert slope.per_decade.lower < -0.8 < slope.per_decade.upper < -0.5
        assert slope.p_value < 0.001
    assert found.curvature_p_value > 0.05


def test_the_second_order_trend_finds_a_hump():
    hump = 4 - ((YEARS - 1990) / 12) ** 2
    found = trend(maxima(STEADY + hump))
    assert found.curvature_p_value < 0.001
    assert found.parabola == pytest.approx(STEADY.mean() + hump, abs=1)


def test_mann_kendall_and_sen_follow_their_definitions_with_ties():
    values = (STEADY + 0.03 * (YEARS - 1961)).round()
    pairs = list(combinations(range(60), 2))
    score = sum(np.sign(values[j] - values[i]) for i, j in pairs)
    ties = np.unique(values, return_counts=True)[1]
    variance = (60 * 59 * 125 - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    found = trend(maxima(values)).mann_kendall
    assert found.p_value == pytest.approx(2 * stats.norm.sf(abs(score) / np.sqrt(variance)))
    sen = np.median([(values[j] - values[i]) / (j - i) for i, j in pairs])
    assert found.per_decade.value == pytest.approx(10 * sen)


def test_steady_series_seldom_show_a_break_or_a_moving_location():
    rows = stats.gumbel_r(20, 2).rvs((150, 40), random_state=2).round()
    assert (
        0.01 <= np.mean([likeliest_break(YEARS[:40], row).p_value <= 0.05 for row in rows]) <= 0.09
    )
    slopes = [moving_location(YEARS[:40], row).slope for row in rows]
    assert 0.01 <= np.mean([each.p_value < 0.05 for each in slopes]) <= 0.1
    for each in slopes:
        assert (each.p_value < 0.05) == (each.per_decade.lower * each.per_decade.upper > 0)


def test_a_planted_break_is_dated():
    found = likeliest_break(YEARS, STEADY - 8 * (YEARS >= 1983))
    assert (found.year, found.p_value) == (1983, 0.0005)
    assert found.mean_before - found.mean_after == pytest.approx(8, abs=1)


def test_each_window_is_the_fit_of_its_own_years():
    windows = trend(maxima(STEADY)).windows
    assert (len(windows), windows[10].first_year, windows[10].last_year) == (36, 1971, 1995)
    (alone,), level = fit(from_values(STEADY[10:35])).return_levels, windows[10].level
    expected = alone.value, alone.lower, alone.upper
    assert (level.value, level.lower, level.upper) == pytest.approx(expected, abs=0.02)


def test_short_records_say_what_they_lack():
    assert isinstance(trend(maxima(STEADY[:20])).windows, Skipped)
    with pytest.raises(InputError, match="needs 10 years"):
        trend(maxima(STEADY[:9]))
