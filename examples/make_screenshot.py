"""Make the picture of the page in docs/images again: python examples/make_screenshot.py"""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from pipeline.core.workspace import Workspace  # noqa: E402
from tests.browser import chromium, serving  # noqa: E402

PICTURE = ROOT / "docs" / "images" / "app.png"


def screenshot(address: str) -> bytes:
    """The page with its made-up example."""
    with chromium() as browser:
        size = {"width": 1440, "height": 900}
        page = browser.new_page(viewport=size, device_scale_factor=1.5, locale="en-GB")
        page.goto(address)
        page.get_by_role("button", name="Try an example").click()
        page.locator("#count").wait_for()
        page.mouse.move(0, 0)
        return bytes(page.screenshot(animations="disabled"))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Workspace(Path(folder))) as address:
        picture = Image.open(io.BytesIO(screenshot(address))).convert("RGB")
    PICTURE.parent.mkdir(exist_ok=True)
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2).save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
