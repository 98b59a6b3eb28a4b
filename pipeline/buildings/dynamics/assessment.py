"""The dynamic response of a site's building, in the code's wind and in the measured one."""

from collections.abc import Iterator
from dataclasses import dataclass

from pipeline.buildings.dynamics import standing
from pipeline.buildings.dynamics.accelerations import (
    CNR,
    METHODS,
    Comfort,
    MethodResult,
    assess_comfort,
)
from pipeline.buildings.dynamics.design import DesignResponse, design_response
from pipeline.buildings.dynamics.tower import Tower, assumptions, doubts, towers
from pipeline.buildings.dynamics.wind import measured_one_year, one_year_factor, tower_wind
from pipeline.buildings.shape import DIRECTIONS
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.comfort import LIMIT_FREQUENCIES_HZ
from pipeline.codes.foreign.cnr import NEEDED_FROM_SLENDERNESS
from pipeline.codes.interface import Step
from pipeline.core.estimates import Estimate

MOTIONS = ("along", "across", "torsion", "combined")
USES = {"residential": "living", "office": "working"}
ADJECTIVES = {
    "along": "along-wind",
    "across": "across-wind",
    "torsion": "torsional",
    "combined": "combined",
}
# The methods differ among themselves by far more than the rest of the limit.
_NARROW_UNITY = 0.9
_AMPLE_UNITY = 0.5


@dataclass(frozen=True)
class MeasuredComfort:
    """At the measured one-year speed, and at the ends of its 95% interval."""

    best: Comfort
    lower: Comfort
    upper: Comfort


@dataclass(frozen=True)
class ComfortVerdict:
    """Of the code's wind. `sentence` adds what the measured wind gives."""

    met: bool
    governing: MethodResult
    sentence: str


@dataclass(frozen=True)
class DynamicResponse:
    """`design` holds one result per wind direction, or one for a tower that is the same in both."""

    one_year_factor: Step
    comfort: Comfort
    measured_comfort: MeasuredComfort | None
    design: tuple[DesignResponse, ...]
    measured_design: tuple[DesignResponse, ...]
    measured_m_s: Estimate | None
    verdict: ComfortVerdict
    notices: tuple[str, ...]

    @property
    def towers(self) -> tuple[Tower, ...]:
        return tuple(each.tower for each in self.design)

    @property
    def side_notices(self) -> tuple[str, ...]:
        """Those of `warnings` that cannot turn the verdict, and need not be on page one."""
        designs = (*self.design, *self.measured_design)
        lesser = [text for each in designs for text in each.chart_warnings]
        tower = self.towers[0]
        is_stocky = tower.prism.slenderness < NEEDED_FROM_SLENDERNESS
        if is_stocky and self.verdict.governing.unity < _AMPLE_UNITY:
            lesser += assumptions(tower)
        return tuple(dict.fromkeys(lesser))

    def json_rows(self) -> list[dict[str, object]]:
        """One row per method, for the wind direction that is worst in the code's wind."""
        rows: list[dict[str, object]] = []
        for result in map(self.comfort.worst, METHODS):
            measured = None
            if winds := self.measured_comfort:
                measured = _accelerations(winds.best.like(result)) | {
                    "unity_lower": winds.lower.like(result).unity,
                    "unity_upper": winds.upper.like(result).unity,
                }
            rows.append(
                {
                    "method": result.method,
                    "direction": result.direction,
                    **_accelerations(result),
                    "governs": result is self.verdict.governing,
                    "standing": standing.weakest(result.method, tuple(result.motions)),
                    "measured": measured,
                }
            )
        return rows


