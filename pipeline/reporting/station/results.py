"""Samples, fits and comparisons as plain data: the JSON of the commands and the result tables."""

from collections.abc import Iterable
from dataclasses import asdict, astuple
from datetime import date
from typing import TYPE_CHECKING, Any

from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase
from pipeline.extremes.diagnostics.goodness import Diagnosis
from pipeline.extremes.fitting.fit import FittedModel
from pipeline.extremes.sampling.samples import Sample
from pipeline.reporting.words import ENGLISH, notice_keys, speaking, warnings_of, written

if TYPE_CHECKING:
    from pipeline.climate.regional.gust_pressure import GustPressure
    from pipeline.climate.station.comparison import CodeComparison, CodeReading, StationComparison
    from pipeline.climate.station.sampling import StationSample

Row = dict[str, Any]


@speaking(ENGLISH)
def in_english(row: Row) -> Row:
    """A row as JSON and tables hold it: its phrases as text, and its `notices` as `warnings`."""
    worded: Row = {}
    for name, each in row.items():
        if name == "notices":
            worded["warnings"] = warnings_of(each)
        else:
            worded[name] = str(each) if isinstance(each, Phrase) else each
    return worded


def events(sample: Sample) -> list[Row]:
    """Each extreme with its day and the year of its block."""
    days = sample.times.astype("datetime64[D]").astype(str).tolist()
    columns = zip(days, sample.years.tolist(), sample.values.tolist(), strict=True)
    return [{"time": day, "year": year, "value": value} for day, year, value in columns]


def peak_settings(sample: Sample) -> Row:
    """What a sentence about a sample of peaks can quote."""
    return {n: getattr(sample, n) for n in ("threshold", "separation_hours", "rate_per_year")}


def left_out_in_brief(drawn: "StationSample") -> list[tuple[str, str]]:
    """When and why, with the years that share a reason on one line."""
    from pipeline.climate.station.sampling import year_ranges

    days, years = [], dict[Phrase, list[int]]()
    for each in drawn.left_out:
        if isinstance(each.when, date):
            days.append((str(each.when), str(each.reason)))
        else:
            years.setdefault(each.reason, []).append(each.when)
    return sorted(days + [(written(year_ranges(each)), str(why)) for why, each in years.items()])


def extremes_document(drawn: "StationSample", notices: Iterable[Notice]) -> Row:
    """The JSON of `windmark extremes`."""
    excluded = [
        in_english(
            ({"year": each.when} if isinstance(each.when, int) else {"time": str(each.when)})
            | {"reason": each.reason}
        )
        for each in drawn.left_out
    ]
    listed = {"events": events(drawn.sample), "excluded": excluded}
    return _sample_facts(drawn) | listed | notice_keys(notices)


def fit_document(
    fitted: FittedModel,
    diagnosis: Diagnosis,
    drawn: "StationSample | None",
    notices: Iterable[Notice],
) -> Row:
    """The JSON of `windmark fit`. Bare maxima come without `drawn`."""
    bare = {"station": None, "sample": "maxima", "unit": None}
    return {
        **(_sample_facts(drawn) if drawn else bare),
        "distribution": fitted.distribution,
        "method": fitted.method,
        "n": fitted.n,
        "parameters": asdict(fitted.parameters),
        "parameter_intervals": {
            name: {"lower": lower, "upper": upper}
            for name, (lower, upper) in fitted.parameter_intervals.items()
        },
        "return_levels": [asdict(level) for level in fitted.return_levels],
        "interval": fitted.interval,
        "log_likelihood": fitted.log_likelihood,
        "aic": fitted.aic,
        "goodness_of_fit": {"statistic": diagnosis.statistic, "p_value": diagnosis.p_value},
        **notice_keys(notices),
    }


def comparison_document(comparison: "StationComparison") -> Row:
    """The JSON of `windmark compare`."""
    return {
        "station": comparison.record.station.number,
        "name": comparison.record.station.name,
        "comparisons": [in_english(comparison_row(row)) for row in comparison.rows],
        **headline_columns(comparison),
        **notice_keys(comparison.notices),
    }


def headline_columns(comparison: "StationComparison | None") -> Row:
    """A station's basic wind, the same from its own years, and its gust; null where it has none."""
    row = comparison.headline if comparison else None
    basic = (
        None
        if row is None or isinstance(row.like_for_like, Phrase)
        else row.like_for_like.speed_m_s
    )
    return {
        **_speed_columns("basic", basic),
        **_speed_columns("own_years", (row.own_years if row else None) or basic),
        "pooled": bool(comparison and comparison.pooled),
        "chance_above_code": row.chance_above_code if row else None,
        **gust_columns(comparison.gust if comparison else None),
    }


def gust_columns(gust: "GustPressure | None") -> Row:
    """The 50-year gust against the code's peak pressure, under the same keys in every output."""
    return {
        **_speed_columns("gust", gust.gust_m_s if gust else None, digits=2),
        "gust_kn_m2": round(gust.pressure_kn_m2.value, 3) if gust else None,
        "code_peak_kn_m2": round(gust.code_kn_m2, 3) if gust else None,
        "gust_chance_above_code": round(gust.chance_above, 3) if gust else None,
    }


def _speed_columns(prefix: str, speed: Estimate | None, digits: int = 12) -> Row:
    names = (f"{prefix}{part}_m_s" for part in ("", "_lower", "_upper"))
    if speed is None:
        return dict.fromkeys(names)
    return {name: round(each, digits) for name, each in zip(names, astuple(speed), strict=True)}


def comparison_row(row: "CodeComparison") -> Row:
    """One code over one period. Its reason and notices are still data: see `in_english`."""
    reasons = (each for each in (row.like_for_like, row.measured) if isinstance(each, Phrase))
    return {
        "code": row.code.key,
        "period": row.period,
        "area": row.area,
        "period_years": float(row.code.speed.period_years),
        "code_m_s": row.code_m_s,
        "code_kn_m2": row.code_kn_m2,
        **_reading_columns("like_for_like", row.like_for_like),
        **_reading_columns("measured", row.measured),
        "verdict": row.verdict,
        "chance_above_code": row.chance_above_code,
        "pooled": row.own_years is not None,
        "reason": next(reasons, None),
        "notices": [notice for reading in row.readings for notice in reading.notices],
    }


def _reading_columns(prefix: str, reading: "CodeReading | Phrase") -> Row:
    names = ("m_s", "lower_m_s", "upper_m_s", "kn_m2", "first_year", "last_year", "n")
    values: tuple[float | None, ...] = (None,) * len(names)
    if not isinstance(reading, Phrase):
        speed, pressure = reading.speed_m_s, reading.pressure_kn_m2
        speeds = speed.value, speed.lower, speed.upper, pressure.value if pressure else None
        values = *speeds, reading.first_year, reading.last_year, reading.n
    return {f"{prefix}_{name}": value for name, value in zip(names, values, strict=True)}


@speaking(ENGLISH)
def _sample_facts(drawn: "StationSample") -> Row:
    sample = drawn.sample
    return {
        "station": drawn.record.station.number,
        "name": drawn.record.station.name,
        "variable": drawn.options.variable,
        "basis": drawn.options.basis,
        "speed_definition": str(drawn.speed_definition),
        "unit": "m/s",
        "sample": sample.kind,
        "block": sample.block,
        "first_year": drawn.years[0],
        "last_year": drawn.years[1],
        "threshold": sample.threshold,
        "rate_per_year": sample.rate_per_year,
    }
