"""A station's results as rows, and all stations' rows as tables in Parquet and CSV."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from pipeline.core.notices import Phrase
from pipeline.core.workspace import Workspace
from pipeline.extremes.sampling.samples import Sample
from pipeline.reporting.render.tables import write_csv, write_parquet
from pipeline.reporting.station.results import (
    Row,
    comparison_row,
    events,
    headline_columns,
    in_english,
)

if TYPE_CHECKING:
    from pipeline.climate.station.analysis import StationAnalysis
    from pipeline.climate.station.screening import Record

TABLES = ("stations", "comparisons", "fits", "extremes", "suspects")
Rows = dict[str, list[Row]]

_SPEEDS = ("m_s", "lower_m_s", "upper_m_s")


def station_rows(record: "Record", analysis: "StationAnalysis | Phrase") -> Rows:
    """The station's share of each table, with its reasons and notices as data.

    In place of `analysis` may stand why there is none.
    """
    rows: Rows = {name: [] for name in TABLES}
    headline: Row = {}
    if not isinstance(analysis, Phrase):
        headline = comparison_row(analysis.comparison.headline)
        rows["comparisons"] = [comparison_row(row) for row in analysis.comparison.rows]
        rows["fits"] = [
            {
                "sample": fitted.sample.kind,
                "distribution": fitted.distribution,
                "method": fitted.method,
                "n": fitted.n,
                **asdict(fitted.parameters),
                "period_years": level.period_years,
                "measured_m_s": level.value,
                "lower_m_s": level.lower,
                "upper_m_s": level.upper,
                "aic": fitted.aic,
                "notices": [*analysis.measured.notices, *fitted.notices],
            }
            for fitted in analysis.study.fits
            for level in fitted.return_levels
        ]
        rows["extremes"] = [
            {
                "sample": each.kind,
                "year": row["year"],
                "date": row["time"],
                "measured_m_s": row["value"],
            }
            for each in (analysis.study.maxima, analysis.study.peaks)
            if isinstance(each, Sample)
            for row in events(each)
        ]
    rows["suspects"] = [
        {
            "date": str(each.day),
            "variable": each.variable,
            "value_m_s": each.value_m_s,
            "reason": each.reason,
        }
        for each in record.suspects
    ]
    wind = headline_columns(None if isinstance(analysis, Phrase) else analysis.comparison)
    basis = "like_for_like" if headline.get("like_for_like_n") else "measured"
    rows["stations"] = [
        {
            "name": record.station.name,
            "last_day": record.stored.last and str(record.stored.last),
            "area": headline.get("area"),
            "code_m_s": headline.get("code_m_s"),
            **{name: wind.pop(name) for name in (f"basic_{each}" for each in _SPEEDS)},
            **{f"measured_{name}": headline.get(f"measured_{name}") for name in _SPEEDS},
            **{name: headline.get(f"{basis}_{name}") for name in ("first_year", "last_year", "n")},
            "verdict": headline.get("verdict"),
            **wind,
            "reason": analysis if isinstance(analysis, Phrase) else None,
            "notices": [] if isinstance(analysis, Phrase) else list(analysis.notices),
        }
    ]
    key = {"station": record.station.number}
    simulated = {"simulated": record.station.simulated}
    return {name: [key | row | simulated for row in table] for name, table in rows.items()}


def write_tables(stations: Sequence[Rows], workspace: Workspace) -> list[Path]:
    """Write each of TABLES, in English, and return the files."""
    files = []
    for name in TABLES:
        rows = [
            row | {"warnings": " ".join(row["warnings"])} if "warnings" in row else row
            for station in stations
            for row in map(in_english, station[name])
        ]
        table = pl.DataFrame(rows or {"station": []}, infer_schema_length=None)
        table = table.with_columns(pl.col("^(date|last_day)$").cast(pl.String).str.to_date())
        parquet, csv = (workspace.results / f"{name}.{kind}" for kind in ("parquet", "csv"))
        write_parquet(table, parquet)
        write_csv(table, csv)
        files += [parquet, csv]
    return files
