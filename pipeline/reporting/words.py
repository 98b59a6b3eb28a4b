"""From a key of the catalogue and its values to words, in the language of the moment.

A placeholder takes Python's format specifications, and these:

- `{moment_knm:grouped}` for a whole number in groups of three, and `:rounded` for three figures;
- `{probability:chance}` for a percentage that stops at <1% and >99%, `:percent` for one in full,
  and `:change` for a relative change with its sign;
- `{day:long}` for a date in words;
- `{terrain:@terrain}` for the words under the key `terrain.<value>`;
- `{names:and}` or `{names:or}` for a list in a sentence, and `{heights_m:and:.1f}` with the
  format of its items. A tuple without these is joined by commas.

A value named `count` chooses among the plural forms.
"""

import re
import string
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict
from datetime import date
from functools import cache
from numbers import Real
from typing import Any

from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase, Severity, ranked
from pipeline.reporting.catalogue import translations

ENGLISH = "en"
_LOCALES = {ENGLISH: "en_GB", "nl": "nl_NL"}
_DECIMAL_POINT, _DECIMAL_COMMA = re.compile(r"(?<=\d)\.(?=\d)"), re.compile(r"\d,\d")
_language = ContextVar("language", default=ENGLISH)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Word everything within the block in this language."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current_language() -> str:
    """The language of the moment, such as "en"."""
    return _language.get()


def say(key: str, /, **values: Any) -> str:
    """The catalogue's words under `key`, with the values filled in."""
    catalogue = translations(_language.get())
    text = catalogue.gettext(key)
    if "count" in values and (form := catalogue.ngettext(key, key, int(values["count"]))) != key:
        text = form
    if text == key:
        raise LookupError(f"The catalogue has no words for {key}.")
    return _FORMATTER.vformat(text, (), values)


def written(value: Any, form: str = "") -> str:
    """One value as a placeholder would give it, for a table's cell or a figure's label.

    >>> written(Estimate(25.47, 23.1, 28.04), ".1f"), written(("I", "II", "III"), "or")
    ('25.5 (23.1–28.0)', 'I, II or III')
    """
    if isinstance(value, tuple | list):
        return _listed(value, form)
    if form.startswith("@"):
        return say(f"{form[1:]}.{value}")
    if isinstance(value, Estimate):
        return "{} ({}–{})".format(*(written(each, form) for each in asdict(value).values()))
    if isinstance(value, date) and form == "long":
        from babel.dates import format_date

        return format_date(value, "long", _LOCALES[_language.get()])
    if form in ("chance", "change", "percent"):
        return _percentage(value, form)
    if form == "rounded":
        return written(float(f"{value:.3g}"), "grouped")
    if form.endswith("grouped"):
        # A space between thousands, which no reader takes for a decimal comma.
        digits = f"{value:{form.removesuffix('grouped')}z,.0f}"
        return digits.replace(",", "\N{NARROW NO-BREAK SPACE}").replace("-", "−")
    if isinstance(value, Real):
        return format(value, form).translate(_symbols(_language.get()))
    return format(value, form)


def or_dash(value: object, form: str = "") -> str:
    """A table's cell, with a dash where there is no value."""
    return "–" if value is None else written(value, form)


def named(kind: str, name: str) -> str:
    """A name from the code, such as a column's, for a reader. In English it is its own word.

    >>> with speaking("nl"):
    ...     named("column", "height_m")
    'hoogte_m'
    """
    if current_language() == ENGLISH:
        return name
    key = f"{kind}.{name}"
    word = translations(current_language()).gettext(key)
    return name if word == key else word


def with_decimal_sign(formula: str) -> str:
    """Symbols and numbers that the code wrote with a point, as the language writes them.

    >>> with speaking("nl"):
    ...     with_decimal_sign("max(0.85, c_s c_d)")
    'max(0,85; c_s c_d)'
    """
    if current_language() == ENGLISH or not _DECIMAL_POINT.search(formula):
        return formula
    return _DECIMAL_POINT.sub(_symbols(current_language())[ord(".")], formula.replace(", ", "; "))


def notice_keys(notices: Iterable[Notice]) -> dict[str, list[Any]]:
    """The keys `warnings` and `notices` of a result's JSON, which is English in every language."""
    notices = ranked(notices)
    with speaking(ENGLISH):
        rows = [
            {"code": each.code, "severity": each.severity.name.lower(), "message": str(each)}
            | _as_json(each.values)
            for each in notices
        ]
        return {"warnings": warnings_of(notices), "notices": rows}


def warnings_of(notices: Iterable[Notice], least: Severity = Severity.DOUBT) -> list[str]:
    """The words of the notices that weigh at least so much, the gravest first."""
    return list(dict.fromkeys(map(str, ranked(notices, least))))


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return written(value, format_spec)


_FORMATTER = _Formatter()


def _percentage(part: float, form: str) -> str:
    if form == "change":
        return f"{part:+.0%}".replace("-", "−") if round(part, 2) else "0%"
    if form == "chance":
        return "<1%" if part < 0.01 else ">99%" if part > 0.99 else f"{part:.0%}"
    return f"{written(100 * part, 'g')}%"


def _listed(values: Iterable[Any], form: str) -> str:
    joint, _, item_form = form.partition(":")
    if joint not in ("and", "or"):
        items = [written(each, form) for each in values]
        has_commas = current_language() != ENGLISH and any(map(_DECIMAL_COMMA.search, items))
        return ("; " if has_commas else ", ").join(items)
    from babel.lists import format_list

    items = [written(each, item_form) for each in values]
    return format_list(items, "or" if joint == "or" else "standard", _LOCALES[_language.get()])


@cache
def _symbols(language: str) -> dict[int, str]:
    if language == ENGLISH:
        return {}
    from babel.numbers import get_decimal_symbol

    # The Dutch point between thousands is a decimal point to every reader of English codes.
    return {ord("."): get_decimal_symbol(_LOCALES[language]), ord(","): "\N{NARROW NO-BREAK SPACE}"}


def _as_json(value: Any) -> Any:
    if isinstance(value, Phrase):
        return {"code": value.code} | _as_json(value.values)
    if isinstance(value, Estimate):
        return asdict(value)
    if isinstance(value, dict):
        return {name: _as_json(each) for name, each in value.items()}
    if isinstance(value, tuple):
        return [_as_json(each) for each in value]
    return value.isoformat() if isinstance(value, date) else value
