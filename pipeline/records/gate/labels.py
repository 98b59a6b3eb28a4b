"""What the labels of rows tell: the year of each, and whether they are of one place."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.gate.speeds import unit_in
from pipeline.records.tabular.tables import listing, plain_name
from pipeline.records.tabular.times import YEARS, month_number, year_and_month

_STATION = re.compile(
    r"(weather |weer|meet)?(stations?|stn|site|location|locatie|mast|tower|sensor|logger|device"
    r"|instrument|anemometer|channel|plaats|place|standort|airport|turbine|buoy|(meet)?punt|ort)"
    r" ?(id|code|name|naam|number|nummer|nr|no)?|icao|wmo( id)?|usaf|wban"
)
_HEIGHT = re.compile(
    r"((sensor|measure?ment|measuring|mast|anemometer|hub|wind|meet|mess) ?)?"
    r"(height|hoogte|h(ö|oe)he|hgt|level|z)( agl| above ground)?( ?[(\[]?(m|ft)[)\]]?)?"
)
_IDENTITY = re.compile(r"name|naam|id|serial( ?(number|no))?|city|stad|town")
_UNIT = re.compile(r"((wind|speed|gust|value|wind ?speed) ?)?(units?|uom|eenheid|einheit)")
_YEAR_NAME = re.compile(r"\b(year|yr|yy(yy)?|season|seizoen|winter)\b|ja(ar|hr)\b")
_TIME_NAME = re.compile(r"dat[eu]|time|tijd|day|dag|month|maand|period|yyyy|when|^index$")
_PART_NAME = re.compile(
    r"\b(month|maand|monat|mon?|mm|week|wk|day|dag|tag|doy|quarter|kwartaal|hour|uur|season)\b"
)
_YEAR = re.compile(r"(?<![\d.,])(1[7-9]\d\d|2[01]\d\d)(?!\d)")
_MONTH_AND_YEAR = re.compile(r"(?:([a-z]{3,9})[-/ .']+|\d\d?/)(\d\d)|(\d\d)[-/ ]([a-z]{3,9})")
_MOST = 0.8
_LONGEST_CYCLE = 12

_Moment = tuple[int, int | None]


def names_station(name: str) -> bool:
    """Whether a column of this name says which station or sensor a row is of.

    >>> names_station("STATIONS_ID"), names_station("storm name")
    (True, False)
    """
    return bool(_STATION.fullmatch(plain_name(name)))


def names_height(name: str) -> bool:
    """Whether a column of this name may say at which height a row was measured."""
    return bool(_HEIGHT.fullmatch(plain_name(name)))


def may_name_station(name: str) -> bool:
    """Whether a column of this name tells the station, if it holds only a few labels."""
    return bool(_IDENTITY.fullmatch(plain_name(name)))


def names_unit(name: str) -> bool:
    """Whether a column of this name gives each row's unit."""
    return bool(_UNIT.fullmatch(plain_name(name)))


def cycles(cells: Sequence[str], longest: int) -> bool:
    """Whether a few labels take turns, as in A, B, A, B."""
    length = len(set(cells))
    if not 2 <= length <= longest or len(cells) < 3 * length:
        return False
    changes = sum(before != after for before, after in pairwise(cells))
    returns = sum(before == after for before, after in zip(cells, cells[length:], strict=False))
    return changes >= _MOST * (len(cells) - 1) and returns >= _MOST * (len(cells) - length)


def unit_of_rows(subject: str, name: str, cells: Iterable[str]) -> str:
    """The one unit that the column `name` holds, as it is written there."""
    units = {unit_in(cell) or cell.casefold(): cell for cell in dict.fromkeys(cells) if cell}
    if len(units) > 1:
        raise InputError(
            f"{subject} holds values in several units: '{name}' has "
            f"{listing(list(units.values()))}. Convert them to one."
        )
    return next(iter(units.values()), "")


