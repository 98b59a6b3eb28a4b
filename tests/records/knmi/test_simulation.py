"""The simulated files are read with pandas and scipy, and held against the stated truth."""

import math
import zipfile
from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pipeline.records.knmi.simulation import SimulatedStation, simulate

OPEN = SimulatedStation(901, "Open", 52.0, 5.0, 26.0)
ROUGH_WEST = SimulatedStation(902, "Rough", 52.2, 5.1, 26.0, (0.01, 0.01, 0.01, 0.3), 20.0)
SEA = SimulatedStation(903, "Sea", 52.5, 4.5, 29.0, (0.001,), 18.0)


def read(path):
    with zipfile.ZipFile(path) as archive:
        lines = archive.read(f"{path.stem}.txt").decode().splitlines()
    names = [name.strip("# ") for name in next(x for x in lines if "YYYYMMDD" in x).split(",")]
    table = pd.read_csv(path, comment="#", names=names)
    return table.assign(storm_year=(table.YYYYMMDD + 9300) // 10000)


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    simulate(folder, [OPEN, ROUGH_WEST], years=(1991, 2020), hourly_from_year=2001)
    return folder


def test_files_lie_where_knmi_keeps_them_and_say_that_they_are_simulated(network):
    names = sorted(path.relative_to(network).as_posix() for path in network.rglob("*901*"))
    assert names == [
        "daggegevens/etmgeg_901.zip",
        "uurgegevens/uurgeg_901_2001-2010.zip",
        "uurgegevens/uurgeg_901_2011-2020.zip",
    ]
    for path in network.rglob("*.zip"):
        assert zipfile.ZipFile(path).read(f"{path.stem}.txt").startswith(b"# SIMULATED")


def test_yearly_maxima_follow_the_stated_gumbel_distribution(tmp_path):
    (path,) = simulate(tmp_path, [SEA], years=(1801, 1995), hourly_from_year=None)
    measured = read(path).groupby("storm_year").FHX.max() / 10
    # By hand, for 18 m over 0.001 m: ln(60/0.001) ln(10/0.03) / (ln(18/0.001) ln(60/0.03)).
    basic = measured * 0.8582 * 0.978 * 1.10
    location, scale = stats.gumbel_r.fit(basic)
    assert len(basic) == 195
    assert stats.gumbel_r.isf(1 / 50, location, scale) == pytest.approx(29.0, rel=0.04)
    # Gumbel's mean is its 2.33-year level. The median would jump by a whole knot, which is 2%.
    assert basic.mean() == pytest.approx(SEA.basic_level_m_s(2.33), rel=0.02)


@pytest.mark.parametrize(("directions", "roughness_m"), [((230, 310), 0.3), ((140, 220), 0.01)])
def test_gustiness_tells_the_roughness_of_each_sector(network, directions, roughness_m):
    hours = read(network / "uurgegevens/uurgeg_902_2011-2020.zip")
    windy = hours[hours.DD.between(*directions) & (hours.FH >= 60)]
    gust_factor = (windy.FX / windy.FH).mean()
    assert gust_factor == pytest.approx(1 + 2.7 / math.log(20 / roughness_m), abs=0.015)


def test_ten_minute_maxima_exceed_hourly_ones_as_in_the_real_records(network):
    hours = pd.concat(read(path) for path in network.glob("uurgegevens/*"))
    maxima = hours.groupby(["STN", "storm_year"])[["FF", "FH"]].max()
    assert (maxima.FF / maxima.FH).mean() == pytest.approx(1.048, abs=0.02)  # 42 pairs


def test_daily_rows_are_the_maxima_of_the_hourly_rows(network):
    hours = read(network / "uurgegevens/uurgeg_901_2001-2010.zip").groupby("YYYYMMDD")
    days = read(network / "daggegevens/etmgeg_901.zip").set_index("YYYYMMDD").loc[20010101:20101231]
    assert days.FHX.tolist() == hours.FH.max().tolist()
    assert days.FXX.tolist() == hours.FX.max().tolist()


def test_speeds_are_whole_knots_until_mid_1996_and_whole_metres_after(network):
    days = read(network / "daggegevens/etmgeg_901.zip").set_index("YYYYMMDD").FHX
    knots = days.loc[:19960630] / 5.144
    assert np.abs(knots - knots.round()).max() < 0.11
    assert (days.loc[:19960630] % 10 != 0).any()
    assert (days.loc[19960701:] % 10 == 0).all()


def test_neighbours_share_their_storms(network):
    first, second = (read(network / f"daggegevens/etmgeg_{n}.zip") for n in (901, 902))
    maxima = [table.groupby("storm_year").FXX.max() for table in (first, second)]
    assert 0.5 < np.corrcoef(*maxima)[0, 1] < 0.99


def test_a_record_cut_short_is_the_start_of_the_whole_one(tmp_path):
    options = {"years": (2020, 2021), "hourly_from_year": None}
    (whole,) = simulate(tmp_path / "whole", [OPEN], **options)
    (again,) = simulate(tmp_path / "again", [OPEN], **options)
    (cut,) = simulate(tmp_path / "cut", [OPEN], last_day=date(2021, 6, 20), **options)
    assert again.read_bytes() == whole.read_bytes()
    pd.testing.assert_frame_equal(read(cut), read(whole)[:-10])
