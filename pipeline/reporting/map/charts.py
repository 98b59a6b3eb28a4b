"""Charts of the calibration: speed against distance from the shore, and leave-one-out."""

from dataclasses import astuple

from matplotlib.ticker import MaxNLocator

from pipeline.climate.calibration.proposal import WIDEST_STRIP_KM
from pipeline.climate.calibration.survey import Calibration, MapFit
from pipeline.reporting.map.findings import BASIC_WIND, RAW_WIND
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    HALF_WIDTH_IN,
    LIGHT,
    MEASURED,
    MUTED,
    finish,
    legend_above,
    new_axes,
)
from pipeline.reporting.words import say


def shore_figure(calibration: Calibration, fit: MapFit) -> Figure:
    """What a strip's width is read from."""
    strip = fit.strip
    axes = new_axes(say("map.axis.shore", along=strip.along), say("map.axis.speed"), height_in=3.2)
    middles_km = [band.outer_km - 0.5 for band in strip.bands]
    values, lower, upper = zip(*(astuple(band.speed) for band in strip.bands), strict=True)
    axes.fill_between(middles_km, lower, upper, color=LIGHT, alpha=0.25, linewidth=0)
    axes.plot(middles_km, values, color=MEASURED, label=say("map.legend.field"))

    distances_km = calibration.field.points.to_shore_m(strip.along) / 1000
    shown = [
        (km, station.measured.value, station.common_footing.value)
        for km, station in zip(distances_km, calibration.stations, strict=True)
        if km <= WIDEST_STRIP_KM and station.finding and station.finding.area == strip.raises
    ]
    if shown:
        km, raw_m_s, basic_m_s = zip(*shown, strict=True)
        axes.vlines(km, raw_m_s, basic_m_s, color=MUTED, linewidth=0.5)
        axes.plot(km, raw_m_s, "x", color=MUTED, markersize=4.5, label=say("map.legend.raw"))
        axes.plot(km, basic_m_s, "o", color=MEASURED, markersize=4, label=say("map.legend.basic"))
    for area, style in ((strip.area, "--"), (strip.raises, "-")):
        speed_m_s = fit.score.wind_map.speeds_m_s[area]
        label = say("map.legend.area-line", area=area, speed_m_s=speed_m_s)
        axes.axhline(speed_m_s, color=CODE_COLOURS["eurocode"], linestyle=style, label=label)
    axes.set_xlim(-1, WIDEST_STRIP_KM)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    legend_above(axes, columns=5)
    return finish(axes, say("map.shore-caption", basic=BASIC_WIND, raw=RAW_WIND, **vars(strip)))


def left_out_figure(calibration: Calibration) -> Figure:
    """Each station against its prediction from the others."""
    labels = say("map.axis.station"), say("map.axis.left-out")
    axes = new_axes(*labels, width_in=HALF_WIDTH_IN, height_in=4.05)
    for doubtful, face in ((False, MEASURED), (True, "white")):
        label = say("map.legend.height-in-doubt" if doubtful else "map.legend.station")
        if group := [each for each in calibration.stations if each.height_is_doubtful == doubtful]:
            own_m_s = [station.common_footing.value for station in group]
            left_out_m_s = [station.left_out_m_s for station in group]
            axes.scatter(own_m_s, left_out_m_s, 18, face, edgecolors=MEASURED, label=label)
    limits = [*axes.get_xlim(), *axes.get_ylim()]
    ends = min(limits) - 0.5, max(limits) + 0.5
    axes.plot(ends, ends, color=MUTED, linewidth=0.8, zorder=0.9)
    axes.set(xlim=ends, ylim=ends)
    axes.locator_params(integer=True)
    legend_above(axes)
    return finish(axes, say("map.left-out-caption"))
