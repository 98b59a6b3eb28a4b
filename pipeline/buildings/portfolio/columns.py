"""The columns of a list of buildings, by their Dutch and English names, and their cells."""

import re

from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.text import folded
from pipeline.records.tabular.cells import NO_VALUE
from pipeline.records.tabular.tables import Positions

# Each is a pattern for a name without its spaces, punctuation, accents and unit.
_NAMES = {
    "id": "id|nr|no|nummer|number|code|kenmerk|ref(erence|erentie)?|vhe(nr|nummer)?"
    "|(complex|object|gebouw|building|blok|block|asset|project)(id|nr|no|nummer|number|code)",
    "name": "naam|name|complex|gebouw|building|blok|block|object"
    "|(complex|object|gebouw|building|blok|block|project)(naam|name)|naam(complex|gebouw)",
    "description": "omschrijving|description",
    "bag_id": "bag(id|nr|nummer|code)?|(bag)?(pand|building)identificatie|identificatie"
    "|(bag)?pand(id|nr|nummer)?|bagbuildingid|bagidentificatie|bagidpand",
    "dwelling_id": "(bag)?(verblijfsobject|vbo|nummeraanduiding)(id|identificatie)?",
    "address": "(volledig|full|street|bezoek)?(adres|address)|straat(en)?huisnummer",
    "street": "straat(naam)?|street(name)?|openbareruimte(naam)?",
    "number": "huis(nummer|nr)|hnr|(house|street)(number|no|nr)",
    "letter": "(huis|house)?letter",
    "addition": "(huis(nummer|nr))?(toevoeging|toev)|addition|suffix",
    "postcode": "postcode|pc6?|postalcode|zip(code)?",
    "town": "(woon)?plaats(naam)?|stad|town|city|place",
    "municipality": "gemeente(naam)?|municipality",
    "province": "provincie|province",
    "wind_area": "wind(gebied|area|zone)",
    "terrain": "terr(ein|ain)(categorie|category|type)?",
    "latitude": "lat(itude)?|breedtegraad",
    "longitude": "lon(g|gitude)?|lng|lengtegraad",
    "rd_x_m": "(rd)?x(rd)?(coordinaat|coordinate)?",
    "rd_y_m": "(rd)?y(rd)?(coordinaat|coordinate)?",
    "built": "(oorspronkelijk)?bouwjaar|opleverjaar|jaar|(year)?built|year(ofconstruction)?"
    "|(construction|build|building)year",
    "design_code": "(design|original)code|ontwerpnorm",
    "height_m": "(gebouw|bouw|dak|totale)?hoogte|(building|roof|total)?height",
    "length_m": "(gebouw)?lengte|(building)?length",
    "width_m": "(gebouw)?breedte|(building)?width",
    "depth_m": "(gebouw)?diepte|(building)?depth",
    "bearing_deg": "bearing",
    "storeys": "(aantal)?((bouw|woon)?lagen|verdiepingen|etages)"
    "|(numberof|noof)?(storeys|stories|floors)",
    "add_storeys": "(add|added|extra)(storeys|stories|floors)|(extra|optop)(bouw)?lagen|optoppen",
}
NUMBERS = {"latitude", "longitude", "built", "storeys", "add_storeys"} | {
    key for key in _NAMES if key.endswith(("_m", "_deg"))
}
_WHOLE = {"built", "storeys", "add_storeys"}
_NAMING_A_BUILDING = {"bag_id", "dwelling_id", "address", "street", "postcode"}
_SIZES = {"height_m", "length_m", "width_m", "depth_m", "storeys"}
_METRES = {"m": 1.0, "m1": 1.0, "meter": 1.0, "meters": 1.0, "metres": 1.0, "cm": 0.01, "mm": 0.001}
_UNIT = re.compile(rf"(?<![a-z])(?:in )?({'|'.join(_METRES)}|deg|ft|feet)\W*$")
_NUMBER = re.compile(r"([-+]?[0-9]+(?:[.,][0-9]+)*(?:e[-+]?[0-9]{1,2})?) ?(m\.?|meters?|°)?")
# The ways to keep a spreadsheet from taking an id for a number.
_KEPT_AS_TEXT = re.compile(r"""^(?:="(.*)"|'(.*)'|'([0-9].*))$""")
# 1005 and 9999 are the BAG's own ways to say so.
_NO_YEAR = ("0", "1005", "9999")
# About a year, a span of years, or a date. The earliest year tells the code of the design.
_LOOSE_YEAR = re.compile(
    r"(?:(?:ca\.?|circa|c\.|±|\+/-|~) ?|[0-9]{1,2}[-/][0-9]{1,2}[-/])?([12][0-9]{3})"
    r"(?: ?[-–/] ?([12][0-9]{3})|-[0-9]{2}-[0-9]{2})?(?: 00:00(?::00)?)?"
)
_DUTCH_TERRAINS = {"kust": "coast", "onbebouwd": "rural", "bebouwd": "urban"}


