import pytest

from pipeline.buildings.model import Building, Site
from pipeline.buildings.shape import Shape
from pipeline.buildings.site_wind import Surroundings, site_wind
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.records.ingest import ingest_files
from pipeline.records.knmi.simulation import SimulatedStation, simulate

SCHIEDAM = {"latitude": 51.9207, "longitude": 4.3994}


def wind_at(surroundings, **site):
    return site_wind(Site("Site", **site), None, surroundings)


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    return Surroundings(Workspace(tmp_path_factory.mktemp("empty")))


@pytest.fixture(scope="module")
def real(real_workspace):
    return Surroundings(real_workspace)


@pytest.mark.parametrize(
    ("site", "area"),
    [
        (SCHIEDAM, "II"),
        ({"municipality": "den helder"}, "I"),
        ({"province": "Drenthe"}, "III"),
        ({"rd_x_m": 155_000, "rd_y_m": 463_000}, "III"),
    ],
)
def test_an_empty_store_gives_the_code_and_with_a_position_the_shipped_wind(empty, site, area):
    wind = wind_at(empty, **site)
    assert wind.climate.wind_area == area
    if "municipality" in site or "province" in site:
        assert wind.climate.measured is None
        assert "latitude" in str(wind.missing)
    else:
        assert (wind.measured.atlas.source, wind.measured.basis) == ("shipped", "field")
        assert wind.climate.measured == wind.measured.field


def test_an_empty_store_knows_the_shipped_stations_by_name(empty):
    measured = wind_at(empty, wind_area="II", stations=["schiphol", "Wijk aan Zee"]).measured
    assert [each.result.station.number for each in measured.stations] == [240]
    assert measured.used == measured.stations[0].result.common_footing
    assert "site-station-left-out" in [each.code for each in measured.notices]
    with pytest.raises(InputError, match=r"site.stations.*Schiphol"):
        wind_at(empty, wind_area="II", stations=["Schipol"])


def test_a_given_area_or_speed_wins_but_not_silently(empty):
    wind = wind_at(empty, municipality="Texel", wind_area="III", basic_speed_m_s=22)
    assert (wind.climate.wind_area, wind.climate.code_speed_m_s) == ("III", 22)
    assert "lies in area I " in str(wind.notices[0])
    assert "24.5 m/s" in str(wind.notices[1])


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ({"municipality": "Utrecht", "terrain": "coast"}, r"site.terrain.*area III"),
        ({"latitude": 51.05, "longitude": 3.72}, r"site.latitude.*outside"),
        ({"municipality": "Schidam"}, r"site.municipality.*Schiedam"),
        ({**SCHIEDAM, "municipality": "Groningen"}, r"site.municipality.*Correct"),
    ],
)
def test_places_that_cannot_be(empty, site, message):
    with pytest.raises(InputError, match=message):
        wind_at(empty, **site)


def test_schiedam_rests_on_the_field_and_lists_its_neighbours(real):
    wind = wind_at(real, **SCHIEDAM)
    measured = wind.measured
    assert [each.result.station.number for each in measured.stations] == [344, 343, 330]
    # Rotterdam Airport stands 4.6 km north and 3.3 km east of the site.
    assert measured.stations[0].distance_km == pytest.approx(5.6, abs=0.2)
    assert measured.basis == "field"
    assert wind.climate.measured == measured.field
    assert measured.used.lower < measured.from_stations.value < measured.used.upper
    # The annex's c_prob for one year in area II is 0.72.
    assert measured.one_year_m_s / measured.used.value == pytest.approx(0.72, abs=0.06)
    assert 15_000 < wind.climate.distance_to_coast_m < 23_000


def test_named_stations_replace_the_field(real):
    measured = wind_at(real, **SCHIEDAM, stations=["hoek van holland", 330]).measured
    (station,) = measured.stations
    assert measured.used.value == pytest.approx(station.result.common_footing.value)
    assert measured.used.value > measured.field.value
    assert "named stations" in " ".join(map(str, measured.notices))


def test_a_named_station_that_cannot_be_used_is_reported(real):
    short, reason = next(iter(real.own_atlas.unusable.items()))
    measured = wind_at(real, wind_area="II", stations=[short, 240]).measured
    assert [each.result.station.number for each in measured.stations] == [240]
    assert str(reason) in " ".join(map(str, measured.notices))
    with pytest.raises(InputError, match=r"site.stations.*Schiphol"):
        wind_at(real, wind_area="II", stations=["Schipol"])


def test_a_municipality_stands_in_for_a_position_but_an_area_cannot(real):
    by_name = wind_at(real, municipality="Schiedam")
    assert by_name.position.middle_of == "Schiedam"
    assert by_name.position.latitude == pytest.approx(SCHIEDAM["latitude"], abs=0.03)
    assert by_name.climate.distance_to_coast_m is None
    assert "latitude" in str(wind_at(real, wind_area="II").missing)


def test_one_simulated_station_gives_its_known_speed(tmp_path):
    station = SimulatedStation(901, "Polder", 52.0, 4.5, basic_m_s=26.0)
    simulate(tmp_path / "source", [station], hourly_from_year=2021)
    workspace = Workspace(tmp_path / "workspace")
    ingest_files(workspace, [tmp_path / "source"])
    measured = wind_at(Surroundings(workspace), **SCHIEDAM).measured
    assert (measured.basis, measured.field, measured.simulated) == ("nearest stations", None, True)
    assert measured.used.lower < 26.0 < measured.used.upper
    assert measured.used.value == pytest.approx(26.0, rel=0.1)


@pytest.mark.parametrize(
    ("place", "doubted"),
    [
        ({"latitude": 52.955, "longitude": 4.745}, True),
        ({"latitude": 52.955, "longitude": 4.745, "distance_to_coast_m": 1500}, False),
        ({"latitude": 52.09, "longitude": 5.12}, False),
    ],
)
def test_a_distance_from_the_outline_is_doubted_where_it_sets_the_old_load(
    tmp_path, place, doubted
):
    site, building = Site("Flats", **place), Building(Shape.block((3,) * 8, 40, 14))
    notices = site_wind(site, building, Surroundings(Workspace(tmp_path))).climate.notices
    assert any("5 km off" in str(notice) for notice in notices) == doubted
