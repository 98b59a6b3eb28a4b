"""Calculations as tables that a checker can follow."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from pipeline.codes.interface import Step
from pipeline.reporting.render.document import Symbols, Table, Text
from pipeline.reporting.words import say, with_decimal_sign, written


def steps_table(columns: Mapping[str, Sequence[Step]], caption: Text = "") -> Table:
    """The same calculation for several cases side by side; a dash where a case skips a step."""
    cases = [{step.key: step for step in steps} for steps in columns.values()]
    rows: list[list[Text]] = []
    for key in _merged_order(cases):
        steps = [case[key] for case in cases if key in case]
        unit = f" ({steps[0].unit})" if steps[0].unit else ""
        formula = say("step.or").join(dict.fromkeys(_formula(step) for step in steps))
        values = (_figures(case[key]) if key in case else "–" for case in cases)
        rows.append([Symbols(steps[0].symbol + unit), Symbols(formula), steps[0].clause, *values])
    header = (say("steps.step"), say("steps.formula"), say("steps.source"))
    return Table([*header, *columns], rows, "<<<" + ">" * len(cases), caption)


def _formula(step: Step) -> str:
    return with_decimal_sign(step.formula) if isinstance(step.formula, str) else str(step.formula)


def _merged_order(cases: Sequence[Mapping[str, Step]]) -> list[str]:
    order: list[str] = []
    for case in cases:
        position = 0
        for key in case:
            if key not in order:
                order.insert(position, key)
            position = order.index(key) + 1
    return order


def _figures(step: Step) -> str:
    """Four significant figures, enough to carry into the next step by hand."""
    value = float(np.squeeze(step.value))
    decimals = 3 - math.floor(math.log10(abs(value))) if value else 0
    return written(round(value, max(decimals, 0)), ".10g").replace("-", "−")
