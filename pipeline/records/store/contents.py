"""Reading the store: for each station a Parquet file of days, hours or 10-minute values."""

import hashlib
import io
import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

import polars as pl

from pipeline.core.errors import InputError, WindmarkError, nearest
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.core.workspace import Workspace
from pipeline.records.columns import MEAN, NO_ROWS, STEPS, TEN_MINUTE, VARIABLES, Step
from pipeline.records.stations import Station, knmi_stations
from pipeline.records.store.checksums import check_rows, has_checksums, metadata_of, read_footer
from pipeline.records.store.days import Days, extend_days, joined, without
from pipeline.records.store.hours import day_of, extend_hours

FORMAT = 1


@dataclass(frozen=True)
class Source:
    """A file that gave rows to a table, and the days and columns that it had values for."""

    name: str
    sha256: str
    received: str
    first: date | None
    last: date | None
    columns: tuple[str, ...]
    validated: bool = True


@dataclass(frozen=True)
class TableFacts:
    """What a Parquet file says of itself in its metadata."""

    station: Station
    sources: tuple[Source, ...]
    fingerprint: str

    def to_json(self) -> str:
        """As it is stored, with the number of the format."""
        facts = asdict(self)
        # Beside the sources and not in them, so that every reader of format 1 takes the file.
        unvalidated = [each["sha256"] for each in facts["sources"] if not each.pop("validated")]
        more = {"unvalidated": unvalidated, "checksums": True}
        return json.dumps({"format": FORMAT} | facts | more, default=str)


