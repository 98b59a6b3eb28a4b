import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from pipeline.buildings.portfolio import spreadsheet
from pipeline.buildings.portfolio.spreadsheet import read_spreadsheet
from pipeline.core.errors import InputError

SIZES = {"built": 1968, "height_m": 11.6, "width_m": 60, "depth_m": 12, "municipality": "Delft"}
BAG_ID = "0363100012062892"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("lists") / "list.csv"

    def rows(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_spreadsheet(path)[0]

    return rows


@pytest.mark.parametrize(
    "text",
    [
        "id,municipality,built,height_m,width_m,depth_m\nA,Delft,1968,11.6,60,12\n",
        "Complexnr.;Gemeente;Bouwjaar;Hoogte (m);Breedte [m];Diepte in m\nA;Delft;1968;11,6;60;12",
        "Bezit 2024\n\nNAAM\tGEMEENTE\tBOUWJAAR\tHOOGTE\tBREEDTE\tDIEPTE\n\t\tjaar\tm\tm\tm\n"
        "A\tDelft\t1.968\t11,6 m\t60 m\t12m\n\nTotaal\t\t\t11,6\t60\t12\n",
        'Name,Municipality,Year built,Height (mm),Width,Depth\nA,Delft,1968.0,11600,"60,0",12\n',
    ],
)
def test_sizes_as_people_keep_them(text, read):
    (row,) = read(text)
    assert (row.id, row.values, row.wanted, row.error) == ("A", SIZES, None, None)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Volledig adres\nDam 1, Amsterdam\n", "Dam 1, Amsterdam"),
        ("Adres;Postcode;Plaats\nDam 1;1012 JS;Amsterdam\n", "Dam 1 1012 JS Amsterdam"),
        ("Adres;Postcode;Huisnummer\nDam 1, 1012JS;1012 JS;1\n", "Dam 1, 1012JS"),
        (
            "Straat;Nr;Toev.;Woonplaats\nMax Euweplein;7;A;Amsterdam\n",
            "Max Euweplein 7 A Amsterdam",
        ),
        ("Adres;Huisnummer;Plaats\nPlein 1945;3;Tiel\n", "Plein 1945 3 Tiel"),
        ("Postcode,House number\n1012JS,1.0\n", "1 1012JS"),
        (f'BAG;Plaats\n="{BAG_ID}";\n', BAG_ID),
        ("Adres\n't Zand 1 's-Gravenhage\n", "'t Zand 1 's-Gravenhage"),
        ('Adres;Jaar\n"Dam 1\nAmsterdam";1 968\n', "Dam 1 Amsterdam"),
        ("BAG pand-ID\n363100012062892\n", BAG_ID),
        (f"id\nNL.IMBAG.Pand.{BAG_ID}\n", BAG_ID),
        (f"Nr;Pand;Adres\n#4;{BAG_ID};Dam 1\n", BAG_ID),
        ("BAG id;Adres\n3,631E+14;Dam 1 Amsterdam\n", "Dam 1 Amsterdam"),
    ],
)
def test_what_is_looked_up(text, wanted, read):
    assert [(row.wanted, row.error) for row in read(text)] == [(wanted, None)]


def test_a_bad_row_spoils_no_other(read):
    rows = read(
        "naam,hoogte,breedte,diepte,bouwjaar\na,hoog,20,10,1970\nb,11,6,20,10,1970\n"
        "c,9,20,10,jaren 70\nd,9,20\ne,9,20,10,onbekend\nf,,,,\n"
    )
    assert [(row.id, row.line, row.error and row.error.code) for row in rows] == [
        ("a", 2, "screen.error.number"),
        ("b", 3, "screen.error.misfit"),
        ("c", 4, "screen.error.whole"),
        ("d", 5, "screen.error.misfit"),
        ("e", 6, None),
        ("f", 7, None),
    ]
    assert str(rows[0].error) == "'hoog' in column hoogte is not a number."


def test_a_workbook_says_what_was_passed_over(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "bezit.xlsx") as book:
        book.add_worksheet("Toelichting").write_row(0, 0, ["Peildatum", 2024])
        sheet = book.add_worksheet("Bezit")
        sheet.write(0, 1, "Woningbezit")
        sheet.write_row(2, 1, ["Complex", "Pand-ID", "Hoogte NAP", "Bouwjaar"])
        sheet.write_row(3, 1, [101, int(BAG_ID), 28.2, 1972])
    (row,), (sheet, column) = read_spreadsheet(tmp_path / "bezit.xlsx")
    assert (row.id, row.line, row.wanted, row.values) == ("101", 4, BAG_ID, {"built": 1972})
    assert "Toelichting" in str(sheet)
    assert str(column) == "The column Hoogte NAP was not used."


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("kleur;prijs\nrood;3\n", "Its columns are: kleur, prijs"),
        ("adres;bouwjaar\n", "no buildings"),
        ("adres;hoogte;height\nDam 1;3;4\n", "'hoogte' and 'height' mean the same"),
        ("adres\n" + "Dam 1\n" * 20_001, "limit of 20\u202f000 rows"),
    ],
    ids=lambda each: each[:20],
)
def test_a_file_that_is_no_list_is_refused(text, cause, read):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_the_size_is_limited(read, monkeypatch):
    monkeypatch.setattr(spreadsheet, "MOST_MEGABYTES", 1)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read("adres\n" + "x" * 1_000_000)


@given(st.lists(st.text(' 019.,e-m#=aé/"', max_size=8), min_size=3, max_size=3))
def test_no_row_vanishes_whatever_its_cells_hold(read, cells):
    quoted = ";".join('"{}"'.format(cell.replace('"', '""')) for cell in cells)
    rows = read(f"naam;hoogte;bouwjaar;adres\nfirst;{quoted}\nlast;9;1970;Dam 1\n")
    assert [row.id for row in rows] == ["first", "last"]


@pytest.mark.parametrize(
    "cell",
    [
        "ca. 1975",
        "±1975",
        "1975/1976",
        "1975 - 2004",
        "2004/1975",
        "1-3-1975",
        "1975-03-01 00:00:00",
    ],
)
def test_a_year_as_an_owner_keeps_it_is_the_earliest(cell, read):
    (row,) = read(f"Adres;Bouwjaar\nDam 1;{cell}\n")
    assert (row.values, row.error) == ({"built": 1975}, None)


@pytest.mark.parametrize("cell", ["0", "1005", "9999"])
def test_a_year_that_stands_for_unknown_leaves_that_of_the_register(cell, read):
    (row,) = read(f"Adres;Bouwjaar\nDam 1;{cell}\n")
    assert (row.values, row.error) == ({}, None)
