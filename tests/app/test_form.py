"""The form follows the site file's model, and reads what people type."""

import re
from pathlib import Path
from typing import Literal, get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import BaseModel

from pipeline.core.faults import Fault, FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import UserTable, checked
from pipeline.jobs.draft import SITE_FILE_MODEL
from pipeline.reporting.catalogue import LOCALES
from pipeline.reporting.words import speaking
from windmark import app
from windmark.app.entries import shown_fault, site_values
from windmark.app.form import FormField, described, fields_of, site_form, words_for

FIELDS = list(site_form().walk())
SITE = {"name": "Flat", "wind_area": "II"}
BUILDING = {"width_m": "40", "depth_m": "12", "height_m": "12", "storeys": "4"}


def keys_of(annotation, parent=""):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for key, info in annotation.model_fields.items():
            yield parent + key
            yield from keys_of(info.annotation, f"{parent}{key}.")
    for each in get_args(annotation):
        yield from keys_of(each, parent)


def test_every_key_of_the_site_file_is_a_field():
    assert {field.path for field in FIELDS} == set(keys_of(SITE_FILE_MODEL))


@pytest.mark.parametrize("language", ["en", "nl"])
def test_every_key_and_every_word_to_choose_has_a_label(language):
    with speaking(language):
        lacking = [each.path for each in FIELDS if not words_for("label", each.path)]
        lacking += [f.path for f in FIELDS if f.kind == "rows" and not words_for("one", f.path)]
        choices = [f"{f.path}.{c}" for f in FIELDS for c in f.choices if str(c).islower()]
        assert lacking + [each for each in choices if not words_for("choice", each)] == []


def test_the_catalogue_holds_no_word_that_the_page_lacks_a_place_for():
    keys = re.findall(
        r'^msgid "app\.(\w+)\.(.+)"', (LOCALES / "en/app.po").read_text("utf-8"), re.M
    )
    paths = [f".{f.path}{end}" for f in FIELDS for end in ("", *(f".{c}" for c in f.choices))]
    folder = Path(app.__file__).parent
    source = "".join(path.read_text("utf-8") for path in folder.glob("templates/*"))
    families = tuple(re.findall(r"""word\(["']([\w.]+\.)["'] ~""", source))
    unused = [
        name
        for family, name in keys
        if (
            (family == "page" and not re.search(f"[\"']{name}[\"']", source))
            and not name.startswith(families)
        )
        or (
            family in ("label", "hint", "one", "choice")
            and not any(path.endswith(f".{name}") for path in paths)
        )
    ]
    assert unused == []


def test_a_new_key_needs_no_second_definition_and_a_path_gets_no_field():
    class Canopy(UserTable):
        overhang_m: float
        side: Literal["sunny", "shaded"] = "sunny"
        drawing: Path | None = None

    overhang, side = described(FormField("canopy", "table", fields=fields_of(Canopy, "canopy")))
    assert (overhang["label"], overhang["unit"], overhang["required"]) == ("Overhang m", "m", True)
    assert (side["default"], side["choices"]) == ("sunny", [["sunny"] * 2, ["shaded"] * 2])


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("width_m", " 12,5 ", 12.5),
        ("width_m", "12.5", 12.5),
        ("width_m", "12.500", 12.5),
        ("width_m", "1,25e1", 12.5),
        ("storey_heights_m", "4; 2 x 3,2", [4, 3.2, 3.2]),
        ("storey_heights_m", "4, 3.5, 3", [4, 3.5, 3]),
        ("storey_heights_m", "3,5 3", [3.5, 3]),
    ],
)
def test_numbers_are_read_with_either_decimal_sign(key, typed, value):
    assert (
        site_values({"site": SITE, "building": BUILDING | {key: typed}})["building"][key] == value
    )


@pytest.mark.parametrize(
    ("table", "key", "typed", "cause"),
    [
        ("building", "width_m", "12 m", "no-number"),
        ("building", "width_m", "nan", "no-number"),
        ("building", "width_m", "1.234,5", "no-number"),
        ("building", "storey_heights_m", "3,3,3", "no-numbers"),
        ("site", "distance_to_coast_m", "20.000", "two-readings"),
        ("site", "distance_to_coast_m", "20,125", "two-readings"),
        ("site", "logo", "logo.png", "no-field"),
    ],
)
def test_what_is_not_one_clear_value_is_refused_at_its_key(table, key, typed, cause):
    entries = {"site": dict(SITE), "building": dict(BUILDING)}
    entries[table][key] = typed
    with pytest.raises(FaultyInputError) as raised:
        site_values(entries)
    (fault,) = raised.value.faults
    assert (fault.key, fault.cause.code) == (f"{table}.{key}", f"app.fault.{cause}")


def test_spaces_may_part_thousands_and_an_empty_building_is_none():
    entries = {"site": {"distance_to_coast_m": "20 000"}, "building": {"built": " "}}
    assert site_values(entries) == {"site": {"distance_to_coast_m": 20000}}


TYPED = st.text("0123456789.,; x-e", max_size=9)
JSON = st.recursive(st.none() | st.booleans() | st.integers() | TYPED, st.lists, max_leaves=3)


@given(st.sampled_from(FIELDS), TYPED | JSON)
def test_any_entry_gives_a_site_or_faults_in_words(field, entry):
    entries = {"site": dict(SITE), "building": dict(BUILDING)}
    table = entries
    for key in field.path.split(".")[:-1]:
        table = table.setdefault(key, {})
    table[field.key] = entry
    try:
        assert checked(site_values(entries), SITE_FILE_MODEL).site.name
    except FaultyInputError as error:
        assert all(shown_fault(fault)["text"] for fault in error.faults)


def test_a_dutch_fault_advises_a_decimal_comma():
    wall = {"name": "Core", "direction": "width", "share": "50"}
    with pytest.raises(FaultyInputError) as raised:
        checked(site_values({"site": SITE, "building": BUILDING, "walls": [wall]}), SITE_FILE_MODEL)
    with speaking("nl"):
        assert shown_fault(raised.value.faults[0])["text"].endswith(" 0,5.")


def test_a_fault_calls_a_key_by_its_label():
    cause = Phrase("site-file.not-both", first="frequency_hz", second="deflection_m")
    assert shown_fault(Fault("dynamics.deflection_m", cause))["text"] == (
        "Give ‘First frequency’ or ‘Sway under its own weight’, not both."
    )
