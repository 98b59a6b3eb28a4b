import numpy as np
import pytest
from scipy.spatial.distance import cdist

from pipeline.climate.regional import kriging
from pipeline.climate.regional.kriging import Kriging, Points


def scattered(count, seed):
    positions_m = np.random.default_rng(seed).uniform(0, 250e3, (count, 2))
    return Points(positions_m, positions_m[:, 0] / 2, positions_m[:, 0], np.zeros(count, int))


def truth(points):
    return 3.3 - points.to_north_sea_m / 2e6 + 0.05 * np.sin(points.positions_m[:, 1] / 50e3)


def observed(count=30, seed=0):
    points = scattered(count, seed)
    return points, truth(points) + np.random.default_rng(seed).normal(0, 0.03, count)


def test_one_model_is_the_textbook_gaussian_process(monkeypatch):
    settings = {"_RANGES_M": 60e3, "_SHORE_DECAYS_M": 10e3, "_FIELD_SDS": 0.05, "_NUGGET_SDS": 0.04}
    for name, value in (settings | {"_STEP_SDS": 0}).items():
        monkeypatch.setattr(kriging, name, (value,))

    def covariance(first, second):
        lag = np.sqrt(3) * cdist(first.positions_m, second.positions_m) / 60e3
        shore = np.exp(-np.add.outer(first.to_open_water_m, second.to_open_water_m) / 10e3)
        inland = np.outer(first.to_north_sea_m, second.to_north_sea_m) / 1e10
        return 0.05**2 * (1 + lag) * np.exp(-lag) + 1 + 0.15**2 * (shore + inland)

    (points, values), targets = observed(), scattered(6, seed=1)
    noisy = covariance(points, points) + (0.03**2 + 0.04**2) * np.eye(30)
    weights = np.linalg.solve(noisy, covariance(points, targets))
    mean = values.mean() + (values - values.mean()) @ weights
    posterior = covariance(targets, targets) - covariance(targets, points) @ weights
    posterior += 0.04**2 * np.eye(6)

    fitted = Kriging(points, values, np.full(30, 0.03))
    assert np.allclose(fitted.predict(targets), (mean, np.sqrt(np.diag(posterior))), atol=1e-5)
    shares = np.array([0.5, 0.5, -0.25, -0.25, -0.25, -0.25])
    expected = shares @ mean, np.sqrt(shares @ posterior @ shares)
    monkeypatch.setattr(kriging, "_CACHED_ROWS", 4)  # Pairs within a block and across two.
    assert fitted.combine(targets, shares) == pytest.approx(expected, abs=1e-5)


def test_leave_one_out_is_a_fresh_fit_without_the_station():
    points, values = observed(12)
    values[0] += 0.3
    sds = np.full(12, 0.03)
    predicted, _ = Kriging(points, values, sds).leave_one_out()
    for row in (0, 5, 11):
        rest = np.arange(12) != row
        afresh, _ = Kriging(points[rest], values[rest], sds[rest]).predict(points[~rest])
        assert predicted[row] == pytest.approx(afresh[0], abs=1e-4)


def test_a_smooth_field_is_recovered_and_covered():
    targets, scores = scattered(200, seed=99), []
    for seed in range(8):
        mean, sd = Kriging(*observed(40, seed), np.full(40, 0.03)).predict(targets)
        assert np.std(mean - truth(targets)) < 0.025
        scores.append((mean - truth(targets)) / sd)
    assert np.mean(np.abs(scores) < 1.96) > 0.9
    assert np.std(scores) > 0.5


def test_two_stations_on_one_spot_are_averaged():
    points = scattered(3, seed=0)[np.array([0, 0, 1, 2])]
    mean, _ = Kriging(points, np.array([3.1, 3.3, 3.2, 3.2]), np.zeros(4)).predict(points)
    assert mean == pytest.approx(3.2, abs=1e-3)
