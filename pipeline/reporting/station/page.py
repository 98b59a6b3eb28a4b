"""A station's page: the answer, the evidence, and then the method."""

from pipeline.climate.station.analysis import StationAnalysis
from pipeline.climate.station.comparison import COASTLINE_REACH_M, CodeReading, StationComparison
from pipeline.climate.station.screening import Record
from pipeline.extremes.sampling.samples import Sample
from pipeline.reporting.render.document import (
    CODE_VALUE_GOVERNS,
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
from pipeline.reporting.station.comparison import PERIOD_TITLES, answer, pressure_table, speed_table
from pipeline.reporting.station.diagnostics.factors import code_check_section
from pipeline.reporting.station.diagnostics.overview import (
    CodeMark,
    record_figure,
    return_level_figure,
)
from pipeline.reporting.station.diagnostics.sections import study_sections
from pipeline.reporting.station.exposure import exposure_section

_MEASURED = "hourly mean as measured at the sensor"
_BASIC = "basic wind (10-minute mean at 10 m, roughness 0.05 m)"


def station_document(analysis: StationAnalysis) -> Document:
    record, comparison, like = analysis.record, analysis.comparison, analysis.like_for_like
    study, headline = analysis.study, comparison.headline
    peaks = study.peaks if isinstance(study.peaks, Sample) else None
    as_measured = return_level_figure(analysis.measured_curve, _MEASURED)
    the_record: list[Block] = [
        record_figure(analysis.measured.series, study.maxima, peaks, _MEASURED)
    ]
    lead, correction = as_measured, []
    if not isinstance(like, str):
        code = headline.code
        marks = []
        if headline.code_m_s:
            label = f"{code.title}, area {headline.area}"
            marks = [CodeMark(code.key, label, headline.code_m_s, code.speed.period_years)]
        lead = return_level_figure(like.curve, _BASIC, codes=marks)
        the_record.append(as_measured)
        correction.append(exposure_section(like.chain))
        if like.code_check:
            correction.append(code_check_section(like.code_check))

    blocks: list[Block] = [
        Answer(answer(comparison)),
        _key_figures(comparison),
        lead,
        Warnings(analysis.notices),
        _codes_section(comparison),
        *correction,
        Section("The record", [*the_record, *_left_out(analysis)]),
        *study_sections(study, _MEASURED),
        _provenance(record, comparison),
    ]
    station = record.station
    owner = "Own mast" if station.own_mast else "Station" if station.simulated else "KNMI station"
    return Document(
        station.name,
        f"{owner} {station.number}, {record.stored.first} to {record.stored.last}",
        blocks,
        simulated=station.simulated,
        home=Link("All stations", "../index.html"),
    )


def _key_figures(comparison: StationComparison) -> KeyFigures:
    def of(label: str, reading: CodeReading, words: str) -> KeyFigure:
        speed = reading.speed_m_s
        detail = f"{speed.lower:.1f} to {speed.upper:.1f}; {words}; {reading.n} storm years"
        return KeyFigure(label, f"{speed.value:.1f} m/s", detail)

    row, items = comparison.headline, []
    if isinstance(row.like_for_like, CodeReading):
        words = "10-minute mean at 10 m, open country"
        items.append(of("Basic wind, once in 50 years", row.like_for_like, words))
    if row.code_m_s:
        detail = "the basic wind that a design must take"
        items.append(KeyFigure(f"Eurocode, area {row.area}", f"{row.code_m_s:.1f} m/s", detail))
    if isinstance(row.measured, CodeReading):
        words = "hourly mean at the sensor, own terrain"
        items.append(of("As measured, once in 50 years", row.measured, words))
    return KeyFigures(items)


def _codes_section(comparison: StationComparison) -> Section:
    blocks: list[Block] = [
        Paragraph(
            "Like for like puts the record on each code's own definition of speed, and the verdict "
            "rests on that. As measured is the hourly mean at the sensor, uncorrected. "
            f"{CODE_VALUE_GOVERNS}"
        )
    ]
    for period, title in PERIOD_TITLES.items():
        tables = (speed_table(comparison, period), pressure_table(comparison, period))
        content: list[Block] = [table for table in tables if table.rows]
        if period == "reference":
            doubts = dict.fromkeys(
                f"{row.code.title}: {warning}"
                for row in comparison.rows
                if row.period == period and isinstance(row.measured, CodeReading)
                for warning in row.measured.notices
                if warning not in comparison.notices
            )
            introduction = "The years that Kloet (2024) holds against each code, where recorded."
            content = [Paragraph(introduction), *content, Warnings(list(doubts))]
        blocks.append(Section(title, content, folded=period == "reference"))
    definitions = [
        (row.code.title, f"{row.code.speed.words}.")
        for row in comparison.rows
        if row.period == "record"
    ]
    zones = (
        f"a station within {COASTLINE_REACH_M / 1000:g} km of the North Sea counts as coastline, "
        "and any other as inland."
    )
    facts = Facts([*definitions, ("Areas before 1990", zones)])
    blocks.append(Section("What each code calls its speed", [facts], folded=True))
    return Section("Measured against each code", blocks)


def _left_out(analysis: StationAnalysis) -> list[Block]:
    others = [
        (str(each.day), f"suspect {each.variable}: {each.value_m_s:.1f} m/s is {each.reason}")
        for each in analysis.record.suspects
        if each.variable != analysis.measured.options.variable
        or not any(each.day == listed.when for listed in analysis.measured.left_out)
    ]
    rows = sorted([*analysis.measured.left_out_in_brief, *others])
    if not rows:
        return [Paragraph("No year is left out, and the quality checks flag no value.")]
    caption = "These storm years and values stay in the store, and are left out of the fits."
    return [Table(("Left out", "Why"), rows, "<<", caption)]


def _provenance(record: Record, comparison: StationComparison) -> Section:
    station, defaults = record.station, record.archive.settings.defaults
    position = "unknown"
    if station.latitude is not None and station.longitude is not None:
        position = f"{station.latitude:.3f}° N, {station.longitude:.3f}° E"
    finding = comparison.finding
    facts = [
        ("Position", position),
        (
            "Wind area",
            " ".join((f"{finding.area}, {finding.how}.", *finding.notices)) if finding else "none",
        ),
        ("Sensor height", record.sensor_height.words),
        (
            "Yearly maxima",
            "Storm years, July to June, named by their January, with at least "
            f"{defaults.min_coverage:.0%} of the October to March days.",
        ),
        (
            "Storm peaks",
            f"Over the {100 * defaults.quantile:g}% quantile of the daily maxima, at least "
            f"{defaults.separation_hours:g} hours apart.",
        ),
        (
            "Quoted speeds",
            "Gumbel by maximum likelihood on the yearly maxima, with a 95% interval from 1000 "
            "seeded resamples. A return period T is a yearly chance of 1/T.",
        ),
        ("Repeat with", f"windmark compare {station.number}"),
    ]
    sources = [
        (source.name, f"{source.first or '–'}", f"{source.last or '–'}", source.sha256[:12])
        for source in record.stored.sources
    ]
    files = Table(("Source file", "From", "To", "SHA-256 starts"), sources, "<<<<")
    return Section("Method and sources", [Facts(facts), files])
