"""The start of a mast's table: its layout, and which column holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, takewhile

from pipeline.records.gate.speeds import unit_in
from pipeline.records.masts.layouts import (
    DIRECTION,
    GUST,
    SPEED,
    TABLE,
    Layout,
    logger_layout,
    service_layout,
)
from pipeline.records.masts.statements import height_in
from pipeline.records.options import Mast
from pipeline.records.tabular.tables import fields_of, first_lines, plain_name, splits
from pipeline.records.tabular.texts import Text

_QUALIFIER = r"( ?[(\[].*| (utc|gmt|cet|local|start|begin|end|iso)\S*)?"
_MOMENT = re.compile(
    r"((start|begin|end|local|utc|obs|observation) ?)?"
    r"(date ?([/&]|and)? ?time ?(stamp)?|time ?stamp|tmstamp|datum ?/? ?tijd|tijdstip|valid)"
    + _QUALIFIER
)
_DATE = re.compile(r"(date|datum)" + _QUALIFIER)
_CLOCK = re.compile(r"((start|begin|end|local|utc) ?)?(time|tijd|zeit|hhmm)" + _QUALIFIER)
_PARTS = [
    re.compile(names + _QUALIFIER)
    for names in (
        "(year|jaar|jahr|yr|yyyy)",
        "(month|maand|monat|mo)",
        "(day|dag|tag|dy|doy|jday|day.of.year|julian.day)",
        "(hour|uur|stunde|hr|hh|hour minute)",
        "(minute|minuut|min)",
    )
]
_IS_VALUE = re.compile(r"[-+]?\d[\d.,:/ tTzZ+-]*")
_WIND = {"ws", "wspd", "spd", "speed", "wind", "windspeed", "anem", "snelheid", "windsnelheid"}
_GUSTS = {"gust", "gusts", "gst", "stoot", "windstoot", "windgust"}
_PEAKS = {"max", "maximum", "peak"}
_DIRECTIONS = {"dir", "direction", "vane", "wd", "wdir", "winddir", "richting", "windrichting"}
_OTHERS = {"sd", "std", "stdev", "dev", "sigma", "min", "minimum", "lull", "ti", "turbulence"}
_OTHERS |= {"vertical", "u", "ux", "uy", "uz", "tmx", "tmn", "time", "chill", "run", "flag", "qc"}
_OTHERS |= {"quality", "status", "diag", "count", "height", "shear", "power", "sound"}
_MOST_ROWS_UNDER, _FIRST_ROWS, _WIDEST = 3, 60, 1000


@dataclass(frozen=True)
class Heading:
    layout: Layout = TABLE
    preamble: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    descriptions: dict[str, str] = field(default_factory=dict)
    """Each column's name with all that the file says of it, such as its unit and height."""
    first_rows: list[list[str]] = field(default_factory=list)

    def described(self, name: str) -> str:
        """Of a column, named in any letter case."""
        plain = {plain_name(known): words for known, words in self.descriptions.items()}
        return self.descriptions.get(name) or plain.get(plain_name(name), name)

    def time_columns(self) -> tuple[str, ...]:
        """Those that give the time, in the order that --time-column takes them."""
        for flags in (0, re.IGNORECASE):
            fixed = [_named(self.names, re.compile(name, flags)) for name in self.layout.times]
            if fixed and all(fixed):
                return tuple(names[0] for names in fixed)
        return _time_columns(self.names)

    def columns(self, role: str) -> list[str]:
        """Those that may hold the speed, the gust or the direction."""
        if self.layout.columns:
            pattern = self.layout.columns[role]
            return _named(self.names, re.compile(pattern, re.IGNORECASE)) if pattern else []
        found = [name for name, words in self.descriptions.items() if _role(name, words) == role]
        # NRG's Gust is over 3 seconds, and its Max over one.
        return [name for name in found if _GUSTS & _words(name)] or found

    def companion(self, role: str, speed: str) -> str | None:
        """The gust of the same sensor as `speed`, or the direction from the nearest height."""
        height_m, names = height_in(self.described(speed)), self.columns(role)
        names = [name for name in names if name != speed or self.layout.packed]
        heights_m = {name: height_in(self.described(name)) for name in names}
        if role == DIRECTION:
            return min(
                names, key=lambda n: abs((heights_m[n] or 0) - (height_m or 0)), default=None
            )
        names = [name for name in names if heights_m[name] == height_m]
        if len(self.columns(SPEED)) > 1 and not self.layout.columns:
            names = [name for name in names if _sensor(name) == _sensor(speed)]
        elif not names and len(heights_m) == 1 and None in heights_m.values():
            names = list(heights_m)
        return names[0] if len(names) == 1 else None


