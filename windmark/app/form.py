"""The form, read off the site file's model: a new key of that model is a new field."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from pipeline.jobs.draft import SITE_FILE_MODEL
from pipeline.reporting.words import say

Kind = Literal["text", "date", "number", "switch", "choice", "numbers", "names", "table", "rows"]

# These come first, in this order. Behind them stand the other required keys, and the rest is
# folded away. A table that is not named here shows all its keys.
_FIRST = {
    "": ("site", "building", "extension", "walls", "capacity"),
    "site": ("name", "terrain", "project", "client"),
    "building": ("built", "width_m", "depth_m", "height_m", "storeys", "bearing_deg"),
    "extension": ("storey_heights_m",),
    "walls": ("name", "direction", "share", "lever_arm_m", "piles_per_group"),
    "capacity": ("added_floor", "added_roof", "floors", "supports"),
    "capacity.floors": ("first_level", "last_level", "old", "new"),
    "capacity.supports": ("name", "area_m2", "piles", "other_permanent_kn", "pile_capacity_kn"),
    "timber_walls": ("name", "direction", "share"),
    "variants": ("name", "storey_heights_m"),
    "surfaces": ("roof", "pitch_deg", "parapet_m"),
    "dynamics": ("mass_kg_per_m", "frequency_hz", "damping_ratio", "use"),
}
_LAST = "report"
# These tables are on the page from the start, and count as absent while they are empty.
ALWAYS_SHOWN = ("site", "building", "extension", "report")
# These keys stand with another table than their own, where a user looks for them.
_GUESTS = {"site.project": "report", "site.client": "report"}
# The longer ending stands before the shorter.
_UNITS = {
    "_knm_rad": "kNm/rad",
    "_kg_per_m": "kg/m",
    "_n_mm2": "N/mm²",
    "_kn_m2": "kN/m²",
    "_n_mm": "N/mm",
    "_kn_m": "kN/m",
    "_m_s": "m/s",
    "_knm": "kNm",
    "_deg": "°",
    "_kn": "kN",
    "_hz": "Hz",
    "_mm": "mm",
    "_m2": "m²",
    "_m4": "m⁴",
    "_m": "m",
}
_SIMPLE_KINDS: dict[type, Kind] = {
    bool: "switch",
    float: "number",
    int: "number",
    date: "date",
    str: "text",
}


@dataclass(frozen=True)
class FormField:
    """`path` is such as `walls.share`. A choice with `fields` also takes that table."""

    path: str
    kind: Kind
    required: bool = True
    default: object = None
    choices: tuple[str | int, ...] = ()
    fields: tuple["FormField", ...] = ()

    @property
    def key(self) -> str:
        """Its own part of the path."""
        return self.path.rpartition(".")[2]

    @property
    def label(self) -> str:
        """From the catalogue, or else made of the key."""
        return words_for("label", self.path) or self.key.replace("_", " ").capitalize()

    def walk(self) -> Iterator["FormField"]:
        """Every field under this one."""
        for field in self.fields:
            yield field
            yield from field.walk()


@cache
def site_form() -> FormField:
    """The whole site file as one table."""
    return FormField("", "table", fields=fields_of(SITE_FILE_MODEL))


def fields_of(model: type[BaseModel], parent: str = "") -> tuple[FormField, ...]:
    """A key of a kind that no field can take, such as a path, is left out."""
    first = _FIRST.get(parent, ())
    found = (
        _field(f"{parent}.{info.alias or key}".lstrip("."), info)
        for key, info in model.model_fields.items()
    )
    rank = {key: index for index, key in enumerate(first)} | {_LAST: len(first) + 1}
    return tuple(sorted(filter(None, found), key=lambda each: rank.get(each.key, len(first))))


def described(table: FormField) -> list[dict[str, Any]]:
    """What the browser builds the fields of a table from, in the language of the moment."""
    first = _FIRST.get(table.path)
    return [
        {
            "key": field.key,
            "kind": field.kind,
            "label": field.label,
            "hint": words_for("hint", field.path),
            "one": words_for("one", field.path) or field.label,
            "unit": next((unit for end, unit in _UNITS.items() if field.key.endswith(end)), ""),
            "required": field.required,
            "fixed": field.path in ALWAYS_SHOWN,
            "host": _GUESTS.get(field.path),
            "folded": bool(first and field.key not in first and not field.required),
            "default": _in_short(field.default),
            "choices": [
                [each, words_for("choice", f"{field.path}.{each}") or str(each)]
                for each in field.choices
            ],
            "fields": described(field),
        }
        for field in table.fields
    ]


def words_for(family: str, path: str) -> str | None:
    """The words under the whole path, or else under the longest end of it that has any."""
    while path:
        try:
            return say(f"app.{family}.{path}")
        except LookupError:
            path = path.partition(".")[2]
    return None


def _in_short(default: object) -> object:
    return float(f"{default:.4g}") if isinstance(default, float) else default


def _field(path: str, info: FieldInfo) -> FormField | None:
    types = list(_alternatives(info.annotation))
    lists = [each for each in types if get_origin(each) is tuple]
    items = [item for each in lists for item in _alternatives(get_args(each)[0])]
    table = next((each for each in (*items, *types) if _is_a_table(each)), None)
    choices = tuple(
        word for each in types if get_origin(each) is Literal for word in get_args(each)
    )
    kind: Kind | None
    if lists:
        kind = "rows" if table else "numbers" if {float, int} >= set(items) else "names"
    elif choices or table:
        kind = "choice" if choices else "table"
    else:
        kind = next((name for each, name in _SIMPLE_KINDS.items() if each in types), None)
    if kind is None:
        return None
    default = info.default if isinstance(info.default, str | int | float) else None
    fields = fields_of(table, path) if table else ()
    return FormField(path, kind, info.is_required(), default, choices, fields)


def _alternatives(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for each in get_args(annotation):
            yield from _alternatives(each)
    elif annotation is not NoneType:
        yield annotation


def _is_a_table(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)
