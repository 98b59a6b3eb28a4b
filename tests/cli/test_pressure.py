"""The `pressure` command."""

import subprocess
import sys

import pytest

import windmark
from pipeline.reporting.catalogue import translations


@pytest.fixture
def pressure(cli):
    return lambda line: cli("pressure", *line.split())


@pytest.mark.parametrize(
    ("line", "expected", "speed"),
    [
        ("--code tgb1955 --area coast --height 30", 1.00, 36.88),
        ("--code tgb1955 --area inland --height 30 --moderate", 0.50, 25.30),
        ("--code tgb1972 --area inland --height 10", 0.77, 20.5),
        ("--code tgb1972 --area coast --height 20 --distance-to-coast 625", 1.06, 24.625),
        ("--code tgb1990 --area II --height 10", 0.88, 25),
        ("--code tgb1990 --area II --terrain rural --height 10 --speed 27", 1.02, 27),
        ("--code eurocode --area II --terrain urban --height 33.3", 1.07, 27),
        ("--code eurocode --terrain II --speed 26 --height 12", 1.043, 26),
        ("--code eurocode --area II --height 10 --c-dir 0.9 --c-season 0.9", 0.85 * 0.9**4, 27),
        ("--code eurocode --area II --height 10 --return-period 1", 0.85 * (19.52 / 27) ** 2, 27),
    ],
)
def test_json(pressure, line, expected, speed):
    document = pressure(line + " --json").json
    assert document["code"] == line.split()[1]
    assert document["pressure_kn_m2"] == pytest.approx(expected, abs=0.005)
    assert document["speed_m_s"] == pytest.approx(speed, abs=0.005)
    assert document["steps"]["pressure_kn_m2"] == document["pressure_kn_m2"]


def test_several_heights_give_lists(pressure):
    document = pressure("--code tgb1972 --area inland --height 40 --height 10 --json").json
    assert document["height_m"] == [40, 10]
    assert document["pressure_kn_m2"] == pytest.approx([1.04, 0.77])


def test_text_leads_with_the_answer_and_shows_each_step(pressure):
    lines = pressure("--code eurocode --area II --terrain urban --height 33.3").out.splitlines()
    assert lines[0] == "Eurocode, area II, terrain urban: 1.07 kN/m² at 33.3 m"
    assert "10-minute mean at 10 m" in lines[1]
    assert any(line.startswith("c_r") and "0.937" in line and "(4.4)" in line for line in lines)


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("--code eurocode --area II --height 210", "up to 200 m"),
        ("--code tgb1955 --area inland --terrain urban --height 10", "knows no terrains"),
    ],
)
def test_a_warning_reaches_the_terminal_and_the_json(pressure, line, warning):
    outcome = pressure(line + " --json")
    assert warning in outcome.err
    assert warning in outcome.json["warnings"][0]


def test_the_command_and_the_api_give_the_same_notices(pressure):
    document = pressure("--code tgb1972 --area inland --terrain urban --height 350 --json").json
    table = windmark.pressure("tgb1972", 350, area="inland", terrain="urban")
    assert table.attrs == {key: document[key] for key in ("warnings", "notices")}
    above, unused = document["notices"]
    assert (above["code"], above["highest_m"]) == ("tgb1972-above-table", 300)
    assert (unused["code"], unused["severity"]) == ("terrain-unused", "doubt")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--code eurocod --area II --height 10", "Did you mean 'eurocode'?"),
        ("--code eurocode --area inland --height 10", "Choose from: I, II, III"),
        ("--code tgb1955 --area II --height 10", "Choose from: coastline, coast, inland"),
        ("--code tgb1972 --height 10", "needs an area"),
        ("--code eurocode --area II --height -5", "-5 m is impossible"),
        ("--code eurocode --area II --height nan", "impossible"),
        ("--code eurocode --area III --terrain coast --height 10", "only in wind areas I and II"),
        ("--code tgb1990 --area I --terrain coast --height 10", "Choose from: rural, urban"),
        ("--code tgb1955 --area inland --terrain swamp --height 10", "'swamp' is not a terrain"),
        ("--code eurocode --area II --height 10 --speed 0", "speed in m/s"),
        ("--code tgb1990 --area II --height 10 --c-dir 0.9", "--c-dir belongs to --code eurocode"),
    ],
)
def test_bad_input_gets_one_plain_message(pressure, line, message):
    outcome = pressure(line)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
    assert len(outcome.err.splitlines()) == 1


def test_it_loads_no_heavy_library_but_numpy():
    translations("en")  # The first use compiles the catalogue, which does take Babel.
    script = """
import sys
from windmark.cli.main import app
app("pressure --code eurocode --area II --height 10".split(), standalone_mode=False)
heavy = {"babel", "matplotlib", "numpy", "pandas", "polars", "prefect", "scipy"}
print(*heavy & set(sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"numpy"
