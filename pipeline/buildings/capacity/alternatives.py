"""The answer again: with a guess taken another way, and for each variant of the extension."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from pipeline.buildings.capacity.decision import Decision, StoreyCount
from pipeline.buildings.capacity.structure import FactorSets, Variant
from pipeline.buildings.dynamics.assessment import DynamicResponse, assess_dynamics
from pipeline.buildings.dynamics.properties import damping_ratio, sway_frequency_hz
from pipeline.buildings.loads.series import FIRST_YEARS, LoadSeries
from pipeline.buildings.loads.storeys import Loads, SiteLoads
from pipeline.buildings.loads.tower_moments import tower_moments
from pipeline.buildings.loads.verdict import YEARS_FROM_DESIGN_TO_COMPLETION
from pipeline.buildings.model import Building, Extension
from pipeline.buildings.shape import DIRECTIONS
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.checks import Check, by_unity

MATTERS_FROM = 0.10
# Below this height offices take c_s c_d as 1: EN 1991-1-4:2005, 6.2 (1).
_LOW_BUILDING_M = 15
_FOUNDATION_DEPTH_M = 1.0
# The limit that Kloet's (2024) design team kept to, and f_ck / 1.5 of C12/15 and C30/37.
_STRICT_INCREASE = 0.10
_STRENGTHS_N_MM2 = (8.0, 20.0)
_FREQUENCY_DOUBT = 1.25


@dataclass(frozen=True)
class Outcome:
    """The figures of an answer. The moment is the highest of any direction and load case.

    `rise` is the highest of the storey loads over the recomputed original design, and
    `governing` the check with the highest unity.
    """

    decision: Decision
    loads: tuple[Loads, ...]
    moment_knm: float
    rise: float
    governing: Check | None
    count: StoreyCount | None

    def differs_from(self, other: "Outcome") -> bool:
        """Whether a figure moves by over a tenth, or the verdict or the count at all."""
        pairs = [(self.moment_knm, other.moment_knm), (1 + self.rise, 1 + other.rise)]
        if self.governing and other.governing:
            if self.governing.holds != other.governing.holds:
                return True
            pairs.append((self.governing.unity, other.governing.unity))
        if len({each.storeys_that_fit for each in (self.count, other.count) if each}) > 1:
            return True
        return any(round(abs(a / b - 1), 6) > MATTERS_FROM for a, b in pairs if 0 < b < math.inf)


@dataclass(frozen=True)
class Guess:
    """What the answer would be if `key` of the site file were `instead`, and not as `taken`."""

    key: str
    taken: str | float | None
    instead: str | float
    outcome: Outcome


def outcome_of(decision: Decision, dynamics: DynamicResponse | None) -> Outcome:
    """The figures of the building as planned."""
    series, added = decision.series, decision.planned.added
    loads = tuple(series.today(added, each) for each in DIRECTIONS)
    of_towers_knm = [m for tower in decision.towers for m in tower.by_case.values()]
    moment_knm = max(*(each.base_moment_knm for each in loads), *of_towers_knm)
    rise = max(x.base_moment_knm / series.original(x.direction).base_moment_knm for x in loads) - 1
    checks = by_unity((*decision.planned.checks, *(dynamics.checks if dynamics else ())))
    return Outcome(decision, loads, moment_knm, rise, next(iter(checks), None), decision.count)


def guesses_that_matter(outcome: Outcome) -> tuple[Guess, ...]:
    """Each guess or default that moves the answer, taken another way one at a time."""
    series = outcome.decision.series
    building, climate = series.building, _code_wind(series.climate)
    tried = [
        Guess(key, taken, instead, _answer(LoadSeries(other, wind)))
        for key, taken, instead, other, wind in _other_winds(building, climate)
    ]
    # These leave today's loads as they are.
    tried += [
        Guess(key, taken, instead, _answer(LoadSeries(other, wind, series.todays_cases)))
        for key, taken, instead, other, wind in (
            *_other_originals(series, climate),
            *_other_limits(building, climate),
        )
    ]
    return tuple(each for each in tried if each.outcome.differs_from(outcome))


def variant_outcomes(building: Building, climate: WindClimate) -> dict[str, Outcome]:
    """By the name of each variant."""
    return {
        each.name: _answer(LoadSeries(_as_variant(building, each), _code_wind(climate)))
        for each in building.variants
    }


def _code_wind(climate: WindClimate) -> WindClimate:
    return replace(climate, measured=None, measured_one_year_m_s=None)


def _answer(series: LoadSeries) -> Outcome:
    building = series.building
    dynamics = assess_dynamics(building, series.climate)
    cases = tuple(series.today(building.added_storeys, each) for each in DIRECTIONS)
    towers = tower_moments(dynamics, SiteLoads(cases, ()), building.final_state)
    return outcome_of(Decision(series, towers), dynamics)


_Other = tuple[str, Any, Any, Building, WindClimate]


def _other_winds(building: Building, climate: WindClimate) -> Iterator[_Other]:
    def unless_stated(key: str, *values: Any) -> Iterator[_Other]:
        for value in values if key in building.assumed else ():
            other = replace(building, **{key: value})
            yield f"building.{key}", getattr(building, key), value, other, climate

    # One word for every direction is a guess, even where it is stated.
    if climate.sectors is None and climate.annex.has_wind_areas:
        for word in ("urban", "rural", "coast"):
            if word != climate.terrain and (word, climate.wind_area) != ("coast", "III"):
                yield (
                    "site.terrain",
                    climate.terrain,
                    word,
                    building,
                    replace(climate, terrain=word),
                )
    if climate.sectors:
        yield from unless_stated("bearing_deg", 0.0, 90.0)
    if building.final_shape.height_m < _LOW_BUILDING_M:
        yield from unless_stated("structural_factor", 1.0)
    # Steel has the least damping, and a smooth face the least friction.
    yield from unless_stated("material", "steel")
    yield from unless_stated("surface", "smooth")
    if building.walls and "foundation_depth_m" in building.assumed:
        deeper = replace(building.shape, foundation_depth_m=_FOUNDATION_DEPTH_M)
        other = replace(building, shape=deeper)
        yield "building.foundation_depth_m", 0.0, _FOUNDATION_DEPTH_M, other, climate
    for key, taken, value in _other_dynamics(building):
        assert building.dynamics is not None
        other = replace(building, dynamics=replace(building.dynamics, **{key: value}))
        yield f"dynamics.{key}", taken, value, other, climate


def _other_dynamics(building: Building) -> Iterator[tuple[str, float, Any]]:
    if (dynamics := building.dynamics) is None:
        return
    height_m = building.final_shape.height_m
    if not (dynamics.frequency_hz or dynamics.deflection_m):
        taken_hz = sway_frequency_hz(dynamics, height_m, "width").value
        yield "frequency_hz", taken_hz, taken_hz / _FREQUENCY_DOUBT
    if not dynamics.damping_ratio:
        taken = damping_ratio(dynamics, building.material, height_m).value
        yield "damping_ratio", taken, taken / 2


def _other_originals(series: LoadSeries, climate: WindClimate) -> Iterator[_Other]:
    building, code = series.building, series.original_code
    if code == "tgb1955":
        for area in () if climate.tgb1955_area else ("coast", "coastline"):
            yield "site.tgb1955_area", "inland", area, building, replace(climate, tgb1955_area=area)
        if "tgb1955_pressure" in building.assumed:
            moderate = replace(climate, tgb1955_moderate=True)
            yield "building.tgb1955_pressure", "high", "moderate", building, moderate
    if code == "tgb1972":
        taken_m, doubt_m = climate.distance_to_coast_m, climate.distance_doubt_m
        others_m = {0.0} if taken_m is None else {max(taken_m - doubt_m, 0), taken_m + doubt_m}
        for each_m in sorted(others_m - {taken_m}):
            wind = replace(climate, distance_to_coast_m=each_m)
            yield "site.distance_to_coast_m", taken_m, each_m, building, wind
    if building.extension and not series.design_code:
        for each in (key for key in climate.codes if key != "eurocode"):
            yield "building.design_code", None, each, replace(building, design_code=each), climate
    if building.built and code and not building.design_code:
        designed = building.built - YEARS_FROM_DESIGN_TO_COMPLETION
        earlier = [each for each, year in FIRST_YEARS.items() if year <= designed][-1:]
        for each in set(earlier) & set(climate.codes) - {code}:
            yield "building.design_code", code, each, replace(building, design_code=each), climate


def _other_limits(building: Building, climate: WindClimate) -> Iterator[_Other]:
    checked = building.walls or building.capacity or building.timber_walls
    if checked and "consequence_class" in building.assumed:
        for name in ("CC1", "CC3"):
            other = replace(building, consequence_class=name)
            yield "building.consequence_class", building.consequence_class, name, other, climate
    if capacity := building.capacity:
        others: dict[str, tuple[Any, ...]] = {
            "allowed_increase": (_STRICT_INCREASE,),
            "concrete_strength_n_mm2": _STRENGTHS_N_MM2,
            "safety_level": ("new",),
        }
        for key in (each for each in others if each in capacity.assumed):
            for value in others[key]:
                other = replace(building, capacity=replace(capacity, **{key: value}))
                yield f"capacity.{key}", getattr(capacity, key), value, other, climate


def _as_variant(building: Building, variant: Variant) -> Building:
    def given(*keys: str) -> dict[str, Any]:
        return {key: value for key in keys if (value := getattr(variant, key))}

    plan = given("storey_heights_m", "width_m", "depth_m")
    extension = replace(building.extension, **plan) if building.extension else Extension(**plan)
    if capacity := building.capacity:
        sets = vars(capacity.factors) | {k: v for k, v in vars(variant.factors).items() if v}
        capacity = replace(
            capacity,
            floors=(*capacity.floors, *variant.floors),
            factors=FactorSets(**sets),
            **given("added_floor", "added_roof"),
        )
    # A study holds for the shape that it was made of.
    studies = building.studies if extension == building.extension else ()
    return replace(building, extension=extension, capacity=capacity, studies=studies, variants=())
