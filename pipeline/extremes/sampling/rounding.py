"""A rounded speed stands for an interval one step wide."""

import numpy as np

from pipeline.core.arrays import FloatArray

# Whole knots are stored to 0.1 m/s, which puts them up to a tenth of a step off their grid.
_GRID_TOLERANCE = 0.2


def true_thresholds(above: FloatArray, resolution: FloatArray, threshold: float) -> FloatArray:
    """For each value above the threshold, the lower edge of the first step above it on its grid.

    In whole m/s, "above 12" and "above 12.9" both mean that the wind was above 12.5.

    >>> true_thresholds(np.array([13.0, 15.0]), np.ones(2), threshold=12.9).tolist()
    [12.5, 12.5]
    """
    steps, grid = np.unique(resolution, return_inverse=True)
    lowest = np.full(len(steps), np.inf)
    np.minimum.at(lowest, grid, above)
    rounded = steps > 0
    steps_up = (lowest - threshold) / np.where(rounded, steps, 1)
    unseen = np.maximum(np.ceil(steps_up - _GRID_TOLERANCE) - 1, 0)
    return np.where(rounded, lowest - (unseen + 0.5) * steps, threshold)[grid]
