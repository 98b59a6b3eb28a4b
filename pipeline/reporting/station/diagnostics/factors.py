"""Direction, season, and the code's speed seen from the station."""

import numpy as np
from matplotlib.figure import Figure as Canvas

from pipeline.extremes.diagnostics.factors import SECTORS, CodeCheck, Factor, StormRose
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Study
from pipeline.reporting.render import figures
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Panels,
    Paragraph,
    Section,
    Symbols,
    Table,
)
from pipeline.reporting.render.figures import HALF_WIDTH_IN, LIGHT, MEASURED, finish, legend_above
from pipeline.reporting.station.diagnostics.common import half_axes, not_shown, with_interval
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
    axes = half_axes(say(f"study.{subject}.name"), say("study.share"))
    x = [index for index, each in enumerate(factors) if each.ratio]
    ratios = [each.ratio for each in factors if each.ratio]
    values, lower, upper = (
        [getattr(each, n) for each in ratios] for n in ("value", "lower", "upper")
    )
    axes.plot(x, values, "o", color=MEASURED, ms=4, label=say("study.measured"))
    axes.vlines(x, lower, upper, color=LIGHT, lw=2, zorder=1.9, label=say("study.interval"))
    colour = figures.CODE_COLOURS["eurocode"]
    axes.axhline(1, color=colour, lw=1, ls="--", label=say("study.eurocode"))
    axes.set_xticks(range(0, len(labels), 3), labels[::3])
    legend_above(axes)
    years = max(each.years for each in factors)
    return finish(axes, Symbols(say(f"study.{subject}.caption", years=years)))


def _rose_figure(rose: StormRose) -> Figure:
    """Drawn on plain axes, which cost a fraction of polar ones."""
    axes = Canvas(figsize=(HALF_WIDTH_IN, 2.6)).add_axes((0.03, 0.01, 0.94, 0.89))
    axes.set_axis_off()
    step = next(each for each in (0.05, 0.1, 0.2, 0.25) if rose.shares.max() <= 4 * each)
    rings = np.arange(step, rose.shares.max() + step, step)
    turn = np.linspace(0, 2 * np.pi, 49)
    for ring in rings:
        axes.plot(ring * np.sin(turn), ring * np.cos(turn), color="#CBD2D9", lw=0.6, zorder=0)
        axes.text(ring * 0.71, ring * -0.71, f"{ring:.0%}", color=figures.MUTED, size=7, va="top")
    centres = np.arange(SECTORS)[:, None] * 2 * np.pi / SECTORS
    angles = centres + np.array([0, -0.9, -0.3, 0.3, 0.9]) * np.pi / SECTORS
    for shares, colour, label in (
        (rose.shares, LIGHT, say("study.all-storms")),
        (rose.strong_shares, MEASURED, say("study.strong-storms", speed_m_s=rose.strong_above)),
    ):
        radii = shares[:, None] * np.array([0, 1, 1, 1, 1])
        x, y = (radii * np.sin(angles)).ravel(), (radii * np.cos(angles)).ravel()
        axes.fill(x, y, color=colour, lw=0, label=label)
    reach = rings[-1] * 1.11
    for name, angle in zip(say("study.compass").split(), turn[:-1:12], strict=True):
        axes.text(reach * np.sin(angle), reach * np.cos(angle), name, ha="center", va="center")
    half_height = reach * 1.08
    half_width = half_height * (HALF_WIDTH_IN * 0.94) / (2.6 * 0.89)
    axes.set(xlim=(-half_width, half_width), ylim=(-half_height, half_height))
    legend_above(axes)
    return finish(axes, say("study.rose", storms=rose.storms))
