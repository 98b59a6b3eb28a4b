"""What to ask PDOK's Locatieserver, and which of its answers is the address that was meant."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.text import folded
from pipeline.geography.places import spellings_of
from pipeline.geography.register.building import as_bag_id

LONGEST_ADDRESS = 200
MOST_CANDIDATES = 10
_POSTCODE = re.compile(r"(?<![0-9])([0-9]{4}) ?([a-z]{2})(?![a-z0-9])")
_POINT = re.compile(r"POINT\(([0-9]{1,6}(?:\.[0-9]+)?) ([0-9]{6}(?:\.[0-9]+)?)\)")
_RANGE = re.compile(
    r"(?<![0-9])(([0-9]+) ?[a-z]?) ?(?:-|–|t/m|tm|t\.m\.|tot en met) ?([0-9]+)(?:[a-z]\b)?"
    r"(?: \(?(?:on)?even\b\)?)?",
    re.IGNORECASE,
)
_COUNTRY = re.compile(r"[ ,]+(?:nederland|(?:the )?netherlands|nl)\W*$")


@dataclass(frozen=True)
class Address:
    """An address of the BAG. Looking up its `label` finds it again."""

    label: str
    x_m: float
    y_m: float
    streets: tuple[str, ...]
    number: str
    postcode: str
    town: str
    municipality: str
    ids: tuple[str, ...]

    @classmethod
    def of(cls, document: Any) -> "Address | None":
        """From one of the Locatieserver's documents; None unless it is a placed address."""
        if not isinstance(document, dict) or document.get("type") != "adres":
            return None

        def text(name: str) -> str:
            return "".join(filter(str.isprintable, str(document.get(name, ""))))[:LONGEST_ADDRESS]

        if not (point := _POINT.fullmatch(text("centroide_rd"))):
            return None
        return cls(
            text("weergavenaam"),
            float(point[1]),
            float(point[2]),
            (text("straatnaam"), text("straatnaam_verkort")),
            text("huis_nlt") or text("huisnummer"),
            text("postcode"),
            text("woonplaatsnaam"),
            text("gemeentenaam"),
            (text("adresseerbaarobject_id"), text("nummeraanduiding_id")),
        )


class AmbiguousAddressError(InputError):
    """The text fits several addresses, or none exactly. `candidates` holds the likeliest."""

    def __init__(self, text: str, candidates: Sequence[Address]) -> None:
        self.text = text
        self.candidates = tuple(candidates[:MOST_CANDIDATES])
        listed = "".join(f"\n  {each.label}" for each in self.candidates)
        super().__init__(Phrase("lookup.error.ambiguous", text=text, listed=listed))

    def __reduce__(self) -> tuple[type, tuple[str, tuple[Address, ...]]]:
        return type(self), (self.text, self.candidates)


def address_query(text: str) -> list[tuple[str, str]]:
    """The parameters for the service's `free`. Only letters and digits of the text get in.

    >>> address_query("2513 aa 1")[:3]
    [('q', '*'), ('fq', 'postcode:2513AA'), ('fq', 'huisnummer:1')]
    >>> address_query('Dam 1" OR type:*')[0]
    ('q', 'dam 1 or type')
    """
    require_an_address(text)
    postcode, words = _parts(text)
    numbers = [word for word in words if word.isdecimal()]
    if bag_id := as_bag_id(text):
        field = "nummeraanduiding_id" if bag_id[4:6] == "20" else "adresseerbaarobject_id"
        asked = [("q", "*"), ("fq", f"{field}:{bag_id}")]
    elif postcode and len(numbers) == 1:
        asked = [("q", "*"), ("fq", f"postcode:{postcode}"), ("fq", f"huisnummer:{numbers[0]}")]
    else:
        free = " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text).lower()))
        asked = [("q", free), *([("fq", f"postcode:{postcode}")] if postcode else [])]
    return [*asked, ("fq", "type:adres"), ("rows", "100")]


