"""Where a refresh takes its files from, and which of them belong to which station."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import httpx

from pipeline.core.errors import InputError, WindmarkError
from pipeline.core.settings import read_settings
from pipeline.core.workspace import Workspace
from pipeline.records.ingest import list_files
from pipeline.records.knmi.layout import FIRST_DECADE, daily_file, hourly_file, station_in_name
from pipeline.records.sources.download import why_unreachable
from pipeline.records.sources.edr_service import (
    PLATFORM_URL,
    Service,
    checked_key,
    key_from_environment,
)
from pipeline.records.stations import Station, knmi_stations
from pipeline.records.store.contents import find_station
from pipeline.records.store.mending import open_for_mending

KNMI_URL = "https://cdn.knmi.nl/knmi/map/page/klimatologie/gegevens/"
PLATFORM = "knmi-platform"
"""The word that stands for PLATFORM_URL as a source."""

_LOOPBACK = ("127.0.0.1", "::1", "localhost")


@dataclass(frozen=True)
class Batch:
    """The files of one station, or with `station` None those that name no station."""

    station: int | None
    paths: tuple[Path, ...] = ()
    urls: tuple[str, ...] = ()
    service: Service | None = None
    location: str = ""
    """What the Data Platform's `service` calls the station."""

    @property
    def is_empty(self) -> bool:
        return not (self.paths or self.urls or self.service)


@dataclass(frozen=True)
class Folder:
    path: Path

    @property
    def address(self) -> str:
        return str(self.path)

    def __str__(self) -> str:
        return self.address

    def check(self, workspace: Workspace) -> None:
        """Refuse a folder that holds no records."""
        list_files(workspace, [self.path])

    def stations(self, workspace: Workspace) -> set[int]:
        """Those that the files are named after."""
        return {batch.station for batch in self.batches(workspace) if batch.station is not None}

    def batches(self, workspace: Workspace, only: Sequence[int] = ()) -> list[Batch]:
        """Files under other names than KNMI's may hold any station, so they are always taken."""
        groups: dict[int | None, list[Path]] = defaultdict(list)
        for path in list_files(workspace, [self.path]):
            groups[station_in_name(path.name)].append(path)
        return [
            Batch(station, paths=tuple(paths))
            for station, paths in groups.items()
            if not only or station is None or station in only
        ]


@dataclass(frozen=True)
class Server:
    """KNMI, or a mirror with the same layout."""

    address: str

    def __str__(self) -> str:
        return str(httpx.URL(self.address).copy_with(userinfo=b""))

    def check(self, workspace: Workspace) -> None:
        """Fail if the server does not answer at all."""
        if reason := why_unreachable(self.address):
            name = f"KNMI at {self}" if self.address == KNMI_URL else str(self)
            raise WindmarkError(
                f"Cannot reach {name}: {reason}. Check the connection, give a folder or another "
                "address with --source, or try `windmark demo`, which works offline."
            )

    def stations(self, workspace: Workspace) -> set[int]:
        """A server cannot be listed, so these are the stations that it may have."""
        stored = open_for_mending(workspace).undamaged_stations().values()
        return {*knmi_stations(), *(station.number for station in stored if not station.own_mast)}

    def batches(self, workspace: Workspace, only: Sequence[int] = ()) -> list[Batch]:
        """The addresses of each station's files, and then of the boundaries that are lacking."""
        decades = range(FIRST_DECADE, date.today().year + 1, 10)
        batches = []
        for number in only or sorted(self.stations(workspace)):
            names = (daily_file(number), *(hourly_file(number, first) for first in decades[::-1]))
            batches.append(Batch(number, urls=tuple(self.address + name for name in names)))
        return [*batches, Batch(None, urls=_boundary_urls(workspace, self.address))]


