"""The site's wind: its area, the measured speed, and the pressure over height."""

from collections.abc import Iterator

from pipeline.buildings.assessment import Assessment
from pipeline.buildings.site_wind import Measured, SiteWind
from pipeline.buildings.wind_climate import MEASURED, TITLES
from pipeline.codes.registry import CODES
from pipeline.core.estimates import Estimate
from pipeline.reporting.map.figures import location_figure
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
)
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    INK,
    MUTED,
    finish,
    legend_above,
    new_axes,
)

BASIC_SPEED = "10-minute mean at 10 m over open country, once in 50 years"


def interval(estimate: Estimate) -> str:
    return f"{estimate.lower:.1f} to {estimate.upper:.1f}"


def terrain_in_words(wind: SiteWind) -> str:
    terrain = wind.climate.terrain
    return f"{terrain} terrain" if wind.climate.dutch else f"terrain category {terrain}"


def wind_section(assessment: Assessment) -> Section:
    wind = assessment.wind
    blocks: list[Block] = [Paragraph(_code_paragraph(wind))]
    if wind.position and wind.geography:
        stations = [each.wind.station for each in wind.measured.stations] if wind.measured else []
        place = wind.position.latitude, wind.position.longitude
        blocks.append(location_figure(wind.geography, *place, stations))
    if wind.measured:
        blocks.append(Section("The measured speed", list(_measured_blocks(wind, wind.measured))))
    else:
        blocks.append(Paragraph((Strong("No measured speed. "), str(wind.missing))))
    blocks.append(Section("Pressure over height", list(_pressure_blocks(assessment))))
    return Section("The site's wind", blocks)


def _code_paragraph(wind: SiteWind) -> Text:
    climate = wind.climate
    terrain = climate.eurocode_terrain
    area = f"Wind area {climate.wind_area}, {wind.area_origin}. " if climate.wind_area else ""
    origin = "given" if climate.basic_speed_m_s else "Dutch annex's"
    return (
        area,
        Symbols(
            f"The {origin} basic speed is v_b,0 = {climate.code_speed_m_s:.1f} m/s "
            f"({BASIC_SPEED}). The site has {terrain_in_words(wind)}, with "
            f"z_0 = {terrain.roughness_m:g} m and z_min = {terrain.min_height_m:g} m, "
            "for wind from every direction."
        ),
    )


def _measured_blocks(wind: SiteWind, measured: Measured) -> Iterator[Block]:
    source = "the national field" if measured.basis == "field" else f"the {measured.basis}"
    middle = wind.position.middle_of if wind.position else None
    where = f" The middle of {middle} stands in for the site's position." if middle else ""
    yield Paragraph(
        "A station's yearly highest hourly means are corrected for the roughness around it and "
        "the height of its sensor, converted to the Eurocode's basic wind, and fitted with a "
        f"Gumbel distribution. The measured wind in this report comes from {source}.{where}"
    )
    yield _speed_table(measured)
    yield _speed_figure(wind, measured)
    notes = [
        f"{each.wind.station.name}: {' '.join(map(str, each.wind.notices))}"
        for each in measured.stations
        if each.wind.notices
    ]
    if notes:
        yield Section("Notes on the stations", [Bullets(notes)], folded=True)


def _with_interval(estimate: Estimate | None) -> str:
    return f"{estimate:.1f}" if estimate else "–"


def _speed_table(measured: Measured) -> Table:
    rows: list[list[Text]] = [
        [
            f"{each.wind.station.name} ({each.wind.station.number})",
            "–" if each.distance_km is None else f"{each.distance_km:.0f}",
            f"{each.wind.years.min()}–{each.wind.years.max()} ({len(each.wind.years)})",
            _with_interval(each.own_years),
            _with_interval(each.common_footing),
        ]
        for each in measured.stations
    ]
    by_distance = all(each.distance_km is not None for each in measured.stations)
    mean = "Mean, weighted by nearness" if by_distance else "Mean"
    footed = all(each.common_footing for each in measured.stations)
    together = _with_interval(measured.from_stations)
    rows.append([mean, "", "", *(["", together] if footed else [together, ""])])
    if measured.field:
        field = f"National field, {measured.field_stations} stations"
        rows.append([field, "", "", "", _with_interval(measured.field)])
    used = rows[-1] if measured.basis == "field" else rows[len(measured.stations)]
    used[:] = [Strong(str(cell)) for cell in used]
    caption = f"Basic speed ({BASIC_SPEED}) with its 95% interval; the bold row is used."
    if measured.reference_years:
        first, last = measured.reference_years
        caption += (
            f" The common footing puts every station on the storms of {first}–{last}, so that a "
            "short record of calm years does not read low."
        )
    header = ("Source", "Distance (km)", "Storm years", "Own years (m/s)", "Common footing (m/s)")
    return Table(header, rows, "<>>>>", caption)


