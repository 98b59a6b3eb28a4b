import json

import pytest

from tests.promises.offered import FILES

collect_ignore = ["record_release.py"]


@pytest.fixture(scope="session")
def lost():
    """The entries of one of the release's lists that are no longer offered."""
    released = json.loads((FILES / "released.json").read_text("utf-8"))

    def compare(name, offered):
        assert released[name]
        return sorted(set(released[name]).difference(offered))

    return compare
