import json
import re
import time
import zipfile
from pathlib import Path
from types import SimpleNamespace

import fastexcel
import pytest
import shapely

import windmark
from flows.runtime import tiles
from pipeline.buildings.portfolio.tiles import TileMember, tiles_of
from pipeline.core.workspace import Workspace
from pipeline.geography.register.simulation import FILE_NAME, simulated_id, write_neighbourhood
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.geography.surroundings.survey import Neighbourhood
from pipeline.jobs import screen as job
from pipeline.jobs.site import site
from pipeline.records.sources import download
from tests.browser import chromium, chromium_path
from tests.registers import XML_ERROR, Registers, neighbourhood
from tests.reporting.test_dutch import assert_dutch

TWO_STOREYS = "\n[extension]\nstorey_heights_m = [3.0, 3.0]\n"
SIZES = "naam;gemeente;bouwjaar;hoogte;breedte;diepte\n"


@pytest.fixture(autouse=True)
def registers(tmp_path, monkeypatch):
    """Every workspace here asks on loopback."""
    monkeypatch.chdir(tmp_path)
    write_neighbourhood(tmp_path)
    with Registers() as server:
        server.point_at(tmp_path)
        yield server


@pytest.fixture
def screened(cli):
    def run(text, *options):
        Path("list.csv").write_text(text, encoding="utf-8")
        return cli("screen", "list.csv", *options, "--json").json

    return run


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder, stages = tmp_path_factory.mktemp("whole"), []
    paths, workspace = [write_neighbourhood(folder)], Workspace(folder)
    report = job.screen(paths, workspace, add_storeys=2, progress=lambda *a: stages.append(a))
    return report, stages


def by_id(result):
    return {row["id"]: row for row in result["buildings"]}


def own_report(cli, bag_id, *options):
    """What `site` gives for the file that `lookup` writes, with two storeys on top."""
    path = Path(f"{bag_id}.toml")
    assert cli("lookup", bag_id, "--output", path, *options).code == 0
    path.write_text(path.read_text("utf-8") + TWO_STOREYS, encoding="utf-8")
    return site(path, Workspace.locate(), report=False).summary


def assert_equal(row, report):
    sides = report["verdict"]["directions"]
    rises = [each["today"]["moment_knm"] / each["original"]["moment_knm"] - 1 for each in sides]
    side = next(each for each in sides if each["direction"] == row["direction"])
    assert row["moment_change"] == pytest.approx(max(rises), abs=1e-3)
    assert row["moment_change"] == pytest.approx(rises[sides.index(side)], abs=1e-12)
    assert row["moment_change"] == pytest.approx((row["code_change"] or 0) + row["storeys_change"])
    assert (row["moment_knm"], row["shear_kn"]) == tuple(
        side["today"][key] for key in ("moment_knm", "shear_kn")
    )
    assert row["greatest_moment_knm"] == max(each["today"]["moment_knm"] for each in sides)
    assert row["original_code"] == report["verdict"]["original_code"]
    assert row["wind_area"] == report["wind_area"]
    assert all(row[key] == report["measured"][key] for key in ("basic_m_s", "lower", "upper"))
    page_one = {n["message"] for n in report["notices"] if n["severity"] in ("caution", "governs")}
    assert page_one <= set(row["warnings"]) <= set(report["warnings"])


@pytest.mark.parametrize("number", range(1, 8))
def test_a_row_equals_that_buildings_own_report(number, whole, cli):
    report = own_report(cli, simulated_id(number), "--buildings", FILE_NAME)
    assert_equal(by_id(whole[0].summary)[simulated_id(number)], report)


def test_a_real_row_equals_its_own_report(shared, screened, cli):
    path = shared / "buildings/denhaag_centre.gpkg"
    buildings = BuildingFinder(Workspace.locate(), [path]).neighbourhood.stock.standing
    chosen = [each.bag_id for each in buildings if each.footprint.area > 400][::12]
    rows = by_id(screened("\n".join(["BAG id", *chosen]), "--buildings", path, "--add-storeys", 2))
    assert len(rows) >= 5
    for bag_id in chosen[:5]:
        assert_equal(rows[bag_id], own_report(cli, bag_id, "--buildings", path))


