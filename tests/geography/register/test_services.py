import gzip
import json
import time
from datetime import date, timedelta
from types import SimpleNamespace

import pytest
import shapely

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.geography.register import replies
from pipeline.geography.register.addresses import AmbiguousAddressError
from pipeline.geography.register.replies import Replies, ServiceError
from pipeline.geography.register.services import locate_building
from pipeline.geography.register.simulation import simulated_id, write_neighbourhood
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.records.sources import download
from tests.mirror import Mirror
from tests.registers import NO_ROWS, SILENCE, XML_ERROR, Registers, neighbourhood

FLAT = "Proefstraat 1, Simuladorp"


@pytest.fixture
def pauses_s(monkeypatch):
    waited = []
    clock = SimpleNamespace(sleep=waited.append, monotonic=time.monotonic)
    monkeypatch.setattr(download, "time", clock)
    return waited


@pytest.fixture
def registers(tmp_path, pauses_s):
    with Registers() as server:
        server.point_at(tmp_path)
        yield server


@pytest.fixture
def find(tmp_path, registers):
    return lambda text=FLAT, radius_m=None, buildings=(): BuildingFinder(
        Workspace(tmp_path), buildings
    ).find(text, radius_m)


def evidence(survey):
    sectors = [(s.terrain, s.built_fraction, s.mean_height_m) for s in survey.terrain.sectors]
    return survey.building.bag_id, survey.rectangle, survey.blocks, survey.towers, sectors


@pytest.mark.parametrize("text", [FLAT, "0001 AA 3", simulated_id(5), "9999010000000004"])
def test_small_pages_give_what_the_file_gives(text, find, registers, tmp_path):
    registers.page_rows = 25
    from_file = find(text, buildings=[write_neighbourhood(tmp_path)])
    assert registers.log == []
    assert evidence(find(text)) == evidence(from_file)
    assert any(each["startIndex"] == ["50"] for each in registers.asked("wfs"))


def test_only_the_address_and_squares_are_sent_and_each_once(find, registers):
    find(radius_m=500)
    assert registers.asked("addresses") == [
        {"q": ["proefstraat 1 simuladorp"], "fq": ["type:adres"], "rows": ["100"]}
    ]
    boxes = [each["bbox"][0] for each in registers.asked("wfs")]
    assert len(boxes) == len(set(boxes)) == 9
    assert "105000,455000,105500,455500,EPSG:28992" in boxes


def test_a_second_look_up_asks_nothing(find, registers):
    first = find(), find(simulated_id(1))
    registers.log.clear()
    assert [evidence(find()), evidence(find(simulated_id(1)))] == list(map(evidence, first))
    assert registers.log == []


@pytest.mark.parametrize("service", ["addresses", "wfs", "api"])
@pytest.mark.parametrize("fault", [XML_ERROR, b"", b'{"features": [', (503, b"", {}), SILENCE])
def test_a_passing_fault_is_tried_again(service, fault, find, registers, pauses_s, monkeypatch):
    if fault == SILENCE:
        monkeypatch.setattr(download, "SILENCE_TIMEOUT_S", 0.5)
    registers.faults[service] = [fault]
    survey = find(simulated_id(1) if service == "api" else FLAT, 100)
    assert (survey.building.top_m, pauses_s[0]) == (11.6, 1.0)


def test_too_many_requests_waits_as_long_as_asked(find, registers, pauses_s):
    registers.faults["wfs"] = [(429, b"", {"Retry-After": 17}), (429, b"", {})]
    assert find(radius_m=100).building.top_m == 11.6
    assert pauses_s == [17, 4]


@pytest.mark.parametrize(
    ("fault", "cause", "tries"),
    [
        (XML_ERROR, "said 'The database is busy'", 3),
        ((400, XML_ERROR, {}), "400 Bad Request, and the service said 'The database is busy'", 1),
        (b"", "the reply was empty", 3),
        ((429, b"", {}), "429", 3),
        (SILENCE, "silent for", 3),
        (b"{}", "services.buildings_wfs", 1),
        (NO_ROWS, "not taken for open land", 8),
        (NO_ROWS.replace(b"0", b"40"), "stopped after 0 rows", 1),
    ],
)
def test_a_lasting_fault_is_named_and_not_kept(fault, cause, tries, find, registers, monkeypatch):
    registers.faults["wfs"] = [fault] * 100
    with monkeypatch.context() as patch, pytest.raises(ServiceError, match=cause):
        if fault == SILENCE:
            patch.setattr(download, "SILENCE_TIMEOUT_S", 0.3)
        find()
    assert len(registers.asked("wfs")) == tries
    registers.faults["wfs"] = []
    assert [each.terrain for each in find().terrain.sectors] == ["urban"] * 3 + ["rural"]


def test_a_server_that_repeats_its_first_page_is_left(find, registers):
    page = {"features": registers.features[:2], "numberMatched": 900}
    registers.faults["wfs"] = [json.dumps(page).encode()] * 100
    with pytest.raises(ServiceError, match="stopped after 2 rows"):
        find()
    assert len(registers.asked("wfs")) == 2


