"""The page's routes and guards, against a server that each test module starts on loopback."""

import re
import signal
import socket
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import pytest
from markupsafe import escape

from pipeline.core.workspace import Workspace
from pipeline.jobs.site import site
from pipeline.reporting.site.answer import findings
from tests.browser import serving
from windmark.app.desk import Desk
from windmark.app.guards import LARGEST_REQUEST_BYTES, LARGEST_SPREADSHEET_BYTES
from windmark.app.server import _listen

SITE = {"site": {"name": "Flat", "wind_area": "II"}}


def totals(html):
    """Today's base shear and moment under each load diagram."""
    rows = re.findall(r'<tr data-code="eurocode">.*?</tr>', html)
    cells = (re.findall(r'"number">([^<]+)', row) for row in rows)
    return [[int(re.sub(r"\D", "", cell)) for cell in row] for row in cells]


def test_an_example_gives_the_command_lines_answer_and_comes_back_as_it_went(
    client, example_file, workspace
):
    opened = client.post("/api/open?name=a.toml", content=example_file.read_bytes())
    values = opened.json()["values"]
    html = client.post("/api/answer", json=values).json()["html"]
    report = site(example_file, workspace, report=False)
    last = report.summary["loads"][-1]["state"]
    assert totals(html) == [
        [round(row["base_shear_kn"]), round(row["base_moment_knm"])]
        for row in report.summary["loads"]
        if (row["code"], row["state"]) == ("eurocode", last)
    ]
    for _, sentence in findings(report.assessment):
        assert str(escape(sentence)) in html
    saved = client.post("/api/download/toml", json=values).text
    assert tomllib.loads(saved) == tomllib.loads(example_file.read_text("utf-8"))


def test_a_place_without_a_building_has_its_pressures(client):
    answer = client.post("/api/answer", json=SITE).json()
    assert "27.0 m/s" in answer["html"]
    assert "Pressure by height" in answer["html"]


def test_two_towers_on_a_podium_are_drawn_apart(client):
    building = {"width_m": 60, "depth_m": 20, "height_m": 9, "storeys": 3}
    towers = [{"x_m": x_m, "width_m": 15, "depth_m": 20} for x_m in (0, 45)]
    blocks = [{"width_m": 60, "depth_m": 20, "storeys": 1}, *towers]
    reply = client.post("/api/answer", json=SITE | {"building": building, "blocks": blocks})
    storeys = re.findall(r'<path class="existing" d="([^"]+)', reply.json()["html"])
    assert [path.count("M") for path in storeys[:6]] == [1, 2, 2, 1, 1, 1]


def test_a_polygonal_tower_has_its_sides_on_the_plan(client):
    building = {"width_m": 30, "depth_m": 30, "height_m": 90, "storeys": 30}
    dynamics = {"mass_kg_per_m": 300_000, "plan": "polygonal", "sides": 8}
    reply = client.post("/api/answer", json=SITE | {"building": building, "dynamics": dynamics})
    plan = re.findall(r'<path class="existing" d="([^"]+)', reply.json()["html"])[-1]
    assert len(plan.split()) == 2 * 8


def test_wind_alone_never_turns_the_verdict_green(client):
    values = client.get("/api/example").json()["values"]
    assert client.post("/api/answer", json=values).json()["tone"] == "holds"
    del values["capacity"]
    assert client.post("/api/answer", json=values).json()["tone"] == "partial"


def test_every_fault_comes_with_its_key(client):
    building = {"width_m": "4000", "height_m": "12", "storeys": "4"}
    reply = client.post("/api/answer", json=SITE | {"building": building})
    assert reply.status_code == 422
    assert [(fault["key"], fault["unfinished"]) for fault in reply.json()["faults"]] == [
        ("building.width_m", False),
        ("building.depth_m", True),
    ]


@pytest.mark.parametrize("content", [b"", b"[site\n", b"\x00\xff" * 50, b"[site]\nnaam = 1"])
def test_a_faulty_file_is_called_by_its_own_name(client, content):
    reply = client.post("/api/open?name=mine.toml", content=content)
    assert reply.status_code == 422
    assert reply.json()["error"].startswith("mine.toml")


def test_a_download_leaves_the_workspaces_reports_alone(client, workspace):
    reply = client.post("/api/download/xlsx", json={"site": SITE["site"] | {"name": '../"Één"'}})
    assert reply.headers["content-disposition"] == 'attachment; filename="wind-een.xlsx"'
    assert reply.content.startswith(b"PK")
    assert not (workspace.reports / "sites").exists()


@pytest.mark.parametrize(
    ("name", "added", "cause"),
    [
        ("../../mine.csv", 1, "^mine.csv has no header"),
        ("mine.gpkg", 1, "^Give a spreadsheet"),
        ("mine.csv", 99, "99"),
    ],
)
def test_a_list_that_cannot_be_screened_gets_one_sentence(client, name, added, cause):
    reply = client.post("/api/screen", params={"name": name, "added": added}, content=b"a,b\n1,2")
    assert reply.status_code == 422
    assert re.search(cause, reply.json()["error"])


def test_a_service_that_fails_is_one_sentence(client, registers):
    registers.faults["addresses"] += [(400, b"{}", {})]
    reply = client.post("/api/lookup", json={"text": "Proefstraat 3, Simuladorp"})
    assert reply.status_code == 503
    assert "400" in reply.json()["error"]


@pytest.mark.parametrize(
    ("query", "accepted", "language"),
    [("", "nl-NL,nl;q=0.9", "nl"), ("", "fr, en;q=0.5", "en"), ("en", "nl", "en"), ("x", "", "en")],
)
def test_the_language_is_the_chosen_one_or_the_browsers(client, query, accepted, language):
    page = client.get("/", params={"language": query}, headers={"accept-language": accepted})
    assert f'<html lang="{language}">' in page.text


