"""A station's page: the answer, the evidence, and then the method."""

from pipeline.climate.station.analysis import LikeForLike, StationAnalysis
from pipeline.climate.station.comparison import COASTLINE_REACH_M, CodeReading, StationComparison
from pipeline.core.notices import Severity, ranked
from pipeline.extremes.diagnostics.study import Study
from pipeline.extremes.sampling.samples import Sample
from pipeline.reporting.render.document import (
    Answer,
    Block,
    Document,
    Facts,
    KeyFigure,
    KeyFigures,
    Link,
    Paragraph,
    Section,
    Table,
    Warnings,
)
from pipeline.reporting.station.comparison import PERIODS, answer, basis_of, tables_of
from pipeline.reporting.station.diagnostics.change import trend_section
from pipeline.reporting.station.diagnostics.factors import code_check_section, factors_section
from pipeline.reporting.station.diagnostics.fits import fits_section, likeness_section
from pipeline.reporting.station.diagnostics.overview import (
    CodeMark,
    record_figure,
    return_level_figure,
)
from pipeline.reporting.station.diagnostics.thresholds import threshold_section
from pipeline.reporting.station.exposure import exposure_section
from pipeline.reporting.station.results import left_out_in_brief
from pipeline.reporting.words import say, warnings_of, written


def station_document(analysis: StationAnalysis) -> Document:
    """The page of a station that gives a design speed."""
    record, comparison, like = analysis.record, analysis.comparison, analysis.like_for_like
    study, headline, measured = analysis.study, comparison.headline, say("station.measured-speed")
    peaks = study.peaks if isinstance(study.peaks, Sample) else None
    lead, correction = return_level_figure(analysis.measured_curve, measured), []
    the_record = [record_figure(analysis.measured.series, study.maxima, peaks, measured)]
    if isinstance(like, LikeForLike):
        code, marks = headline.code, []
        if headline.code_m_s:
            label = say("station.code-in-area", title=code.title, area=headline.area)
            marks = [CodeMark(code.key, label, headline.code_m_s, code.speed.period_years)]
        the_record.append(lead)
        pooled_m_s = comparison.pooled.basic_m_s if comparison.pooled else None
        lead = return_level_figure(like.curve, say("station.basic-speed"), marks, pooled_m_s)
        correction.append(exposure_section(like.chain))
        if like.code_check:
            correction.append(code_check_section(like.code_check))

    blocks: list[Block] = [
        Answer(answer(comparison)),
        _key_figures(comparison),
        *map(Paragraph, basis_of(comparison)),
        lead,
        Warnings(warnings_of(analysis.notices)),
        _codes_section(comparison),
        *correction,
        Section(say("station.record"), [*the_record, _left_out(analysis)]),
        *study_sections(study, measured),
        _provenance(comparison),
    ]
    station, stored = record.station, record.stored
    owner = "own" if station.own_mast else "simulated" if station.simulated else "knmi"
    subtitle = say(
        f"station.of.{owner}", number=station.number, first=stored.first, last=stored.last
    )
    home = Link(say("station.home"), "../index.html")
    return Document(station.name, subtitle, blocks, simulated=station.simulated, home=home)


def study_sections(study: Study, speed_words: str) -> list[Section]:
    """The fits in view, the diagnostics folded. `speed_words` names the speed that was studied."""
    return [
        fits_section(study, speed_words),
        likeness_section(study),
        threshold_section(study),
        trend_section(study, speed_words),
        factors_section(study, speed_words),
    ]


def _key_figures(comparison: StationComparison) -> KeyFigures:
    def of(basis: str, reading: CodeReading) -> KeyFigure:
        speed = reading.speed_m_s
        kind = "pooled" if basis == "basic" and comparison.pooled else basis
        detail = say(f"station.key-detail.{kind}", years=reading.n, **vars(speed))
        return KeyFigure(say(f"station.key.{basis}"), f"{written(speed.value, '.1f')} m/s", detail)

    row, items = comparison.headline, []
    if isinstance(row.like_for_like, CodeReading):
        items.append(of("basic", row.like_for_like))
    if row.code_m_s:
        label, value = say("station.key-code", area=row.area), written(row.code_m_s, ".1f")
        items.append(KeyFigure(label, f"{value} m/s", say("station.key-code-detail")))
    if gust := comparison.gust:
        detail = say("station.key-detail.gust", **vars(gust.ratio))
        items.append(KeyFigure(say("station.key.gust"), written(gust.ratio.value, ".2f"), detail))
    if isinstance(row.measured, CodeReading):
        items.append(of("measured", row.measured))
    return KeyFigures(items)


def _codes_section(comparison: StationComparison) -> Section:
    meaning = say("station.like-for-like"), say("common.code-value-governs")
    blocks: list[Block] = [Paragraph(" ".join(meaning))]
    for period in PERIODS:
        content: list[Block] = [*tables_of(comparison, period)]
        if period == "reference":
            doubts = [
                f"{row.code.title}: {notice}"
                for row in comparison.rows
                if row.period == period and isinstance(row.measured, CodeReading)
                for notice in ranked(row.measured.notices, Severity.DOUBT)
                if notice not in comparison.notices
            ]
            content = [Paragraph(say("station.reference-years")), *content, Warnings(doubts)]
        blocks.append(
            Section(say(f"comparison.period.{period}"), content, folded=period == "reference")
        )
    codes = (row.code for row in comparison.rows if row.period == "record")
    zones = (
        say("station.old-areas"),
        say("station.old-areas-rule", reach_km=COASTLINE_REACH_M / 1000),
    )
    facts = Facts([*((code.title, f"{code.speed.words}.") for code in codes), zones])
    blocks.append(Section(say("station.definitions"), [facts], folded=True))
    return Section(say("station.against-codes"), blocks)


def _left_out(analysis: StationAnalysis) -> Block:
    others = [
        (str(each.day), say("station.suspect", **vars(each)))
        for each in analysis.record.suspects
        if each.variable != analysis.measured.options.variable
        or not any(each.day == listed.when for listed in analysis.measured.left_out)
    ]
    rows = sorted([*left_out_in_brief(analysis.measured), *others])
    if not rows:
        return Paragraph(say("station.nothing-left-out"))
    return Table(
        (say("station.left-out"), say("station.why")), rows, "<<", say("station.left-out-caption")
    )


def _provenance(comparison: StationComparison) -> Section:
    record, found = comparison.record, comparison.finding
    station, defaults = record.station, record.archive.settings.defaults
    position, area = say("station.no-position"), say("comparison.no-area")
    if station.latitude is not None and station.longitude is not None:
        position = say("station.position", north=station.latitude, east=station.longitude)
    if found:
        area = " ".join((f"{found.area}, {found.how}.", *map(str, found.notices)))
    facts = {
        "position": position,
        "area": area,
        "height": str(record.sensor_height.words),
        "maxima": say("station.maxima", coverage=defaults.min_coverage),
        "peaks": say(
            "station.peaks", percent=100 * defaults.quantile, hours=defaults.separation_hours
        ),
        "speeds": say("station.speeds"),
        "repeat": f"windmark compare {station.number}",
    }
    sources = [
        (source.name, f"{source.first or '–'}", f"{source.last or '–'}", source.sha256[:12])
        for source in record.stored.sources
    ]
    header = [say(f"station.source.{each}") for each in ("file", "from", "to", "digest")]
    named = Facts([(say(f"station.fact.{name}"), value) for name, value in facts.items()])
    return Section(say("station.method"), [named, Table(header, sources, "<<<<")])
