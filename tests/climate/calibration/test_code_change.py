import csv
import math
from pathlib import Path

import pytest
from shapely import Point

from pipeline.climate.calibration.code_change import (
    HEIGHTS_M,
    Band,
    map_code_change,
    pressure_change,
)
from pipeline.geography.outline import to_rd
from tests.climate.synthetic import cbs_geography, geography_from

# Kloet (2024): table 2.2 with 2.3, and TGB 1972's table in appendix A, at 10, 20, 40 and 70 m.
PUBLISHED_KN_M2 = {
    ("tgb1955", "coastline"): (1.00, 1.00, 1.30, 1.30),
    ("tgb1955", "coast"): (0.85, 0.85, 1.15, 1.15),
    ("tgb1955", "inland"): (0.70, 0.70, 1.00, 1.00),
    ("tgb1972", "coastline"): (1.02, 1.12, 1.25, 1.36),
    ("tgb1972", "inland"): (0.77, 0.88, 1.04, 1.18),
}
HOORN = 52.64, 5.06


@pytest.fixture(scope="module")
def schematic():
    return map_code_change(geography_from())


@pytest.fixture(scope="module")
def real(shared):
    return map_code_change(cbs_geography(shared))


def band_at(change, latitude, longitude):
    point = Point(to_rd(latitude, longitude))
    return min(change.parts, key=lambda part: part.shape.distance(point)).band


def test_every_change_from_1955_and_1972_is_the_ratio_of_two_published_tables(schematic):
    with (Path(__file__).parents[2] / "codes/eurocode/table_nb5.csv").open() as file:
        table = {float(row["z_m"]): row for row in csv.DictReader(file)}
    rows = [row for row in schematic.rows if row.code != "tgb1990"]
    assert len(rows) == 12
    for row in rows:
        then = dict(zip(HEIGHTS_M, PUBLISHED_KN_M2[row.code, row.area_then], strict=True))
        for (terrain, height_m), change in row.changes.items():
            today = float(table[height_m][f"{row.area}_{terrain}"])
            assert (1 + change) * then[height_m] == pytest.approx(today, abs=0.0051)


@pytest.mark.parametrize(
    ("area", "terrain", "height_m", "then", "today"),
    [
        ("I", "rural", 10, 1.06, 1.02),
        ("II", "rural", 10, 0.88, 0.85),
        ("III", "rural", 10, 0.73, 0.70),
        ("II", "urban", 20, 0.93, 0.90),
        ("II", "urban", 40, 1.26, 1.13),
        ("II", "coast", 10, 0.88, 1.32),
    ],
)
def test_changes_from_1990_against_kloet_and_table_nb5(area, terrain, height_m, then, today):
    change = pressure_change("tgb1990", area, area, terrain, height_m)
    assert 1 + change == pytest.approx(today / then, rel=0.012)


def test_a_band_takes_the_1972_coast_at_its_landward_edge():
    # 2 km is 28.6 heights of 70 m: six sevenths of the way from 1.18 to 1.36.
    between = Band("II", 1000, 2000).change("tgb1972", "urban", 70)
    assert 1 + between == pytest.approx(1.34 / (1.18 + 0.18 * 6 / 7), abs=0.004)
    assert 1 + Band("II", 0, 1000).change("tgb1972", "urban", 40) == pytest.approx(
        1.13 / 1.25, abs=0.004
    )
    assert 1 + Band("II", 15_000, math.inf).change("tgb1972", "urban", 40) == pytest.approx(
        1.13 / 1.04, abs=0.005
    )


@pytest.mark.parametrize(
    ("place", "area_1955"),
    [
        ((52.928, 4.781), "coastline"),  # De Kooy, Kloet's table 3.7
        ((51.442, 3.596), "coastline"),  # Vlissingen, the same
        ((52.100, 5.180), "inland"),  # De Bilt, the same
        (HOORN, "inland"),  # Kloet's figure 2.23
        ((51.920, 4.480), "inland"),  # Rotterdam, Kwakman's 3.6
    ],
)
def test_the_reading_of_1955_agrees_with_the_places_that_the_sources_name(real, place, area_1955):
    assert band_at(real, *place).tgb1955_area == area_1955


@pytest.mark.parametrize("code", ["tgb1955", "tgb1972"])
def test_the_east_of_noord_holland_has_the_largest_rise_as_kloet_finds(schematic, code):
    bands = {part.band for part in schematic.parts}
    for height_m in HEIGHTS_M:
        there = band_at(schematic, *HOORN).change(code, "urban", height_m)
        assert there == max(band.change(code, "urban", height_m) for band in bands)
        assert there == schematic.largest("I", "urban", height_m)[code]


@pytest.mark.parametrize("land", ["schematic", "real"])
def test_the_bands_cover_the_land_once_and_the_table_has_each(request, land):
    change = request.getfixturevalue(land)
    land_m2 = sum(zone.shape.area for zone in change.geography.zones)
    assert sum(part.shape.area for part in change.parts) == pytest.approx(land_m2, rel=1e-4)
    drawn = {(part.band.tgb1955_area, part.band.area) for part in change.parts}
    assert drawn == {(row.area_then, row.area) for row in change.rows if row.code == "tgb1955"}
