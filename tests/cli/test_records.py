import pytest

DAYS = "STN,YYYYMMDD,FHX,FXX\n260,20200101,50,90\n260,20200102,60,\n"
HOURS = "STN,YYYYMMDD,HH,FH\n260,20200103,24,70\n"


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (("days.txt", DAYS), ("hours.txt", HOURS), ("other.csv", "a,b\n1,2\n")):
        (tmp_path / name).write_text(text)
    return cli


def test_ingest_then_stations_and_series(run):
    assert run("ingest", "days.txt", "hours.txt", "--json").json["stations"] == [
        {"station": 260, "name": "De Bilt", "new_days": 3, "revised_values": 0, "kept_values": 0}
    ]
    (station,) = run("stations", "--json").json
    assert (station["first"], station["last"]) == ("2020-01-01", "2020-01-03")
    assert station["variables"] == ["hourly-mean", "gust"]
    assert "De Bilt  2020-01-01" in run("stations").out
    days = run("series", "de bilt", "--json").json
    assert [(day["time"], day["hourly_mean_m_s"], day["gust_m_s"]) for day in days] == [
        ("2020-01-01", 5, 9),
        ("2020-01-02", 6, None),
        ("2020-01-03", 7, None),
    ]
    assert run("series", 260, "--hourly").out.splitlines()[1] == "2020-01-04T00:00:00Z,7.0,,,"
    assert "0 read, 1 unchanged" in run("ingest", "days.txt").out
    assert "2 read" in run("ingest", "--rebuild").out


def test_an_own_mast(run, tmp_path):
    (tmp_path / "pier.csv").write_text("When;Wind\n13-07-2024 14:00;36\n")
    options = "--time-column when --speed-column wind --unit km/h --averaging 1h --height 24"
    place = "--latitude 52.1 --longitude 4.3 --time-zone Europe/Amsterdam"
    assert run("ingest", "pier.csv", "--mast", "Pier", *options.split(), *place.split()).code == 0
    (hour,) = run("series", "Pier", "--hourly", "--json").json
    assert (hour["time"], hour["hourly_mean_m_s"]) == ("2024-07-13T12:00:00Z", 10)


def test_a_partly_failed_ingest_exits_1_and_names_the_file(run):
    outcome = run("ingest", ".")
    assert outcome.code == 1
    assert "other.csv is not a KNMI record" in outcome.err
    assert len(run("series", 260, "--json").json) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ingest other.csv", "not a KNMI record"),
        ("ingest absent.txt", "does not exist"),
        ("ingest", "--rebuild"),
        ("ingest days.txt --rebuild", "Give no files"),
        ("ingest other.csv --speed-column b", "--mast, --time-column, --averaging"),
        ("series 260", "holds no records"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, arguments, message):
    outcome = run(*arguments.split())
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_an_empty_workspace_lists_nothing(run):
    assert run("stations", "--json").json == []
