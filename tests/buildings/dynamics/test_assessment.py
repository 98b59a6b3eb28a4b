import json
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.buildings.dynamics.accelerations import MOTIONS
from pipeline.buildings.dynamics.assessment import assess_dynamics
from pipeline.buildings.site_file.tables import SiteFile, read_site
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.comfort import combined_m_s2
from pipeline.codes.eurocode.orography import Orography
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Severity
from pipeline.reporting.site.dynamics.summary import comfort_sentence, dynamics_rows

AREA_II = WindClimate("II")
# As the JSON names the methods.
ANNEX_B, ANNEX_C = "EN 1991-1-4 annex B", "EN 1991-1-4 annex C"
CNR, NEN_6702 = "CNR-DT 207", "NEN 6702"


def rows(response):
    return {row["method"]: row for row in dynamics_rows(response)}


def warns(response, phrase):
    return any(phrase in str(warning) for warning in response.notices)


@pytest.fixture(scope="module")
def treels():
    path = Path(__file__).parents[1] / "published/tower_210m.toml"
    return assess_dynamics(read_site(path).to_building(), AREA_II)


@pytest.mark.parametrize(
    ("method", "motion", "published", "tolerance"),
    [
        # Treels does not give CNR's along-wind constants; see docs/methods/validation.md.
        (CNR, "along", 0.056, 0.10),
        (CNR, "across", 0.160, 0.03),
        (CNR, "torsion", 0.092, 0.03),
        (CNR, "combined", 0.177, 0.03),
    ],
)
def test_the_tower_of_treels(treels, method, motion, published, tolerance):
    assert rows(treels)[method][f"{motion}_m_s2"] == pytest.approx(published, rel=tolerance)


def test_annex_c_gives_treels_values_with_his_peak_factor_and_more_with_the_natural_one(treels):
    motions = treels.comfort.worst("annex-c").motions
    his = [motions[each].calculation.step("at_upcrossing_m_s2") for each in MOTIONS[:3]]
    assert [*his, combined_m_s2(his)] == pytest.approx([0.059, 0.059, 0.057, 0.083], rel=0.03)
    # By hand, with k_p at 0.20 and 0.35 Hz.
    ours = [motions[each].peak_m_s2 for each in MOTIONS]
    assert ours == pytest.approx([0.0615, 0.0615, 0.0598, 0.0860], rel=0.005)


def test_the_verdict_names_the_governing_method_and_its_range(treels):
    assert treels.comfort.governing.check.holds
    assert "little margin. CNR-DT 207 governs, outside its range" in comfort_sentence(treels)
    assert [method for method, row in rows(treels).items() if row["governs"]] == [CNR]
    assert warns(treels, "h/√(bd) = 6") and warns(treels, "200 m") and warns(treels, "unverified")
    assert len(treels.notices) <= 4


def test_the_one_year_wind(treels, tower):
    assert treels.comfort.basic_m_s == pytest.approx(19.52, abs=0.005)
    for area, speed_m_s in (("I", 22.11), ("III", 16.92)):
        response = assess_dynamics(tower(), WindClimate(area))
        assert response.comfort.basic_m_s == pytest.approx(speed_m_s, abs=0.005)


def test_the_profile_at_the_speed_that_treels_prints(tower):
    climate = WindClimate("II", measured=Estimate(27, 26, 28), measured_one_year_m_s=19.5)
    wind = assess_dynamics(tower(), climate).measured_comfort.best.winds["width"]
    found = (wind.reference.mean_m_s, wind.reference.turbulence, wind.top_m_s)
    assert found == pytest.approx((26.32, 0.1551, 28.40), rel=4e-4)


def test_methods_without_a_motion_give_null(treels):
    for method in (ANNEX_B, NEN_6702):
        assert [rows(treels)[method][f"{motion}_m_s2"] for motion in MOTIONS[1:]] == [None] * 3


def test_use_and_mass_decide_the_verdict(tower):
    light = {"mass_kg_per_m": 300_000}
    flats = assess_dynamics(tower(dynamics=light), AREA_II)
    offices = assess_dynamics(tower(dynamics=light | {"use": "office"}), AREA_II)
    assert rows(flats)[CNR]["combined_m_s2"] == pytest.approx(0.177 * 405 / 300, rel=0.03)
    assert not flats.comfort.governing.check.holds and "for living is not met" in comfort_sentence(
        flats
    )
    assert offices.comfort.governing.check.holds and "for working is met." in comfort_sentence(
        offices
    )


