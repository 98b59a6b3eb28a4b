import pytest

from flows.runtime.runners import fault_of_worker
from pipeline import __version__
from tests.mirror import refusing_port

distributed = pytest.importorskip("distributed", reason="the extra `dask` is not installed")
pytestmark = pytest.mark.usefixtures("prefect_api")


def test_a_cluster_gives_identical_results(cli, network, empty, workspace, results, local_cluster):
    with (
        local_cluster(n_workers=2) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        arguments = ("run", *network.arguments(empty), "--dask", cluster.scheduler_address)
        assert cli(*arguments).code == 0
        assert results(empty) == results(workspace)
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert sum(done.values()) >= 8 + 8

        network.mirror.always("etmgeg_903.zip", 401)
        outcome = cli(*arguments)
    assert outcome.code == 1
    assert "903 Mast 903: etmgeg_903.zip: the server answered 401" in outcome.err


def test_a_scheduler_that_is_not_there_is_named(cli, network, empty, monkeypatch):
    monkeypatch.setattr("flows.runtime.runners._CONNECT_TIMEOUT_S", 0.2)
    with refusing_port() as port:
        outcome = cli("run", *network.arguments(empty), "--dask", f"tcp://127.0.0.1:{port}")
    assert outcome.code == 1
    assert outcome.err.startswith("Error: Cannot reach a Dask scheduler")


def test_a_worker_must_have_this_version_the_workspace_and_prefect(prefect_api, tmp_path):
    token = tmp_path / "token"
    assert "does not see the workspace" in fault_of_worker(token, __version__, prefect_api)
    token.touch()
    assert fault_of_worker(token, __version__, prefect_api) is None
    assert "not 0.0" in fault_of_worker(token, "0.0", prefect_api)
    with refusing_port() as port:
        fault = fault_of_worker(token, __version__, f"http://127.0.0.1:{port}/api")
    assert "Set PREFECT_API_URL" in fault
