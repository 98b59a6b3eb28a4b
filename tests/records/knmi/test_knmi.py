"""KNMI's tables in every form give the same values, or a message that names the cause."""

import io
import json
import zipfile
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.records.knmi.reader import read_as_written, read_knmi
from pipeline.records.options import DateOrder, ReadOptions, Stamp, Unit
from pipeline.records.reading import read_records
from pipeline.records.tabular.containers import Member
from pipeline.records.tabular.texts import Text

RECORD = pd.DataFrame(
    {
        "STN": 260,
        "YYYYMMDD": [20200111, 20200112, 20200113, 20200114],
        "DDVEC": [230, 0, 360, 45],
        "FHX": [120, 80, None, 210],
        "FXX": [190, 130, 90, None],
        "TG": [-12, 3, 45, 60],
    }
)
WHOLE = RECORD.astype("Int64")
DATES = pd.to_datetime(RECORD["YYYYMMDD"].astype(str))
EXPECTED = [
    (date(2020, 1, 11), 12.0, 19.0, 230.0),
    (date(2020, 1, 12), 8.0, 13.0, None),
    (date(2020, 1, 13), None, 9.0, 360.0),
    (date(2020, 1, 14), 21.0, None, 45.0),
]


def csv(frame=WHOLE, **options):
    return frame.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def dated(pattern):
    return csv(WHOLE.assign(YYYYMMDD=DATES.dt.strftime(pattern)), sep=";")


def workbook(frame, **options):
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine="xlsxwriter") as writer:
        pd.DataFrame(["Notes"]).to_excel(writer, sheet_name="Read me")
        frame.to_excel(writer, sheet_name="Wind", **options)
    return content.getvalue()


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_records("file", content, ReadOptions(**options))[0]


def days(content, **options):
    columns = ("date", "hourly_mean_m_s", "gust_m_s", "direction_deg")
    return sorted(row for piece in read(content, **options) for row in piece.rows[columns].rows())


SAVED_AS = {
    "plain": csv(),
    "mark": csv().encode("utf-8-sig"),
    "utf-16 with tabs": csv(sep="\t").encode("utf-16"),
    "windows-1252": f"Wind in Fryslân\n\n{csv()}".encode("cp1252"),
    "semicolons, decimal comma": csv(RECORD, sep=";", decimal=","),
    "bars": csv(sep="|"),
    "spaces": RECORD.to_string(index=False),
    "quotes": csv(quoting=1),
    "lines quoted whole": "".join(f'"{line}"\n' for line in csv().splitlines()),
    "lower case": csv().lower(),
    "title, units, empty rows": "De Bilt,2020\n\n" + csv().replace("TG\n", "TG\n,,deg,,,\n,,,,,\n"),
    "totals": csv() + "Total,,635,410,410,96\n",
    "columns moved": csv(WHOLE.iloc[:, ::-1]),
    "index column": csv(index=True),
    "rows in any order": csv(WHOLE.iloc[[2, 0, 3, 1]]),
    "rows repeated": csv(WHOLE.iloc[[0, 1, 1, 2, 3]]),
    "comma after each row": csv().replace("\n", ",\n").replace("TG,", "TG"),
    "blanks at the end left off": csv(WHOLE.drop(columns="TG")).replace(",\n", "\n"),
    "old Mac line ends": csv().replace("\n", "\r"),
    "pasted together": (
        f"{csv(WHOLE[:2])}SOURCE: KNMI\nIX = code (1=a, 2,3=b, 4)\n"
        + csv(WHOLE.iloc[2:, ::-1], sep=";")
    ),
    "words for missing": csv(na_rep="#N/A"),
    "iso dates": dated("%Y-%m-%d"),
    "iso with a time": dated("%Y-%m-%dT00:00:00+01:00"),
    "day first": dated("%d-%m-%Y"),
    "month first": dated("%m/%d/%Y"),
    "month by name": dated("%a %d %b %Y"),
    "dutch month": dated("%d januari %Y"),
    "serial days": csv(WHOLE.assign(YYYYMMDD=[43841, 43842, 43843, 43844])),
    "unit in the header": csv(
        RECORD.assign(FHX=RECORD.FHX / 10).rename(columns={"FHX": "FHX (m/s)"})
    ),
    "json": RECORD.to_json(orient="records"),
    "json lines with epoch dates": RECORD.assign(
        YYYYMMDD=DATES.astype("datetime64[ms]").astype(int)
    ).to_json(orient="records", lines=True),
    "json in an object": json.dumps({"data": json.loads(RECORD.to_json(orient="records"))}),
    "workbook": workbook(RECORD.assign(YYYYMMDD=DATES), startrow=2),
    "workbook of one column": workbook(pd.DataFrame(csv().splitlines()), index=False, header=False),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_record_reads_the_same_however_it_was_saved(form):
    assert days(SAVED_AS[form]) == EXPECTED


IN_M_S = RECORD.assign(FHX=RECORD.FHX / 10, FXX=RECORD.FXX / 10)


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (csv(IN_M_S), "--unit m/s", {"unit": Unit.M_S}),
        (csv(WHOLE.drop(columns="STN")), "--station", {"station": 260}),
        (dated("%d-%m-%y"), "two digits.*--date-order", {"date_order": DateOrder.DMY}),
    ],
)
def test_doubt_is_refused_with_the_option_that_settles_it(content, message, options):
    with pytest.raises(InputError, match=message):
        read(content)
    assert days(content, **options) == EXPECTED


