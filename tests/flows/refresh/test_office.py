"""The refresh on a machine with Excel, a proxy and a faulty disk, and from the Data Platform."""

import os
import urllib.request
from unittest import mock

import pytest

from flows.runtime.prefect_session import exempt_loopback_from_proxy
from pipeline.records.sources.edr_service import KEY_SECRET, KEY_VARIABLE
from pipeline.records.store.contents import Store
from tests.data_platform import KEY, DataPlatform
from tests.mirror import rewrite, with_storm

pytestmark = pytest.mark.usefixtures("prefect_api")


def test_a_table_open_in_excel_is_named_and_written_by_the_next_run(
    cli, network, workspace, hold_open
):
    table, index = workspace.results / "stations.csv", workspace.reports / "index.html"
    old = table.read_bytes(), index.read_bytes()
    rewrite(network.daily_file(901), with_storm(20150110, 300))
    hold_open("stations.csv")
    outcome = cli("run", *network.arguments(workspace, 901))
    assert outcome.code == 1
    assert f"{table} is open in another program" in outcome.err
    assert "Revised values" in outcome.out
    assert table.read_bytes() == old[0]
    assert index.read_bytes() != old[1]
    hold_open()
    assert cli("run", *network.arguments(workspace, 901)).code == 0
    assert table.read_bytes() != old[0]


def test_the_refresh_mends_damaged_tables(cli, network, workspace, results):
    store, before = Store(workspace), results(workspace)
    paths = store.path(901, "hourly"), store.path(902, "daily")
    for path, byte in zip(paths, (500, -200), strict=True):
        content = bytearray(path.read_bytes())
        content[byte] ^= 4
        path.write_bytes(content)
    assert str(paths[0]) in cli("series", 901, "--workspace", workspace.root).err
    summary = cli("run", *network.arguments(workspace), "--json").json
    assert [each["table"] for each in summary["notices"]] == list(map(str, paths))
    assert (summary["changes"], results(workspace)) == ([], before)
    assert cli("series", 901, "--workspace", workspace.root).code == 0


@pytest.mark.parametrize("place", ["workspace", "empty"])
def test_a_server_that_forbids_everything_is_not_said_to_lack_files(cli, network, request, place):
    network.mirror.forbidding = True
    try:
        outcome = cli("run", *network.arguments(request.getfixturevalue(place)))
    finally:
        network.mirror.forbidding = False
    assert outcome.code == 1
    (line,) = outcome.err.splitlines()
    assert "refused every request (403 Forbidden)" in line


@pytest.mark.parametrize("system", [{}, {"https": "http://127.0.0.1:9"}])
def test_the_proxy_of_the_system_stays_in_force(system, monkeypatch):
    # This is how urllib finds proxies on Windows and macOS.
    monkeypatch.setattr(
        urllib.request,
        "getproxies",
        lambda: urllib.request.getproxies_environment() or dict(system),
    )
    with mock.patch.dict(os.environ, clear=True):
        exempt_loopback_from_proxy()
        assert urllib.request.getproxies() == (system and system | {"no": "127.0.0.1"})


def test_a_run_from_the_data_platform_with_the_key_in_a_prefect_secret(cli, empty, caplog):
    from prefect.blocks.system import Secret

    with DataPlatform() as service:
        arguments = ("run", "--source", service.url, "--workspace", empty.root, "--json")
        assert KEY_VARIABLE in cli(*arguments).err
        Secret(value=KEY).save(KEY_SECRET)
        try:
            first = cli(*arguments)
            service.quota = len(service.log) + 3
            second = cli(*arguments)
        finally:
            Secret.delete(KEY_SECRET)
    assert [(each["station"], each["new_days"]) for each in first.json["changes"]] == [
        (260, 59),
        (317, 59),
    ]
    assert second.code == 1
    (line,) = second.err.splitlines()
    assert "quota" in line
    assert KEY not in first.out + first.err + second.out + second.err + caplog.text


def test_a_wrong_key_is_one_error(cli, empty, monkeypatch):
    monkeypatch.setenv(KEY_VARIABLE, "another-key")
    with DataPlatform() as service:
        outcome = cli("run", "--source", service.url, "--workspace", empty.root)
    assert (outcome.code, len(service.log)) == (1, 1)
    assert "refused the key" in outcome.err
    assert "another-key" not in outcome.err
