"""Charts of the calibration: speed against distance from the shore, and leave-one-out."""

from pipeline.climate.calibration.proposal import WIDEST_STRIP_KM
from pipeline.climate.calibration.survey import Calibration, MapFit
from pipeline.reporting.map.findings import BASIC_WIND, RAW_WIND
from pipeline.reporting.render.chart import DASHED, Chart, Pen
from pipeline.reporting.render.document import Figure
from pipeline.reporting.render.svg import CODE_COLOURS, FULL_WIDTH_IN, LIGHT, MEASURED, MUTED
from pipeline.reporting.words import say


def shore_figure(calibration: Calibration, fit: MapFit) -> Figure:
    """What a strip's width is read from."""
    strip = fit.strip
    labels = say("map.axis.shore", along=strip.along), say("map.axis.speed")
    chart = Chart(*labels, width_in=FULL_WIDTH_IN, height_in=3.2)
    middles_km = [band.outer_km - 0.5 for band in strip.bands]
    speeds = [band.speed for band in strip.bands]
    outline_m_s = [each.lower for each in speeds] + [each.upper for each in reversed(speeds)]
    chart.area([*middles_km, *reversed(middles_km)], outline_m_s, LIGHT, opacity=0.25)
    chart.line(middles_km, [each.value for each in speeds], Pen(MEASURED), say("map.legend.field"))

    distances_km = calibration.field.points.to_shore_m(strip.along) / 1000
    shown = [
        (km, station.measured.value, station.common_footing.value)
        for km, station in zip(distances_km, calibration.stations, strict=True)
        if km <= WIDEST_STRIP_KM and station.finding and station.finding.area == strip.raises
    ]
    if shown:
        km, raw_m_s, basic_m_s = zip(*shown, strict=True)
        chart.bars((km, km), (raw_m_s, basic_m_s), Pen(MUTED, 0.5))
        chart.dots(km, raw_m_s, MUTED, 4.5, say("map.legend.raw"), shape="cross")
        chart.dots(km, basic_m_s, MEASURED, 5, say("map.legend.basic"))
    for area, dashes in ((strip.area, DASHED), (strip.raises, ())):
        speed_m_s = fit.score.wind_map.speeds_m_s[area]
        label = say("map.legend.area-line", area=area, speed_m_s=speed_m_s)
        chart.horizontal(speed_m_s, Pen(CODE_COLOURS["eurocode"], dashes=dashes), label)
    chart.x.lowest, chart.x.highest, chart.y.whole = -1, WIDEST_STRIP_KM, True
    return chart.finish(say("map.shore-caption", basic=BASIC_WIND, raw=RAW_WIND, **vars(strip)))


def left_out_figure(calibration: Calibration) -> Figure:
    """Each station against its prediction from the others."""
    chart = Chart(say("map.axis.station"), say("map.axis.left-out"), height_in=4.05)
    for doubtful, fill in ((False, MEASURED), (True, "#fff")):
        label = say("map.legend.height-in-doubt" if doubtful else "map.legend.station")
        if group := [each for each in calibration.stations if each.height_is_doubtful == doubtful]:
            own_m_s = [station.common_footing.value for station in group]
            left_out_m_s = [station.left_out_m_s for station in group]
            chart.dots(own_m_s, left_out_m_s, MEASURED, 4.4, label, fill=fill)
    limits = [*chart.x.ends(), *chart.y.ends()]
    ends = min(limits) - 0.5, max(limits) + 0.5
    chart.line(ends, ends, Pen(MUTED, 0.8))
    chart.send_back()
    for axis in (chart.x, chart.y):
        (axis.lowest, axis.highest), axis.whole, axis.gap_pt = ends, True, 30
    return chart.finish(say("map.left-out-caption"))
