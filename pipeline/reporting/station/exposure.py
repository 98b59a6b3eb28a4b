"""The exposure correction on a station's page: the chain, and the roughness behind it."""

import math

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.projections.polar import PolarAxes

from pipeline.climate.station import exposure
from pipeline.climate.station.chain import Chain, Roughness
from pipeline.climate.station.sampling import year_ranges
from pipeline.reporting.render import figures
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Panels,
    Paragraph,
    Section,
    Symbols,
    Table,
)

_ORIGINS = {"hourly": "hours", "daily": "daily maxima", "borrowed": "nearest period with gusts"}
_SMOOTHEST_M, _ROUGHEST_M = 1e-4, 2.0


def exposure_section(chain: Chain) -> Section:
    links = [
        (Symbols(link.words), f"{link.factor:.3f}" if link.factor else "", f"{link.speed_m_s:.1f}")
        for link in chain.links
    ]
    blocks: list[Block] = [
        Paragraph(
            "A sensor feels its own surroundings; the Eurocode speaks of a standard height and "
            "terrain. The gustiness of the wind tells how rough the ground is upwind. Each day's "
            "maximum is corrected for its own direction and period, and the maxima are fitted anew."
        ),
        Table(("Step", "Factor", "50-year speed, m/s"), links, "<>>", _doubt(chain)),
        Panels([_rose(chain), _history(chain)]),
        Section("Roughness by period", [_periods(chain)], folded=True),
    ]
    return Section("From measured to basic wind", blocks)


def _doubt(chain: Chain) -> str:
    words = f"Sensor height: {chain.height.words}. "
    if chain.height_readings_m_s:
        at_10_m_s, as_listed_m_s = chain.height_readings_m_s
        words += (
            f"The basic wind is {at_10_m_s:.1f} m/s if the speeds stand for 10 m, and "
            f"{as_listed_m_s:.1f} m/s if for {chain.height.listed_m:g} m. "
        )
    return (
        f"{words}The intervals allow for an assumed standard error of "
        f"{math.hypot(chain.own_sd, chain.shared_sd):.0%} in the whole correction."
    )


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
    shown = [(measured[0], figures.MUTED)] * (len(measured) > 1) + [
        (measured[-1], figures.MEASURED)
    ]
    for roughness, colour in shown:
        around_m = np.clip(roughness.sectors_m, _SMOOTHEST_M, _ROUGHEST_M)
        radii = np.log10(np.append(around_m, around_m[0]))
        axes.plot(angles, radii, "o-", color=colour, markersize=2.5, label=_years(roughness))
    axes.set_ylim(math.log10(_SMOOTHEST_M) - 0.5, math.log10(_ROUGHEST_M))
    axes.set_yticks([-3, -2, -1, 0], ["0.001", "0.01", "0.1", "1 m"], fontsize=7)
    axes.set_xticks(np.radians([0, 90, 180, 270]), ["N", "E", "S", "W"])
    axes.tick_params(axis="x", pad=0)
    axes.set_rlabel_position(15)
    axes.spines["polar"].set_visible(False)
    canvas.legend(loc="upper left", ncols=2)
    return figures.finish(
        canvas, Symbols("Roughness length z_0 by the direction that the wind comes from.")
    )


def _history(chain: Chain) -> Figure:
    axes = figures.new_axes(
        "Storm year", "Factor to potential wind", width_in=figures.HALF_WIDTH_IN
    )
    for borrowed, label in ((False, "From gusts"), (True, "Borrowed")):
        if periods := [r for r in chain.roughness if (r.origin == "borrowed") == borrowed]:
            axes.hlines(
                [each.potential_factor for each in periods],
                [each.first_year - 0.5 for each in periods],
                [each.last_year + 0.5 for each in periods],
                colors=figures.MEASURED,
                linestyles="dotted" if borrowed else "solid",
                label=label,
            )
    factors = [each.potential_factor for each in chain.roughness]
    axes.set_ylim(min(*factors, 1) - 0.06, max(*factors, 1) + 0.06)
    axes.axhline(1, color=figures.MUTED, linewidth=0.8)
    axes.locator_params(axis="y", steps=[1, 5, 10])
    axes.locator_params(axis="x", integer=True, nbins=5)
    figures.legend_above(axes)
    return figures.finish(
        axes, "The correction over time, for all directions. Above 1 the sensor is sheltered."
    )


def _periods(chain: Chain) -> Table:
    rows = [
        (
            _years(each),
            _ORIGINS[each.origin],
            f"{each.gust_factor:.2f}",
            np.format_float_positional(each.overall_m, 2, unique=False, fractional=False),
            f"{each.potential_factor:.3f}",
        )
        for each in chain.roughness
    ]
    header = ("Storm years", "Gusts from", "Gust factor G", Symbols("z_0, m"), "To potential wind")
    caption = Symbols(
        f"All directions together, for z = {chain.height.used_m:.3g} m. "
        f"z_0 = z exp(−{exposure.GUST_CONSTANT}/(G − 1)), and the factor is "
        "ln(60/z_0) ln(10/0.03) / (ln(z/z_0) ln(60/0.03)), after Verkaik (2000). "
        f"The constant {exposure.GUST_CONSTANT} is unverified."
    )
    return Table(header, rows, "<<>>>", caption)


def _years(roughness: Roughness) -> str:
    return year_ranges(range(roughness.first_year, roughness.last_year + 1))
