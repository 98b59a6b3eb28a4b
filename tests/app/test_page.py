"""The page in real Chromium, used as an engineer would."""

import re
import tomllib
from datetime import date
from html import unescape

import fastexcel
import pytest
from playwright.sync_api import expect

from tests.browser import chromium, chromium_path

pytestmark = pytest.mark.skipif(
    not chromium_path(), reason="Chromium is neither on PATH nor named in WINDMARK_CHROMIUM"
)
expect.set_options(timeout=30_000)

MARKUP = '<img src=x onerror="document.title=1"><b>$&</b>'
WORDS = {
    "en": ("Address", "One storey more", "Report (PDF)", "Site file", "Workbook", "Year built"),
    "nl": ("Adres", "Eén bouwlaag meer", "Rapport (pdf)", "Locatiebestand", "Werkmap", "Bouwjaar"),
}


@pytest.fixture(scope="module")
def window():
    """A window costs more than most tests, and the page keeps nothing beyond its own tab."""
    with chromium() as browser:
        context = browser.new_context(locale="en-GB", reduced_motion="reduce")
        context.new_page()
        yield context


@pytest.fixture
def page(window, address):
    """A test fails on a request to another address, a script error or a breach of the policy."""
    requests, errors = [], []
    listeners = {
        "request": lambda request: requests.append(request.url),
        "weberror": lambda error: errors.append(error.error),
        "console": lambda line: "Security Policy" in line.text and errors.append(line.text),
    }
    for event, listener in listeners.items():
        window.on(event, listener)
    page = window.new_page()
    page.goto(address)
    yield page
    for tab in window.pages[1:]:
        tab.close()
    for event, listener in listeners.items():
        window.remove_listener(event, listener)
    assert requests
    assert [
        url for url in requests if not url.removeprefix("blob:").startswith(f"{address}/")
    ] == []
    assert errors == []


@pytest.fixture
def example(page):
    page.get_by_role("button", name="Try an example").click()
    expect(page.locator("#count")).to_be_visible()
    return page


def field(page, key):
    """The control of a key, unfolded as a user would."""
    control = page.locator(f'[id="field-{key}"]')
    while (folds := page.locator("details:not([open])").filter(has=control)).count():
        folds.first.locator("> summary").click()
    return control


def settled(page):
    expect(page.locator("#result")).not_to_have_attribute("aria-busy", "true")


def moment_knm(page):
    settled(page)
    cell = page.locator(".face-width [data-code=eurocode] td").last
    return int(re.sub(r"\D", "", cell.text_content()))


def download(page, button, folder):
    with page.expect_download(timeout=60_000) as started:
        page.get_by_role("button", name=button, exact=True).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


@pytest.mark.parametrize("language", WORDS)
def test_from_an_address_to_the_command_lines_report(
    page, language, cli, workspace, tmp_path, without_pdf
):
    search, more, pdf, site_file, workbook, built = WORDS[language]
    page.get_by_role("link", name={"en": "English", "nl": "Nederlands"}[language]).click()
    page.wait_for_url(f"**/?language={language}")
    page.get_by_label(search, exact=True).fill("Proefstraat 1, Simuladorp")
    page.keyboard.press("Enter")
    expect(page.get_by_label(built)).to_have_value("1968")
    expect(page.locator(".plan .others")).to_be_visible()
    before_knm = moment_knm(page)
    for _ in range(2):
        page.locator("#group-extension").get_by_role("button", name=more).click()
    field(page, "building.depth_m").fill("12,4")
    title_block = page.locator("#group-report").get_by_role("textbox")
    for index, typed in enumerate(("P-17", "Client", "Author", "Checker", "B", "2026-03-01")):
        title_block.nth(index).fill(typed)
    shown_knm = moment_knm(page)
    assert shown_knm > 1.5 * before_knm

    path = download(page, site_file, tmp_path)
    saved = tomllib.loads(path.read_text("utf-8"))
    assert (saved["extension"]["storey_heights_m"], saved["building"]["depth_m"]) == ([3, 3], 12.4)
    assert (saved["site"]["project"], saved["report"]["date"]) == ("P-17", date(2026, 3, 1))
    with without_pdf():
        options = ("--language", language, "--json", "--workspace", workspace.root)
        result = cli("site", path, *options).json
    assert [shown_knm] == [
        round(row["base_moment_knm"])
        for row in result["loads"]
        if (row["code"], row["state"], row["direction"]) == ("eurocode", "extended", "width")
    ]
    html, _, own_workbook = (workspace.root / name for name in result["files"])
    assert page.locator(".answer").text_content() in unescape(html.read_text("utf-8"))
    assert re.search(rb"/Lang ?\(" + language.encode(), download(page, pdf, tmp_path).read_bytes())
    ours, theirs = map(fastexcel.read_excel, (download(page, workbook, tmp_path), own_workbook))
    assert ours.sheet_names == theirs.sheet_names
    for name in ours.sheet_names:
        assert ours.load_sheet(name).to_polars().equals(theirs.load_sheet(name).to_polars())


