"""All fits side by side, and how well the chosen ones follow their samples."""

from collections.abc import Iterator
from dataclasses import asdict

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.curves import Likeness
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Candidate, Study
from pipeline.extremes.distributions.base import METHODS, PARAMETER_NAMES
from pipeline.extremes.fitting.fit import FittedModel
from pipeline.reporting.render.chart import Chart, Pen
from pipeline.reporting.render.document import (
    Block,
    Bullets,
    Figure,
    Panels,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
)
from pipeline.reporting.render.svg import INK, LIGHT, MEASURED, MUTED
from pipeline.reporting.station.diagnostics.common import (
    not_shown,
    number,
    p_value,
    with_interval,
)
from pipeline.reporting.station.results import peak_settings
from pipeline.reporting.words import say, written


def fits_section(study: Study, speed_words: str) -> Section:
    """Each distribution by each method, on the maxima and on the peaks."""
    years, peaks = study.maxima.years, study.peaks
    meaning = say("study.fits-meaning", period_years=PERIOD_YEARS, speed=speed_words)
    caption = say("study.from-maxima", n=len(years), first=years[0], last=years[-1])
    blocks: list[Block] = [Paragraph(meaning), *_table(study.of_maxima, study.headline, caption)]
    if isinstance(peaks, Skipped):
        blocks.append(not_shown("study.no-peaks", peaks))
    else:
        caption = say("study.from-peaks", n=len(peaks.values), **peak_settings(peaks))
        blocks.extend(_table(study.of_peaks, study.peaks_fit, caption))
    return Section(say("study.fits"), blocks)


def likeness_section(study: Study) -> Section:
    """Q-Q and density plots of the default fits, and the parameters of all."""
    figures = [draw(each) for each in study.likenesses for draw in (_quantiles, _density)]
    rows = [_parameter_row(each) for each in study.fits if each.method == "mle"]
    header = [say(f"study.column.{name}") for name in ("sample", "distribution", *PARAMETER_NAMES)]
    parameters = Table(header, rows, "<<>>>", say("study.parameters"))
    return Section(say("study.quality"), [Panels(figures), parameters], folded=True)


def _table(
    candidates: tuple[Candidate, ...], default: FittedModel | Skipped, caption: str
) -> Iterator[Block]:
    def cell(fitted: FittedModel | None) -> Text:
        if fitted is None:
            return "–"
        text = with_interval(fitted.return_levels[0].estimate) + ("*" if fitted.flaws else "")
        return Strong(text) if fitted == default else text

    rows = [
        (
            written(each.distribution, "@distribution"),
            *(cell({fit.method: fit for fit in each.fits}.get(method)) for method in METHODS),
            number(each.aic_above_best, ".1f"),
            p_value(each.goodness.p_value) if each.goodness else "–",
        )
        for each in candidates
    ]
    header = [say(f"study.column.{name}") for name in ("distribution", *METHODS)]
    flaws = {str(flaw): None for each in candidates for fit in each.fits for flaw in fit.flaws}
    caption = " ".join([caption, *(["*", *flaws] if flaws else [])])
    yield Table([*header, "ΔAIC", "p"], rows, "<" + ">" * (len(METHODS) + 2), caption)
    if failures := [failure.reason for each in candidates for failure in each.failures]:
        yield Bullets(list(dict.fromkeys(failures)))


def _parameter_row(fitted: FittedModel) -> tuple[str, ...]:
    def cell(name: str, value: float) -> str:
        style = ".0f" if abs(fitted.parameters.location) >= 100 else ".2f"
        if name not in fitted.parameter_intervals:
            return number(value or None, style)
        return with_interval(Estimate(value, *fitted.parameter_intervals[name]), style)

    return (
        written(fitted.sample.kind, "@study.sample"),
        written(fitted.distribution, "@distribution"),
        *(cell(name, value) for name, value in asdict(fitted.parameters).items()),
    )


def _quantiles(likeness: Likeness) -> Figure:
    name, sample = likeness.fit.distribution, likeness.fit.sample
    chart = Chart(say("study.quantile", distribution=name), say("study.observed-speed"))
    ends = likeness.fitted_quantiles[[0, -1]]
    chart.line(ends, ends, Pen(MUTED, 1))
    chart.dots(likeness.fitted_quantiles, likeness.observed_quantiles, MEASURED, 4)
    key = "study.q-q-spread" if sample.resolution.any() else "study.q-q"
    return chart.finish(say(key, sample=sample.kind))


def _density(likeness: Likeness) -> Figure:
    chart = Chart(say("study.speed"), say("study.density"))
    chart.stairs(likeness.bin_edges, likeness.bin_densities, LIGHT, say("study.observed"))
    label = written(likeness.fit.distribution, "@distribution")
    chart.line(likeness.grid, likeness.densities, Pen(INK, 1.2), label)
    return chart.finish(say("study.under-density", sample=likeness.fit.sample.kind))
