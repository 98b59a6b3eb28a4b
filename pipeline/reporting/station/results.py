"""Samples, fits and comparisons as plain data: the JSON of the commands and the result tables."""

from dataclasses import asdict
from datetime import date
from typing import TYPE_CHECKING, Any

from pipeline.extremes.diagnostics.goodness import Diagnosis
from pipeline.extremes.fitting.fit import FittedModel
from pipeline.extremes.sampling.samples import Sample

if TYPE_CHECKING:
    from pipeline.climate.station.comparison import CodeComparison, CodeReading, StationComparison
    from pipeline.climate.station.sampling import StationSample
    from pipeline.climate.station.screening import Record

Row = dict[str, Any]


def events(sample: Sample) -> list[Row]:
    days = sample.times.astype("datetime64[D]").astype(str).tolist()
    columns = zip(days, sample.years.tolist(), sample.values.tolist(), strict=True)
    return [{"time": day, "year": year, "value": value} for day, year, value in columns]


def extremes_document(drawn: "StationSample") -> Row:
    return {
        **_sample_facts(drawn),
        "events": events(drawn.sample),
        "excluded": [
            {"time": each.when.isoformat(), "reason": each.reason}
            if isinstance(each.when, date)
            else {"year": each.when, "reason": each.reason}
            for each in drawn.left_out
        ],
        "warnings": [*drawn.notices, *drawn.sample.notices],
    }


def fit_document(fitted: FittedModel, diagnosis: Diagnosis, drawn: "StationSample | None") -> Row:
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
        "warnings": [*fitted.notices, *diagnosis.notices],
    }


def comparison_document(record: "Record", comparison: "StationComparison") -> Row:
    return {
        "station": record.station.number,
        "name": record.station.name,
        "comparisons": [comparison_row(row) for row in comparison.rows],
        "warnings": list(comparison.notices),
    }


def comparison_row(row: "CodeComparison") -> Row:
    readings = {"like_for_like": row.like_for_like, "measured": row.measured}
    reasons = [each for each in readings.values() if isinstance(each, str)]
    notices = [w for each in readings.values() if not isinstance(each, str) for w in each.notices]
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
        "reason": reasons[0] if reasons else None,
        "warnings": list(dict.fromkeys(notices)),
    }


def _reading_columns(prefix: str, reading: "CodeReading | str") -> Row:
    names = ("m_s", "lower_m_s", "upper_m_s", "kn_m2", "first_year", "last_year", "n")
    values: tuple[float | None, ...] = (None,) * len(names)
    if not isinstance(reading, str):
        speed, pressure = reading.speed_m_s, reading.pressure_kn_m2
        speeds = speed.value, speed.lower, speed.upper, pressure.value if pressure else None
        values = *speeds, reading.first_year, reading.last_year, reading.n
    return {f"{prefix}_{name}": value for name, value in zip(names, values, strict=True)}


def _sample_facts(drawn: "StationSample") -> Row:
    sample = drawn.sample
    return {
        "station": drawn.record.station.number,
        "name": drawn.record.station.name,
        "variable": drawn.options.variable,
        "basis": drawn.options.basis,
        "speed_definition": drawn.speed_words,
        "unit": "m/s",
        "sample": sample.kind,
        "block": sample.block,
        "first_year": drawn.years[0],
        "last_year": drawn.years[1],
        "threshold": sample.threshold,
        "rate_per_year": sample.rate_per_year,
    }
