"""Reading KNMI's 10-minute NetCDF files, of one time step or of many.

The HDF5 library can crash or loop for ever on a damaged file, so it runs in a process of its own.
"""

import atexit
import io
import os
import re
import subprocess
import sys
import threading
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.core.errors import InputError, WindmarkError
from pipeline.records.columns import Piece
from pipeline.records.platform import hdf5
from pipeline.records.platform.rows import PARAMETERS, piece_of, station_number, station_of
from pipeline.records.tabular.texts import NoRecordsError

_HDF5_MARK = b"\x89HDF\r\n\x1a\n"
_CLASSIC_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05")
_UNITS_S = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_FAULTS = {
    hdf5.DAMAGED: "is a damaged or incomplete NetCDF file. Download or copy it again.",
    hdf5.FOREIGN: "is not one of KNMI's 10-minute files, with ff or gff by station and time.",
    hdf5.TOO_LARGE: f"declares more than the limit of {hdf5.MAX_VALUES:,} values of a variable "
    f"or {hdf5.MAX_STATIONS} stations. Split it by period.",
    hdf5.OTHER_UNIT: "does not give its speeds in m/s, as KNMI does.",
}


def is_netcdf(content: bytes) -> bool:
    """By its first bytes."""
    return content.startswith((_HDF5_MARK, *_CLASSIC_MARKS))


def read_netcdf(label: str, content: bytes) -> list[Piece]:
    """The 10-minute values of each Dutch station that has wind."""
    arrays = {"fault": hdf5.FOREIGN} if content.startswith(_CLASSIC_MARKS) else _unpack(content)
    if "fault" in arrays:
        kind = NoRecordsError if arrays["fault"] == hdf5.FOREIGN else InputError
        raise kind(f"{label} {_FAULTS[str(arrays['fault'])]}")
    return _pieces(label, arrays)


def _pieces(label: str, arrays: dict[str, Any]) -> list[Piece]:
    unit, _, start = str(arrays["time_units"]).partition(" since ")
    try:
        epoch = datetime.fromisoformat(re.sub(r" ?UTC$", "", start.strip()))
        epoch_s = epoch.replace(tzinfo=epoch.tzinfo or UTC).timestamp()
        with np.errstate(all="ignore"):
            ends_s = np.rint(arrays["time"] * _UNITS_S[unit] + epoch_s)
    except (ValueError, KeyError):
        raise InputError(f"{label} does not say since when it counts its time.") from None
    pieces = []
    for row, identifier in enumerate(arrays["station"]):
        if number := station_number(str(identifier)):
            station = station_of(number, arrays["lat"][row], arrays["lon"][row])
            values = {name: arrays[name][row] for name in PARAMETERS["ten-minute"].keys() & arrays}
            pieces.append(piece_of(label, station, "ten-minute", ends_s, values, validated=False))
    if len({piece.station.number for piece in pieces}) < len(pieces):
        raise InputError(f"{label} has a station twice. Download it again.")
    if not (pieces := [piece for piece in pieces if piece.rows.height]):
        raise NoRecordsError(f"{label} has no wind of a Dutch station.")
    return pieces


class _Unpacker:
    """The other process. It serves one file after another, since its start takes the longest."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        atexit.register(self._stop)

    def __call__(self, content: bytes) -> dict[str, Any]:
        with self._lock:
            answer = b""
            try:
                process = self._running()
                assert process.stdin and process.stdout
                with suppress(OSError):
                    hdf5.send(process.stdin, content)
                    answer = hdf5.receive(process.stdout)
            finally:
                if not answer:
                    self._stop()
        return dict(np.load(io.BytesIO(answer))) if answer else {"fault": hdf5.DAMAGED}

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process and self._process.poll() is None:
            return self._process
        self._stop()
        # A file must not make HDF5 load a plug-in.
        environment = os.environ | {"HDF5_PLUGIN_PRELOAD": "::", "OPENBLAS_NUM_THREADS": "1"}
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(hdf5.__file__)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
        )
        assert self._process.stdout
        if hdf5.receive(self._process.stdout) != hdf5.READY:
            raise WindmarkError("Cannot read NetCDF, since h5py does not load. Install it again.")
        return self._process

    def _stop(self) -> None:
        if process := self._process:
            self._process = None
            with suppress(OSError), process:
                process.kill()


_unpack = _Unpacker()
