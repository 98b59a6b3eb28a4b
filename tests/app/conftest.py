from pathlib import Path

import httpx
import pytest

from pipeline.core.workspace import Workspace
from tests.browser import serving
from tests.registers import Registers

EXAMPLES = Path(__file__).parents[2] / "examples" / "sites"


@pytest.fixture(scope="module")
def registers():
    with Registers() as mock:
        yield mock


@pytest.fixture(scope="module")
def workspace(registers, tmp_path_factory):
    return Workspace(registers.point_at(tmp_path_factory.mktemp("app")))


@pytest.fixture(scope="module")
def address(workspace):
    with serving(workspace) as address:
        yield address


@pytest.fixture(scope="module")
def client(address):
    with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
        yield client


@pytest.fixture(params=sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def example_file(request):
    return request.param
