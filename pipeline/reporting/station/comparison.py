"""Measured against code, in the words and cells that the terminal and the pages share."""

from pipeline.climate.station.comparison import (
    HEIGHT_M,
    TERRAIN,
    CodeComparison,
    CodeReading,
    StationComparison,
)
from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.reporting.render.document import Table

_VERDICTS = {
    AgainstCode.ABOVE: "That is above",
    AgainstCode.BELOW: "That is below",
    AgainstCode.UNDECIDED: "That cannot be told apart from",
}
PERIOD_TITLES = {
    "record": "Over the whole usable record",
    "reference": "Over each code's own years",
}


def answer(comparison: StationComparison) -> str:
    row = comparison.headline
    assert isinstance(row.measured, CodeReading)
    if isinstance(row.like_for_like, str):
        return (
            f"The 50-year hourly mean as measured is {_in_words(row.measured.speed_m_s)}. "
            "It cannot be corrected to the Eurocode's basic wind, so there is no verdict."
        )
    sentence = f"The 50-year basic wind speed is {_in_words(row.like_for_like.speed_m_s)}."
    if row.verdict is None:
        return sentence
    code = f"the Eurocode's {row.code_m_s:.1f} m/s for wind area {row.area}"
    return f"{sentence} {_VERDICTS[row.verdict]} {code}."


def speed_table(comparison: StationComparison, period: str) -> Table:
    def cells(row: CodeComparison) -> list[str]:
        return [
            row.code.title,
            row.area or "none",
            f"{row.code.speed.period_years:g}",
            _years(row),
            "–" if row.code_m_s is None else f"{row.code_m_s:.1f}",
            *(
                "–" if isinstance(each, str) else f"{each.speed_m_s:.1f}"
                for each in (row.like_for_like, row.measured)
            ),
            row.verdict or (row.like_for_like if isinstance(row.like_for_like, str) else "–"),
        ]

    header = ("Code", "Area", "T, years", "Storm years")
    speeds = ("Code, m/s", "Like for like, m/s", "As measured, m/s", "Verdict")
    rows = [cells(row) for row in comparison.rows if row.period == period]
    caption = "Speeds at each code's return period T, with 95% intervals."
    return Table((*header, *speeds), rows, "<<><>>><", caption)


def pressure_table(comparison: StationComparison, period: str) -> Table:
    def cells(row: CodeComparison, code_kn_m2: float) -> list[str]:
        like, measured = (
            None if isinstance(each, str) else each.pressure_kn_m2
            for each in (row.like_for_like, row.measured)
        )
        return [
            row.code.title,
            f"{code_kn_m2:.2f}",
            f"{like:.2f}" if like else "–",
            f"{like.value / code_kn_m2:.2f}" if like else "–",
            f"{measured:.2f}" if measured else "–",
        ]

    header = ("Code", "Code, kN/m²", "Like for like, kN/m²", "Ratio to code", "As measured, kN/m²")
    rows = [
        cells(row, row.code_kn_m2)
        for row in comparison.rows
        if row.period == period and row.code_kn_m2 and isinstance(row.measured, CodeReading)
    ]
    caption = f"Velocity pressure at {HEIGHT_M:g} m in {TERRAIN} terrain from those speeds."
    return Table(header, rows, "<>>>>", caption)


def _in_words(speed_m_s: Estimate) -> str:
    return (
        f"{speed_m_s.value:.1f} m/s (95% interval {speed_m_s.lower:.1f} to {speed_m_s.upper:.1f})"
    )


def _years(row: CodeComparison) -> str:
    """The years that were used; those that were asked for if there were too few."""
    spans = [
        (each.first_year, each.last_year)
        for each in (row.like_for_like, row.measured)
        if isinstance(each, CodeReading)
    ]
    if not spans and row.code.speed.reference_years:
        spans = [row.code.speed.reference_years]
    first, *others = (f"{first}-{last}" for first, last in dict.fromkeys(spans))
    return f"{first} (measured {others[0]})" if others else first
