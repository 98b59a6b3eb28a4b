import tomllib

from hypothesis import given
from hypothesis import strategies as st

from pipeline.reporting.render.toml import comment_lines, table_lines, toml_text

KEYS = st.from_regex(r"[a-z][a-z0-9_]{0,8}", fullmatch=True)
SCALARS = (
    st.text()
    | st.booleans()
    | st.dates()
    | st.integers(-(2**62), 2**62)
    | st.floats(allow_nan=False, allow_infinity=False)
)
TABLES = st.recursive(
    st.dictionaries(KEYS, SCALARS | st.lists(SCALARS, max_size=3), max_size=3),
    lambda inner: st.dictionaries(KEYS, SCALARS | inner | st.lists(inner, max_size=2), max_size=3),
    max_leaves=4,
)


@given(st.dictionaries(KEYS, TABLES | st.lists(TABLES, min_size=1, max_size=2), max_size=3))
def test_what_is_written_is_read_back(values):
    assert tomllib.loads(toml_text(values)) == values


def test_a_remark_cannot_start_a_value():
    text = 'one\nheight_m = 99\x7f"'
    lines = [*comment_lines(text), *table_lines("site", {"name": text}, {"name": text})]
    assert tomllib.loads("\n".join(lines)) == {"site": {"name": text}}
