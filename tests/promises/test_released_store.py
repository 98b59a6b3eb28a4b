"""A simulated store as release 0.1.0 wrote it: days, hours, a revised value, a mast and a cache."""

import json
import shutil
import zipfile

import pytest

from pipeline.core.workspace import Workspace
from tests.promises.offered import FILES, json_keys


@pytest.fixture
def old(tmp_path):
    with zipfile.ZipFile(FILES / "simulated_store.zip") as archive:
        archive.extractall(tmp_path)
    return Workspace(tmp_path)


def differing(cli, old):
    """The commands that no longer print what the release printed."""
    held = json.loads((old.root / "held.json").read_bytes())
    now = {name: cli(*name.split(), "--json", "--workspace", old.root).json for name in held}
    return [
        name
        for name, columns in held.items()
        if columns != {key: [row[key] for row in now[name]] for key in columns}
    ]


def test_it_opens_whole(cli, old):
    assert differing(cli, old) == []
    last = cli("series", 901, "--json", "--workspace", old.root).json[-1]
    assert (last["time"], last["gust_m_s"]) == ("2021-06-20", 33.0)


@pytest.mark.parametrize("tables_lost", [False, True])
def test_it_rebuilds_to_the_same_values(cli, old, tables_lost):
    if tables_lost:
        shutil.rmtree(old.processed)
    rebuilt = cli("ingest", "--rebuild", "--json", "--workspace", old.root).json
    assert [each["station"] for each in rebuilt["stations"]] == [901, 902, 1000]
    assert differing(cli, old) == []


def test_it_takes_the_next_day_and_serves_nothing_from_its_old_cache(cli, old, lost):
    assert (old.processed / "cache" / "station-901.json").exists()
    log = (old.processed / "changes" / "901.csv").read_bytes()
    old.station_page(901).parent.mkdir(parents=True)
    old.station_page(901).write_text("the old page")

    summary = cli("run", "--source", old.root / "next_day", "--json", "--workspace", old.root).json

    (change,) = summary["changes"]
    assert (change["station"], change["new_days"], change["revised_values"]) == (902, 1, 0)
    assert summary["analysed"] == [901, 902, 1000]
    assert "Simulated Dune" in old.station_page(901).read_text("utf-8")
    assert lost("run", json_keys("run", summary)) == []
    assert differing(cli, old) == ["stations", "series 902", "series 902 --hourly"]
    assert (old.processed / "changes" / "901.csv").read_bytes() == log

    grown = cli("series", 902, "--json", "--workspace", old.root).json
    assert cli("ingest", "--rebuild", "--workspace", old.root).code == 0
    assert cli("series", 902, "--json", "--workspace", old.root).json == grown
