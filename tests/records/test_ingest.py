"""Nothing is lost: not by a merge, a rebuild, a second run or a kill."""

import csv
import itertools
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path

import pytest

from pipeline.core.errors import InputError
from pipeline.records.ingest import ingest_files, rebuild_store
from pipeline.records.store.contents import DamagedStoreError

BULK = "etmgeg_260.zip"


def logged(desk):
    with (desk.workspace.processed / "changes" / "260.csv").open() as file:
        fields = ("time", "column", "stored", "offered", "outcome")
        return [tuple(entry[field] for field in fields) for entry in csv.DictReader(file)]


def kept_files(desk):
    return [path for path in desk.workspace.raw.glob("files/*/*") if path.suffix != ".receipt"]


def assert_rebuilds_the_same(desk):
    before = {held.station: held.fingerprint for held in desk.store.stations()}
    shutil.rmtree(desk.workspace.processed)
    assert not rebuild_store(desk.workspace).failures
    assert {held.station: held.fingerprint for held in desk.store.stations()} == before


def test_a_file_is_kept_as_received_and_read_once(desk):
    path = desk.write(desk.days(FHX=[50, 60]), BULK)
    assert ingest_files(desk.workspace, [path]).stations[0].new_days == 2
    (kept,) = kept_files(desk)
    assert (kept.name, kept.read_bytes()) == (BULK, path.read_bytes())
    again = ingest_files(desk.workspace, [path.parent])
    assert (again.skipped, again.stations) == ((path,), ())


def test_the_content_names_the_station_and_not_the_file(desk):
    desk.ingest(desk.days(270, FHX=[50]), BULK)
    assert desk.store.numbers() == [270]


def test_a_bad_file_is_not_kept_and_leaves_the_others_done(desk):
    bad, good = desk.write("<html></html>", "etmgeg_260.txt"), desk.write(desk.days(FHX=[50]), BULK)
    result = ingest_files(desk.workspace, [bad, good])
    assert ([failure.path for failure in result.failures], result.ingested) == ([bad], (good,))
    assert [path.name for path in kept_files(desk)] == [BULK]


def test_a_shorter_narrower_or_blanker_file_deletes_nothing(desk):
    desk.ingest(desk.days(FHX=[50, 60, 70], FXX=[80, 90, 100]), BULK)
    desk.ingest(desk.days(FHX=[50]), BULK)
    desk.ingest(desk.days(FHX=[None, 60, 70, 80]), BULK)
    assert (desk.daily(), desk.daily("gust_m_s")) == ([5, 6, 7, 8], [8, 9, 10, None])
    assert_rebuilds_the_same(desk)


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_the_file_that_runs_latest_wins_in_any_order(desk, order):
    issues = [[50, 60], [50, 70, 80], [None, 90, 80, 40]]
    for index in order:
        desk.ingest(desk.days(FHX=issues[index]))
    assert desk.daily() == [5, 9, 8, 4]


def test_each_conflict_is_logged_with_its_outcome(desk):
    desk.ingest(desk.days(FHX=[50, 60]))
    (revision,) = desk.ingest(desk.days(FHX=[50, 70])).stations
    older = desk.ingest(desk.days(FHX=[40]))
    assert (revision.new_days, revision.revised_values, older.stations[0].kept_values) == (0, 1, 1)
    assert "260.csv" in str(older.notices[0])
    assert logged(desk) == [
        ("2020-01-02", "hourly_mean_m_s", "6.0", "7.0", "revised"),
        ("2020-01-01", "hourly_mean_m_s", "5.0", "4.0", "kept"),
    ]
    assert desk.daily() == [5, 7]
    assert_rebuilds_the_same(desk)


def test_pasted_exports_follow_the_same_rule(desk):
    desk.ingest(desk.days(FHX=[50, 70, 80]) + desk.days(FHX=[50, 60]))
    assert desk.daily() == [5, 7, 8]
    assert logged(desk) == [("2020-01-02", "hourly_mean_m_s", "7.0", "6.0", "kept")]


def test_daily_issues_of_a_bulk_file_do_not_pile_up(desk):
    for count in range(1, 5):
        desk.ingest(desk.days(FHX=[10 * count] * count), BULK)
    assert len(kept_files(desk)) == len(desk.store.resolve(260).sources) == 1
    assert_rebuilds_the_same(desk)


def test_a_value_that_a_later_issue_withdraws_is_kept_and_told_once(desk):
    def issue(*tenths):
        return [str(each) for each in desk.ingest(desk.days(FHX=tenths), BULK).notices]

    assert issue(50, 400, 60) == []
    (told,) = issue(50, "", 60, 70)
    assert "lacks values of" in told and "-02 " in told
    assert issue(50, "", 60, 70, 80) == []
    assert (desk.daily(), len(kept_files(desk))) == ([5, 40, 6, 7, 8], 2)
    assert_rebuilds_the_same(desk)


def test_a_later_issue_takes_the_place_of_one_that_data_raw_lost(desk):
    desk.ingest(desk.days(FHX=[50]), BULK)
    shutil.rmtree(desk.workspace.raw)
    desk.ingest(desk.days(FHX=[50, 60]), BULK)
    assert_rebuilds_the_same(desk)


