"""Ingest of KNMI's hourly zips against a pandas loop and against only unzipping them.

Each contender is a whole process. Run with no arguments; it takes about four minutes, most of
it to make the tenfold set, which --quick leaves out.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median

HOURLY = Path(__file__).resolve().parents[2] / "shared" / "data" / "uurgegevens"
ROUNDS = 3

UNZIP = """
import sys, zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

def unzip(path):
    with zipfile.ZipFile(path) as archive:
        return len(archive.read(archive.namelist()[0]))

with ThreadPoolExecutor(2) as pool:
    sum(pool.map(unzip, sorted(Path(sys.argv[1]).glob("*.zip"))))
"""

PANDAS = """
import io, sys, zipfile
from pathlib import Path
import pandas as pd

for path in sorted(Path(sys.argv[1]).glob("*.zip")):
    with zipfile.ZipFile(path) as archive:
        text = archive.read(archive.namelist()[0])
    table = io.BytesIO(text[text.index(b"# STN,") + 2 :])
    frame = pd.read_csv(table, skipinitialspace=True, usecols=COLUMNS)
    frame.to_parquet(Path(sys.argv[2]) / f"{path.stem}.parquet")
"""


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float


def measure(command: list[str | Path]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall_s = time.perf_counter() - start
    if status:
        sys.exit(f"Failed: {command}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def ingest(folder: Path, workspace: str) -> Cost:
    return measure(
        [sys.executable, "-m", "windmark.cli", "ingest", folder, "--workspace", workspace]
    )


def script(code: str, output: str) -> Cost:
    return measure([sys.executable, "-c", code, HOURLY, output])


def write_tenfold(folder: Path) -> None:
    """Every file ten times, under the numbers of 500 stations."""
    files = sorted(HOURLY.glob("*.zip"))
    stations = sorted({path.stem.split("_")[1] for path in files})

    def write_copies(path: Path) -> None:
        station = path.stem.split("_")[1]
        with zipfile.ZipFile(path) as archive:
            text = archive.read(archive.namelist()[0])
        for copy in range(10):
            number = str(400 + 10 * stations.index(station) + copy)
            name = re.sub(r"_\d+_", f"_{number}_", path.stem)
            renumbered = text.replace(f"\n  {station},".encode(), f"\n  {number},".encode())
            with zipfile.ZipFile(folder / f"{name}.zip", "w") as archive:
                archive.writestr(f"{name}.txt", renumbered, zipfile.ZIP_DEFLATED, compresslevel=2)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(write_copies, files))


def main() -> None:
    if not HOURLY.is_dir():
        sys.exit(f"This benchmark needs KNMI's hourly zips in {HOURLY}.")
    costs: dict[str, list[Cost]] = {}
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as scratch:
            for name, cost in (
                ("windmark ingest", ingest(HOURLY, scratch)),
                ("windmark ingest, nothing new", ingest(HOURLY, scratch)),
                ("unzip only, two threads", script(UNZIP, scratch)),
                ("pandas loop", script(f"COLUMNS = None{PANDAS}", scratch)),
                ("pandas loop, wind columns only", script(f"COLUMNS = range(7){PANDAS}", scratch)),
            ):
                costs.setdefault(name, []).append(cost)
    if "--quick" not in sys.argv:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as scratch:
            # In a process of its own: a child's peak memory starts from its parent's.
            measure([sys.executable, __file__, "--write-tenfold", folder])
            costs["windmark ingest, ten times the rows"] = [ingest(Path(folder), scratch)]

    ours_s = median(cost.wall_s for cost in costs["windmark ingest"])
    print(f"{'':36}{'wall s':>8}{'CPU s':>8}{'peak MB':>9}{'/ windmark':>12}")
    for name, runs in costs.items():
        wall_s, cpu_s = median(run.wall_s for run in runs), median(run.cpu_s for run in runs)
        peak_mb = max(run.peak_mb for run in runs)
        print(f"{name:36}{wall_s:8.2f}{cpu_s:8.2f}{peak_mb:9.0f}{wall_s / ours_s:12.2f}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--write-tenfold"]:
        write_tenfold(Path(sys.argv[2]))
    else:
        main()
