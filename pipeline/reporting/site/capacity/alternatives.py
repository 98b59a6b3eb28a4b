"""The guesses that move the answer, and the variants of the extension side by side."""

from collections.abc import Callable, Sequence

from pipeline.buildings.capacity.alternatives import Guess, Outcome
from pipeline.reporting.render.document import Paragraph, Section, Strong, Table, Text
from pipeline.reporting.site.capacity.decision import (
    check_in_words,
    written_change,
    written_count,
    written_unity,
)
from pipeline.reporting.words import say, written


def guesses_table(outcome: Outcome, guesses: Sequence[Guess]) -> Table:
    """The answer as assessed, and under it a row for each other reading of a guess."""
    outcomes = [outcome, *(guess.outcome for guess in guesses)]
    columns: dict[str, list[str]] = {
        "moment": [_moment(each, outcome) for each in outcomes],
        "rise": [written(each.rise, "change") for each in outcomes],
        "unity": [written_unity(each.governing) for each in outcomes],
        "fit": [written_count(each.count) for each in outcomes],
    }
    if outcome.governing is None:
        del columns["unity"]
    if outcome.count is None:
        del columns["fit"]
    if not outcome.decision.series.compares:
        del columns["rise"]
    first, *others = zip(*columns.values(), strict=True)
    rows: list[list[Text]] = [[Strong(say("guess.as-assessed")), "", *map(Strong, first)]]
    for index, (guess, cells) in enumerate(zip(guesses, others, strict=True)):
        repeats = index and guesses[index - 1].key == guess.key
        known = "unknown" if guess.taken is None else "taken"
        label = "" if repeats else say(f"guess.{known}.{guess.key}", value=guess.taken)
        rows.append([label, say(f"guess.instead.{guess.key}", value=guess.instead), *cells])
    header = [say(f"guess.column.{key}") for key in ("guess", "instead", *columns)]
    return Table(header, rows, "<<" + ">" * len(columns), say("guess.caption"))


def variants_answer(variants: dict[str, Outcome]) -> str:
    """A sentence on each variant."""
    return " ".join(
        say(
            "variant.unchecked"
            if each.governing is None
            else f"variant.{'holds' if each.governing.holds else 'fails'}",
            name=name,
            moment_knm=each.moment_knm,
            unity=written_unity(each.governing),
            check=check_in_words(each.governing),
        )
        for name, each in variants.items()
    )


def variants_section(planned: Outcome, variants: dict[str, Outcome]) -> Section:
    """A column for the building as planned, and one for each variant."""
    outcomes = [planned, *variants.values()]

    def row(key: str, cell: Callable[[Outcome], str]) -> list[Text]:
        return [say(f"variant.row.{key}"), *map(cell, outcomes)]

    rows = [
        row("storeys", lambda each: str(each.decision.planned.added)),
        row("height", lambda each: _size(each, "height_m")),
        row("plan", lambda each: f"{_size(each, 'width_m')} × {_size(each, 'depth_m')}"),
        row("width", lambda each: _load(each, 0)),
        row("depth", lambda each: _load(each, 1)),
        row("rise", lambda each: written(each.rise, "change")),
    ]
    if planned.count:
        given = [_given(each) for each in outcomes]
        rows += [
            [label, *(each.get(label, "–") for each in given)]
            for label in dict.fromkeys(label for each in given for label in each)
            if len({each.get(label) for each in given}) > 1
        ]
        rows += [
            row(
                "change",
                lambda x: written_change(max(s.change for s in x.decision.planned.supports)),
            ),
        ]
    if planned.governing:
        rows += [
            row("governing", lambda each: check_in_words(each.governing)),
            row("unity", lambda each: written_unity(each.governing)),
        ]
    if planned.count:
        rows += [
            row("fit", lambda each: written_count(each.count)),
            row("stop", lambda each: check_in_words(each.count.stopped_by if each.count else None)),
        ]
    header = ["", say("variant.planned"), *variants]
    studied = planned.decision.series.building.studies
    table = Table(header, rows, "<" * len(header), say("variant.studies") if studied else "")
    return Section(say("variant.title"), [Paragraph(say("variant.method")), table])


def _moment(outcome: Outcome, assessed: Outcome) -> str:
    change = outcome.moment_knm / assessed.moment_knm - 1
    moment = written(outcome.moment_knm, "rounded")
    return f"{moment} ({written(change, 'change')})" if round(change, 2) else moment


def _size(outcome: Outcome, name: str) -> str:
    shape = outcome.decision.series.building.final_shape
    return written(getattr(shape if name == "height_m" else shape.storeys[-1], name), ".4g")


def _load(outcome: Outcome, index: int) -> str:
    loads = outcome.loads[index]
    return " / ".join(written(x, "grouped") for x in (loads.base_shear_kn, loads.base_moment_knm))


def _given(outcome: Outcome) -> dict[str, str]:
    """The floor loads and factors that a variant may change, by the label of their row."""
    building = outcome.decision.series.building
    capacity = building.capacity
    assert capacity is not None
    old, existing, added = capacity.factors_in(building.consequence_class)
    given = {
        say("variant.row.added-roof"): capacity.added_roof or capacity.added_floor,
        say("variant.row.added-floor"): capacity.added_floor,
        **{say("variant.row.level", level=each.level): each.new for each in capacity.floors},
        say("variant.row.old-factors"): old,
        say("variant.row.factors"): existing,
        say("variant.row.added-factors"): added,
    }
    return {
        label: " / ".join(written(value, ".2f") for value in vars(each).values())
        for label, each in given.items()
    }
