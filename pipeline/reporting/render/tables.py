"""Result tables as files."""

import io
from pathlib import Path

import polars as pl

from pipeline.core.files import write_result


def write_csv(table: pl.DataFrame, path: Path) -> None:
    """Write CSV in which no text cell is a formula to a spreadsheet."""
    as_text = pl.col(pl.String).str.replace(r"^([=+\-@\t\r])", "'${1}")
    write_result(path, table.with_columns(as_text).write_csv())


def write_parquet(table: pl.DataFrame, path: Path) -> None:
    """Write the same for programs, with its types."""
    content = io.BytesIO()
    table.write_parquet(content)
    write_result(path, content.getvalue())