def test_a_tile_knows_all_that_bears_on_its_buildings(shared):
    path = shared / "buildings/bijlmer_lod12.city.json.gz"
    around = BuildingFinder(Workspace.locate(), [path]).neighbourhood
    some = [each for each in around.stock.standing if each.top_m][::15]
    towers = 0
    for tile in tiles_of(around, [TileMember(0, job.ListedBuilding(""), b) for b in some], 0):
        part = Neighbourhood(tile.stock, around.geography, tile.cover)
        for member in tile.members:
            cut, full = part.survey(member.building), around.survey(member.building)
            assert (cut.towers, cut.terrain, cut.notices) == (
                full.towers,
                full.terrain,
                full.notices,
            )
            towers += len(full.towers)
    assert towers > 0


def test_plain_sizes_give_the_hand_value(screened):
    """TGB 1955 puts 0.85 (0.9 + 0.4) 0.70 kN/m² on 20 m by 10 m: 154.7 kN at 5 m."""
    (row,) = screened("id,wind area,built,height,width,depth\nhall,3,1960,10,20,20\n")["buildings"]
    assert row["original_code"] == "tgb1955"
    assert row["original_moment_knm"] == pytest.approx(154.7 * 5)
    assert row["moment_change"] == pytest.approx(row["moment_knm"] / row["original_moment_knm"] - 1)


def test_a_moment_that_falls_ranks_below_one_that_rises_less(screened):
    """TGB 1955 has 0.70 kN/m² at 10 m. Table NB.5 has 0.56 in a town of area III, 0.85 in II."""
    halls = "town,3,urban,1960,10,20,20\nfield,2,rural,1960,10,20,20\n"
    rows = screened(f"id,wind area,terrain,built,height,width,depth\n{halls}")["buildings"]
    assert [(row["rank"], row["id"]) for row in rows] == [(1, "field"), (2, "town")]
    # The walls' coefficients are the same in both codes, and c_s c_d is 0.85.
    rises = [0.85 * peak_kn_m2 / 0.70 - 1 for peak_kn_m2 in (0.85, 0.56)]
    assert [row["moment_change"] for row in rows] == pytest.approx(rises, abs=0.01)


def test_every_entry_of_a_file_is_ranked_or_has_its_reason(whole):
    report, stages = whole
    rows = report.summary["buildings"]
    listed = {each["properties"]["identificatie"][-16:] for each in neighbourhood()["features"]}
    assert sorted(row["id"] for row in rows) == sorted(listed)
    rises = [row["moment_change"] for row in rows[:-3]]
    assert rises == sorted(rises, reverse=True)
    assert [row["rank"] for row in rows] == [*range(1, len(rows) - 2), None, None, None]
    for row, reason in zip(rows[-3:], ("no height", "shed", "does not stand"), strict=True):
        assert reason in row["error"]
    assert ("screening", len(rises), len(rises)) in stages
    assert stages[-1] == ("writing", 1, 1)


def test_every_file_says_that_it_only_ranks_and_is_simulated(whole):
    html, workbook, geojson = whole[0].files
    strings = zipfile.ZipFile(workbook).read("xl/sharedStrings.xml").decode()
    for text in (html.read_text("utf-8"), strings, geojson.read_text("utf-8")):
        assert "ranks buildings and verifies none" in text
        assert "The buildings are simulated" in text
    assert not re.search(r"(src|href)=\"(?!data:|#)", html.read_text("utf-8"))


def test_the_workbook_and_the_geojson_hold_the_table(whole):
    report, _ = whole
    rows = report.summary["buildings"]
    table = fastexcel.read_excel(report.files[1]).load_sheet(0).to_polars()
    assert table["id"].to_list() == [row["id"] for row in rows]
    assert table["moment_change"].to_list() == pytest.approx([r["moment_change"] for r in rows])
    features = json.loads(report.files[2].read_bytes())["features"]
    for feature, row in zip(features, rows, strict=True):
        outline = shapely.geometry.shape(feature["geometry"])
        assert feature["properties"]["moment_change"] == row["moment_change"]
        assert outline.convex_hull.contains(shapely.Point(row["longitude"], row["latitude"]))


