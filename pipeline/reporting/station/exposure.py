"""The exposure correction on a station's page: the chain, and the roughness behind it."""

import math

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.projections.polar import PolarAxes

from pipeline.climate.station import exposure
from pipeline.climate.station.chain import Chain, Roughness
from pipeline.climate.station.sampling import year_ranges
from pipeline.reporting.render import figures
from pipeline.reporting.render.document import Figure, Panels, Paragraph, Section, Symbols, Table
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
    canvas = Canvas(figsize=(figures.HALF_WIDTH_IN, 3.0))
    axes = canvas.add_axes((0.1, 0.08, 0.8, 0.76), projection="polar")
    assert isinstance(axes, PolarAxes)
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    sectors = len(measured[-1].sectors_m)
    angles = np.radians(np.arange(sectors + 1) * 360 / sectors)
    first = [(measured[0], figures.MUTED)] if len(measured) > 1 else []
    for roughness, colour in [*first, (measured[-1], figures.MEASURED)]:
        around_m = np.clip(roughness.sectors_m, _SMOOTHEST_M, _ROUGHEST_M)
        radii = np.log10(np.append(around_m, around_m[0]))
        axes.plot(angles, radii, "o-", color=colour, markersize=2.5, label=_years(roughness))
    axes.set_ylim(math.log10(_SMOOTHEST_M) - 0.5, math.log10(_ROUGHEST_M))
    axes.set_yticks([-3, -2, -1, 0], [*map(written, (0.001, 0.01, 0.1)), "1 m"], fontsize=7)
    axes.set_xticks(np.radians([0, 90, 180, 270]), say("study.compass").split())
    axes.tick_params(axis="x", pad=0)
    axes.set_rlabel_position(15)
    axes.spines["polar"].set_visible(False)
    canvas.legend(loc="upper left", ncols=2)
    return figures.finish(canvas, Symbols(say("correction.rose")))


def _history(chain: Chain) -> Figure:
    labels = say("correction.year"), say("correction.factor")
    axes = figures.new_axes(*labels, width_in=figures.HALF_WIDTH_IN)
    for borrowed in False, True:
        if periods := [r for r in chain.roughness if (r.origin == "borrowed") == borrowed]:
            axes.hlines(
                [each.potential_factor for each in periods],
                [each.first_year - 0.5 for each in periods],
                [each.last_year + 0.5 for each in periods],
                colors=figures.MEASURED,
                linestyles="dotted" if borrowed else "solid",
                label=say("correction.borrowed" if borrowed else "correction.from-gusts"),
            )
    factors = [each.potential_factor for each in chain.roughness]
    axes.set_ylim(min(*factors, 1) - 0.06, max(*factors, 1) + 0.06)
    axes.axhline(1, color=figures.MUTED, linewidth=0.8)
    axes.locator_params(axis="y", steps=[1, 5, 10])
    axes.locator_params(axis="x", integer=True, nbins=5)
    figures.legend_above(axes)
    return figures.finish(axes, say("correction.history"))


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