def test_day_against_month_is_never_guessed():
    content = "STN,date,FHX\n260,01/02/2020,50\n"
    with pytest.raises(InputError, match=r"line 2: '01/02/2020'.*--date-order dmy"):
        read(content)
    assert days(content, date_order=DateOrder.DMY)[0][0] == date(2020, 2, 1)
    assert days(content, date_order=DateOrder.MDY)[0][0] == date(2020, 1, 2)


def test_a_calm_spell_in_tenths_is_not_taken_for_m_s():
    calm = "STN,YYYYMMDD,FHX\n260,19900101,5\n260,19900102,15\n260,19900103,21\n"
    assert [row[1] for row in days(calm)] == [0.5, 1.5, 2.1]


def test_tenths_are_not_taken_for_m_s_on_request():
    with pytest.raises(InputError, match="still KNMI's tenths"):
        read(csv(), unit=Unit.M_S)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("<!DOCTYPE html><html>Maintenance</html>", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text"),
        ("name,age\nAnna,31\n", r"not a KNMI record.*name, age.*--mast"),
        ("# STN,YYYYMMDD,   FG,  FHX\r\n\r\n", "header but no rows"),
        ("[]", "no list of JSON records"),
        ('[{"STN": 260,', "not valid JSON"),
        (csv(WHOLE[["STN", "YYYYMMDD", "TG"]]), "no wind columns.*STN, YYYYMMDD, TG"),
        (csv(WHOLE.drop(columns="YYYYMMDD")), "no date column"),
        (csv(header=False), "no header"),
        (csv().replace("20200112", "20200230"), "line 3: '20200230'.*not a date"),
        (csv().replace(",80,", ",8O,"), "line 3: '8O' in column FHX is not a number"),
        (csv().replace(",80,", ",-80,"), "line 3: -80 in column FHX is no wind speed"),
        (csv().replace(",80,", ",8,0,"), "line 3: 7 fields under 6"),
        (csv(WHOLE.iloc[:, :5]).replace(",0,80,", ",80,"), "line 3: 4 fields under 5"),
        ("STN,YYYYMMDD,FHX,FXX\n260,20200101,90\n260,20200102,80\n", "3 fields under 4"),
        (csv()[:-6], "line 5: .*cut off"),
        (csv().replace(",80,", ',"80,'), "line 3: a quotation mark"),
        (csv().replace("260,20200112", "#REF!,20200112"), "line 3: '#REF!'"),
        (csv() + "260,20200111,230,130,190,0\n", "line 6 gives other values.*line 2"),
        (csv().replace("TG", "FHX"), "two columns are named FHX"),
        ("STN,YYYYMMDD,FH\n260,20200101,50\n", "no hour"),
        ("STN,YYYYMMDD,HH,FH\n260,20200101,25,50\n", "line 2: 25 in column HH"),
    ],
)
def test_a_faulty_file_gets_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_hour_24_ends_at_the_next_midnight():
    (piece,) = read("STN,YYYYMMDD,HH,DD,FH\n260,20201231,1,990,50\n260,20201231,24,90,70\n")
    assert piece.rows["time", "hourly_mean_m_s", "direction_deg"].rows() == [
        (datetime(2020, 12, 31, 1, tzinfo=UTC), 5.0, None),
        (datetime(2021, 1, 1, 0, tzinfo=UTC), 7.0, 90.0),
    ]