def test_a_language_in_the_settings_goes_before_the_browsers(tmp_path):
    (tmp_path / "windmark.toml").write_text('language = "nl"')
    with serving(Workspace(tmp_path)) as address:
        page = httpx.get(address, headers={"accept-language": "en"}, trust_env=False, timeout=60)
    assert '<html lang="nl">' in page.text


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"host": "other.invalid"}, 421),
        ({"host": "127.0.0.1:1"}, 421),
        ({"origin": "http://other.invalid"}, 403),
        ({"origin": "http://127.0.0.1:1"}, 403),
        ({"origin": "null"}, 403),
        ({"sec-fetch-site": "same-site"}, 403),
    ],
)
def test_another_host_or_origin_is_refused(client, headers, status):
    assert client.get("/api/reports", headers=headers).status_code == status
    assert client.post("/api/answer", json=SITE, headers=headers).status_code == status


def test_an_origin_that_only_begins_as_the_pages_own_is_refused(client):
    own = str(client.base_url).rstrip("/")
    assert client.get("/api/reports", headers={"origin": own}).status_code == 200
    assert client.get("/api/reports", headers={"origin": f"{own}0"}).status_code == 403


def test_a_link_may_lead_to_the_page_but_a_form_may_not(client):
    headers = {"sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate"}
    assert client.get("/", headers=headers).status_code == 200
    assert client.post("/api/answer", json=SITE, headers=headers).status_code == 403


def test_an_upload_has_a_limit(client):
    route, comment = "/api/open?name=a.toml", b"#" * LARGEST_REQUEST_BYTES
    assert client.post(route, content=comment).status_code == 422
    assert client.post(route, content=comment + b"#").status_code == 413
    assert client.post(route, content=iter([b"#"])).status_code == 411
    too_long = b"#" * (LARGEST_SPREADSHEET_BYTES + 1)
    assert client.post("/api/screen?name=a.csv&added=1", content=too_long).status_code == 413


@pytest.mark.parametrize("route", ["/", "/static/page.js", "/api/form", "/nothing"])
def test_every_reply_has_the_policy(client, route):
    policy = client.get(route).headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self'" in policy
    assert "unsafe" not in policy


def test_only_what_is_in_reports_is_served(client, workspace):
    reports, private = workspace.reports, workspace.root / "private.html"
    (reports / ".hidden").mkdir(parents=True)
    for path in (private, reports / "a b.html", reports / ".hidden/c.html", reports / "d.toml"):
        path.write_text("<title>A &lt;b&gt; · windmark</title>", "utf-8")
    with suppress(OSError):  # Windows lets few users make a link.
        (reports / "link.html").symlink_to(private)
    served = client.get("/reports/a b.html")
    assert served.status_code == 200
    assert "sandbox" in served.headers["content-security-policy"]
    for name in ("%2e%2e/private.html", private, "link.html", ".hidden/c.html", "d.toml"):
        assert client.get(f"/reports/{name}").status_code == 404
    assert client.get("/static/..%2fdesk.py").status_code == 404
    links = re.findall(r'<a href="([^"]+)"[^>]*>([^<]+)', client.get("/api/reports").text)
    assert links == [("/reports/a%20b.html", "A &lt;b&gt;")]


def test_it_listens_on_loopback_and_passes_over_a_taken_port(cli, monkeypatch, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr("windmark.app.server.USUAL_PORT", port)
        with _listen(None) as other:
            assert other.getsockname()[0] == "127.0.0.1"
            assert other.getsockname()[1] != port
        outcome = cli("app", "--port", port, "--no-browser", "--workspace", tmp_path)
    assert outcome.code == 2
    assert f"Cannot use port {port}" in outcome.err


def test_wrong_building_files_end_the_command(cli, tmp_path):
    outcome = cli("app", "--buildings", tmp_path / "absent.gpkg", "--workspace", tmp_path)
    assert outcome.code == 2
    assert "absent.gpkg" in outcome.err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_the_command_serves_until_ctrl_c(tmp_path):
    command = [sys.executable, "-m", "windmark.cli", "app", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "--workspace", tmp_path], **pipes) as process:
        try:
            address = re.search(r"http://[\d.:]+\d", process.stdout.readline())[0]
            assert "<title>windmark" in httpx.get(address, trust_env=False, timeout=60).text
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60) == ("", "")
        finally:
            process.kill()
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"Nr;Wijk;Huur\n1;Noord;650\n", "bezit.csv heeft geen kopregel die windmark kent"),
        (b"Adres;Bouwjaar\n", "bezit.csv heeft een kopregel, maar"),
        (b"Adres;Bouwjaar;Jaar\nDam 1;1968;1968\n", "betekenen hetzelfde"),
        (b" ", "bezit.csv is leeg"),
        (b"%PDF-1.7", "bezit.csv is geen tekst"),
        (b"PK\x03\x04 cut short", "bezit.csv is beschadigd"),
    ],
)
def test_a_spreadsheet_that_cannot_be_read_is_refused_in_dutch(client, content, words):
    reply = client.post("/api/screen?language=nl&name=bezit.csv&added=2", content=content)
    assert reply.status_code == 422 and words in reply.json()["error"]


def test_a_look_up_does_not_wait_for_an_answer_that_is_being_worked_out(workspace):
    desk = Desk(workspace)
    with ThreadPoolExecutor(1) as other, desk._assessing:
        found = other.submit(desk.lookup, "Proefstraat 1, Simuladorp").result(timeout=60)
    assert found["values"]["building"]["storeys"] == 4
