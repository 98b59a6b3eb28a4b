"""The time and memory of `windmark run`, each run as a whole process with all that it starts.

release   a first run and the next day's, beside release 0.1.0
scale     the same on simulated stations, and on ten times as many
days      ten next days in a row, which must end where a single first run does
idle      a run that finds nothing new, beside a flow that does nothing

It exits 1 if a run of today's code fails or a target is missed. Each takes a few minutes.
"""

import argparse
import sys
import tempfile
import threading
from collections.abc import Mapping
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

import numpy as np
from run import DATA, RELEASED, ROOT, Cost, days_earlier, measure, released_tree, run

from pipeline.records.knmi.simulation import SimulatedStation, simulate

MOST_TIME = {"First run": 0.6, "Next day": 0.35}
FEW_STATIONS = 30
DAYS = 10
IDLE_ROUNDS = 3

EMPTY_FLOW = """
from importlib import import_module
from flows.runtime.prefect_session import configure_prefect, prefect_session

configure_prefect(quiet=True)
with prefect_session(lambda: import_module("prefect.flow_engine")):
    from prefect import flow

    flow(lambda: None, name="empty")()
"""


def release(source: Path, scratch: Path) -> list[str]:
    """On the next day every file is a day longer, those of past decades too."""
    trees = {RELEASED: released_tree(scratch / "released"), "today": ROOT}
    sources = days_earlier(source, 1, scratch / "yesterday"), source
    missed = []
    for (name, most), files in zip(MOST_TIME.items(), sources, strict=True):
        costs = {each: run(tree, files, scratch / each) for each, tree in trees.items()}
        show(name, costs)
        if (ratio := costs["today"].wall_s / costs[RELEASED].wall_s) > most:
            missed.append(f"{name} takes {ratio:.2f} of the release's time, not {most}.")
        if costs["today"].peak_mb > costs[RELEASED].peak_mb:
            missed.append(f"{name} takes more memory than the release.")
    return missed


def scale(_: Path, scratch: Path) -> list[str]:
    """Stations with 45 years of daily records, scattered over the middle of the country."""
    costs: dict[str, dict[str, Cost]] = {name: {} for name in MOST_TIME}
    for count in (FEW_STATIONS, 10 * FEW_STATIONS):
        folder = scratch / str(count)
        places = np.random.default_rng(0).uniform((51.4, 4.3), (53.1, 6.6), (count, 2)).round(3)
        stations = [
            SimulatedStation(600 + n, f"Simulated {n}", north, east, 30 - 2 * (east - 4))
            for n, (north, east) in enumerate(places.tolist())
        ]
        simulate(folder / "today", stations, hourly_from_year=None)
        sources = days_earlier(folder / "today", 1, folder / "yesterday"), folder / "today"
        for name, files in zip(costs, sources, strict=True):
            costs[name][f"{count} stations"] = run(ROOT, files, folder / "workspace")
    missed = []
    for name, by_count in costs.items():
        show(name, by_count)
        few, many = by_count.values()
        if many.wall_s > 10 * few.wall_s:
            missed.append(f"{name} grows faster than the number of stations.")
    return missed


def days(source: Path, scratch: Path) -> list[str]:
    """The result tables and the index are compared; a station's page lists the files received."""
    daily, fresh, costs = scratch / "daily", scratch / "fresh", {}
    for day in range(DAYS + 1):
        files = days_earlier(source, DAYS - day, scratch / "files")
        costs[f"Day {day}" if day else "First run"] = run(ROOT, files, daily)
    show("", costs)
    run(ROOT, files, fresh)
    results = [fresh / "reports/index.html", *fresh.glob("data/processed/results/*.csv")]
    return [
        f"{path.name} differs from that of a first run."
        for path in results
        if path.read_bytes() != (daily / path.relative_to(fresh)).read_bytes()
    ]


class Files(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *arguments: object) -> None:
        pass


def idle(source: Path, scratch: Path) -> list[str]:
    """The median of a few rounds."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=source))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}/"
    run(ROOT, url, scratch)
    contenders = {
        "An empty flow": partial(measure, ROOT, EMPTY_FLOW),
        "From a folder": partial(run, ROOT, source, scratch),
        "From a server": partial(run, ROOT, url, scratch),
    }
    rounds = [[vars(each()).values() for each in contenders.values()] for _ in range(IDLE_ROUNDS)]
    medians = (Cost(*map(median, zip(*each, strict=True))) for each in zip(*rounds, strict=True))
    show("Nothing new", dict(zip(contenders, medians, strict=True)))
    return []


def show(title: str, costs: Mapping[str, Cost]) -> None:
    """With ratios to the first row."""
    peer = next(iter(costs.values()))
    print(f"{title:16}{'Time, s':>9}{'Ratio':>7}{'CPU, s':>9}{'Ratio':>7}{'Peak, MB':>10}")
    for name, cost in costs.items():
        print(
            f"  {name:14}{cost.wall_s:9.1f}{cost.wall_s / peer.wall_s:7.2f}"
            f"{cost.cpu_s:9.1f}{cost.cpu_s / peer.cpu_s:7.2f}{cost.peak_mb:10.0f}",
            flush=True,
        )


def main() -> None:
    parts = {part.__name__: part for part in (release, scale, days, idle)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", nargs="?", default="release", choices=parts)
    parser.add_argument("--source", type=Path, default=DATA, help="a folder of KNMI's zips")
    arguments = parser.parse_args()
    if arguments.part != "scale" and not any(arguments.source.rglob("*.zip")):
        parser.error(f"{arguments.source} holds none of KNMI's zips")
    with tempfile.TemporaryDirectory() as scratch:
        missed = parts[arguments.part](arguments.source.resolve(), Path(scratch).resolve())
    sys.exit("\n".join(missed) or None)


if __name__ == "__main__":
    main()
