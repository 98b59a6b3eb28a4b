"""The real files of buildings, each read once."""

from functools import cache

import pytest

from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.geography.register.files import read_buildings


@pytest.fixture(scope="session")
def real_stock(shared):
    return cache(lambda name: read_buildings(shared / "buildings" / name))


@pytest.fixture(scope="session")
def schematic(tmp_path_factory):
    return Geography.load(Workspace(tmp_path_factory.mktemp("empty")))
