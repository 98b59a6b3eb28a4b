"""`windmark screen` on a real neighbourhood, against the site report of one of its buildings.

Each is a whole process with all that it starts. The tenfold input is that neighbourhood copied
side by side. With `--dask` the first is repeated on a cluster on loopback. It takes a few minutes.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyogrio
import shapely
from run import DATA, ROOT, Cost, measure

NEIGHBOURHOOD = DATA.parent / "buildings" / "delft_tanthof.gpkg"
BLOCK_OF_FLATS = "0503100000021611"
BUILDINGS, IN_THE_COUNTRY = 3173, 10_000_000


def windmark(workspace: Path, *arguments: str | Path) -> Cost:
    return measure(
        ROOT, "from windmark.cli.main import main; main()", *arguments, "--workspace", workspace
    )


def tenfold(path: Path) -> Path:
    """Five copies by two, towards the east and the south, each under other ids."""
    about, _, shapes, columns = pyogrio.raw.read(NEIGHBOURHOOD)
    outlines, ids = shapely.from_wkb(shapes), list(about["fields"]).index("identificatie")
    west, south, east, north = shapely.total_bounds(outlines)
    steps_m = [(n % 5 * (east - west), n // 5 * (south - north)) for n in range(10)]
    moved = [shapely.transform(outlines, np.array(step_m).__add__) for step_m in steps_m]
    copied = [np.tile(column, 10) for column in columns]
    copied[ids] = np.array(
        [f"{500 + n:04}{each[-12:]}" for n in range(10) for each in columns[ids]]
    )
    geometry = {"crs": about["crs"], "geometry_type": about["geometry_type"]}
    wkb = shapely.to_wkb(np.concatenate(moved))
    pyogrio.raw.write(path, wkb, copied, about["fields"], driver="GPKG", **geometry)
    return path


def on_dask(workspace: Path) -> Cost:
    """The workers' time and memory are not counted."""
    from distributed import LocalCluster

    table = workspace / "reports" / "screen" / "delft_tanthof-plus-2.geojson"
    expected = table.read_bytes()
    table.unlink()
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:  # type: ignore[no-untyped-call]
        address = ("--dask", cluster.scheduler_address)
        cost = windmark(workspace, "screen", NEIGHBOURHOOD, "--add-storeys", "2", *address)
    if table.read_bytes() != expected:
        sys.exit("Dask gave another table.")
    print("Dask gave the same table, byte for byte.")
    return cost


def main() -> None:
    os.environ |= {"PREFECT_SERVER_ANALYTICS_ENABLED": "false", "DO_NOT_TRACK": "1"}
    with tempfile.TemporaryDirectory() as folder:
        workspace, site = Path(folder), Path(folder, "site.toml")
        windmark(workspace, "ingest", DATA / "boundaries")
        windmark(
            workspace, "lookup", BLOCK_OF_FLATS, "--buildings", NEIGHBOURHOOD, "--output", site
        )
        with site.open("a", encoding="utf-8") as file:
            file.write("\n[extension]\nstorey_heights_m = [3.0, 3.0]\n")
        reports = [windmark(workspace, "site", site) for _ in range(3)]
        costs = {"One site report": (peer := sorted(reports, key=lambda each: each.wall_s)[1])}
        costs["3173 buildings"] = windmark(workspace, "screen", NEIGHBOURHOOD, "--add-storeys", "2")
        if "--dask" in sys.argv:
            costs["The same on Dask"] = on_dask(workspace)
        larger = tenfold(workspace / "tenfold.gpkg")
        costs["Ten times as many"] = most = windmark(
            workspace, "screen", larger, "--add-storeys", "2"
        )
    print(f"{'':20}{'Time (s)':>10}{'CPU (s)':>10}{'Peak (MB)':>11}{'Ratio':>12}{'CPU ratio':>11}")
    for name, cost in costs.items():
        print(
            f"{name:20}{cost.wall_s:10.1f}{cost.cpu_s:10.1f}{cost.peak_mb:11.0f}"
            f"{cost.wall_s / peer.wall_s:12.1f}{cost.cpu_s / peer.cpu_s:11.1f}"
        )
    hours = most.cpu_s / (10 * BUILDINGS) * IN_THE_COUNTRY / 3600
    print(f"At that rate, {IN_THE_COUNTRY:,} buildings take {hours:.0f} hours of one core.")


if __name__ == "__main__":
    main()
