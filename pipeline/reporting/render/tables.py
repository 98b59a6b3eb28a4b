"""Result tables as files."""

from pathlib import Path

import polars as pl

from pipeline.core.files import replacing


def write_csv(table: pl.DataFrame, path: Path) -> None:
    """Write CSV in which no text cell is a formula to a spreadsheet."""
    as_text = pl.col(pl.String).str.replace(r"^([=+\-@\t\r])", "'${1}")
    with replacing(path) as scratch:
        table.with_columns(as_text).write_csv(scratch)