def test_the_requests_are_bounded_and_the_next_run_goes_on(find, registers, monkeypatch):
    monkeypatch.setattr(replies, "MOST_REQUESTS", 7)
    with pytest.raises(ServiceError, match="limit of 7 requests"):
        find(radius_m=500)
    assert len(registers.log) == 7
    assert find(radius_m=500).terrain.sectors[0].coverage == 1


def test_a_tower_gets_two_kilometres_and_the_rest_is_no_data(find, registers):
    survey = find("Proefstraat 2")
    assert survey.terrain.radius_m == 3950
    assert len(registers.log) < 75
    assert all(0.25 < each.coverage < 0.4 for each in survey.terrain.sectors)
    assert "terrain-no-data" in [each.code for each in survey.notices]


def age_the_replies(folder, days):
    for path in folder.glob("data/lookups/replies/*.gz"):
        kept = json.loads(gzip.decompress(path.read_bytes()))
        kept["fetched"] = str(date.today() - timedelta(days))
        path.write_bytes(gzip.compress(json.dumps(kept).encode()))


def test_old_replies_serve_while_the_service_is_down_and_are_then_renewed(
    find, registers, tmp_path
):
    first = find()
    age_the_replies(tmp_path, 100)
    registers.log.clear()
    registers.faults = {name: [(503, b"", {})] * 100 for name in registers.faults}
    stale = find()
    assert evidence(stale) == evidence(first)
    assert len(registers.log) == 3
    assert "lookup-stale" in [each.code for each in stale.notices]
    registers.faults = {name: [] for name in registers.faults}
    assert find().neighbourhood.stock.sources[0].fetched == date.today()


def test_a_damaged_kept_reply_is_asked_again(find, tmp_path):
    first = find()
    for path in tmp_path.glob("data/lookups/replies/*"):
        path.write_bytes(path.read_bytes()[:30])
    assert evidence(find()) == evidence(first)


def test_an_ambiguous_address_holds_candidates_that_can_be_looked_up(find):
    with pytest.raises(AmbiguousAddressError) as raised:
        find("0001AA 7")
    labels = [each.label for each in raised.value.candidates]
    assert labels == [f"Proefstraat 7{letter}, 0001AA Simuladorp" for letter in "AB"]
    assert find(labels[1], 100).building.bag_id == simulated_id(7)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Nergenslaan 99", "No address"), (simulated_id(9999), "has no building")],
)
def test_what_does_not_exist_is_bad_input(text, cause, find):
    with pytest.raises(InputError, match=cause):
        find(text)


def test_a_file_on_the_web_is_downloaded_once(find, tmp_path):
    path = write_neighbourhood(tmp_path / "web")
    with Mirror(path.parent) as mirror:
        for _ in range(2):
            assert find(buildings=[mirror.url + path.name]).building.built == 1968
        with pytest.raises(InputError, match="no file at"):
            find(buildings=[mirror.url + "other.gpkg"])
    assert mirror.answered(200) == [path.name]


def test_the_recorded_error_is_quoted(shared, find, registers):
    body = (shared / "buildings/services/locatieserver_error.json").read_bytes()
    registers.faults["addresses"] = [(400, body, {})]
    with pytest.raises(ServiceError, match="Verplichte parameter"):
        find()


def test_the_recorded_item_gives_a_position(shared, registers, tmp_path):
    item = json.loads((shared / "buildings/services/3dbag_api_item.json").read_bytes())
    registers.items[item["id"]] = item
    at_m = locate_building(Replies(Workspace(tmp_path)), f"{registers.url}/api", item["id"][-16:])
    # The outline is the reply's first 35 vertices, in millimetres from its transform's origin.
    middle_mm = shapely.Polygon(item["feature"]["vertices"][:35]).centroid
    expected_m = (105_621.73 + middle_mm.x / 1000, 424_627.73 + middle_mm.y / 1000)
    assert at_m == pytest.approx(expected_m, abs=0.1)


def test_a_building_keeps_a_tower_that_lies_beyond_the_first_squares(tmp_path):
    """The address lies 420 m from the edge at x = 105500, and the tower on the other side."""
    row, address = neighbourhood()["features"][0], neighbourhood()["addresses"][0]

    def level(fid, west_m, east_m, roof_m):
        outline = shapely.geometry.mapping(shapely.box(west_m, 455_240, east_m, 455_260))
        values = {"fid": fid, "b3_h_70p": roof_m, "b3_h_maaiveld": 0}
        return row | {"geometry": outline, "properties": row["properties"] | values}

    levels = [level(1, 105_070, 105_510, 6), level(2, 105_510, 105_540, 25)]
    with Registers(levels, [address | {"centroide_rd": "POINT(105080 455250)"}]) as server:
        survey = BuildingFinder(Workspace(server.point_at(tmp_path))).find(FLAT)
    assert (survey.building.top_m, survey.rectangle.width_m) == (25, 470)
    assert [each.coverage for each in survey.terrain.sectors] == [1] * 4
