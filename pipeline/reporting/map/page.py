"""The calibration report as a document."""

from collections.abc import Iterator, Mapping, Sequence

from pipeline.climate.calibration.proposal import Proposal
from pipeline.climate.calibration.score import MapChange, MapScore
from pipeline.climate.calibration.survey import Calibration, MapReading, StationSpeeds
from pipeline.climate.regional.footing import RESAMPLES
from pipeline.core.estimates import AgainstCode
from pipeline.reporting.map import charts, figures, findings
from pipeline.reporting.map.areas import areas_section
from pipeline.reporting.map.code_change import code_change_section
from pipeline.reporting.render.document import (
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
from pipeline.reporting.words import or_dash, say, warnings_of, written

_MOST_NAMES = 12


def map_document(
    calibration: Calibration, links: Mapping[int, str], files: Sequence[str], home: Link | None
) -> Document:
    """`links` leads to the station pages that exist; `files` names the data beside the page."""
    survey, proposals = calibration.main.survey, calibration.main.maps[1:]
    blocks: list[Block] = [
        *map(Answer, findings.answers(calibration)),
        figures.overview_figure(survey.field.geography, calibration.network, survey, links),
        Warnings(warnings_of(calibration.notices)),
        areas_section(calibration),
        _scores(calibration, links),
        *(_proposal(calibration, fit.score) for fit in proposals),
        _best_values(calibration),
        code_change_section(calibration.code_change),
        _stations(calibration, links),
        *_heights(calibration),
        _validation(calibration),
        _method(calibration, files),
    ]
    return Document(say("map.title"), say("map.subtitle"), blocks, calibration.simulated, home)


def _columns(*names: str) -> list[str]:
    return [say(f"map.column.{name}") for name in names]


def _scores(calibration: Calibration, links: Mapping[int, str]) -> Section:
    survey, scores = calibration.main.survey, [fit.score for fit in calibration.main.maps]
    header, *rows = findings.scoreboard(calibration)
    areas = [figures.areas_figure(survey, score, links) for score in scores]
    land = [figures.land_figure(survey, score) for score in scores]
    panels = [Panels(areas), Panels(land)] if len(scores) > 1 else [Panels(areas + land)]
    table = Table(header, rows, "<" + ">" * len(scores), say("map.scores-caption"))
    short = [_under_specified(score) for score in scores if score.land.under_km2]
    return Section(say("map.scores"), [table, *panels, *short])


def _under_specified(score: MapScore) -> Paragraph:
    """The regions with such land, the most first."""
    sizes = {each.name: each.land.under_km2 for each in score.regions if each.land}
    names = sorted(filter(sizes.get, sizes), key=lambda name: -sizes[name])
    listed = [say("map.region-land", name=name, km2=sizes[name]) for name in names[:_MOST_NAMES]]
    more = len(names) - len(listed)
    text = say("map.regions-and-more" if more else "map.regions", regions=listed, more=more)
    return Paragraph((Strong(say("map.under-specified", name=score.wind_map.name)), " ", text))


def _proposal(calibration: Calibration, score: MapScore) -> Section:
    geography, proposal = calibration.field.geography, score.wind_map.proposal
    assert proposal is not None
    blocks: list[Block] = [Paragraph(proposal.description)] if proposal.description else []
    blocks.append(Facts(list(_rules(proposal))))
    blocks += [Paragraph(" ".join(_evidence(change))) for change in score.changes]
    blocks.append(Panels([figures.pressure_figure(geography, score)]))
    rows = [
        (
            region.name,
            written(region.areas),
            written(region.changed_share, "percent" if region.changed_share == 1 else "chance"),
            written(region.largest_pressure_change, "change"),
            written(region.mean_pressure_change, "change"),
            or_dash(region.speed, ".1f"),
        )
        for region in score.regions
        if region.changed_share
    ]
    if rows:
        header = _columns("name", "areas", "changed", "largest-change", "mean-change", "field")
        table = Table(header, rows, "<<>>>>", say("map.pressure-caption"))
        title = say("map.by-municipality" if geography.has_municipalities else "map.by-province")
        blocks.append(Section(title, [table], folded=len(rows) > 30))
    return Section(say("map.proposal", name=proposal.name), blocks)


def _rules(proposal: Proposal) -> Iterator[tuple[str, str]]:
    for rule in proposal.reassign:
        provinces = [say("map.province", name=name) for name in rule.provinces]
        yield say("map.to-area", area=rule.area), written([*rule.municipalities, *provinces])
    if strip := proposal.coastal_strip:
        yield say("map.strip-of", area=strip.area), say("map.strip-rule", **vars(strip))
    for area, speed_m_s in proposal.speeds_m_s.items():
        yield say("map.speed-of", area=area), f"{written(speed_m_s, 'g')} m/s"


def _evidence(change: MapChange) -> Iterator[str]:
    """With how the moved land compares with the areas that it leaves and joins."""
    yield findings.conclusion(change)
    for other, ratio in (("rest", change.ratio_to_rest), ("joined", change.ratio_to_joined)):
        if ratio:
            excess = {name: each - 1 for name, each in vars(ratio).items()}
            proposed = change.proposed_ratio_to_rest - 1
            yield say(f"map.contrast.{other}", proposed=proposed, **excess, **vars(change))
    if change.gust:
        yield say("map.change-gust", ratio=change.gust.ratio, chance=change.gust.chance_above)


def _best_values(calibration: Calibration) -> Section:
    fits, targets = calibration.main.maps, calibration.targets
    columns, align = [say("map.for-target", target=each) for each in targets], ">" * len(targets)
    speeds = [
        (
            fit.score.wind_map.name if area is fit.areas[0] else "",
            area.area,
            written(area.land_km2, "rounded"),
            *(written(speed, ".1f") for speed in (area.speed, area.code_m_s)),
            written(area.safety, "chance"),
            *(written(area.best_m_s[target], ".1f") for target in targets),
        )
        for fit in fits
        for area in fit.areas
    ]
    strips = [
        (
            fit.score.wind_map.name,
            say("map.strip-kind", **vars(fit.strip)),
            *(findings.strip_width(fit.strip, target) for target in targets),
        )
        for fit in fits
    ]
    # One chart for each kind of strip, from the first map that has it.
    kinds = {(fit.strip.area, fit.strip.along): fit for fit in reversed(fits) if fit.strip.bands}
    header = _columns("map", "area", "land", "field-mean", "map-speed", "safety")
    blocks: list[Block] = [
        Paragraph(say("map.target", target=calibration.target)),
        Table(header + columns, speeds, f"<<>>>>{align}", say("map.best-speeds-caption")),
        Table(_columns("map", "strip") + columns, strips, f"<<{align}", say("map.strips-caption")),
        *(charts.shore_figure(calibration, fit) for fit in reversed(kinds.values())),
    ]
    return Section(say("map.best-values"), blocks)


def _stations(calibration: Calibration, links: Mapping[int, str]) -> Section:
    scores = [fit.score for fit in calibration.main.maps]
    first, last = calibration.field.footing.reference_years
    rows: list[Sequence[Text]] = []
    for station in sorted(calibration.stations, key=lambda each: each.to_coast_m):
        name, link = station.wind.station.name, links.get(station.number)
        marks = "†" * station.height_is_doubtful + "~" * station.is_offshore
        speeds = station.measured.value, station.own_years.value, station.common_footing
        cells = [written(len(station.wind.years)), *(written(speed, ".1f") for speed in speeds)]
        scored = scores[0].stations.get(station.number)
        cells.append(written(scored.gust.ratio.value, ".2f") if scored and scored.gust else "–")
        verdicts = [_station_cell(score, station) for score in scores]
        rows.append([(Link(name, link) if link else name, f" {marks}"), *cells, *verdicts])
    kinds = ("raw", "own-years", "common-footing", "gust-ratio")
    values = {"raw": findings.RAW_WIND, "basic": findings.BASIC_WIND, "first": first, "last": last}
    key = [
        (say(f"map.column.{kind}"), say(f"map.key.{kind}", **values))
        for kind in (*kinds, "each-map")
    ]
    header = [*_columns("station", "years", *kinds), *(score.wind_map.name for score in scores)]
    table = Table(header, rows, "<>>>>>" + "<" * len(scores), say("map.stations-caption"))
    blocks: list[Block] = [Facts(key), table]
    if unused := "; ".join(f"{station.name} ({reason})" for station, reason in calibration.unused):
        blocks.append(Paragraph((Strong(say("map.not-used")), f" {unused}.")))
    if not links:
        blocks.append(Paragraph(say("map.no-links")))
    return Section(say("map.stations-title"), blocks)


def _station_cell(score: MapScore, station: StationSpeeds) -> Text:
    if (scored := score.stations.get(station.number)) is None:
        return say("map.off-the-map")
    text = say(f"map.station-cell.{scored.verdict}", **vars(scored))
    return text if scored.verdict is AgainstCode.UNDECIDED else Strong(text)


def _heights(calibration: Calibration) -> Iterator[Section]:
    if calibration.other_readings:
        at_10m, as_listed = calibration.other_readings
        readings = (at_10m, calibration.main, as_listed)
        header = ["", *(say(f"map.sensors.{reading.heights}") for reading in readings)]
        rows = findings.side_by_side(_height_rows(calibration, reading) for reading in readings)
        yield Section(say("map.heights"), [Table(header, rows, "<>>>", say("map.heights-caption"))])


def _height_rows(calibration: Calibration, reading: MapReading) -> findings.Column:
    for station in calibration.stations:
        level = reading.survey.field.station_level(station.number)
        if station.height_is_doubtful and level:
            yield f"{station.wind.station.name} ({station.number})", written(level, ".1f")
    yield say("map.left-out-error"), written(reading.left_out.rmse_m_s, ".2f")
    current, *proposals = reading.maps
    yield say("map.stations-above-current"), written(current.score.count(AgainstCode.ABOVE))
    yield say("map.land.under"), written(current.score.land.under_km2, "rounded")
    for target in calibration.targets:
        yield say("map.strip-for", target=target), findings.strip_width(current.strip, target)
    for fit in proposals:
        for change in fit.score.changes:
            key = (
                "map.change-of-speed" if change.area == change.area_today else "map.change-of-area"
            )
            label = say(key, name=fit.score.wind_map.name, **vars(change))
            yield say("map.mean-speed-of", change=label), written(change.speed, ".1f")
            yield say("map.conclusion-of", change=label), say(f"map.conclusion.{change.conclusion}")


def _validation(calibration: Calibration) -> Section:
    left_out, checks = calibration.main.left_out, calibration.validation
    values = vars(left_out) | vars(checks) | {"count": len(calibration.stations)}
    error = f"{written(left_out.rmse_m_s, '.2f')} m/s"
    keys = [KeyFigure(say("map.left-out-error"), error, say("map.left-out-detail", **values))]
    for footing, difference in (("own", checks.own_years), ("common", checks.common_footing)):
        value = say("map.neighbours-value", **vars(difference))
        detail = say("map.neighbours-detail", change=-difference.reduction)
        keys.append(KeyFigure(say(f"map.neighbours.{footing}"), value, detail))
    bias = written(left_out.bias_m_s, "+.2f").replace("-", "−")
    text = say(
        "map.validation-text", bias=bias, shared_sd=calibration.field.basic.shared_sd, **values
    )
    panels = (
        charts.left_out_figure(calibration),
        figures.uncertainty_figure(calibration.main.survey),
    )
    return Section(say("map.validation"), [KeyFigures(keys), Paragraph(text), Panels(panels)])


def _method(calibration: Calibration, files: Sequence[str]) -> Section:
    footing = calibration.field.footing
    first, last = footing.reference_years
    steps = [
        say(f"map.method.{step}", first=first, last=last, resamples=RESAMPLES, **vars(footing))
        for step in ("correction", "footing", "errors", "kriging", "scoring")
    ]
    downloads = tuple(part for name in files for part in (", ", Link(name, name)))[1:]
    credit = calibration.field.geography.credit
    facts = Facts([(say("map.data"), downloads), (say("map.outline"), credit)])
    blocks = Bullets(steps), facts, Paragraph(say("common.code-value-governs"))
    return Section(say("map.method-title"), blocks)
