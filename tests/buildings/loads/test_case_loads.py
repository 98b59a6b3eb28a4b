"""Made-up sites on which a load was once missing, each against a value worked out by hand."""

import tomllib
from pathlib import Path

import pytest

from pipeline.buildings.dynamics.assessment import assess_dynamics
from pipeline.buildings.loads.storeys import site_loads
from pipeline.buildings.loads.torsion import base_torque_knm
from pipeline.buildings.loads.tower_moments import tower_moments
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.site_wind import Surroundings, site_wind
from pipeline.buildings.surfaces.pressures import surface_pressures
from pipeline.core.workspace import Workspace

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    """The building and the code's wind of a case, with some keys changed."""
    surroundings = Surroundings(Workspace(tmp_path_factory.mktemp("empty")))

    def read(name, **changes):
        tables = tomllib.loads((CASES / f"{name}.toml").read_text("utf-8"))
        if tables["site"].pop("latitude", None):
            del tables["site"]["longitude"]
            tables["site"]["wind_area"] = "II"
        for table, keys in changes.items():
            tables[table] = tables[table] | keys if isinstance(keys, dict) else keys or []
        site_file = SiteFile.model_validate(tables)
        building = site_file.to_building()
        return building, site_wind(site_file.to_site(), building, surroundings).climate

    return read


def today(building, climate, direction="width"):
    return site_loads(building, climate).of("eurocode", building.final_state, direction)


def stepped(case, x_m, parapet_m=None):
    """Two storeys of 10 m, of which the upper covers half of the 40 m. q_p(20 m) = 1.07 kN/m²."""
    building = {"depth_m": 30, "storey_heights_m": [10, 10], "structural_factor": 1}
    podium = {"width_m": 40, "depth_m": 30, "storeys": 1}
    blocks = [podium, {"x_m": x_m, "width_m": 20, "depth_m": 30}]
    surfaces = {"parapet_m": parapet_m}
    return today(*case("parapet", building=building, blocks=blocks, surfaces=surfaces))


def test_the_parapet_adds_its_net_pressure(case):
    loads = today(*case("parapet"))
    # Zones of 0.36, 2.04 and 2.4 m at each corner, and q_p(7.2 m) = 0.757 kN/m².
    parapet_kn = 0.85 * 0.757 * 1.2 * (2 * (0.36 * 2.1 + 2.04 * 1.8 + 2.4 * 1.4) + 30.4 * 1.2)
    assert loads.base_shear_kn == pytest.approx(159.4 + parapet_kn, abs=0.5)
    assert loads.base_moment_knm == pytest.approx(478 + 6.6 * parapet_kn, abs=2)
    assert loads.base_shear_kn >= 196 and loads.base_moment_knm >= 723
    assert sum(level * kn for level, kn in loads.floor_forces) == pytest.approx(
        loads.base_moment_knm
    )


def test_a_lower_roof_has_a_parapet_as_far_as_it_is_open(case):
    podium = stepped(case, x_m=0, parapet_m=1).storeys[0]
    mean_coefficient = (0.3 * 2.1 + 1.7 * 1.8 + 2 * 1.4 + 16 * 1.2) / 20
    # It stands on a wall that takes q_p(20 m), which is more than that at its own top.
    assert podium.parapet_kn == pytest.approx(mean_coefficient * 1.07 * 20, rel=0.01)


@pytest.mark.parametrize("x_m", [0, 20])
def test_the_uneven_load_twists_the_same_way_as_a_block_off_the_middle(case, x_m):
    off_middle_knm = (0.4 + 0.5) * 0.85 * 1.07 * 20 * 10 * 10
    uneven_knm = 0.8 * 1.07 * 10 * (40**2 + 20**2) / 12
    torque_knm = base_torque_knm(stepped(case, x_m))
    assert torque_knm == pytest.approx(off_middle_knm + uneven_knm, rel=0.01)


def test_the_parapet_has_its_own_zones(case):
    building, climate = case("parapet")
    zones = surface_pressures(building.surfaces, building.shape, climate).cases[0].parapet
    assert [each.end_m for each in zones] == pytest.approx([0.36, 2.4, 4.8, 20])
    assert zones[0].net_kn_m2 == pytest.approx(2.1 * 0.757, abs=0.002)


@pytest.mark.parametrize(
    ("changes", "peak_kn_m2"),
    [
        ({"neighbours": None}, 0.680),
        ({}, 1.132),
        ({"site": {"design_life_years": 100}}, 1.132 * 1.085),
    ],
)
def test_beside_a_tower_all_walls_and_roofs_take_the_raised_pressure(case, changes, peak_kn_m2):
    building, climate = case("beside_a_tower", **changes)
    surfaces = surface_pressures(building.surfaces, building.shape, climate)
    found = [zone.peak_kn_m2 for each in surfaces.cases for zone in (*each.walls, *each.roof)]
    found += [load.pressure_kn_m2 for load in today(building, climate).storeys]
    assert found == pytest.approx([peak_kn_m2] * len(found), abs=0.001)


def test_the_worst_of_several_neighbours_counts(case):
    towers = [{"height_m": 100, "width_m": 40, "distance_m": x_m} for x_m in (120, 30, 200)]
    _, climate = case("beside_a_tower", neighbours=towers)
    # r = 80 m, so z_n is 25 m, 40 m and nothing.
    assert climate.raised_height_m(10) == 40