@pytest.mark.parametrize(
    "content",
    [
        "STN,YYYYMMDD,HH,FH\n260,20200101,0,50\n",
        "STN,time,FH\n260,2020-01-01 00:00,50\n260,2020-01-01 01:00,50\n",
    ],
)
def test_hours_counted_from_zero_need_their_meaning(content):
    with pytest.raises(InputError, match="--stamp start"):
        read(content)
    assert read(content, stamp=Stamp.START)[0].rows["time"][0].hour == 1
    assert read(content, stamp=Stamp.END)[0].rows["time"][0].hour == 0


def test_an_unlisted_station_takes_its_facts_from_the_preamble():
    (piece,) = read("# 987:  4.500  52.250  -1.50  OUDE HAVEN\nYYYYMMDD,FHX\n20200101,50\n")
    station = piece.station
    assert (station.number, station.name, station.latitude) == (987, "Oude Haven", 52.25)


def test_a_stray_impossible_value_is_left_out_with_its_line(desk):
    result = desk.ingest(desk.days(FHX=[50] * 1500 + [9000]))
    assert "line 1503: 9000 in column FHX" in str(result.notices[0])
    assert desk.daily() == [5.0] * 1500


tenths = st.one_of(st.none(), st.integers(0, 60).map(lambda speed: 10 * speed))


@given(st.dates(date(1901, 1, 1), date(2030, 1, 1)), st.lists(tenths, min_size=1, max_size=40))
def test_both_readers_give_back_what_was_written(first, speeds):
    dates = [first + timedelta(day) for day in range(len(speeds))]
    written = list(zip(dates, speeds, strict=True))
    text = "# STN,YYYYMMDD,  FHX,   TG\n" + "".join(
        f"  260,{day:%Y%m%d},{'' if speed is None else speed:>5},  -12\n" for day, speed in written
    )
    expected = [(day, speed / 10) for day, speed in written if speed is not None]
    (fast,) = read_as_written(Member("file", text.encode()), ReadOptions())
    (general,) = read_knmi(Text("file", text), ReadOptions())
    assert fast.rows["date", "hourly_mean_m_s"].rows() == expected
    assert general.rows.equals(fast.rows)


@given(st.integers(0, 90), st.sampled_from(' ,-.0\n"#x'))
def test_the_fast_reader_never_accepts_what_the_general_one_reads_otherwise(place, character):
    rows = "".join(f"  260,2020010{day},  120,  190\n" for day in range(1, 5))
    text = "# STN,YYYYMMDD,  FHX,  FXX\n" + rows[:place] + character + rows[place + 1 :]
    try:
        fast = read_as_written(Member("file", text.encode()), ReadOptions())
    except InputError:
        fast = None
    if fast is not None:
        assert next(read_knmi(Text("file", text), ReadOptions())).rows.equals(fast[0].rows)


@given(st.text(' ,;\t\n\r"#-.:/0123456789', max_size=80))
def test_no_text_under_a_header_crashes_the_reader(body):
    try:
        pieces = read(f"STN,YYYYMMDD,HH,FH\n{body}")
    except InputError as error:
        assert str(error).startswith("file")
    else:
        assert all(piece.rows["time"].is_sorted() for piece in pieces)


