"""What testing the tables' checksums costs a command, as a share of its processor time.

Each command runs as a process of its own, on a store of the real records.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMANDS = (
    ("stations",),
    ("series", "330", "--hourly"),
    ("fit", "344"),
    ("fit", "344", "--basis", "basic"),
    ("map",),
)
# Timing the tests within one run is more exact than the difference of two runs.
TIMED = """
import atexit, sys, time
from pipeline.records.store import contents
from windmark.cli.main import main

spent_s = []

def timed(function):
    def call(*arguments):
        start_s = time.thread_time()
        result = function(*arguments)
        spent_s.append(time.thread_time() - start_s)
        return result
    return call

for name in ("check_rows", "metadata_of"):
    setattr(contents, name, timed(getattr(contents, name)))
atexit.register(lambda: print(sum(spent_s), time.process_time(), file=sys.stderr))
main()
"""


def seconds(*arguments):
    """In the tests, and in the whole command."""
    command = [sys.executable, "-c", TIMED, *arguments]
    done = subprocess.run(command, check=True, capture_output=True, cwd=ROOT)
    return map(float, done.stderr.splitlines()[-1].split())


def main():
    with tempfile.TemporaryDirectory() as workspace:
        seconds("ingest", ROOT.parent / "shared" / "data", "--workspace", workspace)
        print(f"{'Command':26}{'CPU, s':>8}{'Checksums, ms':>15}{'Share':>8}")
        for arguments in COMMANDS:
            tests_s, total_s = seconds(*arguments, "--workspace", workspace)
            name = " ".join(arguments)
            print(f"{name:26}{total_s:8.2f}{tests_s * 1000:15.1f}{tests_s / total_s:8.1%}")


if __name__ == "__main__":
    main()
