"""One file over HTTP: asked for conditionally, checked, and tried again if the fault may pass."""

import io
import os
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from enum import Enum, auto
from functools import cache
from typing import TypeVar

import httpx

from pipeline import __version__
from pipeline.core.errors import WindmarkError
from pipeline.records.tabular.containers import MAX_FILE_BYTES, MEGABYTE

CONNECT_TIMEOUT_S = 5.0
SILENCE_TIMEOUT_S = 20.0
FILE_TIMEOUT_S = 600.0
PAUSES_S = (1.0, 4.0)
"""Before the second try and before the third."""
LONGEST_PAUSE_S = 60.0

Answer = TypeVar("Answer")

_ABSENT = {404, 410}
_PASSING = {408, 425, 429}
_NETWORK_VARIABLES = {"ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY", "SSL_CERT_FILE"}


class DownloadError(WindmarkError):
    """The message completes a sentence that starts with the file's name."""


class PassingError(DownloadError):
    """A fault that may be over at the next try."""

    def __init__(self, message: str, pause_s: float = 0.0) -> None:
        super().__init__(message)
        self.pause_s = pause_s


class NoFile(Enum):
    UNCHANGED = auto()
    ABSENT = auto()
    FORBIDDEN = auto()
    """A file store that may not be listed also says this of what it does not hold."""


@dataclass(frozen=True)
class Download:
    content: bytes
    conditions: dict[str, str]
    """The request headers that ask for this file again only if it has changed."""


Complaint = Callable[[bytes], str | None]


def download(
    url: str, conditions: dict[str, str] | None = None, *, complaint: Complaint | None = None
) -> Download | NoFile:
    """The file, or why there is none. `conditions` are those of its last download.

    `complaint` says what is wrong with the body of a reply, if anything.
    """
    return retried(lambda: _attempt(url, conditions or {}, complaint))


def retried(attempt: Callable[[], Answer]) -> Answer:
    """Call `attempt`, and again after a pause while it raises a PassingError."""
    pauses_s = iter(PAUSES_S)
    while True:
        try:
            return attempt()
        except PassingError as error:
            pause_s = next(pauses_s, None)
            if pause_s is None:
                raise DownloadError(f"{error} ({len(PAUSES_S) + 1} tries)") from None
            time.sleep(max(pause_s, min(error.pause_s, LONGEST_PAUSE_S)))


def why_unreachable(url: str) -> str | None:
    """None if the server answers at all, whatever it says."""
    try:
        _client().head(url, timeout=_timeout())
    except httpx.RemoteProtocolError:
        return None
    except httpx.HTTPError as error:
        return _fault_in_words(error)
    return None


@cache
def _client() -> httpx.Client:
    """One for all threads, which keeps its connections open from file to file."""
    try:
        return httpx.Client(headers={"User-Agent": f"windmark/{__version__}"})
    except (httpx.InvalidURL, ImportError, OSError, ValueError) as error:
        given = [name for name in os.environ if name.upper() in _NETWORK_VARIABLES]
        raise WindmarkError(
            f"Cannot set up downloads: {str(error).rstrip('.')}. "
            f"Check {' and '.join(given) or 'the proxy and certificates'} in the environment."
        ) from None


def _timeout() -> httpx.Timeout:
    return httpx.Timeout(SILENCE_TIMEOUT_S, connect=CONNECT_TIMEOUT_S)


def request(
    url: str, headers: dict[str, str], limit_bytes: int, *, follow_redirects: bool
) -> tuple[httpx.Response, bytes]:
    """One GET, and its body."""
    try:
        with _client().stream(
            "GET", url, headers=headers, timeout=_timeout(), follow_redirects=follow_redirects
        ) as response:
            # Also of a refusal: an unread body would cost the connection.
            return response, _read(response, limit_bytes)
    except httpx.HTTPError as error:
        raise PassingError(_fault_in_words(error)) from None


def status_error(response: httpx.Response, said: str | None = None) -> DownloadError:
    """For a status that the caller has no meaning for."""
    status = response.status_code
    answer = f"the server answered {status} {httpx.codes.get_reason_phrase(status)}".strip()
    if status in _PASSING or status >= 500:
        return PassingError(answer, _asked_pause_s(response))
    return DownloadError(f"{answer}, and {said}" if said else answer)


def _attempt(
    url: str, conditions: dict[str, str], complaint: Complaint | None
) -> Download | NoFile:
    response, content = request(url, conditions, MAX_FILE_BYTES, follow_redirects=True)
    status = response.status_code
    if status == 304 and conditions:
        return NoFile.UNCHANGED
    if status == 403:
        return NoFile.FORBIDDEN
    if status in _ABSENT:
        return NoFile.ABSENT
    said = complaint(content) if complaint else None
    if status != 200:
        raise status_error(response, said)
    if said:
        raise PassingError(said)
    if content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        raise PassingError("the server sent a web page instead of the file")
    if url.endswith(".zip") and not zipfile.is_zipfile(io.BytesIO(content)):
        raise PassingError("the download is cut short, or is no zip file")
    return Download(content, _conditions(response))


def _read(response: httpx.Response, limit_bytes: int) -> bytes:
    deadline = time.monotonic() + FILE_TIMEOUT_S
    content = bytearray()
    for chunk in response.iter_bytes():
        content += chunk
        if len(content) > limit_bytes:
            raise DownloadError(f"it is larger than the limit of {limit_bytes // MEGABYTE} MB")
        if time.monotonic() > deadline:
            raise DownloadError(f"the download took over {FILE_TIMEOUT_S:g} s")
    return bytes(content)


def _fault_in_words(error: httpx.HTTPError) -> str:
    if isinstance(error, httpx.ConnectTimeout):
        return f"no connection within {CONNECT_TIMEOUT_S:g} s"
    if isinstance(error, httpx.TimeoutException):
        return f"the server was silent for {SILENCE_TIMEOUT_S:g} s"
    if isinstance(error, httpx.RemoteProtocolError | httpx.ReadError):
        return "the download was cut short"
    return str(error).rstrip(".") or type(error).__name__


def _conditions(response: httpx.Response) -> dict[str, str]:
    etag = response.headers.get("ETag", "")
    if etag and etag.isascii():
        return {"If-None-Match": etag}
    modified, now = (_header_time(response, name) for name in ("Last-Modified", "Date"))
    # A file can change again within the second that it is dated by (RFC 9110, 8.8.2.2).
    if modified and (now is None or now - modified > timedelta(seconds=1)):
        return {"If-Modified-Since": response.headers["Last-Modified"]}
    return {}


def _asked_pause_s(response: httpx.Response) -> float:
    if (seconds := response.headers.get("Retry-After", "")).isdecimal():
        return float(seconds)
    until = _header_time(response, "Retry-After")
    return (until - datetime.now(UTC)).total_seconds() if until else 0.0


def _header_time(response: httpx.Response, name: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(response.headers.get(name, ""))
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
