"""A first `windmark run` on the real records, against the same steps in a plain loop.

Each is a whole process with all that it starts. Run with no arguments; it takes a few minutes.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

PLAIN_LOOP = """
import sys
from pathlib import Path
from pipeline.jobs.publish import publish_overview
from pipeline.jobs.publish import publish_station
from pipeline.records.ingest import ingest_files
from pipeline.core.workspace import Workspace

workspace = Workspace.locate(sys.argv[2])
for change in ingest_files(workspace, [Path(sys.argv[1])]).stations:
    publish_station(workspace, change.station.number)
publish_overview(workspace, {})
"""


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float


def measure(*arguments: str | Path) -> Cost:
    """Of Python with these arguments, as on a machine where Prefect has never run."""
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PREFECT_HOME": home}
        environment.pop("PREFECT_API_URL", None)
        start, cpu_before_s, peak_bytes = time.perf_counter(), _cpu_of_children_s(), 0
        process = psutil.Popen(
            [sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL
        )
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = (process, *process.children(recursive=True))
                peak_bytes = max(peak_bytes, sum(each.memory_info().rss for each in family))
            time.sleep(0.1)
        if process.returncode:
            sys.exit(f"Failed: {arguments}")
        wall_s = time.perf_counter() - start
        return Cost(wall_s, _cpu_of_children_s() - cpu_before_s, peak_bytes / 1e6)


def _cpu_of_children_s() -> float:
    return os.times().children_user + os.times().children_system


def run(source: str | Path, workspace: str) -> Cost:
    return measure("-m", "windmark.cli", "run", "--source", source, "--workspace", workspace)


def main() -> None:
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        costs = {"windmark run": run(DATA, first)}
        costs["Plain loop, no Prefect"] = peer = measure("-c", PLAIN_LOOP, DATA, second)
    print(f"{'':24}{'Time (s)':>10}{'CPU (s)':>10}{'Peak (MB)':>11}{'Time / loop':>13}")
    for name, cost in costs.items():
        print(
            f"{name:24}{cost.wall_s:10.1f}{cost.cpu_s:10.1f}{cost.peak_mb:11.0f}"
            f"{cost.wall_s / peer.wall_s:13.2f}"
        )


if __name__ == "__main__":
    main()
