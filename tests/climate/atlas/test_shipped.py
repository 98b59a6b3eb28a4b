import json
from datetime import date

import numpy as np
import pytest

from pipeline.climate.atlas.contents import SHIPPED_FILE, shipped_atlas
from pipeline.climate.atlas.remake import shipped_text
from pipeline.climate.calibration.score import land_cells
from pipeline.climate.regional.field import build_field
from pipeline.climate.regional.network import load_network
from pipeline.climate.regional.speed_field import locate
from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from pipeline.geography.country import Geography
from pipeline.geography.outline import to_degrees
from pipeline.geography.wind_area import site_area
from tests.climate.synthetic import geography_from

REMAKE = "Run: python -m pipeline.climate.atlas.remake ../shared/data"


def leaves(content, path=""):
    if isinstance(content, dict | list):
        for key, each in content.items() if isinstance(content, dict) else enumerate(content):
            yield from leaves(each, f"{path}/{key}")
    else:
        yield path, content


@pytest.fixture(scope="module")
def network(real_workspace):
    return load_network(real_workspace)


@pytest.fixture(scope="module")
def cells(real_workspace):
    return land_cells(Geography.load(real_workspace))[np.s_[::37]]


def test_the_shipped_file_is_what_the_code_computes(real_workspace):
    computed = json.loads(shipped_text(real_workspace, shipped_atlas().made))
    expected = {
        path: pytest.approx(each, rel=1e-4) if type(each) is float else each
        for path, each in leaves(computed)
    }
    assert dict(leaves(json.loads(SHIPPED_FILE.read_bytes()))) == expected, REMAKE


def test_with_boundaries_it_gives_the_field_of_the_records(real_workspace, network, cells):
    field = build_field(network, Geography.load(real_workspace))
    for name in ("basic", "gust"):
        shipped, own = (getattr(each, name).over(cells) for each in (shipped_atlas(), field))
        assert shipped.median_m_s == pytest.approx(own.median_m_s, abs=0.005), REMAKE
        assert shipped.sd == pytest.approx(own.sd, abs=1e-4), REMAKE


def test_the_schematic_outline_costs_little_and_never_decides_an_area_silently(cells):
    outline, field = geography_from(), shipped_atlas().basic
    rough = locate(outline, cells.positions_m)
    misses_m_s = field.over(rough).median_m_s - field.over(cells).median_m_s
    assert np.sqrt(np.mean(misses_m_s**2)) < 0.15
    wrong = cells.positions_m[rough.zones != cells.zones]
    assert 0 < len(wrong) < 0.03 * len(cells)
    for longitude, latitude in to_degrees(wrong):
        finding = site_area(outline, latitude=latitude, longitude=longitude)
        assert "near-area-border-schematic" in [each.code for each in finding.notices]


def test_no_measured_maximum_is_shipped(network):
    numbers = [
        each for _, each in leaves(json.loads(SHIPPED_FILE.read_bytes())) if type(each) is float
    ]
    maxima = np.concatenate([wind.basic_m_s for wind in network.usable])
    maxima = maxima[maxima.round(1) != maxima]
    # Among so many numbers a few meet by chance; one station's record would be ten or more.
    assert np.isclose(np.c_[maxima], numbers, rtol=1e-6, atol=0).sum() < 5
    codes = {notice.code for each in shipped_atlas().stations for notice in each.notices}
    assert "lost-storms" in {notice.code for wind in network.usable for notice in wind.notices}
    assert "lost-storms" not in codes


def test_the_file_is_small_dated_and_has_no_list_longer_than_its_stations():
    atlas, lengths = shipped_atlas(), []
    json.loads(
        SHIPPED_FILE.read_bytes(),
        object_hook=lambda row: lengths.extend(len(v) for v in row.values() if type(v) is list),
    )
    assert SHIPPED_FILE.stat().st_size < 300_000
    assert max(lengths) == len(atlas.stations)
    assert atlas.last_day <= atlas.made and not atlas.simulated


def test_a_store_without_real_records_is_not_shipped(tmp_path):
    with pytest.raises(InputError, match="real records"):
        shipped_text(Workspace(tmp_path), date(2026, 1, 1))
