"""What the commands take from start to exit, beside merely importing their libraries."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SITES = ROOT / "examples" / "sites"
KLOET = ROOT / "examples" / "proposals" / "kloet_coast.toml"
REPEATS = 3

SMALL = "numpy, typer"
PLACES = f"{SMALL}, pyproj, shapely"
TABLES = f"{SMALL}, polars, pydantic"
REPORTS = f"{TABLES}, matplotlib, pyproj, scipy.optimize, shapely, typst"
SITE_REPORTS = f"{PLACES}, jinja2, pydantic, typst, xlsxwriter"
PRESSURE = ("pressure", "--code", "eurocode", "--area", "II", "--height", "30")
WIND = ("wind", "--latitude", "51.92", "--longitude", "4.48")
# Name, libraries, repeats and arguments. The first site report corrects every station.
CASES = (
    ("pressure", SMALL, REPEATS, PRESSURE),
    ("fit 344", TABLES, REPEATS, ("fit", "344")),
    ("fit 344 --basis basic", TABLES, REPEATS, ("fit", "344", "--basis", "basic")),
    ("fit 344 --sample pot", TABLES, REPEATS, ("fit", "344", "--sample", "pot")),
    ("site, SCYE010, first after an ingest", REPORTS, 1, ("site", SITES / "scye010.toml")),
    ("site, SCYE010", SITE_REPORTS, REPEATS, ("site", SITES / "scye010.toml")),
    ("site, with six supports", SITE_REPORTS, REPEATS, ("site", SITES / "scye010_volume.toml")),
    ("site, tower of 70 storeys", SITE_REPORTS, REPEATS, ("site", SITES / "tower.toml")),
    ("wind, from the store", PLACES, REPEATS, WIND),
    ("wind, fresh install", PLACES, REPEATS, (*WIND, "--workspace", ROOT / "build" / "empty")),
    ("map, one proposal", REPORTS, REPEATS, ("map", "--proposal", KLOET)),
)


def seconds(*arguments, repeats=1):
    """The quickest of so many runs of Python."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True, cwd=ROOT)
        times.append(time.perf_counter() - start)
    return min(times)


def main():
    with tempfile.TemporaryDirectory() as workspace:
        windmark = ("-m", "windmark.cli", "--workspace", workspace)
        seconds(*windmark, "ingest", ROOT.parent / "shared" / "data")
        print(f"{'Command':38}{'Seconds':>8}{'Imports':>9}{'Ratio':>7}")
        for name, libraries, repeats, arguments in CASES:
            imports_s = seconds("-c", f"import {libraries}", repeats=REPEATS)
            own_s = seconds(*windmark, *arguments, repeats=repeats)
            print(f"{name:38}{own_s:8.2f}{imports_s:9.2f}{own_s / imports_s:7.1f}", flush=True)


if __name__ == "__main__":
    main()
