"""What `extremes`, `fit` and `compare` print for a reader."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from pipeline.extremes.diagnostics.goodness import Diagnosis
from pipeline.extremes.fitting.fit import FittedModel
from pipeline.reporting.render.document import CODE_VALUE_GOVERNS, plain
from pipeline.reporting.station.results import Row, events
from windmark.cli.common import print_table

if TYPE_CHECKING:
    from pipeline.climate.station.comparison import StationComparison
    from pipeline.climate.station.sampling import StationSample
    from pipeline.climate.station.screening import Record


def print_extremes(drawn: "StationSample") -> None:
    _print_sample(drawn)
    rows = [(str(row["year"]), row["time"], f"{row['value']:.1f}") for row in events(drawn.sample)]
    print_table(("Year", "Date", "m/s"), rows, "<<>")
    if drawn.left_out:
        print()
        print_table(("Left out", "Why"), drawn.left_out_in_brief)


def print_fit(fitted: FittedModel, diagnosis: Diagnosis, drawn: "StationSample | None") -> None:
    def number(value: float) -> str:
        return f"{value:.1f}" if drawn else f"{value:.4g}"

    def between(lower: float | None, upper: float | None) -> str:
        return "" if lower is None or upper is None else f"{number(lower)} to {number(upper)}"

    if drawn:
        _print_sample(drawn)
    interval = "" if fitted.interval == "none" else f"95% interval ({fitted.interval})"
    print(f"{fitted.title}, on {fitted.n} values.")
    levels = [
        (f"{level.period_years:g}", number(level.value), between(level.lower, level.upper))
        for level in fitted.return_levels
    ]
    print_table(
        ("Return period, years", "Level, m/s" if drawn else "Level", interval), levels, ">>"
    )
    if drawn and drawn.relative_sd and interval:
        print(f"The interval allows for an error of {drawn.relative_sd:.0%} in the correction.")
    print()
    limits = {
        name: f"{lower:.3g} to {upper:.3g}"
        for name, (lower, upper) in fitted.parameter_intervals.items()
    }
    parameters = [
        (name, f"{value:.4g}", limits.get(name, "fixed" if limits else ""))
        for name, value in asdict(fitted.parameters).items()
        if value or name in limits
    ]
    print_table(("Parameter", "Value", interval), parameters, "<>")
    print(f"\nAnderson-Darling test of fit: p = {diagnosis.p_value:.2g}.")


def print_tables(tables: dict[str, list[Row]]) -> None:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}"
        return "" if value is None else str(value)

    for name, rows in tables.items():
        if rows:
            print(f"\n{name.replace('_', ' ').capitalize()}")
            print_table(list(rows[0]), [list(map(cell, row.values())) for row in rows])


def print_comparison(record: "Record", comparison: "StationComparison") -> None:
    from pipeline.reporting.station.comparison import (
        PERIOD_TITLES,
        answer,
        pressure_table,
        speed_table,
    )

    print(f"{record.label}. {answer(comparison)}")
    for period, title in PERIOD_TITLES.items():
        for table in (speed_table(comparison, period), pressure_table(comparison, period)):
            if table.rows:
                print(f"\n{title}. {plain(table.caption)}")
                header, *rows = (
                    [plain(cell) for cell in row] for row in (table.header, *table.rows)
                )
                print_table(header, rows, table.align)
    print("\nAs measured is the hourly mean at the sensor. Like for like is each code's own speed:")
    for code in (row.code for row in comparison.rows if row.period == "record"):
        print(f"  {code.title}: {code.speed.words}.")
    print(CODE_VALUE_GOVERNS)


def _print_sample(drawn: "StationSample") -> None:
    sample = drawn.sample
    years = "storm years" if sample.block == "storm-year" else "calendar years"
    what = "Maxima"
    if sample.kind == "pot":
        what = (
            f"Peaks over {sample.threshold:.1f} m/s, {sample.separation_hours:g} hours or more "
            f"apart, {sample.rate_per_year:.1f} a year,"
        )
    print(f"{drawn.record.label}, {drawn.speed_words}.")
    print(f"{what} of the {years} {drawn.years[0]}-{drawn.years[1]}.\n")