def test_an_unclear_address_offers_its_candidates(page):
    page.get_by_label("Address", exact=True).fill("Proefstraat 7")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Proefstraat 7B").click()
    expect(page.get_by_label("Year built")).to_have_value("1958")


def test_the_count_and_the_verdict_follow_the_storeys(example):
    fit = int(example.locator("#count").text_content())
    heights = field(example, "extension.storey_heights_m")
    for added, tone in ((fit + 1, "fails"), (fit, "holds")):
        heights.fill(f"{added} x 3")
        expect(example.locator(".verdict")).to_have_attribute("data-tone", tone)
        expect(example.locator(".trials .planned b")).to_have_text(f"+{added}")
        expect(example.locator(".face-width path.added")).to_have_count(added)


def test_a_row_of_the_count_plans_that_many_storeys_and_keeps_the_focus(example):
    heights = field(example, "extension.storey_heights_m")
    heights.fill("3,5; 3")
    for added, typed in ((3, "3,5; 2 × 3"), (0, "")):
        row = example.locator(f"#trial-{added}")
        row.press("Enter")
        expect(row).to_have_attribute("aria-pressed", "true")
        expect(row).to_be_focused()
        expect(heights).to_have_value(typed)


def test_a_looked_up_value_shows_its_origin_and_stays_behind_when_the_site_moves(page):
    page.get_by_label("Address", exact=True).fill("Proefstraat 3, Simuladorp")
    page.keyboard.press("Enter")
    height = field(page, "building.height_m")
    expect(height).to_have_accessible_description(re.compile("highest roof level", re.I))
    height.fill("7.3")
    expect(height).to_have_accessible_description("m")
    expect(page.locator("#group-neighbours")).to_be_visible()
    settled(page)
    page.locator(".warnings").get_by_role("button", name="Structural factor").click()
    expect(page.get_by_label("Structural factor")).to_be_focused()
    page.get_by_role("button", name="Pick on the map").click()
    page.locator("#dialog-map [role=application]").press("Enter")
    expect(page.locator("#title")).to_have_text("New site")
    expect(field(page, "site.terrain")).to_have_value("")
    expect(page.locator("#group-neighbours")).to_have_count(0)
    expect(height).to_have_value("7.3")


def test_a_name_with_markup_stays_text(example, tmp_path):
    for key in ("site.name", "capacity.supports[1].name", "capacity.supports[2].name"):
        field(example, key).fill(f"{MARKUP} {key}")
    expect(example.locator("#title")).to_have_text(f"{MARKUP} site.name")
    expect(example.locator(".trials")).to_contain_text(MARKUP)
    path = download(example, "Site file", tmp_path)
    field(example, "building.width_m").fill(MARKUP)
    expect(example.locator("#problems")).to_contain_text(MARKUP[:20])
    example.locator("#site-file").set_input_files(path)
    expect(field(example, "building.width_m")).to_have_value("48")
    expect(example.locator("#title")).to_have_text(f"{MARKUP} site.name")
    assert example.locator("main img").count() == 0


def test_a_slow_reply_never_overwrites_a_newer_one(example):
    # The first reply has arrived whole before it is held, so dropping its request cannot help.
    example.evaluate("""() => {
        const read = Response.prototype.json;
        Response.prototype.json = async function () {
            Response.prototype.json = read;
            const body = await read.call(this);
            await new Promise((release) => (window.release = release));
            return body;
        };
    }""")
    field(example, "site.name").fill("Older")
    while not example.evaluate("() => Boolean(window.release)"):
        example.wait_for_timeout(20)
    field(example, "site.name").fill("Newer")
    expect(example.locator("#title")).to_have_text("Newer")
    example.evaluate("() => (window.release(), new Promise((done) => setTimeout(done, 50)))")
    assert example.locator("#title").text_content() == "Newer"


