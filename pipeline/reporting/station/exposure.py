"""The exposure correction on a station's page: the chain, and the roughness behind it."""

import math

import numpy as np

from pipeline.climate.station import exposure
from pipeline.climate.station.chain import Chain, Roughness
from pipeline.climate.station.sampling import year_ranges
from pipeline.reporting.render.chart import DOTTED, Chart, Pen, Rose
from pipeline.reporting.render.document import Figure, Panels, Paragraph, Section, Symbols, Table
from pipeline.reporting.render.svg import MEASURED, MUTED
from pipeline.reporting.words import say, written

_SMOOTHEST_M, _ROUGHEST_M = 1e-4, 2.0
_PERIOD_COLUMNS = ("years", "origin", "gust-factor", "roughness", "to-potential")


def exposure_section(chain: Chain) -> Section:
    """The steps from the measured speed to the basic wind, and the roughness behind them."""
    links = [
        (
            Symbols(link.words),
            written(link.factor, ".3f") if link.factor else "",
            written(link.speed_m_s, ".1f"),
        )
        for link in chain.links
    ]
    header = [say(f"correction.column.{name}") for name in ("step", "factor", "speed")]
    blocks = (
        Paragraph(say("correction.meaning")),
        Table(header, links, "<>>", _doubt(chain)),
        Panels([_rose(chain), _history(chain)]),
        Section(say("correction.by-period"), [_periods(chain)], folded=True),
    )
    return Section(say("correction.title"), blocks)


def _doubt(chain: Chain) -> str:
    sentences = [say("correction.height", height=chain.height.words)]
    if chain.height_readings_m_s:
        speeds = dict(zip(("at_10_m_s", "as_listed_m_s"), chain.height_readings_m_s, strict=True))
        sentences.append(say("correction.readings", listed_m=chain.height.listed_m, **speeds))
    sentences.append(say("correction.error", error=math.hypot(chain.own_sd, chain.shared_sd)))
    return " ".join(sentences)


def _rose(chain: Chain) -> Figure:
    measured = [
        each
        for each in chain.roughness
        if each.origin != "borrowed" and each.last_year - each.first_year >= 2
    ] or [chain.roughness[-1]]
    rings = {_radius(each_m): written(each_m) for each_m in (0.001, 0.01, 0.1)}
    compass = say("study.compass").split()
    chart = Rose(rings | {_radius(1): "1 m"}, _radius(_ROUGHEST_M), compass, height_in=3)
    first = [(measured[0], MUTED)] if len(measured) > 1 else []
    for roughness, colour in [*first, (measured[-1], MEASURED)]:
        radii = np.array([*map(_radius, roughness.sectors_m), _radius(roughness.sectors_m[0])])
        points = chart.around(np.linspace(0, 360, len(radii)), radii)
        chart.line(*points, Pen(colour), _years(roughness))
        chart.dots(*points, colour, 3.5)
    return chart.finish(Symbols(say("correction.rose")))


def _radius(roughness_m: float) -> float:
    """On a logarithmic scale, with the smoothest a little way out from the centre."""
    return 0.5 + math.log10(min(max(roughness_m, _SMOOTHEST_M), _ROUGHEST_M) / _SMOOTHEST_M)


def _history(chain: Chain) -> Figure:
    chart = Chart(say("correction.year"), say("correction.factor"), height_in=3)
    chart.horizontal(1, Pen(MUTED, 0.8))
    for each in sorted(chain.roughness, key=lambda each: each.origin == "borrowed"):
        borrowed = each.origin == "borrowed"
        chart.line(
            [each.first_year - 0.5, each.last_year + 0.5],
            [each.potential_factor] * 2,
            Pen(MEASURED, dashes=DOTTED if borrowed else ()),
            say("correction.borrowed" if borrowed else "correction.from-gusts"),
        )
    chart.y.lowest, chart.y.highest = min(chart.y.values) - 0.06, max(chart.y.values) + 0.06
    chart.x.whole = True
    return chart.finish(say("correction.history"))


def _periods(chain: Chain) -> Table:
    rows = [
        (
            _years(each),
            written(each.origin, "@correction.origin"),
            written(each.gust_factor, ".2f"),
            written(each.overall_m, f".{max(1 - math.floor(math.log10(each.overall_m)), 0)}f"),
            written(each.potential_factor, ".3f"),
        )
        for each in chain.roughness
    ]
    header = [Symbols(say(f"correction.column.{name}")) for name in _PERIOD_COLUMNS]
    caption = say("correction.formula", height_m=chain.height.used_m, c=exposure.GUST_CONSTANT)
    return Table(header, rows, "<<>>>", Symbols(caption))


def _years(roughness: Roughness) -> str:
    return written(year_ranges(range(roughness.first_year, roughness.last_year + 1)))
