import json
from functools import partial

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.geography import places
from pipeline.geography.country import distances_m, from_rd
from pipeline.geography.outline import projected, to_rd
from pipeline.geography.wind_area import site_area, station_area
from pipeline.records.stations import Station, knmi_stations
from tests.boundaries import PLACED
from tests.climate.synthetic import TOWNS, cbs_geography, geography_from


@pytest.fixture(scope="module")
def cbs(shared):
    return cbs_geography(shared)


FILES = {"provinces": "provincie_2023.geojson", "municipalities": "gemeente_2025.geojson"}
MADE_UP = ["schematic", *(f"simulated {kind}" for kind in FILES)]


@pytest.fixture(scope="module", params=[*MADE_UP, *(f"real {kind}" for kind in FILES)])
def geography(request):
    if request.param == "schematic":
        return geography_from()
    origin, kind = request.param.split()
    if origin == "real":
        return geography_from(request.getfixturevalue("shared") / "data/boundaries" / FILES[kind])
    return geography_from(request.getfixturevalue("simulated_boundaries") / FILES[kind])


def test_towns_lie_in_their_areas(geography):
    for name, (latitude, longitude, area) in TOWNS.items():
        assert site_area(geography, latitude=latitude, longitude=longitude).area == area, name


@pytest.mark.parametrize(
    ("name", "area"),
    [
        *[(name, "II") for name in ("Heemskerk", "Uitgeest", "Wormerland", "Purmerend")],
        *[(name, "II") for name in ("Edam-Volendam", "Zaanstad", "Den Haag", "sudwest fryslan")],
        *[(name, "I") for name in ("Castricum", "Texel", "Ameland", "bergen (nh)", " HOORN ")],
        *[(name, "III") for name in ("Bergen (L.)", "Hengelo", "’s-Hertogenbosch", "Kampen")],
    ],
)
def test_names_need_no_boundaries(name, area):
    assert site_area(geography_from(), municipality=name).area == area


def test_the_list_of_names_agrees_with_the_boundaries(shared, cbs):
    provinces = geography_from(shared / "data/boundaries/provincie_2023.geojson")
    assert set(cbs.region_shapes) == set(places.municipality_provinces())
    for zone in cbs.zones:
        inside = (zone.shape & provinces.region_shapes[zone.province]).area
        assert inside > 0.8 * zone.shape.area or zone.shape.area < 1e7, zone.region


def test_a_province_settles_namesakes_and_warns_of_islands():
    find = partial(site_area, geography_from())
    assert find(municipality="Bergen", province="Noord-Holland").area == "I"
    assert find(municipality="Bergen", province="Limburg").area == "III"
    assert find(province="Drenthe").notices == ()
    assert "Wadden islands" in str(find(province="Friesland").notices[0])


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ({"municipality": "Schiedan"}, "municipality: .*Did you mean 'Schiedam'"),
        ({"municipality": "Bergen"}, r"'Bergen \(L.\)' or 'Bergen \(NH.\)'"),
        ({"municipality": "Hoek van Holland"}, "part of Rotterdam"),
        ({"municipality": "Zeeland"}, "is a province"),
        ({"province": "Noord-Holland"}, "areas I and II"),
        ({"municipality": "Delft", "province": "Utrecht"}, "lies in Zuid-Holland"),
        ({"latitude": 4.4, "longitude": 51.9}, "Swap them"),
        ({"latitude": 437000, "longitude": 87000}, "decimal degrees"),
        ({"latitude": 52.0}, "both or neither"),
        ({}, "Give latitude"),
    ],
)
@pytest.mark.parametrize("geography", MADE_UP, indirect=True)
def test_a_bad_place_is_refused_with_the_remedy(geography, place, message):
    with pytest.raises(InputError, match=message):
        site_area(geography, **place)


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ({"latitude": 50.85, "longitude": 4.35}, "km from Dutch land"),
        ({"latitude": 52.5, "longitude": 3.5}, "km from Dutch land"),
        ({"latitude": 51.92, "longitude": 4.4, "municipality": "Venlo"}, "municipality: the pos"),
    ],
)
def test_a_position_that_the_boundaries_rule_out_is_refused(geography, place, message):
    with pytest.raises(InputError, match=message):
        site_area(geography, **place)


