"""What the calibration found, as the page, the maps and the terminal all say it."""

from collections.abc import Iterable, Iterator

from pipeline.climate.calibration.score import MapChange, MapScore
from pipeline.climate.calibration.survey import Calibration, MapFit
from pipeline.climate.calibration.targets import StripFit
from pipeline.core.estimates import AgainstCode
from pipeline.core.notices import Phrase
from pipeline.reporting.render.document import Strong, Text
from pipeline.reporting.station.comparison import clear_verdicts
from pipeline.reporting.words import say, written

BASIC_WIND, RAW_WIND = Phrase("common.basic-wind"), Phrase("common.raw-wind")
Column = Iterable[tuple[str, str]]


def answers(calibration: Calibration) -> Iterator[Text]:
    """The verdict on the current map, and then on each proposal."""
    current, *proposals = (fit.score for fit in calibration.main.maps)
    yield _current_answer(current)
    yield _areas_answer(calibration.main.maps[0])
    for score in proposals:
        wording = conclusion if len(score.changes) == 1 else _in_brief
        answer = " ".join(map(wording, score.changes)) or say("map.nothing-changes")
        yield Strong(f"{score.wind_map.name}. "), answer


def conclusion(change: MapChange) -> str:
    """What the field says about one change."""
    return f"{_headline(change)} {say('map.land-averages', **vars(change))}"


def strip_width(strip: StripFit, target: float) -> str:
    """The width that meets a target of safety, or that none is needed or wide enough."""
    width_km = strip.best_km[target]
    if width_km is None:
        return say("map.wider-than", width_km=strip.bands[-1].outer_km)
    return say("map.width" if width_km else "map.no-strip-needed", width_km=width_km)


def side_by_side(columns: Iterable[Column]) -> list[tuple[str, ...]]:
    """The rows of a table, from columns that each pair the same labels with their values."""
    cells = [dict(column) for column in columns]
    return [(label, *(column[label] for column in cells)) for label in cells[0]]


def scoreboard(calibration: Calibration, with_best_values: bool = False) -> list[tuple[str, ...]]:
    """The maps side by side, under a header row."""
    fits = calibration.main.maps
    best = side_by_side(_best(fit, calibration.target) for fit in fits) if with_best_values else []
    return side_by_side(_scores(calibration, fit.score) for fit in fits) + best


def trust(calibration: Calibration) -> str:
    """The validation in two lines."""
    count, neighbours = len(calibration.stations), calibration.validation.own_years
    errors = vars(calibration.main.left_out) | vars(neighbours)
    return say("map.trust", count=count, change=-neighbours.reduction, **errors)


def _current_answer(score: MapScore) -> str:
    case = ("neither", "low", "high", "both")[
        (score.land.under_km2 > 0) + 2 * (score.land.over_km2 > 0)
    ]
    sentences = (
        say(f"map.land-found.{case}", **vars(score.land)),
        say("map.stations-found", total=len(score.stations), wind=BASIC_WIND),
        clear_verdicts(each.verdict for each in score.stations.values()),
    )
    return " ".join(sentences)


def _areas_answer(fit: MapFit) -> str:
    chances = [
        say("map.in-area", value=written(a.chance_above, "chance"), area=a.area) for a in fit.areas
    ]
    ratios = [
        say("map.in-area", value=written(each.gust.ratio.value, ".2f"), area=each.area)
        for each in fit.areas
        if each.gust
    ]
    answer = say("map.area-chances", chances=chances)
    return f"{answer} {say('map.area-gusts', ratios=ratios)}" if ratios else answer


def _in_brief(change: MapChange) -> str:
    """One clear finding must not hide behind "cannot tell"."""
    if change.is_raise and change.against_proposed == AgainstCode.BELOW:
        return f"{_headline(change)} {say('map.land-below', **vars(change))}"
    return _headline(change)


def _headline(change: MapChange) -> str:
    verb = "raise" if change.is_raise else "lower"
    what = "speed" if change.area == change.area_today else "land"
    return say(f"map.step.{verb}-{what}", conclusion=change.conclusion, **vars(change))


def _scores(calibration: Calibration, score: MapScore) -> Column:
    yield "", str(score.wind_map.name)
    for verdict in (AgainstCode.ABOVE, AgainstCode.UNDECIDED, AgainstCode.BELOW):
        yield say(f"map.stations.{verdict}"), written(score.count(verdict))
    yield say("map.stations-above-raw"), written(len(calibration.raw_above(score)))
    for kind in ("under", "undecided", "over"):
        yield say(f"map.land.{kind}"), written(getattr(score.land, f"{kind}_km2"), "rounded")
    yield say("map.column.safety"), written(score.land.safety, "chance")


def _best(fit: MapFit, target: float) -> Column:
    speeds = {area.area: written(area.best_m_s[target], ".1f") for area in fit.areas}
    for area in fit.score.wind_map.speeds_m_s:
        yield say("map.best-speed", area=area, target=target), speeds.get(area, "-")
    yield (
        say("map.best-strip", target=target),
        f"{fit.strip.area}: {strip_width(fit.strip, target)}",
    )
