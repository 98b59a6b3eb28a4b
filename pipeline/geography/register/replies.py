"""Replies of the services, kept as received so that a look-up can be repeated offline."""

import gzip
import hashlib
import json
import re
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.files import write_atomically
from pipeline.core.notices import Phrase
from pipeline.core.workspace import Workspace

FRESH_FOR = timedelta(days=90)
MOST_REQUESTS = 400
"""For one look-up, not counting the two further tries of a request that fails."""
_XML_COMPLAINT = re.compile(r"<(?:\w+:)?(?:ExceptionText|ServiceException)(?: [^>]*)?>([^<]+)")


class ServiceError(WindmarkError):
    """A service gave no usable reply."""


@dataclass(frozen=True)
class Reply:
    """The JSON of each page. `stale` if it is old and the service failed to give a newer one."""

    pages: list[Any]
    fetched: date
    is_new: bool = False
    stale: bool = False


class Replies:
    """Asks the services, within a bound on the number of requests, and keeps what they say."""

    def __init__(self, workspace: Workspace) -> None:
        self.folder = workspace.lookups / "replies"
        self.requests = 0
        self._failing: set[str] = set()
        self._recalled: dict[str, Reply] = {}

    def recall(self, url: str, fetch: Callable[[], list[Any]]) -> Reply:
        """The kept reply to `url` while it is fresh, and else the pages that `fetch` gives."""
        if url not in self._recalled:
            self._recalled[url] = self._recall(url, fetch)
        return self._recalled[url]

    def _recall(self, url: str, fetch: Callable[[], list[Any]]) -> Reply:
        kept = self._read(url)
        if kept and date.today() - kept.fetched <= FRESH_FOR:
            return kept
        if not (kept and host_of(url) in self._failing):
            try:
                return Reply(fetch(), date.today(), is_new=True)
            except ServiceError:
                if not kept:
                    raise
                self._failing.add(host_of(url))
        return Reply(kept.pages, kept.fetched, stale=True)

    def keep(self, url: str, reply: Reply) -> None:
        """For the caller to do once it trusts the reply: a fault must not be kept."""
        if reply.is_new:
            content = {"url": url, "fetched": str(reply.fetched), "pages": reply.pages}
            packed = gzip.compress(json.dumps(content).encode(), compresslevel=3)
            write_atomically(self.folder / _name(url), packed)
            self._recalled[url] = Reply(reply.pages, reply.fetched)

    def ask(self, url: str) -> Any:
        """One request's JSON, or None where the service has no such thing."""
        content = self._download(url, _error_in)
        return None if content is None else json.loads(content)

    def file(self, url: str) -> Path:
        """A file on the web, downloaded once: 3DBAG's addresses name their release."""
        path = self.folder / _digest(url)
        if not path.exists():
            if not (content := self._download(url)):
                raise InputError(f"There is no file at {url}. Check the address.")
            write_atomically(path, content)
        return path

    def _download(
        self, url: str, complaint: Callable[[bytes], str | None] | None = None
    ) -> bytes | None:
        # httpx is not loaded for a look-up that stays offline.
        from pipeline.records.sources.download import Download, DownloadError, download

        self.requests += 1
        if self.requests > MOST_REQUESTS:
            raise ServiceError(Phrase("lookup.error.requests", limit=MOST_REQUESTS))
        try:
            reply = download(url, complaint=complaint)
        except DownloadError as error:
            cause = Phrase("lookup.error.service", host=host_of(url), why=str(error))
            raise ServiceError(cause) from None
        return reply.content if isinstance(reply, Download) else None

    def _read(self, url: str) -> Reply | None:
        try:
            kept = json.loads(gzip.decompress((self.folder / _name(url)).read_bytes()))
            return Reply(list(kept["pages"]), date.fromisoformat(kept["fetched"]))
        except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError):
            return None


def with_query(url: str, parameters: Sequence[tuple[str, object]]) -> str:
    """The address with these parameters, each escaped."""
    return f"{url}{'&' if urlsplit(url).query else '?'}{urlencode(parameters)}"


def host_of(url: str) -> str:
    """The name by which a report or an error knows a service."""
    return urlsplit(url).hostname or url


def _digest(url: str) -> str:
    return hashlib.sha256(url.encode()).hexdigest()[:32]


def _name(url: str) -> str:
    return f"{_digest(url)}.json.gz"


def _error_in(content: bytes) -> str | None:
    """Why a reply is no answer, in the service's own words where it has any."""
    if not content.strip():
        return "the reply was empty"
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        found = _XML_COMPLAINT.search(content[:10_000].decode(errors="replace"))
        return _quoted_error(found[1]) if found else "the reply was no JSON"
    if not isinstance(document, dict):
        return "the reply was no JSON object"
    error = document.get("error")
    return _quoted_error(str(error.get("msg"))) if isinstance(error, dict) else None


def _quoted_error(text: str) -> str:
    words = "".join(filter(str.isprintable, " ".join(text.split())))
    return f"the service said '{words[:200]}'"
