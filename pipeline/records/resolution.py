"""How coarsely a station's speeds are rounded."""

import numpy as np

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.records.options import KNOT_M_S
from pipeline.records.stations import Station

FIRST_DAY_IN_M_S = np.datetime64("1996-07-01")


def resolution_m_s(station: Station, dates: TimeArray) -> FloatArray:
    """The rounding step of each day's values: KNMI kept whole knots, then whole m/s.

    >>> days = np.array(["1996-06-30", "1996-07-01"], dtype="datetime64[D]")
    >>> resolution_m_s(Station(260, "De Bilt"), days).round(3).tolist()
    [0.514, 1.0]
    """
    if station.own_mast:
        return np.full(len(dates), station.rounding_m_s)
    return np.where(np.asarray(dates) < FIRST_DAY_IN_M_S, KNOT_M_S, 1.0)
