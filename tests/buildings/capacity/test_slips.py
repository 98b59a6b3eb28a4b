"""A slip that lets too many storeys fit is on page one."""

import pytest

from pipeline.buildings.site_wind import Surroundings
from pipeline.core.notices import Severity
from pipeline.core.workspace import Workspace
from pipeline.jobs.draft import assess_draft

LOAD = {"permanent_kn_m2": 5.5, "variable_kn_m2": 1.75}
WALL = {"name": "Gable", "direction": "width", "share": 0.5, "lever_arm_m": 13}
SUPPORT = {"name": "Gable", "area_m2": 25, "piles": 6, "other_permanent_kn": 700}


@pytest.fixture
def slips(tmp_path):
    def of(heights_m=(3, 3), wall=None, support=None):
        values = {
            "site": {"name": "Flat", "wind_area": "II"},
            "building": {"width_m": 40, "depth_m": 12, "height_m": 12, "storeys": 4},
            "extension": {"storey_heights_m": heights_m},
            "walls": [WALL | {"piles_per_group": 3} | (wall or {})],
            "capacity": {
                "added_floor": LOAD,
                "floors": [{"first_level": 1, "last_level": 4, "old": LOAD, "new": LOAD}],
                "supports": [SUPPORT | (support or {})],
            },
        }
        notices = assess_draft(values, Surroundings(Workspace(tmp_path))).notices
        return [str(n) for n in notices if "slip" in n.code and n.severity >= Severity.CAUTION]

    return of


def test_sound_values_get_no_warning(slips):
    assert slips() == slips(wall={"direction": "depth", "lever_arm_m": 40}) == []


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"heights_m": [2]}, "only 2 m high"),
        ({"wall": {"lever_arm_m": 40}}, "is 40 m, but the building measures 12 m"),
        ({"wall": {"permanent_load_per_pile_kn": 18_000}}, "not in kg"),
        ({"support": {"other_permanent_kn": 70_000}}, "not in kg"),
        ({"support": {"pile_capacity_kn": 40_000}}, "not in kg"),
        ({"support": {"area_m2": 960}}, "the whole plan is 480 m²"),
    ],
)
def test_a_slip_is_named(slips, slip, words):
    (warning,) = slips(**slip)
    assert words in warning
