"""Requests to the EDR service of KNMI's Data Platform, and what its answers mean.

No message repeats a request's headers or a reply's text, so that the key cannot reach a log.
"""

import json
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import httpx

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.records.columns import Step
from pipeline.records.platform.edr import MAX_REPLY_BYTES, is_reply
from pipeline.records.platform.rows import station_number
from pipeline.records.sources.download import (
    DownloadError,
    PassingError,
    request,
    retried,
    status_error,
)
from pipeline.records.sources.quota import PlatformRefusalError, QuotaError, WrongKeyError, ledger

PLATFORM_URL = "https://api.dataplatform.knmi.nl/edr/v1/"
KEY_VARIABLE = "KNMI_EDR_API_KEY"
KEY_SECRET = "knmi-edr-api-key"
COLLECTIONS: dict[Step, str] = {
    "daily": "daily-in-situ-meteorological-observations-validated",
    "hourly": "hourly-in-situ-meteorological-observations-validated",
    "ten-minute": "10-minute-in-situ-meteorological-observations",
}

_LONGEST_LIST_BYTES = 2_000_000


class NoReply(Enum):
    EMPTY = auto()
    UNKNOWN_NAME = auto()
    TOO_LARGE = auto()


def key_from_environment() -> str | None:
    """The key, if the environment has one."""
    return os.environ.get(KEY_VARIABLE, "").strip() or None


def checked_key(key: str | None) -> str:
    """Refuse what cannot be a header, for the HTTP library would quote it in its error."""
    if key is None:
        raise InputError(
            f"KNMI's Data Platform needs a key. Put yours in {KEY_VARIABLE}, or in the Prefect "
            f"secret '{KEY_SECRET}'. KNMI gives EDR keys at developer.dataplatform.knmi.nl."
        )
    if not re.fullmatch(r"[!-~]+", key):
        raise InputError(
            "The Data Platform's key has a space or an unusual character. Give the key alone, "
            "without 'Bearer'."
        )
    return key


@dataclass(frozen=True)
class Service:
    """The service as one run uses it. It holds a way to find the key, and never the key."""

    address: str
    find_key: Callable[[], str | None]
    run: str

    def locations(self, workspace: Workspace) -> dict[int, str]:
        """The identifier of each Dutch station.

        Every collection is asked, since one that is gone would later pass for an empty period.
        """
        found: dict[int, str] = {}
        for collection in COLLECTIONS.values():
            try:
                content = self._get(workspace, f"{collection}/locations", {}, _LONGEST_LIST_BYTES)
                names = [each["id"] for each in _document(content)["features"]]
                found |= {
                    number: name.strip() for name in names if (number := station_number(name))
                }
            except DownloadError as error:
                raise DownloadError(
                    f"Cannot list the stations of {self.address}: {error}."
                ) from None
            except (KeyError, TypeError, AttributeError):
                raise DownloadError(
                    f"{self.address} lists no stations for {collection}. Check --source."
                ) from None
        return found

    def values(
        self, workspace: Workspace, step: Step, location: str, period: str, names: tuple[str, ...]
    ) -> bytes | NoReply:
        """One station's reply for a period, which is two times with a slash between them."""
        query = {"datetime": period, "parameter-name": ",".join(names)}
        path = f"{COLLECTIONS[step]}/locations/{location}"
        content = self._get(workspace, path, query, MAX_REPLY_BYTES)
        if isinstance(content, bytes) and not is_reply(content):
            raise DownloadError("the server sent something other than a time series")
        return content

    def _get(
        self, workspace: Workspace, path: str, query: dict[str, str], limit_bytes: int
    ) -> bytes | NoReply:
        url = str(httpx.URL(f"{self.address}collections/{path}", params=query))
        headers = {"Authorization": checked_key(self.find_key())}
        statuses = []

        def attempt() -> bytes | NoReply:
            with ledger(workspace, self.run) as shared:
                shared.count_request()
            # A redirect is not followed, so that the key goes to no other address.
            response, content = request(url, headers, limit_bytes, follow_redirects=False)
            statuses.append(response.status_code)
            return _meaning(response, content)

        refusal: PlatformRefusalError
        try:
            return retried(attempt)
        except DownloadError:
            if statuses[-1:] != [429]:
                raise
            refusal = _quota_error()
        except PlatformRefusalError as error:
            refusal = error
        with ledger(workspace, self.run) as shared:
            shared.refusal = type(refusal).__name__, str(refusal)
        raise refusal


def _meaning(response: httpx.Response, content: bytes) -> bytes | NoReply:
    status = response.status_code
    if status == 200:
        if not content.lstrip().startswith(b"{"):
            raise PassingError("the server sent a web page instead of data")
        return content
    if status == 413:
        return NoReply.TOO_LARGE
    # The service refuses in JSON. A proxy's page must not pass for a wrong key or an empty period.
    if _document(content[:_LONGEST_LIST_BYTES]) is None:
        raise status_error(response)
    if status == 401:
        raise WrongKeyError(
            "The Data Platform received no key (401). A proxy may have removed the header."
        )
    if status == 403 and b"quota" in content.lower():
        raise _quota_error()
    if status == 403:
        raise WrongKeyError(
            "The Data Platform refused the key (403): it is wrong or expired, or it is a key for "
            f"Open Data and not for EDR. Check {KEY_VARIABLE} or the secret '{KEY_SECRET}'."
        )
    if status in (400, 404):
        return NoReply.EMPTY if status == 404 else NoReply.UNKNOWN_NAME
    raise status_error(response)


def _quota_error() -> QuotaError:
    return QuotaError(
        "The key's quota at the Data Platform is used up. What was fetched is kept; a run in an "
        "hour goes on from there."
    )


def _document(content: bytes | NoReply) -> Any:
    try:
        return json.loads(content) if isinstance(content, bytes) else None
    except (ValueError, RecursionError):
        return None