def check_labels(subject: str, labels: Mapping[str, Sequence[str]]) -> tuple[bool, list[Notice]]:
    """Refuse more than one row a year. Gives whether any label tells the years, and warnings."""
    for name in filter(names_unit, labels):
        unit_of_rows(subject, name, labels[name])
    dated = {name: found for name, cells in labels.items() if (found := _moments(name, cells))}
    places = next((name for name, cells in labels.items() if _are_places(name, cells)), None)
    if any(map(_one_a_year, dated.values())):
        return True, [Notice("several-places", subject=subject, column=places)] if places else []
    if places:
        raise InputError(
            f"{subject} holds several stations or heights: '{places}' has "
            f"{listing(list(dict.fromkeys(labels[places])))}. Give the maxima of one."
        )
    remedy = (
        "Keep each year's highest. Or take the maxima from the record: ingest it with --mast, "
        "or write fit(windmark.extremes(series))."
    )
    for name, moments in dated.items():
        counts = Counter(year for year, _ in moments)
        ((year, count),) = counts.most_common(1)
        # A calendar year can hold the maxima of two storm years, but then another holds none.
        fits = count == 2 and len(moments) <= max(counts) - min(counts) + 2
        if not fits or moments[0][1]:
            raise InputError(
                f"{subject} is a record, not one maximum a year: by '{name}', {year} has {count} "
                f"values. {remedy}"
            )
    if dated:
        return True, [Notice("year-twice", subject=subject, year=str(year))]
    if part := next((name for name, cells in labels.items() if _counts_on(name, cells)), None):
        raise InputError(
            f"{subject} is a record, not one maximum a year: '{part}' runs "
            f"{listing(labels[part][:3])} and so on. {remedy}"
        )
    return False, []


def _are_places(name: str, cells: Sequence[str]) -> bool:
    count = len(set(cells) - {""})
    are_few = (names_height(name) or may_name_station(name)) and count <= len(cells) / 3
    return count > 1 and (names_station(name) or are_few)


def _moments(name: str, cells: Sequence[str]) -> list[_Moment]:
    """The year of each row, with the month where there is one; none if the column has no years."""
    name = plain_name(name)
    is_year = bool(_YEAR_NAME.search(name))
    is_time = is_year or bool(_TIME_NAME.search(name))
    if is_year:
        # A spreadsheet may give the year on its first row alone.
        last = ""
        cells = [last := cell or last for cell in cells]
    read = {cell: _moment(cell.lower()[:60], is_year, is_time) for cell in set(cells)}
    moments = [moment for cell in cells if (moment := read[cell])]
    is_constant = len(read) == 1 and not is_year
    return moments if len(moments) >= _MOST * len(cells) and not is_constant else []


def _moment(cell: str, is_year: bool, is_time: bool) -> _Moment | None:
    cell = re.sub(r"^(\d+)[.,]0+$", r"\1", cell)
    if re.fullmatch(r"\d{4}", cell) and int(cell) in YEARS:
        return int(cell), None
    if re.fullmatch(r"\d{6}", cell) and int(cell[:4]) in YEARS and 1 <= int(cell[4:]) <= 12:
        return int(cell[:4]), int(cell[4:])
    if is_year and (short := re.fullmatch(r"'?(\d{1,3})([-/]\d\d)?", cell)):
        return int(short[1]), None
    if is_time and (fraction := re.fullmatch(r"(\d{4})[.,]\d+", cell)) and _YEAR.match(cell):
        return int(fraction[1]), None
    if is_time and (dotted := re.fullmatch(r"(0?[1-9]|1[0-2])\.(19\d\d|20\d\d)", cell)):
        return int(dotted[2]), int(dotted[1])
    # A bare number is a date only if it is long, or if the column is named so.
    number = re.fullmatch(r"(\d+)([.,]\d+)?", cell)
    if number and len(number[1]) < (5 if is_time else 8):
        return None
    if found := year_and_month(cell):
        return found
    if not number and (year := _YEAR.search(cell)):
        return int(year[0]), None
    if number and is_time and len(cell) == 6 and int(cell[:4]) in YEARS:
        return int(cell[:4]), None
    short = _MONTH_AND_YEAR.fullmatch(cell)
    if short and (month_number(short[1] or short[4] or "") or (is_time and "/" in cell)):
        return int(short[2] or short[3]), None
    return None


def _one_a_year(moments: Sequence[_Moment]) -> bool:
    """Whether the rows fall in different years, in whichever month a year may start."""
    months = [12 * year + (month or 1) for year, month in moments]
    return any(len({(m + start) // 12 for m in months}) == len(months) for start in range(12))


def _counts_on(name: str, cells: Sequence[str]) -> bool:
    """The month of each year's maximum jumps about; the months of a record follow each other."""
    is_part = bool(_PART_NAME.search(plain_name(name)))
    digits = [re.sub(r"^[a-z]+ ?(?=\d)|[.,]0+$", "", cell.lower())[:9] for cell in cells]
    numbers = [int(d) if d.isdecimal() and is_part else month_number(d) for d in digits]
    steps = sum(bool(a and b) and b in (1, (a or 0) + 1) and a != b for a, b in pairwise(numbers))
    return steps > _MOST * len(cells) or (
        cycles(cells, _LONGEST_CYCLE) and (is_part or not cells[0][:1].isdigit())
    )
