"""The site's wind: its area, the measured speed, and the pressure over height."""

from collections.abc import Iterator

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.site_wind import SiteWind
from pipeline.buildings.wind_climate import MEASURED
from pipeline.climate.atlas.measured import Measured
from pipeline.codes.registry import CODES
from pipeline.core.notices import Phrase, Severity
from pipeline.reporting.map.location import location_figure
from pipeline.reporting.render.chart import DASHED, DOTTED, Chart, Pen
from pipeline.reporting.render.document import (
    Block,
    Bullets,
    Figure,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
    Warnings,
)
from pipeline.reporting.render.svg import CODE_COLOURS, FULL_WIDTH_IN, INK, MUTED
from pipeline.reporting.wind import gust_sentence, speed_sentence
from pipeline.reporting.words import named, or_dash, say, warnings_of

BASIC_SPEED = Phrase("common.basic-speed-definition")


def terrain_of(wind: SiteWind) -> Phrase:
    """The site's terrain, as its annex names it; of several, the most exposed."""
    terrain = Phrase(f"wind.terrain.{wind.climate.annex.key}", terrain=wind.climate.terrain)
    return Phrase("layout.most-exposed", terrain=terrain) if wind.climate.sectors else terrain


def wind_section(assessment: Assessment) -> Section:
    """The code's wind, the measured one, and the pressures that follow."""
    wind = assessment.wind
    climate, terrain = wind.climate, wind.climate.eurocode_terrain
    area = (
        say("wind.area", area=climate.wind_area, how=wind.area_origin) + " "
        if climate.wind_area
        else ""
    )
    key = "wind.given-speed" if climate.basic_speed_m_s else "wind.annex-speed"
    speed = say(key, speed_m_s=climate.code_speed_m_s, definition=BASIC_SPEED)
    ground = say(
        "layout.ground" if climate.sectors else "wind.ground",
        terrain=terrain_of(wind),
        roughness_m=terrain.roughness_m,
        min_height_m=terrain.min_height_m,
    )
    if climate.life_factor != 1:
        years = climate.reference_period_years
        speed += " " + say("layout.life-factor", years=years, factor=climate.life_factor)
    blocks: list[Block] = [Paragraph((area, Symbols(f"{speed} {ground}")))]
    if wind.position and wind.geography:
        stations = [each.result.station for each in wind.measured.stations] if wind.measured else []
        place = wind.position.latitude, wind.position.longitude
        blocks.append(location_figure(wind.geography, *place, stations))
    if wind.measured:
        blocks.append(Section(say("wind.measured"), list(_measured_blocks(wind, wind.measured))))
    else:
        blocks.append(Paragraph((Strong(say("wind.not-measured") + " "), str(wind.missing))))
    notices = (*wind.notices, *(wind.measured.notices if wind.measured else ()))
    blocks.append(Warnings([each for each in notices if each.severity is Severity.DOUBT]))
    blocks.append(Section(say("wind.pressure"), list(_pressure_blocks(assessment))))
    return Section(say("wind.title"), blocks)


def _measured_blocks(wind: SiteWind, measured: Measured) -> Iterator[Block]:
    middle = wind.position.middle_of if wind.position else None
    where = f" {say('wind.middle', municipality=middle)}" if middle else ""
    yield Paragraph(say("wind.method", basis=measured.basis) + where)
    yield Paragraph(measured.atlas.origin)
    yield _speed_table(measured)
    yield _speed_figure(wind, measured)
    speed = speed_sentence(measured, wind.climate.code_speed_m_s)
    yield Paragraph(f"{speed} {gust_sentence(wind.gust)}" if wind.gust else speed)
    notes = [
        f"{each.result.station.name}: {' '.join(warnings)}"
        for each in measured.stations
        if (warnings := warnings_of(each.result.notices))
    ]
    if notes:
        yield Section(say("wind.station-notes"), [Bullets(notes)], folded=True)


def _speed_table(measured: Measured) -> Table:
    rows: list[list[Text]] = [
        [
            f"{each.result.station.name} ({each.result.station.number})",
            or_dash(each.distance_km, ".0f"),
            f"{each.result.first_year}–{each.result.last_year} ({each.result.year_count})",
            or_dash(each.result.own_years, ".1f"),
            or_dash(each.result.common_footing, ".1f"),
        ]
        for each in measured.stations
    ]
    by_distance = all(each.distance_km is not None for each in measured.stations)
    mean = say("wind.weighted-mean" if by_distance else "wind.mean")
    footed = all(each.result.common_footing for each in measured.stations)
    together = or_dash(measured.from_stations, ".1f")
    rows.append([mean, "", "", *(["", together] if footed else [together, ""])])
    if measured.field:
        field = say("wind.field", stations=len(measured.atlas.placed))
        rows.append([field, "", "", "", or_dash(measured.field, ".1f")])
    used = rows[-1] if measured.basis == "field" else rows[len(measured.stations)]
    used[:] = [Strong(str(cell)) for cell in used]
    caption = say("wind.speeds-caption", definition=BASIC_SPEED)
    if years := measured.atlas.reference_years:
        caption += " " + say("wind.footing", first=years[0], last=years[1])
    return Table(_columns("source", "distance", "years", "own", "footing"), rows, "<>>>>", caption)


