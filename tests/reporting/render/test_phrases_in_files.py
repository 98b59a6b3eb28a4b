"""Each renderer words a phrase, and keeps the values in it as text."""

import zipfile

from pipeline.core.notices import Notice, Phrase
from pipeline.reporting.render import document as parts
from pipeline.reporting.render.html import write_html
from pipeline.reporting.render.pdf import write_pdf
from pipeline.reporting.render.workbook import Sheet, write_workbook

PHRASE = Phrase("map.proposal", name="<b>#x")
NOTICE = Notice("proposal-changes-nothing", proposal="=1")


def document_of(text, warning):
    spans = (text, parts.Strong(text), parts.Link(text, "a.html"), parts.Symbols(text))
    blocks = [
        parts.Warnings([warning]),
        parts.KeyFigures([parts.KeyFigure(text, text, text)]),
        parts.Section(text, [parts.Table([text], [[spans]], "<", text)]),
    ]
    return parts.Document(text, text, blocks, simulated=True)


def test_a_page_or_pdf_of_phrases_is_that_of_their_words(tmp_path):
    for write, name in ((write_pdf, "pdf"), (write_html, "html")):
        worded, held = tmp_path / f"worded.{name}", tmp_path / f"held.{name}"
        write(document_of(str(PHRASE), str(NOTICE)), worded)
        write(document_of(PHRASE, NOTICE), held)
        assert held.read_bytes() == worded.read_bytes()
    assert "Proposal: &lt;b&gt;#x" in held.read_text("utf-8")


def test_a_workbook_holds_their_words_as_text(tmp_path):
    write_workbook([Sheet(Phrase("map.scores"), [PHRASE], [[NOTICE]])], tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as book:
        assert b"=1: this is the current map" in book.read("xl/sharedStrings.xml")
        assert b'name="Scores"' in book.read("xl/workbook.xml")
