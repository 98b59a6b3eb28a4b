"""All that release 0.1.0 offered is still there. Add to it freely; never edit its list."""

import pytest

from pipeline.buildings.site_file.tables import SiteFile
from pipeline.climate.calibration.proposal import Proposal
from pipeline.core.settings import Settings
from pipeline.records.knmi.simulation import simulate
from tests.promises import offered
from windmark.cli.main import app


@pytest.fixture(scope="module")
def network(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("promises")
    return folder, offered.fill(cli, simulate, folder)


def test_commands_and_flags(lost):
    assert lost("commands", offered.commands(app)) == []


def test_the_api_and_its_parameters(lost):
    assert lost("api", offered.api()) == []


def test_what_the_api_returns(lost, network):
    assert lost("results", offered.results(network[0])) == []


def test_the_flows_by_their_dotted_paths(lost):
    assert lost("flows", offered.flows()) == []


def test_the_keys_of_site_proposal_and_settings_files(lost):
    models = {"site": SiteFile, "proposal": Proposal, "settings": Settings}
    assert lost("files", [key for each in models.items() for key in offered.file_keys(*each)]) == []


def test_the_json_of_ingest(lost, network):
    assert lost("ingest", network[1]) == []


def test_the_json_of_each_code(lost, cli):
    assert lost("pressure", offered.pressures(cli)) == []


@pytest.mark.parametrize("name", offered.COMMANDS)
def test_the_json_of_the_other_commands(lost, cli, network, name):
    assert lost(name, offered.answer(cli, name, network[0])) == []


def test_a_key_that_goes_is_missed(lost, cli, network):
    rows = cli("stations", "--json", "--workspace", network[0]).json
    renamed = [{key.replace("first", "start"): row[key] for key in row} for row in rows]
    assert lost("stations", offered.json_keys("stations", renamed)) == ["stations[].first"]
