"""TOML files as people save them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import Field

from pipeline.core.errors import InputError
from pipeline.core.settings import Settings
from pipeline.core.text import decode
from pipeline.core.userfiles import UserTable, read_toml


@given(
    st.text(st.characters(codec="utf-8", min_codepoint=32, max_codepoint=0x24F)),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
)
def test_unicode_text_comes_back_whole(text, encoding):
    assert decode(f"a = {text}".encode(encoding)) == f"a = {text}"


@pytest.mark.parametrize(
    "content",
    [
        "Fryslân – café".encode("cp1252"),
        "Fryslân – café".encode("utf-16-le"),
        "Fryslân – caf".encode() + "é".encode("cp1252"),
    ],
)
def test_text_without_a_mark(content):
    assert decode(content) == "Fryslân – café"


def test_a_pasted_no_break_space_and_windows_line_ends(tmp_path):
    path = tmp_path / "windmark.toml"
    path.write_bytes("[defaults]\r\nquantile\u00a0=\u00a00.9\r\n".encode("utf-16"))
    assert read_toml(path, Settings).defaults.quantile == 0.9


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[stations.330.exclude]\nfrom = 1990-01-01", "head each with [[stations.330.exclude]]"),
        ("defaults.min_coverage = true", "defaults.min_coverage: true or false"),
        ("defaults.quantile = 0,9", "decimal point"),
        (r'source = "C:\Users\wind"', "'single quotes'"),
        ("defaults.quantile = nan", "defaults.quantile"),
    ],
)
def test_a_fault_is_named(tmp_path, text, words):
    path = tmp_path / "windmark.toml"
    path.write_text(text)
    with pytest.raises(InputError) as refusal:
        read_toml(path, Settings)
    assert words in str(refusal.value)


class Plot(UserTable):
    name: str = ""
    distance_m: float = 0
    height_m: float = Field(default=0, le=300)


def read_plot(tmp_path, text):
    path = tmp_path / "plot.toml"
    path.write_text(text, encoding="utf-8")
    return read_toml(path, Plot)


def test_a_number_that_may_group_thousands_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 2: 20\.000 .* Write 20000, or else 20\."):
        read_plot(tmp_path, "\ndistance_m = 20.000")


def test_a_number_with_one_reading_passes(tmp_path):
    assert read_plot(tmp_path, "height_m = 28.200\n# distance_m = 1.000") == Plot(height_m=28.2)


def test_a_code_fence_and_accents_apart(tmp_path):
    assert read_plot(tmp_path, '```toml\nname = "Frysla\u0302n"\n```\n').name == "Fryslân"
