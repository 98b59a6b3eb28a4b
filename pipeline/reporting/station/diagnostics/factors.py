"""Direction, season, and the code's speed seen from the station."""

import numpy as np
from matplotlib.figure import Figure as Canvas

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.factors import SECTORS, CodeCheck, Factor, StormRose
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Study
from pipeline.reporting.render.amounts import grouped
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Panels,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.render.figures import (
    CODE_COLOURS,
    HALF_WIDTH_IN,
    LIGHT,
    MEASURED,
    MUTED,
    finish,
    legend_above,
)
from pipeline.reporting.station.diagnostics.common import half_axes, not_shown, with_interval

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SECTORS = tuple(f"{sector * 360 // SECTORS}°" for sector in range(SECTORS))
_C_DIR, _C_SEASON = Symbols("c_dir"), Symbols("c_season")
_LONGEST_SHOWN_YEARS = 10_000


def direction_and_season_section(study: Study, speed_words: str) -> Section:
    figures: list[Figure] = []
    missing: list[Block] = []
    tables: list[Block] = []
    if isinstance(study.storm_rose, Skipped):
        missing.append(not_shown("The storm rose", study.storm_rose))
    else:
        figures.append(_rose_figure(study.storm_rose))
    for subject, symbol, labels, factors in (
        ("Direction", _C_DIR, _SECTORS, study.direction_factors),
        ("Month", _C_SEASON, _MONTHS, study.season_factors),
    ):
        if isinstance(factors, Skipped):
            missing.append(not_shown(f"The factor by {subject.lower()}", factors))
            continue
        figures.append(_factor_figure(subject, symbol, labels, factors))
        ratios = (with_interval(each.ratio, ".2f") if each.ratio else "–" for each in factors)
        header: list[Text] = [subject, (symbol, " (95% interval)")]
        tables.append(Table(header, list(zip(labels, ratios, strict=True)), "<<"))
    blocks: list[Block] = [Panels(figures)] if figures else []
    if tables:
        meaning = (
            f"Each factor is the {PERIOD_YEARS}-year level of one sector or month over that of "
            f"all, from Gumbel fits by L-moments: {speed_words}. The factors by direction include "
            "the shelter around this mast, and in a daily record they follow the day's mean "
            "direction. Each holds on its own: the chances of all sectors or months add up. "
            "The intervals are approximate, and somewhat narrow for the stormiest."
        )
        blocks = [Paragraph(meaning), *blocks, *tables]
    return Section("Direction and season", [*blocks, *missing], folded=True)


def code_check_section(check: CodeCheck) -> Section:
    """For maxima of the basic wind, against the Eurocode's v_b,0."""
    k = Estimate(check.k, check.k_lower, check.k_upper)
    agrees = "within" if k.lower <= check.annex_k <= k.upper else "outside"
    found = f"{_years(check.period_years)} years"
    if check.period_lower <= _LONGEST_SHOWN_YEARS:
        found += f" (95% interval: {_years(check.period_lower)} to {_years(check.period_upper)})"
    period = Paragraph(
        f"The Eurocode's basic speed of {check.code_speed:.1f} m/s is meant to have a return "
        f"period of 50 years. By this station's record it has one of {found}."
    )
    shape = Paragraph(
        (
            "The K of ",
            Symbols("c_prob"),
            f" sets how fast the speed grows with the return period. Gumbel on v² measures "
            f"K = {with_interval(k, '.3f')}; the national annex's {check.annex_k:.3f} lies "
            f"{agrees} that 95% interval.",
        )
    )
    return Section("The code's speed at this station", [period, shape])


def _years(period: float) -> str:
    """Two significant digits are all that a return period has."""
    if period > _LONGEST_SHOWN_YEARS:
        return f"over {grouped(_LONGEST_SHOWN_YEARS)}"
    return f"{float(f'{period:.2g}'):g}"


def _factor_figure(
    subject: str, symbol: Symbols, labels: tuple[str, ...], factors: tuple[Factor, ...]
) -> Figure:
    axes = half_axes(subject, "Share of the overall level")
    known = [(index, each.ratio) for index, each in enumerate(factors) if each.ratio]
    x = [index for index, _ in known]
    lower, upper = [each.lower for _, each in known], [each.upper for _, each in known]
    axes.plot(x, [each.value for _, each in known], "o", color=MEASURED, ms=4, label="Measured")
    axes.vlines(x, lower, upper, color=LIGHT, lw=2, zorder=1.9, label="95% interval")
    axes.axhline(1, color=CODE_COLOURS["eurocode"], lw=1, ls="--", label="Eurocode")
    axes.set_xticks(range(0, len(labels), 3), labels[::3])
    legend_above(axes)
    years = max(each.years for each in factors)
    return finish(axes, ("Measured ", symbol, f" by {subject.lower()}, from {years} years."))


def _rose_figure(rose: StormRose) -> Figure:
    """Drawn on plain axes, which cost a fraction of polar ones."""
    axes = Canvas(figsize=(HALF_WIDTH_IN, 2.6)).add_axes((0.03, 0.01, 0.94, 0.89))
    axes.set_axis_off()
    step = next(each for each in (0.05, 0.1, 0.2, 0.25) if rose.shares.max() <= 4 * each)
    rings = np.arange(step, rose.shares.max() + step, step)
    turn = np.linspace(0, 2 * np.pi, 49)
    for ring in rings:
        axes.plot(ring * np.sin(turn), ring * np.cos(turn), color="#CBD2D9", lw=0.6, zorder=0)
        axes.text(ring * 0.71, ring * -0.71, f"{ring:.0%}", color=MUTED, size=7, va="top")
    centres = np.arange(SECTORS)[:, None] * 2 * np.pi / SECTORS
    angles = centres + np.array([0, -0.9, -0.3, 0.3, 0.9]) * np.pi / SECTORS
    for shares, colour, label in (
        (rose.shares, LIGHT, "All storms"),
        (rose.strong_shares, MEASURED, f"Above {rose.strong_above:.1f} m/s"),
    ):
        radii = shares[:, None] * np.array([0, 1, 1, 1, 1])
        x, y = (radii * np.sin(angles)).ravel(), (radii * np.cos(angles)).ravel()
        axes.fill(x, y, color=colour, lw=0, label=label)
    reach = rings[-1] * 1.11
    for name, x_share, y_share in (("N", 0, 1), ("E", 1, 0), ("S", 0, -1), ("W", -1, 0)):
        axes.text(reach * x_share, reach * y_share, name, ha="center", va="center")
    half_height = reach * 1.08
    half_width = half_height * (HALF_WIDTH_IN * 0.94) / (2.6 * 0.89)
    axes.set(xlim=(-half_width, half_width), ylim=(-half_height, half_height))
    legend_above(axes)
    return finish(axes, f"Storm rose: where the wind of {rose.storms} storm peaks came from.")
