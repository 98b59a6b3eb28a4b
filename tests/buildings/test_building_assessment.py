"""A building that no file describes."""

import pytest

from pipeline.buildings.assessment import assess
from pipeline.buildings.model import Building, Site, Wall
from pipeline.buildings.shape import Shape
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.notices import Severity
from pipeline.core.workspace import Workspace
from pipeline.reporting.site.answer import findings


def assessed(folder, *weights_kn):
    walls = tuple(Wall(f"W{each}", "width", 0.5, 10, 4, each) for each in weights_kn)
    building = Building(Shape.block((4,) * 5, 40, 30), walls=walls)
    return assess(Site("Flats", wind_area="II"), building, Surroundings(Workspace(folder)))


def test_the_wall_that_fails_most_comes_first_wherever_it_is_listed(tmp_path):
    # About 1.5 * 0.5 * 9460 kNm / 40 m = 177 kN pulls on each pile.
    result = assessed(tmp_path, 900, 150, 100)
    assert [check.subject for check in result.checks] == ["W100", "W150", "W900"]
    assert [notice.values["wall"] for notice in result.notices[:2]] == ["W100", "W150"]
    assert "piles of W100 come into tension" in findings(result)[0][1]
    assert not (tmp_path / "reports").exists()


def test_the_verdict_leads_where_all_checks_hold(tmp_path):
    assert [topic for topic, _ in findings(assessed(tmp_path, 900))] == [
        "Verdict",
        "Loads",
        "Not checked",
        "Wind",
    ]


@pytest.mark.parametrize(("built", "severity"), [(2000, Severity.CAUTION), (1980, Severity.DOUBT)])
def test_a_doubt_on_an_older_code_is_for_page_one_if_it_was_the_design_code(
    tmp_path, built, severity
):
    building = Building(Shape.block((4,) * 5, 40, 30), built=built)
    site = Site("Flats", wind_area="II", terrain="urban")
    notices = assess(site, building, Surroundings(Workspace(tmp_path))).notices
    assert {each.severity for each in notices if each.code.startswith("tgb1990")} == {severity}
