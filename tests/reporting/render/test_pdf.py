import shutil
import subprocess

import pytest

from pipeline.reporting.render.document import (
    Answer,
    Bullets,
    Document,
    Facts,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Section,
    Strong,
    Symbols,
    Table,
    Warnings,
)
from pipeline.reporting.render.pdf import write_pdf

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler's pdftotext")

MARKUP = '#panic("x") $a$ *b* <c> @d \\'


def pages(document, tmp_path):
    write_pdf(document, tmp_path / "report.pdf")
    command = ["pdftotext", "-layout", tmp_path / "report.pdf", "-"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split("\f")


def test_markup_stays_text_in_every_block(tmp_path):
    blocks = [
        Answer(MARKUP),
        Paragraph(("", Strong(MARKUP), Symbols("q_p"))),
        KeyFigures([KeyFigure(MARKUP, "1")]),
        Warnings([MARKUP]),
        Bullets([MARKUP]),
        Facts([("Name", MARKUP)]),
        Table(["Name", ""], [[MARKUP, ()]], "<>", MARKUP),
    ]
    (page, _) = pages(Document(MARKUP, MARKUP, blocks), tmp_path)
    assert page.count(MARKUP) == 10


def test_sections_start_after_page_one_and_long_tables_repeat_their_header(tmp_path):
    table = Table(["Storey", "Force"], [[str(row), "1.0"] for row in range(90)], "<>")
    blocks = [Answer("The answer."), Section("Loads", [table], folded=True)]
    first, *rest, _ = pages(Document("Title", "", blocks, simulated=True), tmp_path)
    assert "The answer." in first
    assert "Storey" not in first
    assert len(rest) > 1
    for number, page in enumerate(rest, start=2):
        assert "Storey" in page
        assert "simulated" in page
        assert f"{number}/{len(rest) + 1}" in page.replace(" ", "")
