import numpy as np
import pytest
from scipy import stats

from pipeline.climate.regional.footing import common_footing
from tests.climate.synthetic import YEARS, gumbel_maxima

LEVELS_M_S = np.linspace(21, 30, 20)


def test_one_station_alone_is_scipys_gumbel():
    maxima = stats.gumbel_r.rvs(20, 2, size=len(YEARS), random_state=1)
    expected = stats.gumbel_r.ppf(0.98, *stats.gumbel_r.fit(maxima))
    assert common_footing([(YEARS, maxima)]).levels_m_s == pytest.approx([expected], abs=1e-3)


def test_a_short_record_of_calm_years_is_lifted_to_its_long_twin():
    maxima = gumbel_maxima(np.random.default_rng(2), [27] * 5, [1.7] * 5)
    maxima[:, -12:] -= 4
    footing = common_footing([*((YEARS, row) for row in maxima), (YEARS[-12:], maxima[0, -12:])])
    assert maxima[0].mean() - maxima[0, -12:].mean() > 2
    assert footing.levels_m_s[-1] == pytest.approx(footing.levels_m_s[0], abs=0.5)
    assert footing.own_sds[-1] > footing.own_sds[0]


@pytest.mark.parametrize(("scales_m_s", "power"), [(np.full(20, 1.7), 0), (0.07 * LEVELS_M_S, 1)])
def test_the_data_choose_how_spread_follows_the_mean(scales_m_s, power):
    years = np.arange(1700, 2026)
    maxima = gumbel_maxima(np.random.default_rng(3), LEVELS_M_S, scales_m_s, years)
    footing = common_footing([(years, row) for row in maxima])
    assert footing.spread_power == pytest.approx(power, abs=0.2)
    assert footing.reference_years == (1976, 2025)
    ratios = footing.levels_m_s / LEVELS_M_S
    assert ratios / ratios.mean() == pytest.approx(1, abs=0.02)


def test_storms_that_all_stations_share_count_once():
    maxima = stats.gumbel_r.rvs(20, 2, size=len(YEARS), random_state=4)
    one, copies = (common_footing([(YEARS, maxima)] * count) for count in (1, 10))
    assert copies.shared_sd == pytest.approx(one.shared_sd, rel=0.01)
    # The asymptotic standard error of a Gumbel level by maximum likelihood.
    expected = 2 * np.sqrt((1.109 + 0.514 * 3.902 + 0.608 * 3.902**2) / 50) / 27.8
    assert one.shared_sd == pytest.approx(expected, rel=0.3)


def test_few_years_widen_the_error_as_students_interval_does():
    maxima = stats.gumbel_r.ppf(np.arange(0.05, 1, 0.1), 20, 2)
    ten, fifty = (common_footing([(YEARS[: 10 * n], np.tile(maxima, n))]) for n in (1, 5))
    of_ten, of_fifty = (stats.t.ppf(0.975, n - 1) / np.sqrt(n - 1) for n in (10, 50))
    assert ten.shared_sd / fifty.shared_sd == pytest.approx(of_ten / of_fifty, rel=0.1)


def test_records_that_share_no_year_keep_their_own_means():
    maxima = gumbel_maxima(np.random.default_rng(5), [22, 26, 30], [1.7] * 3, YEARS[:15])
    footing = common_footing([(YEARS[:15] + 15 * n, row) for n, row in enumerate(maxima)])
    assert footing.reference_years == (1976, 2020)
    assert np.diff(footing.levels_m_s) == pytest.approx(np.diff(maxima.mean(axis=1)), abs=1.0)
