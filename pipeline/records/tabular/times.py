"""Cells of text to dates and times. A date that can be read in two ways is refused."""

import calendar
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.records.options import DateOrder
from pipeline.records.tabular.tables import TextTable, plain_name

DAY_S, HOUR_S = 86_400, 3_600
YEARS = range(1700, 2200)

_EPOCH = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH_DAYS = 25_569
_MONTHS = [
    "jan",
    "feb",
    "mar|maa|mrt|mär",
    "apr",
    "may|mei|mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct|okt",
    "nov",
    "dec|dez",
]
_WEEKDAY = r"^(mon|tue|wed|thu|fri|sat|sun|(ma|di|wo|do|vr|za|zo)([a-z]*dag)?\b)[a-z]*\W+"
_DATE_AND_CLOCK = (
    r"^(.*?\d\.?)(?:[t_,\s]+|\sat\s)"
    r"(\d\d?[:hu]\d\d.*|\d\d?\.\d\d(?:\.\d\d)?|\d{6}z?)$"
)
# Only after a date that starts with its year can bare digits not be the year.
_DATE_AND_BARE_HOUR = r"^(\d{8}|\d{4}-\d\d-\d\d)[t_ ](\d\d?)(z?)$"
_DATE_AND_BARE_CLOCK = r"^(\d{8}|\d{4}-\d\d-\d\d)[t_ ](\d\d)(\d\dz?)$"
_PLAIN_DATE = r"^(?:[0-9]{8}|[0-9]{4}-[0-9]{2}-[0-9]{2})$"
_WHOLE_NUMBER = r"^(\d+)[.,]0+$"
_CLOCK = re.compile(
    r"(\d{1,2})[:.hu]?(\d\d)(?:[:.]?(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*"
    r"(z|utc|gmt|cet|cest|mez|mesz)?\s*(?:([-+])(\d\d?):?(\d\d)?)?"
)
_DAY_OF_YEAR = re.compile(
    r"doy|jday|julian.*|day.?of.?(the.)?year|year.?day|yday|day.?n[or]|dag.?n.*"
)
_DAY, _MONTH = re.compile(r"day|dag|tag|dd?|dy"), re.compile(r"month|maand|monat|mon?|mm?")
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "mez": 1, "mesz": 2}


@dataclass(frozen=True)
class Times:
    seconds: IntArray
    """Since 1970, on the clock that the file is written in."""
    offsets_s: FloatArray
    """How far that clock is ahead of UTC; NaN where the cell does not say."""


def read_times(table: TextTable, column: str, order: DateOrder | None) -> Times:
    """A column of dates, with or without a time of day."""
    if (plain := _plain_days(table.cells[column])) is not None:
        return Times(plain * DAY_S, np.full(len(plain), np.nan))
    cells = table.cells[column].str.to_lowercase()
    cells = cells.str.replace(_DATE_AND_BARE_HOUR, "${1} ${2}:00${3}")
    cells = cells.str.replace(_DATE_AND_BARE_CLOCK, "${1} ${2}:${3}")
    parts = cells.str.extract_groups(_DATE_AND_CLOCK).struct.unnest()
    days, clocks = parts["1"].fill_null(cells), parts["2"].fill_null("0:00")
    order = order or _date_order(table, column, days)
    fault = "is not a date. Write it as 1990-01-25, or remove the row."
    midnight = _read_each(table, column, days, lambda day: (_day_s(day, order),), fault)
    fault = "has no valid time of day. Correct it."
    clock = _read_each(table, column, clocks, _clock_s, fault)
    return Times(np.rint(midnight[:, 0] + clock[:, 0]).astype(np.int64), clock[:, 1])


def read_clock(table: TextTable, column: str) -> Times:
    """A column of times of day: 13:10, 1310, or the hour alone."""
    # A workbook holds a time of day as a moment of its day zero, and 24:00 as its day one.
    cells = table.cells[column].str.to_lowercase().str.replace(r"^1900-01-01 00:", "24:")
    cells = cells.str.replace(r"^\d{4}-\d\d-\d\d[t ]", "").str.replace(r"^(\d+)[.,]0$", "${1}")
    cells = cells.str.replace(r"^(\d\d?) ?([ap]m)$", "${1}:00${2}")
    is_half = cells.str.contains(r"\.50$")
    if is_half.any() and cells.str.contains(r"^\d\d?\.[05]0$").all():
        raise table.fault(
            is_half.arg_true()[0], column, "may be half past or ten to. Write it as 13:30."
        )
    if cells.str.contains(r"^\d{1,2}$").all():
        cells += ":00"
    elif cells.str.contains(r"^\d{1,4}$").all():
        cells = cells.str.zfill(4)
    fault = "is not a time of day. Write it as 13:00, or as the hour alone."
    clock = _read_each(table, column, cells, _clock_s, fault)
    return Times(np.rint(clock[:, 0]).astype(np.int64), clock[:, 1])


