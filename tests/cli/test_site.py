import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import fastexcel
import polars as pl
import pytest

from pipeline.core.workspace import Workspace
from pipeline.jobs import site as job

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "sites"
BARE = '[site]\nname = "Plot"\nwind_area = "II"\nterrain = "rural"\n'
NAME = '=1+1 <script>x</script> #panic("x") ../../up'
CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def sheet(path, name):
    return fastexcel.read_excel(path).load_sheet(name).to_polars()


def pdf_text(path):
    if not shutil.which("pdftotext"):
        pytest.skip("needs poppler's pdftotext")
    return subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True).stdout


@pytest.fixture(scope="module", params=["shipped", "real"])
def scye010(request, cli, tmp_path_factory):
    """With the wind that windmark ships, and with that of the real records."""
    root = tmp_path_factory.mktemp("empty")
    if request.param == "real":
        root = request.getfixturevalue("real_workspace").root
    return cli("site", EXAMPLES / "scye010.toml", "--json", "--workspace", root).json


def test_json_holds_every_case_and_the_measured_wind(scye010):
    assert scye010["wind_area"] == "II"
    assert {(each["code"], each["state"], each["direction"]) for each in scye010["loads"]} == {
        (code, state, direction)
        for code in ("tgb1955", "tgb1972", "tgb1990", "eurocode", "measured")
        for state in ("existing", "extended")
        for direction in ("width", "depth")
    }
    measured = scye010["measured"]
    assert measured["lower"] < measured["basic_m_s"] < measured["upper"]
    shears = {each["code"]: each["base_shear_kn"] for each in scye010["loads"]}
    assert shears["measured"] / shears["eurocode"] == pytest.approx(
        (measured["basic_m_s"] / 27) ** 2
    )
    assert scye010["dynamics"] == []
    assert [Path(file).name for file in scye010["files"]] == [
        "scye010.html",
        "scye010.pdf",
        "scye010.xlsx",
    ]


def test_the_workbook_adds_up_to_the_base_values(scye010):
    case = ["code", "state", "direction"]
    expected = pl.DataFrame(scye010["loads"]).sort(case)
    for name in ("Storey loads", "Floor forces"):
        forces = sheet(scye010["files"][2], name)
        assert forces["force_kn"].dtype == pl.Float64
        shears = forces.group_by(case).agg(pl.col("force_kn").sum()).sort(case)["force_kn"]
        assert shears.to_list() == pytest.approx(expected["base_shear_kn"].to_list())
    moments = forces.group_by(case).agg(pl.col("force_kn").dot("level_m")).sort(case)["force_kn"]
    assert moments.to_list() == pytest.approx(expected["base_moment_knm"].to_list())


def test_page_one_holds_the_answer_and_every_format_the_warnings(scye010):
    html, pdf, workbook = map(Path, scye010["files"])
    page_one = " ".join(pdf_text(pdf).split("\f")[0].split())
    for words in ("TGB 1972", "wind area II", "95% interval", "never replace the code value"):
        assert words in page_one
    # TGB 1972's table, inland, between 0.93 at 25 m and 0.97 at 30 m.
    assert "velocity pressure of 0.96" in page_one
    assert set(scye010["warnings"]) <= set(sheet(workbook, "About")["text"])
    for text in (page_one, html.read_text("utf-8")):
        assert "listed heights that are unverified" in text
    # The building was not designed to TGB 1990, so that doubt stands with its loads.
    aside = "TGB 1990: the limits on its pressure"
    assert aside not in page_one and aside in pdf_text(pdf) and aside in html.read_text("utf-8")


