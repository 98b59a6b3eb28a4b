import numpy as np
import pytest
from scipy import stats

from pipeline.extremes.diagnostics.curves import likeness, return_curve
from pipeline.extremes.diagnostics.goodness import diagnose, goodness_of_fit
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import from_values


def test_statistic_and_p_value_are_scipys(port_pirie):
    theirs = stats.goodness_of_fit(stats.gumbel_r, port_pirie.values, n_mc_samples=499, rng=0)
    ours = goodness_of_fit(fit(port_pirie))
    assert ours.statistic == pytest.approx(theirs.statistic, rel=1e-5)
    assert ours.p_value == pytest.approx(theirs.pvalue, abs=0.05)


@pytest.mark.parametrize("step", [0.0, 1.0])
def test_a_true_model_is_rejected_one_time_in_twenty_rounded_or_not(as_peaks, step):
    rows = stats.expon(12.5, 2).rvs((200, 300), random_state=1)
    p_values = np.array(
        [
            goodness_of_fit(
                fit(as_peaks(row, 12.5, step), "exponential", interval="none", seed=seed)
            ).p_value
            for seed, row in enumerate(rows.round() if step else rows)
        ]
    )
    assert 0.015 <= (p_values <= 0.05).mean() <= 0.09
    assert p_values.mean() == pytest.approx(0.5, abs=0.06)


def test_a_faulty_value_or_a_heavy_tail_draws_a_warning_and_a_sound_sample_none():
    sound = stats.gumbel_r(20, 2).ppf((np.arange(50) + 0.5) / 50)
    assert diagnose(fit(from_values(sound))).notices == ()
    assert "64.0, lies far outside" in str(diagnose(fit(from_values([*sound, 64]))).notices[0])
    assert "fits this sample poorly" in str(diagnose(fit(from_values([*sound, 2]))).notices[0])
    heavy = stats.genextreme(-0.25, 20, 2).ppf((np.arange(50) + 0.5) / 50)
    disagree = str(diagnose(fit(from_values(heavy))).notices[-1])
    assert "Models disagree" in disagree and "GEV gives" in disagree


def test_aic_charges_for_the_shape(port_pirie):
    aic = {each.distribution: each.aic for each in diagnose(fit(port_pirie)).rivals}
    assert (aic["gumbel"], aic["gev"]) == pytest.approx((4 - 2 * 4.218, 6 - 2 * 4.339), abs=0.002)


@pytest.mark.parametrize("kind", ["maxima", "pot"])
def test_a_sample_of_exact_quantiles_lies_on_every_curve(as_peaks, kind):
    positions = (np.arange(400) + 0.56) / 400.12
    if kind == "maxima":
        fitted = fit(from_values(stats.gumbel_r(20, 2).ppf(positions)))
    else:
        fitted = fit(as_peaks(stats.genpareto(-0.1, 14, 2).ppf(positions), 14.0, rate=10))
    curve, like = return_curve(fitted), likeness(fitted)
    assert fitted.level(curve.observed_periods_years) == pytest.approx(
        curve.observed_values, rel=0.01
    )
    assert like.fitted_quantiles == pytest.approx(like.observed_quantiles, rel=0.01)
    assert like.observed_quantiles[-1] == fitted.sample.values.max()
    assert np.trapezoid(like.densities, like.grid) == pytest.approx(1, abs=0.04)
    at_50 = next(each for each in curve.levels if each.period_years == 50)
    assert at_50.upper == pytest.approx(fitted.return_levels[0].upper)
