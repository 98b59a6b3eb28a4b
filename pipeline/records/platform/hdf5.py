"""Taking the wind out of NetCDF-4 files. `netcdf` runs this as a script, and sends it the files.

It stops when its standard input closes, and by itself if a file takes too long.
"""

import faulthandler
import io
import math
import sys
from contextlib import suppress
from typing import IO, Any

import numpy as np

MAX_VALUES = 5_000_000
"""Of one variable: a year of the whole network has under 4 million."""
MAX_STATIONS = 500
MAX_SECONDS = 10
MAX_MEMORY_BYTES = 1_500_000_000

READY = b"ready"
DAMAGED, FOREIGN, TOO_LARGE, OTHER_UNIT = "damaged", "foreign", "too-large", "other-unit"

_SPEEDS = ("ff", "gff", "fx")
_M_S = {"m s-1", "m/s", "ms-1", "m.s-1", "m s**-1", "m s^-1"}
_LONGEST_ITEM_BYTES = 64
_LENGTH_BYTES = 8


class _RefusedError(Exception):
    pass


def send(pipe: IO[bytes], content: bytes) -> None:
    """Write one message."""
    pipe.write(len(content).to_bytes(_LENGTH_BYTES, "little"))
    pipe.write(content)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Read one message; it is empty if the other side has gone."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES), "little")
    content = pipe.read(length)
    return content if len(content) == length else b""


def _arrays(file: Any) -> dict[str, Any]:
    if not ("station" in file and "time" in file and any(name in file for name in _SPEEDS)):
        raise _RefusedError(FOREIGN)
    station, time = _variable(file, "station"), _variable(file, "time")
    if station.ndim != 1 or time.ndim != 1 or station.dtype.kind not in "OS":
        raise _RefusedError(FOREIGN)
    if len(station) > MAX_STATIONS:
        raise _RefusedError(TOO_LARGE)
    arrays = {
        "station": np.array([_text(each) for each in station[...]], dtype=str),
        "time": _numbers(time),
        "time_units": _text(time.attrs.get("units", "")),
    }
    for name in (*_SPEEDS, "dd"):
        if name in file:
            variable = _variable(file, name)
            if name in _SPEEDS and _text(variable.attrs.get("units", "")) not in _M_S:
                raise _RefusedError(OTHER_UNIT)
            arrays[name] = _by_station(variable, len(station))
            if arrays[name].shape != (len(station), len(time)):
                raise _RefusedError(FOREIGN)
    for name in ("lat", "lon"):
        arrays[name] = np.full(len(station), np.nan)
        if name in file:
            degrees = _by_station(_variable(file, name), len(station))
            arrays[name] = np.fmax.reduce(degrees.reshape(len(station), -1), axis=1)
    return arrays


def _variable(file: Any, name: str) -> Any:
    """A variable whose size is known to be within the limit before any of it is read."""
    import h5py

    # The other kinds of link and storage would read from other files on this machine.
    if not isinstance(file.get(name, getlink=True), h5py.HardLink):
        raise _RefusedError(FOREIGN)
    variable = file[name]
    if not isinstance(variable, h5py.Dataset) or variable.is_virtual or variable.external:
        raise _RefusedError(FOREIGN)
    size = max(math.prod(variable.shape), math.prod(variable.chunks or ()), *variable.shape)
    if size > MAX_VALUES or variable.dtype.itemsize > _LONGEST_ITEM_BYTES:
        raise _RefusedError(TOO_LARGE)
    return variable


def _by_station(variable: Any, stations: int) -> Any:
    """With the stations along the first axis, whichever way the file has them."""
    numbers, first = _numbers(variable), variable.dims[0]
    is_turned = first[0].name == "/time" if len(first) else len(numbers) != stations
    return numbers.T if is_turned else numbers


def _numbers(variable: Any) -> Any:
    """Unpacked as the CF conventions 1.8 say in 2.5.1 and 8.1, with NaN for no value."""
    if variable.dtype.kind not in "fiu":
        raise _RefusedError(FOREIGN)
    numbers, attributes = variable[...].astype(np.float64), variable.attrs
    for name in ("_FillValue", "missing_value"):
        numbers[np.isin(numbers, attributes.get(name, ()))] = np.nan
    scale, offset = attributes.get("scale_factor", 1), attributes.get("add_offset", 0)
    return numbers * float(np.ravel(scale)[0]) + float(np.ravel(offset)[0])


def _text(value: object) -> str:
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return text[:_LONGEST_ITEM_BYTES].strip()


def _serve() -> None:
    import h5py

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    send(sys.stdout.buffer, READY)
    while content := receive(sys.stdin.buffer):
        # This timer also fires while the library keeps Python from running.
        faulthandler.dump_traceback_later(MAX_SECONDS, exit=True)
        try:
            with h5py.File(io.BytesIO(content)) as file:
                arrays = _arrays(file)
        except _RefusedError as refusal:
            arrays = {"fault": str(refusal)}
        except Exception:
            arrays = {"fault": DAMAGED}
        faulthandler.cancel_dump_traceback_later()
        answer = io.BytesIO()
        np.savez(answer, **arrays)
        send(sys.stdout.buffer, answer.getvalue())


if __name__ == "__main__":
    _serve()