@dataclass(frozen=True)
class StoredStation:
    station: Station
    first: date | None
    last: date | None
    variables: tuple[str, ...]
    """Those of hourly-mean, ten-minute and gust that it has values of."""
    sources: tuple[Source, ...]
    fingerprint: str
    """Changes when a value does, the station's name, position or height, or what is validated."""
    has_ten_minute_peaks: bool = False
    """Whether `Store.ten_minute_peaks` has days."""

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Of days that only unvalidated files give."""
        doubtful = periods([source for source in self.sources if not source.validated])
        days = without(doubtful, periods([source for source in self.sources if source.validated]))
        if not days:
            return ()
        count = sum((last - first).days + 1 for first, last in days)
        span = {"count": count, "first": days[0][0], "last": days[-1][1]}
        return (Notice("unvalidated-days", Severity.DOUBT, name=self.station.name, **span),)


class Store:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.root = workspace.processed
        self.marker = self.root / "store.json"
        if self.marker.exists():
            with _reading(self.marker):
                marker = json.loads(self.marker.read_bytes())
                check_format(self.marker, marker["format"])
                if marker["format"] < 1 or not isinstance(marker["simulated"], bool):
                    raise DamagedStoreError(self.marker)

    def path(self, number: int, step: Step) -> Path:
        """The Parquet file of one of a station's tables, which need not exist."""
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
        by_step = {step: facts for step in STEPS if (facts := self.facts(number, step))}
        if not (tables := list(by_step.values())):
            return None
        sources = [source for facts in tables for source in facts.sources]
        station = max(tables, key=lambda facts: max(s.received for s in facts.sources)).station
        filled = {column for source in sources for column in source.columns}
        fine = by_step["ten-minute"].sources if "ten-minute" in by_step else ()
        peaks = sources if station.own_mast else fine
        if any(TEN_MINUTE in source.columns for source in fine):
            filled.add(MEAN)
        state = [vars(station), *(facts.fingerprint for facts in tables if facts.fingerprint)]
        if not all(source.validated for source in sources):
            # They decide on a warning, and on the gaps that 10-minute values may fill.
            state += [repr(periods([s for s in each.sources if s.validated])) for each in tables]
            state.append(repr(periods([source for source in sources if not source.validated])))
        return StoredStation(
            station=station,
            first=min((source.first for source in sources if source.first), default=None),
            last=max((source.last for source in sources if source.last), default=None),
            variables=tuple(name for name, column in VARIABLES.items() if column in filled),
            sources=tuple({source.sha256: source for source in sources}.values()),
            fingerprint=hashlib.sha256(json.dumps(state).encode()).hexdigest(),
            has_ten_minute_peaks=any(TEN_MINUTE in source.columns for source in peaks),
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
        """The hours, by their end in UTC; 10-minute values supply what the hourly files lack."""
        hourly, ten_minute = self.rows(number, "hourly"), self.rows(number, "ten-minute")
        if ten_minute.is_empty():
            return hourly
        sources = facts.sources if (facts := self.facts(number, "hourly")) else ()
        return extend_hours(hourly, ten_minute, periods([s for s in sources if s.validated]))

    def ten_minute_peaks(self, number: int, least_steps: int = 1) -> pl.DataFrame:
        """Each day's highest 10-minute mean, where `least_steps` of its 144 were measured.

        KNMI's hourly files do not give it: they hold only the last 10 minutes of each hour.
        """
        if (stored := self.station(number)) and stored.station.own_mast:
            return self.daily(number).select("date", TEN_MINUTE).drop_nulls()
        days = self.rows(number, "ten-minute").group_by(date=day_of(pl.col("time")))
        peaks = days.agg(pl.col(TEN_MINUTE).max(), steps=pl.col(TEN_MINUTE).count())
        return peaks.filter(pl.col("steps") >= least_steps).drop("steps").sort("date")

    def rows(self, number: int, step: Step) -> pl.DataFrame:
        """One table as it is stored; empty if the station has none."""
        path = self.path(number, step)
        if not path.exists():
            return NO_ROWS[step].clone()
        with _reading(path):
            # From bytes, so that no file is held open while a refresh replaces it.
            content = path.read_bytes()
            rows = _verified(path, content, step)
            return pl.read_parquet(content) if rows is None else rows

    def verify(self, number: int, step: Step) -> bool:
        """Raise DamagedStoreError if the table is damaged. False if it has no checksums."""
        path = self.path(number, step)
        with _reading(path):
            return not path.exists() or _verified(path, path.read_bytes(), step) is None

    def undamaged_stations(self) -> dict[int, Station]:
        """By number, for work that comes before a damaged table is mended."""
        return {n: facts.station for n in self.numbers() for facts in self.undamaged_facts(n)}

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
            return _facts(path, read_footer(file))


def periods(sources: Sequence[Source]) -> list[Days]:
    """The days from each source's first to its last, with those that touch joined."""
    return joined([(each.first, each.last) for each in sources if each.first and each.last])


def fingerprint_of(rows: pl.DataFrame) -> str:
    """Of the values alone, however Parquet encodes them; empty for a table without rows."""
    digest = hashlib.sha256()
    for column in rows:
        # With or without gaps, a chunk of small integers must hash as the same type.
        numbers = column.cast(pl.Float64) if column.dtype == pl.Int8 else column.to_physical()
        for chunk in numbers.get_chunks():
            digest.update(chunk.to_numpy().data)
    return digest.hexdigest() if rows.height else ""


def _facts(path: Path, footer: bytes) -> TableFacts:
    facts = metadata_of(footer)
    check_format(path, facts["format"])
    if facts.get("checksums") and not has_checksums(footer):
        raise DamagedStoreError(path)
    unvalidated = set(facts.get("unvalidated", ()))
    sources = tuple(
        Source(
            **source
            | {end: source[end] and date.fromisoformat(source[end]) for end in ("first", "last")}
            | {"columns": tuple(source["columns"])},
            validated=source["sha256"] not in unvalidated,
        )
        for source in facts["sources"]
    )
    return TableFacts(Station(**facts["station"]), sources, facts["fingerprint"])


def _verified(path: Path, content: bytes, step: Step) -> pl.DataFrame | None:
    """Test a table. One without checksums has to be decoded for that, so its rows are returned."""
    footer = read_footer(io.BytesIO(content))
    facts = _facts(path, footer)
    if has_checksums(footer):
        check_rows(content, footer)
        return None
    # polars can end the whole process on a damaged file; pyarrow raises an error.
    import pyarrow
    import pyarrow.parquet

    try:
        table = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content)).read(use_threads=False)
        table.validate(full=True)
    except pyarrow.ArrowException:
        raise DamagedStoreError(path) from None
    schema = NO_ROWS[step].to_arrow().schema
    if table.schema != schema:
        raise DamagedStoreError(path)
    rows = pl.DataFrame(pyarrow.table(table.columns, schema=schema))
    if fingerprint_of(rows) != facts.fingerprint:
        raise DamagedStoreError(path)
    return rows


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
