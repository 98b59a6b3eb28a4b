"""How files/released.json and files/simulated_store.zip were made. Neither is ever made anew.

Run as a script, with a checkout of cee38ac (release 0.1.0) on PYTHONPATH.
"""

import io
import json
import sys
import tempfile
import zipfile
from contextlib import redirect_stdout, suppress
from datetime import date, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import offered
from flows.cli.main import app, main
from pipeline.climate.proposal import Proposal
from pipeline.records.simulation import SimulatedStation, simulate
from pipeline.settings import Settings

from pipeline.buildings.site_file import SiteFile

STATIONS = (
    SimulatedStation(901, "Simulated Dune", 52.9, 4.75, 28.0),
    SimulatedStation(902, "Simulated Heath", 52.1, 5.8, 24.0, first_day=date(2021, 5, 1)),
)


def cli(*arguments):
    sys.argv = ["windmark", *map(str, arguments)]
    with redirect_stdout(io.StringIO()) as out, suppress(SystemExit):
        main()
    return SimpleNamespace(out=out.getvalue(), json=json.loads(out.getvalue()))


def write_store(folder):
    """Gives the keys of the refresh's JSON."""
    here = ("--json", "--workspace", folder)
    period = {"years": (2010, 2021), "hourly_from_year": 2021}
    simulate(folder / "knmi", STATIONS, **period, last_day=date(2021, 6, 20))
    simulate(folder / "next_day", STATIONS, **period, last_day=date(2021, 6, 21))
    for path in folder.glob("next_day/*/*_901*"):
        path.unlink()
    summary = cli("run", "--source", folder / "knmi", *here).json

    (folder / "revised.csv").write_text("# SIMULATED\nSTN,YYYYMMDD,FXX\n901,20210620,330\n")
    assert cli("ingest", folder / "revised.csv", *here).json["stations"][0]["revised_values"] == 1
    times = (datetime(2021, 6, 1) + timedelta(minutes=10 * step) for step in range(288))
    rows = (f"{time},{8 + step % 7}" for step, time in enumerate(times))
    (folder / "mast.csv").write_text("\n".join(["# SIMULATED", "time,speed", *rows]))
    mast = "--time-column time --speed-column speed --averaging 10min --unit knots --height 20"
    place = ("--latitude=52", "--longitude=4.1", "--time-zone=Europe/Amsterdam")
    cli("ingest", folder / "mast.csv", "--mast", "Simulated Pier", *mast.split(), *place, *here)

    held = {"stations": cli("stations", *here).json}
    for number in (901, 902, 1000):
        held[f"series {number}"] = cli("series", number, *here).json
        held[f"series {number} --hourly"] = cli("series", number, "--hourly", *here).json
    # As columns, which take a third of the space.
    columns = {
        name: {key: [r[key] for r in rows] for key in rows[0]} for name, rows in held.items()
    }
    with zipfile.ZipFile(offered.FILES / "simulated_store.zip", "w", zipfile.ZIP_LZMA) as archive:
        archive.writestr("held.json", json.dumps(columns), zipfile.ZIP_LZMA)
        for path in sorted([*folder.glob("data/**/*.*"), *folder.glob("next_day/*/*")]):
            if path.is_file() and path.suffix != ".lock":
                archive.write(path, path.relative_to(folder))
    return offered.json_keys("run", summary)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        network = Path(scratch, "network")
        models = {"site": SiteFile, "proposal": Proposal, "settings": Settings}
        lists = {
            "commands": offered.commands(app),
            "api": offered.api(),
            "flows": offered.flows(),
            "files": [key for each in models.items() for key in offered.file_keys(*each)],
            "run": write_store(Path(scratch, "store")),
            "ingest": offered.fill(cli, simulate, network),
            "pressure": offered.pressures(cli),
            "results": offered.results(network),
            **{name: offered.answer(cli, name, network) for name in offered.COMMANDS},
        }
        released = {name: sorted(set(entries)) for name, entries in lists.items()}
    (offered.FILES / "released.json").write_text(json.dumps(released, indent=0) + "\n")