@dataclass(frozen=True)
class Platform:
    """The EDR service of KNMI's Data Platform, or a stand-in for it."""

    address: str
    find_key: Callable[[], str | None]

    def __str__(self) -> str:
        return self.address

    def check(self, workspace: Workspace) -> None:
        """Fail if there is no key, or if the server does not answer at all."""
        checked_key(self.find_key())
        Server(self.address).check(workspace)

    def stations(self, workspace: Workspace) -> set[int]:
        """Those that it may have; asking for its list would cost requests."""
        return Server(self.address).stations(workspace)

    def batches(self, workspace: Workspace, only: Sequence[int] = ()) -> list[Batch]:
        """One for each station that the service lists, and one for boundaries that are lacking."""
        service = Service(self.address, self.find_key, uuid.uuid4().hex)
        batches = [
            Batch(number, service=service, location=location)
            for number, location in sorted(service.locations(workspace).items())
            if not only or number in only
        ]
        urls = _boundary_urls(workspace, KNMI_URL) if self.address == PLATFORM_URL else ()
        return [*batches, Batch(None, urls=urls)]


Origin = Folder | Server | Platform


def _boundary_urls(workspace: Workspace, address: str) -> tuple[str, ...]:
    from pipeline.records.boundaries import BOUNDARY_URLS, boundary_file

    if all(boundary_file(workspace, kind).exists() for kind in ("municipalities", "provinces")):
        return ()
    # Whoever names a mirror has not agreed to a request to anyone else.
    if address != KNMI_URL:
        return tuple(address + name for name in BOUNDARY_URLS)
    return tuple(BOUNDARY_URLS.values())


def locate_source(
    workspace: Workspace,
    given: str | None,
    find_key: Callable[[], str | None] = key_from_environment,
) -> Origin:
    """The given folder or address, else the one in windmark.toml, else KNMI's bulk files."""
    configured = read_settings(workspace).source
    text = (configured or KNMI_URL) if given is None else given.strip()
    if not text:
        raise InputError("The source is empty. Give a folder or an address.")
    if text == PLATFORM or "://" in text:
        return _server(PLATFORM_URL if text == PLATFORM else text, find_key)
    path = Path(text).expanduser()
    path = (workspace.root / path if given is None else path).resolve()
    if not path.exists():
        origin = f" (from {workspace.settings_file})" if given is None else ""
        raise InputError(
            f"The source {path}{origin} does not exist. "
            f"Give a folder of KNMI's files, an address that starts with https://, or {PLATFORM}."
        )
    return Folder(path)


def _server(text: str, find_key: Callable[[], str | None]) -> Server | Platform:
    try:
        url = httpx.URL(text)
    except httpx.InvalidURL as error:
        raise InputError(f"The source '{text}' is no valid address: {error}.") from None
    if url.scheme not in ("http", "https") or not url.host or url.query or url.fragment:
        raise InputError(
            f"Cannot use '{text}' as a source. Give a folder, or the http(s) address under "
            "which daggegevens/ and uurgegevens/ lie."
        )
    address = str(url).rstrip("/") + "/"
    if not address.endswith("/edr/v1/"):
        return Server(address)
    if url.userinfo or (url.scheme == "http" and url.host not in _LOOPBACK):
        raise InputError(
            "The Data Platform's address must start with https://, so that its key travels "
            "encrypted, and must hold no name or password."
        )
    return Platform(address, find_key)


def choose_stations(workspace: Workspace, source: Origin, wanted: Sequence[str]) -> list[int]:
    """The numbers of stations given by number or name, which need not be stored yet."""
    if not wanted:
        return []
    stored = open_for_mending(workspace).undamaged_stations()
    offered = {number: Station(number, str(number)) for number in source.stations(workspace)}
    if not isinstance(source, Folder):
        # KNMI may have opened a station since this version's list was made.
        numbers = (int(text) for text in wanted if text.isdecimal() and len(text) == 3)
        offered |= {number: Station(number, str(number)) for number in numbers}
    known = offered | knmi_stations() | stored
    return sorted({find_station(text, known, set(stored)).number for text in wanted})
