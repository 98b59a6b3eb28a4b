"""The verdict: the original design against today's code, and what added storeys change."""

from collections.abc import Iterator

from pipeline.buildings.loads.verdict import LoadComparison, LoadVerdict, Resultant
from pipeline.buildings.wind_climate import MEASURED, TITLES
from pipeline.reporting.render.amounts import grouped, rounded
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
from pipeline.reporting.render.figures import CODE_COLOURS, INK, MUTED, finish, new_axes


def verdict_answer(verdict: LoadVerdict) -> str:
    """The sentences for page one, on the direction in which the moment rises most."""
    governing = verdict.governing
    today = governing.today
    building = f"the building with {_added(verdict)}" if verdict.added_storeys else "the building"
    face = _face(verdict, governing)
    sentence = (
        f"Today's Eurocode gives {building} a base shear of {rounded(today.shear_kn)} kN and "
        f"a moment of {rounded(today.moment_knm)} kNm, for wind onto {face}."
    )
    if _has_changed(governing):
        rise = _more(governing.increase(governing.today)[1])
        sentence += f" That moment is {rise} {_baseline_in_words(verdict)}"
        causes = [
            f"{change.cause} {_percent(change.amount.over(governing.baseline)[1])}"
            for change in governing.changes
            if change.cause != "measured wind"
        ]
        sentence += f" ({', '.join(causes)})." if len(causes) > 1 else "."
        if not verdict.same_both_ways:
            other = next(each for each in verdict.comparisons if each is not governing)
            rise = _percent(other.increase(other.today)[1])
            larger = "larger: " * (other.today.moment_knm > today.moment_knm)
            sentence += (
                f" For wind onto the {other.direction} the load is {larger}"
                f"{rounded(other.today.shear_kn)} kN and {rounded(other.today.moment_knm)} kNm "
                f"({rise})."
            )
    return sentence


def verdict_key_figures(verdict: LoadVerdict) -> list[KeyFigure]:
    governing = verdict.governing

    def moment(label: str, load: Resultant, detail: str) -> KeyFigure:
        return KeyFigure(label, f"{rounded(load.moment_knm)} kNm", detail)

    figures = []
    detail = f"base moment; shear {rounded(governing.today.shear_kn)} kN"
    if _has_changed(governing):
        shear = f"base moment; shear {rounded(governing.baseline.shear_kn)} kN"
        figures.append(moment(_baseline(verdict), governing.baseline, shear))
        shear_rise, moment_rise = map(_percent, governing.increase(governing.today))
        detail = (
            f"moment {moment_rise}; shear {rounded(governing.today.shear_kn)} kN ({shear_rise})"
        )
    if not verdict.same_both_ways:
        detail += f"; wind onto the {governing.direction}"
    figures.append(moment(_today(verdict), governing.today, detail))
    if governing.measured and governing.measured_interval:
        low, high = (each.moment_knm for each in governing.measured_interval)
        interval = f"95% interval {rounded(low)} to {rounded(high)}"
        figures.append(moment("With the measured wind", governing.measured, interval))
    return figures


