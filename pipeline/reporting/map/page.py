"""The calibration report as a document."""

from collections.abc import Iterator, Mapping, Sequence

from pipeline.climate.calibration.score import MapScore
from pipeline.climate.calibration.survey import Calibration, MapFit, MapReading, StationSpeeds
from pipeline.climate.regional.footing import RESAMPLES
from pipeline.core.estimates import AgainstCode
from pipeline.reporting.map import charts, figures, words
from pipeline.reporting.render.document import (
    CODE_VALUE_GOVERNS,
    Answer,
    Block,
    Bullets,
    Document,
    Facts,
    KeyFigure,
    KeyFigures,
    Link,
    Panels,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
    Warnings,
)


def map_document(
    calibration: Calibration, links: Mapping[int, str], files: Sequence[str], home: Link | None
) -> Document:
    """`links` leads to the station pages that exist; `files` names the data beside the page."""
    survey, proposals = calibration.main.survey, calibration.main.maps[1:]
    blocks: list[Block] = [
        Answer(words.current_answer(survey.current)),
        *(
            Answer((Strong(f"{fit.score.wind_map.name}. "), words.proposal_answer(fit.score)))
            for fit in proposals
        ),
        figures.overview_figure(survey.field.geography, calibration.network, survey, links),
        Warnings(calibration.notices),
        _scores(calibration, links),
        *(_proposal(calibration, fit) for fit in proposals),
        _best_values(calibration),
        _stations(calibration, links),
        *_heights(calibration),
        _validation(calibration),
        _method(calibration, files),
    ]
    subtitle = "The wind areas of NEN-EN 1991-1-4/NB against the station records"
    return Document("Wind-area map", subtitle, blocks, calibration.simulated, home)


def _scores(calibration: Calibration, links: Mapping[int, str]) -> Section:
    survey, scores = calibration.main.survey, [fit.score for fit in calibration.main.maps]
    header, *rows = words.scoreboard(calibration)
    caption = (
        "Above, below, under- and over-specified all mean that the map's speed lies outside the "
        "95% interval. Safety is the chance that the map's speed is at least the true 50-year "
        "speed at a spot picked at random. The raw count ignores height, terrain and averaging "
        "time, and is no test of the code."
    )
    areas = [figures.areas_figure(survey, score, links) for score in scores]
    land = [figures.land_figure(survey, score) for score in scores]
    panels = [Panels(areas), Panels(land)] if len(scores) > 1 else [Panels(areas + land)]
    table = Table(header, rows, "<" + ">" * len(scores), caption)
    return Section("Scores", [table, *panels, *_under_specified(scores)])


def _under_specified(scores: Sequence[MapScore]) -> Iterator[Block]:
    for score in scores:
        if names := words.under_specified(score):
            yield Paragraph((Strong(f"Under-specified, {score.wind_map.name}: "), f"{names}."))


def _proposal(calibration: Calibration, fit: MapFit) -> Section:
    score, geography = fit.score, calibration.field.geography
    proposal = score.wind_map.proposal
    assert proposal is not None
    blocks: list[Block] = [Paragraph(proposal.description)] if proposal.description else []
    blocks.append(Facts(list(words.rules(proposal))))
    blocks += [
        Paragraph(
            f"{words.conclusion(change)} The chance that it averages more than today's speed is "
            f"{words.chance(change.probability_above_today)}, and more than the proposed speed "
            f"{words.chance(change.probability_above_proposed)}. {words.contrast(change)}"
        )
        for change in score.changes
    ]
    blocks.append(Panels([figures.pressure_figure(geography, score)]))
    rows = [
        (
            region.name,
            ", ".join(region.areas),
            words.share(region.changed_share),
            words.signed(region.largest_pressure_change),
            words.signed(region.mean_pressure_change),
            f"{region.speed:.1f}" if region.speed else "–",
        )
        for region in score.regions
        if region.changed_share
    ]
    if rows:
        kind = "municipality" if geography.has_municipalities else "province"
        header = ("Name", "Areas", "Land changed", "Largest change", "Mean change", "Field (m/s)")
        caption = (
            "The largest change in peak velocity pressure, and its mean over all the land. Land "
            "that leaves or enters area III also gains or loses the coast terrain, which is not "
            "counted."
        )
        table = Table(header, rows, "<<>>>>", caption)
        blocks.append(Section(f"Change in pressure by {kind}", [table], folded=len(rows) > 30))
    return Section(f"Proposal: {proposal.name}", blocks)


