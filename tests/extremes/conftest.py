"""Samples and records that the statistical tests share."""

import numpy as np
import pytest

from pipeline.extremes.sampling.samples import Sample, Series, from_values


@pytest.fixture(scope="session")
def textbook(shared):
    def read(name):
        return np.genfromtxt(shared / "textbook" / f"{name}.csv", delimiter=",", names=True)

    return read


@pytest.fixture(scope="session")
def port_pirie(textbook):
    return from_values(textbook("portpirie")["sea_level_m"])


@pytest.fixture(scope="session")
def as_peaks():
    """Values as storm peaks whose unrounded speeds all lay above `cut`."""

    def make(values, cut, step=0.0, rate=3.0):
        size = len(values)
        return Sample(
            "pot", values, np.full(size, step), size / rate, threshold=cut, cuts=np.full(size, cut)
        )

    return make


@pytest.fixture(scope="session")
def daily():
    """A daily series from its values."""

    def make(values, first="1990-07-01", step=0.0):
        values = np.array(values, dtype=float)
        times = np.datetime64(first) + np.arange(len(values))
        return Series(times, values, np.zeros(len(values)) + step)

    return make
