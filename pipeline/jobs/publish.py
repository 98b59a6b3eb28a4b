"""The steps that turn the store into pages and tables. Each is done again only when it must be.

A refresh with nothing new should not load scipy, so those imports are local.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline.climate.regional import network
from pipeline.climate.regional.pooled import PooledStation, pooled_stations
from pipeline.climate.station.sampling import SampleOptions
from pipeline.climate.station.screening import Record, current_archive
from pipeline.core.cache import Memo, checksum_of, digest_of, key_of, remembering
from pipeline.core.files import finishing_results
from pipeline.core.notices import Notice, Phrase
from pipeline.core.settings import language_of
from pipeline.core.workspace import Workspace
from pipeline.records.boundaries import boundaries_key
from pipeline.records.stations import knmi_stations
from pipeline.reporting.render.html import write_html
from pipeline.reporting.words import say, speaking

if TYPE_CHECKING:
    from pipeline.reporting.render.document import Block


@dataclass(frozen=True)
class StationSummary:
    """The 50-year speeds; `reason` says why a station has none, which is no failure."""

    station: int
    name: str
    last: date | None
    measured_m_s: float | None
    basic_m_s: float | None
    reason: Phrase | None
    notices: tuple[Notice, ...]
    program: str | None = None
    """Stands for the version of windmark that gave them."""


def load_libraries() -> None:
    """For a process that has time to spare before its first step."""
    for name in ("climate.calibration.survey", "reporting.station.page"):
        import_module(f"pipeline.{name}")


def uncorrected_stations(workspace: Workspace) -> list[int]:
    """Those whose maxima as basic wind no longer follow from the store and the settings."""
    archive = current_archive(workspace)
    return [n for n in archive.stations if not network.is_worked_out(archive.record(n))]


def correct_stations(workspace: Workspace, numbers: Sequence[int]) -> dict[int, bool]:
    """Work out their basic wind, on which every page rests, and say which will have a page."""
    archive, has_page = current_archive(workspace), dict.fromkeys(numbers, True)
    for number in numbers:
        record = archive.record(number)
        network.wind_or_reason(record)
        try:
            network.long_sample(record, SampleOptions())
        except network.UnusableError:
            has_page[number] = False
    return has_page


def outdated_stations(workspace: Workspace, numbers: Iterable[int]) -> list[int]:
    """Those whose page or rows no longer follow from the store and the settings.

    Any other published station is added if its pooled result has moved, its language is another or
    its page is not as it was written, so that the index, the map and the pages never disagree.
    """
    archive, boundaries, asked = current_archive(workspace), boundaries_key(workspace), set(numbers)
    pooled, language = pooled_stations(archive), language_of(workspace)
    return [
        number
        for number in archive.stations
        if _disagrees(workspace, number, pooled.get(number), language)
        or (number in asked and not _is_current(archive.record(number), boundaries))
    ]


def publish_station(workspace: Workspace, number: int) -> StationSummary:
    """Write the station's page, and keep its rows for the index and the result tables."""
    from pipeline.climate.station.analysis import StationAnalysis, analyse
    from pipeline.reporting.station.page import station_document
    from pipeline.reporting.station.summary import station_rows

    record, language = current_archive(workspace).record(number), language_of(workspace)
    key = key_of(record.own_inputs, boundaries_key(workspace))
    pooled = pooled_stations(record.archive).get(number)
    analysis: StationAnalysis | Phrase
    try:
        with remembering(Memo(workspace, f"steps-{number}")):
            analysis = analyse(record)
        with speaking(language):
            write_html(station_document(analysis), workspace.station_page(number))
    except network.UnusableError as error:
        analysis = error.reason
        workspace.station_page(number).unlink(missing_ok=True)
    rows = station_rows(record, analysis)
    # Written last: a run that is killed before this does the station again.
    kept = {"rows": rows, "checked_with": record.all_inputs, "suspects": repr(record.suspects)}
    kept["program"] = key_of()
    _memo(workspace, number).write(key, kept | _as_published(workspace, number, pooled, language))
    return _summary(kept)


def stored_summary(workspace: Workspace, number: int) -> StationSummary | None:
    """As last published, whatever has changed since."""
    kept = _memo(workspace, number).read()
    try:
        return _summary(kept) if kept else None
    except (KeyError, TypeError):
        return None