def column_of(name: str) -> str | None:
    """The key of the column with this heading.

    >>> [column_of(name) for name in ("Hoogte (m)", "BAG pand-ID", "Huisnr.", "Hoogte NAP")]
    ['height_m', 'bag_id', 'number', None]
    """
    bare = re.sub("[^a-z0-9]", "", _UNIT.sub("", _folded(name)))
    return next((key for key, names in _NAMES.items() if re.fullmatch(names, bare)), None)


def columns_in(header: list[str]) -> Positions | None:
    """Where each known column stands; None for a line that is no header of a list."""
    if any(name[:1].isdecimal() for name in header[:2]):
        return None
    keys = [column_of(name) if len(name) < 60 else None for name in header]
    # After a street or a postcode, "Nr" is the house's.
    for at, name in enumerate(header[1:], start=1):
        is_bare = re.fullmatch(r"(nr|no|nummer|number)\W*", _folded(name))
        if is_bare and keys[at - 1] in ("street", "postcode", "address") and "number" not in keys:
            keys[at] = "number"
    known = {key for key in keys if key}
    if not (known & _NAMING_A_BUILDING or len(known & _SIZES) > 1 or header == ["id"]):
        return None
    for key in known - {"id", "name", "description"}:
        first, *others = (name for name, each in zip(header, keys, strict=True) if each == key)
        if others:
            raise InputError(Phrase("screen.error.same-columns", first=first, second=others[0]))
    return {key: keys.index(key) for key in sorted(known)}


def value_of(key: str, cell: str, heading: str) -> str | float | None:
    """A cell as the site file takes it, or None if it is empty or says so.

    >>> value_of("height_m", "12,5 m", "Hoogte"), value_of("width_m", "11400", "Breedte [mm]")
    (12.5, 11.4)
    """
    text = " ".join("".join(each if each.isprintable() else " " for each in cell).split())
    text = _KEPT_AS_TEXT.sub(r"\1\2\3", text)
    if re.search(NO_VALUE, text) or text.lower() in ("onbekend", "unknown"):
        return None
    if key == "built":
        if text in _NO_YEAR:
            return None
        if found := _LOOSE_YEAR.fullmatch(text.lower()):
            return min(int(year) for year in found.groups() if year)
    if key == "terrain":
        return _DUTCH_TERRAINS.get(text.lower().removesuffix(" gebied"), text)
    if key not in NUMBERS:
        # A table that went through pandas writes 12 as 12.0.
        return re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)
    digits = re.sub(r"(?<=[0-9]) (?=[0-9]{3}\b)", "", _folded(text))
    found, unit = _NUMBER.fullmatch(digits), _UNIT.search(_folded(heading))
    number = _number(found[1], key) if found else None
    if not found or number is None or (key in _WHOLE and not number.is_integer()):
        kind = "whole" if key in _WHOLE else "number"
        raise InputError(Phrase(f"screen.error.{kind}", cell=text[:40], column=heading))
    if key in _WHOLE:
        return int(number)
    if not (unit and key.endswith("_m")) or found[2]:
        return number
    if unit[1] not in _METRES:
        raise InputError(Phrase("screen.error.unit", column=heading))
    return round(number * _METRES[unit[1]], 3)


def _number(text: str, key: str) -> float | None:
    """Of two different marks the last is decimal. A lone one is too, except in a year."""
    marks = re.findall("[.,]", text)
    if len(set(marks)) == 2 or (key == "built" and re.fullmatch(r"[12][.,][0-9]{3}", text)):
        text = text.replace(marks[0], "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def _folded(name: str) -> str:
    return folded(name).replace("_", " ")
