"""Writing files so that a reader never sees half of one, also where one is held open."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from pipeline.core.errors import WindmarkError

# A virus scanner or a search index holds a file for a moment only.
_PAUSES_S = (0.05, 0.2)

_held: ContextVar[list[Path] | None] = ContextVar("held", default=None)


class WriteError(WindmarkError, OSError):
    """A file could not be written; the message names it."""


class HeldFilesError(WriteError):
    """Windows does not let a file be replaced while Excel or a PDF viewer has it open."""

    def __str__(self) -> str:
        names = ", ".join(map(str, self.paths))
        if len(self.paths) == 1:
            return (
                f"{names} is open in another program, or read-only, and still has its old "
                "content. Close it and run this again."
            )
        return (
            f"{names} are open in another program, or read-only, and still have their old "
            "content. Close them and run this again."
        )

    @property
    def paths(self) -> tuple[Path, ...]:
        """The files that were left as they were."""
        return tuple(self.args[0])


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put `path` in the block's errors: the system names no file when a disk is full."""
    try:
        yield
    except WriteError:
        raise
    except OSError as error:
        raise WriteError(f"Cannot write {path}: {error.strerror or error}.") from error


def write_atomically(path: Path, content: bytes | bytearray | str) -> None:
    """Replace a file whole; text is written as UTF-8."""
    scratch = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with naming(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            with scratch.open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            _replace(scratch, path)
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_result(path: Path, content: bytes | str) -> None:
    """Write a file that people open. In `finishing_results`, one that is held is passed over."""
    try:
        write_atomically(path, content)
    except HeldFilesError:
        if (held := _held.get()) is None:
            raise
        held.append(path)


@contextmanager
def finishing_results(*, alone: bool = False) -> Iterator[None]:
    """Let the block write all the results that it can, and then raise for those that were held.

    Within another such block it leaves the raising to that one, unless it stands `alone`.
    """
    if _held.get() is not None and not alone:
        yield
        return
    held: list[Path] = []
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
    if held:
        raise HeldFilesError(tuple(dict.fromkeys(held)))


def _replace(scratch: Path, path: Path) -> None:
    for pause_s in (0, *_PAUSES_S):
        time.sleep(pause_s)
        with suppress(PermissionError):
            scratch.replace(path)
            return
    raise HeldFilesError((path,))