def test_the_page_refers_to_nothing_outside_itself(scye010):
    page = Path(scye010["files"][0]).read_text("utf-8")
    targets = re.findall(r"""(?:href|src)=["']([^"']*)|url\(([^)]*)""", page)
    assert targets
    assert all("".join(target).startswith(("#", "data:")) for target in targets)
    assert "<script" not in page
    assert "@import" not in page


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
def test_a_browser_fits_the_page_to_a_desktop_and_a_phone_without_a_request(scye010, tmp_path):
    shutil.copy(scye010["files"][0], tmp_path / "report.html")
    frames = "".join(
        f'<iframe src="report.html" width="{px}" frameborder="0"></iframe>' for px in (1280, 360)
    )
    probe = """<script>onload = () => document.body.textContent = JSON.stringify(
        Array.from(frames, frame => {
            frame.document.querySelectorAll("details").forEach(part => part.open = true);
            const requests = frame.performance.getEntriesByType("resource").length;
            return [frame.document.documentElement.scrollWidth, requests];
        }))</script>"""
    command = [
        *(CHROMIUM, "--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars"),
        *("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"),
        *("--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'profile'}"),
        *("--dump-dom", write(tmp_path / "probe.html", frames + probe).as_uri()),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    assert json.loads(re.search(r"<body>(.*)</body>", dom)[1]) == [[1280, 0], [360, 0]]


def test_only_the_site_table_is_required_and_the_store_may_be_empty(cli, tmp_path):
    text = BARE.replace("Plot", "Café ’t Zand").replace("\n", "\r\n")
    outcome = cli("site", write(tmp_path / "Plot 7.toml", text, "cp1252"), "--workspace", tmp_path)
    assert outcome.code == 0
    assert "Café ’t Zand" in outcome.out
    assert "27.0 m/s" in outcome.out
    page = (tmp_path / "reports/sites/plot-7.html").read_text("utf-8")
    # Table NB.5: area II, rural, 10 m.
    assert "0.85 kN/m²" in page
    for said in (page, outcome.err):
        assert "latitude and longitude, or named stations" in said


def test_a_name_stays_text_and_cannot_steer_the_path(cli, tmp_path):
    site = write(tmp_path / "in" / "a.toml", BARE.replace('"Plot"', f"'{NAME}'"))
    html, pdf, workbook = map(
        Path, cli("site", site, "--json", "--workspace", tmp_path).json["files"]
    )
    assert {path.parent for path in (html, pdf, workbook)} == {tmp_path / "reports" / "sites"}
    assert "&lt;script&gt;" in html.read_text("utf-8")
    assert "<script" not in html.read_text("utf-8")
    assert sheet(workbook, "About")["text"][0] == NAME
    with zipfile.ZipFile(workbook) as parts:
        assert b"<f>" not in parts.read("xl/worksheets/sheet1.xml")
    assert NAME in pdf_text(pdf)


def test_many_files_survive_a_bad_one_and_namesakes_keep_their_own_report(cli, tmp_path):
    first, second = (write(tmp_path / name / "site.toml", BARE) for name in "ab")
    write(tmp_path / "a" / "bad.toml", BARE.replace("terrain", "terain"))
    write(tmp_path / "a" / "windmark.toml", "")
    outcome = cli("site", tmp_path / "a", first, second, "--json", "--workspace", tmp_path)
    assert outcome.code == 1
    bad, *good = json.loads(outcome.out)
    assert re.search(r"bad.toml: site.terain.*'terrain'", bad["error"])
    assert [Path(each["files"][0]).name for each in good] == ["site.html", "site-2.html"]
    assert cli("site", second, "--json", "--workspace", tmp_path).json["files"] == good[1]["files"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE + "[building]\nwidht_m = 20", r"building.widht_m.*'width_m'"),
        (
            BARE + "[building]\nwidth_m = 20000\ndepth_m = 9\nstorey_heights_m = [3]",
            r"building.width_m.*in m",
        ),
        (BARE + "latitude = 4.4\nlongitude = 51.9", r"latitude.*swapped"),
        (BARE + "latitude = 48.86\nlongitude = 2.35", r"latitude.*outside the Netherlands"),
        ('[site]\nname = "x"\nmunicipality = "Venlo"\nterrain = "coast"', r"terrain.*area III"),
    ],
)
def test_bad_input_gets_one_line_with_the_file_and_the_key(cli, tmp_path, text, message):
    outcome = cli("site", write(tmp_path / "bad.toml", text), "--workspace", tmp_path)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert re.search(rf"bad.toml: .*{message}", outcome.err)
    assert not (tmp_path / "reports").exists()