def test_the_older_codes_know_no_neighbour_and_no_design_life(case):
    alone = site_loads(*case("beside_a_tower", neighbours=None))
    beside = site_loads(*case("beside_a_tower", site={"design_life_years": 100}))
    for code in ("tgb1955", "tgb1972", "tgb1990"):
        assert beside.of(code, "existing", "width") == alone.of(code, "existing", "width")
    (notice,) = (each for each in beside.notices if each.code == "tall-neighbour")
    assert notice.values == {"height_m": 40} and "unverified" in str(notice)


def test_accelerations_peak_at_the_natural_frequency(case):
    response = assess_dynamics(*case("peak_factor"))
    along = response.comfort.results[0].motions["along"]
    assert along.calculation.step("at_upcrossing_m_s2") == pytest.approx(0.0654, abs=1e-4)
    assert along.peak_m_s2 == pytest.approx(0.0711, abs=1e-4)
    assert response.verdict.code == "comfort-not-met-unverified"
    light = assess_dynamics(*case("peak_factor", dynamics={"mass_kg_per_m": 65_000}))
    assert light.verdict.code == "comfort-not-met"


def test_a_troughed_roof_takes_the_safe_reading(case):
    building, climate = case("troughed_roof")
    surfaces = surface_pressures(building.surfaces, building.shape, climate)
    (zone,) = (each for each in surfaces.cases[0].roof if each.zone.name == "I")
    assert zone.net_kn_m2(area_m2=1)[0] == pytest.approx(-1.02, abs=0.005)
    assert "unverified" in str(surfaces.notices[0])


def test_a_low_hall_shows_the_usual_structural_factor_beside_the_computed_one(case):
    loads = site_loads(*case("low_hall"))
    assert loads.of("eurocode", "existing", "width").base_shear_kn == pytest.approx(355, abs=0.5)
    assert loads.usual[0].base_shear_kn == pytest.approx(418, abs=0.5)
    assert "418 kN in place of 355 kN" in str(loads.notices[0])
    for keys in ({"structural_factor": 0.9}, {"storey_heights_m": [15]}):
        assert site_loads(*case("low_hall", building=keys)).usual == ()


@pytest.mark.parametrize(
    ("bearing_deg", "west", "moment_knm"),
    [(0, "urban", 8560), (0, "rural", 10_300), (0, "coast", 15_000), (90, "coast", 8560)],
)
def test_the_gallery_flat_takes_the_sector_that_its_front_faces(
    case, bearing_deg, west, moment_knm
):
    terrain = {"north": "urban", "east": "urban", "south": "urban", "west": west}
    flat = case("gallery_flat", site={"terrain": terrain}, building={"bearing_deg": bearing_deg})
    assert today(*flat).base_moment_knm == pytest.approx(moment_knm, rel=0.004)
    assert today(*flat, "depth").terrain == (west if bearing_deg else "urban")


def test_the_core_of_the_tower_gets_its_loads_in_combination(case):
    building, climate = case("tower_core")
    response = assess_dynamics(building, climate)
    design = response.design[0]
    moments = tower_moments(response, site_loads(building, climate), "existing")[0]
    # The design load on each of 40 piles, 25 m apart.
    assert 1.5 * moments.across_knm / (25 * 40) == pytest.approx(4603, abs=1)
    along, across = design.combinations
    whole = (design.along_moment_knm, design.across.moment, design.torsion.total)
    assert (along.along_knm, along.across_knm, along.torque_knm) == pytest.approx(
        (whole[0], 0.4 * whole[1], 0.4 * whole[2])
    )
    # I_v = 0.1551 at 126 m.
    gust_factor = design.structural_factors["C"].value * (1 + 7 * 0.1551)
    assert (across.along_knm, across.across_knm, across.torque_knm) == pytest.approx(
        ((0.4 + 0.6 / gust_factor) * whole[0], *whole[1:]), rel=1e-3
    )


def test_a_round_tower_is_no_square(case):
    building, climate = case("tower_core", dynamics={"plan": "circular", "force_coefficient": 0.6})
    # The square has 0.85 (0.8 + 0.7).
    square_kn = today(*case("tower_core")).base_shear_kn
    assert today(building, climate).base_shear_kn == pytest.approx(square_kn * 0.6 / 1.275)
    response = assess_dynamics(building, climate)
    design = response.design[0]
    assert (design.across, design.torsion, design.combinations) == (None, None, ())
    assert list(response.comfort.worst("cnr").motions) == ["along"]
    assert response.verdict.code == "comfort-along-only"
    assert "round-tower" in [notice.code for notice in response.notices]


def test_a_towers_design_wind_follows_life_and_sector_and_its_comfort_only_the_sector(case):
    terrain = {"north": "rural", "east": "urban", "south": "urban", "west": "urban"}
    site = {"terrain": terrain, "design_life_years": 100}
    mixed = assess_dynamics(*case("tower_core", site=site, building={"bearing_deg": 0}))
    for design, word in zip(mixed.design, ("urban", "rural"), strict=True):
        plain, side = assess_dynamics(*case("tower_core", site={"terrain": word})), design.tower
        peak_kn_m2 = 1.085 * plain.design[0].wind.peak_kn_m2
        assert design.wind.peak_kn_m2 == pytest.approx(peak_kn_m2, rel=1e-3)
        assert mixed.comfort.winds[side.direction] == plain.comfort.winds["width"]
