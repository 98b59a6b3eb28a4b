"""Every registered distribution against scipy, lmoments3 and pyextremes."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lmoments3 import distr, lmom_ratios
from scipy import stats

from pipeline.extremes.diagnostics.goodness import diagnose
from pipeline.extremes.distributions import gev, registry
from pipeline.extremes.distributions.base import METHODS, Distribution, as_parameters
from pipeline.extremes.distributions.moments import l_moments_at_once, mean_and_deviation
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.fitting.newton import by_differences
from pipeline.extremes.sampling.samples import from_values

SCIPY = {
    "gumbel": lambda location, scale, _: stats.gumbel_r(location, scale),
    "weibull": lambda _, scale, shape: stats.weibull_min(shape, 0, scale),
    "gev": lambda location, scale, shape: stats.genextreme(-shape, location, scale),
    "gpd": lambda location, scale, shape: stats.genpareto(shape, location, scale),
    "exponential": lambda location, scale, _: stats.expon(location, scale),
}
TRUTHS = [
    ("gumbel", (20, 2, 0)),
    ("weibull", (0, 22, 9)),
    ("gev", (20, 2, -0.15)),
    ("gev", (20, 2, 0)),
    ("gev", (20, 2, 0.15)),
    ("gpd", (14, 2, -0.15)),
    ("gpd", (14, 2, 0)),
    ("gpd", (14, 2, 0.15)),
    ("exponential", (14, 2, 0)),
]
PAIRS = [
    (name, method) for name, each in registry.DISTRIBUTIONS.items() for method in each.estimators
]


@pytest.fixture(scope="session")
def sample_for(as_peaks):
    def make(name, values, cut=14.0):
        of_excesses = registry.DISTRIBUTIONS[name].of_excesses
        return as_peaks(values, cut) if of_excesses else from_values(values)

    return make


@pytest.mark.parametrize(("name", "parameters"), TRUTHS)
def test_functions_are_scipys_within_and_beyond_the_support(name, parameters):
    ours, theirs, parameters = (
        registry.DISTRIBUTIONS[name],
        SCIPY[name](*parameters),
        np.array(parameters),
    )
    values, hazards = np.linspace(5.1, 40.1, 36), np.geomspace(1e-6, 15, 20)
    assert ours.log_density(values, parameters) == pytest.approx(theirs.logpdf(values), rel=1e-8)
    assert ours.hazard(values, parameters) == pytest.approx(-theirs.logsf(values), rel=1e-8)
    assert ours.level(hazards, parameters) == pytest.approx(theirs.isf(np.exp(-hazards)), rel=1e-8)


@pytest.mark.parametrize(("name", "truth"), TRUTHS)
def test_each_method_meets_its_definition(sample_for, name, truth):
    values = SCIPY[name](*truth).rvs(80, random_state=3)
    free = len(registry.DISTRIBUTIONS[name].free)
    fits = {each: fit(sample_for(name, values), name, each, interval="none") for each in METHODS}

    moments = SCIPY[name](*fits["mom"].estimate).stats("mvs")
    observed = values.mean(), values.var(), stats.skew(values)
    assert moments[:free] == pytest.approx(observed[:free], rel=1e-4)

    # An L-moment is the integral of the quantile against a Legendre polynomial.
    nodes = np.linspace(-1, 1, 40_001)[1::2]
    quantiles = SCIPY[name](*fits["lmom"].estimate).ppf((nodes + 1) / 2)
    l_moments = (np.polynomial.legendre.legvander(nodes, 2).T * quantiles).mean(axis=1)
    expected = stats.lmoment(values, [1, 2, 3], standardize=False)
    assert l_moments[:free] == pytest.approx(expected[:free], rel=3e-3)

    family = SCIPY[name](*truth).dist
    start, fixed = SCIPY[name](*truth).args[: family.numargs], {"scale": truth[1]}
    fixed["loc" if name in ("gumbel", "gev") else "floc"] = truth[0]
    theirs = family(*family.fit(values, *start, **fixed))
    assert -1e-9 < fits["mle"].log_likelihood - theirs.logpdf(values).sum() < 1e-4
    assert SCIPY[name](*fits["mle"].estimate).isf(0.02) == pytest.approx(theirs.isf(0.02), rel=5e-4)


def test_gumbel_on_squares_is_scipys_gumbel_of_the_squares():
    values = stats.gumbel_r(20, 2).rvs(40, random_state=1)
    squares = stats.gumbel_r(*stats.gumbel_r.fit(values**2))
    fitted = fit(from_values(values), "gumbel-squared")
    assert fitted.level(50) == pytest.approx(np.sqrt(squares.isf(0.02)))
    assert fitted.log_likelihood == pytest.approx(
        (squares.logpdf(values**2) + np.log(2 * values)).sum()
    )


@pytest.fixture
def maxima(request):
    if request.param == "simulated":
        return stats.genextreme(0.1, 26, 3).rvs(40, random_state=2)
    table = request.getfixturevalue("textbook")(request.param)
    return table["wind_kmh"] / 3.6 if request.param == "lisbon" else table["sea_level_m"]


@pytest.mark.parametrize("maxima", ["simulated", "portpirie"], indirect=True)
def test_l_moment_fits_are_those_of_lmoments3(maxima):
    theirs = distr.gev.lmom_fit(maxima)
    ours = fit(from_values(maxima), "gev", "lmom").estimate
    assert ours == pytest.approx([theirs["loc"], theirs["scale"], -theirs["c"]], abs=1e-6)
    rows = np.sort(np.random.default_rng(0).gumbel(20, 2, (3, 25)))
    assert (
        pytest.approx(np.array([lmom_ratios(row, 3) for row in rows])) == l_moments_at_once(rows).T
    )


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("maxima", "name", "theirs"),
    [
        *[(data, "gumbel", "gumbel_r") for data in ("simulated", "lisbon")],
        *[(data, "gev", "genextreme") for data in ("simulated", "lisbon")],
        ("simulated", "gpd", "genpareto"),
    ],
    indirect=["maxima"],
)
def test_levels_are_those_of_pyextremes(maxima, sample_for, name, theirs):
    models = pytest.importorskip("pyextremes.models")
    values = maxima
    if name == "gpd":
        values = stats.genpareto(-0.1, 14, 2).rvs(200, random_state=1)
    chance, fixed = (-np.log(0.98) / 3, {"floc": 14}) if name == "gpd" else (0.02, {})
    expected = models.MLE(pd.Series(values), theirs, fixed).get_return_value(chance)[0]
    assert fit(sample_for(name, values), name).level(50) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("shape", [-0.2, 0.0, 0.3])
def test_the_gevs_analytic_derivatives_match_differences_of_scipy(shape):
    values, point = np.linspace(-1.5, 3, 12), np.array([[0.1], [0.2], [shape]])

    def by_scipy(points, _):
        location, log_scale, shape = points[..., None]
        return stats.genextreme.logpdf(values, -shape, location, np.exp(log_scale)).sum(axis=-1)

    expected = by_differences(by_scipy)(point, slice(None))
    for ours, theirs in zip(gev._log_likelihood(point, values[None]), expected, strict=True):
        assert ours == pytest.approx(theirs, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize(("name", "method"), PAIRS)
def test_a_batch_gives_what_its_samples_give_alone(name, method):
    family = registry.DISTRIBUTIONS[name]
    rows = np.sort(stats.gumbel_r(3, 1).rvs((6, 40), random_state=4))
    rows -= family.of_excesses * (rows[:, :1] - 0.01)
    alone = np.column_stack([family.estimators[method](row[None]) for row in rows])
    assert family.estimators[method](rows) == pytest.approx(alone, rel=5e-3, abs=5e-3)


@given(st.sampled_from(PAIRS), st.floats(-9, 9), st.integers(0, 1000))
def test_fits_are_indifferent_to_the_unit(sample_for, pair, exponent, seed):
    values, unit = 14 + np.random.default_rng(seed).weibull(1.3, 30) * 3, 10**exponent
    plain, scaled = (
        fit(sample_for(pair[0], values * each, 14.0 * each), *pair, resamples=100).return_levels[0]
        for each in (1, unit)
    )
    assert scaled.value / unit == pytest.approx(plain.value, rel=1e-5)
    assert scaled.upper / unit == pytest.approx(plain.upper, rel=2e-3)


def test_a_new_distribution_is_one_class_and_one_registration(monkeypatch):
    def by_moments(samples):
        return as_parameters(*mean_and_deviation(samples))

    class Normal(Distribution):
        name = title = "normal"
        free = ("location", "scale")
        estimators = dict.fromkeys(("mle", "mom"), by_moments)

        def hazard(self, values, parameters):
            return -stats.norm.logsf(values, *parameters[:2])

        def level(self, hazard, parameters):
            return stats.norm.isf(np.exp(-hazard), *parameters[:2])

        def log_density(self, values, parameters):
            return stats.norm.logpdf(values, *parameters[:2])

    monkeypatch.setitem(registry.DISTRIBUTIONS, "normal", Normal())
    values = np.random.default_rng(0).normal(20, 2, 30)
    fitted = fit(from_values(values), "normal", resamples=20_000)
    students = stats.t.interval(0.95, 29, values.mean(), stats.sem(values))
    assert fitted.parameter_intervals["location"] == pytest.approx(students, abs=0.02)
    profiled = fit(from_values(values), "normal", interval="profile")
    assert profiled.parameter_intervals["location"] == pytest.approx(students, abs=0.03)
    assert "normal" in [each.distribution for each in diagnose(fit(from_values(values))).rivals]