def test_addresses_go_through_the_services_and_bad_rows_get_their_error(screened, registers, whole):
    text = "Adres\nProefstraat 1\nProefstraat 7\nProefstraat 7A\nProefstraat 7B\nProefstraat 8\nx 9"
    result = screened(text, "--add-storeys", 2)
    rows, from_file = by_id(result), by_id(whole[0].summary)[simulated_id(1)]
    assert rows["Proefstraat 1"]["moment_knm"] == from_file["moment_knm"]
    assert "Proefstraat 7A" in rows["Proefstraat 7"]["error"]
    assert "no height" in rows["Proefstraat 8"]["error"]
    assert rows["x 9"]["error"]
    assert rows["Proefstraat 7A"]["rank"] == rows["Proefstraat 7B"]["rank"]
    assert "This is the same building as Proefstraat 7A." in rows["Proefstraat 7B"]["warnings"]
    registers.log.clear()
    assert screened(text, "--add-storeys", 2) == result
    assert registers.asked("wfs") == []


def test_a_service_that_is_down_is_left_alone(screened, registers, monkeypatch):
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=int, monotonic=time.monotonic))
    registers.faults["addresses"] = [XML_ERROR] * 100
    text = "adres;plaats;bouwjaar;hoogte;breedte;diepte\n" + "Proefstraat 1;;;;;\n" * 20
    rows = screened(text + "Proefstraat 2;Delft;1970;9;20;10\n")["buildings"]
    assert len(registers.log) == 3 * 3
    assert "three times in a row" in rows[-1]["error"]
    assert rows[0]["rank"] == 1
    assert any("own sizes were used" in each for each in rows[0]["warnings"])


def test_a_rows_own_values_win(screened):
    text = (
        "nr;adres;bouwjaar;hoogte;breedte;diepte;terrein;extra lagen\na;Proefstraat 1;;;;;;\n"
        "b;Proefstraat 1;1995;15;13;50;onbebouwd;0\nc;Proefstraat 1;;;13;;;\nd;Proefstraat 6;;;;;;0"
    )
    rows = by_id(screened(text, "--buildings", FILE_NAME, "--add-storeys", 1))
    keys = ("original_code", "height_m", "width_m", "depth_m", "terrain_east", "added_storeys")
    assert [rows["a"][key] for key in keys] == ["tgb1955", 11.6, 60, 12, "urban", 1]
    assert [rows["b"][key] for key in keys] == ["tgb1990", 15, 50, 13, "rural", 0]
    assert not any("TGB 1955" in each for each in rows["b"]["warnings"])
    assert "two sizes" in rows["c"]["error"]
    # Without a year or a storey there is nothing to compare, which is not a rise of 0.
    assert (rows["d"]["rank"], rows["d"]["moment_change"], rows["d"]["error"]) == (None,) * 3


def test_sizes_that_a_site_file_refuses_are_refused_by_row(screened):
    text = SIZES + "a;Delft;1970;9;20;10\nb;Delft;1970;-9;20;10\nc;Atlantis;1970;9;20;10\n"
    rows = by_id(screened(text + "d;;1970;9;20;10\ne;Delft;1970;1e99;20;10\nf;Delft;;;;\n"))
    assert rows.pop("a")["error"] is None
    causes = {
        "b": "height_m",
        "c": "Atlantis",
        "d": "no place",
        "e": "height_m",
        "f": "no building",
    }
    assert [key for key, row in rows.items() if causes[key] not in row["error"]] == []


def test_names_stay_text(screened):
    names = ["=1+1", "</script><img src=x onerror=alert(1)>", "{0} @x"]
    rows = "".join(f"{name};Delft;1970;9;20;10\n" for name in names)
    result = screened(SIZES + rows + f"bad;{names[1]};1970;9;20;10\n")
    html, workbook, geojson = map(Path, result["files"])
    assert "<img" not in html.read_text("utf-8")
    book = zipfile.ZipFile(workbook)
    assert not any(b"<f>" in book.read(name) for name in book.namelist())
    features = json.loads(geojson.read_bytes())["features"]
    assert [each["properties"]["id"] for each in features[:3]] == names


@pytest.mark.parametrize(
    ("arguments", "limit", "cause"),
    [
        (["nothing.csv"], None, "Cannot read nothing.csv"),
        ([FILE_NAME, "--add-storeys", "-1"], None, "between 0 and 10"),
        ([FILE_NAME, "--language", "fr"], None, "en or nl"),
        ([FILE_NAME], "MOST_BUILDINGS", "limit of 1 buildings"),
        (["two.csv"], "MOST_LOOKED_UP", "Download the tiles"),
    ],
)
def test_bad_input_exits_2_before_anything_is_asked(
    arguments, limit, cause, cli, registers, monkeypatch
):
    Path("two.csv").write_text("adres\nProefstraat 1\nProefstraat 2\n")
    if limit:
        monkeypatch.setattr(job, limit, 1)
    outcome = cli("screen", *arguments)
    assert (outcome.code, registers.log) == (2, [])
    assert cause in outcome.err


