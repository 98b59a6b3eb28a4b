"""Samples with random damage are read or refused, and never crash a parser.

For a longer run, set WINDMARK_FUZZ_ROUNDS to some thousands.
"""

import io
import json
import os
import random
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from pipeline.buildings.site_file.tables import read_site
from pipeline.climate.calibration.proposal import read_proposal
from pipeline.core.errors import InputError
from pipeline.core.settings import Settings
from pipeline.core.userfiles import read_toml
from pipeline.core.workspace import Workspace
from pipeline.records.boundaries import keep_boundaries
from pipeline.records.columns import SPEEDS
from pipeline.records.options import Averaging, Mast, ReadOptions, Unit
from pipeline.records.reading import read_records
from pipeline.records.tabular.values import read_values
from tests.data_platform import reply
from tests.records.conftest import Desk
from tests.records.test_boundaries import provinces

ROUNDS = int(os.environ.get("WINDMARK_FUZZ_ROUNDS", 40))
HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
WORDS = [
    *"\n\r\t ,;|\"'#=.:-+[]{}\\\0\x1a\x1e\x1f²٣é\ufeff",
    *("", "0", "-1", "99.9", "1e308", "1e999", "nan", "inf", "9" * 30, "null", "true", "[]", "{}"),
    *("0001-01-01", "9999-12-31T23:59", "24:00", "UTC+99", "time", "station", "unit", "tz", "kt"),
]
PLACE = {"height_m": 10, "latitude": 52.1, "longitude": 4.3}
DAYS = Desk.days(DDVEC=[240, 0, 990], FHX=[120, None, 90], FXX=[210, 150, 140])
HOURS = "# wind in 0.1 m/s\nSTN;date;HH;DD;FH\n260;25-01-1990;1;240;120\n260;25-01-1990;24;0;50\n"


def damaged(content, chance):
    """One to three times, a word is put in or swapped, a part cut or doubled, or a bit flipped."""
    for _ in range(chance.randint(1, 3)):
        spans = [found.span() for found in re.finditer(rb"[\w.]+|[^\n]*\n", content)]
        start = chance.randrange(len(content) + 1)
        start, end = chance.choice(
            [(start, start), (start, start + 1), *chance.choices(spans or [(0, 0)], k=3)]
        )
        part = content[start:end]
        flipped = bytes(byte ^ 1 << chance.randrange(8) for byte in part[:1]) + part[1:]
        words = [word.encode() for word in chance.choices(WORDS, k=4)]
        new = chance.choice([*words, b"", part * 2, flipped])
        content = content[:start] + new + (content[end:] if chance.random() < 0.97 else b"")
    return content


def zipped(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(zipfile.ZipInfo("a.txt"), text, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def records(**options):
    def read(path):
        for piece in read_records("a", path.read_bytes(), ReadOptions(**options), masts=tuple)[0]:
            assert piece.rows.to_series().is_sorted()
            for name in set(SPEEDS).intersection(piece.rows.columns):
                assert piece.rows[name].drop_nulls().is_between(0, 90).all()
            list(map(str, piece.notices))

    return read


def files(folder):
    return [path.read_bytes() for path in sorted(folder.iterdir())]


PARSERS = {
    "knmi": (records(), [DAYS, HOURS, '[{"station_code":260,"date":"2020-01-01","FHX":50}]']),
    "zip": (records(), [zipped(DAYS)]),
    "layouts": (records(mast=Mast("A", **PLACE)), files(HERE / "masts" / "samples")),
    "mast": (
        records(unit=Unit.KNOTS, mast=Mast("A", averaging=Averaging.TEN_MINUTES, **PLACE)),
        [
            "Time zone: Europe/Amsterdam\nDate;Time;Speed;Gust;Dir;unit\n"
            "27-10-2024;02:10;9,5;14;SW;kt\n27-10-2024;02:20;9,1;15;W;kt\n",
            "year,doy,hhmm,tz,station,speed\n2024,61,900,CET,A,7\n2024,61,910,CET,A,8\n",
        ],
    ),
    "edr": (records(), [reply(["2020-01-02T00:00:00Z", "2020-01-03T00:00:00Z"], FHX=[9, None])]),
    "values": (
        lambda path: read_values(path, "gust"),
        [
            "unit: m/s\nyear,date,gust\n"
            + "".join(f"{1990 + n},25-01-{1990 + n},2{n}.5\n" for n in range(9))
        ],
    ),
    "site": (read_site, files(EXAMPLES / "sites")),
    "proposal": (read_proposal, files(EXAMPLES / "proposals")),
    "settings": (
        lambda path: read_toml(path, Settings),
        ['source = "a"\n[defaults]\nquantile = 0.9\n[[stations.260.exclude]]\nfrom = 1990-01-25\n'],
    ),
    "boundaries": (
        lambda path: keep_boundaries(Workspace(path.parent), path),
        [json.dumps(provinces())],
    ),
}


@pytest.mark.parametrize("name", PARSERS)
def test_a_damaged_sample_is_read_or_refused(name, tmp_path):
    read, samples = PARSERS[name]
    samples = [each.encode() if isinstance(each, str) else each for each in samples]
    chance, path = random.Random(name), tmp_path / "sample"
    path.write_bytes(samples[0])
    read(path)
    for _ in range(ROUNDS):
        path.write_bytes(damaged(chance.choice(samples), chance))
        with suppress(InputError):
            read(path)


def test_a_digit_of_another_script_in_a_date(desk):
    assert "is not a date" in desk.refusal("STN,date,FHX\n260,٣-10-2024,50\n260,27-10-2024,50\n")
