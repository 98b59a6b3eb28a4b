from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from pipeline.climate.calibration.proposal import Proposal
from pipeline.climate.calibration.score import land_cells
from pipeline.climate.calibration.survey import calibrate_network, survey_country
from pipeline.climate.calibration.targets import lowest_speed_m_s
from pipeline.climate.regional.field import build_field
from pipeline.climate.regional.speed_field import LogNormal
from pipeline.climate.regional.validation import neighbour_rms
from pipeline.core.errors import InputError
from pipeline.core.estimates import AgainstCode
from pipeline.records.stations import Station
from tests.climate.synthetic import IN_LIMBURG, TOWNS, geography_from, network_of, right_map_m_s

LIMBURG = Proposal(name="Limburg", reassign=[{"area": "I", "provinces": ["Limburg"]}])
COAST = Proposal(name="Coast", coastal_strip={"width_km": 5})
CALMER = Proposal(name="Calmer", speeds_m_s={"III": 20})


def calibrated(truth_m_s, *proposals, **options):
    network = replace(network_of(truth_m_s, **options), shared_sd=0.03)
    return calibrate_network(network, geography_from(), proposals, 0.9)


def region(score, name):
    return next(each for each in score.regions if each.name == name)


@pytest.fixture(scope="module")
def planted():
    return calibrated(right_map_m_s() | dict.fromkeys(IN_LIMBURG, 29.5), LIMBURG, CALMER)


def test_a_planted_wrong_zone_is_found(planted):
    current, mended, _ = (fit.score for fit in planted.main.maps)
    verdicts = {each.wind.station.name: current.stations[each.number] for each in planted.stations}
    assert {name for name in TOWNS if verdicts[name].verdict is AgainstCode.ABOVE} == set(
        IN_LIMBURG
    )
    assert region(current, "Limburg").land.under_km2 > 1500
    assert region(current, "Overijssel").land.under_km2 == 0
    assert region(mended, "Limburg").land.under_km2 == mended.count(AgainstCode.ABOVE) == 0
    assert [change.conclusion for change in mended.changes] == ["supported"]


def test_lowering_a_right_speed_is_contradicted(planted):
    score = planted.main.maps[2].score
    assert [change.conclusion for change in score.changes] == ["contradicted"]
    assert score.land.under_km2 > 19_000


def test_pressure_goes_with_the_square_of_the_speed(planted):
    _, mended, calmer = (fit.score for fit in planted.main.maps)
    assert region(mended, "Limburg").mean_pressure_change == pytest.approx(0.4498, abs=1e-4)
    assert region(mended, "Drenthe").changed_share == 0
    assert region(calmer, "Drenthe").largest_pressure_change == pytest.approx(-0.3336, abs=1e-4)


def test_a_right_map_is_left_alone():
    calibration = calibrated(right_map_m_s(), LIMBURG, seed=1)
    current, raised = calibration.main.maps
    assert current.score.count(AgainstCode.ABOVE) == current.score.count(AgainstCode.BELOW) == 0
    assert current.score.land.under_km2 + current.score.land.over_km2 < 350  # 1% of the land
    assert raised.score.changes[0].conclusion != "supported"
    assert raised.score.changes[0].against_proposed is AgainstCode.BELOW
    for area in current.areas:
        assert area.speed.lower < area.code_m_s < area.speed.upper


def test_the_field_does_not_read_a_small_windy_area_low():
    cells = land_cells(geography_from())[::50]
    ratios = [
        build_field(network_of(right_map_m_s(), seed, correction_sd=0.02), geography_from())
        .basic.ratio(cells, cells.zones == 0, cells.zones == 1)
        .value
        for seed in range(6)
    ]
    # A field that cannot step gives 1.073.
    assert np.mean(ratios) == pytest.approx(29.5 / 27, abs=0.012)


def test_a_smooth_truth_gets_no_step_at_the_borders():
    by_longitude = {name: 31 - 2 * (longitude - 3.5) for name, (_, longitude, _) in TOWNS.items()}
    field = build_field(network_of(by_longitude, correction_sd=0.02), geography_from())
    # Zuid-Holland and Utrecht, 3 km apart.
    west, east = (field.basic.at(field.geography, 52.07, each).value for each in (4.79, 4.86))
    assert west == pytest.approx(east, rel=0.01)


def test_a_windy_coast_asks_for_a_strip_and_a_calm_one_for_none():
    calm = dict.fromkeys(TOWNS, 22.0)
    shore = ("Den Helder", "Terschelling", "Zandvoort", "Monster", "Domburg")
    assert calibrated(calm).main.maps[0].strip.best_km == {0.5: 0, 0.9: 0}
    assert calibrated(dict.fromkeys(TOWNS, 31.0)).main.maps[0].strip.best_km[0.5] is None
    current, proposed = calibrated(calm | dict.fromkeys(shore, 32.0), COAST).main.maps
    # The windy stations stand within 3 km of the sea, and the calm ones 8 km or more from it.
    assert 2 <= current.strip.best_km[0.5] <= 10 < current.strip.best_km[0.9]
    assert proposed.strip.best_km == current.strip.best_km
    assert proposed.score.changes[0].ratio_to_rest.lower > 1


def test_the_best_speed_is_the_quantile_rounded_up():
    speeds = LogNormal(np.log([26.0]), np.array([0.05]))
    assert stats.lognorm.ppf(0.9, 0.05, scale=26) == pytest.approx(27.72, abs=0.005)
    assert [lowest_speed_m_s(speeds, target) for target in (0.5, 0.9)] == [26.0, 27.8]


def test_station_intervals_cover_the_truth():
    truth_m_s, covered = right_map_m_s(), []
    for seed in range(12):
        field = build_field(network_of(truth_m_s, seed, shared_sd=0.03), geography_from())
        for wind in field.stations:
            level = field.station_level(wind.station.number)
            covered.append(level.lower < truth_m_s[wind.station.name] < level.upper)
    assert 0.88 < np.mean(covered) < 1


def test_each_reading_of_a_doubtful_height_is_scored():
    network = network_of(right_map_m_s())
    first, *rest = network.usable
    basic_m_s = first.basic_m_s
    first = replace(
        first, basic_if_at_10m_m_s=1.1 * basic_m_s, basic_if_as_listed_m_s=basic_m_s / 1.1
    )
    adrift = replace(rest[0], station=Station(1000, "No position"))
    network = replace(network, usable=(first, *rest, adrift))
    calibration = calibrate_network(network, geography_from(), (), 0.9)
    midway_m_s = calibration.stations[0].common_footing.value
    high, low = (
        each.survey.current.stations[900].speed.value for each in calibration.other_readings
    )
    assert low + 1.5 < midway_m_s < high - 1.5
    assert any("unverified at Den Helder" in str(notice) for notice in calibration.notices)
    assert [station.number for station, _ in calibration.unused] == [1000]


def test_few_stations_warn_and_too_few_give_no_field():
    network, geography = network_of(dict(list(right_map_m_s().items())[:3])), geography_from()
    assert "only 3 stations" in str(build_field(network, geography).notices[0])
    two = replace(network, usable=network.usable[:2])
    assert survey_country(two, geography) is None
    with pytest.raises(InputError, match="the store has 2"):
        build_field(two, geography)


def test_neighbour_difference_by_hand():
    positions_m = np.array([[0.0, 0], [1, 0], [2, 0], [3, 0], [100, 0]])
    # The misses are -1, -1, -1, 3 and 5 - 1.
    expected = np.sqrt((3 + 9 + 16) / 5)
    assert neighbour_rms(positions_m, np.array([20.0, 20, 20, 23, 25])) == pytest.approx(expected)
