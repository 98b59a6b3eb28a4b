from xml.etree import ElementTree

from pipeline.core.workspace import Workspace
from pipeline.geography.register.simulation import simulated_id, write_neighbourhood
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.reporting.lookup.plan import surroundings_figure


def test_the_plan_brings_no_style_sheet_that_would_reach_the_other_figures(tmp_path):
    finder = BuildingFinder(Workspace(tmp_path), [write_neighbourhood(tmp_path)])
    survey = finder.find(simulated_id(1), None)
    plan = ElementTree.fromstring(surroundings_figure(survey, survey.terrain).svg)
    assert plan.findall(".//{*}path") and plan.findall(".//{*}style") == []
    assert plan.get("stroke-linejoin") == "round"
