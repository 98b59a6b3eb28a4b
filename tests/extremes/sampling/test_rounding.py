import numpy as np
import pytest
from scipy import stats

from pipeline.extremes.fitting.fit import fit
from pipeline.extremes.sampling.rounding import true_thresholds
from pipeline.extremes.sampling.samples import peaks_over_threshold

KNOT = 1852 / 3600


@pytest.mark.parametrize(
    ("above", "step", "threshold", "expected"),
    [
        ([13, 15], 1, 12, 12.5),
        ([13, 15], 1, 12.95, 12.5),
        ([15, 17], 1, 12, 12.5),
        # 24 knots is stored as 12.3 and is not above 12.3, so the cut is at 24.5 knots.
        ([13.9], KNOT, 12.3, 24.5 * KNOT),
        ([12.9], KNOT, 12.3, 24.5 * KNOT),
        ([13.37], 0, 12.3, 12.3),
    ],
)
def test_the_cut_is_the_lower_edge_of_the_first_step(above, step, threshold, expected):
    cuts = true_thresholds(np.array(above, float), np.full(len(above), step, float), threshold)
    assert cuts == pytest.approx(expected, abs=0.05)


def test_the_likelihood_of_rounded_peaks_is_scipys_for_censored_data(as_peaks):
    values = stats.genpareto(-0.1, 12.5, 2.5).rvs(300, random_state=1).round()
    intervals = stats.CensoredData(interval=np.column_stack([values - 0.5, values + 0.5]))
    shape, _, scale = stats.genpareto.fit(intervals, 0.0, floc=12.5, scale=2.5)
    fitted = fit(as_peaks(values, 12.5, step=1), interval="none")
    assert fitted.estimate == pytest.approx([12.5, scale, shape], abs=1e-3)


@pytest.mark.parametrize("grid", ["whole", "knots, then whole", "scaled"])
@pytest.mark.parametrize(
    ("distribution", "method"),
    [("exponential", "mle"), ("gpd", "mle"), ("gpd", "mom"), ("gpd", "lmom")],
)
def test_rounding_does_not_move_the_level(daily, grid, distribution, method):
    rng = np.random.default_rng(2)
    speeds = np.maximum(rng.gumbel(6, 2, 365 * 600), 0)
    steps = {
        "whole": 1.0,
        "knots, then whole": np.where(np.arange(len(speeds)) < len(speeds) / 2, KNOT, 1),
        "scaled": rng.uniform(0.8, 1.3, 12)[rng.integers(12, size=len(speeds))],
    }[grid]
    rounded = (speeds / steps).round() * steps

    def level(series):
        peaks = peaks_over_threshold(series, threshold=12)
        return fit(peaks, distribution, method, interval="none").level(50)

    true = level(daily(speeds))
    assert level(daily(rounded, step=steps)) == pytest.approx(true, rel=0.015)
    if grid == "whole":
        assert level(daily(rounded)) != pytest.approx(true, rel=0.04)
