"""Commands on a Windows desk: result files held open, and output in code page 1252."""

import os
import subprocess
import sys
from pathlib import Path

from windmark.cli.spelling import spelled

ROOT = Path(__file__).resolve().parents[2]
SITE = '[site]\nname = "Depot"\nlatitude = 52.3\nlongitude = 5.0\nterrain = "rural"\n'


def test_a_report_open_in_a_viewer_holds_up_neither_the_others_nor_the_answer(
    cli, tmp_path, hold_open
):
    (site := tmp_path / "depot.toml").write_text(SITE)
    hold_open("depot.pdf")
    outcome = cli("site", site, "--workspace", tmp_path)
    assert outcome.code == 1
    assert outcome.out.startswith("Depot")
    assert "depot.pdf is open in another program" in outcome.err.splitlines()[-1]
    assert {path.suffix for path in tmp_path.glob("reports/sites/depot.*")} == {".html", ".xlsx"}


def test_symbols_are_spelled_out_under_code_page_1252():
    arguments = ("pressure", "--code", "eurocode", "--area", "II", "--height", "30")

    def printed(encoding):
        command = [sys.executable, "-m", "windmark.cli", *arguments]
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.check_output(command, env=environment, cwd=ROOT).decode(encoding)

    assert "ρ" in printed("utf-8")
    narrow = printed("cp1252")
    assert "rho" in narrow
    assert "?" not in narrow


def test_every_symbol_of_the_catalogue_has_a_spelling():
    texts = (path.read_text("utf-8") for path in ROOT.glob("pipeline/reporting/locales/*/*.po"))
    lacking = {symbol for symbol in set().union(*texts) if not symbol.encode("cp1252", "ignore")}
    # Shapes are only drawn, in legends.
    assert {symbol for symbol in lacking if spelled(symbol) == "?"} <= set("▲▼○●◆■□△▽◇✓✗")
