"""Every distribution that can be fitted. A new one needs a module, a line here and a title."""

from pipeline.core.errors import InputError, suggestion
from pipeline.extremes.distributions.base import Distribution
from pipeline.extremes.distributions.exponential import Exponential
from pipeline.extremes.distributions.gev import GeneralisedExtremeValue
from pipeline.extremes.distributions.gpd import GeneralisedPareto
from pipeline.extremes.distributions.gumbel import Gumbel
from pipeline.extremes.distributions.gumbel_squared import GumbelSquared
from pipeline.extremes.distributions.weibull import Weibull

_ALL = Gumbel, GumbelSquared, Weibull, GeneralisedExtremeValue, GeneralisedPareto, Exponential
DISTRIBUTIONS: dict[str, Distribution] = {each.name: each() for each in _ALL}


def suited_to(kind: str) -> list[Distribution]:
    """The distributions that can be fitted to a sample of this kind."""
    return [each for each in DISTRIBUTIONS.values() if kind in each.samples]


def find_distribution(name: str) -> Distribution:
    """By its name; an unknown one is refused with the nearest."""
    if name not in DISTRIBUTIONS:
        remedy = suggestion(name, DISTRIBUTIONS) or f" Choose from {', '.join(DISTRIBUTIONS)}."
        raise InputError(f"Unknown distribution '{name}'.{remedy}")
    return DISTRIBUTIONS[name]
