"""How KNMI names and arranges its bulk files."""

import re

FIRST_DECADE = 1951

_STATION_FILE = re.compile(r"(?:etmgeg|uurgeg)_(\d+)(?!\d)", re.IGNORECASE)


def daily_file(station: int) -> str:
    return f"daggegevens/etmgeg_{station}.zip"


def hourly_file(station: int, decade: int) -> str:
    """`decade` is its first year, such as 2011."""
    return f"uurgegevens/uurgeg_{station}_{decade}-{decade + 9}.zip"


def decade_of(year: int) -> int:
    return year - (year - 1) % 10


def station_in_name(name: str) -> int | None:
    """The station that a file's name promises; only its content settles what it holds."""
    match = _STATION_FILE.match(name)
    return int(match[1]) if match else None
