import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from pipeline.core.errors import InputError
from pipeline.extremes.diagnostics.goodness import diagnose
from pipeline.extremes.distributions.base import METHODS
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import from_values

VALUES = stats.gumbel_r(20, 2).rvs(40, random_state=5)
MAXIMA = from_values(VALUES)
OF_MAXIMA = ("gumbel", "gumbel-squared", "weibull", "gev")


def test_peaks_and_maxima_share_one_definition_of_return_period(as_peaks):
    """Poisson storms with an exponential excess have Gumbel yearly maxima."""
    fitted = fit(as_peaks(VALUES, 15.0, rate=4), "exponential")
    scale = VALUES.mean() - 15
    yearly = stats.gumbel_r(15 + scale * np.log(4), scale)
    assert fitted.level([2, 50]) == pytest.approx(yearly.isf([1 / 2, 1 / 50]))
    assert fitted.return_period(40) == pytest.approx(1 / yearly.sf(40))


@pytest.mark.parametrize("name", OF_MAXIMA)
def test_return_period_inverts_level(name):
    fitted = fit(MAXIMA, name, interval="none")
    assert fitted.return_period(float(fitted.level(12.5))) == pytest.approx(12.5)
    assert (fitted.return_levels[0].lower, fitted.parameter_intervals) == (None, {})


def test_the_bootstrap_repeats_and_answers_to_its_seed():
    first = fit(MAXIMA, seed=7)
    other = fit(MAXIMA, seed=8)
    fit(MAXIMA, seed=9)
    assert first == fit(MAXIMA, seed=7)
    assert first.return_levels[0].upper != other.return_levels[0].upper
    assert first.at([10, 50]).return_levels[1] == first.return_levels[0]


def test_the_exponential_bootstrap_is_the_exact_chi_squared_interval(as_peaks):
    fitted = fit(as_peaks(VALUES, 15.0), "exponential", resamples=100_000)
    exact = 2 * (VALUES - 15).sum() / stats.chi2.ppf([0.975, 0.025], 80)
    assert fitted.parameter_intervals["scale"] == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(
    ("name", "method", "truth"),
    [
        ("gumbel", "mle", stats.gumbel_r(20, 2)),
        ("gumbel", "mom", stats.gumbel_r(20, 2)),
        ("weibull", "lmom", stats.weibull_min(9, 0, 22)),
        ("gev", "lmom", stats.genextreme(0.1, 20, 2)),
    ],
)
def test_the_bootstrap_covers_on_short_samples(name, method, truth):
    levels = [
        fit(from_values(row), name, method, resamples=199, seed=seed).return_levels[0]
        for seed, row in enumerate(truth.rvs((400, 15), random_state=1))
    ]
    level = truth.isf(0.02)
    assert 0.915 <= np.mean([each.lower <= level <= each.upper for each in levels]) <= 0.98


def test_profile_limits_lie_where_scipy_finds_the_deviance_critical():
    fitted = fit(MAXIMA, "gev")
    (level,) = fitted.return_levels
    for limit in level.lower, level.upper:

        def deviance(point, limit=limit):
            location, shape = point
            scale = (limit - location) / stats.genextreme.isf(0.02, -shape)
            height = stats.genextreme.logpdf(VALUES, -shape, location, scale).sum()
            return 2 * (fitted.log_likelihood - height)

        best = optimize.minimize(deviance, [20, 0.05], method="Nelder-Mead")
        assert best.fun == pytest.approx(stats.chi2.ppf(0.95, 1), abs=0.01)


@pytest.mark.parametrize("rate", [0.5, 3.0, 9.1])
def test_a_profile_at_a_rounded_rate_gives_the_limits_of_the_true_one(as_peaks, monkeypatch, rate):
    def limits():
        levels = fit(as_peaks(VALUES, 15.0, rate=rate), periods_years=[5, 50, 1000]).return_levels
        return [limit for level in levels for limit in (level.lower, level.upper)]

    carried = limits()
    monkeypatch.setattr("pipeline.extremes.fitting.profile._LOG_RATE_STEP", 1e-12)
    assert carried == pytest.approx(limits(), rel=1e-5)


def test_few_storms_a_year_make_the_rate_count(as_peaks):
    """At a level just over the threshold, the interval is that of the Poisson rate."""
    peaks, period = as_peaks(VALUES, 15.0, rate=0.5), -1 / np.expm1(-0.499)
    reach = 1.96 * (VALUES.mean() - 15) / np.sqrt(40)
    for interval in "bootstrap", "profile":
        (level,) = fit(
            peaks, "exponential", periods_years=[period], interval=interval
        ).return_levels
        assert level.upper - level.lower == pytest.approx(2 * reach, rel=0.15)


