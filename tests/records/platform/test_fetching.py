"""Against a stand-in that gives every status which the service is known to give."""

from datetime import UTC, datetime, timedelta

import pytest

from pipeline.core.errors import InputError
from pipeline.records.ingest import rebuild_store
from pipeline.records.sources import download, quota
from pipeline.records.sources.download import DownloadError
from pipeline.records.sources.edr_service import KEY_VARIABLE, PLATFORM_URL
from pipeline.records.sources.fetch import fetch
from pipeline.records.sources.origins import KNMI_URL, locate_source
from pipeline.records.sources.quota import QuotaError, WrongKeyError
from tests.data_platform import KEY, DataPlatform


@pytest.fixture
def service(monkeypatch):
    monkeypatch.setenv(KEY_VARIABLE, KEY)
    monkeypatch.setattr(download, "PAUSES_S", (0, 0))
    with DataPlatform() as server:
        yield server


@pytest.fixture
def run(desk, service):
    def fetched(*numbers):
        service.asked.clear()
        batches = locate_source(desk.workspace, service.url).batches(
            desk.workspace, numbers or [260]
        )
        results = [fetch(desk.workspace, batch) for batch in batches if not batch.is_empty]
        return sum(results[1:], results[0])

    return fetched


def starts(service, collection):
    return [start for name, start, _ in service.asked if name == collection]


def test_the_bulk_files_stay_the_default_and_the_key_travels_encrypted(desk):
    assert locate_source(desk.workspace, None).address == KNMI_URL
    assert locate_source(desk.workspace, "knmi-platform").address == PLATFORM_URL
    with pytest.raises(InputError, match="https://"):
        locate_source(desk.workspace, "http://mirror.example/edr/v1")


def test_a_first_run_takes_all_and_bridges_the_last_days_with_unvalidated_values(
    desk, service, run
):
    assert not run(260, 317).failures
    assert desk.daily() == desk.daily(station=317) == [8.0] * 57 + [10.25] * 2
    assert not {400, 413} & {status for _, status in service.log}
    # So that a first run of all 74 stations fits in one hour's requests.
    assert 74 * len(service.asked) / 2 < quota.MOST_REQUESTS_AN_HOUR
    stored = [path.read_bytes() for path in desk.root.rglob("*") if path.is_file()]
    assert not any(KEY.encode() in content for content in stored)
    assert not rebuild_store(desk.workspace).failures
    assert desk.daily() == [8.0] * 57 + [10.25] * 2


def test_the_next_runs_ask_for_the_last_month_only_and_validated_values_take_over(
    desk, service, run
):
    run()
    for name in ("daily", "hourly"):
        service.periods[name][1] += timedelta(2)
    assert not run().failures
    assert desk.daily() == [8.0] * 59
    assert len(service.asked) == 3
    assert min(start for _, start, _ in service.asked) > service.midnight - timedelta(36)
    assert desk.store.station(260).notices == ()
    run()
    files = sorted(desk.workspace.raw.rglob("*.gz"))
    assert not run().changes
    assert sorted(desk.workspace.raw.rglob("*.gz")) == files


def test_a_longer_reply_takes_the_place_of_the_months_last(desk, service, run):
    service.periods["hourly"][1] -= timedelta(hours=3)
    counts = []
    for _ in range(3):
        run()
        counts.append(len(list(desk.workspace.raw.rglob("*hourly*.gz"))))
        service.periods["hourly"][1] += timedelta(hours=1)
    assert counts[1] == counts[2]


def test_days_that_the_bulk_files_gave_are_not_asked_for(desk, service, run):
    first = datetime(1901, 1, 1).date()
    count = (service.midnight.date() - first).days - 10
    desk.ingest(desk.days(first=first, FHX=[80] * count, FXX=[140] * count))
    run()
    (start,) = starts(service, "daily")
    assert start > service.midnight - timedelta(45)


def test_lost_tables_are_fetched_again(desk, run):
    run()
    desk.store.path(260, "hourly").unlink()
    run()
    assert desk.store.rows(260, "hourly").height == 57 * 24


