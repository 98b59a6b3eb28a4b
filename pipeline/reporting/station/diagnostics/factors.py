"""Direction, season, and the code's speed seen from the station."""

import numpy as np

from pipeline.extremes.diagnostics.factors import SECTORS, CodeCheck, Factor, StormRose
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Study
from pipeline.reporting.render.chart import DASHED, Chart, Pen, Rose
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Panels,
    Paragraph,
    Section,
    Symbols,
    Table,
)
from pipeline.reporting.render.svg import CODE_COLOURS, LIGHT, MEASURED
from pipeline.reporting.station.diagnostics.common import not_shown, with_interval
from pipeline.reporting.words import say, written

_LONGEST_SHOWN_YEARS = 10_000


def factors_section(study: Study, speed_words: str) -> Section:
    """The storm rose, and the measured c_dir and c_season."""
    panels: list[Figure] = []
    missing: list[Block] = []
    tables: list[Block] = []
    if isinstance(study.storm_rose, Skipped):
        missing.append(not_shown("study.no-rose", study.storm_rose))
    else:
        panels.append(_rose_figure(study.storm_rose))
    for subject, labels, factors in (
        ("direction", [f"{n * 360 // SECTORS}°" for n in range(SECTORS)], study.direction_factors),
        ("month", say("study.months").split(), study.season_factors),
    ):
        if isinstance(factors, Skipped):
            missing.append(not_shown(f"study.{subject}.skipped", factors))
            continue
        panels.append(_factor_figure(subject, labels, factors))
        ratios = (with_interval(each.ratio, ".2f") if each.ratio else "–" for each in factors)
        header = say(f"study.{subject}.name"), Symbols(say(f"study.{subject}.column"))
        tables.append(Table(header, list(zip(labels, ratios, strict=True)), "<<"))
    blocks: list[Block] = [Panels(panels)] if panels else []
    if tables:
        meaning = say("study.factors-meaning", period_years=PERIOD_YEARS, speed=speed_words)
        blocks = [Paragraph(meaning), *blocks, *tables]
    return Section(say("study.factors"), [*blocks, *missing], folded=True)


def code_check_section(check: CodeCheck) -> Section:
    """For maxima of the basic wind, against the Eurocode's v_b,0."""
    years = {name: _years(each) for name, each in vars(check.period_years).items()}
    key = (
        "study.code-period-beyond"
        if check.period_years.lower > _LONGEST_SHOWN_YEARS
        else "study.code-period"
    )
    period = Paragraph(say(key, code_m_s=check.code_speed, **years))
    key = "study.k-within" if check.k.lower <= check.annex_k <= check.k.upper else "study.k-outside"
    shape = Symbols(say(key, k=with_interval(check.k, ".3f"), annex_k=check.annex_k))
    return Section(say("study.code-speed"), [period, Paragraph(shape)])


def _years(period: float) -> str:
    """Two significant digits are all that a return period has."""
    if period > _LONGEST_SHOWN_YEARS:
        return say("study.over", years=_LONGEST_SHOWN_YEARS)
    return written(float(f"{period:.2g}"), "g")


def _factor_figure(subject: str, labels: list[str], factors: tuple[Factor, ...]) -> Figure:
    chart = Chart(say(f"study.{subject}.name"), say("study.share"))
    x = [index for index, each in enumerate(factors) if each.ratio]
    ratios = [each.ratio for each in factors if each.ratio]
    values, lower, upper = (
        [getattr(each, n) for each in ratios] for n in ("value", "lower", "upper")
    )
    chart.dots(x, values, MEASURED, 5, say("study.measured"))
    chart.bars([x, x], [lower, upper], Pen(LIGHT, 2), say("study.interval"))
    chart.send_back()
    chart.horizontal(1, Pen(CODE_COLOURS["eurocode"], 1, DASHED), say("study.eurocode"))
    chart.x.values += 0, len(labels) - 1
    chart.x.ticks = {index: labels[index] for index in range(0, len(labels), 3)}
    years = max(each.years for each in factors)
    return chart.finish(Symbols(say(f"study.{subject}.caption", years=years)))


def _rose_figure(rose: StormRose) -> Figure:
    step = next(each for each in (0.05, 0.1, 0.2, 0.25) if rose.shares.max() <= 4 * each)
    rings = {ring: f"{ring:.0%}" for ring in np.arange(step, rose.shares.max() + step, step)}
    chart = Rose(rings, max(rings), say("study.compass").split(), height_in=2.6)
    # Each petal runs from the centre along an arc that nearly fills its sector.
    sectors = np.arange(SECTORS)[:, None] + np.array([0, -0.45, -0.15, 0.15, 0.45])
    for shares, colour, label in (
        (rose.shares, LIGHT, say("study.all-storms")),
        (rose.strong_shares, MEASURED, say("study.strong-storms", speed_m_s=rose.strong_above)),
    ):
        radii = shares[:, None] * np.array([0, 1, 1, 1, 1])
        chart.area(*chart.around(sectors * 360 / SECTORS, radii), colour, label)
    return chart.finish(say("study.rose", storms=rose.storms))
