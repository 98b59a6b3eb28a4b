"""Every step and rule can be put into words, also where its key is made from the input."""

from dataclasses import replace
from itertools import product

import pytest

from pipeline.codes.eurocode.annexes import DUTCH_ANNEX, RECOMMENDED
from pipeline.codes.load_rule import FRICTION_COEFFICIENTS, LoadedBuilding
from pipeline.codes.registry import DUTCH_CODES
from pipeline.codes.tgb1990 import DAMPING_RATIOS

each_code = pytest.mark.parametrize("code", DUTCH_CODES, ids=lambda code: code.key)


def worded(result):
    cited = (words for step in result.steps for words in (step.formula, step.clause))
    return " ".join(map(str, (*cited, *result.notices)))


@each_code
def test_a_pressure_names_its_area_or_terrain(code):
    for area, terrain, speed_m_s in product(code.areas[:2], code.terrains or [None], (None, 25)):
        if speed_m_s or terrain not in RECOMMENDED.terrains:
            assert (terrain or area) in worded(code.pressure([2, 350], area, terrain, speed_m_s))


@each_code
def test_a_load_rule_cites_a_table_for_any_building(code):
    slab = replace(LoadedBuilding.block(80, 10, 60), given_factors={"eurocode": 0.8})
    choices = product(DAMPING_RATIOS, FRICTION_COEFFICIENTS, (DUTCH_ANNEX, RECOMMENDED))
    for material, surface, annex in choices:
        rule = code.load_rule(replace(slab, material=material, surface=surface, annex=annex))
        assert "table" in worded(rule)
        assert all(str(sentence).endswith(".") for sentence in rule.method)