def test_other_processes_and_python_give_the_same_table(screened, monkeypatch):
    monkeypatch.setattr(tiles, "_BUILDINGS_IN_A_JOB", 1)
    text = "\n".join(["BAG id", *map(simulated_id, range(1, 8))])
    printed = screened(text, "--buildings", FILE_NAME, "--add-storeys", 1)["buildings"]
    table = windmark.screen("list.csv", buildings=FILE_NAME, add_storeys=1).buildings
    for key in ("id", "moment_change", "basic_m_s", "warnings"):
        assert table[key].tolist() == [row[key] for row in printed]


def test_the_page_follows_the_language_and_the_data_does_not(screened):
    english = screened(SIZES + "a;Delft;1970;9,5;20;10\n")
    assert screened(SIZES + "a;Delft;1970;9,5;20;10\n", "--language", "nl") == english
    page = Path(english["files"][0]).read_text("utf-8")
    assert_dutch(page)
    assert ">9,5<" in page


@pytest.mark.skipif(not chromium_path(), reason="Chromium is not installed")
def test_the_page_sorts_searches_and_ties_the_map_to_the_table(whole):
    rows, errors = [row for row in whole[0].summary["buildings"] if row["rank"]], []
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(whole[0].files[0].as_uri())
        first = page.locator(".ranking tbody tr td:nth-child(2)").first
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert first.text_content() == rows[0]["id"]
        page.get_by_role("button", name="Moment, kNm").click()
        assert first.text_content() == simulated_id(2)
        page.get_by_role("searchbox").fill(simulated_id(3))
        first.click()
        assert "A tall neighbour" in page.text_content(".details")
        assert page.get_attribute(".ranking-map .chosen", "data-row") == str(rank_of(rows, 3) - 1)
        page.get_by_role("button", name="Zoom in").click()
        page.click(f'.ranking-map [data-row="{rank_of(rows, 2) - 1}"]')
        assert simulated_id(2) in page.text_content(".ranking .chosen")
    assert errors == []


def rank_of(rows, number):
    return next(row["rank"] for row in rows if row["id"] == simulated_id(number))


def test_a_range_of_house_numbers_is_screened_at_its_first_and_says_so(screened):
    numbers = {
        "one": "4",
        "range": "4 t/m 48 even",
        "dash": "4-48",
        "absent": "40-48",
        "floor": "4-2",
    }
    lines = [f"{name};Proefstraat;{number};Simuladorp" for name, number in numbers.items()]
    rows = by_id(screened("\n".join(["Complex;Straat;Huisnr.;Plaats", *lines])))
    for name in ("one", "range", "dash"):
        codes = [each["code"] for each in rows[name]["notices"]]
        assert rows[name]["bag_id"] == simulated_id(4)
        assert ("screen-first-number" in codes) == (name != "one")
    assert "40-48" in rows["absent"]["error"] and "4-2" in rows["floor"]["error"]


def test_a_count_of_storeys_that_does_not_go_with_the_height_is_warned_of(screened):
    text = f"Naam;BAG id;Bouwlagen\nodd;{simulated_id(2)};3\nusual;{simulated_id(1)};4\n"
    warnings = {name: " ".join(row["warnings"]) for name, row in by_id(screened(text)).items()}
    assert "give storeys of 22.0 m" in warnings["odd"]
    assert "give storeys of" not in warnings["usual"]


def test_bad_input_is_refused_in_the_language_of_the_report(cli):
    Path("rents.csv").write_text("Nr;Wijk;Huur\n1;Noord;650\n", encoding="utf-8")
    Path("flat.toml").write_text('[site]\nwind_area = "II"\n', encoding="utf-8")
    refused = cli("screen", "rents.csv", "--language", "nl")
    assert refused.code == 2 and "De kolommen zijn: Nr, Wijk, Huur." in refused.err
    refused = cli("site", "flat.toml", "--language", "nl")
    assert refused.code == 2 and "verplicht" in refused.err
