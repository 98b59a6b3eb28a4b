import pytest

from pipeline.core.errors import InputError
from pipeline.records.tabular.values import read_values


@pytest.mark.parametrize(
    "content",
    [
        "year,peak\n1990,21.5\n1991,\n1992,19\n1993,23.25\n",
        "Maxima\n\nYear;PEAK\n;m/s\n1990;21,5\n1991;n/a\n1992;19\n1993;23,25\nMean;21,25\n",
        "peak\n21,5\n\n19\n23,25\n",
        "```\npeak\n21.5\n19\n23.25\n```\n",
        'storm,peak\n"Daria,\nJanuary",21.5\nVivian,19\nKyrill,23.25',
        '[{"peak": 21.5}, {"peak": null}, {"peak": 19}, {"peak": 23.25}]',
    ],
)
def test_a_column_is_read_without_its_blanks(desk, content):
    assert list(read_values(desk.write(content), "peak")[0]) == [21.5, 19, 23.25]


def test_thousands_marks_beside_a_decimal_mark(desk):
    assert list(read_values(desk.write("peak\n1.234,5\n987,5\n"), "peak")[0]) == [1234.5, 987.5]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("year,peaks\n1990,21\n", "no column 'peak'. Did you mean 'peaks'.*year, peaks"),
        ("1990,21\n1991,22\n", "no header"),
        ("year,peak\n1990,\n", "holds no numbers"),
        ("year,peak\n", "holds no numbers"),
        ("year,peak\n1990,21\n1991,storm\n", "line 3: 'storm'"),
        ("peak\n21\nstorm\n", "line 3: 'storm'"),
        ("year;peak\n1990;1,234\n1991;987\n", "decimal mark or a thousands mark"),
        ("peak\n20\n21\n22\n23\n24\n110\n", "line 7: '110'.*sum"),
        ("year;peak\n1990;1,200\n1991;950.5\n", "decimal mark or a thousands mark"),
        ("peak\n21\n-9999\n22\n", "line 3: '-9999'.*code for no value"),
        ("peak,peak\n1,2\n", "two columns are named"),
    ],
)
def test_a_faulty_column_gets_its_cause(desk, content, message):
    with pytest.raises(InputError, match=message):
        read_values(desk.write(content), "peak")


def test_a_code_among_values_of_its_size_is_a_value(desk):
    assert list(read_values(desk.write("peak\n87\n99\n"), "peak")[0]) == [87, 99]