@given(st.integers(0, 10**6), st.integers(10, 60), st.floats(-0.4, 0.2), st.booleans())
def test_ordinary_samples_always_fit(as_peaks, seed, size, shape, rounded):
    maxima = stats.genextreme(-shape, 20, 2.3).rvs(size, random_state=seed)
    peaks = stats.genpareto(shape, 12.5, 2.5).rvs(size, random_state=seed)
    for sample, name in (
        (from_values(maxima.round() if rounded else maxima), "gev"),
        (as_peaks(peaks.round() if rounded else peaks, 12.5, float(rounded)), "gpd"),
    ):
        (level,) = fit(sample, name).return_levels
        assert np.median(sample.values) < level.lower < level.value < level.upper < np.inf


@given(
    st.lists(st.floats(allow_nan=False) | st.integers(0, 4).map(float), max_size=14).map(np.abs),
    st.sampled_from(OF_MAXIMA),
    st.sampled_from(list(METHODS)),
)
def test_any_sample_gives_finite_numbers_or_a_clear_error(values, name, method):
    try:
        fitted = fit(from_values(np.tile(values, 2)), name, method, resamples=50)
    except InputError:
        return
    (level,), diagnosis = fitted.return_levels, diagnose(fitted)
    assert np.isfinite([*fitted.estimate, level.lower, level.upper, diagnosis.statistic]).all()


@pytest.mark.parametrize("name", OF_MAXIMA)
@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([*VALUES, np.nan], "Value 41 .* not a finite number"),
        ([np.inf, *VALUES], "Value 1 .* not a finite number"),
        ([*VALUES, -999], r"\(-999\) is negative"),
        ([21.0] * 30, "constant"),
        ([20, 21, 23], "at least (5|10), and the sample has 3"),
        ([], "the sample has 0"),
    ],
)
def test_bad_samples_are_refused(name, values, message):
    with pytest.raises(InputError, match=message):
        fit(from_values(values), name)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"distribution": "gumble"}, "Did you mean 'gumbel'"),
        ({"distribution": "gpd"}, "does not describe yearly maxima"),
        ({"method": "bayes"}, "no method 'bayes'"),
        ({"interval": "delta"}, "Unknown interval"),
        ({"interval": "profile", "method": "mom"}, "belongs to maximum likelihood"),
        ({"periods_years": [1]}, "more than 1"),
        ({"periods_years": [np.nan]}, "more than 1"),
        ({"periods_years": []}, "No return period"),
        ({"resamples": 3}, "resamples"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        fit(MAXIMA, **settings)


def test_fits_that_cannot_be_made_say_why(as_peaks):
    with pytest.raises(InputError, match="is zero"):
        fit(from_values([0, *VALUES]), "weibull")
    with pytest.raises(InputError, match=r"does not converge on these 20 values \(2 distinct"):
        fit(from_values([20] * 19 + [25]), "gev")
    with pytest.raises(InputError, match="below the threshold"):
        fit(as_peaks(VALUES, 15.0, rate=0.2), periods_years=[2])
    with pytest.raises(InputError, match="does not describe storm peaks"):
        fit(as_peaks(VALUES, 15.0), "gev")


def test_warnings_come_when_due_and_not_otherwise(as_peaks):
    def notices(sample, *arguments, **settings):
        return " ".join(map(str, fit(sample, *arguments, **settings).notices))

    assert notices(MAXIMA) == ""
    assert "Short sample: 12 years" in notices(from_values(VALUES[:12]))
    assert "1,000 years is 25 times" in notices(MAXIMA, periods_years=[50, 1000])
    assert "cut off at the threshold" in notices(as_peaks(VALUES, 15.0), "gumbel")
    assert "Only 20 peaks" in notices(as_peaks(VALUES[:20], 15.0), "exponential")
    assert "bound of -0.5" in notices(from_values(30 - np.geomspace(0.1, 10, 30)), "gev")
    capped = fit(as_peaks(np.append(np.linspace(15.5, 17, 40), 21), 15.0), "gpd", "lmom")
    assert capped.log_likelihood is None and capped.flaws[-1].code == "value-ruled-out"


def test_the_default_fit_imports_no_scipy():
    script = (
        "import sys; from pipeline.jobs import statistics;"
        "statistics.fit([20, 22, 21, 25, 23]);"
        "sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
