"""How many storeys fit, and the weights, factors and pile loads behind that count."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from pipeline.buildings.capacity.decision import Decision, Trial
from pipeline.buildings.capacity.structure import ALLOWED_INCREASE, Capacity, Floor, FloorLoad
from pipeline.buildings.capacity.supports import SupportCheck
from pipeline.core.checks import Check
from pipeline.reporting.render.chart import Chart, Pen
from pipeline.reporting.render.document import (
    Block,
    Figure,
    Paragraph,
    Section,
    Symbols,
    Table,
    Text,
)
from pipeline.reporting.render.svg import FULL_WIDTH_IN, INK
from pipeline.reporting.site.capacity.decision import (
    check_in_words,
    unity_cell,
    written_amounts,
    written_change,
)
from pipeline.reporting.words import or_dash, say, written

# Okabe and Ito's colours, each with its own marker so that the lines differ on paper too.
_STYLES = {
    "pile-increase": ("#0072B2", "round"),
    "pile-capacity": ("#56B4E9", "diamond"),
    "pile-tension": ("#009E73", "up"),
    "pile-pull-out": ("#009E73", "square"),
    "concrete-stress": ("#CC79A7", "square"),
    "deflection": ("#D55E00", "down"),
    "timber-sway": ("#E69F00", "diamond"),
    "timber-hold-down": ("#000000", "cross"),
    "timber-bracket": ("#7B8794", "up"),
}
_HIGHEST_DRAWN = 2.0


def unity_figure(decision: Decision) -> Figure:
    """The highest unity of each kind of check, against the number of added storeys."""

    trials, planned = decision.shown, decision.planned.added
    lines = _worst_by_kind(trials)
    chart = Chart(
        say("storey-count.axis.storeys"), say("decision.column.unity"), FULL_WIDTH_IN, 2.3
    )
    unities = [min(c.unity, _HIGHEST_DRAWN) for line in lines.values() for c in line.values()]
    top, numbers = max(*unities, 1) + 0.08, [trial.added for trial in trials]
    left, right = -0.15, numbers[-1] + 0.3
    chart.area((left, right, right, left), (1, 1, top, top), "#D55E00", opacity=0.08)
    chart.horizontal(1, Pen(INK, 0.8))
    for kind, line in lines.items():
        colour, shape = _STYLES[kind]
        points = list(line), [min(check.unity, _HIGHEST_DRAWN) for check in line.values()]
        chart.line(*points, Pen(colour))
        chart.dots(*points, colour, 5, say(f"check-title.{kind}"), shape)
    chart.x.lowest, chart.x.highest = left, right
    chart.x.ticks = {
        n: say("storey-count.planned", added=n) if n == planned else str(n) for n in numbers
    }
    chart.y.lowest, chart.y.highest = max(min(unities) - 0.08, 0), top
    chart.y.gap_pt = 14
    clipped = max(unities) == _HIGHEST_DRAWN
    return chart.finish(say("storey-count.figure-clipped" if clipped else "storey-count.figure"))


def support_sections(decision: Decision) -> list[Section]:
    """The count by number of storeys, and then each support of the building as planned."""
    building, supports = decision.series.building, decision.planned.supports
    if (capacity := building.capacity) is None:
        return []
    method = [say("storey-count.method"), *[say("storey-count.towers")] * bool(decision.towers)]
    weights = [_floor_table(capacity), _support_table(capacity), _weight_table(supports)]
    increase = capacity.allowed_increase
    limit = "supports.limit-of-code" if increase == ALLOWED_INCREASE else "supports.limit-given"
    piles: list[Block] = [
        Paragraph(Symbols(f"{say('supports.method')} {say(limit, increase=increase)}")),
        _factor_table(capacity, building.consequence_class),
        _pile_table(supports),
    ]
    blocks: list[Block] = [
        Paragraph(" ".join(method)),
        _count_table(decision),
        Section(say("supports.weights"), weights),
        Section(say("supports.piles"), piles),
    ]
    if any(each.concrete for each in supports):
        blocks.append(Section(say("supports.concrete"), list(_concrete(supports))))
    return [Section(say("storey-count.title"), blocks)]


def _worst_by_kind(trials: Sequence[Trial]) -> dict[str, dict[int, Check]]:
    found: dict[str, dict[int, Check]] = {kind: {} for kind in _STYLES}
    for trial in trials:
        for check in trial.checks:
            found[check.check].setdefault(trial.added, check)
    return {kind: line for kind, line in found.items() if line}


def _header(*keys: str) -> list[Text]:
    return [Symbols(say(f"supports.column.{key}")) for key in keys]


def _whole(*values: float) -> list[str]:
    return [written(value, "grouped") for value in values]


def _count_table(decision: Decision) -> Table:
    lines = _worst_by_kind(decision.shown)
    rows: list[list[Text]] = [
        [
            say("storey-count.planned", added=trial.added)
            if trial is decision.planned
            else str(trial.added),
            *(unity_cell(line.get(trial.added)) for line in lines.values()),
            f"{check_in_words(trial.checks[0])}: {' / '.join(written_amounts(trial.checks[0]))}",
        ]
        for trial in decision.shown
    ]
    kinds = [say(f"check-title.{kind}") for kind in lines]
    header = [say("storey-count.axis.storeys"), *kinds, say("variant.row.governing")]
    return Table(header, rows, "<" + ">" * len(lines) + "<", say("storey-count.caption"))


def _floor_table(capacity: Capacity) -> Table:
    def cells(*loads: FloorLoad | None) -> list[str]:
        values = (x for load in loads for x in (vars(load).values() if load else (None, None)))
        return [or_dash(value, ".2f") for value in values]

    def runs(floors: Sequence[Floor]) -> Iterator[tuple[str, list[str]]]:
        from_top = enumerate(sorted(floors, key=lambda floor: -floor.level))
        for _, run in groupby(from_top, lambda x: (x[0] + x[1].level, x[1].old, x[1].new)):
            top, *lower = (floor for _, floor in run)
            key = "supports.levels" if lower else "supports.level"
            first = lower[-1].level if lower else top.level
            yield say(key, first=first, last=top.level), cells(top.old, top.new)

    rows = [
        [say("supports.added-roof"), *cells(None, capacity.added_roof or capacity.added_floor)],
        [say("supports.added-floor"), *cells(None, capacity.added_floor)],
        *([label, *loads] for label, loads in runs(capacity.floors)),
        *(
            [say("supports.own-level", levels=label, support=support.name), *loads]
            for support in capacity.supports
            for label, loads in runs(support.floors)
        ),
    ]
    header = _header("level", "old-permanent", "old-variable", "new-permanent", "new-variable")
    return Table(header, rows, "<>>>>", say("supports.floors-caption"))


def _support_table(capacity: Capacity) -> Table:
    rows = []
    for each in capacity.supports:
        added_m2 = each.area_m2 if each.added_area_m2 is None else each.added_area_m2
        old_kn, new_kn = each.other_permanent_kn, each.new_other_permanent_kn
        others_kn = (old_kn, old_kn if new_kn is None else new_kn, each.added_storey_kn)
        areas = (written(area_m2, ".2f") for area_m2 in (each.area_m2, added_m2))
        rows.append([each.name, each.wall or "–", *areas, *_whole(*others_kn)])
    others = ("other-old", "other-new", "other-added")
    header = _header("support", "wall", "area", "added-area", *others)
    return Table(header, rows, "<<" + ">" * 5, say("supports.inputs-caption"))


def _weight_table(supports: Sequence[SupportCheck]) -> Table:
    rows = [
        [
            each.support.name,
            *_whole(*each.weights.old, *each.weights.existing, *each.weights.added),
            written_change(each.weights.permanent_change),
            written_change(each.weights.total_change),
        ]
        for each in supports
    ]
    parts = ("old", "existing", "added")
    weights = (f"{part}-{load}" for part in parts for load in ("permanent", "variable"))
    header = _header("support", *weights, "permanent-change", "weight-change")
    return Table(header, rows, "<" + ">" * 8, say("supports.weights-caption"))


def _factor_table(capacity: Capacity, consequence_class: str) -> Table:
    sources = {"old": "as-existing", "existing": capacity.safety_level, "added": "new"}
    rows = []
    for (part, source), factors in zip(
        sources.items(), capacity.factors_in(consequence_class), strict=True
    ):
        source = "given" if getattr(capacity.factors, part) else source
        rows.append(
            [
                say(f"supports.part.{part}"),
                *(written(each, ".2f") for each in vars(factors).values()),
                say(f"supports.source.{source}", consequence_class=consequence_class),
            ]
        )
    header = _header("factors", "on-permanent", "on-variable", "on-wind", "source")
    return Table(header, rows, "<>>><")


def _pile_table(supports: Sequence[SupportCheck]) -> Table:
    rows: list[list[Text]] = [
        [
            each.support.name,
            str(each.support.piles),
            *_whole(each.wind_before_kn, each.wind_after_kn),
            *_whole(each.before_kn_per_pile, each.after_kn_per_pile),
            written_change(each.change),
            written(each.piles.limit, "grouped") + "*" * bool(each.support.pile_capacity_kn),
            unity_cell(each.piles),
        ]
        for each in supports
    ]
    loads = ("wind-before", "wind-after", "before", "after")
    header = _header("support", "piles", *loads, "change", "limit", "unity")
    known = any(each.support.pile_capacity_kn for each in supports)
    caption = [say("supports.piles-caption"), *[say("supports.known-capacity")] * known]
    return Table(header, rows, "<" + ">" * 8, " ".join(caption))


def _concrete(supports: Sequence[SupportCheck]) -> Iterator[Block]:
    rows: list[list[Text]] = [
        [
            each.support.name,
            f"{written(each.support.thickness_m, 'g')} × {written(each.support.length_m, 'g')}",
            *_whole(*each.section_loads),
            *(written(x, ".1f") for x in (check.demand, check.limit)),
            unity_cell(check),
        ]
        for each in supports
        if (check := each.concrete)
    ]
    yield Paragraph(Symbols(say("supports.concrete-method")))
    header = _header("support", "section", "force", "moment", "stress", "strength", "unity")
    yield Table(header, rows, "<" + ">" * 6)
