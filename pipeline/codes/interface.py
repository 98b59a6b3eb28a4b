"""What every code offers: its own definition of speed, and a pressure with the steps to it."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError, suggestion
from pipeline.core.notices import Notice, Words

if TYPE_CHECKING:
    from pipeline.codes.load_rule import LoadedBuilding, LoadRule

AIR_DENSITY_KG_M3 = 1.25
DUTCH_TERRAINS = ("rural", "urban", "coast")
HIGHEST_M = 1000.0
SPEED_RANGE_M_S = (1.0, 100.0)


@dataclass(frozen=True)
class SpeedDefinition:
    """`reference_years` are the records that Kloet (2024) holds against a Dutch code."""

    words: Words
    averaging_s: int
    basis: Literal["measured", "potential", "basic"]
    period_years: float
    reference_years: tuple[int, int] | None = None


@dataclass(frozen=True)
class Step:
    """One line of a calculation. `key` names it in JSON; an array holds a value per height.

    `symbol` and `formula` write subscripts as `q_p` and powers as `v^2`.
    """

    key: str
    symbol: str
    value: float | FloatArray
    unit: str = ""
    formula: Words = ""
    clause: Words = ""


@dataclass(frozen=True)
class Case:
    """Checked input to a code's formula. `area` and `terrain` are empty where none applies."""

    heights_m: FloatArray
    area: str
    terrain: str
    speed_m_s: float | None


@dataclass(frozen=True)
class Pressure:
    """Velocity pressure at each height of `case`, from the speed that the code defines."""

    case: Case
    pressure_kn_m2: FloatArray
    speed_m_s: float
    steps: tuple[Step, ...]
    notices: tuple[Notice, ...] = ()

    def step(self, key: str) -> float | FloatArray:
        """The value of the step with this key."""
        return {step.key: step.value for step in self.steps}[key]


@dataclass(frozen=True)
class Code:
    """`formula` takes a Case and, as keyword-only parameters, the inputs of this code alone.

    The first of `terrains` is the default. With `speed_replaces_area`, a given speed is enough.
    A code without `load_rule` gives a pressure only.
    """

    key: str
    title: Words
    speed: SpeedDefinition
    speeds_m_s: Mapping[str, float]
    formula: Callable[..., Pressure]
    terrains: tuple[str, ...] = ()
    speed_replaces_area: bool = False
    load_rule: "Callable[[LoadedBuilding], LoadRule] | None" = None

    @property
    def areas(self) -> tuple[str, ...]:
        """The names of its wind areas; none where the speed must be given."""
        return tuple(self.speeds_m_s)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The names of the inputs that only this code takes."""
        parameters = inspect.signature(self.formula).parameters.values()
        return tuple(each.name for each in parameters if each.kind is each.KEYWORD_ONLY)

    def speed_m_s(self, area: str) -> float:
        """The code's own speed in a wind area, as `speed` defines it."""
        return self.speeds_m_s[self._area(area)]

    def pressure(
        self,
        heights_m: ArrayLike,
        area: str | None = None,
        terrain: str | None = None,
        speed_m_s: float | None = None,
        **inputs: object,
    ) -> Pressure:
        """The pressure at each height, from the code's speed for `area` or from `speed_m_s`."""
        for name in inputs:
            if name not in self.inputs:
                known = ", ".join(self.inputs) or "none"
                raise InputError(f"{self.title} takes no {name}. Its own inputs: {known}.")
        if speed_m_s is not None:
            require_between("The speed in m/s", speed_m_s, *SPEED_RANGE_M_S)
        if area is None and self.areas and (speed_m_s is None or not self.speed_replaces_area):
            instead = ", or a speed" if self.speed_replaces_area else ""
            raise InputError(f"{self.title} needs an area ({', '.join(self.areas)}){instead}.")
        heights, area = _heights(heights_m), "" if area is None else self._area(area)
        return self.formula(Case(heights, area, self._terrain(terrain), speed_m_s), **inputs)

    def _area(self, area: str) -> str:
        if not self.areas:
            raise InputError(f"{self.title} has no wind areas here. Leave the area out.")
        return choose(area, self.areas, f"an area of {self.title}")

    def _terrain(self, terrain: str | None) -> str:
        if terrain is None:
            return self.terrains[0] if self.terrains else ""
        if self.terrains:
            return choose(terrain, self.terrains, f"a terrain of {self.title}")
        # One site's terrain can be handed to every code; those without terrains pass it over.
        choose(terrain, DUTCH_TERRAINS, "a terrain")
        return ""


def choose(word: str, known: Iterable[str], what: str) -> str:
    """The known spelling of `word`, whatever its case."""
    by_folded = {name.casefold(): name for name in known}
    if (folded := str(word).strip().casefold()) in by_folded:
        return by_folded[folded]
    names = by_folded.values()
    # Among Roman numerals the nearest spelling is no guide.
    nearest = suggestion(str(word), names) if len(folded) > 4 else ""
    raise InputError(f"'{word}' is not {what}.{nearest} Choose from: {', '.join(names)}.")


def require_between(what: str, value: float, low: float, high: float) -> None:
    """Refuse a value outside the closed range, or one that is no number."""
    if not low <= value <= high:
        raise InputError(f"{what} must lie between {low:g} and {high:g}, not {value:g}.")


def velocity_pressure_kn_m2(speed_m_s: FloatArray) -> FloatArray:
    """½ ρ v² with ρ = 1.25 kg/m³, EN 1991-1-4:2005, (4.10).

    >>> velocity_pressure_kn_m2(np.array([40.0]))
    array([1.])
    """
    return 0.5 * AIR_DENSITY_KG_M3 * speed_m_s**2 / 1000


def _heights(heights_m: ArrayLike) -> FloatArray:
    try:
        heights = np.atleast_1d(np.asarray(heights_m, dtype=np.float64))
    except (TypeError, ValueError):
        raise InputError(f"Heights must be numbers in metres, not {heights_m!r}.") from None
    if heights.ndim > 1 or not heights.size:
        raise InputError("Give one height, or a flat list of heights, in metres.")
    if not (heights.min() > 0 and heights.max() <= HIGHEST_M):
        impossible = heights[~((heights > 0) & (heights <= HIGHEST_M))]
        raise InputError(
            f"A height of {impossible[0]:g} m is impossible. "
            f"Give metres above the ground, over 0 and up to {HIGHEST_M:g}."
        )
    return heights