def require_an_address(text: str) -> None:
    """Refuse what cannot be an address before anything leaves the machine."""
    if len(text) > LONGEST_ADDRESS:
        raise InputError(Phrase("lookup.error.long", limit=LONGEST_ADDRESS, length=len(text)))
    if re.fullmatch(r"[0-9]+(?:[.,][0-9]+)?E\+?[0-9]+", text.strip(), re.IGNORECASE):
        raise InputError(Phrase("lookup.error.rounded-id", text=text))
    if not as_bag_id(text) and not re.search("[a-z]", folded(text)):
        raise InputError(Phrase("lookup.error.no-address", text=text))


def first_of_range(text: str) -> str | None:
    """The first address of a range of house numbers; None if the text holds no range.

    >>> first_of_range("Plein 1940-1945 2 t/m 48 (even), Tiel"), first_of_range("Dam 12-2")
    ('Plein 1940-1945 2, Tiel', None)
    """
    ranges = [each for each in _RANGE.finditer(text) if int(each[2]) < int(each[3])]
    if not ranges:
        return None
    return text[: ranges[-1].start()] + ranges[-1][1].strip() + text[ranges[-1].end() :]


def choose_address(text: str, found: Sequence[Address]) -> Address:
    """The one address that the text spells out. The service's own ranking can lead astray."""
    exact = list({each.label: each for each in found if _is_meant(text, each)}.values())
    if len(exact) == 1:
        return exact[0]
    if not found or (as_bag_id(text) and not exact):
        raise InputError(Phrase("lookup.error.not-found", text=text))
    numbers = {word for word in _parts(text)[1] if word.isdecimal()}
    words = set(_words(text))

    def distance(address: Address) -> tuple[int, bool]:
        named = words.intersection(_words(address.label)) - numbers
        return -len(named), numbers.isdisjoint(_words(address.number))

    raise AmbiguousAddressError(text, exact or sorted(found, key=distance))


def likely_addresses(text: str, addresses: Iterable[Address]) -> list[Address]:
    """Those that share the most words with the text, as the service would offer them."""
    postcode, words = _parts(text)
    bag_id = as_bag_id(text)

    def shared(address: Address) -> int:
        common = set(words) & set(_parts(address.label)[1])
        named = address.postcode == postcode or any(len(word) > 3 for word in common)
        return 1 if bag_id in address.ids else (len(common) + 1) * named

    scores = {address: shared(address) for address in addresses}
    best = max(scores.values(), default=0)
    return [address for address, score in scores.items() if score == best > 0]


def _is_meant(text: str, address: Address) -> bool:
    if bag_id := as_bag_id(text):
        return bag_id in address.ids
    if _words(text) == _words(address.label):
        return True
    postcode, words = _parts(text)
    if postcode and postcode != address.postcode:
        return False
    streets = [*filter(None, address.streets), *([""] if postcode else [])]
    towns = ("", *spellings_of([address.town, address.municipality]))
    number = address.number
    return any(
        _joined(words) == _joined(_words(" ".join(order)))
        for street in streets
        for town in towns
        for order in ((street, number, town), (number, street, town), (town, street, number))
    )


def _parts(text: str) -> tuple[str | None, list[str]]:
    """The postcode, and the other words and numbers."""
    plain = _COUNTRY.sub("", folded(text))
    if not (found := [*_POSTCODE.finditer(plain)]):
        return None, _words(plain)
    last = found[-1]
    return (last[1] + last[2]).upper(), _words(f"{plain[: last.start()]} {plain[last.end() :]}")


def _words(text: str) -> list[str]:
    return re.findall("[a-z]+|[0-9]+", folded(text))


def _joined(words: list[str]) -> str:
    """Spaces between letters do not count, but 1-2 is not 12."""
    return "".join(f" {word} " if word.isdecimal() else word for word in words)
