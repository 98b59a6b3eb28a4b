"""How KNMI names and arranges its bulk files."""

import re

FIRST_DECADE = 1951

_STATION_FILE = re.compile(r"(?:etmgeg|uurgeg)_(\d+)(?!\d)", re.IGNORECASE)


def daily_file(station: int) -> str:
    """The path of a station's daily file under a source.

    >>> daily_file(260)
    'daggegevens/etmgeg_260.zip'
    """
    return f"daggegevens/etmgeg_{station}.zip"


def hourly_file(station: int, decade: int) -> str:
    """`decade` is its first year, such as 2011."""
    return f"uurgegevens/uurgeg_{station}_{decade}-{decade + 9}.zip"


def decade_of(year: int) -> int:
    """The first year of the hourly file that holds this year.

    >>> decade_of(2020), decade_of(2021)
    (2011, 2021)
    """
    return year - (year - 1) % 10


def station_in_name(name: str) -> int | None:
    """The station that a file's name promises; only its content settles what it holds."""
    match = _STATION_FILE.match(name)
    return int(match[1]) if match else None