def assess_dynamics(site_file: SiteFile, climate: WindClimate) -> DynamicResponse | None:
    """None for a site file without `[dynamics]`."""
    if site_file.dynamics is None:
        return None
    sides = towers(site_file, climate)
    front = sides["width"]
    symmetric = front.shape == sides["depth"].shape and front.along.value == front.across.value
    directions = DIRECTIONS[:1] if symmetric else DIRECTIONS
    height_m = front.shape.height_m
    given_factor = site_file.building.structural_factor if site_file.building else None
    c_prob = one_year_factor(climate)
    one_year_m_s = float(c_prob.value) * climate.code_speed_m_s

    def comfort_at(basic_m_s: float) -> Comfort:
        wind = tower_wind(climate, height_m, basic_m_s)
        return assess_comfort(sides, directions, wind, one_year_m_s)

    def design_at(basic_m_s: float) -> tuple[DesignResponse, ...]:
        wind = tower_wind(climate, height_m, basic_m_s)
        return tuple(
            design_response(sides[each], wind, given_factor, dutch=climate.dutch)
            for each in directions
        )

    comfort, design = comfort_at(one_year_m_s), design_at(climate.code_speed_m_s)
    measured_comfort = None
    if speed := measured_one_year(climate):
        measured_comfort = MeasuredComfort(
            *map(comfort_at, (speed.value, speed.lower, speed.upper))
        )
    measured_design = design_at(climate.measured.value) if climate.measured else ()

    notices = [
        *(text for each in design for text in _instabilities(each, symmetric)),
        *doubts(front),
        *comfort.wind.notices,
        *(text for result in comfort.results for text in result.notices),
        *(text for each in (*design, *measured_design) for text in each.notices),
        *_wind_assumptions(front, climate),
        standing.SUMMARY,
    ]
    verdict = _verdict(front, comfort, measured_comfort, symmetric)
    unique = tuple(dict.fromkeys(notices))
    return DynamicResponse(
        c_prob,
        comfort,
        measured_comfort,
        design,
        measured_design,
        climate.measured,
        verdict,
        unique,
    )


def _accelerations(result: MethodResult) -> dict[str, float | None]:
    peaks = {motion: each.peak_m_s2 for motion, each in result.motions.items()}
    return {f"{motion}_m_s2": peaks.get(motion) for motion in MOTIONS} | {"unity": result.unity}


def _verdict(
    tower: Tower, comfort: Comfort, measured: MeasuredComfort | None, symmetric: bool
) -> ComfortVerdict:
    result = comfort.governing
    peak, met = result.governing, result.unity <= 1
    outcome = "is not met"
    if met:
        outcome = "is met, with little margin" if result.unity > _NARROW_UNITY else "is met"
    if met and tower.inputs.torsion_frequency_hz is None:
        outcome += ", torsion left aside"
    outside = result.notices or (result.method == CNR and tower.inputs.plan != "rectangular")
    side = "" if symmetric else f" for wind onto the {result.direction}"
    # "Not met, at 100%" would read as a contradiction.
    share = f"{result.unity:.1%}" if abs(result.unity - 1) < 0.005 else f"{result.unity:.0%}"
    sentence = (
        f"Comfort for {USES[tower.inputs.use]} {outcome}. {result.method} governs"
        f"{', outside its range' if outside else ''}: in the code's one-year wind its "
        f"{ADJECTIVES[peak.motion]} peak acceleration at the top is {peak.peak_m_s2:.3f} m/s²"
        f"{side}, {share} of the limit of {peak.limit_m_s2:.3f} m/s² at "
        f"{peak.frequency_hz:.2f} Hz."
    )
    if measured:
        worst = measured.best.governing
        by = "" if worst.method == result.method else f", by {worst.method}"
        sentence += (
            f" The measured one-year wind gives {worst.unity:.0%} of the limit{by} (95% interval "
            f"{measured.lower.governing.unity:.0%} to {measured.upper.governing.unity:.0%}, from "
            "the wind speed alone)."
        )
    return ComfortVerdict(met, result, sentence)


def _instabilities(design: DesignResponse, symmetric: bool) -> Iterator[str]:
    stability = design.stability
    side = "" if symmetric else f" for wind onto the {design.tower.direction}"
    required = f"1.25 times the 50-year mean wind at the top, {stability.required_m_s:.1f} m/s"
    if not stability.vortex_clear:
        yield (
            f"Vortex shedding needs a study of its own{side}: it resonates at "
            f"{stability.vortex.value:.1f} m/s, under {required}."
        )
    if stability.galloping and not stability.galloping_clear:
        yield (
            f"Galloping is not ruled out{side}: it may set in at "
            f"{stability.galloping.value:.1f} m/s, under {required}."
        )
    if stability.may_interact:
        yield f"Galloping and vortex shedding may reinforce each other{side}. Ask a specialist."


def _wind_assumptions(tower: Tower, climate: WindClimate) -> Iterator[str]:
    if min(tower.along.value, tower.across.value) < LIMIT_FREQUENCIES_HZ[0]:
        yield "The comfort limits start at 0.1 Hz. Their value there is used for lower frequencies."
    if climate.measured and climate.measured_one_year_m_s is None:
        yield "The measured one-year wind is the measured 50-year wind times the code's c_prob."
    if not climate.dutch:
        yield "The comfort limits and NEN 6702's acceleration are Dutch, and are used as they are."
