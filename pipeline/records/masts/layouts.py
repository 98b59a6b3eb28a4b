"""The tables of loggers and weather services, and what each settles without saying it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from pipeline.records.options import Averaging, Stamp, Unit

SPEED, GUST, DIRECTION = "speed", "gust_m_s", "direction_deg"


@dataclass(frozen=True)
class Layout:
    """Without `columns`, a layout is a logger's, whose columns are known by their words."""

    key: str
    """Of its name in the catalogue."""
    mark: str
    """Patterns with spaces between them. Each must be found in the header's names, or else in the
    preamble, which are put in lower case and joined by |."""
    times: tuple[str, ...] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    """For the speed, the gust and the direction, a pattern of the column's name."""
    packed: Mapping[str, str] = field(default_factory=dict)
    """For each of those, a pattern whose group is the number, where a cell holds more."""
    unit: Unit | None = None
    averaging: Averaging | None = None
    zone: int | None = None
    stamp: Stamp | None = None
    height_m: float | None = None
    """The service's standard, which a station may depart from."""
    are_reports: bool = False
    """Rows are reports of a moment: irregular, with gaps between them, and at times repeated."""


def _roles(speed: str, gust: str = "", direction: str = "") -> dict[str, str]:
    return {SPEED: speed, GUST: gust, DIRECTION: direction}


_DWD = Layout("dwd", "", ("mess_datum",), unit=Unit.M_S, zone=0, stamp=Stamp.END, height_m=10)
_METAR = Layout(
    "metar", "", unit=Unit.KNOTS, averaging=Averaging.TEN_MINUTES, height_m=10, are_reports=True
)
_WIND_GROUP = r"\d{6}Z(?: AUTO| COR)* %s%sKT\b"
_MODEL = Layout("open-meteo", "", ("time",), averaging=Averaging.HOUR, stamp=Stamp.END)

LAYOUTS = (
    replace(
        _DWD,
        mark=r"\|mess_datum\| \|ff_10\|",
        columns=_roles("ff_10", "fx_10", "dd_10"),
        averaging=Averaging.TEN_MINUTES,
    ),
    replace(
        _DWD,
        mark=r"\|mess_datum\| \|f\|",
        columns=_roles("f", direction="d"),
        averaging=Averaging.HOUR,
    ),
    replace(
        _DWD,
        mark=r"\|mess_datum\| \|ff\|",
        columns=_roles("ff", direction="dd"),
        averaging=Averaging.TEN_MINUTES,
    ),
    replace(
        _DWD,
        mark=r"\|mess_datum\| \|fx(_10|_911)?\|",
        columns=_roles("fx(_10|_911)?", direction="dx_10"),
        averaging=Averaging.GUST,
    ),
    replace(
        _METAR,
        key="isd",
        mark=r"\|date\| \|wnd\|",
        times=("date",),
        columns=_roles("wnd", "oc1", "wnd"),
        # Quality codes 3 and 7 mean erroneous.
        packed=_roles(r",(\d{4}),[^37]$", r"^(\d{4}),[^37]$", r"^([0-3]\d\d),[^37],"),
        unit=Unit.TENTHS,
        zone=0,
    ),
    Layout(
        "gsod",
        r"\|date\| \|mxspd\|",
        ("date",),
        _roles("mxspd", "gust"),
        unit=Unit.KNOTS,
        averaging=Averaging.TEN_MINUTES,
        height_m=10,
    ),
    Layout(
        "ndbc",
        r"\|yy(yy)?\|mm\|dd\|hh\|mm\|wd(ir)?\|wspd\|",
        ("YY|YYYY", "MM", "DD", "hh", "mm"),
        _roles("wspd", "gst", "wd|wdir"),
        unit=Unit.M_S,
        zone=0,
        stamp=Stamp.END,
    ),
    replace(_METAR, mark=r"\|valid \|sknt\|", columns=_roles("sknt", "gust", "drct")),
    replace(
        _METAR,
        mark=r"\|valid \|sped\|",
        columns=_roles("sped", "gust_mph", "drct"),
        unit=Unit.MPH,
    ),
    replace(
        _METAR,
        mark=r"\|observation_time\| \|wind_speed_kt\|",
        columns=_roles("wind_speed_kt", "wind_gust_kt", "wind_dir_degrees"),
    ),
    replace(
        _METAR,
        mark=r"\|metar\|",
        columns=_roles("metar", "metar", "metar"),
        packed=_roles(
            _WIND_GROUP % (r"\S{3}", r"(\d{2,3})(?:G\d{2,3})?"),
            _WIND_GROUP % (r"\S{3}", r"\d{2,3}G(\d{2,3})"),
            _WIND_GROUP % (r"(\d{3})", r"(?:0[1-9]|[1-9]\d{1,2})(?:G\d{2,3})?"),
        ),
    ),
    replace(
        _MODEL,
        mark=r"\|time\| \|wind_?(speed|gusts)_\d+m(_max)?\s\(",
        columns=_roles(
            r"wind_?speed_\d+m(_max)? \(.*",
            r"wind_?gusts_\d+m(_max)? \(.*",
            r"wind_?direction_\d+m(_dominant)? \(.*",
        ),
    ),
    Layout("toa5", r"\|toa5\b", stamp=Stamp.END),
    Layout("windographer", r"windographer|time.stamps.indicate"),
    Layout("nrg", r"symphonie|^\|sdr\b|\|ch\d+_anem_|\|ch\d+avg\|", stamp=Stamp.START),
)
TABLE = Layout("table", "")
"""Any other table."""


def service_layout(names: Sequence[str]) -> Layout | None:
    """The weather service that writes a header with these names."""
    return _first([layout for layout in LAYOUTS if layout.columns], names)


def logger_layout(preamble: Sequence[str], names: Sequence[str]) -> Layout:
    """The logger or program that writes this start of a file."""
    lines = [line.strip('" \t') for line in preamble[:50] if line.strip(' \t",;')]
    return _first([layout for layout in LAYOUTS if not layout.columns], [*lines, *names]) or TABLE


def _first(layouts: Sequence[Layout], words: Sequence[str]) -> Layout | None:
    joined = f"|{'|'.join(words)}|".lower()
    fitting = (each for each in layouts if all(re.search(p, joined) for p in each.mark.split()))
    return next(fitting, None)
