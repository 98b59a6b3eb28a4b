"""Networks of simulated yearly maxima with a known 50-year speed, without any files."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy import stats

from pipeline.climate.regional.network import Network, StationWind
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.records.boundaries import keep_boundaries
from pipeline.records.stations import Station

YEARS = np.arange(1976, 2026)
CODE_M_S = {"I": 29.5, "II": 27.0, "III": 24.5}
REDUCED_50 = -np.log(-np.log(0.98))

# Latitude, longitude and wind area, from the province or the annex's line.
TOWNS = {
    "Den Helder": (52.94, 4.76, "I"),
    "Alkmaar": (52.63, 4.75, "I"),
    "Enkhuizen": (52.71, 5.27, "I"),
    "Terschelling": (53.39, 5.30, "I"),
    "Zandvoort": (52.37, 4.54, "II"),
    "Monster": (52.02, 4.17, "II"),
    "Gouda": (52.01, 4.71, "II"),
    "Amsterdam": (52.36, 4.88, "II"),
    "Domburg": (51.56, 3.51, "II"),
    "Terneuzen": (51.31, 3.83, "II"),
    "Lelystad": (52.50, 5.50, "II"),
    "Leeuwarden": (53.20, 5.80, "II"),
    "Veendam": (53.11, 6.88, "II"),
    "Hoogeveen": (52.72, 6.48, "III"),
    "Enschede": (52.22, 6.89, "III"),
    "Apeldoorn": (52.21, 5.97, "III"),
    "Zeist": (52.09, 5.23, "III"),
    "Breda": (51.59, 4.78, "III"),
    "Oss": (51.76, 5.52, "III"),
    "Venlo": (51.37, 6.15, "III"),
    "Roermond": (51.19, 5.99, "III"),
    "Maastricht": (50.85, 5.70, "III"),
}
IN_LIMBURG = ("Venlo", "Roermond", "Maastricht")


def right_map_m_s():
    return {name: CODE_M_S[area] for name, (_, _, area) in TOWNS.items()}


def gumbel_maxima(random, levels_m_s, scales_m_s, years=YEARS):
    """One row a station; half of the variance of the normal scores is shared."""
    own = random.standard_normal((len(levels_m_s), len(years)))
    scores = (own + random.standard_normal(len(years))) / np.sqrt(2)
    reduced = -np.log(-stats.norm.logcdf(scores))
    return np.c_[levels_m_s] + np.c_[scales_m_s] * (reduced - REDUCED_50)


def network_of(truth_m_s, seed=0, correction_sd=0.03, shared_sd=0.0):
    """Every third record is short. Each is off by a correction error of the stated size."""
    random = np.random.default_rng(seed)
    maxima = gumbel_maxima(random, list(truth_m_s.values()), [1.7] * len(truth_m_s))
    maxima *= np.exp(
        random.normal(0, correction_sd, (len(maxima), 1)) + random.normal(0, shared_sd)
    )
    winds = []
    for row, name in enumerate(truth_m_s):
        own = slice(-15 if row % 3 == 2 else 0, None)
        station = Station(900 + row, name, *TOWNS[name][:2], simulated=True)
        basic = maxima[row, own]
        raw = basic * random.uniform(0.75, 1.1)
        winds.append(StationWind(station, YEARS[own], raw, basic, basic, basic, correction_sd))
    return Network(tuple(winds), (), True, shared_sd)


@cache
def geography_from(*files):
    """The schematic outline, unless boundary files are given."""
    with TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        for path in files:
            keep_boundaries(workspace, path)
        return Geography.load(workspace)


def cbs_geography(shared):
    return geography_from(*sorted((shared / "data" / "boundaries").glob("*.geojson")))
