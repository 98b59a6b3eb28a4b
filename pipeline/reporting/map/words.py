"""The wording that the maps, the tables and the command line share."""

from collections.abc import Iterator

from pipeline.climate.calibration.proposal import Proposal
from pipeline.climate.calibration.score import MapChange, MapScore
from pipeline.climate.calibration.survey import Calibration
from pipeline.climate.calibration.targets import StripFit
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.reporting.render.amounts import rounded

BASIC_WIND = "50-year basic wind speed (10-minute mean at 10 m, roughness 0.05 m)"
RAW_WIND = "50-year hourly mean as measured at the sensor, over its own terrain"
_MOST_NAMES = 12
SHORES = {"north-sea": "the North Sea", "open-water": "open water"}


def chance(probability: float) -> str:
    if probability < 0.01:
        return "<1%"
    return ">99%" if probability > 0.99 else f"{probability:.0%}"


def target(probability: float) -> str:
    return f"{100 * probability:g}%"


def share(part: float) -> str:
    return "100%" if part == 1 else chance(part)


def signed(change: float) -> str:
    return f"{change:+.0%}".replace("-", "−") if round(change, 2) else "0%"


def land(km2: int) -> str:
    """To three figures, which is more than the field can tell."""
    return rounded(km2)


def excess(ratio: Estimate) -> str:
    return f"{signed(ratio.value - 1)} ({signed(ratio.lower - 1)} to {signed(ratio.upper - 1)})"


def strip_width(strip: StripFit, safety: float) -> str:
    width_km = strip.best_km[safety]
    if width_km is None:
        return f"over {strip.bands[-1].outer_km} km"
    return f"{width_km} km" if width_km else "none needed"


def current_answer(score: MapScore) -> str:
    above, below = score.count(AgainstCode.ABOVE), score.count(AgainstCode.BELOW)
    low, high = (
        f"clearly too {side} on {land(km2)} km²" if km2 else f"nowhere clearly too {side}"
        for side, km2 in (("low", score.land.under_km2), ("high", score.land.over_km2))
    )
    # "Nowhere" comes last, where it cannot be read as covering both.
    both = f"{low}, and {high}" if score.land.under_km2 else f"{high}, and {low}"
    return (
        f"The current map is {both}; on {land(score.land.undecided_km2)} km² the "
        f"records cannot tell. Of {len(score.stations)} stations, corrected to the {BASIC_WIND}, "
        f"{above or 'none'} {'lie' if above > 1 else 'lies'} clearly above it and "
        f"{below or 'none'} clearly below."
    )


def proposal_answer(score: MapScore) -> str:
    wording = conclusion if len(score.changes) == 1 else _in_brief
    return " ".join(map(wording, score.changes)) or "No mapped land changes its speed."


def scoreboard(calibration: Calibration) -> list[tuple[str, ...]]:
    """The maps side by side, under a header row."""
    columns = [dict(_scores(calibration, fit.score)) for fit in calibration.main.maps]
    return [(label, *(column[label] for column in columns)) for label in columns[0]]


def under_specified(score: MapScore) -> str:
    """The regions with such land, the most first; may be empty."""
    sizes = {each.name: each.land.under_km2 for each in score.regions if each.land}
    names = sorted(filter(sizes.get, sizes), key=lambda name: -sizes[name])
    listed = ", ".join(f"{name} ({land(sizes[name])} km²)" for name in names[:_MOST_NAMES])
    more = len(names) - _MOST_NAMES
    return f"{listed} and {more} more in regions.csv" if more > 0 else listed


def rules(proposal: Proposal) -> Iterator[tuple[str, str]]:
    for rule in proposal.reassign:
        names = [*rule.municipalities, *(f"the province of {name}" for name in rule.provinces)]
        yield f"To area {rule.area}", ", ".join(names)
    if strip := proposal.coastal_strip:
        yield f"Strip of area {strip.area}", f"{strip.width_km:g} km along {SHORES[strip.along]}"
    for area, speed_m_s in proposal.speeds_m_s.items():
        yield f"Speed of area {area}", f"{speed_m_s:g} m/s"


def conclusion(change: MapChange) -> str:
    """What the field says about one change."""
    relation = {
        AgainstCode.ABOVE: "clearly above",
        AgainstCode.BELOW: "clearly below",
        AgainstCode.UNDECIDED: "not distinguishable from",
    }
    return (
        f"{_headline(change)} That land averages {change.speed:.1f} m/s, "
        f"{relation[change.against_today]} today's {change.today_m_s:.1f} and "
        f"{relation[change.against_proposed]} the proposed {change.proposed_m_s:.1f}."
    )


def contrast(change: MapChange) -> str:
    """How the moved land compares with the areas that it leaves and joins; may be empty."""
    sentences = []
    if change.ratio_to_rest:
        sentences.append(
            f"Its speed differs by {excess(change.ratio_to_rest)} from the rest of area "
            f"{change.area_today}, where the proposal has "
            f"{signed(change.proposed_ratio_to_rest - 1)}."
        )
    if change.ratio_to_joined:
        sentences.append(
            f"It differs by {excess(change.ratio_to_joined)} from the land of area {change.area}."
        )
    return " ".join(sentences)


def _in_brief(change: MapChange) -> str:
    """One clear finding must not hide behind "cannot tell"."""
    if change.is_raise and change.against_proposed == AgainstCode.BELOW:
        return f"{_headline(change)} That land is clearly below {change.proposed_m_s:.1f} m/s."
    return _headline(change)


def _headline(change: MapChange) -> str:
    size = f"{land(change.land_km2)} km²"
    if change.area == change.area_today:
        step = f"area {change.area} ({size}) to {change.proposed_m_s:.1f} m/s"
    else:
        step = f"{size} from area {change.area_today} to {change.area}"
    return f"{'Raising' if change.is_raise else 'Lowering'} {step}: {change.conclusion}."


def _scores(calibration: Calibration, score: MapScore) -> Iterator[tuple[str, str]]:
    yield "", score.wind_map.name
    for verdict in (AgainstCode.ABOVE, AgainstCode.UNDECIDED, AgainstCode.BELOW):
        yield f"Stations {verdict}", str(score.count(verdict))
    yield "Stations above if compared raw", str(len(calibration.raw_above(score)))
    yield "Land under-specified (km²)", land(score.land.under_km2)
    yield "Land not distinguishable (km²)", land(score.land.undecided_km2)
    yield "Land over-specified (km²)", land(score.land.over_km2)
    yield "Safety", chance(score.land.safety)