def read_heading(text: Text, mast: Mast) -> Heading:
    """Of the first header with the speed that `mast` names, or else with a time and any wind."""
    lines = first_lines(text)
    for number, line in enumerate(lines):
        if not re.search(r"[^\W\d]{2}", line) and not mast.speed_column:
            continue
        for separator, names in splits(line):
            if len(names) > _WIDEST or not _may_be_header(names, separator, line, mast):
                continue
            heading = _heading(lines, number, separator, names)
            if mast.speed_column or heading.columns(SPEED) or heading.columns(GUST):
                return heading
    return Heading()


def _may_be_header(names: list[str], separator: str, line: str, mast: Mast) -> bool:
    if separator == " " and "=" in line:
        return False
    if given := [name for name in (*mast.time_columns, mast.speed_column) if name]:
        return set(map(plain_name, given)) <= set(map(plain_name, names))
    if service_layout(names):
        return True
    # Prose splits on spaces too.
    is_split = separator != " " or not re.search(r"[,;|.:]", line)
    return is_split and not any(map(_IS_VALUE.fullmatch, names)) and bool(_time_columns(names))


def _heading(lines: list[str], number: int, separator: str, names: list[str]) -> Heading:
    preamble = lines[:number]
    filled = (line for line in lines[number + 1 :] if line.strip(' \t",;'))
    below = list(islice(filled, _FIRST_ROWS))
    rows = [fields_of(line, separator) for line in below]
    under = list(takewhile(lambda row: not any(map(_IS_VALUE.fullmatch, row)), rows))
    channels = _channels(preamble)
    descriptions = {}
    for position, name in enumerate(names):
        cells = [row[position] for row in under[:_MOST_ROWS_UNDER] if len(row) == len(names)]
        channel = re.match(r"(?i)ch(\d{1,3})(?=[a-z])", name)
        words = [name, *cells, channels.get(int(channel[1]), "") if channel else ""]
        descriptions[name] = " | ".join(filter(None, words))
    layout = service_layout(names) or logger_layout(preamble, names)
    comments = [line for line in below[: len(under)] if line.startswith("#")]
    return Heading(layout, preamble + comments, names, descriptions, rows[len(under) :])


def _channels(preamble: Sequence[str]) -> dict[int, str]:
    """NRG's older loggers number their columns, and describe each channel above the table."""
    channels: dict[int, str] = {}
    current = None
    for line in preamble:
        words = " ".join(re.sub(r'[\t;"]|,(?!\d)|(?<!\d),', " ", line[:200]).split())
        if number := re.fullmatch(r"Channel #? ?(\d{1,3})", words):
            current = int(number[1])
        elif current and (fact := re.fullmatch(r"(?:Description|Height|Units) (.*)", words)):
            channels[current] = f"{channels.get(current, '')} | {fact[1]}"
    return channels


def _named(names: Sequence[str], pattern: re.Pattern[str]) -> list[str]:
    return [name for name in names if pattern.fullmatch(name)]


def _time_columns(names: Sequence[str]) -> tuple[str, ...]:
    plain = {plain_name(name): name for name in reversed(names)}

    def first(pattern: re.Pattern[str]) -> list[str]:
        return [plain[name] for name in _named(list(plain), pattern)[-1:]]

    if moment := first(_MOMENT):
        return tuple(moment)
    year, month, day, hour, minute = map(first, _PARTS)
    date = first(_DATE) or (year + month + day if year and day else [])
    return tuple(date + (first(_CLOCK) or (hour + minute if date and hour else [])))


def _words(heading: str) -> set[str]:
    heading = re.sub(r"\d+[ _-]?min", " ", heading)
    return set(re.findall("[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower()))


def _role(name: str, description: str) -> str | None:
    words = _words(description)
    if words & _OTHERS or _words(name) & {"date", "timestamp"}:
        return None
    if words & _DIRECTIONS:
        return None if words & (_GUSTS | _PEAKS) else DIRECTION
    if not (words & (_WIND | _GUSTS) or unit_in(description)):
        return None
    return GUST if words & (_GUSTS | _PEAKS) else SPEED


def _sensor(name: str) -> str:
    """A column's name without the statistic that it holds."""
    statistics = r"avg|average|mean|maximum|max|gusts?|peak|s_wvt|speed|spd"
    return re.sub(rf"{statistics}|[\W_]", "", name.lower())
