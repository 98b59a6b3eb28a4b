"""A chart is read here as an engineer reads it: marks against the labelled ticks."""

import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from pipeline.reporting.render.chart import Axis, Chart, Pen, Rose
from pipeline.reporting.render.svg import text_width_pt
from pipeline.reporting.words import speaking

RED = "#f00"


def elements(chart, name):
    return ElementTree.fromstring(chart.finish("").svg).findall(f".//{{*}}{name}")


def red_points(chart):
    path = next(each for each in elements(chart, "path") if each.get("stroke") == RED)
    return np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", path.get("d")), float)


def test_a_mark_stands_at_the_ticks_of_its_value():
    chart = Chart("Year", "Speed")
    chart.dots([1960, 2000, 2020], [15, 20, 40], RED, 3)
    labels = {each.text: each for each in elements(chart, "text")}
    (first, middle, last) = red_points(chart)
    assert middle[0] == float(labels["2000"].get("x"))
    # A label's baseline lies 3 pt below its tick.
    assert middle[1] == pytest.approx(float(labels["20"].get("y")) - 3, abs=0.1)
    assert (middle - first) / (last - first) == pytest.approx([2 / 3, 1 / 5], abs=0.002)
    assert last[0] > first[0] and last[1] < first[1]


@settings(derandomize=True, max_examples=200)
@given(st.floats(-3000, 3000), st.one_of(st.just(0), st.floats(1e-3, 3000)))
def test_any_range_gets_ticks_that_are_true_and_keep_apart(lowest, spread):
    axis = Axis("", gap_pt=20, values=[round(lowest, 4), round(lowest, 4) + spread])
    ticks, (first, last) = axis.marked(140), axis.ends()
    assert first < axis.values[0] <= axis.values[1] < last
    assert len(ticks) >= 2
    assert [float(label.replace("−", "-")) for label in ticks.values()] == pytest.approx([*ticks])
    assert all((b - a) / (last - first) * 140 >= 19.99 for a, b in pairwise(ticks))


def test_years_are_whole_and_dutch_has_a_decimal_comma():
    years = Axis("", gap_pt=20, whole=True, values=[2020, 2021])
    assert list(years.marked(200).values()) == ["2020", "2021"]
    with speaking("nl"):
        ticks = Axis("", gap_pt=50, values=[-0.5, 0.5]).marked(200)
    assert list(ticks.values()) == ["−0,5", "0,0", "0,5"]


@pytest.mark.parametrize(
    "words", ["95% interval", "Hoogste van de maand", "Eurocode, area III", "Wijk aan Zee"]
)
def test_the_width_of_words_is_that_of_the_font(words):
    font = FontProperties(family="DejaVu Sans", size=8)
    width_pt, _, _ = TextToPath().get_text_width_height_descent(words, font, ismath=False)
    assert text_width_pt(words) == pytest.approx(width_pt, rel=0.05)


def test_a_long_legend_takes_another_row_and_stays_text():
    chart, labels = Chart("", ""), ["95%-betrouwbaarheidsinterval", "<b>Gekozen</b> & 'meer'"]
    for label in labels:
        chart.line([0, 1], [0, 1], Pen(RED), label)
    keys = [each for each in elements(chart, "g") if each.get("transform")]
    (left, upper), (same_left, lower) = (
        map(float, re.findall(r"[\d.]+", each.get("transform"))) for each in keys
    )
    assert ["".join(each.itertext()) for each in keys] == labels
    assert left == same_left and upper < lower < red_points(chart)[:, 1].min()


def test_a_rose_has_north_on_top_and_east_on_the_right():
    rose = Rose({1: "one"}, 2, "NESW", height_in=3)
    rose.dots(*rose.around(np.array([0, 90]), np.array([1, 2])), RED, 3)
    x, y, radius = (float(elements(rose, "circle")[0].get(name)) for name in ("cx", "cy", "r"))
    expected = [[x, y - radius], [x + 2 * radius, y]]
    assert red_points(rose) == pytest.approx(np.array(expected), abs=0.2)


def test_a_value_that_is_no_number_is_not_drawn_as_one():
    with pytest.raises(ValueError, match="finite"):
        Chart("", "").line([0, 1], [1, np.nan], Pen(RED))
