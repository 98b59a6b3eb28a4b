"""Reading the store: for each station a Parquet file of days and one of hours."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

import polars as pl

from pipeline.core.errors import InputError, WindmarkError, nearest
from pipeline.core.notices import Phrase
from pipeline.core.workspace import Workspace
from pipeline.records.columns import NO_ROWS, STEPS, VARIABLES, Step
from pipeline.records.stations import Station, knmi_stations
from pipeline.records.store.days import extend_days

FORMAT = 1
METADATA_KEY = "windmark"


@dataclass(frozen=True)
class Source:
    """A file that gave rows to a table, and the days and columns that it had values for."""

    name: str
    sha256: str
    received: str
    first: date | None
    last: date | None
    columns: tuple[str, ...]


@dataclass(frozen=True)
class TableFacts:
    """What a Parquet file says of itself in its metadata."""

    station: Station
    sources: tuple[Source, ...]
    fingerprint: str

    def to_json(self) -> str:
        """As it is stored, with the number of the format."""
        return json.dumps({"format": FORMAT} | asdict(self), default=str)


@dataclass(frozen=True)
class StoredStation:
    station: Station
    first: date | None
    last: date | None
    variables: tuple[str, ...]
    """Those of hourly-mean, ten-minute and gust that it has values of."""
    sources: tuple[Source, ...]
    fingerprint: str
    """Changes when a value does, or the station's name, position or height."""


class Store:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.root = workspace.processed
        self.marker = self.root / "store.json"
        if self.marker.exists():
            with _reading(self.marker):
                check_format(self.marker, json.loads(self.marker.read_bytes())["format"])

    def path(self, number: int, step: Step) -> Path:
        """The Parquet file of a station's days or hours, which need not exist."""
        return self.root / f"{step}/{number}.parquet"

    def numbers(self) -> list[int]:
        """Of the stations that have a table, in order."""
        files = (path for step in STEPS for path in (self.root / step).glob("*.parquet"))
        return sorted({int(path.stem) for path in files if path.stem.isdecimal()})

    def stations(self) -> list[StoredStation]:
        """Every station, by number, without reading any rows."""
        return [stored for number in self.numbers() if (stored := self.station(number))]

    def station(self, number: int) -> StoredStation | None:
        """What is known of a station without reading its rows; None if it is not stored."""
        tables = [facts for step in STEPS if (facts := self.facts(number, step))]
        if not tables:
            return None
        sources = [source for facts in tables for source in facts.sources]
        station = max(tables, key=lambda facts: max(s.received for s in facts.sources)).station
        filled = {column for source in sources for column in source.columns}
        state = [vars(station), *(facts.fingerprint for facts in tables if facts.fingerprint)]
        return StoredStation(
            station=station,
            first=min((source.first for source in sources if source.first), default=None),
            last=max((source.last for source in sources if source.last), default=None),
            variables=tuple(name for name, column in VARIABLES.items() if column in filled),
            sources=tuple({source.sha256: source for source in sources}.values()),
            fingerprint=hashlib.sha256(json.dumps(state).encode()).hexdigest(),
        )

    def resolve(self, text: str | int) -> StoredStation:
        """The stored station with this number or name, or with these words in its name."""
        wanted = str(text).strip()
        if re.fullmatch(r"\d{1,9}", wanted) and (stored := self.station(int(wanted))):
            return stored
        stations = {stored.station.number: stored for stored in self.stations()}
        if not stations:
            folder = str(self.workspace.root)
            raise InputError(Phrase("store.no-records", wanted=wanted, folder=folder))
        held = {number: stored.station for number, stored in stations.items()}
        number = find_station(wanted, knmi_stations() | held, preferred=set(held)).number
        if number not in stations:
            name = knmi_stations()[number].name
            raise InputError(Phrase("store.not-stored", station=number, name=name))
        return stations[number]

    def daily(self, number: int) -> pl.DataFrame:
        """Daily maxima; the hourly rows supply what the daily files lack."""
        return extend_days(self.rows(number, "daily"), self.hourly(number))

    def hourly(self, number: int) -> pl.DataFrame:
        """The hours, by their end in UTC."""
        return self.rows(number, "hourly")

    def rows(self, number: int, step: Step) -> pl.DataFrame:
        """One table as it is stored; empty if the station has none."""
        path = self.path(number, step)
        if not self.facts(number, step):
            return NO_ROWS[step].clone()
        with _reading(path):
            # From bytes, so that no file is held open while a refresh replaces it.
            return pl.read_parquet(path.read_bytes())

    def undamaged_facts(self, number: int) -> list[TableFacts]:
        """What a rebuild can still learn from a station's tables."""
        tables = []
        for step in STEPS:
            with suppress(DamagedStoreError):
                tables.append(self.facts(number, step))
        return [facts for facts in tables if facts]

    def facts(self, number: int, step: Step) -> TableFacts | None:
        """A table's metadata; None if the station has no such table."""
        path = self.path(number, step)
        if not path.exists():
            return None
        with _reading(path), path.open("rb") as file:
            facts = json.loads(pl.read_parquet_metadata(file)[METADATA_KEY])
            check_format(path, facts["format"])
            sources = tuple(
                Source(
                    **source
                    | {
                        end: source[end] and date.fromisoformat(source[end])
                        for end in ("first", "last")
                    }
                    | {"columns": tuple(source["columns"])}
                )
                for source in facts["sources"]
            )
            return TableFacts(Station(**facts["station"]), sources, facts["fingerprint"])


class DamagedStoreError(WindmarkError):
    """A file in data/processed cannot be read; a rebuild replaces it."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.path = path

    def __str__(self) -> str:
        return f"{self.path} is damaged. Restore it from data/raw with `windmark ingest --rebuild`."


def find_station(
    wanted: str, stations: dict[int, Station], preferred: set[int] | None = None
) -> Station:
    """By number, by whole name, or by words that only one name holds; case does not count."""
    words = plain_words(wanted)
    exact = [s for s in stations.values() if words in (str(s.number), plain_words(s.name))]
    partial = [s for s in stations.values() if words and f" {words} " in f" {plain_words(s.name)} "]
    matches = exact or partial
    matches = [station for station in matches if station.number in (preferred or ())] or matches
    if len(matches) == 1:
        return matches[0]
    if matches:
        choices = [f"{station.number} {station.name}" for station in matches]
        raise InputError(Phrase("store.ambiguous", wanted=wanted, choices=choices))
    if re.fullmatch(r"\d+( \d+)+", words):
        raise InputError(Phrase("store.several", wanted=wanted))
    names = [station.name for station in stations.values()]
    near = nearest(wanted, names) or nearest(wanted, (name.split()[0] for name in names))
    raise InputError(
        Phrase("store.misspelt" if near else "store.unknown", wanted=wanted, near=near)
    )


def plain_words(name: str) -> str:
    """A name as it is compared: without case, accents or punctuation.

    >>> plain_words("Gilze-Rijen")
    'gilze rijen'
    """
    letters = unicodedata.normalize("NFKD", name.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def check_format(path: Path, version: int) -> None:
    """Refuse a file in a newer format than this version reads."""
    if version > FORMAT:
        raise InputError(
            f"{path} was written by a newer windmark (store format {version}; this version reads "
            f"up to {FORMAT}). Upgrade windmark, or use another workspace."
        )


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, PermissionError):
        raise
    except (pl.exceptions.PolarsError, OSError, ValueError, KeyError, TypeError):
        raise DamagedStoreError(path) from None
