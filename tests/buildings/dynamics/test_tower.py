"""From the keys of [dynamics] to a tower: defaults, doubts and refusals."""

import math
import re

import pytest

from pipeline.buildings.dynamics.tower import assumptions, doubts, towers
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.errors import InputError

NO_FREQUENCY, NO_DAMPING, NO_FORCE = (
    {key: None} for key in ("frequency_hz", "damping_ratio", "force_coefficient")
)


@pytest.fixture
def front(tower):
    return lambda **changes: towers(tower(**changes), WindClimate("II"))["width"]


@pytest.mark.parametrize(
    ("dynamics", "along_hz", "across_hz"),
    [
        (NO_FREQUENCY, 46 / 210, 46 / 210),
        (NO_FREQUENCY | {"deflection_m": 9.6}, 0.2, 0.2),
        ({"cross_frequency_hz": 0.3}, 0.2, 0.3),
    ],
)
def test_frequency(front, dynamics, along_hz, across_hz):
    found = front(dynamics=dynamics)
    assert (found.along.value, found.across.value) == pytest.approx((along_hz, across_hz))


@pytest.mark.parametrize(
    ("material", "rule", "height_m", "ratio"),
    [
        ("concrete", None, 210, 0.0159),
        ("steel", "material", 210, 0.00796),
        ("composite", None, 210, 0.0127),
        ("concrete", "cnr", 210, 0.01),
        ("concrete", "cnr", 40, 0.017),
        ("steel", "cnr", 210, 0.008),
        ("steel", "cnr", 40, 0.014),
        ("steel", "cnr", 20, 0.56 / 30),
    ],
)
def test_damping(front, material, rule, height_m, ratio):
    building = {"material": material, "height_m": height_m, "storeys": 10}
    found = front(building=building, dynamics=NO_DAMPING | {"damping_rule": rule})
    assert found.damping.value == pytest.approx(ratio, rel=3e-3)
    assert bool(found.damping.notices) == (height_m < 30)


@pytest.mark.parametrize(
    ("plan", "coefficient"),
    [
        ({}, 2.1 * 0.699),
        ({"corner_radius_m": 3}, 2.1 * 0.75 * 0.699),
        ({"plan": "polygonal", "sides": 6}, 1.6 * 0.699),
        # The peak speed is 55.7 m/s, so Re = 1.11e8; the slenderness is 4.9.
        ({"plan": "circular", "roughness_mm": 3}, (1.2 - 0.54 / 1.819) * 0.669),
    ],
)
def test_force_coefficient_from_the_plan(front, plan, coefficient):
    found = front(dynamics=NO_FORCE | plan).force_coefficient
    assert found.value == pytest.approx(coefficient, rel=1e-3)


def test_added_storeys_belong_to_the_tower(front):
    found = front(extension={"storey_heights_m": [10, 10]}, dynamics=NO_FREQUENCY)
    assert found.along.value == pytest.approx(0.2)


def test_a_full_description_raises_no_doubt(front):
    assert [*doubts(front()), *assumptions(front())] == []


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ({"dynamics": NO_FREQUENCY}, "estimate 46/h = 0.22 Hz."),
        ({"dynamics": {"frequency_hz": 5}}, "not a period"),
        ({"dynamics": NO_DAMPING}, "up to 26% higher"),
        ({"dynamics": {"mass_kg_per_m": 40_500}}, "45 kg per m³"),
        ({"dynamics": {"plan": "polygonal"}}, "square around it"),
        ({"dynamics": {"plan": "circular"}}, "round tower"),
        ({"dynamics": NO_DAMPING, "building": {"material": "timber"}}, "timber bridges"),
        ({"building": {"depth_m": 40}}, "cross_frequency_hz"),
        ({"extension": {"storey_heights_m": [3], "width_m": 20}}, "largest plan"),
    ],
)
def test_doubts(front, changes, phrase):
    found = front(**changes)
    assert any(phrase in str(doubt) for doubt in (*doubts(found), *assumptions(found)))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("mass_kg_per_m", mass) for mass in (None, 0, -1, 405, 4e6, 85e6, math.nan, True)),
        *(("frequency_hz", hz) for hz in (0, -0.2, 200, "low")),
        ("cross_frequency_hz", 0),
        ("torsion_frequency_hz", -0.35),
        *(("damping_ratio", ratio) for ratio in (0, -0.01, 1, 1.5)),
        ("damping_rule", "cnr"),
        ("deflection_m", 9.6),
        ("mode_exponent", 0),
        ("force_coefficient", -1.5),
        ("corner_radius_m", 16),
        ("sides", 7),
        ("sides", 8),
        ("roughness_mm", 1),
        ("use", "hotel"),
        ("frequency", 0.2),
    ],
)
def test_a_missing_or_non_physical_input_is_refused_by_key(front, key, value):
    with pytest.raises(InputError, match=rf"dynamics\b.*{key}"):
        front(dynamics={key: value})


@pytest.mark.parametrize(
    ("dynamics", "building", "phrase"),
    [
        (NO_FORCE | {"plan": "circular"}, {}, "needs roughness_mm"),
        (NO_FORCE | {"plan": "polygonal"}, {}, "needs sides"),
        ({"plan": "circular", "corner_radius_m": 1}, {}, "Remove corner_radius_m"),
        ({"plan": "circular"}, {"depth_m": 20}, "dynamics.plan"),
        (NO_DAMPING | {"damping_rule": "cnr"}, {"material": "timber"}, "dynamics.damping_rule"),
    ],
)
def test_keys_that_do_not_fit_together_are_refused(front, dynamics, building, phrase):
    with pytest.raises(InputError, match=re.escape(phrase)):
        front(dynamics=dynamics, building=building)
