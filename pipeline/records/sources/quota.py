"""What all threads and runs of a workspace share about their requests to the Data Platform."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field

from pipeline.core.errors import WindmarkError
from pipeline.core.files import write_atomically
from pipeline.core.workspace import Workspace
from pipeline.records.store.locks import locked

MOST_REQUESTS_AN_HOUR = 950
"""KNMI allows 1000. The rest is left for whatever else uses the key."""

_HOUR_S = 3600


class PlatformRefusalError(WindmarkError):
    """The Data Platform answers no more requests of this run, for any station."""


class WrongKeyError(PlatformRefusalError):
    """The key is missing, wrong or expired."""


class QuotaError(PlatformRefusalError):
    """The hour's requests are used up."""


@dataclass
class Ledger:
    """The times of the last hour's requests, and what the latest run has learnt."""

    requests_s: list[float] = field(default_factory=list)
    run: str = ""
    refusal: tuple[str, str] | None = None
    """The name of the error's type, and its message."""
    fallbacks: dict[str, int] = field(default_factory=dict)
    """For each collection, which of its sets of parameters the service takes."""

    def count_request(self) -> None:
        """Count one more, or raise if it must not be made."""
        if self.refusal:
            kind, message = self.refusal
            raise (QuotaError if kind == QuotaError.__name__ else WrongKeyError)(message)
        now_s = time.time()
        self.requests_s = [each for each in self.requests_s if abs(now_s - each) < _HOUR_S]
        if len(self.requests_s) >= MOST_REQUESTS_AN_HOUR:
            raise QuotaError(
                f"Stopped at {MOST_REQUESTS_AN_HOUR} requests in an hour, to keep under the Data "
                "Platform's quota. What was fetched is kept; a run in an hour goes on from there."
            )
        self.requests_s.append(round(now_s))


@contextmanager
def ledger(workspace: Workspace, run: str) -> Iterator[Ledger]:
    """The ledger, to read and to change. Only the requests carry over from another run."""
    path = workspace.processed / "downloads" / "platform.json"
    with locked(workspace, "platform"):
        try:
            kept = Ledger(**json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError):
            kept = Ledger()
        current = kept if kept.run == run else Ledger(kept.requests_s, run)
        before = json.dumps(asdict(current))
        yield current
        if (after := json.dumps(asdict(current))) != before:
            write_atomically(path, after)
