import json
import re
import shlex
import time
import tomllib
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
import shapely

import windmark
from pipeline.buildings.place.review import review_place
from pipeline.buildings.site_file.looked_up import looked_up_site, looked_up_values
from pipeline.buildings.site_file.tables import read_site
from pipeline.buildings.site_wind import Surroundings
from pipeline.core.notices import Notice
from pipeline.core.workspace import Workspace
from pipeline.geography.outline import to_rd
from pipeline.geography.register.simulation import simulated_id, write_neighbourhood
from pipeline.geography.surroundings.finder import BuildingFinder
from pipeline.jobs import lookup as job
from pipeline.records.sources import download
from pipeline.reporting.lookup.site_file import site_file_text
from tests.registers import SILENCE, XML_ERROR, Registers, neighbourhood

PAGE = Path(__file__).parents[2] / "docs/reference/lookup.md"
CREDIT = "© 3DBAG by tudelft3d and 3DGI"


@pytest.fixture(autouse=True)
def registers(tmp_path, monkeypatch):
    """Every workspace here asks on loopback."""
    monkeypatch.chdir(tmp_path)
    with Registers() as server:
        server.point_at(tmp_path)
        yield server


@pytest.fixture
def finder(tmp_path):
    return BuildingFinder(Workspace(tmp_path), [write_neighbourhood(tmp_path)])


def codes(result):
    return {each["code"] for each in result["notices"]}


def test_from_an_address_to_a_pdf_and_again_without_the_services(cli, registers, tmp_path):
    found = cli("lookup", "Proefstraat", "1,", "Simuladorp", "--output", "flat.toml", "--json").json
    assert (found["bag_id"], found["built"], found["original_code"]) == (
        simulated_id(1),
        1968,
        "tgb1955",
    )
    sizes = [found[key] for key in ("height_m", "footprint_m2", "width_m", "depth_m")]
    assert (sizes, found["bearing_deg"]) == ([11.6, 720, 60, 12], 80)
    sectors = {each["centre_deg"]: each["terrain"] for each in found["sectors"]}
    assert sectors == {0: "urban", 90: "urban", 180: "urban", 270: "rural"}
    registers.log.clear()
    report = cli("site", "flat.toml", "--json").json
    html, pdf, _ = map(Path, report["files"])
    assert pdf.read_bytes().startswith(b"%PDF")
    page = html.read_text("utf-8")
    assert "west: rural" in page and "The buildings are simulated." in page and CREDIT not in page
    assert "lookup-simulated" in codes(report)
    assert cli("lookup", "Proefstraat 1, Simuladorp", "--json").json == found | {"files": []}
    assert registers.log == []


@pytest.mark.parametrize(
    "fault",
    [XML_ERROR, b"", SILENCE, (429, b"", {"Retry-After": 0})],
    ids=["xml", "empty", "time-out", "429"],
)
def test_a_lasting_fault_exits_1_and_the_next_run_reaches_its_pdf(
    fault, cli, registers, monkeypatch
):
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=int, monotonic=time.monotonic))
    arguments = ("lookup", "Proefstraat 1", "--output", "flat.toml")
    registers.page_rows, registers.faults["wfs"] = 20, [None, *[fault] * 3]
    with monkeypatch.context() as patched:
        if fault == SILENCE:
            patched.setattr(download, "SILENCE_TIMEOUT_S", 0.5)
        failed = cli(*arguments)
    assert (failed.code, failed.err.count("Error: "), Path("flat.toml").exists()) == (1, 1, False)
    assert len(registers.asked("wfs")) == 4
    assert cli(*arguments).code == 0
    assert Path(cli("site", "flat.toml", "--json").json["files"][1]).read_bytes()[:4] == b"%PDF"


