"""Taking from the Data Platform the days that one station's tables lack."""

import gzip
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

from pipeline.core.files import write_atomically
from pipeline.core.settings import read_settings
from pipeline.core.workspace import Workspace
from pipeline.records.columns import GUST, MEAN, STEPS, Step
from pipeline.records.ingest import Failure
from pipeline.records.platform.rows import PARAMETERS, STEP_S
from pipeline.records.sources.download import DownloadError
from pipeline.records.sources.edr_service import NoReply, Service
from pipeline.records.sources.intake import Fetched, ingest_downloads
from pipeline.records.sources.quota import PlatformRefusalError, ledger
from pipeline.records.store.contents import Store, periods
from pipeline.records.store.days import Days, joined, without

MOST_POINTS = 300_000
FIRST_DAYS: dict[Step, date] = {
    "daily": date(1901, 1, 1),
    "hourly": date(1951, 1, 1),
    "ten-minute": date(2012, 1, 1),
}
SETTLED_AFTER = timedelta(days=365)
"""An empty period at the end of a record is asked for again until it is this old."""

_DAY = timedelta(days=1)
# One unknown parameter fails a request, and only the first few were seen in a real reply.
_PARAMETER_COUNTS: dict[Step, tuple[int, ...]] = {
    "daily": (6, 4, 3, 2),
    "hourly": (4, 3),
    "ten-minute": (4, 3),
}


def fetch_from_platform(
    workspace: Workspace, service: Service, number: int, location: str
) -> Fetched:
    """Ingest what is new. What came before a failure is kept, and the next run goes on from it."""
    station = _StationFetch(workspace, service, number, location, datetime.now(UTC))
    for step in STEPS:
        if not station.take(step):
            break
    return station.fetched


@dataclass
class _StationFetch:
    workspace: Workspace
    service: Service
    number: int
    location: str
    now: datetime
    fetched: Fetched = field(default_factory=Fetched)

    def take(self, step: Step) -> bool:
        """Fetch and ingest one collection. False if the others need not be tried."""
        replies: dict[str, bytes] = {}
        answered: dict[str, Days] = {}
        fault = None
        try:
            for days, reply in self._replies(step, self._wanted(step)):
                name = f"{self._file_stem(step)}{days[0]:%Y%m%d}.json.gz"
                answered[name] = days
                if reply:
                    replies[name] = gzip.compress(reply, mtime=0)
        except PlatformRefusalError as error:
            fault = Failure(Path(step), str(error), type(error))
        except DownloadError as error:
            fault = Failure(Path(step), f"{step}: {error}.", DownloadError)
        taken, names = ingest_downloads(self.workspace, replies, may_be_empty=True)
        failed = replies.keys() - names
        self._remember_empty(step, [days for name, days in answered.items() if name not in failed])
        # A station that has nothing new still has its record at the source.
        known = Fetched(
            files=bool(not fault and self._held(step)), failures=(fault,) if fault else ()
        )
        self.fetched += taken + known
        return fault is None

    def _file_stem(self, step: Step) -> str:
        return f"edr_{self.number}_{step}{'' if step == 'ten-minute' else '-validated'}_"

    def _held(self, step: Step) -> list[Days]:
        """The days of this table that need no request, whichever source gave them."""
        facts = Store(self.workspace).facts(self.number, step)
        return periods(
            [
                source
                for source in (facts.sources if facts else ())
                if source.name.startswith(self._file_stem(step))
                or (source.validated and {MEAN, GUST} <= set(source.columns))
            ]
        )

    def _wanted(self, step: Step) -> list[Days]:
        today, first, held = self.now.date(), FIRST_DAYS[step], self._held(step)
        if step == "ten-minute":
            # By default they only bridge the time until KNMI has validated the hours.
            year, hours = read_settings(self.workspace).ten_minute_from, self._held("hourly")
            bridge = max(today - SETTLED_AFTER, hours[-1][1] if hours else first)
            first = max(first, date(year, 1, 1)) if year else bridge
        wanted = without([(first, today)], [*held, *self._empty().get(step, [])])
        if held and held[-1][1] >= today - SETTLED_AFTER:
            # This brings KNMI's corrections, and the reply takes the place of the month's last.
            wanted.append((min(held[-1][1], today).replace(day=1), today))
        return joined(wanted)

    def _replies(self, step: Step, wanted: list[Days]) -> Iterator[tuple[Days, bytes | None]]:
        """The service does not page, so each request stays under its limit of points."""
        longest = _DAY * (MOST_POINTS * STEP_S[step] // (STEP_S["daily"] * len(PARAMETERS[step])))
        for first, last in wanted:
            while first <= last:
                days = first, min(last, first + longest - _DAY)
                reply = self._ask(step, days)
                if reply is NoReply.TOO_LARGE:
                    if days[0] == days[1]:
                        raise DownloadError("the server takes even one day as too much (413)")
                    longest = _DAY * (((days[1] - first).days + 1) // 2)
                    continue
                yield days, reply if isinstance(reply, bytes) else None
                first = days[1] + _DAY

    def _ask(self, step: Step, days: Days) -> bytes | NoReply:
        start = datetime.combine(days[0], time(), UTC) + timedelta(seconds=STEP_S[step])
        end = min(datetime.combine(days[1] + _DAY, time(), UTC), self.now)
        if end < start:
            return NoReply.EMPTY
        period = f"{start:%Y-%m-%dT%H:%M:%SZ}/{end:%Y-%m-%dT%H:%M:%SZ}"
        with ledger(self.workspace, self.service.run) as shared:
            known = shared.fallbacks.get(step, 0)
        for fallback, count in list(enumerate(_PARAMETER_COUNTS[step]))[known:]:
            names = tuple(PARAMETERS[step])[:count]
            reply = self.service.values(self.workspace, step, self.location, period, names)
            if reply is NoReply.UNKNOWN_NAME:
                continue
            if fallback > known and isinstance(reply, bytes):
                with ledger(self.workspace, self.service.run) as shared:
                    shared.fallbacks[step] = fallback
            return reply
        raise DownloadError("the server does not know the station or its wind parameters (400)")

    @property
    def _memory(self) -> Path:
        return self.workspace.processed / "downloads" / f"platform-{self.number}.json"

    def _empty(self) -> dict[str, list[Days]]:
        """The periods that this service is known to have nothing for."""
        try:
            kept = json.loads(self._memory.read_bytes())[self.service.address]
            day = date.fromisoformat
            return {step: [(day(a), day(b)) for a, b in spans] for step, spans in kept.items()}
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            # Forgetting costs some requests and nothing else.
            return {}

    def _remember_empty(self, step: Step, answered: list[Days]) -> None:
        held, empty = self._held(step), self._empty()
        settled = max([self.now.date() - SETTLED_AFTER, *(last for _, last in held)])
        new = without([(first, min(last, settled)) for first, last in answered], held)
        if without(new, empty.get(step, [])):
            empty[step] = joined([*empty.get(step, []), *new])
            write_atomically(self._memory, json.dumps({self.service.address: empty}, default=str))
