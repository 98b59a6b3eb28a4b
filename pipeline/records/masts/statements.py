"""What a file says of itself, above its table or in the names of its columns."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import TypeVar
from zoneinfo import ZoneInfo

from pipeline.records.gate.speeds import other_unit_in, unit_in
from pipeline.records.options import Stamp, Unit
from pipeline.records.tabular.tables import plain_name, splits
from pipeline.records.tabular.times import HOUR_S

Zone = str | int
"""An IANA name, or the seconds that a clock is ahead of UTC."""

_FOOT_M = 0.3048
_LONGEST_LINE = 300
_NUMBER = r"[-+]?\d{1,9}(?:[.,]\d+)?"
_PAIR = re.compile(r"([^:=\t;,]+)[:=\t;,]+(.*)")
_ZONE_KEY = re.compile(
    r"time.?zone|^tz|^zone$|tijd.?zone|zeit.?zone|(utc|gmt|time|clock).?offset|offset.(from|to).(utc|gmt)"
)
_TIME_WORD = re.compile(
    r"time|stamp|clock|\bhours\b|\bdates\b|tijd|zeit|interval|\b(utc|gmt|ces?t)\b"
)
_UNIT_WORD = re.compile(r"(?i)unit|eenheid|einheit|speed|snelheid|wind|values")
_SETTING = re.compile(r"(?i)threshold|offset|scale|slope|calm")
# Windows names a zone by its winter offset and its cities, with or without summer time.
_WINDOWS_ZONE = re.compile(r"\((utc|gmt)[-+\d:]*\) (?!coord)[a-z]+,")
_MOMENT = re.compile(r"\d[-/.]\d\d?[-/.]\d|(?<![-+\d])(?<![-+] )\d\d?:\d\d")
_OFFSET = r"([-+]) ?(\d\d?)(?::?([0-5]\d)|[.,](\d+))?(?!\d)"
_ZONE_HOURS = {"utc": 0, "gmt": 0, "ut": 0, "zulu": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
_LOCAL = re.compile(
    r"(?<![a-z])(lo[ck]al|lokale|plaatselijke|ortszeit|ls?t|[ecmp][sd]t|bst|[ew]es?t|(nz|ak|a[ecw])[sd]t|dutch|central.eur\w*"
    r"|nederlandse|amsterdam|(winter|zomer|summer|standard).?(time|tijd))(?![a-z])"
)
_SUMMER = re.compile(
    r"(?<!no )(?<!without )(\bdst\b|daylight|summer.?time|zomertijd)(?!\W*(no|off))"
)
_STAMP_WORDS = {
    Stamp.START: re.compile(
        r"(?<![a-z])(start(s|ing|tijd)?|begin(s|ning|tijd)?|label\W+left)(?![a-z])|beginn\b|anfang"
    ),
    Stamp.END: re.compile(r"(?<![a-z])(end(s|ing|e)?|eind(e|tijd)?|label\W+right)(?![a-z])"),
}
_STEP_WORD = re.compile(r"stamp|step|interval|period|stempel|each|label|mark|refer|indicat")
_HEIGHT_KEY = re.compile(
    r"((sensor|measure?ment|measuring|mast|anemometer|hub|meet|mess) ?)?(height|hoogte|höhe)"
    r"( above ground( level)?| agl)?( ?[(\[]?(m|ft)[)\]]?)?"
)
_HEIGHT_IN_PROSE = re.compile(
    r"(?i:measured|gemeten|wind|speeds?|anemometer|sensor)\b.*?\b(?i:at|op) (.*)"
)
_HEIGHT = re.compile(r"(?<![\d.,])(\d{1,3}(?:[.,]\d+)?) ?(m|ft)(?![a-z/]|[_ ]s(?![a-z]))")
_STATION_KEYS = ("station name", "site name", "station", "site", "site description", "site desc")
_NO_VALUE_KEY = re.compile(r"(missing|no ?data|invalid|fill|null)( (data|values?|code|flag))*")

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Statements:
    """Each is None if the file is silent on it, or says several things."""

    zone: Zone | None = None
    unclear_zone: str | None = None
    """A line that speaks of the clock but does not settle it."""
    stamp: Stamp | None = None
    unit: Unit | None = None
    other_unit: str | None = None
    """One that windmark does not read."""
    no_value: float | None = None
    station: str | None = None
    height_m: float | None = None
    latitude: float | None = None
    longitude: float | None = None


def read_statements(preamble: Sequence[str]) -> Statements:
    """From the lines above a table, be they sentences, keys with values, or a small table.

    >>> found = read_statements(["Time Zone:\\tUTC+1:00", "Latitude = N 52° 6.0'"])
    >>> found.zone, found.latitude
    (3600, 52.1)
    """
    lines = [line[:_LONGEST_LINE].replace('"', "").strip("# \t;,") for line in preamble]
    pairs = list(_pairs(lines))

    def stated(is_key: Callable[[str], object], read: Callable[[str], _Value]) -> _Value | None:
        return _only(read(value) for key, value in pairs if is_key(key))

    # A line with a date or a time of day tells when the file was made, or which period it holds.
    prose = [
        line for line in lines if not _MOMENT.search(line) and "utc_offset" not in line.lower()
    ]
    on_time = [line for line in prose if _TIME_WORD.search(line.lower())]
    on_unit = [line for line in prose if _UNIT_WORD.search(line) and not _SETTING.search(line)]
    zone, unclear = _zone(pairs, on_time)
    heights = [
        height_in(f"{value} {'ft' if 'ft' in key else 'm'}")
        for key, value in pairs
        if _HEIGHT_KEY.fullmatch(key)
    ] or [height_in(found[1]) for line in prose if (found := _HEIGHT_IN_PROSE.search(line))]
    names = (stated(wanted.__eq__, lambda name: name or None) for wanted in _STATION_KEYS)
    return Statements(
        zone=zone,
        unclear_zone=unclear,
        stamp=_only(stamp_in(line) for line in on_time if _STEP_WORD.search(line.lower())),
        unit=_only(map(unit_in, on_unit)),
        other_unit=None if any(map(unit_in, on_unit)) else _only(map(other_unit_in, on_unit)),
        no_value=stated(_NO_VALUE_KEY.fullmatch, number_in),
        station=next(filter(None, names), None),
        height_m=_only(heights),
        latitude=stated(re.compile(r"(site )?lat(itude)?( .*)?").fullmatch, _degrees),
        longitude=stated(re.compile(r"(site )?lon(g|gitude)?( .*)?").fullmatch, _degrees),
    )


def names_zone(name: str) -> bool:
    """Whether a key or a column of this name holds a time zone."""
    return bool(_ZONE_KEY.search(plain_name(name)))


def zone_in(words: str) -> Zone | None:
    """The one zone that these words name.

    >>> [zone_in(each) for each in ("time (GMT-03:30)", "tijd_CET", "in Europe/Amsterdam", "t")]
    [-12600, 3600, 'Europe/Amsterdam', None]
    """
    for name in re.findall(r"[A-Z][a-z]+(?:/[A-Za-z_]+)+(?:[-+]\d+)?", words):
        try:
            return ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            continue
    words = words.lower().replace("−", "-").replace("–", "-")
    hours = {_ZONE_HOURS[w] for w in re.findall("[a-z]+", words) if w in _ZONE_HOURS}
    if hours >= {1, 2}:
        return "Europe/Amsterdam"
    if (_SUMMER.search(words) and 2 not in hours) or _WINDOWS_ZONE.search(words):
        return None
    if offsets := re.findall(rf"(?:utc|gmt|ut) ?{_OFFSET}", words):
        return _only(_offset_s(*offset) for offset in offsets)
    is_shifted = re.search(r"ahead|behind|plus|minus", words)
    return hours.pop() * HOUR_S if len(hours) == 1 and not is_shifted else None


def zone_under(key: str, value: str) -> Zone | None:
    """The zone that stands under a key or in a column for it, where a bare number will do."""
    value = value.replace("−", "-").strip()
    if re.search(r"sec|\(s\)", key) and re.fullmatch(r"[-+]?\d{1,5}(\.0+)?", value):
        return int(float(value))
    if "min" in key and re.fullmatch(r"[-+]?\d{1,3}(\.0+)?", value):
        return 60 * int(float(value))
    if bare := re.fullmatch(rf"{_OFFSET} ?(?:h\w*)?", re.sub(r"^(?=\d)", "+", value)):
        return _offset_s(*bare.groups())
    return 0 if value.upper() == "Z" else zone_in(value)


def speaks_of_local_time(words: str) -> bool:
    """Whether the words say that a clock is not UTC, even if they do not say what it is."""
    return bool(_LOCAL.search(words.lower()))


def stamp_in(words: str) -> Stamp | None:
    """The end of an interval that the words name.

    >>> stamp_in("TIMESTAMP_START"), stamp_in("HourEnding"), stamp_in("weekend")
    (<Stamp.START: 'start'>, <Stamp.END: 'end'>, None)
    """
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", words).lower()
    words = re.sub(r"\b(not|niet|rather than)\b[^,.;]*", "", words)
    return _only(stamp for stamp, pattern in _STAMP_WORDS.items() if pattern.search(words))


def height_in(words: str) -> float | None:
    """The height in a heading, in m.

    >>> height_in("Ch1_Anem_58.50m_S_Avg_m/s"), height_in("Spd80mN"), height_in("mean 10min")
    (58.5, 80.0, None)
    """
    if not (found := _HEIGHT.search(words)):
        return None
    height_m = round(float(found[1].replace(",", ".")) * (_FOOT_M if found[2] == "ft" else 1), 2)
    return height_m if 1 <= height_m <= 300 else None


def number_in(cell: str) -> float | None:
    """The cell as a number, with a decimal point or comma."""
    return float(cell.replace(",", ".")) if re.fullmatch(_NUMBER, cell) else None


def _only(values: Iterable[_Value | None]) -> _Value | None:
    distinct = {value for value in values if value is not None}
    return distinct.pop() if len(distinct) == 1 else None


def _pairs(lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    for number, line in enumerate(lines):
        if "utc_offset_seconds" in line.lower() and (split := next(splits(line), None)):
            # Open-Meteo has a table of places, whose names of zones tell less than its offsets.
            for row in takewhile(lambda row: re.match(r"-?\d", row), lines[number + 1 :]):
                cells = zip(split[1], dict(splits(row)).get(split[0], ()), strict=False)
                yield from ((plain_name(k), v) for k, v in cells if "timezone" not in k.lower())
        elif pair := _PAIR.match(line):
            yield plain_name(pair[1]), " ".join(pair[2].strip(" \t;,:=").split())


def _zone(
    pairs: Sequence[tuple[str, str]], on_time: Sequence[str]
) -> tuple[Zone | None, str | None]:
    said = {
        f"{key}: {value}": zone_under(key, value)
        for key, value in pairs
        if value and names_zone(key) and len(key.split()) <= 4
    } or {line: zone for line in on_time if (zone := zone_in(line)) is not None}
    said = said or dict.fromkeys(filter(speaks_of_local_time, on_time))
    if len(zones := set(said.values())) == 1 and None not in zones:
        return zones.pop(), None
    return None, next(iter(said), None)


def _offset_s(sign: str, hours: str, minutes: str | None, fraction: str | None) -> int | None:
    seconds = round(float(f"{hours}.{fraction or 0}") * HOUR_S) + 60 * int(minutes or 0)
    return int(f"{sign}{seconds}") if seconds <= 14 * HOUR_S else None


def _degrees(value: str) -> float | None:
    """From 52.1, N 52.1, 4.3 W, or degrees with minutes and seconds."""
    parts = [float(part.replace(",", ".")) for part in re.findall(r"\d{1,3}(?:[.,]\d+)?", value)]
    if not 1 <= len(parts) <= 3 or any(part % 1 for part in parts[:-1]):
        return None
    size = round(sum(part / 60**place for place, part in enumerate(parts)), 6)
    is_negative = re.search(r"^[-−]|(?<![a-z])(s|w|south|west)(?![a-z])", value.lower())
    # A logger that was never told where it stands writes zeros.
    return (-size if is_negative else size) if 0 < size <= 180 else None
