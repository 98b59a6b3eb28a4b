"""What benchmarks/refresh.py needs: whole runs of two releases, and files from days ago."""

import compileall
import contextlib
import io
import os
import subprocess
import sys
import tempfile
import time
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
RELEASED = "cee38ac"

_COMMAND = """
import sys, pipeline
assert pipeline.__file__.startswith({tree!r}), pipeline.__file__
from {module} import {function}
sys.exit({function}())
"""


@dataclass(frozen=True)
class Cost:
    """Of a process with all that it starts."""

    wall_s: float
    cpu_s: float
    peak_mb: float


def measure(tree: Path, code: str, *arguments: str | Path) -> Cost:
    """Run Python on the source in `tree`, as on a machine where Prefect has never run."""
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PREFECT_HOME": home, "PYTHONPATH": str(tree)}
        environment.pop("PREFECT_API_URL", None)
        start, cpu_before_s, peak_bytes = time.perf_counter(), _cpu_of_children_s(), 0
        with Path(home, "output").open("w+") as output:
            process = psutil.Popen(
                [sys.executable, "-P", "-c", code, *arguments],
                env=environment,
                stdout=output,
                stderr=output,
            )
            while process.poll() is None:
                with contextlib.suppress(psutil.Error):
                    family = (process, *process.children(recursive=True))
                    peak_bytes = max(peak_bytes, sum(each.memory_info().rss for each in family))
                time.sleep(0.1)
            wall_s = time.perf_counter() - start
            output.seek(0)
            said = output.read()
        if process.returncode and not (tree != ROOT and "Report: " in said):
            sys.exit(f"{said}\nExit {process.returncode} from {tree}: {arguments}")
        if process.returncode:
            # Its parallel ingests can trip over each other. That only makes it look faster.
            print(f"{RELEASED} failed for {said.count('Error: ')} stations, and did the rest.")
        return Cost(wall_s, _cpu_of_children_s() - cpu_before_s, peak_bytes / 1e6)


def _cpu_of_children_s() -> float:
    return os.times().children_user + os.times().children_system


def run(tree: Path, source: str | Path, workspace: Path) -> Cost:
    """`windmark run` by the source in `tree`. If today's fails, that ends the benchmark."""
    project = tomllib.loads((tree / "pyproject.toml").read_text("utf-8"))["project"]
    module, function = project["scripts"]["windmark"].split(":")
    code = _COMMAND.format(tree=str(tree), module=module, function=function)
    return measure(tree, code, "run", "--source", source, "--workspace", workspace)


def released_tree(folder: Path) -> Path:
    """Take the released source from git. Both trees are compiled, as an installation is."""
    command = ["git", "-C", ROOT, "archive", "--format=zip", RELEASED]
    packed = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    zipfile.ZipFile(io.BytesIO(packed)).extractall(folder)
    for tree in (folder, ROOT):
        for package in ("flows", "pipeline", "windmark"):
            compileall.compile_dir(tree / package, quiet=1)
    return folder


def days_earlier(source: Path, days: int, folder: Path) -> Path:
    """Copy KNMI's files to `folder`, each zip without its own last `days` days."""
    for path in source.rglob("*.*"):
        copy = folder / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix != ".zip" or not days:
            copy.write_bytes(path.read_bytes())
            continue
        with zipfile.ZipFile(path) as whole, zipfile.ZipFile(copy, "w") as cut:
            for member in whole.infolist():
                text = without_last_days(whole.read(member), days)
                cut.writestr(member, text, zipfile.ZIP_DEFLATED, compresslevel=1)
    return folder


def without_last_days(text: bytes, days: int) -> bytes:
    """The text of a daily or hourly file, whose rows have the date in their second cell."""
    end, seen = len(text.rstrip()), set[bytes]()
    while end > 0:
        start = text.rfind(b"\n", 0, end)
        day = text[start + 1 : end].partition(b",")[2].partition(b",")[0].strip()
        seen.add(day)
        if not day.isdigit() or len(seen) > days:
            break
        end = start
    return text[:end] + b"\n"
