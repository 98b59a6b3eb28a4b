"""Reading a reply of KNMI's EDR service, which is CoverageJSON (OGC 21-069r2)."""

import json
import math
import re
from dataclasses import replace
from datetime import datetime
from pathlib import PurePath
from typing import Any

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Severity
from pipeline.core.text import decode
from pipeline.records.columns import SPEEDS, Piece, Step
from pipeline.records.platform.rows import PARAMETERS, piece_of, station_number, station_of
from pipeline.records.tabular.containers import MEGABYTE, check_size
from pipeline.records.tabular.texts import NoRecordsError

MAX_REPLY_BYTES = 50 * MEGABYTE
MAX_VALUES = 2_000_000
MAX_BRACKETS = 200_000
"""KNMI sends at most 300,000 values. The marks are counted before any memory goes to parsing."""

_HEAD_BYTES = 100_000
# As much of a name as data/raw keeps, so that a rebuild reads the file in the same way.
_NAME_LENGTH = 60
_MARK = re.compile(r'"type"\s*:\s*"Coverage(Collection)?"|"(coverages|domainType)"\s*:')
_VALIDATED = re.compile(r"(?<!un|no)(?<!non|not)[-_]validated", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"\b(knots?|kts?|km|mph)\b|0\.1 ?m", re.IGNORECASE)
_MALFORMED = (ValueError, KeyError, TypeError, AttributeError, IndexError, OverflowError)


def is_reply(content: bytes) -> bool:
    """Whether a file is CoverageJSON, in whichever encoding it was saved."""
    if not content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
        return False
    return bool(_MARK.search(content[:_HEAD_BYTES].replace(b"\0", b"").decode("latin-1")))


def read_reply(label: str, content: bytes) -> list[Piece]:
    """Each station's days, hours or 10-minute values.

    A reply does not name its collection, so only its file's name can say that it is validated.
    """
    check_size(label, len(content), MAX_REPLY_BYTES)
    if content.count(b",") > MAX_VALUES or content.count(b"[") + content.count(b"{") > MAX_BRACKETS:
        raise InputError(
            f"{label} holds more than the limit of {MAX_VALUES:,} values or {MAX_BRACKETS:,} "
            "lists. Split it by station or by period."
        )
    name = PurePath(label).name[-_NAME_LENGTH:]
    try:
        reply = json.loads(decode(content))
        coverages = reply.get("coverages", [reply])
        pieces = [piece for each in coverages if (piece := _piece(label, name, reply, each))]
    except InputError:
        raise
    except (*_MALFORMED, RecursionError):
        raise InputError(
            f"{label} is cut short, or is not a time series as KNMI's EDR service sends it. "
            "Download it again."
        ) from None
    if not pieces:
        raise NoRecordsError(
            f"{label} has no wind of a Dutch station. Ask for FHX and FXX (daily), FH, FF and FX "
            "(hourly) or ff, fx and gff (10 minutes)."
        )
    if any(not piece.validated and piece.step != "ten-minute" for piece in pieces):
        doubt = Notice("maybe-unvalidated", Severity.NOTE, file=label)
        pieces[0] = replace(pieces[0], notices=(*pieces[0].notices, doubt))
    return pieces


def _piece(label: str, name: str, reply: Any, coverage: Any) -> Piece | None:
    ranges, axes = coverage["ranges"], coverage["domain"]["axes"]
    speeds = {
        parameter: step
        for step, parameters in PARAMETERS.items()
        for parameter, column in parameters.items()
        if column in SPEEDS and parameter in ranges
    }
    if not speeds or not (number := station_number(coverage["eumetnet:locationId"])):
        return None
    (step,) = set(speeds.values())
    described = (reply.get("parameters") or {}) | (coverage.get("parameters") or {})
    for parameter in speeds:
        if _OTHER_UNIT.search(json.dumps(described.get(parameter, {}).get("unit"))):
            raise InputError(f"{label} does not give {parameter} in m/s, as KNMI does.")
    ends_s = np.array([_seconds(stamp) for stamp in axes["t"]["values"]])
    _refuse_months(label, name, step, ends_s)
    values = {
        each: _numbers(ranges[each], len(ends_s)) for each in PARAMETERS[step].keys() & ranges
    }
    latitude, longitude = (axes.get(axis, {}).get("values", [math.nan])[0] for axis in "yx")
    validated = step != "ten-minute" and bool(_VALIDATED.search(name))
    piece = piece_of(
        label, station_of(number, latitude, longitude), step, ends_s, values, validated
    )
    return piece if piece.rows.height else None


def _seconds(stamp: str) -> float:
    moment = datetime.fromisoformat(stamp)
    if moment.tzinfo is None:
        raise ValueError("no time zone")
    return moment.timestamp()


def _numbers(array: Any, count: int) -> FloatArray:
    values = array["values"]
    if len(values) != count or not set(map(type, values)) <= {float, int, type(None)}:
        raise ValueError("not one number for each time")
    return np.array(values, dtype=np.float64)


def _refuse_months(label: str, name: str, step: Step, ends_s: FloatArray) -> None:
    """The monthly and yearly collections use the daily one's parameters."""
    ends = ends_s.astype(np.int64).astype("datetime64[s]")
    only_firsts = len(ends) > 0 and (ends == ends.astype("datetime64[M]")).all()
    if step == "daily" and only_firsts and not (len(ends) == 1 and "daily" in name.lower()):
        raise InputError(
            f"{label} has only the first of a month as its times, so it may hold months or "
            "years. Ask the daily collection for two days or more."
        )
