"""All fits side by side, and how well the chosen ones follow their samples."""

from collections.abc import Iterator
from dataclasses import asdict

from pipeline.core.estimates import Estimate
from pipeline.extremes.diagnostics.curves import Likeness
from pipeline.extremes.diagnostics.skipped import Skipped
from pipeline.extremes.diagnostics.study import PERIOD_YEARS, Candidate, Study
from pipeline.extremes.distributions.base import METHODS
from pipeline.extremes.fitting.fit import FittedModel
from pipeline.extremes.sampling.samples import SAMPLE_WORDS, Sample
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
from pipeline.reporting.render.figures import INK, LIGHT, MEASURED, MUTED, finish, legend_above
from pipeline.reporting.station.diagnostics.common import (
    half_axes,
    not_shown,
    number,
    p_value,
    with_interval,
)


def fits_section(study: Study, speed_words: str) -> Section:
    maxima, peaks = study.maxima, study.peaks
    blocks: list[Block] = [
        Paragraph(
            f"The {PERIOD_YEARS}-year level in m/s with its 95% interval: {speed_words}. Bold "
            "marks the default for each sample. ΔAIC and p judge the maximum-likelihood fit: a "
            "ΔAIC under 2 is as good as the best, and a p (Anderson-Darling) under 0.05 speaks "
            "against the distribution."
        ),
        *_table(
            study.of_maxima,
            study.headline,
            f"From {len(maxima.values)} yearly maxima, {maxima.years[0]}–{maxima.years[-1]}.",
        ),
    ]
    if isinstance(peaks, Skipped):
        blocks.append(not_shown("Fits to storm peaks", peaks))
    else:
        blocks.extend(_table(study.of_peaks, study.peaks_fit, _peaks_caption(peaks)))
    return Section("All fits", blocks)


def likeness_section(study: Study) -> Section:
    figures = [draw(each) for each in study.likenesses for draw in (_quantiles, _density)]
    rows = [_parameter_row(each) for each in study.fits if each.method == "mle"]
    parameters = Table(
        ("Sample", "Distribution", "Location", "Scale", "Shape"),
        rows,
        "<<>>>",
        "Maximum-likelihood parameters with 95% intervals, in m/s; for Gumbel on v², in m²/s². "
        "A positive GEV or GPD shape is a heavy tail. The location on peaks of the GPD and the "
        "exponential is the threshold, corrected for rounding.",
    )
    return Section("Quality of fit", [Panels(figures), parameters], folded=True)


def _peaks_caption(peaks: Sample) -> str:
    return (
        f"From {len(peaks.values)} storm peaks above {peaks.threshold:.1f} m/s and at least "
        f"{peaks.separation_hours:g} hours apart, {peaks.rate_per_year:.1f} a year. Only the GPD "
        "and the exponential allow for the cut at the threshold; the others are for comparison."
    )


def _table(
    candidates: tuple[Candidate, ...], default: FittedModel | Skipped, caption: str
) -> Iterator[Block]:
    def cell(fitted: FittedModel | None) -> Text:
        if fitted is None:
            return "–"
        text = with_interval(fitted.return_levels[0]) + ("*" if fitted.flaws else "")
        return Strong(text) if fitted == default else text

    rows = [
        (
            each.title,
            *(cell({fit.method: fit for fit in each.fits}.get(method)) for method in METHODS),
            number(each.aic_above_best, ".1f"),
            p_value(each.goodness.p_value) if each.goodness else "–",
        )
        for each in candidates
    ]
    methods = (title[0].upper() + title[1:] for title in METHODS.values())
    flaws = dict.fromkeys(flaw for each in candidates for fit in each.fits for flaw in fit.flaws)
    yield Table(
        ("Distribution", *methods, "ΔAIC", "p"),
        rows,
        "<" + ">" * (len(METHODS) + 2),
        " ".join([caption, *(["*", *flaws] if flaws else [])]),
    )
    if failures := [failure.reason for each in candidates for failure in each.failures]:
        yield Bullets(list(dict.fromkeys(failures)))


def _parameter_row(fitted: FittedModel) -> tuple[str, ...]:
    def cell(name: str, value: float) -> str:
        style = ".0f" if abs(fitted.parameters.location) >= 100 else ".2f"
        if name not in fitted.parameter_intervals:
            return number(value or None, style)
        return with_interval(Estimate(value, *fitted.parameter_intervals[name]), style)

    return (
        SAMPLE_WORDS[fitted.sample.kind].capitalize(),
        fitted.model.distribution.title,
        *(cell(name, value) for name, value in asdict(fitted.parameters).items()),
    )


def _quantiles(likeness: Likeness) -> Figure:
    title, sample = likeness.fit.model.distribution.title, SAMPLE_WORDS[likeness.fit.sample.kind]
    axes = half_axes(f"{title} quantile (m/s)", "Observed (m/s)", legend_rows=0)
    ends = likeness.fitted_quantiles[[0, -1]]
    axes.plot(ends, ends, color=MUTED, lw=1)
    axes.plot(likeness.fitted_quantiles, likeness.observed_quantiles, "o", color=MEASURED, ms=3)
    spread = " Rounded values are spread over their step." * bool(
        likeness.fit.sample.resolution.any()
    )
    return finish(axes, f"Q-Q plot of the {sample}: a good fit follows the line.{spread}")


def _density(likeness: Likeness) -> Figure:
    title, sample = likeness.fit.model.distribution.title, SAMPLE_WORDS[likeness.fit.sample.kind]
    axes = half_axes("Speed (m/s)", "Density (per m/s)")
    axes.stairs(
        likeness.bin_densities, likeness.bin_edges, fill=True, color=LIGHT, label="Observed"
    )
    axes.plot(likeness.grid, likeness.densities, color=INK, lw=1.2, label=title)
    legend_above(axes)
    return finish(axes, f"The {sample} under the fitted density.")