def test_simulated_and_measured_values_never_mix(desk):
    desk.ingest(desk.days(FHX=[50]))
    assert "never mix" in desk.refusal("# SIMULATED\n" + desk.days(901, FHX=[50]))


def test_a_rebuild_mends_a_damaged_store(desk):
    desk.ingest(desk.days(FHX=[50]) + desk.days(270, FHX=[60]))
    desk.store.path(260, "daily").write_bytes(b"PAR1")
    with pytest.raises(DamagedStoreError, match="--rebuild"):
        desk.store.stations()
    desk.store.marker.write_text("")
    assert not rebuild_store(desk.workspace).failures
    assert (desk.daily(), desk.daily(station=270)) == ([5], [6])


def test_a_rebuild_never_drops_values_whose_file_is_gone(desk):
    text = desk.days(FHX=[50, 60])
    desk.ingest(text)
    shutil.rmtree(desk.workspace.raw)
    desk.ingest(desk.days(FHX=[50, 70]))
    assert "record.txt, which data/raw lacks" in rebuild_store(desk.workspace).failures[0].message
    desk.ingest(text)
    assert desk.daily() == [5, 7]
    assert_rebuilds_the_same(desk)


def test_a_rebuild_refuses_a_raw_file_that_was_edited(desk):
    desk.ingest(desk.days(FHX=[50]))
    kept_files(desk)[0].write_text(desk.days(FHX=[60]))
    assert "not as it was received" in rebuild_store(desk.workspace).failures[0].message
    assert desk.daily() == [5]


def test_a_rebuild_takes_files_that_were_put_in_raw_by_hand(desk):
    with pytest.raises(InputError, match="no records to rebuild from"):
        rebuild_store(desk.workspace)
    shutil.copytree(desk.write(desk.days(FHX=[50]), BULK).parent, desk.workspace.raw)
    rebuild_store(desk.workspace)
    assert desk.daily() == [5]


def test_a_folder_that_holds_the_workspace_does_not_feed_it_its_own_files(desk):
    desk.ingest(desk.days(FHX=[50]))
    desk.ingest(desk.days(FHX=[60]))
    result = ingest_files(desk.workspace, [desk.root])
    assert (len(result.skipped), result.failures) == (2, ())


def test_threads_and_processes_at_once_lose_no_day(desk):
    paths = [
        desk.write(desk.days(first=date(2020, 1, 1) + timedelta(day), FHX=[10 * day + 10]))
        for day in range(24)
    ]
    code = (
        "import sys; from pathlib import Path; from pipeline.records.ingest import *;"
        "print(flush=True); [ingest_files(Workspace(Path(sys.argv[1])), [p]) for p in sys.argv[2:]]"
    )
    command = [sys.executable, "-c", code, desk.workspace.root, *paths[:10]]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as other, ThreadPoolExecutor(3) as pool:
        other.stdout.readline()
        results = list(pool.map(lambda path: ingest_files(desk.workspace, [path]), paths[8:]))
    assert other.returncode == 0
    assert not any(result.failures for result in results)
    assert desk.daily() == list(range(1, 25))
    assert_rebuilds_the_same(desk)


class Killed(BaseException):
    pass


# The writes: the raw file, its receipt, the log, the table, and two to drop the earlier issue.
@pytest.mark.parametrize("writes_done", range(6))
def test_a_run_that_stops_at_any_write_is_completed_by_the_next(desk, monkeypatch, writes_done):
    desk.ingest(desk.days(FHX=[50, 60]), BULK)
    path = desk.write(desk.days(FHX=[50, 70, 80]), BULK)
    count = itertools.count()

    def stopping(function):
        def call(*arguments, **options):
            if next(count) == writes_done:
                raise Killed
            return function(*arguments, **options)

        return call

    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Path, "replace", stopping(Path.replace))
        patch.setattr(Path, "rename", stopping(Path.rename))
        patch.setattr(shutil, "rmtree", stopping(shutil.rmtree))
        ingest_files(desk.workspace, [path])
    assert desk.daily() in ([5, 6], [5, 7, 8])
    assert not ingest_files(desk.workspace, [path]).failures
    assert desk.daily() == [5, 7, 8]
    assert logged(desk) == [("2020-01-02", "hourly_mean_m_s", "6.0", "7.0", "revised")]
    assert_rebuilds_the_same(desk)


def test_a_process_that_dies_holding_the_lock_blocks_nobody(desk):
    desk.ingest(desk.days(FHX=[50]))
    path = desk.write(desk.days(FHX=[50, 60]))
    code = (
        "import os, sys; from pathlib import Path; from pipeline.records.ingest import *;"
        "Path.replace = lambda a, b: os._exit(9) if b.suffix == '.parquet' else os.replace(a, b);"
        "ingest_files(Workspace(Path(sys.argv[1])), sys.argv[2:])"
    )
    assert subprocess.run([sys.executable, "-c", code, desk.workspace.root, path]).returncode == 9
    assert desk.daily() == [5]
    (scratch,) = desk.workspace.processed.rglob("*.part")
    os.utime(scratch, (0, 0))
    ingest_files(desk.workspace, [path])
    assert desk.daily() == [5, 6]
    assert not scratch.exists()
