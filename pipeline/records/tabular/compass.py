"""Directions as degrees or as points of the compass, in English or Dutch."""

from dataclasses import replace

from pipeline.core.arrays import FloatArray
from pipeline.records.tabular.cells import read_numbers
from pipeline.records.tabular.tables import TextTable

_POINTS = "n,nne,ne,ene,e,ese,se,sse,s,ssw,sw,wsw,w,wnw,nw,nnw"
_ENGLISH, _DUTCH = (
    {point: str(22.5 * index) for index, point in enumerate(points.split(","))}
    for points in (_POINTS, _POINTS.replace("e", "o").replace("s", "z"))
)
_NO_DIRECTION = dict.fromkeys(("calm", "var", "vrb", "variable", "variabel", "windstil"), "")


def read_directions_deg(table: TextTable, column: str) -> FloatArray:
    """NaN where a cell is empty, or says that the wind was calm or variable."""
    written = table.cells[column]
    cells = written.str.to_lowercase().str.strip_chars_end("° ")
    is_english = cells.is_in(list(_ENGLISH.keys() - _DUTCH.keys()))
    is_dutch = cells.is_in(list(_DUTCH.keys() - _ENGLISH.keys()))
    # O is east in Dutch, but west in French and Spanish, which write E and S beside it.
    if is_english.any() and is_dutch.any():
        raise table.fault(
            is_dutch.arg_true()[0],
            column,
            f"stands beside '{written.filter(is_english)[0]}'. Write all points in English "
            "(N, E, S, W), all in Dutch (N, O, Z, W), or as degrees.",
        )
    known = _ENGLISH | _DUTCH | _NO_DIRECTION
    degrees = cells.replace_strict(known, default=written.str.strip_chars_end("° "))
    fault = "is neither degrees nor a point of the compass such as SW or ZW."
    return read_numbers(replace(table, cells=table.cells.with_columns(degrees)), column, fault)
