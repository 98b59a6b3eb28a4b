"""The system's Chromium, and the page on loopback, for the tests and the benchmark."""

import os
import shutil
import threading
from contextlib import contextmanager

NAMES = ("chromium", "chromium-browser", "google-chrome")
# No updates or sync, and no name resolves: nothing can leave this machine.
FLAGS = (
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--no-proxy-server"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)


def chromium_path():
    return os.environ.get("WINDMARK_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=FLAGS)
        yield browser
        browser.close()


@contextmanager
def serving(workspace, buildings=()):
    """The page's address, while it is served from a thread."""
    from windmark.app.server import PageServer

    server = PageServer(workspace, buildings, port=0)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield server.address
    finally:
        server.stop()
        thread.join(10)
