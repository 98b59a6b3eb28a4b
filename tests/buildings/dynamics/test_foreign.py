import pytest

from pipeline.buildings.dynamics.foreign import compare_foreign_codes
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.errors import InputError


def compare(site, climate):
    building = site.to_building() if site.building else None
    return compare_foreign_codes(site.to_site().foreign_codes, building, climate)


def tops(comparison):
    return {each.code.key: each.pressure.pressure_kn_m2[-1] for each in comparison.profiles}


def test_only_on_request(tower_file):
    assert compare(tower_file(), WindClimate("II")) is None


def test_every_code_gets_the_one_speed(tower_file):
    table = {"basic_speed_m_s": 40, "uk_exposure": [{"height_m": 200, "factor": 4}]}
    site = tower_file(
        building={"height_m": 200}, dynamics={"frequency_hz": 0.5}, foreign_codes=table
    )
    # The Dutch table gives 1.92 for 27 m/s; Japan's profile factor is 1.563.
    expected = {
        "eurocode": 1.92 * (40 / 27) ** 2,
        "uk": 4 * 0.613 * 1.6,
        "gb50009": 2.61 + 1.65 * 0.88,
        "bslj2000": 0.6 * 1.563**2 * 2.0 * 1.6,
        "aij2004": 0.61 * 1.563**2 * 1.6,
    }
    assert tops(compare(site, WindClimate("II"))) == pytest.approx(expected, rel=3e-3)


def test_without_a_building_or_uk_readings(tower_file):
    site = tower_file(building=None, dynamics=None, foreign_codes={})
    comparison = compare(site, WindClimate("II", "urban"))
    assert tops(comparison)["gb50009"] == pytest.approx(1.70 * 27**2 / 1600, rel=3e-3)
    assert "uk" not in tops(comparison) and "uk_exposure" in str(comparison.notices[-1])


def test_uk_readings_must_rise(tower_file):
    readings = [{"height_m": 50, "factor": 3}, {"height_m": 10, "factor": 2}]
    with pytest.raises(InputError, match=r"foreign_codes\.uk_exposure"):
        tower_file(foreign_codes={"uk_exposure": readings})
