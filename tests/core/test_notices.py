import json
import pickle
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.core.checks import Check, by_unity
from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase, Severity, decode, encode, ranked

NUMBERS = st.floats(allow_nan=False)
VALUES = st.recursive(
    st.none()
    | st.integers()
    | NUMBERS
    | st.text()
    | st.dates()
    | st.builds(Estimate, *[NUMBERS] * 3),
    lambda inner: st.lists(inner, max_size=3) | st.builds(lambda v: Phrase("a.b", v=v), inner),
    max_leaves=5,
)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(VALUES, st.sampled_from(Severity))
def test_a_stored_notice_comes_back_the_same(value, severity):
    notice = Notice("any", severity, value=value)
    back = json.loads(json.dumps(notice, default=encode), object_hook=decode)
    assert back == notice and hash(back) == hash(notice) and back.severity is severity


def test_numpy_numbers_and_lists_become_plain():
    values = Phrase("a.b", years=[np.int64(1990)], speed=np.float32(2.5), day=date.min).values
    assert values == {"years": (1990,), "speed": 2.5, "day": date.min}
    assert (type(values["years"][0]), type(values["speed"])) == (int, float)


def test_what_cannot_come_back_is_not_stored():
    with pytest.raises(TypeError, match="cannot be stored"):
        json.dumps(Phrase("a.b", names={"a"}), default=encode)


@pytest.mark.parametrize("name", ["code", "severity", "message"])
def test_a_value_cannot_take_a_name_of_the_json(name):
    with pytest.raises(TypeError, match=name):
        Notice("any", **{name: 1})


def test_ranking_keeps_each_notice_once_at_its_gravest():
    note, first, second = Notice("a", Severity.NOTE), Notice("b", n=1), Notice("b", n=2)
    doubt = Notice("c", Severity.DOUBT)
    notices = [note, doubt, first, second, first, doubt.at(Severity.GOVERNS)]
    assert ranked(notices) == (doubt.at(Severity.GOVERNS), first, second, note)
    assert note not in ranked(notices, Severity.DOUBT)


def test_an_error_keeps_its_phrase_between_processes():
    error = pickle.loads(pickle.dumps(InputError(Phrase("map.width", width_km=2))))
    assert (error.args[0].values, str(error)) == ({"width_km": 2}, "2 km")


def test_the_highest_unity_governs_and_not_the_highest_demand():
    large, full, over = (
        Check("pile-tension", "core", "wind", demand, limit, "kN")
        for demand, limit in ((900, 1000), (50, 50), (11, 10))
    )
    assert by_unity([large, full, over]) == (over, full, large)
    assert [check.holds for check in (large, full, over)] == [True, True, False]
