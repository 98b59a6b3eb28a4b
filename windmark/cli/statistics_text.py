"""What `extremes`, `fit` and `compare` print for a reader."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from pipeline.extremes.fitting.fit import FittedModel
from pipeline.reporting.station.results import Row, events, left_out_in_brief, peak_settings
from pipeline.reporting.words import say, written
from windmark.cli.common import print_table

if TYPE_CHECKING:
    from pipeline.climate.station.comparison import StationComparison
    from pipeline.climate.station.sampling import StationSample


def print_extremes(drawn: "StationSample") -> None:
    """The events, and what was left out."""
    _print_sample(drawn)
    rows = [(str(e["year"]), e["time"], written(e["value"], ".1f")) for e in events(drawn.sample)]
    print_table((say("study.year"), say("fit-text.date"), "m/s"), rows, "<<>")
    if drawn.left_out:
        print()
        print_table((say("station.left-out"), say("station.why")), left_out_in_brief(drawn))


def print_fit(fitted: FittedModel, p_value: float, drawn: "StationSample | None") -> None:
    """Levels, parameters and the test of fit. Bare maxima have no `drawn`, and no known unit."""

    def between(lower: float | None, upper: float | None, form: str) -> str:
        return say("study.between", lower=written(lower, form), upper=written(upper, form))

    if drawn:
        _print_sample(drawn)
    interval = "" if fitted.interval == "none" else say(f"fit-text.interval.{fitted.interval}")
    form, level = (".1f", say("fit-text.speed")) if drawn else (".4g", say("fit-text.level"))
    print(say("fit-text.title", fit=fitted.title, n=fitted.n))
    levels = [
        (
            written(each.period_years, "g"),
            written(each.value, form),
            interval and between(each.lower, each.upper, form),
        )
        for each in fitted.return_levels
    ]
    print_table((say("fit-text.period"), level, interval), levels, ">>")
    if drawn and drawn.relative_sd and interval:
        print(say("fit-text.correction", error=drawn.relative_sd))
    print()
    limits = {name: between(*each, ".3g") for name, each in fitted.parameter_intervals.items()}
    fixed = say("fit-text.fixed") if limits else ""
    parameters = [
        (say(f"fit-text.parameter.{name}"), written(value, ".4g"), limits.get(name, fixed))
        for name, value in asdict(fitted.parameters).items()
        if value or name in limits
    ]
    print_table((say("fit-text.name"), say("fit-text.value"), interval), parameters, "<>")
    print("\n" + say("fit-text.test", p_value=p_value))


def print_tables(tables: dict[str, list[Row]]) -> None:
    """The diagnostics, under the names that they have in JSON."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return written(value, ".3g" if abs(value) < 100 else ".0f")
        return "" if value is None else str(value)

    for name, rows in tables.items():
        if rows:
            print(f"\n{name.replace('_', ' ').capitalize()}")
            print_table(list(rows[0]), [list(map(cell, row.values())) for row in rows])


def print_comparison(comparison: "StationComparison") -> None:
    """The answer and the tables of the station's page."""
    from pipeline.reporting.render.document import plain
    from pipeline.reporting.station.comparison import PERIODS, answer, basis_of, tables_of

    print(f"{comparison.record.label}. {answer(comparison)}")
    for sentence in basis_of(comparison):
        print(sentence)
    for period in PERIODS:
        for table in tables_of(comparison, period):
            print(f"\n{say(f'comparison.period.{period}')}. {plain(table.caption)}")
            header, *rows = (list(map(plain, row)) for row in (table.header, *table.rows))
            print_table(header, rows, table.align)
    print("\n" + say("comparison.definitions"))
    for code in (row.code for row in comparison.rows if row.period == "record"):
        print(f"  {code.title}: {code.speed.words}.")
    print(say("common.code-value-governs"))


def _print_sample(drawn: "StationSample") -> None:
    sample, (first, last) = drawn.sample, drawn.years
    print(f"{drawn.record.label}, {drawn.speed_definition}.")
    key = f"fit-text.sample.{sample.kind}"
    print(say(key, block=sample.block, first=first, last=last, **peak_settings(sample)) + "\n")
