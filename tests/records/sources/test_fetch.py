import json
import shutil
from datetime import date, timedelta

import pytest

from pipeline.core.workspace import Workspace
from pipeline.records.boundaries import boundary_file
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate
from pipeline.records.sources import download
from pipeline.records.sources.fetch import fetch
from pipeline.records.sources.intake import Fetched
from pipeline.records.sources.origins import Server
from pipeline.records.store.contents import Store
from tests.mirror import WEB_PAGE, Mirror, rewrite, with_storm, without_rows

DAILY, HOURLY = "etmgeg_901.zip", "uurgeg_901_2021-2030.zip"


def issue(folder, last_day):
    options = {"years": (2020, 2021), "hourly_from_year": 2021, "last_day": last_day}
    return simulate(folder, DEMO_STATIONS[:1], **options)


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    monkeypatch.setattr(download, "PAUSES_S", (0, 0))
    issue(tmp_path / "knmi", date(2021, 6, 20))
    with Mirror(tmp_path / "knmi") as server:
        yield server


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "office")


@pytest.fixture
def again(mirror, workspace):
    """Fetches station 901, which has been fetched once."""

    def run(url=mirror.url):
        mirror.log.clear()
        return fetch(workspace, Server(url).batches(workspace, [901])[0])

    first = run()
    assert (first.files, first.failures) == (2, ())
    assert first.changes[0].new_days == 366 + 355
    return run


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_with_nothing_new_nothing_is_sent_or_written(mirror, workspace, again):
    before = contents(workspace.root)
    assert again() == Fetched(files=2)
    assert mirror.answered(304) == [DAILY, HOURLY]
    assert contents(workspace.root) == before


def test_new_days_and_revised_values_are_counted(mirror, again):
    daily, _ = issue(mirror.folder, date(2021, 6, 23))
    rewrite(daily, with_storm(20200115, 310))
    (change,) = again().changes
    assert change.new_days == 3
    assert 3 <= change.revised_values <= 6  # Three speeds; the hours and direction may agree.


def test_a_server_without_validators_costs_downloads_but_no_parsing(mirror, again):
    mirror.validator = "X-Version"
    issue(mirror.folder, date(2021, 6, 21))
    again()
    assert again() == Fetched(files=2)
    assert mirror.answered(200) == [DAILY, HOURLY]


def test_what_the_store_has_lost_is_fetched_again(mirror, workspace, again):
    Store(workspace).path(901, "daily").unlink()
    again()
    assert (mirror.answered(200), mirror.answered(304)) == ([DAILY], [HOURLY])
    assert Store(workspace).station(901).first == date(2019, 7, 1)


def test_a_damaged_memory_of_downloads_costs_only_downloads(mirror, workspace, again):
    (workspace.processed / "downloads/901.json").write_text("[1, 2")
    assert again() == Fetched(files=2)
    assert mirror.answered(200) == [DAILY, HOURLY]


def test_another_source_is_not_blamed_for_lacking_a_file(tmp_path, again):
    with Mirror(tmp_path / "empty") as other:
        assert again(other.url) == Fetched()


@pytest.mark.parametrize("fault", [404, 500, "cut", WEB_PAGE, without_rows])
def test_a_bad_answer_leaves_raw_and_store_alone_until_a_good_one(mirror, workspace, again, fault):
    def kept():
        return contents(workspace.raw), contents(workspace.processed / "daily")

    before = kept()
    if callable(fault):
        rewrite(mirror.folder / "daggegevens" / DAILY, fault)
    else:
        mirror.always(DAILY, fault)
    for _ in range(2):
        (failure,) = again().failures
        assert failure.message.startswith(DAILY)
    assert kept() == before

    mirror.faults.clear()
    issue(mirror.folder, date(2021, 6, 21))
    mended = again()
    assert (mended.failures, mended.changes[0].new_days) == ((), 1)


def test_a_file_that_stays_away_for_a_month_counts_as_withdrawn(mirror, workspace, again):
    mirror.always(HOURLY, 404)
    (failure,) = again().failures
    assert failure.message == f"{HOURLY}: not found on the server since {date.today()}."
    memory = workspace.processed / "downloads/901.json"
    month_ago = date.today() - timedelta(days=30)
    memory.write_text(memory.read_text().replace(str(date.today()), str(month_ago)))
    assert again() == Fetched(files=1)
    assert len(json.loads(memory.read_text())) == 1
    assert Store(workspace).hourly(901).height == 171 * 24


def test_a_failing_server_is_not_asked_for_every_decade(mirror, again):
    for name in (DAILY, HOURLY):
        mirror.always(name, 500)
    assert len(again().failures) == 2
    assert len(mirror.answered(500)) == 6
    assert "uurgeg_901_2011-2020.zip" not in mirror.answered(404)


def test_boundaries_come_from_the_mirror_and_are_never_a_failure(
    mirror, workspace, simulated_boundaries
):
    def run():
        return fetch(workspace, Server(mirror.url).batches(workspace, [901])[-1])

    assert run() == Fetched()
    shutil.copytree(simulated_boundaries, mirror.folder / "boundaries")
    mirror.faults["gemeente_2025.geojson"] = [WEB_PAGE] * 3
    troubled = run()
    assert troubled.failures == ()
    assert "gemeente_2025.geojson: the server sent a web page" in str(troubled.notices[0])
    assert run() == Fetched()
    assert boundary_file(workspace, "municipalities").exists()
