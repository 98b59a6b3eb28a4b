"""How failures show in Prefect: as failed runs with a plain message."""

import logging
from typing import Generic, TypeVar

from pipeline.core.errors import WindmarkError

Result = TypeVar("Result")


class PartlyFailedError(WindmarkError, Generic[Result]):
    """Fails a task or flow in Prefect's eyes, and still hands over what was done."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> tuple[type, tuple[str, Result]]:
        return type(self), (str(self), self.result)


def outcome_of(ended: object) -> object:
    """From what a task returned or raised: what it got done, or else an error fit to show."""
    if isinstance(ended, PartlyFailedError):
        return ended.result
    if isinstance(ended, WindmarkError) or not isinstance(ended, BaseException):
        return ended
    if isinstance(ended, OSError):
        return WindmarkError(str(ended))
    return WindmarkError(
        f"Unexpected {type(ended).__name__}: {str(ended).rstrip('.')}. "
        "Set PREFECT_LOGGING_LEVEL=INFO to see where."
    )


def log_without_tracebacks() -> None:
    """Of windmark's own errors, which say all there is to say; a bug keeps its traceback."""
    for name in ("prefect.flow_runs", "prefect.task_runs", "prefect.engine"):
        logging.getLogger(name).addFilter(_drop_traceback)


def _drop_traceback(record: logging.LogRecord) -> bool:
    if record.exc_info and isinstance(record.exc_info[1], WindmarkError):
        record.exc_info = None
    return True
