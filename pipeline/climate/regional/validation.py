"""How far the exposure correction and the field can be trusted."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from pipeline.climate.regional.field import Field
from pipeline.climate.regional.footing import PERIOD_YEARS, pooled_levels_m_s
from pipeline.climate.station.exposure import TEN_MINUTE_FACTOR
from pipeline.core.arrays import FloatArray
from pipeline.core.estimates import Z_95

NEIGHBOURS = 3


@dataclass(frozen=True)
class LeaveOneOut:
    """Each station's common-footing speed as the others predict it.

    `covered` counts the stations inside their 95% interval of prediction. `baseline_rmse_m_s` is
    the error of the plain mean of the other stations, which a field must beat.
    """

    predicted_m_s: FloatArray
    rmse_m_s: float
    bias_m_s: float
    covered: int
    baseline_rmse_m_s: float


@dataclass(frozen=True)
class NeighbourDifference:
    """RMS difference of the 50-year speed from the mean of the three nearest stations."""

    raw_m_s: float
    corrected_m_s: float

    @property
    def reduction(self) -> float:
        """The part of the raw difference that the correction takes away.

        >>> NeighbourDifference(raw_m_s=2.0, corrected_m_s=1.5).reduction
        0.25
        """
        return 1 - self.corrected_m_s / self.raw_m_s if self.raw_m_s else 0.0


@dataclass(frozen=True)
class Validation:
    """Raw and corrected speeds are both hourly means on one footing, so only exposure differs."""

    own_years: NeighbourDifference
    common_footing: NeighbourDifference
    own_years_loo_rmse_m_s: float


def leave_one_out(field: Field) -> LeaveOneOut:
    """Predict each station from the others: Rasmussen and Williams (2006), section 5.4.2."""
    levels_m_s = field.footing.levels_m_s
    log_m_s, sds = field.basic.kriging.leave_one_out()
    predicted_m_s = np.exp(log_m_s)
    others_m_s = (levels_m_s.sum() - levels_m_s) / (len(levels_m_s) - 1)
    return LeaveOneOut(
        predicted_m_s,
        rmse_m_s=_rms(predicted_m_s - levels_m_s),
        bias_m_s=float((predicted_m_s - levels_m_s).mean()),
        covered=int((np.abs(log_m_s - np.log(levels_m_s)) <= Z_95 * sds).sum()),
        baseline_rmse_m_s=_rms(others_m_s - levels_m_s),
    )


def validate(field: Field, measured_m_s: FloatArray, own_years_m_s: FloatArray) -> Validation:
    """The two arrays hold each station's raw and corrected 50-year speed from its own years."""
    positions_m = field.points.positions_m
    raw_m_s = pooled_levels_m_s([(w.years, w.measured_m_s) for w in field.stations], PERIOD_YEARS)
    own_years, common = (
        NeighbourDifference(
            neighbour_rms(positions_m, raw), neighbour_rms(positions_m, basic / TEN_MINUTE_FACTOR)
        )
        for raw, basic in ((measured_m_s, own_years_m_s), (raw_m_s, field.footing.levels_m_s))
    )
    return Validation(own_years, common, _rms(leave_one_out(field).predicted_m_s - own_years_m_s))


def neighbour_rms(positions_m: FloatArray, speeds_m_s: FloatArray) -> float:
    """RMS difference of each speed from the mean of its three nearest neighbours.

    The last of these four is 3 above the others, which are each 1 below theirs: √(12 / 4).

    >>> square_m = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
    >>> round(neighbour_rms(square_m, np.array([24, 24, 24, 27])), 3)
    1.732
    """
    distances_m = cdist(positions_m, positions_m)
    np.fill_diagonal(distances_m, np.inf)
    nearest = np.argsort(distances_m, axis=1)[:, : min(NEIGHBOURS, len(speeds_m_s) - 1)]
    return _rms(speeds_m_s - speeds_m_s[nearest].mean(axis=1))


def _rms(differences: FloatArray) -> float:
    return float(np.sqrt(np.mean(differences**2)))