def test_measured_wind_informs_but_does_not_decide(tower):
    climate = WindClimate("II", measured=Estimate(28, 26.6, 29.4), measured_one_year_m_s=22.11)
    response = assess_dynamics(tower(), climate)
    measured, area_i = rows(response)[CNR]["measured"], assess_dynamics(tower(), WindClimate("I"))
    assert measured["across_m_s2"] == pytest.approx(rows(area_i)[CNR]["across_m_s2"], rel=1e-3)
    assert 1 < measured["unity_lower"] < measured["unity"] < measured["unity_upper"]
    assert response.measured_comfort.lower.basic_m_s == pytest.approx(0.95 * 22.11)
    assert (
        response.comfort.governing.check.holds
        and "measured one-year wind gives 1" in comfort_sentence(response)
    )
    assert not warns(response, "c_prob")


def test_without_a_measured_one_year_speed_the_code_ratio_is_used_and_said(tower):
    response = assess_dynamics(tower(), WindClimate("II", measured=Estimate(24.3, 23, 26)))
    assert response.measured_comfort.best.basic_m_s == pytest.approx(0.9 * 19.52, abs=0.005)
    assert warns(response, "c_prob")


def test_turning_the_building_swaps_the_directions(tower):
    def results(width_m, depth_m, frequency_hz, cross_hz):
        site = tower(
            building={"width_m": width_m, "depth_m": depth_m},
            dynamics={
                "frequency_hz": frequency_hz,
                "cross_frequency_hz": cross_hz,
                "force_coefficient": None,
            },
        )
        return rows(assess_dynamics(site, AREA_II))

    first, turned = results(50, 25, 0.2, 0.3), results(25, 50, 0.3, 0.2)
    for method, row in first.items():
        assert {row.pop("direction"), turned[method].pop("direction")} == {"width", "depth"}
    assert first == turned


def test_each_motion_uses_its_own_frequency(tower):
    response = assess_dynamics(tower(dynamics={"cross_frequency_hz": 0.4}), AREA_II)
    found = {
        each.direction: each.motions for each in response.comfort.results if each.method == "cnr"
    }
    assert found["width"]["along"].peak_m_s2 == pytest.approx(0.0605, rel=0.01)
    assert found["depth"]["across"].peak_m_s2 == pytest.approx(0.1627, rel=0.01)
    assert found["width"]["across"].peak_m_s2 < 0.09
    assert (found["width"]["combined"].frequency_hz, found["depth"]["combined"].frequency_hz) == (
        0.4,
        0.2,
    )


def test_aerodynamic_damping_calms_only_the_along_wind_sway(tower):
    still = rows(assess_dynamics(tower(), AREA_II))[CNR]
    damped = rows(assess_dynamics(tower(dynamics={"aerodynamic_damping": True}), AREA_II))[CNR]
    added = 1.5 * 1.25 * 30 * 26.34 / (2 * 0.2 * 405_000)
    ratio = math.sqrt(0.06283 / (0.06283 + added))
    assert damped["along_m_s2"] == pytest.approx(ratio * still["along_m_s2"], rel=1e-4)
    assert [damped[key] for key in ("across_m_s2", "torsion_m_s2")] == [
        still[key] for key in ("across_m_s2", "torsion_m_s2")
    ]


def test_without_a_torsional_frequency_the_verdict_says_what_is_missing(tower):
    response = assess_dynamics(tower(dynamics={"torsion_frequency_hz": None}), AREA_II)
    assert rows(response)[CNR]["torsion_m_s2"] is None
    assert "torsion left aside" in comfort_sentence(response)
    assert warns(response, "dynamics.torsion_frequency_hz")


@pytest.mark.parametrize("storeys", [4, 70])
def test_base_loads_by_hand_whatever_the_storeys(tower, storeys):
    site = tower(building={"storeys": storeys, "foundation_depth_m": 5})
    response = assess_dynamics(site, AREA_II)
    (design,) = response.design
    # U = 39.32 m/s, so n/f_s1 = 1.694, F_L = 0.2316 and R_L = 18.19.
    top_kn_m = 3 * 0.9665 * 0.1572 * 30 * 3.485 * math.sqrt(19.19)
    assert design.across.total == pytest.approx(top_kn_m * 105, rel=1e-3)
    assert design.across.moment == pytest.approx(top_kn_m * 105 * 145, rel=1e-3)
    assert design.across.storeys[0] == pytest.approx(design.across.total / storeys**2)
    along_kn = design.structural_factors["C"].value * 1.5 * 1.939 * 6300
    assert design.along_moment_knm == pytest.approx(along_kn * 110, rel=1e-3)


def test_the_along_wind_force_takes_a_given_structural_factor(tower):
    (design,) = assess_dynamics(tower(building={"structural_factor": 1.3}), AREA_II).design
    assert design.along.value == pytest.approx(1.3 * 1.5 * 1.939 * 6300, rel=1e-3)