def test_the_chain_on_the_recorded_replies(shared, cli, registers, tmp_path):
    """No recording follows one address, so the recorded address is moved into a recorded row."""
    recorded = {
        path.stem: json.loads(path.read_bytes()) for path in shared.glob("buildings/services/*")
    }
    rows = recorded["3dbag_wfs_lod12"]
    inside = shapely.geometry.shape(rows["features"][0]["geometry"]).representative_point()
    address = recorded["locatieserver_free"]["response"]["docs"][0]
    address["centroide_rd"] = "POINT({:.3f} {:.3f})".format(*to_rd(inside.y, inside.x))
    registers.addresses = [address]
    pages = [rows | {"features": [each], "numberMatched": 3} for each in rows["features"]]
    registers.faults["wfs"] = [json.dumps(page).encode() for page in pages]
    outcome = cli("lookup", "Bolstraat 1, Utrecht", "--radius", 100, "--output", "real.toml")
    assert "0363100012242112" in outcome.out and CREDIT in outcome.out, outcome.err
    assert read_site(tmp_path / "real.toml").building.height_m == pytest.approx(22.12 - 0.9)
    html, _, workbook = map(Path, cli("site", "real.toml", "--json").json["files"])
    assert CREDIT in zipfile.ZipFile(workbook).read("xl/sharedStrings.xml").decode()
    assert CREDIT in html.read_text("utf-8") and CREDIT in Path("real.toml").read_text("utf-8")


@pytest.mark.parametrize("number", range(1, 8))
def test_the_written_file_is_the_model_without_a_file(number, finder, tmp_path):
    survey = job.lookup(simulated_id(number), finder, output=tmp_path / "site.toml").survey
    assert read_site(tmp_path / "site.toml") == looked_up_site(survey)
    values = looked_up_values(survey)
    assert ("blocks" in values, "neighbours" in values) == (number in (4, 5), number == 3)


@pytest.mark.parametrize("name", ["denhaag_centre.gpkg", "8-504-592.city.json.gz"])
def test_real_buildings_give_valid_site_files(name, shared, tmp_path):
    around = BuildingFinder(Workspace(tmp_path), [shared / "buildings" / name]).neighbourhood
    large = [each for each in around.stock.standing if each.footprint.area > 150]
    assert len(large) > 50
    for building in large:
        shape = looked_up_site(around.survey(building)).to_building().shape
        assert shape.height_m == pytest.approx(building.top_m)


def test_own_values_replace_the_registers(finder):
    own = {"site": {"terrain": "rural"}, "building": {"height_m": 30.0, "built": 1975}}
    site_file = looked_up_site(finder.find("Proefstraat 5"), own)
    assert (site_file.site.terrain, site_file.site.bag_id) == ("rural", simulated_id(5))
    building = site_file.to_building()
    assert (building.built, building.shape.height_m, site_file.blocks) == (1975, 30, ())


def test_storeys_on_a_small_part_of_the_plan_are_said(finder):
    around = Surroundings(finder.workspace)
    around.surveys[simulated_id(5)] = survey = finder.find("Proefstraat 5")
    site_file = looked_up_site(survey, {"extension": {"storey_heights_m": [3.0]}})
    place = review_place(site_file.to_site(), site_file.to_building(), around)
    assert Notice("lookup-small-extension", share=round(20 / 56, 2)) in place.notices
    assert (place.advice.height_m, place.advice.radius_m) == (27, 1350)


def edited(finder, folder, **changes):
    text = site_file_text(finder.find("Proefstraat 1"))
    for key, value in changes.items():
        text = re.sub(f"^{key} = .*", f"{key} = {value}", text, count=1, flags=re.M)
    (folder / "edited.toml").write_text(text, "utf-8")
    return windmark.site(folder / "edited.toml", report=False)


def test_the_engineers_terrain_wins_and_a_rougher_one_is_said(finder, tmp_path):
    job.lookup("Proefstraat 1", finder)
    advised, own = edited(finder, tmp_path), edited(finder, tmp_path, west='"urban"')
    assert own.loads["base_moment_knm"].sum() < advised.loads["base_moment_knm"].sum()
    (said,) = (each for each in own.notices if each["code"] == "terrain-rougher")
    assert said["sectors"] == ["west"]
    assert "terrain-rougher" not in codes(vars(advised))


def test_a_site_file_in_another_workspace_or_at_another_place_still_runs(finder, tmp_path):
    assert "lookup-not-kept" in codes(vars(edited(finder, tmp_path)))
    job.lookup("Proefstraat 1", finder)
    assert "lookup-elsewhere" in codes(vars(edited(finder, tmp_path, rd_x_m=106_000)))
    with pytest.raises(windmark.InputError, match="bag_id: give the 16 digits"):
        edited(finder, tmp_path, bag_id='"../../other"')


