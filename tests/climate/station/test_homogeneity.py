import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.climate.station.homogeneity import LevelShift, find_steps, homogeneous_years
from pipeline.climate.station.screening import Archive

YEARS = np.arange(1951, 2021)


def means(seed):
    return 7 * np.random.default_rng(seed).normal(1, 0.04, len(YEARS))


@given(st.integers(0, 10_000), st.integers(1958, 2014), st.sampled_from([0.7, 1.4]))
def test_a_planted_step_is_found_in_its_year(seed, year, factor):
    (step,) = find_steps(YEARS, means(seed) * np.where(year <= YEARS, factor, 1))
    assert step.year == year
    assert step.change == pytest.approx(factor - 1, abs=0.1)


@given(st.integers(0, 10_000))
def test_weather_and_a_slow_drift_are_no_break(seed):
    assert not find_steps(YEARS, means(seed) * np.linspace(1.1, 0.9, len(YEARS)))


@pytest.mark.parametrize(
    ("break_years", "expected"),
    [([1961], (1961, 2020)), ([1961, 2016], (1961, 2015)), ([], (1951, 2020))],
)
def test_the_latest_stretch_that_is_long_enough_is_used(break_years, expected):
    assert (
        homogeneous_years([LevelShift(year, 7, 5) for year in break_years], 1951, 2020) == expected
    )


def test_the_documented_moves_are_found(real_workspace):
    archive = Archive(real_workspace)
    assert archive.record(260).homogeneous_years[0] in range(1959, 1963)
    # Kloet (2024): Maastricht moved to the airport in 1951.
    assert archive.record(380).homogeneous_years[0] == 1951
    assert archive.record(330).homogeneous_years is None
