"""Locks on parts of a workspace. That of data/raw is taken last, so no two runs wait in a ring."""

from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from pipeline.core.errors import WindmarkError
from pipeline.core.workspace import Workspace

_LONGEST_WAIT_S = 600


@contextmanager
def locked(workspace: Workspace, name: str | int) -> Iterator[None]:
    """Shut out other threads and processes. The system frees the lock if its holder is killed."""
    lock = FileLock(workspace.processed / ".locks" / f"{name}.lock", _LONGEST_WAIT_S)
    try:
        lock.acquire(poll_interval=0.005)
    except Timeout:
        raise WindmarkError(
            f"Another windmark has held {lock.lock_file} for {_LONGEST_WAIT_S // 60} minutes. "
            "Let it finish or stop it, and try again."
        ) from None
    try:
        yield
    finally:
        lock.release()
