import json
from datetime import date

import pytest

from pipeline.core.estimates import AgainstCode, Estimate
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.reporting import catalogue, words
from pipeline.reporting.words import notice_keys, say, speaking, written

ENGLISH = catalogue.translations("en")


def test_count_chooses_the_plural_form():
    for count, years in ((0, "years"), (1, "year"), (2, "years")):
        text = say("unusable.too-short", count=count, needed=10)
        assert text == f"too short: {count} usable storm {years}, 10 needed"


def test_a_missing_key_or_value_is_never_printed():
    with pytest.raises(LookupError, match="no words for absent"):
        say("absent")
    with pytest.raises(KeyError, match="name"):
        say("map.proposal")


def test_braces_in_a_value_stay_text():
    assert say("map.proposal", name="{name.__class__}") == "Proposal: {name.__class__}"


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (["a"], "and", "a"),
        (["a", "b", "c"], "and", "a, b and c"),
        ((10, 33.33), "or:.1f", "10.0 or 33.3"),
        ((1, 2), ".1f", "1.0, 2.0"),
        ((Phrase("map.width", width_km=5), "more"), "or", "5 km or more"),
        (AgainstCode.UNDECIDED, "@against-code", "not distinguishable"),
        (date(1990, 1, 25), "long", "25 January 1990"),
        (-12345.6, "grouped", "−12\u202f346"),
        (-0.2, "grouped", "0"),
        (1200, "+grouped", "+1\u202f200"),
        ((0, 923, 32_429), "rounded", "0, 923, 32\u202f400"),
        ((0.004, 0.5, 0.999), "chance", "<1%, 50%, >99%"),
        ((-0.001, -0.16, 0.194), "change", "0%, −16%, +19%"),
        (0.975, "percent", "97.5%"),
    ],
)
def test_a_value_is_written_in_its_form(value, form, text):
    assert written(value, form) == text


def test_json_has_every_notice_with_its_values_and_no_note_among_the_warnings():
    note = Notice("wadden-islands", Severity.NOTE, on=date(1990, 1, 25), level=Estimate(2, 1, 3))
    keys = json.loads(json.dumps(notice_keys([note, Notice("sparse-field", count=4)])))
    sparse, last = keys["notices"]
    assert keys["warnings"] == [sparse["message"]] and "only 4 stations" in sparse["message"]
    assert (sparse["code"], sparse["severity"], sparse["count"]) == ("sparse-field", "caution", 4)
    assert (last["on"], last["level"]) == ("1990-01-25", {"value": 2, "lower": 1, "upper": 3})


@pytest.fixture
def new_run(tmp_path, monkeypatch):
    """Gives what a new process would read from a made-up catalogue of one message."""
    monkeypatch.setattr(catalogue, "LOCALES", tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    (tmp_path / "nl").mkdir()

    def read(text="één"):
        (tmp_path / "nl" / "a.po").write_text(f'msgid "a.b"\nmsgstr "{text}"\n', "utf-8")
        return catalogue.translations.__wrapped__("nl")

    return read


def test_another_language_has_its_own_numbers_and_lists_but_english_json(new_run, monkeypatch):
    known = {"en": ENGLISH, "nl": new_run("{speeds:and:.1f} m/s")}
    monkeypatch.setattr(words, "translations", known.get)
    monkeypatch.setitem(words._LOCALES, "nl", "nl_NL")
    with speaking("nl"):
        assert say("a.b", speeds=[24.5, 27]) == "24,5 en 27,0 m/s"
        assert "only 4" in notice_keys([Notice("sparse-field", count=4)])["warnings"][0]
    assert written(24.5) == "24.5"


def test_the_compiled_catalogue_is_used_again_until_its_source_changes(new_run, monkeypatch):
    assert [new_run(text).gettext("a.b") for text in ("één", "twee")] == ["één", "twee"]
    monkeypatch.delattr(catalogue, "_compile")
    assert new_run("twee").gettext("a.b") == "twee"


def test_an_install_that_cannot_be_written_still_has_words(new_run, tmp_path):
    # A file in the folder's place stops a superuser too.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "user").touch()
    assert new_run().gettext("a.b") == "één"


def test_an_install_that_cannot_be_written_compiles_once(new_run, tmp_path, monkeypatch):
    (tmp_path / "__pycache__").touch()
    new_run()
    monkeypatch.delattr(catalogue, "_compile")
    assert new_run().gettext("a.b") == "één"


@pytest.mark.parametrize("kept", [slice(0), slice(40), slice(1, None), slice(-1)])
def test_a_damaged_compiled_catalogue_is_made_anew(new_run, tmp_path, kept):
    new_run()
    (compiled,) = (tmp_path / "__pycache__").iterdir()
    whole = compiled.read_bytes()
    compiled.write_bytes(whole[kept])
    assert new_run().gettext("a.b") == "één"
    assert len(compiled.read_bytes()) > len(whole[kept])