def test_boundaries_name_the_municipality_of_a_position(simulated_boundaries):
    geography = geography_from(simulated_boundaries / FILES["municipalities"])
    found = [site_area(geography, latitude=y, longitude=x) for y, x in PLACED.values()]
    assert [(each.municipality, each.area) for each in found] == [
        ("Schiedam", "II"),
        ("Venlo", "III"),
    ]
    assert "schematic" not in str(found[0].how)


def test_a_site_near_a_border_is_warned(cbs):
    heemskerk = site_area(cbs, latitude=52.51, longitude=4.67)
    assert (heemskerk.area, heemskerk.municipality) == ("II", "Heemskerk")
    assert str(heemskerk.notices[0]).startswith("Wind area I begins about")
    assert site_area(cbs, latitude=51.9207, longitude=4.3994).notices == ()
    assert "within 5 km of wind area III" in str(
        site_area(cbs, municipality="Hilversum").notices[0]
    )


@pytest.mark.parametrize(
    ("latitude", "longitude", "area"),
    [(52.549, 4.913, "I"), (52.505, 4.96, "II"), (52.585, 4.995, "I"), (52.495, 5.07, "II")],
    ids=["Middenbeemster", "Purmerend", "Oosthuizen", "Volendam"],
)
def test_mergers_across_the_line_keep_their_old_areas(cbs, latitude, longitude, area):
    finding = site_area(cbs, latitude=latitude, longitude=longitude)
    assert finding.area == area
    assert "north of the annex's line" in str(finding.notices[0])


def test_the_schematic_outline_says_that_it_is_one():
    finding = site_area(geography_from(), latitude=51.92, longitude=4.4)
    assert "schematic" in str(finding.how) and "schematic" in str(finding.notices[0])


def test_stations_on_land_on_a_dam_and_at_sea(geography):
    found = {number: station_area(geography, each) for number, each in knmi_stations().items()}
    # Kloet (2024), table 3.1. It has De Bilt and Eelde in II, but Utrecht and Drenthe are III.
    areas = {235: "I", 240: "II", 310: "II", 330: "II", 275: "III", 380: "III"}
    areas |= {260: "III", 280: "III"}
    # A dam in the Markermeer and two masts in the sea.
    areas |= {258: "I", 285: "I", 313: "II"}
    assert {number: found[number].area for number in areas} == areas
    assert found[313].offshore and not found[330].offshore
    assert found[252] is None
    assert station_area(geography, Station(1000, "No position")) is None


def test_the_coast_agrees_with_natural_earth(shared, geography):
    document = json.loads((shared / "reference/coastline_natural_earth.geojson").read_text())
    lines = [shapely.geometry.shape(each["geometry"]) for each in document["features"]]
    coast = projected(shapely.union_all(lines))
    for place in [(52.16, 4.49), (52.38, 4.64), (52.63, 4.75), (52.08, 4.31), (52.31, 4.76)]:
        expected_m = coast.distance(shapely.Point(to_rd(*place)))
        assert geography.distance_to_coast_m(*place) == pytest.approx(expected_m, abs=2000)


def test_the_schematic_outline_is_near_the_true_one(cbs):
    schematic = geography_from()
    same = sum(
        (shape & cbs.area_shapes[area]).area for area, shape in schematic.area_shapes.items()
    )
    assert same > 0.93 * cbs.land.area
    assert schematic.fingerprint != cbs.fingerprint


def test_rd_has_its_origin_at_amersfoort():
    assert from_rd(155_000, 463_000) == pytest.approx((52.15517, 5.38721), abs=2e-5)
    with pytest.raises(InputError, match="Swap x and y"):
        from_rd(463_000, 155_000)
    with pytest.raises(InputError, match="Give metres"):
        from_rd(155, 463)


@given(st.floats(0, 280_000), st.floats(300_000, 620_000))
def test_rd_there_and_back(x_m, y_m):
    assert to_rd(*from_rd(x_m, y_m)) == pytest.approx((x_m, y_m), abs=0.01)


def test_distances_by_hand():
    positions_m = np.array([[5.0, 5], [13, 14], [-2, 5]])
    assert distances_m(shapely.box(0, 0, 10, 10), positions_m).tolist() == [0, 5, 2]
