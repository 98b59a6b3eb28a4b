"""The form of a calculation report: title block, logo, references and the inputs inside."""

import hashlib
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from pipeline import __version__
from pipeline.core.errors import InputError
from pipeline.reporting.render.logo import logo_svg

needs_poppler = pytest.mark.skipif(not shutil.which("pdfdetach"), reason="needs poppler's tools")

MARKUP = "<b>#panic() & Zn</b>"
SITE = """\ufeff[site]\r
name = "Één blok"
project = "2026-014"
wind_area = "II"
[building]
built = 1978
width_m = 30
depth_m = 12
storey_heights_m = [3, 3, 3]
"""
SIGNED = f'[report]\nauthor = "{MARKUP}"\nrevision = 2\ndate = 2026-03-01\n'


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def signed(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("signed")
    Image.new("RGB", (300, 100), "navy").save(folder / "logo.jpg")
    (folder / "windmark.toml").write_text(f'[office]\nname = "{MARKUP}"\nlogo = "logo.jpg"')
    (folder / "block.toml").write_bytes((SITE + SIGNED).encode())
    return cli("site", folder / "block.toml", "--workspace", folder, "--json").json


@needs_poppler
def test_the_pdf_has_the_form_of_a_calculation_report(signed):
    first, *others = run("pdftotext", "-layout", signed["files"][1], "-").split("\f")[:-1]
    for words in ("2026-014", "1 March 2026", "Author", "Checker", "Signature", "Conclusion"):
        assert words in first
    assert first.count("#panic()") == 2
    text = "".join([first, *others])
    for words in ("Contents", "Starting points", "Codes used", "NEN 3850", "References"):
        assert words in text
    for number, page in enumerate(others, start=2):
        assert "2026-014 · revision 2 · 1 March 2026" in page
        assert page.replace(" ", "").rstrip().endswith(f"{number}/{len(others) + 1}")
    assert "image" in run("pdfimages", "-l", "1", "-list", signed["files"][1])


@needs_poppler
def test_a_checker_can_run_the_report_again_from_the_pdf(signed, cli, tmp_path):
    run("pdfdetach", "-saveall", "-o", tmp_path, signed["files"][1])
    again = cli("site", tmp_path / "site.toml", "--workspace", tmp_path, "--json").json
    assert again["loads"] == signed["loads"] != []
    text = run("pdftotext", signed["files"][1], "-")
    assert hashlib.sha256((tmp_path / "site.toml").read_bytes()).hexdigest()[:16] in text
    assert f"windmark {__version__}" in text


def test_names_stay_text_and_none_is_invented(signed):
    page = Path(signed["files"][0]).read_text("utf-8")
    assert MARKUP not in page
    assert "<span>Author</span>&lt;b&gt;#panic() &amp; Zn" in page
    assert "<span>Checker</span></div>" in page
    assert "<span>Client</span></div>" in page


def test_every_publication_that_is_cited_is_among_the_references(signed):
    page = Path(signed["files"][0]).read_text("utf-8")
    cited = set(re.findall(r"([A-Z][a-z]+)(?: et al\.)? \(((?:19|20)\d\d)\)", page))
    assert ("Kloet", "2024") in cited
    for author, year in cited:
        assert re.search(rf"<li>[^<]*{author}, [^<]*\({year}\)\. ", page), author


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "No such file"), (b"<svg/>", "PNG or JPEG"), (b"x" * 5_000_001, "over 5 MB")],
    ids=["absent", "no picture", "large"],
)
def test_a_logo_that_cannot_be_used_is_refused(tmp_path, content, cause):
    if content:
        (tmp_path / "logo.png").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        logo_svg(tmp_path / "logo.png")


def test_a_logo_keeps_its_proportions_and_a_huge_one_is_not_unpacked(tmp_path):
    Image.new("1", (100, 200)).save(tmp_path / "logo.png")
    assert 'width="7.5mm" height="15.0mm"' in logo_svg(tmp_path / "logo.png")
    Image.new("1", (6000, 6000)).save(tmp_path / "logo.png")
    with pytest.raises(InputError, match="megapixels"):
        logo_svg(tmp_path / "logo.png")


def test_an_unknown_language_is_refused(cli, tmp_path):
    outcome = cli("site", tmp_path / "any.toml", "--language", "de", "--workspace", tmp_path)
    assert (outcome.code, "en or nl" in outcome.err) == (2, True)
