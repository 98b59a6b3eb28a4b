"""Past its limit, each reader refuses by name."""

import io
import json
import zipfile

import pytest
import xlsxwriter

from pipeline.core.errors import InputError
from pipeline.core.settings import Settings
from pipeline.core.userfiles import UserTable, read_toml
from pipeline.records.tabular.values import read_values


class Named(UserTable):
    name: str


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a = " + "9" * 6000, "100 digits"),
        ("a = 0x" + "f" * 6000, "100 digits"),
        ("a = " + "[" * 3000 + "]" * 3000, "deeper than the limit of 20"),
        ("a = " + "{b = " * 3000 + "1" + "}" * 3000, "deeper than the limit of 20"),
        ("a = " + "[" * 30 + "]" * 30, "deeper than the limit of 20"),
        ("a." * 100_000 + "a = 1", "deeper than the limit of 20"),
        ("# a = 1.000\n" * 101, "more than 100 numbers"),
        ("# " + "x" * 250_000, "limit of 250 kB"),
    ],
    ids=range(8),
)
def test_toml(desk, text, words):
    with pytest.raises(InputError, match=rf"windmark\.toml.*{words}"):
        read_toml(desk.write(text, "windmark.toml"), Settings)


@pytest.mark.parametrize("page", ["cp1252", "latin-1", "utf-16", "cp850", "cp437", "mac-roman"])
@pytest.mark.parametrize("name", ["Fryslân", "Café Zuid", "België", "Coöperatie", "Curaçao", "Sûd"])
def test_toml_in_a_code_page_is_read_right_or_refused(desk, page, name):
    path = desk.write(f'name = "{name}"'.encode(page))
    if page in ("cp1252", "latin-1", "utf-16"):
        assert read_toml(path, Named).name == name
    else:
        with pytest.raises(InputError, match="Save it as UTF-8"):
            read_toml(path, Named)


@pytest.mark.parametrize(("name", "page"), [("Łódź", "cp1250"), ("Москва", "cp1251")])
def test_toml_in_an_eastern_code_page(desk, name, page):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_toml(desk.write(f'name = "{name}"'.encode(page)), Named)
    assert read_toml(desk.write(f'name = "{name}"'), Named).name == name
    assert read_toml(desk.write(f'name = "a" # {name}'.encode(page)), Named).name == "a"


@pytest.mark.parametrize("suffix", ["json", "geojson"])
@pytest.mark.parametrize("value", ["9" * 6000, "[" * 200_000], ids=["digits", "brackets"])
def test_json(desk, suffix, value):
    assert "nested too deeply" in desk.refusal(f'{{"features": {value}}}', f"deep.{suffix}")


def test_the_size_of_boundaries_and_of_maxima(desk):
    path = desk.write("peak\n1\n", "large.geojson")
    with path.open("r+b") as file:
        file.truncate(50_000_001)
    with pytest.raises(InputError, match="limit of 20 MB"):
        read_values(path, "peak")
    assert "limit of 50 MB" in desk.refusal(path.read_bytes(), "large.geojson")


def test_json_whose_records_share_no_key(desk):
    records = json.dumps([{f"k{number}": 1} for number in range(8000)])
    assert "50,000,000 cells" in desk.refusal(records, "wide.json")


def test_a_workbook_with_a_cell_in_its_far_corner(desk, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "STN")
        sheet.write("XFD1048576", 1)
    assert "50,000,000 cells" in desk.refusal((tmp_path / "far.xlsx").read_bytes(), "far.xlsx")


def open_document(rows):
    table = f'<table:table table:name="a">{rows}</table:table>'
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{table}</office:spreadsheet>")
    return content.getvalue()


def test_repeated_cells_count_in_an_open_document_only_if_they_are_filled(desk):
    cell = '<table:table-cell office:value-type="string" office:string-value="%s"/>'
    rows = "".join(
        f"<table:table-row>{''.join(cell % word for word in row.split())}</table:table-row>"
        for row in ("STN YYYYMMDD FHX", "260 20200101 120")
    )
    rest = (
        '<table:table-row table:number-rows-repeated="900000">'
        '<table:table-cell table:number-columns-repeated="100" %s/></table:table-row>'
    )
    filled = rest % 'office:value-type="float" office:value="1"'
    assert "10,000,000 cells" in desk.refusal(open_document(rows + filled), "full.ods")
    desk.ingest(open_document(rows + rest % ""), "wind.ods")
    assert desk.daily() == [12]


def test_json_of_endless_records(desk):
    assert "2,000,000 records" in desk.refusal("[" + "{}," * 2_000_000 + "{}]", "many.json")


def test_an_endless_line(desk):
    assert "limit of 1 MB" in desk.refusal("STN,YYYYMMDD,FHX\n" + "1" * 6_000_000)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_lines_keep_their_numbers_from_chunk_to_chunk(desk, monkeypatch, line_end):
    rows = ["STN;date;FHX", *(f"260;2020-01-{day:02};50" for day in range(1, 9)), "260;never;50"]
    for size in range(40, 46):
        monkeypatch.setattr("pipeline.records.tabular.tables._CHUNK_CHARACTERS", size)
        assert "line 10: 'never'" in desk.refusal(line_end.join(rows))


def test_a_text_of_headers(desk, monkeypatch):
    monkeypatch.setattr("pipeline.records.tabular.tables.MAX_TABLES", 5)
    assert "more than 5 tables" in desk.refusal("STN,YYYYMMDD,FHX\n" * 6)


def test_a_page_of_comments_is_no_puzzle(desk):
    assert "not a KNMI record" in desk.refusal("<!-- -->" * 400)
