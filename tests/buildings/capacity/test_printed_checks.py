"""Each check follows from what the report prints, with no more than a calculator."""

import re

import pytest

from pipeline.reporting.render.document import Facts, Paragraph, Section, Table, plain
from pipeline.reporting.site.answer import findings
from pipeline.reporting.site.capacity.alternatives import variants_section
from pipeline.reporting.site.capacity.foundation import foundation_sections
from pipeline.reporting.site.capacity.supports import support_sections
from pipeline.reporting.site.capacity.timber import timber_sections
from pipeline.reporting.site.inputs import input_facts

WALL = {"name": "Core", "direction": "width", "share": 1, "lever_arm_m": 10, "piles_per_group": 4}
SUPPORT = {"name": "Core", "wall": "Core", "area_m2": 200, "piles": 8}


def printed(sections, kind):
    for block in sections:
        if isinstance(block, Section):
            yield from printed(block.blocks, kind)
        elif isinstance(block, kind):
            yield block


def numbers(text):
    digits = re.sub(r"(?<=\d)\s(?=\d{3})", "", plain(text).replace("−", "-"))
    return [float(each) for each in re.findall(r"(?<![\w.])-?\d+(?:\.\d+)?", digits)]


def rows_of(table):
    return [[x for cell in row[1:] for x in numbers(cell)] for row in table.rows]


@pytest.fixture(scope="module")
def timber(assessed):
    return assessed(example="timber_on_top.toml")


def test_the_load_on_a_pile_follows_from_the_printed_floors_and_factors(timber):
    tables = printed(support_sections(timber.decision), Table)
    counts, floors, [support], [weights], factors, [pile], _ = map(rows_of, tables)
    roof, floor, upper, shops = floors
    area, added_area, other_old, other_new, other_added = support
    old_and_existing = [area * (5 * a + b) for a, b in zip(upper, shops, strict=True)]
    old_and_existing[0] += other_old
    old_and_existing[2] += other_new
    added = [added_area * (roof[0] + floor[0]) + 2 * other_added, added_area * (roof[1] + floor[1])]
    assert weights[:6] == pytest.approx([*old_and_existing, *added], abs=1)
    old, *new = (g * weights[2 * i] + q * weights[2 * i + 1] for i, (g, q, _) in enumerate(factors))
    _, wind_old, wind_new, total_old, total_new, *_ = pile
    assert [old + wind_old, sum(new) + wind_new] == pytest.approx([total_old, total_new], abs=2)
    unity, *_, demand, limit = counts[3]
    assert demand / limit == pytest.approx(unity, abs=0.005) and unity > 1


def test_the_design_moment_and_the_tension_follow_from_what_is_printed(assessed):
    wall = WALL | {"permanent_load_per_pile_kn": 300, "pile_tension_capacity_kn": 120}
    sections = foundation_sections(assessed({"capacity": None, "walls": [wall]}).decision)
    assert "M_d = 1.4 M_0 + 1.5 (M − M_0)" in plain(next(printed(sections, Paragraph)).text)
    [[_, arm, piles, before, now, design, *_]], [tension] = map(rows_of, printed(sections, Table))
    assert design == pytest.approx(1.4 * before + 1.5 * (now - before), abs=2)
    pull = design / (arm * piles)
    assert tension[:5] == pytest.approx([300, 120, pull, 390, 270 - pull], abs=0.6)


def test_a_timber_walls_sway_follows_from_its_printed_inputs(timber):
    sections = timber_sections(timber.planned.timber_walls)
    ((_, inputs),) = next(printed(sections, Facts)).items
    _, lower, upper, _, shear_modulus, _, hold_down, brackets, bracket = numbers(inputs)
    [[length, thickness, shear, _, sliding, uplift, *_]] = rows_of(next(printed(sections, Table)))
    shears = lower + 2 * upper
    by_hand_m = [
        shears * 3 / (shear_modulus * thickness * length),
        shears / (brackets * bracket),
        ((3 * lower + 6 * upper) * 6 + 3 * upper * 3) / (length**2 * hold_down),
    ]
    assert [shear, sliding, uplift] == pytest.approx([1000 * x for x in by_hand_m], abs=0.06)


def test_a_variant_prints_the_loads_that_it_changes_and_no_others(assessed):
    heavy = {"name": "Green", "added_roof": {"permanent_kn_m2": 2.5, "variable_kn_m2": 0}}
    result = assessed({"variants": [heavy]})
    (table,) = printed([variants_section(result.outcome, result.variants)], Table)
    assert [row for row in table.rows if "G / Q" in row[0]] == [
        ["Added roof, G / Q (kN/m²)", "1.00 / 0.00", "2.50 / 0.00"]
    ]


@pytest.mark.parametrize(
    ("part", "factors", "said"),
    [
        ("existing", (1.3, 1.3, 1.3), ["alteration in CC2: 1.30 on wind (code: 1.40)."]),
        ("added", (1.35, 1.3, 1.5), ["new work in CC2: 1.30 on Q (code: 1.50)."]),
        ("existing", (1.3, 1.3, 1.4), []),
    ],
)
def test_factors_below_the_codes_carry_a_warning(assessed, part, factors, said):
    given = dict(zip(("permanent", "variable", "wind"), factors, strict=True))
    notices = assessed({"capacity.factors": {part: given}}).notices
    low = [str(each) for each in notices if each.code.startswith("low-")]
    assert [text[-len(end) :] for text, end in zip(low, said, strict=True)] == said


@pytest.mark.parametrize(
    ("share", "supported", "is_open"), [(1, True, False), (0.2, True, True), (1, False, True)]
)
def test_a_verdict_that_leaves_wind_over_says_so(assessed, share, supported, is_open):
    walls = [WALL | {"share": share}, WALL | {"name": "Gable", "direction": "depth"}]
    supports = [SUPPORT, *[SUPPORT | {"name": "Gable", "wall": "Gable"}] * supported]
    changes = {"walls": walls, "capacity.supports": supports, "capacity.allowed_increase": 0.3}
    verdict = dict(findings(assessed(changes)))["Verdict"]
    assert "storey fits" in verdict and ("stability is not shown" in verdict) == is_open


def test_the_printed_plan_is_the_one_around_the_blocks(assessed):
    blocks = [{"width_m": 40, "depth_m": 10}, {"y_m": 20, "width_m": 40, "depth_m": 10}]
    facts = dict(input_facts(assessed({"capacity": None, "extension": None, "blocks": blocks})))
    assert numbers(facts["Building"])[:2] == [40, 30]


def test_a_roof_behind_a_parapet_is_not_said_to_be_assumed(assessed):
    for surfaces, is_assumed in (({}, True), ({"parapet_m": 1}, False)):
        notices = assessed({"surfaces": surfaces}).surfaces.notices
        assert any(each.code == "flat-roof-assumed" for each in notices) == is_assumed