def test_the_tower_just_escapes_vortex_resonance_in_area_two_but_not_in_area_one(tower):
    inland, windy = (assess_dynamics(tower(), WindClimate(area)) for area in ("II", "I"))
    assert inland.design[0].stability.required_m_s == pytest.approx(1.25 * 39.32, rel=1e-3)
    assert not warns(inland, "Vortex") and warns(windy, "resonates at 50.0 m/s")
    assert not warns(windy, "Galloping")


def test_a_light_lively_tower_gallops(tower):
    site = tower(dynamics={"mass_kg_per_m": 90_000, "damping_ratio": 0.004, "frequency_hz": 0.18})
    response = assess_dynamics(site, AREA_II)
    assert warns(response, "may set in at 36.2 m/s") and warns(response, "reinforce")


def test_a_hill_raises_the_wind_on_the_tower(tower):
    hill = Orography(kind="hill", height_m=100, upwind_length_m=500)
    flat, high = (assess_dynamics(tower(), WindClimate("II", orography=o)) for o in (None, hill))
    ratio = (
        high.comfort.winds["width"].reference.mean_m_s
        / flat.comfort.winds["width"].reference.mean_m_s
    )
    assert ratio == pytest.approx(1 + 0.4 * 0.633, abs=0.002)


def test_no_table_no_response(tower):
    assert assess_dynamics(tower(dynamics=None), AREA_II) is None


@given(
    sides_m=st.tuples(st.floats(4, 300), st.floats(4, 300)),
    height_m=st.floats(4, 1000),
    frequencies_hz=st.tuples(*[st.none() | st.floats(0.03, 10)] * 3),
    damping=st.floats(0.001, 0.2),
    exponent=st.floats(0.5, 2.5),
    terrain=st.sampled_from(["coast", "urban", "0", "IV"]),
)
def test_any_accepted_building_gets_finite_positive_answers(
    sides_m, height_m, frequencies_hz, damping, exponent, terrain
):
    keys = ("frequency_hz", "cross_frequency_hz", "torsion_frequency_hz")
    building = {"width_m": sides_m[0], "depth_m": sides_m[1], "height_m": height_m}
    site = SiteFile.model_validate(
        {
            "site": {"name": "Any", "wind_area": "I"},
            "building": building | {"storeys": math.ceil(height_m / 50)},
            "dynamics": dict(zip(keys, frequencies_hz, strict=True))
            | {"mass_kg_per_m": 300 * math.prod(sides_m), "damping_ratio": damping}
            | {"mode_exponent": exponent},
        }
    )
    response = assess_dynamics(site.to_building(), WindClimate("I", terrain, basic_speed_m_s=29.5))
    for row in json.loads(json.dumps(dynamics_rows(response), allow_nan=False)):
        parts = [
            row[f"{motion}_m_s2"] for motion in MOTIONS[:3] if row[f"{motion}_m_s2"] is not None
        ]
        assert min(parts) > 0
        assert max(parts) <= (row["combined_m_s2"] or parts[0]) <= math.hypot(*parts)
    assert all(0 < each.across.moment < math.inf for each in response.design)


@pytest.mark.parametrize(("height_m", "aside"), [(45, True), (210, False)])
def test_an_assumption_leaves_page_one_only_when_nothing_is_close(tower, height_m, aside):
    unknown = {"frequency_hz": None, "torsion_frequency_hz": None}
    site = tower(building={"height_m": height_m, "storeys": 15}, dynamics=unknown)
    response = assess_dynamics(site, AREA_II)
    (estimate,) = (warning for warning in response.notices if "estimate 46/h" in str(warning))
    assert estimate.severity == (Severity.DOUBT if aside else Severity.CAUTION)


def test_the_check_that_fails_comes_first_and_its_verdict_governs(tower):
    response = assess_dynamics(tower(dynamics={"mass_kg_per_m": 300_000}), AREA_II)
    first, *others = response.checks
    assert (first.check, first.subject, first.case) == ("comfort", "width", "cnr-combined")
    # Treels's 0.177 m/s² at a lower mass, against the limit for living at 0.2 Hz.
    assert first.unity == pytest.approx(0.177 * 405 / 300 / 0.1844, rel=0.03)
    assert len(others) == 5 and all(check.holds for check in others)
    assert (response.verdict.code, response.verdict.severity) == (
        "comfort-not-met-unverified",
        Severity.GOVERNS,
    )


def test_an_instability_leads_the_notices_and_names_its_side(tower):
    response = assess_dynamics(tower(dynamics={"cross_frequency_hz": 0.4}), WindClimate("I"))
    (failed,) = (each for each in response.checks if each.unit == "m/s" and not each.holds)
    assert (failed.check, failed.subject) == ("vortex-shedding", "depth")
    assert failed.limit == pytest.approx(30 * 0.2 / 0.12)
    assert response.notices[0].severity == Severity.GOVERNS
    assert "for wind onto the depth: it resonates at 50.0 m/s" in str(response.notices[0])
