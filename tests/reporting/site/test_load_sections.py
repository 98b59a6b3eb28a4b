"""The sections on loads, verdict and walls, read as a checker would."""

import re

import pytest

from pipeline.buildings.capacity.decision import Decision
from pipeline.buildings.loads.series import LoadSeries
from pipeline.buildings.loads.storeys import site_loads
from pipeline.buildings.loads.verdict import judge
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.orography import Orography
from pipeline.codes.interface import Step
from pipeline.core.estimates import Estimate
from pipeline.reporting.render.document import Section, Table, plain
from pipeline.reporting.site.capacity.foundation import foundation_sections
from pipeline.reporting.site.loads import load_sections
from pipeline.reporting.site.steps import steps_table
from pipeline.reporting.site.verdict import verdict_answer, verdict_key_figures, verdict_sections
from pipeline.reporting.words import written

URBAN = WindClimate("II", "urban", "inland", 20_000, measured=Estimate(25, 23, 27.5))
TWELVE = {"extension": {"storey_heights_m": [5, 5]}}


def assess(tables=TWELVE, climate=URBAN, **building):
    block = {"built": 1965, "width_m": 20, "depth_m": 20, "storey_heights_m": [4] * 10}
    site = {"name": "Test", "wind_area": "II"}
    site_file = SiteFile(site=site, building=block | {"foundation_depth_m": 4} | building, **tables)
    model = site_file.to_building()
    loads = site_loads(model, climate)
    series = LoadSeries(model, climate, loads.cases)
    return loads, judge(series, loads), Decision(series)


def tables_in(blocks, title=""):
    """Yield (title of its section, rows as text)."""
    for block in blocks:
        if isinstance(block, Section):
            yield from tables_in(block.blocks, block.title)
        elif isinstance(block, Table):
            assert {len(row) for row in block.rows} == {len(block.header), len(block.align)}
            yield title, [[plain(cell) for cell in row] for row in block.rows]


def number(cell):
    return 0.0 if cell == "–" else float("".join(cell.split()).replace("−", "-").lstrip("*"))


def test_the_printed_storey_loads_follow_from_the_printed_factors():
    study = {"first_storey": 12, "pressure_kn_m2": 0.5}
    loads, _, _ = assess(TWELVE | {"studies": [study]})
    tables = list(tables_in(load_sections(loads)))
    checked = 0
    for title, rows in tables:
        if "calculation" in title:
            factors = next(row[3:] for row in rows if row[0] == "f")
        elif "wind onto" in title:
            factor, shear, moment = number(factors.pop(0)), 0, 0
            for row, below in zip(rows[:-1], [*rows[1:-1], ["", "0"]], strict=True):
                height = number(row[1]) - number(below[1])
                pressure, coefficient, line_load, friction, force = map(number, row[3:8])
                assert line_load == pytest.approx(factor * coefficient * pressure * 20, abs=0.07)
                assert force == pytest.approx(line_load * height + friction, abs=0.4)
                moment += (shear + friction + line_load * height / 2) * height
                shear += force
            totals = [number(cell) for cell in rows[-1][-2:]]
            assert totals == pytest.approx([shear, moment + 4 * shear], rel=0.003)
            checked += 1
    assert checked == 10


def test_both_directions_stand_apart_where_they_differ():
    titles = [title for title, _ in tables_in(load_sections(assess(depth_m=12)[0]))]
    assert sum("wind onto the width" in title for title in titles) == 10
    assert sum("wind onto the depth" in title for title in titles) == 10


def test_a_site_on_a_hill_abroad_shows_orography_and_annex_b():
    climate = WindClimate(None, "III", orography=Orography("hill", 20, 100), basic_speed_m_s=26)
    loads, verdict, _ = assess({}, climate)
    steps = dict(tables_in(load_sections(loads)))["Eurocode: calculation and storey loads"]
    values = {row[0]: row[-1] for row in steps}
    assert (values["Φ"], values["L_e (m)"]) == ("0.2", "100")
    assert number(values["c_o"]) == pytest.approx(1 + 0.4 * number(values["s"]), abs=1e-3)
    assert "R_h" in values
    assert "original design is left out" in str(verdict.notices[0])


def test_a_step_that_one_case_skips_keeps_its_place():
    first, middle, last = (Step(key, key, 1234.56 / 10**i) for i, key in enumerate("abc"))
    table = steps_table({"short": [first, last], "long": [first, middle, last]})
    assert [row[-2:] for row in table.rows] == [["1235"] * 2, ["–", "123.5"], ["12.35"] * 2]


def test_the_answer_names_the_original_code_and_the_causes():
    loads, verdict, _ = assess()
    today = loads.of("eurocode", "extended", "width").base_moment_knm
    original = 22.1 * 40 * 24
    answer = verdict_answer(verdict)
    assert number(re.search("moment of (.*?) kNm, for wind onto either", answer)[1]) == round(
        today, -2
    )
    assert f"{today / original - 1:.0%} more than in the original design by TGB 1955" in answer
    assert "code change −" in answer
    assert "added height +" in answer
    assert verdict_key_figures(verdict)[0].value == "21\N{NARROW NO-BREAK SPACE}200 kNm"


def test_the_ledger_adds_up():
    ledger = next(tables_in(verdict_sections(assess()[1])))[1]
    original, code, height, today, wind, measured = (number(row[3]) for row in ledger[:6])
    assert original + code + height == pytest.approx(today, abs=2)
    assert today + wind == pytest.approx(measured, abs=2)


def test_a_new_building_is_compared_with_nothing():
    _, verdict, decision = assess({}, WindClimate("II"), built=None)
    assert "That moment" not in verdict_answer(verdict)
    assert len(verdict_key_figures(verdict)) == 1
    assert not verdict.compares
    assert [title for title, _ in tables_in(verdict_sections(verdict))] == ["Design values"]
    assert foundation_sections(decision) == []


def test_the_printed_pile_reaction_and_rotation_follow_from_the_printed_moment():
    wall = {"name": "Core", "direction": "width", "share": 0.5, "lever_arm_m": 8}
    wall |= {"piles_per_group": 5, "pile_stiffness_kn_m": 1e5}
    wall |= {"modulus_n_mm2": 3e4, "inertia_m4": 80}
    _, _, decision = assess(TWELVE | {"walls": [wall]})
    (_, [piles]), (_, [sway]) = tables_in(foundation_sections(decision))
    assert number(piles[8]) == pytest.approx(number(piles[5]) / 40, abs=0.6)
    assert number(sway[5]) == pytest.approx(1000 * 54 * number(piles[5]) / 1.6e7, abs=0.06)
    assert sway[7] == "100.0"


def test_page_one_gives_the_larger_load_when_the_other_direction_rises_more():
    loads, verdict, _ = assess(width_m=52, depth_m=11.5)
    assert verdict.governing.direction == "depth"
    moment_knm = loads.of("eurocode", "extended", "width").base_moment_knm
    larger = verdict_answer(verdict).partition("onto the width the load is larger: ")[2]
    assert f"and {written(moment_knm, 'rounded')} kNm" in larger