def _speed_figure(wind: SiteWind, measured: Measured) -> Figure:
    rows = [
        (each.wind.station.name[:24], each.common_footing or each.own_years, MUTED)
        for each in measured.stations
    ]
    rows.append(("This site", measured.used, CODE_COLOURS[MEASURED]))
    axes = new_axes("Basic wind speed (m/s)", "", height_in=1.0 + 0.3 * len(rows))
    box = axes.get_position()
    axes.set_position((0.22, box.y0, box.x1 - 0.22, box.height))
    for row, (_, estimate, colour) in enumerate(rows):
        axes.plot([estimate.lower, estimate.upper], [row, row], color=colour, linewidth=2)
        axes.plot(estimate.value, row, "o", color=colour)
    code_m_s = wind.climate.code_speed_m_s
    axes.axvline(code_m_s, color=CODE_COLOURS["eurocode"], label=f"Eurocode, {code_m_s:.1f} m/s")
    axes.set_yticks(range(len(rows)), [name for name, _, _ in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.grid(axis="y", visible=False)
    legend_above(axes)
    return finish(axes, "The same speeds, with their 95% intervals, beside the code's.")


def pressure_figure(assessment: Assessment) -> Figure:
    profile = assessment.profile
    axes = new_axes("Velocity pressure (kN/m²)", "Height (m)", height_in=3.3)
    for code, pressure_kn_m2 in profile.curves_kn_m2.items():
        axes.plot(
            pressure_kn_m2,
            profile.heights_m,
            "--" if code == MEASURED else "-",
            color=CODE_COLOURS[code],
            linewidth=2.4 if code == "eurocode" else 1.4,
            label=TITLES[code],
        )
    if profile.measured_band_kn_m2:
        lower, upper = profile.measured_band_kn_m2
        colour = CODE_COLOURS[MEASURED]
        axes.fill_betweenx(profile.heights_m, lower, upper, color=colour, alpha=0.12, linewidth=0)
    shapes = assessment.site_file.shapes
    for state, shape in shapes.items():
        axes.axhline(shape.height_m, color=INK, linewidth=0.6, linestyle=":")
        axes.annotate(
            f"{state if len(shapes) > 1 else 'roof'}, {shape.height_m:g} m",
            (0, shape.height_m),
            (4, -3 if state == "existing" else 2),
            textcoords="offset points",
            va="top" if state == "existing" else "bottom",
            fontsize=7.5,
        )
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.1 * profile.heights_m[-1])
    legend_above(axes, columns=5)
    band = " The band is the measured wind's 95% interval." if profile.measured_band_kn_m2 else ""
    older = " Each code has its own shape and load factors, so compare loads, not these alone."
    return finish(
        axes,
        f"Velocity pressure over {terrain_in_words(assessment.wind)}.{band}"
        f"{older if assessment.wind.climate.dutch else ''}",
    )


def _table_notes(assessment: Assessment) -> Iterator[str]:
    climate = assessment.wind.climate
    yield "Velocity pressure in kN/m²."
    if climate.measured:
        yield "The measured wind goes through the Eurocode's profile."
    if climate.orography:
        yield "The Eurocode's profile includes the orography; the older codes do not."
    if climate.dutch and climate.distance_to_coast_m is not None:
        top_m = assessment.profile.tabled_heights_m[-1]
        yield f"The area of TGB 1972 is that of a building {top_m:g} m high."


def _pressure_blocks(assessment: Assessment) -> Iterator[Block]:
    profile = assessment.profile
    # Otherwise this figure stands on page one.
    if assessment.verdict and assessment.verdict.compares:
        yield pressure_figure(assessment)
    yield Table(
        ["Height (m)", *(TITLES[code] for code in profile.tabled)],
        [
            [f"{height_m:g}", *(f"{p.pressure_kn_m2[row]:.2f}" for p in profile.tabled.values())]
            for row, height_m in enumerate(profile.tabled_heights_m)
        ],
        ">" * (len(profile.tabled) + 1),
        " ".join(_table_notes(assessment)),
    )
    yield Table(
        ["Code", "Area", "Speed (m/s)", "What that speed is"],
        [
            [
                TITLES[code],
                pressure.case.area or "–",
                f"{pressure.speed_m_s:.1f}",
                CODES[code].speed.words,
            ]
            for code, pressure in profile.tabled.items()
            if code != MEASURED
        ],
        "<<><",
        "Each code defines its own speed, so the speeds cannot be compared with each other.",
    )