def _best_values(calibration: Calibration) -> Section:
    fits, targets = calibration.main.maps, calibration.targets
    columns = [f"For {words.target(target)}" for target in targets]
    speeds = [
        (
            fit.score.wind_map.name if area is fit.areas[0] else "",
            area.area,
            words.land(area.land_km2),
            f"{area.speed:.1f}",
            f"{area.code_m_s:.1f}",
            words.chance(area.safety),
            *(f"{area.best_m_s[target]:.1f}" for target in targets),
        )
        for fit in fits
        for area in fit.areas
    ]
    strips = [
        (
            fit.score.wind_map.name,
            f"area {fit.strip.raises} to {fit.strip.area} along {words.SHORES[fit.strip.along]}",
            *(words.strip_width(fit.strip, target) for target in targets),
        )
        for fit in fits
    ]
    # One chart for each kind of strip, from the first map that has it.
    kinds = {(fit.strip.area, fit.strip.along): fit for fit in reversed(fits) if fit.strip.bands}
    blocks: list[Block] = [
        Paragraph(
            f"The target of safety is {words.target(calibration.target)}. A safety of 50% is the "
            "best estimate; more also covers the doubt about the measurements."
        ),
        Table(
            (
                "Map",
                "Area",
                "Land (km²)",
                "Mean of the field",
                "Map's speed",
                "Safety",
                *columns,
            ),
            speeds,
            "<<>>>>" + ">" * len(targets),
            "The lowest basic wind speed, in m/s, that gives each area that safety as a whole.",
        ),
        Table(
            ("Map", "Strip", *columns),
            strips,
            "<<" + ">" * len(targets),
            "The narrowest strip behind which every 1 km band of the calmer area has that safety, "
            "at the map's own speeds. Where the field is flat, a small change in speed moves this "
            "width a long way.",
        ),
        *(charts.shore_figure(calibration, fit) for fit in reversed(kinds.values())),
    ]
    return Section("Best speeds and strip width", blocks)


def _stations(calibration: Calibration, links: Mapping[int, str]) -> Section:
    scores = [fit.score for fit in calibration.main.maps]
    first, last = calibration.field.footing.reference_years
    rows: list[Sequence[Text]] = []
    for station in sorted(calibration.stations, key=lambda each: each.to_coast_m):
        name = station.wind.station.name
        marks = "†" * station.height_is_doubtful + "~" * station.is_offshore
        rows.append(
            (
                (
                    Link(name, links[station.number]) if station.number in links else name,
                    f" {marks}",
                ),
                str(len(station.wind.years)),
                f"{station.measured.value:.1f}",
                f"{station.own_years.value:.1f}",
                f"{station.common_footing:.1f}",
                *(_station_cell(score, station) for score in scores),
            )
        )
    names = [score.wind_map.name for score in scores]
    key = [
        ("Raw", f"The {words.RAW_WIND}."),
        ("Own years", f"The {words.BASIC_WIND} from the station's years alone, as on its page."),
        ("Common footing", f"The same as it would be over {first}–{last}. Verdicts rest on this."),
        (
            "Each map",
            "▲ above, ▼ below or ○ not distinguishable from the speed of the area; then the area, "
            "and the chance of being above it.",
        ),
    ]
    caption = (
        "In m/s, from the North Sea inland. † Sensor height unverified. ~ Offshore; takes the "
        "nearest land's area. stations.csv has every interval."
    )
    header = ("Station", "Years", "Raw", "Own years", "Common footing", *names)
    blocks: list[Block] = [Facts(key), Table(header, rows, "<>>>>" + "<" * len(scores), caption)]
    if calibration.unused:
        unused = "; ".join(f"{station.name} ({reason})" for station, reason in calibration.unused)
        blocks.append(Paragraph((Strong("Not used: "), f"{unused}.")))
    if not links:
        blocks.append(Paragraph("Stations are linked once “windmark run” has made their pages."))
    return Section("Stations", blocks)


def _station_cell(score: MapScore, station: StationSpeeds) -> Text:
    scored = score.stations.get(station.number)
    if scored is None:
        return "off the map"
    text = f"{scored.area}, {words.chance(scored.probability_above)}"
    if scored.verdict is AgainstCode.UNDECIDED:
        return f"○ {text}"
    return Strong(f"{'▲' if scored.verdict is AgainstCode.ABOVE else '▼'} {scored.verdict} {text}")


