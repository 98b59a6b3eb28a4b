import pytest

from flows.screen import screen
from pipeline.geography.register.simulation import simulated_id, write_neighbourhood
from pipeline.jobs import screen as job

pytestmark = pytest.mark.usefixtures("prefect_api")


@pytest.fixture
def listed(empty):
    """Buildings in several tiles and a bad row, with the table that the job itself gives."""
    buildings, path = write_neighbourhood(empty.root), empty.root / "list.csv"
    path.write_text("\n".join(["BAG id", *map(simulated_id, (1, 2, 3, 8, 40, 200))]))
    return path, buildings, job.screen([path], empty, [buildings], add_storeys=2).summary


def test_the_flow_gives_the_jobs_table(listed, empty):
    path, buildings, expected = listed
    assert screen([path.name], 2, [buildings.name], workspace=str(empty.root)) == expected


def test_dask_gives_the_same_table(cli, listed, empty, local_cluster):
    distributed = pytest.importorskip("distributed", reason="the extra `dask` is not installed")
    path, buildings, expected = listed
    with (
        local_cluster(n_workers=1) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        arguments = ("--buildings", buildings, "--add-storeys", 2, "--workspace", empty.root)
        found = cli("screen", path, *arguments, "--dask", cluster.scheduler_address, "--json").json
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert found == expected
    assert sum(done.values()) >= 3
