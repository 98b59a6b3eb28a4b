"""The verdict: the original design against today's code, and what added storeys change."""

from collections.abc import Iterator

from pipeline.buildings.loads.verdict import LoadComparison, LoadVerdict, Resultant
from pipeline.buildings.wind_climate import MEASURED
from pipeline.reporting.render.chart import Chart, Pen
from pipeline.reporting.render.document import (
    Block,
    Figure,
    KeyFigure,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.render.svg import CODE_COLOURS, FULL_WIDTH_IN, INK, MUTED
from pipeline.reporting.words import say, written


def verdict_answer(verdict: LoadVerdict) -> str:
    """The sentences for page one, on the direction in which the moment rises most."""
    governing = verdict.governing
    today, face = governing.today, _face(verdict, governing)
    key = "verdict.today-extended" if verdict.added_storeys else "verdict.today"
    said = [say(key, count=verdict.added_storeys, face=face, **vars(today))]
    if changes := governing.design_changes:
        percent = round(100 * governing.increase(today)[1])
        way = "more" if percent > 0 else "less" if percent else "same"
        shares = {c.cause: _percent(c.amount.over(governing.baseline)[1]) for c in changes}
        causes = [f"{say(f'verdict.cause.{cause}')} {share}" for cause, share in shares.items()]
        why = f" ({', '.join(causes)})" if len(causes) > 1 else ""
        baseline = _baseline(verdict, "words")
        said.append(
            say(f"verdict.moment.{way}", percent=abs(percent), baseline=baseline, causes=why)
        )
        if not verdict.same_both_ways:
            other = next(each for each in verdict.comparisons if each is not governing)
            key = (
                "verdict.other-larger"
                if other.today.moment_knm > today.moment_knm
                else "verdict.other"
            )
            rise = _percent(other.increase(other.today)[1])
            said.append(say(key, face=other.direction, rise=rise, **vars(other.today)))
    return " ".join(said)


def archive_answer(verdict: LoadVerdict) -> str:
    """Today's moment against the archive's, in each direction for which that is known."""
    return " ".join(
        say(
            "verdict.archive",
            face=each.direction,
            archive_knm=each.archive.moment_knm,
            archived=each.today.over(each.archive)[1] - 1,
            recomputed=each.increase(each.today)[1],
        )
        for each in verdict.comparisons
        if each.archive
    )


def verdict_key_figures(verdict: LoadVerdict) -> list[KeyFigure]:
    """The base moment as designed, today, and in the measured wind."""
    governing = verdict.governing
    today, baseline = governing.today, governing.baseline
    figures = []
    detail = say("verdict.key.shear", shear_kn=today.shear_kn)
    if governing.design_changes:
        figures.append(
            (_baseline(verdict), baseline, say("verdict.key.shear", shear_kn=baseline.shear_kn))
        )
        shear, moment = map(_percent, governing.increase(today))
        detail = say("verdict.key.rise", shear_kn=today.shear_kn, shear=shear, moment=moment)
    if not verdict.same_both_ways:
        detail = say("verdict.key.face", detail=detail, face=governing.direction)
    figures.append((_today(verdict), today, detail))
    if governing.measured and governing.measured_interval:
        low, high = (each.moment_knm for each in governing.measured_interval)
        interval = say("verdict.key.interval", low=low, high=high)
        figures.append((say("verdict.with-measured"), governing.measured, interval))
    return [KeyFigure(label, f"{_rounded(load)} kNm", detail) for label, load, detail in figures]


def verdict_figure(verdict: LoadVerdict) -> Figure:
    """From the original moment to today's, one cause at a time."""

    governing = verdict.governing
    rows = list(_ledger(verdict, governing))
    chart = Chart(say("verdict.axis"), "", FULL_WIDTH_IN, 0.6 + 0.28 * len(rows))
    reach_knm = running_knm = 0.0
    for row, (_, load, code) in enumerate(rows):
        start_knm = 0.0 if code else running_knm
        running_knm = start_knm + load.moment_knm
        low, high = -row - 0.31, -row + 0.31
        across_knm = start_knm, running_knm, running_knm, start_knm
        chart.area(across_knm, (low, low, high, high), CODE_COLOURS[code] if code else MUTED)
        end_knm = max(start_knm, running_knm)
        text = _rounded(load) if code else _percent(load.over(governing.baseline)[1])
        if code == MEASURED and governing.measured_interval:
            low_knm, end_knm = (each.moment_knm for each in governing.measured_interval)
            ends_knm, pen = [low_knm, end_knm], Pen(INK, 1)
            chart.line(ends_knm, [-row, -row], pen)
            chart.bars([ends_knm] * 2, [[-row - 0.15] * 2, [-row + 0.15] * 2], pen)
            text += f" ({'–'.join(map(_rounded, governing.measured_interval))})"
        chart.label(end_knm, -row, text, (4, -3))
        reach_knm = max(reach_knm, end_knm)
    chart.name_rows([label for label, _, _ in rows])
    chart.x.lowest, chart.x.highest = 0, (1.55 if governing.measured_interval else 1.14) * reach_knm
    chart.x.gap_pt, chart.x.form, chart.x.whole = 52, "grouped", True
    caption = say("verdict.figure", face=_face(verdict, governing))
    return chart.finish(f"{caption} {say('verdict.line')}" if governing.measured else caption)


def verdict_sections(verdict: LoadVerdict, *, drawn: bool = False) -> list[Section]:
    """The load by cause, by number of added storeys, and with its partial factors.

    `drawn` adds the figure, for a report whose first page has no room for it.
    """
    comparisons = verdict.comparisons[:1] if verdict.same_both_ways else verdict.comparisons
    blocks: list[Block] = []
    if code := verdict.original_code:
        origin = "verdict.code-of-year" if verdict.code_from_year else "verdict.code-given"
        keys = [
            origin,
            "verdict.recomputed",
            *["verdict.no-load-factor"] * (code in ("tgb1955", "tgb1972")),
            *["verdict.moderate"] * verdict.moderate_pressure,
        ]
        blocks.append(Paragraph(" ".join(say(key, code=code, built=verdict.built) for key in keys)))
    if verdict.compares:
        blocks += [verdict_figure(verdict)] if drawn else []
        blocks += [_ledger_table(verdict, comparison) for comparison in comparisons]
    if verdict.governing.options:
        blocks.append(Section(say("verdict.options"), [_options_table(verdict, comparisons)]))
    blocks.append(Section(say("verdict.design"), list(_design_blocks(verdict, comparisons))))
    title = "extended" if verdict.added_storeys else "original" if code else "new"
    return [Section(say(f"verdict.title.{title}"), blocks)]


def _percent(fraction: float) -> str:
    percent = round(100 * fraction)
    return f"{written(percent, '+grouped' if percent else '')}%"


def _rounded(load: Resultant) -> str:
    return written(load.moment_knm, "rounded")


def _both(load: Resultant, sign: str = "") -> list[str]:
    return [written(each, f"{sign}grouped") for each in (load.shear_kn, load.moment_knm)]


def _row(cells: list[str], bold: bool) -> list[Text]:
    return [Strong(cell) if bold else cell for cell in cells]


def _columns(*keys: str, face: str = "") -> list[str]:
    return [say(f"verdict.column.{key}", face=face) for key in keys]


def _baseline(verdict: LoadVerdict, form: str = "label") -> str:
    kind = "original" if verdict.original_code else "existing" if verdict.added_storeys else "code"
    return say(f"verdict.baseline.{form}.{kind}", code=verdict.original_code)


def _today(verdict: LoadVerdict) -> str:
    return say("verdict.extended" if verdict.added_storeys else "verdict.unchanged")


def _face(verdict: LoadVerdict, comparison: LoadComparison) -> str:
    return "either" if verdict.same_both_ways else comparison.direction


def _ledger(
    verdict: LoadVerdict, comparison: LoadComparison
) -> Iterator[tuple[str, Resultant, str]]:
    """(label, load, code) for a total, and (label, amount, "") for a change that leads on."""
    if comparison.design_changes:
        yield _baseline(verdict), comparison.baseline, verdict.original_code or "eurocode"
    for change in comparison.design_changes:
        yield say(f"verdict.cause.{change.cause}").capitalize(), change.amount, ""
    yield _today(verdict), comparison.today, "eurocode"
    if comparison.measured:
        yield say("code.measured"), comparison.changes[-1].amount, ""
        yield say("verdict.with-measured"), comparison.measured, MEASURED


def _ledger_table(verdict: LoadVerdict, comparison: LoadComparison) -> Table:
    rows: list[list[Text]] = []
    for label, load, code in _ledger(verdict, comparison):
        rises = comparison.increase(load) if code else load.over(comparison.baseline)
        shear_rise, moment_rise = (_percent(each) if rows else "" for each in rises)
        shear, moment = _both(load, "" if code else "+")
        rows.append(_row([label, shear, shear_rise, moment, moment_rise], bool(code)))
    if comparison.measured_interval:
        ends = zip(*map(_both, comparison.measured_interval), strict=True)
        shear, moment = (say("verdict.span", low=low, high=high) for low, high in ends)
        rows.append([say("verdict.interval"), shear, "", moment, ""])
    if archive := comparison.archive:
        shear, moment = _both(archive)
        rows.append([say("verdict.archive-row"), shear, "", moment, ""])
        shear, moment = _both(comparison.today - archive, "+")
        shear_rise, moment_rise = (_percent(each - 1) for each in comparison.today.over(archive))
        rows.append([say("verdict.over-archive"), shear, shear_rise, moment, moment_rise])
    header = _columns(
        "face", "shear", "change", "moment", "change", face=_face(verdict, comparison)
    )
    keys = ["verdict.ledger-caption", *["verdict.ledger-archive"] * bool(archive)]
    return Table(header, rows, "<>>>>", " ".join(map(say, keys)))


def _options_table(verdict: LoadVerdict, comparisons: tuple[LoadComparison, ...]) -> Table:
    header = _columns("added", "height")
    loads = ("shear", "moment") if verdict.same_both_ways else ("shear-onto", "moment-onto")
    for comparison in comparisons:
        header += _columns(*loads, "change", face=comparison.direction)
    rows = []
    for index, option in enumerate(comparisons[0].options):
        cells = [str(option.added), written(option.height_m, ".1f")]
        for comparison in comparisons:
            load = comparison.options[index].load
            cells += [*_both(load), _percent(comparison.increase(load)[1])]
        rows.append(_row(cells, option.added == verdict.added_storeys))
    caption = say("verdict.options-caption", baseline=_baseline(verdict, "words"))
    if any(change.cause == "wind study" for each in comparisons for change in each.changes):
        caption += " " + say("verdict.options-studied")
    return Table(header, rows, ">" * len(header), caption)


def _design_blocks(
    verdict: LoadVerdict, comparisons: tuple[LoadComparison, ...]
) -> Iterator[Block]:
    # A building without a year or an extension may be new, and then has no rejection level.
    exists, extended = bool(verdict.original_code or verdict.added_storeys), verdict.added_storeys
    keys = ["factors", *["split"] * bool(extended), *["rejection"] * exists]
    yield Paragraph(Symbols(" ".join(say(f"verdict.{key}") for key in keys)))
    header: list[Text] = [
        *map(Symbols, _columns("on-new", "on-alteration", *["on-rejection"] * exists)),
        "NEN-EN 1990",
        *_columns("alteration", *keys[1:]),
    ]
    for comparison in comparisons:
        rows = []
        for values in comparison.design_values:
            factors = [values.new_build_factor, values.alteration_factor]
            factors += [values.rejection_factor] * exists
            loads = [values.new_build, values.alteration, *(getattr(values, x) for x in keys[1:])]
            cells = [
                values.consequence_class,
                *(written(each, ".2f") for each in factors),
                *(" / ".join(_both(each)) for each in loads),
            ]
            rows.append(_row(cells, values.consequence_class == verdict.consequence_class))
        # One caption serves both directions.
        caption = say("verdict.design-caption") if comparison is comparisons[-1] else ""
        face = _columns("face", face=_face(verdict, comparison))
        yield Table([*face, *header], rows, "<" + ">" * len(header), caption)
