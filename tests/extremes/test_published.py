"""Coles (2001) and Kloet (2024), to the printed digit."""

import numpy as np
import pytest

from pipeline.core.workspace import Workspace
from pipeline.extremes.diagnostics.trend import moving_location
from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.samples import Series, peaks_over_threshold, yearly_maxima
from pipeline.records.ingest import ingest_files
from pipeline.records.store.contents import Store


@pytest.mark.parametrize(
    ("distribution", "method", "parameters", "log_likelihood"),
    [
        ("gev", "mle", (3.8747, 0.1980, -0.0501), 4.339),
        ("gumbel", "mle", (3.8694, 0.1949, 0), 4.218),
        ("gumbel", "lmom", (3.8685, 0.1943, 0), None),
    ],
)
def test_port_pirie(port_pirie, distribution, method, parameters, log_likelihood):
    fitted = fit(port_pirie, distribution, method, interval="none")
    assert fitted.estimate == pytest.approx(parameters, abs=5.1e-5)
    if log_likelihood:
        assert fitted.log_likelihood == pytest.approx(log_likelihood, abs=5e-4)


def test_port_pirie_gev_by_l_moments_differs_by_hoskings_approximation(port_pirie):
    """The printed shape comes from a two-term approximation; ours solves the equation."""
    fitted = fit(port_pirie, "gev", "lmom", interval="none")
    assert fitted.estimate == pytest.approx((3.8732, 0.2031, -0.0515), abs=3.5e-4)
    shape = fitted.parameters.shape
    l_skewness = 2 * (3**shape - 1) / (2**shape - 1) - 3
    c = 2 / (3 + l_skewness) - np.log(2) / np.log(3)
    assert -(7.8590 * c + 2.9554 * c**2) == pytest.approx(-0.0515, abs=5e-5)


def test_port_pirie_100_year_level_with_its_profile_interval(port_pirie):
    (level,) = fit(port_pirie, "gev", periods_years=[100]).return_levels
    assert (level.value, level.lower, level.upper) == pytest.approx((4.69, 4.49, 5.26), abs=0.005)


def test_port_pirie_standard_errors(port_pirie):
    fitted, step = fit(port_pirie, "gev", interval="none"), 1e-4 * np.eye(3)

    def height(offset):
        return fitted.model.log_likelihood(fitted.estimate + offset)

    bend = [
        [height(a + b) - height(a - b) - height(b - a) + height(-a - b) for a in step] for b in step
    ]
    errors = np.sqrt(np.diag(np.linalg.inv(np.array(bend) / -4e-8)))
    assert errors == pytest.approx([0.0279, 0.0202, 0.0982], abs=1e-4)


def test_rain(textbook, daily):
    series = daily(textbook("rain")["rain_mm"], "1914-01-01")
    fitted = fit(peaks_over_threshold(series, threshold=30, separation_hours=0))
    assert fitted.n == 152
    assert fitted.parameters.scale == pytest.approx(7.44, abs=0.005)
    assert fitted.parameters.shape == pytest.approx(0.184, abs=0.0006)
    assert fitted.log_likelihood == pytest.approx(-485.1, abs=0.05)
    # Exceeded once in 100 years on average, which is a yearly chance of 1 - exp(-1/100).
    assert fitted.level(-1 / np.expm1(-0.01)) == pytest.approx(106.3, abs=0.05)


def test_fremantle(textbook):
    table = textbook("fremantle")
    found = moving_location(table["year"].astype(int), table["sea_level_m"], "gev")
    per_year = found.slope.per_decade.value / 10
    assert per_year == pytest.approx(0.00203, abs=5e-6)
    assert found.location - per_year == pytest.approx(1.38, abs=0.005)
    assert (found.scale, found.shape) == pytest.approx((0.124, -0.125), abs=5e-4)
    assert found.log_likelihood == pytest.approx(49.9, abs=0.05)
    assert found.slope.p_value < 0.001 and found.slope.per_decade.lower > 0


@pytest.fixture(scope="module")
def station(shared, tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("published"))
    folder = shared / "data" / "daggegevens"
    ingest_files(workspace, [folder / f"etmgeg_{number}.zip" for number in (260, 330, 380)])

    def read(number):
        days = Store(workspace).daily(number)
        return Series(
            days["date"].to_numpy(), days["hourly_mean_m_s"].to_numpy(), np.zeros(len(days))
        )

    return read


@pytest.mark.parametrize(
    ("number", "years", "size", "period", "printed"),
    [
        (260, (1929, 1954), 26, 50, 26.4),
        (380, (1951, 1971), 21, 25, 18.4),
        (380, (1965, 1990), 26, 12.5, 19.7),
        (330, (1965, 1990), 20, 12.5, 26.5),
    ],
)
def test_kloets_station_fits(station, number, years, size, period, printed):
    fitted = fit(yearly_maxima(station(number), block="calendar", years=years), "gumbel", "mom")
    assert (fitted.n, round(float(fitted.level(period)), 1)) == (size, printed)


def test_peaks_read_with_their_rate_agree_with_the_maxima(station):
    """Kloet reads the peaks' distribution as though each peak were a year."""
    peaks = peaks_over_threshold(station(380), block="calendar", years=(1951, 1971))
    fitted = fit(peaks, "gumbel", "mom", interval="none")
    location, scale, _ = fitted.estimate
    assert fitted.level(25) == pytest.approx(18.4, abs=0.2)
    assert location - scale * np.log(-np.log(1 - 1 / 25)) < 16.1