def _columns(*keys: str) -> list[str]:
    return [say(f"wind.column.{key}") for key in keys]


def _speed_figure(wind: SiteWind, measured: Measured) -> Figure:
    rows = [(each.result.station.name[:24], each.speed, MUTED) for each in measured.stations]
    rows.append((say("wind.this-site"), measured.used, CODE_COLOURS[MEASURED]))
    chart = Chart(say("wind.speed-axis"), "", FULL_WIDTH_IN, 0.8 + 0.27 * len(rows))
    for row, (_, estimate, colour) in enumerate(rows):
        chart.line([estimate.lower, estimate.upper], [-row, -row], Pen(colour, 2))
        chart.dots([estimate.value], [-row], colour, 7)
    code_m_s = wind.climate.code_speed_m_s
    label = say("wind.code-line", speed_m_s=code_m_s)
    chart.vertical(code_m_s, Pen(CODE_COLOURS["eurocode"]), label)
    chart.name_rows([name for name, _, _ in rows])
    return chart.finish(say("wind.speeds-figure"))


def code_pen(code: str) -> Pen:
    """Today's code stands out, and the measured wind is dashed."""
    dashes = DASHED if code == MEASURED else ()
    return Pen(CODE_COLOURS[code], 2.3 if code == "eurocode" else 1.4, dashes)


def pressure_figure(assessment: Assessment) -> Figure:
    """The velocity pressure over height by each code, with the roof levels."""
    profile = assessment.profile
    heights_m = profile.heights_m
    chart = Chart(say("wind.pressure-axis"), say("wind.column.height"), FULL_WIDTH_IN, 3.3)
    if profile.measured_band_kn_m2:
        lower, upper = profile.measured_band_kn_m2
        outline = [*lower, *upper[::-1]], [*heights_m, *heights_m[::-1]]
        chart.area(*outline, CODE_COLOURS[MEASURED], opacity=0.12)
    for code, pressure_kn_m2 in profile.curves_kn_m2.items():
        chart.line(pressure_kn_m2, heights_m, code_pen(code), say(f"code.{code}"))
    shapes = assessment.building.shapes if assessment.building else {}
    for state, shape in shapes.items():
        chart.horizontal(shape.height_m, Pen(INK, 0.6, DOTTED))
        words = say(f"wind.roof.{state if len(shapes) > 1 else 'only'}", height_m=shape.height_m)
        chart.label(0, shape.height_m, words, (4, -10 if state == "existing" else 3))
    chart.x.lowest = chart.y.lowest = 0
    chart.y.highest = 1.1 * heights_m[-1]
    caption = [say("wind.profile", terrain=terrain_of(assessment.wind))]
    caption += [say("wind.band")] * bool(profile.measured_band_kn_m2)
    caption += [say("wind.compare-loads")] * assessment.wind.climate.annex.has_older_codes
    return chart.finish(" ".join(caption))


def _pressure_blocks(assessment: Assessment) -> Iterator[Block]:
    profile, climate = assessment.profile, assessment.wind.climate
    # Otherwise this figure stands on page one.
    verdict, decision = assessment.verdict, assessment.decision
    if (verdict and verdict.compares) or (decision and decision.count):
        yield pressure_figure(assessment)
    notes = {
        "unit": True,
        "measured": climate.measured,
        "orography": climate.orography,
        "neighbour": climate.raised_height_m(profile.tabled_heights_m[-1]),
        "area-1972": climate.annex.has_older_codes and climate.distance_to_coast_m is not None,
    }
    top_m = profile.tabled_heights_m[-1]
    yield Table(
        [*_columns("height"), *(say(f"code.{code}") for code in profile.tabled)],
        [
            [
                or_dash(height_m, "g"),
                *(or_dash(p.pressure_kn_m2[row], ".2f") for p in profile.tabled.values()),
            ]
            for row, height_m in enumerate(profile.tabled_heights_m)
        ],
        ">" * (len(profile.tabled) + 1),
        " ".join(say(f"wind.note.{key}", height_m=top_m) for key in notes if notes[key]),
    )
    speeds: list[list[Text]] = [
        [
            say(f"code.{code}"),
            named("tgb.area", p.case.area or "–"),
            or_dash(p.speed_m_s, ".1f"),
            CODES[code].speed.words,
        ]
        for code, p in profile.tabled.items()
        if code != MEASURED
    ]
    yield Table(
        _columns("code", "area", "speed", "meaning"), speeds, "<<><", say("wind.own-speeds")
    )
