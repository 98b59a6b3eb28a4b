import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import polars as pl
import pytest
import shapely

from pipeline.climate.calibration.proposal import Proposal
from pipeline.climate.calibration.survey import calibrate_network
from pipeline.climate.regional.network import Network
from pipeline.core.notices import Phrase
from pipeline.core.workspace import Workspace
from pipeline.records.stations import Station, knmi_stations
from pipeline.reporting.map.figures import overview_figure
from pipeline.reporting.map.location import location_figure
from pipeline.reporting.map.report import write_map_report
from tests.climate.synthetic import geography_from, network_of, right_map_m_s

MARKUP = "=<b>&x</b>"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("map"))
    workspace.station_page(901).parent.mkdir(parents=True)
    workspace.station_page(901).touch()
    network = network_of(right_map_m_s())
    first, *rest = network.usable
    named = replace(first, station=replace(first.station, name=MARKUP, kind="Platform"))
    proposal = Proposal(
        name=MARKUP,
        coastal_strip={"width_km": 5},
        reassign=[{"area": "I", "municipalities": ["Venlo"]}],
    )
    network = replace(network, usable=(named, *rest))
    calibration = calibrate_network(network, geography_from(), [proposal], 0.9)
    return write_map_report(calibration, workspace)[0].parent


def test_the_page_is_offline_and_keeps_names_as_text(folder):
    page = (folder / "index.html").read_text()
    assert "<b>&x" not in page and "=&lt;b&gt;&amp;x" in page
    assert "simulated records" in page and "Schematic outline" in page
    targets = set(re.findall(r'(?:href|src)="([^"#]+)"', page)) - {"data:,"}
    assert "../stations/901.html" in targets
    assert all((folder / target).exists() for target in targets)


def test_pointing_at_land_gives_its_values(folder):
    tooltip = r"<title>Zeeland\nArea I \(29.5 m/s\) and II \(27.0 m/s\)\nField [^<]*Pressure \+19%"
    assert re.search(tooltip, (folder / "index.html").read_text())


def test_tables_hold_every_map_and_no_formula(folder):
    stations, regions = (pl.read_csv(folder / name) for name in ("stations.csv", "regions.csv"))
    assert stations["map"].unique_counts().to_list() == [22, 22]
    assert stations["name"][0] == f"'{MARKUP}" and stations["simulated"].all()
    assert stations.filter("height_unverified")["name"].unique().to_list() == [f"'{MARKUP}"]
    assert stations.filter(name="Zandvoort")["area"].to_list() == ["II", "I"]
    assert regions.filter(name="Venlo (municipality)")["pressure_change"].to_list() == [0.45]


def test_geojson_is_valid_and_in_degrees(folder):
    zones = json.loads((folder / "zones.geojson").read_text())["features"]
    for shape in (shapely.geometry.shape(zone["geometry"]) for zone in zones):
        assert shape.is_valid and shapely.box(3, 50.5, 7.5, 54).contains(shape)
        assert all(part.exterior.is_ccw for part in shapely.get_parts(shape))
    first = json.loads((folder / "stations.geojson").read_text())["features"][0]
    assert first["geometry"]["coordinates"] == pytest.approx([4.76, 52.94], abs=1e-4)


def test_a_location_map_has_north_up_and_names_its_stations():
    stations = [knmi_stations()[235], Station(1000, MARKUP, 51.45, 5.38), Station(1001, "Adrift")]
    root = ElementTree.fromstring(location_figure(geography_from(), 52.1, 5.2, stations).svg)
    places = {
        path[0].text: [float(part) for part in re.findall(r"[\d.]+", path.get("transform"))[:2]]
        for path in root.iter(f"{SVG}path")
        if len(path)
    }
    north, site, south = (
        places[key] for key in ("De Kooy Airport (235)", "The site", f"{MARKUP} (1000)")
    )
    assert north[0] < site[0] < south[0] and north[1] < site[1] < south[1]
    assert MARKUP in [text.text for text in root.iter(f"{SVG}text")]


def test_the_overview_needs_no_field():
    network = Network((), ((knmi_stations()[257], Phrase("unusable.no-wind")),), False)
    figure = overview_figure(geography_from(), network, None, {257: "stations/257.html"})
    link = ElementTree.fromstring(figure.svg).find(f"{SVG}a")
    assert link.get("href") == "stations/257.html"
    assert "no wind measurements" in "".join(link.itertext())
    assert "too few usable stations" in figure.caption


def test_the_code_change_says_which_reading_it_draws(folder):
    collection = json.loads((folder / "code_change.geojson").read_text())
    assert "up to 5 km from the North Sea" in collection["warnings"][0]
    assert "The widths are assumed" in (folder / "index.html").read_text()
    (alkmaar,) = (
        each["properties"]
        for each in collection["features"]
        if shapely.geometry.shape(each["geometry"]).contains(shapely.Point(4.75, 52.63))
    )
    assert (alkmaar["area"], alkmaar["tgb1955_area"]) == ("I", "coast")
    # Table NB.5 has 1.07 kN/m², against 0.85 on the coast and 0.70 inland.
    assert alkmaar["tgb1955_urban_20m"] == pytest.approx(1.07 / 0.85 - 1, abs=0.007)
    assert alkmaar["tgb1955_if_inland_urban_20m"] == pytest.approx(1.07 / 0.70 - 1, abs=0.007)