def _heights(calibration: Calibration) -> Iterator[Section]:
    if not calibration.other_readings:
        return
    at_10m, as_listed = calibration.other_readings
    readings = (at_10m, calibration.main, as_listed)
    columns = [dict(_height_rows(calibration, reading)) for reading in readings]
    rows = [(label, *(column[label] for column in columns)) for label in columns[0]]
    table = Table(
        ("", *(f"Sensors {reading.heights}" for reading in readings)),
        rows,
        "<>>>",
        "Speeds in m/s. The rest of this page uses the middle column. All three keep the "
        "interval's allowance for the height. A station whose height is not listed at all is "
        "taken at 10 m throughout, with a wider interval.",
    )
    yield Section("Unverified heights", [table])


def _height_rows(calibration: Calibration, reading: MapReading) -> Iterator[tuple[str, str]]:
    for station in calibration.stations:
        level = reading.survey.field.station_level(station.number)
        if station.height_is_doubtful and level:
            yield f"{station.wind.station.name} ({station.number})", f"{level:.1f}"
    yield "Leave-one-out error", f"{reading.left_out.rmse_m_s:.2f}"
    current, *proposals = reading.maps
    yield "Stations above the current map", str(current.score.count(AgainstCode.ABOVE))
    yield "Land under-specified (km²)", words.land(current.score.land.under_km2)
    for target in calibration.targets:
        yield f"Strip for {words.target(target)} safety", words.strip_width(current.strip, target)
    for fit in proposals:
        for change in fit.score.changes:
            areas = " to ".join(dict.fromkeys((change.area_today, change.area)))
            label = f"{fit.score.wind_map.name}, area {areas}"
            yield f"{label}: mean speed", f"{change.speed:.1f}"
            yield f"{label}: conclusion", change.conclusion


def _validation(calibration: Calibration) -> Section:
    left_out, checks, count = (
        calibration.main.left_out,
        calibration.validation,
        len(calibration.stations),
    )
    neighbours = [
        KeyFigure(
            f"Neighbours, {footing}",
            f"{difference.raw_m_s:.2f} → {difference.corrected_m_s:.2f} m/s",
            f"RMS difference from the mean of the three nearest, raw → corrected: "
            f"{words.signed(-difference.reduction)}",
        )
        for footing, difference in (
            ("own years", checks.own_years),
            ("common footing", checks.common_footing),
        )
    ]
    error = KeyFigure(
        "Leave-one-out error",
        f"{left_out.rmse_m_s:.2f} m/s",
        f"RMS over all {count} usable stations",
    )
    bias = f"{left_out.bias_m_s:+.2f}".replace("-", "−")
    text = (
        f"Each station was predicted from the others. The mean miss is {bias} "
        f"m/s, and {left_out.covered} of {count} stations fall inside their 95% interval. The "
        f"plain mean of the others would miss by {left_out.baseline_rmse_m_s:.2f} m/s RMS. Against "
        "the stations' own-years speeds, which carry more sampling noise, the error is "
        f"{checks.own_years_loo_rmse_m_s:.2f} m/s. No such test can see an error that all stations "
        f"share; the intervals allow {calibration.field.shared_sd:.1%} (one standard error) for it."
    )
    panels = [
        charts.left_out_figure(calibration),
        figures.uncertainty_figure(calibration.main.survey),
    ]
    return Section(
        "Validation", [KeyFigures([error, *neighbours]), Paragraph(text), Panels(panels)]
    )


def _method(calibration: Calibration, files: Sequence[str]) -> Section:
    footing = calibration.field.footing
    first, last = footing.reference_years
    steps = [
        "Each station's yearly maxima of the hourly mean are screened and corrected to basic wind, "
        "as its page shows.",
        f"A station-plus-year model moves every record to the storm years {first}–{last}. One "
        "Gumbel distribution, by maximum likelihood, serves all stations; its scale follows a "
        f"station's mean to the power {footing.spread_power:.2f}.",
        f"Sampling errors come from {RESAMPLES} bootstrap resamples that keep a storm year "
        "together across stations.",
        "The logarithm of the 50-year speed is kriged with a Matérn covariance and a trend in the "
        "distances to open water and to the North Sea, averaged over the variogram's settings "
        "(Handcock and Stein 1993). Land is scored in cells of 1 km².",
        "The code's speeds enter only when the finished field is scored.",
    ]
    downloads = tuple(part for name in files for part in (", ", Link(name, name)))[1:]
    facts = Facts([("Data", downloads), ("Land", calibration.field.geography.credit)])
    return Section("Method", [Bullets(steps), facts, Paragraph(CODE_VALUE_GOVERNS)])