def test_a_fault_stands_beside_its_field_and_holds_back_the_answer(example):
    share = field(example, "walls[2].share")
    share.fill("50")
    expect(share).to_have_attribute("aria-invalid", "true")
    expect(share).to_have_accessible_description(re.compile("between 0.01 and 1, not 50"))
    expect(example.locator("#answer")).to_have_class(re.compile("stale"))
    example.get_by_role("button", name="Report (PDF)").click()
    expect(example.locator("#toast")).to_contain_text("Correct the marked input")
    expect(share).to_be_focused()
    share.fill("0,5")
    expect(example.locator("#problems")).to_be_hidden()
    expect(share).not_to_have_attribute("aria-invalid", "true")


def test_by_keyboard_from_the_map_to_a_verdict(page):
    page.get_by_role("button", name="Pick on the map").press("Enter")
    expect(page.locator("#dialog-map [role=application]")).to_be_focused()
    for key in ("ArrowLeft", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#subtitle")).to_have_text("Wind area II")
    page.get_by_role("button", name="Fill in the building").press("Enter")
    for typed in ("1978", "40", "15", "18", "6"):
        page.keyboard.type(typed)
        page.keyboard.press("Tab")
    expect(page.locator(".answer")).to_contain_text("TGB 1972")
    page.get_by_role("tab", name="Building").press("End")
    expect(page.get_by_role("heading", name="Reports in this workspace")).to_be_visible()


def test_a_click_on_the_map_lands_where_it_was_aimed(page):
    page.locator("#welcome-map .towns g", has_text="Assen").locator("circle").click(force=True)
    expect(page.locator("#subtitle")).to_have_text("Wind area III")
    picked_m = [float(field(page, f"site.rd_{axis}_m").input_value()) for axis in "xy"]
    assert picked_m == pytest.approx([234_000, 557_000], abs=2000)


def test_input_survives_another_language_and_a_removal_can_be_undone(example):
    before_knm = moment_knm(example)
    example.get_by_role("button", name="Remove: Wall 2").click()
    expect(field(example, "walls[2].name")).to_have_count(0)
    example.get_by_role("button", name="Undo").click()
    example.get_by_role("link", name="Nederlands").click()
    expect(example.locator(".status")).to_contain_text("toetsen voldoen")
    expect(field(example, "walls[2].share")).to_have_value("0,5")
    assert moment_knm(example) == before_knm


@pytest.mark.parametrize("language", WORDS)
def test_the_example_list_is_ranked_as_the_command_line_ranks_it(
    page, address, language, cli, tmp_path
):
    page.goto(f"{address}/?language={language}")
    page.get_by_role("tab", name="Screening").click()
    with page.expect_download() as started:
        page.locator(".example-list a").click()
    started.value.save_as(path := tmp_path / "Mijn bezit.csv")
    page.locator("#sheet").set_input_files(path)
    page.locator("#added").fill("3")
    page.keyboard.press("Enter")
    ranking = page.frame_locator("#screen-result iframe")
    expect(ranking.locator("html")).to_have_attribute("lang", language)
    result = cli("screen", path, "--add-storeys", 3, "--json", "--workspace", tmp_path).json
    assert len(result["buildings"]) == 3
    rows = ranking.locator("table.ranking tbody tr")
    for index, building in enumerate(result["buildings"]):
        expect(rows.nth(index)).to_contain_text(building["id"])
        expect(rows.nth(index)).to_contain_text(f"{building['moment_change']:+.0%}")
    with page.expect_download() as started:
        page.locator("#screen-result").get_by_role("link", name=WORDS[language][4]).click()
    assert started.value.suggested_filename == "mijn-bezit-plus-3.xlsx"


def test_a_stopped_server_is_said_and_its_last_answer_dimmed(example):
    example.route("**/api/answer*", lambda route: route.abort())
    field(example, "building.width_m").fill("50")
    expect(example.locator("#problems")).to_contain_text("windmark does not answer")
    expect(example.locator("#answer")).to_have_class(re.compile("stale"))


def test_at_a_phones_width_nothing_sticks_out_and_every_control_has_a_name(example):
    example.set_viewport_size({"width": 360, "height": 740})
    expect(example.locator("#glance")).to_contain_text("Storeys that fit")
    while (offers := example.locator(".offers button")).count():
        offers.first.dispatch_event("click")
    unnamed = example.locator("input:not([hidden]), select, button").evaluate_all("""(all) => all
        .filter((each) => !(each.labels.length || each.ariaLabel || each.textContent))
        .map((each) => each.outerHTML)""")
    assert unnamed == []
    for tab in example.get_by_role("tab").all():
        tab.click()
        assert example.evaluate("() => document.documentElement.scrollWidth") == 360
