"""Municipalities and provinces by name, and their wind areas under NEN-EN 1991-1-4/NB."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from pipeline.codes.eurocode.dutch_annex import BASIC_SPEEDS_M_S
from pipeline.core.errors import nearest
from pipeline.core.faults import FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.text import folded

# From the windiest down.
AREAS = tuple(BASIC_SPEEDS_M_S)

PROVINCE_AREAS = {
    **dict.fromkeys(
        ("Flevoland", "Fryslân", "Groningen", "Noord-Holland", "Zeeland", "Zuid-Holland"), "II"
    ),
    **dict.fromkeys(
        ("Drenthe", "Gelderland", "Limburg", "Noord-Brabant", "Overijssel", "Utrecht"), "III"
    ),
}

# The annex draws a line; these lie wholly north of it or on a Wadden island.
_AREA_I = frozenset(
    {
        *("Alkmaar", "Bergen (NH.)", "Castricum", "Den Helder", "Dijk en Waard", "Drechterland"),
        *("Enkhuizen", "Heiloo", "Hollands Kroon", "Hoorn", "Koggenland", "Medemblik", "Opmeer"),
        *("Schagen", "Stede Broec", "Texel", "Vlieland", "Terschelling", "Ameland"),
        "Schiermonnikoog",
    }
)

# Municipalities in area II that took in a neighbour from north of the line.
MERGED_ACROSS_THE_LINE = {"Purmerend": "Beemster", "Edam-Volendam": "Zeevang"}
# Het Hogeland holds the islands of Rottum.
PARTLY_IN_AREA_I = frozenset({*MERGED_ACROSS_THE_LINE, "Het Hogeland"})

_OTHER_NAMES = {
    "'s-Gravenhage": ("Den Haag", "The Hague"),
    "'s-Hertogenbosch": ("Den Bosch",),
    "Nuenen, Gerwen en Nederwetten": ("Nuenen",),
    "Fryslân": ("Friesland",),
    "Noord-Brabant": ("Brabant", "North Brabant"),
    "Noord-Holland": ("North Holland",),
    "Zuid-Holland": ("South Holland",),
}
_PARTS = {
    **{former: name for name, former in MERGED_ACROSS_THE_LINE.items()},
    **dict.fromkeys(("Graft-De Rijp", "Schermer"), "Alkmaar"),
    **dict.fromkeys(("Heerhugowaard", "Langedijk"), "Dijk en Waard"),
    "Hoek van Holland": "Rotterdam",
    "IJmuiden": "Velsen",
    "Scheveningen": "'s-Gravenhage",
}


@cache
def municipality_provinces() -> dict[str, str]:
    """The province of every municipality of 2025, in CBS's spelling."""
    listed = tomllib.loads((files(__package__) / "municipalities.toml").read_text("utf-8"))
    return {name: province for province, names in listed.items() for name in names}


def municipality_area(name: str) -> str:
    """The wind area of a municipality in CBS's spelling, by NEN-EN 1991-1-4/NB, figure NB.1.

    >>> [municipality_area(name) for name in ("Texel", "Rotterdam", "Venlo")]
    ['I', 'II', 'III']
    """
    return "I" if name in _AREA_I else PROVINCE_AREAS[municipality_provinces()[name]]


def find_municipality(text: str, province: str | None = None, *, key: str = "") -> str:
    """CBS's spelling of a name. The province tells namesakes apart; `key` is where a fault lies.

    >>> find_municipality("den haag"), find_municipality("Bergen", "Limburg")
    ("'s-Gravenhage", 'Bergen (L.)')
    """
    known = municipality_provinces()
    matches = _matches(text, known)
    matches = [name for name in matches if known[name] == province] or matches
    if len(matches) > 1:
        cause = Phrase("place.namesakes", text=text, first=matches[0], second=matches[1])
        raise FaultyInputError.at(key, cause)
    if matches:
        return matches[0]
    if parts := _matches(text, _PARTS):
        remedy = Phrase("place.part-of", municipality=_PARTS[parts[0]])
    elif _matches(text, PROVINCE_AREAS):
        remedy = Phrase("place.is-a-province")
    else:
        remedy = _nearest(text, known) or Phrase("place.not-the-town")
    raise FaultyInputError.at(key, Phrase("place.no-municipality", text=text, remedy=remedy))


def find_province(text: str, *, key: str = "") -> str:
    """CBS's spelling of a province; `key` is where a fault lies.

    >>> find_province("friesland")
    'Fryslân'
    """
    if matches := _matches(text, PROVINCE_AREAS):
        return matches[0]
    remedy = _nearest(text, PROVINCE_AREAS) or Phrase("place.choose", names=sorted(PROVINCE_AREAS))
    raise FaultyInputError.at(key, Phrase("place.no-province", text=text, remedy=remedy))


def _nearest(text: str, names: Iterable[str]) -> Phrase | None:
    name = nearest(text, spellings_of(names))
    return Phrase("place.did-you-mean", name=name) if name else None


def spellings_of(names: Iterable[str]) -> list[str]:
    """The names, each with those that people also use for it."""
    return [spelling for name in names for spelling in (name, *_OTHER_NAMES.get(name, ()))]


def _matches(text: str, names: Iterable[str]) -> list[str]:
    """Whatever the case, accents and punctuation, and with or without CBS's "(NH.)"."""
    wanted = _folded(text)
    return [
        name
        for name in names
        if wanted in map(_folded, (*spellings_of([name]), name.partition(" (")[0]))
    ]


@cache
def _folded(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", folded(text))
