"""Who is in the field, and what a station takes from it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from pipeline.climate.calibration.survey import calibrate_network
from pipeline.climate.regional.field import build_field
from pipeline.climate.regional.footing import common_footing
from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.climate.regional.pooled import pooled_in
from pipeline.climate.station.screening import Archive
from pipeline.core.estimates import Estimate
from pipeline.core.workspace import Workspace
from pipeline.records.stations import Station
from pipeline.reporting.map.figures import overview_figure
from tests.climate.synthetic import YEARS, geography_from, network_of, right_map_m_s


def with_mast(network, in_field):
    first = network.usable[0]
    station = Station(1000, "On a roof", 51.92, 4.40, own_mast=True)
    mast = replace(first, station=station, basic_m_s=0.7 * first.basic_m_s, in_field=in_field)
    return replace(network, usable=(*network.usable, mast))


def test_an_own_mast_moves_the_field_only_once_it_is_admitted():
    network, geography = network_of(right_map_m_s()), geography_from()
    networks = network, with_mast(network, False), with_mast(network, True)
    fields = [build_field(each, geography) for each in networks]
    without, kept_out, admitted = (each.basic.at(geography, 51.92, 4.40) for each in fields)
    assert kept_out == without and admitted.value < without.value - 0.3
    assert [notice.code for notice in fields[2].notices] == ["own-masts-in-field"]

    calibration = calibrate_network(networks[1], geography, (), 0.9)
    ((station, reason),) = calibration.unused
    assert station.number == 1000 and "in_field = true" in str(reason)
    assert (
        "On a roof" not in overview_figure(geography, networks[1], calibration.main.survey, {}).svg
    )


def test_the_setting_admits_a_mast_and_a_site_can_name_it_without(cli, tmp_path):
    path = Path(__file__).parents[2] / "records/cases/roof_mast.csv"
    mast = ("--mast", "Roof", "--height", 40, "--latitude", 51.921, "--longitude", 4.40)
    columns = ("--time-column", "date", "--speed-column", "speed", "--gust-column", "gust")
    units = ("--unit", "m/s", "--averaging", "1h", "--workspace", tmp_path)
    assert cli("ingest", path, *mast, *columns, *units).code == 0
    workspace, site = Workspace(tmp_path), tmp_path / "site.toml"
    record = Archive(workspace).record("Roof")
    assert not record.in_field
    site.write_text('[site]\nname = "x"\nwind_area = "II"\nstations = ["Roof"]\n')
    measured = cli("site", site, "--json", "--workspace", tmp_path).json["measured"]
    assert measured["source"] == "named stations"
    assert measured["basic_m_s"] == pytest.approx(measured["stations"][0]["own_years_m_s"])
    workspace.settings_file.write_text(f"stations.{record.station.number}.in_field = true")
    assert Archive(workspace).record("Roof").in_field


def test_a_station_unlike_its_neighbours_says_so():
    truth_m_s = right_map_m_s() | {"Zeist": 20.0}
    field = build_field(network_of(truth_m_s, correction_sd=0.015), geography_from())
    flagged = {number: each.notice for number, each in pooled_in(field).items() if each.notice}
    (notice,) = flagged.values()
    assert [list(truth_m_s)[number - 900] for number in flagged] == ["Zeist"]
    assert notice.values["change"] == pytest.approx(20 / 24.5 - 1, abs=0.05)


def test_the_gusts_are_a_field_of_their_own():
    network = network_of(right_map_m_s(), correction_sd=0.01)
    winds = [
        replace(wind, gust_years=wind.years, gust_m_s=1.4 * wind.basic_m_s, gust_sd=0.01)
        for wind in network.usable
    ]
    winds[0] = network.usable[0]
    calibration = calibrate_network(
        replace(network, usable=tuple(winds)), geography_from(), (), 0.9
    )
    (current,) = calibration.main.maps
    assert current.score.stations[900].gust is None
    assert current.score.stations[901].gust.gust_m_s.value == pytest.approx(1.4 * 29.5, rel=0.06)
    for area in current.areas:
        # The code's peak speed is sqrt(1 + 7 / ln 200) x 0.19 ln 200 = 1.534 times its basic speed.
        expected = (1.4 * area.speed.value / (1.534 * area.code_m_s)) ** 2
        assert area.gust.ratio.value == pytest.approx(expected, rel=0.02)
    for ratio in current.ratios:
        assert ratio.basic.lower < ratio.code < ratio.basic.upper < 1.04 * ratio.basic.value


def test_the_choice_of_years_is_stated():
    calm_then_stormy = np.tile([19.0, 20, 21, 22, 24], 10) + 3 * (YEARS > 2000)
    footing = common_footing([(YEARS, calm_then_stormy)] * 3)
    level_m_s = footing.levels_m_s[0]
    for (first, last), ratio in footing.by_period.items():
        half = calm_then_stormy[(first <= YEARS) & (last >= YEARS)]
        expected_m_s = stats.gumbel_r.isf(0.02, *stats.gumbel_r.fit(half))
        assert ratio * level_m_s == pytest.approx(expected_m_s, abs=0.02)
    assert list(footing.by_period) == [(1976, 2000), (2001, 2025)]
    squared = stats.gumbel_r.isf(0.02, *stats.gumbel_r.fit(calm_then_stormy**2))
    assert footing.if_squared * level_m_s == pytest.approx(np.sqrt(squared), abs=0.02)


@given(st.floats(15, 45), st.floats(0.01, 0.2), st.floats(20, 35))
def test_the_chance_is_that_of_a_lognormal(speed_m_s, sd, code_m_s):
    truth = stats.lognorm(sd, scale=speed_m_s)
    speed = Estimate(speed_m_s, *truth.interval(0.95))
    assert speed.chance_above(code_m_s) == pytest.approx(truth.sf(code_m_s), abs=1e-5)
    gust = GustPressure(speed, code_m_s)
    assert gust.chance_above == pytest.approx(truth.sf(1.5337 * code_m_s), abs=5e-3)