def test_an_empty_period_is_no_failure_and_an_old_one_is_not_asked_for_again(desk, service, run):
    for period in service.periods.values():
        period[:] = datetime(2005, 1, 2, tzinfo=UTC), datetime(2005, 1, 9, tzinfo=UTC)
    run()
    again = run()
    assert (again.failures, len(service.asked)) == ((), 3)
    assert again.files
    assert service.log[-1][1] == 404


def test_a_setting_asks_for_the_ten_minute_values_of_earlier_years(desk, service, run):
    run()
    desk.workspace.settings_file.write_text("ten_minute_from = 2020")
    run()
    assert starts(service, "10-minute")[0] == datetime(2020, 1, 1, 0, 10, tzinfo=UTC)
    assert desk.store.ten_minute_peaks(260)["ten_minute_m_s"].to_list() == [10.25] * 59


def test_without_fhx_the_hours_give_the_days_highest_mean(desk, service, run):
    del service.wind["daily"]["FHX"]
    service.wind["hourly"]["FH"] = 7.0
    assert not run(260, 317).failures
    assert desk.daily()[0] == 7.0
    assert len(service.answered(400)) == 2


def test_too_many_points_are_asked_for_in_halves(desk, service, run):
    service.most_points = 100_000
    assert not run().failures
    assert service.answered(413)
    assert desk.store.rows(260, "hourly").height == 57 * 24


@pytest.mark.parametrize(
    ("answers", "kind", "message"),
    [
        ([401], WrongKeyError, "received no key"),
        ([403], WrongKeyError, "wrong or expired"),
        ([(403, {"error": "Quota exceeded"})], QuotaError, "used up"),
        ([429] * 3, QuotaError, "used up"),
    ],
)
def test_a_refusal_is_told_by_its_cause_and_ends_the_runs_requests(
    service, run, answers, kind, message
):
    service.next_answers = list(answers)
    failures = run(260, 317).failures
    assert [failure.kind for failure in failures] == [kind] * 2
    assert message in failures[0].message
    assert KEY not in failures[0].message
    assert len(service.asked) == len(answers)
    assert not run().failures


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([400] * 4, "does not know the station"),
        ([500] * 3, "answered 500"),
        ([302], "answered 302"),
        ([(403, "<html>Blocked</html>")], "answered 403"),
        ([(404, "<html>Gone</html>")], "answered 404"),
        ([(200, "<html>Log in</html>")] * 3, "a web page"),
        ([(200, '{"coverages": [{"dom')], "cut short"),
    ],
)
def test_another_fault_fails_the_station_and_the_next_run_mends_it(
    desk, service, run, answers, message
):
    service.next_answers = list(answers)
    (failure,) = run().failures
    assert message in failure.message
    assert KEY not in failure.message
    assert not run().failures
    assert desk.store.rows(260, "daily").height == 57


def test_a_short_overload_passes(service, run):
    service.next_answers = [429, 503]
    assert not run().failures


def test_it_stops_under_the_quota_and_goes_on_an_hour_later(desk, service, run, monkeypatch):
    monkeypatch.setattr(quota, "MOST_REQUESTS_AN_HOUR", 10)
    (failure,) = run().failures
    assert (failure.kind, len(service.log)) == (QuotaError, 10)
    assert desk.store.rows(260, "daily").height == 57
    done = starts(service, "hourly")
    with pytest.raises(QuotaError):
        run()
    later_s = quota.time.time() + 3602
    monkeypatch.setattr(quota.time, "time", lambda: later_s)
    run()
    assert min(starts(service, "hourly")) > max(done)


def test_a_collection_that_is_gone_is_not_taken_for_an_empty_one(service, run):
    del service.periods["hourly"]
    with pytest.raises(DownloadError, match="lists no stations for hourly"):
        run()


@pytest.mark.parametrize(("key", "message"), [("", "needs a key"), ("se\ncret", "unusual")])
def test_no_request_is_made_without_a_usable_key(service, run, monkeypatch, key, message):
    monkeypatch.setenv(KEY_VARIABLE, key)
    with pytest.raises(InputError, match=message) as error:
        run()
    assert "se\ncret" not in str(error.value)
    assert not service.log
