"""Moments and L-moments of many samples at once, one sample to a row."""

import numpy as np

from pipeline.core.arrays import FloatArray


def mean_and_deviation(samples: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The standard deviation has divisor n, as in Kloet (2024), equation 3.6.

    >>> mean_and_deviation(np.array([[20.0, 24]]))
    (array([22.]), array([2.]))
    """
    mean = samples.mean(axis=1)
    centred = samples - mean[:, None]
    return mean, np.sqrt(np.vecdot(centred, centred) / samples.shape[1])


def l_moments(samples: FloatArray) -> FloatArray:
    """The mean, the L-scale and the L-skewness of sorted rows.

    A lone sample goes to lmoments3. It takes one sample a call, so resamples go to
    `l_moments_at_once`.
    """
    if len(samples) > 1:
        return l_moments_at_once(samples)
    import lmoments3

    return np.array(lmoments3.lmom_ratios(samples[0], nmom=3))[:, None]


def l_moments_at_once(samples: FloatArray) -> FloatArray:
    """The unbiased estimators are weighted sums of the sorted values (Hosking 1990).

    >>> l_moments_at_once(np.array([[1.0, 2, 6]])).round(2).ravel().tolist()
    [3.0, 1.67, 0.6]
    """
    size = samples.shape[1]
    rank = np.arange(size)
    first = rank / (size - 1)
    second = first * (rank - 1) / (size - 2)
    weights = np.array([np.ones(size), 2 * first - 1, 6 * second - 6 * first + 1]) / size
    # A matrix product would start BLAS threads, which cost more than they save on one so thin.
    moments: FloatArray = np.vecdot(weights[:, None], samples)
    moments[2] /= moments[1]
    return moments


def gamma(values: FloatArray) -> FloatArray:
    """scipy is imported here because the default fit, which must answer at once, needs none."""
    from scipy import special

    return np.asarray(special.gamma(values))