def split_by_hand(path):
    """Each row's fields by name, with nothing but str.split."""
    if path.suffix == ".json":
        return [
            row | {"STN": row["station_code"], "YYYYMMDD": row["date"][:10].replace("-", "")}
            for row in json.loads(path.read_text())
        ]
    content = path.read_bytes()
    if path.suffix == ".zip":
        archive = zipfile.ZipFile(path)
        content = archive.read(archive.namelist()[0])
    lines = content.decode("utf-8-sig", "replace").replace("\r", "").replace(";", ",").split("\n")
    header = next((line for line in lines if "STN,YYYYMMDD" in line), "STN,YYYYMMDD,HH,DD,FH,FF,FX")
    names = [name.strip("# ") for name in header.split(",")]
    rows = (line.replace(" ", "").split(",") for line in lines if line.strip()[:3].isdigit())
    return [dict(zip(names, row, strict=False)) for row in rows]


@pytest.mark.parametrize(
    "name",
    [
        "dialects/api_2011_daily_225.txt",
        "dialects/api_2021_hourly_209_H_column.txt",
        "dialects/api_new_daily_277.json",
        "dialects/api_new_daily_inseason.txt",
        "dialects/api_new_daily_multiple_stations.txt",
        "dialects/api_new_daily_multiple_vars.txt",
        "dialects/api_new_hourly.txt",
        "dialects/api_new_hourly_235.txt",
        "dialects/api_old_daily_all_stations_2017.txt",
        "dialects/api_old_hourly_209.txt",
        "dialects/bulk_2021_excerpt_hourly_260.txt",
        "dialects/bulk_2022_etmgeg_251.zip",
        "dialects/excel_semicolon_hourly_6_stations.csv",
        "dialects/headerless_hourly_290.csv",
        "dialects/north_sea_hourly_317.txt",
        "data/daggegevens/etmgeg_225.zip",
        "data/daggegevens/etmgeg_270.zip",
        "data/daggegevens/etmgeg_350.zip",
        "data/uurgegevens/uurgeg_229_2021-2030.zip",
    ],
)
def test_every_value_of_a_real_export(shared, name):
    rows, pieces = split_by_hand(shared / name), read((shared / name).read_bytes())
    for column, fields in (("hourly_mean_m_s", ("FHX", "FH")), ("gust_m_s", ("FXX", "FX"))):
        expected = {}
        for row in rows:
            value = row.get(fields[0], row.get(fields[1]))
            if value not in (None, ""):
                day = date.fromisoformat(row["YYYYMMDD"]) - date(1970, 1, 1)
                hour = 24 * day.days + int(row.get("HH", row.get("H", 0)))
                expected[int(row["STN"]), hour] = int(value) / 10
        found = {}
        for piece in pieces:
            filled = piece.rows.drop_nulls(column)
            hours = filled.to_series().to_numpy().astype("datetime64[h]").astype(np.int64).tolist()
            keys = [(piece.station.number, hour) for hour in hours]
            found |= dict(zip(keys, filled[column].to_list(), strict=True))
        assert found == expected
    assert any(piece.rows.height for piece in pieces)


def test_the_real_workbook_agrees_with_the_bulk_file(shared):
    saved = days((shared / "dialects/excel_etmgeg_260.xlsx").read_bytes())
    bulk = days((shared / "data/daggegevens/etmgeg_260.zip").read_bytes())
    assert saved == [row for row in bulk if date(2020, 1, 1) <= row[0] <= date(2022, 4, 11)]


@pytest.mark.parametrize(
    "name",
    [
        "api_new_daily_235_fhvec_only.txt",
        "api_new_daily_many_stations_no_wind.csv",
        "api_old_hourly_280_no_wind.txt",
    ],
)
def test_real_exports_without_wind_say_so(shared, name):
    with pytest.raises(InputError, match="no wind columns"):
        read((shared / "dialects" / name).read_bytes())
