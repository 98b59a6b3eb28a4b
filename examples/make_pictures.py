"""Make the pictures in docs/images again: python examples/make_pictures.py

They show the demo's simulated stations and made-up buildings. The site file and the proposal are
read from the tutorials, so that a picture shows what its reader gets.
It needs Chromium and Poppler's pdftoppm.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from pipeline.core.workspace import Workspace  # noqa: E402
from tests.browser import chromium, serving  # noqa: E402
from tests.manual import blocks_of, save  # noqa: E402

IMAGES = ROOT / "docs" / "images"
TUTORIALS = ROOT / "docs" / "tutorials"
MARGIN_PX = 14


def windmark(folder: Path, *arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "windmark.cli", *arguments], cwd=folder, check=True)


def write_reports(folder: Path) -> None:
    for tutorial in ("site-report.md", "wind-map.md"):
        for _, title, text in blocks_of(TUTORIALS / tutorial):
            if title:
                save(folder, title, text)
    windmark(folder, "site", "flats.toml")
    windmark(folder, "demo")
    windmark(folder / "demo", "map", "--proposal", "../coast.toml")


def keep(name: str, png: bytes) -> None:
    """With a palette, which makes the file a third as large."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    small = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2)
    small.save(IMAGES / f"{name}.png", optimize=True)


def figure(page: Page, caption: str, from_top: bool = False) -> bytes:
    """The first figure with these words, and with `from_top` all that stands above it."""
    box = page.locator("figure", has_text=caption).first.bounding_box()
    assert box, caption
    top = 0 if from_top else box["y"] - MARGIN_PX
    bottom = box["y"] + box["height"] + MARGIN_PX
    left, width = box["x"] - MARGIN_PX, box["width"] + 2 * MARGIN_PX
    clip = {"x": left, "y": top, "width": width, "height": bottom - top}
    return page.screenshot(clip=clip, full_page=True)


def picture_reports(browser: Browser, folder: Path) -> None:
    page = browser.new_page(viewport={"width": 820, "height": 900})
    for name, report, caption, from_top in (
        ("overview", "demo/reports/index.html", "Basic wind is", True),
        ("station", "demo/reports/stations/902.html", "Return levels", True),
        ("map-field", "demo/reports/map/index.html", "The 50-year basic wind", True),
        ("map-proposal", "demo/reports/map/index.html", "Coast: change in peak", False),
        ("site-moment", "reports/sites/flats.html", "Characteristic moment", False),
    ):
        page.goto((folder / report).as_uri())
        keep(name, figure(page, caption, from_top))


def picture_page_one(report: Path) -> None:
    """The written part of the PDF's first page."""
    command = ["pdftoppm", "-png", "-singlefile", "-r", "100", "-H", "960", str(report)]
    keep("site-report", subprocess.run(command, check=True, capture_output=True).stdout)


def picture_app(browser: Browser, folder: Path) -> None:
    """The page with its made-up example."""
    size = {"width": 1440, "height": 900}
    page = browser.new_page(viewport=size, device_scale_factor=1.5, locale="en-GB")
    with serving(Workspace(folder)) as address:
        page.goto(address)
        page.get_by_role("button", name="Try an example").click()
        page.locator("#count").wait_for()
        page.mouse.move(0, 0)
        keep("app", page.screenshot(animations="disabled"))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_reports(folder)
        picture_page_one(folder / "reports" / "sites" / "flats.pdf")
        with chromium() as browser:
            picture_reports(browser, folder)
            picture_app(browser, folder)


if __name__ == "__main__":
    main()