def read_split_times(table: TextTable, columns: Sequence[str], order: DateOrder | None) -> Times:
    """A date in one column or three, then a time of day in none, one, or as hour and minute.

    The date may also be a year and the day of that year.
    """
    if _has_day_of_year(table, columns):
        return _with_clock(table, _read_days_of_year(table, *columns[:2]), columns[2:])
    # Three columns are a date's parts, or else a date, an hour and a minute.
    starts_with_part = table.cells[columns[0]].head(1).str.contains(r"^\w{1,4}([.,]0+)?$").all()
    count = 3 if len(columns) > 3 or (len(columns) == 3 and starts_with_part) else 1
    day, clock = columns[:count], columns[count:]
    names = [plain_name(table.names[column]) for column in day]
    if count == 3 and _DAY.fullmatch(names[1]) and _MONTH.fullmatch(names[2]):
        day = [day[0], day[2], day[1]]
    return _with_clock(table, read_times(_joined(table, day, "-"), day[0], order), clock)


def month_number(word: str) -> int | None:
    """From 1 to 12, for a month's name in English, Dutch or German; None for another word."""
    return next((n for n, names in enumerate(_MONTHS, 1) if word[:3] in names.split("|")), None)


def year_and_month(text: str) -> tuple[int, int] | None:
    """Of a date in lower case, with day and month in either order; None if it is no date."""
    day = parts[1] if (parts := re.match(_DATE_AND_CLOCK, text)) else text
    for order in (DateOrder.DMY, DateOrder.MDY):
        with suppress(ValueError):
            found = date.fromordinal(_EPOCH + int(_day_s(day, order) // DAY_S))
            return found.year, found.month
    return None


def _with_clock(table: TextTable, days: Times, clock: Sequence[str]) -> Times:
    if not clock:
        return days
    of_day = read_clock(_joined(table, clock, ":"), clock[0])
    return Times(days.seconds // DAY_S * DAY_S + of_day.seconds, of_day.offsets_s)


def _has_day_of_year(table: TextTable, columns: Sequence[str]) -> bool:
    if len(columns) < 2 or not table.cells[columns[0]].str.contains(r"^\d{4}([.,]0+)?$").all():
        return False
    second, *rest = (plain_name(table.names[column]) for column in columns[1:])
    if _DAY_OF_YEAR.fullmatch(second) or not rest:
        return True
    if _DAY.fullmatch(second):
        return not _MONTH.fullmatch(rest[0])
    return bool((table.cells[columns[1]].cast(pl.Float64, strict=False) > 31).any())


def _read_days_of_year(table: TextTable, year: str, day: str) -> Times:
    """Day 1 is 1 January, and day 1.5 its noon."""

    def read(text: str) -> tuple[float]:
        years, days = text.replace(",", ".").split(" ", 1)
        return (_day_of_year_s(int(years[:4]), float(days)),)

    cells = table.cells[year] + " " + table.cells[day]
    fault = "is no day of that year. Correct it."
    seconds = _read_each(table, day, cells, read, fault)[:, 0]
    # Four decimals of a day are 9 seconds, so a fraction is rounded to the minute.
    return Times(np.rint(seconds / 60).astype(np.int64) * 60, np.full(len(cells), np.nan))


def _day_of_year_s(year: int, day: float) -> float:
    if not 1 <= day < 366 + calendar.isleap(year):
        raise ValueError(day)
    return _midnight_s(year, 1, 1) + (day - 1) * DAY_S


def _joined(table: TextTable, columns: Sequence[str], mark: str) -> TextTable:
    """The table with these columns written as one, in the place of the first."""
    if len(columns) == 1:
        return table
    parts = pl.col(*columns).str.replace(_WHOLE_NUMBER, "${1}").str.replace(r"^\d$", "0${0}")
    cells = table.cells.with_columns(pl.concat_str(parts, separator=mark).alias(columns[0]))
    name = mark.join(table.names[column] for column in columns)
    return replace(table, cells=cells, names=table.names | {columns[0]: name})


def _plain_days(cells: pl.Series) -> IntArray | None:
    """Days since 1970, all at once, if every cell is a date such as 19900125 or 1990-01-25."""
    if cells.has_nulls() or not cells.str.contains(_PLAIN_DATE).all():
        return None
    dates = cells.str.replace_all("-", "", literal=True).str.to_date("%Y%m%d", strict=False)
    if dates.has_nulls() or not dates.dt.year().is_between(YEARS[0], YEARS[-1]).all():
        return None
    return dates.to_physical().to_numpy().astype(np.int64)


def _read_each(
    table: TextTable,
    column: str,
    cells: pl.Series,
    read: Callable[[str], tuple[float, ...]],
    fault: str,
) -> FloatArray:
    """Read each distinct text once: a long record repeats its dates and its times of day."""
    distinct = cells.unique(maintain_order=True)
    values = []
    for text in distinct:
        try:
            values.append(read(text))
        except ValueError:
            raise table.fault((cells == text).arg_true()[0], column, fault) from None
    rows = cells.replace_strict(distinct, pl.int_range(len(distinct), eager=True))
    return np.array(values, dtype=np.float64).take(rows.to_numpy(), axis=0)


def _date_order(table: TextTable, column: str, days: pl.Series) -> DateOrder:
    """The order that the column as a whole proves, as by a day above 12."""
    two_digit_year = days.str.contains(r"^\d\d?[-/. ]+(\d\d?|[a-z]+)[-/. ]+\d\d$")
    if two_digit_year.any():
        raise table.fault(
            two_digit_year.arg_true()[0],
            column,
            "has a year of two digits. Give --date-order dmy, mdy or ymd; "
            "the year is then taken to lie in the past hundred years.",
        )
    parts = days.str.extract_groups(
        r"(?:^|[a-z,] )(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{4}$"
    ).struct.unnest()
    first, second = (part.cast(pl.Int8, strict=False) for part in parts)
    day_first, month_first = (first > 12).sum(), (second > 12).sum()
    if not day_first and not month_first and (first != second).any():
        raise table.fault(
            (first != second).arg_true()[0],
            column,
            "may be day-month or month-day. Give --date-order dmy or --date-order mdy.",
        )
    if day_first and month_first:
        odd = first > 12 if day_first < month_first else second > 12
        raise table.fault(
            odd.arg_true()[0],
            column,
            "has day and month in another order than other rows. Write all dates as 1990-01-25.",
        )
    return DateOrder.MDY if month_first else DateOrder.DMY


def _day_s(text: str, order: DateOrder) -> float:
    # Python reads the digits of every script, but `_date_order` cannot weigh those.
    if re.search(r"[^\D0-9]", text):
        raise ValueError(text)
    if re.fullmatch(r"\d\d([., ]\d{3}){2}", text):
        text = re.sub(r"\D", "", text)
    if ordinal := re.fullmatch(r"((?:19|20)\d\d)[-/ ]?(\d{3})", text):
        return _day_of_year_s(int(ordinal[1]), int(ordinal[2]))
    if re.fullmatch(r"-?\d+([.,]\d+)?(e\+?\d+)?", text):
        return _number_s(float(text.replace(",", ".")))
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", re.sub(_WEEKDAY, "", text))
    parts = re.findall(r"\d+|[a-z]+", text)
    if len(parts) != 3:
        raise ValueError(text)
    if parts[0].isdigit() and (
        len(parts[0]) == 4 or (order is DateOrder.YMD and len(parts[2]) < 4)
    ):
        year, month, day = parts
    elif parts[0].isalpha() or (order is DateOrder.MDY and parts[1].isdigit()):
        month, day, year = parts
    else:
        day, month, year = parts
    if month.isalpha():
        month = str(month_number(month))
    if len(year) == 2:
        this_year = date.today().year
        year = str(this_year - (this_year - int(year)) % 100)
    return _midnight_s(int(year), int(month), int(day))


def _number_s(number: float) -> float:
    """A spreadsheet's count of days, YYYYMMDD[HH[MM[SS]]], or Unix time in s or ms."""
    if 366 < number < 80_000 and not (number.is_integer() and int(number) in YEARS):
        return (number - _SPREADSHEET_EPOCH_DAYS) * DAY_S
    if not number.is_integer():
        raise ValueError(number)
    digits = str(int(number))
    if len(digits) == 8 or (len(digits) in (10, 12, 14) and digits[:2] in ("19", "20")):
        midnight = _midnight_s(int(digits[:4]), int(digits[4:6]), int(digits[6:8]))
        return midnight + _clock_s(digits[8:].ljust(6, "0"))[0]
    if 1e8 <= abs(number) < 4e9:
        return number
    if 1e10 <= abs(number) < 4e12:
        return number / 1000
    raise ValueError(number)


def _midnight_s(year: int, month: int, day: int) -> float:
    if year not in YEARS or max(month, day) > 31:
        raise ValueError(year)
    return (date(year, month, day).toordinal() - _EPOCH) * DAY_S


def _clock_s(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the offset from UTC if the text has one."""
    if not (clock := _CLOCK.fullmatch(text)):
        raise ValueError(text)
    hour, minute, second, half, zone, sign, zone_hours, zone_minutes = clock.groups()
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    seconds = hours * HOUR_S + int(minute) * 60 + float((second or "0").replace(",", "."))
    if seconds > DAY_S or int(minute) > 59:
        raise ValueError(text)
    if sign:
        return seconds, int(f"{sign}1") * (int(zone_hours) * HOUR_S + int(zone_minutes or 0) * 60)
    return seconds, _ZONE_HOURS[zone] * HOUR_S if zone else np.nan
