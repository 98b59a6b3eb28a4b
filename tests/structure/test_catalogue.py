"""The code and the English catalogue speak of the same keys and the same placeholders."""

import ast
import re
import string
from collections import Counter

import pytest
from babel.messages.pofile import read_po

from pipeline.core.workspace import LANGUAGES
from pipeline.reporting.catalogue import LOCALES
from tests.structure.source import called, modules, pattern

SOURCE = modules("pipeline", "flows", "windmark")


def messages(language):
    """Each key with its forms: one, or the singular and the plural."""
    for path in sorted((LOCALES / language).glob("*.po")):
        with path.open("rb") as file:
            for each in read_po(file, language, abort_invalid=True):
                if each.id:
                    yield (
                        (each.id[0], each.string) if each.pluralizable else (each.id, [each.string])
                    )


def placeholders(text):
    return {(name, form) for _, name, form, _ in string.Formatter().parse(text) if name}


ENGLISH = dict(messages("en"))


def test_each_key_has_words_once():
    paths = (LOCALES / "en").glob("*.po")
    keys = Counter(
        k for p in paths for k in re.findall(r'^msgid "(.+)"', p.read_text("utf-8"), re.M)
    )
    assert [key for key, count in keys.items() if count > 1] == []
    assert [key for key, forms in ENGLISH.items() if not all(forms)] == []


def keys_in(node):
    if isinstance(node, ast.IfExp):
        return [*keys_in(node.body), *keys_in(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def test_every_key_in_the_code_has_words_and_gets_their_values():
    faults = []
    for name, module in SOURCE.items():
        for call in ast.walk(module):
            if not (isinstance(call, ast.Call) and called(call) in ("say", "Phrase", "Notice")):
                continue
            given = {keyword.arg for keyword in call.keywords}
            for key in keys_in(call.args[0]):
                needed = {n for form in ENGLISH.get(key, ()) for n, _ in placeholders(form)}
                if key not in ENGLISH or (None not in given and needed - given):
                    faults.append(f"{name}, line {call.lineno}: {key} {needed - given or ''}")
    assert not faults, "\n".join(faults)


def test_every_key_in_the_catalogue_is_used():
    texts = {pattern(node) or "" for module in SOURCE.values() for node in ast.walk(module)}
    forms = {form for each in ENGLISH.values() for text in each for _, form in placeholders(text)}
    families = {
        f"{name}.{{}}" for text in texts | forms for name in re.findall(r"@([\w.-]+)", text)
    }
    families |= {text for text in texts if re.fullmatch(r"[a-z][\w.-]*[.-]\{\}[\w.{}-]*", text)}
    made = re.compile("|".join(re.escape(each).replace(r"\{\}", ".+") for each in families))
    assert [key for key in ENGLISH if key not in texts and not made.fullmatch(key)] == []


# The names in a workbook are their own English, so only other languages list them.
TRANSLATED = {
    language: {
        key: forms for key, forms in messages(language) if not key.startswith(("column.", "cell."))
    }
    for language in LANGUAGES
    if language != "en"
}


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_has_every_key_and_no_other(language):
    assert sorted(TRANSLATED[language].keys() ^ ENGLISH.keys()) == []
    assert [key for key, forms in TRANSLATED[language].items() if not all(forms)] == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_has_the_placeholders_and_plural_forms_of_the_english(language):
    differing = [
        key
        for key, forms in TRANSLATED[language].items()
        if list(map(placeholders, forms)) != list(map(placeholders, ENGLISH[key]))
    ]
    assert differing == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_keeps_the_numbers_of_the_english(language):
    """A constant or a clause that changes in one language must not stay behind in another."""

    def numbers(forms):
        words = " ".join(part for form in forms for part, *_ in string.Formatter().parse(form))
        return {each.replace(",", ".") for each in re.findall(r"\d+(?:[.,]\d+)*", words)}

    lost = {key: numbers(ENGLISH[key]) - numbers(v) for key, v in TRANSLATED[language].items()}
    assert {key: missing for key, missing in lost.items() if missing} == {}
