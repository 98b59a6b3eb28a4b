"""What a slender building carries beyond its storey loads."""

import pytest

from pipeline.core.workspace import Workspace
from pipeline.jobs.site import site

DYNAMICS = "[dynamics]\nmass_kg_per_m = 150000\nfrequency_hz = 0.3\ndamping_ratio = 0.01\n"
CORE = (
    '[[walls]]\nname = "Core"\ndirection = "width"\nshare = 1\nlever_arm_m = 18\n'
    "piles_per_group = 20\npermanent_load_per_pile_kn = 1400\n"
)


@pytest.fixture
def assess(tmp_path):
    def of(width_m, depth_m, height_m, tables=""):
        path = tmp_path / "site.toml"
        path.write_text(
            f'[site]\nname = "Tower"\nwind_area = "II"\n[building]\nwidth_m = {width_m}\n'
            f"depth_m = {depth_m}\nheight_m = {height_m}\nstoreys = 20\n{tables}"
        )
        return site(path, Workspace(tmp_path), report=False).assessment

    return of


def test_the_across_wind_load_acts_on_the_walls_of_the_other_direction(assess):
    slab = assess(40, 14, 120, DYNAMICS)
    onto = {each.tower.direction: each for each in slab.dynamics.design}
    width, depth = slab.tower_moments
    assert (width.across_knm, depth.across_knm) == (
        onto["depth"].across.moment,
        onto["width"].across.moment,
    )
    # h/d is 8.6 for wind onto the width, and 3 onto the depth.
    assert (width.along_knm, depth.along_knm) == (onto["width"].along_moment_knm, None)
    assert depth.storey_loads_knm == slab.loads.of("eurocode", "existing", "depth").base_moment_knm


def test_piles_that_only_the_across_wind_moment_pulls_draw_a_warning(assess):
    tower = assess(22, 22, 108, DYNAMICS + CORE)
    across, *_, storeys = tower.walls[0].cases
    assert (across.case, storeys.case, storeys.tension_kn) == ("across-wind", "storey-loads", 0)
    reaction_kn = 1.5 * tower.dynamics.design[0].across.moment / (18 * 20)
    (notice,) = (each for each in tower.notices if each.code == "pile-tension")
    assert notice.values["reaction_kn"] == pytest.approx(reaction_kn)
    assert notice.values["tension_kn"] == pytest.approx(reaction_kn - 1260)


def test_the_higher_moment_governs_a_wall_without_a_permanent_load_too(assess):
    (wall,) = assess(22, 22, 108, DYNAMICS + CORE.partition("permanent")[0]).walls
    assert (wall.governing.case, wall.checks) == ("across-wind", ())
    assert [notice.code for notice in wall.notices] == ["pile-case"]


@pytest.mark.parametrize(("height_m", "slender"), [(65, False), (67, True)])
def test_slenderness_starts_at_three(assess, height_m, slender):
    assert bool(assess(22, 22, height_m, DYNAMICS).tower_moments) == slender
    notices = assess(22, 22, height_m).notices
    assert any("Add [dynamics]" in str(warning) for warning in notices) == slender
