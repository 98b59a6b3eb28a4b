"""Reports in Dutch: no English and no decimal point is left, and no number changes."""

import html
import re
import tomllib
from pathlib import Path

import fastexcel
import pytest

ROOT = Path(__file__).resolve().parents[2]
SITES = [
    *(ROOT / "examples/sites" / f"{name}.toml" for name in ("scye010_volume", "timber_on_top")),
    *(ROOT / "examples/sites" / f"{name}.toml" for name in ("hall", "tower")),
    ROOT / "tests/buildings/cases/tower_core.toml",
]
ENGLISH = re.compile(
    r"\b(the|and|with|from|for|not|storeys?|width|depth|urban|rural|inland|coast|given)\b"
)
POINT_BEFORE_UNIT = re.compile(r"\d\.\d+\s?(?:m|mm|km|kN|kNm|Hz|N)\b|\d\.\d+%")
NUMBER_WITH_POINT = re.compile(r">\s*[−+-]?0\.\d+\s*<")
SAME_IN_DUTCH = {"wind", "zone", "factor", "comfort", "galloping", "moment_knm"}


def assert_dutch(page, typed=()):
    """`typed` is the user's own text, which stays as it was written."""
    assert '<html lang="nl"' in page
    page = re.sub(
        r"<(style|script)\b.*?</\1>|<li>[^<]*\((\d{4}|z\.j\.)\)\. .*?</li>", "", page, flags=re.S
    )
    text = html.unescape(re.sub(r"<[^>]*>", " ", page))
    for own in sorted(typed, key=len, reverse=True):
        text = text.replace(own, " ")
    text = re.sub(r"\w+[._]\w*[a-z][\w.]*|--[\w-]+", " ", text)  # Keys, options and file names.
    assert [text[m.start() - 40 : m.end() + 40] for m in ENGLISH.finditer(text)] == []
    assert POINT_BEFORE_UNIT.findall(text) + NUMBER_WITH_POINT.findall(page) == []


def typed_in(value):
    if isinstance(value, list):
        return [text for each in value for text in typed_in(each)]
    if not isinstance(value, dict):
        return []
    own = [value[key] for key in ("name", "project", "client", "source") if key in value]
    return own + typed_in(list(value.values()))


@pytest.fixture(scope="module", params=SITES, ids=lambda path: path.stem)
def both(request, cli, tmp_path_factory, without_pdf):
    def made(language):
        options = ("--language", language, "--workspace", tmp_path_factory.mktemp(language))
        return cli("site", request.param, "--json", *options).json

    with without_pdf():
        english = made("en")
    return english, made("nl"), typed_in(tomllib.loads(request.param.read_text("utf-8")))


def test_the_json_of_a_site_is_the_same_in_both_languages(both):
    english, dutch, _ = both
    assert english["loads"]
    assert dutch | {"files": []} == english | {"files": []}


def test_a_dutch_site_report_is_dutch_throughout(both):
    _, dutch, typed = both
    page = Path(dutch["files"][0]).read_text("utf-8")
    for term in ("windgebied", "extreme stuwdruk", "gevolgklasse", "Conclusie", "Literatuur"):
        assert term in page
    assert_dutch(page, typed)


def test_a_dutch_workbook_has_other_words_and_the_same_numbers(both):
    english, dutch = (fastexcel.read_excel(each["files"][2]) for each in both[:2])
    assert len(english.sheet_names) == len(dutch.sheet_names) > 4
    for index in range(1, len(english.sheet_names)):
        before, after = (book.load_sheet(index).to_polars() for book in (english, dutch))
        for old, new in zip(before, after, strict=True):
            is_of_a_code = old.name.startswith(("tgb", "eurocode"))
            assert old.name != new.name or old.name in SAME_IN_DUTCH or is_of_a_code
            if old.dtype.is_numeric():
                assert old.to_list() == new.to_list()
            else:
                kept = set(old) & set(new) - {None, *both[2]} - SAME_IN_DUTCH
                assert [cell for cell in kept if re.fullmatch(r"[a-z][a-z-]{3,}", cell)] == []


def test_the_setting_gives_dutch_and_the_option_overrules_it(cli, tmp_path):
    (tmp_path / "windmark.toml").write_text('language = "nl"')
    (tmp_path / "site.toml").write_text('[site]\nname = "Blok"\nwind_area = "II"')
    command = ("site", tmp_path / "site.toml", "--workspace", tmp_path)
    assert "27,0 m/s" in cli(*command).out
    assert "27.0 m/s" in cli(*command, "--language", "en").out
