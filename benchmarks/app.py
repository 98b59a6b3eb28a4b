"""How soon the page is there, and how soon the verdict follows a changed value, in Chromium.

The peer of the start is importing the libraries. The peer of a keystroke is `windmark site`.
"""

import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from benchmarks.commands import REPORTS, SITES, seconds  # noqa: E402
from pipeline.geography.register.simulation import write_neighbourhood  # noqa: E402
from tests.browser import chromium  # noqa: E402

CHANGES, STARTS = 20, 3
FILES = (
    ROOT / "windmark" / "app" / "example.toml",
    *(SITES / f"{name}.toml" for name in ("scye010", "scye010_volume", "tower")),
)
# From the input event until the frame after the new answer has entered the page.
CHANGE = """async (step) => {
    const input = document.getElementById("field-building.width_m");
    const start = performance.now();
    const shown = new Promise((done) =>
        new MutationObserver(done).observe(document.getElementById("answer"), { childList: true }));
    input.value = (Number(input.value) + step).toFixed(2);
    input.dispatchEvent(new Event("input"));
    await shown;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def start(browser, windmark, buildings):
    """The running command, its page, and the seconds until that page showed its form."""
    page = browser.new_page(viewport={"width": 1440, "height": 900}, locale="en-GB")
    began = time.perf_counter()
    command = [sys.executable, *windmark, "app", "--port", "0", "--no-browser", *buildings]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT)
    page.goto(re.search(r"http://[\d.:]+\d", process.stdout.readline())[0])
    page.get_by_label("Year built").wait_for()
    return process, page, time.perf_counter() - began


def row(page, windmark, name, path):
    page.locator(".verdict").wait_for()
    times_ms = [page.evaluate(CHANGE, 0.05) for _ in range(CHANGES)]
    median_ms, peer_ms = statistics.median(times_ms), 1000 * seconds(*windmark, "site", path)
    print(
        f"{name:18}{median_ms:10.0f}{max(times_ms):9.0f}{peer_ms:11.0f}{median_ms / peer_ms:7.3f}"
    )
    page.get_by_role("button", name="New", exact=True).click()
    page.locator("#welcome").wait_for()


def keystrokes(page, windmark, workspace):
    print(f"\n{'Site':18}{'Median ms':>10}{'Slowest':>9}{'`site` ms':>11}{'Ratio':>7}")
    for path in FILES:
        page.locator("#site-file").set_input_files(path)
        row(page, windmark, path.stem, path)
    page.get_by_label("Address", exact=True).fill("Proefstraat 1, Simuladorp")
    page.keyboard.press("Enter")
    with page.expect_download() as started:
        page.get_by_role("button", name="Site file").click()
    started.value.save_as(path := workspace / "found.toml")
    row(page, windmark, "looked up", path)


def main():
    with tempfile.TemporaryDirectory() as workspace, chromium() as browser:
        windmark, starts_s = ("-m", "windmark.cli", "--workspace", workspace), []
        imports_s = seconds("-c", f"import {REPORTS}, fastapi, uvicorn", repeats=STARTS)
        buildings = ("--buildings", write_neighbourhood(Path(workspace)))
        for number in range(1, STARTS + 1):
            process, page, start_s = start(browser, windmark, buildings)
            starts_s.append(start_s)
            try:
                if number == STARTS:
                    first_s = min(starts_s)
                    print(f"First page {first_s:.2f} s, imports {imports_s:.2f} s,", end=" ")
                    print(f"ratio {first_s / imports_s:.1f}")
                    keystrokes(page, windmark, Path(workspace))
            finally:
                page.close()
                process.terminate()
                process.wait()


if __name__ == "__main__":
    main()
