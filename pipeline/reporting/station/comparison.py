"""Measured against code, in the words and cells that the terminal and the pages share."""

from collections import Counter
from collections.abc import Iterable

from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.climate.station.comparison import (
    HEIGHT_M,
    TERRAIN,
    CodeComparison,
    CodeReading,
    StationComparison,
)
from pipeline.core.estimates import AgainstCode
from pipeline.core.notices import Phrase
from pipeline.reporting.render.document import Table
from pipeline.reporting.words import named, or_dash, say, written

PERIODS = ("record", "reference")
_SPEED_COLUMNS = ("code", "area", "period", "years", "speed", "like", "measured", "chance")
_PRESSURE_COLUMNS = ("code", "pressure", "like-pressure", "ratio", "measured-pressure")


def answer(comparison: StationComparison) -> str:
    """The 50-year speed, and where it lies against today's code."""
    row = comparison.headline
    if not isinstance(row.like_for_like, CodeReading):
        return say("comparison.as-measured", **vars(row.readings[0].speed_m_s))
    sentence = say("comparison.basic", **vars(row.like_for_like.speed_m_s))
    if row.verdict is None:
        return sentence
    verdict = f"comparison.verdict.{row.verdict.name.lower()}"
    values = {"code_m_s": row.code_m_s, "area": row.area, "chance": row.chance_above_code}
    return f"{sentence} {say(verdict, **values)}"


def basis_of(comparison: StationComparison) -> list[str]:
    """What the pooled speed is, and what the gusts say of the pressure, as far as they exist."""
    pooled, sentences = comparison.pooled, []
    if pooled:
        sentences.append(
            say("comparison.pooled", own=comparison.headline.own_years, **vars(pooled))
        )
    if comparison.gust:
        sentences.append(gust_sentence(comparison.gust))
    return sentences


def gust_sentence(gust: GustPressure) -> str:
    """The 50-year gust's pressure against the code's."""
    pressures = {"pressure": gust.pressure_kn_m2, "code_kn_m2": gust.code_kn_m2}
    return say("comparison.gust", gust=gust.gust_m_s, chance=gust.chance_above, **pressures)


def chance_cell(chance: float | None, verdict: str | None) -> str:
    """The chance of lying above the code, with a word where the whole interval is on one side."""
    if chance is None or verdict in (None, AgainstCode.UNDECIDED):
        return or_dash(chance, "chance")
    return say("comparison.clear-chance", chance=chance, verdict=verdict)


def clear_verdicts(verdicts: Iterable[str | None]) -> str:
    """At how many stations the code's speed lies outside the interval, and on which side."""
    counts = Counter(verdicts)
    sides = (side for side in (AgainstCode.ABOVE, AgainstCode.BELOW) if counts[side])
    sentences = (say(f"index.clearly.{side}", count=counts[side]) for side in sides)
    return " ".join(sentences) or say("index.clearly.neither")


def tables_of(comparison: StationComparison, period: str) -> list[Table]:
    """The speeds over one of PERIODS, and the pressures where a code applies."""
    rows = [row for row in comparison.rows if row.period == period]
    header = [say(f"comparison.column.{name}") for name in _SPEED_COLUMNS]
    tables = [Table(header, list(map(_speeds, rows)), "<<><>>><", say("comparison.speeds"))]
    if pressures := [
        _pressures(row, row.code_kn_m2)
        for row in rows
        if row.code_kn_m2 and isinstance(row.measured, CodeReading)
    ]:
        header = [say(f"comparison.column.{name}") for name in _PRESSURE_COLUMNS]
        caption = say("comparison.pressures", height_m=HEIGHT_M, terrain=TERRAIN)
        tables.append(Table(header, pressures, "<>>>>", caption))
    return tables


def _speeds(row: CodeComparison) -> list[str]:
    like, measured = (
        None if isinstance(each, Phrase) else each.speed_m_s
        for each in (row.like_for_like, row.measured)
    )
    return [
        say("comparison.pooled-row", title=row.code.title)
        if row.own_years
        else str(row.code.title),
        named("tgb.area", row.area) if row.area else say("comparison.no-area"),
        written(row.code.speed.period_years, "g"),
        _years(row),
        *(or_dash(each, ".1f") for each in (row.code_m_s, like, measured)),
        chance_cell(row.chance_above_code, row.verdict) if like else str(row.like_for_like),
    ]


def _pressures(row: CodeComparison, code_kn_m2: float) -> list[str]:
    like, measured = (
        None if isinstance(each, Phrase) else each.pressure_kn_m2
        for each in (row.like_for_like, row.measured)
    )
    values = code_kn_m2, like, like and like.value / code_kn_m2, measured
    return [str(row.code.title), *(or_dash(each, ".2f") for each in values)]


def _years(row: CodeComparison) -> str:
    """The years that were used; those that were asked for if there were too few."""
    spans = [(each.first_year, each.last_year) for each in row.readings]
    if not spans and row.code.speed.reference_years:
        spans = [row.code.speed.reference_years]
    first, *others = (f"{first}-{last}" for first, last in dict.fromkeys(spans))
    return say("comparison.other-years", years=first, measured=others[0]) if others else first
