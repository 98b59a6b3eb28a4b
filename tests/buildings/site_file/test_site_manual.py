"""The manual names every key of a site file and of its JSON, and its example adds up."""

import re
from pathlib import Path
from typing import get_args

import pytest

from pipeline.buildings.site_file.tables import SiteFile
from pipeline.core.userfiles import UserTable
from pipeline.core.workspace import Workspace
from pipeline.jobs.site import site

ROOT = Path(__file__).parents[3]
PAGES = ("site", "building", "capacity", "surfaces", "dynamics", "foreign-codes")


def text(page):
    return (ROOT / f"docs/reference/{page}.md").read_text("utf-8")


def words_in_code(*pages):
    prose = (re.sub(r"(?s)```.*?```", "", text(page)) for page in pages)
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", "".join(prose)))))


def keys(annotation, levels):
    if isinstance(annotation, type) and issubclass(annotation, UserTable):
        for name, field in annotation.model_fields.items() if levels else ():
            yield from (name, *keys(field.annotation, levels - 1))
    for argument in get_args(annotation):
        yield from keys(argument, levels)


def test_every_key_of_a_site_file_is_in_the_manual():
    assert set(keys(SiteFile, levels=2)) - words_in_code("site") == set()
    assert set(keys(SiteFile, levels=9)) - words_in_code(*PAGES) == set()


def test_every_key_of_the_decision_is_in_the_manual(tmp_path):
    path = ROOT / "examples/sites/timber_on_top.toml"
    summary = site(path, Workspace(tmp_path), report=False).summary
    tables = ("checks", "guesses", "variants", "loads", "walls", "timber_walls")
    rows = [summary, summary["capacity"], *summary["capacity"]["supports"]]
    rows += [summary[name][0] for name in tables]
    assert {key for row in rows for key in row} - words_in_code("site") == set()


def test_the_example_gives_the_figures_beside_it(tmp_path):
    example = re.search(r'(?s)title="flats.toml"\n(.*?)```', text("capacity"))[1]
    (tmp_path / "flats.toml").write_text(example, "utf-8")
    decision = site(tmp_path / "flats.toml", Workspace(tmp_path), report=False).assessment.decision
    two, three = (decision.trial(added).supports[0] for added in (2, 3))
    found = (
        two.before_kn_per_pile,
        two.piles.limit,
        two.after_kn_per_pile,
        three.after_kn_per_pile,
    )
    assert found == pytest.approx((757, 871, 852, 922), abs=0.5)
    assert decision.count.storeys_that_fit == 2
