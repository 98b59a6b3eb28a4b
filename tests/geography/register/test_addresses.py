import json
import pickle
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.geography.register.addresses import (
    Address,
    AmbiguousAddressError,
    address_query,
    choose_address,
)


def address(street, number, postcode="2511AA", town="'s-Gravenhage"):
    label = f"{street} {number}, {postcode} {town}"
    return Address(label, 81_000, 455_000, (street, ""), number, postcode, town, town, ())


FOUND = [
    address("Proefkade", "14"),
    address("Proefkade", "12"),
    address("Proefkade", "1-2"),
    address("Proefkade", "12A"),
    address("Proefkade", "14", "9711AB", "Groningen"),
    address("Plein 1945", "3", "2512BB"),
    address("2e Curaçaostraat", "5", "2513CC"),
]


@pytest.mark.parametrize(
    ("text", "index"),
    [
        ("Proefkade 12, Den Haag", 1),
        ("proefkade 12 's gravenhage", 1),
        ("12 Proefkade, The Hague, Netherlands", 1),
        ("2511 aa 12", 1),
        ("Proefkade 1-2", 2),
        ("Proefkade 12 a", 3),
        ("2511AA 12a", 3),
        ("Groningen, Proefkade 14", 4),
        ("Plein 1945 3", 5),
        ("2e Curacaostraat 5", 6),
        *((each.label, index) for index, each in enumerate(FOUND)),
    ],
)
def test_the_address_that_is_spelled_out_wins_over_the_first(text, index):
    assert choose_address(text, FOUND) is FOUND[index]


@pytest.mark.parametrize(
    "text", ["Proefkade 13", "Proefkade 12 Groningen", "Proefkaade 12", "9999ZZ 12", "Proefkade"]
)
def test_a_near_miss_is_never_taken(text):
    with pytest.raises(AmbiguousAddressError) as raised:
        choose_address(text, FOUND[1:2])
    assert raised.value.candidates == (FOUND[1],)


def test_namesakes_are_listed_also_in_another_process():
    with pytest.raises(AmbiguousAddressError) as raised:
        choose_address("Proefkade 14", FOUND)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.candidates == (FOUND[0], FOUND[4])
    assert str(error).splitlines()[1:] == [f"  {FOUND[0].label}", f"  {FOUND[4].label}"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "neither"), ("12345", "neither"), ("3.631E+14", "rounded"), ("a" * 201, "at most 200")],
)
def test_what_is_no_address_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        address_query(text)


@given(st.text('ab1 2":*(){}!&=\\/^~OR\né', max_size=30))
def test_no_operator_of_the_search_engine_gets_into_a_query(text):
    for name, value in address_query(f"{text} straat"):
        allowed = {"q": r"\*|[a-zé0-9 ]+", "fq": r"[a-z_]+:\w+", "rows": "100"}[name]
        assert re.fullmatch(allowed, value)


def test_the_recorded_reply_is_understood(shared):
    reply = json.loads((shared / "buildings/services/locatieserver_free.json").read_text())
    found = [Address.of(each) for each in reply["response"]["docs"]]
    for text in ("Bolstr 1 Utrecht", "3581 WS 1", "0344010000158578"):
        chosen = choose_address(text, found)
        assert (chosen.label, chosen.x_m) == ("Bolstraat 1, 3581WS Utrecht", 137569.474)
