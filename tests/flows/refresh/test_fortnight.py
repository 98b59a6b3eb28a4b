"""Day after day, KNMI issues every station's file anew, and the earlier issue is discarded."""

import os
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest

from pipeline.records.ingest import ingest_files
from pipeline.records.sources.fetch import fetch
from pipeline.records.store.contents import Store

pytestmark = pytest.mark.usefixtures("prefect_api")

NUMBERS = range(901, 907)
DAYS = [date(2021, 1, 1) + timedelta(days=count) for count in range(14)]


def issue(folder, last_day):
    (folder / "daggegevens").mkdir(parents=True, exist_ok=True)
    for number in NUMBERS:
        rows = [f"{number},{day:%Y%m%d},60,{90 + day.day}" for day in DAYS if day <= last_day]
        with zipfile.ZipFile(folder / f"daggegevens/etmgeg_{number}.zip", "w") as archive:
            archive.writestr("days.txt", "\n".join(["# STN,YYYYMMDD,FHX,FXX", *rows, ""]))


@pytest.fixture
def slow_share(empty, monkeypatch):
    """Opening a folder in data/raw takes a moment, which leaves time for it to vanish."""
    scandir = os.scandir

    def slowly(path="."):
        if str(path).startswith(str(empty.raw)):
            time.sleep(0.01)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", slowly)


@pytest.fixture
def fortnight(cli, empty, slow_share, tmp_path, monkeypatch):
    # Two weeks of wind give no statistics, and the overview would take most of the time.
    for step in ("uncorrected_stations", "outdated_stations"):
        monkeypatch.setattr(f"pipeline.jobs.publish.{step}", lambda *_: [])
    monkeypatch.setattr("flows.refresh.overview_task", lambda *_: empty.reports)
    source = tmp_path / "knmi"

    def run(*options):
        for day in DAYS:
            issue(source, day)
            outcome = cli("run", "--source", source, "--workspace", empty.root, *options)
            assert outcome.code == 0, outcome.err
            assert [held.last for held in Store(empty).stations()] == [day] * len(NUMBERS)
        assert [path.name for path in empty.raw.iterdir()] == ["files"]
        assert len(list(empty.raw.glob("files/*"))) == len(NUMBERS)

    return run


def test_with_threads(fortnight):
    fortnight()


def test_with_dask(fortnight, local_cluster):
    # Workers in this process see the slow share too.
    with local_cluster(n_workers=2, processes=False, protocol="tcp://") as cluster:
        fortnight("--dask", cluster.scheduler_address)


def test_with_two_runs_at_once(fortnight, monkeypatch):
    """A second refresh would wait its turn; an ingest of the same files does not."""

    def fetch_beside_an_ingest(workspace, batch):
        with ThreadPoolExecutor(1) as pool:
            ingest = pool.submit(ingest_files, workspace, batch.paths)
            fetched = fetch(workspace, batch)
        assert ingest.result().failures == ()
        return fetched

    monkeypatch.setattr("flows.refresh.fetch", fetch_beside_an_ingest)
    fortnight()
