"""Made-up samples in the layouts of loggers and weather services, through the command line."""

import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

SAMPLES = Path(__file__).with_name("samples")
PLACE = "--latitude 52.1 --longitude 4.3"
HOUR, DAY = "2024-01-21T01:00:00Z", "2024-01-21"
# The six 10-minute means of each logger average 12 and peak at 14; 36 and 54 knots by hand.
LOGGED, REPORTED = (HOUR, 12, 14, 21.3, 240), (None, 18.52, 27.78)
EXPECTED = {
    "campbell.dat": (f"--height 12 {PLACE}", "Dune", 12, LOGGED),
    "windographer.txt": ("--height 80", "Polder", 80, LOGGED),
    "nrg_pro.txt": ("", "Harbour", 60, LOGGED),
    "nrg_sdr.txt": ("", "Dike", 50, LOGGED),
    "dwd_ten_minutes.txt": (PLACE, "DWD 19999", 10, (HOUR, 12, 14, None, 240)),
    "dwd_gusts.txt": (PLACE, "DWD 19999", 10, (HOUR, None, None, 21.3, 240)),
    "dwd_hours.txt": (PLACE, "DWD 19999", 10, (HOUR, 12, None, None, 240)),
    "dwd_days.txt": (PLACE, "DWD 19999", 10, (DAY, None, None, 21.3, None)),
    "noaa_isd.csv": ("", "NOAA MADEUP, NL", 10, (HOUR, None, 14, 21.3, 240)),
    "noaa_gsod.csv": ("", "NOAA MADEUP, NL", 10, (DAY, *REPORTED, None)),
    "noaa_buoy.txt": (f"--mast Buoy --averaging 10min --height 4 {PLACE}", "Buoy", 4, LOGGED),
    "metar_columns.csv": ("", "XXXX", 10, (HOUR, *REPORTED, 240)),
    "metar_text.csv": (PLACE, "XXXX", 10, (HOUR, *REPORTED, 240)),
    "open_meteo.csv": ("", "Open-Meteo 52.10 4.30 10 m", 10, (HOUR, 12, None, 20, 240)),
    "open_meteo.json": ("", "Open-Meteo 52.10 4.30 10 m", 10, (HOUR, 12, None, 20, 240)),
}
COLUMNS = ("time", "hourly_mean_m_s", "ten_minute_m_s", "gust_m_s", "direction_deg")


@pytest.fixture
def run(cli, desk):
    return lambda *words: cli(*words, "--workspace", desk.workspace.root)


def rows(run, hourly=True):
    found = run("series", 1000, "--json", *["--hourly"] * hourly).json
    return [tuple(row[column] for column in COLUMNS) for row in found]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample_is_read_told_and_rebuilt(name, run, desk):
    options, mast, height_m, first = EXPECTED[name]
    outcome = run("ingest", SAMPLES / name, *options.split())
    assert outcome.code == 0, outcome.err
    assert f"{mast} ({height_m} m, at " in outcome.out
    stored = rows(run, first[0] == HOUR)
    assert stored[0] == first
    assert all(max(filter(None, row[1:4])) < 30 for row in stored)
    assert "1 unchanged" in run("ingest", SAMPLES / name).out
    assert "1 unchanged" in run("ingest", SAMPLES / name, *options.split()).out
    shutil.rmtree(desk.workspace.processed)
    assert run("ingest", "--rebuild").code == 0
    assert rows(run, first[0] == HOUR) == stored


@pytest.mark.parametrize("name", ["dwd_hours.txt", "metar_columns.csv", "noaa_gsod.csv"])
def test_the_columns_in_another_order(name, run, desk):
    options, _, _, first = EXPECTED[name]
    table = pd.read_csv(SAMPLES / name, sep=None, engine="python", dtype=str)
    run("ingest", desk.write(table.iloc[:, ::-1].to_csv(index=False)), *options.split())
    assert rows(run, first[0] == HOUR)[0] == first


