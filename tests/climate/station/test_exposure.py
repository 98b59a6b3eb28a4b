"""The correction, against hand calculations and against stations with a known truth."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.climate.regional.network import load_network
from pipeline.climate.station import exposure
from pipeline.climate.station.chain import trace_chain
from pipeline.climate.station.screening import Archive
from pipeline.core.estimates import Estimate
from pipeline.core.workspace import Workspace
from pipeline.records.ingest import ingest_files
from pipeline.records.knmi.simulation import SimulatedStation, simulate
from tests.data_platform import netcdf

TRUTH = (
    SimulatedStation(901, "Standard", 52.3, 4.8, 27.0),
    SimulatedStation(902, "High at sea", 52.3, 4.8, 27.0, (0.001,), sensor_height_m=27),
    SimulatedStation(903, "Sheltered", 52.3, 4.8, 27.0, (0.5,)),
    SimulatedStation(904, "On the shore", 52.3, 4.8, 27.0, (0.002, 0.3, 0.1, 0.002), 18),
)


def test_potential_factor_by_hand():
    # G = 1.6 at 10 m: ln(z/z0) = 4.5, and (4.5 + ln 6)/4.5 x 5.8091/7.6009 = 1.0686.
    assert exposure.roughness_m(np.array(1.6), 10) == pytest.approx(0.1111, abs=1e-4)
    assert exposure.potential_factor(np.array(1.6), 10) == pytest.approx(1.0686, abs=1e-4)
    assert round(exposure.BASIC_TERRAIN_FACTOR, 3) == 0.978


@given(st.floats(1.15, 2.5), st.floats(3, 59))
def test_a_lower_or_more_sheltered_sensor_is_raised_more(gust_factor, height_m):
    factor = exposure.potential_factor(np.array(gust_factor), height_m)
    assert exposure.potential_factor(np.array(gust_factor + 0.05), height_m) > factor
    assert exposure.potential_factor(np.array(gust_factor), height_m - 1) > factor


def test_errors_add_in_quadrature():
    # 1.96 x 5% is +10.3% and -9.3%: hypot(2, 2.574) and hypot(2, 2.334).
    wide = Estimate(25, 23, 27).widened(0.05)
    assert (wide.lower, wide.upper) == pytest.approx((21.926, 28.260), abs=2e-3)


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """Long enough for a sampling error under 2%; all but the last years are daily maxima only."""
    workspace = Workspace(tmp_path_factory.mktemp("truth"))
    simulate(workspace.root / "in", TRUTH, years=(1801, 2025), hourly_from_year=2011)
    assert not ingest_files(workspace, [workspace.root / "in"]).failures
    workspace.settings_file.write_text(
        "".join(f"[stations.{s.number}]\nsensor_height_m = {s.sensor_height_m}\n" for s in TRUTH)
    )
    return workspace


def test_the_chain_recovers_the_true_basic_wind(simulated):
    winds = load_network(simulated).usable
    measured_m_s = [wind.level(basis="measured").value for wind in winds]
    assert max(measured_m_s) / min(measured_m_s) > 1.5
    assert [wind.level().value for wind in winds] == pytest.approx([27.0] * 4, rel=0.03)


def test_terrain_and_height_move_the_gust_by_less_than_its_stated_error(simulated):
    gusts_m_s = [wind.gust_level().value for wind in load_network(simulated).usable]
    # The true hourly mean is 27 / 1.10, and the mean gust of that hour 1.51 times as much. The
    # highest of a storm's scattered gusts lies a little above that.
    assert all(1 < each / (27 / 1.10 * 1.51) < 1.15 for each in gusts_m_s)
    # Gusts scatter more over rough ground, which the correction leaves in: +4% for the sheltered
    # mast, and -3% at sea.
    standard_m_s, *others_m_s = gusts_m_s
    assert others_m_s == pytest.approx([standard_m_s] * 3, rel=1.96 * exposure.GUST_STATION_SD)


def test_the_damping_of_old_instruments_leaves_no_step(simulated):
    periods = Archive(simulated).record(903).exposure.periods
    old = [each.gust_factors[-1] for each in periods if each.last_year < 1996]
    # By hand: 2.7 / ln(10 / 0.5) = 0.90, of which the simulated old instruments show 0.79.
    assert np.mean(old) == pytest.approx(1.90, abs=0.04)


def test_a_mast_with_only_10_minute_means_is_corrected_from_those(cli, tmp_path):
    days = np.arange("2008-07-01", "2020-07-01", dtype="datetime64[D]")
    speeds_m_s = 9 * np.random.default_rng(0).weibull(2.5, len(days))
    rows = (f"{day},{v:.2f},{1.45 * v:.2f},240\n" for day, v in zip(days, speeds_m_s, strict=True))
    (path := tmp_path / "mast.csv").write_text("date,ten,gust,dir\n" + "".join(rows))
    mast = ("--mast", "A", "--height", 10, "--latitude", 52.1, "--longitude", 4.3)
    columns = ("--time-column", "date", "--speed-column", "ten", "--gust-column", "gust")
    units = ("--unit", "m/s", "--averaging", "10min", "--workspace", tmp_path)
    outcome = cli("ingest", path, *mast, *columns, *units)
    assert outcome.code == 0, outcome.err
    fit = ("fit", "A", "--variable", "ten-minute", "--json", "--workspace", tmp_path, "--basis")
    basic, measured = (cli(*fit, each).json["return_levels"][0] for each in ("basic", "measured"))
    # The hourly mean is (1 - 0.196 x 1.45) / (1 - 0.196) = 0.890 of the 10-minute one, so
    # G - 1 = 0.96 x 0.629 and ln(z/z0) = 4.472. Then (4.472 + ln 6) / 4.472 x ln 200 / ln 1200.
    assert basic["value"] / measured["value"] == pytest.approx(1.0467, abs=0.003)


def test_the_chain_multiplies_out_and_shows_the_true_roughness(simulated):
    wind = load_network(simulated).usable[3]
    chain = trace_chain(Archive(simulated).record(904), wind)
    product = np.prod([link.factor for link in chain.links[1:]])
    assert chain.links[0].speed_m_s * product == pytest.approx(wind.level().value)
    west, south = np.median([each.sectors_m[[9, 6]] for each in chain.roughness], axis=0)
    assert 0.0005 < west < 0.008
    assert 0.03 < south < 0.2


@pytest.fixture(scope="module")
def real(real_workspace):
    return {wind.station.number: wind for wind in load_network(real_workspace).usable}


def test_an_unverified_height_is_carried_as_a_doubt(real):
    vlissingen, schiphol = real[310], real[240]
    assert (vlissingen.basic_if_as_listed_m_s < vlissingen.basic_m_s).all()
    assert (vlissingen.basic_m_s < vlissingen.basic_if_at_10m_m_s).all()
    assert vlissingen.correction_sd > 1.5 * schiphol.correction_sd
    assert any(each.code == "sensor-height-in-doubt" for each in vlissingen.notices)


def test_two_masts_2_km_apart_agree_once_corrected(real):
    ijmond, ijmuiden = real[209], real[225]
    _, at_sea, ashore = np.intersect1d(ijmond.years, ijmuiden.years, return_indices=True)
    raw = ijmuiden.level(basis="measured").value - ijmond.level(basis="measured").value
    # On the years that both have, since only IJmuiden saw the storms of the 1970s and 1980s.
    corrected = ijmuiden.basic_m_s[ashore].mean() - ijmond.basic_m_s[at_sea].mean()
    assert abs(corrected) < 1 < raw


def test_daily_files_alone_give_nearly_the_same_correction(real, shared, tmp_path):
    numbers = (251, 344, 348)
    files = [shared / f"data/daggegevens/etmgeg_{number}.zip" for number in numbers]
    ingest_files(Workspace(tmp_path), files)
    by_day = [wind.level().value for wind in load_network(Workspace(tmp_path)).usable]
    assert by_day == pytest.approx([real[number].level().value for number in numbers], rel=0.03)


def test_a_true_10_minute_record_needs_no_factor(cli, tmp_path):
    ends = np.arange("2019-07-01T00:10", "2020-07-01T00:10", 10, dtype="datetime64[m]")
    hourly_m_s = np.repeat(np.random.default_rng(0).uniform(6, 20, 366), 144)
    speeds_m_s = hourly_m_s * np.resize([1.04, 0.96, 1, 1, 1, 1], len(ends))
    # The gustiness of standard terrain, so that the mast measures the basic wind itself.
    rows = zip(ends, speeds_m_s, 1.5096 * hourly_m_s, strict=True)
    (path := tmp_path / "mast.csv").write_text(
        "time,ten,gust\n" + "".join(f"{end},{ten:.3f},{gust:.3f}\n" for end, ten, gust in rows)
    )
    mast = ("--mast", "A", "--height", 10, "--latitude", 52.1, "--longitude", 4.3)
    columns = ("--time-column", "time", "--speed-column", "ten", "--gust-column", "gust")
    units = ("--unit", "m/s", "--averaging", "10min", "--workspace", tmp_path)
    assert cli("ingest", path, *mast, *columns, *units).code == 0
    answer = cli("extremes", "A", "--basis", "basic", "--json", "--workspace", tmp_path).json
    assert [each["value"] for each in answer["events"]] == pytest.approx([max(speeds_m_s)], 1e-3)


def test_only_a_whole_and_plausible_day_of_10_minute_values_replaces_the_factor(tmp_path):
    days = "".join(f"260,2024010{day},100,180\n" for day in range(1, 5))
    (tmp_path / "days.txt").write_text(f"STN,YYYYMMDD,FHX,FXX\n{days}")
    # A sound day, one with a spike above its gust, half a day, and none.
    means_m_s = [*[9.0] * 143, 11.5, *[9.0] * 143, 30.0, *[10.0] * 72]
    (tmp_path / "steps.nc").write_bytes(netcdf("2024-01-01T00:10", ff=[means_m_s]))
    workspace = Workspace(tmp_path / "workspace")
    assert not ingest_files(workspace, [tmp_path / "days.txt", tmp_path / "steps.nc"]).failures
    ratios = Archive(workspace).record(260).ten_minute_ratios
    assert ratios == pytest.approx([1.15, np.nan, np.nan, np.nan], nan_ok=True)