def publish_overview(workspace: Workspace, failures: Mapping[int, str]) -> Path:
    """Write the index with its map, and the result tables."""
    archive, index = current_archive(workspace), workspace.reports / "index.html"
    _remove_others(workspace, archive.stations)
    published = [kept for number in archive.stations if (kept := _memo(workspace, number).read())]
    records = (archive.record(number) for number in archive.stations)
    key = key_of(
        boundaries_key(workspace),
        language_of(workspace),
        repr(sorted(failures.items())),
        repr([kept["rows"] for kept in published]),
        *(record.all_inputs for record in records),
    )
    memo = Memo(workspace, "overview")
    done = memo.read(key)
    if done and all(checksum_of(workspace.root / name) == was for name, was in done.items()):
        return index

    from pipeline.reporting.station.index import index_document
    from pipeline.reporting.station.summary import write_tables

    known = knmi_stations() | {n: stored.station for n, stored in archive.stations.items()}
    stations = [_station_row(kept) for kept in published]
    with_page = [row["station"] for row in stations if row["reason"] is None]
    with finishing_results(alone=True):
        tables = write_tables([kept["rows"] for kept in published], workspace)
        blocks = national_map(workspace, with_page)
        with speaking(language_of(workspace)):
            failed = {
                f"{known[number].name} ({number})"
                if number in known
                else say("index.unknown", number=number): message
                for number, message in sorted(failures.items())
            }
            write_html(index_document(stations, failed, blocks), index)
    written = (index, *tables)
    memo.write(key, {p.relative_to(workspace.root).as_posix(): checksum_of(p) for p in written})
    return index


def national_map(workspace: Workspace, with_page: Sequence[int]) -> list["Block"]:
    """The index's map, drawn only if its values differ. The stations `with_page` are links."""
    from pipeline.reporting.render.document import Figure
    from pipeline.reporting.station.index import map_blocks

    stations, language = network.network_in(current_archive(workspace)), language_of(workspace)
    key = key_of(boundaries_key(workspace), language, digest_of(stations, sorted(with_page)))
    memo = Memo(workspace, "national-map")
    if (kept := memo.read(key)) is None:
        kept = _draw_map(workspace, stations, with_page, language)
        memo.write(key, kept)
    with speaking(language):
        return map_blocks(Figure(kept["svg"], kept["caption"]), kept["notices"])


def _draw_map(
    workspace: Workspace, stations: network.Network, with_page: Sequence[int], language: str
) -> dict[str, Any]:
    from pipeline.climate.calibration.survey import survey_country
    from pipeline.geography.country import Geography
    from pipeline.reporting.map.figures import overview_figure
    from pipeline.reporting.station.index import page_link

    geography, links = Geography.load(workspace), {n: page_link(n) for n in with_page}
    survey = survey_country(stations, geography)
    with speaking(language):
        figure = overview_figure(geography, stations, survey, links)
    return vars(figure) | {"notices": survey.field.notices if survey else None}


def _disagrees(
    workspace: Workspace, number: int, pooled: PooledStation | Phrase | None, language: str
) -> bool:
    if (kept := _memo(workspace, number).read()) is None:
        return workspace.station_page(number).exists()
    published = _as_published(workspace, number, pooled, language)
    return any(kept.get(name) != value for name, value in published.items())


def _as_published(
    workspace: Workspace, number: int, pooled: PooledStation | Phrase | None, language: str
) -> dict[str, object]:
    page = checksum_of(workspace.station_page(number))
    return {"pooled": repr(pooled), "language": language, "page": page}


def _remove_others(workspace: Workspace, stored: Container[int]) -> None:
    """The page of a station that was taken out of the store would never be refreshed again."""
    for path in list(_memo(workspace, 0).path.parent.glob("*-[0-9]*.json")):
        number = path.stem.rpartition("-")[2]
        if number.isdecimal() and int(number) not in stored:
            with suppress(OSError):
                workspace.station_page(int(number)).unlink(missing_ok=True)
                path.unlink()


def _is_current(record: Record, boundaries: str) -> bool:
    workspace, number = record.archive.workspace, record.station.number
    memo, key = _memo(workspace, number), key_of(record.own_inputs, boundaries)
    if (kept := memo.read(key)) is None:
        return False
    if kept["checked_with"] == record.all_inputs:
        return True
    # A neighbour's new values matter only if they change what is suspect here.
    if kept["suspects"] != repr(record.suspects):
        return False
    memo.write(key, kept | {"checked_with": record.all_inputs})
    return True


def _memo(workspace: Workspace, number: int) -> Memo:
    return Memo(workspace, f"station-{number}")


def _station_row(kept: dict[str, Any]) -> dict[str, Any]:
    """A station that was last published by an earlier release has its warnings as text."""
    (row,) = kept["rows"]["stations"]
    return {"notices": [Notice("as-given", text=each) for each in row.get("warnings", ())], **row}


def _summary(kept: dict[str, Any]) -> StationSummary:
    row = _station_row(kept)
    last = date.fromisoformat(row["last_day"]) if row["last_day"] else None
    speeds_m_s, notices = (row["measured_m_s"], row["basic_m_s"]), tuple(row["notices"])
    return StationSummary(
        row["station"], row["name"], last, *speeds_m_s, row["reason"], notices, kept.get("program")
    )