@pytest.mark.parametrize("change", [("\n", "\r"), ("time,", " Time ,")])
def test_the_days_of_open_meteo_never_become_hours(change, run, desk):
    run("ingest", desk.write((SAMPLES / "open_meteo.csv").read_text().replace(*change)))
    assert [row[1] for row in rows(run)] == [12, 10]


def test_the_hourly_reports_of_dwd_are_ten_minute_means(run, desk):
    content = "STATIONS_ID;MESS_DATUM;QN_8;FF;DD;eor\n19999;2024012101;1;14.0;240;eor\n"
    run("ingest", desk.write(content + "19999;2024012102;1;9.0;240;eor\n"), *PLACE.split())
    assert rows(run)[0] == (HOUR, None, 14, None, 240)


def test_what_was_understood_is_printed(run):
    assert (
        "Dike (50 m, at 53.2 N 5.4 E) was read from an NRG export: the time in Date & Time Stamp "
        "(UTC+01:00, at the start of each interval), the speed in CH1Avg (m/s, over 10min), "
        "the gust in CH1Max, the direction in CH7Avg."
    ) in run("ingest", SAMPLES / "nrg_sdr.txt").out


def test_the_proposed_command_runs(run):
    refused = run("ingest", SAMPLES / "windographer.txt")
    assert refused.code == 2
    assert "several speeds" in refused.err
    assert run(*shlex.split(refused.err.partition(": windmark ")[2])).code == 0
    assert rows(run) == [LOGGED]


def test_the_height_chooses_its_own_gust_and_the_nearest_vane(run):
    run("ingest", SAMPLES / "windographer.txt", "--height", 40)
    assert rows(run) == [(HOUR, 10, 12, 19.3, 230)]
    other = run("ingest", SAMPLES / "windographer.txt", "--speed-column", "Speed 80 m S [m/s]")
    assert "states --height 80, but mast 'Polder' is stored with 40" in other.err


def test_all_that_is_missing_is_named_at_once(run):
    assert "needs --height, --latitude, --longitude." in run("ingest", SAMPLES / "campbell.dat").err


def test_a_plain_table_gets_a_proposal(run, desk):
    table = desk.write("Datum;Tijd;Wind (kt);Stoot\n21-01-2024;01:00;9;14\n21-01-2024;02:00;8;12\n")
    message = run("ingest", table).err
    assert "not a KNMI record" in message
    assert (
        '--mast NAME --time-column Datum --time-column Tijd --speed-column "Wind (kt)" '
        "--gust-column Stoot --averaging 1h --height M"
    ) in message


def test_a_folder_of_several_masts_gives_each_its_number(run, desk, tmp_path):
    names = ["nrg_pro.txt", "nrg_sdr.txt", "open_meteo.csv", "open_meteo.json"]
    outcome = run("ingest", *(SAMPLES / name for name in names))
    assert desk.store.numbers() == [1000, 1001, 1002]
    assert "weather model, not a measurement" in outcome.err


def test_a_zip_of_dwd_tells_the_place_and_its_old_times_are_central_european(run, desk):
    wind = (SAMPLES / "dwd_ten_minutes.txt").read_text().replace("2024", "1999")
    places = "Stations_id;Geogr.Breite;Geogr.Laenge\n19999; 53.1; 7.1\n19999; 53.4; 7.2\n"
    members = {"Metadaten_Geographie_19999.txt": places, "produkt_zehn_min_ff.txt": wind}
    assert run("ingest", desk.write(members, "wind.zip")).code == 0
    assert rows(run)[0][:2] == ("1999-01-21T00:00:00Z", 12)
    assert desk.store.resolve(1000).station.latitude == 53.4


def test_a_loggers_day_is_written_at_the_midnight_that_ends_it(run, desk):
    content = (
        '"TOA5","Dune"\n"TIMESTAMP","WS_ms_Max"\n"TS","meters/second"\n"","Max"\n'
        '"2024-01-01 00:00:00",31.5\n"2024-01-02 00:00:00",12.5\n'
    )
    run("ingest", desk.write(content), "--height", 10, *PLACE.split())
    assert rows(run, hourly=False)[0] == ("2023-12-31", None, None, 31.5, None)