def verdict_figure(verdict: LoadVerdict) -> Figure:
    """From the original moment to today's, one cause at a time."""
    governing = verdict.governing
    rows = list(_ledger(verdict, governing))
    axes = new_axes("Base moment (kNm)", "", height_in=0.7 + 0.3 * len(rows), legend_rows=0)
    box = axes.get_position()
    axes.set_position((0.27, box.y0, box.x1 - 0.27, box.height))
    reach_knm = running_knm = 0.0
    for row, (_, load, code) in enumerate(rows):
        start_knm = 0.0 if code else running_knm
        running_knm = start_knm + load.moment_knm
        colour = CODE_COLOURS[code] if code else MUTED
        axes.barh(row, load.moment_knm, 0.62, left=start_knm, color=colour)
        end_knm = max(start_knm, running_knm)
        text = rounded(load.moment_knm) if code else _percent(load.over(governing.baseline)[1])
        if code == MEASURED and governing.measured_interval:
            low_knm, end_knm = (each.moment_knm for each in governing.measured_interval)
            axes.plot([low_knm, end_knm], [row, row], "|-", color=INK, linewidth=1)
            text += f" ({rounded(low_knm)}–{rounded(end_knm)})"
        axes.annotate(text, (end_knm, row), (4, 0), textcoords="offset points", va="center")
        reach_knm = max(reach_knm, end_knm)
    axes.set_yticks(range(len(rows)), [label for label, _, _ in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.set_xlim(0, (1.55 if governing.measured_interval else 1.14) * reach_knm)
    axes.xaxis.set_major_formatter(lambda value, _: grouped(value))
    axes.locator_params(axis="x", nbins=7)
    axes.grid(axis="y", visible=False)
    face = _face(verdict, governing)
    caption = f"Characteristic moment about the foundation, wind onto {face}."
    caption += " Percentages are of the first bar."
    if governing.measured:
        caption += " The line is the 95% interval of the measured wind."
    return finish(axes, caption)


def verdict_sections(verdict: LoadVerdict) -> list[Section]:
    comparisons = verdict.comparisons[:1] if verdict.same_both_ways else verdict.comparisons
    blocks: list[Block] = []
    if introduction := _introduction(verdict):
        blocks.append(Paragraph(introduction))
    if verdict.compares:
        blocks += [_ledger_table(verdict, comparison) for comparison in comparisons]
    if verdict.governing.options:
        blocks.append(Section("Storey by storey", [_options_table(verdict, comparisons)]))
    blocks.append(Section("Design values", list(_design_blocks(verdict, comparisons))))
    if verdict.added_storeys:
        return [Section("What the added storeys change", blocks)]
    return [Section("Then and now" if verdict.original_code else "The load for design", blocks)]


def _has_changed(comparison: LoadComparison) -> bool:
    return any(change.cause != "measured wind" for change in comparison.changes)


def _percent(fraction: float) -> str:
    percent = round(100 * fraction)
    return f"{percent:+d}%".replace("-", "−") if percent else "0%"


def _more(fraction: float) -> str:
    percent = round(100 * fraction)
    if percent == 0:
        return "the same as in"
    return f"{abs(percent)}% {'more' if percent > 0 else 'less'} than in"


def _added(verdict: LoadVerdict) -> str:
    return f"{verdict.added_storeys} added storey{'s' * (verdict.added_storeys != 1)}"


def _baseline(verdict: LoadVerdict) -> str:
    if verdict.original_code:
        return f"Original design, {TITLES[verdict.original_code]}"
    return "Existing, Eurocode" if verdict.added_storeys else "Eurocode alone"


def _baseline_in_words(verdict: LoadVerdict) -> str:
    if verdict.original_code:
        return f"the original design by {TITLES[verdict.original_code]}"
    return "the existing building" if verdict.added_storeys else "the Eurocode alone"


def _today(verdict: LoadVerdict) -> str:
    return "Extended, Eurocode" if verdict.added_storeys else "Today, Eurocode"


def _face(verdict: LoadVerdict, comparison: LoadComparison) -> str:
    return "either face" if verdict.same_both_ways else f"the {comparison.direction}"


def _ledger(
    verdict: LoadVerdict, comparison: LoadComparison
) -> Iterator[tuple[str, Resultant, str]]:
    """(label, load, code) for a total, and (label, amount, "") for a change that leads on."""
    if _has_changed(comparison):
        yield _baseline(verdict), comparison.baseline, verdict.original_code or "eurocode"
    for change in comparison.changes:
        if change.cause != "measured wind":
            yield change.cause.capitalize(), change.amount, ""
    yield _today(verdict), comparison.today, "eurocode"
    if comparison.measured:
        yield "Measured wind", comparison.changes[-1].amount, ""
        yield "With the measured wind", comparison.measured, MEASURED


def _introduction(verdict: LoadVerdict) -> str:
    if verdict.original_code is None:
        return ""
    title = TITLES[verdict.original_code]
    origin = f"The building was designed to {title}."
    if verdict.code_from_year:
        origin = f"Built in {verdict.built}, the building is taken to be designed to {title}."
    text = (
        f"{origin} Its original load is computed here by that code; the archive's own "
        "calculation may differ."
    )
    if verdict.original_code in ("tgb1955", "tgb1972"):
        text += (
            f" {title} put its safety in the material's strength and none on the load, so these "
            "characteristic loads do not show how much capacity is left."
        )
    return text


def _ledger_table(verdict: LoadVerdict, comparison: LoadComparison) -> Table:
    rows: list[list[Text]] = []
    for label, load, code in _ledger(verdict, comparison):
        shear, moment = comparison.increase(load) if code else load.over(comparison.baseline)
        sign = "" if code else "+"
        cells = [
            label,
            grouped(load.shear_kn, sign),
            _percent(shear) if rows else "",
            grouped(load.moment_knm, sign),
            _percent(moment) if rows else "",
        ]
        rows.append([Strong(cell) if code else cell for cell in cells])
    if comparison.measured_interval:
        low, high = comparison.measured_interval
        shears = f"{grouped(low.shear_kn)} to {grouped(high.shear_kn)}"
        rows.append(
            [
                "95% interval",
                shears,
                "",
                f"{grouped(low.moment_knm)} to {grouped(high.moment_knm)}",
                "",
            ]
        )
    header = (
        f"Wind onto {_face(verdict, comparison)}",
        "Shear (kN)",
        "Change",
        "Moment (kNm)",
        "Change",
    )
    caption = "Characteristic values. Percentages are of the first row, so that they add up."
    return Table(header, rows, "<>>>>", caption)


def _options_table(verdict: LoadVerdict, comparisons: tuple[LoadComparison, ...]) -> Table:
    header = ["Added storeys", "Height (m)"]
    for comparison in comparisons:
        face = "" if verdict.same_both_ways else f", {comparison.direction}"
        header += [f"Shear{face} (kN)", f"Moment{face} (kNm)", "Change"]
    rows: list[list[Text]] = []
    for index, option in enumerate(comparisons[0].options):
        cells = [str(option.added), f"{option.height_m:.1f}"]
        for comparison in comparisons:
            load = comparison.options[index].load
            rise = _percent(comparison.increase(load)[1])
            cells += [grouped(load.shear_kn), grouped(load.moment_knm), rise]
        planned = option.added == verdict.added_storeys
        rows.append([Strong(cell) if planned else cell for cell in cells])
    against = _baseline_in_words(verdict)
    caption = (
        f"The Eurocode's characteristic loads, and the change in moment from {against}. The bold "
        "row is the site file's; a storey beyond it repeats the top one."
    )
    if any(change.cause == "wind study" for each in comparisons for change in each.changes):
        caption += " Wind studies count in the first and the bold row only."
    return Table(header, rows, ">" * len(header), caption)


def _design_blocks(
    verdict: LoadVerdict, comparisons: tuple[LoadComparison, ...]
) -> Iterator[Block]:
    text = (
        "The Eurocode's load times the partial factor for wind as the leading load: γ_new of "
        "NEN-EN 1990 for new construction, and γ_alt of NEN 8700 for altering what exists."
    )
    header: list[Text] = ["Class", Symbols("γ_new"), Symbols("γ_alt"), "NEN-EN 1990", "NEN 8700"]
    if verdict.added_storeys:
        text += (
            " The split (Kwakman, 2024) is γ_alt × existing + γ_new × (extended − existing). It "
            "applies to the existing structure; the added storeys are new construction."
        )
        header.append("Split")
    yield Paragraph(Symbols(text))
    for comparison in comparisons:
        rows: list[list[Text]] = []
        for values in comparison.design_values:
            loads = [values.new_build, values.alteration, values.split][: len(header) - 3]
            cells = [
                values.consequence_class,
                f"{values.new_build_factor:.2f}",
                f"{values.alteration_factor:.2f}",
                *(f"{grouped(load.shear_kn)} / {grouped(load.moment_knm)}" for load in loads),
            ]
            own = values.consequence_class == verdict.consequence_class
            rows.append([Strong(cell) if own else cell for cell in cells])
        caption = (
            f"Design shear in kN / design moment in kNm, wind onto {_face(verdict, comparison)}. "
            "The bold row is this building's consequence class."
        )
        yield Table(header, rows, "<" + ">" * (len(header) - 1), caption)