def test_a_file_is_never_overwritten(cli, registers, tmp_path):
    (tmp_path / "mine.toml").write_text("# mine")
    outcome = cli("lookup", "Proefstraat 1", "--output", "mine.toml")
    assert (outcome.code, (tmp_path / "mine.toml").read_text(), registers.log) == (2, "# mine", [])


def test_names_stay_text_in_the_site_file_and_the_report(cli, registers, tmp_path):
    label = 'Kade "1" \\ <b>#x</b>\n[extension]'
    document = neighbourhood()
    document = document | {"addresses": [document["addresses"][0] | {"weergavenaam": label}]}
    (path := tmp_path / "a = 1 # 'b'.json").write_text(json.dumps(document))
    cli("lookup", "9999010000000001", "--buildings", path, "--output", "site.toml")
    written = tomllib.loads((tmp_path / "site.toml").read_text("utf-8"))
    assert written["site"]["name"] == label.replace("\n", "")
    assert "extension" not in written
    page = Path(cli("site", "site.toml", "--json").json["files"][0]).read_text("utf-8")
    assert "<b>#x" not in page and "&lt;b&gt;#x" in page


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["0001AA 7"], "Did you mean:\n  Proefstraat 7A, 0001AA Simuladorp\n  Proefstraat 7B"),
        (["Proefstraat 8"], "no height"),
        ([simulated_id(10)], "does not stand"),
        (["Proefstraat 1", "--radius", "nan"], "between 100 and 5000 m"),
        (["Proefstraat 1", "--buildings", "absent.gpkg"], "Cannot read absent.gpkg"),
        (["Proefstraat 1", "--buildings", "file:///a.gpkg"], "no web address"),
    ],
)
def test_bad_input_exits_2(arguments, cause, cli):
    outcome = cli("lookup", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


def test_python_gives_what_the_command_gives(cli, tmp_path):
    path = write_neighbourhood(tmp_path)
    printed = cli("lookup", "Proefstraat 3", "--buildings", path, "--json").json
    found = windmark.lookup("Proefstraat 3", buildings=path)
    assert found.sectors.reset_index().to_dict("records") == printed["sectors"]
    assert found.neighbours.loc[simulated_id(2)].tolist() == [66, 30, 24]
    assert (found.width_m, list(found.warnings)) == (printed["width_m"], printed["warnings"])


def test_the_manuals_trial_runs(cli, tmp_path, registers):
    write_neighbourhood(registers.point_at(tmp_path / "demo"))
    block = re.search(r"```console\nwindmark demo\n(.*?)```", PAGE.read_text("utf-8"), re.S)[1]
    lines = block.replace("\\\n", "").splitlines()
    assert [cli(*shlex.split(line)[1:]).code for line in lines] == [0, 0]
    assert registers.log == []


def test_the_blocks_follow_a_height_that_is_corrected_from_the_drawings(cli, tmp_path):
    path, buildings = tmp_path / "wings.toml", write_neighbourhood(tmp_path)
    options = ("--buildings", buildings, "--workspace", tmp_path)
    assert cli("lookup", simulated_id(4), "--output", path, *options).code == 0
    text = path.read_text("utf-8")
    assert text.count("[[blocks]]") == 2
    path.write_text(text.replace("height_m = 14.5", "height_m = 15.2", 1), "utf-8")
    blocks = read_site(path).to_building().shape.blocks
    assert [each.height_m for each in blocks] == pytest.approx([15.2, 15.2])


def test_the_address_with_the_number_that_was_typed_is_offered_first(cli):
    offered = cli("lookup", "Proefstr. 4, Simuladorp").err.splitlines()
    assert offered[1].strip() == "Proefstraat 4, 0001AA Simuladorp"


def test_a_building_from_before_the_codes_is_not_said_to_be_built_under_one(cli, registers):
    registers.features = [
        each | {"properties": each["properties"] | {"oorspronkelijkbouwjaar": 1930}}
        for each in registers.features
    ]
    assert "1930, before TGB 1955" in cli("lookup", simulated_id(1)).out