def test_the_tower_warns_above_200_m_and_gives_its_accelerations(cli, tmp_path):
    result = cli("site", EXAMPLES / "tower.toml", "--json", "--workspace", tmp_path).json
    # 3 q C'_L b g sqrt(1 + R_L) h²/3, with the values of tests/buildings/dynamics.
    assert result["tower_moments"][0]["across_knm"] == pytest.approx(208.8 * 210**2 / 3, rel=0.002)
    page = Path(result["files"][0]).read_text("utf-8")
    assert "The storey loads do not govern" in page and "(1.9 times) by CNR-DT 207" in page
    assert "up to 200 m" in Path(result["files"][0]).read_text("utf-8").split("<section")[0]
    combined = [each["combined_m_s2"] for each in result["dynamics"] if each["combined_m_s2"]]
    # Annex C by hand, with the peak factor at the natural frequency; CNR-DT 207 as published.
    assert sorted(combined) == [pytest.approx(0.0860, rel=0.005), pytest.approx(0.177, rel=0.03)]


def test_the_template_is_valid_as_it_is_and_with_its_options_on(cli, tmp_path):
    path = tmp_path / "mine.toml"
    assert cli("site", "--template", path).code == 0
    text = path.read_text("utf-8")
    assert cli("site", "--template").out == text
    assert job.site(path, Workspace(tmp_path), report=False).assessment.verdict.added_storeys == 2

    path.write_text(re.sub(r"(?m)^# (?!rd_)(?=\[|\w+ = )", "", text), "utf-8")
    assert cli("site", "--template", path).code == 2
    result = cli("site", path, "--json", "--workspace", tmp_path).json
    assert result["walls"][0]["deflection_mm"] > 0
    assert result["surfaces"]["panels"][0]["lowest_net_kn_m2"] < 0
    assert result["dynamics"]


def test_every_output_leads_with_the_governing_case(cli, tmp_path):
    core = (
        '\n[[walls]]\nname = "Core"\ndirection = "width"\nshare = 1\nlever_arm_m = 25\n'
        "piles_per_group = 40\npermanent_load_per_pile_kn = 3500\n"
    )
    path = write(tmp_path / "core.toml", (EXAMPLES / "tower.toml").read_text("utf-8") + core)
    # By hand: 1.5 * 208.8 * 210² / 3 kNm over 25 m and 40 piles, against 0.9 * 3500 kN.
    both = re.compile(r"4\s?603 kN.*?1\s?453 kN", re.DOTALL)
    terminal = cli("site", path, "--workspace", tmp_path)
    assert both.search(terminal.out.split("\n\n")[1])
    assert both.search(terminal.err.splitlines()[0])
    assert "No pile" not in terminal.out

    result = job.site(path, Workspace(tmp_path), report=False).summary
    check, notice, wall = (result[key][0] for key in ("checks", "notices", "walls"))
    assert (check["check"], check["case"], check["holds"]) == ("pile-tension", "across-wind", False)
    assert (round(check["demand"]), check["limit"]) == (4603, 3150)
    assert (notice["severity"], round(notice["tension_kn"])) == ("governs", 1453)
    assert (round(wall["design_pile_reaction_kn"]), round(wall["tension_kn"])) == (4603, 1453)

    report = tmp_path / "reports" / "sites" / "core"
    assert both.search(sheet(report.with_suffix(".xlsx"), "About")["text"][1])
    assert round(sheet(report.with_suffix(".xlsx"), "Checks")["demand"][0]) == 4603
    assert both.search(report.with_suffix(".html").read_text("utf-8").split("base shear")[0])
    assert both.search(pdf_text(report.with_suffix(".pdf"))[:300])
