"""One job behind the commands and the API, with its doubts as data."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windmark
from pipeline.core.cache import Memo
from pipeline.core.notices import Notice
from pipeline.core.workspace import Workspace
from pipeline.extremes.distributions import gumbel
from pipeline.jobs import publish
from pipeline.records.ingest import ingest_files
from pipeline.records.knmi.simulation import DEMO_STATIONS, simulate

SETTINGS = """
[[stations.901.exclude]]
from = 2015-01-01
to = 2015-01-09
reason = "crane {upwind}"
"""


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("statistics"))
    stations = DEMO_STATIONS[:1]
    files = simulate(workspace.root / "in", stations, years=(2011, 2025), hourly_from_year=None)
    ingest_files(workspace, files)
    workspace.settings_file.write_text(SETTINGS)
    return workspace


def test_the_commands_and_the_api_give_the_same_notices(workspace, cli):
    sample = windmark.extremes(901, workspace=workspace.root)
    tables = {
        "extremes": sample.to_pandas(),
        "fit": windmark.fit(sample).to_pandas(),
        "compare": windmark.compare(901, workspace=workspace.root),
    }
    for command, table in tables.items():
        document = cli(command, 901, "--json", "--workspace", workspace.root).json
        assert table.attrs == {key: document[key] for key in ("warnings", "notices")}
        assert {"simulated", "excluded-by-user"} <= {each["code"] for each in document["notices"]}
    reason = "excluded in windmark.toml, up to 2015-01-09: crane {upwind}"
    assert ("2015-01-01", reason) in sample.excluded


def test_a_notice_holds_the_numbers_of_its_sentence():
    notice = windmark.fit(np.arange(20.0, 30), periods_years=100, interval="none").notices[0]
    assert (notice["code"], notice["severity"]) == ("short-sample-extrapolated", "caution")
    assert (notice["years"], notice["period_years"], notice["times_record"]) == (10, 100, 10)


def test_a_series_hands_its_warnings_on_to_the_fit():
    days = pd.date_range("1990-07-01", "2020-06-30")
    speeds = pd.Series(8 * np.random.default_rng(0).weibull(2, len(days)), index=days)
    speeds.attrs["warnings"] = ["The mast {leans}."]
    assert "The mast {leans}." in windmark.fit(windmark.extremes(speeds)).warnings


def test_weights_count_as_repeated_values():
    values, counts = np.array([18.0, 20, 21, 24, 29]), np.array([1, 3, 2, 5, 1])
    location, scale, _ = gumbel.by_likelihood(values[None], counts / 7)[:, 0]
    assert (location, scale) == pytest.approx(stats.gumbel_r.fit(values.repeat(counts)))


def test_kept_rows_hold_notices_and_those_of_the_first_release_still_serve(workspace):
    summary = publish.publish_station(workspace, 901)
    assert publish.stored_summary(workspace, 901) == summary
    assert Notice("simulated") in summary.notices

    memo = Memo(workspace, "station-901")
    kept = memo.read()
    for row in (row for table in kept["rows"].values() for row in table if "notices" in row):
        del row["notices"]
        row["warnings"] = ["Worded long ago."]
    memo.path.write_text(json.dumps({"key": "old", "content": kept}, default=str))
    index = publish.publish_overview(workspace, {})
    for path in index, workspace.results / "stations.csv":
        assert "Worded long ago." in path.read_text("utf-8")
