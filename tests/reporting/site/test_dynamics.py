import pytest

from pipeline.buildings.dynamics.assessment import assess_dynamics
from pipeline.buildings.dynamics.foreign import compare_foreign_codes
from pipeline.buildings.model import ForeignCodes, UkExposure
from pipeline.buildings.site_file.tables import SiteFile
from pipeline.buildings.wind_climate import WindClimate
from pipeline.core.estimates import Estimate
from pipeline.reporting.render.document import Figure, Section, Table, plain
from pipeline.reporting.site.dynamics.sections import dynamics_sections
from pipeline.reporting.site.dynamics.summary import dynamics_sheets
from pipeline.reporting.site.foreign import foreign_sections

MEASURED = WindClimate("II", measured=Estimate(26, 24, 28), measured_one_year_m_s=19.5)
TREELS = {
    "frequency_hz": 0.2,
    "torsion_frequency_hz": 0.35,
    "damping_ratio": 0.01,
    "force_coefficient": 1.5,
}


def site(depth_m=30, **dynamics):
    return SiteFile.model_validate(
        {
            "site": {"name": "Tower", "wind_area": "II"},
            "building": {"width_m": 30, "depth_m": depth_m, "height_m": 210, "storeys": 70},
            "dynamics": {"mass_kg_per_m": 405_000, **dynamics},
        }
    ).to_building()


def blocks(sections, kind, title=""):
    """(title of its section, block) for every block of a kind."""
    for block in sections:
        if isinstance(block, Section):
            yield from blocks(block.blocks, kind, block.title)
        elif isinstance(block, kind):
            yield title, block


def lines(table):
    return {plain(row[0]): [plain(cell) for cell in row[1:]] for row in table.rows}


def test_a_checker_finds_each_step_with_formula_source_and_value():
    sections = dynamics_sections(assess_dynamics(site(**TREELS), MEASURED))
    tables = dict(blocks(sections, Table))
    across = lines(tables["CNR-DT 207: across-wind acceleration"])
    # The measured column is at 19.5 m/s, the speed of the values worked out by hand.
    formula, source, _, measured = across["R_L"]
    assert (formula, source, measured) == ("π F_L / (4 D)", "CNR-DT 207, M", "6.974")
    assert across["a_L (m/s²)"][-1] == "0.1621"
    steps = [table for table in tables.values() if table.header[:1] == ["Step"]]
    assert len(steps) >= 14 and all(plain(row[1]) for table in steps for row in table.rows)

    ((_, chart),) = blocks(sections, Figure)
    for label in ("annex B", "annex C", "NEN 6702", "CNR-DT 207, combined: 0.180", "for working"):
        assert label in chart.svg


@pytest.mark.parametrize(
    ("building", "climate"),
    [
        (site(95, torsion_frequency_hz=0.14, aerodynamic_damping=True), MEASURED),
        (site(plan="circular", roughness_mm=0.2), WindClimate("II")),
    ],
)
def test_tables_are_whole_for_other_plans(building, climate):
    sections = dynamics_sections(assess_dynamics(building, climate))
    tables = [table for _, table in blocks(sections, Table)]
    for table in tables:
        assert {len(row) for row in table.rows} == {len(table.header)} == {len(table.align)}
    assert any("ψ_λ" in lines(table) for table in tables)


def test_the_workbook_holds_every_storey_in_numbers():
    accelerations, loads = dynamics_sheets(assess_dynamics(site(**TREELS), MEASURED))
    assert len(accelerations.rows) == 8 and len(loads.rows) == 140
    force = loads.header.index("across_force_kn")
    in_code_wind = sum(row[force] for row in loads.rows if row[0] == "code")
    assert in_code_wind == pytest.approx(208.8 * 210 / 2, rel=1e-3)


def test_the_comparison_draws_and_tabulates_every_code():
    inputs = ForeignCodes(uk_exposure=(UkExposure(100, 3.9),))
    sections = foreign_sections(compare_foreign_codes(inputs, site(), WindClimate("II")))
    ((_, table),), ((_, figure),) = blocks(sections, Table), blocks(sections, Figure)
    assert len(table.rows) == 5 and all(title in figure.svg for title in lines(table))
    assert lines(table)["Eurocode with the UK annex"][2] == f"{3.9 * 0.613 * 27**2 / 1000:.2f}"
